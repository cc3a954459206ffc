/* Runs a panel's query again as the tree changes, at a pace that leaves time for everything else. */

#include "app/rows/pacer.h"

/* Rows that change places more often than this cannot be read or hit with the pointer. */
#define MIN_REST_US (300 * G_TIME_SPAN_MILLISECOND)

/* A read holds up scanning and live updates, so each is followed by a rest this many times as long. */
#define REST_FACTOR 10

/* A read that had to share a busy processor must not leave the panel stale for long. */
#define MAX_REST_US (3 * G_TIME_SPAN_SECOND)

struct _AcrePacer {
  GtkWidget *owner;
  AcreViewState *state;
  const AcrePacedQuery *query;

  gboolean stale;
  gboolean afresh;
  guint32 stamp; /* when the question was last asked */
  gint64 rest_until;
  guint source;
  GCancellable *running;
};

/* Outlives the pacer if that is freed during the read. */
typedef struct {
  AcrePacer *pacer; /* valid unless the read is cancelled */
  const AcrePacedQuery *query;
  gpointer question;
  gint64 duration;
} Run;

static void schedule (AcrePacer *pacer);

static void
run_free (gpointer data)
{
  Run *run = data;

  if (run->question != NULL && run->query->free_question != NULL)
    run->query->free_question (run->question);
  g_free (run);
}

static gpointer
read_timed (const AcreTree *tree, gpointer data, GCancellable *cancellable, GError **error)
{
  Run *run = data;
  gint64 start = g_get_monotonic_time ();
  gpointer answer = run->query->read (tree, run->question, cancellable, error);

  run->duration = g_get_monotonic_time () - start;
  return answer;
}

static void
show (AcrePacer *pacer, gpointer answer, gint64 duration)
{
  gboolean afresh = pacer->afresh;

  pacer->afresh = FALSE;
  pacer->rest_until = g_get_monotonic_time () + CLAMP (REST_FACTOR * duration, MIN_REST_US, MAX_REST_US);
  schedule (pacer);
  pacer->query->show (pacer->owner, answer, afresh);
}

static void
on_read (GObject *store, GAsyncResult *result, gpointer data)
{
  Run *run = data;
  g_autoptr (GError) error = NULL;
  gpointer answer = acre_tree_store_read_finish (ACRE_TREE_STORE (store), result, &error);

  if (error != NULL)
    return;
  g_clear_object (&run->pacer->running);
  show (run->pacer, answer, run->duration);
}

static guint32
current_stamp (AcrePacer *pacer)
{
  return acre_tree_stamp (acre_view_state_get_tree (pacer->state),
                          pacer->query->within_zoom_root ? acre_view_state_get_zoom_root_node (pacer->state)
                                                         : ACRE_ROOT);
}

static void
ask (gpointer data)
{
  AcrePacer *pacer = data;
  const AcrePacedQuery *query = pacer->query;
  Run *run;

  pacer->source = 0;
  pacer->stale = FALSE;
  pacer->stamp = current_stamp (pacer);
  if (query->read == NULL) {
    show (pacer, NULL, 0);
    return;
  }

  run = g_new (Run, 1);
  *run = (Run){ pacer, query, query->ask != NULL ? query->ask (pacer->owner) : NULL };
  pacer->running = g_cancellable_new ();
  acre_tree_store_read_async (acre_view_state_get_tree_store (pacer->state), read_timed, run, run_free,
                              query->free_answer, pacer->running, on_read, run);
}

static void
schedule (AcrePacer *pacer)
{
  gint64 wait = MAX (0, pacer->rest_until - g_get_monotonic_time ());

  if (pacer->stale && pacer->source == 0 && pacer->running == NULL && gtk_widget_get_mapped (pacer->owner))
    pacer->source = g_timeout_add_once (wait / G_TIME_SPAN_MILLISECOND, ask, pacer);
}

static void
stop (AcrePacer *pacer)
{
  pacer->stale |= pacer->running != NULL;
  pacer->rest_until = 0;
  g_cancellable_cancel (pacer->running);
  g_clear_object (&pacer->running);
  g_clear_handle_id (&pacer->source, g_source_remove);
}

/* A list checks the selection against the first rows that it gets on screen, so it needs some. */
static void
on_mapped (AcrePacer *pacer)
{
  guint n_selected;

  acre_view_state_get_selection (pacer->state, &n_selected);
  pacer->stale |= n_selected > 0;
  schedule (pacer);
}

static void
on_tree_changed (AcrePacer *pacer)
{
  if (current_stamp (pacer) != pacer->stamp)
    acre_pacer_queue (pacer);
}

static void
on_scanned (AcrePacer *pacer)
{
  if (current_stamp (pacer) != pacer->stamp)
    acre_pacer_hurry (pacer);
}

AcrePacer *
acre_pacer_new (GtkWidget *owner, AcreViewState *state, const AcrePacedQuery *query)
{
  AcrePacer *pacer;

  g_return_val_if_fail (GTK_IS_WIDGET (owner) && ACRE_IS_VIEW_STATE (state), NULL);
  g_return_val_if_fail (query != NULL && query->show != NULL, NULL);

  pacer = g_new (AcrePacer, 1);
  *pacer = (AcrePacer){ owner, g_object_ref (state), query };
  g_signal_connect_data (owner, "map", G_CALLBACK (on_mapped), pacer, NULL,
                         G_CONNECT_SWAPPED | G_CONNECT_AFTER);
  g_signal_connect_swapped (owner, "unmap", G_CALLBACK (stop), pacer);
  g_signal_connect_swapped (state, "tree-changed", G_CALLBACK (on_tree_changed), pacer);
  g_signal_connect_swapped (state, "scanned", G_CALLBACK (on_scanned), pacer);
  g_signal_connect_swapped (state, "notify::metric", G_CALLBACK (acre_pacer_hurry), pacer);
  g_signal_connect_swapped (state, "notify::zoom-root",
                            G_CALLBACK (query->within_zoom_root ? acre_pacer_restart : acre_pacer_hurry),
                            pacer);
  acre_pacer_restart (pacer);
  return pacer;
}

void
acre_pacer_free (AcrePacer *pacer)
{
  stop (pacer);
  g_signal_handlers_disconnect_by_data (pacer->owner, pacer);
  g_signal_handlers_disconnect_by_data (pacer->state, pacer);
  g_object_unref (pacer->state);
  g_free (pacer);
}

void
acre_pacer_restart (AcrePacer *pacer)
{
  pacer->afresh = TRUE;
  acre_pacer_hurry (pacer);
}

void
acre_pacer_hurry (AcrePacer *pacer)
{
  stop (pacer);
  acre_pacer_queue (pacer);
}

void
acre_pacer_queue (AcrePacer *pacer)
{
  pacer->stale = TRUE;
  schedule (pacer);
}
