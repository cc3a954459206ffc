/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The order in which a tree store runs edits and reads. */

#include "support.h"
#include "tree/tree-store.h"

#define N_ROUNDS 200

static void
add_file (AcreTree *tree, gpointer data)
{
  g_autofree char *name = g_strdup_printf ("%u", acre_tree_node_limit (tree));

  acre_tree_add (tree, ACRE_ROOT, name, &(AcreEntry){ .bytes = 1 });
}

static gpointer
count_files (const AcreTree *tree, gpointer data, GCancellable *cancellable, GError **error)
{
  g_thread_yield ();
  return GUINT_TO_POINTER (acre_tree_totals (tree, ACRE_ROOT).files);
}

static void
on_counted (GObject *source, GAsyncResult *result, gpointer user_data)
{
  AcreTreeStore *store = ACRE_TREE_STORE (source);
  guint *n_reads = user_data;
  guint n_files = GPOINTER_TO_UINT (acre_tree_store_read_finish (store, result, NULL));

  g_assert_cmpuint (n_files, ==, ++*n_reads);
  g_assert_cmpuint (n_files, ==, acre_tree_totals (acre_tree_store_get_tree (store), ACRE_ROOT).files);
}

static void
test_order (void)
{
  g_autoptr (AcreTreeStore) store = acre_tree_store_new (acre_tree_new ("/place"));
  guint n_reads = 0;

  for (int i = 0; i < N_ROUNDS; i++) {
    acre_tree_store_edit (store, add_file, NULL, NULL);
    acre_tree_store_read_async (store, count_files, NULL, NULL, NULL, NULL, on_counted, &n_reads);
  }
  acre_test_wait_until (n_reads == N_ROUNDS);
}

/* Each read is asked for with many edits waiting, and still lets one of them through. */
static void
test_reads_overtake_a_backlog (void)
{
  g_autoptr (AcreTreeStore) store = acre_tree_store_new (acre_tree_new ("/place"));
  guint n_reads = 0;

  for (int i = 0; i < N_ROUNDS; i++)
    acre_tree_store_edit_in_background (store, add_file, NULL, NULL);
  for (guint i = 1; i <= N_ROUNDS; i++) {
    acre_tree_store_read_async (store, count_files, NULL, NULL, NULL, NULL, on_counted, &n_reads);
    while (n_reads < i)
      g_main_context_iteration (NULL, TRUE);
  }
}

static gpointer
send_edits (gpointer store)
{
  for (int i = 0; i < N_ROUNDS; i++)
    acre_tree_store_edit (store, add_file, NULL, NULL);
  return NULL;
}

static void
note_files (AcreTreeStore *store, guint *n_files)
{
  *n_files = acre_tree_totals (acre_tree_store_get_tree (store), ACRE_ROOT).files;
}

static void
test_threads (void)
{
  AcreTreeStore *store = acre_tree_store_new (acre_tree_new ("/place"));
  GThread *threads[] = { g_thread_new ("one", send_edits, store), g_thread_new ("two", send_edits, store) };
  guint n_files = 0;

  g_signal_connect (store, "changed", G_CALLBACK (note_files), &n_files);
  acre_test_wait_until (n_files == 2 * N_ROUNDS);
  g_thread_join (threads[0]);
  g_thread_join (threads[1]);

  /* An edit that never runs is still freed. */
  acre_tree_store_edit (store, add_file, g_malloc (1), g_free);
  g_assert_finalize_object (store);
}

static void
test_cancel (void)
{
  g_autoptr (AcreTreeStore) store = acre_tree_store_new (acre_tree_new ("/place"));
  g_autoptr (GCancellable) cancellable = g_cancellable_new ();
  g_autoptr (GAsyncResult) result = NULL;
  g_autoptr (GError) error = NULL;

  acre_tree_store_read_async (store, count_files, NULL, NULL, NULL, cancellable, acre_test_store_result,
                              &result);
  g_cancellable_cancel (cancellable);
  acre_test_wait_until (result != NULL);
  acre_tree_store_read_finish (store, result, &error);
  g_assert_error (error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
}

int
main (int argc, char **argv)
{
  acre_test_init (&argc, &argv);
  g_test_add_func ("/tree-store/order", test_order);
  g_test_add_func ("/tree-store/reads-overtake-a-backlog", test_reads_overtake_a_backlog);
  g_test_add_func ("/tree-store/threads", test_threads);
  g_test_add_func ("/tree-store/cancel", test_cancel);
  return acre_test_run ();
}
