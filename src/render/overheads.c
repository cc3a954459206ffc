/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Measures overheads, shares out a folder's area to suit them, and cuts them where that fails. */

#include "render/overheads.h"

#include <math.h>

#include "render/area-fit.h"
#include "render/frames.h"
#include "render/scene-private.h"

/* A cell with this share of the map is tracked. From there on it is granted more of its own overhead, up to
 * all of it at the share of a large file. Less is truer for smaller files, and takes longer. */
#define MIN_TRACKED_SHARE 0.002

/* Overheads get at most this share of a folder, which matters only on a map too small for its frames. */
#define MAX_OVERHEAD_SHARE 0.75

/* A budget is cut where a file's paint is off by more than this share, besides rounding. The second is for a
 * budget that was cut in the last scene. Less is truer, and costs more headers. */
#define MAX_ERROR 0.11
#define MAX_ERROR_AFTER_CUT 0.06

/* Each round of cuts costs more headers than the last, so it allows so much more error. */
#define ERROR_PER_ROUND 0.015

/* By the number of cuts: the share of a folder's area that frames and headers in it must leave. The last is
 * for the whole map only. */
static const double floors[] = { 0, 0.62, 0.76, 0.88 };

#define MAX_MAP_CUTS (G_N_ELEMENTS (floors) - 1)
#define MAX_FOLDER_CUTS (MAX_MAP_CUTS - 1)

typedef struct {
  double grant;    /* the share of its own overhead that the cell gets */
  double overhead; /* what it gets, with that of all inside it */
  double min_fill; /* from its own cuts and those of the folders above */
  guint n_cuts;
  guint last_round; /* in which it was cut */
  AcreAreaFit *fit; /* made when first needed */
} Entry;

struct _AcreOverheads {
  AcreScene *scene;
  GHashTable *entries; /* of Entry, by cell */
  GArray *cells;
  GArray *areas; /* of double, for one folder */
  guint round;   /* of cuts */
};

static Entry *
entry_of (const AcreOverheads *self, guint32 cell)
{
  return g_hash_table_lookup (self->entries, GUINT_TO_POINTER (cell));
}

static void
free_entry (gpointer data)
{
  Entry *entry = data;

  g_clear_pointer (&entry->fit, acre_area_fit_free);
  g_free (entry);
}

AcreOverheads *
acre_overheads_new (AcreScene *scene)
{
  AcreOverheads *self = g_new (AcreOverheads, 1);

  *self = (AcreOverheads){ scene, g_hash_table_new_full (NULL, NULL, NULL, free_entry),
                           g_array_new (FALSE, FALSE, sizeof (guint32)),
                           g_array_new (FALSE, FALSE, sizeof (double)) };
  for (guint32 cell = 0; cell < scene->map->n_cells;) {
    double excess = acre_scene_share (scene, cell) - MIN_TRACKED_SHARE;
    Entry entry = { .grant = MIN (excess / (ACRE_LARGE_FILE_SHARE - MIN_TRACKED_SHARE), 1) };

    if (excess <= 0) {
      cell = scene->map->cells[cell].end;
      continue;
    }
    g_hash_table_insert (self->entries, GUINT_TO_POINTER (cell), g_memdup2 (&entry, sizeof entry));
    g_array_append_val (self->cells, cell);
    cell++;
  }
  return self;
}

void
acre_overheads_free (AcreOverheads *self)
{
  g_hash_table_unref (self->entries);
  g_array_unref (self->cells);
  g_array_unref (self->areas);
  g_free (self);
}

const GArray *
acre_overheads_get_cells (const AcreOverheads *self)
{
  return self->cells;
}

gboolean
acre_overheads_tracks (const AcreOverheads *self, guint32 cell)
{
  return entry_of (self, cell) != NULL;
}

void
acre_overheads_choose_frame (AcreOverheads *self, guint32 cell, const double *line_heights)
{
  AcreScene *scene = self->scene;
  Entry *entry = entry_of (self, cell);

  if (entry == NULL) {
    acre_frame_choose (scene, cell, line_heights, 0);
    return;
  }
  entry->min_fill = floors[entry->n_cuts] * acre_shape_area (acre_scene_shape (scene, cell)) /
                    acre_shape_area (acre_scene_source_shape (scene, cell));
  if (cell > 0)
    entry->min_fill = MAX (entry->min_fill, entry_of (self, scene->map->cells[cell].parent)->min_fill);
  acre_frame_choose (scene, cell, line_heights, entry->min_fill);
  scene->tiles[cell].frame.n_cuts = entry->n_cuts;
}

static double
outer_area (const AcreScene *scene, guint32 cell)
{
  return acre_shape_area (acre_shape_of_cell (scene->outer_corners, &scene->map->cells[cell]));
}

static double
overhead_of (const AcreOverheads *self, guint32 cell)
{
  const Entry *entry = entry_of (self, cell);

  return entry != NULL ? entry->overhead : 0;
}

void
acre_overheads_measure (AcreOverheads *self)
{
  const AcreScene *scene = self->scene;

  for (guint i = self->cells->len; i-- > 0;) {
    guint32 cell = g_array_index (self->cells, guint32, i);
    Entry *entry = entry_of (self, cell);
    gboolean is_branch = scene->tiles[cell].kind == ACRE_TILE_BRANCH;
    double inner = is_branch ? 0 : acre_shape_area (acre_scene_shape (scene, cell)), below = 0;

    acre_for_each_child (child, scene->map, cell) {
      inner += outer_area (scene, child);
      below += overhead_of (self, child);
    }
    entry->overhead = below + entry->grant * (outer_area (scene, cell) - inner);
  }
}

/* Lists the area that each child should have. FALSE if there is no overhead to make room for. */
static gboolean
distribute (AcreOverheads *self, guint32 cell)
{
  const AcreScene *scene = self->scene;
  double total = 0, shares = 0, overheads = 0, granted;

  g_array_set_size (self->areas, 0);
  acre_for_each_child (child, scene->map, cell) {
    total += outer_area (scene, child);
    shares += acre_scene_share (scene, child);
    overheads += overhead_of (self, child);
  }
  if (overheads <= 0 || total <= 0)
    return FALSE;

  granted = MIN (overheads, MAX_OVERHEAD_SHARE * total);
  acre_for_each_child (child, scene->map, cell) {
    double area = (total - granted) * acre_scene_share (scene, child) / shares +
                  granted * overhead_of (self, child) / overheads;

    g_array_append_val (self->areas, area);
  }
  return TRUE;
}

void
acre_overheads_fit_children (AcreOverheads *self, guint32 cell)
{
  Entry *entry = entry_of (self, cell);

  if (entry == NULL || !distribute (self, cell) || self->areas->len < 2)
    return;
  if (entry->fit == NULL)
    entry->fit = acre_area_fit_new (self->scene->map, cell);
  /* Preserving an arm may keep a file beside it from reaching its area, so retries alternate between doing so
   * and not. */
  acre_area_fit_run (entry->fit, (const double *) self->areas->data, self->round % 2 == 0,
                     self->scene->outer_corners);
}

/* The folder whose budget to cut for a file. A notch passes distortion on to the notched folders inside, so
 * this is the outermost of the nearest run of those. Next is the folder round it, since the overheads of
 * siblings shape its notches, and last the whole map. */
static guint32
find_folder_to_cut (const AcreOverheads *self, guint32 file)
{
  const AcreCell *cells = self->scene->map->cells;
  guint32 folder = cells[file].parent;

  while (folder > 0 && cells[folder].n_points == 4)
    folder = cells[folder].parent;
  while (folder > 0 && cells[folder].parent > 0 && cells[cells[folder].parent].n_points > 4)
    folder = cells[folder].parent;
  if (folder == 0)
    folder = cells[file].parent;
  if (folder > 0 && entry_of (self, folder)->n_cuts == MAX_FOLDER_CUTS)
    folder = cells[folder].parent;
  return entry_of (self, folder)->n_cuts < MAX_FOLDER_CUTS ? folder : 0;
}

/* As a share of what the file should have, beyond what half a pixel on two sides explains. */
static double
paint_error (const AcreOverheads *self, guint32 file)
{
  const AcreScene *scene = self->scene;
  AcreBox box = scene->tiles[file].box;
  double wanted = (outer_area (scene, 0) - overhead_of (self, 0)) * acre_scene_share (scene, file);
  double rounding = (acre_box_width (box) + acre_box_height (box)) / 2;

  return (fabs (acre_shape_area (acre_scene_shape (scene, file)) - wanted) - rounding) / MAX (wanted, 1);
}

double
acre_overheads_worst_error (const AcreOverheads *self)
{
  g_autoptr (GArray) files = g_array_new (FALSE, FALSE, sizeof (guint32));
  double worst = 0;

  acre_scene_list_large_files (self->scene, 0, files);
  for (guint i = 0; i < files->len; i++)
    worst = MAX (worst, paint_error (self, g_array_index (files, guint32, i)));
  return worst;
}

gboolean
acre_overheads_cut_budgets (AcreOverheads *self)
{
  g_autoptr (GArray) files = g_array_new (FALSE, FALSE, sizeof (guint32));
  gboolean any = FALSE;

  self->round++;
  acre_scene_list_large_files (self->scene, 0, files);
  for (guint i = 0; i < files->len; i++) {
    guint32 file = g_array_index (files, guint32, i), folder = find_folder_to_cut (self, file);
    Entry *entry = entry_of (self, folder);
    double allowed =
        self->scene->tiles[folder].earlier_frame.n_cuts > entry->n_cuts ? MAX_ERROR_AFTER_CUT : MAX_ERROR;

    if (entry->n_cuts == MAX_MAP_CUTS || entry->last_round == self->round ||
        paint_error (self, file) <= allowed + ERROR_PER_ROUND * (self->round - 1))
      continue;
    entry->n_cuts++;
    entry->last_round = self->round;
    any = TRUE;
  }
  return any;
}
