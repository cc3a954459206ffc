/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Picks the files that have the length of another, has them compared, and makes groups of the equal ones. */

#include <errno.h>

#include "cleanup/duplicates-private.h"
#include "cleanup/globs.h"
#include "cleanup/suggest.h"

/* A file, by the link at which the tree counts it. */
typedef struct {
  guint64 size;
  AcreNode node;
  gboolean is_remote;
} Candidate;

/* Planning */

static void
mark_unlisted (AcreDuplicateSearch *search, GCancellable *cancellable)
{
  const AcreTree *tree = search->tree;
  g_autoptr (GArray) suggestions = acre_suggest (tree, cancellable);

  for (guint i = 0; suggestions != NULL && i < suggestions->len; i++) {
    const AcreSuggestion *suggestion = &g_array_index (suggestions, AcreSuggestion, i);

    if (suggestion->category != ACRE_SUGGESTION_REVIEW)
      search->marks[acre_tree_resolve (tree, suggestion->handle)] |= ACRE_MARK_UNLISTED;
  }
  for (guint32 i = 1; i < search->subtree->n_folders; i++) {
    AcreNode folder = search->subtree->folders[i];

    if ((search->marks[acre_tree_parent (tree, folder)] & ACRE_MARK_UNLISTED) != 0 ||
        acre_name_is_repository (acre_tree_name (tree, folder)) || acre_looks_like_trash (tree, folder))
      search->marks[folder] |= ACRE_MARK_UNLISTED;
  }
}

static const AcreNode *
get_links (const AcreTree *tree, const AcreNode *file, guint32 *n_links)
{
  const AcreNode *links = acre_tree_links (tree, *file, n_links);

  if (*n_links > 0)
    return links;
  *n_links = 1;
  return file;
}

static gboolean
is_wanted (const AcreDuplicateSearch *search, AcreNode file, guint64 size)
{
  guint32 n_links;
  const AcreNode *links = get_links (search->tree, &file, &n_links);

  for (guint32 i = 0; i < n_links; i++) {
    guint8 marks = search->marks[acre_tree_parent (search->tree, links[i])];

    if ((marks & ACRE_MARK_IN_TWIN) != 0 ||
        (size >= search->options.min_size && (marks & ACRE_MARK_UNLISTED) == 0))
      return TRUE;
  }
  return FALSE;
}

static int
compare_candidates (gconstpointer first, gconstpointer second)
{
  const Candidate *a = first, *b = second;

  if (a->size != b->size)
    return a->size < b->size ? 1 : -1;
  return (a->node > b->node) - (a->node < b->node);
}

static void
list_candidates (AcreDuplicateSearch *search)
{
  for (guint32 i = 0; i < search->subtree->n_files; i++) {
    AcreNode node = search->subtree->files[i];
    AcreEntry entry = acre_tree_entry (search->tree, node);

    if (entry.kind != ACRE_KIND_FILE || entry.skip != ACRE_SKIP_NONE || entry.error != 0)
      continue;
    if (entry.apparent_bytes == 0)
      search->contents[node] = ACRE_EMPTY_CONTENT;
    else if (acre_tree_counted_at (search->tree, node) == node &&
             is_wanted (search, node, entry.apparent_bytes))
      g_array_append_vals (search->candidates, &(Candidate){ entry.apparent_bytes, node }, 1);
  }
  g_array_sort (search->candidates, compare_candidates);
}

/* A file of a length of its own stays only for its hard links, and is not read. */
static void
drop_unique_lengths (AcreDuplicateSearch *search)
{
  Candidate *all = (Candidate *) search->candidates->data;
  guint n_all = search->candidates->len, n_kept = 0;
  guint64 size_before = 0;

  for (guint i = 0; i < n_all; i++) {
    gboolean has_peer = all[i].size == size_before || (i + 1 < n_all && all[i + 1].size == all[i].size);
    guint32 n_links;

    size_before = all[i].size;
    get_links (search->tree, &all[i].node, &n_links);
    all[i].is_remote = has_peer && acre_addresses_is_remote (search->addresses, all[i].node);
    if (has_peer || n_links > 1)
      all[n_kept++] = all[i];
  }
  g_array_set_size (search->candidates, n_kept);
}

AcreDuplicateSearch *
acre_duplicate_search_new (const AcreTree *tree,
                           const AcreDuplicateOptions *options,
                           GCancellable *cancellable)
{
  AcreDuplicateSearch *search = g_new0 (AcreDuplicateSearch, 1);

  search->tree = tree;
  search->options = *options;
  search->options.min_size = MAX (options->min_size, 1);
  search->subtree = acre_subtree_new (tree, ACRE_ROOT);
  search->addresses = acre_addresses_new (tree);
  search->marks = g_new0 (guint8, acre_tree_node_limit (tree));
  search->candidates = g_array_new (FALSE, FALSE, sizeof (Candidate));
  search->contents = g_new0 (guint32, acre_tree_node_limit (tree));
  search->last_content = ACRE_EMPTY_CONTENT;
  g_mutex_init (&search->lock);
  search->files = acre_copies_list_new ();
  search->small_files = acre_copies_list_new ();
  search->sorted_files = acre_copies_list_new ();
  search->folders = acre_copies_list_new ();
  search->finds = acre_copies_list_new ();
  search->unread = g_array_new (FALSE, FALSE, sizeof (AcreUnreadFile));
  search->shared_bytes = g_hash_table_new_full (NULL, NULL, NULL, g_free);
  search->plain_disks = g_hash_table_new_full (g_int64_hash, g_int64_equal, g_free, NULL);

  if (options->only_personal)
    mark_unlisted (search, cancellable);
  acre_mark_twin_folders (search);
  list_candidates (search);
  drop_unique_lengths (search);
  return search;
}

void
acre_duplicate_search_free (AcreDuplicateSearch *search)
{
  acre_subtree_free (search->subtree);
  acre_addresses_free (search->addresses);
  g_free (search->marks);
  g_array_unref (search->candidates);
  g_free (search->contents);
  g_mutex_clear (&search->lock);
  g_ptr_array_unref (search->files);
  g_ptr_array_unref (search->small_files);
  g_ptr_array_unref (search->sorted_files);
  g_ptr_array_unref (search->folders);
  g_ptr_array_unref (search->finds);
  g_array_unref (search->unread);
  g_hash_table_unref (search->shared_bytes);
  g_hash_table_unref (search->plain_disks);
  g_free (search);
}

guint
acre_duplicate_search_count_remote (const AcreDuplicateSearch *search, guint64 *bytes)
{
  guint count = 0;

  *bytes = 0;
  for (guint i = 0; i < search->candidates->len; i++)
    if (g_array_index (search->candidates, Candidate, i).is_remote) {
      *bytes += g_array_index (search->candidates, Candidate, i).size;
      count++;
    }
  return count;
}

/* Groups, which the comparison's threads make */

static void
add_group (AcreDuplicateSearch *search, AcreEqualFiles equal, guint64 size)
{
  g_autoptr (GArray) listed = g_array_new (FALSE, FALSE, sizeof (AcreNode));
  guint32 content = ++search->last_content;
  AcreCopies *group;

  for (guint i = 0; i < equal.n_files; i++) {
    guint32 n_links;
    const AcreNode *links = get_links (search->tree, &equal.files[i]->node, &n_links);

    for (guint32 j = 0; j < n_links; j++) {
      search->contents[links[j]] = content;
      if ((search->marks[acre_tree_parent (search->tree, links[j])] & ACRE_MARK_UNLISTED) == 0)
        g_array_append_val (listed, links[j]);
    }
  }
  if (listed->len < 2)
    return;

  group = acre_copies_new (search->tree, (const AcreNode *) listed->data, listed->len, size);
  acre_measure_file_saving (search, group, equal);
  g_mutex_lock (&search->lock);
  g_ptr_array_add (size >= search->options.min_size ? search->files : search->small_files, group);
  g_mutex_unlock (&search->lock);
}

static void
add_lone_file (AcreDuplicateSearch *search, AcreComparedFile *file, guint64 size)
{
  guint32 n_links;

  if (file->error != 0 && file->error != ESTALE && file->error != ENOENT) {
    g_mutex_lock (&search->lock);
    g_array_append_vals (search->unread, &(AcreUnreadFile){ file->node, file->error }, 1);
    g_mutex_unlock (&search->lock);
  }
  get_links (search->tree, &file->node, &n_links);
  if (n_links > 1 && file->error == 0)
    add_group (search, (AcreEqualFiles){ &file, 1 }, size);
}

static int
compare_labels (gconstpointer a, gconstpointer b)
{
  guint32 first = (*(AcreComparedFile *const *) a)->label, second = (*(AcreComparedFile *const *) b)->label;

  return (first > second) - (first < second);
}

static void
on_class_finished (AcreSizeClass *peers, gpointer search)
{
  g_autoptr (GPtrArray) sorted = g_ptr_array_new ();

  for (guint i = 0; i < peers->n_files; i++)
    if (peers->files[i].label != 0)
      g_ptr_array_add (sorted, &peers->files[i]);
    else
      add_lone_file (search, &peers->files[i], peers->size);
  g_ptr_array_sort (sorted, compare_labels);
  for (guint start = 0, end = 1; start < sorted->len; end++)
    if (end == sorted->len || compare_labels (&sorted->pdata[start], &sorted->pdata[end]) != 0) {
      add_group (search, (AcreEqualFiles){ (AcreComparedFile **) sorted->pdata + start, end - start },
                 peers->size);
      start = end;
    }
}

/* Running */

/* Fills `files`, and returns an array of AcreSizeClass that point into it. */
static GArray *
list_classes (AcreDuplicateSearch *search, gboolean read_remote, AcreComparedFile *files)
{
  GArray *classes = g_array_new (FALSE, FALSE, sizeof (AcreSizeClass));
  guint64 total = 0;

  for (guint i = 0; i < search->candidates->len; i++) {
    const Candidate *candidate = &g_array_index (search->candidates, Candidate, i);

    if (candidate->is_remote && !read_remote)
      continue;
    if (classes->len == 0 || g_array_index (classes, AcreSizeClass, classes->len - 1).size != candidate->size)
      g_array_append_vals (classes, &(AcreSizeClass){ candidate->size, files }, 1);
    g_array_index (classes, AcreSizeClass, classes->len - 1).n_files++;
    *files++ = (AcreComparedFile){ acre_addresses_dup (search->addresses, candidate->node), candidate->node };
    total += candidate->size;
  }
  search->total_bytes = total;
  return classes;
}

static int
compare_unread (gconstpointer a, gconstpointer b, gpointer tree)
{
  return acre_tree_compare_paths (tree, ((const AcreUnreadFile *) a)->node,
                                  ((const AcreUnreadFile *) b)->node);
}

gboolean
acre_duplicate_search_run (AcreDuplicateSearch *search, gboolean read_remote, GCancellable *cancellable)
{
  g_autofree AcreComparedFile *files = g_new0 (AcreComparedFile, search->candidates->len);
  g_autoptr (GArray) classes = list_classes (search, read_remote, files);

  acre_comparison_run (&(AcreComparison){ (AcreSizeClass *) classes->data, classes->len, on_class_finished,
                                          search, &search->settled_bytes, cancellable });
  for (guint i = 0; i < search->candidates->len; i++)
    g_free (files[i].address);
  if (g_cancellable_is_cancelled (cancellable))
    return FALSE;

  acre_duplicate_search_collect (search, 0, search->sorted_files);
  acre_copies_list_sort (search->sorted_files);
  acre_find_equal_folders (search);
  g_array_sort_with_data (search->unread, compare_unread, (gpointer) search->tree);
  return TRUE;
}

double
acre_duplicate_search_get_progress (AcreDuplicateSearch *search)
{
  return (double) search->settled_bytes / MAX (search->total_bytes, 1);
}

void
acre_duplicate_search_collect (AcreDuplicateSearch *search, guint n_known, GPtrArray *list)
{
  g_mutex_lock (&search->lock);
  for (guint i = n_known; i < search->files->len; i++)
    g_ptr_array_add (list, acre_copies_ref (search->files->pdata[i]));
  g_mutex_unlock (&search->lock);
}

const GPtrArray *
acre_duplicate_search_get_files (const AcreDuplicateSearch *search)
{
  return search->sorted_files;
}

const GPtrArray *
acre_duplicate_search_get_folders (const AcreDuplicateSearch *search)
{
  return search->folders;
}

const GPtrArray *
acre_duplicate_search_get_finds (const AcreDuplicateSearch *search)
{
  return search->finds;
}

const GPtrArray *
acre_duplicate_search_get_small_files (const AcreDuplicateSearch *search)
{
  return search->small_files;
}

guint64
acre_duplicate_search_get_saving (const AcreDuplicateSearch *search)
{
  guint64 saving = 0;

  for (guint i = 0; i < search->files->len; i++)
    saving += ((const AcreCopies *) search->files->pdata[i])->reclaimable_bytes;
  for (guint i = 0; i < search->small_files->len; i++)
    saving += ((const AcreCopies *) search->small_files->pdata[i])->reclaimable_bytes;
  return saving;
}

const GArray *
acre_duplicate_search_get_unread (const AcreDuplicateSearch *search)
{
  return search->unread;
}
