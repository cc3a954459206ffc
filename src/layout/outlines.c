/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Draws each branch's sites in its cell, which gives the cells of its children. */

#include "layout/outlines.h"

/* Given edges are one line if they differ by less than a share of the map: the least of these that gives a
 * tiling. They allow for the rounding of doubles, of floats, to hundredths of a pixel, and to pixels. */
static const double roundings[] = { 1e-11, 2e-7, 1.1e-5, 1.1e-3 };

typedef struct {
  AcreBox map;
  gboolean are_given;
  AcreDiagram diagram;
  AcreSiteList sites;
  ACRE_BUFFER (AcreBox) boxes; /* the set's, and then one for each gap */
  guint n_boxes;
  ACRE_BUFFER (double *) edges;
  ACRE_BUFFER (AcreRank) order;
} Search;

/* Edges within `reach` of the first of them become one: the outline's, if it has one among them. */
static void
snap_edges (Search *self, guint n, guint n_fixed, double reach)
{
  AcreRank *order = acre_buffer_reserve (self->order, 2 * (gsize) n);
  double **edges = self->edges.at;

  for (guint i = 0; i < n; i++)
    order[i] = (AcreRank){ acre_rank_key (*edges[i]), i };
  acre_ranks_sort (order, n);
  for (guint first = 0, end = 0; first < n; first = end) {
    double start = *edges[order[first].index], value = start;

    for (; end < n && *edges[order[end].index] - start <= reach; end++)
      value = order[end].index < n_fixed ? *edges[order[end].index] : value;
    for (guint i = first; i < end; i++) {
      if (order[i].index >= n_fixed)
        *edges[order[i].index] = value;
    }
  }
}

static void
snap (Search *self, double reach)
{
  AcreRegion *outline = &self->diagram.outline;
  double **edges = acre_buffer_reserve (self->edges, 2 * (gsize) self->n_boxes + ACRE_MAX_STEPS + 1);

  for (guint is_level = 0; is_level < 2; is_level++) {
    guint n = 0;

    for (guint i = 0; i <= outline->n; i++)
      edges[n++] = is_level ? &outline->y[i] : i < outline->n ? &outline->x[i] : &outline->right;
    for (guint i = 0; i < self->n_boxes; i++) {
      edges[n++] = is_level ? &self->boxes.at[i].top : &self->boxes.at[i].left;
      edges[n++] = is_level ? &self->boxes.at[i].bottom : &self->boxes.at[i].right;
    }
    snap_edges (self, n, outline->n + 1, reach);
  }
}

static gboolean
draw (Search *self)
{
  acre_buffer_reserve (self->sites.sites, self->n_boxes);
  for (guint i = 0; i < self->n_boxes; i++)
    self->sites.sites.at[i] = acre_site_edges (i, self->boxes.at[i]);
  self->sites.n = self->n_boxes;
  return acre_diagram_draw (&self->diagram, &self->sites);
}

static void
add_box (Search *self, AcreBox box)
{
  acre_buffer_reserve (self->boxes, self->n_boxes + 1);
  self->boxes.at[self->n_boxes++] = box;
}

/* Puts a box into each gap that a missing site left: before a cell that reaches past its own, and at the
 * wall. */
static void
fill_gaps (Search *self)
{
  const AcreSkyline *skyline = &self->sites.skyline;
  guint n_sites = self->n_boxes;

  draw (self);
  if (self->diagram.n < n_sites)
    return;
  for (guint i = 0; i < n_sites; i++) {
    AcreBox core = acre_region_core (&self->diagram.cells.at[i]);

    core.right = self->boxes.at[self->diagram.cells.at[i].site].left;
    if (core.left < core.right)
      add_box (self, core);
  }
  for (const AcreStep *step = skyline->steps; step < skyline->steps + skyline->n_steps; step++) {
    if (step->x < self->diagram.outline.right)
      add_box (self, (AcreBox){ step->x, step->y, self->diagram.outline.right, step[1].y });
  }
}

/* Whether the set's sites, with a few gaps at most, are those of the cells that they draw in the outline. */
static gboolean
tiles (Search *self, const AcreSiteSet *set, double reach)
{
  self->diagram.outline = set->outline;
  self->n_boxes = 0;
  for (guint i = 0; i < set->n; i++)
    add_box (self, set->sites[i].box);
  if (self->are_given) {
    snap (self, reach);
    fill_gaps (self);
  }
  if (self->n_boxes > set->n + MAX (set->n / 2, 2) || !draw (self))
    return FALSE;
  for (guint i = 0; i < self->diagram.n; i++) {
    AcreBox core = acre_region_core (&self->diagram.cells.at[i]),
            box = self->boxes.at[self->diagram.cells.at[i].site];

    if (core.left != box.left || core.top != box.top || core.right != box.right || core.bottom != box.bottom)
      return FALSE;
  }
  return !self->are_given || acre_diagram_count_notches (&self->diagram) <= set->outline.n + set->n;
}

static gboolean
tiles_roughly (Search *self, const AcreSiteSet *set)
{
  for (guint i = 0; i < (self->are_given ? G_N_ELEMENTS (roundings) : 1); i++) {
    if (tiles (self, set, roundings[i] * MAX (self->map.right, self->map.bottom)))
      return TRUE;
  }
  return FALSE;
}

/* The bounds of the sites. Where those have no area, they are widened to the map's. */
static AcreBox
bound_sites (const Search *self, const AcreSiteSet *set)
{
  AcreBox box = set->sites[0].box;

  for (guint i = 1; i < set->n; i++)
    box = acre_box_union (box, set->sites[i].box);
  return box.left < box.right && box.top < box.bottom ? box : acre_box_union (box, self->map);
}

/* Takes over the snapped boxes, and the areas of their cells. A gap becomes the site of a child that is gone.
 */
static void
adopt_cells (Search *self, AcreBranch *branch)
{
  guint n_sites = branch->sites->n;
  AcreSiteSet *set = g_realloc (branch->sites, sizeof *set + self->n_boxes * sizeof *set->sites);

  branch->children = g_renew (AcreChild, branch->children, branch->n_children + self->n_boxes - n_sites);
  for (; set->n < self->n_boxes; set->n++) {
    set->sites[set->n] = (AcreStoredSite){ .child = branch->n_children, .settled_cost = ACRE_NOT_SETTLED };
    /* No name has a slash. */
    branch->children[branch->n_children++] = (AcreChild){ .name = acre_name_hash ("/") + set->n };
  }
  for (guint i = 0; i < self->diagram.n; i++) {
    const AcreRegion *cell = &self->diagram.cells.at[i];

    set->sites[cell->site].box = self->boxes.at[cell->site];
    set->sites[cell->site].weight = acre_region_area (cell);
  }
  set->total = acre_region_area (&set->outline);
  branch->sites = set;
}

static void
find_outline (Search *self, AcreBranch *branch)
{
  AcreSiteSet *set = branch->sites;

  set->map_width = self->map.right;
  set->map_height = self->map.bottom;
  if (set->outline.n == 0 || !tiles_roughly (self, set)) {
    acre_region_set_box (&set->outline, bound_sites (self, set));
    set->is_rough = !tiles_roughly (self, set);
  }
  if (set->is_rough)
    return;
  if (self->are_given)
    adopt_cells (self, branch);
  for (guint i = 0; i < self->diagram.n; i++) {
    AcreBranch *inside = branch->children[branch->sites->sites[self->diagram.cells.at[i].site].child].inside;

    if (inside != NULL && inside->sites != NULL)
      inside->sites->outline = self->diagram.cells.at[i];
  }
  if (self->are_given)
    acre_site_set_sort (branch->sites);
}

void
acre_branch_find_outlines (AcreBranch *root, AcreBox map, gboolean are_given)
{
  g_autoptr (GPtrArray) pending = g_ptr_array_new ();
  Search search = { map, are_given };

  if (root->sites != NULL)
    acre_region_set_box (&root->sites->outline, map);
  g_ptr_array_add (pending, root);
  while (pending->len > 0) {
    AcreBranch *branch = g_ptr_array_steal_index_fast (pending, pending->len - 1);

    if (branch->sites != NULL)
      find_outline (&search, branch);
    for (guint i = 0; i < branch->n_children; i++) {
      if (branch->children[i].inside != NULL)
        g_ptr_array_add (pending, branch->children[i].inside);
    }
  }
  acre_diagram_clear (&search.diagram);
  acre_site_list_clear (&search.sites);
  g_free (search.boxes.at);
  g_free (search.edges.at);
  g_free (search.order.at);
}
