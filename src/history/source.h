/* SPDX-License-Identifier: GPL-3.0-or-later */
/* How a place was scanned, so that a later record covers the same entries. */

#pragma once

#include "scan/scanner.h"

/* Immutable and atomically counted. */
typedef struct {
  GFile *root;
  AcreScanOptions options;
  GStrv mounts; /* once decoded: for each root, where its file system was mounted; "" for a remote one */
} AcreSource;

AcreSource *acre_source_new (GFile *root, const AcreScanOptions *options);
AcreSource *acre_source_ref (AcreSource *source);
void acre_source_unref (AcreSource *source);

/* Notes where the roots are mounted now, so it may block. */
GBytes *acre_source_encode (const AcreSource *source);
/* NULL if it is damaged, or of a later version. */
AcreSource *acre_source_decode (GBytes *bytes);

/* Why a scheduled record should leave the place out now, as a translated phrase; or NULL. May block. */
const char *acre_source_find_obstacle (const AcreSource *source);

/* The bytes that are available on the one disk that holds all roots. FALSE if there is no such disk, or it
 * does not tell. May block. */
gboolean acre_root_query_available (GFile *root, guint64 *bytes);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (AcreSource, acre_source_unref)
