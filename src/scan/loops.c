/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Finds a folder that lies inside itself, without relying on inode numbers.
 *
 * If a folder is its own ancestor, the path from that ancestor down to it can be followed again from the
 * folder, and again. A real chain of equal folders comes to a last one that lacks the next name. A loop
 * either never does, or lists the name and fails to enter it, once the server has followed too many links. */

#include "scan/loops.h"

#include <limits.h>
#include <string.h>
#include <time.h>

#include "scan/folder-probe.h"

/* So many equal rounds make a loop. More tells longer real chains from loops, and takes longer for a loop. */
#define ROUNDS 256
/* Enough where the inode number is the same too, or where no path can reach further. */
#define FEW_ROUNDS 16
/* Enough where the path ends at a link, as servers show one that they cannot follow any more. */
#define ROUNDS_BEFORE_LINK 4

/* A time this close to now may be made up: some file systems give every folder the current time. */
#define RECENT_S 5

typedef struct {
  GFile *folder; /* the deepest that was reached */
  GString *path; /* to it from the root */
  guint n_rounds;
  GCancellable *cancellable;
} Descent;

static gboolean
has_same_inode (const AcreEntry *a, const AcreEntry *b)
{
  return a->inode != 0 && a->inode == b->inode;
}

static gboolean
may_be_same (const AcreEntry *a, const AcreEntry *b)
{
  return (a->mtime == b->mtime && a->mtime_us == b->mtime_us) ||
         MIN (a->mtime, b->mtime) + (gint64) RECENT_S >= time (NULL);
}

/* The verdict when the next name leads to no folder. `found` is what it leads to, or NULL. */
static AcreLoop
judge_end (const Descent *descent, const char *name, const AcreEntry *found, gboolean same_inode)
{
  g_autoptr (GHashTable) names = NULL;

  if (found != NULL)
    return found->kind == ACRE_KIND_SYMLINK && (same_inode || descent->n_rounds >= ROUNDS_BEFORE_LINK)
               ? ACRE_LOOP_FOUND
               : ACRE_LOOP_NONE;
  names = acre_probe_names (descent->folder, descent->cancellable);
  if (names != NULL && !g_hash_table_contains (names, name))
    return ACRE_LOOP_NONE;
  if (descent->n_rounds >= FEW_ROUNDS)
    return ACRE_LOOP_FOUND;
  if (descent->path->len + NAME_MAX >= PATH_MAX / 2)
    return ACRE_LOOP_UNDECIDED;
  return names != NULL ? ACRE_LOOP_FOUND : ACRE_LOOP_NONE;
}

/* Goes many rounds in one lookup, as far as they lead to an equal folder. A server may be asked for each name
 * of each path, so going name by name would take time by the square of the depth. */
static void
leap (Descent *descent, char **names, const AcreEntry *own)
{
  g_autofree char *round = g_strjoinv ("/", names);

  for (guint n = ROUNDS - descent->n_rounds; n > 1 && descent->n_rounds < ROUNDS; n = (n + 1) / 2) {
    g_autoptr (GString) way = g_string_new (round);
    g_autoptr (GFile) next = NULL;
    AcreEntry found;

    for (guint i = 1; i < n; i++)
      acre_path_append (way, round);
    next = g_file_resolve_relative_path (descent->folder, way->str);
    if (acre_probe_entry (next, &found, descent->cancellable) && found.kind == ACRE_KIND_FOLDER &&
        may_be_same (own, &found)) {
      g_set_object (&descent->folder, next);
      acre_path_append (descent->path, way->str);
      descent->n_rounds += n;
    }
  }
}

/* Follows the names from the folder, round after round. They lead from `ancestor` to the folder. */
static AcreLoop
follow (Descent *descent, GFile *ancestor, char **names, const AcreEntry *own)
{
  g_autoptr (GFile) folder = g_object_ref (descent->folder);
  AcreEntry found = { 0 };
  gboolean same_inode = FALSE;

  while (descent->n_rounds < (same_inode ? FEW_ROUNDS : ROUNDS)) {
    for (char **name = names; *name != NULL; name++) {
      g_autoptr (GFile) next = g_file_get_child (descent->folder, *name);
      gboolean exists = acre_probe_entry (next, &found, descent->cancellable);

      if (!exists || found.kind != ACRE_KIND_FOLDER)
        return descent->n_rounds > 0 ? judge_end (descent, *name, exists ? &found : NULL, same_inode)
                                     : ACRE_LOOP_NONE;
      g_set_object (&descent->folder, next);
      acre_path_append (descent->path, *name);
    }
    if (!may_be_same (own, &found) ||
        (descent->n_rounds == 0 && acre_probe_digest (ancestor, FALSE, descent->cancellable) !=
                                       acre_probe_digest (folder, FALSE, descent->cancellable)))
      return ACRE_LOOP_NONE;
    same_inode = has_same_inode (own, &found);
    if (++descent->n_rounds == ROUNDS_BEFORE_LINK && !same_inode)
      leap (descent, names, own);
  }
  return ACRE_LOOP_FOUND;
}

static gboolean
lists_folder (const AcreScanListing *listing, guint start, const char *name)
{
  for (guint i = start; i < listing->n_records; i++)
    if (listing->records[i].entry.kind == ACRE_KIND_FOLDER &&
        g_str_equal (listing->names->str + listing->records[i].name, name))
      return TRUE;
  return FALSE;
}

/* Spares each folder of a long real chain from following it again. */
static gboolean
is_on_known_chain (const AcreFolderJob *job, const char *path)
{
  for (; job != NULL; job = job->parent) {
    const char *chain = job->checks != NULL ? g_atomic_pointer_get (&job->checks->chain) : NULL;

    if (chain != NULL)
      return acre_path_below (chain, path) != NULL;
  }
  return FALSE;
}

static void
remember_chain (AcreFolderJob *job, const char *path)
{
  char *chain = g_strdup (path);

  if (!g_atomic_pointer_compare_and_exchange (&job->checks->chain, NULL, chain))
    g_free (chain);
}

static GFile *
resolve_names (GFile *root, char **names, guint n_names)
{
  GFile *file = g_object_ref (root);

  for (guint i = 0; i < n_names; i++) {
    g_autoptr (GFile) parent = file;

    file = g_file_get_child (parent, names[i]);
  }
  return file;
}

AcreLoop
acre_loop_find (
    GFile *root, AcreFolderJob *job, const AcreScanListing *listing, guint start, GCancellable *cancellable)
{
  g_autofree char *path = acre_folder_job_dup_path (job, NULL);
  g_auto (GStrv) names = g_strsplit (path, "/", -1);
  guint n_names = is_on_known_chain (job, path) ? 0 : g_strv_length (names);
  AcreLoop loop = ACRE_LOOP_NONE;

  for (guint i = n_names; i-- > 0 && loop == ACRE_LOOP_NONE;) {
    g_autoptr (GFile) ancestor = NULL;
    g_autoptr (GString) reached = NULL;
    Descent descent;

    if (!lists_folder (listing, start, names[i]))
      continue;
    ancestor = resolve_names (root, names, i);
    reached = g_string_new (path);
    descent = (Descent){ resolve_names (root, names, n_names), reached, 0, cancellable };
    loop = follow (&descent, ancestor, names + i, &job->entry);
    g_object_unref (descent.folder);
    if (loop == ACRE_LOOP_NONE && descent.n_rounds > 1) {
      remember_chain (job, reached->str);
      break;
    }
  }
  return loop;
}
