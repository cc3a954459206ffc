/* Deletes a local item for good, at any depth.
 *
 * Every call names one entry of a folder that is open, so no link on the way can lead it elsewhere. Only the
 * current folder is open; the way back is "..", which must turn out to be the folder that we came from. */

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
  GPtrArray *pending; /* names */
  gboolean kept;      /* something in it stays, and has been reported */
} Level;

typedef struct {
  AcreRemoval *removal;
  const AcreTarget *item;
  GArray *levels;
  int fd;         /* of the last level */
  gboolean blind; /* to mounts */
} Eraser;

static void
level_clear (gpointer data)
{
  Level *level = data;

  g_free (level->name);
  g_clear_pointer (&level->pending, g_ptr_array_unref);
}

static Level *
current (Eraser *eraser)
{
  return &g_array_index (eraser->levels, Level, eraser->levels->len - 1);
}

/* Reports an entry of the current folder, or with NULL that folder. */
static void
keep (Eraser *eraser, const char *name, const char *reason)
{
  g_autoptr (GString) path = g_string_new (NULL);

  /* The first two levels, and an entry of the first, are named by the item's own path. */
  for (guint i = 2; i < eraser->levels->len; i++)
    g_string_append_printf (path, "/%s", g_array_index (eraser->levels, Level, i).name);
  if (name != NULL && eraser->levels->len > 1)
    g_string_append_printf (path, "/%s", name);
  acre_removal_fail (eraser->removal, eraser->item, path->str, reason);
  current (eraser)->kept = TRUE;
}

static void
unlink_entry (Eraser *eraser, const char *name, const AcreEntry *entry)
{
  acre_freed_meter_prepare (eraser->removal->meter, entry);
  if (unlinkat (eraser->fd, name, entry->kind == ACRE_KIND_FOLDER ? AT_REMOVEDIR : 0) == 0)
    acre_removal_count_deleted (eraser->removal, name, entry);
  else if (errno != ENOENT)
    keep (eraser, name, g_strerror (errno));
}

/* All names are read before any goes, since some file systems lose their place otherwise. */
static void
list_current (Eraser *eraser)
{
  int fd = fcntl (eraser->fd, F_DUPFD_CLOEXEC, 0);
  DIR *folder = fd >= 0 ? fdopendir (fd) : NULL;
  const struct dirent *child;

  if (folder == NULL) {
    keep (eraser, NULL, g_strerror (errno));
    if (fd >= 0)
      close (fd);
    return;
  }
  for (errno = 0; (child = readdir (folder)) != NULL; errno = 0)
    if (!g_str_equal (child->d_name, ".") && !g_str_equal (child->d_name, ".."))
      g_ptr_array_add (current (eraser)->pending, g_strdup (child->d_name));
  if (errno != 0)
    keep (eraser, NULL, g_strerror (errno));
  closedir (folder);
}

static void
enter (Eraser *eraser, const char *name, const AcreEntry *entry)
{
  int fd = openat (eraser->fd, name, O_RDONLY | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC);
  AcreFound opened = { 0 };
  /* Looking up "." fails for a folder that can be listed but not entered, from which ".." is no way back. */
  int failure = fd < 0 ? errno : acre_look_at (fd, current (eraser)->entry.device, ".", &opened);

  if (failure == 0 && !opened.is_mount && opened.entry.identity == entry->identity) {
    Level level = { g_strdup (name), *entry, g_ptr_array_new_with_free_func (g_free) };

    g_array_append_val (eraser->levels, level);
    close (eraser->fd);
    eraser->fd = fd;
    list_current (eraser);
    return;
  }

  if (fd >= 0)
    close (fd);
  if (failure == 0)
    keep (eraser, name, opened.is_mount ? acre_reason_mount () : acre_reason_replaced ());
  else if (failure == EACCES && unlinkat (eraser->fd, name, AT_REMOVEDIR) == 0)
    acre_removal_count_deleted (eraser->removal, name, entry);
  else if (failure != ENOENT)
    keep (eraser, name, g_strerror (failure));
}

static gboolean
is_at (int at, guint64 device, const char *name, const AcreEntry *entry)
{
  AcreFound found;

  return acre_look_at (at, device, name, &found) == 0 && found.entry.device == entry->device &&
         found.entry.inode == entry->inode;
}

/* By some other program. */
static gboolean
current_is_removed (Eraser *eraser)
{
  AcreFound found;

  return acre_look_at (eraser->fd, 0, "", &found) != 0 || found.entry.n_links == 0;
}

/* FALSE if the current folder is no longer where it was entered. */
static gboolean
leave (Eraser *eraser)
{
  const Level *above = current (eraser) - 1;
  int fd = openat (eraser->fd, "..", O_PATH | O_DIRECTORY | O_CLOEXEC);
  gboolean leads_back = fd >= 0 && is_at (fd, above->entry.device, "", &above->entry);
  gboolean has_name =
      leads_back && is_at (fd, above->entry.device, current (eraser)->name, &current (eraser)->entry);
  g_autofree char *name = NULL;
  Level left;

  if (!leads_back || (!has_name && !current_is_removed (eraser))) {
    keep (eraser, NULL, acre_reason_moved ());
    if (fd >= 0)
      close (fd);
    return FALSE;
  }

  name = g_steal_pointer (&current (eraser)->name);
  left = *current (eraser);
  g_array_set_size (eraser->levels, eraser->levels->len - 1);
  close (eraser->fd);
  eraser->fd = fd;
  if (left.kept)
    current (eraser)->kept = TRUE;
  else if (has_name)
    unlink_entry (eraser, name, &left.entry);
  return TRUE;
}

/* By way of a descriptor, so that no link that has taken the name is followed. If it fails, entering does
 * too. */
static void
unlock (Eraser *eraser, const char *name, const AcreEntry *entry)
{
  int fd = openat (eraser->fd, name, O_PATH | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC);
  g_autofree char *path = g_strdup_printf ("/proc/self/fd/%d", fd);
  struct stat status;

  if (fd < 0)
    return;
  if (fstat (fd, &status) == 0 && (status.st_mode & S_IRWXU) != S_IRWXU &&
      is_at (fd, entry->device, "", entry))
    chmod (path, (status.st_mode & ALLPERMS) | S_IRWXU);
  close (fd);
}

static void
erase_found (Eraser *eraser, const char *name, const AcreFound *found)
{
  if (found->is_mount)
    keep (eraser, name, acre_reason_mount ());
  else if (found->entry.kind != ACRE_KIND_FOLDER)
    unlink_entry (eraser, name, &found->entry);
  else if (eraser->blind)
    keep (eraser, name, _ ("The sandbox cannot tell whether another disk is mounted inside it"));
  else {
    if (eraser->removal->unlocks_folders)
      unlock (eraser, name, &found->entry);
    enter (eraser, name, &found->entry);
  }
}

static void
erase_next (Eraser *eraser)
{
  GPtrArray *pending = current (eraser)->pending;
  g_autofree char *name = g_ptr_array_steal_index (pending, pending->len - 1);
  AcreFound found;
  int failure = acre_look_at (eraser->fd, current (eraser)->entry.device, name, &found);

  if (failure == 0)
    erase_found (eraser, name, &found);
  else if (failure != ENOENT)
    keep (eraser, name, g_strerror (failure));
}

AcreOutcome
acre_erase_local (AcreRemoval *self, const AcreTarget *item)
{
  g_autoptr (GArray) levels = g_array_new (FALSE, TRUE, sizeof (Level));
  AcreOutcome outcome = ACRE_OUTCOME_FAILED;
  AcreFound found, folder;
  Eraser eraser = { self, item, levels, acre_locate_local (self, item, &found, &outcome) };

  if (eraser.fd < 0)
    return outcome;

  acre_freed_meter_set_disk (self->meter, eraser.fd);
  eraser.blind = acre_sandbox_hides_mounts (g_file_peek_path (self->targets->root));
  g_array_set_clear_func (levels, level_clear);
  g_array_set_size (levels, 1);
  acre_look_at (eraser.fd, 0, "", &folder);
  current (&eraser)->entry = folder.entry;

  erase_found (&eraser, item->name, &found);
  while (levels->len > 1 && !g_cancellable_is_cancelled (self->cancellable)) {
    if (current (&eraser)->pending->len > 0)
      erase_next (&eraser);
    else if (!leave (&eraser))
      break;
  }

  close (eraser.fd);
  return levels->len == 1 && !current (&eraser)->kept ? ACRE_OUTCOME_DONE : ACRE_OUTCOME_FAILED;
}
