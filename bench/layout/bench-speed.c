/* SPDX-License-Identifier: GPL-3.0-or-later */
/* How the sweep grows with its sites, and how long a million entries take: cold, and after one change. */

#include <math.h>

#include "layout/paper.h"
#include "layout/start.h"
#include "measure.h"
#include "model.h"

#define N_RUNS 9
#define N_CHANGES 101
#define MILLION 1000000

/* Each size sweeps this many sites in all, and none twice in a row, since a processor learns the branches of
 * a small sweep by heart. */
#define SWEPT_SITES 500000

static const AcreStep origin = { 0, 0 };
static const AcreStaircase whole = { &origin, 1, 1920, 1080 };

/* Poured sites are those of a first layout, and bisected ones those of the paper's random start. */
static void
make_sites (AcreSweepRule rule, GRand *random, AcreSite *sites, guint n)
{
  g_autofree AcreWeightedSite *weighted = g_new (AcreWeightedSite, n);
  g_auto (AcrePaper) paper = { 0 };
  g_auto (AcreDiagram) diagram = { 0 };

  model_paper_weights (random, weighted, n);
  if (rule == ACRE_SWEEP_BISECT) {
    acre_paper_start (&paper, &whole, weighted, n, ACRE_INIT_RANDOM, g_rand_int (random));
    memcpy (sites, paper.sites.at, n * sizeof *sites);
    return;
  }
  acre_start_squarified (&diagram, acre_region_from_staircase (&whole), weighted, n, (AcreRowStyle){ 0 });
  for (guint i = 0; i < n; i++) {
    AcreBox box = acre_region_core (&diagram.cells.at[i]);

    sites[i] = (AcreSite){ acre_box_center (box), box, acre_region_area (&diagram.cells.at[i]) };
  }
}

/* The sizes take turns and each keeps its best time, so that a busy spell does not bend the ratios. */
static void
report_sweeps (const char *name, AcreSweepRule rule)
{
  static const guint counts[] = { 50, 500, 5000, 50000, SWEPT_SITES };
  g_autoptr (GRand) random = g_rand_new_with_seed (1);
  g_autofree AcreSite *sites = g_new (AcreSite, G_N_ELEMENTS (counts) * SWEPT_SITES);
  g_auto (AcreSweep) sweep = { 0 };
  double times[G_N_ELEMENTS (counts)][N_RUNS], before = 0;

  for (guint run = 0; run < N_RUNS; run++) {
    for (guint i = 0; i < G_N_ELEMENTS (counts); i++) {
      AcreSite *own = sites + (gsize) i * SWEPT_SITES;
      double start;

      for (guint first = 0; run == 0 && first < SWEPT_SITES; first += counts[i])
        make_sites (rule, random, own + first, counts[i]);
      start = acre_bench_cpu_ms ();
      for (guint first = 0; first < SWEPT_SITES; first += counts[i])
        acre_sweep_run (&sweep, rule, &whole, own + first, counts[i]);
      times[i][run] = (acre_bench_cpu_ms () - start) * counts[i] / SWEPT_SITES;
    }
  }
  for (guint i = 0; i < G_N_ELEMENTS (counts); i++) {
    double ms = acre_bench_percentile (times[i], N_RUNS, 0);

    g_print ("%-6s %9u %10.3f", name, counts[i], ms);
    if (i > 0)
      g_print (" %28.1f", ms / before);
    g_print ("\n");
    before = ms;
  }
}

static double
run_ms (const Model *model, AcreLayout *layout, AcreViewport viewport, guint *n_cells)
{
  double start = acre_bench_cpu_ms ();
  AcreMap *map = model_lay_out_in (model, layout, viewport);

  *n_cells = map->n_cells;
  acre_map_free (map);
  return acre_bench_cpu_ms () - start;
}

static void
report_tree (const char *name, Model *model, double min_area)
{
  AcreViewport viewport = { 1920, 1080, min_area };
  g_autoptr (AcreLayout) layout = NULL;
  double cold[N_RUNS], squarified[N_RUNS], changed[N_CHANGES], resized[N_RUNS], ratio;
  guint n_runs = min_area > 0 ? N_RUNS : 3, n_changes = min_area > 0 ? N_CHANGES : 3, n_cells, unused;

  for (guint i = 0; i < n_runs; i++) {
    g_autoptr (AcreLayout) peer = acre_layout_new (ACRE_METHOD_SQUARIFIED);

    g_clear_pointer (&layout, acre_layout_unref);
    layout = acre_layout_new (ACRE_METHOD_VORONOI);
    squarified[i] = run_ms (model, peer, viewport, &unused);
    cold[i] = run_ms (model, layout, viewport, &n_cells);
  }
  for (guint i = 0; i < n_changes; i++) {
    guint32 file = model_pick (model, FALSE);

    model_resize (model, file, 2 * model_node (model, file)->weight + 1000000);
    changed[i] = run_ms (model, layout, viewport, &unused);
  }
  for (guint i = 0; i < n_runs; i++) {
    viewport.width += 10;
    resized[i] = run_ms (model, layout, viewport, &unused);
  }
  ratio = acre_bench_percentile (cold, n_runs, 50) / acre_bench_percentile (squarified, n_runs, 50);
  g_print ("%-10s %8.0f %8u %10.1f %8.1f %7.1f %8.1f %8.1f %8.1f\n", name, min_area, n_cells,
           acre_bench_percentile (squarified, n_runs, 50), acre_bench_percentile (cold, n_runs, 50), ratio,
           acre_bench_percentile (changed, n_changes, 50), acre_bench_percentile (changed, n_changes, 95),
           acre_bench_percentile (resized, n_runs, 50));
}

/* Every folder has `fan_out` children, and files differ in size by a factor of ten. */
static Model *
regular_tree (guint fan_out)
{
  Model *model = model_new (1);
  guint n_levels = (guint) round (log (MILLION) / log (fan_out));

  for (guint level = 1, first = 0; level <= n_levels; level++) {
    guint end = model->nodes->len;

    for (; first < end; first++) {
      for (guint i = 0; i < fan_out; i++) {
        if (level < n_levels)
          model_add_folder (model, first);
        else
          model_add_file (model, first, g_rand_int_range (model->random, 100000, 1000000));
      }
    }
  }
  return model;
}

int
main (void)
{
  static const guint fan_outs[] = { 10, 100, 1000, MILLION };
  g_autoptr (Model) disk = model_new (1);
  g_autoptr (Model) skewed = model_new (2);

  g_print ("One sweep\n%-6s %9s %10s %28s\n", "rule", "sites", "ms", "against a tenth (at most 14)");
  report_sweeps ("paper", ACRE_SWEEP_BISECT);
  report_sweeps ("voronoi", ACRE_SWEEP_POUR);

  g_print (
      "\nA million entries at 1920 x 1080, in ms of processor time (ratio: at most 10; changed: at most 16)\n");
  g_print ("%-10s %8s %8s %10s %8s %7s %8s %8s %8s\n", "tree", "min area", "cells", "squarified", "cold",
           "ratio", "changed", "its p95", "resized");
  model_grow (disk, MODEL_ROOT, 820000, 20000, 2);
  g_assert_cmpuint (disk->nodes->len, >=, MILLION);
  report_tree ("disk", disk, 48);
  report_tree ("disk", disk, 0);
  model_grow (skewed, MODEL_ROOT, 820000, 5000, 3);
  report_tree ("skewed", skewed, 48);
  for (guint i = 0; i < G_N_ELEMENTS (fan_outs); i++) {
    g_autoptr (Model) model = regular_tree (fan_outs[i]);
    g_autofree char *name = g_strdup_printf ("by %u", fan_outs[i]);

    report_tree (name, model, 48);
  }
  return 0;
}
