/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The scanner and the watcher notify only after the store has committed and emitted "changed". Every kind of
 * notification is tried with listeners that read the tree, queue an edit, or drop the last reference. */

#include <glib/gstdio.h>

#include "scan/observer.h"
#include "watching.h"

/* Enough that one edit yields several "touched" signals. */
#define N_FILES 8

typedef enum {
  READ_TREE,
  QUEUE_EDIT,
  DROP_REFERENCES,
  N_REACTIONS
} Reaction;

typedef struct {
  Reaction reaction;
  char *root;
  AcreTreeStore *store;
  AcreScanner *scanner;
  AcreWatcher *watcher;
  GCancellable *cancellable;
  char *announced; /* a dump of the tree at the last "changed" */
  guint n_notifications;
  guint n_edits;
  int error_code; /* of the last scan, or -1 */
} Fixture;

typedef struct {
  const char *name;
  void (*trigger) (Fixture *fixture);
  AcreBackend backend;
} Notification;

static const AcreTree *
get_tree (const Fixture *fixture)
{
  return acre_tree_store_get_tree (fixture->store);
}

static void
on_changed (Fixture *fixture)
{
  g_free (fixture->announced);
  fixture->announced = acre_test_tree_dump (get_tree (fixture));
}

static void
count_edit (AcreTree *tree, gpointer data)
{
  Fixture *fixture = data;

  acre_test_tree_put (tree, "from-listener", 1);
  fixture->n_edits++;
}

static void
drop_references (Fixture *fixture)
{
  g_clear_object (&fixture->watcher);
  g_clear_object (&fixture->scanner);
  if (fixture->store != NULL)
    g_signal_handlers_disconnect_by_data (fixture->store, fixture);
  g_clear_object (&fixture->store);
}

static void
on_notification (Fixture *fixture)
{
  g_autofree char *dump = NULL;

  /* Nothing is heard from objects that have been dropped. */
  g_assert_nonnull (fixture->store);
  dump = acre_test_tree_dump (get_tree (fixture));
  g_assert_cmpstr (dump, ==, fixture->announced);

  fixture->n_notifications++;
  if (fixture->reaction == QUEUE_EDIT)
    acre_tree_store_edit (fixture->store, count_edit, fixture, NULL);
  else if (fixture->reaction == DROP_REFERENCES)
    drop_references (fixture);
}

static void
on_scanned (GObject *scanner, GAsyncResult *result, gpointer data)
{
  Fixture *fixture = data;
  g_autoptr (GError) error = NULL;

  fixture->error_code = acre_scanner_scan_finish (ACRE_SCANNER (scanner), result, &error) ? -1 : error->code;
  on_notification (fixture);
}

static void
start_scan (Fixture *fixture, GAsyncReadyCallback callback, gpointer data)
{
  acre_scanner_scan_async (fixture->scanner, acre_tree_handle (get_tree (fixture), ACRE_ROOT),
                           fixture->cancellable, callback, data);
}

static void
scan_unobserved (Fixture *fixture)
{
  g_autoptr (GAsyncResult) result = NULL;

  start_scan (fixture, acre_test_store_result, &result);
  acre_test_wait_until (result != NULL);
}

static void
write_files (const Fixture *fixture, gsize size)
{
  for (int i = 0; i < N_FILES; i++) {
    g_autofree char *name = g_strdup_printf ("folder/%d", i);

    acre_test_write (fixture->root, name, size);
  }
}

static void
move_root_away (const Fixture *fixture)
{
  g_autofree char *elsewhere = g_strconcat (fixture->root, "-moved", NULL);

  g_assert_no_errno (g_rename (fixture->root, elsewhere));
}

static void
expect_result (Fixture *fixture, int error_code)
{
  acre_test_wait_until (fixture->n_notifications > 0);
  g_assert_cmpint (fixture->error_code, ==, error_code);
}

static void
watch (Fixture *fixture, const char *signal)
{
  fixture->watcher = acre_watcher_new (fixture->scanner);
  g_signal_connect_swapped (fixture->watcher, signal, G_CALLBACK (on_notification), fixture);
}

static void
trigger_scan_done (Fixture *fixture)
{
  start_scan (fixture, on_scanned, fixture);
  expect_result (fixture, -1);
}

static void
trigger_scan_failed (Fixture *fixture)
{
  move_root_away (fixture);
  start_scan (fixture, on_scanned, fixture);
  expect_result (fixture, G_IO_ERROR_NOT_FOUND);
}

static void
cancel_in_edit (AcreTree *tree, gpointer cancellable)
{
  acre_test_tree_put (tree, "from-edit", 1);
  g_cancellable_cancel (cancellable);
}

/* The scan's last batch is given time to queue behind the edit, so that it meets the cancellation in the same
 * slice. If it is late, the scanner's timer ends the scan, which must be just as safe. */
static void
trigger_scan_cancelled (Fixture *fixture)
{
  acre_tree_store_edit (fixture->store, cancel_in_edit, fixture->cancellable, NULL);
  start_scan (fixture, on_scanned, fixture);
  g_usleep (20 * G_TIME_SPAN_MILLISECOND);
  expect_result (fixture, G_IO_ERROR_CANCELLED);
}

static void
trigger_refresh_done (Fixture *fixture)
{
  scan_unobserved (fixture);
  write_files (fixture, 20000);
  acre_scanner_refresh_async (fixture->scanner, &(AcreRequest){ ACRE_ROOT, ACRE_SCOPE_SUBTREE }, 1, NULL,
                              on_scanned, fixture);
  expect_result (fixture, -1);
}

static void
trigger_touched (Fixture *fixture)
{
  watch (fixture, "touched");
  scan_unobserved (fixture);
  write_files (fixture, 20000);
  acre_test_wait_until (fixture->n_notifications >= (fixture->reaction == DROP_REFERENCES ? 1 : N_FILES));
}

static void
trigger_root_lost (Fixture *fixture)
{
  watch (fixture, "root-lost");
  scan_unobserved (fixture);
  move_root_away (fixture);
  acre_test_wait_until (fixture->n_notifications > 0);
}

static void
trigger_coverage (Fixture *fixture)
{
  watch (fixture, "notify::coverage");
  scan_unobserved (fixture);
  acre_test_wait_until (fixture->n_notifications > 0);
}

static void
trigger_paused (Fixture *fixture)
{
  watch (fixture, "notify::paused");
  scan_unobserved (fixture);
  acre_watcher_set_paused (fixture->watcher, TRUE);
  g_assert_cmpuint (fixture->n_notifications, ==, 1);
}

/* The GIO backend gets no inotify watches, so there the poller finds the change. */
static const Notification notifications[] = {
  { "scan-done", trigger_scan_done },
  { "scan-failed", trigger_scan_failed },
  { "scan-cancelled", trigger_scan_cancelled },
  { "refresh-done", trigger_refresh_done },
  { "touched", trigger_touched },
  { "touched-by-poll", trigger_touched, ACRE_BACKEND_GIO },
  { "root-lost", trigger_root_lost },
  { "root-lost-by-poll", trigger_root_lost, ACRE_BACKEND_GIO },
  { "coverage", trigger_coverage, ACRE_BACKEND_GIO },
  { "paused", trigger_paused },
};

static void
test_notification (gconstpointer data)
{
  const Notification *notification = &notifications[GPOINTER_TO_UINT (data) / N_REACTIONS];
  g_autofree char *root = acre_test_make_folder ();
  g_autoptr (GFile) file = g_file_new_for_path (root);
  g_autoptr (GCancellable) cancellable = g_cancellable_new ();
  Fixture fixture = { GPOINTER_TO_UINT (data) % N_REACTIONS, root, .cancellable = cancellable };
  gpointer store;

  write_files (&fixture, 100);
  store = fixture.store = acre_tree_store_new (acre_tree_new (root));
  g_object_add_weak_pointer (store, &store);
  fixture.scanner = acre_scanner_new (fixture.store, file, &(AcreScanOptions){ notification->backend });
  g_signal_connect_swapped (fixture.store, "changed", G_CALLBACK (on_changed), &fixture);
  on_changed (&fixture);

  notification->trigger (&fixture);
  if (fixture.reaction == QUEUE_EDIT)
    acre_test_wait_until (fixture.n_edits == fixture.n_notifications);

  drop_references (&fixture);
  acre_test_wait_until (store == NULL);
  g_free (fixture.announced);
}

static void
on_outdated_refresh (GObject *scanner, GAsyncResult *result, gpointer data)
{
  Scan *scan = data;

  g_assert_true (acre_scanner_scan_finish (ACRE_SCANNER (scanner), result, NULL) || !scan_has (scan, "new"));
  g_object_set_data (scanner, "refreshed", scan);
}

/* A refresh that found no root and a scan that found a new one end in the same slice of edits, given the time
 * to queue up. The refresh must not then report the root as lost, which would stop a watcher. */
static void
test_outdated_error (void)
{
  g_autofree char *top = enter_new_folder ();
  g_autoptr (Scan) scan = NULL;

  acre_test_write (top, "root/old", 100);
  scan = scan_once ("root", NULL);
  g_assert_no_errno (g_rename ("root", "gone"));
  acre_scanner_refresh_async (scan->scanner, NULL, 0, NULL, on_outdated_refresh, scan);
  g_usleep (10 * G_TIME_SPAN_MILLISECOND);
  acre_test_write (top, "root/new", 100);
  scan_start (scan, "");
  g_usleep (10 * G_TIME_SPAN_MILLISECOND);

  g_assert_null (scan_wait (scan));
  acre_test_wait_until (g_object_get_data (G_OBJECT (scan->scanner), "refreshed") != NULL);
}

int
main (int argc, char **argv)
{
  static const char *const reactions[N_REACTIONS] = { "read-tree", "queue-edit", "drop-references" };

  acre_test_init (&argc, &argv);
  g_setenv ("GIO_USE_VFS", "local", TRUE);
  for (guint i = 0; i < G_N_ELEMENTS (notifications) * N_REACTIONS; i++) {
    g_autofree char *path = g_strdup_printf ("/notifications/%s/%s", notifications[i / N_REACTIONS].name,
                                             reactions[i % N_REACTIONS]);

    g_test_add_data_func (path, GUINT_TO_POINTER (i), test_notification);
  }
  g_test_add_func ("/notifications/outdated-error", test_outdated_error);
  return acre_test_run ();
}
