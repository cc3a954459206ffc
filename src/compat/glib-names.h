/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The present names of GLib functions that were renamed, for versions that have only the old ones. */

#pragma once

#include <gio/gunixmounts.h>

#if !GLIB_CHECK_VERSION(2, 82, 0)
#define g_sort_array(array, length, size, compare, data)                                                     \
  g_qsort_with_data (array, (int) (length), size, compare, data)
#endif

#if !GLIB_CHECK_VERSION(2, 84, 0)
#define g_unix_mount_entries_get g_unix_mounts_get
#define g_unix_mount_entry_at g_unix_mount_at
#define g_unix_mount_entry_for g_unix_mount_for
#define g_unix_mount_entry_free g_unix_mount_free
#define g_unix_mount_entry_get_device_path g_unix_mount_get_device_path
#define g_unix_mount_entry_get_fs_type g_unix_mount_get_fs_type
#define g_unix_mount_entry_get_mount_path g_unix_mount_get_mount_path
#define g_unix_mount_entry_get_options g_unix_mount_get_options
#define g_unix_mount_entry_get_root_path g_unix_mount_get_root_path
#define g_unix_mount_entry_is_system_internal g_unix_mount_is_system_internal
#endif
