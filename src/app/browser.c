/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The page of an open place: the sidebar and the map, side by side or, when narrow, one above the other. */

#include "config.h"

#include "app/browser.h"

#include <glib/gi18n.h>

#include "app/bars/basket-bar.h"
#include "app/bars/notices.h"
#include "app/bars/status-bar.h"
#include "app/map/map-view.h"
#include "app/model/settings.h"
#include "app/sidebar/details.h"
#include "app/sidebar/sidebar.h"
#include "app/widgets/placeholder.h"
#include "text/text.h"

/* Narrower than this, the map beside the sidebar would be a strip. */
#define NARROW_WIDTH 760

/* Narrower than this, the full labels of the status bar's buttons would leave its figures no room. */
#define COMPACT_WIDTH 960

/* How often figures follow a changing tree: faster ones cannot be read, and cost redraws. */
#define REFRESH_MS 100

struct _AcreBrowser {
  GtkWidget parent_instance;

  GtkPaned *paned;
  GtkWidget *sidebar;
  GtkWidget *content;
  AcreSidebar *pages;
  GtkOverlay *map_overlay;

  GtkWidget *map;
  AcrePlaceholder *empty_page;
  AcreDetails *details;
  AcreNotices *notices;
  AcreStatusBar *status_bar;

  AcrePlace *place;
  AcreViewState *state;
  gboolean narrow;
  gboolean compact; /* the status bar has its short labels */
  int sidebar_width;
  guint arrange_source;
  guint refresh_source;
};

G_DEFINE_FINAL_TYPE (AcreBrowser, acre_browser, GTK_TYPE_WIDGET)

enum {
  PROP_PLACE = 1,
  PROP_STATE,
  PROP_SEARCHING,
  PROP_NARROW,
  N_PROPS
};

static GParamSpec *properties[N_PROPS];

static void
update_empty_page (AcreBrowser *self)
{
  const AcreTree *tree = acre_view_state_get_tree (self->state);
  AcreNode folder = acre_view_state_get_zoom_root_node (self->state);
  const char *reason = acre_text_from_state (tree, folder);
  guint32 n_children;
  gboolean blank;

  acre_tree_children (tree, folder, &n_children);
  blank = n_children == 0 && !acre_place_is_scanning (self->place);
  gtk_widget_set_visible (GTK_WIDGET (self->empty_page), blank);
  if (!blank)
    return;

  if (reason != NULL || acre_tree_is_unread (tree, folder))
    acre_placeholder_set (self->empty_page, "folder-symbolic", _ ("Folder Was Not Read"), reason);
  else
    acre_placeholder_set (self->empty_page, "folder-symbolic", _ ("Folder Is Empty"), NULL);
}

static void
refresh (AcreBrowser *self)
{
  g_clear_handle_id (&self->refresh_source, g_source_remove);
  update_empty_page (self);
  acre_map_view_set_scanning (ACRE_MAP_VIEW (self->map), acre_place_is_scanning (self->place));
  acre_details_update (self->details);
  acre_notices_update (self->notices);
  acre_status_bar_update (self->status_bar);
}

static void
refresh_soon (AcreBrowser *self)
{
  if (self->refresh_source == 0)
    self->refresh_source = g_timeout_add_once (REFRESH_MS, (GSourceOnceFunc) refresh, self);
}

static void
apply_view_settings (AcreBrowser *self)
{
  acre_view_state_set_metric (self->state, g_settings_get_enum (acre_settings (), "area-by"));
  acre_view_state_set_coloring (self->state, g_settings_get_enum (acre_settings (), "color-by"));
}

/* Arranging */

/* Ignores a width that was forced on the sidebar by a window that is becoming narrow. */
static void
record_sidebar_width (AcreBrowser *self)
{
  if (!self->narrow && gtk_widget_get_width (GTK_WIDGET (self)) >= NARROW_WIDTH)
    self->sidebar_width = gtk_paned_get_position (self->paned);
}

static gboolean
is_compact (AcreBrowser *self)
{
  return gtk_widget_get_width (GTK_WIDGET (self)) < COMPACT_WIDTH;
}

static void
arrange (AcreBrowser *self)
{
  g_autoptr (GtkWidget) sidebar = g_object_ref (self->sidebar);
  g_autoptr (GtkWidget) content = g_object_ref (self->content);
  gboolean narrow = gtk_widget_get_width (GTK_WIDGET (self)) < NARROW_WIDTH;

  self->arrange_source = 0;
  self->compact = is_compact (self);
  acre_status_bar_set_compact (self->status_bar, self->compact);
  if (narrow == self->narrow)
    return;

  self->narrow = narrow;
  gtk_root_set_focus (gtk_widget_get_root (GTK_WIDGET (self)), NULL);
  g_object_set (self->paned, "start-child", NULL, "end-child", NULL, NULL);
  g_object_set (self->paned, "orientation", narrow ? GTK_ORIENTATION_VERTICAL : GTK_ORIENTATION_HORIZONTAL,
                "start-child", narrow ? content : sidebar, "end-child", narrow ? sidebar : content,
                "shrink-end-child", !narrow, "position",
                narrow ? gtk_widget_get_height (GTK_WIDGET (self)) * 9 / 20 : self->sidebar_width, NULL);
  acre_details_set_compact (self->details, narrow);
  acre_browser_focus_map (self);
  g_object_notify_by_pspec (G_OBJECT (self), properties[PROP_NARROW]);
}

static void
acre_browser_measure (GtkWidget *widget,
                      GtkOrientation orientation,
                      int for_size,
                      int *minimum,
                      int *natural,
                      int *minimum_baseline,
                      int *natural_baseline)
{
  gtk_widget_measure (GTK_WIDGET (ACRE_BROWSER (widget)->paned), orientation, for_size, minimum, natural,
                      NULL, NULL);
}

static void
acre_browser_size_allocate (GtkWidget *widget, int width, int height, int baseline)
{
  AcreBrowser *self = ACRE_BROWSER (widget);

  gtk_widget_allocate (GTK_WIDGET (self->paned), width, height, baseline, NULL);
  /* Widgets cannot be moved about during an allocation. An idle could be kept waiting by further frames. */
  if (((width < NARROW_WIDTH) != self->narrow || is_compact (self) != self->compact) &&
      self->arrange_source == 0)
    self->arrange_source = g_timeout_add_once (0, (GSourceOnceFunc) arrange, self);
}

static void
acre_browser_unmap (GtkWidget *widget)
{
  g_settings_set_int (acre_settings (), "sidebar-width", ACRE_BROWSER (widget)->sidebar_width);
  g_clear_handle_id (&ACRE_BROWSER (widget)->arrange_source, g_source_remove);

  GTK_WIDGET_CLASS (acre_browser_parent_class)->unmap (widget);
}

/* Pages */

/* A transient page shows the sidebar even if it is hidden, without changing the setting. */
static void
update_sidebar (AcreBrowser *self)
{
  gtk_widget_set_visible (self->sidebar, g_settings_get_boolean (acre_settings (), "sidebar-visible") ||
                                             acre_sidebar_get_transient (self->pages));
}

static void
on_sidebar_setting_changed (AcreBrowser *self)
{
  if (!g_settings_get_boolean (acre_settings (), "sidebar-visible") &&
      !acre_browser_close_transient_page (self) &&
      (gtk_widget_get_state_flags (self->sidebar) & GTK_STATE_FLAG_FOCUS_WITHIN) != 0)
    acre_browser_focus_map (self);
  update_sidebar (self);
  if (!gtk_widget_get_visible (self->sidebar))
    acre_view_state_deselect_unseen (self->state);
}

static void
on_searching_changed (AcreBrowser *self)
{
  g_object_notify_by_pspec (G_OBJECT (self), properties[PROP_SEARCHING]);
}

AcrePage *
acre_browser_get_page (AcreBrowser *self, const char *name)
{
  return acre_sidebar_get_page (self->pages, name);
}

void
acre_browser_show_page (AcreBrowser *self, const char *name)
{
  acre_sidebar_show_page (self->pages, name);
}

gboolean
acre_browser_close_transient_page (AcreBrowser *self)
{
  if (!acre_sidebar_get_transient (self->pages))
    return FALSE;

  acre_browser_focus_map (self);
  acre_sidebar_close_transient (self->pages);
  return TRUE;
}

static void
acre_browser_get_property (GObject *object, guint id, GValue *value, GParamSpec *pspec)
{
  AcreBrowser *self = ACRE_BROWSER (object);

  switch (id) {
  case PROP_PLACE:
    g_value_set_object (value, self->place);
    break;
  case PROP_STATE:
    g_value_set_object (value, self->state);
    break;
  case PROP_SEARCHING:
    g_value_set_boolean (value, acre_sidebar_get_searching (self->pages));
    break;
  case PROP_NARROW:
    g_value_set_boolean (value, self->narrow);
    break;
  default:
    G_OBJECT_WARN_INVALID_PROPERTY_ID (object, id, pspec);
  }
}

static void
acre_browser_set_property (GObject *object, guint id, const GValue *value, GParamSpec *pspec)
{
  AcreBrowser *self = ACRE_BROWSER (object);

  if (g_value_get_boolean (value))
    acre_browser_show_page (self, "search");
  else if (acre_sidebar_get_searching (self->pages))
    acre_browser_close_transient_page (self);
}

static void
acre_browser_dispose (GObject *object)
{
  AcreBrowser *self = ACRE_BROWSER (object);

  g_clear_handle_id (&self->refresh_source, g_source_remove);
  gtk_widget_dispose_template (GTK_WIDGET (self), ACRE_TYPE_BROWSER);
  g_clear_object (&self->place);

  G_OBJECT_CLASS (acre_browser_parent_class)->dispose (object);
}

static void
acre_browser_class_init (AcreBrowserClass *klass)
{
  GObjectClass *object_class = G_OBJECT_CLASS (klass);
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);
  const GParamFlags flags = G_PARAM_EXPLICIT_NOTIFY | G_PARAM_STATIC_STRINGS;

  object_class->get_property = acre_browser_get_property;
  object_class->set_property = acre_browser_set_property;
  object_class->dispose = acre_browser_dispose;
  widget_class->measure = acre_browser_measure;
  widget_class->size_allocate = acre_browser_size_allocate;
  widget_class->unmap = acre_browser_unmap;

  properties[PROP_PLACE] =
      g_param_spec_object ("place", NULL, NULL, ACRE_TYPE_PLACE, G_PARAM_READABLE | flags);
  properties[PROP_STATE] =
      g_param_spec_object ("state", NULL, NULL, ACRE_TYPE_VIEW_STATE, G_PARAM_READABLE | flags);
  properties[PROP_SEARCHING] =
      g_param_spec_boolean ("searching", NULL, NULL, FALSE, G_PARAM_READWRITE | flags);
  properties[PROP_NARROW] = g_param_spec_boolean ("narrow", NULL, NULL, FALSE, G_PARAM_READABLE | flags);
  g_object_class_install_properties (object_class, N_PROPS, properties);

  g_type_ensure (ACRE_TYPE_BASKET_BAR);
  g_type_ensure (ACRE_TYPE_SIDEBAR);
  gtk_widget_class_set_accessible_role (widget_class, GTK_ACCESSIBLE_ROLE_GROUP);
  gtk_widget_class_set_template_from_resource (widget_class, "/io/github/acreage/Acreage/browser.ui");
  gtk_widget_class_bind_template_child (widget_class, AcreBrowser, paned);
  gtk_widget_class_bind_template_child (widget_class, AcreBrowser, sidebar);
  gtk_widget_class_bind_template_child (widget_class, AcreBrowser, content);
  gtk_widget_class_bind_template_child (widget_class, AcreBrowser, pages);
  gtk_widget_class_bind_template_child (widget_class, AcreBrowser, map_overlay);
  gtk_widget_class_bind_template_callback (widget_class, update_sidebar);
  gtk_widget_class_bind_template_callback (widget_class, on_searching_changed);
  gtk_widget_class_bind_template_callback (widget_class, acre_browser_close_transient_page);
}

static void
acre_browser_init (AcreBrowser *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  self->sidebar_width = g_settings_get_int (acre_settings (), "sidebar-width");
  gtk_paned_set_position (self->paned, self->sidebar_width);
  g_signal_connect_object (self->paned, "notify::position", G_CALLBACK (record_sidebar_width), self,
                           G_CONNECT_SWAPPED);
  update_sidebar (self);
}

AcreBrowser *
acre_browser_new (AcrePlace *place)
{
  AcreBrowser *self = g_object_new (ACRE_TYPE_BROWSER, NULL);

  self->place = g_object_ref (place);
  self->state = acre_place_get_state (place);
  apply_view_settings (self);

  self->map = acre_map_view_new (self->state);
  self->notices = acre_notices_new (place);
  self->status_bar = acre_status_bar_new (place);
  self->details = acre_details_new (self->state);
  self->empty_page = acre_placeholder_new ();
  gtk_widget_add_css_class (GTK_WIDGET (self->empty_page), "background");
  gtk_overlay_set_child (self->map_overlay, self->map);
  gtk_overlay_add_overlay (self->map_overlay, GTK_WIDGET (self->empty_page));
  gtk_box_prepend (GTK_BOX (self->content), GTK_WIDGET (self->notices));
  gtk_box_insert_child_after (GTK_BOX (self->content), GTK_WIDGET (self->status_bar),
                              GTK_WIDGET (self->map_overlay));
  gtk_box_insert_child_after (GTK_BOX (self->sidebar), GTK_WIDGET (self->details), GTK_WIDGET (self->pages));
  acre_sidebar_set_key_capture_widget (self->pages, GTK_WIDGET (self));

  /* The template binds the pages and the basket bars to these. */
  g_object_notify_by_pspec (G_OBJECT (self), properties[PROP_PLACE]);
  g_object_notify_by_pspec (G_OBJECT (self), properties[PROP_STATE]);

  g_signal_connect_object (place, "changed", G_CALLBACK (refresh), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (self->state, "tree-changed", G_CALLBACK (refresh_soon), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (self->state, "selection-changed", G_CALLBACK (refresh), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (acre_view_state_get_basket (self->state), "changed", G_CALLBACK (refresh), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (self->state, "notify::zoom-root", G_CALLBACK (refresh), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (self->state, "notify::metric", G_CALLBACK (refresh), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (acre_settings (), "changed", G_CALLBACK (apply_view_settings), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (acre_settings (), "changed::sidebar-visible",
                           G_CALLBACK (on_sidebar_setting_changed), self, G_CONNECT_SWAPPED);
  refresh (self);
  return self;
}

AcreViewState *
acre_browser_get_state (AcreBrowser *self)
{
  return self->state;
}

GtkWidget *
acre_browser_get_map (AcreBrowser *self)
{
  return self->map;
}

void
acre_browser_focus_map (AcreBrowser *self)
{
  if (!gtk_widget_grab_focus (self->map))
    gtk_widget_child_focus (self->map, GTK_DIR_TAB_FORWARD);
}
