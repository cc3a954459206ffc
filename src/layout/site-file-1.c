/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Reads version 1 of the site file, which holds no sites. It has a tree of cuts for each branch: nested pairs
 * of children, each with the side on which its first part lies. Making those cuts gives the cells that were
 * on the map, and those give the sites. */

#include "layout/site-reader.h"

#define MAX_STEPS 3
#define MAX_FLAGS 3
/* In place of a cut, this marks a single child. */
#define CHILD_TAG 0xff
/* The fewest bytes that a child takes, which bounds what a count may claim. */
#define LEAST_CHILD_SIZE 14
/* A corner of more than this share of the height was cut off by a vertical line, and one of more than this
 * share of the width by a horizontal one. */
#define LARGEST_CORNER 0.85

#define NONE G_MAXUINT32

/* By their numbers in the file. */
static const AcreSide cuts[] = { ACRE_SIDE_LEFT, ACRE_SIDE_TOP, ACRE_SIDE_BOTTOM, ACRE_SIDE_TOP_LEFT,
                                 ACRE_SIDE_BOTTOM_LEFT };

/* A child, or a pair. They are in pre-order, so a pair's first part follows it. */
typedef struct {
  guint32 parent, second;
  guint32 child; /* NONE for a pair */
  AcreSide side;
  double tallness; /* a corner took sqrt (share * tallness) of the height */
  double weight;
  AcreRegion region;
} Group;

static void
read_outline (AcreSiteReader *reader, AcreRegion *outline)
{
  outline->n = acre_site_read_number (reader, MAX_STEPS);
  outline->right = acre_site_read_double (reader);
  outline->y[outline->n] = acre_site_read_double (reader);
  for (guint i = 0; i < outline->n; i++) {
    outline->x[i] = acre_site_read_double (reader);
    outline->y[i] = acre_site_read_double (reader);
  }
  for (guint i = 0; i < outline->n; i++)
    acre_site_require (reader, outline->x[i] <= outline->right && outline->y[i] <= outline->y[i + 1]);
}

static void
read_cut (AcreSiteReader *reader, guint tag, Group *pair)
{
  pair->side = acre_site_require (reader, tag < G_N_ELEMENTS (cuts)) ? cuts[tag] : ACRE_SIDE_LEFT;
  if (pair->side >= ACRE_SIDE_TOP_LEFT) {
    pair->tallness = acre_site_read_float (reader);
    acre_site_require (reader, pair->tallness > 0);
  }
}

/* Each group fills the first pair above it that still lacks a part. */
static void
read_groups (AcreSiteReader *reader, const AcreBranch *branch, Group *groups, guint n)
{
  g_autofree guint8 *is_placed = g_new0 (guint8, branch->n_children);
  guint32 parent = NONE;

  for (guint32 i = 0; i < n && acre_site_require (reader, i == 0 || parent != NONE); i++) {
    guint tag = acre_site_read_fixed (reader, 1);
    Group *group = &groups[i];

    *group = (Group){ parent, NONE, NONE };
    if (i > 0 && parent + 1 != i)
      groups[parent].second = i;
    if (tag != CHILD_TAG) {
      read_cut (reader, tag, group);
      parent = i;
      continue;
    }
    group->child = acre_site_read_number (reader, branch->n_children - 1);
    acre_site_require (reader, !is_placed[group->child]);
    is_placed[group->child] = TRUE;
    if (group->child < branch->stats.n_shown)
      group->weight = acre_child_stats_weight (&branch->stats, &branch->children[group->child]);
    while (parent != NONE && groups[parent].second != NONE)
      parent = groups[parent].parent;
  }
  acre_site_require (reader, parent == NONE);
}

static void
cut (const Group *pair, double share, AcreRegion *first, AcreRegion *second)
{
  const AcreRegion *whole = &pair->region;
  AcreSide side = pair->side;

  if (side >= ACRE_SIDE_TOP_LEFT) {
    double height = sqrt (share * pair->tallness);

    if (!acre_region_split_corner (whole, side, height * acre_region_height (whole), share, first, second))
      side = height >= LARGEST_CORNER     ? ACRE_SIDE_LEFT
             : side == ACRE_SIDE_TOP_LEFT ? ACRE_SIDE_TOP
                                          : ACRE_SIDE_BOTTOM;
    else if (second->n > MAX_STEPS)
      side = ACRE_SIDE_LEFT;
    else
      return;
  }
  if (!acre_region_split (whole, side, share, first, second))
    acre_region_split (whole, ACRE_SIDE_TOP, share, first, second);
}

static void
cut_all (Group *groups, guint n, const AcreRegion *outline)
{
  for (guint i = n; i-- > 1;)
    groups[groups[i].parent].weight += groups[i].weight;
  groups[0].region = *outline;
  for (guint i = 0; i < n; i++) {
    Group *first = &groups[i + 1], *second;

    if (groups[i].child != NONE || groups[i].weight == 0)
      continue;
    second = &groups[groups[i].second];
    if (first->weight > 0 && second->weight > 0)
      cut (&groups[i], first->weight / groups[i].weight, &first->region, &second->region);
    else
      first->region = second->region = groups[i].region;
  }
}

/* A branch that comes later in the file finds its cell in its own empty set. Its stored outline may be that
 * of a zoom, and serves only if its parent has no cell for it. */
static void
place_sites (AcreBranch *branch, const Group *groups, guint n, const AcreRegion *map)
{
  AcreSiteSet *set = branch->sites = acre_site_set_new (branch->stats.n_shown);

  *set = (AcreSiteSet){ .outline = groups[0].region,
                        .map_width = map->right,
                        .map_height = acre_region_bottom (map),
                        .total = groups[0].weight,
                        .threshold = (double) branch->stats.largest_merged };
  for (guint i = 0; i < n; i++) {
    AcreBranch *inside;

    if (groups[i].child == NONE || groups[i].weight == 0)
      continue;
    set->sites[set->n++] = (AcreStoredSite){ acre_region_core (&groups[i].region), groups[i].weight,
                                             groups[i].child, 0, ACRE_NOT_SETTLED };
    inside = branch->children[groups[i].child].inside;
    if (inside != NULL) {
      inside->sites = acre_site_set_new (0);
      inside->sites->outline = groups[i].region;
    }
  }
  acre_site_set_sort (set);
}

static void
read_children (AcreSiteReader *reader, AcreBranch *branch, GPtrArray *queue)
{
  branch->children = g_new0 (AcreChild, branch->n_children);
  for (guint i = 0; i < branch->n_children; i++) {
    branch->children[i].name = acre_site_read_fixed (reader, 8);
    branch->children[i].weight = acre_site_read_number (reader, G_MAXUINT64);
    acre_site_read_float (reader);
    acre_site_read_flags (reader, &branch->children[i], queue);
  }
}

static void
read_branch (AcreSiteReader *reader, AcreBranch *branch, GPtrArray *queue, AcreRegion *map)
{
  g_autofree AcreSiteSet *cell = g_steal_pointer (&branch->sites);
  g_autofree Group *groups = NULL;
  AcreRegion outline;
  guint n;

  branch->n_children = acre_site_read_number (reader, (reader->end - reader->at) / LEAST_CHILD_SIZE);
  if (branch->n_children == 0)
    return;
  branch->stats.n_shown = acre_site_read_number (reader, branch->n_children);
  branch->stats.n_merged = acre_site_read_number (reader, G_MAXUINT32);
  branch->stats.total = acre_site_read_number (reader, G_MAXUINT64);
  branch->stats.largest_merged = acre_site_read_number (reader, G_MAXUINT64);
  acre_site_read_number (reader, MAX_FLAGS);
  read_outline (reader, &outline);
  read_children (reader, branch, queue);
  n = acre_site_read_number (reader, 2 * (guint64) branch->n_children);
  groups = g_new (Group, n);
  read_groups (reader, branch, groups, n);
  if (!acre_site_require (reader, n == 0 || outline.n > 0) || n == 0)
    return;

  if (cell != NULL)
    outline = cell->outline;
  if (!(acre_region_area (&outline) > 0))
    return;
  if (map->n == 0)
    *map = outline;
  cut_all (groups, n, &outline);
  if (groups[0].weight > 0)
    place_sites (branch, groups, n, map);
}

void
acre_site_read_version_1 (AcreSiteReader *reader, AcreBranch *root)
{
  g_autoptr (GPtrArray) queue = g_ptr_array_new ();
  AcreRegion map = { 0 };

  g_ptr_array_add (queue, root);
  for (guint next = 0; next < queue->len && !reader->failed; next++)
    read_branch (reader, queue->pdata[next], queue, &map);
}
