/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Sorts indices by a number, for the sweep and for ranking siblings. */

#pragma once

#include <glib.h>
#include <string.h>

typedef struct {
  guint64 key;
  guint32 index;
} AcreRank;

/* A key that sorts as the value does. */
static inline guint64
acre_rank_key (double value)
{
  guint64 bits;

  memcpy (&bits, &value, sizeof bits);
  return bits >> 63 ? ~bits : bits | G_GUINT64_CONSTANT (1) << 63;
}

/* Ascending and stable. `ranks` has room for 2 * n, and the second half is scratch. */
void acre_ranks_sort (AcreRank *ranks, guint n);
