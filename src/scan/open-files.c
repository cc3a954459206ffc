/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Looks through /proc for the files that processes have open or mapped. */

#include "scan/open-files.h"

#include <fcntl.h>
#include <sys/sysmacros.h>

#include "scan/entries.h"
#include "system/mounts.h"

#define DELETED " (deleted)"

typedef struct {
  int pid;
  char *name;         /* read when it is first needed */
  const char *folder; /* below which files that still have a name are wanted; NULL for deleted files */
  GArray *files;
  GHashTable *seen; /* "inode path" */
} Process;

static void
file_clear (gpointer data)
{
  AcreOpenFile *file = data;

  g_free (file->process);
  g_free (file->path);
  g_free (file->link);
}

/* NULL if the process has ended or may not be looked at. */
static char *
read_part (const Process *process, const char *part)
{
  g_autofree char *path = g_strdup_printf ("/proc/%d/%s", process->pid, part);
  char *text = NULL;

  g_file_get_contents (path, &text, NULL, NULL);
  return text;
}

static void
add (Process *process, const char *link, const char *path, const AcreEntry *entry)
{
  AcreOpenFile file = { .pid = process->pid,
                        .device = entry->device,
                        .inode = entry->inode,
                        .bytes = entry->bytes,
                        .identity = entry->identity };

  if (!g_hash_table_add (process->seen, g_strdup_printf ("%" G_GUINT64_FORMAT " %s", entry->inode, path)))
    return;
  if (process->name == NULL)
    process->name = read_part (process, "comm");
  file.process = process->name != NULL ? g_strchomp (g_strdup (process->name)) : g_strdup ("");
  file.path = g_strndup (path, strlen (path) - (process->folder == NULL ? strlen (DELETED) : 0));
  file.link = g_strdup (link);
  g_array_append_val (process->files, file);
}

/* The mode of a descriptor's link tells how the file was opened. */
static gboolean
is_wanted (const Process *process, const char *link, const char *path)
{
  struct stat status;

  if (process->folder == NULL)
    return g_str_has_suffix (path, DELETED);
  return acre_path_below (path, process->folder) != NULL && lstat (link, &status) == 0 &&
         (status.st_mode & S_IWUSR) != 0;
}

/* Checks the link's text before statx(), so that file systems are only asked about wanted files. */
static void
check_link (Process *process, const char *link)
{
  g_autofree char *path = g_file_read_link (link, NULL);
  struct statx status;

  if (path != NULL && is_wanted (process, link, path) &&
      statx (AT_FDCWD, link, AT_STATX_DONT_SYNC, ACRE_ENTRY_STATX_MASK, &status) == 0 &&
      S_ISREG (status.stx_mode) && (status.stx_nlink == 0) == (process->folder == NULL)) {
    AcreEntry entry = acre_entry_from_statx (&status);

    add (process, link, path, &entry);
  }
}

static void
check_descriptors (Process *process)
{
  g_autofree char *path = g_strdup_printf ("/proc/%d/fd", process->pid);
  g_autoptr (GDir) descriptors = g_dir_open (path, 0, NULL);
  const char *name;

  while (descriptors != NULL && (name = g_dir_read_name (descriptors)) != NULL) {
    g_autofree char *link = g_build_filename (path, name, NULL);

    check_link (process, link);
  }
}

/* "start-end permissions offset major:minor inode    path" */
static void
check_mapping (Process *process, char *line)
{
  AcreEntry entry = { 0 };
  g_autofree char *link = NULL;
  char *range = line;
  guint64 start, end;
  guint major, minor;

  for (guint i = 0; i < 3 && line != NULL; i++)
    strsep (&line, " ");
  if (line == NULL)
    return;
  major = g_ascii_strtoull (line, &line, 16);
  if (*line != ':')
    return;
  minor = g_ascii_strtoull (line + 1, &line, 16);
  entry.device = makedev (major, minor);
  entry.inode = g_ascii_strtoull (line, &line, 10);
  line += strspn (line, " ");
  if (*line != '/' || entry.inode == 0)
    return;

  /* The names in map_files have no leading zeros. */
  start = g_ascii_strtoull (range, &range, 16);
  end = g_ascii_strtoull (range + (*range == '-'), NULL, 16);
  link = g_strdup_printf ("/proc/%d/map_files/%" G_GINT64_MODIFIER "x-%" G_GINT64_MODIFIER "x", process->pid,
                          start, end);
  add (process, link, line, &entry);
}

static void
check_mappings (Process *process)
{
  g_autofree char *text = read_part (process, "maps");
  char *rest = text, *line;

  while ((line = strsep (&rest, "\n")) != NULL)
    if (g_str_has_suffix (line, DELETED))
      check_mapping (process, line);
}

static GArray *
list_files (const char *folder)
{
  GArray *files = g_array_new (FALSE, FALSE, sizeof (AcreOpenFile));
  g_autoptr (GHashTable) seen = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  g_autoptr (GDir) processes = g_dir_open ("/proc", 0, NULL);
  const char *name;

  g_array_set_clear_func (files, file_clear);
  while (processes != NULL && (name = g_dir_read_name (processes)) != NULL) {
    Process process = { (int) g_ascii_strtoll (name, NULL, 10), NULL, folder, files, seen };

    if (process.pid == 0)
      continue;
    check_descriptors (&process);
    if (folder == NULL) {
      g_autofree char *program = g_strdup_printf ("/proc/%d/exe", process.pid);

      check_link (&process, program);
      check_mappings (&process);
    }
    g_free (process.name);
    g_hash_table_remove_all (seen);
  }
  return files;
}

GArray *
acre_open_files_list_deleted (void)
{
  return list_files (NULL);
}

GArray *
acre_open_files_list_written (const char *real_path)
{
  g_return_val_if_fail (real_path != NULL, NULL);

  return list_files (real_path);
}
