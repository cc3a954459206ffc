/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Bytes count at their *owner*, and are freed with their *home*: the lowest entry that holds all links of all
 * files that have them. They are *kept* in each entry from the owner up to, but not including, the home. */

#include "tree/actual-private.h"

#include "tree/cursor.h"

typedef struct {
  AcreHandle handle;
  guint64 kept_bytes; /* of the entry's actual size, what would stay if it were removed */
  gboolean at_least;
} Share;

typedef struct {
  Share share;
  guint64 charged_bytes;
} FileShare;

struct _AcreSharing {
  GArray *segments;
  FileShare *files; /* by record */
  Share *folders;   /* by folder index */
  guint32 n_files, n_folders;
  GArray *stale;    /* of AcreHandle */
  guint n_released; /* how many of the table's released runs it has seen */
};

/* What is known of the files that have one segment. */
typedef struct {
  AcreNode owner, home, last;
  guint32 n_holders;    /* the most that a run gave, but for ACRE_HOLDERS_IN_SCAN */
  guint8 in_scan : 1;   /* a run gave that */
  guint8 met_again : 1; /* in another file, or at another place in the same */
  guint8 is_released : 1;
} Holders;

typedef struct {
  const AcreTree *tree;
  AcreSharing *sharing;
  Holders *holders;  /* by segment */
  gboolean has_gaps; /* the tree leaves out files that lie below its roots */
} Work;

static guint
depth_of (const AcreTree *tree, AcreNode node)
{
  guint depth = 0;

  for (; node != ACRE_ROOT; node = tree->nodes[node].parent)
    depth++;
  return depth;
}

/* ACRE_NO_NODE stands for what lies above the tree. */
static AcreNode
common_ancestor (const AcreTree *tree, AcreNode a, AcreNode b)
{
  guint depth_a, depth_b;

  if (a == ACRE_NO_NODE || b == ACRE_NO_NODE)
    return ACRE_NO_NODE;
  for (depth_a = depth_of (tree, a), depth_b = depth_of (tree, b); a != b;) {
    if (depth_a >= depth_b) {
      a = tree->nodes[a].parent;
      depth_a--;
    } else {
      b = tree->nodes[b].parent;
      depth_b--;
    }
  }
  return a;
}

static AcreNode
home_of_file (const AcreTree *tree, AcreNode file)
{
  guint32 n_links;
  const AcreNode *links = acre_tree_links (tree, file, &n_links);
  AcreNode home = file;

  if (n_links > 0 && n_links < acre_tree_entry (tree, file).n_links)
    return ACRE_NO_NODE;
  for (guint32 i = 0; i < n_links; i++)
    home = common_ancestor (tree, home, links[i]);
  return home;
}

static Share *
folder_share (const Work *work, AcreNode folder)
{
  return &work->sharing->folders[work->tree->nodes[folder].folder];
}

static FileShare *
file_share (const Work *work, AcreNode file)
{
  return &work->sharing->files[acre_actual_slot (work->tree, file).value];
}

/* In the folders these are differences, which sum_folders() adds up. */
static void
keep (const Work *work, guint64 bytes, AcreNode owner, AcreNode home)
{
  if (home == owner)
    return;
  folder_share (work, work->tree->nodes[owner].parent)->kept_bytes += bytes;
  if (home != ACRE_NO_NODE)
    folder_share (work, home)->kept_bytes -= bytes;
}

static void
add_own_bytes (Work *work, AcreNode node)
{
  const Node *record = &work->tree->nodes[node];
  gboolean unreadable = (acre_actual_slot (work->tree, node).flags & ACRE_BLOCKS_UNREADABLE) != 0;
  AcreBlocks blocks;

  work->has_gaps |=
      unreadable || record->error != 0 || record->unread || acre_node_skip (record) == ACRE_SKIP_EXCLUDED;
  if (record->bytes == 0 || (!unreadable && !record->linked))
    return;
  acre_tree_get_blocks (work->tree, node, &blocks);
  keep (work, blocks.own_bytes, node, unreadable ? ACRE_NO_NODE : home_of_file (work->tree, node));
  folder_share (work, record->parent)->at_least |= unreadable;
}

static void
add_holder (const Work *work, guint index, const AcreRun *run, AcreNode file, AcreNode home)
{
  AcreSegment *segment = &g_array_index (work->sharing->segments, AcreSegment, index);
  Holders *holders = &work->holders[index];

  if (run->n_holders == ACRE_HOLDERS_IN_SCAN)
    holders->in_scan = TRUE;
  else
    holders->n_holders = MAX (holders->n_holders, run->n_holders);

  if (segment->n_files == 0) {
    holders->owner = file;
    holders->home = home;
  } else {
    holders->met_again = TRUE;
    if (holders->last == file)
      return;
    holders->home = common_ancestor (work->tree, holders->home, home);
    if (acre_tree_compare_paths (work->tree, file, holders->owner) < 0)
      holders->owner = file;
  }
  holders->last = file;
  segment->n_files++;
}

static void
add_runs (const Work *work, AcreNode file)
{
  AcreHandle handle = acre_tree_handle (work->tree, file);
  AcreNode home = home_of_file (work->tree, file);
  gboolean is_stale = FALSE;
  AcreBlocks blocks;

  file_share (work, file)->share.handle = handle;
  acre_tree_get_blocks (work->tree, file, &blocks);
  for (guint32 i = 0; i < blocks.n_runs; i++) {
    guint index, end = acre_segments_find (work->sharing->segments, &blocks.runs[i], &index);

    for (; index < end; index++) {
      add_holder (work, index, &blocks.runs[i], file, home);
      is_stale |= work->holders[index].is_released;
    }
  }
  if (is_stale)
    g_array_append_val (work->sharing->stale, handle);
}

static void
mark_released (const Work *work)
{
  const GArray *released = work->tree->actual->released;

  work->sharing->n_released = released->len;
  for (guint i = 0; i < released->len; i++) {
    guint index,
        end = acre_segments_find (work->sharing->segments, &g_array_index (released, AcreRun, i), &index);

    for (; index < end; index++)
      work->holders[index].is_released = TRUE;
  }
}

/* Blocks that are shared, and met only once, have a holder elsewhere even in a scan of the whole disk: a
 * deleted file that is still open, for one. */
static void
charge_segment (const Work *work, AcreSegment *segment, const Holders *holders)
{
  FileShare *owner = file_share (work, holders->owner);
  AcreNode home = holders->home;

  if (holders->n_holders != ACRE_HOLDERS_UNKNOWN)
    segment->is_open = segment->n_files < holders->n_holders;
  else
    segment->is_open = !holders->in_scan || !holders->met_again || work->has_gaps;

  if (segment->is_open && home == holders->owner)
    owner->share.at_least = TRUE;
  if (segment->is_open && home != ACRE_NO_NODE)
    folder_share (work, home == holders->owner ? work->tree->nodes[home].parent : home)->at_least = TRUE;
  if (segment->is_open)
    home = ACRE_NO_NODE;

  owner->charged_bytes += segment->bytes;
  owner->share.kept_bytes += home != holders->owner ? segment->bytes : 0;
  keep (work, segment->bytes, holders->owner, home);
}

static void
sum_folders (const Work *work)
{
  g_auto (AcreCursor) cursor = acre_cursor_start (work->tree, ACRE_ROOT);

  while (acre_cursor_next (&cursor)) {
    Share *share, *above;

    if (!cursor.leaving)
      continue;
    share = folder_share (work, cursor.node);
    share->handle = acre_tree_handle (work->tree, cursor.node);
    if (cursor.node == ACRE_ROOT)
      break;
    above = folder_share (work, work->tree->nodes[cursor.node].parent);
    above->kept_bytes += share->kept_bytes;
    above->at_least |= share->at_least;
  }
}

AcreSharing *
acre_sharing_new (const AcreTree *tree)
{
  AcreSharing *sharing = g_atomic_rc_box_new0 (AcreSharing);
  Work work = { tree, sharing };

  sharing->segments = acre_segments_cut (tree);
  sharing->n_files = tree->actual->records->len;
  sharing->n_folders = tree->n_folders;
  sharing->files = g_new0 (FileShare, sharing->n_files);
  sharing->folders = g_new0 (Share, sharing->n_folders);
  sharing->stale = g_array_new (FALSE, FALSE, sizeof (AcreHandle));
  work.holders = g_new0 (Holders, sharing->segments->len + 1);

  mark_released (&work);
  for (AcreNode node = 0; node < tree->n_nodes; node++) {
    add_own_bytes (&work, node);
    if (acre_actual_slot (tree, node).has_record)
      add_runs (&work, node);
  }
  for (guint i = 0; i < sharing->segments->len; i++)
    charge_segment (&work, &g_array_index (sharing->segments, AcreSegment, i), &work.holders[i]);
  sum_folders (&work);
  g_free (work.holders);
  return sharing;
}

AcreSharing *
acre_sharing_ref (AcreSharing *sharing)
{
  return g_atomic_rc_box_acquire (sharing);
}

static void
sharing_clear (gpointer data)
{
  AcreSharing *sharing = data;

  g_array_unref (sharing->segments);
  g_array_unref (sharing->stale);
  g_free (sharing->files);
  g_free (sharing->folders);
}

void
acre_sharing_unref (AcreSharing *sharing)
{
  g_atomic_rc_box_release_full (sharing, sharing_clear);
}

gboolean
acre_tree_apply_sharing (AcreTree *tree, AcreSharing *sharing)
{
  AcreActualTable *table = tree->actual;

  for (guint32 i = 0; i < sharing->n_files; i++) {
    Record *record = acre_actual_record (tree, i);

    if (record->node != ACRE_NO_NODE &&
        acre_tree_handle (tree, record->node) == sharing->files[i].share.handle)
      acre_actual_set_charge (tree, record, sharing->files[i].charged_bytes);
  }
  for (guint i = 0; i < sharing->stale->len; i++) {
    AcreNode node = acre_tree_resolve (tree, g_array_index (sharing->stale, AcreHandle, i));

    if (node != ACRE_NO_NODE)
      acre_tree_mark_stale (tree, node);
  }
  if (sharing->n_released > 0)
    g_array_remove_range (table->released, 0, sharing->n_released);
  g_clear_pointer (&table->sharing, acre_sharing_unref);
  table->sharing = acre_sharing_ref (sharing);
  /* What removals would free can change though no size does. */
  acre_totals_touch (tree, ACRE_ROOT);
  return sharing->stale->len > 0;
}

void
acre_tree_update_sharing (AcreTree *tree)
{
  g_autoptr (AcreSharing) sharing = NULL;

  acre_tree_commit (tree);
  sharing = acre_sharing_new (tree);
  acre_tree_apply_sharing (tree, sharing);
  acre_tree_commit (tree);
}

const GArray *
acre_tree_get_segments (const AcreTree *tree)
{
  return tree->actual != NULL && tree->actual->sharing != NULL ? tree->actual->sharing->segments : NULL;
}

/* NULL for a file that shares nothing, and for an entry that is newer than the sharing. */
static const Share *
find_share (const AcreTree *tree, AcreNode node)
{
  const AcreSharing *sharing = tree->actual->sharing;
  const Slot slot = acre_actual_slot (tree, node);
  const Share *share = NULL;

  if (acre_tree_is_folder (tree, node) && tree->nodes[node].folder < sharing->n_folders)
    share = &sharing->folders[tree->nodes[node].folder];
  else if (slot.has_record && slot.value < sharing->n_files)
    share = &sharing->files[slot.value].share;
  return share != NULL && share->handle == acre_tree_handle (tree, node) ? share : NULL;
}

guint64
acre_tree_exclusive_bytes (const AcreTree *tree, AcreNode node, gboolean *at_least)
{
  guint64 bytes = acre_tree_size (tree, node, ACRE_METRIC_ACTUAL_BYTES);
  const Share *share = find_share (tree, node);

  *at_least = (acre_actual_slot (tree, node).flags & ACRE_BLOCKS_UNREADABLE) != 0;
  if (*at_least || tree->nodes[node].linked)
    return 0;
  if (share == NULL)
    return bytes;
  *at_least = share->at_least;
  return bytes - MIN (bytes, share->kept_bytes);
}

gboolean
acre_tree_lacks_sharer (const AcreTree *tree, AcreNode file)
{
  const GArray *segments = acre_tree_get_segments (tree);
  AcreBlocks blocks;

  acre_tree_get_blocks (tree, file, &blocks);
  for (guint32 i = 0; i < blocks.n_runs; i++) {
    guint index, end = acre_segments_find (segments, &blocks.runs[i], &index);

    for (; index < end; index++)
      if (g_array_index (segments, AcreSegment, index).n_files < 2)
        return TRUE;
  }
  return FALSE;
}
