/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Compares two scenes, to find the parts of a picture that must be painted again. */

#include "render/scene-private.h"

typedef struct {
  int side, n_columns, n_rows;
  guint8 *damaged; /* for each square, row by row */
} Grid;

static void
mark (Grid *grid, AcreBox box)
{
  AcreBox reach = acre_box_with_overhang (box);
  int left = MAX (reach.left, 0) / grid->side, right = MIN (reach.right / grid->side, grid->n_columns - 1);
  int top = MAX (reach.top, 0) / grid->side, bottom = MIN (reach.bottom / grid->side, grid->n_rows - 1);

  for (int row = top; row <= bottom; row++) {
    for (int column = left; column <= right; column++)
      grid->damaged[row * grid->n_columns + column] = TRUE;
  }
}

static gboolean
boxes_equal (AcreBox a, AcreBox b)
{
  return a.left == b.left && a.top == b.top && a.right == b.right && a.bottom == b.bottom;
}

static gboolean
shapes_equal (AcreShape a, AcreShape b)
{
  if (a.n_corners != b.n_corners)
    return FALSE;
  for (guint32 i = 0; i < a.n_corners; i++) {
    if (a.corners[i].x != b.corners[i].x || a.corners[i].y != b.corners[i].y)
      return FALSE;
  }
  return TRUE;
}

static gboolean
look_alike (const AcreScene *before, guint32 old_cell, const AcreScene *after, guint32 cell)
{
  const AcreTile *a = &before->tiles[old_cell], *b = &after->tiles[cell];

  return a->fill == b->fill && a->kind == b->kind && a->match == b->match && a->radius == b->radius &&
         (a->frame.width > 0) == (b->frame.width > 0) && a->tagged == b->tagged &&
         (!a->tagged || boxes_equal (a->title, b->title)) &&
         acre_scene_needs_painting (before, old_cell) == acre_scene_needs_painting (after, cell) &&
         shapes_equal (acre_scene_shape (before, old_cell), acre_scene_shape (after, cell));
}

static guint32
find_counterpart (const AcreScene *before, const AcreScene *after, guint32 cell)
{
  const AcreCell *wanted = &after->map->cells[cell];

  /* Most cells keep their number, which saves the search. */
  if (cell < before->map->n_cells && before->map->cells[cell].key == wanted->key &&
      (before->map->cells[cell].merged > 0) == (wanted->merged > 0))
    return cell;
  return acre_scene_find_same (before, after, cell);
}

static void
compare_tiles (Grid *grid, const AcreScene *before, const AcreScene *after)
{
  g_autofree guint8 *kept = g_new0 (guint8, before->map->n_cells);

  for (guint32 cell = 0; cell < after->map->n_cells; cell++) {
    guint32 old_cell = find_counterpart (before, after, cell);

    if (old_cell != ACRE_NO_CELL && look_alike (before, old_cell, after, cell))
      kept[old_cell] = TRUE;
    else
      mark (grid, after->tiles[cell].box);
  }
  for (guint32 cell = 0; cell < before->map->n_cells; cell++) {
    if (!kept[cell])
      mark (grid, before->tiles[cell].box);
  }
}

static guint
hash_label (gconstpointer data)
{
  const AcreLabel *label = data;

  return (guint) (int) label->box.top * 65599 + (guint) (int) label->box.left;
}

static gboolean
labels_equal (gconstpointer first, gconstpointer second)
{
  const AcreLabel *a = first, *b = second;

  return boxes_equal (a->box, b->box) && a->foreground == b->foreground && acre_line_equal (a->line, b->line);
}

/* A tag is painted only with its label. */
static void
mark_label (Grid *grid, const AcreScene *scene, const AcreLabel *label)
{
  mark (grid, scene->tiles[label->cell].tagged ? scene->tiles[label->cell].title : label->box);
}

static void
compare_labels (Grid *grid, const AcreScene *before, const AcreScene *after)
{
  g_autoptr (GHashTable) gone = g_hash_table_new (hash_label, labels_equal);
  GHashTableIter iter;
  gpointer label;

  for (guint i = 0; i < before->labels->len; i++)
    g_hash_table_add (gone, &g_array_index (before->labels, AcreLabel, i));
  for (guint i = 0; i < after->labels->len; i++) {
    label = &g_array_index (after->labels, AcreLabel, i);
    if (!g_hash_table_remove (gone, label))
      mark_label (grid, after, label);
  }
  g_hash_table_iter_init (&iter, gone);
  while (g_hash_table_iter_next (&iter, &label, NULL))
    mark_label (grid, before, label);
}

/* In the frames of an animation tiles lie over one another, so their order would matter too. */
static gboolean
are_comparable (const AcreScene *before, const AcreScene *after)
{
  const AcrePictureOptions *a = &before->options, *b = &after->options;

  return before->original == NULL && after->original == NULL && a->width == b->width &&
         a->height == b->height && a->scale == b->scale && a->dark == b->dark &&
         a->high_contrast == b->high_contrast && before->shows_matches == after->shows_matches &&
         before->tiles[0].handle == after->tiles[0].handle;
}

cairo_region_t *
acre_scene_find_damage (const AcreScene *before, const AcreScene *after, int side)
{
  Grid grid = { side, (after->options.width + side - 1) / side, (after->options.height + side - 1) / side };
  cairo_region_t *region;

  if (before == NULL || !are_comparable (before, after))
    return cairo_region_create_rectangle (&(cairo_rectangle_int_t){ 0, 0, grid.n_columns, grid.n_rows });

  grid.damaged = g_new0 (guint8, (gsize) grid.n_columns * grid.n_rows);
  compare_tiles (&grid, before, after);
  compare_labels (&grid, before, after);
  region = cairo_region_create ();
  for (int i = 0; i < grid.n_columns * grid.n_rows; i++) {
    if (grid.damaged[i])
      cairo_region_union_rectangle (region,
                                    &(cairo_rectangle_int_t){ i % grid.n_columns, i / grid.n_columns, 1, 1 });
  }
  g_free (grid.damaged);
  return region;
}
