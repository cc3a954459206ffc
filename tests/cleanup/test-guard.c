/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The last copy stays, whatever is removed and whatever has happened since the search. */

#include "cleanup/duplicates.h"
#include "cleanup/guard.h"
#include "removing.h"
#include "running.h"
#include "servers.h"

/* Two equal files "a/f" and "b/f", and two equal folders "p" and "q". */
#define PLACE                                                                                                \
  "mkdir -p a b c p/sub; echo a >a/own; echo bb >b/own; echo ccc >c/own; head -c 300000 /dev/urandom >a/f; " \
  "cp a/f b; echo photo >p/x; echo picture >p/sub/y; cp p/x p/twin; ln -s x p/link; cp -a p q"
#define FLIP(file)                                                                                           \
  "touch -r " file " ../t; printf '\\0\\1\\0\\1' | dd of=" file                                              \
  " seek=200000 bs=1 conv=notrunc status=none; touch -r ../t " file

typedef struct {
  const char *meanwhile; /* a script, or NULL */
  const char *targets;
  const char *kept; /* the target that is refused, or NULL */
  const char *reason;
} Case;

static const Case cases[] = {
  { NULL, "b/f q" },
  { NULL, "b c" },
  { "echo new >p/more", "q" },
  { "rm q/x", "q" },
  { NULL, "a/f b/f", "a/f", "last copy" },
  { NULL, "a b/f", "a", "last copy of “f”" },
  { NULL, "p q", "p", "last copy" },
  { NULL, "q p/sub/y", "q", "last copy of “y”" },
  { "mv a b c", "c", "c", "last copy" },
  { "rm a/f", "b/f", "b/f", "last copy" },
  { "rm a/f; mv b/f c/renamed", "c/renamed", "c/renamed", "last copy" },
  { FLIP ("a/f"), "b/f", "b/f", "no longer the same" },
  { FLIP ("b/f"), "b", "b", "no longer the same" },
  { "echo other >new; mv new a/f", "b/f", "b/f", "no longer the same" },
  { "echo other >new; mv new b/f", "b/f", "b/f", "" },
  { "echo other >new; mv new b/f", "b", "b", "no longer the same" },
  { "ln -sf ../b/f a/f", "b/f", "b/f", "last copy" },
  { "ln -f b/f a/f", "b/f", "b/f", "same file" },
  { "rm -r a; ln -s b a", "b/f", "b/f", "last copy" },
  { "rm -r p; ln -s q p", "q", "q", "last copy" },
  { "rm -r p/sub; ln -s ../q/sub p/sub", "q", "q", "last copy" },
  { "rm a/f; mkfifo a/f", "b/f", "b/f", "" },
  { "chmod 0 a/f", "b/f", "b/f", "could not be compared" },
  { "echo new >q/sub/more", "q", "q", "last copy of “more”" },
  { "ln -sf sub q/link", "q", "q", "no longer the same" },
  { "mkdir .Trash-1; mv a .Trash-1; ln -s .Trash-1/a a", "b/f", "b/f", "last copy" },
};

static gboolean has_gvfs;

static GPtrArray *
find_copies (const Scan *scan)
{
  g_autoptr (AcreDuplicateSearch) search =
      acre_duplicate_search_new (scan->tree, &(AcreDuplicateOptions){ 0 }, NULL);
  GPtrArray *groups = acre_copies_list_new ();

  g_assert_true (acre_duplicate_search_run (search, TRUE, NULL));
  acre_copies_list_extend (groups, acre_duplicate_search_get_files (search));
  acre_copies_list_extend (groups, acre_duplicate_search_get_folders (search));
  return groups;
}

static char *
check_copies (gpointer guard, guint position, GCancellable *cancellable)
{
  return acre_guard_check (guard, position, cancellable);
}

static AcreTargets *
aim_at_all (const Scan *scan, const char *names)
{
  g_auto (GStrv) paths = g_strsplit (names, " ", -1);
  g_autoptr (GFile) root = g_file_new_for_commandline_arg (scan->location);
  g_autoptr (GArray) handles = g_array_new (FALSE, FALSE, sizeof (AcreHandle));

  for (gsize i = 0; paths[i] != NULL; i++)
    g_array_append_vals (handles, &(AcreHandle){ scan_handle (scan, paths[i]) }, 1);
  return acre_targets_new (scan->tree, root, (const AcreHandle *) handles->data, handles->len);
}

static AcreGuard *
guard_for (const Scan *scan, const GPtrArray *groups, const AcreTargets *targets)
{
  g_auto (GStrv) paths = g_new0 (char *, targets->n_items + 1);

  for (guint i = 0; i < targets->n_items; i++)
    paths[i] = acre_target_dup_path (targets, &targets->items[i]);
  return acre_guard_new (groups, scan->tree, (const char *const *) paths);
}

static AcreRemoval *
remove_guarded (const Scan *scan, const GPtrArray *groups, const char *names, gboolean to_trash)
{
  g_autoptr (AcreTargets) targets = aim_at_all (scan, names);
  AcreRemoval *removal = (to_trash ? acre_removal_new_trash : acre_removal_new_delete) (targets);
  AcreGuard *guard = guard_for (scan, groups, targets);

  if (guard != NULL)
    acre_removal_set_check (removal, check_copies, guard, (GDestroyNotify) acre_guard_free);
  return run_removal (removal);
}

static void
run_case (const Case *c, gboolean to_trash, gboolean rescans)
{
  g_autofree char *root = NULL;
  g_autoptr (Scan) scan = NULL;
  g_autoptr (GPtrArray) groups = NULL;
  g_autoptr (AcreRemoval) removal = NULL;
  g_auto (GStrv) targets = g_strsplit (c->targets, " ", -1);

  set_up_folder (PLACE);
  root = g_get_current_dir ();
  scan = scan_once (root, NULL);
  groups = find_copies (scan);
  if (c->meanwhile != NULL)
    g_free (output_of (c->meanwhile));
  /* What was moved into a target is known only to a tree that is up to date. */
  if (rescans || (c->meanwhile != NULL && strstr (c->meanwhile, " c") != NULL))
    scan_again (scan, "");

  removal = remove_guarded (scan, groups, c->targets, to_trash);
  if (c->kept != NULL)
    assert_failures (removal, c->kept, c->reason, NULL);
  for (gsize i = 0; targets[i] != NULL; i++)
    g_assert_cmpint (is_there (targets[i]), ==, g_strcmp0 (targets[i], c->kept) == 0);
}

static void
test_cases (gconstpointer way)
{
  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    run_case (&cases[i], g_str_equal (way, "trash"), g_str_equal (way, "after-rescan"));
}

/* Random removals, one after another, never take the last of three copies. */
static void
test_random_removals (void)
{
  static const char *const choices[][3] = { { "a", "a/f", "a/own" },
                                            { "b", "b/f", "b/own" },
                                            { "c", "c/f", "c/own" } };

  for (guint round = 0; round < 10; round++) {
    g_autofree char *root = NULL;
    g_autoptr (Scan) scan = NULL;
    g_autoptr (GPtrArray) groups = NULL;

    set_up_folder (PLACE "; cp a/f c");
    root = g_get_current_dir ();
    scan = scan_once (root, NULL);
    groups = find_copies (scan);
    for (guint step = 0; step < 4; step++) {
      g_autoptr (GString) names = g_string_new (NULL);

      for (gsize i = 0; i < G_N_ELEMENTS (choices); i++) {
        const char *name = choices[i][g_test_rand_int_range (0, 3)];

        if (is_there (name))
          g_string_append_printf (names, " %s", name);
      }
      if (names->len > 0)
        g_object_unref (remove_guarded (scan, groups, names->str + 1, g_test_rand_bit ()));
      g_assert_true (is_there ("a/f") || is_there ("b/f") || is_there ("c/f"));
      if (g_test_rand_bit ())
        scan_again (scan, "");
    }
  }
}

static void
test_server (void)
{
  g_autofree char *root = NULL, *uri = NULL, *first = NULL, *second = NULL;
  g_autoptr (GFile) file = NULL;
  g_autoptr (GAsyncResult) mounted = NULL;
  g_autoptr (Scan) scan = NULL;
  g_autoptr (GPtrArray) groups = NULL;
  g_autoptr (AcreTargets) targets = NULL;
  g_autoptr (AcreGuard) guard = NULL;

  if (!has_gvfs) {
    g_test_skip ("Needs dbus-daemon and GVfs");
    return;
  }
  set_up_folder (PLACE "; mv b/f 'b/100% f'");
  root = g_get_current_dir ();
  uri = acre_test_pack (root);
  file = g_file_new_for_uri (uri);
  g_file_mount_enclosing_volume (file, G_MOUNT_MOUNT_NONE, NULL, NULL, acre_test_store_result, &mounted);
  acre_test_wait_until (mounted != NULL);
  scan = scan_once (uri, NULL);
  groups = find_copies (scan);
  targets = aim_at (scan, "a/f", "b/100% f", NULL);
  guard = guard_for (scan, groups, targets);
  g_assert_cmpuint (acre_guard_count_last_copies (guard), ==, 1);
  first = acre_guard_check (guard, 0, NULL);
  second = acre_guard_check (guard, 1, NULL);
  g_assert_nonnull (first);
  g_assert_cmpstr (second, ==, NULL);
}

int
main (int argc, char **argv)
{
  give_up_root ();
  acre_test_init (&argc, &argv);
  has_gvfs = acre_test_start_bus () && acre_test_start_gvfs ();
  g_test_add_data_func ("/guard/delete", "delete", test_cases);
  g_test_add_data_func ("/guard/trash", "trash", test_cases);
  g_test_add_data_func ("/guard/after-rescan", "after-rescan", test_cases);
  g_test_add_func ("/guard/random-removals", test_random_removals);
  g_test_add_func ("/guard/server", test_server);
  return acre_test_run ();
}
