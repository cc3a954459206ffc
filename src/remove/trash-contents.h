/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What the Trash folders of one disk held at one moment: to show, to ask about, and then to give to
 * acre_removal_new_empty_trash(). It never changes, and any thread may read it. */

#pragma once

#include "remove/targets.h"
#include "remove/trash-record.h"

typedef struct {
  GStrv folders; /* as acre_trash_list_folders() gives them */

  /* What was trashed, largest first. Their root is "/", so acre_target_dup_path() gives the place in the
   * Trash. They have no handles. */
  AcreTargets *items;
  char **origins; /* for each item, the path that it came from, as bytes; NULL where its record is lost */

  /* What emptying frees: the disk usage of the items, their records, and the leftovers. It is a lower bound
   * if `items->incomplete`. */
  guint64 bytes;
  guint64 linked_bytes; /* would stay, since their files have hard links outside the Trash */

  /* Records without an item, the cache of folder sizes, and what a file manager began to delete. */
  AcreTargets *leftovers;
  AcreRecordStamp *stamps; /* for each item */
  GPtrArray *trees;        /* an AcreTree for each of `folders` */
} AcreTrashContents;

/* Reads and measures the Trash folders of the disk that holds the location. Where there are none, as on a
 * server, the result has no items. It writes nothing. */
void acre_trash_contents_read_async (GFile *location,
                                     GCancellable *cancellable,
                                     GAsyncReadyCallback callback,
                                     gpointer user_data);
/* Fails only if cancelled. */
AcreTrashContents *acre_trash_contents_read_finish (GAsyncResult *result, GError **error);

/* Reads the Trash again, and blocks meanwhile. Returns the set of the places in the Trash of those items that
 * are folders and now hold a new or replaced entry. The result of a cancelled call means nothing. */
GHashTable *acre_trash_contents_find_gains (const AcreTrashContents *contents, GCancellable *cancellable);

/* Whether emptying would remove nothing. */
gboolean acre_trash_contents_is_empty (const AcreTrashContents *contents);

AcreTrashContents *acre_trash_contents_ref (AcreTrashContents *contents);
void acre_trash_contents_unref (AcreTrashContents *contents);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (AcreTrashContents, acre_trash_contents_unref)
