/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Keeps the roots of a combined tree and their nodes, and tells which roots are covered. */

#include "scan/root-group.h"

#include <errno.h>

#include "system/root-set.h"
#include "tree/roots.h"

void
acre_scan_root_init (AcreScanRoot *root, GFile *file, AcreBackend backend)
{
  *root = (AcreScanRoot){
    .file = g_object_ref (file),
    .location = acre_scan_location (file),
    .reader = backend == ACRE_BACKEND_AUTO && g_file_is_native (file) ? &acre_local_reader : &acre_gio_reader,
  };
}

void
acre_scan_root_clear (AcreScanRoot *root)
{
  g_clear_object (&root->file);
  g_clear_pointer (&root->location, g_free);
}

gboolean
acre_error_means_root_is_lost (const GError *error)
{
  return error != NULL && error->domain == G_IO_ERROR &&
         (error->code == G_IO_ERROR_NOT_FOUND || error->code == G_IO_ERROR_NOT_DIRECTORY ||
          error->code == G_IO_ERROR_NOT_MOUNTED || error->code == G_IO_ERROR_NOT_CONNECTED);
}

static void
root_free (gpointer data)
{
  AcreGroupRoot *root = data;

  acre_scan_root_clear (&root->scan);
  acre_root_status_clear (&root->status);
  g_clear_error (&root->failure);
  g_free (root);
}

AcreNode
acre_root_group_find_node (const AcreRootGroup *group, const AcreGroupRoot *root)
{
  return acre_tree_find_child (group->tree, ACRE_ROOT, root->scan.location);
}

AcreGroupRoot *
acre_root_group_find_root (const AcreRootGroup *group, AcreNode node)
{
  AcreNode root = acre_tree_root_of (group->tree, node);

  return root != ACRE_ROOT ? g_hash_table_lookup (group->by_location, acre_tree_name (group->tree, root))
                           : NULL;
}

static gboolean
is_indirect (const AcreGroupRoot *root)
{
  return g_strcmp0 (root->status.real_path, g_file_peek_path (root->scan.file)) != 0;
}

/* Of several ways to one folder, a path without symbolic links comes first. */
int
acre_group_roots_compare (gconstpointer a, gconstpointer b)
{
  const AcreGroupRoot *first = *(AcreGroupRoot *const *) a, *second = *(AcreGroupRoot *const *) b;
  int order = g_strcmp0 (first->status.position, second->status.position);

  if (order == 0 && first->status.real_path != NULL)
    order = is_indirect (first) - is_indirect (second);
  return order != 0 ? order : strcmp (first->scan.location, second->scan.location);
}

void
acre_root_group_index_positions (AcreRootGroup *group)
{
  g_ptr_array_sort (group->roots, acre_group_roots_compare);
  g_clear_pointer (&group->real_paths, g_strfreev);
  g_hash_table_remove_all (group->by_position);
  for (guint i = group->roots->len; i-- > 0;) {
    AcreGroupRoot *root = group->roots->pdata[i];

    if (root->status.position != NULL)
      g_hash_table_replace (group->by_position, root->status.position, root);
  }
}

/* `rest` is what the root's position adds to that of `outer`. */
static gboolean
is_reached_from (const AcreRootGroup *group,
                 const AcreGroupRoot *outer,
                 const AcreGroupRoot *root,
                 const char *rest)
{
  g_autofree char *path =
      root->status.real_path != NULL ? g_strdup (rest) : g_uri_unescape_string (rest, NULL);
  AcreNode node = acre_root_group_find_node (group, outer);

  if (node == ACRE_NO_NODE || path == NULL)
    return FALSE;
  if (*path == '\0')
    return TRUE;
  node = acre_tree_find_below (group->tree, node, path + 1);
  /* The identity differs where a mount that was crossed hides the root. */
  return node != ACRE_NO_NODE && acre_tree_skip (group->tree, node) == ACRE_SKIP_NONE &&
         (!acre_scanner_crosses_mounts (group->scanner) ||
          acre_tree_identity (group->tree, node) == root->status.entry.identity);
}

/* Whether another root holds this one by its position. With `must_reach`, only one counts whose scan has
 * reached it. */
static gboolean
has_outer_root (const AcreRootGroup *group, const AcreGroupRoot *root, gboolean must_reach)
{
  g_autofree char *position = g_strdup (root->status.position);

  for (char *end = position != NULL ? strchr (position, '\0') : NULL; end != NULL;
       end = strrchr (position, '/')) {
    const AcreGroupRoot *outer;

    *end = '\0';
    outer = g_hash_table_lookup (group->by_position, position);
    if (outer != NULL && outer != root &&
        (!must_reach || is_reached_from (group, outer, root, root->status.position + (end - position))))
      return TRUE;
  }
  return FALSE;
}

gboolean
acre_root_group_covers (const AcreRootGroup *group, const AcreGroupRoot *root)
{
  return has_outer_root (group, root, TRUE);
}

static gboolean
is_extra (const AcreRootGroup *group, AcreNode node)
{
  const AcreGroupRoot *root = acre_root_group_find_root (group, node);

  return root == NULL || acre_root_group_covers (group, root);
}

gboolean
acre_root_group_has_extra_nodes (const AcreRootGroup *group)
{
  guint32 n_nodes;
  const AcreNode *nodes = acre_tree_children (group->tree, ACRE_ROOT, &n_nodes);

  for (guint32 i = 0; i < n_nodes; i++)
    if (is_extra (group, nodes[i]))
      return TRUE;
  return FALSE;
}

void
acre_root_group_remove_extra_nodes (const AcreRootGroup *group, AcreTree *tree)
{
  guint32 n_nodes;
  const AcreNode *nodes = acre_tree_children (tree, ACRE_ROOT, &n_nodes);

  /* Backwards, because a removal fills its gap with the last child. */
  for (guint32 i = n_nodes; i-- > 0;)
    if (is_extra (group, nodes[i]))
      acre_tree_remove (tree, nodes[i]);
}

AcreNode
acre_root_group_put_entry (const AcreRootGroup *group,
                           AcreTree *tree,
                           const AcreGroupRoot *root,
                           const AcreEntry *entry)
{
  AcreNode node = acre_root_group_find_node (group, root);

  if (node != ACRE_NO_NODE && acre_tree_is_folder (tree, node) == (entry->kind == ACRE_KIND_FOLDER)) {
    acre_tree_update (tree, node, entry);
    return node;
  }
  if (node != ACRE_NO_NODE)
    acre_tree_remove (tree, node);
  return acre_tree_add_root (tree, root->scan.location, entry);
}

/* Empties the node. Without an identity, it no longer gets the events of a folder that has moved away. */
void
acre_root_group_put_failure (const AcreRootGroup *group,
                             AcreTree *tree,
                             const AcreGroupRoot *root,
                             int number)
{
  AcreNode node = acre_root_group_find_node (group, root);
  const AcreEntry entry = { .kind = node != ACRE_NO_NODE ? acre_tree_kind (tree, node) : ACRE_KIND_FOLDER,
                            .owner = ACRE_NO_OWNER,
                            .error = number == ENOENT ? ACRE_ERRNO_NO_ROOT : number };

  node = acre_root_group_put_entry (group, tree, root, &entry);
  if (entry.kind == ACRE_KIND_FOLDER) {
    acre_tree_begin_listing (tree, node);
    acre_tree_end_listing (tree, node);
  }
}

static GStrv
list_real_paths (const AcreRootGroup *group)
{
  g_autoptr (GStrvBuilder) paths = g_strv_builder_new ();

  for (guint i = 0; i < group->roots->len; i++) {
    const AcreGroupRoot *root = group->roots->pdata[i];

    if (root->status.real_path != NULL && !has_outer_root (group, root, FALSE))
      g_strv_builder_add (paths, root->status.real_path);
  }
  return g_strv_builder_end (paths);
}

GStrv
acre_root_group_dup_real_paths (AcreRootGroup *group)
{
  if (group->real_paths == NULL)
    group->real_paths = list_real_paths (group);
  return g_strdupv (group->real_paths);
}

AcreRootGroup *
acre_root_group_new (AcreScanner *scanner, GFile *set, AcreBackend backend)
{
  AcreRootGroup *group = g_new0 (AcreRootGroup, 1);
  g_autoptr (GHashTable) files = acre_root_set_index (set);
  GHashTableIter iter;
  GFile *file;

  group->scanner = scanner;
  group->store = acre_scanner_get_tree_store (scanner);
  group->tree = acre_tree_store_get_tree (group->store);
  group->roots = g_ptr_array_new_with_free_func (root_free);
  group->by_location = g_hash_table_new (g_str_hash, g_str_equal);
  group->by_position = g_hash_table_new (g_str_hash, g_str_equal);

  g_hash_table_iter_init (&iter, files);
  while (g_hash_table_iter_next (&iter, NULL, (gpointer *) &file)) {
    AcreGroupRoot *root = g_new0 (AcreGroupRoot, 1);

    acre_scan_root_init (&root->scan, file, backend);
    /* No path this long can be opened, so the root will fail. Its node needs a name all the same. */
    if (strlen (root->scan.location) > ACRE_NAME_MAX)
      root->scan.location[ACRE_NAME_MAX] = '\0';
    g_ptr_array_add (group->roots, root);
    g_hash_table_insert (group->by_location, root->scan.location, root);
  }
  return group;
}

void
acre_root_group_free (AcreRootGroup *group)
{
  g_strfreev (group->real_paths);
  g_hash_table_unref (group->by_position);
  g_hash_table_unref (group->by_location);
  g_ptr_array_unref (group->roots);
  g_free (group);
}
