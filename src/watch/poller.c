/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Lists the folders that inotify does not cover, in rounds and at a limited rate. */

#include "watch/poller.h"

#include "tree/roots.h"
#include "watch/timer.h"

/* The entries that one step lists, with each folder counted as several. */
#define STEP_COST 4096
#define FOLDER_COST 8

/* After a step the poller sleeps this many times as long as the step took. Less shows changes sooner, and
 * costs more. The short factor is for finite work: an audit, or reassigning watches. */
#define SLEEP_FACTOR 50
#define SHORT_SLEEP_FACTOR 10
#define MAX_SLEEP (30 * G_TIME_SPAN_SECOND)

/* The least time between two rounds, and about how often the visible folder is listed. */
#define ROUND_INTERVAL (2 * G_TIME_SPAN_SECOND)

/* The delay before a requested round, to coalesce repeated requests. */
#define START_DELAY (100 * G_TIME_SPAN_MILLISECOND)

struct _AcrePoller {
  AcreScanner *scanner;
  const AcreTree *tree;
  AcreWatches *watches;
  AcrePolledFunc polled;
  gpointer data;

  GCancellable *cancellable;
  GSource *timer;
  gboolean stepping;
  gint64 step_start;

  gboolean suspended;
  gboolean required;
  gboolean audit_wanted;
  gboolean plan_is_stale;
  AcreHandle visible;
  gint64 visible_due; /* when to list it next, or G_MAXINT64 if it is covered */

  GArray *round; /* of AcreHandle */
  guint position;
  guint n_to_watch; /* the folders at the start of the round that should get a watch */
  gboolean round_is_audit;
  gboolean has_excess_watches; /* low-ranking folders still hold watches that have to be dropped */
  guint n_watches;             /* before the step's listings */
  guint n_folders;             /* in the tree when the round was planned */
};

typedef struct {
  AcreHandle visible;
  guint budget;
} Ranking;

typedef struct {
  guint64 bytes;
  AcreNode node;
  gboolean visible;
} Candidate;

static int
compare_candidates (gconstpointer a, gconstpointer b)
{
  const Candidate *first = a, *second = b;

  if (first->bytes != second->bytes)
    return first->bytes > second->bytes ? -1 : 1;
  return (first->node > second->node) - (first->node < second->node);
}

static GArray *
list_candidates (const AcreTree *tree, AcreNode visible)
{
  GArray *candidates = g_array_new (FALSE, FALSE, sizeof (Candidate));
  Candidate root = { acre_tree_size (tree, ACRE_ROOT, ACRE_METRIC_BYTES), ACRE_ROOT, visible == ACRE_ROOT };

  g_array_append_val (candidates, root);
  for (guint i = 0; i < candidates->len; i++) {
    Candidate parent = g_array_index (candidates, Candidate, i);
    guint32 n_children;
    const AcreNode *children = acre_tree_children (tree, parent.node, &n_children);

    for (guint32 j = 0; j < n_children; j++) {
      Candidate child = { .node = children[j], .visible = parent.visible || children[j] == visible };

      if (acre_tree_is_folder (tree, child.node) && acre_tree_skip (tree, child.node) == ACRE_SKIP_NONE) {
        child.bytes = acre_tree_size (tree, child.node, ACRE_METRIC_BYTES);
        g_array_append_val (candidates, child);
      }
    }
  }
  g_array_sort (candidates, compare_candidates);
  return candidates;
}

/* The folders in order of priority: the visible ones, for up to half of the budget, and then the largest. */
static gpointer
rank_folders (const AcreTree *tree, gpointer data, GCancellable *cancellable, GError **error)
{
  const Ranking *ranking = data;
  g_autoptr (GArray) candidates = list_candidates (tree, acre_tree_resolve (tree, ranking->visible));
  GArray *ranked = g_array_sized_new (FALSE, FALSE, sizeof (AcreNode), candidates->len);

  for (guint i = 0; i < candidates->len; i++) {
    Candidate *candidate = &g_array_index (candidates, Candidate, i);

    candidate->visible = candidate->visible && ranked->len <= ranking->budget / 2;
    if (candidate->visible)
      g_array_append_val (ranked, candidate->node);
  }
  for (guint i = 0; i < candidates->len; i++)
    if (!g_array_index (candidates, Candidate, i).visible)
      g_array_append_val (ranked, g_array_index (candidates, Candidate, i).node);
  return ranked;
}

/* An unread folder is left to its scan, whether running or cancelled. An unreadable one is retried when its
 * parent is listed. */
static gboolean
is_pollable (const AcreTree *tree, AcreNode folder)
{
  if (folder == ACRE_ROOT)
    return !acre_tree_is_combined (tree);
  return folder != ACRE_NO_NODE && acre_tree_skip (tree, folder) == ACRE_SKIP_NONE &&
         !acre_tree_is_unread (tree, folder) && acre_tree_error (tree, folder) == 0;
}

/* The round is in order of priority, and a listing takes a watch if one is free. So the watches dropped here
 * go to the highest-ranking folders. */
static void
plan_round (AcrePoller *poller, const GArray *ranked)
{
  const AcreNode *folders = (const AcreNode *) ranked->data;
  g_autofree guint8 *marks = g_malloc0 (acre_tree_node_limit (poller->tree));
  AcreNode visible = acre_tree_resolve (poller->tree, poller->visible);
  guint n_wanted = MIN (ranked->len, acre_watches_get_budget (poller->watches));

  for (guint i = 0; i < n_wanted; i++)
    marks[folders[i]] = ACRE_WATCH_WANTED;
  poller->has_excess_watches = acre_watches_trim (poller->watches, poller->tree, marks);

  poller->n_folders = acre_tree_totals (poller->tree, ACRE_ROOT).folders;
  poller->round_is_audit = poller->audit_wanted;
  poller->audit_wanted = poller->required = FALSE;
  poller->position = poller->n_to_watch = 0;
  g_array_set_size (poller->round, 0);
  for (guint i = 0; i < ranked->len; i++) {
    AcreHandle handle = acre_tree_handle (poller->tree, folders[i]);
    gboolean covered = (marks[folders[i]] & ACRE_WATCH_COVERED) != 0;

    /* One that has just lost its watch still needs polling once it can be read again. */
    poller->required |= !covered && (i >= n_wanted || is_pollable (poller->tree, folders[i]));
    if (!covered || poller->round_is_audit)
      g_array_append_val (poller->round, handle);
    if (i < n_wanted)
      poller->n_to_watch = poller->round->len;
  }
  poller->visible_due = visible != ACRE_NO_NODE && (marks[visible] & ACRE_WATCH_COVERED) == 0
                            ? g_get_monotonic_time () + ROUND_INTERVAL
                            : G_MAXINT64;
  g_debug ("%s round planned: folders=%u of %u watches=%u", poller->round_is_audit ? "Audit" : "Polling",
           poller->round->len, ranked->len, acre_watches_count (poller->watches));
}

static void
schedule (AcrePoller *poller, GTimeSpan delay)
{
  if (!poller->stepping && !poller->suspended &&
      (poller->required || poller->audit_wanted || poller->position < poller->round->len))
    acre_timer_set_in (poller->timer, delay);
}

static void
end_step (AcrePoller *poller, const GError *error)
{
  guint n_watches = acre_watches_count (poller->watches);
  int factor = poller->round_is_audit || n_watches > poller->n_watches ? SHORT_SLEEP_FACTOR : SLEEP_FACTOR;
  GTimeSpan sleep_time = MIN (MAX_SLEEP, factor * (g_get_monotonic_time () - poller->step_start));

  poller->plan_is_stale |=
      poller->has_excess_watches && n_watches >= acre_watches_get_budget (poller->watches);
  if (poller->position == poller->round->len && !poller->audit_wanted && !poller->plan_is_stale)
    sleep_time = MAX (sleep_time, ROUND_INTERVAL);
  poller->stepping = FALSE;
  schedule (poller, sleep_time);
  poller->polled (poller->data, error);
}

static void
on_listed (GObject *object, GAsyncResult *result, gpointer user_data)
{
  g_autoptr (GError) error = NULL;

  acre_scanner_scan_finish (ACRE_SCANNER (object), result, &error);
  if (!g_error_matches (error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
    end_step (user_data, error);
}

/* Returns its cost. */
static guint
request_folder (AcrePoller *poller, GArray *requests, AcreHandle handle)
{
  AcreRequest request = { acre_tree_resolve (poller->tree, handle), ACRE_SCOPE_FOLDER };
  guint32 n_children;

  if (!is_pollable (poller->tree, request.folder))
    return 1;
  g_array_append_val (requests, request);
  acre_tree_children (poller->tree, request.folder, &n_children);
  return FOLDER_COST + n_children;
}

static void
list_next_folders (AcrePoller *poller)
{
  g_autoptr (GArray) requests = g_array_new (FALSE, FALSE, sizeof (AcreRequest));
  /* The folders of one step are read in any order, so those that should get a watch do not share a step with
   * the others. */
  guint end = poller->position < poller->n_to_watch ? poller->n_to_watch : poller->round->len;

  for (guint cost = 0; cost < STEP_COST && poller->position < end; poller->position++)
    cost += request_folder (poller, requests, g_array_index (poller->round, AcreHandle, poller->position));
  if (poller->visible_due <= poller->step_start) {
    request_folder (poller, requests, poller->visible);
    poller->visible_due = poller->step_start + ROUND_INTERVAL;
  }
  poller->n_watches = acre_watches_count (poller->watches);
  acre_scanner_refresh_async (poller->scanner, (AcreRequest *) requests->data, requests->len,
                              poller->cancellable, on_listed, poller);
}

static void
on_ranked (GObject *object, GAsyncResult *result, gpointer user_data)
{
  g_autoptr (GArray) ranked = acre_tree_store_read_finish (ACRE_TREE_STORE (object), result, NULL);
  AcrePoller *poller = user_data;

  if (ranked == NULL)
    return;
  plan_round (poller, ranked);
  if (poller->suspended)
    end_step (poller, NULL);
  else
    list_next_folders (poller);
}

static void
begin_step (gpointer data)
{
  AcrePoller *poller = data;
  Ranking ranking = { poller->visible, acre_watches_get_budget (poller->watches) };

  poller->stepping = TRUE;
  poller->step_start = g_get_monotonic_time ();
  /* Plan again if the number of folders has doubled, as after planning early in a scan. */
  poller->plan_is_stale |= acre_tree_totals (poller->tree, ACRE_ROOT).folders / 2 > poller->n_folders;
  if (poller->position < poller->round->len && !poller->plan_is_stale) {
    list_next_folders (poller);
    return;
  }

  /* An audit that is cut short starts again. */
  poller->audit_wanted |= poller->round_is_audit && poller->position < poller->round->len;
  poller->plan_is_stale = FALSE;
  acre_tree_store_read_async (acre_scanner_get_tree_store (poller->scanner), rank_folders,
                              g_memdup2 (&ranking, sizeof ranking), g_free, (GDestroyNotify) g_array_unref,
                              poller->cancellable, on_ranked, poller);
}

AcrePoller *
acre_poller_new (AcreScanner *scanner, AcreWatches *watches, AcrePolledFunc polled, gpointer data)
{
  AcrePoller *poller = g_new (AcrePoller, 1);
  const AcreTree *tree = acre_tree_store_get_tree (acre_scanner_get_tree_store (scanner));

  *poller = (AcrePoller){
    .scanner = scanner,
    .tree = tree,
    .watches = watches,
    .polled = polled,
    .data = data,
    .cancellable = g_cancellable_new (),
    .timer = acre_timer_new ("AcrePoller", begin_step, poller),
    .visible = acre_tree_handle (tree, ACRE_ROOT),
    .round = g_array_new (FALSE, FALSE, sizeof (AcreHandle)),
  };
  return poller;
}

void
acre_poller_free (AcrePoller *poller)
{
  g_cancellable_cancel (poller->cancellable);
  g_object_unref (poller->cancellable);
  acre_timer_free (poller->timer);
  g_array_unref (poller->round);
  g_free (poller);
}

void
acre_poller_set_suspended (AcrePoller *poller, gboolean suspended)
{
  poller->suspended = suspended;
  acre_timer_unset (poller->timer);
  schedule (poller, START_DELAY);
}

void
acre_poller_set_visible_folder (AcrePoller *poller, AcreHandle folder)
{
  if (poller->visible == folder)
    return;
  poller->visible = folder;
  if (poller->required) {
    poller->plan_is_stale = TRUE;
    schedule (poller, START_DELAY);
  }
}

void
acre_poller_require (AcrePoller *poller)
{
  if (poller->required)
    return;
  poller->required = poller->plan_is_stale = TRUE;
  schedule (poller, START_DELAY);
}

gboolean
acre_poller_is_required (const AcrePoller *poller)
{
  return poller->required;
}

void
acre_poller_audit (AcrePoller *poller)
{
  poller->audit_wanted = TRUE;
  if (poller->position == poller->round->len)
    schedule (poller, 0);
}
