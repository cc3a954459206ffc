/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Writes a place's tree and sites to the remembered visits: one visit for the whole time it is open. */

#include "config.h"

#include "app/model/recorder.h"

#include <glib/gi18n.h>

#include "app/model/settings.h"
#include "history/source.h"
#include "snapshot/visits.h"
#include "system/free-space.h"

struct _AcreRecorder {
  GObject parent_instance;

  AcreTreeStore *tree_store;
  AcreLayout *layout;
  AcreSource *source;
  gboolean saving, save_again;

  gint64 saved_at; /* names the visit that the next save replaces */
  gint forgotten;  /* atomic */
};

G_DEFINE_FINAL_TYPE (AcreRecorder, acre_recorder, G_TYPE_OBJECT)

static guint failed_signal, saved_signal;

typedef struct {
  AcreTree *tree;
  AcreSource *source;
  guint32 stamp;
  gboolean is_saved;
  char *warning;
} Save;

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

static void
save_free (gpointer data)
{
  Save *save = data;

  acre_tree_free (save->tree);
  g_clear_pointer (&save->source, acre_source_unref);
  g_free (save->warning);
  g_free (save);
}

static void
save_in_thread (GTask *task, gpointer object, gpointer data, GCancellable *cancellable)
{
  AcreRecorder *self = object;
  Save *save = data;
  g_autoptr (AcreTree) tree = g_steal_pointer (&save->tree);
  g_autofree char *store = acre_visits_dup_folder ();
  g_autoptr (GBytes) sites = NULL, source = NULL;
  AcreNewVisit visit = { tree, .time = g_get_real_time () / G_USEC_PER_SEC, .replaces = self->saved_at };
  GError *error = NULL;

  if (acre_disk_is_short_of_space (store)) {
    g_task_return_new_error (
        task, G_IO_ERROR, G_IO_ERROR_NO_SPACE,
        _ ("Scans are not remembered while the disk of your home folder is nearly full"));
    return;
  }

  sites = acre_layout_save_sites (self->layout);
  source = save->source != NULL ? acre_source_encode (save->source) : NULL;
  visit.sites = sites;
  visit.source = source;
  save->stamp = acre_tree_stamp (tree, ACRE_ROOT);
  G_LOCK (writing);
  save->is_saved = !g_atomic_int_get (&self->forgotten) && acre_visits_add (&visit, &error);
  if (save->is_saved)
    self->saved_at = visit.time;
  G_UNLOCK (writing);
  save->warning = visit.warning;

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
  const Save *save = g_task_get_task_data (G_TASK (result));
  g_autoptr (GError) error = NULL;

  self->saving = FALSE;
  if (g_task_propagate_boolean (G_TASK (result), &error) && save->warning != NULL)
    g_set_error_literal (&error, G_IO_ERROR, G_IO_ERROR_FAILED, save->warning);
  if (error != NULL)
    report_failure (self, error);
  if (save->is_saved)
    g_signal_emit (self, saved_signal, 0, self->saved_at, save->stamp);
  if (self->save_again)
    acre_recorder_save (self);
  hold_application (FALSE);
}

static void
on_copied (GObject *tree_store, GAsyncResult *result, gpointer user_data)
{
  g_autoptr (GTask) task = user_data;
  AcreRecorder *self = g_task_get_source_object (task);
  Save *save = g_new0 (Save, 1);

  save->tree = acre_tree_store_copy_finish (ACRE_TREE_STORE (tree_store), result);
  save->source = self->source != NULL ? acre_source_ref (self->source) : NULL;
  g_task_set_task_data (task, save, save_free);
  g_task_run_in_thread (task, save_in_thread);
}

void
acre_recorder_set_source (AcreRecorder *self, GFile *root, const AcreScanOptions *options)
{
  g_clear_pointer (&self->source, acre_source_unref);
  self->source = acre_source_new (root, options);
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
  g_clear_pointer (&self->source, acre_source_unref);
  g_clear_pointer (&self->layout, acre_layout_unref);

  G_OBJECT_CLASS (acre_recorder_parent_class)->finalize (object);
}

static void
acre_recorder_class_init (AcreRecorderClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = acre_recorder_finalize;

  failed_signal = g_signal_new ("failed", ACRE_TYPE_RECORDER, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                G_TYPE_NONE, 1, G_TYPE_ERROR);
  saved_signal = g_signal_new ("saved", ACRE_TYPE_RECORDER, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                               G_TYPE_NONE, 2, G_TYPE_INT64, G_TYPE_UINT);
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
