/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Cells beside the root's entries, for space that no entry of the tree has. They are not in the tree and have
 * no handle, so nothing can select, find, compare, save or delete them. */

#pragma once

#include <glib.h>

#define ACRE_MAX_EXTRA_CELLS 10

/* Its strings are static. */
typedef struct {
  const char *id; /* names its site. It has a slash, so that no file has the same name. */
  const char *title, *note;
  guint64 bytes;
  gboolean is_free;
} AcreExtraCell;

/* A slot is for one kind of cell, and is unused while its `bytes` is 0. */
typedef struct {
  AcreExtraCell slots[ACRE_MAX_EXTRA_CELLS];
} AcreExtraCells;

static inline gboolean
acre_extra_cells_equal (const AcreExtraCells *a, const AcreExtraCells *b)
{
  for (guint i = 0; i < ACRE_MAX_EXTRA_CELLS; i++)
    if (a->slots[i].bytes != b->slots[i].bytes ||
        (a->slots[i].bytes > 0 && a->slots[i].note != b->slots[i].note))
      return FALSE;
  return TRUE;
}
