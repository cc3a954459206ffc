/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A bucket sort. With qsort, sorting took longer than the rest of the sweep. */

#include "layout/order.h"

/* Runs up to this long are left to insertion, which is quadratic but has no set-up. */
#define SHORT_RUN 24
/* More buckets mean fewer passes, and more counters to clear and to keep in cache. */
#define MAX_BUCKET_BITS 11

static void
insertion_sort (AcreRank *ranks, guint n)
{
  for (guint i = 1; i < n; i++) {
    AcreRank moved = ranks[i];
    guint j = i;

    for (; j > 0 && ranks[j - 1].key > moved.key; j--)
      ranks[j] = ranks[j - 1];
    ranks[j] = moved;
  }
}

/* Leaves only short runs out of order. Each level uses up at least five bits of the key, which bounds the
 * recursion. */
static void
distribute (AcreRank *ranks, AcreRank *spare, guint n)
{
  guint32 ends[(1 << MAX_BUCKET_BITS) + 1];
  guint64 low = G_MAXUINT64, high = 0;
  guint bits = MIN (g_bit_storage (n) + 1, MAX_BUCKET_BITS), shift = 0, n_buckets;

  for (guint i = 0; i < n; i++) {
    low = MIN (low, ranks[i].key);
    high = MAX (high, ranks[i].key);
  }
  if (low == high)
    return;
  while ((high - low) >> shift >> bits)
    shift++;
  n_buckets = ((high - low) >> shift) + 1;

  memset (ends, 0, (n_buckets + 1) * sizeof *ends);
  for (guint i = 0; i < n; i++)
    ends[((ranks[i].key - low) >> shift) + 1]++;
  for (guint i = 1; i < n_buckets; i++)
    ends[i] += ends[i - 1];
  for (guint i = 0; i < n; i++)
    spare[ends[(ranks[i].key - low) >> shift]++] = ranks[i];
  memcpy (ranks, spare, n * sizeof *ranks);

  for (guint i = 0, start = 0; i < n_buckets; start = ends[i++]) {
    if (ends[i] - start > SHORT_RUN)
      distribute (ranks + start, spare, ends[i] - start);
  }
}

void
acre_ranks_sort (AcreRank *ranks, guint n)
{
  if (n > SHORT_RUN)
    distribute (ranks, ranks + n, n);
  insertion_sort (ranks, n);
}
