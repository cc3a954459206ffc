/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Sums up where a folder's files lie and what shapes they have, so that its parent can tell what moving or
 * stretching it would do to them. */

#include "layout/branch.h"

/* Deeper folders count as files that lie evenly. This bounds the recursion, and the visits to each site. */
#define MAX_DEPTH 6
/* The variance of the flatness of files that were not looked at. */
#define TYPICAL_VARIANCE 0.09

/* Sums of the first and second powers. */
typedef struct {
  double n, x, xx, y, yy, flatness, flatness_squared;
} Moments;

/* `variance` is that of the edges about the middle, in squared sides. */
static inline void
add_files (Moments *sums, AcreBox box, double n, double variance)
{
  AcrePoint center = acre_box_center (box);
  double width = box.right - box.left, height = box.bottom - box.top;

  sums->n += n;
  sums->x += n * center.x;
  sums->xx += n * (center.x * center.x + variance * width * width);
  sums->y += n * center.y;
  sums->yy += n * (center.y * center.y + variance * height * height);
}

/* `bounds` is where the branch lies now, in pixels from the corner of the outermost. */
static void
add_branch (Moments *sums, const AcreBranch *branch, AcreBox bounds, guint depth)
{
  const AcreSiteSet *set = branch->sites;
  AcreBox from = acre_region_bounds (&set->outline);
  double x_scale = (bounds.right - bounds.left) / (from.right - from.left);
  double y_scale = (bounds.bottom - bounds.top) / (from.bottom - from.top);
  double scale = x_scale * y_scale * acre_region_area (&set->outline) / set->total;

  for (guint i = 0; i < set->n; i++) {
    const AcreStoredSite *site = &set->sites[i];
    const AcreChild *child = &branch->children[site->child];
    AcreBox box = { bounds.left + (site->box.left - from.left) * x_scale,
                    bounds.top + (site->box.top - from.top) * y_scale,
                    bounds.left + (site->box.right - from.left) * x_scale,
                    bounds.top + (site->box.bottom - from.top) * y_scale };
    double height = box.bottom - box.top, flatness;

    if (!(height > 0 && box.right > box.left))
      continue;
    /* A site's box leaves out the arm beside a notch. Its area tells about how far that reaches. */
    box.left -= 2 * CLAMP (site->weight * scale / height - (box.right - box.left), 0, height);
    if (depth < MAX_DEPTH && child->inside != NULL && child->inside->sites != NULL) {
      add_branch (sums, child->inside, box, depth + 1);
    } else if (child->n_leaves > 1) {
      double n = acre_count_visible_files (site->weight * scale, child->n_leaves);

      add_files (sums, box, n, 1.0 / 12);
      sums->flatness_squared += n * TYPICAL_VARIANCE;
    } else {
      flatness = acre_flatness (box.right - box.left, height);
      add_files (sums, box, 1, 1.0 / 4);
      sums->flatness += flatness;
      sums->flatness_squared += flatness * flatness;
    }
  }
}

static inline double
deviation (double sum, double sum_of_squares, double n)
{
  return sqrt (MAX (sum_of_squares / n - (sum / n) * (sum / n), 0));
}

gboolean
acre_branch_measure_contents (const AcreBranch *self, AcreContents *contents)
{
  Moments sums = { 0 };
  double width, height, x, y;
  AcreBox bounds;

  if (self == NULL || self->sites == NULL || self->sites->is_rough)
    return FALSE;
  bounds = acre_region_bounds (&self->sites->outline);
  width = bounds.right - bounds.left;
  height = bounds.bottom - bounds.top;
  add_branch (&sums, self, (AcreBox){ 0, 0, width, height }, 1);
  if (sums.n == 0 || !isfinite (sums.xx + sums.yy + sums.flatness))
    return FALSE;

  x = deviation (sums.x, sums.xx, sums.n);
  y = deviation (sums.y, sums.yy, sums.n);
  *contents = (AcreContents){ { (sums.x / sums.n - x) / width, (sums.y / sums.n - y) / height,
                                (sums.x / sums.n + x) / width, (sums.y / sums.n + y) / height },
                              sums.flatness / sums.n,
                              deviation (sums.flatness, sums.flatness_squared, sums.n) };
  return TRUE;
}
