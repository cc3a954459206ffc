/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What grew, shrank, came and went between two trees: pairs the entries that differ, adds their changes up
 * towards the root, and goes down again to choose which entries to report. */

#include "query/diff.h"

#include <string.h>

#include "compat/glib-names.h"
#include "tree/actual.h"
#include "tree/cursor.h"

/* A child is named on its own while it makes up at least one part in so many of what is left to explain in
 * its folder. Higher lists more files; lower reports their folder instead sooner. */
#define STANDS_OUT 20

/* In a folder that came or went, an entry with this share of it is the one responsible. */
#define DOMINANT_SHARE 0.9

#define NO_STEP G_MAXUINT32

/* Paths are kept as chains of names, since in full they would take memory by the square of the depth. */
typedef struct {
  const char *name;
  guint32 parent;
} Step;

struct _AcreDiff {
  gint64 *growth; /* by node of the later tree */
  AcreNode n_nodes;
  guint64 gained, lost;
  GArray *changes;
  GArray *steps;
  GStringChunk *names;
};

/* Changes in one direction. */
typedef struct {
  guint64 size;
  guint32 count;
} Amount;

typedef struct {
  AcreNode before, after; /* either may be ACRE_NO_NODE */
  guint32 first_child, n_children;
  guint32 step;    /* NO_STEP until it is found worth naming */
  Amount up, down; /* at and below it */
} Pair;

typedef struct {
  const AcreTree *before, *after;
  AcreNode top; /* in the later tree */
  AcreMetric metric;
  AcreDiff *diff;
  GArray *pairs;                          /* children come together, and after their parent */
  AcreNode ignored_before, ignored_after; /* either may be ACRE_NO_NODE */
} Comparison;

static Pair *
pair_at (const Comparison *self, guint index)
{
  return &g_array_index (self->pairs, Pair, index);
}

static guint64
size_of (const Comparison *self, const AcreTree *tree, AcreNode node)
{
  AcreNode ignored = tree == self->after ? self->ignored_after : self->ignored_before;
  guint64 size = node != ACRE_NO_NODE ? acre_tree_size (tree, node, self->metric) : 0;

  if (size > 0 && ignored != ACRE_NO_NODE && acre_tree_is_folder (tree, node) &&
      acre_tree_contains (tree, node, ignored))
    size -= acre_tree_size (tree, ignored, self->metric);
  return size;
}

static gint64
growth_of (const Comparison *self, const Pair *pair)
{
  return (gint64) (size_of (self, self->after, pair->after) - size_of (self, self->before, pair->before));
}

static const char *
name_of (const Comparison *self, const Pair *pair)
{
  return pair->after != ACRE_NO_NODE ? acre_tree_name (self->after, pair->after)
                                     : acre_tree_name (self->before, pair->before);
}

static gboolean
is_unmeasured (const AcreTree *tree, AcreNode node)
{
  guint32 n_children;

  if (node == ACRE_NO_NODE)
    return FALSE;
  acre_tree_children (tree, node, &n_children);
  return acre_tree_skip (tree, node) != ACRE_SKIP_NONE ||
         (n_children == 0 && (acre_tree_error (tree, node) != 0 || acre_tree_is_unread (tree, node)));
}

/* Whether there are two sets of contents to compare. A new top folder is compared with an empty one. */
static gboolean
is_open (const Comparison *self, const Pair *pair)
{
  return (pair->before != ACRE_NO_NODE || pair->after == self->top) && pair->after != ACRE_NO_NODE &&
         acre_tree_is_folder (self->after, pair->after) && !is_unmeasured (self->before, pair->before) &&
         !is_unmeasured (self->after, pair->after);
}

/* Pairing */

static void
note_growth_below (Comparison *self, AcreNode top)
{
  g_auto (AcreCursor) cursor = acre_cursor_start (self->after, top);

  while (acre_cursor_next (&cursor))
    self->diff->growth[cursor.node] = (gint64) size_of (self, self->after, cursor.node);
}

static void
add_pair (Comparison *self, AcreNode before, AcreNode after)
{
  Pair pair = { before, after, .step = NO_STEP };
  gint64 growth = growth_of (self, &pair);
  gboolean in_both = before != ACRE_NO_NODE && after != ACRE_NO_NODE;

  if (after != ACRE_NO_NODE && after == self->ignored_after)
    return;
  if (!is_open (self, &pair)) {
    if (in_both && growth == 0)
      return;
    if (growth < 0 || after == ACRE_NO_NODE)
      pair.down = (Amount){ -(guint64) growth, 1 };
    else
      pair.up = (Amount){ growth, 1 };
    if (after != ACRE_NO_NODE && acre_tree_is_folder (self->after, after))
      note_growth_below (self, after);
  } else if (in_both && acre_tree_handle (self->before, before) == acre_tree_handle (self->after, after) &&
             acre_tree_stamp (self->before, before) == acre_tree_stamp (self->after, after)) {
    return;
  }

  if (after != ACRE_NO_NODE)
    self->diff->growth[after] = growth;
  g_array_append_val (self->pairs, pair);
}

static void
add_same_name_pair (Comparison *self, AcreNode before, AcreNode after)
{
  if (acre_tree_is_folder (self->before, before) == acre_tree_is_folder (self->after, after)) {
    add_pair (self, before, after);
  } else {
    add_pair (self, before, ACRE_NO_NODE);
    add_pair (self, ACRE_NO_NODE, after);
  }
}

/* Two scans mostly list a folder in the same order, so only what follows the first difference is hashed. */
static void
pair_children (Comparison *self, AcreNode folder_before, AcreNode folder_after)
{
  guint32 n_old = 0, n_new, n_alike = 0;
  const AcreNode *old =
      folder_before != ACRE_NO_NODE ? acre_tree_children (self->before, folder_before, &n_old) : NULL;
  const AcreNode *new = acre_tree_children (self->after, folder_after, &n_new);
  g_autoptr (GHashTable) unpaired = NULL;
  GHashTableIter iter;
  gpointer node;

  for (; n_alike < MIN (n_old, n_new) && g_str_equal (acre_tree_name (self->before, old[n_alike]),
                                                      acre_tree_name (self->after, new[n_alike]));
       n_alike++)
    add_same_name_pair (self, old[n_alike], new[n_alike]);
  if (n_alike == n_old && n_alike == n_new)
    return;

  unpaired = g_hash_table_new (g_str_hash, g_str_equal);
  for (guint32 i = n_alike; i < n_old; i++)
    g_hash_table_insert (unpaired, (gpointer) acre_tree_name (self->before, old[i]),
                         GUINT_TO_POINTER (old[i]));
  for (guint32 i = n_alike; i < n_new; i++) {
    if (g_hash_table_steal_extended (unpaired, acre_tree_name (self->after, new[i]), NULL, &node))
      add_same_name_pair (self, GPOINTER_TO_UINT (node), new[i]);
    else
      add_pair (self, ACRE_NO_NODE, new[i]);
  }
  g_hash_table_iter_init (&iter, unpaired);
  while (g_hash_table_iter_next (&iter, NULL, &node))
    add_pair (self, GPOINTER_TO_UINT (node), ACRE_NO_NODE);
}

/* The folder of the earlier tree at the path of one in the later. acre_tree_find_path() is only for a tree's
 * owner. */
static AcreNode
find_before (const Comparison *self, AcreNode after)
{
  g_auto (GStrv) names = acre_tree_dup_names (self->after, after);
  AcreNode folder = ACRE_ROOT;

  for (GStrv name = names; *name != NULL; name++) {
    guint32 n_children, i = 0;
    const AcreNode *children = acre_tree_children (self->before, folder, &n_children);

    while (i < n_children && !g_str_equal (acre_tree_name (self->before, children[i]), *name))
      i++;
    if (i == n_children || !acre_tree_is_folder (self->before, children[i]))
      return ACRE_NO_NODE;
    folder = children[i];
  }
  return folder;
}

static void
ignore (Comparison *self, AcreNode folder)
{
  if (folder == ACRE_NO_NODE || folder == self->top || !acre_tree_contains (self->after, self->top, folder))
    return;

  for (AcreNode above = acre_tree_parent (self->after, folder); above != self->top;
       above = acre_tree_parent (self->after, above)) {
    guint32 n_children;

    acre_tree_children (self->after, above, &n_children);
    if (n_children > 1 || find_before (self, above) != ACRE_NO_NODE)
      break;
    folder = above;
  }
  self->ignored_after = folder;
  self->ignored_before = find_before (self, folder);
}

/* The contents of a new folder were noted all at once. */
static void
forget_ignored_growth (Comparison *self)
{
  g_auto (AcreCursor) cursor = acre_cursor_start (self->after, self->ignored_after);

  while (acre_cursor_next (&cursor))
    self->diff->growth[cursor.node] = 0;
}

static gboolean
pair_all (Comparison *self, GCancellable *cancellable)
{
  add_pair (self, find_before (self, self->top), self->top);
  for (guint i = 0; i < self->pairs->len && !g_cancellable_is_cancelled (cancellable); i++) {
    guint32 first_child = self->pairs->len;

    if (!is_open (self, pair_at (self, i)))
      continue;
    pair_children (self, pair_at (self, i)->before, pair_at (self, i)->after);
    pair_at (self, i)->first_child = first_child;
    pair_at (self, i)->n_children = self->pairs->len - first_child;
  }
  return !g_cancellable_is_cancelled (cancellable);
}

/* Adding up */

static void
add_amount (Amount *sum, const Amount *part, int sign)
{
  sum->size += (guint64) sign * part->size;
  sum->count += (guint32) sign * part->count;
}

/* What the children do not account for is the folder's own size, which counts as no change of its own. */
static void
add_up (Comparison *self, Pair *pair)
{
  gint64 own_growth;

  for (guint32 i = 0; i < pair->n_children; i++) {
    add_amount (&pair->up, &pair_at (self, pair->first_child + i)->up, +1);
    add_amount (&pair->down, &pair_at (self, pair->first_child + i)->down, +1);
  }
  own_growth = (gint64) ((guint64) growth_of (self, pair) - pair->up.size + pair->down.size);
  if (own_growth > 0)
    pair->up.size += own_growth;
  else
    pair->down.size -= own_growth;
}

/* Naming */

static guint32
add_step (AcreDiff *diff, guint32 parent, const char *name)
{
  Step step = { g_string_chunk_insert (diff->names, name), parent };

  g_array_append_val (diff->steps, step);
  return diff->steps->len - 1;
}

static AcreChange
change_of (const Comparison *self, const Pair *pair, AcreNode folder_after)
{
  gboolean remains = pair->after != ACRE_NO_NODE;
  gint64 growth = growth_of (self, pair);

  return (AcreChange){
    .growth = growth,
    .before = size_of (self, self->before, pair->before),
    .after = size_of (self, self->after, pair->after),
    .nearest = acre_tree_handle (self->after, remains ? pair->after : folder_after),
    .step = pair->step,
    .kind = !remains                       ? ACRE_CHANGE_REMOVED
            : pair->before == ACRE_NO_NODE ? ACRE_CHANGE_ADDED
            : growth > 0                   ? ACRE_CHANGE_GREW
                                           : ACRE_CHANGE_SHRANK,
    .is_folder = remains ? acre_tree_is_folder (self->after, pair->after)
                         : acre_tree_is_folder (self->before, pair->before),
    .unmeasured = is_unmeasured (self->before, pair->before) || is_unmeasured (self->after, pair->after),
  };
}

static AcreNode
find_dominant_child (const Comparison *self, const AcreTree *tree, AcreNode folder, guint64 whole)
{
  guint32 n_children;
  const AcreNode *children = acre_tree_children (tree, folder, &n_children);

  for (guint32 i = 0; i < n_children && whole > 0; i++)
    if (size_of (self, tree, children[i]) >= DOMINANT_SHARE * whole)
      return children[i];
  return ACRE_NO_NODE;
}

/* For a pair that is not open. */
static void
name_whole (Comparison *self, const Pair *pair, AcreNode folder_after)
{
  AcreChange whole = change_of (self, pair, folder_after);
  gboolean added = whole.kind == ACRE_CHANGE_ADDED;
  const AcreTree *tree = added ? self->after : self->before;
  Pair core = *pair;
  AcreNode *node = added ? &core.after : &core.before, child;

  while ((added || whole.kind == ACRE_CHANGE_REMOVED) &&
         (child = find_dominant_child (self, tree, *node, whole.before + whole.after)) != ACRE_NO_NODE) {
    *node = child;
    core.step = add_step (self->diff, core.step, acre_tree_name (tree, child));
  }

  if (core.step != pair->step) {
    AcreChange part = change_of (self, &core, folder_after);

    /* Folders that hold nothing but that folder get no change of their own. */
    if (part.is_folder && acre_tree_totals (tree, *node).files ==
                              acre_tree_totals (tree, added ? pair->after : pair->before).files)
      part.growth = whole.growth;
    g_array_append_val (self->diff->changes, part);
    whole.growth -= part.growth;
    whole.is_rest = TRUE;
  }
  if (!whole.is_rest || whole.growth != 0)
    g_array_append_val (self->diff->changes, whole);
}

static void
name_merged (Comparison *self, const Pair *pair, const Amount *merged, AcreChangeKind kind)
{
  AcreChange change = change_of (self, pair, pair->after);

  change.kind = kind;
  change.growth = (gint64) (kind == ACRE_CHANGE_GREW ? merged->size : -merged->size);
  change.n_merged = merged->count;
  if (merged->size > 0 || merged->count > 0)
    g_array_append_val (self->diff->changes, change);
}

/* The counts give empty files a weight, so that many of them are merged too. */
static double
weight_of (const Pair *pair)
{
  return (double) pair->up.size + (double) pair->down.size + pair->up.count + pair->down.count;
}

static int
compare_pairs (gconstpointer a, gconstpointer b, gpointer self)
{
  const Pair *first = a, *second = b;
  int order = (weight_of (first) < weight_of (second)) - (weight_of (first) > weight_of (second));

  if (order == 0 && weight_of (first) > 0)
    order = strcmp (name_of (self, first), name_of (self, second));
  return order != 0 ? order : (first->after != ACRE_NO_NODE) - (second->after != ACRE_NO_NODE);
}

/* Names the children that stand out, or queues them if they are open, and the folder for the rest. A change
 * of the top folder would say nothing, so all of its children are named. */
static void
name_children (Comparison *self, const Pair *pair, GPtrArray *queue)
{
  Pair *children = pair_at (self, pair->first_child);
  Pair rest = *pair;
  double left = 0;

  g_sort_array (children, pair->n_children, sizeof (Pair), compare_pairs, self);
  for (guint32 i = 0; i < pair->n_children; i++)
    left += weight_of (&children[i]);

  for (guint32 i = 0; i < pair->n_children; i++) {
    Pair *child = &children[i];

    if (weight_of (child) == 0 || (weight_of (child) * STANDS_OUT < left && pair->after != self->top)) {
      /* A folder whose own size is all that changed is merged too. */
      rest.up.count += child->up.size > 0 && child->up.count == 0;
      rest.down.count += child->down.size > 0 && child->down.count == 0;
      continue;
    }
    left -= weight_of (child);
    add_amount (&rest.up, &child->up, -1);
    add_amount (&rest.down, &child->down, -1);
    child->step = add_step (self->diff, pair->step, name_of (self, child));
    if (is_open (self, child))
      g_ptr_array_add (queue, child);
    else
      name_whole (self, child, pair->after);
  }
  name_merged (self, pair, &rest.up, ACRE_CHANGE_GREW);
  name_merged (self, pair, &rest.down, ACRE_CHANGE_SHRANK);
}

static int
compare_changes (gconstpointer a, gconstpointer b)
{
  gint64 first = ((const AcreChange *) a)->growth, second = ((const AcreChange *) b)->growth;

  return (ABS (first) < ABS (second)) - (ABS (first) > ABS (second));
}

static void
name_all (Comparison *self)
{
  g_autoptr (GPtrArray) queue = g_ptr_array_new ();
  Pair *root = pair_at (self, 0);

  self->diff->gained = root->up.size;
  self->diff->lost = root->down.size;
  if (is_open (self, root))
    g_ptr_array_add (queue, root);
  else
    name_whole (self, root, self->top);
  for (guint i = 0; i < queue->len; i++)
    name_children (self, queue->pdata[i], queue);

  /* The sort is stable. */
  g_array_sort (self->diff->changes, compare_changes);
}

AcreDiff *
acre_diff_new (const AcreTree *before, const AcreTree *after, AcreMetric metric, GCancellable *cancellable)
{
  return acre_diff_new_below (before, after, ACRE_ROOT, metric, cancellable);
}

AcreDiff *
acre_diff_new_below (const AcreTree *before,
                     const AcreTree *after,
                     AcreNode folder,
                     AcreMetric metric,
                     GCancellable *cancellable)
{
  return acre_diff_new_without (before, after, folder, ACRE_NO_NODE, metric, cancellable);
}

AcreDiff *
acre_diff_new_without (const AcreTree *before,
                       const AcreTree *after,
                       AcreNode folder,
                       AcreNode ignored,
                       AcreMetric metric,
                       GCancellable *cancellable)
{
  g_autoptr (AcreDiff) diff = g_atomic_rc_box_new0 (AcreDiff);
  g_autoptr (GArray) pairs = g_array_new (FALSE, FALSE, sizeof (Pair));
  Comparison self = { before, after, folder, metric, diff, pairs, ACRE_NO_NODE, ACRE_NO_NODE };

  /* Else all that is shared or compressed would seem to have changed. */
  if (metric == ACRE_METRIC_ACTUAL_BYTES && acre_tree_has_actual (before) != acre_tree_has_actual (after))
    self.metric = ACRE_METRIC_BYTES;
  diff->n_nodes = acre_tree_node_limit (after);
  diff->growth = g_new0 (gint64, diff->n_nodes);
  diff->changes = g_array_new (FALSE, FALSE, sizeof (AcreChange));
  diff->steps = g_array_new (FALSE, FALSE, sizeof (Step));
  diff->names = g_string_chunk_new (ACRE_NAME_MAX + 1);

  ignore (&self, ignored);
  if (!pair_all (&self, cancellable))
    return NULL;
  if (self.ignored_after != ACRE_NO_NODE)
    forget_ignored_growth (&self);
  for (guint i = pairs->len; i-- > 0;)
    add_up (&self, pair_at (&self, i));
  if (pairs->len > 0)
    name_all (&self);
  return g_steal_pointer (&diff);
}

AcreDiff *
acre_diff_ref (AcreDiff *diff)
{
  return g_atomic_rc_box_acquire (diff);
}

static void
diff_clear (gpointer data)
{
  AcreDiff *diff = data;

  g_free (diff->growth);
  g_array_unref (diff->changes);
  g_array_unref (diff->steps);
  g_string_chunk_free (diff->names);
}

void
acre_diff_unref (AcreDiff *diff)
{
  g_atomic_rc_box_release_full (diff, diff_clear);
}

gint64
acre_diff_growth (const AcreDiff *diff, AcreNode node)
{
  return node < diff->n_nodes ? diff->growth[node] : 0;
}

guint64
acre_diff_gained (const AcreDiff *diff)
{
  return diff->gained;
}

guint64
acre_diff_lost (const AcreDiff *diff)
{
  return diff->lost;
}

const AcreChange *
acre_diff_changes (const AcreDiff *diff, guint *n_changes)
{
  *n_changes = diff->changes->len;
  return (const AcreChange *) (gpointer) diff->changes->data;
}

char *
acre_diff_dup_path (const AcreDiff *diff, const AcreChange *change)
{
  const Step *steps = (const Step *) (gpointer) diff->steps->data;
  g_autofree const char **names = NULL;
  guint depth = 0;

  for (guint32 step = change->step; step != NO_STEP; step = steps[step].parent)
    depth++;
  names = g_new0 (const char *, depth + 1);
  for (guint32 step = change->step; step != NO_STEP; step = steps[step].parent)
    names[--depth] = steps[step].name;
  /* The name of a root in a combined tree may end with a slash. */
  return g_build_pathv ("/", (char **) names);
}
