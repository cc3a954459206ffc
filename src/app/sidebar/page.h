/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The base class of the sidebar's pages: a vertical box that is given a place, and can keep a query on the
 * tree up to date.
 *
 * To add a page, subclass this, declare it in sidebar.ui with "place" bound, and register its type in
 * sidebar.c. clean-up-page.c is the shortest example, and problems-page.c the shortest with a query.
 *
 * Properties, each writable once:
 *   place   AcrePlace, which has a tree; sets "state" too
 *   state   AcreViewState; set alone, it makes a page without a place */

#pragma once

#include "app/model/place.h"
#include "app/rows/throttle.h"

#define ACRE_TYPE_PAGE (acre_page_get_type ())
G_DECLARE_DERIVABLE_TYPE (AcrePage, acre_page, ACRE, PAGE, GtkWidget)

struct _AcrePageClass {
  GtkWidgetClass parent_class;

  /* Called once, to make the children that need the state. Both arguments last as long as the page, and
   * `place` may be NULL. */
  void (*setup) (AcrePage *self, AcreViewState *state, AcrePlace *place);

  /* Optional. It runs while the page is on screen, with the page as its owner. */
  const AcreThrottledQuery *query;
};

/* Adds a child at the bottom. The page unparents it when disposed. */
void acre_page_append (AcrePage *self, gpointer child);

/* acre_throttle_restart() and acre_throttle_refresh() for the class's query. */
void acre_page_restart_query (AcrePage *self);
void acre_page_refresh_query (AcrePage *self);

/* Gives the focus to the rows, past any controls above them. */
void acre_page_focus_rows (AcrePage *self);
