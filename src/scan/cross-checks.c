/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The checks that a worker adds to its steps where a file system may mislead. */

#include "scan/cross-checks.h"

#include <errno.h>

#include "scan/folder-probe.h"
#include "scan/loops.h"

/* A name can go, come back and go again between the calls, but hardly so many times in step with them. The
 * lower number is for a folder whose time has not changed meanwhile. */
#define MIN_RELISTINGS 3
#define MAX_RELISTINGS 12
#define RELISTING_PAUSE_US 3000
#define QUIET_US (2 * G_TIME_SPAN_SECOND)

/* For the same reason a name can be listed twice, but not so often. */
#define MAX_NAME_REPEATS 8

gboolean
acre_job_needs_cross_checks (const AcreScanContext *context, const AcreFolderJob *job)
{
  return job->remote || context->mounts == NULL;
}

gboolean
acre_cross_check_folder_exists (const AcreScanContext *context, const AcreFolderJob *job)
{
  g_autoptr (GFile) folder = acre_folder_job_dup_file (job, context->root);
  AcreEntry entry;

  return acre_probe_entry (folder, &entry, context->cancellable) && entry.kind == ACRE_KIND_FOLDER;
}

/* Brent's way to find a cycle: a name is kept until the listing has doubled in length. */
static gboolean
goes_in_circles (AcreFolderJob *job, const AcreScanListing *listing)
{
  for (guint i = 0; i < listing->n_records; i++) {
    const char *name = listing->names->str + listing->records[i].name;

    job->checks->n_listed++;
    if (g_strcmp0 (name, job->checks->kept_name) == 0 && ++job->checks->n_name_repeats == MAX_NAME_REPEATS)
      return TRUE;
    if ((job->checks->n_listed & (job->checks->n_listed - 1)) == 0) {
      g_free (job->checks->kept_name);
      job->checks->kept_name = g_strdup (name);
    }
  }
  return FALSE;
}

/* GIO's listing of a native folder leaves out the names that it cannot find. They are added at its end. */
static void
add_withheld_names (AcreFolderJob *job, AcreScanListing *listing, gboolean more)
{
  GHashTableIter iter;
  const char *name;

  for (guint i = 0; i < listing->n_records; i++)
    g_hash_table_remove (job->checks->withheld, listing->names->str + listing->records[i].name);
  if (more)
    return;
  g_hash_table_iter_init (&iter, job->checks->withheld);
  while (g_hash_table_iter_next (&iter, (gpointer *) &name, NULL))
    acre_scan_listing_add (listing, name);
  g_clear_pointer (&job->checks->withheld, g_hash_table_unref);
}

gboolean
acre_cross_check_listing (const AcreScanContext *context,
                          AcreFolderJob *job,
                          AcreScanListing *listing,
                          gboolean more)
{
  gboolean is_endless;

  if (job->checks->n_listed == 0 && job->checks->withheld == NULL && job->file != NULL &&
      g_file_is_native (job->file) && job->error == 0)
    job->checks->withheld = acre_probe_names (job->file, context->cancellable);
  is_endless = more && goes_in_circles (job, listing);
  if (job->checks->withheld != NULL)
    add_withheld_names (job, listing, more && !is_endless);
  return !is_endless;
}

/* Measures the gone records again that are still listed. Returns whether any of those is still not found. */
static gboolean
measure_listed_again (
    const AcreScanContext *context, AcreFolderJob *job, AcreScanListing *listing, guint start, GFile *folder)
{
  g_autoptr (GHashTable) names = acre_probe_names (folder, context->cancellable);
  gboolean any_left = FALSE;

  for (guint i = start; i < listing->n_records; i++) {
    AcreRecord *record = &listing->records[i];
    const char *name = listing->names->str + record->name;

    if (!record->in_doubt)
      continue;
    record->in_doubt = names != NULL && g_hash_table_contains (names, name) &&
                       acre_errno_means_gone (
                           context->reader->measure (job, name, &(AcreRecord){ 0 }, context->cancellable));
    any_left |= record->in_doubt;
  }
  return any_left;
}

static gint64
get_change_time (GFile *folder, GCancellable *cancellable)
{
  AcreEntry entry = { 0 };

  acre_probe_entry (folder, &entry, cancellable);
  return entry.mtime * G_TIME_SPAN_SECOND + entry.mtime_us;
}

/* Whether any record is left in doubt. A local folder is looked at again only if it has long been unchanged.
 */
static gboolean
confirm_unfound (const AcreScanContext *context, AcreFolderJob *job, AcreScanListing *listing, guint start)
{
  g_autoptr (GFile) folder = acre_folder_job_dup_file (job, context->root);
  gint64 changed = get_change_time (folder, context->cancellable);

  if (job->checks == NULL && changed + QUIET_US > g_get_real_time ())
    return FALSE;
  for (guint i = 1; measure_listed_again (context, job, listing, start, folder); i++) {
    if (i == MAX_RELISTINGS ||
        (i == MIN_RELISTINGS && changed == get_change_time (folder, context->cancellable)))
      return TRUE;
    g_usleep (RELISTING_PAUSE_US);
  }
  return FALSE;
}

void
acre_cross_check_gone (const AcreScanContext *context,
                       AcreFolderJob *job,
                       AcreScanListing *listing,
                       guint start)
{
  gboolean is_known = job->checks != NULL && g_atomic_int_get (&job->checks->has_unfound);

  for (guint i = start; i < listing->n_records; i++)
    listing->records[i].in_doubt = listing->records[i].gone;
  if (!is_known && !confirm_unfound (context, job, listing, start))
    return;
  if (job->checks != NULL)
    g_atomic_int_set (&job->checks->has_unfound, TRUE);
  for (guint i = start; i < listing->n_records; i++)
    listing->records[i].gone &= !listing->records[i].in_doubt;
}

/* Where a subfolder has the number of its parent, all folders may have. Only acre_loop_find() can tell. */
static gboolean
is_repeat (const AcreScanContext *context, const AcreFolderJob *job, const char *name, const AcreEntry *entry)
{
  g_autoptr (GFile) parent = NULL, folder = NULL;

  if (entry->inode == 0 || (entry->inode == job->entry.inode && entry->device == job->entry.device))
    return FALSE;
  parent = acre_folder_job_dup_file (job, context->root);
  folder = g_file_get_child (parent, name);
  return acre_repeats_check (context->repeats, folder, entry, context->cancellable);
}

static gboolean
find_loop (const AcreScanContext *context, AcreFolderJob *job, const AcreScanListing *listing, guint start)
{
  AcreLoop loop = g_atomic_int_get (&job->checks->loop);
  g_autoptr (GFile) folder = NULL;

  if (loop != ACRE_LOOP_NONE)
    return TRUE;
  loop = acre_loop_find (context->root, job, listing, start, context->cancellable);
  if (loop == ACRE_LOOP_NONE)
    return FALSE;
  g_atomic_int_set (&job->checks->loop, loop);
  folder = acre_folder_job_dup_file (job, context->root);
  if (g_file_is_native (folder))
    acre_repeats_add_skipped (context->repeats, folder);
  return TRUE;
}

void
acre_cross_check_records (const AcreScanContext *context,
                          AcreFolderJob *job,
                          AcreScanListing *listing,
                          guint start)
{
  if (job->scope == ACRE_SCOPE_SUBTREE && find_loop (context, job, listing, start))
    return;

  for (guint i = start; i < listing->n_records && !g_cancellable_is_cancelled (context->cancellable); i++) {
    AcreRecord *record = &listing->records[i];
    AcreEntry *entry = &record->entry;

    if (entry->skip != ACRE_SKIP_NONE || entry->error != 0)
      continue;
    if (entry->kind != ACRE_KIND_FOLDER)
      acre_size_checks_correct_entry (context->size_checks, context->root, job, entry, context->cancellable);
    else if (is_repeat (context, job, listing->names->str + record->name, entry))
      entry->skip = ACRE_SKIP_REPEAT;
  }
}
