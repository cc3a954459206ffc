/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The public face of the layout: its lock, and what it keeps between runs. */

#include "layout/layout.h"

#include "layout/given-sites.h"
#include "layout/site-file.h"
#include "layout/walk.h"

struct _AcreLayout {
  GMutex lock;
  AcreLayoutState state;
};

AcreLayout *
acre_layout_new (AcreMethod method)
{
  AcreLayout *self = g_atomic_rc_box_new0 (AcreLayout);

  g_mutex_init (&self->lock);
  self->state.method = method;
  acre_views_reset (&self->state.views, g_new0 (AcreBranch, 1), 0);
  return self;
}

AcreLayout *
acre_layout_new_draft (AcreMethod method)
{
  AcreLayout *self = acre_layout_new (method);

  self->state.is_draft = TRUE;
  return self;
}

AcreLayout *
acre_layout_ref (AcreLayout *self)
{
  g_return_val_if_fail (self != NULL, NULL);

  return g_atomic_rc_box_acquire (self);
}

static void
clear_layout (gpointer data)
{
  AcreLayout *self = data;

  acre_views_reset (&self->state.views, NULL, 0);
  g_mutex_clear (&self->lock);
}

void
acre_layout_unref (AcreLayout *self)
{
  g_return_if_fail (self != NULL);

  g_atomic_rc_box_release_full (self, clear_layout);
}

void
acre_layout_set_init (AcreLayout *self, AcreInit init, guint32 seed)
{
  g_return_if_fail (self != NULL);

  g_mutex_lock (&self->lock);
  self->state.init = init;
  self->state.seed = seed;
  g_mutex_unlock (&self->lock);
}

AcreMap *
acre_layout_run (AcreLayout *self,
                 const AcreHierarchy *hierarchy,
                 const AcreViewport *viewport,
                 GCancellable *cancellable)
{
  AcreMap *map;

  g_return_val_if_fail (self != NULL && hierarchy != NULL && viewport != NULL, NULL);
  g_return_val_if_fail (viewport->width >= 0 && viewport->height >= 0 && viewport->min_area >= 0, NULL);

  g_mutex_lock (&self->lock);
  map = acre_walk (&self->state, hierarchy, viewport, cancellable);
  g_mutex_unlock (&self->lock);
  return map;
}

AcreLayoutCounts
acre_layout_get_counts (AcreLayout *self)
{
  AcreLayoutCounts counts;

  g_mutex_lock (&self->lock);
  counts = self->state.counts;
  g_mutex_unlock (&self->lock);
  return counts;
}

static void
replace_sites (AcreLayout *self, AcreBranch *root, double tuned_aspect)
{
  g_mutex_lock (&self->lock);
  acre_views_reset (&self->state.views, root, tuned_aspect);
  g_mutex_unlock (&self->lock);
}

void
acre_layout_set_sites (AcreLayout *self, const AcreGivenSite *sites, guint n_sites)
{
  g_return_if_fail (self != NULL);

  replace_sites (self, acre_branch_from_given_sites (sites, n_sites), 0);
}

GBytes *
acre_layout_save_sites (AcreLayout *self)
{
  GBytes *sites;

  g_return_val_if_fail (self != NULL, NULL);

  g_mutex_lock (&self->lock);
  sites = acre_site_file_write (self->state.views.root, self->state.views.tuned_aspect);
  g_mutex_unlock (&self->lock);
  return sites;
}

gboolean
acre_layout_load_sites (AcreLayout *self, GBytes *sites, GError **error)
{
  AcreBranch *memory;
  double tuned_aspect;

  g_return_val_if_fail (self != NULL && sites != NULL, FALSE);

  memory = acre_site_file_read (sites, &tuned_aspect, error);
  if (memory != NULL)
    replace_sites (self, memory, tuned_aspect);
  return memory != NULL;
}
