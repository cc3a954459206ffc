/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Squareness and travel of each method, over seeded histories at 1920 × 1080 with nothing merged. */

#include "judge.h"
#include "measure.h"
#include "model.h"

#define N_SEEDS 5
#define N_STEPS 30

static const char *const history_names[] = { "edits", "disk", "growth", "cleanup" };
static const char *const method_names[] = { "voronoi", "paper", "squarified" };

typedef struct {
  Shapes shapes;
  double travel, swaps, ms;
  AcreLayoutCounts counts;
} Score;

static void
replay (ModelHistory history, AcreMethod method, guint32 seed, Score *score)
{
  g_autoptr (Model) model = model_start_history (history, seed);
  g_autoptr (AcreLayout) layout = acre_layout_new (method);
  g_autoptr (AcreMap) before = NULL;

  for (guint step = 0; step < N_STEPS; step++) {
    double start = acre_bench_cpu_ms (), share = 1.0 / (N_SEEDS * N_STEPS);
    AcreMap *map = model_lay_out (model, layout, 0);
    Shapes shapes;

    score->ms += share * (acre_bench_cpu_ms () - start);
    judge_assert_sound (map, method != ACRE_METHOD_PAPER);
    shapes = judge_shapes (map);
    score->shapes.squareness += share * shapes.squareness;
    score->shapes.corners += share * shapes.corners;
    score->shapes.thin_area += share * shapes.thin_area;
    score->shapes.ragged += share * shapes.ragged;
    score->shapes.area_error += share * shapes.area_error;
    if (before != NULL) {
      score->travel += judge_travel (before, map) / (N_SEEDS * (N_STEPS - 1));
      score->swaps += (double) judge_swaps (before, map) / (N_SEEDS * (N_STEPS - 1));
    }
    g_clear_pointer (&before, acre_map_free);
    before = map;
    model_step_history (model, history);
    model_rescan (model);
  }
  score->counts.n_updates += acre_layout_get_counts (layout).n_updates;
  score->counts.n_restarts += acre_layout_get_counts (layout).n_restarts;
}

int
main (void)
{
  gboolean is_missed = FALSE;

  g_print ("%-8s %-11s %10s %8s %6s %8s %10s %8s %11s %8s  %s\n", "history", "method", "squareness", "travel",
           "swaps", "corners", "thin area", "ragged", "area error", "ms", "started afresh (under 1%)");
  for (ModelHistory history = 0; history < MODEL_N_HISTORIES; history++) {
    for (AcreMethod method = ACRE_METHOD_VORONOI; method <= ACRE_METHOD_SQUARIFIED; method++) {
      Score score = { 0 };

      for (guint32 seed = 1; seed <= N_SEEDS; seed++)
        replay (history, method, seed, &score);
      g_print ("%-8s %-11s %10.3f %8.4f %6.2f %8.2f %9.2f%% %7.2f%% %11.1e %8.2f", history_names[history],
               method_names[method], score.shapes.squareness, score.travel, score.swaps, score.shapes.corners,
               100 * score.shapes.thin_area, 100 * score.shapes.ragged, score.shapes.area_error, score.ms);
      if (method == ACRE_METHOD_VORONOI)
        g_print ("  %" G_GUINT64_FORMAT " of %" G_GUINT64_FORMAT " updates", score.counts.n_restarts,
                 score.counts.n_updates);
      g_print ("\n");
      is_missed |= 100 * score.counts.n_restarts > score.counts.n_updates;
    }
  }
  return is_missed;
}
