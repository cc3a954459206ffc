/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The cells of one folder's sites, or of a few of them, in a form that can be copied and edited. */

#pragma once

#include "layout/order.h"
#include "layout/region.h"

/* Starts zeroed. The cells tile the outline, and are in no order. */
typedef struct {
  AcreRegion outline;
  ACRE_BUFFER (AcreRegion) cells;
  guint n;
} AcreDiagram;

/* A site's box, while it is being edited. Its left edge is not needed, as a cell starts at the skyline. */
typedef struct {
  double top, bottom, right;
  double order; /* the lowest closes first, and keeps what it shares with others */
  guint32 site;
} AcreSiteEdges;

/* Starts zeroed. Sites on their way from one diagram to the next. */
typedef struct {
  ACRE_BUFFER (AcreSiteEdges) sites;
  guint n;
  ACRE_BUFFER (guint32) lost; /* the sites that got no cell when they were last drawn */
  guint n_lost;
  AcreSkyline skyline; /* what the cells left bare */

  /*< private >*/
  ACRE_BUFFER (AcreRank) order;
  ACRE_BUFFER (AcreStep) steps;
} AcreSiteList;

void acre_diagram_clear (AcreDiagram *self);
void acre_diagram_copy (AcreDiagram *self, const AcreDiagram *source);
/* The index of a site's cell, which must exist. */
guint acre_diagram_find (const AcreDiagram *self, guint32 site);
/* The steps of its cells beyond one each. */
guint acre_diagram_count_notches (const AcreDiagram *self);

void acre_site_list_clear (AcreSiteList *self);
/* Lists the site of each cell, in the cells' order, with room for one more. */
AcreSiteEdges *acre_site_list_read (AcreSiteList *self, const AcreDiagram *diagram);

/* Replaces the cells by those of the sites. This is Algorithm 4 for sites that are taken at their word: each
 * closes at its own right edge, between its own top and bottom, whatever area that gives it. Returns FALSE if
 * the cells do not reach the right wall, or one has too many steps. */
gboolean acre_diagram_draw_some (AcreDiagram *self, AcreSiteList *sites);

/* The same, and fails too if a site gets no cell. */
static inline gboolean
acre_diagram_draw (AcreDiagram *self, AcreSiteList *sites)
{
  return acre_diagram_draw_some (self, sites) && sites->n_lost == 0;
}

static inline void
acre_diagram_swap (AcreDiagram *a, AcreDiagram *b)
{
  AcreDiagram first = *a;

  *a = *b;
  *b = first;
}

static inline AcreRegion *
acre_diagram_append (AcreDiagram *self)
{
  acre_buffer_reserve (self->cells, self->n + 1);
  return &self->cells.at[self->n++];
}

static inline AcreSiteEdges
acre_site_edges (guint32 site, AcreBox box)
{
  return (AcreSiteEdges){ box.top, box.bottom, box.right, box.right, site };
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (AcreDiagram, acre_diagram_clear)
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (AcreSiteList, acre_site_list_clear)
