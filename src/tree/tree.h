/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The hierarchy of a scanned place: plain structs in flat arrays, with running totals.
 *
 * A tree has no lock. Any number of threads may call the functions that take it const, as long as nobody
 * changes it; AcreTreeStore arranges that. Names and child arrays are borrowed until the next change. */

#pragma once

#include <glib.h>

#include "system/skip.h"
#include "tree/metric.h"

/* An index into the tree. The index of a removed entry is used again, so keep an AcreHandle across changes.
 */
typedef guint32 AcreNode;

/* Names one entry for as long as it exists, through renames and moves, and no other entry afterwards. */
typedef guint64 AcreHandle;

#define ACRE_ROOT ((AcreNode) 0)
#define ACRE_NO_NODE ((AcreNode) G_MAXUINT32)
#define ACRE_NO_HANDLE ((AcreHandle) 0)
#define ACRE_NO_OWNER G_MAXUINT32
#define ACRE_NAME_MAX 4095

/* In place of an errno value, where the source gave no reason. */
#define ACRE_ERRNO_UNKNOWN 255

typedef enum {
  ACRE_KIND_FILE,
  ACRE_KIND_FOLDER,
  ACRE_KIND_SYMLINK,
  ACRE_KIND_SPECIAL,
} AcreKind;

/* Which of an entry's two sizes is not known. The other one stands in for it. */
typedef enum {
  ACRE_ESTIMATE_NONE,
  ACRE_ESTIMATE_USAGE,  /* `bytes` */
  ACRE_ESTIMATE_LENGTH, /* `apparent_bytes` */
} AcreEstimate;

/* What is known of one entry by itself: the sizes of a folder leave out its contents. */
typedef struct {
  guint64 bytes;
  guint64 apparent_bytes;
  guint64 device; /* device, inode and n_links are kept only for non-folders with n_links > 1 */
  guint64 inode;
  guint32 n_links;
  guint32 mtime;    /* from acre_clamp_time(); 0 is unknown */
  guint32 mtime_us; /* its microseconds, from a reader; the tree does not keep them */
  guint32 owner;    /* a uid, or ACRE_NO_OWNER */
  guint32 identity; /* from acre_identity(); 0 is unknown */
  guint8 kind;      /* AcreKind */
  guint8 skip;      /* AcreSkip */
  guint8 error;     /* errno value if the entry could not be read in full, or 0 */
  guint8 estimate;  /* AcreEstimate */
} AcreEntry;

/* Marks one size as not known, and replaces it by the other. */
static inline void
acre_entry_estimate (AcreEntry *entry, AcreEstimate estimate)
{
  entry->estimate = estimate;
  if (estimate == ACRE_ESTIMATE_USAGE)
    entry->bytes = entry->apparent_bytes;
  else if (estimate == ACRE_ESTIMATE_LENGTH)
    entry->apparent_bytes = entry->bytes;
}

typedef struct _AcreTree AcreTree;

/* A hash that distinguishes a file from a later one with the same name, or even the same inode number. Never
 * 0. `birth_ns` is statx's btime in nanoseconds, or 0 where the file system has none. */
guint32 acre_identity (guint64 device, guint64 inode, guint64 birth_ns);

static inline guint32
acre_clamp_time (gint64 seconds)
{
  return (guint32) CLAMP (seconds, 0, (gint64) G_MAXUINT32);
}

/* `location` is an absolute path, as bytes, or a URI. The new tree holds an empty root folder. */
AcreTree *acre_tree_new (const char *location);
/* The copy has the same nodes and handles. */
AcreTree *acre_tree_copy (const AcreTree *tree);
void acre_tree_free (AcreTree *tree);

/* Reading */

const char *acre_tree_location (const AcreTree *tree);
/* When the tree was scanned, in seconds since the epoch; 0 is unknown. */
gint64 acre_tree_time (const AcreTree *tree);

/* Every node is below the limit; a loop up to it must skip those that do not exist. */
AcreNode acre_tree_node_limit (const AcreTree *tree);
gboolean acre_tree_exists (const AcreTree *tree, AcreNode node);

AcreHandle acre_tree_handle (const AcreTree *tree, AcreNode node);
/* ACRE_NO_NODE if the entry is gone. */
AcreNode acre_tree_resolve (const AcreTree *tree, AcreHandle handle);

/* Bytes, not text. The root's name is the last part of its location. */
const char *acre_tree_name (const AcreTree *tree, AcreNode node);
AcreNode acre_tree_parent (const AcreTree *tree, AcreNode node);
/* In no particular order. Anything but a folder has none. */
const AcreNode *acre_tree_children (const AcreTree *tree, AcreNode node, guint32 *n_children);

AcreKind acre_tree_kind (const AcreTree *tree, AcreNode node);
gboolean acre_tree_is_folder (const AcreTree *tree, AcreNode node);
AcreSkip acre_tree_skip (const AcreTree *tree, AcreNode node);
guint8 acre_tree_error (const AcreTree *tree, AcreNode node);
guint32 acre_tree_mtime (const AcreTree *tree, AcreNode node);
guint32 acre_tree_owner (const AcreTree *tree, AcreNode node);
guint32 acre_tree_identity (const AcreTree *tree, AcreNode node);
/* Whether the folder's contents have yet to be read. */
gboolean acre_tree_is_unread (const AcreTree *tree, AcreNode node);
/* Every hard link reports the file's full sizes here. */
AcreEntry acre_tree_entry (const AcreTree *tree, AcreNode node);

typedef struct {
  guint32 n;
  guint64 size, largest;
} AcreSmallFiles;

AcreTotals acre_tree_totals (const AcreTree *tree, AcreNode node);
guint64 acre_tree_size (const AcreTree *tree, AcreNode node, AcreMetric metric);
/* Without a folder's contents. */
guint64 acre_tree_own_size (const AcreTree *tree, AcreNode node, AcreMetric metric);
/* Sums the folder's files whose size is known and under `least`, far faster than asking for each. Appends all
 * other children to `large`, an array of AcreNode. */
AcreSmallFiles acre_tree_sum_small_files (
    const AcreTree *tree, AcreNode folder, AcreMetric metric, guint64 least, GArray *large);
/* A folder's version: it changes at each commit that changed anything in or below the folder. 0 for anything
 * else. */
guint32 acre_tree_stamp (const AcreTree *tree, AcreNode node);

/* Where the node's bytes are counted: itself, or among hard links the one whose path sorts first. */
AcreNode acre_tree_counted_at (const AcreTree *tree, AcreNode node);
/* All links in the tree to the same file, this one included; none if the file has a single link. */
const AcreNode *acre_tree_links (const AcreTree *tree, AcreNode node, guint32 *n_links);
/* Some link to a file that has several, or ACRE_NO_NODE. */
AcreNode acre_tree_find_inode (const AcreTree *tree, guint64 device, guint64 inode);

/* Paths */

/* Whether an entry can have this name: it is not empty, too long, "." or "..", and has no slash. */
gboolean acre_name_is_plain (const char *name);

/* Whether `node` is `folder` or lies below it. */
gboolean acre_tree_contains (const AcreTree *tree, AcreNode folder, AcreNode node);
/* Orders as strcmp() orders the paths. */
int acre_tree_compare_paths (const AcreTree *tree, AcreNode a, AcreNode b);
/* The names from below the root down to the node; empty for the root. */
GStrv acre_tree_dup_names (const AcreTree *tree, AcreNode node);
/* Those names joined by slashes. */
char *acre_tree_dup_relative_path (const AcreTree *tree, AcreNode node);
/* The location and the relative path, as bytes to show or copy. */
char *acre_tree_dup_path (const AcreTree *tree, AcreNode node);
/* Extends such a path by a name. */
void acre_path_append (GString *path, const char *name);

/* Looking up. These build an index for a large folder, so only the tree's owner may call them; it may do
 * so while other threads read. Both return ACRE_NO_NODE for what is not there. */

AcreNode acre_tree_find_child (const AcreTree *tree, AcreNode folder, const char *name);
AcreNode acre_tree_find_path (const AcreTree *tree, const char *relative_path);

/* Changing. Totals, stamps and the place where a hard link counts are right again after
 * acre_tree_commit(). A name has at most ACRE_NAME_MAX bytes. */

void acre_tree_set_time (AcreTree *tree, gint64 seconds);

/* The caller knows that the folder has no child of that name. */
AcreNode acre_tree_add (AcreTree *tree, AcreNode folder, const char *name, const AcreEntry *entry);
/* A folder stays a folder, and anything else stays a non-folder. A skipped folder loses its children. */
void acre_tree_update (AcreTree *tree, AcreNode node, const AcreEntry *entry);
void acre_tree_remove (AcreTree *tree, AcreNode node);
/* Replaces whatever had the name. Returns FALSE, with nothing changed, if the node holds the folder or
 * would replace a folder that holds it. */
gboolean acre_tree_move (AcreTree *tree, AcreNode node, AcreNode folder, const char *name);
void acre_tree_set_error (AcreTree *tree, AcreNode node, guint8 error);
void acre_tree_set_unread (AcreTree *tree, AcreNode folder, gboolean unread);

/* Reading a known folder again: the end removes each child that was not added, updated or moved in since the
 * beginning, and clears the folder's unread mark. */
void acre_tree_begin_listing (AcreTree *tree, AcreNode folder);
void acre_tree_end_listing (AcreTree *tree, AcreNode folder);

/* An array of AcreNode: for each file of which a hard link was removed from the tree since the last call, one
 * of its other links. */
GArray *acre_tree_take_remaining_links (AcreTree *tree);

/* Takes time in proportion to the number of changed folders and their ancestors. */
void acre_tree_commit (AcreTree *tree);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (AcreTree, acre_tree_free)
