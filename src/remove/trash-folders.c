/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Finds the Trash folders of a disk. */

#include "remove/trash-folders.h"

#include <errno.h>
#include <gio/gunixmounts.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "compat/glib-names.h"
#include "system/mounts.h"
#include "system/root-set.h"
#include "system/sandbox.h"

char *
acre_dup_real_path (const char *path)
{
  g_autofree char *existing = g_strdup (path);
  g_autofree char *real = NULL;
  char *slash;

  while ((real = realpath (*existing != '\0' ? existing : "/", NULL)) == NULL &&
         (slash = strrchr (existing, '/')) != NULL)
    *slash = '\0';
  return real != NULL ? g_build_filename (real, path + strlen (existing), NULL) : g_strdup (path);
}

char *
acre_trash_dup_home_unresolved (void)
{
  g_autofree char *data = acre_sandbox_dup_host_data_dir ();

  return g_build_filename (data, "Trash", NULL);
}

char *
acre_trash_dup_home_folder (void)
{
  g_autofree char *trash = acre_trash_dup_home_unresolved ();

  return acre_dup_real_path (trash);
}

char *
acre_trash_dup_disk_folder (const char *top, AcreDiskTrash which)
{
  g_autofree char *name =
      g_strdup_printf (".Trash%c%u", which == ACRE_DISK_TRASH_SHARED ? '/' : '-', geteuid ());

  return g_build_filename (top, name, NULL);
}

int
acre_trash_check_disk_folder (const char *top, AcreDiskTrash which, gboolean create)
{
  g_autofree char *path = acre_trash_dup_disk_folder (top, which);
  g_autofree char *parent = g_path_get_dirname (path);
  gboolean created;
  struct stat status;

  if (which == ACRE_DISK_TRASH_SHARED &&
      (lstat (parent, &status) != 0 || !S_ISDIR (status.st_mode) || (status.st_mode & S_ISVTX) == 0))
    return EPERM;

  created = create && mkdir (path, 0700) == 0;
  if (create && !created && errno != EEXIST)
    return errno;
  if (lstat (path, &status) != 0)
    return errno;
  if (S_ISDIR (status.st_mode) && status.st_uid == geteuid ())
    return 0;
  /* A file system without owners can give a new folder to somebody else. */
  if (created)
    rmdir (path);
  return EPERM;
}

char *
acre_trash_dup_top (const char *folder, guint64 device)
{
  char *top = g_strdup (folder);

  while (!g_str_equal (top, "/")) {
    g_autofree char *parent = g_path_get_dirname (top);
    struct stat status;

    if (stat (parent, &status) == 0 ? status.st_dev != device : errno != ENAMETOOLONG)
      break;
    g_free (top);
    top = g_steal_pointer (&parent);
  }
  return top;
}

/* The topmost mount that holds the path, or NULL. */
static GUnixMountEntry *
find_mount (GList *mounts, const char *path)
{
  GUnixMountEntry *found = NULL;

  for (GList *link = mounts; link != NULL; link = link->next) {
    const char *point = g_unix_mount_entry_get_mount_path (link->data);

    if (acre_path_below (path, point) != NULL &&
        (found == NULL || strlen (point) >= strlen (g_unix_mount_entry_get_mount_path (found))))
      found = link->data;
  }
  return found;
}

/* Bind mounts and btrfs subvolumes show one disk in several places. */
static gboolean
show_one_disk (GUnixMountEntry *a, GUnixMountEntry *b)
{
  return a != NULL && b != NULL && g_str_has_prefix (g_unix_mount_entry_get_device_path (a), "/dev/") &&
         g_str_equal (g_unix_mount_entry_get_device_path (a), g_unix_mount_entry_get_device_path (b));
}

typedef struct {
  GList *mounts;
  GUnixMountEntry *mount; /* of the location, or NULL */
  guint64 device;
  GHashTable *seen; /* "device inode" */
  GStrvBuilder *folders;
} Search;

static void
add_if_on_disk (Search *search, const char *found)
{
  g_autofree char *path = acre_sandbox_dup_usual_path (found);
  struct stat status;

  if (lstat (path, &status) == 0 && S_ISDIR (status.st_mode) &&
      (status.st_dev == search->device || show_one_disk (search->mount, find_mount (search->mounts, path))) &&
      g_hash_table_add (search->seen, g_strdup_printf ("%" G_GUINT64_FORMAT " %" G_GUINT64_FORMAT,
                                                       (guint64) status.st_dev, (guint64) status.st_ino)))
    g_strv_builder_add (search->folders, path);
}

static void
add_folders_of_top (Search *search, const char *top)
{
  for (AcreDiskTrash which = 0; which < ACRE_N_DISK_TRASHES; which++) {
    g_autofree char *path = acre_trash_dup_disk_folder (top, which);

    if (acre_trash_check_disk_folder (top, which, FALSE) == 0)
      add_if_on_disk (search, path);
  }
}

static void
add_folders_of_disk (Search *search, GFile *root)
{
  g_autofree char *real = g_file_is_native (root) ? realpath (g_file_peek_path (root), NULL) : NULL;
  g_autofree char *home = NULL, *top = NULL;
  struct stat status;

  if (real == NULL || stat (real, &status) != 0)
    return;

  search->mount = find_mount (search->mounts, real);
  search->device = status.st_dev;
  home = acre_trash_dup_home_folder ();
  add_if_on_disk (search, home);
  top = acre_trash_dup_top (real, status.st_dev);
  add_folders_of_top (search, top);
  for (GList *link = search->mounts; link != NULL; link = link->next)
    if (show_one_disk (search->mount, link->data))
      add_folders_of_top (search, g_unix_mount_entry_get_mount_path (link->data));
}

GStrv
acre_trash_list_folders (GFile *location)
{
  g_autoptr (GStrvBuilder) folders = g_strv_builder_new ();
  g_autoptr (GHashTable) seen = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  g_autoptr (GPtrArray) roots = acre_root_set_list (location);
  g_autolist (GUnixMountEntry) mounts = g_unix_mount_entries_get (NULL);
  Search search = { .mounts = mounts, .seen = seen, .folders = folders };

  for (guint i = 0; i < roots->len; i++)
    add_folders_of_disk (&search, roots->pdata[i]);
  return g_strv_builder_end (folders);
}

static void
add_if_below (GHashTable *relatives, const char *path, const char *root)
{
  const char *below = acre_path_below (path, root);

  if (below != NULL)
    g_hash_table_add (relatives, g_strdup (below + (*below == '/')));
}

/* Uses only the mount table, since stat() on a mount could hang. */
static GStrv
list_folders_in_root (GFile *root)
{
  g_autoptr (GHashTable) relatives = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  g_autofree char *real = NULL, *host = NULL, *home = NULL;
  g_autofree GStrv names = NULL;
  g_autolist (GUnixMountEntry) mounts = NULL;

  if (!g_file_is_native (root))
    return g_new0 (char *, 1);

  real = acre_dup_real_path (g_file_peek_path (root));
  home = acre_trash_dup_home_folder ();
  host = acre_sandbox_dup_host_path (real);
  add_if_below (relatives, home, host);
  mounts = g_unix_mount_entries_get (NULL);
  for (GList *link = mounts; link != NULL; link = link->next)
    for (AcreDiskTrash which = 0; which < ACRE_N_DISK_TRASHES; which++) {
      g_autofree char *path =
          acre_trash_dup_disk_folder (g_unix_mount_entry_get_mount_path (link->data), which);

      add_if_below (relatives, path, real);
    }
  names = (GStrv) g_hash_table_get_keys_as_array (relatives, NULL);
  return g_strdupv (names);
}

GStrv
acre_trash_list_folders_below (GFile *root)
{
  g_autoptr (GStrvBuilder) paths = NULL;
  g_autoptr (GPtrArray) roots = NULL;

  if (!acre_is_root_set (root))
    return list_folders_in_root (root);

  paths = g_strv_builder_new ();
  roots = acre_root_set_list (root);
  for (guint i = 0; i < roots->len; i++) {
    g_autofree char *location = acre_root_dup_location (roots->pdata[i]);
    g_auto (GStrv) relatives = list_folders_in_root (roots->pdata[i]);

    for (gsize j = 0; relatives[j] != NULL; j++) {
      g_autofree char *path = g_build_filename (location, relatives[j], NULL);

      g_strv_builder_add (paths, path);
    }
  }
  return g_strv_builder_end (paths);
}
