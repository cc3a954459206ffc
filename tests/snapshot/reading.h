/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What the snapshot tests share: reading from memory, and trees to write. */

#pragma once

#include "snapshot/snapshot.h"
#include "support.h"

AcreTree *acre_test_read (const void *bytes, gsize size, GError **error);
AcreTree *acre_test_read_warned (const void *bytes, gsize size, char **warning, GError **error);
/* The text must read without an error. */
AcreTree *acre_test_read_text (const char *text);
/* Reading must fail, with a message of one line that matches the glob. */
void acre_test_assert_refused (const void *bytes, gsize size, const char *glob);

GBytes *acre_test_export (const AcreTree *tree);
GBytes *acre_test_convert (GConverter *converter, GBytes *bytes);

/* The contents of a file in tests/snapshot/samples. */
GBytes *acre_test_sample (const char *name);

/* With every kind of entry, state and awkward name. */
AcreTree *acre_test_random_tree (const char *location, guint32 seed, guint n_entries);

/* Equal in all that a snapshot holds, and with `identities` in all that a visit holds. */
void acre_test_assert_same_tree (const AcreTree *a, const AcreTree *b, gboolean identities);

/* The entry must be there. */
AcreEntry acre_test_entry_at (const AcreTree *tree, const char *path);
