/* Presents a tree to the layout, which knows nothing of files. */

#include "render/picture.h"

typedef struct {
  const AcreTree *tree;
  AcreMetric metric;
} Source;

static AcreItem
describe (const Source *source, AcreNode node)
{
  const AcreTree *tree = source->tree;
  gboolean is_folder = acre_tree_is_folder (tree, node);

  return (AcreItem){
    .key = acre_tree_handle (tree, node),
    .name = acre_tree_name (tree, node),
    .weight = acre_tree_size (tree, node, source->metric),
    .n_leaves = is_folder ? acre_tree_totals (tree, node).files : 1,
    /* Another metric changes every weight, though the tree stays as it is. */
    .stamp = acre_tree_stamp (tree, node) * (ACRE_METRIC_FILES + 1) + source->metric,
    .is_branch = is_folder,
  };
}

static void
list_children (gconstpointer data, guint64 key, GArray *items)
{
  const Source *source = data;
  guint first = items->len;
  guint32 n_children;
  const AcreNode *children =
      acre_tree_children (source->tree, acre_tree_resolve (source->tree, key), &n_children);

  g_array_set_size (items, first + n_children);
  for (guint32 i = 0; i < n_children; i++)
    g_array_index (items, AcreItem, first + i) = describe (source, children[i]);
}

AcreMap *
acre_lay_out_tree (AcreLayout *layout,
                   const AcreTree *tree,
                   const AcrePictureOptions *options,
                   double min_area,
                   GCancellable *cancellable)
{
  g_auto (GStrv) focus = acre_tree_dup_names (tree, options->focus);
  Source source = { tree, options->metric };
  AcreHierarchy hierarchy = { describe (&source, ACRE_ROOT), list_children, &source };
  AcreViewport viewport = { options->width, options->height, min_area, (const char *const *) focus };

  return acre_layout_run (layout, &hierarchy, &viewport, cancellable);
}
