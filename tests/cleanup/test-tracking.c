/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Reading what git tracks, from the indexes that git itself writes. */

#include "cleanup/address.h"
#include "cleanup/git-index.h"
#include "cleanup/tracking.h"
#include "running.h"

#define FILES                                                                                                \
  "mkdir -p r/src/deep r/Vendor/lib r/src-old r/build; cd r; "                                               \
  "for f in top src/a src/deep/b src/deep/c Vendor/lib/d build/e; do echo $f >$f; done; "
#define COMMIT "git add top src Vendor; git commit -qm one; "

static AcreTracked
check (const char *folder)
{
  g_autoptr (AcreTracking) tracking = acre_tracking_new ();
  g_autofree char *path = acre_dup_resolved_path (folder);

  return acre_tracking_check (tracking, path);
}

static void
test_formats (void)
{
  static const char *const scripts[] = {
    FILES "git init -q; " COMMIT,
    FILES "git init -q; git add top src; git add -N Vendor",
    FILES "git init -q; " COMMIT "git update-index --index-version 4",
    FILES "git init -q --object-format=sha256; " COMMIT,
    FILES
    "git init -q; git add top src; git -c splitIndex.maxPercentChange=100 update-index --split-index; "
    "echo new >top; git -c splitIndex.maxPercentChange=100 add top Vendor; ls .git/sharedindex.* >/dev/null",
    FILES "git init -q; " COMMIT "git sparse-checkout set --cone --sparse-index src; "
          "git ls-files --sparse | grep -qx Vendor/; mkdir -p Vendor/lib",
    FILES "git init -q; " COMMIT
          "cd ..; mv r main; git -C main worktree add -q ../r; mkdir r/build r/src-old",
    FILES "git init -q --separate-git-dir ../store; " COMMIT,
  };

  for (gsize i = 0; i < G_N_ELEMENTS (scripts); i++) {
    set_up_folder (scripts[i]);
    g_assert_cmpint (check ("r/src"), ==, ACRE_TRACKED_YES);
    g_assert_cmpint (check ("r/src/deep"), ==, ACRE_TRACKED_YES);
    g_assert_cmpint (check ("r/Vendor/lib"), ==, ACRE_TRACKED_YES);
    g_assert_cmpint (check ("r/build"), ==, ACRE_TRACKED_NO);
    g_assert_cmpint (check ("r/src-old"), ==, ACRE_TRACKED_NO);
  }
}

static void
test_submodule (void)
{
  set_up_folder (FILES
                 "git init -q; " COMMIT "cd ..; git init -q o; cd o; "
                 "git -c protocol.file.allow=always submodule -q add ../r parts/r; mkdir parts/r/build");
  g_assert_cmpint (check ("o/parts"), ==, ACRE_TRACKED_YES);
  g_assert_cmpint (check ("o/parts/r/src"), ==, ACRE_TRACKED_YES);
  g_assert_cmpint (check ("o/parts/r/build"), ==, ACRE_TRACKED_NO);
  g_free (output_of ("rm o/parts/r/.git"));
  g_assert_cmpint (check ("o/parts/r/src"), ==, ACRE_TRACKED_UNKNOWN);
}

static void
test_doubt (void)
{
  static const char *const scripts[] = {
    "rm .git/index",
    "rm .git/index; mkfifo .git/index",
    "git update-index --split-index; rm .git/sharedindex.*",
    "git config core.worktree ../src",
  };

  for (gsize i = 0; i < G_N_ELEMENTS (scripts); i++) {
    g_autofree char *script = g_strconcat (FILES "git init -q; " COMMIT, scripts[i], NULL);

    set_up_folder (script);
    g_assert_cmpint (check ("r/build"), ==, ACRE_TRACKED_UNKNOWN);
  }
  set_up_folder (FILES "git init -q");
  g_assert_cmpint (check ("r/src"), ==, ACRE_TRACKED_NO);
}

static gboolean
loads (const char *data, gsize length)
{
  g_autoptr (AcreGitIndex) index = NULL;
  g_autofree char *folder = g_get_current_dir ();

  /* GLib 2.74 does not truncate the file. */
  unlink ("index");
  g_assert_true (g_file_set_contents_full ("index", data, length, G_FILE_SET_CONTENTS_NONE, 0600, NULL));
  index = acre_git_index_load (folder);
  return index != NULL;
}

/* Without a checksum, as index.skipHash writes it, the parser alone meets the damage. */
static void
test_damage (void)
{
  g_autofree char *data = NULL;
  gsize length;

  set_up_folder (FILES "git init -q; " COMMIT "git update-index --index-version 4");
  g_assert_true (g_file_get_contents ("r/.git/index", &data, &length, NULL));
  for (guint i = 0; i < 300; i++) {
    g_autofree char *copy = g_memdup2 (data, length);

    copy[g_test_rand_int_range (0, length)] ^= g_test_rand_int_range (1, 256);
    g_assert_false (loads (copy, length));
    g_assert_false (loads (data, g_test_rand_int_range (0, 12)));
    memset (copy + length - 20, 0, 20);
    loads (copy, length);
  }
  memset (data + length - 20, 0, 20);
  g_assert_true (loads (data, length));
}

int
main (int argc, char **argv)
{
  running_init (&argc, &argv);
  g_setenv ("GIT_CONFIG_NOSYSTEM", "1", TRUE);
  g_free (output_of ("git config --global user.name Test; git config --global user.email test@example.org"));
  g_test_add_func ("/tracking/formats", test_formats);
  g_test_add_func ("/tracking/submodule", test_submodule);
  g_test_add_func ("/tracking/doubt", test_doubt);
  g_test_add_func ("/tracking/damage", test_damage);
  return acre_test_run ();
}
