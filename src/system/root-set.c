/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Goes between a list of roots and the URI that stands for them. */

#include "system/root-set.h"
#include "system/held-path.h"

#include <string.h>

#include "system/sandbox.h"

/* Each root's URI follows after a slash, in the base64 of RFC 4648, section 5, without padding. GVfs rewrites
 * the escapes in a URI, and leaves that alphabet alone. The list of recent places stores this form. */
#define SCHEME "acreage-roots"
#define PREFIX SCHEME ":///"

static const char *const kind_names[] = {
  [ACRE_ROOT_SET_CHOSEN] = "chosen",
  [ACRE_ROOT_SET_ALL_DISKS] = "disks",
};

/* A location names at most this many roots. A digest stands for the others. */
#define MAX_NAMED 4
#define DIGEST_LENGTH 12

/* A local file never goes through GVfs, which is slow to load. */
static GFile *
file_for_uri (const char *uri)
{
  return g_str_has_prefix (uri, "file:") ? g_vfs_get_file_for_uri (g_vfs_get_local (), uri)
                                         : g_file_new_for_uri (uri);
}

static char *
encode (const char *uri)
{
  char *text = g_base64_encode ((const guchar *) uri, strlen (uri));

  text[strcspn (text, "=")] = '\0';
  return g_strdelimit (g_strdelimit (text, "+", '-'), "/", '_');
}

static char *
decode (const char *text)
{
  char *uri = g_strdup_printf ("%s%.*s", text, (int) (-strlen (text) % 4), "===");
  gsize length = 0;

  if (*uri != '\0')
    g_base64_decode_inplace (g_strdelimit (g_strdelimit (uri, "-", '+'), "_", '/'), &length);
  uri[length] = '\0';
  return uri;
}

static int
compare_strings (gconstpointer a, gconstpointer b)
{
  return strcmp (*(char *const *) a, *(char *const *) b);
}

GFile *
acre_root_set_new (const GPtrArray *roots, AcreRootSetKind kind)
{
  g_autoptr (GPtrArray) uris = g_ptr_array_new_with_free_func (g_free);
  g_autoptr (GString) uri = g_string_new (PREFIX);

  g_return_val_if_fail (roots->len > 0, NULL);

  for (guint i = 0; i < roots->len; i++)
    g_ptr_array_add (uris, g_file_get_uri (roots->pdata[i]));
  g_ptr_array_sort (uris, compare_strings);

  g_string_append (uri, kind_names[kind]);
  for (guint i = 0; i < uris->len; i++) {
    g_autofree char *text = encode (uris->pdata[i]);

    g_string_append_printf (uri, "/%s", text);
  }
  return g_vfs_get_file_for_uri (g_vfs_get_local (), uri->str);
}

GFile *
acre_root_set_new_for_file (GFile *file)
{
  g_autoptr (GPtrArray) roots = g_ptr_array_new ();

  g_ptr_array_add (roots, file);
  return acre_root_set_new (roots, ACRE_ROOT_SET_CHOSEN);
}

GFile *
acre_file_for_choice (const GPtrArray *files)
{
  return files->len == 1 ? g_object_ref (files->pdata[0]) : acre_root_set_new (files, ACRE_ROOT_SET_CHOSEN);
}

/* The kind, and then each root. NULL unless the file is a set. */
static GStrv
split (GFile *file)
{
  g_autofree char *uri = g_file_has_uri_scheme (file, SCHEME) ? g_file_get_uri (file) : NULL;

  if (uri == NULL || !g_str_has_prefix (uri, PREFIX) || strchr (uri + strlen (PREFIX), '/') == NULL)
    return NULL;
  return g_strsplit (uri + strlen (PREFIX), "/", -1);
}

gboolean
acre_is_root_set (GFile *file)
{
  g_auto (GStrv) parts = split (file);

  return parts != NULL;
}

AcreRootSetKind
acre_root_set_get_kind (GFile *set)
{
  g_auto (GStrv) parts = split (set);

  return parts != NULL && g_str_equal (parts[0], kind_names[ACRE_ROOT_SET_ALL_DISKS])
             ? ACRE_ROOT_SET_ALL_DISKS
             : ACRE_ROOT_SET_CHOSEN;
}

GPtrArray *
acre_root_set_list (GFile *file)
{
  GPtrArray *roots = g_ptr_array_new_with_free_func (g_object_unref);
  g_auto (GStrv) parts = split (file);

  if (parts == NULL)
    g_ptr_array_add (roots, g_object_ref (file));
  for (gsize i = 1; parts != NULL && parts[i] != NULL; i++) {
    g_autofree char *uri = decode (parts[i]);

    g_ptr_array_add (roots, file_for_uri (uri));
  }
  return roots;
}

gboolean
acre_root_set_has_local (GFile *file)
{
  g_autoptr (GPtrArray) roots = acre_root_set_list (file);

  for (guint i = 0; i < roots->len; i++)
    if (g_file_is_native (roots->pdata[i]))
      return TRUE;
  return FALSE;
}

static char *
dup_own_location (GFile *file)
{
  g_autofree char *path = g_file_is_native (file) ? acre_held_path_dup_shown (g_file_peek_path (file)) : NULL;

  return path != NULL ? acre_sandbox_dup_host_path (path) : g_file_get_uri (file);
}

GHashTable *
acre_root_set_index (GFile *file)
{
  GHashTable *index = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, g_object_unref);
  g_autoptr (GPtrArray) roots = acre_root_set_list (file);

  for (guint i = 0; i < roots->len; i++)
    g_hash_table_insert (index, dup_own_location (roots->pdata[i]), g_object_ref (roots->pdata[i]));
  return index;
}

GFile *
acre_root_set_resolve (GFile *file, GError **error)
{
  g_autoptr (GPtrArray) roots = acre_root_set_list (file);
  g_autoptr (GPtrArray) resolved = g_ptr_array_new_with_free_func (g_object_unref);

  if (!acre_is_root_set (file))
    return acre_sandbox_resolve (file, error);

  for (guint i = 0; i < roots->len; i++) {
    GFile *root = acre_sandbox_resolve (roots->pdata[i], error);

    if (root == NULL)
      return NULL;
    g_ptr_array_add (resolved, root);
  }
  return acre_root_set_new (resolved, acre_root_set_get_kind (file));
}

char *
acre_root_set_describe_hidden (GFile *file)
{
  g_autoptr (GPtrArray) roots = acre_root_set_list (file);
  g_autoptr (GString) lines = g_string_new (NULL);

  for (guint i = 0; i < roots->len; i++) {
    g_autofree char *line = acre_sandbox_describe_hidden (roots->pdata[i]);

    if (line != NULL && strstr (lines->str, line) == NULL)
      g_string_append_printf (lines, "%s%s", lines->len > 0 ? "\n" : "", line);
  }
  return lines->len > 0 ? g_strdup (lines->str) : NULL;
}

char *
acre_root_dup_location (GFile *file)
{
  g_autoptr (GPtrArray) roots = acre_root_set_list (file);
  g_autoptr (GPtrArray) locations = g_ptr_array_new_null_terminated (roots->len, g_free, TRUE);
  g_autofree char *whole = NULL, *digest = NULL;

  for (guint i = 0; i < roots->len; i++)
    g_ptr_array_add (locations, dup_own_location (roots->pdata[i]));
  g_ptr_array_sort (locations, compare_strings);
  whole = g_strjoinv (ACRE_ROOT_SEPARATOR, (GStrv) locations->pdata);
  if (locations->len <= MAX_NAMED)
    return g_steal_pointer (&whole);

  digest = g_compute_checksum_for_string (G_CHECKSUM_SHA256, whole, -1);
  g_ptr_array_set_size (locations, MAX_NAMED - 1);
  g_ptr_array_add (locations, g_strdup_printf (ACRE_MORE_ROOTS "%.*s", DIGEST_LENGTH, digest));
  return g_strjoinv (ACRE_ROOT_SEPARATOR, (GStrv) locations->pdata);
}
