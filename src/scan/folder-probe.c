/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Asks a file system for a second opinion, by path, when one of its answers is in doubt. */

#include "scan/folder-probe.h"

#include "scan/entries.h"

/* Where the search for a file with blocks gives up. More lets fewer sparse files pass for a file system
 * without blocks, and delays the scan of one by more. */
#define MAX_SAMPLED_FILES 1000
#define MAX_SAMPLED_FOLDERS 64

/* A faulty listing never ends. It is left after so many names that it had already, or so many in all. */
#define MAX_REPEATED_NAMES 64
#define MAX_ENTRIES 1000000

gboolean
acre_probe_entry (GFile *file, AcreEntry *entry, GCancellable *cancellable)
{
  g_autoptr (GFileInfo) info =
      g_file_query_info (file, ACRE_ENTRY_ATTRIBUTES, G_FILE_QUERY_INFO_NOFOLLOW_SYMLINKS, cancellable, NULL);

  if (info != NULL)
    *entry = acre_entry_from_info (info, g_file_is_native (file));
  return info != NULL;
}

static GFileEnumerator *
enumerate (GFile *folder, GCancellable *cancellable)
{
  return g_file_enumerate_children (folder, ACRE_ENTRY_ATTRIBUTES, G_FILE_QUERY_INFO_NOFOLLOW_SYMLINKS,
                                    cancellable, NULL);
}

/* The name is borrowed until the next call, and NULL at the end. `children` may be NULL. */
static const char *
next_child (GFileEnumerator *children, AcreEntry *entry, GCancellable *cancellable)
{
  GFileInfo *info;

  while (children != NULL && g_file_enumerator_iterate (children, &info, NULL, cancellable, NULL) &&
         info != NULL) {
    const char *name = g_file_info_get_attribute_byte_string (info, G_FILE_ATTRIBUTE_STANDARD_NAME);

    if (name != NULL && acre_name_is_plain (name)) {
      *entry = acre_entry_from_info (info, g_file_is_native (g_file_enumerator_get_container (children)));
      return name;
    }
  }
  return NULL;
}

GHashTable *
acre_probe_names (GFile *folder, GCancellable *cancellable)
{
  gboolean native = g_file_is_native (folder);
  /* GIO's listing of a native folder leaves out the names that it cannot find. */
  g_autoptr (GDir) dir = native ? g_dir_open (g_file_peek_path (folder), 0, NULL) : NULL;
  g_autoptr (GFileEnumerator) children = native ? NULL : enumerate (folder, cancellable);
  GHashTable *names;
  guint n_repeated = 0;
  const char *name;
  AcreEntry entry;

  if (dir == NULL && children == NULL)
    return NULL;
  names = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  while (n_repeated < MAX_REPEATED_NAMES &&
         (name = native ? g_dir_read_name (dir) : next_child (children, &entry, cancellable)) != NULL)
    n_repeated += !g_hash_table_add (names, g_strdup (name));
  return names;
}

guint64
acre_probe_digest (GFile *folder, gboolean by_inode, GCancellable *cancellable)
{
  g_autoptr (GFileEnumerator) children = enumerate (folder, cancellable);
  guint64 digest = 0;
  const char *name;
  AcreEntry entry;

  for (guint i = 0; i < MAX_ENTRIES && (name = next_child (children, &entry, cancellable)) != NULL; i++) {
    guint32 content =
        entry.kind == ACRE_KIND_FILE ? acre_identity (entry.apparent_bytes, entry.mtime, entry.mtime_us) : 0;

    digest += acre_identity (g_str_hash (name), content, by_inode ? entry.inode : 0);
  }
  return digest;
}

gboolean
acre_probe_finds_blocks (GFile *folder, guint64 device, GCancellable *cancellable)
{
  g_autoptr (GPtrArray) folders = g_ptr_array_new_with_free_func (g_object_unref);
  guint n_files = 0;

  g_ptr_array_add (folders, g_object_ref (folder));
  for (guint i = 0; i < folders->len && n_files < MAX_SAMPLED_FILES; i++) {
    g_autoptr (GFileEnumerator) children = enumerate (folders->pdata[i], cancellable);
    const char *name;
    AcreEntry entry;

    for (guint j = 0; j < MAX_ENTRIES && n_files < MAX_SAMPLED_FILES &&
                      (name = next_child (children, &entry, cancellable)) != NULL;
         j++) {
      if (entry.device != device)
        continue;
      if (entry.kind == ACRE_KIND_FILE && entry.bytes > ACRE_TOKEN_BYTES &&
          entry.estimate == ACRE_ESTIMATE_NONE)
        return TRUE;
      n_files += entry.kind == ACRE_KIND_FILE;
      if (entry.kind == ACRE_KIND_FOLDER && folders->len < MAX_SAMPLED_FOLDERS)
        g_ptr_array_add (folders, g_file_get_child (folders->pdata[i], name));
    }
  }
  return FALSE;
}
