/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Presents a tree to the layout, which knows nothing of files. */

#include "render/scene-private.h"

/* An entry of unknown size has a cell of between this and twice this many square pixels: enough for a label.
 */
#define PLACEHOLDER_AREA 1600

/* Such cells take at most one part in so many of their folder. Fewer parts show them in smaller folders, and
 * make the other areas less true. */
#define PLACEHOLDER_PARTS 25

/* Counts of files are multiplied by this, so that the placeholder for an unknown size can weigh less than one
 * file. */
#define FILE_WEIGHT 1024

/* In square pixels. A smaller extra cell is left out, since it could be merged with small files. */
#define MIN_EXTRA_AREA (4 * ACRE_MIN_CELL_AREA)

typedef struct {
  const AcreTree *tree;
  AcreMetric metric;
  guint64 unit;
  guint64 placeholder; /* a power of two, or 0 for true weights only */
  GArray *large;       /* scratch, of AcreNode */

  /* Further children of the root. */
  AcreItem extras[ACRE_MAX_EXTRA_CELLS];
  guint n_extras;
  guint64 extra_weight;
  guint32 extra_stamp;
} Source;

static AcreItem
describe (const Source *source, AcreNode node)
{
  const AcreTree *tree = source->tree;
  gboolean is_folder = acre_tree_is_folder (tree, node);

  return (AcreItem){
    .key = acre_tree_handle (tree, node),
    .name = acre_tree_name (tree, node),
    .weight = acre_tree_size (tree, node, source->metric) * source->unit,
    .n_leaves = is_folder ? acre_tree_totals (tree, node).files : 1,
    /* Another metric or placeholder changes the weights, though the tree stays as it is. */
    .stamp = (acre_tree_stamp (tree, node) * ACRE_N_METRICS + source->metric) * 67 +
             (source->placeholder > 0 ? g_bit_storage (source->placeholder) : 0),
    .is_branch = is_folder,
  };
}

static AcreItem
describe_root (const Source *source)
{
  AcreItem root = describe (source, ACRE_ROOT);

  root.weight += source->extra_weight;
  root.n_leaves += source->n_extras;
  root.stamp += source->extra_stamp;
  return root;
}

static void
choose_extras (Source *source, const AcrePictureOptions *options)
{
  const AcreExtraCell *slots = options->extra_cells.slots;
  double whole = acre_tree_size (source->tree, ACRE_ROOT, ACRE_METRIC_BYTES);

  for (guint i = 0; i < ACRE_MAX_EXTRA_CELLS; i++)
    whole += slots[i].bytes;
  for (guint i = 0; i < ACRE_MAX_EXTRA_CELLS; i++) {
    if (slots[i].bytes <= whole * MIN_EXTRA_AREA / options->width / options->height)
      continue;
    source->extras[source->n_extras++] =
        (AcreItem){ acre_key_of_extra_cell (i), slots[i].id, slots[i].bytes, 1 };
    source->extra_weight += slots[i].bytes;
    source->extra_stamp = acre_identity (source->extra_stamp, i, slots[i].bytes);
  }
}

/* Returns their weight. */
static guint64
add_extras (const Source *source, AcreNode folder, GArray *items)
{
  if (folder != ACRE_ROOT)
    return 0;
  g_array_append_vals (items, source->extras, source->n_extras);
  return source->extra_weight;
}

gboolean
acre_has_unknown_size (const AcreTree *tree, AcreNode node)
{
  return acre_tree_skip (tree, node) != ACRE_SKIP_NONE || acre_tree_error (tree, node) != 0;
}

double
acre_placeholder_area (double folder_area, guint n_unknown)
{
  return MIN (2 * PLACEHOLDER_AREA, folder_area / PLACEHOLDER_PARTS / n_unknown);
}

/* `known` is the weight of the children that are not among these. */
static void
assign_placeholders (
    const Source *source, const AcreNode *children, AcreItem *items, guint32 n_children, guint64 known)
{
  guint64 placeholder = source->placeholder;
  guint32 n_unknown = 0;

  for (guint32 i = 0; i < n_children; i++) {
    if (acre_has_unknown_size (source->tree, children[i]))
      n_unknown++;
    else
      known += items[i].weight;
  }
  if (n_unknown > 0 && known > 0)
    placeholder = MIN (placeholder, known / PLACEHOLDER_PARTS / n_unknown);
  for (guint32 i = 0; i < n_children && n_unknown > 0; i++) {
    if (acre_has_unknown_size (source->tree, children[i]))
      items[i].weight = MAX (items[i].weight, placeholder);
  }
}

static void
describe_all (
    const Source *source, const AcreNode *children, guint32 n_children, guint64 left_out, GArray *items)
{
  guint first = items->len;

  g_array_set_size (items, first + n_children);
  for (guint32 i = 0; i < n_children; i++)
    g_array_index (items, AcreItem, first + i) = describe (source, children[i]);
  if (source->placeholder > 0 && n_children > 0)
    assign_placeholders (source, children, &g_array_index (items, AcreItem, first), n_children, left_out);
}

static void
list_children (gconstpointer data, guint64 key, GArray *items)
{
  const Source *source = data;
  guint32 n_children;
  AcreNode folder = acre_tree_resolve (source->tree, key);
  const AcreNode *children = acre_tree_children (source->tree, folder, &n_children);

  describe_all (source, children, n_children, add_extras (source, folder, items), items);
}

static void
list_large_children (gconstpointer data, guint64 key, guint64 least, GArray *items, AcreSmallItems *small)
{
  const Source *source = data;
  AcreNode folder = acre_tree_resolve (source->tree, key);
  AcreSmallFiles files = acre_tree_sum_small_files (source->tree, folder, source->metric,
                                                    (least + source->unit - 1) / source->unit,
                                                    g_array_set_size (source->large, 0));

  *small = (AcreSmallItems){ files.n, files.size * source->unit, files.largest * source->unit };
  describe_all (source, (gconstpointer) source->large->data, source->large->len,
                small->weight + add_extras (source, folder, items), items);
}

static AcreMap *
lay_out (AcreLayout *layout,
         Source *source,
         const AcrePictureOptions *options,
         double min_area,
         GCancellable *cancellable)
{
  g_auto (GStrv) zoom_root = acre_tree_dup_names (source->tree, options->zoom_root);
  g_autoptr (GArray) large = source->large = g_array_new (FALSE, FALSE, sizeof (AcreNode));
  AcreHierarchy hierarchy = { describe_root (source), list_children, source, list_large_children };
  AcreViewport viewport = { options->width, options->height, min_area, (const char *const *) zoom_root };

  return acre_layout_run (layout, &hierarchy, &viewport, cancellable);
}

AcreMap *
acre_lay_out_tree (AcreLayout *layout,
                   const AcreTree *tree,
                   const AcrePictureOptions *options,
                   double min_area,
                   GCancellable *cancellable)
{
  return lay_out (layout, &(Source){ tree, options->metric, 1, 0 }, options, min_area, cancellable);
}

AcreMap *
acre_lay_out_scene (AcreLayout *layout,
                    const AcreTree *tree,
                    const AcrePictureOptions *options,
                    GCancellable *cancellable)
{
  Source source = { tree, options->metric, acre_metric_info (options->metric)->is_count ? FILE_WEIGHT : 1,
                    1 };
  double share = MIN (PLACEHOLDER_AREA / ((double) options->width * options->height), 0.25);
  double wanted;

  if (options->metric == ACRE_METRIC_BYTES)
    choose_extras (&source, options);
  wanted = share * (options->zoom_root == ACRE_ROOT ? describe_root (&source)
                                                    : describe (&source, options->zoom_root))
                       .weight;

  /* A placeholder that followed every change of the total would have the whole map laid out again each time.
   */
  while (source.placeholder < wanted)
    source.placeholder *= 2;
  return lay_out (layout, &source, options, ACRE_MIN_CELL_AREA, cancellable);
}
