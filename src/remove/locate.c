/* Finds a target on disk without following a link, and makes sure that it is still what the user saw. */

#include "config.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gi18n.h>
#include <unistd.h>

#include "remove/removal-private.h"
#include "scan/entries.h"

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

int
acre_look_at (int at, guint64 device, const char *name, AcreFound *found)
{
  const int flags = AT_SYMLINK_NOFOLLOW | AT_NO_AUTOMOUNT | AT_EMPTY_PATH;
  struct statx status;

  *found = (AcreFound){ 0 };
  if (TEMP_FAILURE_RETRY (statx (at, name, flags, ACRE_ENTRY_STATX_MASK, &status)) != 0)
    return errno;

  found->entry = acre_entry_from_statx (&status);
  found->is_mount = (status.stx_attributes & (STATX_ATTR_MOUNT_ROOT | STATX_ATTR_AUTOMOUNT)) != 0;
  /* Before Linux 5.8 only the device tells. */
  if ((status.stx_attributes_mask & STATX_ATTR_MOUNT_ROOT) == 0 && found->entry.kind == ACRE_KIND_FOLDER)
    found->is_mount |= found->entry.device != device;
  return 0;
}

gboolean
acre_look_at_file (GFile *file, AcreFound *found, GCancellable *cancellable, GError **error)
{
  g_autoptr (GFileInfo) info =
      g_file_query_info (file, ACRE_ENTRY_ATTRIBUTES "," G_FILE_ATTRIBUTE_UNIX_IS_MOUNTPOINT,
                         G_FILE_QUERY_INFO_NOFOLLOW_SYMLINKS, cancellable, error);

  if (info == NULL)
    return FALSE;
  found->entry = acre_entry_from_info (info, g_file_is_native (file));
  found->is_mount = g_file_info_get_attribute_boolean (info, G_FILE_ATTRIBUTE_UNIX_IS_MOUNTPOINT);
  return TRUE;
}

int
acre_open_folder_of (const AcreTargets *targets, const AcreTarget *item)
{
  g_auto (GStrv) names = g_strsplit (item->folder, "/", -1);
  int fd = open (g_file_peek_path (targets->root), O_PATH | O_DIRECTORY | O_CLOEXEC);

  for (gsize i = 0; fd >= 0 && names[i] != NULL; i++) {
    int next = openat (fd, names[i], O_PATH | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC);
    int failure = errno;

    close (fd);
    fd = next;
    errno = failure;
  }
  return fd;
}

/* Remote entries have no identity. Any change then counts against them. */
static gboolean
is_same (const AcreEntry *shown, const AcreEntry *found)
{
  if (shown->kind != found->kind)
    return FALSE;
  if (shown->identity != 0)
    return shown->identity == found->identity;
  return shown->mtime == found->mtime &&
         (shown->kind == ACRE_KIND_FOLDER || shown->apparent_bytes == found->apparent_bytes);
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
check_found (AcreRemoval *self, const AcreTarget *item, const AcreFound *found, AcreOutcome *outcome)
{
  if (found->is_mount)
    return refuse (self, item, acre_reason_mount (), ACRE_OUTCOME_FAILED, outcome);
  if (!is_same (&item->entry, &found->entry))
    return refuse (self, item, acre_reason_replaced (), ACRE_OUTCOME_STALE, outcome);
  return TRUE;
}

int
acre_locate_local (AcreRemoval *self, const AcreTarget *item, AcreFound *found, AcreOutcome *outcome)
{
  int fd, failure;

  if (!check_names (self, item, outcome))
    return -1;

  fd = acre_open_folder_of (self->targets, item);
  failure = fd < 0 ? errno : acre_look_at (fd, 0, "", found);
  if (fd >= 0 && failure == 0)
    failure = acre_look_at (fd, found->entry.device, item->name, found);

  if (failure == ENOENT || failure == ENOTDIR || failure == ELOOP)
    refuse_missing (self, item, outcome);
  else if (fd < 0 || failure != 0)
    refuse (self, item, g_strerror (failure), ACRE_OUTCOME_FAILED, outcome);
  else if (check_found (self, item, found, outcome))
    return fd;

  if (fd >= 0)
    close (fd);
  return -1;
}

GFile *
acre_locate_file (AcreRemoval *self, const AcreTarget *item, AcreFound *found, AcreOutcome *outcome)
{
  g_autofree char *relative = g_build_path ("/", item->folder, item->name, NULL);
  g_auto (GStrv) names = g_strsplit (relative, "/", -1);
  g_autoptr (GFile) file = g_object_ref (self->targets->root);
  g_autoptr (GError) error = NULL;
  gboolean there = TRUE;

  if (!check_names (self, item, outcome))
    return NULL;

  for (gsize i = 0; there && names[i] != NULL; i++) {
    g_autoptr (GFile) folder = g_steal_pointer (&file);

    file = g_file_get_child (folder, names[i]);
    there = acre_look_at_file (file, found, self->cancellable, &error) &&
            (names[i + 1] == NULL || found->entry.kind == ACRE_KIND_FOLDER);
  }

  if (there)
    return check_found (self, item, found, outcome) ? g_steal_pointer (&file) : NULL;
  if (g_error_matches (error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
    *outcome = ACRE_OUTCOME_UNTOUCHED;
  else if (error == NULL || g_error_matches (error, G_IO_ERROR, G_IO_ERROR_NOT_FOUND))
    refuse_missing (self, item, outcome);
  else
    refuse (self, item, error->message, ACRE_OUTCOME_FAILED, outcome);
  return NULL;
}
