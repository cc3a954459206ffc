/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Decides which remembered visits to keep. */

#include "snapshot/retention.h"

#define DAY (24 * 60 * 60)

static const struct {
  gint64 seconds;
  guint count;
} periods[] = {
  { 1, ACRE_KEPT_LATEST },
  { DAY, ACRE_KEPT_DAYS },
  { 7 * DAY, ACRE_KEPT_WEEKS },
  { 30 * DAY, ACRE_KEPT_MONTHS },
};

typedef struct {
  const AcreStoredVisit *latest;
  gint64 time_seen; /* of the next later visit */
  guint n_seen;
  guint n_periods_seen[G_N_ELEMENTS (periods)];
} Place;

static int
compare_visits (gconstpointer a, gconstpointer b)
{
  gint64 first = ((const AcreStoredVisit *) a)->time, second = ((const AcreStoredVisit *) b)->time;

  return (first < second) - (first > second);
}

/* Periods are fixed on the calendar. Measured back from now, they would drop every visit before it got old.
 */
static gboolean
ends_a_kept_period (Place *place, const AcreStoredVisit *visit)
{
  gboolean keep = FALSE;

  for (gsize i = 0; i < G_N_ELEMENTS (periods); i++)
    if (visit == place->latest || visit->time / periods[i].seconds != place->time_seen / periods[i].seconds)
      keep |= ++place->n_periods_seen[i] <= periods[i].count;
  place->time_seen = visit->time;
  return keep;
}

void
acre_retention_decide (GArray *visits)
{
  g_autoptr (GHashTable) places = g_hash_table_new_full (NULL, NULL, NULL, g_free);
  const guint spared[] = { ACRE_KEPT_LATEST, 1, 0 };
  guint64 total = 0;

  g_array_sort (visits, compare_visits);
  for (guint i = 0; i < visits->len; i++) {
    AcreStoredVisit *visit = &g_array_index (visits, AcreStoredVisit, i);
    Place *place = g_hash_table_lookup (places, GUINT_TO_POINTER (visit->place));

    if (place == NULL && g_hash_table_size (places) < ACRE_KEPT_PLACES) {
      place = g_new0 (Place, 1);
      place->latest = visit;
      g_hash_table_insert (places, GUINT_TO_POINTER (visit->place), place);
    }
    visit->keep = (place != NULL && ends_a_kept_period (place, visit)) || visit->pinned;
    visit->n_later = place != NULL ? place->n_seen++ : 0;
    total += visit->keep ? visit->size : 0;
  }

  for (gsize pass = 0; pass < G_N_ELEMENTS (spared); pass++) {
    for (guint i = visits->len; i-- > 0 && total > ACRE_KEPT_BYTES;) {
      AcreStoredVisit *visit = &g_array_index (visits, AcreStoredVisit, i);

      if (visit->keep && !visit->pinned && visit->n_later >= spared[pass]) {
        visit->keep = FALSE;
        total -= visit->size;
      }
    }
  }
}
