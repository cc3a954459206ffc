/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What is particular to locations on a server: where one opens, and which folders are its kernel's. */

#include "system/servers.h"

gboolean
acre_address_is_bare (const char *address)
{
  const char *scheme = g_uri_peek_scheme (address);
  const char *rest = scheme != NULL ? address + strlen (scheme) : "";

  return g_str_has_prefix (rest, "://") && rest[3] != '\0' && strchr (rest + 3, '/') == NULL;
}

GFile *
acre_server_find_default_location (GFile *file, GCancellable *cancellable)
{
  g_autoptr (GMount) mount = g_file_find_enclosing_mount (file, cancellable, NULL);

  return mount != NULL ? g_mount_get_default_location (mount) : g_object_ref (file);
}

static gboolean
has_entry (GFile *parent, const char *folder, const char *name, GCancellable *cancellable)
{
  g_autofree char *path = g_build_filename (folder, name, NULL);
  g_autoptr (GFile) file = g_file_resolve_relative_path (parent, path);
  g_autoptr (GFileInfo) info = g_file_query_info (file, G_FILE_ATTRIBUTE_STANDARD_TYPE,
                                                  G_FILE_QUERY_INFO_NOFOLLOW_SYMLINKS, cancellable, NULL);

  return info != NULL;
}

/* These serve stored files, where a /proc is a copy that does take space. */
static gboolean
is_storage (GFile *file)
{
  static const char *const schemes[] = { "archive",      "smb",      "afp", "dav", "davs",
                                         "google-drive", "onedrive", "mtp", NULL };
  g_autofree char *scheme = g_file_get_uri_scheme (file);

  return scheme != NULL && g_strv_contains (schemes, scheme);
}

gboolean
acre_server_folder_is_virtual (GFile *parent, const char *name, guint64 length, GCancellable *cancellable)
{
  static const struct {
    const char *folder, *entry;
  } signs[] = {
    { "proc", "self" },
    { "proc", "kcore" },
    { "sys", "devices/system" },
    { "sys", "kernel/mm" },
  };

  /* Below the top, as in a container, the kernel's folders have no length and a backup's copies do. */
  for (gsize i = 0; i < G_N_ELEMENTS (signs); i++)
    if (g_str_equal (name, signs[i].folder) && (length == 0 || !g_file_has_parent (parent, NULL)) &&
        !is_storage (parent) && has_entry (parent, name, signs[i].entry, cancellable))
      return TRUE;
  return FALSE;
}
