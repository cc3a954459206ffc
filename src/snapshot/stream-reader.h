/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Reads the scan stream: what acreage-helper prints, and what find can be made to print. It is a series of
 * records, each a word and its fields with one space between, and a NUL byte at the end. A name or path is
 * the last field, and needs no escapes. docs/space.md lists the records.
 *
 * A reader passes over records that it does not know, so adding one needs no new version. */

#pragma once

#include "snapshot/builder.h"

#define ACRE_STREAM_MAGIC "acreage-scan "
#define ACRE_STREAM_VERSION "1"

/* For each record that is not about the tree. `node` is the entry that came last; `tree` is uncommitted, and
 * NULL before the first. Returns FALSE if the fields are malformed. */
typedef gboolean (*AcreStreamRecordFunc) (
    const char *word, char *fields, const AcreTree *tree, AcreNode node, gpointer data);

/* Blocks. acre_snapshot_read() takes such a stream too, and keeps only the tree. */
AcreTree *acre_stream_read (GInputStream *stream,
                            AcreStreamRecordFunc func,
                            gpointer data,
                            GCancellable *cancellable,
                            GError **error);

/* As the readers of the other formats. */
void acre_read_stream (AcreInput *input, AcreBuilder *builder);

/* Takes the next field, which must be a number in the range. */
gboolean acre_stream_take_number (char **fields, guint64 max, guint64 *number);
