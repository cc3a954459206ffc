/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Random trashing, deleting, undoing and emptying against a model, while other programs change the files
 * between each question and its answer, and the disk fills up. The disk must equal the model after every
 * action, so nothing is gone but what a question named; and in the end Undo must bring back all that is in
 * the Trash. */

#include "disks.h"
#include "model.h"

#define QUICK_ROUNDS 6
#define THOROUGH_ROUNDS 150
#define ACTIONS 40
#define MAX_NAMED 4

/* Longer than a tick of the clock that dates the Trash's records. */
#define CLOCK_TICK (11 * G_TIME_SPAN_MILLISECOND)

static const AcreTestDisk *disk;

typedef struct {
  guint batch;
  AcreRemoval *restore;
} Undo;

typedef struct {
  Model *model;
  GRand *rand;
  GArray *undos;
  guint last_batch;
  gboolean is_full;
} Run;

/* How often each kind of run gave each outcome, over all rounds. */
static guint tally[ACRE_REMOVAL_EMPTY_TRASH + 1][ACRE_OUTCOME_NO_TRASH + 1];

static gboolean
one_in (Run *run, int n)
{
  return g_rand_int_range (run->rand, 0, n) == 0;
}

static void
change (Run *run, int most)
{
  for (int n = g_rand_int_range (run->rand, 0, most + 1); n > 0; n--)
    model_change_at_random (run->model, run->rand);
}

/* Takes the removal, and runs it, at times on a disk that is full or has room for one record. */
static AcreRemoval *
answer (Run *run, AcreRemoval *removal)
{
  run->is_full = one_in (run, 4);
  if (run->is_full && one_in (run, 4))
    acre_test_disk_fill_inodes (disk);
  else if (run->is_full)
    acre_test_disk_fill_blocks (disk, g_rand_boolean (run->rand) ? 4096 : 0);
  run_removal (removal);
  acre_test_disk_unfill (disk);

  for (guint i = 0; i < acre_removal_get_targets (removal)->n_items; i++)
    tally[acre_removal_get_kind (removal)][acre_removal_get_outcome (removal, i)]++;
  return removal;
}

static char *
dup_model_path (const AcreTargets *targets, guint position)
{
  return g_build_filename ("root", targets->items[position].folder, targets->items[position].name, NULL);
}

/* Fills `named` with the id of each path that the user picked. One may lie in another. */
static AcreTargets *
ask (Run *run, GHashTable *named, const char *wanted)
{
  g_autoptr (Scan) scan = scan_once ("root", NULL);
  g_autoptr (GFile) root = g_file_new_for_path (scan->location);
  AcreHandle handles[MAX_NAMED];
  guint n_handles = 0;

  for (int n = g_rand_int_range (run->rand, 1, MAX_NAMED + 1); n > 0; n--) {
    char *path = wanted != NULL && n == 1 ? g_strdup (wanted) : model_pick (run->model, run->rand);

    if (path != NULL && !g_hash_table_contains (named, path))
      handles[n_handles++] = scan_handle (scan, path + strlen ("root/"));
    if (path != NULL)
      g_hash_table_insert (named, path, GUINT_TO_POINTER (model_id (run->model, path)));
  }
  return acre_targets_new_removable (scan->tree, root, handles, n_handles);
}

static void
push_undo (Run *run, guint batch, AcreRemoval *earlier)
{
  Undo undo = { batch, acre_removal_new_restore (earlier) };

  if (undo.restore != NULL)
    g_array_append_val (run->undos, undo);
}

/* `wanted` is a path to pick among others, or NULL. */
static void
remove_some (Run *run, gboolean to_trash, const char *wanted)
{
  g_autoptr (GHashTable) named = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  g_autoptr (AcreTargets) targets = ask (run, named, wanted);
  g_autoptr (AcreRemoval) removal = NULL;

  change (run, wanted != NULL ? 0 : 2);
  removal = answer (run, to_trash ? acre_removal_new_trash (targets) : acre_removal_new_delete (targets));
  run->last_batch++;
  for (guint i = 0; i < targets->n_items; i++) {
    g_autofree char *path = dup_model_path (targets, i);
    gboolean is_same = model_id (run->model, path) == GPOINTER_TO_UINT (g_hash_table_lookup (named, path));
    AcreOutcome outcome = acre_removal_get_outcome (removal, i);

    g_assert_true (g_hash_table_contains (named, path));
    if (is_same && to_trash && run->is_full && outcome == ACRE_OUTCOME_NO_TRASH)
      continue;
    g_assert_cmpint (outcome, ==, is_same ? ACRE_OUTCOME_DONE : ACRE_OUTCOME_STALE);
    if (is_same && to_trash)
      model_trash (run->model, path, run->last_batch);
    else if (is_same)
      model_delete (run->model, path);
  }
  if (to_trash)
    push_undo (run, run->last_batch, removal);
}

static void
clear_ways (Run *run, const AcreTargets *targets)
{
  for (guint i = 0; i < targets->n_items; i++) {
    g_autofree char *path = dup_model_path (targets, i);

    model_clear_way (run->model, path);
  }
}

/* What cannot be restored stays on top. Returns the path of an item that came back, or NULL. */
static char *
undo_last (Run *run, gboolean makes_way)
{
  Undo undo = g_array_index (run->undos, Undo, run->undos->len - 1);
  g_autoptr (AcreRemoval) restore = undo.restore;
  const AcreTargets *targets = acre_removal_get_targets (restore);
  char *restored = NULL;

  g_array_set_size (run->undos, run->undos->len - 1);
  if (makes_way)
    clear_ways (run, targets);
  answer (run, restore);
  for (guint i = 0; i < targets->n_items; i++) {
    g_autofree char *path = dup_model_path (targets, i), *folder = g_path_get_dirname (path);
    ModelTrashed *trashed = model_find_trashed (run->model, path, undo.batch);
    gboolean has_place = model_is_folder (run->model, folder) && model_id (run->model, path) == 0;
    AcreOutcome expected = has_place ? ACRE_OUTCOME_DONE : ACRE_OUTCOME_FAILED;

    g_assert_cmpint (acre_removal_get_outcome (restore, i), ==,
                     trashed != NULL ? expected : ACRE_OUTCOME_STALE);
    if (trashed != NULL && has_place)
      model_restore (run->model, trashed);
    if (trashed != NULL && has_place && restored == NULL)
      restored = g_strdup (path);
  }
  push_undo (run, undo.batch, restore);
  return restored;
}

/* While the question is open, another window trashes, or restores something and trashes it again. */
static void
empty_trash (Run *run, gboolean disturbed)
{
  g_autoptr (AcreTrashContents) contents = read_trash (".");
  guint last_serial = run->model->last_serial;
  g_autofree char *restored = NULL;

  g_assert_cmpuint (contents->items->n_items, ==, run->model->trash->len);
  if (disturbed && run->undos->len > 0 && g_rand_boolean (run->rand)) {
    restored = undo_last (run, TRUE);
    g_usleep (CLOCK_TICK);
  }
  if (disturbed)
    remove_some (run, TRUE, restored);
  g_object_unref (answer (run, acre_removal_new_empty_trash (contents)));
  model_empty_trash (run->model, last_serial);
}

static void
act (Run *run)
{
  int choice = g_rand_int_range (run->rand, 0, 10);

  change (run, 5);
  if (choice < 4)
    remove_some (run, TRUE, NULL);
  else if (choice < 6)
    remove_some (run, FALSE, NULL);
  else if (choice == 6)
    empty_trash (run, !one_in (run, 4));
  else if (run->undos->len > 0)
    g_free (undo_last (run, one_in (run, 3)));
  model_assert_matches_disk (run->model);
}

static void
run_round (guint32 seed)
{
  g_autoptr (Model) model = model_new ();
  g_autoptr (GRand) rand = g_rand_new_with_seed (seed);
  g_autoptr (GArray) undos = g_array_new (FALSE, FALSE, sizeof (Undo));
  Run run = { model, rand, undos };

  for (guint i = 0; i < ACTIONS; i++)
    act (&run);
  while (undos->len > 0)
    g_free (undo_last (&run, TRUE));
  g_assert_cmpuint (model->trash->len, ==, 0);
  model_assert_matches_disk (model);
}

static void
test_nothing_else_is_gone (void)
{
  static const guint8 cases[][2] = {
    { ACRE_REMOVAL_TRASH, ACRE_OUTCOME_DONE },       { ACRE_REMOVAL_TRASH, ACRE_OUTCOME_STALE },
    { ACRE_REMOVAL_TRASH, ACRE_OUTCOME_NO_TRASH },   { ACRE_REMOVAL_DELETE, ACRE_OUTCOME_DONE },
    { ACRE_REMOVAL_DELETE, ACRE_OUTCOME_STALE },     { ACRE_REMOVAL_RESTORE, ACRE_OUTCOME_DONE },
    { ACRE_REMOVAL_RESTORE, ACRE_OUTCOME_FAILED },   { ACRE_REMOVAL_RESTORE, ACRE_OUTCOME_STALE },
    { ACRE_REMOVAL_EMPTY_TRASH, ACRE_OUTCOME_DONE }, { ACRE_REMOVAL_EMPTY_TRASH, ACRE_OUTCOME_STALE },
  };

  for (guint round = 0; round < (g_test_thorough () ? THOROUGH_ROUNDS : QUICK_ROUNDS); round++)
    run_round (g_test_rand_int ());

  /* An unlucky seed plays on until each case has come up. */
  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    for (guint round = 0; tally[cases[i][0]][cases[i][1]] == 0; round++) {
      g_assert_cmpuint (round, <, THOROUGH_ROUNDS);
      run_round (g_test_rand_int ());
    }
    g_test_message ("Kind %u had outcome %u for %u items", cases[i][0], cases[i][1],
                    tally[cases[i][0]][cases[i][1]]);
  }
}

int
main (int argc, char **argv)
{
  disk = acre_test_move_home_to_disk (16);
  g_setenv ("GIO_USE_VFS", "local", TRUE);
  acre_test_init (&argc, &argv);

  g_test_add_func ("/random-removals/nothing-else-is-gone", test_nothing_else_is_gone);
  return acre_test_run ();
}
