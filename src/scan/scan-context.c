/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The steps that a worker takes: open a folder, and measure its entries or decide to leave them out. */

#include "config.h"

#include "scan/scan-context.h"

#include <errno.h>
#include <glib/gi18n.h>
#include <stdlib.h>

#include "scan/cross-checks.h"
#include "scan/loops.h"
#include "scan/scanner-private.h"
#include "scan/spelling.h"
#include "system/cache-tag.h"
#include "system/held-path.h"
#include "text/text.h"

void
acre_scan_context_clear (AcreScanContext *context)
{
  g_clear_object (&context->root);
  g_clear_pointer (&context->location, g_free);
  g_clear_pointer (&context->all_roots, g_strfreev);
  g_clear_pointer (&context->excludes, acre_excludes_unref);
  g_clear_pointer (&context->repeats, acre_repeats_unref);
  g_clear_pointer (&context->size_checks, acre_size_checks_unref);
  g_clear_object (&context->hooks.instance);
  g_clear_object (&context->cancellable);
  g_clear_pointer (&context->real_root, free);
  g_clear_pointer (&context->mounts, acre_mounts_free);
}

GError *
acre_scan_describe_root_failure (const char *location, GIOErrorEnum code, const char *reason)
{
  g_autofree char *name = acre_text_from_name (location);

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
acre_scan_context_root_error (const AcreScanContext *context, int number)
{
  return acre_scan_describe_root_failure (context->location, g_io_error_from_errno (number),
                                          acre_text_from_errno (number));
}

/* A pool of disks can give a folder a new inode number at any time. */
static gboolean
is_expected_root (const AcreScanContext *context, const AcreEntry *entry)
{
  g_autofree char *real = NULL, *table = NULL;
  g_autoptr (AcreMounts) mounts = NULL;

  if (entry->device != context->root_device || entry->inode == context->root_inode)
    return entry->device == context->root_device;
  real = acre_path_dup_real (g_file_peek_path (context->root));
  if (real == NULL)
    return FALSE;
  table = acre_mount_table_read ();
  mounts = acre_mounts_new (table, real, FALSE);
  return acre_mounts_get_root (mounts)->is_remote;
}

static gboolean
open_expected_root (const AcreScanContext *context, AcreFolderJob *root, GError **error)
{
  gboolean known = context->root_device != 0 || context->root_inode != 0;
  g_autoptr (GError) failure = NULL;
  g_autofree char *name = NULL;

  if (context->reader->open_root (root, context->root, context->cancellable, &failure)) {
    if (!known || is_expected_root (context, &root->entry))
      return TRUE;
  } else if (!known || !g_error_matches (failure, G_IO_ERROR, G_IO_ERROR_NOT_FOUND)) {
    GIOErrorEnum code = failure->domain == G_IO_ERROR ? failure->code : G_IO_ERROR_FAILED;

    g_propagate_error (error, acre_scan_describe_root_failure (context->location, code, failure->message));
    return FALSE;
  }

  name = acre_text_from_name (context->location);
  g_set_error (error, G_IO_ERROR, G_IO_ERROR_NOT_FOUND, _ ("“%s” was deleted, moved or unmounted"), name);
  return FALSE;
}

gboolean
acre_scan_context_open_root (AcreScanContext *context, AcreFolderJob *root, GError **error)
{
  if (!open_expected_root (context, root, error))
    return FALSE;

  context->root_device = root->entry.device;
  context->root_inode = root->entry.inode;
  if (g_file_is_native (context->root))
    context->real_root = acre_path_dup_real (g_file_peek_path (context->root));
  context->matcher = acre_excludes_for_root (context->excludes, context->location, context->real_root);
  if (context->real_root != NULL) {
    g_autofree char *table = acre_mount_table_read ();

    context->mounts = acre_mounts_new_among (table, context->real_root, context->cross_mounts,
                                             (const char *const *) context->all_roots);
    root->mount_node = acre_mounts_get_root (context->mounts);
    root->remote = root->mount_node->is_remote;
  }
  if (root->remote)
    acre_repeats_add_root (context->repeats, context->root, &root->entry);
  return TRUE;
}

gboolean
acre_scan_context_check_root (const AcreScanContext *context, GError **error)
{
  AcreFolderJob *root = acre_folder_job_new (NULL, "");
  gboolean found = open_expected_root (context, root, error);

  acre_scan_context_finish_job (context, root);
  acre_folder_job_unref (root);
  return found;
}

static void
set_mount_node (AcreFolderJob *job, const AcreMountNode *mount_node)
{
  job->mount_node = mount_node;
  if (mount_node != NULL && mount_node->is_mount)
    job->remote = mount_node->is_remote;
}

/* Finds a start job's position in the mount tree. FALSE if its path now crosses a mount that is skipped. */
static gboolean
find_mount_node (AcreFolderJob *job)
{
  g_auto (GStrv) names = g_strsplit (job->name, "/", -1);

  job->mount_node = job->parent->mount_node;
  job->remote = job->parent->remote;
  for (gsize i = 0; names[i] != NULL; i++) {
    set_mount_node (job, acre_mount_node_child (job->mount_node, names[i]));
    if (job->mount_node != NULL && job->mount_node->skip != ACRE_SKIP_NONE)
      return FALSE;
  }
  return TRUE;
}

/* For the watcher, which tells folders apart by it. */
static guint64
get_distinct_inode (const AcreScanContext *context, const AcreFolderJob *job)
{
  g_autoptr (GFile) folder = job->remote ? acre_folder_job_dup_file (job, context->root) : NULL;

  return job->remote ? acre_repeats_get_distinct_inode (context->repeats, folder, &job->entry)
                     : job->entry.inode;
}

/* A folder that is not found may have been away for a moment. If its path leads to it before and after a
 * second try, the file system is at fault. */
static int
open_with_checks (const AcreScanContext *context, AcreFolderJob *job)
{
  int failure;

  job->checks = g_new0 (AcreJobChecks, 1);
  failure = context->reader->open (job, context->cancellable);
  if (failure == ENOENT && job->fd < 0 && acre_cross_check_folder_exists (context, job)) {
    g_clear_object (&job->file);
    failure = context->reader->open (job, context->cancellable);
    job->checks->exists = failure == ENOENT && acre_cross_check_folder_exists (context, job);
  }
  /* Another inode number need not mean another folder. Polling corrects what a replaced one leaves wrong. */
  job->identity = 0;
  return failure;
}

static int
open_job (const AcreScanContext *context, AcreFolderJob *job)
{
  gboolean by_names = job->scope == ACRE_SCOPE_NAMES, exact_names;
  int failure;

  if (job->is_start && !find_mount_node (job))
    return ENOENT;
  failure = acre_job_needs_cross_checks (context, job) ? open_with_checks (context, job)
                                                       : context->reader->open (job, context->cancellable);
  if (failure != 0)
    return failure;
  if (job->identity != 0 && job->entry.identity != job->identity)
    return ENOENT;

  if (job->fd < 0 || (context->hooks.instance == NULL && !by_names))
    return 0;

  exact_names = !job->remote && acre_spelling_is_exact (job->fd);
  if (context->hooks.instance != NULL) {
    const AcreOpenFolder folder = { job->fd,   job->entry.device, get_distinct_inode (context, job),
                                    !by_names, job->remote,       exact_names };
    AcreRecord itself = { 0 };

    job->token = context->hooks.begin_read (context->hooks.instance, &folder);
    /* The folder may have grown just before its watch was in place. */
    if (context->reader->measure (job, "", &itself, context->cancellable) == 0)
      job->entry = itself.entry;
  }
  if (by_names && !exact_names && job->names[0] != NULL)
    return acre_spelling_read_names (job->fd, (const char *const *) job->names, &job->listed);
  return 0;
}

/* Adds to `candidates` the listed names that `spelling` may refer to: the similar ones, or all if none is
 * similar. */
static void
add_candidate_names (GHashTable *listed, const char *spelling, GHashTable *candidates)
{
  gboolean any_alike = FALSE;
  GHashTableIter iter;
  char *name;

  g_hash_table_iter_init (&iter, listed);
  while (g_hash_table_iter_next (&iter, (gpointer *) &name, NULL))
    if (acre_spelling_is_alike (name, spelling)) {
      g_hash_table_add (candidates, name);
      any_alike = TRUE;
    }
  g_hash_table_iter_init (&iter, listed);
  while (!any_alike && g_hash_table_iter_next (&iter, (gpointer *) &name, NULL))
    g_hash_table_add (candidates, name);
}

/* An event has the spelling that the writer used. Names that are not listed get no record: the merge removes
 * them from the tree. */
static void
add_listed_spellings (const AcreScanContext *context, AcreFolderJob *job, AcreScanListing *listing)
{
  g_autoptr (GHashTable) candidates = g_hash_table_new (g_str_hash, g_str_equal);
  GHashTableIter iter;
  char *name;

  for (gsize i = 0; job->names[i] != NULL && g_hash_table_size (candidates) < g_hash_table_size (job->listed);
       i++) {
    AcreRecord record = { 0 };

    if (g_hash_table_contains (job->listed, job->names[i]))
      g_hash_table_add (candidates, job->names[i]);
    else if (context->reader->measure (job, job->names[i], &record, context->cancellable) == 0)
      add_candidate_names (job->listed, job->names[i], candidates);
  }
  g_hash_table_iter_init (&iter, candidates);
  while (g_hash_table_iter_next (&iter, (gpointer *) &name, NULL))
    acre_scan_listing_add (listing, name);
}

/* Returns whether there are more names. */
static gboolean
list_folder (const AcreScanContext *context, AcreFolderJob *job, AcreScanListing *listing)
{
  gboolean more = FALSE;

  job->error = context->reader->list (job, listing, &more, context->cancellable);
  if (job->checks == NULL)
    return more;
  if (job->error == ENOENT && !acre_cross_check_folder_exists (context, job))
    job->error = 0;
  if (!acre_cross_check_listing (context, job, listing, more))
    job->error = EIO;
  return more && job->error == 0;
}

gboolean
acre_scan_context_list (const AcreScanContext *context, AcreFolderJob *job, AcreScanListing *listing)
{
  if (!job->opened) {
    job->error = open_job (context, job);
    if (job->error != 0)
      return FALSE;
    job->opened = TRUE;
  }

  if (job->scope != ACRE_SCOPE_NAMES)
    return list_folder (context, job, listing);
  if (job->listed != NULL)
    add_listed_spellings (context, job, listing);
  else
    for (gsize i = 0; job->names[i] != NULL; i++)
      acre_scan_listing_add (listing, job->names[i]);
  return FALSE;
}

static void
measure (const AcreScanContext *context, AcreFolderJob *job, const char *name, AcreRecord *record)
{
  int failure = record->measured ? 0 : context->reader->measure (job, name, record, context->cancellable);

  record->gone = acre_errno_means_gone (failure);
  record->entry.error = MIN (failure, ACRE_ERRNO_UNKNOWN);
}

/* Leaves out size, time and owner. They belong to the mounted file system, which could hang or spin up if
 * asked. */
static void
note_mount (
    const AcreScanContext *context, AcreFolderJob *job, const char *name, AcreRecord *record, AcreSkip skip)
{
  record->is_mount = TRUE;
  if (!record->has_kind) {
    record->entry.kind = ACRE_KIND_FOLDER;
    measure (context, job, name, record);
  }
  record->entry = (AcreEntry){ .kind = record->entry.kind, .owner = ACRE_NO_OWNER, .skip = skip };
}

static void
enter (const AcreScanContext *context, AcreFolderJob *job, const char *name, AcreRecord *record)
{
  AcreFolderJob *child = acre_folder_job_new (job, name);

  child->scope = ACRE_SCOPE_SUBTREE;
  child->recursive = TRUE;
  /* The identity is checked only with an observer: only then can nodes move during a scan, and a replaced
   * folder be read again. */
  child->identity = context->hooks.instance != NULL ? record->entry.identity : 0;
  child->entry = record->entry;
  child->remote = job->remote;
  set_mount_node (child, acre_mount_node_child (job->mount_node, name));
  record->job = child;
}

static gboolean
is_cache (const AcreScanContext *context, const AcreFolderJob *job, const char *name)
{
  g_autoptr (GFile) folder = job->fd < 0 ? g_file_get_child (job->file, name) : NULL;

  if (folder != NULL)
    return acre_cache_tag_is_in (folder, context->cancellable);
  if (!acre_cache_tag_is_at (job->fd, name))
    return FALSE;
  if (job->token == NULL)
    return TRUE;
  /* The tag may have changed just before its watch was in place. */
  context->hooks.watch_tag (context->hooks.instance, job->token, job->fd, name);
  return acre_cache_tag_is_at (job->fd, name);
}

static void
examine (
    const AcreScanContext *context, AcreFolderJob *job, GString *path, const char *name, AcreRecord *record)
{
  const AcreMountNode *mount_node = acre_mount_node_child (job->mount_node, name);
  gboolean excluded = acre_exclude_matcher_match (context->matcher, path, name);
  gboolean listed_mount = mount_node != NULL && mount_node->is_mount;
  AcreEntry *entry = &record->entry;

  if (mount_node != NULL && (mount_node->skip != ACRE_SKIP_NONE || (excluded && listed_mount)))
    note_mount (context, job, name, record, mount_node->skip);
  else if (job->mount_node != NULL && job->mount_node->automounts && !listed_mount)
    note_mount (context, job, name, record, ACRE_SKIP_MOUNT);
  else
    measure (context, job, name, record);

  /* A mount that is newer than the table. */
  if (record->is_mount && !listed_mount && entry->skip == ACRE_SKIP_NONE && !context->cross_mounts)
    entry->skip = ACRE_SKIP_MOUNT;
  if (context->exclude_caches && !excluded && !record->gone && entry->kind == ACRE_KIND_FOLDER &&
      entry->skip == ACRE_SKIP_NONE)
    excluded = is_cache (context, job, name);
  record->may_tag_folder = context->exclude_caches && g_str_equal (name, ACRE_CACHE_TAG_NAME);
  if (excluded) {
    entry->skip = ACRE_SKIP_EXCLUDED;
    entry->error = 0;
    entry->mtime = 0; /* it is not watched, so the time would go out of date */
  }
}

static void
enter_subfolders (const AcreScanContext *context, AcreFolderJob *job, AcreScanListing *listing, guint start)
{
  if (!job->recursive || (job->checks != NULL && g_atomic_int_get (&job->checks->loop) != ACRE_LOOP_NONE))
    return;
  for (guint i = start; i < listing->n_records; i++) {
    AcreRecord *record = &listing->records[i];

    if (record->entry.kind == ACRE_KIND_FOLDER && record->entry.skip == ACRE_SKIP_NONE &&
        record->entry.error == 0)
      enter (context, job, listing->names->str + record->name, record);
  }
}

void
acre_scan_context_measure (const AcreScanContext *context,
                           AcreFolderJob *job,
                           AcreScanListing *listing,
                           guint start)
{
  g_autoptr (GString) path = NULL;
  gboolean any_gone = FALSE;

  if (acre_exclude_matcher_uses_paths (context->matcher)) {
    g_autofree char *relative = acre_folder_job_dup_path (job, NULL);

    path = g_string_new (context->location);
    if (*relative != '\0')
      acre_path_append (path, relative);
  }

  /* measure_many() cannot be cancelled, so it is not used on remote file systems, where each call is slow. */
  if (context->reader->measure_many != NULL && !job->remote && job->listed == NULL &&
      (job->mount_node == NULL || (job->mount_node->children == NULL && !job->mount_node->automounts)))
    context->reader->measure_many (job, listing, start);

  for (guint i = start; i < listing->n_records; i++) {
    AcreRecord *record = &listing->records[i];

    if (g_cancellable_is_cancelled (context->cancellable))
      return;
    examine (context, job, path, listing->names->str + record->name, record);
    any_gone |= record->gone;
  }

  /* The names of a refresh come from events, and not from a listing. */
  if (any_gone && (job->scope != ACRE_SCOPE_NAMES || job->recursive))
    acre_cross_check_gone (context, job, listing, start);
  if (job->checks != NULL)
    acre_cross_check_records (context, job, listing, start);
  enter_subfolders (context, job, listing, start);
}

void
acre_scan_context_finish_job (const AcreScanContext *context, AcreFolderJob *job)
{
  context->reader->finish (job);
  for (; job != NULL && g_atomic_int_dec_and_test (&job->n_users); job = job->parent)
    context->reader->close (job);
}
