/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Remembers who writes each file. A search reads every descriptor of every process, so one runs only for a
 * file with no known writer, and ever less often. A known writer costs one readlink() to check. */

#include "app/model/writers.h"

#include <stdlib.h>

#include "scan/open-files.h"
#include "text/text.h"
#include "tree/roots.h"

/* After a search comes a pause this many times as long. That keeps a stream of new files cheap. */
#define PAUSE_FACTOR 50
#define MAX_PAUSE_US (5 * G_TIME_SPAN_SECOND)

/* The wait before a file is searched for again. It doubles each time, since a program that closes the file
 * after each write is hardly ever found. */
#define FIRST_RETRY_US (2 * G_TIME_SPAN_SECOND)
#define MAX_RETRY_US (60 * G_TIME_SPAN_SECOND)

typedef struct {
  char *name;
  char *link;   /* in /proc */
  char *target; /* what that read when it was found */
} Writer;

typedef struct {
  GArray *writers;
  gint64 retry_at;
  GTimeSpan retry_wait;
  gboolean searched; /* by the search that is running */
} File;

struct _AcreWriters {
  GObject parent_instance;

  GHashTable *files;   /* of File, by identity */
  gint64 search_start; /* 0 unless one is running */
  gint64 pause_end;
};

G_DEFINE_FINAL_TYPE (AcreWriters, acre_writers, G_TYPE_OBJECT)

static guint found_signal;

static void
clear_writer (gpointer data)
{
  Writer *writer = data;

  g_free (writer->name);
  g_free (writer->link);
  g_free (writer->target);
}

static File *
new_file (void)
{
  File *file = g_new0 (File, 1);

  file->writers = g_array_new (FALSE, FALSE, sizeof (Writer));
  g_array_set_clear_func (file->writers, clear_writer);
  return file;
}

static void
free_file (gpointer file)
{
  g_array_unref (((File *) file)->writers);
  g_free (file);
}

static GHashTable *
new_file_table (void)
{
  return g_hash_table_new_full (NULL, NULL, NULL, free_file);
}

/* Reading such a link asks nothing of the file's own file system, so it cannot hang. */
static void
drop_closed_writers (File *file)
{
  for (guint i = file->writers->len; i-- > 0;) {
    const Writer *writer = &g_array_index (file->writers, Writer, i);
    g_autofree char *target = g_file_read_link (writer->link, NULL);

    if (g_strcmp0 (target, writer->target) != 0) {
      g_array_remove_index (file->writers, i);
      file->retry_at = file->retry_wait = 0;
    }
  }
}

static void
search_in_thread (GTask *task, gpointer source, gpointer folder, GCancellable *cancellable)
{
  char *real_path = realpath (folder, NULL);

  g_task_return_pointer (task, real_path != NULL ? acre_open_files_list_written (real_path) : NULL,
                         (GDestroyNotify) g_array_unref);
  free (real_path);
}

static void
note_writer (AcreWriters *self, const AcreOpenFile *open)
{
  File *file = g_hash_table_lookup (self->files, GUINT_TO_POINTER (open->identity));

  if (file != NULL && *open->process != '\0') {
    Writer writer = { acre_text_from_name (open->process), g_strdup (open->link), g_strdup (open->path) };

    g_array_append_val (file->writers, writer);
  }
}

static void
on_searched (GObject *source, GAsyncResult *result, gpointer user_data)
{
  AcreWriters *self = ACRE_WRITERS (source);
  g_autoptr (GArray) open = g_task_propagate_pointer (G_TASK (result), NULL);
  gint64 now = g_get_monotonic_time ();
  GHashTableIter iter;
  File *file;

  self->pause_end = now + MIN (PAUSE_FACTOR * (now - self->search_start), MAX_PAUSE_US);
  self->search_start = 0;
  g_hash_table_iter_init (&iter, self->files);
  while (g_hash_table_iter_next (&iter, NULL, (gpointer *) &file)) {
    g_array_set_size (file->writers, 0);
    if (file->searched) {
      file->retry_wait = CLAMP (2 * file->retry_wait, FIRST_RETRY_US, MAX_RETRY_US);
      file->retry_at = now + file->retry_wait;
    }
    file->searched = FALSE;
  }
  for (guint i = 0; open != NULL && i < open->len; i++)
    note_writer (self, &g_array_index (open, AcreOpenFile, i));
  g_signal_emit (self, found_signal, 0);
}

/* Marks the files that a search is due for, and returns whether there are any. */
static gboolean
mark_due_files (AcreWriters *self, gint64 now)
{
  gboolean any = FALSE;
  GHashTableIter iter;
  File *file;

  g_hash_table_iter_init (&iter, self->files);
  while (g_hash_table_iter_next (&iter, NULL, (gpointer *) &file)) {
    file->searched = file->writers->len == 0 && now >= file->retry_at;
    any |= file->searched;
  }
  return any;
}

static void
search_if_due (AcreWriters *self, const AcreTree *tree)
{
  const char *folder = acre_tree_is_combined (tree) ? "/" : acre_tree_location (tree);
  gint64 now = g_get_monotonic_time ();
  g_autoptr (GTask) task = NULL;

  if (self->search_start != 0 || now < self->pause_end || !g_path_is_absolute (folder) ||
      !mark_due_files (self, now))
    return;

  self->search_start = now;
  task = g_task_new (self, NULL, on_searched, NULL);
  g_task_set_task_data (task, g_strdup (folder), g_free);
  g_task_run_in_thread (task, search_in_thread);
}

void
acre_writers_follow (AcreWriters *self, const AcreTree *tree, const AcreNode *files, guint n_files)
{
  g_autoptr (GHashTable) before = g_steal_pointer (&self->files);

  self->files = new_file_table ();
  for (guint i = 0; i < n_files; i++) {
    gpointer identity = GUINT_TO_POINTER (acre_tree_identity (tree, files[i])), file = NULL;

    if (identity == NULL || g_hash_table_contains (self->files, identity))
      continue;
    if (!g_hash_table_steal_extended (before, identity, NULL, &file))
      file = new_file ();
    drop_closed_writers (file);
    g_hash_table_insert (self->files, identity, file);
  }
  search_if_due (self, tree);
}

char *
acre_writers_dup_names (AcreWriters *self, const AcreTree *tree, AcreNode node)
{
  const File *file = g_hash_table_lookup (self->files, GUINT_TO_POINTER (acre_tree_identity (tree, node)));
  g_autoptr (GPtrArray) names = g_ptr_array_new_null_terminated (1, NULL, TRUE);

  for (guint i = 0; file != NULL && i < file->writers->len; i++) {
    char *name = g_array_index (file->writers, Writer, i).name;

    if (!g_ptr_array_find_with_equal_func (names, name, g_str_equal, NULL))
      g_ptr_array_add (names, name);
  }
  return names->len > 0 ? g_strjoinv (", ", (char **) names->pdata) : NULL;
}

static void
acre_writers_finalize (GObject *object)
{
  g_hash_table_unref (ACRE_WRITERS (object)->files);

  G_OBJECT_CLASS (acre_writers_parent_class)->finalize (object);
}

static void
acre_writers_class_init (AcreWritersClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = acre_writers_finalize;

  found_signal =
      g_signal_new ("found", ACRE_TYPE_WRITERS, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
}

static void
acre_writers_init (AcreWriters *self)
{
  self->files = new_file_table ();
}

AcreWriters *
acre_writers_new (void)
{
  return g_object_new (ACRE_TYPE_WRITERS, NULL);
}
