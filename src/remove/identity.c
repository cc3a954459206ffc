/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Decides whether an entry on disk is the one that was seen earlier. */

#include <fcntl.h>
#include <linux/magic.h>
#include <sys/vfs.h>
#include <unistd.h>

#include "remove/removal-private.h"
#include "scan/spelling.h"

#define EXFAT_MAGIC 0x2011BAB0
#define CIFS_MAGIC 0xFF534D42
#define SMB2_MAGIC 0xFE534D42
#define FUSE_MAGIC 0x65735546

static gboolean
looks_same (const AcreEntry *shown, const AcreEntry *found)
{
  return shown->kind == found->kind && shown->mtime == found->mtime &&
         (shown->kind == ACRE_KIND_FOLDER || shown->apparent_bytes == found->apparent_bytes);
}

/* Remote entries have no identity, so any change makes one count as a different file. */
gboolean
acre_is_same (const AcreEntry *shown, const AcreEntry *found)
{
  if (shown->identity != 0)
    return shown->kind == found->kind && shown->identity == found->identity;
  return looks_same (shown, found);
}

/* Whether this file system can give an unchanged file a new identity. */
static gboolean
may_have_new_identity (int folder, const AcreFileStatus *found)
{
  struct statfs status;

  if (fstatfs (folder, &status) != 0)
    return FALSE;

  switch ((guint32) status.f_type) {
  /* These generate inode numbers, which change when the inode leaves the cache. */
  case MSDOS_SUPER_MAGIC:
  case EXFAT_MAGIC:
  case CIFS_MAGIC:
  case SMB2_MAGIC:
  case FUSE_MAGIC:
    return TRUE;
  /* Copy-up gives a file a new birth time, and keeps its earlier modification time. */
  case OVERLAYFS_SUPER_MAGIC:
    return !found->changed_since_birth;
  default:
    return FALSE;
  }
}

static gboolean
has_names (int at, const char *name, guint32 expected)
{
  int folder = openat (at, name, O_RDONLY | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC);
  g_autoptr (GHashTable) names = NULL;
  guint32 digest = ACRE_EMPTY_NAMES_DIGEST;
  GHashTableIter iter;
  gpointer child;

  if (folder < 0)
    return FALSE;
  acre_spelling_read_names (folder, NULL, &names);
  close (folder);
  if (names == NULL)
    return FALSE;
  g_hash_table_iter_init (&iter, names);
  while (g_hash_table_iter_next (&iter, &child, NULL))
    digest = acre_names_digest_add (digest, child);
  return digest == expected;
}

gboolean
acre_is_same_local (
    int folder, const char *name, const AcreEntry *shown, guint32 names_digest, const AcreFileStatus *found)
{
  if (acre_is_same (shown, &found->entry))
    return TRUE;
  return looks_same (shown, &found->entry) && may_have_new_identity (folder, found) &&
         (names_digest == 0 || has_names (folder, name, names_digest));
}
