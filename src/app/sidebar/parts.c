/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The switch and the stack of a page that has parts. */

#include "app/sidebar/parts.h"

GtkStack *
acre_page_add_parts (AcrePage *page)
{
  GtkStack *stack =
      g_object_new (GTK_TYPE_STACK, "vexpand", TRUE, "hhomogeneous", FALSE, "vhomogeneous", FALSE, NULL);
  GtkWidget *switcher = g_object_new (GTK_TYPE_STACK_SWITCHER, "stack", stack, "margin-top", 6,
                                      "margin-start", 6, "margin-end", 6, NULL);

  gtk_widget_add_css_class (switcher, "filters");
  acre_page_append (page, switcher);
  acre_page_append (page, stack);
  return stack;
}

GtkStack *
acre_page_get_parts (AcrePage *page)
{
  GtkWidget *first = gtk_widget_get_first_child (GTK_WIDGET (page));

  return GTK_IS_STACK_SWITCHER (first) ? gtk_stack_switcher_get_stack (GTK_STACK_SWITCHER (first)) : NULL;
}

gpointer
acre_page_new_part (GType type, AcreViewState *state, AcrePlace *place)
{
  return place != NULL ? g_object_new (type, "place", place, NULL)
                       : g_object_new (type, "state", state, NULL);
}
