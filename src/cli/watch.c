/* SPDX-License-Identifier: GPL-3.0-or-later */
/* acreage-cli watch: a report after the scan, and another after each change. */

#include "config.h"

#include <glib-unix.h>
#include <glib/gi18n.h>
#include <stdio.h>
#include <unistd.h>

#include "cli/actual-size.h"
#include "cli/commands.h"
#include "cli/excluding.h"
#include "cli/location.h"
#include "cli/report.h"
#include "cli/stop.h"
#include "cli/terminal.h"
#include "watch/watcher.h"

/* The least time between two reports. Shorter shows a second change sooner, and prints more while changes
 * keep coming. */
#define PAUSE_MS 50

/* Rows of a terminal that the report leaves to the cursor, and to a notice if there is one. */
#define CURSOR_ROWS 1
#define NOTICE_ROWS 3

typedef struct {
  const AcreOptions *options;
  const AcreTree *tree;
  gboolean redraws;       /* each report replaces the last */
  gboolean shares_screen; /* and so erases what went to standard error */
  GCancellable *stop;
  GError *error; /* why it stopped, unless it was asked to */
  GHashTable *named;
  AcreCoverage coverage; /* as last printed */
  gboolean changed;
  guint pause;
} Watch;

static gboolean
on_reader_gone (int fd, GIOCondition condition, gpointer stop)
{
  g_cancellable_cancel (stop);
  return G_SOURCE_CONTINUE;
}

static gboolean
reader_is_gone (void)
{
  return g_poll (&(GPollFD){ STDOUT_FILENO, G_IO_ERR }, 1, 0) > 0;
}

static void
on_changed (Watch *watch)
{
  watch->changed = TRUE;
}

static gboolean
on_resized (gpointer data)
{
  Watch *watch = data;

  watch->changed |= watch->redraws;
  return G_SOURCE_CONTINUE;
}

static void
on_root_lost (Watch *watch, const GError *reason)
{
  if (watch->error == NULL)
    watch->error = g_error_copy (reason);
  g_cancellable_cancel (watch->stop);
}

static void
on_pause_over (gpointer data)
{
  Watch *watch = data;

  watch->pause = 0;
}

static void
redraw (Watch *watch)
{
  guint kept_rows = watch->coverage == ACRE_COVERAGE_FULL ? CURSOR_ROWS : NOTICE_ROWS;

  fputs (ACRE_CLEAR_SCREEN ACRE_WRAP_OFF, stdout);
  acre_report_print (watch->tree, watch->options, MAX (acre_terminal_rows (), kept_rows) - kept_rows);
  fputs (ACRE_WRAP_ON, stdout);
  if (watch->shares_screen)
    watch->coverage = ACRE_COVERAGE_FULL;
}

static void
print_report (Watch *watch)
{
  if (watch->redraws) {
    redraw (watch);
  } else {
    acre_report_print (watch->tree, watch->options, G_MAXUINT);
    fputs (watch->options->json ? "" : "\n", stdout);
  }
  if (!acre_flush (&watch->error)) {
    if (reader_is_gone ())
      g_clear_error (&watch->error);
    g_cancellable_cancel (watch->stop);
  }

  /* On a terminal they would push the report out of sight, so there they wait until the end. */
  if (!watch->shares_screen)
    acre_location_print_unreadable (watch->tree, watch->named);
  watch->changed = FALSE;
  watch->pause = g_timeout_add_once (PAUSE_MS, on_pause_over, watch);
}

static void
print_coverage (Watch *watch, AcreCoverage coverage)
{
  if (coverage != watch->coverage && coverage == ACRE_COVERAGE_PARTIAL)
    acre_print_error (
        _ ("There are too few inotify watches for every folder, so changes in the smaller ones show late"));
  else if (coverage != watch->coverage && coverage == ACRE_COVERAGE_POLLED)
    acre_print_error (_ ("This location does not report its changes, so they show late"));
  watch->coverage = coverage;
}

static void
report_until_stopped (Watch *watch, AcreWatcher *watcher)
{
  /* Without this, a quiet disk would keep "watch | head" waiting for the write that fails. */
  guint on_hangup = g_unix_fd_add (STDOUT_FILENO, G_IO_ERR, on_reader_gone, watch->stop);
  guint on_resize = g_unix_signal_add (SIGWINCH, on_resized, watch);

  print_report (watch);
  while (!g_cancellable_is_cancelled (watch->stop)) {
    print_coverage (watch, acre_watcher_get_coverage (watcher));
    if (watch->changed && watch->pause == 0)
      print_report (watch);
    else
      g_main_context_iteration (NULL, TRUE);
  }

  /* Changes that are not reported yet get a last report. */
  if (watch->changed && watch->error == NULL) {
    g_clear_handle_id (&watch->pause, g_source_remove);
    print_report (watch);
  }
  g_clear_handle_id (&watch->pause, g_source_remove);
  g_source_remove (on_hangup);
  g_source_remove (on_resize);
}

/* With actual sizes, a report waits until they have caught up with the change. */
static AcreActualMeter *
start_meter (Watch *watch, AcreTreeStore *store, GFile *root)
{
  AcreActualMeter *meter = acre_actual_size_measure (store, root, watch->options, watch->stop);

  if (meter == NULL)
    return NULL;
  g_signal_connect_swapped (meter, "settled", G_CALLBACK (on_changed), watch);
  if (g_cancellable_is_cancelled (watch->stop) && watch->error == NULL)
    watch->error =
        g_error_new_literal (G_IO_ERROR, G_IO_ERROR_CANCELLED, _ ("Stopped before the scan was complete"));
  return meter;
}

static AcreExit
follow (Watch *watch, GFile *root)
{
  g_autoptr (AcreTreeStore) store = acre_tree_store_new (acre_scan_new_tree (root));
  g_autoptr (AcreScanner) scanner = acre_scanner_new (store, root, &watch->options->scan);
  g_autoptr (AcreWatcher) watcher = acre_watcher_new (scanner);
  g_autoptr (AcreActualMeter) meter = NULL;
  g_autoptr (GError) error = NULL;

  watch->tree = acre_tree_store_get_tree (store);
  if (watch->options->metric != ACRE_METRIC_ACTUAL_BYTES)
    g_signal_connect_swapped (store, "changed", G_CALLBACK (on_changed), watch);
  g_signal_connect_swapped (watcher, "root-lost", G_CALLBACK (on_root_lost), watch);

  if (!acre_location_scan (scanner, store, watch->stop, &error)) {
    if (g_error_matches (error, G_IO_ERROR, G_IO_ERROR_CANCELLED)) {
      g_clear_error (&error);
      error =
          g_error_new_literal (G_IO_ERROR, G_IO_ERROR_CANCELLED, _ ("Stopped before the scan was complete"));
    }
    on_root_lost (watch, error);
  }
  if (watch->error == NULL)
    meter = start_meter (watch, store, root);
  if (watch->error == NULL) {
    acre_excluding_note_matches (watch->options, watch->tree, FALSE);
    acre_excluding_warn (watch->options);
    report_until_stopped (watch, watcher);
  }

  if (meter != NULL)
    acre_actual_meter_stop (meter);
  g_signal_handlers_disconnect_by_data (store, watch);
  g_signal_handlers_disconnect_by_data (watcher, watch);
  return watch->error == NULL ? acre_location_print_unreadable (watch->tree, watch->named) : ACRE_EXIT_FAILED;
}

AcreExit
acre_run_watch (const AcreOptions *options, GError **error)
{
  g_autoptr (GFile) root = NULL;
  g_autoptr (GCancellable) stop = g_cancellable_new ();
  g_autoptr (GHashTable) named = g_hash_table_new_full (g_int64_hash, g_int64_equal, g_free, NULL);
  Watch watch = { .options = options, .stop = stop, .named = named };
  gboolean is_snapshot;
  AcreExit status;

  if (!acre_location_find_roots (options->locations, &root, &is_snapshot, error))
    return ACRE_EXIT_FAILED;
  if (is_snapshot) {
    g_set_error_literal (error, G_IO_ERROR, G_IO_ERROR_NOT_DIRECTORY,
                         _ ("Only folders and files can be watched, not a snapshot"));
    return ACRE_EXIT_FAILED;
  }

  watch.redraws = !options->json && acre_is_terminal (STDOUT_FILENO);
  watch.shares_screen = watch.redraws && isatty (STDERR_FILENO);
  acre_stop_on_signals (stop);
  status = follow (&watch, root);

  if (watch.error != NULL)
    g_propagate_error (error, watch.error);
  return status;
}
