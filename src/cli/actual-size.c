/* SPDX-License-Identifier: GPL-3.0-or-later */
/* --actual-size: measures after the scan, and points to the option where it would help. */

#include "config.h"

#include "cli/actual-size.h"

#include <glib/gi18n.h>
#include <unistd.h>

#include "cli/terminal.h"
#include "text/text.h"
#include "tree/sharing.h"

#define TICK_MS 400

typedef struct {
  AcreActualMeter *meter;
  gboolean settled, shown;
} Wait;

static void
on_settled (Wait *wait)
{
  wait->settled = TRUE;
}

static gboolean
on_tick (gpointer data)
{
  Wait *wait = data;
  g_autofree char *text = NULL;
  double fraction;

  /* A job in the background would write over the prompt. */
  if (acre_actual_meter_get_progress (wait->meter, &fraction) && acre_is_terminal (STDERR_FILENO) &&
      tcgetpgrp (STDERR_FILENO) == getpgrp ()) {
    text = g_strdup_printf (_ ("Measuring actual sizes… %d%%"), (int) (100 * fraction));
    acre_set_status_line (text);
    wait->shown = TRUE;
  }
  return G_SOURCE_CONTINUE;
}

AcreActualMeter *
acre_actual_size_measure (AcreTreeStore *store, GFile *root, const AcreOptions *options, GCancellable *stop)
{
  Wait wait = { 0 };
  guint timer;

  if (options->metric != ACRE_METRIC_ACTUAL_BYTES)
    return NULL;

  wait.meter = acre_actual_meter_new (store, root, options->scan.cross_mounts);
  g_signal_connect_swapped (wait.meter, "settled", G_CALLBACK (on_settled), &wait);
  acre_actual_meter_set_waiting (wait.meter, FALSE);
  timer = g_timeout_add (TICK_MS, on_tick, &wait);
  while (!wait.settled && !g_cancellable_is_cancelled (stop))
    g_main_context_iteration (NULL, TRUE);
  g_source_remove (timer);
  g_signal_handlers_disconnect_by_data (wait.meter, &wait);
  if (wait.shown)
    acre_set_status_line ("");
  return wait.meter;
}

void
acre_actual_size_prepare_snapshot (AcreTree *tree, const AcreOptions *options)
{
  if (options->metric != ACRE_METRIC_ACTUAL_BYTES && !acre_tree_has_actual (tree))
    return;
  if (!acre_tree_has_actual (tree))
    acre_print_error (_ ("The snapshot has no actual sizes, so the disk usage stands in"));
  acre_tree_enable_actual (tree);
  acre_tree_update_sharing (tree);
}

void
acre_actual_size_suggest (const AcreTree *tree, GFile *root, const AcreOptions *options)
{
  guint64 bytes = acre_tree_size (tree, ACRE_ROOT, ACRE_METRIC_BYTES), used;
  g_autofree char *total = NULL, *in_use = NULL, *message = NULL;

  if (options->metric != ACRE_METRIC_BYTES || options->json || options->scan.cross_mounts ||
      !isatty (STDERR_FILENO) || !acre_actual_read_used_bytes (root, &used) || bytes <= used)
    return;
  total = acre_text_from_bytes (bytes);
  in_use = acre_text_from_bytes (used);
  message = g_strdup_printf (
      _ ("The files add up to %1$s, but the disk has only %2$s in use; --actual-size allows for sharing and compression"),
      total, in_use);
  acre_print_error (message);
}
