/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A line on standard error that counts along with a long scan. */

#include "config.h"

#include "cli/progress.h"

#include <glib/gi18n.h>
#include <unistd.h>

#include "cli/terminal.h"
#include "text/text.h"

#define TICK_MS 200

/* A scan that is over this soon shows nothing. */
#define QUIET_TICKS 4

static void
tick (AcreProgress *progress, guint64 n_files, guint64 bytes)
{
  g_autofree char *files = acre_text_from_size (n_files, ACRE_METRIC_FILES);
  g_autofree char *size = acre_text_from_size (bytes, ACRE_METRIC_BYTES);
  /* Translators: as in "Scanning… 1,200 files, 3.4 GB". */
  g_autofree char *text = g_strdup_printf (_ ("Scanning… %s, %s"), files, size);

  /* A job in the background would write over the prompt. */
  if (++progress->n_ticks > QUIET_TICKS && tcgetpgrp (STDERR_FILENO) == getpgrp ()) {
    acre_set_status_line (text);
    progress->shown = TRUE;
  }
}

static gboolean
on_tick (gpointer data)
{
  AcreProgress *progress = data;
  AcreTotals totals = acre_tree_totals (progress->tree, ACRE_ROOT);

  tick (progress, totals.files, totals.bytes);
  return G_SOURCE_CONTINUE;
}

void
acre_progress_start (AcreProgress *progress, const AcreTree *tree)
{
  *progress = (AcreProgress){ .tree = tree, .ticked_at = g_get_monotonic_time () };
  if (tree != NULL && acre_is_terminal (STDERR_FILENO))
    progress->timer = g_timeout_add (TICK_MS, on_tick, progress);
}

void
acre_progress_report (guint64 n_files, guint64 bytes, gpointer data)
{
  AcreProgress *progress = data;
  gint64 now = g_get_monotonic_time ();

  if (now < progress->ticked_at + TICK_MS * G_TIME_SPAN_MILLISECOND)
    return;
  progress->ticked_at = now;
  if (acre_is_terminal (STDERR_FILENO))
    tick (progress, n_files, bytes);
}

void
acre_progress_stop (AcreProgress *progress)
{
  g_clear_handle_id (&progress->timer, g_source_remove);
  if (progress->shown)
    acre_set_status_line ("");
}
