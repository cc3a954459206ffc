/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Sweeps sites from left to right, and cuts a cell off the skyline for each one that closes.
 *
 * Algorithm 4 tests a new site against every open one. Here the open sites are kept in order of y, and the
 * test stops at the first vertical neighbour on each side: that one lies between the new site and any site
 * beyond it, so those are not valid neighbours. */

#include "layout/sweep.h"

#include <float.h>
#include <math.h>

/* A site's own edge is taken for its line when it gives the area to within this share, or to within the
 * rounding of the coordinates. Cells that line up then share one line, with no steps of rounding size. */
#define AREA_TOLERANCE 1e-9
#define ROUNDING (16 * DBL_EPSILON)
/* Sites are swept in another order than they are stored, so they are fetched this many turns early. */
#define LOOK_AHEAD 6

typedef struct {
  AcreSweep *out;
  gboolean pours;
  const AcreSite *sites;
  AcreSkyline skyline;
  AcreOpenSite *open;
  guint n_open, n_cell_steps;
  double top, right, bottom;
} Run;

void
acre_sweep_clear (AcreSweep *self)
{
  g_free (self->cells.at);
  g_free (self->cell_steps.at);
  g_free (self->skyline_steps.at);
  g_free (self->order.at);
  g_free (self->open.at);
  *self = (AcreSweep){ 0 };
}

/* Algorithm 3 along one axis, for sites at a <= b whose weights reach to a_edge and b_edge. */
static inline double
weighted_line (double a, double a_edge, double b_edge, double b)
{
  /* Which case holds cannot be predicted, so working out both is faster than a branch. */
  double by_ratio = a + (b - a) * (a_edge - a) / ((a_edge - a) + (b - b_edge));
  double lines[] = { MIN (by_ratio, b), (a_edge + b_edge) / 2 };

  return lines[a_edge <= b_edge];
}

/* The horizontal line above the open site at `position`, or the bottom for the position past the last. */
static inline double
line_above (const Run *run, guint position)
{
  const AcreSite *upper, *lower;
  double line;

  if (position == 0 || position == run->n_open)
    return position == run->n_open ? run->bottom : run->top;
  upper = &run->sites[run->open[position - 1].site];
  lower = &run->sites[run->open[position].site];
  line = weighted_line (upper->at.y, upper->reach.bottom, lower->reach.top, lower->at.y);
  return CLAMP (line, run->top, run->bottom);
}

/* The paper compares distances between points. Sizes on a disk differ so much that a large site then
 * misjudges on which side a small one lies, so pouring compares the gaps between their reaches. */
static inline gboolean
is_beside (const Run *run, const AcreSite *open, const AcreSite *site)
{
  if (!run->pours)
    return site->at.x - open->at.x > fabs (site->at.y - open->at.y);
  return site->reach.left - open->reach.right >
         MAX (site->reach.top - open->reach.bottom, open->reach.top - site->reach.bottom);
}

static inline void
set_cell (Run *run, guint32 site, const AcreBand *band, double right)
{
  AcreStep *steps = acre_buffer_reserve (run->out->cell_steps, run->n_cell_steps + run->skyline.n_steps);
  guint n = acre_skyline_copy (&run->skyline, band, steps + run->n_cell_steps);

  run->out->cells.at[site] = (AcreSweptCell){ run->n_cell_steps, n, right, band->bottom };
  run->n_cell_steps += n;
}

static void
set_empty_cell (Run *run, guint32 site)
{
  AcreStep *steps = acre_buffer_reserve (run->out->cell_steps, run->n_cell_steps + 1);

  steps[run->n_cell_steps] = (AcreStep){ run->right, run->bottom };
  run->out->cells.at[site] = (AcreSweptCell){ run->n_cell_steps++, 1, run->right, run->bottom };
}

static inline gboolean
holds_area (const Run *run, const AcreBand *band, double level, double area)
{
  double error = fabs (acre_skyline_area (&run->skyline, band, level) - area);
  double width = level - run->skyline.steps[band->first].x;

  return error <= AREA_TOLERANCE * area ||
         error <= ROUNDING * (fabs (level) * (band->bottom - band->top) + fabs (band->bottom) * width);
}

/* Closes the open site at `position`, which `closer` lies beside. Returns FALSE if it has to stay open. */
static inline gboolean
close_site (Run *run, guint position, double top, double bottom, const AcreSite *closer)
{
  guint32 index = run->open[position].site;
  const AcreSite *site = &run->sites[index];
  AcreBand band;
  double level;

  /* A poured cell is no taller than its site. It leaves the rest of its band to later sites, and so takes
   * a notch out of them where it would have been a sliver. */
  if (run->pours) {
    top = MAX (top, site->reach.top);
    bottom = MIN (bottom, site->reach.bottom);
  }
  if (!(top < bottom))
    return FALSE;
  band = acre_skyline_band (&run->skyline, top, bottom);

  if (!run->pours)
    level = weighted_line (site->at.x, site->reach.right, closer->reach.left, closer->at.x);
  else if (holds_area (run, &band, site->reach.right, site->area))
    level = site->reach.right;
  else
    level = acre_skyline_pour (&run->skyline, &band, site->area);

  if (band.peak >= level && !acre_skyline_keep_basin (&run->skyline, &band, level, site->at.y))
    return FALSE;
  if (run->pours && (band.top != top || band.bottom != bottom))
    level = MAX (level, acre_skyline_pour (&run->skyline, &band, site->area));
  if (level >= run->right)
    return FALSE;

  set_cell (run, index, &band, level);
  acre_skyline_raise (&run->skyline, &band, level);
  return TRUE;
}

static inline gboolean
closes (const Run *run, guint position, const AcreSite *site)
{
  return is_beside (run, &run->sites[run->open[position].site], site);
}

/* The new site closes its horizontal neighbours, and takes their place among the open sites. */
static inline void
open_site (Run *run, guint32 index)
{
  const AcreSite *site = &run->sites[index];
  guint from = 0, to;

  for (guint n = run->n_open + 1; n > 1; n -= n / 2)
    from += (run->open[from + n / 2 - 1].y <= site->at.y) * (n / 2);
  to = from;
  while (from > 0 && closes (run, from - 1, site) &&
         close_site (run, from - 1, line_above (run, from - 1), line_above (run, from), site))
    from--;
  while (to < run->n_open && closes (run, to, site) &&
         close_site (run, to, line_above (run, to), line_above (run, to + 1), site))
    to++;
  run->out->n_neighbours += to - from + (from > 0) + (to < run->n_open);

  run->open = acre_splice (run->open, sizeof *run->open, run->n_open, from, to, 1);
  run->n_open += from + 1 - to;
  run->open[from] = (AcreOpenSite){ site->at.y, index };
}

/* The sites that are still open reach the right wall, and share what is left by horizontal lines. */
static void
close_at_wall (Run *run)
{
  double top = run->top;

  for (guint i = 0; i < run->n_open; i++) {
    guint32 index = run->open[i].site;
    double area = run->sites[index].area, bottom = line_above (run, i + 1);
    AcreBand band = acre_skyline_band (&run->skyline, top, bottom);

    if (run->pours && i + 1 < run->n_open && !(top < bottom && holds_area (run, &band, run->right, area))) {
      bottom = acre_skyline_fill_down (&run->skyline, top, run->right, area);
      band = acre_skyline_band (&run->skyline, top, bottom);
    }
    if (top < bottom)
      set_cell (run, index, &band, run->right);
    else
      set_empty_cell (run, index);
    top = MAX (top, bottom);
  }
}

void
acre_sweep_run (
    AcreSweep *self, AcreSweepRule rule, const AcreStaircase *parent, const AcreSite *sites, guint n_sites)
{
  AcreRank *order = acre_buffer_reserve (self->order, 2 * (gsize) n_sites);
  gsize slack = 2 * (gsize) n_sites;
  AcreStep *steps = acre_buffer_reserve (self->skyline_steps, parent->n_steps + 1 + 2 * slack) + slack;
  Run run = { .out = self,
              .pours = rule == ACRE_SWEEP_POUR,
              .sites = sites,
              .skyline = { steps, parent->n_steps },
              .open = acre_buffer_reserve (self->open, slack) + n_sites,
              .top = parent->steps[0].y,
              .right = parent->right,
              .bottom = parent->bottom };
  guint n = 0;

  acre_buffer_reserve (self->cells, n_sites);
  memcpy (steps, parent->steps, parent->n_steps * sizeof *steps);
  steps[parent->n_steps] = (AcreStep){ parent->right, parent->bottom };

  for (guint i = 0; i < n_sites; i++) {
    if (!run.pours || sites[i].area > 0)
      order[n++] = (AcreRank){ acre_rank_key (run.pours ? sites[i].reach.left : sites[i].at.x), i };
    else
      set_empty_cell (&run, i);
  }
  acre_ranks_sort (order, n);
  for (guint i = 0; i < n; i++) {
    const AcreRank *ahead = &order[MIN (i + LOOK_AHEAD, n - 1)];

    __builtin_prefetch (&sites[ahead->index].at);
    __builtin_prefetch (&sites[ahead->index].area);
    __builtin_prefetch (&self->cells.at[ahead->index], 1);
    self->n_pairs += run.n_open;
    open_site (&run, order[i].index);
  }
  close_at_wall (&run);
}
