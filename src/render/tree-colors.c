/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Shares a range of hues out among siblings: split, permute, reverse, and keep the middle. */

#include "render/tree-colors.h"

#include <math.h>

/* The paper's f. More tells the leaves of one branch apart; less tells the branches apart. */
#define HUE_FRACTION 0.75

/* How far an extra child is drawn to the nearest gap between its siblings. More sets it apart from them; less
 * sets it apart from other extra ones. */
#define GAP_PULL 0.65

/* The multiplier scatters names that differ only in their last letter. */
guint32
acre_hues_rank (const char *name)
{
  return g_str_hash (name) * 0x165667B1U;
}

/* The middle and the width are shares of the parent's range. */
static AcreHues
part_of (AcreHues parent, const char *name, double middle, double width)
{
  double range = parent.to - parent.from;
  double half_width = (acre_hues_rank (name) & 1 ? -width : width) * HUE_FRACTION / 2;

  return (AcreHues){ parent.from + (middle - half_width) * range,
                     parent.from + (middle + half_width) * range };
}

AcreHues
acre_hues_of_child (AcreHues parent, const char *name, guint index, guint n_children)
{
  g_return_val_if_fail (index < n_children, parent);

  return part_of (parent, name, (index + 0.5) / n_children, 1.0 / n_children);
}

AcreHues
acre_hues_of_extra_child (AcreHues parent, const char *name, guint n_children)
{
  double width = 0.5 / MAX (n_children, 3), middle = acre_hues_rank (name) / (double) G_MAXUINT32;

  if (n_children > 0)
    middle += (round (middle * n_children) / n_children - middle) * GAP_PULL;
  return part_of (parent, name, CLAMP (middle, width * HUE_FRACTION / 2, 1 - width * HUE_FRACTION / 2),
                  width);
}
