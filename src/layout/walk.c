/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Divides each branch that is large enough to see, in pre-order and with a stack of its own. */

#include "layout/walk.h"

#include "layout/paper.h"
#include "layout/voronoi.h"

/* The share of the usual work that goes into a draft's shapes. */
#define DRAFT_EFFORT 0.1

/* A branch whose children are being written to the map. They and their shapes are on the walk's stacks. */
typedef struct {
  guint32 cell;
  guint32 first_child, next_child, end_child;
  guint32 first_step;
  guint32 n_merged;
  AcreBranch *memory; /* NULL for the methods that remember nothing */
} Frame;

typedef struct {
  AcreSweptCell shape;
  AcrePoint site;
} Child;

typedef struct {
  const AcreLayoutState *state;
  const AcreHierarchy *hierarchy;
  double min_area;
  GCancellable *cancellable;

  ACRE_BUFFER (AcreCell) cells;
  ACRE_BUFFER (AcrePoint) points;
  guint32 n_cells, n_points;

  ACRE_BUFFER (Frame) frames;
  ACRE_BUFFER (Child) children;
  ACRE_BUFFER (AcreChild) siblings; /* beside the children of frames that have no memory */
  ACRE_BUFFER (AcreStep) steps;
  guint32 n_frames, n_children, n_steps;

  AcreChildList list;
  AcreSweep sweep;
  AcreVoronoi voronoi;
  AcrePaper paper;
  ACRE_BUFFER (AcreWeightedSite) weighted;
  ACRE_BUFFER (AcreBox) boxes;
} Walk;

static void
walk_clear (Walk *walk)
{
  g_free (walk->cells.at);
  g_free (walk->points.at);
  g_free (walk->frames.at);
  g_free (walk->children.at);
  g_free (walk->siblings.at);
  g_free (walk->steps.at);
  g_free (walk->weighted.at);
  g_free (walk->boxes.at);
  acre_child_list_clear (&walk->list);
  acre_sweep_clear (&walk->sweep);
  acre_voronoi_clear (&walk->voronoi);
  acre_paper_clear (&walk->paper);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Walk, walk_clear)

/* This may move the stack of steps, which a parent's shape points into. A site that is NULL or outside the
 * cell goes to the middle of it. */
static inline void
push_child (Walk *walk, const AcreStaircase *shape, const AcrePoint *site)
{
  AcreStep *steps = acre_buffer_reserve (walk->steps, walk->n_steps + shape->n_steps) + walk->n_steps;

  for (guint i = 0; i < shape->n_steps; i++)
    steps[i] = shape->steps[i];
  acre_buffer_reserve (walk->children, walk->n_children + 1);
  walk->children.at[walk->n_children++] =
      (Child){ { walk->n_steps, shape->n_steps, shape->right, shape->bottom },
               site != NULL && acre_staircase_holds (shape, *site) ? *site
                                                                   : acre_staircase_inner_point (shape) };
  walk->n_steps += shape->n_steps;
}

static inline void
push_box (Walk *walk, AcreBox box)
{
  AcreStep step = { box.left, box.top };

  push_child (walk, &(AcreStaircase){ &step, 1, box.right, box.bottom }, NULL);
}

static inline void
push_swept (Walk *walk, guint n, const AcreSite *sites)
{
  for (guint i = 0; i < n; i++) {
    AcreStaircase cell = acre_sweep_cell (&walk->sweep, i);

    push_child (walk, &cell, &sites[i].at);
  }
}

static void
divide_voronoi (
    Walk *walk, AcreBranch *branch, const AcreChild *item, const AcreStaircase *shape, double area)
{
  double min_share = walk->min_area / area;
  gboolean is_current = branch->has_keys && branch->key == item->key && branch->stamp == item->stamp &&
                        branch->weight == item->weight &&
                        acre_child_stats_hold_at (&branch->stats, min_share);

  if (!is_current)
    acre_child_list_read (&walk->list, walk->hierarchy, item, min_share);
  acre_voronoi_divide (&walk->voronoi, branch, is_current ? NULL : &walk->list, shape, min_share,
                       &walk->sweep);
  branch->key = item->key;
  branch->stamp = item->stamp;
  branch->weight = item->weight;
  branch->has_keys = TRUE;
  push_swept (walk, branch->stats.n_shown, walk->voronoi.sites.at);
}

/* Lays out the listed siblings that have weight, by one of the methods that remember nothing. */
static void
divide_listed (Walk *walk, const AcreStaircase *shape)
{
  const AcreChildList *list = &walk->list;
  AcreWeightedSite *weighted = acre_buffer_reserve (walk->weighted, list->stats.n_shown);
  guint n = acre_child_stats_list_sites (&list->stats, list->shown.at, weighted);

  if (walk->state->method == ACRE_METHOD_PAPER && n > 0) {
    acre_paper_start (&walk->paper, shape, weighted, n, walk->state->init, walk->state->seed);
    acre_paper_converge (&walk->paper, &walk->sweep, walk->cancellable);
    push_swept (walk, n, walk->paper.sites.at);
    return;
  }
  acre_squarify (weighted, n, acre_staircase_bounds (shape), acre_buffer_reserve (walk->boxes, n));
  for (guint i = 0; i < n; i++)
    push_box (walk, walk->boxes.at[i]);
}

/* Pushes a frame with the children of the cell that was written last. */
static void
divide (Walk *walk, AcreChild *item, gboolean remembers, const AcreStaircase *shape)
{
  Frame frame = { walk->n_cells - 1, walk->n_children, walk->n_children, .first_step = walk->n_steps };
  AcreBox corner = { shape->right, shape->bottom, shape->right, shape->bottom };
  double area = acre_staircase_area (shape);
  const AcreChildStats *stats = &walk->list.stats;

  if (remembers && area > 0) {
    if (item->inside == NULL)
      item->inside = g_new0 (AcreBranch, 1);
    frame.memory = item->inside;
    stats = &frame.memory->stats;
    divide_voronoi (walk, frame.memory, item, shape, area);
  } else {
    acre_child_list_read (&walk->list, walk->hierarchy, item, walk->min_area > 0 ? walk->min_area / area : 0);
    acre_buffer_reserve (walk->siblings, walk->n_children + stats->n_shown);
    for (guint i = 0; i < stats->n_shown; i++)
      walk->siblings.at[walk->n_children + i] = walk->list.shown.at[i];
    if (area > 0)
      divide_listed (walk, shape);
  }

  frame.n_merged = stats->n_merged;
  frame.end_child = frame.first_child + stats->n_shown;
  while (walk->n_children < frame.end_child)
    push_box (walk, corner);
  acre_buffer_reserve (walk->frames, walk->n_frames + 1);
  walk->frames.at[walk->n_frames++] = frame;
}

/* Half the width and height of the part of a cell that has its full height. */
static inline AcrePoint
get_weights (const AcreStaircase *shape)
{
  double left = shape->steps[0].x;

  for (guint i = 1; i < shape->n_steps; i++)
    left = MAX (left, shape->steps[i].x);
  return (AcrePoint){ (shape->right - left) / 2, (shape->bottom - shape->steps[0].y) / 2 };
}

static inline void
write_cell (
    Walk *walk, const AcreChild *item, const AcreStaircase *shape, AcrePoint site, const Frame *parent)
{
  guint32 n_points = 2 * shape->n_steps + 2;

  acre_buffer_reserve (walk->cells, walk->n_cells + 1);
  acre_buffer_reserve (walk->points, walk->n_points + n_points);
  walk->cells.at[walk->n_cells] = (AcreCell){
    .key = item->key,
    .weight = item->weight,
    .box = acre_staircase_bounds (shape),
    .site = site,
    .weights = walk->state->method == ACRE_METHOD_VORONOI ? get_weights (shape) : (AcrePoint){ 0 },
    .parent = parent != NULL ? parent->cell : ACRE_NO_CELL,
    .end = walk->n_cells + 1,
    .first_point = walk->n_points,
    .n_points = n_points,
    .merged = parent != NULL && item->name == ACRE_MERGED_NAME ? parent->n_merged : 0,
    .depth = walk->n_frames,
  };
  acre_staircase_corners (shape, walk->points.at + walk->n_points);
  walk->n_cells++;
  walk->n_points += n_points;
}

/* Returns FALSE when cancelled. */
static gboolean
write_frames (Walk *walk)
{
  while (walk->n_frames > 0) {
    Frame *frame = &walk->frames.at[walk->n_frames - 1];
    guint32 index = frame->next_child++;
    AcreChild *item;
    const Child *child;
    AcreStaircase shape;

    if (index == frame->end_child) {
      walk->cells.at[frame->cell].end = walk->n_cells;
      walk->n_children = frame->first_child;
      walk->n_steps = frame->first_step;
      walk->n_frames--;
      continue;
    }
    item = frame->memory != NULL ? &frame->memory->children[index - frame->first_child]
                                 : &walk->siblings.at[index];
    child = &walk->children.at[index];
    shape = (AcreStaircase){ walk->steps.at + child->shape.first_step, child->shape.n_steps,
                             child->shape.right, child->shape.bottom };
    write_cell (walk, item, &shape, child->site, frame);
    if (item->is_branch) {
      if (g_cancellable_is_cancelled (walk->cancellable))
        return FALSE;
      divide (walk, item, frame->memory != NULL, &shape);
    }
  }
  return !g_cancellable_is_cancelled (walk->cancellable);
}

/* A zoom root that no longer exists ends at the deepest branch of it that does. */
static AcreChild
find_zoom_root (Walk *walk, AcreViews *views, const AcreViewport *viewport)
{
  g_autoptr (GArray) path = g_array_new (FALSE, FALSE, sizeof (AcreItem));
  AcreItem item = walk->hierarchy->root;
  AcreBranch *memory = NULL;

  for (const char *const *name = viewport->zoom_root; name != NULL && *name != NULL && item.is_branch;
       name++) {
    if (!acre_child_list_find_branch (&walk->list, walk->hierarchy, item.key, *name, &item))
      break;
    g_array_append_val (path, item);
  }
  if (walk->state->method == ACRE_METHOD_VORONOI)
    memory =
        acre_views_open (views, (gconstpointer) path->data, path->len, viewport->width / viewport->height);
  return (AcreChild){ 0, item.key, item.weight, item.n_leaves, item.stamp, memory, item.is_branch };
}

AcreMap *
acre_walk (AcreLayoutState *state,
           const AcreHierarchy *hierarchy,
           const AcreViewport *viewport,
           GCancellable *cancellable)
{
  g_auto (Walk) walk = { state, hierarchy, viewport->min_area, cancellable };
  AcreChild root = find_zoom_root (&walk, &state->views, viewport);
  AcreStep corner = { 0, 0 };
  AcreStaircase whole = { &corner, 1, viewport->width, viewport->height };
  AcreMap *map;

  walk.voronoi.update.map_width = viewport->width;
  walk.voronoi.update.map_height = viewport->height;
  walk.voronoi.update.n_leaves = MAX (root.n_leaves, 1);
  walk.voronoi.update.effort = state->is_draft ? DRAFT_EFFORT : 1;
  walk.voronoi.run = ++state->n_runs;
  walk.voronoi.counts = state->counts;
  acre_buffer_reserve (walk.cells, state->n_cells + state->n_cells / 8);
  acre_buffer_reserve (walk.points, 5 * (gsize) state->n_cells);

  write_cell (&walk, &root, &whole, acre_staircase_inner_point (&whole), NULL);
  if (root.is_branch)
    divide (&walk, &root, root.inside != NULL, &whole);
  if (!write_frames (&walk))
    return NULL;

  state->n_cells = walk.n_cells;
  state->counts = walk.voronoi.counts;
  map = g_new (AcreMap, 1);
  *map = (AcreMap){ viewport->width,
                    viewport->height,
                    g_steal_pointer (&walk.cells.at),
                    walk.n_cells,
                    g_steal_pointer (&walk.points.at),
                    walk.n_points };
  return map;
}
