/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Writes the deltas and whole visits that a place lacks, and then removes the files that it can do without.
 */

#include "snapshot/visit-chain.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gstdio.h>

#include "snapshot/delta-file.h"
#include "snapshot/tree-delta.h"
#include "snapshot/visit-file.h"
#include "tree/roots.h"

/* The first release left only whole visits. Turning them into deltas goes on at the next save after this
 * long, so that quitting does not wait for all of them. */
#define CONVERSION_US (3 * G_TIME_SPAN_SECOND)

typedef struct {
  AcreVisitFolder *folder;
  GArray *kept; /* of AcreVisit, oldest first */
  const AcreTree *given;
  gint64 given_time;
  GArray *linked; /* of gboolean: for each kept visit, whether a delta leads to the next */
} Chain;

static AcreVisitFile
whole (gint64 time)
{
  return (AcreVisitFile){ time, time };
}

/* A loaded tree is also stored in `owner`. */
static const AcreTree *
get_tree (Chain *chain, gint64 time, AcreTree **owner, GError **error)
{
  if (chain->given != NULL && time == chain->given_time)
    return chain->given;
  if (*owner == NULL)
    *owner = acre_visit_folder_load (chain->folder, time, NULL, NULL, error);
  return *owner;
}

/* `later` may hold the later tree already, and is left holding the earlier one. Trees of two kinds, as when a
 * file has replaced a folder, get no delta. */
static gboolean
write_delta (Chain *chain, guint position, AcreTree **later, GError **error)
{
  const AcreVisit *ends = &g_array_index (chain->kept, AcreVisit, position);
  g_autofree char *path =
      acre_visit_folder_dup_file_path (chain->folder, (AcreVisitFile){ ends[0].time, ends[1].time });
  g_autoptr (AcreTree) loaded = g_steal_pointer (later);
  const AcreTree *after = get_tree (chain, ends[1].time, &loaded, error);
  const AcreTree *before = after != NULL ? get_tree (chain, ends[0].time, later, error) : NULL;
  g_autoptr (GBytes) delta = NULL;

  if (before == NULL || acre_tree_is_combined (before) != acre_tree_is_combined (after))
    return before != NULL;
  delta = acre_delta_new (before, after);
  g_array_index (chain->linked, gboolean, position) = TRUE;
  return acre_delta_file_save (path, ends, delta, error);
}

static gboolean
write_deltas (Chain *chain, GError **error)
{
  const AcreVisit *kept = (const AcreVisit *) chain->kept->data;
  gint64 deadline = g_get_monotonic_time () + CONVERSION_US;
  g_autoptr (AcreTree) later = NULL;

  for (guint i = chain->kept->len; i-- > 1;) {
    gboolean exists =
        acre_visit_folder_has_file (chain->folder, (AcreVisitFile){ kept[i - 1].time, kept[i].time });
    gboolean can_wait = g_get_monotonic_time () > deadline &&
                        acre_visit_folder_has_file (chain->folder, whole (kept[i - 1].time));

    g_array_index (chain->linked, gboolean, i - 1) = exists;
    if (exists || can_wait)
      g_clear_pointer (&later, acre_tree_free);
    else if (!write_delta (chain, i - 1, &later, error))
      return FALSE;
  }
  return TRUE;
}

static gboolean
is_an_end (const Chain *chain, guint position)
{
  return position == 0 || !g_array_index (chain->linked, gboolean, position - 1) ||
         !g_array_index (chain->linked, gboolean, position);
}

static gboolean
write_ends (Chain *chain, GError **error)
{
  for (guint i = 0; i < chain->kept->len; i++) {
    gint64 time = g_array_index (chain->kept, AcreVisit, i).time;
    g_autofree char *path = acre_visit_folder_dup_file_path (chain->folder, whole (time));
    g_autoptr (AcreTree) tree = NULL;

    if (!is_an_end (chain, i) || acre_visit_folder_has_file (chain->folder, whole (time)))
      continue;
    tree = acre_visit_folder_load (chain->folder, time, NULL, NULL, error);
    if (tree == NULL || !acre_visit_file_save (path, tree, NULL, error))
      return FALSE;
  }
  return TRUE;
}

/* Without it a power cut could keep the removals and lose the renames. */
static gboolean
sync_folder (const char *path, GError **error)
{
  int fd = open (path, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  int reason = fd < 0 || fsync (fd) < 0 ? errno : 0;

  if (fd >= 0)
    g_close (fd, NULL);
  if (reason == 0 || reason == EINVAL || reason == ENOTSUP)
    return TRUE;
  g_set_error_literal (error, G_IO_ERROR, g_io_error_from_errno (reason), g_strerror (reason));
  return FALSE;
}

static gboolean
is_needed (const Chain *chain, AcreVisitFile file)
{
  const AcreVisit *kept = (const AcreVisit *) chain->kept->data;

  for (guint i = 0; i < chain->kept->len; i++)
    if (kept[i].time == file.earlier)
      return file.later == file.earlier ? is_an_end (chain, i)
                                        : i + 1 < chain->kept->len && kept[i + 1].time == file.later;
  /* A later version may know the way to it. */
  return chain->folder->has_others && acre_visit_folder_find (chain->folder, file.earlier) == NULL;
}

/* Oldest first, so that a dropped visit can be loaded for as long as any file mentions it. */
static void
remove_the_rest (const Chain *chain)
{
  for (guint i = 0; i < chain->folder->files->len; i++) {
    AcreVisitFile file = g_array_index (chain->folder->files, AcreVisitFile, i);
    g_autofree char *path = acre_visit_folder_dup_file_path (chain->folder, file);

    if (!is_needed (chain, file))
      g_unlink (path);
  }
}

static gboolean
is_dropped (const GArray *dropped, gint64 time)
{
  for (guint i = 0; i < dropped->len; i++)
    if (g_array_index (dropped, gint64, i) == time)
      return TRUE;
  return FALSE;
}

static gboolean
attempt (Chain chain, const GArray *dropped, GError **error)
{
  g_autoptr (GArray) kept = chain.kept = g_array_copy (chain.folder->visits);
  g_autoptr (GArray) linked = chain.linked = g_array_new (FALSE, TRUE, sizeof (gboolean));

  for (guint i = kept->len; i-- > 0;)
    if (is_dropped (dropped, g_array_index (kept, AcreVisit, i).time))
      g_array_remove_index (kept, i);
  g_array_set_size (linked, kept->len);

  if (!write_deltas (&chain, error) || !write_ends (&chain, error) ||
      !sync_folder (chain.folder->path, error))
    return FALSE;
  /* Damage that was met on the way has changed which files are needed. */
  if (chain.folder->warning == NULL || chain.folder->has_others)
    remove_the_rest (&chain);
  return TRUE;
}

gboolean
acre_visit_chain_rebuild (
    AcreVisitFolder *folder, const GArray *dropped, const AcreTree *newest, gint64 time, GError **error)
{
  g_autofree char *warning = NULL;
  g_autoptr (GError) reason = NULL;
  guint n_attempts = folder->files->len + 1;

  /* Each new warning is for a file that has been set aside. */
  do {
    if (folder->warning != NULL) {
      g_free (warning);
      warning = g_steal_pointer (&folder->warning);
    }
    g_clear_error (&reason);
    attempt ((Chain){ folder, .given = newest, .given_time = time }, dropped, &reason);
    acre_visit_folder_list_again (folder);
  } while (folder->warning != NULL && !folder->has_others && --n_attempts > 0 &&
           (reason == NULL || g_error_matches (reason, G_IO_ERROR, G_IO_ERROR_INVALID_DATA)));

  if (folder->warning == NULL)
    folder->warning = g_steal_pointer (&warning);
  if (reason == NULL)
    return TRUE;
  g_propagate_error (error, g_steal_pointer (&reason));
  return FALSE;
}
