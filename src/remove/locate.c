/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Finds a target on disk without following a link, and makes sure that it is still what the user saw. */

#include "config.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gi18n.h>
#include <unistd.h>

#include "remove/removal-private.h"
#include "scan/entries.h"
#include "scan/spelling.h"
#include "system/sandbox.h"

const char *
acre_reason_mount (void)
{
  return _ ("Another file system is mounted here");
}

const char *
acre_reason_replaced (void)
{
  return _ ("It was replaced or changed after it was shown");
}

const char *
acre_reason_moved (void)
{
  return _ ("It was moved while it was being deleted");
}

static gboolean
is_earlier (struct statx_timestamp a, struct statx_timestamp b)
{
  return a.tv_sec != b.tv_sec ? a.tv_sec < b.tv_sec : a.tv_nsec < b.tv_nsec;
}

int
acre_stat_at (int at, guint64 device, const char *name, AcreFileStatus *found)
{
  const int flags = AT_SYMLINK_NOFOLLOW | AT_NO_AUTOMOUNT | AT_EMPTY_PATH;
  struct statx status;

  *found = (AcreFileStatus){ 0 };
  if (TEMP_FAILURE_RETRY (statx (at, name, flags, ACRE_ENTRY_STATX_MASK, &status)) != 0)
    return errno;

  found->entry = acre_entry_from_statx (&status);
  found->is_mount = (status.stx_attributes & (STATX_ATTR_MOUNT_ROOT | STATX_ATTR_AUTOMOUNT)) != 0;
  found->changed_since_birth =
      (status.stx_mask & STATX_BTIME) != 0 && !is_earlier (status.stx_mtime, status.stx_btime);
  /* Before Linux 5.8 a mount shows only as a change of device. */
  if ((status.stx_attributes_mask & STATX_ATTR_MOUNT_ROOT) == 0 && found->entry.kind == ACRE_KIND_FOLDER)
    found->is_mount |= found->entry.device != device;
  return 0;
}

gboolean
acre_stat_file (GFile *file, AcreFileStatus *found, GCancellable *cancellable, GError **error)
{
  g_autoptr (GFileInfo) info =
      g_file_query_info (file, ACRE_ENTRY_ATTRIBUTES "," G_FILE_ATTRIBUTE_UNIX_IS_MOUNTPOINT,
                         G_FILE_QUERY_INFO_NOFOLLOW_SYMLINKS, cancellable, error);

  if (info == NULL)
    return FALSE;
  *found = (AcreFileStatus){ acre_entry_from_info (info, g_file_is_native (file)) };
  found->is_mount = g_file_info_get_attribute_boolean (info, G_FILE_ATTRIBUTE_UNIX_IS_MOUNTPOINT);
  return TRUE;
}

/* Closes `at`. */
static int
step_into (int at, const char *name)
{
  int next = openat (at, name, O_PATH | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC);
  int failure = errno;

  close (at);
  errno = failure;
  return next;
}

static int
open_below (GFile *root, const char *relative)
{
  g_auto (GStrv) names = g_strsplit (relative, "/", -1);
  int fd = open (g_file_peek_path (root), O_PATH | O_DIRECTORY | O_CLOEXEC);

  for (gsize i = 0; fd >= 0 && names[i] != NULL; i++)
    fd = step_into (fd, names[i]);
  return fd >= 0 ? acre_sandbox_reopen_at_usual_path (fd) : -1;
}

int
acre_open_folder_of (const AcreTargets *targets, const AcreTarget *item)
{
  return open_below (item->root, item->folder);
}

int
acre_open_sibling_folder (const AcreTargets *targets, const AcreTarget *item, const char *name)
{
  g_autofree char *parent = g_path_get_dirname (item->folder);
  int fd = open_below (item->root, parent);

  return fd >= 0 ? step_into (fd, name) : -1;
}

static gboolean
refuse (AcreRemoval *self, const AcreTarget *item, const char *reason, AcreOutcome why, AcreOutcome *outcome)
{
  acre_removal_fail (self, item, NULL, reason);
  *outcome = why;
  return FALSE;
}

static gboolean
refuse_missing (AcreRemoval *self, const AcreTarget *item, AcreOutcome *outcome)
{
  return refuse (self, item, _ ("It is no longer there"), ACRE_OUTCOME_STALE, outcome);
}

/* A name in a remembered scan comes from a file, so it could be one that leads out of the root. */
static gboolean
check_names (AcreRemoval *self, const AcreTarget *item, AcreOutcome *outcome)
{
  g_auto (GStrv) names = g_strsplit (item->folder, "/", -1);
  gboolean plain = acre_name_is_plain (item->name);

  for (gsize i = 0; plain && names[i] != NULL; i++)
    plain = acre_name_is_plain (names[i]);
  return plain ||
         refuse (self, item, _ ("It does not lie inside the scanned folder"), ACRE_OUTCOME_FAILED, outcome);
}

static gboolean
refuse_spelling (AcreRemoval *self, const AcreTarget *item, AcreOutcome *outcome)
{
  return refuse (self, item, _ ("Its name on the disk is spelled differently"), ACRE_OUTCOME_STALE, outcome);
}

static gboolean
check_found (AcreRemoval *self,
             const AcreTarget *item,
             const AcreFileStatus *found,
             gboolean same,
             AcreOutcome *outcome)
{
  /* A server does not call a share, or its /proc, a mount. */
  if (found->is_mount || (!g_file_is_native (item->root) &&
                          (item->entry.skip == ACRE_SKIP_MOUNT || item->entry.skip == ACRE_SKIP_VIRTUAL)))
    return refuse (self, item, acre_reason_mount (), ACRE_OUTCOME_FAILED, outcome);
  return same || refuse (self, item, acre_reason_replaced (), ACRE_OUTCOME_STALE, outcome);
}

/* Each folder is listed once in a run. `path` names it. Returns an errno value or 0. */
static int
get_local_listing (AcreRemoval *self, int at, const char *path, GHashTable **names)
{
  int folder, failure;

  if (g_hash_table_lookup_extended (self->listings, path, NULL, (gpointer *) names))
    return 0;
  folder = openat (at, ".", O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  if (folder < 0)
    return errno;
  *names = NULL;
  failure = acre_spelling_is_exact (folder) ? 0 : acre_spelling_read_names (folder, NULL, names);
  close (folder);
  if (failure == 0)
    g_hash_table_insert (self->listings, g_strdup (path), *names);
  return failure;
}

/* Clears `listed` if the folder does not list the name, and appends the name to `path`. Emptying the Trash
 * skips the check: that path is spelled as in the environment, and its items come from a listing. Returns an
 * errno value or 0. */
static int
check_local_spelling (AcreRemoval *self, int at, GString *path, const char *name, gboolean *listed)
{
  GHashTable *names = NULL;
  int failure = self->contents == NULL ? get_local_listing (self, at, path->str, &names) : 0;

  *listed &= names == NULL || g_hash_table_contains (names, name);
  g_string_append_printf (path, "/%s", name);
  return failure;
}

/* Sets `fd` to the item's folder, or to -1. Returns an errno value or 0. */
static int
find_local (AcreRemoval *self, const AcreTarget *item, int *fd, AcreFileStatus *found, gboolean *listed)
{
  g_auto (GStrv) names = g_strsplit (item->folder, "/", -1);
  g_autoptr (GString) path = g_string_new (item->location);
  int failure = (*fd = open_below (item->root, "")) < 0 ? errno : 0;

  for (gsize i = 0; failure == 0 && names[i] != NULL; i++) {
    failure = check_local_spelling (self, *fd, path, names[i], listed);
    if (failure == 0 && (*fd = step_into (*fd, names[i])) < 0)
      failure = errno;
  }
  if (failure == 0)
    failure = check_local_spelling (self, *fd, path, item->name, listed);
  if (failure == 0) {
    *fd = acre_sandbox_reopen_at_usual_path (*fd);
    failure = acre_stat_at (*fd, 0, "", found);
  }
  return failure == 0 ? acre_stat_at (*fd, found->entry.device, item->name, found) : failure;
}

int
acre_locate_local (AcreRemoval *self, const AcreTarget *item, AcreFileStatus *found, AcreOutcome *outcome)
{
  gboolean listed = TRUE;
  int fd, failure;

  if (!check_names (self, item, outcome))
    return -1;

  *found = (AcreFileStatus){ 0 };
  failure = find_local (self, item, &fd, found, &listed);
  if (failure == ENOENT || failure == ENOTDIR || failure == ELOOP)
    refuse_missing (self, item, outcome);
  else if (failure != 0)
    refuse (self, item, g_strerror (failure), ACRE_OUTCOME_FAILED, outcome);
  else if (!listed)
    refuse_spelling (self, item, outcome);
  else if (check_found (self, item, found,
                        acre_is_same_local (fd, item->name, &item->entry, item->names_digest, found),
                        outcome))
    return fd;

  if (fd >= 0)
    close (fd);
  return -1;
}

/* Borrowed. NULL if it cannot be read. */
static GHashTable *
get_listing (AcreRemoval *self, GFile *folder, GError **error)
{
  g_autofree char *uri = g_file_get_uri (folder);
  GHashTable *known = g_hash_table_lookup (self->listings, uri);
  g_autoptr (GFileEnumerator) children = NULL;
  g_autoptr (GHashTable) names = NULL;
  GFileInfo *info;

  if (known != NULL)
    return known;
  names = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  children = g_file_enumerate_children (folder, G_FILE_ATTRIBUTE_STANDARD_NAME,
                                        G_FILE_QUERY_INFO_NOFOLLOW_SYMLINKS, self->cancellable, error);
  while (children != NULL && g_file_enumerator_iterate (children, &info, NULL, self->cancellable, error)) {
    if (info == NULL) {
      g_hash_table_insert (self->listings, g_steal_pointer (&uri), g_hash_table_ref (names));
      return names;
    }
    if (g_file_info_has_attribute (info, G_FILE_ATTRIBUTE_STANDARD_NAME))
      g_hash_table_add (names, g_strdup (g_file_info_get_name (info)));
  }
  return NULL;
}

GFile *
acre_locate_file (AcreRemoval *self, const AcreTarget *item, AcreFileStatus *found, AcreOutcome *outcome)
{
  g_autofree char *relative = g_build_path ("/", item->folder, item->name, NULL);
  g_auto (GStrv) names = g_strsplit (relative, "/", -1);
  g_autoptr (GFile) file = g_object_ref (item->root);
  g_autoptr (GError) error = NULL;
  gboolean there = TRUE, listed = TRUE;

  if (!check_names (self, item, outcome))
    return NULL;
  if (g_file_has_uri_scheme (item->root, "admin")) {
    refuse (self, item, _ ("Acreage deletes nothing as administrator"), ACRE_OUTCOME_FAILED, outcome);
    return NULL;
  }

  for (gsize i = 0; there && names[i] != NULL; i++) {
    g_autoptr (GFile) folder = g_steal_pointer (&file);
    GHashTable *listing = get_listing (self, folder, &error);

    file = g_file_get_child (folder, names[i]);
    there = listing != NULL && acre_stat_file (file, found, self->cancellable, &error) &&
            (names[i + 1] == NULL || found->entry.kind == ACRE_KIND_FOLDER);
    listed &= there && g_hash_table_contains (listing, names[i]);
  }

  if (there && !listed)
    refuse_spelling (self, item, outcome);
  else if (there)
    return check_found (self, item, found, acre_is_same (&item->entry, &found->entry), outcome)
               ? g_steal_pointer (&file)
               : NULL;
  else if (g_error_matches (error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
    *outcome = ACRE_OUTCOME_UNTOUCHED;
  else if (error == NULL || g_error_matches (error, G_IO_ERROR, G_IO_ERROR_NOT_FOUND))
    refuse_missing (self, item, outcome);
  else
    refuse (self, item, error->message, ACRE_OUTCOME_FAILED, outcome);
  return NULL;
}
