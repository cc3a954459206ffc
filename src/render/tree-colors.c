/* Shares a range of hues out among siblings: split, permute, reverse, and keep the middle. */

#include "render/tree-colors.h"

/* The paper's f. More tells the leaves of one branch apart; less tells the branches apart. */
#define HUE_FRACTION 0.75

/* The multiplier scatters names that differ only in their last letter. */
guint32
acre_hues_rank (const char *name)
{
  return g_str_hash (name) * 0x165667B1U;
}

static AcreHues
middle_of_part (AcreHues parent, const char *name, double position, guint n_parts)
{
  double width = (parent.to - parent.from) / (double) n_parts;
  double middle = parent.from + (position + 0.5) * width;
  double reach = (acre_hues_rank (name) & 1 ? -width : width) * HUE_FRACTION / 2;

  return (AcreHues){ middle - reach, middle + reach };
}

AcreHues
acre_hues_of_child (AcreHues parent, const char *name, guint index, guint n_children)
{
  g_return_val_if_fail (index < n_children, parent);

  return middle_of_part (parent, name, index, n_children);
}

AcreHues
acre_hues_of_extra_child (AcreHues parent, const char *name, guint n_children)
{
  guint n_parts = MAX (n_children, 4);

  return middle_of_part (parent, name, acre_hues_rank (name) / (double) G_MAXUINT32 * (n_parts - 1), n_parts);
}
