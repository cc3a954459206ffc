/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Reads and writes the .trashinfo records of the freedesktop.org Trash specification. */

#include "remove/trash-record.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define GROUP "Trash Info"
#define MAX_RECORD_BYTES (1024 * 1024)
#define NS_PER_SECOND G_GINT64_CONSTANT (1000000000)

/* Leaves room in NAME_MAX for a number and the suffix. Some file systems allow less, and get less. */
#define MAX_STEM_BYTES 230
#define MIN_STEM_BYTES 16

/* Names are numbered in order up to here, and then at random, so that many of one name stay quick. */
#define ORDERED_NAMES 10

static int
open_record (int info, const char *name, int flags)
{
  g_autofree char *record = g_strconcat (name, ACRE_TRASH_RECORD_SUFFIX, NULL);

  return openat (info, record, flags | O_NOFOLLOW | O_NONBLOCK | O_CLOEXEC, 0600);
}

static char *
parse_origin (const char *text, gsize length)
{
  g_autoptr (GKeyFile) file = g_key_file_new ();
  g_autofree char *escaped = NULL;

  if (!g_key_file_load_from_data (file, text, length, G_KEY_FILE_NONE, NULL) ||
      !g_key_file_has_key (file, GROUP, "DeletionDate", NULL))
    return NULL;
  escaped = g_key_file_get_value (file, GROUP, "Path", NULL);
  return escaped != NULL && *escaped != '\0' ? g_uri_unescape_string (escaped, NULL) : NULL;
}

char *
acre_trash_record_read (int info, const char *name, AcreRecordStamp *stamp)
{
  int fd = open_record (info, name, O_RDONLY);
  g_autofree char *text = NULL;
  gssize length = -1;
  struct stat status;

  if (stamp != NULL)
    *stamp = (AcreRecordStamp){ 0 };
  if (fd < 0)
    return NULL;
  if (fstat (fd, &status) == 0 && S_ISREG (status.st_mode) && status.st_size <= MAX_RECORD_BYTES) {
    text = g_malloc0 (status.st_size + 1);
    length = TEMP_FAILURE_RETRY (read (fd, text, status.st_size));
  }
  close (fd);
  if (length < 0)
    return NULL;

  if (stamp != NULL)
    *stamp = (AcreRecordStamp){ MAX (g_str_hash (text), 1),
                                (gint64) ((guint64) status.st_mtim.tv_sec * NS_PER_SECOND +
                                          status.st_mtim.tv_nsec) };
  return parse_origin (text, length);
}

/* Closes the descriptor. */
static int
write_record (int fd, const char *origin)
{
  g_autoptr (GDateTime) now = g_date_time_new_now_local ();
  g_autofree char *date = g_date_time_format (now, "%Y-%m-%dT%H:%M:%S");
  g_autofree char *escaped = g_uri_escape_string (origin, "/", FALSE);
  g_autofree char *text = g_strdup_printf ("[" GROUP "]\nPath=%s\nDeletionDate=%s\n", escaped, date);
  int failure = 0;

  for (const char *rest = text; failure == 0 && *rest != '\0';) {
    gssize written = TEMP_FAILURE_RETRY (write (fd, rest, strlen (rest)));

    if (written > 0)
      rest += written;
    else
      failure = written < 0 ? errno : ENOSPC;
  }
  /* Starts the writing now, so that several records share the wait for the disk. */
  sync_file_range (fd, 0, 0, SYNC_FILE_RANGE_WRITE);
  return close (fd) == 0 || failure != 0 ? failure : errno;
}

/* "report.txt", "report.2.txt" and so on, as GLib names them. */
static char *
dup_numbered_name (const char *name, gsize limit, guint attempt)
{
  gsize length = MIN (strlen (name), limit);
  guint number = attempt <= ORDERED_NAMES ? attempt : (guint) g_random_int_range (ORDERED_NAMES, G_MAXINT32);
  g_autofree char *stem = NULL;
  const char *dot;

  /* A file system may refuse a name that ends in half a character. */
  while (length > MIN_STEM_BYTES / 2 && (name[length] & 0xC0) == 0x80)
    length--;
  stem = g_strndup (name, length);
  if (attempt == 1)
    return g_steal_pointer (&stem);
  dot = strchrnul (stem + 1, '.');
  return g_strdup_printf ("%.*s.%u%s", (int) (dot - stem), stem, number, dot);
}

static int
create_as (int info, int files, const char *name, const char *origin)
{
  struct stat status;
  int fd, failure;

  if (fstatat (files, name, &status, AT_SYMLINK_NOFOLLOW) == 0)
    return EEXIST;
  fd = open_record (info, name, O_WRONLY | O_CREAT | O_EXCL);
  if (fd < 0)
    return errno;
  failure = write_record (fd, origin);
  if (failure != 0)
    acre_trash_record_remove (info, name);
  return failure;
}

int
acre_trash_record_create (int info, int files, const char *origin, char **name)
{
  g_autofree char *own_name = g_path_get_basename (origin);
  gsize limit = MAX_STEM_BYTES;

  for (guint attempt = 1;;) {
    g_autofree char *candidate = dup_numbered_name (own_name, limit, attempt);
    int failure = create_as (info, files, candidate, origin);

    if (failure == EEXIST) {
      attempt++;
    } else if (failure == ENAMETOOLONG && limit / 2 >= MIN_STEM_BYTES) {
      limit /= 2;
    } else {
      *name = failure == 0 ? g_steal_pointer (&candidate) : NULL;
      return failure;
    }
  }
}

int
acre_trash_record_replace (int info, const char *name, const char *origin)
{
  int fd = open_record (info, name, O_WRONLY | O_CREAT | O_TRUNC);

  return fd >= 0 ? write_record (fd, origin) : errno;
}

int
acre_trash_record_sync (int info, const char *name)
{
  int fd = name != NULL ? open_record (info, name, O_RDONLY) : openat (info, ".", O_RDONLY | O_CLOEXEC);
  int failure = fd >= 0 && TEMP_FAILURE_RETRY (fsync (fd)) == 0 ? 0 : errno;

  if (fd >= 0)
    close (fd);
  /* Some file systems have no such call. */
  return failure == EINVAL || failure == ENOSYS || failure == ENOTSUP ? 0 : failure;
}

void
acre_trash_record_remove (int info, const char *name)
{
  g_autofree char *record = g_strconcat (name, ACRE_TRASH_RECORD_SUFFIX, NULL);

  unlinkat (info, record, 0);
}
