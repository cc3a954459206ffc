/* SPDX-License-Identifier: GPL-3.0-or-later */
/* acreage-cli: finds the command, runs it, and turns a failure into one line and an exit status. */

#include "config.h"

#include <glib/gi18n.h>
#include <locale.h>
#include <signal.h>

#include "cli/commands.h"
#include "cli/excluding.h"
#include "cli/resource-limits.h"
#include "cli/terminal.h"

static const AcreCommand commands[] = {
  { "scan", N_ ("LOCATION…"), N_ ("List the largest entries, or save a snapshot"), 1, G_MAXUINT,
    ACRE_TAKES_DEPTH | ACRE_TAKES_TOP | ACRE_TAKES_JSON | ACRE_TAKES_EXPORT, acre_run_scan },
  { "watch", N_ ("LOCATION…"), N_ ("List the largest entries again after each change"), 1, G_MAXUINT,
    ACRE_TAKES_DEPTH | ACRE_TAKES_TOP | ACRE_TAKES_JSON, acre_run_watch },
  { "diff", N_ ("OLD NEW"), N_ ("Show what grew, shrank, came and went"), 2, 2,
    ACRE_TAKES_TOP | ACRE_TAKES_JSON, acre_run_diff },
  { "record", N_ ("LOCATION…"), N_ ("Scan, and add the result to the location’s history"), 1, G_MAXUINT,
    ACRE_TAKES_JSON | ACRE_TAKES_SCHEDULED | ACRE_TAKES_NO_METRIC, acre_run_record },
  { "history", N_ ("LOCATION…"), N_ ("List the recorded sizes, and say what grows and how fast"), 1,
    G_MAXUINT, ACRE_TAKES_JSON | ACRE_TAKES_WHOLE_DISK, acre_run_history },
  { "space", N_ ("LOCATION"), N_ ("Account for all that df counts on the location’s disk"), 1, 1,
    ACRE_TAKES_TOP | ACRE_TAKES_JSON | ACRE_TAKES_WHOLE_DISK, acre_run_space },
  { "suggest", N_ ("LOCATION…"), N_ ("List what can be made again, and what else could go"), 1, G_MAXUINT,
    ACRE_TAKES_TOP | ACRE_TAKES_JSON, acre_run_suggest },
  { "duplicates", N_ ("LOCATION…"), N_ ("List equal files and folders"), 1, G_MAXUINT,
    ACRE_TAKES_TOP | ACRE_TAKES_JSON | ACRE_TAKES_DUPLICATES, acre_run_duplicates },
  { "layout", N_ ("LOCATION…"), N_ ("Print the cells of each location’s map as JSON"), 1, G_MAXUINT,
    ACRE_TAKES_LAYOUT | ACRE_TAKES_CELLS, acre_run_layout },
  { "render", N_ ("LOCATION…"), N_ ("Draw the last location’s map as PNG or SVG"), 1, G_MAXUINT,
    ACRE_TAKES_LAYOUT | ACRE_TAKES_PICTURE, acre_run_render },
};

static void
print_help (void)
{
  acre_print ("%s\n\n", _ ("Usage: acreage-cli COMMAND [OPTION…] LOCATION…\n\n"
                           "Shows where a disk’s space went. A LOCATION is a folder, a URI, a snapshot of\n"
                           "Acreage, ncdu, gdu or QDirStat, or - for a snapshot on standard input."));
  for (gsize i = 0; i < G_N_ELEMENTS (commands); i++)
    acre_print ("  %-10s %s\n", commands[i].name, _ (commands[i].summary));
  acre_print ("\n%s\n", _ ("“acreage-cli COMMAND --help” lists a command’s options, and\n"
                           "“acreage-cli --version” prints the version.\n\n"
                           "The exit status is 0 for a complete result, 1 if some entries could not be\n"
                           "read, and 2 if there is no result."));
}

static AcreExit
run_parsed (const AcreCommand *command, const AcreOptions *options, GError **error)
{
  AcreExit status = command->run (options, error);

  if (status != ACRE_EXIT_FAILED)
    acre_excluding_warn (options);
  return status;
}

static AcreExit
run_command (char **arguments, GError **error)
{
  g_autofree char *title = g_strconcat ("acreage-cli ", arguments[0], NULL);
  g_auto (AcreOptions) options = { 0 };

  for (gsize i = 0; i < G_N_ELEMENTS (commands); i++) {
    if (!g_str_equal (arguments[0], commands[i].name))
      continue;
    g_set_prgname (title);
    if (!acre_options_parse (&options, &commands[i], arguments, error))
      return ACRE_EXIT_FAILED;
    return options.help ? ACRE_EXIT_COMPLETE : run_parsed (&commands[i], &options, error);
  }
  g_set_error (error, G_OPTION_ERROR, G_OPTION_ERROR_FAILED,
               g_file_test (arguments[0], G_FILE_TEST_EXISTS)
                   ? _ ("“%s” is not a command; to measure it, put “scan” in front")
               : *arguments[0] == '-' ? _ ("A command must come before “%s”; “acreage-cli --help” lists them")
                                      : _ ("“%s” is not a command; “acreage-cli --help” lists them"),
               arguments[0]);
  return ACRE_EXIT_FAILED;
}

static AcreExit
run (char **arguments, GError **error)
{
  const char *const help[] = { "--help", "-h", "help", NULL };

  if (arguments[0] == NULL) {
    g_set_error_literal (error, G_OPTION_ERROR, G_OPTION_ERROR_FAILED,
                         _ ("A command is missing; “acreage-cli --help” lists them"));
    return ACRE_EXIT_FAILED;
  }

  if (g_str_equal (arguments[0], "--version"))
    acre_print ("acreage-cli %s\n", ACRE_VERSION);
  else if (!g_strv_contains (help, arguments[0]))
    return run_command (arguments, error);
  else if (arguments[1] != NULL)
    return run_command ((char *[]){ arguments[1], "--help", NULL }, error);
  else
    print_help ();
  return acre_flush (error) ? ACRE_EXIT_COMPLETE : ACRE_EXIT_FAILED;
}

int
main (int argc, char **argv)
{
  g_autoptr (GError) error = NULL;
  AcreExit status;

  acre_terminal_init ();
  /* GLib would write debug messages to standard output, in among the results. */
  g_log_writer_default_set_use_stderr (TRUE);
  setlocale (LC_ALL, "");
  bindtextdomain (GETTEXT_PACKAGE, ACRE_LOCALEDIR);
  bind_textdomain_codeset (GETTEXT_PACKAGE, "UTF-8");
  textdomain (GETTEXT_PACKAGE);
  acre_limits_init ();

  /* So that a limit on file sizes fails a save with a message, and leaves no temporary file behind. */
  signal (SIGXFSZ, SIG_IGN);

  status = run (argv + MIN (argc, 1), &error);
  if (error != NULL)
    acre_print_error (error->message);
  return status;
}
