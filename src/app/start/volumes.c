/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The places that the start page offers by itself: Home, the root file system, disks, mounted servers and All
 * Disks. */

#include "config.h"

#include "app/start/volumes.h"

#include <gio/gunixmounts.h>

#include "app/model/place-names.h"
#include "compat/glib-names.h"
#include "system/root-set.h"
#include "system/sandbox.h"
#include "text/text.h"

static void
volume_free (gpointer data)
{
  AcreVolume *volume = data;

  g_free (volume->title);
  g_clear_object (&volume->icon);
  g_clear_object (&volume->root);
  g_clear_object (&volume->volume);
  g_free (volume);
}

static gboolean
is_all_disks (GFile *place)
{
  return acre_root_set_get_kind (place) == ACRE_ROOT_SET_ALL_DISKS;
}

static gboolean
same_root (gconstpointer listed, gconstpointer root)
{
  const AcreVolume *volume = listed;

  /* The disks come and go, and the place stays one. */
  if (volume->root != NULL && is_all_disks (volume->root))
    return is_all_disks ((GFile *) root);
  return volume->root != NULL && g_file_equal (volume->root, (GFile *) root);
}

gboolean
acre_volumes_have_root (GPtrArray *volumes, GFile *root)
{
  return g_ptr_array_find_with_equal_func (volumes, root, same_root, NULL);
}

/* Takes ownership of the volume's fields. */
static void
add (GPtrArray *volumes, AcreVolume volume)
{
  AcreVolume *copy = g_memdup2 (&volume, sizeof volume);

  if (volume.root != NULL && acre_volumes_have_root (volumes, volume.root))
    volume_free (copy);
  else
    g_ptr_array_add (volumes, copy);
}

static void
add_path (GPtrArray *volumes, const char *path, const char *icon_name)
{
  GFile *root = g_file_new_for_path (path);

  add (volumes, (AcreVolume){ acre_title_of_place (root), g_themed_icon_new (icon_name), root });
}

static void
add_desktop_volumes (GPtrArray *volumes, GVolumeMonitor *monitor)
{
  g_autolist (GMount) mounts = g_volume_monitor_get_mounts (monitor);
  g_autolist (GVolume) all = g_volume_monitor_get_volumes (monitor);

  for (GList *link = mounts; link != NULL; link = link->next) {
    g_autofree char *name = g_mount_get_name (link->data);

    if (!g_mount_is_shadowed (link->data))
      add (volumes, (AcreVolume){ acre_text_from_name (name), g_mount_get_symbolic_icon (link->data),
                                  g_mount_get_default_location (link->data) });
  }

  for (GList *link = all; link != NULL; link = link->next) {
    g_autoptr (GMount) mount = g_volume_get_mount (link->data);
    g_autofree char *name = g_volume_get_name (link->data);

    if (mount == NULL && g_volume_can_mount (link->data))
      add (volumes, (AcreVolume){ acre_text_from_name (name), g_volume_get_symbolic_icon (link->data), NULL,
                                  g_object_ref (link->data) });
  }
}

/* A partition or btrfs subvolume, as opposed to a bind mount of a part of one, or the image of a snap. */
static gboolean
is_disk (GUnixMountEntry *mount)
{
  const char *type = g_unix_mount_entry_get_fs_type (mount);
  /* A sandbox is made of bind mounts, which on btrfs cannot be told from subvolumes. */
  gboolean subvolume = g_str_equal (type, "btrfs") && !acre_sandbox_is_active ();

  return g_str_has_prefix (g_unix_mount_entry_get_device_path (mount), "/dev/") &&
         !g_str_equal (type, "squashfs") &&
         (g_strcmp0 (g_unix_mount_entry_get_root_path (mount), "/") == 0 || subvolume) &&
         acre_sandbox_shares (g_unix_mount_entry_get_mount_path (mount));
}

/* The desktop hides disks at /home, /boot or /data, which are the very ones that fill up. */
static void
add_system_disks (GPtrArray *volumes)
{
  g_autolist (GUnixMountEntry) mounts = g_unix_mount_entries_get (NULL);

  for (GList *link = mounts; link != NULL; link = link->next)
    if (is_disk (link->data))
      add_path (volumes, g_unix_mount_entry_get_mount_path (link->data), "drive-harddisk-symbolic");
}

static void
add_root (GPtrArray *roots, const char *path)
{
  g_autoptr (GFile) root = g_file_new_for_path (path);

  if (!g_ptr_array_find_with_equal_func (roots, root, (GEqualFunc) g_file_equal, NULL))
    g_ptr_array_add (roots, g_steal_pointer (&root));
}

/* The datasets of ZFS have no device, and are too many to list one by one. */
static gboolean
belongs_to_all_disks (GUnixMountEntry *mount)
{
  return is_disk (mount) || (g_str_equal (g_unix_mount_entry_get_fs_type (mount), "zfs") &&
                             strchr (g_unix_mount_entry_get_device_path (mount), '@') == NULL &&
                             acre_sandbox_shares (g_unix_mount_entry_get_mount_path (mount)));
}

/* The mounted local disks as one place, if there are several. Where a sandbox hides "/", the folders that it
 * shows of that disk take its place. */
static void
add_all_disks (GPtrArray *volumes)
{
  g_autoptr (GPtrArray) roots = g_ptr_array_new_with_free_func (g_object_unref);
  g_autolist (GUnixMountEntry) mounts = g_unix_mount_entries_get (NULL);
  GFile *set;

  add_root (roots, acre_sandbox_shows_root () ? "/" : "/usr");
  if (!acre_sandbox_shows_root () && acre_sandbox_shares (g_get_home_dir ()))
    add_root (roots, g_get_home_dir ());
  for (GList *link = mounts; link != NULL; link = link->next)
    if (belongs_to_all_disks (link->data))
      add_root (roots, g_unix_mount_entry_get_mount_path (link->data));
  if (roots->len < 2)
    return;

  set = acre_root_set_new (roots, ACRE_ROOT_SET_ALL_DISKS);
  add (volumes,
       (AcreVolume){ acre_title_of_place (set), g_themed_icon_new ("drive-multidisk-symbolic"), set });
}

GPtrArray *
acre_volumes_list (GVolumeMonitor *monitor)
{
  GPtrArray *volumes = g_ptr_array_new_with_free_func (volume_free);

  add_path (volumes, g_get_home_dir (), "user-home-symbolic");
  add_path (volumes, acre_sandbox_shows_root () ? "/" : "/usr", "drive-harddisk-symbolic");
  add_desktop_volumes (volumes, monitor);
  add_system_disks (volumes);
  add_all_disks (volumes);
  return volumes;
}
