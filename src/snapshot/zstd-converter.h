/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Zstandard as a GConverter, which GIO has only for zlib. */

#pragma once

#include <gio/gio.h>

#define ACRE_TYPE_ZSTD (acre_zstd_get_type ())
G_DECLARE_FINAL_TYPE (AcreZstd, acre_zstd, ACRE, ZSTD, GObject)

/* Writes one frame, with a checksum. */
GConverter *acre_zstd_compressor_new (int level);

/* Finishes at the end of each frame, as GZlibDecompressor does at the end of each member. */
GConverter *acre_zstd_decompressor_new (void);
