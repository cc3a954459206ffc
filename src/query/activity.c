/* What has grown in the last few seconds, and how fast. */

#include "query/activity.h"

/* Rates are means over up to N_SPANS spans: longer is steadier, and slower to notice a stop. */
#define SPAN (500 * G_TIME_SPAN_MILLISECOND)
#define N_SPANS 10

/* A single write is spread over at least this long, or it would show as an absurd speed. */
#define SHORTEST_TIME G_TIME_SPAN_SECOND

typedef struct {
  AcreHandle entry;
  gint64 growth;
} Note;

struct _AcreActivity {
  GArray *spans[N_SPANS]; /* of Note; span n is at n % N_SPANS */
  gint64 newest;
};

typedef struct {
  AcreNode node;
  guint depth;
  gint64 growth;
  gint64 since;
} Tally;

AcreActivity *
acre_activity_new (void)
{
  return g_new0 (AcreActivity, 1);
}

void
acre_activity_free (AcreActivity *activity)
{
  for (guint i = 0; i < N_SPANS; i++)
    g_clear_pointer (&activity->spans[i], g_array_unref);
  g_free (activity);
}

static void
advance (AcreActivity *activity, gint64 now)
{
  activity->newest = MAX (activity->newest, now / SPAN - N_SPANS);
  while (activity->newest < now / SPAN) {
    activity->newest++;
    g_clear_pointer (&activity->spans[activity->newest % N_SPANS], g_array_unref);
  }
}

void
acre_activity_note (AcreActivity *activity, AcreHandle entry, gint64 growth, gint64 now)
{
  const Note note = { entry, growth };
  GArray **span;

  if (growth == 0)
    return;
  advance (activity, now);
  span = &activity->spans[activity->newest % N_SPANS];
  if (*span == NULL)
    *span = g_array_new (FALSE, FALSE, sizeof (Note));
  g_array_append_val (*span, note);
}

/* Tallies, and the position of each node's among them. */
typedef struct {
  GArray *tallies;
  GHashTable *positions;
} Ledger;

static void
add (Ledger *ledger, AcreNode node, gint64 growth, gint64 since)
{
  gpointer position;
  Tally *tally;

  if (!g_hash_table_lookup_extended (ledger->positions, GUINT_TO_POINTER (node), NULL, &position)) {
    const Tally first = { node, 0, growth, since };

    g_hash_table_insert (ledger->positions, GUINT_TO_POINTER (node), GUINT_TO_POINTER (ledger->tallies->len));
    g_array_append_val (ledger->tallies, first);
    return;
  }
  tally = &g_array_index (ledger->tallies, Tally, GPOINTER_TO_UINT (position));
  tally->growth += growth;
  tally->since = MIN (tally->since, since);
}

static void
add_notes (Ledger *ledger, const AcreActivity *activity, const AcreTree *tree)
{
  for (gint64 n = MAX (activity->newest - N_SPANS + 1, 0); n <= activity->newest; n++) {
    const GArray *span = activity->spans[n % N_SPANS];

    for (guint i = 0; span != NULL && i < span->len; i++) {
      const Note *note = &g_array_index (span, Note, i);
      AcreNode node = acre_tree_resolve (tree, note->entry);

      if (node != ACRE_NO_NODE)
        add (ledger, node, note->growth, n * SPAN);
    }
  }
}

/* The growth below which an entry is passed up to its folder. Drops shrinkage, which is noted on the folder
 * of a deleted file and would hide the growth of its neighbours. */
static gint64
choose_threshold (GArray *tallies, guint limit)
{
  gint64 total = 0;
  guint n_growing = 0;

  for (guint i = 0; i < tallies->len; i++) {
    Tally *tally = &g_array_index (tallies, Tally, i);

    tally->growth = MAX (tally->growth, 0);
    total += tally->growth;
    n_growing += tally->growth > 0;
  }
  return n_growing > limit ? total / limit + 1 : 1;
}

/* Gives every folder above a tally one too, and sets the depths. */
static void
add_ancestors (Ledger *ledger, const AcreTree *tree)
{
  for (guint i = 0; i < ledger->tallies->len; i++) {
    AcreNode parent = acre_tree_parent (tree, g_array_index (ledger->tallies, Tally, i).node);

    if (parent != ACRE_NO_NODE)
      add (ledger, parent, 0, G_MAXINT64);
    for (; parent != ACRE_NO_NODE; parent = acre_tree_parent (tree, parent))
      g_array_index (ledger->tallies, Tally, i).depth++;
  }
}

static int
compare_deepest_first (gconstpointer a, gconstpointer b)
{
  return (int) (*(const Tally *const *) b)->depth - (int) (*(const Tally *const *) a)->depth;
}

static int
compare_fastest_first (gconstpointer a, gconstpointer b)
{
  const AcreRate *first = a, *second = b;

  return (first->bytes_per_second < second->bytes_per_second) -
         (first->bytes_per_second > second->bytes_per_second);
}

GArray *
acre_activity_fastest (AcreActivity *activity, const AcreTree *tree, guint limit, gint64 now)
{
  g_autoptr (GArray) tallies = g_array_new (FALSE, FALSE, sizeof (Tally));
  g_autoptr (GHashTable) positions = g_hash_table_new (NULL, NULL);
  g_autoptr (GPtrArray) order = g_ptr_array_new ();
  GArray *rates = g_array_new (FALSE, FALSE, sizeof (AcreRate));
  Ledger ledger = { tallies, positions };
  gint64 threshold;

  advance (activity, now);
  add_notes (&ledger, activity, tree);
  threshold = choose_threshold (tallies, MAX (limit, 1));
  add_ancestors (&ledger, tree);
  for (guint i = 0; i < tallies->len; i++)
    g_ptr_array_add (order, &g_array_index (tallies, Tally, i));
  g_ptr_array_sort (order, compare_deepest_first);

  /* Every parent has a tally by now, so adding moves none of them. */
  for (guint i = 0; i < order->len; i++) {
    const Tally *tally = order->pdata[i];

    if (tally->growth >= threshold) {
      const AcreRate rate = { tally->node, (double) tally->growth * G_TIME_SPAN_SECOND /
                                               MAX (now - tally->since, SHORTEST_TIME) };

      g_array_append_val (rates, rate);
    } else if (tally->growth > 0 && tally->node != ACRE_ROOT) {
      add (&ledger, acre_tree_parent (tree, tally->node), tally->growth, tally->since);
    }
  }
  g_array_sort (rates, compare_fastest_first);
  return rates;
}
