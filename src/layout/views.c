/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Finds the sites for a zoom, or copies them from the nearest view around it. */

#include "layout/views.h"

/* A resize only stretches the map, until its proportions have changed by this factor. Then cells may trade
 * places with their neighbours to get square again. */
#define LARGEST_STRETCH 2.0
/* A zoom is made anew from the outer map once its branch has changed by this share unseen. The two would
 * drift apart otherwise. */
#define LARGEST_UNSEEN_CHANGE 0.25

void
acre_views_reset (AcreViews *self, AcreBranch *root, double tuned_aspect)
{
  acre_branch_free (self->root);
  for (guint i = 0; i < self->n_zooms; i++)
    acre_branch_free (self->zooms[i].branch);
  *self = (AcreViews){ root, tuned_aspect };
}

static void
follow_resize (AcreBranch *branch, double *tuned_aspect, double aspect)
{
  if (!(aspect > 0 && isfinite (aspect)) ||
      (*tuned_aspect > 0 && MAX (aspect / *tuned_aspect, *tuned_aspect / aspect) < LARGEST_STRETCH))
    return;
  if (*tuned_aspect > 0)
    branch->cause = ACRE_CAUSE_RESHAPE;
  *tuned_aspect = aspect;
}

/* By its path, or by its key if it was renamed. Returns n_zooms if there is none. */
static guint
find_zoom (const AcreViews *self, guint64 path, const AcreItem *item)
{
  guint index = 0;

  while (index < self->n_zooms && self->zooms[index].path != path &&
         !(self->zooms[index].branch->has_keys && self->zooms[index].branch->key == item->key))
    index++;
  return index;
}

static gboolean
is_outdated (const AcreViews *self, guint index, const AcreItem *item)
{
  double old = (double) self->zooms[index].branch->weight, new = (double) item->weight;

  return !(self->is_zoomed && index == 0) && fabs (new - old) > LARGEST_UNSEEN_CHANGE * MAX (old, new);
}

static AcreZoom
take_zoom (AcreViews *self, guint index)
{
  AcreZoom zoom = self->zooms[index];

  memmove (self->zooms + index, self->zooms + index + 1, (--self->n_zooms - index) * sizeof zoom);
  return zoom;
}

AcreBranch *
acre_views_open (AcreViews *self, const AcreItem *path, guint n_items, double aspect)
{
  const AcreBranch *outer = self->root;
  guint index = self->n_zooms;
  AcreZoom zoom = { 0 };

  for (guint i = 0; i < n_items; i++) {
    if (index < self->n_zooms && !is_outdated (self, index, &path[i - 1]))
      outer = self->zooms[index].branch;
    outer = outer != NULL ? acre_branch_look_inside (outer, &path[i]) : NULL;
    zoom.path = (zoom.path << 7 | zoom.path >> 57) * G_GUINT64_CONSTANT (0x100000001b3) +
                acre_name_hash (path[i].name);
    index = find_zoom (self, zoom.path, &path[i]);
  }
  if (n_items == 0) {
    self->is_zoomed = FALSE;
    follow_resize (self->root, &self->tuned_aspect, aspect);
    return self->root;
  }

  if (index < self->n_zooms && !is_outdated (self, index, &path[n_items - 1])) {
    zoom.branch = self->zooms[index].branch;
    zoom.tuned_aspect = take_zoom (self, index).tuned_aspect;
  } else {
    zoom.branch = outer != NULL ? acre_branch_copy (outer) : g_new0 (AcreBranch, 1);
    zoom.branch->cause = ACRE_CAUSE_RESHAPE;
    if (index < self->n_zooms || self->n_zooms == ACRE_MAX_ZOOMS)
      acre_branch_free (take_zoom (self, MIN (index, self->n_zooms - 1)).branch);
  }
  follow_resize (zoom.branch, &zoom.tuned_aspect, aspect);
  memmove (self->zooms + 1, self->zooms, self->n_zooms++ * sizeof zoom);
  self->zooms[0] = zoom;
  self->is_zoomed = TRUE;
  return zoom.branch;
}
