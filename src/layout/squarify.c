/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Lays rows along the short side of what is left of a box. */

#include "layout/squarify.h"

/* Below this share, what is left after a row is summed again: a subtraction would keep few of its digits. */
#define CANCELLATION 1e-3

static double
total_weight (const AcreWeightedSite *weighted, guint n)
{
  double total = 0;

  while (n-- > 0)
    total += weighted[n].weight;
  return total;
}

AcreSquarifyRow
acre_squarify_row (const AcreWeightedSite *weighted, guint n, double total, double square)
{
  double best = G_MAXDOUBLE;
  AcreSquarifyRow row = { 0 };

  for (; row.n < n; row.n++) {
    double more = row.weight + weighted[row.n].weight, ideal = more * more / square;
    double worst = MAX (weighted[0].weight / ideal, ideal / weighted[row.n].weight);

    if (row.n > 0 && !(worst <= best))
      break;
    best = worst;
    row.weight = more;
  }
  row.rest = total - row.weight;
  if (row.rest < CANCELLATION * total || total > 0x1p53)
    row.rest = total_weight (weighted + row.n, n - row.n);
  return row;
}

void
acre_squarify (const AcreWeightedSite *weighted, guint n, AcreBox box, AcreBox *boxes)
{
  double total = total_weight (weighted, n);

  while (n > 0) {
    double width = box.right - box.left, height = box.bottom - box.top, done = 0;
    AcreSquarifyRow row =
        acre_squarify_row (weighted, n, total, total * MIN (width, height) / MAX (width, height));
    AcreBox cell = box;

    if (row.n < n && width > height)
      box.left = cell.right = MIN (box.left + width * row.weight / total, box.right);
    else if (row.n < n)
      box.top = cell.bottom = MIN (box.top + height * row.weight / total, box.bottom);
    for (guint i = 0; i < row.n; i++) {
      done += weighted[i].weight;
      if (width > height)
        cell.bottom = i + 1 < row.n ? MIN (box.top + height * done / row.weight, box.bottom) : box.bottom;
      else
        cell.right = i + 1 < row.n ? MIN (box.left + width * done / row.weight, box.right) : box.right;
      boxes[weighted[i].site] = cell;
      if (width > height)
        cell.top = cell.bottom;
      else
        cell.left = cell.right;
    }
    total = row.rest;
    weighted += row.n;
    n -= row.n;
  }
}
