/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Has a changed file measured again once it has been quiet. How often depends on how its disk usage compares
 * with its length. A measurement that finds a change starts the count again. */

#include "watch/settler.h"

/* Seconds of quiet. A file that just fills its blocks is measured once, after ZFS's 5 s between commits. Any
 * other is measured until the kernel's 30 s before writeback have passed, and one with spare blocks until XFS
 * has had two of its 300 s rounds. */
#define SINGLE_CHECK 8
#define FIRST_CHECK 3
#define WRITEBACK_END 36
#define PREALLOCATION_END 660
#define MAX_GAP 30

#define USUAL_BLOCK 4096
/* The least that XFS preallocates. */
#define MIN_SPARE ((guint64) 60 * 1024)
/* From this length on, ext4 may add blocks for the list of extents at writeback. */
#define LARGE_FILE ((guint64) 128 * 1024 * 1024)

/* Past so many entries a file's folder stands in for it, and past twice as many nothing is added. */
#define MAX_PENDING 32768
/* At most so many files are followed past the end of writeback. */
#define MAX_FOLLOWED 1024

/* After a scan the tree is searched for recent files, so many nodes at a time. */
#define SEARCH_STEP 500000
#define SEARCH_INTERVAL (50 * G_TIME_SPAN_MILLISECOND)
#define SCAN_WAIT (250 * G_TIME_SPAN_MILLISECOND)

/* Times are in whole monotonic seconds, so that entries share their wake-ups. */
typedef struct {
  AcreHandle handle; /* first, as it is the key */
  gint64 changed, due;
} Pending;

struct _AcreSettler {
  AcreScanner *scanner;
  const AcreTree *tree;
  AcreDirtySet *dirty_set;
  AcreTimerFunc added;
  gpointer data;

  GHashTable *pending; /* set of Pending */
  GSource *timer;

  GSource *search_timer;
  guint64 scan;      /* the run that the search waits for */
  gint64 scan_time;  /* when it began, in seconds since the epoch */
  AcreNode searched; /* the nodes below this one are done */
};

typedef enum {
  FILLS_ITS_BLOCKS,
  MAY_CHANGE,
  HAS_SPARE_BLOCKS,
} Allocation;

static GTimeSpan second = G_TIME_SPAN_SECOND;

void
acre_settler_set_second (GTimeSpan length)
{
  second = length;
}

static Allocation
allocation_of (const AcreTree *tree, AcreNode file)
{
  AcreEntry entry = acre_tree_entry (tree, file);
  guint64 spare = entry.bytes - MIN (entry.bytes, entry.apparent_bytes);

  if (entry.kind != ACRE_KIND_FILE)
    return FILLS_ITS_BLOCKS;
  if (spare >= MIN_SPARE)
    return HAS_SPARE_BLOCKS;
  return entry.bytes >= entry.apparent_bytes && entry.bytes % USUAL_BLOCK == 0 && spare < USUAL_BLOCK &&
                 entry.bytes < LARGE_FILE && entry.estimate == ACRE_ESTIMATE_NONE
             ? FILLS_ITS_BLOCKS
             : MAY_CHANGE;
}

static void
add (AcreSettler *settler, AcreNode node)
{
  guint n_pending = g_hash_table_size (settler->pending);
  AcreHandle handle = acre_tree_handle (settler->tree, node);
  Pending *pending = g_hash_table_lookup (settler->pending, &handle);

  if (pending == NULL && n_pending >= MAX_PENDING && !acre_tree_is_folder (settler->tree, node)) {
    node = acre_tree_parent (settler->tree, node);
    handle = acre_tree_handle (settler->tree, node);
    pending = g_hash_table_lookup (settler->pending, &handle);
  }
  if (pending == NULL) {
    if (n_pending >= 2 * MAX_PENDING)
      return;
    pending = g_memdup2 (&(Pending){ handle }, sizeof (Pending));
    g_hash_table_add (settler->pending, pending);
  }

  pending->changed = g_get_monotonic_time () / second;
  pending->due = pending->changed +
                 (allocation_of (settler->tree, node) == FILLS_ITS_BLOCKS ? SINGLE_CHECK : FIRST_CHECK);
  acre_timer_set (settler->timer, pending->due * second);
}

/* The seconds until the next measurement, or 0 if there is none. */
static gint64
next_gap (const AcreSettler *settler, AcreNode node, gint64 quiet, guint *n_followed)
{
  Allocation allocation = allocation_of (settler->tree, node);

  if (allocation == HAS_SPARE_BLOCKS && quiet < PREALLOCATION_END &&
      (quiet < WRITEBACK_END || ++*n_followed <= MAX_FOLLOWED))
    return CLAMP (quiet / 4, FIRST_CHECK, MAX_GAP);
  return allocation == MAY_CHANGE && quiet < WRITEBACK_END ? MIN (quiet + 2, WRITEBACK_END - quiet) : 0;
}

/* A folder is read again only once, so those of its files that need more get entries of their own. */
static void
read_folder (AcreSettler *settler, AcreNode folder)
{
  guint32 n_children;
  const AcreNode *children = acre_tree_children (settler->tree, folder, &n_children);

  acre_dirty_set_add_folder (settler->dirty_set, folder, ACRE_SCOPE_FOLDER);
  for (guint32 i = 0; i < n_children && g_hash_table_size (settler->pending) < MAX_PENDING; i++)
    if (allocation_of (settler->tree, children[i]) != FILLS_ITS_BLOCKS)
      add (settler, children[i]);
}

static void
on_timer (gpointer data)
{
  AcreSettler *settler = data;
  g_autoptr (GArray) folders = g_array_new (FALSE, FALSE, sizeof (AcreNode));
  gint64 now = g_get_monotonic_time () / second, next = G_MAXINT64;
  guint n_followed = 0;
  GHashTableIter iter;
  Pending *pending;

  g_hash_table_iter_init (&iter, settler->pending);
  while (g_hash_table_iter_next (&iter, (gpointer *) &pending, NULL)) {
    AcreNode node = acre_tree_resolve (settler->tree, pending->handle);
    gboolean is_measured = node != ACRE_NO_NODE && acre_tree_skip (settler->tree, node) == ACRE_SKIP_NONE;

    if (is_measured && pending->due <= now) {
      pending->due = now + next_gap (settler, node, now - pending->changed, &n_followed);
      if (acre_tree_is_folder (settler->tree, node))
        g_array_append_val (folders, node);
      else
        acre_dirty_set_add_entry (settler->dirty_set, node);
    }
    if (is_measured && pending->due > now)
      next = MIN (next, pending->due);
    else
      g_hash_table_iter_remove (&iter);
  }

  if (next != G_MAXINT64)
    acre_timer_set (settler->timer, next * second);
  for (guint i = 0; i < folders->len; i++)
    read_folder (settler, g_array_index (folders, AcreNode, i));
  if (!acre_dirty_set_is_empty (settler->dirty_set))
    settler->added (settler->data);
}

static gboolean
was_unsettled_at_scan (const AcreSettler *settler, AcreNode node)
{
  gint64 age = settler->scan_time - acre_tree_mtime (settler->tree, node);
  Allocation allocation = age < PREALLOCATION_END ? allocation_of (settler->tree, node) : FILLS_ITS_BLOCKS;

  return allocation == HAS_SPARE_BLOCKS || (allocation == MAY_CHANGE && ABS (age) < WRITEBACK_END);
}

static void
on_search_timer (gpointer data)
{
  AcreSettler *settler = data;
  AcreNode limit = acre_tree_node_limit (settler->tree);

  if (!acre_scanner_has_finished_run (settler->scanner, settler->scan)) {
    acre_timer_set_in (settler->search_timer, SCAN_WAIT);
    return;
  }
  for (guint n = 0; n < SEARCH_STEP && settler->searched < limit; n++, settler->searched++)
    if (acre_tree_exists (settler->tree, settler->searched) &&
        was_unsettled_at_scan (settler, settler->searched))
      add (settler, settler->searched);
  if (settler->searched < limit)
    acre_timer_set_in (settler->search_timer, SEARCH_INTERVAL);
}

AcreSettler *
acre_settler_new (AcreScanner *scanner, AcreDirtySet *dirty_set, AcreTimerFunc added, gpointer data)
{
  AcreSettler *settler = g_new (AcreSettler, 1);

  *settler = (AcreSettler){
    .scanner = scanner,
    .tree = acre_tree_store_get_tree (acre_scanner_get_tree_store (scanner)),
    .dirty_set = dirty_set,
    .added = added,
    .data = data,
    .pending = g_hash_table_new_full (g_int64_hash, g_int64_equal, g_free, NULL),
    .timer = acre_timer_new ("AcreSettler", on_timer, settler),
    .search_timer = acre_timer_new ("AcreSettler search", on_search_timer, settler),
  };
  return settler;
}

void
acre_settler_free (AcreSettler *settler)
{
  acre_timer_free (settler->timer);
  acre_timer_free (settler->search_timer);
  g_hash_table_unref (settler->pending);
  g_free (settler);
}

void
acre_settler_note_change (AcreSettler *settler, AcreNode node)
{
  /* The files of a new folder are reported as one change of that folder, while it is still unread. */
  if (second > 0 &&
      (acre_tree_kind (settler->tree, node) == ACRE_KIND_FILE ||
       (acre_tree_is_folder (settler->tree, node) && acre_tree_is_unread (settler->tree, node))))
    add (settler, node);
}

/* A folder within a new one is not reported as changed if its files have no blocks yet. */
void
acre_settler_note_listing (AcreSettler *settler, AcreNode folder)
{
  AcreHandle parent;

  if (g_hash_table_size (settler->pending) == 0 || folder == ACRE_ROOT)
    return;
  parent = acre_tree_handle (settler->tree, acre_tree_parent (settler->tree, folder));
  if (g_hash_table_contains (settler->pending, &parent))
    acre_settler_note_change (settler, folder);
}

void
acre_settler_note_scan (AcreSettler *settler)
{
  if (second == 0)
    return;
  settler->scan = acre_scanner_get_latest_run (settler->scanner);
  settler->scan_time = g_get_real_time () / G_USEC_PER_SEC;
  settler->searched = 0;
  acre_timer_set_in (settler->search_timer, SEARCH_INTERVAL);
}
