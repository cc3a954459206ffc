/* Divides each branch that is large enough to see, in pre-order and with a stack of its own. */

#include "layout/walk.h"

#include "layout/exact.h"
#include "layout/paper.h"

/* A resize only stretches the map, until its proportions have changed by this factor. Then cells may trade
 * places with their neighbours to get square again. */
#define LARGEST_STRETCH 2.0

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
  ACRE_BUFFER (AcreSibling) siblings; /* beside the children of frames that have no memory */
  ACRE_BUFFER (AcreStep) steps;
  guint32 n_frames, n_children, n_steps;

  AcreRoster roster;
  AcreSweep sweep;
  AcreExact exact;
  AcrePaper paper;
  ACRE_BUFFER (AcreSite) sites;
  ACRE_BUFFER (AcreGuest) guests;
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
  g_free (walk->sites.at);
  g_free (walk->guests.at);
  g_free (walk->boxes.at);
  acre_roster_clear (&walk->roster);
  acre_sweep_clear (&walk->sweep);
  acre_exact_clear (&walk->exact);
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
divide_exact (
    Walk *walk, AcreBranch *branch, const AcreSibling *item, const AcreStaircase *shape, double area)
{
  double min_share = walk->min_area / area;
  gboolean is_current = branch->has_keys && branch->key == item->key && branch->stamp == item->stamp &&
                        branch->weight == item->weight && acre_census_holds_at (&branch->census, min_share);
  AcreSite *sites;

  if (!is_current)
    acre_roster_read (&walk->roster, walk->hierarchy, item->key, min_share);
  acre_exact_update (&walk->exact, branch, is_current ? NULL : &walk->roster, shape);
  branch->key = item->key;
  branch->stamp = item->stamp;
  branch->weight = item->weight;
  branch->has_keys = TRUE;
  if (branch->census.n_shown == 0)
    return;

  sites = acre_buffer_reserve (walk->sites, branch->census.n_shown);
  acre_exact_place_sites (&walk->exact, branch, area, sites);
  acre_sweep_run (&walk->sweep, ACRE_SWEEP_POUR, shape, sites, branch->census.n_shown);
  push_swept (walk, branch->census.n_shown, sites);
}

/* Lays out the listed siblings that have weight, by one of the methods that remember nothing. */
static void
divide_listed (Walk *walk, const AcreStaircase *shape)
{
  const AcreRoster *roster = &walk->roster;
  AcreGuest *guests = acre_buffer_reserve (walk->guests, roster->census.n_shown);
  guint n = acre_census_list_guests (&roster->census, roster->shown.at, guests);

  if (walk->state->method == ACRE_METHOD_PAPER && n > 0) {
    acre_paper_start (&walk->paper, shape, guests, n, walk->state->init, walk->state->seed);
    acre_paper_converge (&walk->paper, &walk->sweep, walk->cancellable);
    push_swept (walk, n, walk->paper.sites.at);
    return;
  }
  acre_squarify (guests, n, acre_staircase_bounds (shape), acre_buffer_reserve (walk->boxes, n));
  for (guint i = 0; i < n; i++)
    push_box (walk, walk->boxes.at[i]);
}

/* Pushes a frame with the children of the cell that was written last. */
static void
divide (Walk *walk, AcreSibling *item, gboolean remembers, const AcreStaircase *shape)
{
  Frame frame = { walk->n_cells - 1, walk->n_children, walk->n_children, .first_step = walk->n_steps };
  AcreBox corner = { shape->right, shape->bottom, shape->right, shape->bottom };
  double area = acre_staircase_area (shape);
  const AcreCensus *census = &walk->roster.census;

  if (remembers && area > 0) {
    if (item->inside == NULL)
      item->inside = g_new0 (AcreBranch, 1);
    frame.memory = item->inside;
    census = &frame.memory->census;
    divide_exact (walk, frame.memory, item, shape, area);
  } else {
    acre_roster_read (&walk->roster, walk->hierarchy, item->key,
                      walk->min_area > 0 ? walk->min_area / area : 0);
    acre_buffer_reserve (walk->siblings, walk->n_children + census->n_shown);
    for (guint i = 0; i < census->n_shown; i++)
      walk->siblings.at[walk->n_children + i] = walk->roster.shown.at[i];
    if (area > 0)
      divide_listed (walk, shape);
  }

  frame.n_merged = census->n_merged;
  frame.end_child = frame.first_child + census->n_shown;
  while (walk->n_children < frame.end_child)
    push_box (walk, corner);
  acre_buffer_reserve (walk->frames, walk->n_frames + 1);
  walk->frames.at[walk->n_frames++] = frame;
}

static inline void
write_cell (
    Walk *walk, const AcreSibling *item, const AcreStaircase *shape, AcrePoint site, const Frame *parent)
{
  guint32 n_points = 2 * shape->n_steps + 2;

  acre_buffer_reserve (walk->cells, walk->n_cells + 1);
  acre_buffer_reserve (walk->points, walk->n_points + n_points);
  walk->cells.at[walk->n_cells] = (AcreCell){
    .key = item->key,
    .weight = item->weight,
    .box = acre_staircase_bounds (shape),
    .site = site,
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
    AcreSibling *item;
    const Child *child;
    AcreStaircase shape;

    if (index == frame->end_child) {
      walk->cells.at[frame->cell].end = walk->n_cells;
      walk->n_children = frame->first_child;
      walk->n_steps = frame->first_step;
      walk->n_frames--;
      continue;
    }
    item = frame->memory != NULL ? &frame->memory->siblings[index - frame->first_child]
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

/* A focus that no longer exists ends at the deepest branch of it that does. */
static AcreSibling
find_focus (Walk *walk, const char *const *names)
{
  AcreBranch *memory = walk->state->method == ACRE_METHOD_EXACT ? walk->state->memory : NULL;
  AcreItem item = walk->hierarchy->root;

  for (; names != NULL && *names != NULL && item.is_branch; names++) {
    if (!acre_roster_find_branch (&walk->roster, walk->hierarchy, item.key, *names, &item))
      break;
    if (memory != NULL)
      memory = acre_branch_enter (memory, &item);
  }
  return (AcreSibling){
    0, item.key, item.weight, item.n_leaves, item.stamp, memory, .is_branch = item.is_branch
  };
}

static void
follow_resize (AcreLayoutState *state, double aspect)
{
  if (state->tuned_aspect > 0 &&
      MAX (aspect / state->tuned_aspect, state->tuned_aspect / aspect) < LARGEST_STRETCH)
    return;
  if (state->tuned_aspect > 0)
    acre_branch_unsettle (state->memory);
  state->tuned_aspect = aspect;
}

AcreMap *
acre_walk (AcreLayoutState *state,
           const AcreHierarchy *hierarchy,
           const AcreViewport *viewport,
           GCancellable *cancellable)
{
  g_auto (Walk) walk = { state, hierarchy, viewport->min_area, cancellable };
  AcreSibling focus = find_focus (&walk, viewport->focus);
  AcreStep corner = { 0, 0 };
  AcreStaircase whole = { &corner, 1, viewport->width, viewport->height };
  AcreMap *map;

  walk.exact.map_area = viewport->width * viewport->height;
  walk.exact.n_leaves = MAX (focus.n_leaves, 1);
  walk.exact.is_zoomed = focus.inside != state->memory;
  if (!walk.exact.is_zoomed && walk.exact.map_area > 0)
    follow_resize (state, viewport->width / viewport->height);
  acre_buffer_reserve (walk.cells, state->n_cells + state->n_cells / 8);
  acre_buffer_reserve (walk.points, 5 * (gsize) state->n_cells);

  write_cell (&walk, &focus, &whole, acre_staircase_inner_point (&whole), NULL);
  if (focus.is_branch)
    divide (&walk, &focus, focus.inside != NULL, &whole);
  if (!write_frames (&walk))
    return NULL;

  state->n_cells = walk.n_cells;
  map = g_atomic_rc_box_new (AcreMap);
  *map = (AcreMap){ viewport->width,
                    viewport->height,
                    g_steal_pointer (&walk.cells.at),
                    walk.n_cells,
                    g_steal_pointer (&walk.points.at),
                    walk.n_points };
  return map;
}
