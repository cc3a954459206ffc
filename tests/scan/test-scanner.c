/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Scans real folders as an unprivileged user, with each reader, and holds the result against du. */

#include <fcntl.h>
#include <fnmatch.h>
#include <glib/gstdio.h>
#include <sys/resource.h>

#include "scan/glob.h"
#include "scanning.h"
#include "storm.h"

static const AcreScanOptions by_descriptor = { .backend = ACRE_BACKEND_AUTO };
static const AcreScanOptions by_gio = { .backend = ACRE_BACKEND_GIO };

static void
test_random_trees (void)
{
  for (guint32 seed = 0; seed < 3; seed++) {
    g_autofree char *root = enter_new_folder ();
    g_autoptr (Storm) storm = storm_new (root, seed, STORM_HARD_LINKS);
    g_autoptr (Scan) kept = scan_new (root, seed % 2 == 0 ? &by_descriptor : &by_gio);

    for (int round = 0; round < 2; round++) {
      g_autoptr (Scan) local = NULL, gio = NULL;

      storm_run (storm, 800);
      local = scan_once (root, &by_descriptor);
      gio = scan_once (root, &by_gio);
      scan_again (kept, "");
      g_assert_cmpuint (scan_totals (local, "").files, >, 20);
      assert_matches_du (local);
      assert_same_tree (gio->tree, local->tree);
      assert_same_tree (kept->tree, local->tree);
    }
  }
}

static void
test_hard_links (gconstpointer options)
{
  g_autofree char *root = enter_new_folder ();
  g_autofree char *inner = g_build_filename (root, "z", NULL);
  g_autoptr (Scan) scan = scan_new (root, options), part = NULL;

  acre_test_write (root, "z/file", 50000);
  g_assert_no_errno (mkdir ("a", 0755));
  g_assert_no_errno (mkdir ("m", 0755));
  g_assert_no_errno (link ("z/file", "m/link"));
  g_assert_no_errno (link ("z/file", "a/link"));
  for (int i = 0; i < 3; i++) {
    scan_again (scan, i < 2 ? "" : "z");
    assert_matches_du (scan);
    g_assert_cmpuint (acre_tree_counted_at (scan->tree, scan_node (scan, "z/file")), ==,
                      scan_node (scan, "a/link"));
    g_assert_cmpuint (scan_totals (scan, "m/link").bytes, ==, 0);
  }

  part = scan_once (inner, options);
  g_assert_cmpuint (scan_totals (part, "file").apparent_bytes, ==, 50000);
  assert_matches_du (part);
}

static void
test_kinds (gconstpointer options)
{
  g_autofree char *root = enter_new_folder ();
  g_autofree char *alias = g_build_filename (root, "to-folder", NULL);
  g_autoptr (Scan) scan = NULL, through_link = NULL;

  acre_test_write (root, "folder/file", 9000);
  acre_test_write (root, "sparse", 0);
  g_assert_no_errno (truncate ("sparse", G_GINT64_CONSTANT (1) << 36));
  g_assert_no_errno (symlink ("folder", "to-folder"));
  g_assert_no_errno (symlink ("loop", "loop"));
  g_assert_no_errno (mkfifo ("pipe", 0644));

  scan = scan_once (root, options);
  assert_matches_du (scan);
  g_assert_cmpuint (scan_totals (scan, "sparse").bytes, ==, 0);
  g_assert_cmpuint (scan_totals (scan, "sparse").apparent_bytes, ==, G_GINT64_CONSTANT (1) << 36);
  g_assert_cmpint (acre_tree_kind (scan->tree, scan_node (scan, "to-folder")), ==, ACRE_KIND_SYMLINK);
  g_assert_cmpint (acre_tree_kind (scan->tree, scan_node (scan, "pipe")), ==, ACRE_KIND_SPECIAL);
  g_assert_cmpuint (scan_totals (scan, "").files, ==, 5);
  g_assert_cmpuint (scan_totals (scan, "").folders, ==, 1);

  through_link = scan_once (alias, options);
  g_assert_cmpuint (scan_totals (through_link, "").bytes, ==, scan_totals (scan, "folder").bytes);
}

static void
test_names (gconstpointer options)
{
  g_autofree char *root = enter_new_folder ();
  g_autofree char *longest = g_strnfill (NAME_MAX, 'n');
  const char *names[] = { "caf\xe9", "new\nline\t\x1b[0m", "\xef\xbb\xbfmark", "<b>&", "...", " ", "%2F",
                          longest };
  g_autoptr (Scan) scan = scan_new (root, options);

  for (gsize i = 0; i < G_N_ELEMENTS (names); i++) {
    g_autofree char *path = g_build_filename (names[i], names[i], NULL);

    acre_test_write (root, path, i + 1);
    scan_again (scan, "");
    scan_again (scan, path);
    g_assert_cmpuint (scan_totals (scan, path).apparent_bytes, ==, i + 1);
  }
  assert_matches_du (scan);
}

static void
test_wide_folder (gconstpointer options)
{
  g_autofree char *root = enter_new_folder ();
  g_autoptr (Scan) scan = scan_new (root, options);
  g_autoptr (GAsyncResult) rival = NULL;
  const guint n_files = 3000;
  char name[80];

  for (guint i = 0; i < n_files; i++) {
    g_snprintf (name, sizeof name, "%070u", i);
    g_assert_no_errno (mknod (name, S_IFREG | 0644, 0));
  }
  scan_again (scan, "");
  g_assert_cmpuint (scan_totals (scan, "").files, ==, n_files);

  /* Two listings at once, each in several chunks. */
  g_assert_no_errno (unlink (name));
  acre_scanner_scan_async (scan->scanner, scan_handle (scan, ""), NULL, acre_test_store_result, &rival);
  scan_again (scan, "");
  acre_test_wait_until (rival != NULL);
  g_assert_cmpuint (scan_totals (scan, "").files, ==, n_files - 1);
  assert_matches_du (scan);
}

/* The listing of a folder that is at rest is taken without a check for names that come twice. */
static void
test_wide_folder_at_rest (void)
{
  g_autoptr (Scan) local = scan_new ("/usr/bin", &by_descriptor);
  g_autoptr (Scan) gio = scan_once ("/usr/bin", &by_gio);

  for (int i = 0; i < 2; i++) {
    scan_again (local, "");
    assert_same_tree (local->tree, gio->tree);
  }
  assert_matches_du (local);
}

static void
scan_with_descriptors (Scan *scan, rlim_t limit)
{
  struct rlimit usual;

  g_assert_no_errno (getrlimit (RLIMIT_NOFILE, &usual));
  g_assert_no_errno (setrlimit (RLIMIT_NOFILE, &(struct rlimit){ limit, usual.rlim_max }));
  scan_again (scan, "");
  g_assert_no_errno (setrlimit (RLIMIT_NOFILE, &usual));
}

/* Each folder takes several chunks, with the way down in the middle. Two chains keep two workers busy. */
static void
test_wide_and_deep_with_few_descriptors (void)
{
  g_autofree char *root = enter_new_folder ();
  g_autoptr (Scan) scan = scan_new (root, NULL);

  for (int n = 0; n < 40; n++) {
    g_autofree char *down = g_strdup_printf ("%d", n);

    if (n % 20 == 0)
      g_assert_no_errno (chdir (root));
    for (int i = 0; i < 100; i++) {
      g_autofree char *name = g_strdup_printf ("%d-%0240d", n, i);

      g_assert_no_errno (i == 50 ? mkdir (down, 0755) : mknod (name, S_IFREG | 0644, 0));
    }
    g_assert_no_errno (chdir (down));
  }

  scan_with_descriptors (scan, 16);
  g_assert_cmpuint (scan_totals (scan, "").errors, ==, 0);
  assert_matches_du (scan);
}

static void
test_deep_with_few_descriptors (void)
{
  g_autofree char *root = enter_new_folder ();
  g_autoptr (Scan) scan = scan_new (root, NULL), gio = NULL;
  const guint depth = 2500;

  for (guint i = 0; i < depth; i++) {
    g_assert_no_errno (mkdir ("down", 0755));
    if (i % 50 == 0) {
      g_assert_no_errno (mkdir ("aside", 0755));
      acre_test_write (".", "file", 100);
    }
    g_assert_no_errno (chdir ("down"));
  }
  g_assert_no_errno (chdir (root));

  scan_with_descriptors (scan, 20);
  g_assert_cmpuint (scan_totals (scan, "").folders, ==, depth + depth / 50);
  g_assert_cmpuint (scan_totals (scan, "").errors, ==, 0);
  assert_matches_du (scan);

  /* GIO goes by whole paths. What it cannot reach must not pass for empty. */
  gio = scan_once (root, &by_gio);
  g_assert_cmpuint (scan_totals (gio, "").errors, >, 0);
}

static void
test_unreadable (gconstpointer options)
{
  const char *folders[] = { "a/closed", "a/listable", "a/enterable" };
  const mode_t modes[] = { 0, 0664, 0311 };
  g_autofree char *root = NULL;
  g_autoptr (Scan) scan = NULL;

  if (geteuid () == 0) {
    g_test_skip ("Root can read everything, and there is no other user to become");
    return;
  }
  root = enter_new_folder ();
  acre_test_write (root, "z/later", 7000);
  g_assert_no_errno (mkdir ("z/empty", 0664));
  for (gsize i = 0; i < G_N_ELEMENTS (folders); i++) {
    g_autofree char *path = g_build_filename (folders[i], "inner", "file", NULL);

    acre_test_write (root, path, 5000);
    g_assert_no_errno (chmod (folders[i], modes[i]));
  }

  scan = scan_once (root, options);
  for (gsize i = 0; i < G_N_ELEMENTS (folders); i++)
    g_assert_cmpint (acre_tree_error (scan->tree, scan_node (scan, folders[i])), ==, EACCES);
  g_assert_cmpuint (scan_totals (scan, "a").errors, ==, 3);
  g_assert_cmpuint (scan_totals (scan, "").errors, ==, 3);
  g_assert_cmpuint (scan_totals (scan, "z").errors, ==, 0);
  g_assert_cmpuint (scan_totals (scan, "z/later").apparent_bytes, ==, 7000);
  assert_matches_du (scan);

  for (gsize i = 0; i < G_N_ELEMENTS (folders); i++)
    g_assert_no_errno (chmod (folders[i], 0755));
  scan_again (scan, "a");
  g_assert_cmpuint (scan_totals (scan, "").errors, ==, 0);
  assert_matches_du (scan);
}

static void
test_bad_roots (gconstpointer options)
{
  const struct {
    const char *name;
    GIOErrorEnum code;
  } cases[] = {
    { "missing", G_IO_ERROR_NOT_FOUND },          { "dangling", G_IO_ERROR_NOT_FOUND },
    { "file", G_IO_ERROR_NOT_DIRECTORY },         { "closed", G_IO_ERROR_PERMISSION_DENIED },
    { "listable", G_IO_ERROR_PERMISSION_DENIED }, { "closed/inner", G_IO_ERROR_PERMISSION_DENIED },
  };
  g_autofree char *root = enter_new_folder ();

  acre_test_write (root, "file", 1);
  acre_test_write (root, "closed/inner/file", 1);
  acre_test_write (root, "listable/file", 1);
  g_assert_no_errno (symlink ("missing", "dangling"));
  g_assert_no_errno (chmod ("closed", 0));
  g_assert_no_errno (chmod ("listable", 0664));

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autoptr (Scan) scan = scan_new (cases[i].name, options);
    g_autoptr (GError) error = NULL;

    if (geteuid () == 0 && cases[i].code == G_IO_ERROR_PERMISSION_DENIED)
      continue;
    scan_start (scan, "");
    error = scan_wait (scan);
    g_assert_error (error, G_IO_ERROR, (int) cases[i].code);
    g_assert_nonnull (strstr (error->message, cases[i].name));
  }
}

static void
test_excludes (gconstpointer data)
{
  g_autofree char *root = enter_new_folder ();
  g_autofree char *whole = g_build_filename (root, "b", "big", NULL);
  const char *globs[] = { "*.o", "cache/", "src/gen*", whole, "star\\*", NULL };
  const char *left_out[] = { "a/x.o", "a/cache", "a/src/generated", "b/big", "star*" };
  const char *files[] = { "a/x.o", "a/cache/x", "a/src/generated/x", "b/big",     "star*",
                          "a/x.c", "a/big",     "b/generated",       "starlight", "a/mysrc/gen" };
  AcreScanOptions options = *(const AcreScanOptions *) data;
  g_autoptr (Scan) scan = NULL, fresh = NULL;

  for (gsize i = 0; i < G_N_ELEMENTS (files); i++)
    acre_test_write (root, files[i], 5000);
  scan = scan_once (root, data);
  options.excludes = globs;
  fresh = scan_once (root, &options);
  for (gsize i = 0; i < G_N_ELEMENTS (left_out); i++) {
    g_assert_cmpint (acre_tree_skip (fresh->tree, scan_node (fresh, left_out[i])), ==, ACRE_SKIP_EXCLUDED);
    g_assert_cmpuint (scan_totals (fresh, left_out[i]).bytes, ==, 0);
  }
  g_assert_cmpuint (scan_totals (fresh, "").files, ==, 5);

  acre_scanner_set_options (scan->scanner, &options);
  scan_again (scan, "");
  assert_same_tree (scan->tree, fresh->tree);
  acre_scanner_set_options (scan->scanner, data);
  scan_again (scan, "");
  assert_matches_du (scan);
}

static char *
dup_random_text (const char *const *pieces, guint n_pieces, int max_length)
{
  GString *text = g_string_new (NULL);

  for (int n = g_test_rand_int_range (1, max_length + 1); n > 0; n--)
    g_string_append (text, pieces[g_test_rand_int_range (0, (int) n_pieces)]);
  return g_string_free (text, FALSE);
}

/* The short cuts in front of fnmatch() never change its answer. */
static void
test_globs (void)
{
  const char *const pieces[] = { "a",  "a", "b",  "é",    "*",    "?",    "[",           "]", "\\",
                                 "/a", "/", "*/", "[ab]", "[!a]", "[]a]", "[[:alpha:]]", "!" };
  const guint n_in_names = 9, n_in_paths = 10;

  for (int i = 0; i < 50000; i++) {
    g_autofree char *glob = dup_random_text (pieces, G_N_ELEMENTS (pieces), 4);
    g_autofree char *name = dup_random_text (pieces, n_in_names, 2);
    g_autofree char *folder = dup_random_text (pieces, n_in_paths, i % 2 == 0 ? 2 : 200);
    g_autofree char *path = g_strconcat ("/", folder, "/", name, NULL);
    g_autofree char *whole = g_strconcat (*glob == '/' ? "" : "*/", glob, NULL);
    const char *pattern = strchr (glob, '/') == NULL ? glob : whole;
    const char *text = strchr (glob, '/') == NULL ? name : path;
    g_autoptr (AcreGlob) compiled = acre_glob_new (pattern);

    if (acre_glob_matches (compiled, text, strlen (text)) != (fnmatch (pattern, text, 0) == 0))
      g_test_fail_printf ("%s against %s", glob, path);
  }
}

static void
test_rescan (gconstpointer options)
{
  g_autofree char *root = enter_new_folder ();
  g_autoptr (Scan) scan = scan_new (root, options);
  AcreHandle kept;
  guint32 identity;

  acre_test_write (root, "a/kept", 100);
  acre_test_write (root, "a/replaced", 100);
  acre_test_write (root, "b/file", 100);
  acre_test_write (root, "c/file", 100);
  scan_again (scan, "");
  kept = scan_handle (scan, "a/kept");
  identity = acre_tree_identity (scan->tree, scan_node (scan, "a/replaced"));

  acre_test_write (root, "a/kept", 9000);
  acre_test_write (root, "new", 100);
  g_assert_no_errno (rename ("new", "a/replaced"));
  remove_recursively ("b");
  remove_recursively ("c");
  g_assert_no_errno (symlink ("a", "c"));

  scan_again (scan, "a");
  g_assert_cmpuint (scan_handle (scan, "a/kept"), ==, kept);
  g_assert_cmpuint (scan_totals (scan, "a/kept").apparent_bytes, ==, 9000);
  g_assert_cmpuint (acre_tree_identity (scan->tree, scan_node (scan, "a/replaced")), !=, identity);
  g_assert_true (scan_has (scan, "b/file"));

  /* The path leads through what is now a link. */
  scan_again (scan, "c/file");
  g_assert_false (scan_has (scan, "c/file"));
  scan_again (scan, "b");
  g_assert_false (scan_has (scan, "b"));
  scan_again (scan, "");
  assert_matches_du (scan);
}

static void
test_changes_meanwhile (gconstpointer options)
{
  g_autofree char *root = enter_new_folder ();
  g_autoptr (Storm) storm = storm_new (root, 7, STORM_HARD_LINKS);
  g_autoptr (Scan) scan = scan_new (root, options), fresh = NULL;

  storm_run (storm, 500);
  storm_start (storm, g_test_thorough () ? 100000 : 2000);
  while (!storm_is_over (storm)) {
    scan_again (scan, "");
    for (AcreNode node = 0; node < acre_tree_node_limit (scan->tree); node++)
      if (acre_tree_exists (scan->tree, node))
        g_assert_cmpint (acre_tree_error (scan->tree, node), ==, 0);
  }
  scan_again (scan, "");
  fresh = scan_once (root, options);
  assert_same_tree (scan->tree, fresh->tree);
}

static void
test_cancel (gconstpointer options)
{
  g_autofree char *root = enter_new_folder ();
  g_autoptr (Storm) storm = storm_new (root, 8, 0);
  g_autoptr (Scan) scan = scan_new (root, options);

  storm_run (storm, 500);
  for (int i = 0; i < 20; i++) {
    g_autoptr (GError) error = NULL;

    scan_start (scan, "");
    g_usleep (50 * i);
    g_cancellable_cancel (scan->cancellable);
    error = scan_wait (scan);
    g_assert_error (error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
  }
  scan_again (scan, "");
  assert_matches_du (scan);
}

static guint
count_open_below (const char *root)
{
  g_autoptr (GDir) descriptors = g_dir_open ("/proc/self/fd", 0, NULL);
  guint n_open = 0;

  for (const char *name; (name = g_dir_read_name (descriptors)) != NULL;) {
    g_autofree char *link = g_build_filename ("/proc/self/fd", name, NULL);
    g_autofree char *target = g_file_read_link (link, NULL);

    n_open += target != NULL && g_str_has_prefix (target, root);
  }
  return n_open;
}

/* The main loop stands still at first, so the workers run out of room for what they read. */
static void
test_busy_store (gconstpointer options)
{
  g_autofree char *root = enter_new_folder ();
  g_autoptr (Scan) scan = scan_new (root, options);
  const guint n_files = 8000;

  for (guint i = 0; i < n_files; i++) {
    g_autofree char *path = g_strdup_printf ("%u/%u", i % 8, i);

    acre_test_write (root, path, 0);
  }

  for (int cancel = TRUE; cancel >= FALSE; cancel--) {
    g_autoptr (GError) error = NULL;

    scan_start (scan, "");
    g_usleep (50 * G_TIME_SPAN_MILLISECOND);
    if (cancel)
      g_cancellable_cancel (scan->cancellable);
    error = scan_wait (scan);
    g_assert_cmpint (error != NULL, ==, cancel);
    acre_test_wait_until (count_open_below (root) == 0);
  }
  g_assert_cmpuint (scan_totals (scan, "").files, ==, n_files);
}

static void
add_for_each_reader (const char *name, GTestDataFunc test)
{
  g_autofree char *local = g_strconcat ("/scanner/local/", name, NULL);
  g_autofree char *gio = g_strconcat ("/scanner/gio/", name, NULL);

  g_test_add_data_func (local, &by_descriptor, test);
  g_test_add_data_func (gio, &by_gio, test);
}

int
main (int argc, char **argv)
{
  give_up_root ();
  work_in_memory (argv);
  acre_test_init (&argc, &argv);
  g_setenv ("GIO_USE_VFS", "local", TRUE);
  g_test_add_func ("/scanner/random-trees", test_random_trees);
  g_test_add_func ("/scanner/deep-with-few-descriptors", test_deep_with_few_descriptors);
  g_test_add_func ("/scanner/wide-and-deep-with-few-descriptors", test_wide_and_deep_with_few_descriptors);
  g_test_add_func ("/scanner/wide-folder-at-rest", test_wide_folder_at_rest);
  add_for_each_reader ("hard-links", test_hard_links);
  add_for_each_reader ("kinds", test_kinds);
  add_for_each_reader ("names", test_names);
  add_for_each_reader ("wide-folder", test_wide_folder);
  add_for_each_reader ("unreadable", test_unreadable);
  add_for_each_reader ("bad-roots", test_bad_roots);
  g_test_add_func ("/scanner/globs", test_globs);
  add_for_each_reader ("excludes", test_excludes);
  add_for_each_reader ("rescan", test_rescan);
  add_for_each_reader ("changes-meanwhile", test_changes_meanwhile);
  add_for_each_reader ("cancel", test_cancel);
  add_for_each_reader ("busy-store", test_busy_store);
  return acre_test_run ();
}
