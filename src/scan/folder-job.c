/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The job of reading one folder, and the chunks that carry its entries from the workers to the tree. */

#include "scan/folder-job.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

static gint n_jobs; /* atomic */

AcreFolderJob *
acre_folder_job_new (AcreFolderJob *parent, const char *name)
{
  gsize size = strlen (name) + 1;
  AcreFolderJob *job = g_malloc (sizeof (AcreFolderJob) + size);

  *job = (AcreFolderJob){ .fd = -1, .n_chunks = 1, .n_users = 1 };
  g_atomic_ref_count_init (&job->refs);
  g_atomic_int_inc (&n_jobs);
  memcpy (job->name, name, size);
  if (parent != NULL) {
    job->parent = acre_folder_job_ref (parent);
    g_atomic_int_inc (&parent->n_users);
  }
  return job;
}

AcreFolderJob *
acre_folder_job_ref (AcreFolderJob *job)
{
  g_atomic_ref_count_inc (&job->refs);
  return job;
}

static void
checks_free (AcreJobChecks *checks)
{
  g_clear_pointer (&checks->withheld, g_hash_table_unref);
  g_free (checks->chain);
  g_free (checks->kept_name);
  g_free (checks);
}

void
acre_folder_job_unref (AcreFolderJob *job)
{
  while (job != NULL && g_atomic_ref_count_dec (&job->refs)) {
    AcreFolderJob *parent = job->parent;

    g_strfreev (job->names);
    g_clear_pointer (&job->listed, g_hash_table_unref);
    g_clear_pointer (&job->checks, checks_free);
    g_free (job);
    g_atomic_int_add (&n_jobs, -1);
    job = parent;
  }
}

guint
acre_folder_job_count_all (void)
{
  return g_atomic_int_get (&n_jobs);
}

char *
acre_folder_job_dup_path (const AcreFolderJob *job, const AcreFolderJob *ancestor)
{
  gsize size = 0;
  char *path, *start;

  for (const AcreFolderJob *step = job; step != ancestor; step = step->parent)
    if (*step->name != '\0')
      size += strlen (step->name) + 1;
  if (size == 0)
    return g_strdup ("");

  path = g_malloc (size);
  start = path + size;
  for (const AcreFolderJob *step = job; step != ancestor; step = step->parent) {
    gsize length = strlen (step->name);

    if (length > 0) {
      start -= length + 1;
      *(char *) mempcpy (start, step->name, length) = '/';
    }
  }
  path[size - 1] = '\0';
  return path;
}

GFile *
acre_folder_job_dup_file (const AcreFolderJob *job, GFile *root)
{
  g_autofree char *path = acre_folder_job_dup_path (job, NULL);

  return !g_str_equal (path, "") ? g_file_resolve_relative_path (root, path) : g_object_ref (root);
}

gboolean
acre_errno_means_gone (int number)
{
  return number == ENOENT || number == ENOTDIR || number == ELOOP;
}

gboolean
acre_folder_job_is_missing (const AcreFolderJob *job)
{
  return !job->opened && acre_errno_means_gone (job->error) && (job->checks == NULL || !job->checks->exists);
}

AcreRecord *
acre_scan_listing_add (AcreScanListing *listing, const char *name)
{
  AcreRecord *record;

  if (listing->n_records == listing->capacity) {
    listing->capacity = MAX (64, 2 * listing->capacity);
    listing->records = g_renew (AcreRecord, listing->records, listing->capacity);
  }
  if (listing->names == NULL)
    listing->names = g_string_new (NULL);

  record = &listing->records[listing->n_records++];
  *record = (AcreRecord){ .entry.owner = ACRE_NO_OWNER, .name = listing->names->len };
  g_string_append_len (listing->names, name, strlen (name) + 1);
  return record;
}

void
acre_scan_listing_clear (AcreScanListing *listing)
{
  g_free (listing->records);
  if (listing->names != NULL)
    g_string_free (listing->names, TRUE);
}

static int
compare_inodes (const void *a, const void *b)
{
  const AcreRecord *first = a, *second = b;

  return (first->entry.inode > second->entry.inode) - (first->entry.inode < second->entry.inode);
}

void
acre_scan_listing_sort (AcreScanListing *listing)
{
  if (listing->n_records > 1)
    qsort (listing->records, listing->n_records, sizeof (AcreRecord), compare_inodes);
}

gsize
acre_chunk_size (const AcreScanListing *listing, guint start)
{
  guint n_records = listing->n_records - start;
  gsize size =
      sizeof (AcreChunk) + (n_records > 0 ? n_records * sizeof (AcreRecord) + listing->names->len : 0);

  return size + -size % G_ALIGNOF (AcreChunk);
}

void
acre_chunk_init (AcreChunk *chunk, AcreFolderJob *job, AcreScanListing *listing, guint start)
{
  guint n_records = listing->n_records - start;

  *chunk =
      (AcreChunk){ .job = acre_folder_job_ref (job), .n_records = n_records, .distinct = listing->distinct };
  if (n_records > 0) {
    memcpy (chunk->records, listing->records + start, n_records * sizeof (AcreRecord));
    chunk->names = memcpy (chunk->records + n_records, listing->names->str, listing->names->len);
    if (start == 0)
      g_string_truncate (listing->names, 0);
  }
  listing->n_records = start;
  listing->distinct = listing->distinct && start > 0;
}

void
acre_chunk_clear (AcreChunk *chunk)
{
  for (guint i = 0; i < chunk->n_records; i++)
    if (chunk->records[i].job != NULL)
      acre_folder_job_unref (chunk->records[i].job);
  acre_folder_job_unref (chunk->job);
}
