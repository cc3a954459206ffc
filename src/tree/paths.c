/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Goes between nodes and their paths. */

#include "tree/tree.h"

#include <string.h>

#include "system/mounts.h"
#include "tree/roots.h"

gboolean
acre_name_is_plain (const char *name)
{
  return *name != '\0' && strchr (name, '/') == NULL && !g_str_equal (name, ".") &&
         !g_str_equal (name, "..") && strlen (name) <= ACRE_NAME_MAX;
}

static guint
depth_of (const AcreTree *tree, AcreNode node)
{
  guint depth = 0;

  for (; node != ACRE_ROOT; node = acre_tree_parent (tree, node))
    depth++;
  return depth;
}

gboolean
acre_tree_contains (const AcreTree *tree, AcreNode folder, AcreNode node)
{
  while (node != folder && node != ACRE_NO_NODE)
    node = acre_tree_parent (tree, node);
  return node == folder;
}

/* A name that leads further down is followed by a slash in its path. */
static int
compare_names (const char *a, gboolean a_goes_on, const char *b, gboolean b_goes_on)
{
  while (*a != '\0' && *a == *b) {
    a++;
    b++;
  }
  return (*a == '\0' && a_goes_on ? '/' : (guchar) *a) - (*b == '\0' && b_goes_on ? '/' : (guchar) *b);
}

int
acre_tree_compare_paths (const AcreTree *tree, AcreNode a, AcreNode b)
{
  guint depth_a = depth_of (tree, a), depth_b = depth_of (tree, b);
  AcreNode above_a = a, above_b = b;

  for (guint depth = depth_a; depth > depth_b; depth--)
    above_a = acre_tree_parent (tree, above_a);
  for (guint depth = depth_b; depth > depth_a; depth--)
    above_b = acre_tree_parent (tree, above_b);
  if (above_a == above_b)
    return (depth_a > depth_b) - (depth_a < depth_b);

  while (acre_tree_parent (tree, above_a) != acre_tree_parent (tree, above_b)) {
    above_a = acre_tree_parent (tree, above_a);
    above_b = acre_tree_parent (tree, above_b);
  }
  return compare_names (acre_tree_name (tree, above_a), above_a != a, acre_tree_name (tree, above_b),
                        above_b != b);
}

GStrv
acre_tree_dup_names (const AcreTree *tree, AcreNode node)
{
  guint depth = depth_of (tree, node);
  GStrv names = g_new0 (char *, depth + 1);

  for (; depth > 0; node = acre_tree_parent (tree, node))
    names[--depth] = g_strdup (acre_tree_name (tree, node));
  return names;
}

char *
acre_tree_dup_path_in_root (const AcreTree *tree, AcreNode node)
{
  AcreNode root = acre_tree_root_of (tree, node);
  gsize size = 0;
  char *path, *start;

  if (node == root)
    return g_strdup ("");
  for (AcreNode step = node; step != root; step = acre_tree_parent (tree, step))
    size += strlen (acre_tree_name (tree, step)) + 1;

  path = g_malloc (size);
  start = path + size;
  for (AcreNode step = node; step != root; step = acre_tree_parent (tree, step)) {
    const char *name = acre_tree_name (tree, step);
    gsize length = strlen (name);

    start -= length + 1;
    *(char *) mempcpy (start, name, length) = step == node ? '\0' : '/';
  }
  return path;
}

char *
acre_tree_dup_path (const AcreTree *tree, AcreNode node)
{
  const char *location = acre_tree_root_location (tree, acre_tree_root_of (tree, node));
  g_autofree char *relative = acre_tree_dup_path_in_root (tree, node);

  return g_strconcat (location, *relative == '\0' || g_str_has_suffix (location, "/") ? "" : "/", relative,
                      NULL);
}

char *
acre_tree_dup_relative_path (const AcreTree *tree, AcreNode node)
{
  return acre_tree_is_combined (tree) && node != ACRE_ROOT ? acre_tree_dup_path (tree, node)
                                                           : acre_tree_dup_path_in_root (tree, node);
}

void
acre_path_append (GString *path, const char *name)
{
  if (path->len == 0 || path->str[path->len - 1] != '/')
    g_string_append_c (path, '/');
  g_string_append (path, name);
}

AcreNode
acre_tree_find_below (const AcreTree *tree, AcreNode folder, const char *relative_path)
{
  g_auto (GStrv) names = g_strsplit (relative_path, "/", -1);
  AcreNode node = folder;

  for (gsize i = 0; names[i] != NULL && node != ACRE_NO_NODE; i++)
    node = acre_tree_find_child (tree, node, names[i]);
  return node;
}

/* What follows a root's location in the path, without a slash in front. NULL if the path lies elsewhere. */
static const char *
path_in (const char *path, const char *location)
{
  const char *below = g_str_has_suffix (location, "/") && g_str_has_prefix (path, location)
                          ? path + strlen (location)
                          : acre_path_below (path, location);

  return below != NULL ? below + (*below == '/') : NULL;
}

/* A path can lie in several roots, as /home/me does in / and /home. The innermost has its entry. */
AcreNode
acre_tree_find_full_path (const AcreTree *tree, const char *path)
{
  guint32 n_roots = 1;
  const AcreNode top = ACRE_ROOT;
  const AcreNode *roots =
      acre_tree_is_combined (tree) ? acre_tree_children (tree, ACRE_ROOT, &n_roots) : &top;
  AcreNode innermost = ACRE_NO_NODE;
  const char *rest = NULL;

  for (guint32 i = 0; i < n_roots; i++) {
    const char *below = path_in (path, acre_tree_root_location (tree, roots[i]));

    if (below != NULL && (rest == NULL || below > rest)) {
      innermost = roots[i];
      rest = below;
    }
  }
  return rest != NULL ? acre_tree_find_below (tree, innermost, rest) : ACRE_NO_NODE;
}

AcreNode
acre_tree_find_path (const AcreTree *tree, const char *relative_path)
{
  return acre_tree_is_combined (tree) && *relative_path != '\0'
             ? acre_tree_find_full_path (tree, relative_path)
             : acre_tree_find_below (tree, ACRE_ROOT, relative_path);
}
