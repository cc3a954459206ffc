/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Lists the files of one place's visits, and finds the way through them to a visit. */

#include "config.h"

#include "snapshot/visit-folder.h"

#include <errno.h>
#include <glib/gi18n.h>
#include <glib/gstdio.h>

#include "snapshot/delta-file.h"
#include "snapshot/tree-delta.h"
#include "snapshot/visit-file.h"
#include "tree/sharing.h"

/* Each attempt but the last has met a damaged file, or one that a writer has just replaced. */
#define ATTEMPTS_MAX 16

/* In place of a visit's time. */
#define ANY_WHOLE 0

/* A visit that a search has reached, and the position in the search of the one from which it did. */
typedef struct {
  gint64 time;
  guint source;
} Reached;

static gint64
parse_time (const char *text, char **end)
{
  gint64 time = g_ascii_strtoll (text, end, 10);

  return *text >= '1' && *text <= '9' ? time : 0;
}

gboolean
acre_visit_file_parse (const char *name, AcreVisitFile *file)
{
  char *end;

  file->earlier = file->later = parse_time (name, &end);
  if (file->earlier == 0 || *end != '-')
    return file->earlier != 0 && g_str_equal (end, ".visit");
  file->later = parse_time (end + 1, &end);
  return file->later > file->earlier && g_str_equal (end, ".delta");
}

char *
acre_visit_folder_dup_file_path (const AcreVisitFolder *self, AcreVisitFile file)
{
  if (file.earlier == file.later)
    return g_strdup_printf ("%s/%" G_GINT64_FORMAT ".visit", self->path, file.later);
  return g_strdup_printf ("%s/%" G_GINT64_FORMAT "-%" G_GINT64_FORMAT ".delta", self->path, file.earlier,
                          file.later);
}

GStrv
acre_list_names (const char *folder)
{
  g_autoptr (GDir) dir = g_dir_open (folder, 0, NULL);
  g_autoptr (GStrvBuilder) names = g_strv_builder_new ();

  for (const char *name; dir != NULL && (name = g_dir_read_name (dir)) != NULL;)
    g_strv_builder_add (names, name);
  return g_strv_builder_end (names);
}

static int
compare_times (gconstpointer a, gconstpointer b)
{
  gint64 first = *(const gint64 *) a, second = *(const gint64 *) b;

  return (first > second) - (first < second);
}

static int
compare_files (gconstpointer a, gconstpointer b)
{
  const AcreVisitFile *first = a, *second = b;

  return first->earlier != second->earlier ? compare_times (&first->earlier, &second->earlier)
                                           : compare_times (&first->later, &second->later);
}

gboolean
acre_visit_folder_has_file (const AcreVisitFolder *self, AcreVisitFile file)
{
  return g_array_binary_search (self->files, &file, compare_files, NULL);
}

const AcreVisit *
acre_visit_folder_find (const AcreVisitFolder *self, gint64 time)
{
  guint position;

  return g_array_binary_search (self->visits, &time, compare_times, &position)
             ? &g_array_index (self->visits, AcreVisit, position)
             : NULL;
}

static gboolean
has_reached (const GArray *search, gint64 time)
{
  for (guint i = search->len; i-- > 0;)
    if (g_array_index (search, Reached, i).time == time)
      return TRUE;
  return FALSE;
}

/* Breadth first, from a visit or from every whole one. */
static GArray *
search_from (const AcreVisitFolder *self, gint64 start)
{
  GArray *search = g_array_new (FALSE, FALSE, sizeof (Reached));
  const AcreVisitFile *files = (const AcreVisitFile *) self->files->data;

  if (start != ANY_WHOLE)
    g_array_append_vals (search, &(Reached){ start, G_MAXUINT }, 1);
  for (guint i = self->files->len; start == ANY_WHOLE && i-- > 0;)
    if (files[i].earlier == files[i].later)
      g_array_append_vals (search, &(Reached){ files[i].later, G_MAXUINT }, 1);

  for (guint source = 0; source < search->len; source++) {
    gint64 time = g_array_index (search, Reached, source).time;

    for (guint i = 0; i < self->files->len; i++) {
      gint64 other = files[i].earlier == time ? files[i].later
                     : files[i].later == time ? files[i].earlier
                                              : 0;

      if (other != 0 && !has_reached (search, other))
        g_array_append_vals (search, &(Reached){ other, source }, 1);
    }
  }
  return search;
}

/* Of gint64: the visits on a shortest way, with both ends. Empty if there is none. */
static GArray *
find_way (const AcreVisitFolder *self, gint64 from, gint64 to)
{
  g_autoptr (GArray) search = search_from (self, from);
  GArray *way = g_array_new (FALSE, FALSE, sizeof (gint64));
  guint position = 0;

  while (position < search->len && g_array_index (search, Reached, position).time != to)
    position++;
  for (; position < search->len; position = g_array_index (search, Reached, position).source)
    g_array_prepend_vals (way, &g_array_index (search, Reached, position).time, 1);
  return way;
}

static void
warn (AcreVisitFolder *self, const char *message)
{
  g_free (self->warning);
  self->warning = g_strdup (message);
}

/* Returns whether the file is now out of the way, so that another attempt may do better. */
static gboolean
handle_failure (AcreVisitFolder *self, const char *path, const GError *error)
{
  g_autofree char *aside = g_build_filename (self->path, ACRE_DAMAGED_NAME, NULL);
  gboolean moved;

  if (!g_error_matches (error, G_IO_ERROR, G_IO_ERROR_INVALID_DATA))
    return g_error_matches (error, G_IO_ERROR, G_IO_ERROR_NOT_FOUND);
  moved = g_rename (path, aside) == 0 || errno == ENOENT;
  warn (self, moved ? _ ("A remembered scan was damaged, and has been set aside")
                    : _ ("A remembered scan is damaged"));
  return moved;
}

/* Adds the visits at the file's ends to `mentioned`. Returns FALSE if the file has gone. */
static gboolean
list_file (AcreVisitFolder *self, AcreVisitFile file, GArray *mentioned)
{
  g_autofree char *path = acre_visit_folder_dup_file_path (self, file);
  g_autoptr (GError) error = NULL;
  AcreVisit ends[2] = { { file.earlier }, { file.later } };
  gboolean is_whole = file.earlier == file.later;

  if (is_whole ? acre_visit_file_peek (path, &ends[0].bytes, &error)
               : acre_delta_file_peek (path, ends, &error)) {
    g_array_append_val (self->files, file);
    g_array_append_vals (mentioned, ends, is_whole ? 1 : 2);
  } else if (handle_failure (self, path, error)) {
    return !g_error_matches (error, G_IO_ERROR, G_IO_ERROR_NOT_FOUND);
  } else {
    self->has_others = TRUE;
    warn (self, error->message);
  }
  return TRUE;
}

static gboolean
list_files (AcreVisitFolder *self, GArray *mentioned)
{
  g_auto (GStrv) names = acre_list_names (self->path);
  gboolean is_complete = TRUE;
  AcreVisitFile file;

  self->has_others = FALSE;
  g_array_set_size (self->files, 0);
  g_array_set_size (mentioned, 0);
  for (GStrv name = names; *name != NULL; name++)
    if (acre_visit_file_parse (*name, &file))
      is_complete &= list_file (self, file, mentioned);
  g_array_sort (self->files, compare_files);
  g_array_sort (mentioned, compare_times);
  return is_complete;
}

void
acre_visit_folder_list_again (AcreVisitFolder *self)
{
  g_autoptr (GArray) mentioned = g_array_new (FALSE, FALSE, sizeof (AcreVisit));
  g_autoptr (GArray) search = NULL;
  guint n_lost = 0;

  for (int attempt = 1; !list_files (self, mentioned) && attempt < ATTEMPTS_MAX; attempt++)
    ;
  search = search_from (self, ANY_WHOLE);
  g_array_set_size (self->visits, 0);
  for (guint i = 0; i < mentioned->len; i++) {
    const AcreVisit *visit = &g_array_index (mentioned, AcreVisit, i);

    if (i > 0 && visit[-1].time == visit->time)
      continue;
    if (has_reached (search, visit->time))
      g_array_append_vals (self->visits, visit, 1);
    else
      n_lost++;
  }

  if (n_lost > 0 && !self->has_others) {
    g_free (self->warning);
    self->warning = g_strdup_printf (
        ngettext ("%u remembered scan is lost, since files were damaged or removed",
                  "%u remembered scans are lost, since files were damaged or removed", n_lost),
        n_lost);
  }
}

AcreVisitFolder *
acre_visit_folder_new_at (const char *path, const char *location)
{
  AcreVisitFolder *self = g_new (AcreVisitFolder, 1);

  *self = (AcreVisitFolder){ g_strdup (path), g_strdup (location),
                             g_array_new (FALSE, FALSE, sizeof (AcreVisitFile)),
                             g_array_new (FALSE, FALSE, sizeof (AcreVisit)) };
  acre_visit_folder_list_again (self);
  return self;
}

AcreVisitFolder *
acre_visit_folder_new (const char *location)
{
  g_autofree char *path = acre_visit_folder_dup_path (location);

  return acre_visit_folder_new_at (path, location);
}

void
acre_visit_folder_free (AcreVisitFolder *self)
{
  g_free (self->path);
  g_free (self->location);
  g_array_unref (self->files);
  g_array_unref (self->visits);
  g_free (self->warning);
  g_free (self);
}

static AcreVisitFile
file_between (gint64 a, gint64 b)
{
  return (AcreVisitFile){ MIN (a, b), MAX (a, b) };
}

GBytes *
acre_visit_folder_load_delta (AcreVisitFolder *self, AcreVisitFile file)
{
  g_autofree char *path = acre_visit_folder_dup_file_path (self, file);
  g_autoptr (GError) error = NULL;
  GBytes *delta = acre_delta_file_load (path, &error);

  if (delta == NULL)
    handle_failure (self, path, error);
  return delta;
}

static void
set_damaged (GError **error)
{
  g_set_error_literal (error, G_IO_ERROR, G_IO_ERROR_INVALID_DATA, _ ("A remembered scan is damaged"));
}

static AcreTree *
load_whole (
    AcreVisitFolder *self, const char *path, GBytes **sites, GCancellable *cancellable, GError **error)
{
  g_autoptr (AcreTree) tree = acre_visit_file_load (path, sites, cancellable, error);

  if (tree == NULL || self->location == NULL || g_str_equal (acre_tree_location (tree), self->location))
    return g_steal_pointer (&tree);
  set_damaged (error);
  return NULL;
}

void
acre_visit_folder_check (AcreVisitFolder *self)
{
  for (guint i = 0; i < self->files->len; i++) {
    AcreVisitFile file = g_array_index (self->files, AcreVisitFile, i);
    g_autofree char *path = acre_visit_folder_dup_file_path (self, file);
    g_autoptr (GError) error = NULL;

    if (file.earlier == file.later)
      acre_tree_free (load_whole (self, path, NULL, NULL, &error));
    else
      g_bytes_unref (acre_delta_file_load (path, &error));
    if (error != NULL)
      handle_failure (self, path, error);
  }
  acre_visit_folder_list_again (self);
}

void
acre_forget_runs (AcreTree *tree)
{
  if (!acre_tree_has_actual (tree))
    return;
  for (AcreNode node = 0; node < acre_tree_node_limit (tree); node++)
    if (acre_tree_exists (tree, node))
      acre_tree_set_actual_summary (tree, node, acre_tree_get_actual_summary (tree, node));
  acre_tree_update_sharing (tree);
}

/* They are those of another visit. */
static void
forget_identities (AcreTree *tree)
{
  acre_forget_runs (tree);
  for (AcreNode node = 0; node < acre_tree_node_limit (tree); node++) {
    if (acre_tree_exists (tree, node) && acre_tree_identity (tree, node) != 0) {
      AcreEntry entry = acre_tree_entry (tree, node);

      entry.identity = 0;
      acre_tree_update (tree, node, &entry);
    }
  }
  acre_tree_commit (tree);
}

/* `path` is set to the last file that was read. */
static AcreTree *
follow_way (AcreVisitFolder *self,
            const GArray *way,
            GBytes **sites,
            char **path,
            GCancellable *cancellable,
            GError **error)
{
  const gint64 *times = (const gint64 *) way->data;
  g_autoptr (AcreTree) tree = NULL;

  *path = acre_visit_folder_dup_file_path (self, file_between (times[0], times[0]));
  tree = load_whole (self, *path, sites, cancellable, error);
  for (guint i = 1; tree != NULL && i < way->len; i++) {
    g_autoptr (GBytes) delta = NULL;

    g_free (*path);
    *path = acre_visit_folder_dup_file_path (self, file_between (times[i - 1], times[i]));
    if (g_cancellable_set_error_if_cancelled (cancellable, error) ||
        (delta = acre_delta_file_load (*path, error)) == NULL)
      return NULL;
    if (!acre_delta_apply (delta, times[i] < times[i - 1], tree)) {
      set_damaged (error);
      return NULL;
    }
  }
  if (tree != NULL && way->len > 1)
    forget_identities (tree);
  return g_steal_pointer (&tree);
}

static void
explain_absence (AcreVisitFolder *self, gint64 time, GError **error)
{
  g_autofree char *path = acre_visit_folder_dup_file_path (self, file_between (time, time));
  guint64 bytes;

  if (g_file_test (path, G_FILE_TEST_EXISTS) && !acre_visit_file_peek (path, &bytes, error))
    return;
  if (self->warning != NULL && !self->has_others)
    g_set_error_literal (error, G_IO_ERROR, G_IO_ERROR_INVALID_DATA, self->warning);
  else
    g_set_error_literal (error, G_IO_ERROR, G_IO_ERROR_NOT_FOUND, _ ("That scan is no longer remembered"));
}

AcreTree *
acre_visit_folder_load (
    AcreVisitFolder *self, gint64 time, GBytes **sites, GCancellable *cancellable, GError **error)
{
  g_autofree char *suspect = NULL;

  if (sites != NULL)
    *sites = NULL;
  for (int attempt = 0; attempt < ATTEMPTS_MAX; attempt++) {
    g_autoptr (GArray) way = find_way (self, ANY_WHOLE, time);
    g_autoptr (GBytes) stored_sites = NULL;
    g_autoptr (GError) reason = NULL;
    g_autofree char *path = NULL;
    AcreTree *tree;

    if (way->len == 0)
      break;
    tree = follow_way (self, way, &stored_sites, &path, cancellable, &reason);
    if (tree != NULL && sites != NULL)
      *sites = g_steal_pointer (&stored_sites);
    if (tree != NULL)
      return tree;
    /* A sound delta does not fit either, if a writer has just given its times to other visits. */
    if (g_error_matches (reason, G_IO_ERROR, G_IO_ERROR_INVALID_DATA) && g_strcmp0 (path, suspect) != 0) {
      g_free (suspect);
      suspect = g_steal_pointer (&path);
    } else if (!handle_failure (self, path, reason)) {
      g_propagate_error (error, g_steal_pointer (&reason));
      return NULL;
    }
    acre_visit_folder_list_again (self);
  }
  explain_absence (self, time, error);
  return NULL;
}

static void
step_clear (gpointer step)
{
  g_bytes_unref (((AcreVisitStep *) step)->delta);
}

GArray *
acre_visit_steps_new (void)
{
  GArray *steps = g_array_new (FALSE, FALSE, sizeof (AcreVisitStep));

  g_array_set_clear_func (steps, step_clear);
  return steps;
}

GArray *
acre_visit_folder_load_steps (AcreVisitFolder *self, gint64 from, gint64 to, guint limit)
{
  g_autoptr (GArray) way = find_way (self, from, to);
  const gint64 *times = (const gint64 *) way->data;
  GArray *steps = acre_visit_steps_new ();

  for (guint i = 1; i < way->len && i <= limit; i++) {
    AcreVisitStep step = { acre_visit_folder_load_delta (self, file_between (times[i - 1], times[i])),
                           times[i] < times[i - 1], times[i] };

    if (step.delta == NULL) {
      acre_visit_folder_list_again (self);
      break;
    }
    g_array_append_val (steps, step);
  }
  return steps;
}
