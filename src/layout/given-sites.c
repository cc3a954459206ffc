/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Sorts given sites into a tree by their names, and makes a branch of each node that has children. */

#include "layout/given-sites.h"

#include "layout/outlines.h"

/* Coordinates are cut to this, so that no area overflows. */
#define FARTHEST 1e12

typedef struct {
  guint64 name;
  AcreBox box;
  gboolean has_site;
  GHashTable *by_name; /* guint64 → Node, or NULL */
  GPtrArray *children;
  AcreBranch *branch;
} Node;

static void
free_node (gpointer data)
{
  Node *node = data;

  g_clear_pointer (&node->by_name, g_hash_table_unref);
  g_clear_pointer (&node->children, g_ptr_array_unref);
  g_free (node);
}

/* `nodes` owns the nodes. A parent comes before its children in it. */
static Node *
enter (GPtrArray *nodes, Node *parent, guint64 name)
{
  Node *node;

  if (parent->children == NULL) {
    parent->by_name = g_hash_table_new (g_int64_hash, g_int64_equal);
    parent->children = g_ptr_array_new ();
    parent->branch = g_new0 (AcreBranch, 1);
  }
  node = g_hash_table_lookup (parent->by_name, &name);
  if (node == NULL) {
    node = g_memdup2 (&(Node){ name }, sizeof *node);
    g_hash_table_insert (parent->by_name, &node->name, node);
    g_ptr_array_add (parent->children, node);
    g_ptr_array_add (nodes, node);
  }
  return node;
}

static void
add_site (GPtrArray *nodes, const AcreGivenSite *site)
{
  AcrePoint at = { CLAMP (site->at.x, -FARTHEST, FARTHEST), CLAMP (site->at.y, -FARTHEST, FARTHEST) };
  AcrePoint reach = { MIN (fabs (site->weights.x), FARTHEST), MIN (fabs (site->weights.y), FARTHEST) };
  Node *node = nodes->pdata[0];

  for (GStrv name = site->names; *name != NULL; name++)
    node = enter (nodes, node, acre_name_hash (*name));
  if (site->is_merged)
    node = enter (nodes, node, ACRE_MERGED_NAME);
  node->box = (AcreBox){ at.x - reach.x, at.y - reach.y, at.x + reach.x, at.y + reach.y };
  node->has_site = TRUE;
}

static int
compare_areas (gconstpointer a, gconstpointer b)
{
  double first = acre_box_area ((*(Node *const *) a)->box),
         second = acre_box_area ((*(Node *const *) b)->box);

  return (first < second) - (first > second);
}

/* The cell of an entry that weighs nothing is a point. Beside sites that have an area, that says nothing. */
static void
fill_branch (Node *node)
{
  AcreBranch *branch = node->branch;
  AcreSiteSet *set = acre_site_set_new (node->children->len);
  gboolean have_areas;

  g_ptr_array_sort (node->children, compare_areas);
  have_areas = acre_box_area (((Node *) node->children->pdata[0])->box) > 0;
  branch->children = g_new (AcreChild, node->children->len);
  set->n = 0;
  for (guint i = 0; i < node->children->len; i++) {
    const Node *child = node->children->pdata[i];

    branch->children[branch->n_children++] = (AcreChild){ child->name, .inside = child->branch };
    if (child->has_site && (!have_areas || acre_box_area (child->box) > 0)) {
      set->sites[set->n++] =
          (AcreStoredSite){ child->box, have_areas ? acre_box_area (child->box) : 1, i, 0, ACRE_NOT_SETTLED };
      set->total += set->sites[set->n - 1].weight;
    }
  }
  set->is_unscaled = TRUE;
  if (set->n > 0)
    branch->sites = set;
  else
    acre_site_set_free (set);
}

/* The root's own box if it has one. Otherwise the map reaches as far as the sites do. */
static AcreBox
find_map (const Node *root)
{
  AcreBox map = { 0, 0, 1, 1 };

  if (root->has_site && root->box.right > 0 && root->box.bottom > 0)
    return (AcreBox){ 0, 0, root->box.right, root->box.bottom };
  for (guint i = 0; i < root->children->len; i++) {
    const Node *child = root->children->pdata[i];

    map = (AcreBox){ 0, 0, MAX (map.right, child->box.right), MAX (map.bottom, child->box.bottom) };
  }
  return map;
}

AcreBranch *
acre_branch_from_given_sites (const AcreGivenSite *sites, guint n_sites)
{
  g_autoptr (GPtrArray) nodes = g_ptr_array_new_with_free_func (free_node);
  Node *root = g_new0 (Node, 1);

  g_ptr_array_add (nodes, root);
  for (guint i = 0; i < n_sites; i++)
    add_site (nodes, &sites[i]);
  if (root->branch == NULL)
    return g_new0 (AcreBranch, 1);
  for (guint i = 0; i < nodes->len; i++) {
    if (((Node *) nodes->pdata[i])->branch != NULL)
      fill_branch (nodes->pdata[i]);
  }
  acre_branch_find_outlines (root->branch, find_map (root), TRUE);
  return root->branch;
}
