/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Starts and stops a place's AcreActualMeter by the settings and by what its disks can do. */

#include "app/model/actual-size.h"

#include "app/model/settings.h"
#include "space/actual-meter.h"
#include "system/threads.h"
#include "tree/actual.h"

struct _AcreActualSize {
  GObject parent_instance;

  AcreTreeStore *store;
  GFile *root;
  AcreActualMeter *meter;
  GCancellable *probing;
  gboolean offered, scanning, measuring, closed;
  guint64 used; /* G_MAXUINT64 if not known */
  gboolean overcounted;
};

G_DEFINE_FINAL_TYPE (AcreActualSize, acre_actual_size, G_TYPE_OBJECT)

enum {
  CHANGED,
  MEASURED,
  N_SIGNALS
};

static guint signals[N_SIGNALS];

typedef struct {
  GFile *root;
  gboolean cross_mounts;
  guint64 used;
} Probe;

static gboolean
is_chosen (void)
{
  return g_settings_get_enum (acre_settings (), "area-by") == ACRE_METRIC_ACTUAL_BYTES;
}

static void
on_settled (AcreActualSize *self)
{
  if (!self->measuring || acre_actual_size_get_progress (self, NULL))
    return;
  self->measuring = FALSE;
  g_signal_emit (self, signals[MEASURED], 0);
  g_signal_emit (self, signals[CHANGED], 0);
}

static void
stop_meter (AcreActualSize *self)
{
  if (self->meter == NULL)
    return;
  g_signal_handlers_disconnect_by_data (self->meter, self);
  acre_actual_meter_stop (self->meter);
  g_clear_object (&self->meter);
}

static void
drop_table (AcreTree *tree, gpointer data)
{
  acre_tree_disable_actual (tree);
}

static void
update (AcreActualSize *self)
{
  if (self->meter == NULL && self->root != NULL && self->offered && !self->closed && is_chosen ()) {
    self->meter = acre_actual_meter_new (self->store, self->root,
                                         g_settings_get_boolean (acre_settings (), "cross-mounts"));
    g_signal_connect_swapped (self->meter, "settled", G_CALLBACK (on_settled), self);
  }
  if (self->meter != NULL)
    acre_actual_meter_set_waiting (self->meter, self->scanning);
  self->measuring = acre_actual_size_get_progress (self, NULL);
  g_signal_emit (self, signals[CHANGED], 0);
}

/* The disks */

static void
probe_free (gpointer data)
{
  Probe *probe = data;

  g_object_unref (probe->root);
  g_free (probe);
}

static void
probe_in_thread (GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
  Probe *probe = data;
  gboolean offered = acre_actual_is_offered (probe->root, probe->cross_mounts);

  if (!offered || probe->cross_mounts || !acre_actual_read_used_bytes (probe->root, &probe->used))
    probe->used = G_MAXUINT64;
  g_task_return_boolean (task, offered);
}

static void
on_probed (GObject *source, GAsyncResult *result, gpointer data)
{
  AcreActualSize *self = data;
  const Probe *probe = g_task_get_task_data (G_TASK (result));
  g_autoptr (GError) error = NULL;
  gboolean offered = g_task_propagate_boolean (G_TASK (result), &error);

  /* Cancelled, so `self` may be gone. */
  if (error != NULL || (!offered && !self->offered))
    return;
  self->offered = offered;
  self->used = probe->used;
  self->overcounted = !self->scanning && acre_tree_size (acre_tree_store_get_tree (self->store), ACRE_ROOT,
                                                         ACRE_METRIC_BYTES) > self->used;
  if (!offered) {
    stop_meter (self);
    acre_tree_store_edit (self->store, drop_table, NULL, NULL);
  }
  update (self);
}

static void
start_probe (AcreActualSize *self)
{
  Probe *probe = g_new (Probe, 1);
  g_autoptr (GTask) task = NULL;

  g_cancellable_cancel (self->probing);
  g_clear_object (&self->probing);
  self->probing = g_cancellable_new ();
  *probe = (Probe){ g_object_ref (self->root), g_settings_get_boolean (acre_settings (), "cross-mounts") };
  task = g_task_new (NULL, self->probing, on_probed, self);
  g_task_set_task_data (task, probe, probe_free);
  acre_task_run_in_thread (task, probe_in_thread);
}

static void
acre_actual_size_finalize (GObject *object)
{
  AcreActualSize *self = ACRE_ACTUAL_SIZE (object);

  acre_actual_size_close (self);
  g_clear_object (&self->probing);
  g_clear_object (&self->root);
  g_clear_object (&self->store);

  G_OBJECT_CLASS (acre_actual_size_parent_class)->finalize (object);
}

static void
acre_actual_size_class_init (AcreActualSizeClass *klass)
{
  const GType type = ACRE_TYPE_ACTUAL_SIZE;

  G_OBJECT_CLASS (klass)->finalize = acre_actual_size_finalize;

  signals[CHANGED] = g_signal_new ("changed", type, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
  signals[MEASURED] = g_signal_new ("measured", type, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
}

static void
acre_actual_size_init (AcreActualSize *self)
{
}

AcreActualSize *
acre_actual_size_new (AcreTreeStore *store, GFile *root)
{
  AcreActualSize *self = g_object_new (ACRE_TYPE_ACTUAL_SIZE, NULL);

  self->store = g_object_ref (store);
  self->offered = acre_tree_has_actual (acre_tree_store_get_tree (store));
  if (root == NULL)
    return self;

  self->root = g_object_ref (root);
  self->scanning = TRUE;
  /* Those of a visit would go out of date. */
  if (self->offered && !is_chosen ())
    acre_tree_store_edit (store, drop_table, NULL, NULL);
  g_signal_connect_object (acre_settings (), "changed::area-by", G_CALLBACK (update), self,
                           G_CONNECT_SWAPPED);
  start_probe (self);
  update (self);
  return self;
}

void
acre_actual_size_close (AcreActualSize *self)
{
  self->closed = TRUE;
  g_cancellable_cancel (self->probing);
  stop_meter (self);
}

void
acre_actual_size_set_scanning (AcreActualSize *self, gboolean scanning)
{
  if (self->root == NULL || self->closed || self->scanning == scanning)
    return;
  self->scanning = scanning;
  if (!scanning)
    start_probe (self);
  if (self->meter != NULL)
    update (self);
}

gboolean
acre_actual_size_is_offered (AcreActualSize *self)
{
  return self->offered;
}

AcreMetric
acre_actual_size_get_metric (AcreActualSize *self)
{
  return is_chosen () && !self->offered ? ACRE_METRIC_BYTES
                                        : g_settings_get_enum (acre_settings (), "area-by");
}

gboolean
acre_actual_size_get_progress (AcreActualSize *self, double *fraction)
{
  double unused;

  return self->meter != NULL &&
         acre_actual_meter_get_progress (self->meter, fraction != NULL ? fraction : &unused);
}

void
acre_actual_size_cancel (AcreActualSize *self)
{
  if (!acre_actual_size_get_progress (self, NULL))
    return;
  stop_meter (self);
  acre_tree_store_edit (self->store, drop_table, NULL, NULL);
  if (is_chosen ())
    g_settings_set_enum (acre_settings (), "area-by", ACRE_METRIC_BYTES);
  update (self);
}

gboolean
acre_actual_size_is_overcounted (AcreActualSize *self, guint64 *used)
{
  *used = self->used;
  return self->overcounted &&
         acre_tree_size (acre_tree_store_get_tree (self->store), ACRE_ROOT, ACRE_METRIC_BYTES) > self->used;
}
