/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Instruments that the benchmarks share. */

#include "measure.h"

#include <math.h>

static gint64 last_poll, longest_hold;

static int
compare_doubles (const void *a, const void *b)
{
  return (*(const double *) a > *(const double *) b) - (*(const double *) a < *(const double *) b);
}

double
acre_bench_percentile (double *values, gsize n_values, double percent)
{
  qsort (values, n_values, sizeof (double), compare_doubles);
  return values[(gsize) MAX (ceil (n_values * percent / 100), 1) - 1];
}

double
acre_bench_ms_since (gint64 start)
{
  return (double) (g_get_monotonic_time () - start) / G_TIME_SPAN_MILLISECOND;
}

double
acre_bench_cpu_ms (void)
{
  struct timespec time;

  clock_gettime (CLOCK_PROCESS_CPUTIME_ID, &time);
  return time.tv_sec * 1e3 + time.tv_nsec / 1e6;
}

static int
timed_poll (GPollFD *descriptors, guint n_descriptors, int timeout)
{
  int result;

  longest_hold = MAX (longest_hold, g_get_monotonic_time () - last_poll);
  result = g_poll (descriptors, n_descriptors, timeout);
  last_poll = g_get_monotonic_time ();
  return result;
}

double
acre_bench_take_longest_hold (void)
{
  double hold = (double) longest_hold / G_TIME_SPAN_MILLISECOND;

  g_main_context_set_poll_func (NULL, timed_poll);
  last_poll = g_get_monotonic_time ();
  longest_hold = 0;
  return hold;
}

void
acre_bench_run_for (guint milliseconds)
{
  g_autoptr (GMainLoop) loop = g_main_loop_new (NULL, FALSE);

  g_timeout_add_once (milliseconds, (GSourceOnceFunc) g_main_loop_quit, loop);
  g_main_loop_run (loop);
}
