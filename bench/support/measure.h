/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Instruments that the benchmarks share. */

#pragma once

#include "support.h"

/* The exit status that Meson takes for a skip. */
#define ACRE_BENCH_SKIPPED 77

/* Sorts the values, and returns the one that `percent` of them do not exceed. 50 gives the median. */
double acre_bench_percentile (double *values, gsize n_values, double percent);

/* Milliseconds since `start`, a g_get_monotonic_time(). */
double acre_bench_ms_since (gint64 start);

/* Processor time of all threads of this process so far, in milliseconds. */
double acre_bench_cpu_ms (void);

/* The longest time, in milliseconds, that the default main context went without polling since the last call.
 * The first call starts the watch. */
double acre_bench_take_longest_hold (void);

/* Runs the default main context for so long, and sleeps when it has nothing to do. */
void acre_bench_run_for (guint milliseconds);
