/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Stores names back to back, addressed by 32 bits, and reuses the space of those that were removed. */

#pragma once

#include <glib.h>

typedef struct {
  guint32 *words;
  gsize n_words, capacity;
  GArray *free_lists; /* of guint32: per length in words, the first free slot, or 0 */
} AcreNamePool;

void acre_name_pool_init (AcreNamePool *pool);
void acre_name_pool_init_copy (AcreNamePool *pool, const AcreNamePool *other);
void acre_name_pool_clear (AcreNamePool *pool);

/* `name` must not point into the pool, which may move. */
guint32 acre_name_pool_add (AcreNamePool *pool, const char *name);
void acre_name_pool_remove (AcreNamePool *pool, guint32 slot);

static inline const char *
acre_name_pool_get (const AcreNamePool *pool, guint32 slot)
{
  return (const char *) &pool->words[slot];
}
