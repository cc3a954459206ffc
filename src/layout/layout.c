/* Walks a hierarchy and squarifies each branch. */

#include "layout/layout.h"

#include <string.h>

struct _AcreLayout {
  AcreMethod method;
};

typedef struct {
  AcreItem item;
  AcreBox box;
  guint32 parent, depth, merged;
} Pending;

AcreLayout *
acre_layout_new (AcreMethod method)
{
  AcreLayout *self = g_atomic_rc_box_new0 (AcreLayout);

  self->method = method;
  return self;
}

AcreLayout *
acre_layout_ref (AcreLayout *self)
{
  return g_atomic_rc_box_acquire (self);
}

void
acre_layout_unref (AcreLayout *self)
{
  g_atomic_rc_box_release (self);
}

void
acre_layout_set_init (AcreLayout *self, AcreInit init, guint32 seed)
{
}

static int
compare_items (gconstpointer a, gconstpointer b)
{
  const AcreItem *p = a, *q = b;

  return p->weight != q->weight ? (p->weight < q->weight ? 1 : -1) : strcmp (p->name, q->name);
}

static void
squarify (Pending *cells, guint n, AcreBox box, double total)
{
  for (guint first = 0, end; first < n; first = end) {
    double width = box.right - box.left, height = box.bottom - box.top;
    double scale = total > 0 ? width * height / total : 0, side = MIN (width, height);
    double sum = 0, best = G_MAXDOUBLE, done = 0;
    AcreBox row = box;

    for (end = first; end < n; end++) {
      double more = sum + cells[end].item.weight, depth = more * scale / side;
      double worst = MAX (cells[first].item.weight * scale / (depth * depth),
                          depth * depth / (cells[end].item.weight * scale));
      if (end > first && worst > best)
        break;
      best = worst;
      sum = more;
    }
    if (width > height)
      box.left = row.right = total > 0 ? box.left + width * sum / total : box.left;
    else
      box.top = row.bottom = total > 0 ? box.top + height * sum / total : box.top;
    for (guint i = first; i < end; i++) {
      double from = sum > 0 ? side * done / sum : 0, to;

      done += cells[i].item.weight;
      to = sum > 0 ? side * done / sum : 0;
      cells[i].box = width > height ? (AcreBox){ row.left, row.top + from, row.right, row.top + to }
                                    : (AcreBox){ row.left + from, row.top, row.left + to, row.bottom };
    }
    total -= sum;
  }
}

static void
push_children (GArray *stack, GArray *items, const Pending *parent, guint32 index, double min_area)
{
  double area = (parent->box.right - parent->box.left) * (parent->box.bottom - parent->box.top);
  double total = 0;
  guint base = stack->len, own = items->len;
  Pending rest = { { .key = parent->item.key }, .parent = index, .depth = parent->depth + 1 };

  g_array_sort (items, compare_items);
  for (guint i = 0; i < items->len; i++)
    total += g_array_index (items, AcreItem, i).weight;
  while (own > 0 && g_array_index (items, AcreItem, own - 1).weight * area / MAX (total, 1) < min_area) {
    rest.item.weight += g_array_index (items, AcreItem, --own).weight;
    rest.merged++;
  }
  for (guint i = 0; i < own; i++) {
    Pending child = { g_array_index (items, AcreItem, i), .parent = index, .depth = rest.depth };
    g_array_append_val (stack, child);
  }
  if (rest.merged > 0)
    g_array_append_val (stack, rest);
  squarify (&g_array_index (stack, Pending, base), stack->len - base, parent->box, total);
}

AcreMap *
acre_layout_run (AcreLayout *self,
                 const AcreHierarchy *hierarchy,
                 const AcreViewport *viewport,
                 GCancellable *cancellable)
{
  g_autoptr (GArray) stack = g_array_new (FALSE, FALSE, sizeof (Pending));
  g_autoptr (GArray) items = g_array_new (FALSE, FALSE, sizeof (AcreItem));
  GArray *cells = g_array_new (FALSE, FALSE, sizeof (AcreCell));
  GArray *points = g_array_new (FALSE, FALSE, sizeof (AcrePoint));
  Pending next = { hierarchy->root, { 0, 0, viewport->width, viewport->height }, ACRE_NO_CELL };
  AcreMap *map = g_atomic_rc_box_new0 (AcreMap);

  for (const char *const *name = viewport->focus; name && *name; name++) {
    g_array_set_size (items, 0);
    hierarchy->list_children (hierarchy->source, next.item.key, items);
    for (guint i = 0; i < items->len; i++) {
      const AcreItem *item = &g_array_index (items, AcreItem, i);
      if (item->is_branch && g_str_equal (item->name, *name))
        next.item = *item;
    }
  }
  g_array_append_val (stack, next);
  while (stack->len > 0) {
    Pending p = g_array_index (stack, Pending, stack->len - 1);
    AcreBox b = p.box;
    AcrePoint corners[] = {
      { b.left, b.top }, { b.right, b.top }, { b.right, b.bottom }, { b.left, b.bottom }
    };
    AcreCell cell = { p.item.key,  p.item.weight,
                      b,           { (b.left + b.right) / 2, (b.top + b.bottom) / 2 },
                      p.parent,    cells->len + 1,
                      points->len, 4,
                      p.merged,    p.depth };

    g_array_set_size (stack, stack->len - 1);
    g_array_append_val (cells, cell);
    g_array_append_vals (points, corners, 4);
    g_array_set_size (items, 0);
    if (p.item.is_branch)
      hierarchy->list_children (hierarchy->source, p.item.key, items);
    if (items->len > 0)
      push_children (stack, items, &p, cells->len - 1, viewport->min_area);
  }
  *map = (AcreMap){ viewport->width, viewport->height, .n_cells = cells->len, .n_points = points->len };
  map->cells = (AcreCell *) g_array_free (cells, FALSE);
  map->points = (AcrePoint *) g_array_free (points, FALSE);
  for (guint32 i = map->n_cells - 1; i > 0; i--)
    map->cells[map->cells[i].parent].end = MAX (map->cells[map->cells[i].parent].end, map->cells[i].end);
  return map;
}

GBytes *
acre_layout_save_sites (AcreLayout *self)
{
  return g_bytes_new (NULL, 0);
}

gboolean
acre_layout_load_sites (AcreLayout *self, GBytes *sites, GError **error)
{
  return TRUE;
}
