/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What has grown in the last few seconds, and how fast. */

#include "query/activity.h"

/* Rates are means over up to N_SPANS spans: longer is steadier, and slower to notice a stop. */
#define SPAN (500 * G_TIME_SPAN_MILLISECOND)
#define N_SPANS 10

/* A single write is spread over at least this long, or it would show as an absurd speed. */
#define SHORTEST_TIME G_TIME_SPAN_SECOND

/* A slight change is at most one part in so many of its folder, and at most so many bytes. */
#define SLIGHT_PARTS 500
#define SLIGHT_BYTES 500000

typedef struct {
  AcreHandle entry;
  gint64 growth;
} Sample;

struct _AcreActivity {
  GArray *spans[N_SPANS]; /* of Sample; span n is at n % N_SPANS */
  gint64 newest;
};

typedef struct {
  AcreNode node;
  guint depth;
  gint64 growth;
  gint64 since;
} Sum;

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
  const Sample sample = { entry, growth };
  GArray **span;

  if (growth == 0)
    return;
  advance (activity, now);
  span = &activity->spans[activity->newest % N_SPANS];
  if (*span == NULL)
    *span = g_array_new (FALSE, FALSE, sizeof (Sample));
  g_array_append_val (*span, sample);
}

/* The growth of each node: the sums, and a node's position among them. */
typedef struct {
  GArray *sums;
  GHashTable *positions;
} SumTable;

static void
add (SumTable *table, AcreNode node, gint64 growth, gint64 since)
{
  gpointer position;
  Sum *sum;

  if (!g_hash_table_lookup_extended (table->positions, GUINT_TO_POINTER (node), NULL, &position)) {
    const Sum first = { node, 0, growth, since };

    g_hash_table_insert (table->positions, GUINT_TO_POINTER (node), GUINT_TO_POINTER (table->sums->len));
    g_array_append_val (table->sums, first);
    return;
  }
  sum = &g_array_index (table->sums, Sum, GPOINTER_TO_UINT (position));
  sum->growth += growth;
  sum->since = MIN (sum->since, since);
}

static void
add_samples (SumTable *table, const AcreActivity *activity, const AcreTree *tree)
{
  for (gint64 n = MAX (activity->newest - N_SPANS + 1, 0); n <= activity->newest; n++) {
    const GArray *span = activity->spans[n % N_SPANS];

    for (guint i = 0; span != NULL && i < span->len; i++) {
      const Sample *sample = &g_array_index (span, Sample, i);
      AcreNode node = acre_tree_resolve (tree, sample->entry);

      if (node != ACRE_NO_NODE)
        add (table, node, sample->growth, n * SPAN);
    }
  }
}

/* The growth below which an entry is passed up to its folder. Drops shrinkage, which is noted on the folder
 * of a deleted file and would hide the growth of its neighbours. */
static gint64
choose_threshold (GArray *sums, guint limit)
{
  gint64 total = 0;
  guint n_growing = 0;

  for (guint i = 0; i < sums->len; i++) {
    Sum *sum = &g_array_index (sums, Sum, i);

    sum->growth = MAX (sum->growth, 0);
    total += sum->growth;
    n_growing += sum->growth > 0;
  }
  return n_growing > limit ? total / limit + 1 : 1;
}

/* Adds a sum for every ancestor that has none, and sets the depths. */
static void
add_ancestors (SumTable *table, const AcreTree *tree)
{
  for (guint i = 0; i < table->sums->len; i++) {
    AcreNode parent = acre_tree_parent (tree, g_array_index (table->sums, Sum, i).node);

    if (parent != ACRE_NO_NODE)
      add (table, parent, 0, G_MAXINT64);
    for (; parent != ACRE_NO_NODE; parent = acre_tree_parent (tree, parent))
      g_array_index (table->sums, Sum, i).depth++;
  }
}

static int
compare_deepest_first (gconstpointer a, gconstpointer b)
{
  return (int) (*(const Sum *const *) b)->depth - (int) (*(const Sum *const *) a)->depth;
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
  g_autoptr (GArray) sums = g_array_new (FALSE, FALSE, sizeof (Sum));
  g_autoptr (GHashTable) positions = g_hash_table_new (NULL, NULL);
  g_autoptr (GPtrArray) order = g_ptr_array_new ();
  GArray *rates = g_array_new (FALSE, FALSE, sizeof (AcreRate));
  SumTable table = { sums, positions };
  gint64 threshold;

  advance (activity, now);
  add_samples (&table, activity, tree);
  threshold = choose_threshold (sums, MAX (limit, 1));
  add_ancestors (&table, tree);
  for (guint i = 0; i < sums->len; i++)
    g_ptr_array_add (order, &g_array_index (sums, Sum, i));
  g_ptr_array_sort (order, compare_deepest_first);

  /* Every parent has a sum by now, so adding moves none of them. */
  for (guint i = 0; i < order->len; i++) {
    const Sum *sum = order->pdata[i];

    if (sum->growth >= threshold) {
      const AcreRate rate = { sum->node, (double) sum->growth * G_TIME_SPAN_SECOND /
                                             MAX (now - sum->since, SHORTEST_TIME) };

      g_array_append_val (rates, rate);
    } else if (sum->growth > 0 && sum->node != ACRE_ROOT) {
      add (&table, acre_tree_parent (tree, sum->node), sum->growth, sum->since);
    }
  }
  g_array_sort (rates, compare_fastest_first);
  return rates;
}

/* With equal lengths it was something else, such as a rename. */
gboolean
acre_change_is_slight (const AcreTotals *before, const AcreTotals *after, AcreMetric metric)
{
  guint64 a = acre_totals_get (before, acre_metric_in_bytes (metric)),
          b = acre_totals_get (after, acre_metric_in_bytes (metric));

  return before->files == after->files && before->folders == after->folders &&
         before->errors == after->errors && before->apparent_bytes != after->apparent_bytes &&
         MAX (a, b) - MIN (a, b) <= MIN (a / SLIGHT_PARTS, SLIGHT_BYTES);
}
