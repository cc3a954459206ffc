/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What every test needs: a home of its own, real folders, made-up trees, and waiting. */

#pragma once

#include <gio/gio.h>

#include "tree/tree.h"

/* g_test_init(), after pointing HOME and the XDG folders into a new scratch folder. */
void acre_test_init (int *argc, char ***argv);

/* Before acre_test_init(): makes this folder of the test's own HOME, in place of one in the scratch folder.
 */
void acre_test_set_home (const char *path);

/* Removes the scratch folder. */
void acre_test_clean_up (void);

/* g_test_run(), and then acre_test_clean_up(). */
int acre_test_run (void);

/* A new empty folder inside HOME, so on the same device as the Trash. */
char *acre_test_make_folder (void);

/* Writes `size` bytes to `relative` below `root`, and makes the folders on the way. */
void acre_test_write (const char *root, const char *relative, gsize size);

/* Adds or updates a child, and replaces one that became or ceased to be a folder. Does not commit. */
AcreNode acre_test_tree_set (AcreTree *tree, AcreNode folder, const char *name, const AcreEntry *entry);

/* Adds a file of `size` bytes, or with a trailing slash a folder, and the folders on the way. Commits. */
AcreNode acre_test_tree_put (AcreTree *tree, const char *relative, guint64 size);

/* A line for each entry with its path, kind, state and totals, sorted, so that equal trees give equal text.
 */
char *acre_test_tree_dump (const AcreTree *tree);

/* Runs the main context for a moment. Fails the test once `deadline` has passed. */
void acre_test_iterate (gint64 deadline, const char *condition);

/* Runs the main context until the condition holds. */
#define acre_test_wait_until(condition)                                                                      \
  for (gint64 deadline_ = g_get_monotonic_time () + 60 * G_TIME_SPAN_SECOND; !(condition);)                  \
  acre_test_iterate (deadline_, G_STRLOC ": " #condition)

/* A GAsyncReadyCallback that stores a reference to the result in the GAsyncResult * that `slot` points to. */
void acre_test_store_result (GObject *source, GAsyncResult *result, gpointer slot);
