/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Keeps a branch's list of site sets short. */

#include "layout/site-set.h"

#include "compat/glib-names.h"

/* More let more steps be undone, and take memory. */
#define MAX_EARLIER_SETS 5
/* An earlier set loses this share of its worth by a far larger change, and next to none by a far smaller one.
 * So small changes push out one another, and not the set from before a large one. */
#define AGING 0.5

AcreSiteSet *
acre_site_set_new (guint n)
{
  AcreSiteSet *self = g_malloc (sizeof *self + n * sizeof *self->sites);

  *self = (AcreSiteSet){ .n = n };
  return self;
}

AcreSiteSet *
acre_site_set_copy (const AcreSiteSet *self)
{
  AcreSiteSet *copy = g_memdup2 (self, sizeof *self + self->n * sizeof *self->sites);

  copy->earlier = NULL;
  copy->is_view = FALSE;
  return copy;
}

static int
compare_weights (gconstpointer a, gconstpointer b, gpointer unused)
{
  const AcreStoredSite *first = a, *second = b;

  return (first->weight < second->weight) - (first->weight > second->weight);
}

void
acre_site_set_sort (AcreSiteSet *self)
{
  g_sort_array (self->sites, self->n, sizeof *self->sites, compare_weights, NULL);
}

void
acre_site_set_pop (AcreSiteSet **list)
{
  AcreSiteSet *first = *list;

  *list = first->earlier;
  g_free (first);
}

void
acre_site_set_free (AcreSiteSet *self)
{
  while (self != NULL)
    acre_site_set_pop (&self);
}

void
acre_site_set_push (AcreSiteSet **list, AcreSiteSet *set, double change, guint32 run)
{
  AcreSiteSet **least = NULL;
  guint n = 0;

  (*list)->ended = run;
  for (AcreSiteSet **link = list; *link != NULL;) {
    AcreSiteSet *earlier = *link;

    earlier->worth =
        (float) (link == list
                     ? change
                     : earlier->worth * (1 - AGING * change / (change + earlier->worth + G_MINFLOAT)));
    if (earlier == set) {
      *link = set->earlier;
    } else {
      least = least == NULL || earlier->worth < (*least)->worth ? link : least;
      link = &earlier->earlier;
      n++;
    }
  }
  if (n > MAX_EARLIER_SETS)
    acre_site_set_pop (least);
  set->earlier = *list;
  *list = set;
}
