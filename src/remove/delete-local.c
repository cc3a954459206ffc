/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Permanently deletes a local item, at any depth.
 *
 * Every system call names one entry of an open folder, so no symbolic link can redirect it. Only the current
 * folder is kept open. The walk returns through "..", and checks that this is the folder that it came
 * from. */

#include "config.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <glib/gi18n.h>
#include <sys/stat.h>
#include <unistd.h>

#include "remove/removal-private.h"
#include "system/sandbox.h"

/* A folder on the way from the item's own folder, which is the first, to the current one. */
typedef struct {
  char *name;
  AcreEntry entry;
  GPtrArray *pending;    /* names */
  gboolean has_failures; /* something in it could not be deleted, and has been reported */
} Level;

typedef struct {
  AcreRemoval *removal;
  const AcreTarget *item;
  GArray *levels;
  int fd;                 /* of the last level */
  gboolean mounts_hidden; /* the sandbox does not show mounts here */
} Deleter;

static void
level_clear (gpointer data)
{
  Level *level = data;

  g_free (level->name);
  g_clear_pointer (&level->pending, g_ptr_array_unref);
}

static Level *
current (Deleter *deleter)
{
  return &g_array_index (deleter->levels, Level, deleter->levels->len - 1);
}

/* Reports a failure for an entry of the current folder, or with NULL for that folder. */
static void
report_failure (Deleter *deleter, const char *name, const char *reason)
{
  g_autoptr (GString) path = g_string_new (NULL);

  /* The first two levels, and an entry of the first, are named by the item's own path. */
  for (guint i = 2; i < deleter->levels->len; i++)
    g_string_append_printf (path, "/%s", g_array_index (deleter->levels, Level, i).name);
  if (name != NULL && deleter->levels->len > 1)
    g_string_append_printf (path, "/%s", name);
  acre_removal_fail (deleter->removal, deleter->item, path->str, reason);
  current (deleter)->has_failures = TRUE;
}

static void
unlink_entry (Deleter *deleter, const char *name, const AcreEntry *entry)
{
  acre_freed_meter_prepare (deleter->removal->meter, entry);
  if (unlinkat (deleter->fd, name, entry->kind == ACRE_KIND_FOLDER ? AT_REMOVEDIR : 0) == 0)
    acre_removal_count_deleted (deleter->removal, name, entry);
  else if (errno != ENOENT)
    report_failure (deleter, name, g_strerror (errno));
}

/* Reads all names before deleting any, since some file systems skip entries otherwise. */
static void
list_current (Deleter *deleter)
{
  int fd = fcntl (deleter->fd, F_DUPFD_CLOEXEC, 0);
  DIR *folder = fd >= 0 ? fdopendir (fd) : NULL;
  const struct dirent *child;

  if (folder == NULL) {
    report_failure (deleter, NULL, g_strerror (errno));
    if (fd >= 0)
      close (fd);
    return;
  }
  for (errno = 0; (child = readdir (folder)) != NULL; errno = 0)
    if (!g_str_equal (child->d_name, ".") && !g_str_equal (child->d_name, ".."))
      g_ptr_array_add (current (deleter)->pending, g_strdup (child->d_name));
  if (errno != 0)
    report_failure (deleter, NULL, g_strerror (errno));
  closedir (folder);
}

static void
enter (Deleter *deleter, const char *name, const AcreEntry *entry)
{
  int fd = openat (deleter->fd, name, O_RDONLY | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC);
  AcreFileStatus opened = { 0 };
  /* Looking up "." fails in a folder without search permission, where ".." could not be opened either. */
  int failure = fd < 0 ? errno : acre_stat_at (fd, current (deleter)->entry.device, ".", &opened);

  if (failure == 0 && !opened.is_mount && opened.entry.identity == entry->identity) {
    Level level = { g_strdup (name), *entry, g_ptr_array_new_with_free_func (g_free) };

    g_array_append_val (deleter->levels, level);
    close (deleter->fd);
    deleter->fd = fd;
    list_current (deleter);
    return;
  }

  if (fd >= 0)
    close (fd);
  if (failure == 0)
    report_failure (deleter, name, opened.is_mount ? acre_reason_mount () : acre_reason_replaced ());
  else if (failure == EACCES && unlinkat (deleter->fd, name, AT_REMOVEDIR) == 0)
    acre_removal_count_deleted (deleter->removal, name, entry);
  else if (failure != ENOENT)
    report_failure (deleter, name, g_strerror (failure));
}

static gboolean
is_at (int at, guint64 device, const char *name, const AcreEntry *entry)
{
  AcreFileStatus found;

  return acre_stat_at (at, device, name, &found) == 0 && found.entry.device == entry->device &&
         found.entry.inode == entry->inode;
}

/* Whether another program has removed the current folder. */
static gboolean
current_is_removed (Deleter *deleter)
{
  AcreFileStatus found;

  return acre_stat_at (deleter->fd, 0, "", &found) != 0 || found.entry.n_links == 0;
}

/* FALSE if the current folder is no longer where it was entered. */
static gboolean
leave (Deleter *deleter)
{
  const Level *above = current (deleter) - 1;
  int fd = openat (deleter->fd, "..", O_PATH | O_DIRECTORY | O_CLOEXEC);
  gboolean leads_back = fd >= 0 && is_at (fd, above->entry.device, "", &above->entry);
  gboolean has_name =
      leads_back && is_at (fd, above->entry.device, current (deleter)->name, &current (deleter)->entry);
  g_autofree char *name = NULL;
  Level left;

  if (!leads_back || (!has_name && !current_is_removed (deleter))) {
    report_failure (deleter, NULL, acre_reason_moved ());
    if (fd >= 0)
      close (fd);
    return FALSE;
  }

  name = g_steal_pointer (&current (deleter)->name);
  left = *current (deleter);
  g_array_set_size (deleter->levels, deleter->levels->len - 1);
  close (deleter->fd);
  deleter->fd = fd;
  if (left.has_failures)
    current (deleter)->has_failures = TRUE;
  else if (has_name)
    unlink_entry (deleter, name, &left.entry);
  return TRUE;
}

/* Uses a descriptor, so as not to follow a link that has replaced the folder. A failure is reported when the
 * folder is entered. */
static void
make_writable (Deleter *deleter, const char *name, const AcreEntry *entry)
{
  int fd = openat (deleter->fd, name, O_PATH | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC);
  g_autofree char *path = g_strdup_printf ("/proc/self/fd/%d", fd);
  struct stat status;

  if (fd < 0)
    return;
  if (fstat (fd, &status) == 0 && (status.st_mode & S_IRWXU) != S_IRWXU &&
      is_at (fd, entry->device, "", entry))
    chmod (path, (status.st_mode & ALLPERMS) | S_IRWXU);
  close (fd);
}

/* Some file systems show a link as the folder that it points to, and without statx() a bind mount looks like
 * any folder. Asked to remove it, the system tells. */
static void
delete_folder (Deleter *deleter, const char *name, const AcreEntry *entry)
{
  if (unlinkat (deleter->fd, name, AT_REMOVEDIR) == 0) {
    acre_removal_count_deleted (deleter->removal, name, entry);
  } else if (errno == ENOTDIR) {
    report_failure (deleter, name, _ ("It is shown as a folder, but is a link or was replaced"));
  } else if (errno == EBUSY) {
    report_failure (deleter, name, acre_reason_mount ());
  } else {
    if (deleter->removal->makes_writable)
      make_writable (deleter, name, entry);
    enter (deleter, name, entry);
  }
}

static void
delete_found (Deleter *deleter, const char *name, const AcreFileStatus *found)
{
  if (found->is_mount)
    report_failure (deleter, name, acre_reason_mount ());
  else if (found->entry.kind != ACRE_KIND_FOLDER)
    unlink_entry (deleter, name, &found->entry);
  else if (deleter->mounts_hidden)
    report_failure (deleter, name, _ ("The sandbox cannot tell whether another disk is mounted inside it"));
  else
    delete_folder (deleter, name, &found->entry);
}

static void
delete_next (Deleter *deleter)
{
  GPtrArray *pending = current (deleter)->pending;
  g_autofree char *name = g_ptr_array_steal_index (pending, pending->len - 1);
  AcreFileStatus found;
  int failure = acre_stat_at (deleter->fd, current (deleter)->entry.device, name, &found);

  if (failure == 0)
    delete_found (deleter, name, &found);
  else if (failure != ENOENT)
    report_failure (deleter, name, g_strerror (failure));
}

AcreOutcome
acre_delete_local (AcreRemoval *self, const AcreTarget *item)
{
  g_autoptr (GArray) levels = g_array_new (FALSE, TRUE, sizeof (Level));
  AcreOutcome outcome = ACRE_OUTCOME_FAILED;
  AcreFileStatus found, folder;
  Deleter deleter = { self, item, levels, acre_locate_local (self, item, &found, &outcome) };

  if (deleter.fd < 0)
    return outcome;

  acre_freed_meter_set_disk (self->meter, deleter.fd);
  deleter.mounts_hidden = acre_sandbox_hides_mounts (g_file_peek_path (item->root));
  g_array_set_clear_func (levels, level_clear);
  g_array_set_size (levels, 1);
  acre_stat_at (deleter.fd, 0, "", &folder);
  current (&deleter)->entry = folder.entry;

  delete_found (&deleter, item->name, &found);
  while (levels->len > 1 && !g_cancellable_is_cancelled (self->cancellable)) {
    if (current (&deleter)->pending->len > 0)
      delete_next (&deleter);
    else if (!leave (&deleter))
      break;
  }

  close (deleter.fd);
  return levels->len == 1 && !current (&deleter)->has_failures ? ACRE_OUTCOME_DONE : ACRE_OUTCOME_FAILED;
}
