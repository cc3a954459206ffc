/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Stores names back to back, addressed by 32 bits, and reuses the space of those that were removed. */

#include "tree/name-pool.h"

#include <string.h>

#define FIRST_CAPACITY 256

static gsize
words_for (gsize length)
{
  return length / sizeof (guint32) + 1;
}

void
acre_name_pool_init (AcreNamePool *pool)
{
  pool->words = g_new0 (guint32, FIRST_CAPACITY);
  pool->n_words = 1; /* slot 0 ends the free lists */
  pool->capacity = FIRST_CAPACITY;
  pool->free_lists = g_array_new (FALSE, TRUE, sizeof (guint32));
}

void
acre_name_pool_init_copy (AcreNamePool *pool, const AcreNamePool *other)
{
  pool->words = g_memdup2 (other->words, other->n_words * sizeof (guint32));
  pool->n_words = pool->capacity = other->n_words;
  pool->free_lists = g_array_new (FALSE, TRUE, sizeof (guint32));
}

void
acre_name_pool_clear (AcreNamePool *pool)
{
  g_clear_pointer (&pool->words, g_free);
  g_clear_pointer (&pool->free_lists, g_array_unref);
}

static guint32
take_slot (AcreNamePool *pool, gsize n_words)
{
  guint32 slot = n_words < pool->free_lists->len ? g_array_index (pool->free_lists, guint32, n_words) : 0;

  if (slot != 0) {
    g_array_index (pool->free_lists, guint32, n_words) = pool->words[slot];
    return slot;
  }

  if (pool->n_words + n_words > G_MAXUINT32)
    g_error ("The names of one tree exceed 16 GiB");
  if (pool->n_words + n_words > pool->capacity) {
    pool->capacity = 2 * (pool->n_words + n_words);
    pool->words = g_renew (guint32, pool->words, pool->capacity);
  }
  slot = pool->n_words;
  pool->n_words += n_words;
  return slot;
}

guint32
acre_name_pool_add (AcreNamePool *pool, const char *name)
{
  gsize length = strlen (name);
  guint32 slot = take_slot (pool, words_for (length));

  memcpy (&pool->words[slot], name, length + 1);
  return slot;
}

void
acre_name_pool_remove (AcreNamePool *pool, guint32 slot)
{
  gsize n_words = words_for (strlen (acre_name_pool_get (pool, slot)));

  if (n_words >= pool->free_lists->len)
    g_array_set_size (pool->free_lists, n_words + 1);
  pool->words[slot] = g_array_index (pool->free_lists, guint32, n_words);
  g_array_index (pool->free_lists, guint32, n_words) = slot;
}
