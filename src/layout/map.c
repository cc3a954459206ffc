/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Reference counting and hit testing for a finished map. */

#include "layout/map.h"

AcreMap *
acre_map_ref (AcreMap *map)
{
  g_return_val_if_fail (map != NULL, NULL);

  return g_atomic_rc_box_acquire (map);
}

static void
clear_map (gpointer data)
{
  AcreMap *map = data;

  g_free (map->cells);
  g_free (map->points);
}

void
acre_map_unref (AcreMap *map)
{
  g_return_if_fail (map != NULL);

  g_atomic_rc_box_release_full (map, clear_map);
}

/* A cell owns its top and left edges, so a point on a shared edge is in exactly one sibling. */
static gboolean
cell_holds (const AcreMap *map, const AcreCell *cell, double x, double y)
{
  const AcrePoint *corners = map->points + cell->first_point;
  gboolean inside = FALSE;

  if (!(x >= cell->box.left && x < cell->box.right && y >= cell->box.top && y < cell->box.bottom))
    return FALSE;

  for (guint32 i = 0, before = cell->n_points - 1; i < cell->n_points; before = i++) {
    if ((corners[i].y > y) != (corners[before].y > y) && corners[i].x > x)
      inside = !inside;
  }
  return inside;
}

guint32
acre_map_cell_at (const AcreMap *map, double x, double y)
{
  guint32 found = ACRE_NO_CELL;
  guint32 end;

  g_return_val_if_fail (map != NULL, ACRE_NO_CELL);

  end = map->n_cells;
  for (guint32 i = 0; i < end;) {
    if (cell_holds (map, &map->cells[i], x, y)) {
      found = i;
      end = map->cells[i++].end;
    } else {
      i = map->cells[i].end;
    }
  }
  return found;
}
