/* The Largest page: a query that every file meets. */

#include "config.h"

#include "app/sidebar/largest-page.h"

#include <glib/gi18n.h>

#include "app/rows/match-list.h"

GtkWidget *
acre_largest_page_new (AcreViewState *state)
{
  AcreMatchList *list = acre_match_list_new (state, _ ("Largest Files"), FALSE);

  acre_entry_list_set_placeholder (acre_match_list_get_entries (list), "folder-symbolic", _ ("No Files"),
                                   NULL);
  acre_match_list_set_query (list, &(AcreQuery){ 0 });
  return GTK_WIDGET (list);
}
