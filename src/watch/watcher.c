/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Turns inotify events, polls and the scanner's requests into refreshes, at most one set per tick.
 *
 * Why the tree cannot drift: a folder gets its watch before it is read, so a change is either seen by that
 * read or raises an event. The refresh for an event starts only when every earlier read of the folder has
 * been merged, so an older result never overwrites a newer one. A read that cannot find its folder is
 * retried. */

#include "watch/watcher.h"

#include "system/name-text.h"
#include "tree/roots.h"
#include "watch/audit-scheduler.h"
#include "watch/events.h"
#include "watch/link-finder.h"
#include "watch/pace.h"
#include "watch/poller.h"
#include "watch/root-monitor.h"
#include "watch/settler.h"
#include "watch/timer.h"

/* A folder that keeps failing is retried at a slow pace after so many attempts. */
#define MAX_ATTEMPTS 16
#define RETRY_DELAY (3 * G_TIME_SPAN_SECOND)

typedef struct {
  AcreHandle handle;
  gint64 growth;
} Touch;

struct _AcreWatcher {
  GObject parent_instance;

  AcreScanner *scanner;
  const AcreTree *tree;
  GCancellable *cancellable; /* cancelled on finalize, which tells pending callbacks not to touch it */
  AcreWatches *watches;
  AcreEvents *events;
  AcreDirtySet *dirty_set;
  AcreDirtySet *retries;
  GHashTable *attempts; /* folder → reads requested for it since the watcher was last idle */
  AcreLinkFinder *link_finder;
  AcrePoller *poller;
  AcreAuditScheduler *audits;
  AcreSettler *settler;
  AcreRootMonitor *root_monitor;
  GArray *touches; /* of Touch: "touched" signals that wait for the commit; or NULL */

  GSource *read_timer; /* while unset, it also fires when the inotify queue has events */
  gpointer queue_tag;
  GSource *tick_timer, *retry_timer;
  AcrePace pace;
  guint n_refreshes;

  gboolean has_root; /* it has been scanned, and not lost since */
  gboolean root_is_covered;
  gboolean lacks_watches;
  gboolean root_needs_check;
  guint64 overflow_run; /* the latest run when events were lost, or 0 */
  gboolean paused;
  AcreCoverage coverage;
};

G_DEFINE_FINAL_TYPE (AcreWatcher, acre_watcher, G_TYPE_OBJECT)

enum {
  PROP_PAUSED = 1,
  PROP_COVERAGE,
  N_PROPS
};
static GParamSpec *properties[N_PROPS];
static guint touched_signal, root_lost_signal;

/* Work that is queued in the store must not keep the watcher alive, so it holds the cancellable. NULL once
 * the watcher has been finalized. */
static AcreWatcher *
watcher_from_cancellable (GCancellable *cancellable)
{
  return g_cancellable_is_cancelled (cancellable) ? NULL
                                                  : g_object_get_data (G_OBJECT (cancellable), "watcher");
}

static void
schedule_tick (AcreWatcher *self)
{
  if (!acre_timer_is_set (self->tick_timer))
    acre_timer_set (self->tick_timer, acre_pace_next_tick (&self->pace, g_get_monotonic_time ()));
}

static void
handle_event_flags (AcreWatcher *self, AcreEventFlags flags)
{
  if ((flags & ACRE_EVENT_OVERFLOW) != 0)
    self->overflow_run = acre_scanner_get_latest_run (self->scanner);
  if ((flags & ACRE_EVENT_ROOT) != 0)
    self->root_needs_check = TRUE;
  if ((flags & ACRE_EVENT_HARD_LINK) != 0)
    acre_audit_scheduler_note_link_activity (self->audits);
  if ((flags & ACRE_EVENT_UNSEEN_WRITE) != 0)
    acre_audit_scheduler_note_unseen_write (self->audits, self->paused);
  if ((flags & ACRE_EVENT_TRANSIENT_NAME) != 0)
    acre_audit_scheduler_schedule (self->audits);
  if ((flags & (ACRE_EVENT_FOLDER_MOVED | ACRE_EVENT_OVERFLOW)) != 0)
    acre_root_monitor_check_mounts (self->root_monitor);
  if (flags != 0)
    schedule_tick (self);
}

/* Returns whether there were any events. */
static gboolean
read_events (AcreWatcher *self)
{
  AcreEventFlags flags = acre_events_read (self->events);

  handle_event_flags (self, flags);
  return flags != 0;
}

static void
on_read_timer (gpointer data)
{
  AcreWatcher *self = data;
  gboolean had_events = read_events (self);

  g_source_modify_unix_fd (self->read_timer, self->queue_tag, had_events ? 0 : G_IO_IN);
  if (had_events)
    acre_timer_set (self->read_timer, acre_pace_next_read (&self->pace, g_get_monotonic_time ()));
}

static gboolean
is_running (AcreWatcher *self)
{
  return self->has_root && !self->paused;
}

static void
update_coverage (AcreWatcher *self)
{
  static const char *const names[] = { "full", "partial", "polled" };
  AcreCoverage coverage = ACRE_COVERAGE_FULL;

  /* Polling alone does not reduce coverage: it also serves folders that lack a watch only briefly. */
  self->lacks_watches &= acre_poller_is_required (self->poller);
  if (self->lacks_watches)
    coverage = self->root_is_covered ? ACRE_COVERAGE_PARTIAL : ACRE_COVERAGE_POLLED;
  if (self->coverage != coverage) {
    g_debug ("Coverage is %s", names[coverage]);
    self->coverage = coverage;
    g_object_notify_by_pspec (G_OBJECT (self), properties[PROP_COVERAGE]);
  }
}

static void
lose_root (AcreWatcher *self, const GError *reason)
{
  g_autofree char *message = acre_text_from_name (reason->message);

  if (!self->has_root)
    return;
  g_debug ("Lost the root: %s", message);
  self->has_root = FALSE;
  acre_poller_set_suspended (self->poller, TRUE);
  g_signal_emit (self, root_lost_signal, 0, reason);
}

static void
retry_later (AcreWatcher *self, AcreNode folder, AcreReadScope scope)
{
  g_debug ("Reading a folder failed; retrying later");
  acre_dirty_set_add_folder (self->retries, folder, scope);
  acre_timer_set_in (self->retry_timer, RETRY_DELAY);
}

static void
on_refreshed (GObject *object, GAsyncResult *result, gpointer user_data)
{
  g_autoptr (GError) error = NULL;
  AcreWatcher *self = user_data;

  acre_scanner_scan_finish (ACRE_SCANNER (object), result, &error);
  if (g_error_matches (error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
    return;

  self->n_refreshes--;
  schedule_tick (self);
  if (acre_error_means_root_is_lost (error))
    lose_root (self, error);
  else if (error != NULL)
    retry_later (self, ACRE_ROOT, ACRE_SCOPE_SUBTREE);
}

static void
on_polled (gpointer data, const GError *error)
{
  schedule_tick (data);
  if (acre_error_means_root_is_lost (error))
    lose_root (data, error);
}

/* Each scope gets a refresh of its own, so that a file that grew does not wait for a large new folder. */
static void
start_refreshes (AcreWatcher *self)
{
  /* Any refresh checks its own root. Only one for the top checks all of a combined tree. */
  if (self->root_needs_check && acre_tree_is_combined (self->tree)) {
    acre_dirty_set_add_folder (self->dirty_set, ACRE_ROOT, ACRE_SCOPE_FOLDER);
    self->root_needs_check = FALSE;
  }
  for (AcreReadScope scope = ACRE_SCOPE_NAMES; scope <= ACRE_SCOPE_SUBTREE; scope++) {
    g_autoptr (GArray) requests = acre_dirty_set_steal_requests (self->dirty_set, scope);

    if (requests->len == 0 && !self->root_needs_check)
      continue;
    self->root_needs_check = FALSE;
    self->n_refreshes++;
    acre_scanner_refresh_async (self->scanner, (AcreRequest *) requests->data, requests->len,
                                self->cancellable, on_refreshed, self);
  }
}

static void
refresh_dirty_set (AcreWatcher *self)
{
  acre_watches_collect (self->watches, self->tree, self->dirty_set);
  acre_link_finder_advance (self->link_finder);
  /* After an overflow any running read may be out of date, so the rescan waits until they have all ended. */
  if (self->overflow_run != 0 && acre_scanner_has_finished_run (self->scanner, self->overflow_run)) {
    self->overflow_run = 0;
    acre_dirty_set_add_folder (self->dirty_set, ACRE_ROOT, ACRE_SCOPE_SUBTREE);
  }
  start_refreshes (self);

  if (!acre_dirty_set_is_empty (self->dirty_set) || acre_watches_have_pending_work (self->watches) ||
      acre_link_finder_is_busy (self->link_finder) || self->overflow_run != 0) {
    schedule_tick (self);
  } else if (self->n_refreshes == 0) {
    acre_events_mark_handled (self->events);
    g_hash_table_remove_all (self->attempts);
  }
}

/* Renames are applied before any read that followed them is merged, which would otherwise remove the old
 * name. */
static void
apply_renames (gpointer data, AcreTree *tree)
{
  AcreWatcher *self = data;

  read_events (self);
  handle_event_flags (
      self, acre_events_apply_renames (self->events, tree, acre_scanner_excludes_paths (self->scanner)));
}

static void
apply_renames_and_refresh (AcreTree *tree, gpointer cancellable)
{
  AcreWatcher *self = watcher_from_cancellable (cancellable);

  if (self != NULL && is_running (self)) {
    apply_renames (self, tree);
    refresh_dirty_set (self);
  }
}

static void
on_tick (gpointer data)
{
  g_autoptr (AcreWatcher) self = g_object_ref (data);

  acre_pace_note_tick (&self->pace, g_get_monotonic_time ());
  update_coverage (self);
  if (!is_running (self))
    return;

  read_events (self);
  if (acre_events_have_renames (self->events))
    acre_tree_store_edit (acre_scanner_get_tree_store (self->scanner), apply_renames_and_refresh,
                          g_object_ref (self->cancellable), g_object_unref);
  else
    refresh_dirty_set (self);
}

static void
on_retry_timer (gpointer data)
{
  AcreWatcher *self = data;

  acre_dirty_set_take_all (self->dirty_set, self->retries);
  schedule_tick (self);
}

static void
on_roots_changed (gpointer data, gboolean check_roots)
{
  AcreWatcher *self = data;

  self->root_needs_check |= check_roots;
  schedule_tick (self);
}

static void
on_needs_read (gpointer data, AcreNode folder, AcreReadScope scope)
{
  AcreWatcher *self = data;
  guint attempts = GPOINTER_TO_UINT (g_hash_table_lookup (self->attempts, GUINT_TO_POINTER (folder))) + 1;

  g_hash_table_insert (self->attempts, GUINT_TO_POINTER (folder), GUINT_TO_POINTER (attempts % MAX_ATTEMPTS));
  if (attempts == MAX_ATTEMPTS) {
    retry_later (self, folder, scope);
  } else {
    acre_dirty_set_add_folder (self->dirty_set, folder, scope);
    schedule_tick (self);
  }
}

static void
on_listed (gpointer data, gpointer token, AcreNode folder)
{
  AcreWatcher *self = data;
  AcreWatch *watch = token;
  AcreNode previous = acre_watch_resolve (watch, self->tree);

  /* A moved folder is briefly in the tree twice. The watch goes to the node that was just listed, and the
   * other is read again. */
  if (previous != ACRE_NO_NODE && previous != folder)
    on_needs_read (self, previous, ACRE_SCOPE_FOLDER);
  watch->folder = acre_tree_handle (self->tree, folder);
  watch->identity = acre_tree_identity (self->tree, folder);
  acre_settler_note_listing (self->settler, folder);

  if (acre_tree_is_root (self->tree, folder) && (folder == ACRE_ROOT || !watch->remote))
    self->root_is_covered = !watch->remote;
  if (acre_watches_needs_polling (self->watches, watch)) {
    self->lacks_watches = TRUE;
    acre_poller_require (self->poller);
    schedule_tick (self);
  }
}

static gboolean
was_renamed (gpointer data, gpointer token, const char *name)
{
  const AcreWatch *watch = token;

  return watch->renamed != NULL && g_hash_table_contains (watch->renamed, name);
}

static void
on_invalidated (gpointer data, AcreNode node)
{
  AcreWatcher *self = data;

  acre_dirty_set_add_entry (self->dirty_set, node);
  schedule_tick (self);
}

static void
on_linked (gpointer data, AcreNode file, gboolean is_refresh)
{
  AcreWatcher *self = data;

  acre_link_finder_add (self->link_finder, acre_tree_identity (self->tree, file), is_refresh);
  if (is_refresh)
    acre_audit_scheduler_note_link_activity (self->audits);
  schedule_tick (self);
}

static void
emit_touches (gpointer data)
{
  g_autoptr (GCancellable) cancellable = data;
  AcreWatcher *self = watcher_from_cancellable (cancellable);
  g_autoptr (GArray) touches = self != NULL ? g_steal_pointer (&self->touches) : NULL;

  /* Any listener may drop the last reference to the watcher. */
  for (guint i = 0; touches != NULL && i < touches->len && !g_cancellable_is_cancelled (cancellable); i++) {
    const Touch *touch = &g_array_index (touches, Touch, i);

    g_signal_emit (self, touched_signal, 0, touch->handle, touch->growth);
  }
}

static void
on_touched (gpointer data, AcreNode node, gint64 growth)
{
  AcreWatcher *self = data;
  const Touch touch = { acre_tree_handle (self->tree, node), growth };

  if (self->touches == NULL) {
    self->touches = g_array_new (FALSE, FALSE, sizeof (Touch));
    acre_tree_store_after_commit (acre_scanner_get_tree_store (self->scanner), emit_touches,
                                  g_object_ref (self->cancellable));
  }
  g_array_append_val (self->touches, touch);
  acre_pace_note_change (&self->pace, touch.handle, g_get_monotonic_time ());
  acre_settler_note_change (self->settler, node);
}

static void
resume_with_root (AcreWatcher *self, gboolean is_local)
{
  self->has_root = TRUE;
  acre_settler_note_scan (self->settler);
  acre_poller_set_suspended (self->poller, self->paused);
  schedule_tick (self);
  if (!is_local) {
    self->lacks_watches = TRUE;
    acre_poller_require (self->poller);
  }
}

static void
on_root_scanned (gpointer data, AcreNode root, const char *real_path)
{
  AcreWatcher *self = data;

  resume_with_root (self, real_path != NULL);
  if (real_path != NULL) {
    acre_watches_reset_budget (self->watches);
    acre_root_monitor_add_folder (self->root_monitor, root, real_path);
  }
}

static void
on_file_root_scanned (gpointer data, AcreNode root, const char *real_path)
{
  AcreWatcher *self = data;

  resume_with_root (self, real_path != NULL);
  acre_root_monitor_add_file (self->root_monitor, root, real_path);
}

static void
acre_watcher_finalize (GObject *object)
{
  AcreWatcher *self = ACRE_WATCHER (object);

  acre_scanner_set_observer (self->scanner, NULL, NULL);
  g_cancellable_cancel (self->cancellable);
  acre_timer_free (self->read_timer);
  acre_timer_free (self->tick_timer);
  acre_timer_free (self->retry_timer);
  acre_root_monitor_free (self->root_monitor);
  acre_settler_free (self->settler);
  acre_audit_scheduler_free (self->audits);
  acre_poller_free (self->poller);
  acre_link_finder_free (self->link_finder);
  acre_events_free (self->events);
  g_clear_pointer (&self->touches, g_array_unref);
  g_hash_table_unref (self->attempts);
  acre_dirty_set_free (self->retries);
  acre_dirty_set_free (self->dirty_set);
  g_object_unref (self->watches);
  g_object_unref (self->cancellable);
  g_object_unref (self->scanner);

  G_OBJECT_CLASS (acre_watcher_parent_class)->finalize (object);
}

static void
acre_watcher_get_property (GObject *object, guint id, GValue *value, GParamSpec *pspec)
{
  AcreWatcher *self = ACRE_WATCHER (object);

  if (id == PROP_PAUSED)
    g_value_set_boolean (value, self->paused);
  else if (id == PROP_COVERAGE)
    g_value_set_uint (value, self->coverage);
  else
    G_OBJECT_WARN_INVALID_PROPERTY_ID (object, id, pspec);
}

static void
acre_watcher_set_property (GObject *object, guint id, const GValue *value, GParamSpec *pspec)
{
  if (id == PROP_PAUSED)
    acre_watcher_set_paused (ACRE_WATCHER (object), g_value_get_boolean (value));
  else
    G_OBJECT_WARN_INVALID_PROPERTY_ID (object, id, pspec);
}

static void
acre_watcher_class_init (AcreWatcherClass *klass)
{
  const GParamFlags flags = G_PARAM_EXPLICIT_NOTIFY | G_PARAM_STATIC_STRINGS;
  GObjectClass *object_class = G_OBJECT_CLASS (klass);

  object_class->finalize = acre_watcher_finalize;
  object_class->get_property = acre_watcher_get_property;
  object_class->set_property = acre_watcher_set_property;

  properties[PROP_PAUSED] = g_param_spec_boolean ("paused", NULL, NULL, FALSE, G_PARAM_READWRITE | flags);
  properties[PROP_COVERAGE] =
      g_param_spec_uint ("coverage", NULL, NULL, ACRE_COVERAGE_FULL, ACRE_COVERAGE_POLLED, ACRE_COVERAGE_FULL,
                         G_PARAM_READABLE | flags);
  g_object_class_install_properties (object_class, N_PROPS, properties);

  touched_signal = g_signal_new ("touched", ACRE_TYPE_WATCHER, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                 G_TYPE_NONE, 2, G_TYPE_UINT64, G_TYPE_INT64);
  root_lost_signal = g_signal_new ("root-lost", ACRE_TYPE_WATCHER, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                   G_TYPE_NONE, 1, G_TYPE_ERROR);
}

static void
acre_watcher_init (AcreWatcher *self)
{
  self->cancellable = g_cancellable_new ();
  g_object_set_data (G_OBJECT (self->cancellable), "watcher", self);
  self->watches = acre_watches_new ();
  self->attempts = g_hash_table_new (NULL, NULL);
  self->read_timer = acre_timer_new ("AcreWatcher events", on_read_timer, self);
  self->queue_tag = g_source_add_unix_fd (self->read_timer, acre_watches_get_fd (self->watches), G_IO_IN);
  self->tick_timer = acre_timer_new ("AcreWatcher tick", on_tick, self);
  self->retry_timer = acre_timer_new ("AcreWatcher retry", on_retry_timer, self);
}

AcreWatcher *
acre_watcher_new (AcreScanner *scanner)
{
  AcreObserver observer = {
    .will_merge = apply_renames,
    .listed = on_listed,
    .was_renamed = was_renamed,
    .needs_read = on_needs_read,
    .invalidated = on_invalidated,
    .linked = on_linked,
    .touched = on_touched,
    .root_scanned = on_root_scanned,
    .file_root_scanned = on_file_root_scanned,
  };
  AcreWatcher *self;

  g_return_val_if_fail (ACRE_IS_SCANNER (scanner), NULL);

  self = g_object_new (ACRE_TYPE_WATCHER, NULL);
  self->scanner = g_object_ref (scanner);
  self->tree = acre_tree_store_get_tree (acre_scanner_get_tree_store (scanner));
  self->dirty_set = acre_dirty_set_new (self->tree);
  self->retries = acre_dirty_set_new (self->tree);
  self->events = acre_events_new (self->watches, self->tree, self->dirty_set);
  self->link_finder = acre_link_finder_new (scanner, self->dirty_set);
  self->poller = acre_poller_new (scanner, self->watches, on_polled, self);
  self->root_monitor =
      acre_root_monitor_new (self->tree, self->watches, self->dirty_set, on_roots_changed, self);
  self->audits = acre_audit_scheduler_new (self->tree, self->poller);
  self->settler = acre_settler_new (scanner, self->dirty_set, (AcreTimerFunc) schedule_tick, self);

  observer.reads = acre_watches_get_hooks (self->watches);
  acre_scanner_set_observer (scanner, &observer, self);
  return self;
}

void
acre_watcher_set_paused (AcreWatcher *self, gboolean paused)
{
  g_return_if_fail (ACRE_IS_WATCHER (self));

  if (self->paused == !!paused)
    return;
  g_debug ("%s", paused ? "Paused" : "Resumed");
  self->paused = !!paused;
  acre_poller_set_suspended (self->poller, !is_running (self));
  schedule_tick (self);
  g_object_notify_by_pspec (G_OBJECT (self), properties[PROP_PAUSED]);
}

AcreCoverage
acre_watcher_get_coverage (AcreWatcher *self)
{
  g_return_val_if_fail (ACRE_IS_WATCHER (self), ACRE_COVERAGE_FULL);

  return self->coverage;
}

void
acre_watcher_set_visible_folder (AcreWatcher *self, AcreHandle folder)
{
  g_return_if_fail (ACRE_IS_WATCHER (self));

  acre_poller_set_visible_folder (self->poller, folder);
}
