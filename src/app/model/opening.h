/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Gets from a location to the first tree to show: a snapshot's, that of the last visit, or an empty one. */

#pragma once

#include <gio/gio.h>

#include "layout/layout.h"
#include "tree/tree.h"

typedef struct {
  AcreTree *tree;
  AcreLayout *layout;  /* with the remembered sites, if any */
  GFile *root;         /* the folder or set of roots to scan; NULL for a snapshot */
  GArray *visits;      /* of AcreVisit, newest first; NULL if there are none to go by */
  gboolean from_visit; /* the tree is that of an earlier visit */
  char *warning;       /* what went wrong with the snapshot or the remembered files, or NULL */
} AcreOpened;

void acre_opened_free (AcreOpened *opened);

/* A NULL file stands for standard input. A location that is not mounted is mounted through `operation`.
 * Cancelling completes at once, even if the location hangs. */
void acre_open_async (GFile *file,
                      gboolean use_visits,
                      GMountOperation *operation,
                      GCancellable *cancellable,
                      GAsyncReadyCallback callback,
                      gpointer user_data);
AcreOpened *acre_open_finish (GAsyncResult *result, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (AcreOpened, acre_opened_free)
