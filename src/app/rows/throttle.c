/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Runs a page's query again as the tree changes, with a pause after each run. */

#include "app/rows/throttle.h"

#include "compat/surface.h"
#include "query/activity.h"

/* Rows that change places more often than this cannot be read or hit with the pointer. */
#define MIN_PAUSE_US (300 * G_TIME_SPAN_MILLISECOND)

/* A read holds up scanning and live updates, so each is followed by a pause this many times as long. */
#define PAUSE_FACTOR 10

/* A read that had to share a busy processor must not leave the page stale for long. */
#define MAX_PAUSE_US (3 * G_TIME_SPAN_SECOND)

/* The same three, while the tree only trickles: some log nearly always grows. */
#define MIN_TRICKLE_PAUSE_US G_TIME_SPAN_SECOND
#define TRICKLE_PAUSE_FACTOR 400
#define MAX_TRICKLE_PAUSE_US (10 * G_TIME_SPAN_SECOND)

struct _AcreThrottle {
  GtkWidget *owner;
  AcreViewState *state;
  const AcreThrottledQuery *query;

  gboolean stale;
  gboolean reset;
  guint32 stamp;     /* of the tree when the query last started */
  AcreTotals totals; /* likewise */
  gboolean trickles; /* that run was for a slight change */
  gboolean pressing; /* the next is for more than that */
  gint64 pause_end, trickle_pause_end;
  guint source;
  GCancellable *running;
};

/* Outlives the throttle if that is freed during the read. */
typedef struct {
  AcreThrottle *throttle; /* valid unless the read is cancelled */
  const AcreThrottledQuery *query;
  gpointer request;
  gint64 duration;
} Run;

static void schedule (AcreThrottle *throttle);

static void
run_free (gpointer data)
{
  Run *run = data;

  if (run->request != NULL && run->query->free_request != NULL)
    run->query->free_request (run->request);
  g_free (run);
}

static gpointer
read_timed (const AcreTree *tree, gpointer data, GCancellable *cancellable, GError **error)
{
  Run *run = data;
  gint64 start = g_get_monotonic_time ();
  gpointer result = run->query->read (tree, run->request, cancellable, error);

  run->duration = g_get_monotonic_time () - start;
  return result;
}

static void
show (AcreThrottle *throttle, gpointer result, gint64 duration)
{
  gboolean reset = throttle->reset;
  gint64 now = g_get_monotonic_time ();

  throttle->reset = FALSE;
  throttle->pause_end = now + CLAMP (PAUSE_FACTOR * duration, MIN_PAUSE_US, MAX_PAUSE_US);
  throttle->trickle_pause_end =
      now + CLAMP (TRICKLE_PAUSE_FACTOR * duration, MIN_TRICKLE_PAUSE_US, MAX_TRICKLE_PAUSE_US);
  schedule (throttle);
  throttle->query->show (throttle->owner, result, reset);
}

static void
on_read (GObject *store, GAsyncResult *read, gpointer data)
{
  Run *run = data;
  g_autoptr (GError) error = NULL;
  gpointer result = acre_tree_store_read_finish (ACRE_TREE_STORE (store), read, &error);

  if (error != NULL)
    return;
  g_clear_object (&run->throttle->running);
  show (run->throttle, result, run->duration);
}

static AcreNode
watched_folder (AcreThrottle *throttle)
{
  return throttle->query->within_zoom_root ? acre_view_state_get_zoom_root_node (throttle->state) : ACRE_ROOT;
}

static guint32
current_stamp (AcreThrottle *throttle)
{
  return acre_tree_stamp (acre_view_state_get_tree (throttle->state), watched_folder (throttle));
}

static AcreTotals
current_totals (AcreThrottle *throttle)
{
  return acre_tree_totals (acre_view_state_get_tree (throttle->state), watched_folder (throttle));
}

static void
start_run (gpointer data)
{
  AcreThrottle *throttle = data;
  const AcreThrottledQuery *query = throttle->query;
  Run *run;

  throttle->source = 0;
  throttle->stale = FALSE;
  throttle->stamp = current_stamp (throttle);
  throttle->totals = current_totals (throttle);
  throttle->trickles = !throttle->pressing;
  throttle->pressing = FALSE;
  if (query->read == NULL) {
    show (throttle, NULL, 0);
    return;
  }

  run = g_new (Run, 1);
  *run = (Run){ throttle, query, query->new_request != NULL ? query->new_request (throttle->owner) : NULL };
  throttle->running = g_cancellable_new ();
  acre_tree_store_read_async (acre_view_state_get_tree_store (throttle->state), read_timed, run, run_free,
                              query->free_result, throttle->running, on_read, run);
}

static void
schedule (AcreThrottle *throttle)
{
  gint64 end = throttle->trickles && !throttle->pressing ? throttle->trickle_pause_end : throttle->pause_end;
  gint64 wait = MAX (0, end - g_get_monotonic_time ());

  if (throttle->stale && throttle->source == 0 && throttle->running == NULL &&
      acre_surface_is_shown (throttle->owner))
    throttle->source = g_timeout_add_once (wait / G_TIME_SPAN_MILLISECOND, start_run, throttle);
}

static void
stop (AcreThrottle *throttle)
{
  throttle->stale |= throttle->running != NULL;
  throttle->pause_end = throttle->trickle_pause_end = 0;
  g_cancellable_cancel (throttle->running);
  g_clear_object (&throttle->running);
  g_clear_handle_id (&throttle->source, g_source_remove);
}

/* A newly mapped list drops unseen entries from the selection when it next gets rows, so it needs a run. */
static void
on_mapped (AcreThrottle *throttle)
{
  guint n_selected;

  acre_view_state_get_selection (throttle->state, &n_selected);
  throttle->stale |= n_selected > 0;
  acre_surface_connect (throttle->owner, G_CALLBACK (schedule), throttle);
  schedule (throttle);
}

static void
on_unmapped (AcreThrottle *throttle)
{
  acre_surface_disconnect (throttle->owner, G_CALLBACK (schedule), throttle);
  stop (throttle);
}

static void
on_tree_changed (AcreThrottle *throttle)
{
  AcreTotals totals;

  if (current_stamp (throttle) == throttle->stamp)
    return;

  totals = current_totals (throttle);
  if (acre_change_is_slight (&throttle->totals, &totals, acre_view_state_get_metric (throttle->state))) {
    throttle->stale = TRUE;
    schedule (throttle);
  } else {
    acre_throttle_queue (throttle);
  }
}

static void
on_scanned (AcreThrottle *throttle)
{
  if (current_stamp (throttle) != throttle->stamp)
    acre_throttle_refresh (throttle);
}

AcreThrottle *
acre_throttle_new (GtkWidget *owner, AcreViewState *state, const AcreThrottledQuery *query)
{
  AcreThrottle *throttle;

  g_return_val_if_fail (GTK_IS_WIDGET (owner) && ACRE_IS_VIEW_STATE (state), NULL);
  g_return_val_if_fail (query != NULL && query->show != NULL, NULL);

  throttle = g_new (AcreThrottle, 1);
  *throttle = (AcreThrottle){ owner, g_object_ref (state), query };
  g_signal_connect_data (owner, "map", G_CALLBACK (on_mapped), throttle, NULL,
                         G_CONNECT_SWAPPED | G_CONNECT_AFTER);
  g_signal_connect_swapped (owner, "unmap", G_CALLBACK (on_unmapped), throttle);
  g_signal_connect_swapped (state, "tree-changed", G_CALLBACK (on_tree_changed), throttle);
  g_signal_connect_swapped (state, "scanned", G_CALLBACK (on_scanned), throttle);
  g_signal_connect_swapped (state, "notify::metric", G_CALLBACK (acre_throttle_refresh), throttle);
  g_signal_connect_swapped (
      state, "notify::zoom-root",
      G_CALLBACK (query->within_zoom_root ? acre_throttle_restart : acre_throttle_refresh), throttle);
  if (gtk_widget_get_mapped (owner))
    acre_surface_connect (owner, G_CALLBACK (schedule), throttle);
  acre_throttle_restart (throttle);
  return throttle;
}

void
acre_throttle_free (AcreThrottle *throttle)
{
  on_unmapped (throttle);
  g_signal_handlers_disconnect_by_data (throttle->owner, throttle);
  g_signal_handlers_disconnect_by_data (throttle->state, throttle);
  g_object_unref (throttle->state);
  g_free (throttle);
}

void
acre_throttle_restart (AcreThrottle *throttle)
{
  throttle->reset = TRUE;
  acre_throttle_refresh (throttle);
}

void
acre_throttle_refresh (AcreThrottle *throttle)
{
  stop (throttle);
  acre_throttle_queue (throttle);
}

void
acre_throttle_queue (AcreThrottle *throttle)
{
  /* A run that is already waiting may have been given the longer pause. */
  if (!throttle->pressing)
    g_clear_handle_id (&throttle->source, g_source_remove);
  throttle->stale = throttle->pressing = TRUE;
  schedule (throttle);
}
