/* SPDX-License-Identifier: GPL-3.0-or-later */
/* When the watcher slows down, on a made-up clock. */

#include "support.h"
#include "watch/pace.h"

#define MS G_TIME_SPAN_MILLISECOND

/* Changes so many files in turn for a second, and returns the time until the next refresh. */
static gint64
run (AcrePace *pace, gint64 *now, guint n_files)
{
  for (guint i = 0; i < 25; i++) {
    *now += 40 * MS;
    acre_pace_note_tick (pace, *now);
    for (guint file = 1; file <= n_files; file++)
      acre_pace_note_change (pace, file, *now);
  }
  return acre_pace_next_tick (pace, *now) - *now;
}

static void
test_trickle (void)
{
  AcrePace pace = { 0 };
  gint64 now = G_TIME_SPAN_HOUR, storm = run (&pace, &now, 100), trickle = run (&pace, &now, 3);

  g_assert_cmpint (trickle, >, 2 * storm);
  g_assert_cmpint (trickle, <, 150 * MS);

  /* Another file ends it, and so does a pause. */
  acre_pace_note_change (&pace, 1000, now);
  g_assert_cmpint (acre_pace_next_tick (&pace, now) - now, ==, storm);
  g_assert_cmpint (run (&pace, &now, 3), ==, trickle);
  now += G_TIME_SPAN_SECOND;
  g_assert_cmpint (acre_pace_next_tick (&pace, now) - now, <, storm);
  acre_pace_note_tick (&pace, now);
  acre_pace_note_change (&pace, 1, now);
  g_assert_cmpint (acre_pace_next_tick (&pace, now) - now, ==, storm);
}

int
main (int argc, char **argv)
{
  acre_test_init (&argc, &argv);
  g_test_add_func ("/pace/trickle", test_trickle);
  return acre_test_run ();
}
