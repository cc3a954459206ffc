/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The hues of Tennekes and de Jonge, "Tree Colors: Color Schemes for Tree-Structured Data" (2014). */

#pragma once

#include <glib.h>

/* A node's hue is the middle of its range, and its children share the range out. In degrees; `from` is the
 * larger end of a reversed range. */
typedef struct {
  float from, to;
} AcreHues;

/* The range of the root, from green through blue and red to amber. It leaves out yellow, which is olive at
 * any lightness that suits the other hues. */
#define ACRE_ALL_HUES ((AcreHues){ 135, 445 })

/* The paper permutes siblings and reverses every other one, so that hues suggest no order. Here a hash of the
 * name does both: siblings take their parts by this rank, and so keep much the same hue whatever their sizes
 * and whichever others come or go. */
guint32 acre_hues_rank (const char *name);

/* The range of the child that ranks `index` among `n_children`. */
AcreHues acre_hues_of_child (AcreHues parent, const char *name, guint index, guint n_children);

/* Not in the paper: a range for a child that is to move none of its `n_children` siblings. It lies between
 * two of theirs, near where its rank puts it. */
AcreHues acre_hues_of_extra_child (AcreHues parent, const char *name, guint n_children);

static inline double
acre_hues_middle (AcreHues hues)
{
  return (hues.from + hues.to) / 2.0;
}
