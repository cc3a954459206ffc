/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The folder of remembered visits: $XDG_STATE_HOME/acreage/visits/HASH-OF-LOCATION/TIME.visit.
 *
 * Files appear by rename and never change, so readers need no lock. Writers are serialized by flock(), so
 * that one does not clear away another's temporary file or folder. */

#include "config.h"

#include "snapshot/visits.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gi18n.h>
#include <glib/gstdio.h>
#include <sys/file.h>

#include "snapshot/retention.h"
#include "snapshot/visit-file.h"
#include "system/output.h"
#include "text/text.h"

#define HASH_LENGTH 32
#define SUFFIX ".visit"

/* Each place keeps only the last one, which bounds them. */
#define DAMAGED_NAME "damaged"

char *
acre_visits_dup_folder (void)
{
  return g_build_filename (g_get_user_state_dir (), ACRE_PACKAGE_NAME, "visits", NULL);
}

static char *
dup_place_path (const char *location)
{
  g_autofree char *store = acre_visits_dup_folder ();
  g_autofree char *hash = g_compute_checksum_for_string (G_CHECKSUM_SHA256, location, -1);

  return g_strdup_printf ("%s/%.*s", store, HASH_LENGTH, hash);
}

static char *
dup_visit_path (const char *place, gint64 time)
{
  return g_strdup_printf ("%s/%" G_GINT64_FORMAT SUFFIX, place, time);
}

/* 0 if it is not a visit's name. */
static gint64
time_of_name (const char *name)
{
  char *end;
  gint64 time = g_ascii_strtoll (name, &end, 10);

  return *name >= '1' && *name <= '9' && g_str_equal (end, SUFFIX) ? time : 0;
}

/* Empty if the folder cannot be read. */
static GStrv
list_names (const char *folder)
{
  g_autoptr (GDir) dir = g_dir_open (folder, 0, NULL);
  g_autoptr (GStrvBuilder) names = g_strv_builder_new ();

  for (const char *name; dir != NULL && (name = g_dir_read_name (dir)) != NULL;)
    g_strv_builder_add (names, name);
  return g_strv_builder_end (names);
}

static GPtrArray *
list_places (void)
{
  g_autofree char *store = acre_visits_dup_folder ();
  g_auto (GStrv) names = list_names (store);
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

static int
compare_visits (gconstpointer a, gconstpointer b)
{
  gint64 first = ((const AcreVisit *) a)->time, second = ((const AcreVisit *) b)->time;

  return (first < second) - (first > second);
}

GArray *
acre_visits_list (const char *location)
{
  g_autofree char *place = dup_place_path (location);
  g_auto (GStrv) names = list_names (place);
  GArray *visits = g_array_new (FALSE, FALSE, sizeof (AcreVisit));

  for (GStrv name = names; *name != NULL; name++) {
    AcreVisit visit = { time_of_name (*name) };
    g_autofree char *path = dup_visit_path (place, visit.time);
    g_autoptr (GError) error = NULL;

    /* A damaged one is listed, so that loading it sets it aside and tells the user. */
    if (visit.time != 0 && (acre_visit_file_peek (path, &visit.bytes, &error) ||
                            g_error_matches (error, G_IO_ERROR, G_IO_ERROR_INVALID_DATA)))
      g_array_append_val (visits, visit);
  }
  g_array_sort (visits, compare_visits);
  return visits;
}

static void
set_aside (const char *place, const char *path, GError **error)
{
  g_autofree char *aside = g_build_filename (place, DAMAGED_NAME, NULL);
  gboolean moved = g_rename (path, aside) == 0 || errno == ENOENT;

  g_set_error_literal (error, G_IO_ERROR, G_IO_ERROR_INVALID_DATA,
                       moved ? _ ("A remembered scan was damaged, and has been set aside")
                             : _ ("A remembered scan is damaged"));
}

AcreTree *
acre_visits_load (
    const char *location, gint64 time, GBytes **sites, GCancellable *cancellable, GError **error)
{
  g_autofree char *place = dup_place_path (location);
  g_autofree char *path = dup_visit_path (place, time);
  g_autoptr (GError) reason = NULL;
  g_autoptr (GBytes) stored_sites = NULL;
  g_autoptr (AcreTree) tree = acre_visit_file_load (path, &stored_sites, cancellable, &reason);
  gboolean is_whole = tree != NULL && g_str_equal (acre_tree_location (tree), location);

  if (sites != NULL)
    *sites = is_whole ? g_steal_pointer (&stored_sites) : NULL;
  if (is_whole)
    return g_steal_pointer (&tree);

  if (tree != NULL || g_error_matches (reason, G_IO_ERROR, G_IO_ERROR_INVALID_DATA))
    set_aside (place, path, error);
  else if (g_error_matches (reason, G_IO_ERROR, G_IO_ERROR_NOT_FOUND))
    g_set_error_literal (error, G_IO_ERROR, G_IO_ERROR_NOT_FOUND, _ ("That scan is no longer remembered"));
  else
    g_propagate_error (error, g_steal_pointer (&reason));
  return NULL;
}

static gboolean
is_temp (const char *name)
{
  return g_str_has_prefix (name, ACRE_TEMP_PREFIX);
}

/* Removes only files that are ours by their names, and then the folder if that has emptied it. */
static gboolean
remove_place (const char *place, GError **error)
{
  g_auto (GStrv) names = list_names (place);

  for (GStrv name = names; *name != NULL; name++) {
    g_autofree char *path = g_build_filename (place, *name, NULL);

    if ((time_of_name (*name) != 0 || is_temp (*name) || g_str_equal (*name, DAMAGED_NAME)) &&
        g_unlink (path) < 0 && errno != ENOENT)
      return fail_at (path, error);
  }
  return g_rmdir (place) == 0 || errno == ENOENT || (errno == ENOTEMPTY && names[0] != NULL) ||
         errno == ENOTDIR || fail_at (place, error);
}

/* With the lock held, any temporary file is one that a crash has left. */
static void
list_stored_visits (const char *place, guint index, const char *pinned_path, GArray *visits)
{
  g_auto (GStrv) names = list_names (place);

  for (GStrv name = names; *name != NULL; name++) {
    g_autofree char *path = g_build_filename (place, *name, NULL);
    AcreStoredVisit visit = { index, time_of_name (*name), .pinned = g_str_equal (path, pinned_path) };
    GStatBuf status;

    if (is_temp (*name)) {
      g_unlink (path);
    } else if (visit.time != 0 && g_lstat (path, &status) == 0) {
      visit.size = status.st_size;
      g_array_append_val (visits, visit);
    }
  }
}

static void
prune (const char *pinned_path)
{
  g_autoptr (GPtrArray) places = list_places ();
  g_autoptr (GArray) visits = g_array_new (FALSE, FALSE, sizeof (AcreStoredVisit));
  g_autofree gboolean *in_use = g_new0 (gboolean, places->len + 1);

  for (guint i = 0; i < places->len; i++)
    list_stored_visits (places->pdata[i], i, pinned_path, visits);
  acre_retention_decide (visits);

  for (guint i = 0; i < visits->len; i++) {
    const AcreStoredVisit *visit = &g_array_index (visits, AcreStoredVisit, i);
    g_autofree char *path = dup_visit_path (places->pdata[visit->place], visit->time);

    in_use[visit->place] |= visit->keep;
    if (!visit->keep)
      g_unlink (path);
  }
  for (guint i = 0; i < places->len; i++)
    if (!in_use[i])
      remove_place (places->pdata[i], NULL);
}

static gboolean
make_private_folder (const char *path, GError **error)
{
  if (g_mkdir_with_parents (path, 0700) < 0)
    return fail_at (path, error);
  g_chmod (path, 0700);
  return TRUE;
}

gboolean
acre_visits_save (const AcreTree *tree, GBytes *sites, gint64 time, gint64 replaces, GError **error)
{
  g_autofree char *store = acre_visits_dup_folder ();
  g_autofree char *place = dup_place_path (acre_tree_location (tree));
  g_autofree char *path = dup_visit_path (place, time);
  g_autofree char *replaced = dup_visit_path (place, replaces);
  gboolean saved = make_private_folder (store, error);
  int lock = lock_store ();

  saved = saved && make_private_folder (place, error) && acre_visit_file_save (path, tree, sites, error);
  if (saved && replaces != 0 && replaces != time)
    g_unlink (replaced);
  if (saved)
    prune (path);
  else
    /* Translators: the cause follows. */
    g_prefix_error (error, _ ("Could not remember this scan: "));
  unlock_store (lock);
  return saved;
}

gboolean
acre_visits_forget (const char *location, GError **error)
{
  int lock = lock_store ();
  g_autoptr (GPtrArray) places = location == NULL ? list_places () : g_ptr_array_new_with_free_func (g_free);
  gboolean forgotten = TRUE;

  if (location != NULL)
    g_ptr_array_add (places, dup_place_path (location));
  for (guint i = 0; i < places->len; i++)
    forgotten &= remove_place (places->pdata[i], forgotten ? error : NULL);
  unlock_store (lock);
  return forgotten;
}
