/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A walk by descriptors, with a stack of the names that are still to do. */

#include "space/folder-walk.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <unistd.h>

#include "scan/entries.h"

/* Folders deeper than this are closed while the walk is below them, and opened again through "..". */
#define MAX_OPEN 48

#define LIST_BYTES 32768
#define OPEN_FLAGS (O_RDONLY | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC)

typedef struct {
  guint64 inode;
  gsize offset; /* into the level's `text` */
  gboolean is_folder;
} Name;

typedef struct {
  int fd;
  guint32 identity;
  GArray *names;
  GString *text;
  guint n_done;
  gsize path_length;
  const AcreMountNode *mounts;
} Level;

typedef struct {
  GArray *levels;
  GString *path;
  char *buffer;
  AcreWalkFunc func;
  gpointer data;
} Walk;

static void
level_clear (gpointer data)
{
  Level *level = data;

  if (level->fd >= 0)
    close (level->fd);
  g_array_unref (level->names);
  g_string_free (level->text, TRUE);
}

static int
compare_inodes (gconstpointer a, gconstpointer b)
{
  const Name *first = a, *second = b;

  return (first->inode > second->inode) - (first->inode < second->inode);
}

/* Sorts by inode, which is the order on disk. Returns an errno value or 0. */
static int
list (Walk *walk, Level *level)
{
  gssize length;

  while ((length = TEMP_FAILURE_RETRY (getdents64 (level->fd, walk->buffer, LIST_BYTES))) > 0) {
    const struct dirent64 *item;

    for (gssize offset = 0; offset < length; offset += item->d_reclen) {
      Name name;

      item = (gconstpointer) (walk->buffer + offset);
      if (g_str_equal (item->d_name, ".") || g_str_equal (item->d_name, ".."))
        continue;
      name = (Name){ item->d_ino, level->text->len, item->d_type == DT_DIR };
      g_array_append_val (level->names, name);
      g_string_append_len (level->text, item->d_name, strlen (item->d_name) + 1);
    }
  }
  if (length < 0 && errno != ENOENT)
    return errno;
  g_array_sort (level->names, compare_inodes);
  return 0;
}

/* An empty name is `folder` itself. Returns an errno value or 0. */
static int
measure (int folder, const char *name, AcreEntry *entry, gboolean *is_mount)
{
  const int flags = AT_SYMLINK_NOFOLLOW | AT_NO_AUTOMOUNT | AT_EMPTY_PATH;
  struct statx status;

  if (TEMP_FAILURE_RETRY (statx (folder, name, flags, ACRE_ENTRY_STATX_MASK, &status)) != 0)
    return errno;
  *entry = acre_entry_from_statx (&status);
  *is_mount = (status.stx_attributes & (STATX_ATTR_MOUNT_ROOT | STATX_ATTR_AUTOMOUNT)) != 0;
  return 0;
}

/* Takes the item's descriptor. Lists before it reports, so that the report can say if that failed. */
static void
visit_folder (Walk *walk, AcreWalkItem *item, const AcreMountNode *mounts)
{
  Level level = { item->fd,
                  item->entry.identity,
                  g_array_new (FALSE, FALSE, sizeof (Name)),
                  g_string_new (NULL),
                  0,
                  walk->path->len,
                  mounts };
  guint n_levels = walk->levels->len;

  item->entry.error = MIN (list (walk, &level), ACRE_ERRNO_UNKNOWN);
  if (!walk->func (item, walk->data) || level.names->len == 0) {
    level_clear (&level);
    return;
  }
  /* ".." of a folder that may be listed but not searched cannot be opened, so its parent stays open. */
  if (n_levels > MAX_OPEN + 1 && g_array_index (walk->levels, Level, n_levels - 2).fd >= 0) {
    close (g_array_index (walk->levels, Level, n_levels - 2).fd);
    g_array_index (walk->levels, Level, n_levels - 2).fd = -1;
  }
  g_array_append_val (walk->levels, level);
}

static void
visit (Walk *walk, int parent, const char *name, gboolean is_folder, const AcreMountNode *mounts)
{
  gboolean is_start = walk->levels->len == 0, is_mount = mounts != NULL && mounts->is_mount;
  AcreWalkItem item = {
    .entry = { .kind = is_folder ? ACRE_KIND_FOLDER : ACRE_KIND_FILE, .owner = ACRE_NO_OWNER },
    .name = name,
    .path = walk->path->str,
    .depth = walk->levels->len,
    .parent = parent,
    .fd = -1,
  };
  int failure = is_mount && !is_start ? 0 : measure (parent, name, &item.entry, &is_mount);

  if (is_mount && !is_start) {
    gboolean is_virtual = mounts != NULL && mounts->skip == ACRE_SKIP_VIRTUAL;

    item.entry = (AcreEntry){ .kind = item.entry.kind,
                              .owner = ACRE_NO_OWNER,
                              .skip = is_virtual ? ACRE_SKIP_VIRTUAL : ACRE_SKIP_MOUNT };
  } else if (failure == 0 && item.entry.kind == ACRE_KIND_FOLDER) {
    item.fd = TEMP_FAILURE_RETRY (openat (parent, *name != '\0' ? name : ".", OPEN_FLAGS));
    failure = item.fd < 0 ? errno : 0;
  }

  item.entry.error = MIN (failure, ACRE_ERRNO_UNKNOWN);
  if (item.fd >= 0)
    visit_folder (walk, &item, mounts);
  else if (failure != ENOENT)
    walk->func (&item, walk->data);
}

/* If the folder above has moved meanwhile, it stays closed, and the rest of its names are reported as
 * unreadable. */
static void
leave (Walk *walk)
{
  guint n_levels = walk->levels->len;
  Level *level = &g_array_index (walk->levels, Level, n_levels - 1);

  if (n_levels > 1 && level[-1].fd < 0 && level->fd >= 0) {
    int fd = openat (level->fd, "..", OPEN_FLAGS);
    AcreEntry entry = { 0 };
    gboolean is_mount;

    if (fd >= 0 && measure (fd, "", &entry, &is_mount) == 0 && entry.identity == level[-1].identity)
      level[-1].fd = fd;
    else if (fd >= 0)
      close (fd);
  }
  g_array_set_size (walk->levels, n_levels - 1);
}

static void
step (Walk *walk)
{
  Level *level = &g_array_index (walk->levels, Level, walk->levels->len - 1);
  const Name *next;
  const char *name;

  if (level->n_done == level->names->len) {
    leave (walk);
    return;
  }
  next = &g_array_index (level->names, Name, level->n_done++);
  name = level->text->str + next->offset;
  g_string_truncate (walk->path, level->path_length);
  if (walk->path->len > 0)
    g_string_append_c (walk->path, '/');
  g_string_append (walk->path, name);
  visit (walk, level->fd, name, next->is_folder, acre_mount_node_child (level->mounts, name));
}

/* Name by name, so that no link is followed. Returns the folder that holds the last name, or -1. */
static int
open_parent (int top, GStrv names, const AcreMountNode **mounts)
{
  int folder = fcntl (top, F_DUPFD_CLOEXEC, 0);

  for (gsize i = 0; names[i] != NULL && folder >= 0; i++) {
    int above = folder;

    *mounts = acre_mount_node_child (*mounts, names[i]);
    if (names[i + 1] == NULL)
      break;
    folder = openat (above, names[i], O_PATH | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC);
    close (above);
  }
  return folder;
}

void
acre_walk_folder (int top,
                  const char *path,
                  const AcreMountNode *mounts,
                  AcreWalkFunc func,
                  gpointer data,
                  GCancellable *cancellable)
{
  g_autoptr (GArray) levels = g_array_new (FALSE, FALSE, sizeof (Level));
  g_autoptr (GString) walked = g_string_new (path);
  g_autofree char *buffer = g_malloc (LIST_BYTES);
  g_auto (GStrv) names = g_strsplit (path, "/", -1);
  Walk walk = { levels, walked, buffer, func, data };
  int parent = open_parent (top, names, &mounts);

  if (parent < 0)
    return;
  g_array_set_clear_func (levels, level_clear);
  visit (&walk, parent, *path != '\0' ? names[g_strv_length (names) - 1] : "", TRUE, mounts);
  close (parent);
  while (levels->len > 0 && !g_cancellable_is_cancelled (cancellable))
    step (&walk);
}
