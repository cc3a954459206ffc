/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Tells whether a folder is tagged as a cache: it holds a regular file, not a link to one, that is named
 * CACHEDIR.TAG and starts with the tag's signature. Both calls block, and are safe from any thread. */

#pragma once

#include <gio/gio.h>

#define ACRE_CACHE_TAG_NAME "CACHEDIR.TAG"
#define ACRE_CACHE_TAG_SIGNATURE "Signature: 8a477f597d28d172789f06886806bc55"

/* `folder` is a path from the descriptor `at`, which may be AT_FDCWD; "." is that folder itself. */
gboolean acre_cache_tag_is_at (int at, const char *folder);

/* The same for any location. */
gboolean acre_cache_tag_is_in (GFile *folder, GCancellable *cancellable);
