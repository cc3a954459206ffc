/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Finds the class of each tile, by sampling where a tile stands for many files. */

#include "render/classes.h"

#include "render/scene-private.h"
#include "tree/remote-nodes.h"

/* A tile of many files takes the commonest class among so many of them, picked evenly by size. Reading them
 * all would make the cost follow the files, not the pixels. More samples err less often. */
#define N_SAMPLES 7

#define DAY ((gint64) 24 * 60 * 60)

typedef struct {
  const AcreTree *tree;
  AcreMetric metric;
  AcreColoring coloring;
  gint64 now;
} Sorter;

typedef struct {
  guint32 uid;
  guint64 size;
} Owner;

static AcreAge
age_of (guint32 mtime, gint64 now)
{
  static const gint64 limits[ACRE_AGE_OLDER] = { DAY, 7 * DAY, 31 * DAY, 365 * DAY, 1096 * DAY };
  AcreAge age = ACRE_AGE_DAY;

  if (mtime == 0)
    return ACRE_AGE_UNKNOWN;
  while (age < ACRE_AGE_OLDER && now - mtime >= limits[age])
    age++;
  return age;
}

static guint32
class_of (const Sorter *sorter, AcreNode node)
{
  if (sorter->coloring == ACRE_COLORING_AGE)
    return age_of (acre_tree_mtime (sorter->tree, node), sorter->now);
  if (sorter->coloring == ACRE_COLORING_OWNER)
    return acre_tree_owner (sorter->tree, node);
  return acre_tree_is_folder (sorter->tree, node) ? ACRE_FILE_TYPE_OTHER
                                                  : acre_file_type_of (acre_tree_label (sorter->tree, node));
}

/* The file that holds byte `offset` of the node, were all its contents laid end to end. */
static AcreNode
file_at (const Sorter *sorter, AcreNode node, guint64 offset)
{
  for (;;) {
    guint32 n_children, i = 0;
    const AcreNode *children = acre_tree_children (sorter->tree, node, &n_children);

    if (n_children == 0)
      return node;
    for (; i + 1 < n_children; i++) {
      guint64 size = acre_tree_size (sorter->tree, children[i], sorter->metric);

      if (offset < size)
        break;
      offset -= size;
    }
    node = children[i];
  }
}

static guint32
commonest_class (const Sorter *sorter, const AcreNode *nodes, guint n_nodes, guint64 total)
{
  guint32 classes[N_SAMPLES], best = 0;
  guint most_votes = 0, next = 0;
  guint64 passed = 0;

  for (guint i = 0; i < N_SAMPLES; i++) {
    guint64 offset = total * ((i + 0.5) / N_SAMPLES);
    guint votes = 0;

    while (next + 1 < n_nodes &&
           passed + acre_tree_size (sorter->tree, nodes[next], sorter->metric) <= offset)
      passed += acre_tree_size (sorter->tree, nodes[next++], sorter->metric);
    classes[i] = class_of (sorter, file_at (sorter, nodes[next], offset - passed));
    for (guint j = 0; j <= i; j++)
      votes += classes[j] == classes[i];
    if (votes > most_votes) {
      most_votes = votes;
      best = classes[i];
    }
  }
  return best;
}

static int
compare_owner_sizes (gconstpointer a, gconstpointer b)
{
  const Owner *first = a, *second = b;

  if (first->size != second->size)
    return first->size > second->size ? -1 : 1;
  return first->uid < second->uid ? -1 : first->uid > second->uid;
}

static int
compare_uids (gconstpointer a, gconstpointer b)
{
  return *(const guint32 *) a < *(const guint32 *) b ? -1 : *(const guint32 *) a > *(const guint32 *) b;
}

static GArray *
total_by_owner (const AcreScene *scene, const guint32 *uids)
{
  GArray *owners = g_array_new (FALSE, FALSE, sizeof (Owner));
  g_autoptr (GHashTable) positions = g_hash_table_new (NULL, NULL);

  for (guint32 cell = 1; cell < scene->map->n_cells; cell++) {
    guint position = GPOINTER_TO_UINT (g_hash_table_lookup (positions, GUINT_TO_POINTER (uids[cell])));

    if (scene->tiles[cell].kind == ACRE_TILE_BRANCH || scene->tiles[cell].kind == ACRE_TILE_EXTRA ||
        uids[cell] == ACRE_NO_OWNER)
      continue;
    if (position == 0) {
      Owner owner = { uids[cell], 0 };

      position = g_array_append_val (owners, owner)->len;
      g_hash_table_insert (positions, GUINT_TO_POINTER (owner.uid), GUINT_TO_POINTER (position));
    }
    g_array_index (owners, Owner, position - 1).size += scene->tiles[cell].size;
  }
  g_array_sort (owners, compare_owner_sizes);
  return owners;
}

/* The largest owners get the slots, in the order of their uids: sizes that change then swap no colours. */
static void
assign_owner_slots (const AcreScene *scene, guint32 *classes, guint32 slots[ACRE_N_OWNER_SLOTS])
{
  g_autoptr (GArray) owners = total_by_owner (scene, classes);

  for (guint i = 0; i < ACRE_N_OWNER_SLOTS; i++)
    slots[i] = i < owners->len ? g_array_index (owners, Owner, i).uid : ACRE_NO_OWNER;
  qsort (slots, ACRE_N_OWNER_SLOTS, sizeof (guint32), compare_uids);

  for (guint32 cell = 1; cell < scene->map->n_cells; cell++) {
    guint slot = 0;

    while (slot < ACRE_N_OWNER_SLOTS && (slots[slot] != classes[cell] || slots[slot] == ACRE_NO_OWNER))
      slot++;
    classes[cell] = slot;
  }
}

guint32
acre_scene_find_class (const AcreScene *scene, const AcreTree *tree, guint32 cell, GArray *members)
{
  const AcrePictureOptions *options = &scene->options;
  const AcreTile *tile = &scene->tiles[cell];
  Sorter sorter = { tree, options->metric, options->coloring, options->now };
  AcreNode node = acre_tree_resolve (tree, scene->map->cells[cell].key);

  if (sorter.now == 0 && sorter.coloring == ACRE_COLORING_AGE)
    sorter.now = g_get_real_time () / G_USEC_PER_SEC;
  if (tile->kind != ACRE_TILE_MERGED)
    return tile->is_folder ? commonest_class (&sorter, &node, 1, tile->size) : class_of (&sorter, node);

  acre_scene_list_merged (scene, tree, cell, members);
  return commonest_class (&sorter, (const AcreNode *) members->data, members->len, tile->size);
}

guint32 *
acre_scene_classify (AcreScene *scene, const AcreTree *tree, guint32 owners[ACRE_N_OWNER_SLOTS])
{
  g_autoptr (GArray) members = g_array_new (FALSE, FALSE, sizeof (AcreNode));
  guint32 *classes = g_new0 (guint32, scene->map->n_cells);

  for (guint32 cell = 1; cell < scene->map->n_cells; cell++) {
    if (scene->tiles[cell].kind != ACRE_TILE_BRANCH && scene->tiles[cell].kind != ACRE_TILE_EXTRA)
      classes[cell] = scene->tiles[cell].class = acre_scene_find_class (scene, tree, cell, members);
  }
  if (scene->options.coloring == ACRE_COLORING_OWNER)
    assign_owner_slots (scene, classes, owners);
  return classes;
}

AcreGrowth
acre_tile_growth (const AcreTile *tile)
{
  double before = (double) tile->size - (double) tile->growth;

  if (tile->growth == 0)
    return ACRE_GROWTH_NONE;
  if (tile->growth > 0)
    return tile->size >= 2 * before ? ACRE_GROWTH_DOUBLED : ACRE_GROWTH_GREW;
  return tile->size <= before / 2 ? ACRE_GROWTH_HALVED : ACRE_GROWTH_SHRANK;
}
