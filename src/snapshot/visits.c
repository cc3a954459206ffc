/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The folder of remembered visits: $XDG_STATE_HOME/acreage/visits, with a folder for each place that is named
 * by the hash of its location. Writers are serialized by flock(). */

#include "config.h"

#include "snapshot/visits.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gi18n.h>
#include <glib/gstdio.h>
#include <sys/file.h>

#include "snapshot/retention.h"
#include "snapshot/visit-chain.h"
#include "snapshot/visit-file.h"
#include "system/output.h"
#include "text/text.h"

#define HASH_LENGTH 32
#define SOURCE_NAME "source"

char *
acre_visits_dup_folder (void)
{
  return g_build_filename (g_get_user_state_dir (), ACRE_PACKAGE_NAME, "visits", NULL);
}

char *
acre_visit_folder_dup_path (const char *location)
{
  g_autofree char *store = acre_visits_dup_folder ();
  g_autofree char *hash = g_compute_checksum_for_string (G_CHECKSUM_SHA256, location, -1);

  return g_strdup_printf ("%s/%.*s", store, HASH_LENGTH, hash);
}

static GPtrArray *
list_places (void)
{
  g_autofree char *store = acre_visits_dup_folder ();
  g_auto (GStrv) names = acre_list_names (store);
  GPtrArray *places = g_ptr_array_new_with_free_func (g_free);

  for (GStrv name = names; *name != NULL; name++)
    if (strlen (*name) == HASH_LENGTH && strspn (*name, "0123456789abcdef") == HASH_LENGTH)
      g_ptr_array_add (places, g_build_filename (store, *name, NULL));
  return places;
}

static gboolean
fail_at (const char *path, GError **error)
{
  int reason = errno;
  g_autofree char *text = acre_text_from_name (path);

  g_set_error (error, G_IO_ERROR, g_io_error_from_errno (reason), "%s: %s", text, g_strerror (reason));
  return FALSE;
}

/* A descriptor to close afterwards, or -1. Where files cannot be locked, writers go ahead without. */
static int
lock_store (void)
{
  g_autofree char *store = acre_visits_dup_folder ();
  g_autofree char *path = g_build_filename (store, "lock", NULL);
  int fd = open (path, O_RDWR | O_CREAT | O_CLOEXEC, 0600);

  while (fd >= 0 && flock (fd, LOCK_EX) < 0 && errno == EINTR)
    ;
  return fd;
}

static void
unlock_store (int fd)
{
  if (fd >= 0)
    g_close (fd, NULL);
}

GArray *
acre_visits_list (const char *location)
{
  g_autoptr (AcreVisitFolder) folder = acre_visit_folder_new (location);
  GArray *visits = g_array_new (FALSE, FALSE, sizeof (AcreVisit));

  for (guint i = folder->visits->len; i-- > 0;)
    g_array_append_vals (visits, &g_array_index (folder->visits, AcreVisit, i), 1);
  return visits;
}

AcreTree *
acre_visits_load (
    const char *location, gint64 time, GBytes **sites, GCancellable *cancellable, GError **error)
{
  g_autoptr (AcreVisitFolder) folder = acre_visit_folder_new (location);

  return acre_visit_folder_load (folder, time, sites, cancellable, error);
}

static GPtrArray *
list_places_of (const char *location)
{
  GPtrArray *places = location == NULL ? list_places () : g_ptr_array_new_with_free_func (g_free);

  if (location != NULL)
    g_ptr_array_add (places, acre_visit_folder_dup_path (location));
  return places;
}

GPtrArray *
acre_visits_list_sources (const char *location)
{
  g_autoptr (GPtrArray) places = list_places_of (location);
  GPtrArray *sources = g_ptr_array_new_with_free_func ((GDestroyNotify) g_bytes_unref);

  for (guint i = 0; i < places->len; i++) {
    g_autofree char *path = g_build_filename (places->pdata[i], SOURCE_NAME, NULL);
    char *contents;
    gsize size;

    if (g_file_get_contents (path, &contents, &size, NULL))
      g_ptr_array_add (sources, g_bytes_new_take (contents, size));
  }
  return sources;
}

static gboolean
is_temp (const char *name)
{
  return g_str_has_prefix (name, ACRE_TEMP_PREFIX);
}

/* Deltas from the oldest on, and then the rest, so that no reader finds a visit cut off from the newest. */
static int
compare_for_removal (const void *a, const void *b)
{
  const char *first = *(char *const *) a, *second = *(char *const *) b;
  int order = (strchr (second, '-') != NULL) - (strchr (first, '-') != NULL);

  return order != 0 ? order : strcmp (first, second);
}

/* Removes only files that are ours by their names, and then the folder if that has emptied it. */
static gboolean
remove_place (const char *place, GError **error)
{
  g_auto (GStrv) names = acre_list_names (place);

  qsort (names, g_strv_length (names), sizeof *names, compare_for_removal);
  for (GStrv name = names; *name != NULL; name++) {
    g_autofree char *path = g_build_filename (place, *name, NULL);
    AcreVisitFile file;

    if ((acre_visit_file_parse (*name, &file) || is_temp (*name) || g_str_equal (*name, ACRE_DAMAGED_NAME) ||
         g_str_equal (*name, SOURCE_NAME)) &&
        g_unlink (path) < 0 && errno != ENOENT)
      return fail_at (path, error);
  }
  return g_rmdir (place) == 0 || errno == ENOENT || (errno == ENOTEMPTY && names[0] != NULL) ||
         errno == ENOTDIR || fail_at (place, error);
}

/* The place's visits are those from `first` on. */
static AcreStoredVisit *
ensure_stored_visit (GArray *visits, guint first, guint place, gint64 time)
{
  guint position = first;

  while (position < visits->len && g_array_index (visits, AcreStoredVisit, position).time != time)
    position++;
  if (position == visits->len)
    g_array_append_vals (visits, &(AcreStoredVisit){ place, time }, 1);
  return &g_array_index (visits, AcreStoredVisit, position);
}

/* A visit is charged what dropping it and all before it would free. So a delta counts for its earlier end,
 * and the whole copy of the oldest visit, which passes on to the next oldest, for the last but one. */
static void
charge_oldest_copy (GArray *visits, guint first, AcreVisitFile oldest, guint64 size)
{
  AcreStoredVisit *latest = NULL, *second = NULL;

  for (guint i = first; i < visits->len; i++) {
    AcreStoredVisit *visit = &g_array_index (visits, AcreStoredVisit, i);

    if (latest == NULL || visit->time > latest->time) {
      second = latest;
      latest = visit;
    } else if (second == NULL || visit->time > second->time) {
      second = visit;
    }
  }
  if (second != NULL && oldest.earlier < second->time) {
    second->size += size;
    ensure_stored_visit (visits, first, second->place, oldest.earlier)->size -= size;
  }
}

/* With the lock held, any temporary file is one that a crash has left. */
static void
list_stored_visits (const char *place, guint index, GArray *visits)
{
  g_auto (GStrv) names = acre_list_names (place);
  AcreVisitFile file, oldest = { G_MAXINT64 };
  guint64 oldest_size = 0;
  guint first = visits->len;

  for (GStrv name = names; *name != NULL; name++) {
    g_autofree char *path = g_build_filename (place, *name, NULL);
    GStatBuf status;

    if (is_temp (*name)) {
      g_unlink (path);
    } else if (acre_visit_file_parse (*name, &file) && g_lstat (path, &status) == 0) {
      ensure_stored_visit (visits, first, index, file.later);
      ensure_stored_visit (visits, first, index, file.earlier)->size += status.st_size;
      if (file.earlier == file.later && file.earlier < oldest.earlier) {
        oldest = file;
        oldest_size = status.st_size;
      }
    }
  }
  charge_oldest_copy (visits, first, oldest, oldest_size);
}

static void
rebuild (AcreVisitFolder *folder, const GArray *dropped, const AcreTree *tree, AcreNewVisit *visit)
{
  g_autoptr (GError) error = NULL;

  if (!acre_visit_chain_rebuild (folder, dropped, tree, visit->time, &error) && visit->warning == NULL)
    /* Translators: the cause follows. */
    visit->warning = g_strconcat (_ ("Could not compact the remembered scans: "), error->message, NULL);
  if (visit->warning == NULL && !folder->has_others)
    visit->warning = g_strdup (folder->warning);
}

static void
prune_place (const char *place, guint index, const GArray *visits, gboolean is_own, AcreNewVisit *added)
{
  g_autoptr (GArray) dropped = g_array_new (FALSE, FALSE, sizeof (gint64));
  gboolean in_use = FALSE;

  for (guint i = 0; i < visits->len; i++) {
    const AcreStoredVisit *visit = &g_array_index (visits, AcreStoredVisit, i);

    in_use |= visit->place == index && visit->keep;
    if (visit->place == index && !visit->keep)
      g_array_append_vals (dropped, &visit->time, 1);
  }
  if (!in_use) {
    remove_place (place, NULL);
  } else if (dropped->len > 0) {
    g_autoptr (AcreVisitFolder) folder = acre_visit_folder_new_at (place, NULL);

    rebuild (folder, dropped, is_own ? added->tree : NULL, added);
  }
}

static void
prune (const char *own_place, AcreNewVisit *added)
{
  g_autoptr (GPtrArray) places = list_places ();
  g_autoptr (GArray) visits = g_array_new (FALSE, FALSE, sizeof (AcreStoredVisit));

  for (guint i = 0; i < places->len; i++) {
    guint first = visits->len;

    list_stored_visits (places->pdata[i], i, visits);
    if (g_str_equal (places->pdata[i], own_place))
      ensure_stored_visit (visits, first, i, added->time)->pinned = TRUE;
  }
  acre_retention_decide (visits);
  for (guint i = 0; i < places->len; i++)
    prune_place (places->pdata[i], i, visits, g_str_equal (places->pdata[i], own_place), added);
}

static gboolean
make_private_folder (const char *path, GError **error)
{
  if (g_mkdir_with_parents (path, 0700) < 0)
    return fail_at (path, error);
  g_chmod (path, 0700);
  return TRUE;
}

/* A delta names its ends by their times, so no time that a file mentions may get another tree. */
static gint64
find_free_second (const char *place, gint64 time)
{
  g_autoptr (GArray) visits = g_array_new (FALSE, FALSE, sizeof (AcreStoredVisit));
  guint n_visits;

  list_stored_visits (place, 0, visits);
  n_visits = visits->len;
  while (ensure_stored_visit (visits, 0, 0, time) != NULL && visits->len == n_visits)
    time++;
  return time;
}

static void
write_bytes (AcreOutput *output, gconstpointer bytes)
{
  g_string_append_len (output->pending, g_bytes_get_data ((GBytes *) bytes, NULL),
                       (gssize) g_bytes_get_size ((GBytes *) bytes));
}

static gboolean
save_source (const char *place, const AcreNewVisit *visit, GError **error)
{
  g_autoptr (GPtrArray) known = acre_visits_list_sources (acre_tree_location (visit->tree));
  g_autofree char *path = g_build_filename (place, SOURCE_NAME, NULL);
  g_autoptr (GFile) file = g_vfs_get_file_for_path (g_vfs_get_local (), path);

  return visit->source == NULL || (known->len > 0 && g_bytes_equal (known->pdata[0], visit->source)) ||
         acre_output_to_file (file, 0600, NULL, write_bytes, visit->source, NULL, error);
}

static GBytes *
load_last_sites (AcreVisitFolder *folder)
{
  GBytes *sites = NULL;

  if (folder->visits->len > 0)
    acre_tree_free (acre_visit_folder_load (
        folder, g_array_index (folder->visits, AcreVisit, folder->visits->len - 1).time, &sites, NULL, NULL));
  return sites;
}

/* The visit is safe once it is there whole. All that follows only saves space. */
static gboolean
add_locked (AcreNewVisit *visit, GError **error)
{
  g_autoptr (AcreVisitFolder) folder = acre_visit_folder_new (acre_tree_location (visit->tree));
  g_autoptr (GArray) dropped = g_array_new (FALSE, FALSE, sizeof (gint64));
  g_autoptr (GBytes) sites = visit->sites != NULL ? g_bytes_ref (visit->sites) : load_last_sites (folder);
  g_autofree char *path = NULL;

  visit->time = find_free_second (folder->path, visit->time);
  path = acre_visit_folder_dup_file_path (folder, (AcreVisitFile){ visit->time, visit->time });
  if (!make_private_folder (folder->path, error) || !save_source (folder->path, visit, error) ||
      !acre_visit_file_save (path, visit->tree, sites, error))
    return FALSE;

  if (visit->replaces != visit->time)
    g_array_append_vals (dropped, &visit->replaces, 1);
  acre_visit_folder_list_again (folder);
  rebuild (folder, dropped, visit->tree, visit);
  prune (folder->path, visit);
  return TRUE;
}

gboolean
acre_visits_add (AcreNewVisit *visit, GError **error)
{
  g_autofree char *store = acre_visits_dup_folder ();
  gboolean saved = make_private_folder (store, error);
  int lock = lock_store ();

  saved = saved && add_locked (visit, error);
  if (!saved)
    /* Translators: the cause follows. */
    g_prefix_error (error, _ ("Could not remember this scan: "));
  unlock_store (lock);
  return saved;
}

gboolean
acre_visits_save (const AcreTree *tree, GBytes *sites, gint64 time, gint64 replaces, GError **error)
{
  AcreNewVisit visit = { tree, sites, .time = time, .replaces = replaces };
  gboolean saved = acre_visits_add (&visit, error);

  g_free (visit.warning);
  return saved;
}

gboolean
acre_visits_forget (const char *location, GError **error)
{
  int lock = lock_store ();
  g_autoptr (GPtrArray) places = list_places_of (location);
  gboolean forgotten = TRUE;

  for (guint i = 0; i < places->len; i++)
    forgotten &= remove_place (places->pdata[i], forgotten ? error : NULL);
  unlock_store (lock);
  return forgotten;
}
