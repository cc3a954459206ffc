/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Switches between the pages of the sidebar. */

#include "app/sidebar/sidebar.h"

#include <adwaita.h>

#include "app/model/settings.h"
#include "app/sidebar/activity-page.h"
#include "app/sidebar/changes-page.h"
#include "app/sidebar/clean-up-page.h"
#include "app/sidebar/largest-page.h"
#include "app/sidebar/list-page.h"
#include "app/sidebar/parts.h"
#include "app/sidebar/problems-page.h"
#include "app/sidebar/search-page.h"

struct _AcreSidebar {
  GtkWidget parent_instance;

  GtkStack *stack; /* the tabs, and each transient page */
  AdwViewStack *tabs;
  AcreSearchPage *search;

  AcrePlace *place;
};

G_DEFINE_FINAL_TYPE (AcreSidebar, acre_sidebar, GTK_TYPE_WIDGET)

enum {
  PROP_PLACE = 1,
  PROP_TRANSIENT,
  PROP_SEARCHING,
  N_PROPS
};

static GParamSpec *properties[N_PROPS];
static guint search_stopped_signal;

/* Only the Changes page follows the timeline. All others list the files that are there now. */
static void
leave_past (AcreSidebar *self)
{
  if (self->place != NULL && acre_place_get_timeline (self->place) != NULL)
    acre_timeline_go_to (acre_place_get_timeline (self->place), ACRE_NOW);
}

static void
set_stack_child (AcreSidebar *self, const char *name)
{
  gboolean was_transient = acre_sidebar_get_transient (self);
  gboolean was_searching = acre_sidebar_get_searching (self);

  if (!g_str_equal (name, "tabs"))
    leave_past (self);
  gtk_stack_set_visible_child_name (self->stack, name);
  if (was_transient != acre_sidebar_get_transient (self))
    g_object_notify_by_pspec (G_OBJECT (self), properties[PROP_TRANSIENT]);
  if (was_searching == acre_sidebar_get_searching (self))
    return;
  if (was_searching)
    acre_search_page_clear (self->search);
  g_object_notify_by_pspec (G_OBJECT (self), properties[PROP_SEARCHING]);
}

static void
on_search_started (AcreSidebar *self, GtkEditable *entry)
{
  if (acre_sidebar_get_searching (self))
    return;
  acre_sidebar_show_page (self, "search");
  gtk_editable_set_position (entry, -1);
}

static void
on_stop_search (AcreSidebar *self)
{
  g_signal_emit (self, search_stopped_signal, 0);
}

static void
acre_sidebar_get_property (GObject *object, guint id, GValue *value, GParamSpec *pspec)
{
  AcreSidebar *self = ACRE_SIDEBAR (object);

  if (id == PROP_PLACE)
    g_value_set_object (value, self->place);
  else if (id == PROP_TRANSIENT)
    g_value_set_boolean (value, acre_sidebar_get_transient (self));
  else
    g_value_set_boolean (value, acre_sidebar_get_searching (self));
}

static void
acre_sidebar_set_property (GObject *object, guint id, const GValue *value, GParamSpec *pspec)
{
  if (g_set_object (&ACRE_SIDEBAR (object)->place, g_value_get_object (value)))
    g_object_notify_by_pspec (object, pspec);
}

static void
acre_sidebar_dispose (GObject *object)
{
  gtk_widget_dispose_template (GTK_WIDGET (object), ACRE_TYPE_SIDEBAR);
  g_clear_object (&ACRE_SIDEBAR (object)->place);

  G_OBJECT_CLASS (acre_sidebar_parent_class)->dispose (object);
}

static void
acre_sidebar_class_init (AcreSidebarClass *klass)
{
  GObjectClass *object_class = G_OBJECT_CLASS (klass);
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);
  const GParamFlags flags = G_PARAM_READABLE | G_PARAM_EXPLICIT_NOTIFY | G_PARAM_STATIC_STRINGS;

  object_class->get_property = acre_sidebar_get_property;
  object_class->set_property = acre_sidebar_set_property;
  object_class->dispose = acre_sidebar_dispose;

  properties[PROP_PLACE] =
      g_param_spec_object ("place", NULL, NULL, ACRE_TYPE_PLACE, flags | G_PARAM_WRITABLE);
  properties[PROP_TRANSIENT] = g_param_spec_boolean ("transient", NULL, NULL, FALSE, flags);
  properties[PROP_SEARCHING] = g_param_spec_boolean ("searching", NULL, NULL, FALSE, flags);
  g_object_class_install_properties (object_class, N_PROPS, properties);

  search_stopped_signal = g_signal_new ("search-stopped", ACRE_TYPE_SIDEBAR, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                        NULL, G_TYPE_NONE, 0);

  g_type_ensure (ACRE_TYPE_ACTIVITY_PAGE);
  g_type_ensure (ACRE_TYPE_CHANGES_PAGE);
  g_type_ensure (ACRE_TYPE_CLEAN_UP_PAGE);
  g_type_ensure (ACRE_TYPE_LARGEST_PAGE);
  g_type_ensure (ACRE_TYPE_LIST_PAGE);
  g_type_ensure (ACRE_TYPE_PROBLEMS_PAGE);
  g_type_ensure (ACRE_TYPE_SEARCH_PAGE);

  gtk_widget_class_set_layout_manager_type (widget_class, GTK_TYPE_BIN_LAYOUT);
  gtk_widget_class_set_accessible_role (widget_class, GTK_ACCESSIBLE_ROLE_GROUP);
  gtk_widget_class_set_template_from_resource (widget_class, "/io/github/acreage/Acreage/sidebar.ui");
  gtk_widget_class_bind_template_child (widget_class, AcreSidebar, stack);
  gtk_widget_class_bind_template_child (widget_class, AcreSidebar, tabs);
  gtk_widget_class_bind_template_child (widget_class, AcreSidebar, search);
}

static void
acre_sidebar_init (AcreSidebar *self)
{
  GtkSearchEntry *entry;

  gtk_widget_init_template (GTK_WIDGET (self));
  g_signal_connect_object (self->tabs, "notify::visible-child", G_CALLBACK (leave_past), self,
                           G_CONNECT_SWAPPED);
  entry = acre_search_page_get_entry (self->search);
  g_signal_connect_object (entry, "search-started", G_CALLBACK (on_search_started), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (entry, "stop-search", G_CALLBACK (on_stop_search), self, G_CONNECT_SWAPPED);
}

static gboolean
has_part (GtkWidget *page, const char *name)
{
  GtkStack *parts = ACRE_IS_PAGE (page) ? acre_page_get_parts (ACRE_PAGE (page)) : NULL;

  return parts != NULL && gtk_stack_get_child_by_name (parts, name) != NULL;
}

static GtkWidget *
find_tab (AcreSidebar *self, const char *name)
{
  for (GtkWidget *tab = gtk_widget_get_first_child (GTK_WIDGET (self->tabs)); tab != NULL;
       tab = gtk_widget_get_next_sibling (tab))
    if (has_part (tab, name))
      return tab;
  return adw_view_stack_get_child_by_name (self->tabs, name);
}

AcrePage *
acre_sidebar_get_page (AcreSidebar *self, const char *name)
{
  GtkWidget *page = find_tab (self, name);

  if (page == NULL)
    page = gtk_stack_get_child_by_name (self->stack, name);
  else if (!adw_view_stack_page_get_visible (adw_view_stack_get_page (self->tabs, page)))
    return NULL;
  return ACRE_IS_PAGE (page) ? ACRE_PAGE (page) : NULL;
}

void
acre_sidebar_show_page (AcreSidebar *self, const char *name)
{
  AcrePage *page = acre_sidebar_get_page (self, name);

  if (page == NULL)
    return;

  if (gtk_widget_is_ancestor (GTK_WIDGET (page), GTK_WIDGET (self->tabs))) {
    if (!g_settings_get_boolean (acre_settings (), "sidebar-visible"))
      g_settings_set_boolean (acre_settings (), "sidebar-visible", TRUE);
    acre_sidebar_close_transient (self);
    if (has_part (GTK_WIDGET (page), name))
      gtk_stack_set_visible_child_name (acre_page_get_parts (page), name);
    adw_view_stack_set_visible_child (self->tabs, GTK_WIDGET (page));
  } else {
    set_stack_child (self, name);
  }

  if (acre_sidebar_get_searching (self))
    gtk_widget_grab_focus (GTK_WIDGET (acre_search_page_get_entry (self->search)));
  else
    acre_page_focus_rows (page);
}

void
acre_sidebar_close_transient (AcreSidebar *self)
{
  set_stack_child (self, "tabs");
}

gboolean
acre_sidebar_get_transient (AcreSidebar *self)
{
  return ACRE_IS_PAGE (gtk_stack_get_visible_child (self->stack));
}

gboolean
acre_sidebar_get_searching (AcreSidebar *self)
{
  return gtk_stack_get_visible_child (self->stack) == GTK_WIDGET (self->search);
}

void
acre_sidebar_set_key_capture_widget (AcreSidebar *self, GtkWidget *widget)
{
  gtk_search_entry_set_key_capture_widget (acre_search_page_get_entry (self->search), widget);
}
