/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The sweep on its own: the paper's example, and sites and parents that no plan would make. */

#include <math.h>

#include "judge.h"
#include "layout/paper.h"
#include "model.h"

typedef enum {
  SCATTERED,
  COINCIDENT,
  IN_A_ROW,
  IN_A_COLUMN,
  ON_A_DIAGONAL,
  ON_A_GRID,
  N_PATTERNS,
} Pattern;

static void
add_cell (GArray *cells, GArray *points, const AcreStaircase *shape, guint64 weight)
{
  AcreCell cell = { .weight = weight,
                    .box = acre_staircase_bounds (shape),
                    .site = acre_staircase_inner_point (shape),
                    .parent = cells->len > 0 ? 0 : ACRE_NO_CELL,
                    .end = cells->len + 1,
                    .first_point = points->len,
                    .n_points = 2 * shape->n_steps + 2,
                    .depth = cells->len > 0 };

  g_array_set_size (points, points->len + cell.n_points);
  acre_staircase_corners (shape, &g_array_index (points, AcrePoint, cell.first_point));
  g_array_append_val (cells, cell);
}

/* Without weights, areas are not checked. */
static void
assert_tiling (const AcreSweep *sweep, const AcreStaircase *parent, const guint64 *weights, guint n)
{
  g_autoptr (GArray) cells = g_array_new (FALSE, FALSE, sizeof (AcreCell));
  g_autoptr (GArray) points = g_array_new (FALSE, FALSE, sizeof (AcrePoint));

  add_cell (cells, points, parent, 1);
  for (guint i = 0; i < n; i++) {
    AcreStaircase cell = acre_sweep_cell (sweep, i);

    add_cell (cells, points, &cell, weights != NULL ? weights[i] : 1);
  }
  g_array_index (cells, AcreCell, 0).end = n + 1;
  judge_assert_sound (&(AcreMap){ 1000, 1000, &g_array_index (cells, AcreCell, 0), cells->len,
                                  &g_array_index (points, AcrePoint, 0), points->len },
                      weights != NULL);
}

static void
test_six_sites (void)
{
  static const AcrePoint at[] = { { 96, 160 },  { 192, 432 }, { 320, 80 },
                                  { 520, 240 }, { 660, 528 }, { 824, 56 } };
  static const char *const expected[] = {
    "0,0 208,0 208,296 0,296 ",
    "208,256 356,256 356,680 0,680 0,296 208,296 ",
    "208,0 420,0 420,256 208,256 ",
    "420,0 672,0 672,384 356,384 356,256 420,256 ",
    "672,292 1000,292 1000,680 356,680 356,384 672,384 ",
    "672,0 1000,0 1000,292 672,292 ",
  };
  g_auto (AcreSweep) sweep = { 0 };
  AcreSite sites[6];

  for (guint i = 0; i < 6; i++)
    sites[i] = (AcreSite){ at[i], { at[i].x, at[i].y, at[i].x, at[i].y } };
  acre_sweep_run (&sweep, ACRE_SWEEP_BISECT, &(AcreStaircase){ &(AcreStep){ 0, 0 }, 1, 1000, 680 }, sites, 6);

  for (guint i = 0; i < 6; i++) {
    g_autoptr (GString) text = g_string_new (NULL);
    AcreStaircase cell = acre_sweep_cell (&sweep, i);
    AcrePoint corners[6];

    g_assert_cmpuint (cell.n_steps, <=, 2);
    acre_staircase_corners (&cell, corners);
    for (guint j = 0; j < 2 * cell.n_steps + 2; j++)
      g_string_append_printf (text, "%.17g,%.17g ", corners[j].x, corners[j].y);
    g_assert_cmpstr (text->str, ==, expected[i]);
  }
}

/* Algorithm 3: between the weights where they leave a gap, and by their ratio where they overlap. */
static void
test_weighted_lines (void)
{
  static const struct {
    double first, second, line;
  } cases[] = { { 0, 0, 300 }, { 100, 20, 340 }, { 300, 100, 400 }, { 900, 100, 460 } };
  AcreStaircase parent = { &(AcreStep){ 0, 0 }, 1, 600, 600 };
  g_auto (AcreSweep) sweep = { 0 };

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++) {
    double a = cases[i].first, b = cases[i].second;
    AcreSite first = { { 100, 100 }, { 100 - a, 100 - a, 100 + a, 100 + a } };
    AcreSite beside[] = { first, { { 500, 100 }, { 500 - b, 100 - b, 500 + b, 100 + b } } };
    AcreSite below[] = { first, { { 100, 500 }, { 100 - b, 500 - b, 100 + b, 500 + b } } };

    acre_sweep_run (&sweep, ACRE_SWEEP_BISECT, &parent, beside, 2);
    g_assert_cmpfloat (acre_sweep_cell (&sweep, 0).right, ==, cases[i].line);
    acre_sweep_run (&sweep, ACRE_SWEEP_BISECT, &parent, below, 2);
    g_assert_cmpfloat (acre_sweep_cell (&sweep, 0).bottom, ==, cases[i].line);
  }
}

/* A site lower than its band leaves the rest to its neighbour, and its area sets its right side. */
static void
test_notch (void)
{
  AcreSite sites[] = { { { 5, 10 }, { 0, 0, 10, 20 }, 400 }, { { 60, 50 }, { 20, 0, 100, 100 }, 9600 } };
  g_auto (AcreSweep) sweep = { 0 };

  acre_sweep_run (&sweep, ACRE_SWEEP_POUR, &(AcreStaircase){ &(AcreStep){ 0, 0 }, 1, 100, 100 }, sites, 2);
  g_assert_cmpfloat (acre_sweep_cell (&sweep, 0).right, ==, 20);
  g_assert_cmpfloat (acre_sweep_cell (&sweep, 0).bottom, ==, 20);
  g_assert_cmpuint (acre_sweep_cell (&sweep, 1).n_steps, ==, 2);
}

/* A box, thin either way or not at all, with up to `most` steps that go in and out at random. */
static AcreStaircase
random_parent (GRand *random, AcreStep *steps, guint most)
{
  guint n = g_rand_int_range (random, 1, (gint32) most + 1), kind = g_rand_int_range (random, 0, 4);
  double width = kind == 0 ? 0.01 : 900, height = kind == 1 ? 0.01 : 900;

  for (guint i = 0; i < n; i++)
    steps[i] = (AcreStep){ 50 + 0.9 * width * g_rand_double (random), 50 + height * i / n };
  return (AcreStaircase){ steps, n, 50 + width, 50 + height };
}

static AcreSite
random_site (GRand *random, const AcreStaircase *parent, Pattern pattern, double area)
{
  double u = g_rand_double_range (random, 0.01, 0.99), v = g_rand_double_range (random, 0.01, 0.99);
  double half_width = sqrt (area) * g_rand_double (random),
         half_height = sqrt (area) * g_rand_double (random);
  double top = parent->steps[0].y, left, x, y;

  u = pattern == COINCIDENT || pattern == IN_A_COLUMN ? 0.5 : pattern == ON_A_GRID ? ceil (4 * u) / 5 : u;
  v = pattern == COINCIDENT || pattern == IN_A_ROW ? 0.5 : pattern == ON_A_GRID ? ceil (4 * v) / 5 : v;
  y = top + (pattern == ON_A_DIAGONAL ? u : v) * (parent->bottom - top);
  left = acre_staircase_left_at (parent, y);
  x = left + u * (parent->right - left);
  return (AcreSite){ { x, y }, { x - half_width, y - half_height, x + half_width, y + half_height }, area };
}

static void
sweep_random_sites (AcreSweepRule rule, guint32 seed, guint n)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (seed);
  g_autofree AcreSite *sites = g_new (AcreSite, n);
  g_autofree guint64 *weights = g_new (guint64, n);
  g_auto (AcreSweep) sweep = { 0 };
  AcreStep steps[9];
  AcreStaircase parent = random_parent (random, steps, G_N_ELEMENTS (steps));
  double digits = 6 * g_rand_int_range (random, 0, 3), total = 0;

  for (guint i = 0; i < n; i++) {
    weights[i] = i % 7 == 6 ? 0 : (guint64) pow (10, digits * g_rand_double (random));
    total += (double) weights[i];
  }
  for (guint i = 0; i < n; i++)
    sites[i] =
        random_site (random, &parent, seed % N_PATTERNS, acre_staircase_area (&parent) * weights[i] / total);
  acre_sweep_run (&sweep, rule, &parent, sites, n);
  assert_tiling (&sweep, &parent, rule == ACRE_SWEEP_POUR ? weights : NULL, n);

  for (guint i = 0; rule == ACRE_SWEEP_BISECT && seed % N_PATTERNS == SCATTERED && i < n; i++) {
    AcreStaircase cell = acre_sweep_cell (&sweep, i);

    g_assert_true (weights[i] == 0 || digits > 0 || n > 6 || acre_staircase_holds (&cell, sites[i].at));
  }
}

static void
test_any_sites (gconstpointer rule)
{
  for (guint32 seed = 0; seed < (g_test_thorough () ? 100000 : 1440); seed++)
    sweep_random_sites (GPOINTER_TO_INT (rule), seed, 1 + seed / N_PATTERNS % 60);
  sweep_random_sites (GPOINTER_TO_INT (rule), SCATTERED, 100000);
}

/* The method has no guarantee: for a few inputs in a hundred, some sites keep changing neighbours. */
static void
test_paper_converges (void)
{
  AcreStaircase parent = { &(AcreStep){ 0, 0 }, 1, 900, 900 };
  guint n_inputs = g_test_thorough () ? 1000 : 50, n_in_time = 0;

  for (guint32 seed = 0; seed < n_inputs; seed++) {
    g_autoptr (GRand) random = g_rand_new_with_seed (seed);
    g_auto (AcrePaper) paper = { 0 };
    g_auto (AcreSweep) sweep = { 0 };
    AcreWeightedSite weighted[200];
    gboolean is_in_time;

    model_paper_weights (random, weighted, G_N_ELEMENTS (weighted));
    acre_paper_start (&paper, &parent, weighted, G_N_ELEMENTS (weighted), ACRE_INIT_SQUARIFIED, 0);
    is_in_time = acre_paper_converge (&paper, &sweep, NULL) <= 200;
    g_assert_cmpfloat (acre_paper_sweep (&paper, &sweep), <, is_in_time ? 0.01 : 0.03);
    assert_tiling (&sweep, &parent, NULL, G_N_ELEMENTS (weighted));
    n_in_time += is_in_time;
  }
  g_assert_cmpuint (10 * n_in_time, >=, 9 * (guint64) n_inputs);
}

static void
test_sort (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (1);

  for (guint n = 0; n < 20000; n = 2 * n + 1) {
    g_autofree AcreRank *ranks = g_new (AcreRank, 2 * n);
    g_autofree double *values = g_new (double, n);

    for (guint i = 0; i < n; i++) {
      values[i] =
          ldexp (g_rand_int_range (random, -40, 40), g_rand_int_range (random, -3, 3) * (int) (i % 99));
      ranks[i] = (AcreRank){ acre_rank_key (values[i]), i };
    }
    acre_ranks_sort (ranks, n);
    for (guint i = 1; i < n; i++) {
      guint32 a = ranks[i - 1].index, b = ranks[i].index;

      g_assert_true (values[a] < values[b] || (values[a] == values[b] && a < b));
    }
  }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/sweep/six-sites", test_six_sites);
  g_test_add_func ("/sweep/weighted-lines", test_weighted_lines);
  g_test_add_func ("/sweep/notch", test_notch);
  g_test_add_func ("/sweep/sort", test_sort);
  g_test_add_data_func ("/sweep/any-sites/pour", GINT_TO_POINTER (ACRE_SWEEP_POUR), test_any_sites);
  g_test_add_data_func ("/sweep/any-sites/bisect", GINT_TO_POINTER (ACRE_SWEEP_BISECT), test_any_sites);
  g_test_add_func ("/sweep/paper-converges", test_paper_converges);
  return g_test_run ();
}
