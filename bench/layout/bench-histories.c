/* Squareness and travel of each method, over seeded histories at 1920 × 1080 with nothing merged. */

#include "judge.h"
#include "measure.h"
#include "model.h"

#define N_SEEDS 5
#define N_STEPS 30

static const char *const history_names[] = { "edits", "disk", "growth" };
static const char *const method_names[] = { "exact", "paper", "squarified" };

typedef struct {
  Shapes shapes;
  double travel, ms;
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
    if (before != NULL)
      score->travel += judge_travel (before, map) / (N_SEEDS * (N_STEPS - 1));
    g_clear_pointer (&before, acre_map_unref);
    before = map;
    model_step_history (model, history);
    model_rescan (model);
  }
}

int
main (void)
{
  g_print ("%-8s %-11s %10s %8s %8s %10s %8s %11s %8s\n", "history", "method", "squareness", "travel",
           "corners", "thin area", "ragged", "area error", "ms");
  for (ModelHistory history = 0; history < MODEL_N_HISTORIES; history++) {
    for (AcreMethod method = ACRE_METHOD_EXACT; method <= ACRE_METHOD_SQUARIFIED; method++) {
      Score score = { 0 };

      for (guint32 seed = 1; seed <= N_SEEDS; seed++)
        replay (history, method, seed, &score);
      g_print ("%-8s %-11s %10.3f %8.4f %8.2f %9.2f%% %7.2f%% %11.1e %8.2f\n", history_names[history],
               method_names[method], score.shapes.squareness, score.travel, score.shapes.corners,
               100 * score.shapes.thin_area, 100 * score.shapes.ragged, score.shapes.area_error, score.ms);
    }
  }
  return 0;
}
