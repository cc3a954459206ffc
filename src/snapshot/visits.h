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

/* Fails with G_IO_ERROR_NOT_FOUND if there is no such visit. If damage has cost it, the error's message says
 * so. `sites` may be NULL, and may be set to NULL. visit-folder.h also tells of damage that cost nothing. */
AcreTree *acre_visits_load (
    const char *location, gint64 time, GBytes **sites, GCancellable *cancellable, GError **error);

typedef struct {
  const AcreTree *tree;
  GBytes *sites;   /* opaque here; NULL keeps those of the last visit */
  GBytes *source;  /* opaque here: how to scan the place again. NULL keeps the last one. */
  gint64 time;     /* set to the next free second if it is taken */
  gint64 replaces; /* a visit to remove, or 0 */
  char *warning;   /* set if the visit is saved, but something else was damaged or failed; to be freed */
} AcreNewVisit;

/* Stores the visit, and thins out old ones to stay within bounds. */
gboolean acre_visits_add (AcreNewVisit *visit, GError **error);
/* The same, for a caller that needs to know no more than whether it worked. */
gboolean acre_visits_save (const AcreTree *tree, GBytes *sites, gint64 time, gint64 replaces, GError **error);

/* Of GBytes: the source of the place, or with NULL of every place, where there is one. */
GPtrArray *acre_visits_list_sources (const char *location);

/* With a NULL location, forgets every place. */
gboolean acre_visits_forget (const char *location, GError **error);
