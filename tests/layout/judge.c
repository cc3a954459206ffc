/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The score of a map, and the checks that every map must pass. */

#include "judge.h"

#include <math.h>
#include <string.h>

static const AcrePoint *
corners_of (const AcreMap *map, const AcreCell *cell)
{
  return map->points + cell->first_point;
}

double
judge_area (const AcrePoint *corners, guint n)
{
  double area = 0;

  for (guint i = 0; i < n; i++)
    area += (corners[i].x - corners[0].x) * (corners[(i + 1) % n].y - corners[i].y);
  return area;
}

gboolean
judge_holds (const AcrePoint *corners, guint n, AcrePoint point)
{
  gboolean inside = FALSE;

  for (guint i = 0; i < n; i++) {
    if ((corners[i].y > point.y) != (corners[(i + 1) % n].y > point.y) && corners[i].x > point.x)
      inside = !inside;
  }
  return inside;
}

static double
edge_length (const AcrePoint *corners, guint n, guint i)
{
  return fabs (corners[i % n].x - corners[(i + 1) % n].x) + fabs (corners[i % n].y - corners[(i + 1) % n].y);
}

static gboolean
is_ragged (const AcrePoint *corners, guint n)
{
  for (guint i = 0; n > 4 && i < n; i++) {
    if (10 * edge_length (corners, n, i + 1) <
        MIN (edge_length (corners, n, i), edge_length (corners, n, i + 2)))
      return TRUE;
  }
  return FALSE;
}

guint32
judge_cell_at (const AcreMap *map, double x, double y)
{
  guint32 found = ACRE_NO_CELL, end = map->n_cells;

  for (guint32 i = 0; i < end;) {
    if (judge_holds (corners_of (map, &map->cells[i]), map->cells[i].n_points, (AcrePoint){ x, y })) {
      found = i;
      end = map->cells[i++].end;
    } else {
      i = map->cells[i].end;
    }
  }
  return found;
}

Shapes
judge_shapes (const AcreMap *map)
{
  double whole = map->width * map->height;
  Shapes shapes = { 0 };
  guint n = 0;

  for (guint i = 0; i < map->n_cells; i++) {
    const AcreCell *cell = &map->cells[i];
    double width = cell->box.right - cell->box.left, height = cell->box.bottom - cell->box.top;
    double area = judge_area (corners_of (map, cell), cell->n_points), side = MAX (width, height);
    double wanted = whole * (double) cell->weight / (double) map->cells[0].weight;

    if (cell->end > i + 1 || cell->weight == 0)
      continue;
    n++;
    shapes.squareness += area > 0 ? area / (side * side) : 0;
    shapes.aspect += area > 0 ? side / MIN (width, height) : 1;
    shapes.thin_area += 6 * area < side * side ? area / whole : 0;
    shapes.corners += cell->n_points;
    shapes.ragged += is_ragged (corners_of (map, cell), cell->n_points);
    shapes.area_error += fabs (area - wanted) / whole;
    shapes.worst_cell = MAX (shapes.worst_cell, fabs (area - wanted) / MAX (wanted, 100));
  }
  shapes.squareness /= n;
  shapes.aspect /= n;
  shapes.corners /= n;
  shapes.ragged /= n;
  return shapes;
}

static gboolean
is_innermost (const AcreMap *map, guint index)
{
  return map->cells[index].end == index + 1 && map->cells[index].merged == 0 && map->cells[index].weight > 0;
}

double
judge_travel (const AcreMap *before, const AcreMap *after)
{
  g_autoptr (GHashTable) boxes = g_hash_table_new (NULL, NULL);
  double x_scale = after->width / before->width, y_scale = after->height / before->height, sum = 0;
  guint n = 0;

  for (guint i = 0; i < before->n_cells; i++) {
    if (is_innermost (before, i))
      g_hash_table_insert (boxes, GUINT_TO_POINTER ((guint32) before->cells[i].key), &before->cells[i].box);
  }
  for (guint i = 0; i < after->n_cells; i++) {
    const AcreBox *was = g_hash_table_lookup (boxes, GUINT_TO_POINTER ((guint32) after->cells[i].key));
    const AcreBox *box = &after->cells[i].box;

    if (was != NULL && is_innermost (after, i)) {
      sum += fabs (box->left - was->left * x_scale) + fabs (box->right - was->right * x_scale) +
             fabs (box->top - was->top * y_scale) + fabs (box->bottom - was->bottom * y_scale);
      n++;
    }
  }
  return n > 0 ? sum / (2 * n * hypot (after->width, after->height)) : 0;
}

static gboolean
is_large (const AcreMap *map, const AcreCell *cell)
{
  return cell->merged == 0 &&
         judge_area (corners_of (map, cell), cell->n_points) >= 0.02 * map->width * map->height;
}

static AcrePoint
offset_between (const AcreCell *a, const AcreCell *b)
{
  return (AcrePoint){ a->box.left + a->box.right - b->box.left - b->box.right,
                      a->box.top + a->box.bottom - b->box.top - b->box.bottom };
}

guint
judge_swaps (const AcreMap *before, const AcreMap *after)
{
  g_autoptr (GPtrArray) old = g_ptr_array_new ();
  g_autoptr (GPtrArray) new = g_ptr_array_new ();
  guint n = 0;

  for (AcreCell *a = before->cells; a < before->cells + before->n_cells; a++) {
    for (AcreCell *b = after->cells; is_large (before, a) && b < after->cells + after->n_cells; b++) {
      if ((guint32) a->key == (guint32) b->key && is_large (after, b)) {
        g_ptr_array_add (old, a);
        g_ptr_array_add (new, b);
      }
    }
  }
  for (guint i = 0; i < old->len; i++) {
    for (guint j = 0; j < i; j++) {
      AcrePoint was = offset_between (old->pdata[i], old->pdata[j]),
                now = offset_between (new->pdata[i], new->pdata[j]);

      n += ((AcreCell *) old->pdata[i])->parent == ((AcreCell *) old->pdata[j])->parent &&
           (fabs (was.x) >= fabs (was.y) ? was.x * now.x : was.y * now.y) < -1;
    }
  }
  return n;
}

/* A corner counts +1 where a horizontal edge starts and -1 where one ends. Summed over the quadrant above and
 * left of a point, that gives how often the point is covered; so children tile their parent exactly when
 * their corners cancel its own. */
typedef struct {
  AcrePoint at;
  int sign;
} Corner;

static int
compare_corners (gconstpointer a, gconstpointer b)
{
  const AcrePoint *p = a, *q = b;

  return p->x != q->x ? (p->x > q->x) - (p->x < q->x) : (p->y > q->y) - (p->y < q->y);
}

static void
add_corners (GArray *corners, const AcreMap *map, const AcreCell *cell, int sign)
{
  const AcrePoint *points = corners_of (map, cell);

  for (guint i = 0; i < cell->n_points; i++) {
    AcrePoint from = points[i], to = points[(i + 1) % cell->n_points];

    if (from.y == to.y)
      g_array_append_vals (corners, (Corner[]){ { from, sign }, { to, -sign } }, 2);
  }
}

static void
assert_polygon (const AcreMap *map, const AcreCell *cell)
{
  const AcrePoint *points = corners_of (map, cell);
  AcreBox box = { points[0].x, points[0].y, points[0].x, points[0].y };

  g_assert_cmpuint (cell->n_points, >=, 4);
  g_assert_cmpuint (cell->first_point + cell->n_points, <=, map->n_points);
  for (guint i = 0; i < cell->n_points; i++) {
    AcrePoint from = points[i], to = points[(i + 1) % cell->n_points];

    g_assert_true (isfinite (from.x) && isfinite (from.y));
    g_assert_true (from.x == to.x || from.y == to.y);
    /* One side runs down and all others up, so the outline cannot cross itself. */
    g_assert_true (i == 1 ? from.y <= to.y : from.y >= to.y);
    g_assert_cmpfloat (from.x, <=, points[1].x);
    box = (AcreBox){ MIN (box.left, from.x), MIN (box.top, from.y), MAX (box.right, from.x),
                     MAX (box.bottom, from.y) };
  }
  g_assert_cmpmem (&box, sizeof box, &cell->box, sizeof box);
  if (MIN (box.right - box.left, box.bottom - box.top) > 1e-9)
    g_assert_true (judge_holds (points, cell->n_points, cell->site));
}

static void
assert_children (const AcreMap *map, guint32 index, gboolean exact, GArray *corners)
{
  const AcreCell *parent = &map->cells[index];
  double whole = judge_area (corners_of (map, parent), parent->n_points), total = 0;
  guint n_merged_cells = 0;
  int sum = 0;

  g_array_set_size (corners, 0);
  add_corners (corners, map, parent, -1);
  for (guint32 i = index + 1; i < parent->end; i = map->cells[i].end) {
    g_assert_cmpuint (map->cells[i].parent, ==, index);
    g_assert_cmpuint (map->cells[i].depth, ==, parent->depth + 1);
    g_assert_true (map->cells[i].end > i && map->cells[i].end <= parent->end);
    add_corners (corners, map, &map->cells[i], 1);
    total += (double) map->cells[i].weight;
    n_merged_cells += map->cells[i].merged > 0;
  }
  g_assert_cmpuint (n_merged_cells, <=, 1);

  g_array_sort (corners, compare_corners);
  for (guint i = 0; i < corners->len; i++) {
    const Corner *corner = &g_array_index (corners, Corner, i);

    sum += corner->sign;
    if (i + 1 == corners->len || compare_corners (corner, corner + 1) != 0)
      g_assert_cmpint (sum, ==, 0);
  }

  for (guint32 i = index + 1; exact && total > 0 && i < parent->end; i = map->cells[i].end) {
    double wanted = whole * (double) map->cells[i].weight / total;
    double area = judge_area (corners_of (map, &map->cells[i]), map->cells[i].n_points);

    g_assert_cmpfloat_with_epsilon (area, wanted, 1e-8 * wanted + 1e-13 * MAX (map->width * map->height, 1));
    g_assert_true (map->cells[i].weight > 0 || area == 0);
  }
}

void
judge_assert_sound (const AcreMap *map, gboolean exact)
{
  g_autoptr (GArray) corners = g_array_new (FALSE, FALSE, sizeof (Corner));

  g_assert_cmpuint (map->cells[0].end, ==, map->n_cells);
  g_assert_cmpuint (map->cells[0].parent, ==, ACRE_NO_CELL);
  for (guint32 i = 0; i < map->n_cells; i++) {
    assert_polygon (map, &map->cells[i]);
    if (map->cells[i].end > i + 1)
      assert_children (map, i, exact, corners);
  }
}

void
judge_assert_same (const AcreMap *a, const AcreMap *b)
{
  g_assert_cmpuint (a->n_cells, ==, b->n_cells);
  for (guint i = 0; i < a->n_cells; i++) {
    g_assert_cmpuint ((guint32) a->cells[i].key, ==, (guint32) b->cells[i].key);
    g_assert_cmpuint (a->cells[i].merged, ==, b->cells[i].merged);
  }
  g_assert_cmpmem (a->points, a->n_points * sizeof (AcrePoint), b->points, b->n_points * sizeof (AcrePoint));
}
