/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Tells the name that a folder lists for a file from other spellings that open it too. */

#include "scan/spelling.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <linux/fs.h>
#include <linux/magic.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/vfs.h>
#include <unistd.h>

#define LIST_BYTES 8192
#define SHORT_NAME_MAX (sizeof "LONGFI~1.DAT" - 1)

gboolean
acre_spelling_is_exact (int folder)
{
  struct statfs status;
  int flags = 0;

  if (fstatfs (folder, &status) != 0)
    return FALSE;

  switch ((guint32) status.f_type) {
  case BTRFS_SUPER_MAGIC:
  case RAMFS_MAGIC:
    return TRUE;
  case EXT4_SUPER_MAGIC:
  case F2FS_SUPER_MAGIC:
  case TMPFS_MAGIC:
    /* A tmpfs that is too old to have flags cannot ignore case either. */
    return ioctl (folder, FS_IOC_GETFLAGS, &flags) == 0 ? (flags & FS_CASEFOLD_FL) == 0 : errno == ENOTTY;
  default:
    return FALSE;
  }
}

/* Without trailing dots and spaces. */
static gsize
significant_length (const char *name)
{
  gsize length = strlen (name);

  while (length > 0 && (name[length - 1] == '.' || name[length - 1] == ' '))
    length--;
  return length;
}

gboolean
acre_spelling_is_fat_alias (const char *name)
{
  const char *tilde = strrchr (name, '~');

  return significant_length (name) != strlen (name) ||
         (tilde != NULL && g_ascii_isalnum (tilde[1]) && strlen (name) <= SHORT_NAME_MAX);
}

static char *
dup_folded (const char *name, gsize length)
{
  g_autofree char *valid = g_utf8_make_valid (name, length);
  g_autofree char *folded = g_utf8_casefold (valid, -1);

  return g_utf8_normalize (folded, -1, G_NORMALIZE_ALL);
}

gboolean
acre_spelling_is_alike (const char *a, const char *b)
{
  gsize a_length = significant_length (a), b_length = significant_length (b);
  g_autofree char *a_folded = NULL, *b_folded = NULL;

  if (g_str_is_ascii (a) && g_str_is_ascii (b))
    return a_length == b_length && g_ascii_strncasecmp (a, b, a_length) == 0;
  a_folded = dup_folded (a, a_length);
  b_folded = dup_folded (b, b_length);
  return g_str_equal (a_folded, b_folded);
}

/* Whether only a difference in case could make any of the names mean another. */
static gboolean
are_simple (const char *const *names)
{
  for (; *names != NULL; names++)
    if (!g_str_is_ascii (*names) || acre_spelling_is_fat_alias (*names))
      return FALSE;
  return TRUE;
}

/* NULL if the name has no ASCII letter. */
static char *
dup_in_other_case (const char *name)
{
  char *other = g_ascii_strup (name, -1);

  if (g_str_equal (other, name)) {
    g_free (other);
    other = g_ascii_strdown (name, -1);
  }
  if (g_str_equal (other, name))
    g_clear_pointer (&other, g_free);
  return other;
}

static gboolean
is_case_sensitive (int folder, const char *name, const char *other)
{
  struct stat status;

  return fstatat (folder, other, &status, AT_SYMLINK_NOFOLLOW) != 0 && errno == ENOENT &&
         fstatat (folder, name, &status, AT_SYMLINK_NOFOLLOW) == 0;
}

int
acre_spelling_read_names (int folder, const char *const *wanted, GHashTable **listed)
{
  g_autoptr (GHashTable) names = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  _Alignas(struct dirent64) char buffer[LIST_BYTES];
  gboolean probes = wanted != NULL && are_simple (wanted);
  gssize length;

  *listed = NULL;
  while ((length = TEMP_FAILURE_RETRY (getdents64 (folder, buffer, sizeof buffer))) > 0) {
    const struct dirent64 *item;

    for (gssize offset = 0; offset < length; offset += item->d_reclen) {
      g_autofree char *other = NULL;

      item = (const struct dirent64 *) (buffer + offset);
      other = probes ? dup_in_other_case (item->d_name) : NULL;
      if (other != NULL && is_case_sensitive (folder, item->d_name, other))
        return 0;
      probes &= other == NULL;
      if (!g_str_equal (item->d_name, ".") && !g_str_equal (item->d_name, ".."))
        g_hash_table_add (names, g_strdup (item->d_name));
    }
  }
  if (length < 0)
    return errno;
  *listed = g_steal_pointer (&names);
  return 0;
}
