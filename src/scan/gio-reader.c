/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Reads any location that GIO can, with GFileEnumerator. */

#include "scan/reader.h"

#include <errno.h>

#include "scan/entries.h"
#include "scan/scanner-private.h"
#include "system/servers.h"

/* Entries in one chunk. Fewer fill the map sooner over a slow link; more mean fewer steps. */
#define LIST_LENGTH 256

int
acre_errno_of_error (const GError *error)
{
  static const struct {
    GIOErrorEnum code;
    int number;
  } known[] = {
    { G_IO_ERROR_NOT_FOUND, ENOENT },
    { G_IO_ERROR_NOT_DIRECTORY, ENOTDIR },
    { G_IO_ERROR_TOO_MANY_LINKS, ELOOP },
    { G_IO_ERROR_PERMISSION_DENIED, EACCES },
    { G_IO_ERROR_FILENAME_TOO_LONG, ENAMETOOLONG },
    { G_IO_ERROR_TOO_MANY_OPEN_FILES, EMFILE },
    { G_IO_ERROR_TIMED_OUT, ETIMEDOUT },
    { G_IO_ERROR_NOT_MOUNTED, ENOTCONN },
    { G_IO_ERROR_CONNECTION_CLOSED, ENOTCONN },
    { G_IO_ERROR_HOST_UNREACHABLE, EHOSTUNREACH },
    { G_IO_ERROR_NOT_SUPPORTED, ENOTSUP },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (known); i++)
    if (g_error_matches (error, G_IO_ERROR, known[i].code))
      return known[i].number;
  return ACRE_ERRNO_UNKNOWN;
}

/* Where stat() is denied, GIO reports no error but leaves out the size. */
static gboolean
was_denied (GFileInfo *info, gboolean native)
{
  return native && !g_file_info_has_attribute (info, G_FILE_ATTRIBUTE_STANDARD_SIZE);
}

static const char *
attributes_for (gboolean native)
{
  return native ? ACRE_ENTRY_ATTRIBUTES : ACRE_ENTRY_ATTRIBUTES "," G_FILE_ATTRIBUTE_STANDARD_DISPLAY_NAME;
}

/* A share is a mount of its own, and a server's /proc and /sys take no space. */
static void
skip_on_server (AcreEntry *entry, GFileInfo *info, GFile *parent, const char *name, GCancellable *cancellable)
{
  AcreSkip skip = ACRE_SKIP_NONE;

  if (g_file_info_get_attribute_uint32 (info, G_FILE_ATTRIBUTE_STANDARD_TYPE) == G_FILE_TYPE_MOUNTABLE)
    skip = ACRE_SKIP_MOUNT;
  else if (entry->kind == ACRE_KIND_FOLDER &&
           acre_server_folder_is_virtual (parent, name, entry->apparent_bytes, cancellable))
    skip = ACRE_SKIP_VIRTUAL;
  if (skip != ACRE_SKIP_NONE)
    *entry = (AcreEntry){ .kind = ACRE_KIND_FOLDER, .owner = ACRE_NO_OWNER, .skip = skip };
}

/* For a name that is not UTF-8, the display name would only hide the bytes. */
static void
add_label (AcreScanListing *listing, AcreRecord *record, GFileInfo *info, const char *name)
{
  const char *label = g_file_info_get_attribute_string (info, G_FILE_ATTRIBUTE_STANDARD_DISPLAY_NAME);

  if (label == NULL || g_str_equal (label, name) || !g_utf8_validate (name, -1, NULL) ||
      strlen (label) > ACRE_NAME_MAX)
    label = "";
  g_string_append_len (listing->names, label, (gssize) strlen (label) + 1);
  record->has_label = TRUE;
}

static int
query (GFile *file, GFileQueryInfoFlags flags, AcreEntry *entry, GCancellable *cancellable)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (GFileInfo) info = g_file_query_info (file, ACRE_ENTRY_ATTRIBUTES, flags, cancellable, &error);

  if (info == NULL)
    return acre_errno_of_error (error);
  if (was_denied (info, g_file_is_native (file)))
    return EACCES;
  *entry = acre_entry_from_info (info, g_file_is_native (file));
  if (!g_file_is_native (file)) {
    g_autoptr (GFile) parent = g_file_get_parent (file);
    g_autofree char *name = g_file_get_basename (file);

    if (parent != NULL)
      skip_on_server (entry, info, parent, name, cancellable);
  }
  return 0;
}

static gboolean
gio_open_root (AcreFolderJob *job, GFile *root, GCancellable *cancellable, GError **error)
{
  g_autoptr (GFileInfo) info =
      g_file_query_info (root, ACRE_ENTRY_ATTRIBUTES, G_FILE_QUERY_INFO_NONE, cancellable, error);
  int failure;

  if (info == NULL)
    return FALSE;

  g_file_info_remove_attribute (info, G_FILE_ATTRIBUTE_STANDARD_IS_SYMLINK);
  job->entry = acre_entry_from_info (info, g_file_is_native (root));
  if (job->entry.kind == ACRE_KIND_FOLDER) {
    job->file = g_object_ref (root);
    return TRUE;
  }

  if (was_denied (info, g_file_is_native (root)))
    failure = EACCES;
  else
    failure = job->entry.kind == ACRE_KIND_SYMLINK ? ENOENT : ENOTDIR;
  g_set_error_literal (error, G_IO_ERROR, g_io_error_from_errno (failure), g_strerror (failure));
  return FALSE;
}

static int
find_start (AcreFolderJob *job, GCancellable *cancellable)
{
  int failure;

  if (*job->name == '\0') {
    job->file = g_object_ref (job->parent->file);
    job->entry = job->parent->entry;
    return 0;
  }

  job->file = g_file_resolve_relative_path (job->parent->file, job->name);
  failure = query (job->file, G_FILE_QUERY_INFO_NOFOLLOW_SYMLINKS, &job->entry, cancellable);
  return failure == 0 && job->entry.kind != ACRE_KIND_FOLDER ? ENOTDIR : failure;
}

static int
gio_open (AcreFolderJob *job, GCancellable *cancellable)
{
  g_autoptr (GError) error = NULL;
  int failure = 0;

  if (job->is_start)
    failure = find_start (job, cancellable);
  else
    job->file = g_file_get_child (job->parent->file, job->name);
  if (failure != 0 || job->scope == ACRE_SCOPE_NAMES)
    return failure;

  job->enumerator = g_file_enumerate_children (job->file, attributes_for (g_file_is_native (job->file)),
                                               G_FILE_QUERY_INFO_NOFOLLOW_SYMLINKS, cancellable, &error);
  return job->enumerator != NULL ? 0 : acre_errno_of_error (error);
}

static int
gio_list (AcreFolderJob *job, AcreScanListing *listing, gboolean *more, GCancellable *cancellable)
{
  gboolean native = g_file_is_native (job->file);

  *more = FALSE;
  while (listing->n_records < LIST_LENGTH) {
    g_autoptr (GError) error = NULL;
    g_autoptr (GFileInfo) info = g_file_enumerator_next_file (job->enumerator, cancellable, &error);
    const char *name;
    AcreRecord *record;

    /* GIO measures by path, which fails once the folder has been replaced. That ends the listing without an
     * error. */
    if (info == NULL)
      return error == NULL || acre_errno_means_gone (acre_errno_of_error (error))
                 ? 0
                 : acre_errno_of_error (error);
    name = g_file_info_get_attribute_byte_string (info, G_FILE_ATTRIBUTE_STANDARD_NAME);
    /* A server may send names such as ".." or with a slash. */
    if (name == NULL || !acre_name_is_plain (name))
      continue;

    if (was_denied (info, native)) {
      g_autofree char *itself = g_build_filename (g_file_peek_path (job->file), ".", NULL);

      if (!g_file_test (itself, G_FILE_TEST_EXISTS))
        return EACCES;
      acre_scan_listing_add (listing, name);
      continue;
    }
    record = acre_scan_listing_add (listing, name);
    record->entry = acre_entry_from_info (info, native);
    record->has_kind = record->measured = TRUE;
    if (!native) {
      skip_on_server (&record->entry, info, job->file, name, cancellable);
      add_label (listing, record, info, name);
    }
  }
  *more = TRUE;
  return 0;
}

static int
gio_measure (AcreFolderJob *job, const char *name, AcreRecord *record, GCancellable *cancellable)
{
  g_autoptr (GFile) file = g_file_get_child (job->file, name);

  return query (file, G_FILE_QUERY_INFO_NOFOLLOW_SYMLINKS, &record->entry, cancellable);
}

static void
gio_finish (AcreFolderJob *job)
{
  g_clear_object (&job->enumerator);
}

static void
gio_close (AcreFolderJob *job)
{
  g_clear_object (&job->file);
}

const AcreReader acre_gio_reader = {
  gio_open_root, gio_open, gio_list, gio_measure, NULL, gio_finish, gio_close,
};
