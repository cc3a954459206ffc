/* Deletes an item for good through GIO, for locations that have no descriptors. A backend knows files only by
 * their paths, so each entry, and its folder, is looked at again just before it is entered or deleted. */

#include "remove/removal-private.h"

/* A folder on the way from the item to the current one. */
typedef struct {
  GFile *file;
  AcreEntry entry;
  GPtrArray *pending; /* GFile */
  gboolean kept;      /* something in it stays, and has been reported */
} Level;

typedef struct {
  AcreRemoval *removal;
  const AcreTarget *item;
  GFile *top;
  GArray *levels;
  gboolean failed;
} Eraser;

static void
level_clear (gpointer data)
{
  Level *level = data;

  g_object_unref (level->file);
  g_ptr_array_unref (level->pending);
}

static Level *
current (Eraser *eraser)
{
  return &g_array_index (eraser->levels, Level, eraser->levels->len - 1);
}

static void
mark_kept (Eraser *eraser)
{
  eraser->failed = TRUE;
  if (eraser->levels->len > 0)
    current (eraser)->kept = TRUE;
}

static void
keep (Eraser *eraser, GFile *file, const char *reason)
{
  g_autofree char *below = g_file_get_relative_path (eraser->top, file);

  acre_removal_fail (eraser->removal, eraser->item, below, reason);
  mark_kept (eraser);
}

static void
take_error (Eraser *eraser, GFile *file, GError *error)
{
  if (g_error_matches (error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
    mark_kept (eraser);
  else if (!g_error_matches (error, G_IO_ERROR, G_IO_ERROR_NOT_FOUND))
    keep (eraser, file, error->message);
  g_error_free (error);
}

static void
delete_entry (Eraser *eraser, GFile *file, const AcreEntry *entry)
{
  GError *error = NULL;

  if (g_file_delete (file, eraser->removal->cancellable, &error))
    acre_removal_count_deleted (eraser->removal, "", entry);
  else
    take_error (eraser, file, error);
}

static void
enter (Eraser *eraser, GFile *file, const AcreEntry *entry)
{
  GCancellable *cancellable = eraser->removal->cancellable;
  Level level = { g_object_ref (file), *entry, g_ptr_array_new_with_free_func (g_object_unref) };
  GError *error = NULL;
  g_autoptr (GFileEnumerator) children = g_file_enumerate_children (
      file, G_FILE_ATTRIBUTE_STANDARD_NAME, G_FILE_QUERY_INFO_NOFOLLOW_SYMLINKS, cancellable, &error);
  GFile *child;

  g_array_append_val (eraser->levels, level);
  /* A server may list a name such as "..", which is no child. */
  while (children != NULL && g_file_enumerator_iterate (children, NULL, &child, cancellable, &error) &&
         child != NULL)
    if (g_file_has_parent (child, file))
      g_ptr_array_add (level.pending, g_object_ref (child));
  if (error != NULL)
    take_error (eraser, file, error);
}

static void
leave (Eraser *eraser)
{
  g_autoptr (GFile) file = g_object_ref (current (eraser)->file);
  Level left = *current (eraser);

  g_array_set_size (eraser->levels, eraser->levels->len - 1);
  if (left.kept)
    mark_kept (eraser);
  else
    delete_entry (eraser, file, &left.entry);
}

/* Some backends delete a folder whole and refuse to delete what is in it, as trash:/// does. Others refuse a
 * shared folder and would delete the files of its owner. So only one that is "not empty" is entered. */
static void
erase_folder (Eraser *eraser, GFile *file, const AcreEntry *entry)
{
  AcreEntry whole = *entry;
  GError *error = NULL;

  if (g_file_delete (file, eraser->removal->cancellable, &error)) {
    /* Only of the item itself is it known what it held. */
    if (eraser->levels->len == 0)
      whole.bytes = eraser->item->totals.bytes;
    acre_removal_count_deleted (eraser->removal, "", &whole);
  } else if (g_error_matches (error, G_IO_ERROR, G_IO_ERROR_NOT_EMPTY)) {
    g_error_free (error);
    enter (eraser, file, entry);
  } else {
    take_error (eraser, file, error);
  }
}

static void
erase_found (Eraser *eraser, GFile *file, const AcreFound *found)
{
  if (found->is_mount)
    keep (eraser, file, acre_reason_mount ());
  else if (found->entry.kind == ACRE_KIND_FOLDER)
    erase_folder (eraser, file, &found->entry);
  else
    delete_entry (eraser, file, &found->entry);
}

static void
erase_next (Eraser *eraser)
{
  GPtrArray *pending = current (eraser)->pending;
  g_autoptr (GFile) file = g_ptr_array_steal_index (pending, pending->len - 1);
  GError *error = NULL;
  AcreFound found;

  if (acre_look_at_file (file, &found, eraser->removal->cancellable, &error))
    erase_found (eraser, file, &found);
  else
    take_error (eraser, file, error);
}

/* If a link or another folder has taken its name, the paths that are pending lead to other files. */
static gboolean
current_is_in_place (Eraser *eraser)
{
  const Level *level = current (eraser);
  GError *error = NULL;
  AcreFound found;

  if (acre_look_at_file (level->file, &found, eraser->removal->cancellable, &error)) {
    if (found.entry.kind == ACRE_KIND_FOLDER && found.entry.identity == level->entry.identity)
      return TRUE;
  } else if (!g_error_matches (error, G_IO_ERROR, G_IO_ERROR_NOT_FOUND)) {
    take_error (eraser, level->file, error);
    return FALSE;
  }
  g_clear_error (&error);
  keep (eraser, level->file, acre_reason_moved ());
  return FALSE;
}

AcreOutcome
acre_erase_by_gio (AcreRemoval *self, const AcreTarget *item)
{
  g_autoptr (GArray) levels = g_array_new (FALSE, FALSE, sizeof (Level));
  AcreOutcome outcome = ACRE_OUTCOME_FAILED;
  AcreFound found;
  g_autoptr (GFile) top = acre_locate_file (self, item, &found, &outcome);
  Eraser eraser = { self, item, top, levels };

  if (top == NULL)
    return outcome;

  g_array_set_clear_func (levels, level_clear);
  erase_found (&eraser, top, &found);
  while (levels->len > 0 && !g_cancellable_is_cancelled (self->cancellable) &&
         current_is_in_place (&eraser)) {
    if (current (&eraser)->pending->len > 0)
      erase_next (&eraser);
    else
      leave (&eraser);
  }
  return levels->len == 0 && !eraser.failed ? ACRE_OUTCOME_DONE : ACRE_OUTCOME_FAILED;
}
