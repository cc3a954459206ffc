/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Keeps a model's totals and stamps, and makes up trees and their histories. */

#include "model.h"

#include <math.h>

static guint64 next_first_key = 1;

static guint32
add_node (Model *self, guint32 parent, gboolean is_folder)
{
  guint32 index = self->nodes->len;
  ModelNode node = { g_strdup_printf ("entry %u", index), .parent = parent };

  if (is_folder)
    node.children = g_array_new (FALSE, FALSE, sizeof (guint32));
  g_array_append_val (self->nodes, node);
  if (index != MODEL_ROOT)
    g_array_append_val (model_node (self, parent)->children, index);
  return index;
}

/* Unsigned sums wrap, so a decrease is passed as its negation. */
static void
add_upwards (Model *self, guint32 index, guint64 weight, guint32 n_leaves)
{
  self->stamp++;
  for (;; index = model_node (self, index)->parent) {
    ModelNode *node = model_node (self, index);

    node->weight += weight;
    node->n_leaves += n_leaves;
    node->stamp = self->stamp;
    if (index == MODEL_ROOT)
      return;
  }
}

Model *
model_new (guint32 seed)
{
  Model *self = g_new0 (Model, 1);

  self->nodes = g_array_new (FALSE, FALSE, sizeof (ModelNode));
  self->random = g_rand_new_with_seed (seed);
  add_node (self, MODEL_ROOT, TRUE);
  model_rescan (self);
  return self;
}

void
model_free (Model *self)
{
  for (guint i = 0; i < self->nodes->len; i++) {
    g_free (model_node (self, i)->name);
    g_clear_pointer (&model_node (self, i)->children, g_array_unref);
  }
  g_array_unref (self->nodes);
  g_rand_free (self->random);
  g_free (self);
}

guint32
model_add_file (Model *self, guint32 parent, guint64 size)
{
  guint32 file = add_node (self, parent, FALSE);

  add_upwards (self, file, size, 1);
  return file;
}

guint32
model_add_folder (Model *self, guint32 parent)
{
  guint32 folder = add_node (self, parent, TRUE);

  add_upwards (self, folder, 0, 0);
  return folder;
}

void
model_resize (Model *self, guint32 file, guint64 size)
{
  add_upwards (self, file, size - model_node (self, file)->weight, 0);
}

void
model_rename (Model *self, guint32 node, const char *name)
{
  g_free (model_node (self, node)->name);
  model_node (self, node)->name = g_strdup (name);
  add_upwards (self, node, 0, 0);
}

void
model_remove (Model *self, guint32 node)
{
  ModelNode *removed = model_node (self, node);
  GArray *siblings = model_node (self, removed->parent)->children;
  guint position = 0;

  while (g_array_index (siblings, guint32, position) != node)
    position++;
  g_array_remove_index_fast (siblings, position);
  add_upwards (self, removed->parent, -removed->weight, -removed->n_leaves);
  removed->is_gone = TRUE;
  for (guint i = node + 1; removed->children != NULL && i < self->nodes->len; i++)
    model_node (self, i)->is_gone |= model_node (self, model_node (self, i)->parent)->is_gone;
}

void
model_restore (Model *self, guint32 file)
{
  ModelNode *node = model_node (self, file);

  g_array_append_val (model_node (self, node->parent)->children, file);
  add_upwards (self, node->parent, node->weight, 1);
  node->is_gone = FALSE;
}

GStrv
model_path (const Model *self, guint32 node)
{
  GPtrArray *names = g_ptr_array_new ();

  for (; node != MODEL_ROOT; node = model_node (self, node)->parent)
    g_ptr_array_insert (names, 0, g_strdup (model_node (self, node)->name));
  g_ptr_array_add (names, NULL);
  return (GStrv) g_ptr_array_free (names, FALSE);
}

void
model_rescan (Model *self)
{
  self->first_key = next_first_key++ << 32;
  for (guint i = 0; i < self->nodes->len; i++) {
    GArray *children = model_node (self, i)->children;

    for (guint n = children != NULL ? children->len : 0; n > 1; n--) {
      guint32 *last = &g_array_index (children, guint32, n - 1), moved = *last;
      guint32 *other = &g_array_index (children, guint32, g_rand_int_range (self->random, 0, (gint32) n));

      *last = *other;
      *other = moved;
    }
  }
}

static double
log_normal (Model *self, double median, double spread)
{
  double radius = sqrt (-2 * log (1 - g_rand_double (self->random)));

  return median * exp (spread * radius * cos (2 * G_PI * g_rand_double (self->random)));
}

static gboolean
chance (Model *self, double probability)
{
  return g_rand_double (self->random) < probability;
}

void
model_grow (Model *self, guint32 folder, guint n_files, double median, double spread)
{
  typedef struct {
    guint32 folder;
    guint n_files;
    double median;
  } Job;
  g_autoptr (GArray) jobs = g_array_new (FALSE, FALSE, sizeof (Job));

  g_array_append_vals (jobs, &(Job){ folder, n_files, median }, 1);
  for (guint next = 0; next < jobs->len; next++) {
    Job job = g_array_index (jobs, Job, next);
    guint own = (guint) ceil (log_normal (self, 6, 1.3));

    own = MIN (own, job.n_files);
    for (guint i = 0; i < own; i++)
      model_add_file (self, job.folder, (guint64) ceil (log_normal (self, job.median, spread)));
    for (guint left = job.n_files - own; left > 0;) {
      Job inner = { model_add_folder (self, job.folder),
                    1 + (guint) (left * pow (g_rand_double (self->random), 3)) };

      inner.median = log_normal (self, job.median, spread / 4);
      g_array_append_val (jobs, inner);
      left -= inner.n_files;
    }
  }
}

guint32
model_pick (Model *self, gboolean is_folder)
{
  for (;;) {
    guint32 index = g_rand_int_range (self->random, 0, (gint32) self->nodes->len);
    const ModelNode *node = model_node (self, index);

    if (!node->is_gone && (node->children != NULL) == is_folder)
      return index;
  }
}

guint32
model_pick_large (Model *self)
{
  guint32 largest = model_pick (self, FALSE);

  for (guint i = 0; i < model_node (self, MODEL_ROOT)->n_leaves / 4; i++) {
    guint32 file = model_pick (self, FALSE);

    largest = model_node (self, file)->weight > model_node (self, largest)->weight ? file : largest;
  }
  return largest;
}

/* Folders of many small files, beside folders of a few huge ones. */
static void
fill_home (Model *self)
{
  for (guint i = 0; i < 7; i++)
    model_grow (self, model_add_folder (self, MODEL_ROOT), i < 3 ? 12 : 200, i < 3 ? 1e8 : 1e6, 1.2);
}

Model *
model_start_history (ModelHistory history, guint32 seed)
{
  Model *self = model_new (seed);

  if (history == MODEL_DISK)
    model_grow (self, MODEL_ROOT, 3000, 20000, 2);
  else if (history == MODEL_CLEANUP)
    fill_home (self);
  else
    model_grow (self, MODEL_ROOT, history == MODEL_EDITS ? 200 : 30, 3000, 1.4);
  return self;
}

static void
change_files (Model *self, double changed, double spread, double added, double removed)
{
  guint n = model_node (self, MODEL_ROOT)->n_leaves;

  for (guint i = 0; i < n; i++) {
    guint32 file = model_pick (self, FALSE);

    if (chance (self, changed))
      model_resize (self, file,
                    (guint64) ceil (log_normal (self, 1.02 * model_node (self, file)->weight, spread)));
    if (chance (self, added))
      model_add_file (self, model_node (self, file)->parent, (guint64) ceil (log_normal (self, 2000, 1.4)));
    if (chance (self, removed) && model_node (self, MODEL_ROOT)->n_leaves > 1)
      model_remove (self, file);
  }
}

/* Returns the number of files that went. */
static guint
remove_folder (Model *self)
{
  guint32 folder = model_pick (self, TRUE);
  guint n_files = model_node (self, folder)->n_leaves;

  if (3 * n_files > model_node (self, MODEL_ROOT)->n_leaves)
    return 0;
  model_remove (self, folder);
  return n_files;
}

static void
use_disk (Model *self)
{
  double total = model_node (self, MODEL_ROOT)->weight;
  guint32 file = model_pick (self, FALSE);

  change_files (self, 0.01, 0.5, 0.002, 0.002);
  if (chance (self, 0.3) && !model_node (self, file)->is_gone)
    model_resize (self, file, (guint64) (total * g_rand_double_range (self->random, 0.01, 0.1)));
  if (chance (self, 0.3))
    model_grow (self, model_add_folder (self, model_pick (self, TRUE)), 100, total / 20000, 1.5);
  for (guint i = 0; i < 3; i++)
    remove_folder (self);
}

static void
clean_up (Model *self)
{
  guint32 file = model_pick_large (self), folder = model_node (self, model_pick_large (self))->parent;
  double total = model_node (self, MODEL_ROOT)->weight, kind = g_rand_double (self->random);

  if (kind < 0.4)
    model_add_file (self, folder, (guint64) (total * g_rand_double_range (self->random, 0.03, 0.2)));
  else if (kind < 0.6)
    model_add_file (self, folder, model_node (self, file)->weight);
  if (kind >= 0.4)
    model_remove (self, file);
}

void
model_step_history (Model *self, ModelHistory history)
{
  if (history == MODEL_EDITS) {
    change_files (self, 0.1, 0.2, 0.01, 0.004);
  } else if (history == MODEL_DISK) {
    use_disk (self);
  } else if (history == MODEL_CLEANUP) {
    clean_up (self);
  } else {
    guint moved = chance (self, 0.3) ? remove_folder (self) : 0;

    change_files (self, 0.4, 0.35, 0.08, 0.03);
    if (chance (self, 0.5) || moved > 0)
      model_grow (self, model_add_folder (self, model_pick (self, TRUE)), moved + 4, 3000, 1.4);
  }
}

static int
compare_weights (gconstpointer a, gconstpointer b)
{
  const AcreWeightedSite *p = a, *q = b;

  return (p->weight < q->weight) - (p->weight > q->weight);
}

void
model_paper_weights (GRand *random, AcreWeightedSite *weighted, guint n)
{
  for (guint i = 0; i < n; i++)
    weighted[i].weight = (1 - g_rand_double (random)) * (i % 10 < 3 ? 10 : 1);
  qsort (weighted, n, sizeof *weighted, compare_weights);
  for (guint i = 0; i < n; i++)
    weighted[i].site = i;
}

static inline AcreItem
describe (const Model *self, guint32 index)
{
  const ModelNode *node = model_node (self, index);

  return (AcreItem){ self->first_key + index, node->name,  node->weight,
                     node->n_leaves,          node->stamp, node->children != NULL };
}

static void
list_children (gconstpointer source, guint64 key, GArray *items)
{
  const Model *self = source;
  const GArray *children = model_node (self, (guint32) (key - self->first_key))->children;
  guint first = items->len;

  g_array_set_size (items, first + children->len);
  for (guint i = 0; i < children->len; i++)
    g_array_index (items, AcreItem, first + i) = describe (self, g_array_index (children, guint32, i));
}

static void
list_large_children (gconstpointer source, guint64 key, guint64 least, GArray *items, AcreSmallItems *small)
{
  const Model *self = source;
  const GArray *children = model_node (self, (guint32) (key - self->first_key))->children;
  AcreSmallItems sum = { 0 };

  for (guint i = 0; i < children->len; i++) {
    guint32 child = g_array_index (children, guint32, i);
    guint64 weight = model_node (self, child)->weight;

    if (weight >= least)
      g_array_append_vals (items, (AcreItem[]){ describe (self, child) }, 1);
    else
      sum = (AcreSmallItems){ sum.n + 1, sum.weight + weight, MAX (sum.largest, weight) };
  }
  *small = sum;
}

AcreHierarchy
model_hierarchy (const Model *self)
{
  return (AcreHierarchy){ describe (self, MODEL_ROOT), list_children, self, list_large_children };
}

AcreMap *
model_lay_out_in (const Model *self, AcreLayout *layout, AcreViewport viewport)
{
  AcreHierarchy hierarchy = model_hierarchy (self);

  return acre_layout_run (layout, &hierarchy, &viewport, NULL);
}

AcreMap *
model_lay_out (const Model *self, AcreLayout *layout, double min_area)
{
  return model_lay_out_in (self, layout, (AcreViewport){ 1920, 1080, min_area });
}
