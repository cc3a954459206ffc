/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Monitors the paths that lead to the roots, the mounts in them, and the roots that are files. */

#include "watch/root-monitor.h"

#include "system/mounts.h"
#include "system/threads.h"
#include "tree/roots.h"
#include "watch/mount-monitor.h"
#include "watch/timer.h"

/* The least time between two reports of writes to a file, in milliseconds. */
#define FILE_RATE_LIMIT 40

/* How often a file is measured if its location reports no changes. */
#define FILE_POLL_INTERVAL (2 * G_TIME_SPAN_SECOND)

typedef struct {
  AcreRootMonitor *monitor;
  char *location;
  char *real_path;            /* of a folder */
  GFileMonitor *file_monitor; /* a file without one is polled */
} Root;

struct _AcreRootMonitor {
  const AcreTree *tree;
  AcreWatches *watches;
  AcreDirtySet *dirty_set;
  void (*changed) (gpointer data, gboolean check_roots);
  gpointer data;

  GHashTable *roots; /* location → Root */
  GCancellable *cancellable;
  AcreMountMonitor *mounts; /* NULL until there is a local folder */
  GSource *poll_timer;
};

static void
root_free (gpointer data)
{
  Root *root = data;

  if (root->file_monitor != NULL) {
    g_signal_handlers_disconnect_by_data (root->file_monitor, root);
    g_file_monitor_cancel (root->file_monitor);
    g_object_unref (root->file_monitor);
  }
  g_free (root->real_path);
  g_free (root->location);
  g_free (root);
}

static Root *
add_root (AcreRootMonitor *monitor, AcreNode node)
{
  Root *root = g_new0 (Root, 1);

  root->monitor = monitor;
  root->location = g_strdup (acre_tree_root_location (monitor->tree, node));
  g_hash_table_replace (monitor->roots, root->location, root);
  return root;
}

static AcreNode
node_of (const Root *root)
{
  const AcreTree *tree = root->monitor->tree;

  return acre_tree_is_combined (tree) ? acre_tree_find_child (tree, ACRE_ROOT, root->location) : ACRE_ROOT;
}

static void
measure_again (const Root *root)
{
  AcreNode node = node_of (root);

  if (node == ACRE_NO_NODE)
    return;
  acre_dirty_set_add_entry (root->monitor->dirty_set, node);
  root->monitor->changed (root->monitor->data, FALSE);
}

/* Folders */

/* Returns whether the mount point is the root, or is below or above it. */
static gboolean
note_mount_point_in (const Root *root, const char *path)
{
  const char *below = acre_path_below (path, root->real_path);
  AcreNode node;

  if (below == NULL || *below == '\0')
    return acre_path_below (root->real_path, path) != NULL;

  node = acre_tree_find_below (root->monitor->tree, node_of (root), below + 1);
  if (node != ACRE_NO_NODE)
    acre_dirty_set_add_entry (root->monitor->dirty_set, node);
  return TRUE;
}

static gboolean
note_mount_point (gpointer data, const char *path)
{
  AcreRootMonitor *monitor = data;
  gboolean relevant = FALSE;
  GHashTableIter iter;
  const Root *root;

  g_hash_table_iter_init (&iter, monitor->roots);
  while (g_hash_table_iter_next (&iter, NULL, (gpointer *) &root))
    relevant |= root->real_path != NULL && note_mount_point_in (root, path);
  if (relevant)
    monitor->changed (monitor->data, TRUE);
  return relevant;
}

static void
watch_path_in_thread (GTask *task, gpointer watches, gpointer real_path, GCancellable *cancellable)
{
  acre_watches_add_root_path (watches, real_path);
  g_task_return_boolean (task, TRUE);
}

/* The root may have moved before those watches were in place. Of several roots only that one is checked. */
static void
on_path_watched (GObject *object, GAsyncResult *result, gpointer user_data)
{
  AcreRootMonitor *monitor = user_data;

  if (!g_task_propagate_boolean (G_TASK (result), NULL))
    return;
  if (acre_tree_is_combined (monitor->tree))
    measure_again (g_hash_table_lookup (monitor->roots, g_object_get_data (G_OBJECT (result), "location")));
  else
    monitor->changed (monitor->data, TRUE);
}

static void
watch_path (const Root *root, char *real_path)
{
  AcreRootMonitor *monitor = root->monitor;
  g_autoptr (GTask) task = g_task_new (monitor->watches, monitor->cancellable, on_path_watched, monitor);

  g_object_set_data_full (G_OBJECT (task), "location", g_strdup (root->location), g_free);
  g_task_set_task_data (task, real_path, g_free);
  acre_task_run_in_thread (task, watch_path_in_thread);
}

void
acre_root_monitor_add_folder (AcreRootMonitor *monitor, AcreNode node, const char *real_path)
{
  Root *root = add_root (monitor, node);

  root->real_path = g_strdup (real_path);
  if (monitor->mounts == NULL)
    monitor->mounts = acre_mount_monitor_new (note_mount_point, monitor);
  watch_path (root, g_strdup (real_path));
}

void
acre_root_monitor_check_mounts (AcreRootMonitor *monitor)
{
  if (monitor->mounts != NULL)
    acre_mount_monitor_check (monitor->mounts);
}

/* Files */

static void
poll_files (gpointer data)
{
  AcreRootMonitor *monitor = data;
  GHashTableIter iter;
  const Root *root;

  g_hash_table_iter_init (&iter, monitor->roots);
  while (g_hash_table_iter_next (&iter, NULL, (gpointer *) &root))
    if (root->real_path == NULL && root->file_monitor == NULL)
      measure_again (root);
  acre_timer_set_in (monitor->poll_timer, FILE_POLL_INTERVAL);
}

void
acre_root_monitor_add_file (AcreRootMonitor *monitor, AcreNode node, const char *real_path)
{
  Root *root = add_root (monitor, node);

  if (real_path != NULL) {
    g_autoptr (GFile) real = g_vfs_get_file_for_path (g_vfs_get_local (), real_path);

    root->file_monitor = g_file_monitor_file (real, G_FILE_MONITOR_NONE, NULL, NULL);
  }
  if (root->file_monitor != NULL) {
    g_file_monitor_set_rate_limit (root->file_monitor, FILE_RATE_LIMIT);
    g_signal_connect_swapped (root->file_monitor, "changed", G_CALLBACK (measure_again), root);
    /* GIO does not report that a folder above the file has moved. */
    watch_path (root, g_path_get_dirname (real_path));
  } else {
    acre_timer_set_in (monitor->poll_timer, FILE_POLL_INTERVAL);
  }
}

AcreRootMonitor *
acre_root_monitor_new (const AcreTree *tree,
                       AcreWatches *watches,
                       AcreDirtySet *dirty_set,
                       void (*changed) (gpointer data, gboolean check_roots),
                       gpointer data)
{
  AcreRootMonitor *monitor = g_new (AcreRootMonitor, 1);

  *monitor = (AcreRootMonitor){ tree, watches, dirty_set, changed, data };
  monitor->roots = g_hash_table_new_full (g_str_hash, g_str_equal, NULL, root_free);
  monitor->cancellable = g_cancellable_new ();
  monitor->poll_timer = acre_timer_new ("AcreRootMonitor", poll_files, monitor);
  return monitor;
}

void
acre_root_monitor_free (AcreRootMonitor *monitor)
{
  g_cancellable_cancel (monitor->cancellable);
  g_object_unref (monitor->cancellable);
  acre_timer_free (monitor->poll_timer);
  g_clear_pointer (&monitor->mounts, acre_mount_monitor_free);
  g_hash_table_unref (monitor->roots);
  g_free (monitor);
}
