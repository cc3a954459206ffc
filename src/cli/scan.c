/* SPDX-License-Identifier: GPL-3.0-or-later */
/* acreage-cli scan: one report, or a snapshot. */

#include "config.h"

#include <gio/gunixoutputstream.h>
#include <glib/gi18n.h>
#include <unistd.h>

#include "cli/commands.h"
#include "cli/location.h"
#include "cli/report.h"
#include "cli/terminal.h"
#include "snapshot/snapshot.h"

static gboolean
save_snapshot (const AcreTree *tree, const char *target, GError **error)
{
  g_autoptr (GOutputStream) stream = NULL;
  g_autoptr (GFile) file = NULL;

  if (g_str_equal (target, "-")) {
    stream = g_unix_output_stream_new (STDOUT_FILENO, FALSE);
    if (acre_snapshot_write (tree, stream, NULL, error))
      return TRUE;
    g_prefix_error (error, _ ("Could not write to standard output: %s"), "");
    return FALSE;
  }
  file = acre_file_from_argument (target, error);
  return file != NULL && acre_snapshot_save (tree, file, NULL, error);
}

AcreExit
acre_run_scan (const AcreOptions *options, GError **error)
{
  g_autoptr (AcreTreeStore) store = NULL;
  const AcreTree *tree;

  if (options->json && g_strcmp0 (options->export, "-") == 0) {
    g_set_error_literal (error, G_OPTION_ERROR, G_OPTION_ERROR_FAILED,
                         _ ("--json and --export - cannot share standard output"));
    return ACRE_EXIT_FAILED;
  }

  if (options->export != NULL && !g_str_equal (options->export, "-") &&
      !acre_check_target (options->export, error))
    return ACRE_EXIT_FAILED;

  store = acre_location_load_all (options, error);
  if (store == NULL)
    return ACRE_EXIT_FAILED;
  tree = acre_tree_store_get_tree (store);

  if (options->export != NULL && !save_snapshot (tree, options->export, error))
    return ACRE_EXIT_FAILED;
  if (options->export == NULL || options->json)
    acre_report_print (tree, options, G_MAXUINT);
  return acre_flush (error) ? acre_location_print_unreadable (tree, NULL) : ACRE_EXIT_FAILED;
}
