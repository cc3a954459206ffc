/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The last scans and sites of each place, kept in the user's XDG folders. `location` is that of the place's
 * tree. All of these block, and are safe from any thread and from several processes at once. */

#pragma once

#include <gio/gio.h>

#include "tree/tree.h"

typedef struct {
  gint64 time; /* seconds since the epoch; names the visit within its place */
  guint64 bytes;
} AcreVisit;

/* Where they are kept. It need not exist. */
char *acre_visits_dup_folder (void);

/* Of AcreVisit, newest first. */
GArray *acre_visits_list (const char *location);

/* Fails with G_IO_ERROR_NOT_FOUND if there is no such visit. A damaged file is set aside, and the error's
 * message says so. `sites` may be NULL, and may be set to NULL. */
AcreTree *acre_visits_load (
    const char *location, gint64 time, GBytes **sites, GCancellable *cancellable, GError **error);

/* Stores the tree as the visit at `time`, in place of the one at `replaces` (0 for none), and prunes old
 * visits to stay within bounds. `sites` is opaque here, and may be NULL. */
gboolean acre_visits_save (const AcreTree *tree, GBytes *sites, gint64 time, gint64 replaces, GError **error);

/* With a NULL location, forgets every place. */
gboolean acre_visits_forget (const char *location, GError **error);
