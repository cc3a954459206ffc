/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What the tests of removing share. They work in a current folder from enter_new_folder(). */

#pragma once

#include "remove/removal.h"
#include "scanning.h"

/* A table of these runs each test against all ways of removing. */
typedef enum {
  BY_DESCRIPTORS,
  BY_GIO, /* as for a remote location, though the files are local */
  BY_TRASH,
} Way;

void add_test_for_ways (const char *name, GTestDataFunc test, Way last);
#define WAY_OF(data) ((Way) GPOINTER_TO_INT (data))

/* What can be removed of these entries of the scan, up to a NULL. */
AcreTargets *aim_at (const Scan *scan, const char *first, ...) G_GNUC_NULL_TERMINATED;

/* Both return the removal when it has run to its end. */
AcreRemoval *run_removal (AcreRemoval *removal);
AcreRemoval *remove_by (Way way, AcreTargets *targets);

/* Scans the root, and trashes one entry of it. */
AcreRemoval *trash_one (const char *root, const char *relative);

/* Of the home Trash. `relative` may be NULL. */
char *dup_in_trash (const char *relative);
guint count_in_trash (const char *relative);

AcreTrashContents *read_trash (const char *location);

/* Does not follow a link. */
gboolean is_there (const char *path);

/* The failures are exactly these, in any order: paths from the root, each followed by a part of its reason.
 */
void assert_failures (AcreRemoval *removal, const char *first, ...) G_GNUC_NULL_TERMINATED;
void assert_all_done (AcreRemoval *removal);
