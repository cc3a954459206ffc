/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What acreage-cli shows on a terminal. */

#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "cli/terminal.h"
#include "running.h"

static void
resize (int screen, guint16 columns, guint16 rows)
{
  g_assert_no_errno (ioctl (screen, TIOCSWINSZ, &(struct winsize){ rows, columns }));
}

/* Scripts reach it as $SCREEN. Returns -1 after skipping the test. */
static int
open_screen (guint16 columns, guint16 rows)
{
  int screen = posix_openpt (O_RDWR | O_NOCTTY | O_CLOEXEC);

  if (screen < 0) {
    g_test_skip ("There are no pseudo-terminals");
    return -1;
  }
  g_assert_no_errno (unlockpt (screen));
  g_setenv ("SCREEN", ptsname (screen), TRUE);
  g_setenv ("TERM", "xterm", TRUE);
  resize (screen, columns, rows);
  set_up_folder ("mkdir -p t/a; for i in 1 2 3 4 5 6 7 8 9; do echo >t/$i; echo >t/a/$i; done");
  return screen;
}

static char *
read_until (int screen, const char *end)
{
  GString *text = g_string_new (NULL);

  while (!g_str_has_suffix (text->str, end)) {
    char byte;

    g_assert_cmpint (read (screen, &byte, 1), ==, 1);
    g_string_append_c (text, byte);
  }
  return g_string_free (text, FALSE);
}

static void
test_narrow (void)
{
  static const struct {
    guint16 columns;
    const char *bar;
  } cases[] = {
    { 0, "████████████████████" },
    { 200, "████████████████████" },
    { 50, "█████" },
    { 20, "" },
  };
  int screen = open_screen (80, 24);

  for (gsize i = 0; screen >= 0 && i < G_N_ELEMENTS (cases); i++) {
    g_autofree char *expected = g_strdup_printf ("*%% %s all\r\n", cases[i].bar);
    g_autofree char *shown = NULL;

    resize (screen, cases[i].columns, 24);
    assert_prints (
        "echo '[1,2,{},[{\"name\":\"/\"},{\"name\":\"all\",\"dsize\":1}]]' | acreage-cli scan - >$SCREEN",
        "");
    shown = read_until (screen, "all\r\n");
    assert_matches (shown, expected);
  }
  close (screen);
}

static void
test_input_is_screen (void)
{
  int screen = open_screen (80, 24);

  if (screen >= 0)
    assert_prints ("acreage-cli scan - <$SCREEN 2>&1 || echo $?", "*is a terminal*\n2\n");
  close (screen);
}

/* Returns how many lines the next report has. */
static guint
read_report (int screen, const char *glob)
{
  g_autofree char *report = read_until (screen, ACRE_WRAP_ON);
  g_auto (GStrv) lines = g_strsplit (report, "\n", -1);

  g_assert_true (g_str_has_prefix (report, ACRE_CLEAR_SCREEN ACRE_WRAP_OFF));
  assert_matches (report, glob);
  return g_strv_length (lines) - 1;
}

static void
test_watch_fits (void)
{
  int screen = open_screen (80, 8);
  g_autoptr (GSubprocess) process = NULL;

  if (screen < 0)
    return;

  process = g_subprocess_new (G_SUBPROCESS_FLAGS_NONE, NULL, "sh", "-c",
                              "exec acreage-cli watch t --depth 2 >$SCREEN", NULL);
  g_assert_cmpuint (read_report (screen, "*(18 files, 1 folder)* a/* more)*(9 more)*"), <, 8);

  resize (screen, 80, 40);
  g_subprocess_send_signal (process, SIGWINCH);
  while (read_report (screen, "*") != 20)
    ;

  g_subprocess_send_signal (process, SIGINT);
  g_assert_true (g_subprocess_wait_check (process, NULL, NULL));
  close (screen);
}

int
main (int argc, char **argv)
{
  running_init (&argc, &argv);
  g_test_add_func ("/screen/narrow", test_narrow);
  g_test_add_func ("/screen/input-is-screen", test_input_is_screen);
  g_test_add_func ("/screen/watch-fits", test_watch_fits);
  return acre_test_run ();
}
