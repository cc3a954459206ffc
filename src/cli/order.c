/* Puts a folder's children in the order of a report. In a folder of a million files this could rival the scan
 * in time and memory, so only candidates are sorted, in place, and by keys that seldom need the tree. */

#include "cli/order.h"

#include <string.h>

/* Room for candidates beyond twice the limit. More means fewer sorts. */
#define SPARE_KEYS 64

typedef struct {
  guint64 size;
  guint32 name_head; /* its first bytes, the first one highest */
  AcreNode node;
} Key;

static Key
key_of (const AcreTree *tree, AcreNode node, AcreMetric metric)
{
  const char *name = acre_tree_name (tree, node);
  Key key = { acre_tree_size (tree, node, metric), 0, node };

  for (int shift = 24; shift >= 0 && *name != '\0'; shift -= 8)
    key.name_head |= (guint32) (guchar) *name++ << shift;
  return key;
}

static inline gboolean
precedes (const AcreTree *tree, const Key *a, const Key *b)
{
  if (a->size != b->size)
    return a->size > b->size;
  if (a->name_head != b->name_head)
    return a->name_head < b->name_head;
  return strcmp (acre_tree_name (tree, a->node), acre_tree_name (tree, b->node)) < 0;
}

static void
swap (Key *a, Key *b)
{
  Key held = *a;

  *a = *b;
  *b = held;
}

/* Quicksort, since the library's sorts need a second array. No two keys are equal, a random pivot leaves no
 * order of files slow, and only the smaller part recurs. */
static void
sort_keys (const AcreTree *tree, Key *keys, gsize n_keys)
{
  while (n_keys > 1) {
    Key *pivot = &keys[n_keys - 1];
    gsize n_before = 0, n_after;

    swap (pivot, &keys[g_random_int () % n_keys]);
    for (Key *key = keys; key < pivot; key++)
      if (precedes (tree, key, pivot))
        swap (key, &keys[n_before++]);
    swap (pivot, &keys[n_before]);

    n_after = n_keys - n_before - 1;
    if (n_before < n_after) {
      sort_keys (tree, keys, n_before);
      keys += n_before + 1;
    } else {
      sort_keys (tree, keys + n_before + 1, n_after);
    }
    n_keys = MAX (n_before, n_after);
  }
}

AcreNode *
acre_order_children (const AcreTree *tree, AcreNode folder, AcreMetric metric, guint32 limit)
{
  guint32 n_children;
  const AcreNode *children = acre_tree_children (tree, folder, &n_children);
  gsize n_wanted = MIN (limit, n_children), room = MIN (2 * n_wanted + SPARE_KEYS, n_children), n_keys = 0;
  g_autofree Key *keys = NULL;
  const Key *last_wanted = NULL; /* as of the last sort; what does not precede it is out */
  AcreNode *nodes;

  if (n_wanted == 0)
    return NULL;

  keys = g_new (Key, room);
  for (guint32 i = 0; i < n_children; i++) {
    Key key = key_of (tree, children[i], metric);

    if (n_keys == room) {
      sort_keys (tree, keys, n_keys);
      n_keys = n_wanted;
      last_wanted = &keys[n_wanted - 1];
    }
    if (last_wanted == NULL || precedes (tree, &key, last_wanted))
      keys[n_keys++] = key;
  }
  sort_keys (tree, keys, n_keys);

  nodes = g_new (AcreNode, n_wanted);
  for (gsize i = 0; i < n_wanted; i++)
    nodes[i] = keys[i].node;
  return nodes;
}
