/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Arrivals and removals. A newcomer takes over a removed site of about its size, or comes out of the merged
 * cell, or goes back to a place that it once had, or splits a sibling's cell. */

#include "layout/update.h"

#include "layout/start.h"

/* A newcomer takes over a removed site if their weights differ by less than this factor. */
#define HEIR_RATIO 4
/* A newcomer under this many times the earlier threshold was in the merged cell. */
#define UNMERGED_RATIO 1.5
/* A site is large from this share of its branch, or, among many, from this many mean sites. */
#define LARGE_SHARE 0.02
#define LARGE_MEANS 3.0
#define LEAST_LARGE_SHARE 0.005
/* So many large arrivals, and as many removals, are tried in full in one update, each in up to so many cells.
 */
#define MAX_LARGE 4
#define TRIED_CELLS 16
/* A small newcomer looks at so many cells on each side of its own rank, and at so many of the heaviest. */
#define NEAR_CELLS 8
#define HEAVY_CELLS 4
/* Finding a place, or a removed site's neighbours, looks through all cells. Beyond this many in all,
 * newcomers lose their places, and removals are left to new lines. */
#define MAX_SCANNED 3e7

static inline const AcreCostWeights *
weights_of (const AcreUpdate *self, guint32 site)
{
  return &self->optimizer.editor.solver.costs.sites.at[site];
}

gboolean
acre_update_is_large (const AcreUpdate *self, guint32 site)
{
  double share = weights_of (self, site)->area / acre_region_area (&self->diagram.outline);

  return self->kind >= ACRE_UPDATE_IMPROVE &&
         share > CLAMP (LARGE_MEANS / self->n_sites, LEAST_LARGE_SHARE, LARGE_SHARE) &&
         acre_update_work_per_site (self) > 0;
}

static inline gboolean
is_merged (const AcreUpdate *self, guint32 child)
{
  return self->branch->children[child].name == ACRE_MERGED_NAME;
}

/* The index of the merged cell in the source, or ACRE_NO_SITE. */
static guint32
find_old_merged (const AcreUpdate *self)
{
  for (guint i = 0; i < self->source->n; i++) {
    if (is_merged (self, self->source->sites[i].child))
      return i;
  }
  return ACRE_NO_SITE;
}

static inline gboolean
was_merged (const AcreUpdate *self, guint32 site)
{
  return self->origins.at[site] == ACRE_NO_SITE && isnan (self->places.at[site].left) &&
         self->weights.at[site].weight < UNMERGED_RATIO * self->source->threshold;
}

/* Both lists are heaviest first, so each is walked once. */
void
acre_update_choose_heirs (AcreUpdate *self)
{
  const AcreSiteSet *source = self->source;
  guint32 merged = find_old_merged (self), next = 0;

  for (guint32 site = 0; site < self->n_sites; site++) {
    double weight = self->weights.at[site].weight, ratio = is_merged (self, site) ? INFINITY : HEIR_RATIO;

    if (self->origins.at[site] != ACRE_NO_SITE || (merged != ACRE_NO_SITE && was_merged (self, site)))
      continue;
    while (next < source->n && (self->heirs.at[next] < self->n_sites || next == merged ||
                                source->sites[next].weight > ratio * weight))
      next++;
    if (next < source->n && ratio * source->sites[next].weight > weight)
      self->heirs.at[next] = site;
  }
}

static void
index_cells (AcreUpdate *self)
{
  guint n = self->n_sites + self->source->n;

  memset (acre_buffer_reserve (self->indices, n), 0xff, n * sizeof (guint32));
  for (guint i = 0; i < self->diagram.n; i++)
    self->indices.at[self->diagram.cells.at[i].site] = i;
}

/* Those that were merged share the merged cell, so that nothing else moves. */
static void
split_merged_cell (AcreUpdate *self)
{
  AcreWeightedSite *sites = acre_buffer_reserve (self->unmerged, self->n_sites);
  guint32 old = find_old_merged (self), merged = old != ACRE_NO_SITE ? self->heirs.at[old] : ACRE_NO_SITE;
  AcreDiagram *diagram = &self->diagram;
  AcreRegion cell;
  guint n = 0;

  if (merged == ACRE_NO_SITE || self->indices.at[merged] == ACRE_NO_SITE)
    return;
  for (guint32 site = 0; site < self->n_sites; site++) {
    if (site == merged || was_merged (self, site))
      sites[n++] = self->weights.at[site];
  }
  if (n <= (merged < self->n_sites))
    return;
  cell = diagram->cells.at[self->indices.at[merged]];
  diagram->cells.at[self->indices.at[merged]] = diagram->cells.at[--diagram->n];
  acre_start_squarified (diagram, cell, sites, n, (AcreRowStyle){ 0 });
}

static inline gboolean
is_removed (const AcreUpdate *self, guint index)
{
  return self->diagram.cells.at[index].site >= self->n_sites;
}

/* A site that no neighbour can take over may be easy once others are gone. */
static void
remove_small_sites (AcreUpdate *self, guint n_spared)
{
  AcreDiagram *diagram = &self->diagram;

  for (guint before = 0; before != diagram->n;) {
    guint n_large = 0;

    before = diagram->n;
    for (guint i = diagram->n; i-- > 0;) {
      if (is_removed (self, i) &&
          !(acre_update_is_large (self, diagram->cells.at[i].site) && n_large++ < n_spared))
        acre_remove_site (&self->optimizer.editor, diagram, i);
    }
  }
}

static guint
count_removed (const AcreUpdate *self)
{
  guint n = 0;

  for (guint i = 0; i < self->diagram.n; i++)
    n += is_removed (self, i);
  return n;
}

static gboolean
remove_sites (AcreUpdate *self)
{
  AcreDiagram *diagram = &self->diagram;
  guint n_removed = count_removed (self);

  if (n_removed == 0 || n_removed == diagram->n || (double) n_removed * diagram->n > MAX_SCANNED)
    return n_removed == 0;
  remove_small_sites (self, MAX_LARGE);
  for (guint n_tried = 0, i = 0; n_tried < MAX_LARGE && i < diagram->n; i++) {
    if (is_removed (self, i)) {
      n_tried++;
      i = acre_remove_large_site (&self->optimizer.editor, diagram, i) ? G_MAXUINT : i;
    }
  }
  remove_small_sites (self, 0);
  return count_removed (self) == 0;
}

static guint
list_cells (const AcreUpdate *self, guint32 first, int step, guint n_wanted, guint32 *cells)
{
  guint n = 0;

  for (guint32 site = first, n_tries = 0; site < self->n_sites && n < n_wanted && n_tries < 8 * n_wanted;
       site += step, n_tries++) {
    if (self->indices.at[site] != ACRE_NO_SITE)
      cells[n++] = self->indices.at[site];
  }
  return n;
}

static void
insert_small_site (AcreUpdate *self, guint32 site, gboolean may_scan)
{
  AcreDiagram *diagram = &self->diagram;
  guint n_near = acre_update_work_per_site (self) > 0 ? NEAR_CELLS : 1, n = 0;
  guint32 cells[64] = { 0 };

  for (guint i = 0; may_scan && !isnan (self->places.at[site].left) && n == 0 && i < diagram->n; i++) {
    if (acre_region_holds (&diagram->cells.at[i], acre_box_center (self->places.at[site])))
      cells[n++] = i;
  }
  if (n == 0) {
    n += list_cells (self, site - 1, -1, n_near, cells + n);
    n += list_cells (self, site + 1, 1, n_near, cells + n);
    n += list_cells (self, 0, 1, site > n_near + HEAVY_CELLS ? HEAVY_CELLS : 0, cells + n);
  }
  acre_insert_site (&self->optimizer.editor, diagram, site, cells, MAX (n, 1), 0);
  self->indices.at[site] = diagram->n - 1;
}

static void
insert_sites (AcreUpdate *self)
{
  AcreDiagram *diagram = &self->diagram;
  gboolean may_scan = (double) (self->n_sites - diagram->n) * self->n_sites < MAX_SCANNED;
  /* A trial costs about as much work as 20 for each cell. */
  guint n_cells = MIN (acre_update_work_per_site (self) / 4, TRIED_CELLS), n_large = 0;

  for (guint32 site = 0; diagram->n < self->n_sites; site++) {
    if (self->indices.at[site] != ACRE_NO_SITE)
      continue;
    if (acre_update_is_large (self, site) && n_large++ < MAX_LARGE &&
        acre_insert_large_site (&self->optimizer.editor, diagram, site, n_cells, G_MAXDOUBLE))
      index_cells (self);
    else
      insert_small_site (self, site, may_scan);
  }
}

gboolean
acre_update_add_and_remove (AcreUpdate *self)
{
  if (self->diagram.n == self->n_sites && count_removed (self) == 0)
    return TRUE;
  index_cells (self);
  split_merged_cell (self);
  if (!remove_sites (self))
    return FALSE;
  index_cells (self);
  insert_sites (self);
  return TRUE;
}
