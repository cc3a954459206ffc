/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Permanently deletes an item through GIO, for locations that have no descriptors. A backend knows files only
 * by path, so each entry and its folder are checked again just before the entry is entered or deleted. */

#include "remove/removal-private.h"

/* A folder on the way from the item to the current one. */
typedef struct {
  GFile *file;
  AcreEntry entry;
  GPtrArray *pending;    /* GFile */
  gboolean has_failures; /* something in it could not be deleted, and has been reported */
} Level;

typedef struct {
  AcreRemoval *removal;
  const AcreTarget *item;
  GFile *top;
  GArray *levels;
  gboolean failed;
} Deleter;

static void
level_clear (gpointer data)
{
  Level *level = data;

  g_object_unref (level->file);
  g_ptr_array_unref (level->pending);
}

static Level *
current (Deleter *deleter)
{
  return &g_array_index (deleter->levels, Level, deleter->levels->len - 1);
}

static void
mark_failed (Deleter *deleter)
{
  deleter->failed = TRUE;
  if (deleter->levels->len > 0)
    current (deleter)->has_failures = TRUE;
}

static void
report_failure (Deleter *deleter, GFile *file, const char *reason)
{
  g_autofree char *below = g_file_get_relative_path (deleter->top, file);

  acre_removal_fail (deleter->removal, deleter->item, below, reason);
  mark_failed (deleter);
}

static void
take_error (Deleter *deleter, GFile *file, GError *error)
{
  if (g_error_matches (error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
    mark_failed (deleter);
  else if (!g_error_matches (error, G_IO_ERROR, G_IO_ERROR_NOT_FOUND))
    report_failure (deleter, file, error->message);
  g_error_free (error);
}

static void
delete_entry (Deleter *deleter, GFile *file, const AcreEntry *entry)
{
  GError *error = NULL;

  if (g_file_delete (file, deleter->removal->cancellable, &error))
    acre_removal_count_deleted (deleter->removal, "", entry);
  else
    take_error (deleter, file, error);
}

static void
enter (Deleter *deleter, GFile *file, const AcreEntry *entry)
{
  GCancellable *cancellable = deleter->removal->cancellable;
  Level level = { g_object_ref (file), *entry, g_ptr_array_new_with_free_func (g_object_unref) };
  GError *error = NULL;
  g_autoptr (GFileEnumerator) children = g_file_enumerate_children (
      file, G_FILE_ATTRIBUTE_STANDARD_NAME, G_FILE_QUERY_INFO_NOFOLLOW_SYMLINKS, cancellable, &error);
  GFile *child;

  g_array_append_val (deleter->levels, level);
  /* A server may list a name such as "..", which is no child. */
  while (children != NULL && g_file_enumerator_iterate (children, NULL, &child, cancellable, &error) &&
         child != NULL)
    if (g_file_has_parent (child, file))
      g_ptr_array_add (level.pending, g_object_ref (child));
  if (error != NULL)
    take_error (deleter, file, error);
}

static void
leave (Deleter *deleter)
{
  g_autoptr (GFile) file = g_object_ref (current (deleter)->file);
  Level left = *current (deleter);

  g_array_set_size (deleter->levels, deleter->levels->len - 1);
  if (left.has_failures)
    mark_failed (deleter);
  else
    delete_entry (deleter, file, &left.entry);
}

/* Some backends delete a folder whole and refuse to delete what is in it, as trash:/// does. Others refuse a
 * shared folder and would delete the files of its owner. So only one that is "not empty" is entered. */
static void
delete_folder (Deleter *deleter, GFile *file, const AcreEntry *entry)
{
  AcreEntry whole = *entry;
  GError *error = NULL;

  if (g_file_delete (file, deleter->removal->cancellable, &error)) {
    /* The size of the contents is known only for the top-level item. */
    if (deleter->levels->len == 0)
      whole.bytes = deleter->item->totals.bytes;
    acre_removal_count_deleted (deleter->removal, "", &whole);
  } else if (g_error_matches (error, G_IO_ERROR, G_IO_ERROR_NOT_EMPTY)) {
    g_error_free (error);
    enter (deleter, file, entry);
  } else {
    take_error (deleter, file, error);
  }
}

static void
delete_found (Deleter *deleter, GFile *file, const AcreFileStatus *found)
{
  if (found->is_mount)
    report_failure (deleter, file, acre_reason_mount ());
  else if (found->entry.kind == ACRE_KIND_FOLDER)
    delete_folder (deleter, file, &found->entry);
  else
    delete_entry (deleter, file, &found->entry);
}

static void
delete_next (Deleter *deleter)
{
  GPtrArray *pending = current (deleter)->pending;
  g_autoptr (GFile) file = g_ptr_array_steal_index (pending, pending->len - 1);
  GError *error = NULL;
  AcreFileStatus found;

  if (acre_stat_file (file, &found, deleter->removal->cancellable, &error))
    delete_found (deleter, file, &found);
  else
    take_error (deleter, file, error);
}

/* If a link or another folder has taken its name, the paths that are pending lead to other files. */
static gboolean
current_is_in_place (Deleter *deleter)
{
  const Level *level = current (deleter);
  GError *error = NULL;
  AcreFileStatus found;

  if (acre_stat_file (level->file, &found, deleter->removal->cancellable, &error)) {
    if (found.entry.kind == ACRE_KIND_FOLDER && found.entry.identity == level->entry.identity)
      return TRUE;
  } else if (!g_error_matches (error, G_IO_ERROR, G_IO_ERROR_NOT_FOUND)) {
    take_error (deleter, level->file, error);
    return FALSE;
  }
  g_clear_error (&error);
  report_failure (deleter, level->file, acre_reason_moved ());
  return FALSE;
}

AcreOutcome
acre_delete_by_gio (AcreRemoval *self, const AcreTarget *item)
{
  g_autoptr (GArray) levels = g_array_new (FALSE, FALSE, sizeof (Level));
  AcreOutcome outcome = ACRE_OUTCOME_FAILED;
  AcreFileStatus found;
  g_autoptr (GFile) top = acre_locate_file (self, item, &found, &outcome);
  Deleter deleter = { self, item, top, levels };

  if (top == NULL)
    return outcome;

  g_array_set_clear_func (levels, level_clear);
  delete_found (&deleter, top, &found);
  while (levels->len > 0 && !g_cancellable_is_cancelled (self->cancellable) &&
         current_is_in_place (&deleter)) {
    if (current (&deleter)->pending->len > 0)
      delete_next (&deleter);
    else
      leave (&deleter);
  }
  return levels->len == 0 && !deleter.failed ? ACRE_OUTCOME_DONE : ACRE_OUTCOME_FAILED;
}
