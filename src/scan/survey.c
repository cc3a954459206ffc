/* The steps that a worker takes: open a folder, and measure its entries or decide to leave them out. */

#include "config.h"

#include "scan/survey.h"

#include <errno.h>
#include <glib/gi18n.h>
#include <stdlib.h>

#include "scan/spelling.h"
#include "text/text.h"

void
acre_survey_clear (AcreSurvey *survey)
{
  g_clear_object (&survey->root);
  g_clear_pointer (&survey->location, g_free);
  g_clear_pointer (&survey->excludes, acre_excludes_unref);
  g_clear_object (&survey->hooks.registry);
  g_clear_object (&survey->cancellable);
  g_clear_pointer (&survey->real_root, free);
  g_clear_pointer (&survey->mounts, acre_mounts_free);
}

static GError *
describe_root_failure (const AcreSurvey *survey, GIOErrorEnum code, const char *reason)
{
  g_autofree char *name = acre_text_from_name (survey->location);

  switch (code) {
  case G_IO_ERROR_NOT_FOUND:
    return g_error_new (G_IO_ERROR, code, _ ("“%s” does not exist"), name);
  case G_IO_ERROR_NOT_DIRECTORY:
    return g_error_new (G_IO_ERROR, code, _ ("“%s” is not a folder"), name);
  case G_IO_ERROR_PERMISSION_DENIED:
    reason = g_strerror (EACCES);
    break;
  default:
    break;
  }
  /* Translators: a folder, and the reason. */
  return g_error_new (G_IO_ERROR, code, _ ("Cannot read “%s”: %s"), name, reason);
}

GError *
acre_survey_root_error (const AcreSurvey *survey, int number)
{
  return describe_root_failure (survey, g_io_error_from_errno (number), acre_text_from_errno (number));
}

static gboolean
open_expected_root (const AcreSurvey *survey, AcreVisit *root, GError **error)
{
  gboolean known = survey->root_device != 0 || survey->root_inode != 0;
  g_autoptr (GError) failure = NULL;
  g_autofree char *name = NULL;

  if (survey->reader->open_root (root, survey->root, survey->cancellable, &failure)) {
    if (!known || (root->entry.device == survey->root_device && root->entry.inode == survey->root_inode))
      return TRUE;
  } else if (!known || !g_error_matches (failure, G_IO_ERROR, G_IO_ERROR_NOT_FOUND)) {
    GIOErrorEnum code = failure->domain == G_IO_ERROR ? failure->code : G_IO_ERROR_FAILED;

    g_propagate_error (error, describe_root_failure (survey, code, failure->message));
    return FALSE;
  }

  name = acre_text_from_name (survey->location);
  g_set_error (error, G_IO_ERROR, G_IO_ERROR_NOT_FOUND, _ ("“%s” was deleted, moved or unmounted"), name);
  return FALSE;
}

gboolean
acre_survey_open_root (AcreSurvey *survey, AcreVisit *root, GError **error)
{
  if (!open_expected_root (survey, root, error))
    return FALSE;

  survey->root_device = root->entry.device;
  survey->root_inode = root->entry.inode;
  if (g_file_is_native (survey->root))
    survey->real_root = realpath (g_file_peek_path (survey->root), NULL);
  if (survey->real_root != NULL) {
    g_autofree char *table = acre_mount_table_read ();

    survey->mounts = acre_mounts_new (table, survey->real_root, survey->cross_mounts);
    root->place = acre_mounts_get_root (survey->mounts);
    root->remote = root->place->is_remote;
  }
  return TRUE;
}

gboolean
acre_survey_check_root (const AcreSurvey *survey, GError **error)
{
  AcreVisit *root = acre_visit_new (NULL, "");
  gboolean found = open_expected_root (survey, root, error);

  acre_survey_finish (survey, root);
  acre_visit_unref (root);
  return found;
}

static void
step_down (AcreVisit *visit, const AcreMountPlace *place)
{
  visit->place = place;
  if (place != NULL && place->is_mount)
    visit->remote = place->is_remote;
}

/* FALSE if something has been mounted on the way since the tree saw it. */
static gboolean
place_start (AcreVisit *visit)
{
  g_auto (GStrv) names = g_strsplit (visit->name, "/", -1);

  visit->place = visit->parent->place;
  visit->remote = visit->parent->remote;
  for (gsize i = 0; names[i] != NULL; i++) {
    step_down (visit, acre_mount_place_child (visit->place, names[i]));
    if (visit->place != NULL && visit->place->skip != ACRE_SKIP_NONE)
      return FALSE;
  }
  return TRUE;
}

static int
open_visit (const AcreSurvey *survey, AcreVisit *visit)
{
  gboolean by_names = visit->reach == ACRE_REACH_NAMES, exact;
  int failure;

  if (visit->is_start && !place_start (visit))
    return ENOENT;
  failure = survey->reader->open (visit, survey->cancellable);
  if (failure != 0)
    return failure;
  if (visit->identity != 0 && visit->entry.identity != visit->identity)
    return ENOENT;

  if (visit->fd < 0 || (survey->hooks.registry == NULL && !by_names))
    return 0;

  exact = !visit->remote && acre_spelling_is_exact (visit->fd);
  if (survey->hooks.registry != NULL) {
    const AcreOpenFolder folder = { visit->fd, visit->entry.device, visit->entry.inode,
                                    !by_names, visit->remote,       exact };
    AcreRecord itself = { 0 };

    visit->ticket = survey->hooks.begin_read (survey->hooks.registry, &folder);
    /* The folder may have grown just before its watch was in place. */
    if (survey->reader->measure (visit, "", &itself, survey->cancellable) == 0)
      visit->entry = itself.entry;
  }
  if (by_names && !exact && visit->names[0] != NULL)
    return acre_spelling_read_names (visit->fd, (const char *const *) visit->names, &visit->listed);
  return 0;
}

/* Adds to `meant` the listed names that another spelling can stand for: those like it, or else all. */
static void
find_meant_names (GHashTable *listed, const char *spelling, GHashTable *meant)
{
  gboolean any_alike = FALSE;
  GHashTableIter iter;
  char *name;

  g_hash_table_iter_init (&iter, listed);
  while (g_hash_table_iter_next (&iter, (gpointer *) &name, NULL))
    if (acre_spelling_is_alike (name, spelling)) {
      g_hash_table_add (meant, name);
      any_alike = TRUE;
    }
  g_hash_table_iter_init (&iter, listed);
  while (!any_alike && g_hash_table_iter_next (&iter, (gpointer *) &name, NULL))
    g_hash_table_add (meant, name);
}

/* An event has the spelling that the writer used. Names that are not listed get no record: the merge removes
 * them from the tree. */
static void
add_listed_spellings (const AcreSurvey *survey, AcreVisit *visit, AcreScanListing *listing)
{
  g_autoptr (GHashTable) meant = g_hash_table_new (g_str_hash, g_str_equal);
  GHashTableIter iter;
  char *name;

  for (gsize i = 0; visit->names[i] != NULL && g_hash_table_size (meant) < g_hash_table_size (visit->listed);
       i++) {
    AcreRecord record = { 0 };

    if (g_hash_table_contains (visit->listed, visit->names[i]))
      g_hash_table_add (meant, visit->names[i]);
    else if (survey->reader->measure (visit, visit->names[i], &record, survey->cancellable) == 0)
      find_meant_names (visit->listed, visit->names[i], meant);
  }
  g_hash_table_iter_init (&iter, meant);
  while (g_hash_table_iter_next (&iter, (gpointer *) &name, NULL))
    acre_scan_listing_add (listing, name);
}

gboolean
acre_survey_list (const AcreSurvey *survey, AcreVisit *visit, AcreScanListing *listing)
{
  gboolean more = FALSE;

  if (!visit->opened) {
    visit->error = open_visit (survey, visit);
    if (visit->error != 0)
      return FALSE;
    visit->opened = TRUE;
  }

  if (visit->reach != ACRE_REACH_NAMES)
    visit->error = survey->reader->list (visit, listing, &more, survey->cancellable);
  else if (visit->listed != NULL)
    add_listed_spellings (survey, visit, listing);
  else
    for (gsize i = 0; visit->names[i] != NULL; i++)
      acre_scan_listing_add (listing, visit->names[i]);
  return more;
}

static void
measure (const AcreSurvey *survey, AcreVisit *visit, const char *name, AcreRecord *record)
{
  int failure = record->measured ? 0 : survey->reader->measure (visit, name, record, survey->cancellable);

  record->gone = acre_errno_means_gone (failure);
  record->entry.error = MIN (failure, ACRE_ERRNO_UNKNOWN);
}

/* Its size, age and owner are those of the other file system, which is best left asleep. */
static void
note_mount (const AcreSurvey *survey, AcreVisit *visit, const char *name, AcreRecord *record, AcreSkip skip)
{
  record->is_mount = TRUE;
  if (!record->has_kind) {
    record->entry.kind = ACRE_KIND_FOLDER;
    measure (survey, visit, name, record);
  }
  record->entry = (AcreEntry){ .kind = record->entry.kind, .owner = ACRE_NO_OWNER, .skip = skip };
}

static void
enter (const AcreSurvey *survey,
       AcreVisit *visit,
       const char *name,
       AcreRecord *record,
       const AcreMountPlace *place)
{
  AcreVisit *child = acre_visit_new (visit, name);

  child->reach = ACRE_REACH_SUBTREE;
  child->descends = TRUE;
  /* Only an observer moves nodes about, and can follow up on a folder that was swapped for another. */
  child->identity = survey->hooks.registry != NULL ? record->entry.identity : 0;
  child->entry = record->entry;
  child->remote = visit->remote;
  step_down (child, place);
  record->visit = child;
}

static void
examine (const AcreSurvey *survey, AcreVisit *visit, GString *path, const char *name, AcreRecord *record)
{
  const AcreMountPlace *place = acre_mount_place_child (visit->place, name);
  gboolean excluded = acre_excludes_match (survey->excludes, path, name);
  gboolean listed_mount = place != NULL && place->is_mount;
  AcreEntry *entry = &record->entry;

  if (place != NULL && (place->skip != ACRE_SKIP_NONE || (excluded && listed_mount)))
    note_mount (survey, visit, name, record, place->skip);
  else if (visit->place != NULL && visit->place->automounts && !listed_mount)
    note_mount (survey, visit, name, record, ACRE_SKIP_MOUNT);
  else
    measure (survey, visit, name, record);

  /* A mount that is newer than the table. */
  if (record->is_mount && !listed_mount && entry->skip == ACRE_SKIP_NONE && !survey->cross_mounts)
    entry->skip = ACRE_SKIP_MOUNT;
  if (excluded) {
    entry->skip = ACRE_SKIP_EXCLUDED;
    entry->error = 0;
    entry->mtime = 0; /* nobody watches what goes on in there */
  }
  if (visit->descends && entry->kind == ACRE_KIND_FOLDER && entry->skip == ACRE_SKIP_NONE &&
      entry->error == 0)
    enter (survey, visit, name, record, place);
}

void
acre_survey_measure (const AcreSurvey *survey, AcreVisit *visit, AcreScanListing *listing, guint start)
{
  g_autoptr (GString) path = NULL;

  if (acre_excludes_use_paths (survey->excludes)) {
    g_autofree char *relative = acre_visit_dup_path (visit, NULL);

    path = g_string_new (survey->location);
    if (*relative != '\0')
      acre_path_append (path, relative);
  }

  /* Over a network, each request is slow enough to be worth a look at the cancellable. */
  if (survey->reader->measure_many != NULL && !visit->remote && visit->listed == NULL &&
      (visit->place == NULL || (visit->place->children == NULL && !visit->place->automounts)))
    survey->reader->measure_many (visit, listing, start);

  for (guint i = start; i < listing->n_records; i++) {
    AcreRecord *record = &listing->records[i];

    if (g_cancellable_is_cancelled (survey->cancellable))
      break;
    examine (survey, visit, path, listing->names->str + record->name, record);
  }
}

void
acre_survey_finish (const AcreSurvey *survey, AcreVisit *visit)
{
  survey->reader->finish (visit);
  for (; visit != NULL && g_atomic_int_dec_and_test (&visit->n_users); visit = visit->parent)
    survey->reader->close (visit);
}
