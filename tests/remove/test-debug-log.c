/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The debug messages of scanning, watching and removal: each part has its own domain, file names are escaped,
 * and there is no message for each entry of a folder. */

#include <glib/gstdio.h>

#include "removing.h"
#include "watching.h"

#define NAME "bad\n\033\377"
#define ESCAPED "bad\\x0A\\x1B\\xFF"
#define N_FILES 200

static GMutex lock;
static GString *messages; /* "domain: message" lines */

static void
collect (const char *domain, GLogLevelFlags level, const char *message, gpointer data)
{
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&lock);

  g_assert_true (g_utf8_validate (message, -1, NULL));
  g_assert_null (strpbrk (message, "\n\033"));
  g_string_append_printf (messages, "%s: %s\n", domain, message);
}

static gboolean
was_logged (const char *pattern)
{
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&lock);
  g_auto (GStrv) lines = g_strsplit (messages->str, "\n", -1);

  for (gsize i = 0; lines[i] != NULL; i++)
    if (g_pattern_match_simple (pattern, lines[i]))
      return TRUE;
  return FALSE;
}

static char *
make_root (void)
{
  g_autofree char *top = enter_new_folder ();

  for (int i = 0; i < N_FILES; i++) {
    g_autofree char *name = g_strdup_printf (NAME "/folder/entry-%d", i);

    acre_test_write (top, name, 1);
  }
  return g_build_filename (top, NAME, NULL);
}

static void
test_scan (void)
{
  g_autofree char *root = make_root ();

  g_assert_no_errno (g_mkdir (NAME "/locked", 0));
  scan_free (scan_once (root, NULL));
  g_assert_true (was_logged ("Acreage-Scan: Scan 1 started at '*/" ESCAPED "': *reader=local*"));
  g_assert_true (was_logged ("Acreage-Scan: Cannot read '*/" ESCAPED "/locked': Permission denied"));
  g_assert_true (was_logged ("Acreage-Scan: Scan 1 ended after * ms: done; *files=200 folders=2 errors=1"));
  g_assert_false (was_logged ("*entry-*"));
}

static void
test_watch (void)
{
  g_autofree char *root = make_root ();
  g_autoptr (Live) live = live_start (root, NULL);

  acre_test_wait_until (was_logged ("Acreage-Watch: Watching '*/" ESCAPED "': budget=*"));
  acre_watcher_set_paused (live->watcher, TRUE);
  g_assert_true (was_logged ("Acreage-Watch: Paused"));
  g_assert_no_errno (g_rename (NAME "/folder/entry-0", NAME "/folder/renamed"));
  acre_watcher_set_paused (live->watcher, FALSE);
  live_catch_up (live);
  g_assert_true (was_logged ("Acreage-Watch: Applying renames: 1"));
  g_assert_true (was_logged ("Acreage-Scan: Refresh * started at *"));

  g_assert_no_errno (g_rename (NAME, "gone"));
  acre_test_wait_until (live->lost != NULL);
  g_assert_true (was_logged ("Acreage-Watch: Lost the root: *bad*"));
  g_assert_false (was_logged ("*entry-*"));
}

static void
test_removal (void)
{
  g_autofree char *root = make_root ();
  g_autoptr (Scan) scan = scan_once (root, NULL);
  g_autoptr (AcreTargets) targets = aim_at (scan, "folder", NULL);

  g_object_unref (remove_by (BY_DESCRIPTORS, targets));
  g_assert_true (was_logged ("Acreage-Remove: Delete started: items=1"));
  g_assert_true (was_logged ("Acreage-Remove: Item '*/" ESCAPED "/folder': done"));
  g_assert_true (was_logged ("Acreage-Remove: Delete ended: failures=0, *"));

  g_object_unref (remove_by (BY_TRASH, targets));
  g_assert_true (was_logged ("Acreage-Remove: Item '*/" ESCAPED "/folder': stale"));
  g_assert_true (was_logged ("Acreage-Remove: Failure at '*/" ESCAPED "/folder': It is no longer there"));
  g_assert_false (was_logged ("*entry-*"));
}

int
main (int argc, char **argv)
{
  static const char *const domains[] = { "Acreage-Scan", "Acreage-Watch", "Acreage-Remove" };

  give_up_root ();
  g_setenv ("G_MESSAGES_DEBUG", "Acreage-Scan Acreage-Watch Acreage-Remove", TRUE);
  acre_test_init (&argc, &argv);
  g_setenv ("GIO_USE_VFS", "local", TRUE);
  messages = g_string_new (NULL);
  for (gsize i = 0; i < G_N_ELEMENTS (domains); i++)
    g_log_set_handler (domains[i], G_LOG_LEVEL_DEBUG, collect, NULL);
  g_test_add_func ("/debug-log/scan", test_scan);
  g_test_add_func ("/debug-log/watch", test_watch);
  g_test_add_func ("/debug-log/removal", test_removal);
  return acre_test_run ();
}
