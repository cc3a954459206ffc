/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What every test needs: a home of its own, real folders, made-up trees, and waiting. */

#include "support.h"

#include <glib/gstdio.h>
#include <locale.h>
#include <unistd.h>

static char *scratch, *home;

static void
set_folder (const char *variable, const char *base, const char *relative)
{
  g_autofree char *path = g_build_filename (base, relative, NULL);

  g_assert_no_errno (g_mkdir_with_parents (path, 0700));
  g_setenv (variable, path, TRUE);
}

void
acre_test_set_home (const char *path)
{
  home = g_strdup (path);
}

void
acre_test_init (int *argc, char ***argv)
{
  g_autoptr (GError) error = NULL;

  scratch = g_dir_make_tmp ("acreage-test-XXXXXX", &error);
  g_assert_no_error (error);
  if (home == NULL)
    home = g_build_filename (scratch, "home", NULL);
  set_folder ("HOME", home, NULL);
  set_folder ("XDG_CACHE_HOME", home, ".cache");
  set_folder ("XDG_CONFIG_HOME", home, ".config");
  set_folder ("XDG_DATA_HOME", home, ".local/share");
  set_folder ("XDG_STATE_HOME", home, ".local/state");
  set_folder ("XDG_RUNTIME_DIR", scratch, "run");

  /* The user's dconf must be out of reach, also when meson does not run the test. */
  g_setenv ("GSETTINGS_BACKEND", "memory", FALSE);

  setlocale (LC_ALL, "");
  g_test_init (argc, argv, NULL);
}

void
acre_test_clean_up (void)
{
  const char *unlock[] = { "chmod", "-R", "u+rwX", "--", scratch, NULL };
  const char *erase[] = { "rm", "-rf", "--one-file-system", "--", scratch, NULL };
  const GSpawnFlags flags = G_SPAWN_SEARCH_PATH | G_SPAWN_STDERR_TO_DEV_NULL;

  g_spawn_sync (NULL, (char **) unlock, NULL, flags, NULL, NULL, NULL, NULL, NULL, NULL);
  g_spawn_sync (NULL, (char **) erase, NULL, flags, NULL, NULL, NULL, NULL, NULL, NULL);
  g_clear_pointer (&scratch, g_free);
  g_clear_pointer (&home, g_free);
}

int
acre_test_run (void)
{
  int status = g_test_run ();

  acre_test_clean_up ();
  return status;
}

char *
acre_test_make_folder (void)
{
  char *path = g_build_filename (home, "folder-XXXXXX", NULL);

  g_assert_nonnull (g_mkdtemp_full (path, 0755));
  return path;
}

void
acre_test_write (const char *root, const char *relative, gsize size)
{
  g_autofree char *path = g_build_filename (root, relative, NULL);
  g_autofree char *folder = g_path_get_dirname (path);
  g_autofree char *contents = g_strnfill (size, 'x');
  g_autoptr (GError) error = NULL;

  g_assert_no_errno (g_mkdir_with_parents (folder, 0755));
  g_file_set_contents_full (path, contents, size, G_FILE_SET_CONTENTS_NONE, 0644, &error);
  g_assert_no_error (error);
  /* GLib 2.74 leaves the end of a longer file. */
  g_assert_no_errno (truncate (path, size));
}

AcreNode
acre_test_tree_set (AcreTree *tree, AcreNode folder, const char *name, const AcreEntry *entry)
{
  AcreNode node = acre_tree_find_child (tree, folder, name);

  if (node != ACRE_NO_NODE) {
    if (acre_tree_is_folder (tree, node) == (entry->kind == ACRE_KIND_FOLDER)) {
      acre_tree_update (tree, node, entry);
      return node;
    }
    acre_tree_remove (tree, node);
  }
  return acre_tree_add (tree, folder, name, entry);
}

AcreNode
acre_test_tree_put (AcreTree *tree, const char *relative, guint64 size)
{
  g_auto (GStrv) names = g_strsplit (relative, "/", -1);
  const AcreEntry folder = { .kind = ACRE_KIND_FOLDER };
  const AcreEntry file = { .bytes = size, .apparent_bytes = size };
  AcreNode node = ACRE_ROOT;

  for (gsize i = 0; names[i] != NULL && *names[i] != '\0'; i++)
    node = acre_test_tree_set (tree, node, names[i], names[i + 1] != NULL ? &folder : &file);
  acre_tree_commit (tree);
  return node;
}

static int
compare_lines (gconstpointer a, gconstpointer b)
{
  return strcmp (*(char *const *) a, *(char *const *) b);
}

char *
acre_test_tree_dump (const AcreTree *tree)
{
  g_autoptr (GPtrArray) lines = g_ptr_array_new_with_free_func (g_free);

  for (AcreNode node = 0; node < acre_tree_node_limit (tree); node++) {
    g_autofree char *path = NULL;
    AcreTotals totals;

    if (!acre_tree_exists (tree, node))
      continue;
    path = acre_tree_dup_relative_path (tree, node);
    totals = acre_tree_totals (tree, node);
    g_ptr_array_add (lines,
                     g_strdup_printf ("/%s %s skip=%d bytes=%" G_GUINT64_FORMAT " apparent=%" G_GUINT64_FORMAT
                                      " files=%u folders=%u errors=%u\n",
                                      path, acre_tree_is_folder (tree, node) ? "folder" : "file",
                                      acre_tree_skip (tree, node), totals.bytes, totals.apparent_bytes,
                                      totals.files, totals.folders, totals.errors));
  }
  g_ptr_array_sort (lines, compare_lines);
  g_ptr_array_add (lines, NULL);
  return g_strjoinv ("", (char **) lines->pdata);
}

void
acre_test_iterate (gint64 deadline, const char *condition)
{
  if (g_get_monotonic_time () > deadline)
    g_error ("Timed out at %s", condition);
  if (!g_main_context_iteration (NULL, FALSE))
    g_usleep (500);
}

void
acre_test_store_result (GObject *source, GAsyncResult *result, gpointer slot)
{
  *(GAsyncResult **) slot = g_object_ref (result);
}
