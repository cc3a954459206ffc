/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Parses and checks the command line of acreage-cli. */

#include "config.h"

#include "cli/options.h"

#include <glib/gi18n.h>
#include <math.h>

#include "cli/excluding.h"
#include "cli/terminal.h"
#include "text/text.h"

/* A report for people lists so many entries of a folder, which fits a terminal. */
#define DEFAULT_TOP 20

/* The most that cairo draws on. */
#define SIDE_MAX 32767

static gboolean
reject (const char *option, const char *value, const char *expected, GError **error)
{
  g_autofree char *text = acre_text_from_name (value);

  /* Translators: as in "--depth takes a whole number, not “x”". */
  g_set_error (error, G_OPTION_ERROR, G_OPTION_ERROR_BAD_VALUE, _ ("%s takes %s, not “%s”"), option, expected,
               text);
  return FALSE;
}

static gboolean
parse_count (const char *option, const char *value, guint *count, GError **error)
{
  guint64 number;

  if (!g_ascii_string_to_unsigned (value, 10, 0, G_MAXUINT, &number, NULL))
    return reject (option, value, _ ("a whole number of 0 or more"), error);
  *count = number;
  return TRUE;
}

/* The words are in the order of an enum's values, between bars. */
static gboolean
parse_choice (const char *option, const char *value, const char *choices, guint *choice, GError **error)
{
  g_auto (GStrv) words = g_strsplit (choices, "|", -1);

  for (guint i = 0; words[i] != NULL; i++) {
    *choice = i;
    if (g_str_equal (words[i], value))
      return TRUE;
  }
  return reject (option, value, choices, error);
}

#define BACKENDS "auto|gio"
#define METHODS "voronoi|paper|squarified"
#define INITS "squarified|random"
#define COLORINGS "folder|type|age|owner"

static gboolean
parse_size (const char *option, const char *value, AcrePictureOptions *picture, GError **error)
{
  g_auto (GStrv) sides = g_strsplit_set (value, "xX", -1);
  guint64 width, height;

  if (g_strv_length (sides) != 2 || !g_ascii_string_to_unsigned (sides[0], 10, 1, SIDE_MAX, &width, NULL) ||
      !g_ascii_string_to_unsigned (sides[1], 10, 1, SIDE_MAX, &height, NULL))
    return reject (option, value, _ ("a width and a height from 1 to 32767, as in 1920x1080"), error);
  picture->width = (int) width;
  picture->height = (int) height;
  return TRUE;
}

static gboolean
parse_area (const char *option, const char *value, double *area, GError **error)
{
  char *end;

  *area = g_ascii_strtod (value, &end);
  return (end != value && *end == '\0' && isfinite (*area) && *area >= 0) ||
         reject (option, value, _ ("a number of 0 or more"), error);
}

/* As du reads it: K, M, G and T are powers of 1024, and kB, MB, GB and TB of 1000. */
static gboolean
parse_bytes (const char *option, const char *value, guint64 *bytes, GError **error)
{
  static const char units[] = "KMGT";
  gsize n_digits = strspn (value, "0123456789");
  g_autofree char *digits = g_strndup (value, n_digits);
  const char *suffix = value + n_digits;
  const char *unit = *suffix != '\0' ? strchr (units, g_ascii_toupper (*suffix)) : NULL;
  gboolean valid = g_ascii_string_to_unsigned (digits, 10, 0, G_MAXUINT64, bytes, NULL);

  suffix += unit != NULL;
  for (const char *step = units; valid && unit != NULL && step <= unit; step++)
    valid = g_uint64_checked_mul (bytes, *bytes, *suffix == 'B' ? 1000 : 1024);
  return (valid && (*suffix == '\0' || g_str_equal (suffix, "B") || g_str_equal (suffix, "iB"))) ||
         reject (option, value, _ ("a number of bytes, as in 4096, 100K or 5MB"), error);
}

/* GOption's own numbers would take signs and octal, and follow the locale. */
static gboolean
parse_value (const char *option, const char *value, gpointer data, GError **error)
{
  AcreOptions *options = data;

  if (g_str_equal (option, "--depth"))
    return parse_count (option, value, &options->depth, error);
  if (g_str_equal (option, "--top"))
    return parse_count (option, value, &options->top, error);
  if (g_str_equal (option, "--min-size"))
    return parse_bytes (option, value, &options->min_size, error);
  if (g_str_equal (option, "--seed"))
    return parse_count (option, value, &options->seed, error);
  if (g_str_equal (option, "--backend"))
    return parse_choice (option, value, BACKENDS, &options->scan.backend, error);
  if (g_str_equal (option, "--method")) /* "exact" is another name for the default. */
    return parse_choice (option, g_str_equal (value, "exact") ? "voronoi" : value, METHODS, &options->method,
                         error);
  if (g_str_equal (option, "--init"))
    return parse_choice (option, value, INITS, &options->init, error);
  if (g_str_equal (option, "--color-by"))
    return parse_choice (option, value, COLORINGS, &options->picture.coloring, error);
  if (g_str_equal (option, "--size"))
    return parse_size (option, value, &options->picture, error);
  g_assert (g_str_equal (option, "--min-area"));
  return parse_area (option, value, &options->min_area, error);
}

#define PARSED(name) name, 0, G_OPTION_FLAG_FILENAME, G_OPTION_ARG_CALLBACK, parse_value
#define FLAG(name, variable) name, 0, 0, G_OPTION_ARG_NONE, variable

static void
add_metric_flags (GOptionGroup *group, gboolean chosen[ACRE_N_METRICS])
{
  for (AcreMetric metric = 0; metric < ACRE_N_METRICS; metric++) {
    const AcreMetricInfo *info = acre_metric_info (metric);
    const GOptionEntry entries[] = { { FLAG (info->flag, &chosen[metric]), info->flag_help },
                                     G_OPTION_ENTRY_NULL };

    if (info->flag != NULL)
      g_option_group_add_entries (group, entries);
  }
}

static GOptionGroup *
new_group (AcreOptions *options, AcreTakes takes, gboolean chosen_metrics[ACRE_N_METRICS])
{
  const struct {
    AcreTakes needs;
    GOptionEntry entry;
  } specific[] = {
    { ACRE_TAKES_DEPTH, { PARSED ("depth"), N_ ("List N levels of folders (default 1)"), "N" } },
    { ACRE_TAKES_TOP,
      { PARSED ("top"), N_ ("List only the N largest (default 20, and all with --json)"), "N" } },
    { ACRE_TAKES_JSON, { FLAG ("json", &options->json), N_ ("Print one line of JSON for each report") } },
    { ACRE_TAKES_DUPLICATES,
      { PARSED ("min-size"), N_ ("Leave out what is under N bytes, as in 100K"), "N" } },
    { ACRE_TAKES_DUPLICATES,
      { FLAG ("read-remote", &options->read_remote),
        N_ ("Read files on servers and cloud drives without asking") } },
    { ACRE_TAKES_DUPLICATES,
      { FLAG ("share-blocks", &options->share_blocks),
        N_ ("Let equal files share their blocks, on btrfs and XFS") } },
    { ACRE_TAKES_SCHEDULED,
      { FLAG ("scheduled", &options->scheduled),
        N_ ("Run at idle priority, and skip absent and nearly full disks; without a location, record every "
            "remembered place") } },
    { ACRE_TAKES_EXPORT,
      { "export", 0, 0, G_OPTION_ARG_FILENAME, &options->export,
        N_ ("Save a snapshot in ncdu’s format, or print it if FILE is -"), N_ ("FILE") } },
    { ACRE_TAKES_PICTURE,
      { "output", 'o', 0, G_OPTION_ARG_FILENAME, &options->output,
        N_ ("The picture to write, ending in .png or .svg"), N_ ("FILE") } },
    { ACRE_TAKES_LAYOUT, { PARSED ("size"), N_ ("Size in pixels (default 1920x1080)"), "WxH" } },
    { ACRE_TAKES_CELLS,
      { PARSED ("min-area"), N_ ("Merge entries under PX square pixels (default 48)"), "PX" } },
    { ACRE_TAKES_CELLS,
      { "sites", 0, 0, G_OPTION_ARG_FILENAME, &options->sites,
        N_ ("Start from the sites in an earlier output"), N_ ("FILE") } },
    { ACRE_TAKES_LAYOUT, { PARSED ("method"), N_ ("How to lay out (default voronoi)"), METHODS } },
    { ACRE_TAKES_LAYOUT,
      { PARSED ("init"), N_ ("Where the paper’s method starts (default squarified)"), INITS } },
    { ACRE_TAKES_LAYOUT, { PARSED ("seed"), N_ ("Seed for a random start (default 0)"), "N" } },
    { ACRE_TAKES_PICTURE, { PARSED ("color-by"), N_ ("What colors stand for (default folder)"), COLORINGS } },
    { ACRE_TAKES_PICTURE, { FLAG ("dark", &options->picture.dark), N_ ("Use dark colors") } },
  };
  const GOptionEntry scanning[] = {
    { "exclude", 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &options->scan.excludes,
      N_ ("Leave out what matches; can be repeated"), N_ ("GLOB") },
    { "exclude-from", 'X', 0, G_OPTION_ARG_FILENAME_ARRAY, &options->exclude_lists,
      N_ ("Leave out what matches a line of FILE"), N_ ("FILE") },
    { FLAG ("exclude-caches", &options->scan.exclude_caches),
      N_ ("Leave out folders that have a CACHEDIR.TAG") },
    { FLAG ("cross-mounts", &options->scan.cross_mounts), N_ ("Enter other file systems") },
    { PARSED ("backend"), N_ ("With gio, read even local folders through GIO"), BACKENDS },
    G_OPTION_ENTRY_NULL,
  };
  const GOptionEntry common[] = {
    { "help", 'h', 0, G_OPTION_ARG_NONE, &options->help, N_ ("Print this help") },
    { G_OPTION_REMAINING, 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &options->locations },
    G_OPTION_ENTRY_NULL,
  };
  GOptionGroup *group = g_option_group_new (NULL, NULL, NULL, options, NULL);

  for (gsize i = 0; i < G_N_ELEMENTS (specific); i++)
    if ((specific[i].needs & ~takes) == 0)
      g_option_group_add_entries (group, (GOptionEntry[]){ specific[i].entry, G_OPTION_ENTRY_NULL });
  if ((takes & (ACRE_TAKES_WHOLE_DISK | ACRE_TAKES_NO_METRIC)) == 0)
    add_metric_flags (group, chosen_metrics);
  if ((takes & ACRE_TAKES_WHOLE_DISK) == 0)
    g_option_group_add_entries (group, scanning);
  g_option_group_add_entries (group, common);
  g_option_group_set_translation_domain (group, GETTEXT_PACKAGE);
  return group;
}

static gboolean
check_locations (const AcreOptions *options, const AcreCommand *command, GError **error)
{
  guint n_locations = 0, n_piped = 0;

  for (; options->locations != NULL && options->locations[n_locations] != NULL; n_locations++)
    n_piped += g_str_equal (options->locations[n_locations], "-");

  if ((n_locations < command->min_locations && !options->scheduled) || n_locations > command->max_locations)
    /* Translators: a command, and then its operands, as in "diff" and "OLD NEW". */
    g_set_error (error, G_OPTION_ERROR, G_OPTION_ERROR_FAILED,
                 n_locations < command->min_locations ? _ ("Too few locations: “%s” takes %s")
                                                      : _ ("Too many locations: “%s” takes %s"),
                 command->name, _ (command->operands));
  else if (n_piped > 1)
    g_set_error_literal (error, G_OPTION_ERROR, G_OPTION_ERROR_FAILED,
                         _ ("Standard input can be read only once"));
  else
    return TRUE;
  return FALSE;
}

static void
pass_on_error (const GError *reason, const AcreCommand *command, GError **error)
{
  if (g_error_matches (reason, G_OPTION_ERROR, G_OPTION_ERROR_UNKNOWN_OPTION))
    /* Translators: "Unknown option --x", and then a command. */
    g_set_error (error, reason->domain, reason->code, _ ("%s; “acreage-cli %s --help” lists the options"),
                 reason->message, command->name);
  else
    g_propagate_error (error, g_error_copy (reason));
}

gboolean
acre_options_parse (AcreOptions *options, const AcreCommand *command, char **arguments, GError **error)
{
  g_autoptr (GOptionContext) context = g_option_context_new (_ (command->operands));
  g_auto (GStrv) remaining = g_strdupv (arguments);
  g_autoptr (GError) reason = NULL;
  gboolean chosen_metrics[ACRE_N_METRICS] = { FALSE };
  const guint unset = G_MAXUINT - 1;

  *options = (AcreOptions){
    .depth = 1,
    .top = unset,
    .picture = { .width = 1920, .height = 1080 },
    .min_area = ACRE_MIN_CELL_AREA,
  };
  g_option_context_set_summary (context, _ (command->summary));
  g_option_context_set_main_group (context, new_group (options, command->takes, chosen_metrics));
  /* GOption's own help exits with 0 even if it could not be written. */
  g_option_context_set_help_enabled (context, FALSE);
  if (!g_option_context_parse_strv (context, &remaining, &reason)) {
    pass_on_error (reason, command, error);
    return FALSE;
  }
  if (options->help) {
    g_autofree char *help = g_option_context_get_help (context, TRUE, NULL);

    acre_print ("%s\n", g_strchomp (help));
    return acre_flush (error);
  }

  if (options->sites != NULL && options->method != ACRE_METHOD_VORONOI) {
    g_set_error_literal (error, G_OPTION_ERROR, G_OPTION_ERROR_BAD_VALUE,
                         _ ("--sites goes only with --method voronoi"));
    return FALSE;
  }

  for (AcreMetric metric = 0; metric < ACRE_N_METRICS; metric++)
    if (chosen_metrics[metric])
      options->metric = options->picture.metric = metric;
  if (options->top == unset)
    options->top = options->json ? G_MAXUINT : DEFAULT_TOP;
  return check_locations (options, command, error) && acre_excluding_prepare (options, error);
}

void
acre_options_clear (AcreOptions *options)
{
  g_strfreev (options->locations);
  g_strfreev ((GStrv) options->scan.excludes);
  g_free ((char *) options->scan.working_folder);
  g_strfreev (options->exclude_lists);
  if (options->unmatched != NULL)
    g_ptr_array_unref (options->unmatched->patterns);
  g_free (options->unmatched);
  g_free (options->export);
  g_free (options->sites);
  g_free (options->output);
}
