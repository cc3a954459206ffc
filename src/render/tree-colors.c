/* Shares a range of hues out among siblings: split, permute, reverse, and keep the middle. */

#include "render/tree-colors.h"

/* The paper's f. More tells the leaves of one branch apart; less tells the branches apart. */
#define HUE_FRACTION 0.75

/* How far along the range the first child lies. In the root's range, that is blue. */
#define FIRST_CHILD_AT 0.38

/* Siblings that follow one another get hues far apart: each lies two fifths of the range past the one before,
 * or one part further where that is taken. */
static guint
permute (guint index, guint n)
{
  guint step = MAX (n * 2 / 5, 2), round = 1;

  if (n < 3)
    return index;
  while (round * step % n != 0)
    round++;
  return (index * step + index / round) % n;
}

static AcreHues
middle_of_part (AcreHues parent, double position, guint n_parts)
{
  double width = (parent.to - parent.from) / (double) n_parts;
  double middle = parent.from + (position + 0.5) * width;

  return (AcreHues){ middle - width * HUE_FRACTION / 2, middle + width * HUE_FRACTION / 2 };
}

AcreHues
acre_hues_of_child (AcreHues parent, guint index, guint n_children)
{
  guint first = FIRST_CHILD_AT * n_children;
  AcreHues hues;

  g_return_val_if_fail (index < n_children, parent);

  hues = middle_of_part (parent, (permute (index, n_children) + first) % n_children, n_children);
  return index % 2 == 0 ? hues : (AcreHues){ hues.to, hues.from };
}

AcreHues
acre_hues_of_extra_child (AcreHues parent, const char *name, guint n_children)
{
  /* The multiplier scatters names that differ only in their last letter. */
  guint32 hash = g_str_hash (name) * 2654435761U;
  guint n_parts = MAX (n_children, 4);

  return middle_of_part (parent, hash / (double) G_MAXUINT32 * (n_parts - 1), n_parts);
}
