/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The Largest page: a query that every file meets. */

#include "config.h"

#include "app/sidebar/largest-page.h"

#include <glib/gi18n.h>

#include "app/rows/match-list.h"

struct _AcreLargestPage {
  AcrePage parent_instance;
};

G_DEFINE_FINAL_TYPE (AcreLargestPage, acre_largest_page, ACRE_TYPE_PAGE)

static void
acre_largest_page_setup (AcrePage *page, AcreViewState *state, AcrePlace *place)
{
  AcreMatchList *list = acre_match_list_new (state, _ ("Largest Files"), FALSE);

  acre_entry_list_set_placeholder (acre_match_list_get_entries (list), "folder-symbolic", _ ("No Files"),
                                   NULL);
  acre_match_list_set_query (list, &(AcreQuery){ 0 });
  acre_page_append (page, list);
}

static void
acre_largest_page_class_init (AcreLargestPageClass *klass)
{
  ACRE_PAGE_CLASS (klass)->setup = acre_largest_page_setup;
}

static void
acre_largest_page_init (AcreLargestPage *self)
{
}
