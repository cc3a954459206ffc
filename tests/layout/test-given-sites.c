/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The sites alone decide the map, however rough they are. */

#include <math.h>

#include "judge.h"
#include "model.h"

#define MIN_AREA 48
#define N_SEEDS (g_test_thorough () ? 60 : 3)

/* Returns FALSE to leave the site out. */
typedef gboolean (*EditFunc) (AcreGivenSite *site, GRand *random);

static AcreMap *
lay_out_from (const Model *model, const AcreMap *map, EditFunc edit)
{
  g_autoptr (AcreLayout) layout = acre_layout_new (ACRE_METHOD_VORONOI);
  g_autofree AcreGivenSite *sites = g_new (AcreGivenSite, map->n_cells);
  AcreMap *result;
  guint n = 0;

  for (guint i = 0; i < map->n_cells; i++) {
    const AcreCell *cell = &map->cells[i];

    sites[n] = (AcreGivenSite){ NULL, cell->merged > 0, cell->site, cell->weights };
    if (i == 0 || edit == NULL || edit (&sites[n], model->random))
      sites[n++].names = model_path (model, model_node_of (model, cell));
  }
  acre_layout_set_sites (layout, sites, n);
  while (n > 0)
    g_strfreev (sites[--n].names);
  result = model_lay_out (model, layout, MIN_AREA);
  judge_assert_sound (result, TRUE);
  return result;
}

/* A map that no fresh start would give. */
static AcreMap *
replay (Model *model)
{
  g_autoptr (AcreLayout) layout = acre_layout_new (ACRE_METHOD_VORONOI);

  for (guint step = 0; step < 8; step++) {
    acre_map_free (model_lay_out (model, layout, MIN_AREA));
    model_step_history (model, MODEL_GROWTH);
  }
  return model_lay_out (model, layout, MIN_AREA);
}

static gboolean
round_off (AcreGivenSite *site, GRand *random)
{
  site->at = (AcrePoint){ round (100 * site->at.x) / 100, round (100 * site->at.y) / 100 };
  site->weights = (AcrePoint){ round (100 * site->weights.x) / 100, round (100 * site->weights.y) / 100 };
  return TRUE;
}

static gboolean
shake (AcreGivenSite *site, GRand *random)
{
  site->at.x += site->weights.x * g_rand_double_range (random, -0.3, 0.3);
  site->at.y += site->weights.y * g_rand_double_range (random, -0.3, 0.3);
  return TRUE;
}

static gboolean
shrink (AcreGivenSite *site, GRand *random)
{
  site->weights = (AcrePoint){ site->weights.x / 2, site->weights.y / 2 };
  return TRUE;
}

static gboolean
swell (AcreGivenSite *site, GRand *random)
{
  site->weights = (AcrePoint){ 1.5 * site->weights.x, 1.5 * site->weights.y };
  return TRUE;
}

static gboolean
drop_weights (AcreGivenSite *site, GRand *random)
{
  site->weights = (AcrePoint){ 0 };
  return TRUE;
}

static gboolean
drop_some (AcreGivenSite *site, GRand *random)
{
  return g_rand_int_range (random, 0, 10) > 0;
}

typedef struct {
  const char *path;
  EditFunc edit;
  double travel; /* at most, as a share of the travel to a layout that ignores the sites */
} Case;

static void
test_edit (gconstpointer data)
{
  const Case *edit = data;
  double travel = 0, fresh_travel = 0;

  for (guint32 seed = 0; seed < N_SEEDS; seed++) {
    g_autoptr (AcreLayout) layout = acre_layout_new (ACRE_METHOD_VORONOI);
    g_autoptr (Model) model = model_start_history (MODEL_GROWTH, seed);
    g_autoptr (AcreMap) map = replay (model);
    g_autoptr (AcreMap) again = lay_out_from (model, map, edit->edit);
    g_autoptr (AcreMap) fresh = model_lay_out (model, layout, MIN_AREA);

    travel += judge_travel (map, again);
    fresh_travel += judge_travel (map, fresh);
    g_assert_cmpfloat (judge_shapes (again).squareness, >, 0.8 * judge_shapes (map).squareness);
  }
  g_assert_cmpfloat (travel, <, edit->travel * fresh_travel);
}

static gboolean
turn_over (AcreGivenSite *site, GRand *random)
{
  site->at.y = 1080 - site->at.y;
  return TRUE;
}

static void
test_turned_over (void)
{
  g_autoptr (Model) model = model_start_history (MODEL_GROWTH, 1);
  g_autoptr (AcreMap) map = replay (model);
  g_autoptr (AcreMap) turned = lay_out_from (model, map, turn_over);

  g_assert_cmpuint (turned->n_cells, ==, map->n_cells);
  for (guint i = 0; i < map->n_cells; i++) {
    g_assert_cmpfloat_with_epsilon (turned->cells[i].box.left, map->cells[i].box.left, 1e-6);
    g_assert_cmpfloat_with_epsilon (turned->cells[i].box.top, 1080 - map->cells[i].box.bottom, 1e-6);
  }
}

/* A change after given sites moves about as little as it would have without the break. */
static void
test_change (void)
{
  g_autoptr (Model) model = model_start_history (MODEL_EDITS, 1);
  g_autoptr (AcreMap) map = replay (model);
  g_autoptr (AcreMap) changed = NULL;

  model_step_history (model, MODEL_EDITS);
  changed = lay_out_from (model, map, NULL);
  g_assert_cmpfloat (judge_travel (map, changed), <, 0.015);
}

static gboolean
scramble (AcreGivenSite *site, GRand *random)
{
  static const double odd[] = { 0, -5, 1e-300, 1e300, -1e300, 960, 1920, 1080 };
  double *numbers[] = { &site->at.x, &site->at.y, &site->weights.x, &site->weights.y };

  for (guint i = 0; i < G_N_ELEMENTS (numbers); i++) {
    if (g_rand_int_range (random, 0, 8) == 0)
      *numbers[i] = odd[g_rand_int_range (random, 0, G_N_ELEMENTS (odd))];
    else if (g_rand_int_range (random, 0, 8) == 0)
      *numbers[i] = g_rand_double_range (random, 0, 2000);
  }
  return drop_some (site, random);
}

static gboolean
pile_up (AcreGivenSite *site, GRand *random)
{
  site->at = (AcrePoint){ 7, 7 };
  site->weights = (AcrePoint){ 0 };
  return TRUE;
}

static void
test_nonsense (void)
{
  for (guint32 seed = 0; seed < N_SEEDS; seed++) {
    g_autoptr (Model) model = model_start_history (MODEL_GROWTH, seed);
    g_autoptr (AcreMap) map = replay (model);

    for (guint i = 0; i < 5; i++) {
      g_autoptr (AcreMap) again = lay_out_from (model, map, i > 0 ? scramble : pile_up);

      g_assert_cmpfloat (judge_shapes (again).squareness, >, 0.55);
    }
  }
}

int
main (int argc, char **argv)
{
  static const Case cases[] = {
    { "/given-sites/unchanged", NULL, 1e-9 },   { "/given-sites/rounded", round_off, 0.005 },
    { "/given-sites/shaken", shake, 0.2 },      { "/given-sites/gaps", shrink, 0.2 },
    { "/given-sites/overlaps", swell, 0.2 },    { "/given-sites/points", drop_weights, 0.2 },
    { "/given-sites/missing", drop_some, 0.2 },
  };

  g_test_init (&argc, &argv, NULL);
  for (guint i = 0; i < G_N_ELEMENTS (cases); i++)
    g_test_add_data_func (cases[i].path, &cases[i], test_edit);
  g_test_add_func ("/given-sites/turned-over", test_turned_over);
  g_test_add_func ("/given-sites/change", test_change);
  g_test_add_func ("/given-sites/nonsense", test_nonsense);
  return g_test_run ();
}
