/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Watches file systems that mislead. */

#include "mounting.h"
#include "watching.h"

#define TOTAL(live, member) (scan_totals ((live)->scan, "").member)

/* Changes behind the mount's back, so they arrive by polling. One round serves all the file systems. */
static void
test_changes (void)
{
  const char *const lies[] = { "follow",     "follow path-inodes", "follow one-inode",
                               "new-inodes", "few-inodes",         "no-blocks summed" };
  g_autofree char *top = enter_new_folder ();
  GSubprocess *servers[G_N_ELEMENTS (lies)];
  Live *lives[G_N_ELEMENTS (lies)];

  acre_test_write (top, "source/a/b/one", 300001);
  acre_test_write (top, "source/c/two", 200001);
  g_assert_no_errno (symlink ("..", "source/a/b/up"));
  for (gsize i = 0; i < G_N_ELEMENTS (lies); i++) {
    if ((servers[i] = mount_liar ("source", lies[i], lies[i])) == NULL)
      return;
    lives[i] = live_start (lies[i], NULL);
  }

  g_assert_no_errno (symlink (".", "source/c/again"));
  acre_test_write (top, "source/c/new/three", 100001);
  acre_test_write (top, "source/a/ghost", 1);
  for (gsize i = 0; i < G_N_ELEMENTS (lies); i++) {
    Live *live = lives[i];
    gboolean follows = g_str_has_prefix (lies[i], "follow");
    /* The links are files unless they are followed. The ghost is one too. */
    guint n_files = follows ? 4 : 6;

    acre_test_wait_until (
        live->lost != NULL ||
        (scan_has (live->scan, "c/new/three") && TOTAL (live, files) == n_files &&
         TOTAL (live, errors) == 1 &&
         (!follows ||
          acre_tree_skip (live->scan->tree, scan_node (live->scan, "c/again")) == ACRE_SKIP_REPEAT)));
    g_assert_no_error (live->lost);
    g_assert_cmpuint (TOTAL (live, apparent_bytes), >=, 600003);
    g_assert_cmpuint (TOTAL (live, apparent_bytes), <, 650000);
  }
  g_assert_cmpuint (TOTAL (lives[G_N_ELEMENTS (lies) - 1], bytes), ==, 600003);

  for (gsize i = 0; i < G_N_ELEMENTS (lies); i++) {
    unmount_mirror (servers[i], lies[i]);
    g_object_unref (servers[i]);
  }
  for (gsize i = 0; i < G_N_ELEMENTS (lies); i++) {
    acre_test_wait_until (lives[i]->lost != NULL);
    live_free (lives[i]);
  }
}

int
main (int argc, char **argv)
{
  enter_namespace (FALSE);
  g_setenv ("GIO_USE_VFS", "local", TRUE);
  acre_test_init (&argc, &argv);
  g_test_add_func ("/misleading/changes", test_changes);
  return acre_test_run ();
}
