/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The Largest page: a switch between the largest files, types and extensions. */

#include "config.h"

#include "app/sidebar/largest-page.h"

#include <glib/gi18n.h>

#include "app/rows/match-list.h"
#include "app/sidebar/parts.h"
#include "app/sidebar/types-page.h"

struct _AcreLargestPage {
  AcrePage parent_instance;
};

G_DEFINE_FINAL_TYPE (AcreLargestPage, acre_largest_page, ACRE_TYPE_PAGE)

static void
acre_largest_page_setup (AcrePage *page, AcreViewState *state, AcrePlace *place)
{
  AcreMatchList *list = acre_match_list_new (state, _ ("Largest Files"), FALSE);
  AcreTypesPage *extensions = acre_page_new_part (ACRE_TYPE_TYPES_PAGE, state, place);
  GtkStack *parts = acre_page_add_parts (page);

  acre_entry_list_set_placeholder (acre_match_list_get_entries (list), "folder-symbolic", _ ("No Files"),
                                   NULL);
  acre_match_list_set_query (list, &(AcreQuery){ 0 });
  acre_types_page_list_extensions (extensions);
  /* Translators: the three parts of the Largest page. Keep each within about ten letters. */
  gtk_stack_add_titled (parts, GTK_WIDGET (list), "largest", _ ("Files"));
  gtk_stack_add_titled (parts, acre_page_new_part (ACRE_TYPE_TYPES_PAGE, state, place), "types", _ ("Types"));
  gtk_stack_add_titled (parts, GTK_WIDGET (extensions), "extensions", _ ("Extensions"));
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
