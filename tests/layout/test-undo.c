/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Large changes leave large cells on their sides, and undoing one gives back the map that was there. */

#include "judge.h"
#include "model.h"

#define MIN_AREA 48
#define N_SEEDS (g_test_thorough () ? 40 : 2)

/* A hundredth of a pixel. */
#define STILL 1e-5

typedef struct {
  Model *model;
  AcreLayout *layout;
} Home;

static Home
open_home (guint32 seed)
{
  return (Home){ model_start_history (MODEL_CLEANUP, seed), acre_layout_new (ACRE_METHOD_VORONOI) };
}

static void
home_clear (Home *home)
{
  acre_layout_unref (home->layout);
  model_free (home->model);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Home, home_clear)

static AcreMap *
lay_out (Home *home)
{
  AcreMap *map = model_lay_out (home->model, home->layout, MIN_AREA);

  judge_assert_sound (map, TRUE);
  return map;
}

static double
travel_from (Home *home, const AcreMap *before)
{
  g_autoptr (AcreMap) map = lay_out (home);

  return judge_travel (before, map);
}

/* Several deletions are undone one by one, and redone. */
static void
test_steps (void)
{
  for (guint32 seed = 0; seed < N_SEEDS; seed++) {
    g_auto (Home) home = open_home (seed);
    g_autoptr (GPtrArray) maps = g_ptr_array_new_with_free_func ((GDestroyNotify) acre_map_free);
    guint32 files[3];

    g_ptr_array_add (maps, lay_out (&home));
    for (guint i = 0; i < G_N_ELEMENTS (files); i++) {
      model_remove (home.model, files[i] = model_pick_large (home.model));
      g_ptr_array_add (maps, lay_out (&home));
      g_assert_cmpfloat (judge_travel (maps->pdata[i], maps->pdata[i + 1]), >, 1e-4);
    }
    for (guint i = G_N_ELEMENTS (files); i-- > 0;) {
      model_restore (home.model, files[i]);
      model_rescan (home.model);
      g_assert_cmpfloat (travel_from (&home, maps->pdata[i]), <, STILL);
    }
    model_remove (home.model, files[0]);
    g_assert_cmpfloat (travel_from (&home, maps->pdata[1]), <, STILL);
  }
}

/* As a watcher sees it: the file goes, turns up in a new Trash, and comes back. Logs grow all the while. */
static void
test_through_trash (void)
{
  for (guint32 seed = 0; seed < N_SEEDS; seed++) {
    g_auto (Home) home = open_home (seed);
    g_autoptr (AcreMap) before = lay_out (&home);
    guint32 film = model_pick_large (home.model), trashed;

    model_remove (home.model, film);
    acre_map_free (lay_out (&home));
    trashed =
        model_add_file (home.model, model_add_folder (home.model, model_add_folder (home.model, MODEL_ROOT)),
                        model_node (home.model, film)->weight);
    for (guint i = 0; i < 30; i++) {
      guint32 log = model_pick (home.model, FALSE);

      model_resize (home.model, log, model_node (home.model, log)->weight + 4096);
      model_add_file (home.model, model_node (home.model, log)->parent, 4096);
      acre_map_free (lay_out (&home));
    }
    model_remove (home.model, trashed);
    acre_map_free (lay_out (&home));
    model_restore (home.model, film);
    g_assert_cmpfloat (travel_from (&home, before), <, 5e-4);
  }
}

static void
test_resized_meanwhile (void)
{
  g_auto (Home) home = open_home (1);
  g_autoptr (AcreMap) before = lay_out (&home);
  g_autoptr (AcreMap) after = NULL;
  guint32 film = model_pick_large (home.model);
  AcreViewport smaller = { 1500, 1000, MIN_AREA };

  model_remove (home.model, film);
  acre_map_free (lay_out (&home));
  acre_map_free (model_lay_out_in (home.model, home.layout, smaller));
  model_restore (home.model, film);
  after = model_lay_out_in (home.model, home.layout, smaller);
  g_assert_cmpfloat (judge_travel (before, after), <, 0.002);
}

static void
test_sides (void)
{
  guint n_swaps = 0, n_steps = 0;

  for (guint32 seed = 0; seed < N_SEEDS; seed++) {
    g_auto (Home) home = open_home (seed);
    g_autoptr (AcreMap) map = lay_out (&home);

    for (guint step = 0; step < 10; step++, n_steps++) {
      g_autoptr (AcreMap) before = g_steal_pointer (&map);

      model_step_history (home.model, MODEL_CLEANUP);
      map = lay_out (&home);
      n_swaps += judge_swaps (before, map);
    }
    g_assert_cmpuint (100 * acre_layout_get_counts (home.layout).n_restarts, <,
                      acre_layout_get_counts (home.layout).n_updates);
  }
  g_assert_cmpfloat (n_swaps, <=, 0.05 * n_steps);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/undo/steps", test_steps);
  g_test_add_func ("/undo/through-trash", test_through_trash);
  g_test_add_func ("/undo/resized-meanwhile", test_resized_meanwhile);
  g_test_add_func ("/undo/sides", test_sides);
  return g_test_run ();
}
