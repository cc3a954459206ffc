/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Gets from a LOCATION on the command line to a tree. */

#include "config.h"

#include "cli/location.h"

#include <errno.h>
#include <gio/gunixinputstream.h>
#include <glib/gi18n.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cli/actual-size.h"
#include "cli/excluding.h"
#include "cli/path.h"
#include "cli/progress.h"
#include "cli/terminal.h"
#include "query/query.h"
#include "snapshot/snapshot.h"
#include "system/output.h"
#include "system/root-set.h"
#include "system/sandbox.h"
#include "system/servers.h"
#include "text/text.h"
#include "tree/roots.h"

static void
set_errno_error (GError **error, int number)
{
  g_set_error_literal (error, G_IO_ERROR, g_io_error_from_errno (number), g_strerror (number));
}

/* A path goes to the local VFS directly, since loading GVfs takes as long as scanning thousands of files. */
GFile *
acre_file_from_argument (const char *argument, GError **error)
{
  const char *scheme = g_uri_peek_scheme (argument);
  g_autofree char *path = NULL;
  struct stat status;

  if (scheme != NULL && argument[strlen (scheme) + 1] == '/' && lstat (argument, &status) < 0)
    return g_file_new_for_uri (argument);

  path = acre_path_make_absolute (argument);
  if (path != NULL)
    return g_vfs_get_file_for_path (g_vfs_get_local (), path);
  set_errno_error (error, errno);
  return NULL;
}

static void
store_result (GObject *source, GAsyncResult *result, gpointer slot)
{
  *(GAsyncResult **) slot = g_object_ref (result);
}

static void
wait_for (GAsyncResult **result)
{
  while (*result == NULL)
    g_main_context_iteration (NULL, TRUE);
}

static gboolean
mount (GFile *file, GError **error)
{
  g_autoptr (GAsyncResult) result = NULL;

  g_file_mount_enclosing_volume (file, G_MOUNT_MOUNT_NONE, NULL, NULL, store_result, &result);
  wait_for (&result);
  if (g_file_mount_enclosing_volume_finish (file, result, error))
    return TRUE;
  g_prefix_error (error, _ ("Could not mount the location; if it needs a password, use “gio mount” first: "));
  return FALSE;
}

static GFileInfo *
query_type (GFile *file, GError **error)
{
  return g_file_query_info (file, G_FILE_ATTRIBUTE_STANDARD_TYPE, G_FILE_QUERY_INFO_NONE, NULL, error);
}

/* Fails only if the file needs mounting and that fails. The type is unknown for a file that is not there. */
static gboolean
mount_if_needed (GFile *file, GFileType *type, GError **error)
{
  g_autoptr (GError) reason = NULL;
  g_autoptr (GFileInfo) info = NULL;
  struct stat status;

  /* Any query would load GVfs after all. */
  if (g_file_is_native (file) && stat (g_file_peek_path (file), &status) == 0 && S_ISDIR (status.st_mode)) {
    *type = G_FILE_TYPE_DIRECTORY;
    return TRUE;
  }

  info = query_type (file, &reason);
  if (g_error_matches (reason, G_IO_ERROR, G_IO_ERROR_NOT_MOUNTED)) {
    if (!mount (file, error))
      return FALSE;
    info = query_type (file, NULL);
  }
  *type = info != NULL ? g_file_info_get_attribute_uint32 (info, G_FILE_ATTRIBUTE_STANDARD_TYPE)
                       : G_FILE_TYPE_UNKNOWN;
  return TRUE;
}

gboolean
acre_check_target (const char *argument, GError **error)
{
  g_autoptr (GFile) file = NULL;
  GFileType type;

  if (*argument == '\0')
    g_set_error_literal (error, G_IO_ERROR, G_IO_ERROR_INVALID_FILENAME, _ ("The name is empty"));
  else if (g_str_has_suffix (argument, "/"))
    set_errno_error (error, EISDIR);
  else if ((file = acre_file_from_argument (argument, error)) != NULL &&
           mount_if_needed (file, &type, error) && acre_output_check_file (file, error))
    return TRUE;
  g_prefix_error (error, _ ("Could not save “%s”: "), argument);
  return FALSE;
}

gboolean
acre_location_find (const char *argument, GFile **file, gboolean *is_snapshot, GError **error)
{
  g_autoptr (GFile) named = NULL;
  g_autofree char *hidden = NULL;
  GFileType type;

  *file = NULL;
  *is_snapshot = TRUE;
  if (g_str_equal (argument, "-"))
    return TRUE;
  if (*argument == '\0') {
    g_set_error_literal (error, G_IO_ERROR, G_IO_ERROR_INVALID_FILENAME, _ ("The location is empty"));
    return FALSE;
  }

  named = acre_file_from_argument (argument, error);
  if (named == NULL) {
    g_prefix_error (error, _ ("Cannot read “%s”: %s"), argument, "");
    return FALSE;
  }
  *file = acre_sandbox_resolve (named, error);
  if (*file == NULL)
    return FALSE;
  hidden = acre_sandbox_describe_hidden (*file);
  if (hidden != NULL)
    acre_print_error (hidden);

  if (!mount_if_needed (*file, &type, error))
    return FALSE;

  if (!g_file_is_native (*file) && acre_address_is_bare (argument)) {
    g_autoptr (GFile) server = *file;

    *file = acre_server_find_default_location (server, NULL);
  }

  /* If it is neither a file nor a folder, the scanner says why. */
  *is_snapshot = type == G_FILE_TYPE_REGULAR || type == G_FILE_TYPE_SPECIAL;
  return TRUE;
}

/* Among several locations every file is measured, as by du, so that "scan *" works in any folder. */
static GFile *
find_root_set (char **arguments, GError **error)
{
  g_autoptr (GPtrArray) roots = g_ptr_array_new_with_free_func (g_object_unref);

  for (; *arguments != NULL; arguments++) {
    g_autoptr (GFile) file = NULL;
    gboolean is_file;

    if (!acre_location_find (*arguments, &file, &is_file, error))
      return NULL;
    if (file == NULL) {
      g_set_error_literal (error, G_IO_ERROR, G_IO_ERROR_INVALID_ARGUMENT,
                           _ ("Standard input cannot be combined with other locations"));
      return NULL;
    }
    g_ptr_array_add (roots, g_steal_pointer (&file));
  }
  return acre_root_set_new (roots, ACRE_ROOT_SET_CHOSEN);
}

gboolean
acre_location_find_roots (char **arguments, GFile **file, gboolean *is_snapshot, GError **error)
{
  if (arguments[1] != NULL) {
    *is_snapshot = FALSE;
    *file = find_root_set (arguments, error);
    return *file != NULL;
  }

  if (!acre_location_find (arguments[0], file, is_snapshot, error))
    return FALSE;
  if (*is_snapshot && *file != NULL &&
      g_file_query_file_type (*file, G_FILE_QUERY_INFO_NONE, NULL) == G_FILE_TYPE_REGULAR &&
      !acre_snapshot_is_likely (*file, NULL)) {
    g_autoptr (GFile) plain = *file;

    *file = acre_root_set_new_for_file (plain);
    *is_snapshot = FALSE;
  }
  return TRUE;
}

gboolean
acre_location_scan (AcreScanner *scanner, AcreTreeStore *store, GCancellable *cancellable, GError **error)
{
  AcreHandle root = acre_tree_handle (acre_tree_store_get_tree (store), ACRE_ROOT);
  g_autoptr (GAsyncResult) result = NULL;
  AcreProgress progress;

  acre_scanner_scan_async (scanner, root, cancellable, store_result, &result);
  acre_progress_start (&progress, acre_tree_store_get_tree (store));
  wait_for (&result);
  acre_progress_stop (&progress);
  return acre_scanner_scan_finish (scanner, result, error);
}

static AcreTree *
read_standard_input (char **warning, GError **error)
{
  g_autoptr (GInputStream) stream = g_unix_input_stream_new (STDIN_FILENO, FALSE);
  AcreTree *tree;

  if (isatty (STDIN_FILENO)) {
    g_set_error_literal (error, G_IO_ERROR, G_IO_ERROR_INVALID_ARGUMENT,
                         _ ("Standard input is a terminal; pipe a snapshot in, or name a folder"));
    return NULL;
  }

  tree = acre_snapshot_read (stream, warning, NULL, error);
  g_prefix_error (error, _ ("Could not read standard input: "));
  return tree;
}

/* A NULL file stands for standard input. */
static AcreTree *
read_snapshot (GFile *file, GError **error)
{
  g_autofree char *warning = NULL;
  AcreTree *tree =
      file != NULL ? acre_snapshot_load (file, &warning, NULL, error) : read_standard_input (&warning, error);

  if (warning != NULL) {
    g_autofree char *name = file != NULL ? g_file_get_parse_name (file) : g_strdup ("-");
    g_autofree char *message = g_strconcat (name, ": ", warning, NULL);

    acre_print_error (message);
  }
  return tree;
}

static AcreTreeStore *
load (GFile *file, gboolean is_snapshot, const AcreOptions *options, GError **error)
{
  g_autoptr (AcreTreeStore) store = NULL;
  g_autoptr (AcreScanner) scanner = NULL;
  g_autoptr (AcreActualMeter) meter = NULL;

  if (is_snapshot) {
    AcreTree *tree = read_snapshot (file, error);

    if (tree == NULL)
      return NULL;
    acre_excluding_apply (options, tree);
    acre_actual_size_prepare_snapshot (tree, options);
    store = acre_tree_store_new (tree);
  } else {
    store = acre_tree_store_new (acre_scan_new_tree (file));
    scanner = acre_scanner_new (store, file, &options->scan);
    if (!acre_location_scan (scanner, store, NULL, error))
      return NULL;
    meter = acre_actual_size_measure (store, file, options, NULL);
    if (meter != NULL)
      acre_actual_meter_stop (meter);
    acre_actual_size_suggest (acre_tree_store_get_tree (store), file, options);
  }
  acre_excluding_note_matches (options, acre_tree_store_get_tree (store), is_snapshot);
  return g_steal_pointer (&store);
}

AcreTreeStore *
acre_location_load (const char *argument, const AcreOptions *options, GError **error)
{
  g_autoptr (GFile) file = NULL;
  gboolean is_snapshot;

  return acre_location_find (argument, &file, &is_snapshot, error) ? load (file, is_snapshot, options, error)
                                                                   : NULL;
}

AcreTreeStore *
acre_location_load_all (const AcreOptions *options, GError **error)
{
  g_autoptr (GFile) file = NULL;
  gboolean is_snapshot;

  return acre_location_find_roots (options->locations, &file, &is_snapshot, error)
             ? load (file, is_snapshot, options, error)
             : NULL;
}

AcreTreeStore *
acre_location_load_files (const AcreOptions *options, GError **error)
{
  g_autoptr (GFile) file = NULL;
  gboolean is_snapshot;

  if (!acre_location_find_roots (options->locations, &file, &is_snapshot, error))
    return NULL;
  if (!is_snapshot)
    return load (file, is_snapshot, options, error);
  g_set_error_literal (error, G_IO_ERROR, G_IO_ERROR_NOT_DIRECTORY,
                       _ ("This command reads the files themselves, so it takes a folder and no snapshot"));
  return NULL;
}

AcreExit
acre_location_print_unreadable (const AcreTree *tree, GHashTable *named)
{
  guint32 n_errors = acre_tree_totals (tree, ACRE_ROOT).errors;
  g_autoptr (GArray) nodes = n_errors > 0 ? acre_tree_list_unreadable (tree, n_errors, NULL) : NULL;

  for (guint i = 0; nodes != NULL && i < nodes->len; i++) {
    AcreNode node = g_array_index (nodes, AcreNode, i);
    AcreHandle handle = acre_tree_handle (tree, node);
    g_autofree char *path = NULL;
    g_autofree char *message = NULL;

    if (named != NULL && !g_hash_table_add (named, g_memdup2 (&handle, sizeof handle)))
      continue;
    path = acre_tree_dup_path (tree, node);
    message = g_strconcat (path, ": ", acre_text_from_errno (acre_tree_error (tree, node)), NULL);
    acre_print_error (message);
  }
  return n_errors > 0 ? ACRE_EXIT_INCOMPLETE : ACRE_EXIT_COMPLETE;
}
