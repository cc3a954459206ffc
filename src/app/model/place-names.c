/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Names a place, and writes out its address. */

#include "config.h"

#include "app/model/place-names.h"

#include <glib/gi18n.h>

#include "system/name-text.h"
#include "system/root-set.h"
#include "system/sandbox.h"

/* A name or an address lists at most this many of several roots. */
#define MAX_LISTED 3

static gboolean
has_path (GFile *file, const char *path)
{
  g_autoptr (GFile) other = g_file_new_for_path (path);

  return g_file_equal (file, other);
}

/* Where the desktop mounts volumes. Starting the volume monitor for any other folder would slow the launch.
 */
static gboolean
may_be_volume (GFile *place)
{
  const char *path = g_file_is_native (place) ? g_file_peek_path (place) : NULL;

  return path == NULL || g_str_has_prefix (path, "/media/") || g_str_has_prefix (path, "/run/media/");
}

static char *
dup_volume_name (GFile *place)
{
  g_autoptr (GVolumeMonitor) monitor = g_volume_monitor_get ();
  g_autolist (GMount) mounts = g_volume_monitor_get_mounts (monitor);

  for (GList *link = mounts; link != NULL; link = link->next) {
    g_autoptr (GFile) root = g_mount_get_root (link->data);
    g_autoptr (GFile) home = g_mount_get_default_location (link->data);

    if (!g_mount_is_shadowed (link->data) && (g_file_equal (root, place) || g_file_equal (home, place)))
      return g_mount_get_name (link->data);
  }
  return NULL;
}

static char *
describe_roots (GFile *set, char *(*describe) (GFile *root))
{
  g_autoptr (GPtrArray) roots = acre_root_set_list (set);
  guint n_listed = roots->len <= MAX_LISTED ? roots->len : MAX_LISTED - 1, n_more = roots->len - n_listed;
  GString *list = g_string_new (NULL);

  for (guint i = 0; i < n_listed; i++) {
    g_autofree char *text = describe (roots->pdata[i]);

    g_string_append_printf (list, "%s%s", i > 0 ? ACRE_ROOT_SEPARATOR : "", text);
  }
  if (n_more > 0) {
    g_string_append (list, ACRE_ROOT_SEPARATOR);
    /* Translators: ends a list of folders, as in "Music + Videos + 3 more". */
    g_string_append_printf (list, ngettext ("%'u more", "%'u more", n_more), n_more);
  }
  return g_string_free (list, FALSE);
}

static char *
dup_name_of_root (GFile *place)
{
  g_autofree char *basename = g_file_get_basename (place);
  char *volume_name;

  if (has_path (place, "/"))
    return g_strdup (_ ("Computer"));
  if (has_path (place, "/usr") && !acre_sandbox_shows_root ())
    return g_strdup (_ ("System Software"));
  if (has_path (place, g_get_home_dir ()))
    return g_strdup (_ ("Home"));
  if (may_be_volume (place) && (volume_name = dup_volume_name (place)) != NULL)
    return volume_name;
  return basename == NULL || g_str_equal (basename, "/") ? g_file_get_parse_name (place)
                                                         : g_steal_pointer (&basename);
}

char *
acre_name_of_place (GFile *place)
{
  if (!acre_is_root_set (place))
    return dup_name_of_root (place);
  return acre_root_set_get_kind (place) == ACRE_ROOT_SET_ALL_DISKS ? g_strdup (_ ("All Disks"))
                                                                   : describe_roots (place, dup_name_of_root);
}

char *
acre_title_of_place (GFile *place)
{
  g_autofree char *name = acre_name_of_place (place);

  return acre_text_from_name (name);
}

static char *
dup_address_of_root (GFile *place)
{
  g_autoptr (GFile) home = g_file_new_for_path (g_get_home_dir ());
  g_autofree char *in_home = g_file_get_relative_path (home, place);
  g_autofree char *address = NULL;

  if (in_home != NULL)
    address = g_strconcat ("~/", in_home, NULL);
  else
    address = g_file_is_native (place) ? acre_sandbox_dup_host_path (g_file_peek_path (place))
                                       : g_file_get_parse_name (place);
  return acre_text_from_name (address);
}

char *
acre_address_of_place (GFile *place)
{
  return acre_is_root_set (place) ? describe_roots (place, dup_address_of_root) : dup_address_of_root (place);
}
