/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A folder or snapshot that is open in a window: its tree, and the scanner and watcher that keep it up to
 * date. */

#include "app/model/place-private.h"

#include "app/model/account-cells.h"
#include "app/model/opening.h"
#include "app/model/settings.h"
#include "scan/excludes.h"
#include "system/root-set.h"

/* Entries that a scan may read while the main loop is busy, as it is while the window first appears. Each
 * takes about 100 bytes until it is in the tree. */
#define READ_AHEAD 250000

/* From the end of a scan to saving its visit, so that the map is made first. */
#define SAVE_DELAY_MS 250

G_DEFINE_FINAL_TYPE (AcrePlace, acre_place, G_TYPE_OBJECT)

enum {
  CHANGED,
  SCANNED,
  WARNING,
  N_SIGNALS
};

static guint signals[N_SIGNALS];
static GParamSpec *paused_property;

typedef struct {
  AcrePlace *place;
  gboolean of_root;
} Scan;

static void
emit_changed (AcrePlace *self)
{
  g_signal_emit (self, signals[CHANGED], 0);
}

static void
set_phase (AcrePlace *self, AcrePhase phase)
{
  if (self->phase == phase)
    return;
  self->phase = phase;
  if (self->actual_size != NULL)
    acre_actual_size_set_scanning (self->actual_size,
                                   acre_place_is_scanning (self) || phase == ACRE_PHASE_FAILED);
  emit_changed (self);
}

static AcreHandle
root_handle (AcrePlace *self)
{
  return acre_tree_handle (acre_view_state_get_tree (self->state), ACRE_ROOT);
}

static void
save_visit (AcrePlace *self)
{
  g_clear_handle_id (&self->save_source, g_source_remove);
  acre_recorder_save (self->recorder);
}

static void
cancel_work (AcrePlace *self)
{
  g_autoptr (GCancellable) cancellable = g_steal_pointer (&self->cancellable);

  if (self->save_source != 0)
    save_visit (self);
  self->cancellable = g_cancellable_new ();
  self->n_scans = 0;
  g_cancellable_cancel (cancellable);
}

/* Pauses the watcher, so that the last tree stays on screen. */
static void
fail (AcrePlace *self, const GError *error)
{
  if (self->error != NULL)
    return;

  cancel_work (self);
  if (self->watcher != NULL)
    acre_watcher_set_paused (self->watcher, TRUE);
  self->error = g_error_copy (error);
  set_phase (self, ACRE_PHASE_FAILED);
}

static void
warn (AcrePlace *self, const GError *error)
{
  g_signal_emit (self, signals[WARNING], 0, error->message);
}

/* Whether a scan has all that is on its disk below the root, and nothing else. */
static gboolean
scans_are_plain (void)
{
  g_auto (GStrv) excludes = acre_settings_dup_excludes ();

  return excludes[0] == NULL && !g_settings_get_boolean (acre_settings (), "exclude-caches") &&
         !g_settings_get_boolean (acre_settings (), "cross-mounts");
}

static void
on_scanned (GObject *scanner, GAsyncResult *result, gpointer user_data)
{
  g_autofree Scan *scan = user_data;
  g_autoptr (AcrePlace) self = scan->place;
  g_autoptr (GError) error = NULL;
  gboolean first = scan->of_root && !self->complete;

  acre_scanner_scan_finish (ACRE_SCANNER (scanner), result, &error);
  if (g_error_matches (error, G_IO_ERROR, G_IO_ERROR_CANCELLED) || self->n_scans == 0)
    return;
  if (error != NULL && scan->of_root) {
    fail (self, error);
    return;
  }

  if (error != NULL)
    warn (self, error);
  if (scan->of_root) {
    self->complete = TRUE;
    self->interrupted = FALSE;
    if (self->account_monitor != NULL)
      acre_account_monitor_set_scanned (self->account_monitor, scans_are_plain ());
    self->save_source = g_timeout_add_once (SAVE_DELAY_MS, (GSourceOnceFunc) save_visit, self);
  }
  if (first) {
    acre_settings_add_recent (self->file);
    g_signal_emit (self, signals[SCANNED], 0);
  }
  if (--self->n_scans == 0) {
    set_phase (self, self->interrupted ? ACRE_PHASE_STOPPED : ACRE_PHASE_READY);
    acre_view_state_emit_scanned (self->state);
    acre_trash_monitor_refresh (self->trash_monitor);
  }
}

static void
start_scan (AcrePlace *self, AcreHandle folder, AcrePhase phase)
{
  Scan *scan = g_new (Scan, 1);

  *scan = (Scan){ g_object_ref (self), folder == root_handle (self) };
  if (scan->of_root)
    cancel_work (self);
  self->n_scans++;
  acre_scanner_scan_async (self->scanner, folder, self->cancellable, on_scanned, scan);
  set_phase (self, phase);
}

static void
apply_scan_settings (AcrePlace *self)
{
  g_auto (GStrv) excludes = acre_settings_dup_excludes ();
  const AcreScanOptions options = {
    .cross_mounts = g_settings_get_boolean (acre_settings (), "cross-mounts"),
    .exclude_caches = g_settings_get_boolean (acre_settings (), "exclude-caches"),
    .excludes = (const char *const *) excludes,
  };

  acre_recorder_set_source (self->recorder, self->root, &options);
  if (self->scanner == NULL)
    self->scanner = acre_scanner_new (acre_view_state_get_tree_store (self->state), self->root, &options);
  else
    acre_scanner_set_options (self->scanner, &options);
}

static void
on_scan_settings_changed (AcrePlace *self)
{
  if (self->scanner == NULL)
    return;

  apply_scan_settings (self);
  if (!self->excluding)
    acre_place_rescan (self, root_handle (self));
}

static void
on_live_setting_changed (AcrePlace *self)
{
  acre_place_set_paused (self, !g_settings_get_boolean (acre_settings (), "live-updates"));
}

static void
on_zoom_root_changed (AcrePlace *self)
{
  if (self->watcher != NULL)
    acre_watcher_set_visible_folder (self->watcher, acre_view_state_get_zoom_root (self->state));
}

static void
follow (gpointer instance, const char *signal, GCallback callback, gpointer self)
{
  g_signal_connect_object (instance, signal, callback, self, G_CONNECT_SWAPPED);
}

static void
on_actual_size_measured (AcrePlace *self)
{
  acre_view_state_emit_scanned (self->state);
  if (self->phase == ACRE_PHASE_READY)
    save_visit (self);
}

void
acre_place_offer_actual_size (AcrePlace *self)
{
  self->actual_size = acre_actual_size_new (acre_view_state_get_tree_store (self->state), self->root);
  follow (self->actual_size, "changed", G_CALLBACK (emit_changed), self);
  follow (self->actual_size, "measured", G_CALLBACK (on_actual_size_measured), self);
}

static void
start_watching (AcrePlace *self)
{
  self->recorder = acre_recorder_new (acre_view_state_get_tree_store (self->state),
                                      acre_view_state_get_layout (self->state));
  self->timeline = acre_timeline_new (self->state);
  apply_scan_settings (self);
  self->watcher = acre_watcher_new (self->scanner);
  acre_watcher_set_paused (self->watcher, self->paused);
  self->trash_monitor = acre_trash_monitor_new (acre_view_state_get_tree_store (self->state), self->root);
  if (!acre_is_root_set (self->root)) {
    self->account_monitor =
        acre_account_monitor_new (self->root, acre_view_state_get_tree_store (self->state));
    acre_account_cells_bind (self->state, self->account_monitor);
  }

  follow (self->trash_monitor, "notify::bytes", G_CALLBACK (emit_changed), self);
  follow (self->watcher, "touched", G_CALLBACK (acre_view_state_emit_touched), self->state);
  follow (self->watcher, "root-lost", G_CALLBACK (fail), self);
  follow (self->watcher, "notify::coverage", G_CALLBACK (emit_changed), self);
  follow (self->recorder, "failed", G_CALLBACK (warn), self);
  follow (self->recorder, "saved", G_CALLBACK (acre_timeline_set_own_visit), self->timeline);
  follow (self->state, "notify::zoom-root", G_CALLBACK (on_zoom_root_changed), self);
  follow (acre_settings (), "changed::exclude-caches", G_CALLBACK (on_scan_settings_changed), self);
  follow (acre_settings (), "changed::excludes", G_CALLBACK (on_scan_settings_changed), self);
  follow (acre_settings (), "changed::cross-mounts", G_CALLBACK (on_scan_settings_changed), self);
  follow (acre_settings (), "changed::live-updates", G_CALLBACK (on_live_setting_changed), self);
}

static void
report_opening (AcrePlace *self)
{
  if (self->opening_warning == NULL || !g_signal_has_handler_pending (self, signals[WARNING], 0, FALSE))
    return;
  g_signal_emit (self, signals[WARNING], 0, self->opening_warning);
  g_clear_pointer (&self->opening_warning, g_free);
}

static void
on_opened (GObject *source, GAsyncResult *result, gpointer user_data)
{
  g_autoptr (AcrePlace) self = user_data;
  g_autoptr (GError) error = NULL;
  g_autoptr (AcreOpened) opened = acre_open_finish (result, &error);
  g_autoptr (AcreTreeStore) store = NULL;

  if (opened == NULL) {
    if (!g_error_matches (error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
      fail (self, error);
    return;
  }

  store = acre_tree_store_new (g_steal_pointer (&opened->tree));
  self->root = g_steal_pointer (&opened->root);
  self->visits = g_steal_pointer (&opened->visits);
  self->state = acre_view_state_new (store, opened->layout, self->root != NULL);
  self->opening_warning = g_steal_pointer (&opened->warning);
  acre_place_offer_actual_size (self);
  if (self->root == NULL) {
    set_phase (self, ACRE_PHASE_READY);
    report_opening (self);
    return;
  }

  start_watching (self);
  /* Not over a remembered tree: its map would be delayed until all that was read ahead is applied. */
  if (!opened->from_visit)
    acre_scanner_set_read_ahead (self->scanner, READ_AHEAD);
  start_scan (self, root_handle (self), opened->from_visit ? ACRE_PHASE_REFRESHING : ACRE_PHASE_SCANNING);
  report_opening (self);
}

static void
acre_place_get_property (GObject *object, guint id, GValue *value, GParamSpec *pspec)
{
  g_value_set_boolean (value, ACRE_PLACE (object)->paused);
}

static void
acre_place_finalize (GObject *object)
{
  AcrePlace *self = ACRE_PLACE (object);

  g_clear_handle_id (&self->save_source, g_source_remove);
  g_clear_object (&self->account_monitor);
  g_clear_object (&self->actual_size);
  g_clear_object (&self->trash_monitor);
  g_clear_object (&self->watcher);
  g_clear_object (&self->scanner);
  g_clear_object (&self->recorder);
  g_clear_object (&self->timeline);
  g_clear_object (&self->state);
  g_clear_object (&self->cancellable);
  g_clear_object (&self->file);
  g_clear_object (&self->root);
  g_clear_pointer (&self->visits, g_array_unref);
  g_clear_error (&self->error);
  g_free (self->opening_warning);

  G_OBJECT_CLASS (acre_place_parent_class)->finalize (object);
}

static void
acre_place_class_init (AcrePlaceClass *klass)
{
  const GType type = ACRE_TYPE_PLACE;

  G_OBJECT_CLASS (klass)->get_property = acre_place_get_property;
  G_OBJECT_CLASS (klass)->finalize = acre_place_finalize;

  paused_property =
      g_param_spec_boolean ("paused", NULL, NULL, FALSE, G_PARAM_READABLE | G_PARAM_STATIC_STRINGS);
  g_object_class_install_property (G_OBJECT_CLASS (klass), 1, paused_property);

  signals[CHANGED] = g_signal_new ("changed", type, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
  signals[SCANNED] = g_signal_new ("scanned", type, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
  signals[WARNING] =
      g_signal_new ("warning", type, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 1, G_TYPE_STRING);
}

static void
acre_place_init (AcrePlace *self)
{
  self->cancellable = g_cancellable_new ();
  self->paused = !g_settings_get_boolean (acre_settings (), "live-updates");
}

AcrePlace *
acre_place_new (GFile *file)
{
  AcrePlace *self = g_object_new (ACRE_TYPE_PLACE, NULL);

  g_set_object (&self->file, file);
  return self;
}

void
acre_place_open (AcrePlace *self, GMountOperation *operation)
{
  g_return_if_fail (ACRE_IS_PLACE (self));

  if (self->begun) {
    report_opening (self);
    return;
  }
  self->begun = TRUE;
  acre_open_async (self->file, g_settings_get_boolean (acre_settings (), "remember-scans"), operation,
                   self->cancellable, on_opened, g_object_ref (self));
}

void
acre_place_close (AcrePlace *self)
{
  g_return_if_fail (ACRE_IS_PLACE (self));

  if (self->phase == ACRE_PHASE_READY)
    g_clear_handle_id (&self->save_source, g_source_remove);
  cancel_work (self);
  if (self->account_monitor != NULL)
    acre_account_monitor_close (self->account_monitor);
  if (self->actual_size != NULL)
    acre_actual_size_close (self->actual_size);
  g_clear_object (&self->trash_monitor);
  g_clear_object (&self->watcher);
  g_clear_object (&self->scanner);
  if (self->recorder != NULL && self->phase == ACRE_PHASE_READY)
    acre_recorder_save (self->recorder);
  g_clear_object (&self->recorder);
}

GFile *
acre_place_get_file (AcrePlace *self)
{
  return self->file;
}

GFile *
acre_place_get_root (AcrePlace *self)
{
  return self->root;
}

AcreViewState *
acre_place_get_state (AcrePlace *self)
{
  return self->state;
}

AcreScanner *
acre_place_get_scanner (AcrePlace *self)
{
  return self->scanner;
}

AcreTrashMonitor *
acre_place_get_trash_monitor (AcrePlace *self)
{
  return self->trash_monitor;
}

AcreAccountMonitor *
acre_place_get_account_monitor (AcrePlace *self)
{
  return self->account_monitor;
}

AcreActualSize *
acre_place_get_actual_size (AcrePlace *self)
{
  return self->actual_size;
}

AcrePhase
acre_place_get_phase (AcrePlace *self)
{
  return self->phase;
}

gboolean
acre_place_is_scanning (AcrePlace *self)
{
  return self->phase == ACRE_PHASE_SCANNING || self->phase == ACRE_PHASE_REFRESHING;
}

const GError *
acre_place_get_error (AcrePlace *self)
{
  return self->error;
}

GArray *
acre_place_get_visits (AcrePlace *self)
{
  return self->visits;
}

AcreTimeline *
acre_place_get_timeline (AcrePlace *self)
{
  return self->timeline;
}

AcreHandle
acre_place_get_current_folder (AcrePlace *self)
{
  return self->scanner != NULL ? acre_scanner_get_current_folder (self->scanner) : ACRE_NO_HANDLE;
}

AcreCoverage
acre_place_get_coverage (AcrePlace *self)
{
  return self->watcher != NULL ? acre_watcher_get_coverage (self->watcher) : ACRE_COVERAGE_FULL;
}

gboolean
acre_place_get_paused (AcrePlace *self)
{
  return self->paused;
}

void
acre_place_set_paused (AcrePlace *self, gboolean paused)
{
  g_return_if_fail (ACRE_IS_PLACE (self));

  if (self->paused == paused || self->watcher == NULL || self->error != NULL)
    return;
  self->paused = paused;
  acre_watcher_set_paused (self->watcher, paused);
  g_object_notify_by_pspec (G_OBJECT (self), paused_property);
  emit_changed (self);
}

void
acre_place_rescan (AcrePlace *self, AcreHandle folder)
{
  g_return_if_fail (ACRE_IS_PLACE (self));

  if (self->scanner != NULL && self->error == NULL)
    start_scan (self, folder, acre_place_is_scanning (self) ? self->phase : ACRE_PHASE_SCANNING);
}

void
acre_place_stop (AcrePlace *self)
{
  g_return_if_fail (ACRE_IS_PLACE (self));

  if (self->actual_size != NULL)
    acre_actual_size_cancel (self->actual_size);
  if (!acre_place_is_scanning (self))
    return;
  cancel_work (self);
  self->interrupted = TRUE;
  acre_trash_monitor_refresh (self->trash_monitor);
  set_phase (self, ACRE_PHASE_STOPPED);
}

GStrv
acre_place_exclude (AcrePlace *self, const AcreTargets *items)
{
  GStrv globs = g_new0 (char *, items->n_items + 1);

  self->excluding = TRUE;
  for (guint i = 0; i < items->n_items; i++) {
    g_autofree char *path = acre_target_dup_path (items, &items->items[i]);

    globs[i] = acre_excludes_escape (path);
    acre_settings_add_exclude (globs[i]);
  }
  self->excluding = FALSE;
  acre_place_rescan (self, acre_targets_common_folder (items, acre_view_state_get_tree (self->state), FALSE));
  return globs;
}
