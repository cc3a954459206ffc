/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Works in rounds. Each reads the stale files in several threads, and then works out the sharing anew. */

#include "space/actual-meter.h"

#include <sys/statvfs.h>

#include "space/block-batch.h"
#include "system/root-set.h"
#include "system/threads.h"
#include "tree/sharing.h"

/* The file system's locks leave nothing to gain from more. */
#define MAX_LANES 8

/* After a change it waits this long, or so many times as long as it took over the last one. Shorter follows
 * sooner, and takes more of the processor while changes keep coming. */
#define MIN_PAUSE_MS 150
#define MAX_PAUSE_MS 60000
#define PAUSE_FACTOR 5

/* How often it looks again at data that the kernel has yet to write. */
#define DELAYED_SECONDS 3

/* Rounds that follow one another at once, since one found other files to be stale. */
#define MAX_FOLLOW_UPS 5

/* Cloning a file makes its blocks shared without any event for it, and a tree does not know where unshared
 * blocks lie. So the original is looked for by reading files again. */
typedef enum {
  SEARCH_NONE,
  SEARCH_SAME_LENGTH,
  SEARCH_ALL,
} Search;

struct _AcreActualMeter {
  GObject parent_instance;

  AcreTreeStore *store;
  GHashTable *roots;
  gboolean cross_mounts;
  GCancellable *cancellable;

  AcreBlockDisks *disks; /* made anew after each scan */
  gboolean can_share;
  gboolean waiting, busy, has_settled;
  gboolean scanned;    /* a scan has ended, and no round has begun since */
  gboolean after_scan; /* this round and its follow-ups are for a scan */
  guint32 stamp;       /* of the tree, when the last round left nothing to do */
  guint timer, delayed_timer, pause_ms;

  gint64 began_at;
  AcreNode next;
  guint n_lanes, n_follow_ups;
  Search search;
  GArray *newly_shared, *delayed; /* of AcreHandle */
  AcreSharing *sharing;           /* on its way into the tree */
  guint32 sharing_stamp;
};

G_DEFINE_FINAL_TYPE (AcreActualMeter, acre_actual_meter, G_TYPE_OBJECT)

static guint settled_signal;

static void begin_round (AcreActualMeter *self);
static void queue_lane (AcreActualMeter *self, AcreBlockBatch *batch);

static gboolean
add_roots (AcreBlockDisks *disks, GHashTable *roots, gboolean cross_mounts)
{
  gboolean can_share = cross_mounts && acre_any_mount_may_share ();
  GHashTableIter iter;
  GFile *root;

  g_hash_table_iter_init (&iter, roots);
  while (g_hash_table_iter_next (&iter, NULL, (gpointer *) &root))
    can_share |= g_file_is_native (root) && acre_block_disks_add_root (disks, g_file_peek_path (root));
  return can_share;
}

gboolean
acre_actual_is_offered (GFile *root, gboolean cross_mounts)
{
  g_autoptr (AcreBlockDisks) disks = acre_block_disks_new ();
  g_autoptr (GHashTable) roots = acre_root_set_index (root);

  return add_roots (disks, roots, cross_mounts && acre_root_set_has_local (root));
}

/* Each subvolume of btrfs has an ID of its own, so a disk is known by its figures. */
gboolean
acre_actual_read_used_bytes (GFile *root, guint64 *bytes)
{
  g_autoptr (GPtrArray) roots = acre_root_set_list (root);
  g_autofree struct statvfs *disks = g_new (struct statvfs, roots->len);

  *bytes = 0;
  if (!acre_actual_is_offered (root, FALSE))
    return FALSE;
  for (guint i = 0; i < roots->len; i++) {
    guint same = 0;

    if (!g_file_is_native (roots->pdata[i]) || statvfs (g_file_peek_path (roots->pdata[i]), &disks[i]) != 0)
      return FALSE;
    while (disks[same].f_blocks != disks[i].f_blocks || disks[same].f_bfree != disks[i].f_bfree)
      same++;
    if (same == i)
      *bytes += (guint64) (disks[i].f_blocks - disks[i].f_bfree) * disks[i].f_frsize;
  }
  return TRUE;
}

static gboolean
is_stopped (AcreActualMeter *self)
{
  return g_cancellable_is_cancelled (self->cancellable);
}

static guint32
get_stamp (AcreActualMeter *self)
{
  return acre_tree_stamp (acre_tree_store_get_tree (self->store), ACRE_ROOT);
}

static void
queue_edit (AcreActualMeter *self, AcreEditFunc edit)
{
  acre_tree_store_edit (self->store, edit, g_object_ref (self), g_object_unref);
}

/* Scheduling */

static void
on_timer (gpointer data)
{
  AcreActualMeter *self = data;

  self->timer = 0;
  if (self->busy || self->waiting)
    return;
  self->began_at = g_get_monotonic_time ();
  begin_round (self);
}

static void
schedule (AcreActualMeter *self)
{
  if (is_stopped (self) || self->busy || self->waiting || self->timer != 0)
    return;
  if (self->scanned || get_stamp (self) != self->stamp)
    self->timer = g_timeout_add_once (self->scanned ? 0 : self->pause_ms, on_timer, self);
}

static void
mark_delayed (AcreTree *tree, gpointer data)
{
  AcreActualMeter *self = data;

  for (guint i = 0; i < self->delayed->len; i++) {
    AcreNode node = acre_tree_resolve (tree, g_array_index (self->delayed, AcreHandle, i));

    if (node != ACRE_NO_NODE)
      acre_tree_mark_stale (tree, node);
  }
  g_array_set_size (self->delayed, 0);
}

static void
on_delayed_timer (gpointer data)
{
  AcreActualMeter *self = data;

  self->delayed_timer = 0;
  queue_edit (self, mark_delayed);
}

static void
settle (gpointer data)
{
  g_autoptr (AcreActualMeter) self = data;
  gint64 taken_ms = self->after_scan ? 0 : (g_get_monotonic_time () - self->began_at) / 1000;

  if (is_stopped (self))
    return;
  self->pause_ms = CLAMP (PAUSE_FACTOR * taken_ms, MIN_PAUSE_MS, MAX_PAUSE_MS);
  self->busy = self->after_scan = FALSE;
  self->has_settled = TRUE;
  self->n_follow_ups = 0;
  if (self->delayed->len > 0 && self->delayed_timer == 0)
    self->delayed_timer = g_timeout_add_once (DELAYED_SECONDS * 1000, on_delayed_timer, self);
  schedule (self);
  g_signal_emit (self, settled_signal, 0);
}

/* The sharing */

/* A set of the lengths of the newly shared files whose originals are not known. */
static GHashTable *
collect_lengths (AcreActualMeter *self, const AcreTree *tree)
{
  GHashTable *lengths = g_hash_table_new_full (g_int64_hash, g_int64_equal, g_free, NULL);

  for (guint i = 0; i < self->newly_shared->len; i++) {
    AcreNode node = acre_tree_resolve (tree, g_array_index (self->newly_shared, AcreHandle, i));
    guint64 length;

    if (node == ACRE_NO_NODE || !acre_tree_lacks_sharer (tree, node))
      continue;
    length = acre_tree_size (tree, node, ACRE_METRIC_APPARENT_BYTES);
    g_hash_table_add (lengths, g_memdup2 (&length, sizeof length));
  }
  return lengths;
}

/* Returns whether it has marked files to be read again. */
static gboolean
search_originals (AcreActualMeter *self, AcreTree *tree)
{
  g_autoptr (GHashTable) lengths = collect_lengths (self, tree);

  if (g_hash_table_size (lengths) == 0 || self->search == SEARCH_ALL) {
    g_array_set_size (self->newly_shared, 0);
    self->search = SEARCH_NONE;
    return FALSE;
  }

  self->search++;
  for (AcreNode node = 0; node < acre_tree_node_limit (tree); node++) {
    guint64 length = acre_tree_size (tree, node, ACRE_METRIC_APPARENT_BYTES);

    if (self->search == SEARCH_ALL || g_hash_table_contains (lengths, &length))
      acre_tree_mark_stale (tree, node);
  }
  return TRUE;
}

static void
follow_up (gpointer data)
{
  g_autoptr (AcreActualMeter) self = data;

  if (!is_stopped (self))
    begin_round (self);
}

static void
apply_sharing (AcreTree *tree, gpointer data)
{
  AcreActualMeter *self = data;
  g_autoptr (AcreSharing) sharing = g_steal_pointer (&self->sharing);
  gboolean is_current, found_stale;

  if (is_stopped (self))
    return;
  acre_tree_commit (tree);
  is_current = get_stamp (self) == self->sharing_stamp;
  found_stale = acre_tree_apply_sharing (tree, sharing);
  found_stale |= search_originals (self, tree);
  acre_tree_commit (tree);

  /* A stamp that the tree has had before asks for another round. */
  is_current = is_current && (!self->can_share || acre_tree_next_stale (tree, 0) == ACRE_NO_NODE);
  self->stamp = is_current ? get_stamp (self) : self->sharing_stamp;
  acre_tree_store_after_commit (self->store,
                                found_stale && self->n_follow_ups++ < MAX_FOLLOW_UPS ? follow_up : settle,
                                g_object_ref (self));
}

static gpointer
make_sharing (const AcreTree *tree, gpointer data, GCancellable *cancellable, GError **error)
{
  return acre_sharing_new (tree);
}

static void
on_sharing_made (GObject *store, GAsyncResult *result, gpointer data)
{
  g_autoptr (AcreActualMeter) self = data;

  self->sharing = acre_tree_store_read_finish (self->store, result, NULL);
  self->sharing_stamp = get_stamp (self);
  if (self->sharing != NULL)
    queue_edit (self, apply_sharing);
}

/* Lanes, each of which has one batch at a time */

typedef struct {
  AcreActualMeter *meter;
  AcreBlockBatch *batch; /* or NULL */
  AcreBlockReading reading;
} Lane;

static void
lane_free (gpointer data)
{
  Lane *lane = data;

  g_clear_pointer (&lane->batch, acre_block_batch_free);
  g_object_unref (lane->meter);
  g_free (lane);
}

static void
read_batch (GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
  Lane *lane = data;
  g_autoptr (AcreBlockReader) reader = acre_block_reader_new (lane->meter->disks, lane->reading);

  acre_block_batch_read (lane->batch, reader, cancellable);
  g_task_return_boolean (task, TRUE);
}

static void
on_batch_read (GObject *source, GAsyncResult *result, gpointer data)
{
  Lane *lane = data;

  queue_lane (lane->meter, g_steal_pointer (&lane->batch));
  lane_free (lane);
}

static void
run_lane (gpointer data)
{
  Lane *lane = data;
  AcreActualMeter *self = lane->meter;
  g_autoptr (GTask) task = NULL;

  if (lane->batch == NULL) {
    if (--self->n_lanes == 0)
      acre_tree_store_read_async (self->store, make_sharing, NULL, NULL, (GDestroyNotify) acre_sharing_unref,
                                  self->cancellable, on_sharing_made, g_object_ref (self));
    lane_free (lane);
    return;
  }
  task = g_task_new (NULL, self->cancellable, on_batch_read, lane);
  g_task_set_task_data (task, lane, NULL);
  acre_task_run_in_thread (task, read_batch);
}

static void
exchange_batch (AcreTree *tree, gpointer data)
{
  const Lane *done = data;
  AcreActualMeter *self = done->meter;
  gboolean reads_all = !self->has_settled && self->n_follow_ups == 0;
  Lane *next;

  if (is_stopped (self))
    return;
  acre_tree_enable_actual (tree);
  if (done->batch != NULL)
    acre_block_batch_apply (done->batch, tree, reads_all ? NULL : self->newly_shared, self->delayed);

  next = g_new (Lane, 1);
  *next = (Lane){ g_object_ref (self),
                  self->can_share ? acre_block_batch_take (tree, self->roots, &self->next) : NULL,
                  reads_all ? ACRE_READ_ALL_FILES : ACRE_READ_CHANGED_FILES };
  acre_tree_store_after_commit (self->store, run_lane, next);
}

static void
queue_lane (AcreActualMeter *self, AcreBlockBatch *batch)
{
  Lane *lane = g_new (Lane, 1);

  *lane = (Lane){ g_object_ref (self), batch };
  acre_tree_store_edit_in_background (self->store, exchange_batch, lane, lane_free);
}

/* One lane more than there are processors, since each waits for the main loop between its batches. */
static void
start_lanes (AcreActualMeter *self)
{
  self->next = 0;
  self->n_lanes = MIN (g_get_num_processors () + 1, MAX_LANES);
  for (guint i = 0; i < self->n_lanes; i++)
    queue_lane (self, NULL);
}

static void
find_disks (GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
  AcreActualMeter *self = source;

  g_task_return_boolean (task, add_roots (self->disks, self->roots, self->cross_mounts));
}

static void
on_disks_found (GObject *source, GAsyncResult *result, gpointer data)
{
  AcreActualMeter *self = ACRE_ACTUAL_METER (source);

  self->can_share = g_task_propagate_boolean (G_TASK (result), NULL);
  start_lanes (self);
}

static void
begin_round (AcreActualMeter *self)
{
  g_autoptr (GTask) task = NULL;

  self->busy = TRUE;
  if (!self->scanned) {
    start_lanes (self);
    return;
  }
  self->scanned = FALSE;
  self->after_scan = TRUE;
  self->next = 0;
  g_clear_pointer (&self->disks, acre_block_disks_free);
  self->disks = acre_block_disks_new ();
  task = g_task_new (self, self->cancellable, on_disks_found, NULL);
  acre_task_run_in_thread (task, find_disks);
}

static void
acre_actual_meter_finalize (GObject *object)
{
  AcreActualMeter *self = ACRE_ACTUAL_METER (object);

  acre_actual_meter_stop (self);
  g_clear_pointer (&self->disks, acre_block_disks_free);
  g_clear_pointer (&self->sharing, acre_sharing_unref);
  g_array_unref (self->newly_shared);
  g_array_unref (self->delayed);
  g_hash_table_unref (self->roots);
  g_object_unref (self->cancellable);
  g_clear_object (&self->store);

  G_OBJECT_CLASS (acre_actual_meter_parent_class)->finalize (object);
}

static void
acre_actual_meter_class_init (AcreActualMeterClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = acre_actual_meter_finalize;

  settled_signal = g_signal_new ("settled", ACRE_TYPE_ACTUAL_METER, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                 G_TYPE_NONE, 0);
}

static void
acre_actual_meter_init (AcreActualMeter *self)
{
  self->cancellable = g_cancellable_new ();
  self->newly_shared = g_array_new (FALSE, FALSE, sizeof (AcreHandle));
  self->delayed = g_array_new (FALSE, FALSE, sizeof (AcreHandle));
  self->waiting = TRUE;
}

AcreActualMeter *
acre_actual_meter_new (AcreTreeStore *store, GFile *root, gboolean cross_mounts)
{
  AcreActualMeter *self = g_object_new (ACRE_TYPE_ACTUAL_METER, NULL);

  self->store = g_object_ref (store);
  self->roots = acre_root_set_index (root);
  self->cross_mounts = cross_mounts;
  g_signal_connect_swapped (store, "changed", G_CALLBACK (schedule), self);
  return self;
}

void
acre_actual_meter_set_waiting (AcreActualMeter *self, gboolean waiting)
{
  if (self->waiting == waiting)
    return;
  self->waiting = waiting;
  self->scanned = !waiting;
  g_clear_handle_id (&self->timer, g_source_remove);
  schedule (self);
}

gboolean
acre_actual_meter_get_progress (AcreActualMeter *self, double *fraction)
{
  double limit = acre_tree_node_limit (acre_tree_store_get_tree (self->store));

  *fraction = self->after_scan ? MIN (self->n_follow_ups > 0 ? 1 : self->next / limit, 1) : 0;
  return !is_stopped (self) && !self->waiting && (self->scanned || self->after_scan);
}

void
acre_actual_meter_stop (AcreActualMeter *self)
{
  if (is_stopped (self))
    return;
  g_cancellable_cancel (self->cancellable);
  g_clear_handle_id (&self->timer, g_source_remove);
  g_clear_handle_id (&self->delayed_timer, g_source_remove);
  g_signal_handlers_disconnect_by_data (self->store, self);
}
