/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Repeats the experiments of Wang, Lin and Seah on their 900 × 900 canvas and with their random values. */

#include "judge.h"
#include "layout/paper.h"
#include "measure.h"
#include "model.h"

#define N_SEEDS 20
#define N_TIMED_ITERATIONS 1000

static const AcreStep origin = { 0, 0 };
static const AcreStaircase canvas = { &origin, 1, 900, 900 };

static void
start (AcrePaper *paper, guint n, AcreInit init, guint32 seed)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (seed);
  g_autofree AcreWeightedSite *weighted = g_new (AcreWeightedSite, n);

  model_paper_weights (random, weighted, n);
  acre_paper_start (paper, &canvas, weighted, n, init, g_rand_int (random));
}

static void
report_iteration_times (void)
{
  g_print ("Time for one iteration (at most 0.1 ms for 600 sites)\n%8s %10s\n", "sites", "ms");
  for (guint n = 50; n <= 600; n += 50) {
    g_auto (AcrePaper) paper = { 0 };
    g_auto (AcreSweep) sweep = { 0 };
    double begin;

    start (&paper, n, ACRE_INIT_RANDOM, 1);
    acre_paper_sweep (&paper, &sweep);
    begin = acre_bench_cpu_ms ();
    for (guint i = 0; i < N_TIMED_ITERATIONS; i++) {
      acre_paper_adapt (&paper, &sweep);
      acre_paper_sweep (&paper, &sweep);
    }
    g_print ("%8u %10.4f\n", n, (acre_bench_cpu_ms () - begin) / N_TIMED_ITERATIONS);
  }
}

static void
report_neighbours (void)
{
  static const guint counts[] = { 500, 1000, 2000, 5000, 10000, 20000, 50000 };

  g_print ("\nFor each of so many random sites\n%8s %10s %11s %10s\n", "sites", "pairs", "neighbours", "ns");
  for (guint i = 0; i < G_N_ELEMENTS (counts); i++) {
    g_auto (AcrePaper) paper = { 0 };
    g_auto (AcreSweep) sweep = { 0 };
    double n = (double) counts[i] * N_SEEDS, ms = 0;

    for (guint32 seed = 1; seed <= N_SEEDS; seed++) {
      start (&paper, counts[i], ACRE_INIT_RANDOM, seed);
      ms -= acre_bench_cpu_ms ();
      acre_paper_sweep (&paper, &sweep);
      ms += acre_bench_cpu_ms ();
    }
    g_print ("%8u %10.1f %11.2f %10.0f\n", counts[i], sweep.n_pairs / n, sweep.n_neighbours / n,
             1e6 * ms / n);
  }
}

static void
report_convergence (const char *name, AcreInit init)
{
  static const guint marks[] = { 0, 10, 50, 100, 200, 500 };
  double errors[G_N_ELEMENTS (marks)][N_SEEDS], needed[N_SEEDS];
  guint n_in_time = 0;

  for (guint32 seed = 0; seed < N_SEEDS; seed++) {
    g_auto (AcrePaper) paper = { 0 };
    g_auto (AcreSweep) sweep = { 0 };

    start (&paper, 200, init, seed + 1);
    needed[seed] = G_MAXUINT;
    for (guint i = 0, mark = 0; mark < G_N_ELEMENTS (marks); i++) {
      double error = acre_paper_sweep (&paper, &sweep);

      if (error < 0.01)
        needed[seed] = MIN (needed[seed], i);
      if (i == marks[mark])
        errors[mark++][seed] = error;
      acre_paper_adapt (&paper, &sweep);
    }
    n_in_time += needed[seed] <= 200;
  }
  g_print ("%-11s", name);
  for (guint mark = 0; mark < G_N_ELEMENTS (marks); mark++)
    g_print (" %6.2f%%", 100 * acre_bench_percentile (errors[mark], N_SEEDS, 50));
  g_print ("   %u of %u", n_in_time, N_SEEDS);
  if (n_in_time > 0)
    g_print (", the median after %.0f", acre_bench_percentile (needed, N_SEEDS, 50));
  g_print ("\n");
}

/* The paper's three inputs had these sizes: one layer of 100, two layers with 42 and four with 220. */
static void
report_aspect (const char *name, AcreMethod method, AcreInit init)
{
  static const guint counts[] = { 100, 42, 220 };

  g_print ("%-18s", name);
  for (guint i = 0; i < G_N_ELEMENTS (counts); i++) {
    double aspects[N_SEEDS];

    for (guint32 seed = 0; seed < N_SEEDS; seed++) {
      g_autoptr (Model) model = model_new (seed + 1);
      g_autoptr (AcreLayout) layout = acre_layout_new (method);
      g_autoptr (AcreMap) map = NULL;
      AcreWeightedSite weighted[100];

      model_paper_weights (model->random, weighted, G_N_ELEMENTS (weighted));
      for (guint j = 0; i == 0 && j < G_N_ELEMENTS (weighted); j++)
        model_add_file (model, MODEL_ROOT, (guint64) (1e6 * weighted[j].weight));
      if (i > 0)
        model_grow (model, MODEL_ROOT, counts[i], 3000, 1);
      acre_layout_set_init (layout, init, seed);
      map = model_lay_out_in (model, layout, (AcreViewport){ 900, 900 });
      aspects[seed] = judge_shapes (map).aspect;
    }
    g_print (" %11.2f", acre_bench_percentile (aspects, N_SEEDS, 50));
  }
  g_print ("\n");
}

int
main (void)
{
  report_iteration_times ();
  report_neighbours ();

  g_print ("\nMedian area error of 200 sites, by iteration\n%-11s %7s %7s %7s %7s %7s %7s   %s\n", "start",
           "0", "10", "50", "100", "200", "500", "reach 1% within 200");
  report_convergence ("squarified", ACRE_INIT_SQUARIFIED);
  report_convergence ("random", ACRE_INIT_RANDOM);

  g_print ("\nMean aspect ratio, the median of %u inputs\n%-18s %11s %11s %11s\n", N_SEEDS, "method",
           "100 flat", "42 nested", "220 nested");
  report_aspect ("paper", ACRE_METHOD_PAPER, ACRE_INIT_SQUARIFIED);
  report_aspect ("paper, random", ACRE_METHOD_PAPER, ACRE_INIT_RANDOM);
  report_aspect ("squarified", ACRE_METHOD_SQUARIFIED, ACRE_INIT_SQUARIFIED);
  report_aspect ("voronoi", ACRE_METHOD_VORONOI, ACRE_INIT_SQUARIFIED);
  return 0;
}
