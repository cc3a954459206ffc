/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Marks the Trash folders in a place's tree, and keeps the size of its disk's Trash up to date. */

#include "app/model/trash-monitor.h"

#include "remove/trash-contents.h"
#include "remove/trash-folders.h"
#include "tree/trash-nodes.h"

/* How soon a new Trash folder in the tree is marked as one. Each check costs a lookup for every mount. */
#define MARK_DELAY_MS 100

/* Measuring reads the whole Trash, so the next waits this many times as long, within limits. */
#define PAUSE_FACTOR 4
#define MIN_PAUSE_MS 100
#define MAX_PAUSE_MS 5000

struct _AcreTrashMonitor {
  GObject parent_instance;

  AcreTreeStore *store;
  GFile *root;
  GCancellable *cancellable;

  GStrv paths;    /* in the tree, where a Trash is or would be; NULL until known */
  GArray *marked; /* of AcreHandle: as last given to the tree */
  guint mark_source;

  guint64 bytes;
  GStrv folders;       /* of the disk; NULL until measured */
  GPtrArray *monitors; /* one GFileMonitor for each of them */
  gboolean stale;
  gint64 reading_since; /* 0 unless it is measuring */
  guint pause_ms;
  guint pause_source;
};

G_DEFINE_FINAL_TYPE (AcreTrashMonitor, acre_trash_monitor, G_TYPE_OBJECT)

enum {
  PROP_BYTES = 1,
  N_PROPS
};

static GParamSpec *properties[N_PROPS];

/* The tree */

static void
apply_marks (AcreTree *tree, gpointer folders)
{
  acre_tree_set_trash_folders (tree, folders);
}

static void
mark_folders (AcreTrashMonitor *self)
{
  const AcreTree *tree = acre_tree_store_get_tree (self->store);
  g_autoptr (GArray) found = g_array_new (FALSE, FALSE, sizeof (AcreHandle));

  self->mark_source = 0;
  for (gsize i = 0; self->paths[i] != NULL; i++) {
    AcreNode node = acre_tree_find_path (tree, self->paths[i]);

    if (node != ACRE_NO_NODE && acre_tree_is_folder (tree, node))
      g_array_append_vals (found, &(AcreHandle){ acre_tree_handle (tree, node) }, 1);
  }
  if (found->len == self->marked->len &&
      (found->len == 0 || memcmp (found->data, self->marked->data, found->len * sizeof (AcreHandle)) == 0))
    return;

  g_array_unref (self->marked);
  self->marked = g_array_ref (found);
  acre_tree_store_edit (self->store, apply_marks, g_steal_pointer (&found), (GDestroyNotify) g_array_unref);
  if (self->folders != NULL)
    acre_trash_monitor_refresh (self);
}

static void
on_tree_changed (AcreTrashMonitor *self)
{
  if (self->paths != NULL && self->paths[0] != NULL && self->mark_source == 0)
    self->mark_source = g_timeout_add_once (MARK_DELAY_MS, (GSourceOnceFunc) mark_folders, self);
}

static void
list_paths_in_thread (GTask *task, gpointer root, gpointer data, GCancellable *cancellable)
{
  g_task_return_pointer (task, acre_trash_list_folders_below (root), (GDestroyNotify) g_strfreev);
}

static void
on_paths_listed (GObject *root, GAsyncResult *result, gpointer user_data)
{
  GStrv paths = g_task_propagate_pointer (G_TASK (result), NULL);
  AcreTrashMonitor *self = user_data;

  /* Cancelled, so the monitor is gone. */
  if (paths == NULL)
    return;
  self->paths = paths;
  mark_folders (self);
}

/* The size */

static void
monitor_free (gpointer monitor)
{
  g_file_monitor_cancel (monitor);
  g_object_unref (monitor);
}

static void
watch_folders (AcreTrashMonitor *self, GStrv folders)
{
  if (self->folders != NULL &&
      g_strv_equal ((const char *const *) self->folders, (const char *const *) folders))
    return;

  g_strfreev (self->folders);
  self->folders = g_strdupv (folders);
  g_ptr_array_set_size (self->monitors, 0);
  for (gsize i = 0; folders[i] != NULL; i++) {
    g_autoptr (GFile) files = g_file_new_build_filename (folders[i], "files", NULL);
    GFileMonitor *monitor = g_file_monitor_directory (files, G_FILE_MONITOR_NONE, NULL, NULL);

    if (monitor == NULL)
      continue;
    g_signal_connect_object (monitor, "changed", G_CALLBACK (acre_trash_monitor_refresh), self,
                             G_CONNECT_SWAPPED);
    g_ptr_array_add (self->monitors, monitor);
  }
}

static void
on_measured (GObject *source, GAsyncResult *result, gpointer user_data)
{
  g_autoptr (AcreTrashContents) contents = acre_trash_contents_read_finish (result, NULL);
  AcreTrashMonitor *self = user_data;
  gint64 duration_ms;

  /* Cancelled, so the monitor is gone. */
  if (contents == NULL)
    return;
  duration_ms = (g_get_monotonic_time () - self->reading_since) / G_TIME_SPAN_MILLISECOND;
  self->pause_ms = CLAMP (PAUSE_FACTOR * duration_ms, MIN_PAUSE_MS, MAX_PAUSE_MS);
  self->reading_since = 0;
  watch_folders (self, contents->folders);
  if (self->stale)
    acre_trash_monitor_refresh (self);
  if (self->bytes == contents->bytes)
    return;
  self->bytes = contents->bytes;
  g_object_notify_by_pspec (G_OBJECT (self), properties[PROP_BYTES]);
}

static void
measure (AcreTrashMonitor *self)
{
  self->pause_source = 0;
  self->stale = FALSE;
  self->reading_since = g_get_monotonic_time ();
  acre_trash_contents_read_async (self->root, self->cancellable, on_measured, self);
}

void
acre_trash_monitor_refresh (AcreTrashMonitor *self)
{
  g_return_if_fail (ACRE_IS_TRASH_MONITOR (self));

  self->stale = TRUE;
  if (self->reading_since == 0 && self->pause_source == 0)
    self->pause_source = g_timeout_add_once (self->pause_ms, (GSourceOnceFunc) measure, self);
}

/* The object */

static void
acre_trash_monitor_get_property (GObject *object, guint id, GValue *value, GParamSpec *pspec)
{
  g_value_set_uint64 (value, ACRE_TRASH_MONITOR (object)->bytes);
}

static void
acre_trash_monitor_finalize (GObject *object)
{
  AcreTrashMonitor *self = ACRE_TRASH_MONITOR (object);

  g_cancellable_cancel (self->cancellable);
  g_clear_object (&self->cancellable);
  g_clear_handle_id (&self->mark_source, g_source_remove);
  g_clear_handle_id (&self->pause_source, g_source_remove);
  g_ptr_array_unref (self->monitors);
  g_array_unref (self->marked);
  g_strfreev (self->folders);
  g_strfreev (self->paths);
  g_clear_object (&self->root);
  g_clear_object (&self->store);

  G_OBJECT_CLASS (acre_trash_monitor_parent_class)->finalize (object);
}

static void
acre_trash_monitor_class_init (AcreTrashMonitorClass *klass)
{
  GObjectClass *object_class = G_OBJECT_CLASS (klass);

  object_class->get_property = acre_trash_monitor_get_property;
  object_class->finalize = acre_trash_monitor_finalize;

  properties[PROP_BYTES] =
      g_param_spec_uint64 ("bytes", NULL, NULL, 0, G_MAXUINT64, 0, G_PARAM_READABLE | G_PARAM_STATIC_STRINGS);
  g_object_class_install_properties (object_class, N_PROPS, properties);
}

static void
acre_trash_monitor_init (AcreTrashMonitor *self)
{
  self->cancellable = g_cancellable_new ();
  self->marked = g_array_new (FALSE, FALSE, sizeof (AcreHandle));
  self->monitors = g_ptr_array_new_with_free_func (monitor_free);
}

AcreTrashMonitor *
acre_trash_monitor_new (AcreTreeStore *store, GFile *root)
{
  AcreTrashMonitor *self = g_object_new (ACRE_TYPE_TRASH_MONITOR, NULL);
  g_autoptr (GTask) task = g_task_new (root, self->cancellable, on_paths_listed, self);

  self->store = g_object_ref (store);
  self->root = g_object_ref (root);
  g_signal_connect_object (store, "changed", G_CALLBACK (on_tree_changed), self, G_CONNECT_SWAPPED);
  g_task_set_return_on_cancel (task, TRUE);
  g_task_run_in_thread (task, list_paths_in_thread);
  return self;
}
