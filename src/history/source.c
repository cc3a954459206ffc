/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Stores a place's root and scan options as the text of a GVariant dictionary, and checks on its disks. */

#include "config.h"

#include "history/source.h"

#include <glib/gi18n.h>
#include <stdlib.h>
#include <sys/stat.h>

#include "system/free-space.h"
#include "system/root-set.h"

#define VERSION 1

AcreSource *
acre_source_new (GFile *root, const AcreScanOptions *options)
{
  AcreSource source = { g_object_ref (root), *options };

  source.options.excludes =
      (const char *const *) (options->excludes != NULL ? g_strdupv ((GStrv) options->excludes) : NULL);
  source.options.working_folder = g_strdup (options->working_folder);
  return g_atomic_rc_box_dup (sizeof source, &source);
}

AcreSource *
acre_source_ref (AcreSource *source)
{
  return g_atomic_rc_box_acquire (source);
}

static void
source_clear (gpointer data)
{
  AcreSource *source = data;

  g_object_unref (source->root);
  g_strfreev ((GStrv) source->options.excludes);
  g_free ((char *) source->options.working_folder);
  g_strfreev (source->mounts);
}

void
acre_source_unref (AcreSource *source)
{
  g_atomic_rc_box_release_full (source, source_clear);
}

/* The topmost folder above a local root that is on the same device. "" if there is none. */
static char *
dup_mount (GFile *root)
{
  g_autofree char *top = g_file_is_native (root) ? realpath (g_file_peek_path (root), NULL) : NULL;
  struct stat own, above;

  if (top == NULL || stat (top, &own) != 0)
    return g_strdup ("");
  while (!g_str_equal (top, "/")) {
    g_autofree char *parent = g_path_get_dirname (top);

    if (stat (parent, &above) != 0 || above.st_dev != own.st_dev)
      break;
    g_free (top);
    top = g_steal_pointer (&parent);
  }
  return g_steal_pointer (&top);
}

GBytes *
acre_source_encode (const AcreSource *source)
{
  const AcreScanOptions *options = &source->options;
  g_autoptr (GPtrArray) roots = acre_root_set_list (source->root);
  g_auto (GStrv) mounts = g_new0 (char *, roots->len + 1);
  g_autofree char *uri = g_file_get_uri (source->root);
  g_auto (GVariantDict) members = G_VARIANT_DICT_INIT (NULL);
  g_autoptr (GVariant) value = NULL;

  for (guint i = 0; i < roots->len; i++)
    mounts[i] = dup_mount (roots->pdata[i]);
  g_variant_dict_insert (&members, "version", "i", VERSION);
  g_variant_dict_insert (&members, "uri", "^ay", uri);
  g_variant_dict_insert (&members, "mounts", "^aay", mounts);
  g_variant_dict_insert (&members, "cross-mounts", "b", options->cross_mounts);
  g_variant_dict_insert (&members, "exclude-caches", "b", options->exclude_caches);
  if (options->excludes != NULL)
    g_variant_dict_insert (&members, "excludes", "^aay", options->excludes);
  if (options->working_folder != NULL)
    g_variant_dict_insert (&members, "working-folder", "^ay", options->working_folder);
  value = g_variant_ref_sink (g_variant_dict_end (&members));
  return g_string_free_to_bytes (g_variant_print_string (value, NULL, TRUE));
}

AcreSource *
acre_source_decode (GBytes *bytes)
{
  gsize size;
  const char *text = g_bytes_get_data (bytes, &size);
  g_autoptr (GVariant) value =
      size > 0 ? g_variant_parse (G_VARIANT_TYPE_VARDICT, text, text + size, NULL, NULL) : NULL;
  AcreSource source = { 0 };
  const char *uri;
  int version;

  if (value == NULL || !g_variant_lookup (value, "version", "i", &version) || version > VERSION ||
      !g_variant_lookup (value, "uri", "^&ay", &uri))
    return NULL;
  source.root = g_file_new_for_uri (uri);
  g_variant_lookup (value, "mounts", "^aay", &source.mounts);
  g_variant_lookup (value, "cross-mounts", "b", &source.options.cross_mounts);
  g_variant_lookup (value, "exclude-caches", "b", &source.options.exclude_caches);
  g_variant_lookup (value, "excludes", "^aay", &source.options.excludes);
  g_variant_lookup (value, "working-folder", "^ay", &source.options.working_folder);
  return g_atomic_rc_box_dup (sizeof source, &source);
}

/* An unplugged disk leaves its mount point behind, as an empty folder of the disk above. */
static gboolean
is_absent (GFile *root, const char *earlier_mount)
{
  g_autofree char *mount = dup_mount (root);

  return !g_file_query_exists (root, NULL) ||
         (g_str_has_prefix (earlier_mount, mount) && !g_str_equal (earlier_mount, mount));
}

const char *
acre_source_find_obstacle (const AcreSource *source)
{
  g_autoptr (GPtrArray) roots = acre_root_set_list (source->root);
  guint n_mounts = source->mounts != NULL ? g_strv_length (source->mounts) : 0;

  for (guint i = 0; i < roots->len; i++) {
    if (is_absent (roots->pdata[i], i < n_mounts ? source->mounts[i] : ""))
      return _ ("it is not there, or its disk is not mounted");
    if (g_file_is_native (roots->pdata[i]) &&
        acre_disk_is_short_of_space (g_file_peek_path (roots->pdata[i])))
      return _ ("its disk is nearly full");
  }
  return NULL;
}

gboolean
acre_root_query_available (GFile *root, guint64 *bytes)
{
  g_autoptr (GPtrArray) roots = acre_root_set_list (root);
  g_autofree char *first_mount = dup_mount (roots->pdata[0]);
  g_autoptr (GFileInfo) info = NULL;

  for (guint i = 1; i < roots->len; i++) {
    g_autofree char *mount = dup_mount (roots->pdata[i]);

    if (*mount == '\0' || !g_str_equal (mount, first_mount))
      return FALSE;
  }
  info = g_file_query_filesystem_info (roots->pdata[0], G_FILE_ATTRIBUTE_FILESYSTEM_FREE, NULL, NULL);
  if (info == NULL || !g_file_info_has_attribute (info, G_FILE_ATTRIBUTE_FILESYSTEM_FREE))
    return FALSE;
  *bytes = g_file_info_get_attribute_uint64 (info, G_FILE_ATTRIBUTE_FILESYSTEM_FREE);
  return TRUE;
}
