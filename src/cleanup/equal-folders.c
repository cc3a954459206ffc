/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Finds the folders that have the same names, kinds, bytes and link targets throughout. */

#include <string.h>

#include "cleanup/duplicates-private.h"
#include "tree/cursor.h"

/* What the tree alone tells of a folder. */
typedef struct {
  guint64 hash, bytes;
  gboolean is_unknown; /* it holds something that was not read, or cannot be compared */
} Shape;

static guint64
mix (guint64 value)
{
  value = (value ^ value >> 31) * G_GUINT64_CONSTANT (0x9E3779B97F4A7C15);
  return value ^ value >> 29;
}

static void
add_to_parent (const AcreTree *tree, Shape *parent, AcreNode node, Shape shape)
{
  parent->hash += mix (mix (g_str_hash (acre_tree_name (tree, node))) + shape.hash);
  parent->bytes += shape.bytes;
  parent->is_unknown |= shape.is_unknown;
}

static gboolean
is_unknown (const AcreTree *tree, AcreNode node)
{
  return acre_tree_skip (tree, node) != ACRE_SKIP_NONE || acre_tree_error (tree, node) != 0 ||
         acre_tree_is_unread (tree, node) || acre_tree_kind (tree, node) == ACRE_KIND_SPECIAL;
}

/* By position in the subtree's folders. */
static Shape *
measure_shapes (const AcreTree *tree, const AcreSubtree *subtree)
{
  Shape *shapes = g_new0 (Shape, subtree->n_folders);
  g_autofree guint32 *positions = g_new (guint32, acre_tree_node_limit (tree));

  for (guint32 i = 0; i < subtree->n_folders; i++)
    positions[subtree->folders[i]] = i;
  for (guint32 i = 0; i < subtree->n_files; i++) {
    AcreNode file = subtree->files[i];
    AcreEntry entry = acre_tree_entry (tree, file);
    guint64 bytes = entry.kind == ACRE_KIND_FILE ? entry.apparent_bytes : 0;

    add_to_parent (tree, &shapes[positions[acre_tree_parent (tree, file)]], file,
                   (Shape){ bytes + 1, bytes, is_unknown (tree, file) });
  }
  for (guint32 i = subtree->n_folders; i-- > 1;) {
    AcreNode folder = subtree->folders[i];

    shapes[i].is_unknown |= is_unknown (tree, folder);
    add_to_parent (tree, &shapes[positions[acre_tree_parent (tree, folder)]], folder, shapes[i]);
  }
  return shapes;
}

void
acre_mark_twin_folders (AcreDuplicateSearch *search)
{
  const AcreSubtree *subtree = search->subtree;
  g_autofree Shape *shapes = measure_shapes (search->tree, subtree);
  g_autoptr (GHashTable) firsts = g_hash_table_new (g_int64_hash, g_int64_equal);

  for (guint32 i = 1; i < subtree->n_folders; i++) {
    AcreNode folder = subtree->folders[i], first;

    if (shapes[i].is_unknown || shapes[i].bytes < search->options.min_size ||
        (search->marks[folder] & ACRE_MARK_UNLISTED) != 0)
      continue;
    first = GPOINTER_TO_UINT (g_hash_table_lookup (firsts, &shapes[i].hash));
    if (first == ACRE_ROOT) {
      g_hash_table_insert (firsts, &shapes[i].hash, GUINT_TO_POINTER (folder));
    } else {
      search->marks[first] |= ACRE_MARK_IN_TWIN;
      search->marks[folder] |= ACRE_MARK_IN_TWIN;
    }
  }
  for (guint32 i = 1; i < subtree->n_folders; i++)
    search->marks[subtree->folders[i]] |=
        search->marks[acre_tree_parent (search->tree, subtree->folders[i])] & ACRE_MARK_IN_TWIN;
}

/* Content numbers */

static int
compare_names (gconstpointer a, gconstpointer b, gpointer tree)
{
  return strcmp (acre_tree_name (tree, *(const AcreNode *) a), acre_tree_name (tree, *(const AcreNode *) b));
}

static char *
dup_link_target (AcreDuplicateSearch *search, AcreNode link)
{
  g_autofree char *address = acre_addresses_dup (search->addresses, link);

  return acre_address_is_local (address) ? g_file_read_link (address, NULL) : NULL;
}

/* Each child's name with its content number or link target. NULL if some child equals nothing. */
static GBytes *
dup_listing (AcreDuplicateSearch *search, AcreNode folder)
{
  const AcreTree *tree = search->tree;
  guint32 n_children;
  const AcreNode *children = acre_tree_children (tree, folder, &n_children);
  g_autoptr (GArray) sorted = g_array_new (FALSE, FALSE, sizeof (AcreNode));
  g_autoptr (GString) listing = g_string_new (NULL);

  for (guint32 i = 0; i < n_children; i++)
    if (search->contents[children[i]] == 0 && acre_tree_kind (tree, children[i]) != ACRE_KIND_SYMLINK)
      return NULL;
  g_array_append_vals (sorted, children, n_children);
  g_array_sort_with_data (sorted, compare_names, (gpointer) tree);
  for (guint32 i = 0; i < n_children; i++) {
    AcreNode child = g_array_index (sorted, AcreNode, i);
    const char *name = acre_tree_name (tree, child);
    g_autofree char *target = search->contents[child] == 0 ? dup_link_target (search, child) : NULL;

    g_string_append_len (listing, name, strlen (name) + 1);
    g_string_append_len (listing, (const char *) &search->contents[child], sizeof (guint32));
    if (target != NULL)
      g_string_append_len (listing, target, strlen (target) + 1);
    else if (search->contents[child] == 0)
      return NULL;
  }
  return g_string_free_to_bytes (g_steal_pointer (&listing));
}

/* Listing → GArray of the folders that have it. */
static GHashTable *
number_folders (AcreDuplicateSearch *search)
{
  GHashTable *sets = g_hash_table_new_full (g_bytes_hash, g_bytes_equal, (GDestroyNotify) g_bytes_unref,
                                            (GDestroyNotify) g_array_unref);

  for (guint32 i = search->subtree->n_folders; i-- > 1;) {
    AcreNode folder = search->subtree->folders[i];
    g_autoptr (GBytes) listing =
        (search->marks[folder] & ACRE_MARK_IN_TWIN) != 0 ? dup_listing (search, folder) : NULL;
    GArray *set = listing != NULL ? g_hash_table_lookup (sets, listing) : NULL;

    if (listing == NULL)
      continue;
    search->contents[folder] =
        set != NULL ? search->contents[g_array_index (set, AcreNode, 0)] : ++search->last_content;
    if (set == NULL) {
      set = g_array_new (FALSE, FALSE, sizeof (AcreNode));
      g_hash_table_insert (sets, g_steal_pointer (&listing), set);
    }
    g_array_append_val (set, folder);
  }
  return sets;
}

/* Groups */

/* Whether the copies lie one each in equal folders. */
static gboolean
follows_from_parents (const AcreDuplicateSearch *search, const AcreCopies *group)
{
  const AcreTree *tree = search->tree;
  AcreNode first = acre_tree_resolve (tree, group->copies[0].handle);
  guint32 content = search->contents[acre_tree_parent (tree, first)];

  for (guint i = 1; content != 0 && i < group->n_copies; i++) {
    AcreNode node = acre_tree_resolve (tree, group->copies[i].handle);

    if (search->contents[acre_tree_parent (tree, node)] != content ||
        !g_str_equal (acre_tree_name (tree, node), acre_tree_name (tree, first)))
      return FALSE;
  }
  return content != 0;
}

/* Of the copies that have the same name in equal folders, all but one go with those folders. */
static guint64
measure_overlap (const AcreDuplicateSearch *search, const AcreCopies *group)
{
  g_autoptr (GHashTable) places = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  guint64 bytes = 0;

  for (guint i = 0; i < group->n_copies; i++) {
    AcreNode node = acre_tree_resolve (search->tree, group->copies[i].handle);
    guint32 content = search->contents[acre_tree_parent (search->tree, node)];

    if (content != 0 &&
        !g_hash_table_add (places, g_strdup_printf ("%u/%s", content, acre_tree_name (search->tree, node))))
      bytes += group->copies[i].frees;
  }
  return bytes;
}

/* Other threads may be reading the group. */
static void
add_file_find (AcreDuplicateSearch *search, AcreCopies *group)
{
  guint64 overlap = measure_overlap (search, group);
  AcreCopies *find = overlap > 0 ? acre_copies_dup (group) : acre_copies_ref (group);

  if (overlap > 0)
    find->overlap_bytes = overlap;
  g_ptr_array_add (search->finds, find);
}

static guint64
content_bytes (const AcreTree *tree, AcreNode folder)
{
  g_auto (AcreCursor) cursor = acre_cursor_start (tree, folder);
  guint64 bytes = 0;

  while (acre_cursor_next (&cursor))
    if (acre_tree_kind (tree, cursor.node) == ACRE_KIND_FILE)
      bytes += acre_tree_entry (tree, cursor.node).apparent_bytes;
  return bytes;
}

static void
add_folder_group (AcreDuplicateSearch *search, GArray *set)
{
  g_autoptr (AcreCopies) group = NULL;

  for (guint i = set->len; i-- > 0;)
    if ((search->marks[g_array_index (set, AcreNode, i)] & ACRE_MARK_UNLISTED) != 0)
      g_array_remove_index_fast (set, i);
  if (set->len < 2)
    return;
  group = acre_copies_new (search->tree, (const AcreNode *) set->data, set->len, 0);
  if (follows_from_parents (search, group))
    return;
  group->bytes = content_bytes (search->tree, g_array_index (set, AcreNode, 0));
  if (group->bytes < search->options.min_size)
    return;
  acre_measure_folder_saving (search, group);
  group->overlap_bytes = measure_overlap (search, group);
  g_ptr_array_add (search->folders, acre_copies_ref (group));
  g_ptr_array_add (search->finds, acre_copies_ref (group));
}

void
acre_find_equal_folders (AcreDuplicateSearch *search)
{
  g_autoptr (GHashTable) sets = number_folders (search);
  GHashTableIter iter;
  gpointer set;

  g_hash_table_iter_init (&iter, sets);
  while (g_hash_table_iter_next (&iter, NULL, &set))
    add_folder_group (search, set);
  for (guint i = 0; i < search->files->len; i++)
    if (!follows_from_parents (search, search->files->pdata[i]))
      add_file_find (search, search->files->pdata[i]);
  acre_copies_list_sort (search->folders);
  acre_copies_list_sort (search->finds);
}
