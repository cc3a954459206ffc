/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Excludes on a disk that changes, and among mounts. */

#include <glib/gstdio.h>
#include <signal.h>

#include "mounting.h"
#include "system/cache-tag.h"
#include "watching.h"

#define TAG(folder) "printf '" ACRE_CACHE_TAG_SIGNATURE "' >" folder "/CACHEDIR.TAG"

static void
test_caches (void)
{
  static const struct {
    const char *script, *folder;
    AcreSkip skip;
  } steps[] = {
    { TAG ("a/c"), "a/c", ACRE_SKIP_EXCLUDED },
    { "rm a/c/CACHEDIR.TAG", "a/c", ACRE_SKIP_NONE },
    { "touch a/c/CACHEDIR.TAG", "a/c", ACRE_SKIP_NONE },
    { TAG ("a/c"), "a/c", ACRE_SKIP_EXCLUDED },
    { "cp -al a b", "b/c", ACRE_SKIP_EXCLUDED },
    { "mv a/c moved", "moved", ACRE_SKIP_EXCLUDED },
    { "echo >moved/CACHEDIR.TAG", "b/c", ACRE_SKIP_NONE },
    { "mkdir -p new/c/d; " TAG ("new/c"), "new/c", ACRE_SKIP_EXCLUDED },
    { "mv new/c/CACHEDIR.TAG new/c/d", "new/c/d", ACRE_SKIP_EXCLUDED },
    { "touch other; mv other new/c/d/CACHEDIR.TAG", "new/c/d", ACRE_SKIP_NONE },
    { TAG ("."), "", ACRE_SKIP_NONE },
  };
  g_autofree char *root = enter_new_folder ();
  g_autoptr (Live) live = NULL;

  acre_test_write (root, "a/c/d/file", 5000);
  live = live_start (root, &(AcreScanOptions){ .exclude_caches = TRUE });
  for (gsize i = 0; i < G_N_ELEMENTS (steps); i++) {
    g_test_message ("%s", steps[i].script);
    g_assert_true (run_program ((const char *[]){ "sh", "-ec", steps[i].script, NULL }, NULL));
    live_expect_no_drift (live);
    g_assert_cmpint (acre_tree_skip (live->scan->tree, scan_node (live->scan, steps[i].folder)), ==,
                     steps[i].skip);
  }
}

/* A path through a bind mount names the same folder. One on a mount that hangs must not be looked up. */
static void
test_mounts (void)
{
  g_autofree char *top = enter_new_folder ();
  g_autofree char *bound = g_build_filename (top, "bound", "skip", NULL);
  g_autofree char *hung = g_build_filename (top, "hung", "skip", NULL);
  g_autoptr (Scan) scan = NULL;
  g_autoptr (GSubprocess) server = NULL;

  acre_test_write (top, "root/skip/file", 1);
  if (!can_mount () || (server = mount_mirror ("root", "hung")) == NULL)
    return;
  mount_bind ("root", "bound");
  g_subprocess_send_signal (server, SIGSTOP);
  scan = scan_once ("root", &(AcreScanOptions){ .excludes = (const char *[]){ hung, bound, NULL } });
  g_subprocess_send_signal (server, SIGCONT);
  g_assert_cmpint (acre_tree_skip (scan->tree, scan_node (scan, "skip")), ==, ACRE_SKIP_EXCLUDED);
  unmount ("bound");
  unmount_mirror (server, "hung");
}

int
main (int argc, char **argv)
{
  enter_namespace (FALSE);
  acre_test_init (&argc, &argv);
  g_test_add_func ("/excluding/caches", test_caches);
  g_test_add_func ("/excluding/mounts", test_mounts);
  return acre_test_run ();
}
