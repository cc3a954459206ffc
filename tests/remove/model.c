/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What a folder and the Trash should hold, kept beside the real ones and changed with them. */

#include "model.h"

#include <glib/gstdio.h>

#include "system/mounts.h"

#define MAX_DEPTH 4

/* Few, so that they meet often. */
static const char *const names[] = { "a", "b.txt", "c \xE9%41" };

static void
entry_free (gpointer data)
{
  g_free (((ModelEntry *) data)->text);
  g_free (data);
}

static int
compare_paths (gconstpointer a, gconstpointer b, gpointer data)
{
  return strcmp (a, b);
}

static GTree *
entries_new (void)
{
  return g_tree_new_full (compare_paths, NULL, g_free, entry_free);
}

static void
put (GTree *entries, const char *path, guint id, const char *text)
{
  ModelEntry entry = { id, g_strdup (text) };

  g_tree_insert (entries, g_strdup (path), g_memdup2 (&entry, sizeof entry));
}

static void
trashed_free (gpointer data)
{
  ModelTrashed *trashed = data;

  g_tree_unref (trashed->entries);
  g_free (trashed->origin);
  g_free (trashed);
}

static GPtrArray *
list_paths (GTree *entries, const char *top)
{
  GPtrArray *paths = g_ptr_array_new_with_free_func (g_free);

  for (GTreeNode *node = g_tree_node_first (entries); node != NULL; node = g_tree_node_next (node))
    if (acre_path_below (g_tree_node_key (node), top) != NULL)
      g_ptr_array_add (paths, g_strdup (g_tree_node_key (node)));
  return paths;
}

/* With all below it. `to` may be NULL. */
static void
transfer (GTree *from, const char *path, GTree *to, const char *new_path)
{
  g_autoptr (GPtrArray) paths = list_paths (from, path);

  for (guint i = 0; i < paths->len; i++) {
    const ModelEntry *entry = g_tree_lookup (from, paths->pdata[i]);
    g_autofree char *moved = g_strconcat (new_path, acre_path_below (paths->pdata[i], path), NULL);

    if (to != NULL)
      put (to, moved, entry->id, entry->text);
    g_tree_remove (from, paths->pdata[i]);
  }
}

guint
model_id (const Model *model, const char *path)
{
  const ModelEntry *entry = g_tree_lookup (model->entries, path);

  return entry != NULL ? entry->id : 0;
}

gboolean
model_is_folder (const Model *model, const char *path)
{
  const ModelEntry *entry = g_tree_lookup (model->entries, path);

  return entry != NULL && g_str_equal (entry->text, "folder");
}

char *
model_pick (const Model *model, GRand *rand)
{
  g_autoptr (GPtrArray) paths = list_paths (model->entries, "root");

  return paths->len > 1 ? g_strdup (paths->pdata[g_rand_int_range (rand, 1, (int) paths->len)]) : NULL;
}

/* Other programs */

static void
make_folder (Model *model, const char *path)
{
  g_assert_no_errno (g_mkdir (path, 0755));
  put (model->entries, path, ++model->last_id, "folder");
}

static void
make_file (Model *model, const char *path)
{
  g_autofree char *text = g_strdup_printf ("file %06u", ++model->last_id);

  g_assert_true (g_file_set_contents_full (path, text, -1, G_FILE_SET_CONTENTS_NONE, 0644, NULL));
  put (model->entries, path, model->last_id, text);
}

static void
make_link (Model *model, const char *path, const char *target)
{
  g_autofree char *text = g_strconcat ("link ", model->top, "/", target, NULL);

  g_assert_no_errno (symlink (text + strlen ("link "), path));
  put (model->entries, path, ++model->last_id, text);
}

static void
move (Model *model, const char *path, const char *new_path)
{
  g_assert_no_errno (g_rename (path, new_path));
  transfer (model->entries, path, model->entries, new_path);
}

/* In place of deleting, so that no inode number is used again within a tick of the clock. Returns the new
 * path. */
static char *
move_outside (Model *model, const char *path)
{
  char *aside = g_strdup_printf ("outside/%u", ++model->last_id);

  if (model_id (model, path) != 0)
    move (model, path, aside);
  return aside;
}

void
model_clear_way (Model *model, const char *path)
{
  for (const char *slash = strchr (path, '/'); slash != NULL; slash = strchr (slash + 1, '/')) {
    g_autofree char *folder = g_strndup (path, slash - path);

    if (!model_is_folder (model, folder)) {
      g_free (move_outside (model, folder));
      make_folder (model, folder);
    }
  }
  g_free (move_outside (model, path));
}

static char *
make_up_path (GRand *rand)
{
  GString *path = g_string_new ("root");

  for (int depth = g_rand_int_range (rand, 1, MAX_DEPTH); depth > 0; depth--)
    g_string_append_printf (path, "/%s", names[g_rand_int_range (rand, 0, G_N_ELEMENTS (names))]);
  return g_string_free (path, FALSE);
}

/* Gives an existing entry this path too, or instead. */
static void
link_or_move (Model *model, const char *path, GRand *rand)
{
  g_autofree char *other = model_pick (model, rand);
  const ModelEntry *entry = other != NULL ? g_tree_lookup (model->entries, other) : NULL;

  if (entry == NULL || acre_path_below (path, other) != NULL)
    return;
  if (g_str_has_prefix (entry->text, "file") && g_rand_boolean (rand)) {
    g_assert_no_errno (link (other, path));
    put (model->entries, path, entry->id, entry->text);
  } else {
    move (model, other, path);
  }
}

void
model_change_at_random (Model *model, GRand *rand)
{
  g_autofree char *path = make_up_path (rand);
  int choice = g_rand_int_range (rand, 0, 10);

  /* The paths below it then lead to the same files, by way of a link. */
  if (choice == 0 && model_is_folder (model, path)) {
    g_autofree char *aside = move_outside (model, path);

    make_link (model, path, aside);
    return;
  }
  model_clear_way (model, path);
  if (choice <= 1)
    make_link (model, path, "outside");
  else if (choice <= 5)
    make_file (model, path);
  else if (choice == 6)
    make_folder (model, path);
  else if (choice <= 8)
    link_or_move (model, path, rand);
}

/* Acreage */

void
model_delete (Model *model, const char *path)
{
  transfer (model->entries, path, NULL, "");
}

void
model_trash (Model *model, const char *path, guint batch)
{
  ModelTrashed trashed = { ++model->last_serial, batch, g_strdup (path), entries_new () };

  transfer (model->entries, path, trashed.entries, path);
  g_ptr_array_add (model->trash, g_memdup2 (&trashed, sizeof trashed));
}

ModelTrashed *
model_find_trashed (const Model *model, const char *origin, guint batch)
{
  for (guint i = 0; i < model->trash->len; i++) {
    ModelTrashed *trashed = model->trash->pdata[i];

    if (trashed->batch == batch && g_str_equal (trashed->origin, origin))
      return trashed;
  }
  return NULL;
}

void
model_restore (Model *model, ModelTrashed *trashed)
{
  transfer (trashed->entries, trashed->origin, model->entries, trashed->origin);
  g_ptr_array_remove (model->trash, trashed);
}

void
model_empty_trash (Model *model, guint last_serial)
{
  for (guint i = model->trash->len; i-- > 0;)
    if (((ModelTrashed *) model->trash->pdata[i])->serial <= last_serial)
      g_ptr_array_remove_index (model->trash, i);
}

/* Comparing: a line for each entry */

static void
describe_model (GPtrArray *lines, GTree *entries, const char *prefix)
{
  for (GTreeNode *node = g_tree_node_first (entries); node != NULL; node = g_tree_node_next (node))
    g_ptr_array_add (lines, g_strdup_printf ("%s%s: %s\n", prefix, (char *) g_tree_node_key (node),
                                             ((ModelEntry *) g_tree_node_value (node))->text));
}

static void
describe_disk (GPtrArray *lines, const char *path, const char *shown)
{
  g_autofree char *target = g_file_read_link (path, NULL), *contents = NULL;
  g_autoptr (GDir) folder = target == NULL ? g_dir_open (path, 0, NULL) : NULL;
  const char *name;

  if (target == NULL && folder == NULL)
    g_assert_true (g_file_get_contents (path, &contents, NULL, NULL));
  if (target != NULL)
    contents = g_strconcat ("link ", target, NULL);
  g_ptr_array_add (lines, g_strdup_printf ("%s: %s\n", shown, folder != NULL ? "folder" : contents));

  while (folder != NULL && (name = g_dir_read_name (folder)) != NULL) {
    g_autofree char *child = g_build_filename (path, name, NULL);
    g_autofree char *child_shown = g_build_filename (shown, name, NULL);

    describe_disk (lines, child, child_shown);
  }
}

/* Each item must have a whole record, by which it is named here. */
static void
describe_trash (GPtrArray *lines, const Model *model)
{
  g_autofree char *files = dup_in_trash ("files"), *info = dup_in_trash ("info");
  g_autoptr (GDir) folder = g_dir_open (files, 0, NULL);
  const char *name;

  while (folder != NULL && (name = g_dir_read_name (folder)) != NULL) {
    g_autofree char *path = g_build_filename (files, name, NULL);
    g_autofree char *record_path = g_strconcat (info, "/", name, ".trashinfo", NULL);
    g_autoptr (GKeyFile) record = g_key_file_new ();
    g_autofree char *escaped = NULL, *origin = NULL, *shown = NULL;

    g_assert_true (g_key_file_load_from_file (record, record_path, G_KEY_FILE_NONE, NULL));
    g_assert_true (g_key_file_has_key (record, "Trash Info", "DeletionDate", NULL));
    escaped = g_key_file_get_string (record, "Trash Info", "Path", NULL);
    origin = g_uri_unescape_string (escaped, NULL);
    shown = g_strconcat ("trashed ", acre_path_below (origin, model->top) + 1, NULL);
    describe_disk (lines, path, shown);
  }
  g_assert_cmpuint (count_in_trash ("info"), ==, count_in_trash ("files"));
}

static int
compare_lines (gconstpointer a, gconstpointer b)
{
  return strcmp (*(char *const *) a, *(char *const *) b);
}

void
model_assert_matches_disk (const Model *model)
{
  g_autoptr (GPtrArray) expected = g_ptr_array_new_with_free_func (g_free);
  g_autoptr (GPtrArray) found = g_ptr_array_new_with_free_func (g_free);

  describe_model (expected, model->entries, "");
  for (guint i = 0; i < model->trash->len; i++)
    describe_model (expected, ((ModelTrashed *) model->trash->pdata[i])->entries, "trashed ");
  describe_disk (found, "root", "root");
  describe_disk (found, "outside", "outside");
  describe_trash (found, model);

  g_ptr_array_sort (expected, compare_lines);
  g_ptr_array_sort (found, compare_lines);
  for (guint i = 0; i < MIN (found->len, expected->len); i++)
    g_assert_cmpstr (found->pdata[i], ==, expected->pdata[i]);
  g_assert_cmpuint (found->len, ==, expected->len);
}

Model *
model_new (void)
{
  Model *model = g_new (Model, 1);

  *model = (Model){ enter_new_folder (), entries_new (), g_ptr_array_new_with_free_func (trashed_free) };
  make_folder (model, "root");
  make_folder (model, "outside");
  make_file (model, "outside/precious");
  return model;
}

void
model_free (Model *model)
{
  g_assert_true (
      run_program ((const char *[]){ "rm", "-rf", "--one-file-system", "--", model->top, NULL }, NULL));
  g_ptr_array_unref (model->trash);
  g_tree_unref (model->entries);
  g_free (model->top);
  g_free (model);
}
