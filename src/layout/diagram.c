/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Goes from cells to their sites, and from edited sites back to cells. */

#include "layout/diagram.h"

void
acre_diagram_clear (AcreDiagram *self)
{
  g_free (self->cells.at);
  *self = (AcreDiagram){ 0 };
}

void
acre_diagram_copy (AcreDiagram *self, const AcreDiagram *source)
{
  self->outline = source->outline;
  self->n = source->n;
  memcpy (acre_buffer_reserve (self->cells, source->n + 1), source->cells.at,
          source->n * sizeof (AcreRegion));
}

guint
acre_diagram_find (const AcreDiagram *self, guint32 site)
{
  guint index = 0;

  while (self->cells.at[index].site != site)
    index++;
  return index;
}

guint
acre_diagram_count_notches (const AcreDiagram *self)
{
  guint n = 0;

  for (guint i = 0; i < self->n; i++)
    n += self->cells.at[i].n - 1;
  return n;
}

void
acre_site_list_clear (AcreSiteList *self)
{
  g_free (self->sites.at);
  g_free (self->lost.at);
  g_free (self->order.at);
  g_free (self->steps.at);
  *self = (AcreSiteList){ 0 };
}

AcreSiteEdges *
acre_site_list_read (AcreSiteList *self, const AcreDiagram *diagram)
{
  AcreSiteEdges *sites = acre_buffer_reserve (self->sites, diagram->n + 1);

  self->n = diagram->n;
  for (guint i = 0; i < diagram->n; i++) {
    const AcreRegion *cell = &diagram->cells.at[i];

    sites[i] = (AcreSiteEdges){ cell->y[0], acre_region_bottom (cell), cell->right, cell->right, cell->site };
  }
  return sites;
}

static void
start_skyline (AcreSiteList *sites, const AcreRegion *outline)
{
  gsize slack = 2 * (gsize) sites->n;
  AcreStep *steps = acre_buffer_reserve (sites->steps, outline->n + 1 + 2 * slack) + slack;

  for (guint i = 0; i < outline->n; i++)
    steps[i] = (AcreStep){ outline->x[i], outline->y[i] };
  steps[outline->n] = (AcreStep){ outline->right, acre_region_bottom (outline) };
  sites->skyline = (AcreSkyline){ steps, outline->n };
}

/* Finds the piece of the skyline that a site's cell starts from. Returns FALSE if there is none. */
static inline gboolean
find_band (const AcreSkyline *skyline, double top, double bottom, double right, AcreBand *band)
{
  if (!(top < bottom))
    return FALSE;
  *band = acre_skyline_band (skyline, top, bottom);
  return band->peak < right || acre_skyline_keep_basin (skyline, band, right, -G_MAXDOUBLE);
}

gboolean
acre_diagram_draw_some (AcreDiagram *self, AcreSiteList *sites)
{
  AcreRank *order = acre_buffer_reserve (sites->order, 2 * (gsize) sites->n);
  AcreRegion *cells = acre_buffer_reserve (self->cells, sites->n + 1);
  const AcreRegion *outline = &self->outline;
  AcreSkyline *skyline = &sites->skyline;

  for (guint i = 0; i < sites->n; i++)
    order[i] = (AcreRank){ acre_rank_key (sites->sites.at[i].order), i };
  acre_ranks_sort (order, sites->n);
  start_skyline (sites, outline);
  self->n = sites->n_lost = 0;

  for (guint i = 0; i < sites->n; i++) {
    const AcreSiteEdges *site = &sites->sites.at[order[i].index];
    AcreRegion *cell = &cells[self->n];
    AcreBand band;

    cell->site = site->site;
    cell->right = MIN (site->right, outline->right);
    if (!find_band (skyline, MAX (site->top, outline->y[0]), MIN (site->bottom, acre_region_bottom (outline)),
                    cell->right, &band)) {
      acre_buffer_reserve (sites->lost, sites->n_lost + 1);
      sites->lost.at[sites->n_lost++] = site->site;
      continue;
    }
    cell->n = band.last - band.first + 1;
    if (cell->n > ACRE_MAX_STEPS)
      return FALSE;
    for (guint step = 0; step < cell->n; step++) {
      cell->x[step] = skyline->steps[band.first + step].x;
      cell->y[step] = skyline->steps[band.first + step].y;
    }
    cell->y[0] = band.top;
    cell->y[cell->n] = band.bottom;
    acre_skyline_raise (skyline, &band, cell->right);
    self->n++;
  }
  return skyline->n_steps == 1 && skyline->steps[0].x == outline->right;
}
