/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Writes a place's tree and sites to the remembered visits: one visit for the whole time it is open. */

#include "config.h"

#include "app/model/recorder.h"

#include <glib/gi18n.h>

#include "app/model/disk-space.h"
#include "app/model/settings.h"
#include "scan/scanner.h"
#include "snapshot/visits.h"

struct _AcreRecorder {
  GObject parent_instance;

  AcreTreeStore *tree_store;
  AcreLayout *layout;
  gboolean saving, save_again;

  gint64 saved_at; /* names the visit that the next save replaces */
  gint forgotten;  /* atomic */
};

G_DEFINE_FINAL_TYPE (AcreRecorder, acre_recorder, G_TYPE_OBJECT)

static guint failed_signal;

/* The last reference to a recorder may go in a worker, so the list has a lock. */
static GSList *recorders;
G_LOCK_DEFINE_STATIC (recorders);

/* Keeps a save that is under way from bringing back a place that was just forgotten. */
G_LOCK_DEFINE_STATIC (writing);

static void
hold_application (gboolean hold)
{
  GApplication *application = g_application_get_default ();

  if (application != NULL)
    (hold ? g_application_hold : g_application_release) (application);
}

/* A visit is named by its time in seconds, which must differ from that of another window's visit. */
static gint64
find_free_second (AcreRecorder *self, const AcreTree *tree)
{
  g_autoptr (GArray) visits = acre_visits_list (acre_tree_location (tree));
  gint64 second = g_get_real_time () / G_USEC_PER_SEC;

  for (guint i = visits->len; i-- > 0;)
    if (g_array_index (visits, AcreVisit, i).time == second && second != self->saved_at)
      second++;
  return second;
}

static void
save_in_thread (GTask *task, gpointer source, gpointer tree, GCancellable *cancellable)
{
  AcreRecorder *self = source;
  g_autofree char *store = acre_visits_dup_folder ();
  g_autoptr (GBytes) sites = NULL;
  GError *error = NULL;
  gint64 now;

  if (acre_disk_is_short_of_space (store)) {
    g_task_return_new_error (
        task, G_IO_ERROR, G_IO_ERROR_NO_SPACE,
        _ ("Scans are not remembered while the disk of your home folder is nearly full"));
    return;
  }

  sites = acre_layout_save_sites (self->layout);
  G_LOCK (writing);
  now = find_free_second (self, tree);
  if (!g_atomic_int_get (&self->forgotten) && acre_visits_save (tree, sites, now, self->saved_at, &error))
    self->saved_at = now;
  G_UNLOCK (writing);

  if (error != NULL)
    g_task_return_error (task, error);
  else
    g_task_return_boolean (task, TRUE);
}

/* A lack of space is reported only once in a process: the user is probably here to free some. */
static void
report_failure (AcreRecorder *self, const GError *error)
{
  static gboolean told_of_full_disk;
  gboolean is_full = g_error_matches (error, G_IO_ERROR, G_IO_ERROR_NO_SPACE);

  if (is_full && told_of_full_disk)
    return;
  told_of_full_disk |= is_full && g_signal_has_handler_pending (self, failed_signal, 0, FALSE);
  g_signal_emit (self, failed_signal, 0, error);
}

static void
on_saved (GObject *source, GAsyncResult *result, gpointer user_data)
{
  AcreRecorder *self = ACRE_RECORDER (source);
  g_autoptr (GError) error = NULL;

  self->saving = FALSE;
  if (!g_task_propagate_boolean (G_TASK (result), &error))
    report_failure (self, error);
  if (self->save_again)
    acre_recorder_save (self);
  hold_application (FALSE);
}

static void
on_copied (GObject *tree_store, GAsyncResult *result, gpointer user_data)
{
  g_autoptr (GTask) task = user_data;

  g_task_set_task_data (task, acre_tree_store_copy_finish (ACRE_TREE_STORE (tree_store), result),
                        (GDestroyNotify) acre_tree_free);
  g_task_run_in_thread (task, save_in_thread);
}

void
acre_recorder_save (AcreRecorder *self)
{
  g_return_if_fail (ACRE_IS_RECORDER (self));

  self->save_again = self->saving;
  if (self->saving || !g_settings_get_boolean (acre_settings (), "remember-scans"))
    return;

  self->saving = TRUE;
  hold_application (TRUE);
  acre_tree_store_copy_async (self->tree_store, NULL, on_copied, g_task_new (self, NULL, on_saved, NULL));
}

static void
acre_recorder_finalize (GObject *object)
{
  AcreRecorder *self = ACRE_RECORDER (object);

  G_LOCK (recorders);
  recorders = g_slist_remove (recorders, self);
  G_UNLOCK (recorders);
  g_clear_object (&self->tree_store);
  g_clear_pointer (&self->layout, acre_layout_unref);

  G_OBJECT_CLASS (acre_recorder_parent_class)->finalize (object);
}

static void
acre_recorder_class_init (AcreRecorderClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = acre_recorder_finalize;

  failed_signal = g_signal_new ("failed", ACRE_TYPE_RECORDER, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                G_TYPE_NONE, 1, G_TYPE_ERROR);
}

static void
acre_recorder_init (AcreRecorder *self)
{
}

AcreRecorder *
acre_recorder_new (AcreTreeStore *tree_store, AcreLayout *layout)
{
  AcreRecorder *self = g_object_new (ACRE_TYPE_RECORDER, NULL);

  self->tree_store = g_object_ref (tree_store);
  self->layout = acre_layout_ref (layout);
  G_LOCK (recorders);
  recorders = g_slist_prepend (recorders, self);
  G_UNLOCK (recorders);
  return self;
}

static void
forget_in_thread (GTask *task, gpointer source, gpointer location, GCancellable *cancellable)
{
  GError *error = NULL;

  G_LOCK (writing);
  acre_visits_forget (location, &error);
  G_UNLOCK (writing);

  if (error != NULL)
    g_task_return_error (task, error);
  else
    g_task_return_boolean (task, TRUE);
}

void
acre_forget_async (GFile *place, GAsyncReadyCallback callback, gpointer user_data)
{
  g_autoptr (GTask) task = g_task_new (NULL, NULL, callback, user_data);
  char *location = place != NULL ? acre_scan_location (place) : NULL;

  G_LOCK (recorders);
  for (GSList *link = recorders; link != NULL; link = link->next) {
    AcreRecorder *recorder = link->data;

    if (place == NULL ||
        g_str_equal (location, acre_tree_location (acre_tree_store_get_tree (recorder->tree_store))))
      g_atomic_int_set (&recorder->forgotten, TRUE);
  }
  G_UNLOCK (recorders);

  if (place != NULL)
    acre_settings_remove_recent (place);
  else
    g_settings_reset (acre_settings (), "recent-places");
  g_task_set_task_data (task, location, g_free);
  g_task_run_in_thread (task, forget_in_thread);
}

gboolean
acre_forget_finish (GAsyncResult *result, GError **error)
{
  return g_task_propagate_boolean (G_TASK (result), error);
}
