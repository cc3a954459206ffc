/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Looks through /proc for deleted files that are still open or mapped. */

#include "scan/deleted-files.h"

#include <fcntl.h>
#include <sys/sysmacros.h>

#include "scan/entries.h"

#define DELETED " (deleted)"

typedef struct {
  int pid;
  char *name; /* read when it is first needed */
  GArray *files;
  GHashTable *seen; /* "inode path" */
} Process;

static void
file_clear (gpointer data)
{
  AcreDeletedFile *file = data;

  g_free (file->process);
  g_free (file->path);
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

/* `marked` is the path with DELETED after it. */
static void
add (Process *process, const char *marked, const AcreEntry *entry)
{
  AcreDeletedFile file = { process->pid, NULL,         NULL,           entry->device,
                           entry->inode, entry->bytes, entry->identity };

  if (!g_hash_table_add (process->seen, g_strdup_printf ("%" G_GUINT64_FORMAT " %s", entry->inode, marked)))
    return;
  if (process->name == NULL)
    process->name = read_part (process, "comm");
  file.process = process->name != NULL ? g_strchomp (g_strdup (process->name)) : g_strdup ("");
  file.path = g_strndup (marked, strlen (marked) - strlen (DELETED));
  g_array_append_val (process->files, file);
}

/* Checks the link's text before statx(), so that file systems are only asked about deleted files. */
static void
check_link (Process *process, const char *link)
{
  g_autofree char *marked = g_file_read_link (link, NULL);
  struct statx status;

  if (marked != NULL && g_str_has_suffix (marked, DELETED) &&
      statx (AT_FDCWD, link, AT_STATX_DONT_SYNC, ACRE_ENTRY_STATX_MASK, &status) == 0 &&
      S_ISREG (status.stx_mode) && status.stx_nlink == 0) {
    AcreEntry entry = acre_entry_from_statx (&status);

    add (process, marked, &entry);
  }
}

static void
check_descriptors (Process *process)
{
  g_autofree char *program = g_strdup_printf ("/proc/%d/exe", process->pid);
  g_autofree char *path = g_strdup_printf ("/proc/%d/fd", process->pid);
  g_autoptr (GDir) descriptors = g_dir_open (path, 0, NULL);
  const char *name;

  check_link (process, program);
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
  if (*line == '/' && entry.inode != 0)
    add (process, line, &entry);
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

GArray *
acre_deleted_files_list (void)
{
  GArray *files = g_array_new (FALSE, FALSE, sizeof (AcreDeletedFile));
  g_autoptr (GHashTable) seen = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  g_autoptr (GDir) processes = g_dir_open ("/proc", 0, NULL);
  const char *name;

  g_array_set_clear_func (files, file_clear);
  while (processes != NULL && (name = g_dir_read_name (processes)) != NULL) {
    Process process = { (int) g_ascii_strtoll (name, NULL, 10), NULL, files, seen };

    if (process.pid == 0)
      continue;
    check_descriptors (&process);
    check_mappings (&process);
    g_free (process.name);
    g_hash_table_remove_all (seen);
  }
  return files;
}
