/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The page of an open place: the sidebar and the map, side by side or, when narrow, one over the other. */

#include "config.h"

#include "app/browser.h"

#include <glib/gi18n.h>

#include "app/bars/basket-bar.h"
#include "app/bars/notices.h"
#include "app/bars/status-bar.h"
#include "app/map/map-view.h"
#include "app/model/settings.h"
#include "app/past-view.h"
#include "app/sidebar/details.h"
#include "app/sidebar/sidebar.h"
#include "app/widgets/placeholder.h"
#include "app/widgets/resize-handle.h"
#include "compat/breakpoint-bin.h"
#include "compat/split-view.h"
#include "query/activity.h"
#include "text/text.h"

/* A phone's width less a window's borders. Everything fits it. */
#define MIN_WIDTH 350

/* Narrower than this, the map beside the sidebar would be a strip. */
#define NARROW_WIDTH 720

/* The map keeps the larger part. */
#define MAX_SIDEBAR_SHARE 0.45

/* Over the map, it leaves a margin to tap in a phone's window. */
#define NARROW_SIDEBAR_WIDTH 330

/* Narrower than this, the full labels of the status bar's buttons would leave its figures no room. */
#define COMPACT_STATUS_WIDTH 520

/* How often figures follow a changing tree: faster ones cannot be read, and cost redraws. */
#define REFRESH_MS 100
#define TRICKLE_REFRESH_MS 1000

struct _AcreBrowser {
  GtkWidget parent_instance;

  GtkWidget *sidebar;
  GtkWidget *content;
  AcreSidebar *pages;
  GtkOverlay *map_overlay;
  GtkWidget *second_basket_bar;

  GtkWidget *bin;
  AcrePastView *past; /* beside `content`, and in its place; or NULL */
  GtkWidget *split_view;
  GtkWidget *resize_handle;
  GtkWidget *map;
  AcrePlaceholder *empty_page;
  AcreDetails *details;
  AcreNotices *notices;
  AcreStatusBar *status_bar;

  AcrePlace *place;
  AcreViewState *state;
  gboolean narrow;
  int sidebar_width;
  guint refresh_source;
  gboolean refresh_is_late; /* it waits for longer, since the tree only trickles */
  AcreTotals refreshed_totals;
  gint64 refreshed_at;
};

G_DEFINE_FINAL_TYPE (AcreBrowser, acre_browser, GTK_TYPE_WIDGET)

enum {
  PROP_PLACE = 1,
  PROP_STATE,
  PROP_SEARCHING,
  PROP_NARROW,
  PROP_SIDEBAR_VISIBLE,
  N_PROPS
};

static GParamSpec *properties[N_PROPS];

static gboolean
has_extra_cells (AcreBrowser *self)
{
  return acre_view_state_get_metric (self->state) == ACRE_METRIC_BYTES &&
         !acre_extra_cells_equal (acre_view_state_get_extra_cells (self->state), &(AcreExtraCells){ 0 });
}

static void
update_empty_page (AcreBrowser *self)
{
  const AcreTree *tree = acre_view_state_get_tree (self->state);
  AcreNode folder = acre_view_state_get_zoom_root_node (self->state);
  const char *reason = acre_text_from_state (tree, folder);
  guint32 n_children;
  gboolean blank;

  acre_tree_children (tree, folder, &n_children);
  blank = n_children == 0 && !(folder == ACRE_ROOT && has_extra_cells (self)) &&
          !acre_place_is_scanning (self->place);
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
  self->refreshed_totals = acre_tree_totals (acre_view_state_get_tree (self->state), ACRE_ROOT);
  self->refreshed_at = g_get_monotonic_time ();
  update_empty_page (self);
  acre_map_view_set_scanning (ACRE_MAP_VIEW (self->map), acre_place_is_scanning (self->place));
  acre_details_update (self->details);
  acre_notices_update (self->notices);
  acre_status_bar_update (self->status_bar);
}

static void
refresh_soon (AcreBrowser *self)
{
  AcreTotals totals = acre_tree_totals (acre_view_state_get_tree (self->state), ACRE_ROOT);
  gboolean slight =
      acre_change_is_slight (&self->refreshed_totals, &totals, acre_view_state_get_metric (self->state));
  gint64 rest_ms = TRICKLE_REFRESH_MS - (g_get_monotonic_time () - self->refreshed_at) / 1000;

  if (self->refresh_source != 0 && (slight || !self->refresh_is_late))
    return;
  g_clear_handle_id (&self->refresh_source, g_source_remove);
  self->refresh_is_late = slight;
  self->refresh_source =
      g_timeout_add_once (slight ? MAX (rest_ms, REFRESH_MS) : REFRESH_MS, (GSourceOnceFunc) refresh, self);
}

static void
apply_view_settings (AcreBrowser *self)
{
  acre_view_state_set_metric (self->state,
                              acre_actual_size_get_metric (acre_place_get_actual_size (self->place)));
  acre_view_state_set_coloring (self->state, g_settings_get_enum (acre_settings (), "color-by"));
}

/* The sidebar */

static gboolean
is_sidebar_shown (AcreBrowser *self)
{
  gboolean shown;

  g_object_get (self->split_view, ACRE_SPLIT_VIEW_SHOW_SIDEBAR, &shown, NULL);
  return shown;
}

static void
on_sidebar_shown (AcreBrowser *self)
{
  GtkRoot *root = gtk_widget_get_root (GTK_WIDGET (self));
  GtkWidget *focus = root != NULL ? gtk_root_get_focus (root) : NULL;
  gboolean beside = is_sidebar_shown (self) && !self->narrow;

  gtk_widget_set_visible (self->resize_handle, beside);
  gtk_widget_set_visible (self->second_basket_bar, !beside);
  if (root != NULL && !is_sidebar_shown (self) &&
      (focus == NULL || gtk_widget_is_ancestor (focus, self->sidebar)))
    acre_browser_focus_map (self);
  g_object_notify_by_pspec (G_OBJECT (self), properties[PROP_SIDEBAR_VISIBLE]);
}

/* The keyboard must not stay with a map that the sidebar covers. */
static void
on_sidebar_mapped (AcreBrowser *self)
{
  if (self->narrow && (gtk_widget_get_state_flags (self->sidebar) & GTK_STATE_FLAG_FOCUS_WITHIN) == 0)
    gtk_widget_child_focus (self->sidebar, GTK_DIR_TAB_FORWARD);
}

/* Its rows count as seen until it has slid out. */
static void
on_sidebar_unmapped (AcreBrowser *self)
{
  if (!is_sidebar_shown (self))
    acre_view_state_deselect_unseen (self->state);
}

static void
show_sidebar (AcreBrowser *self, gboolean shown)
{
  g_object_set (self->split_view, ACRE_SPLIT_VIEW_SHOW_SIDEBAR, shown, NULL);
}

/* A transient page shows the sidebar even if it is hidden, without changing the setting. */
static void
update_sidebar (AcreBrowser *self)
{
  show_sidebar (self, (!self->narrow && g_settings_get_boolean (acre_settings (), "sidebar-visible")) ||
                          acre_sidebar_get_transient (self->pages));
}

static void
on_transient_changed (AcreBrowser *self)
{
  if (!self->narrow || acre_sidebar_get_transient (self->pages))
    update_sidebar (self);
}

static void
on_sidebar_setting_changed (AcreBrowser *self)
{
  if (self->narrow)
    return;
  if (!g_settings_get_boolean (acre_settings (), "sidebar-visible"))
    acre_browser_close_transient_page (self);
  update_sidebar (self);
  g_object_notify_by_pspec (G_OBJECT (self), properties[PROP_SIDEBAR_VISIBLE]);
}

static void
set_sidebar_visible (AcreBrowser *self, gboolean visible)
{
  if (self->narrow)
    show_sidebar (self, visible);
  else
    g_settings_set_boolean (acre_settings (), "sidebar-visible", visible);
}

static void
apply_sidebar_width (AcreBrowser *self)
{
  acre_split_view_set_sidebar_width (self->split_view,
                                     self->narrow ? NARROW_SIDEBAR_WIDTH : MAX (self->sidebar_width, 1),
                                     MAX_SIDEBAR_SHARE);
}

static void
on_sidebar_resized (AcreBrowser *self, int width)
{
  int least;

  gtk_widget_measure (self->sidebar, GTK_ORIENTATION_HORIZONTAL, -1, &least, NULL, NULL, NULL);
  self->sidebar_width =
      MAX (least, MIN (width, gtk_widget_get_width (GTK_WIDGET (self)) * MAX_SIDEBAR_SHARE));
  apply_sidebar_width (self);
}

static void
arrange (AcreBrowser *self)
{
  acre_split_view_set_collapsed (self->split_view, self->narrow);
  apply_sidebar_width (self);
  update_sidebar (self);
  on_sidebar_shown (self);
}

/* A breakpoint hides all that is inside it for a frame, which loses the focus. */
static gboolean
restore_focus (GtkWidget *widget, GdkFrameClock *clock, gpointer user_data)
{
  AcreBrowser *self = ACRE_BROWSER (widget);

  if (!gtk_widget_get_mapped (acre_browser_get_map (self)))
    return G_SOURCE_CONTINUE;
  if (!is_sidebar_shown (self))
    acre_browser_focus_map (self);
  return G_SOURCE_REMOVE;
}

static void
on_narrow_changed (AcreBrowser *self, GParamSpec *pspec, GObject *bin)
{
  g_object_get (bin, "narrow", &self->narrow, NULL);
  arrange (self);
  g_object_notify_by_pspec (G_OBJECT (self), properties[PROP_NARROW]);
  gtk_widget_add_tick_callback (GTK_WIDGET (self), restore_focus, NULL, NULL);
}

static void
on_status_narrow_changed (AcreBrowser *self, GParamSpec *pspec, GObject *bin)
{
  gboolean narrow;

  g_object_get (bin, "narrow", &narrow, NULL);
  acre_status_bar_set_compact (self->status_bar, narrow);
  acre_notices_set_compact (self->notices, narrow);
}

static void
acre_browser_unmap (GtkWidget *widget)
{
  g_settings_set_int (acre_settings (), "sidebar-width", ACRE_BROWSER (widget)->sidebar_width);

  GTK_WIDGET_CLASS (acre_browser_parent_class)->unmap (widget);
}

/* Pages */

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
  if (self->narrow && acre_sidebar_get_page (self->pages, name) != NULL)
    show_sidebar (self, TRUE);
  acre_sidebar_show_page (self->pages, name);
}

gboolean
acre_browser_close_transient_page (AcreBrowser *self)
{
  if (!acre_sidebar_get_transient (self->pages) && !(self->narrow && is_sidebar_shown (self)))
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
  case PROP_SIDEBAR_VISIBLE:
    g_value_set_boolean (value, self->narrow ? is_sidebar_shown (self)
                                             : g_settings_get_boolean (acre_settings (), "sidebar-visible"));
    break;
  default:
    G_OBJECT_WARN_INVALID_PROPERTY_ID (object, id, pspec);
  }
}

static void
acre_browser_set_property (GObject *object, guint id, const GValue *value, GParamSpec *pspec)
{
  AcreBrowser *self = ACRE_BROWSER (object);

  if (id == PROP_SIDEBAR_VISIBLE)
    set_sidebar_visible (self, g_value_get_boolean (value));
  else if (g_value_get_boolean (value))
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
  g_clear_pointer (&self->bin, gtk_widget_unparent);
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
  widget_class->unmap = acre_browser_unmap;

  properties[PROP_PLACE] =
      g_param_spec_object ("place", NULL, NULL, ACRE_TYPE_PLACE, G_PARAM_READABLE | flags);
  properties[PROP_STATE] =
      g_param_spec_object ("state", NULL, NULL, ACRE_TYPE_VIEW_STATE, G_PARAM_READABLE | flags);
  properties[PROP_SEARCHING] =
      g_param_spec_boolean ("searching", NULL, NULL, FALSE, G_PARAM_READWRITE | flags);
  properties[PROP_NARROW] = g_param_spec_boolean ("narrow", NULL, NULL, FALSE, G_PARAM_READABLE | flags);
  properties[PROP_SIDEBAR_VISIBLE] =
      g_param_spec_boolean ("sidebar-visible", NULL, NULL, TRUE, G_PARAM_READWRITE | flags);
  g_object_class_install_properties (object_class, N_PROPS, properties);

  g_type_ensure (ACRE_TYPE_BASKET_BAR);
  g_type_ensure (ACRE_TYPE_SIDEBAR);
  gtk_widget_class_set_layout_manager_type (widget_class, GTK_TYPE_BIN_LAYOUT);
  gtk_widget_class_set_accessible_role (widget_class, GTK_ACCESSIBLE_ROLE_GROUP);
  gtk_widget_class_set_template_from_resource (widget_class, "/io/github/acreage/Acreage/browser.ui");
  gtk_widget_class_bind_template_child (widget_class, AcreBrowser, sidebar);
  gtk_widget_class_bind_template_child (widget_class, AcreBrowser, content);
  gtk_widget_class_bind_template_child (widget_class, AcreBrowser, pages);
  gtk_widget_class_bind_template_child (widget_class, AcreBrowser, map_overlay);
  gtk_widget_class_bind_template_child (widget_class, AcreBrowser, second_basket_bar);
  gtk_widget_class_bind_template_callback (widget_class, on_transient_changed);
  gtk_widget_class_bind_template_callback (widget_class, on_searching_changed);
  gtk_widget_class_bind_template_callback (widget_class, acre_browser_close_transient_page);
}

static void
acre_browser_init (AcreBrowser *self)
{
  GtkWidget *overlay = gtk_overlay_new (), *times = gtk_box_new (GTK_ORIENTATION_VERTICAL, 0);

  gtk_widget_init_template (GTK_WIDGET (self));
  self->sidebar_width = g_settings_get_int (acre_settings (), "sidebar-width");
  self->resize_handle = acre_resize_handle_new (self->sidebar);
  gtk_box_append (GTK_BOX (times), self->content);
  gtk_overlay_set_child (GTK_OVERLAY (overlay), times);
  gtk_overlay_add_overlay (GTK_OVERLAY (overlay), self->resize_handle);
  self->split_view = acre_split_view_new (self->sidebar, overlay);
  self->bin = acre_breakpoint_bin_new (self->split_view, MIN_WIDTH, NARROW_WIDTH);
  gtk_widget_set_parent (self->bin, GTK_WIDGET (self));

  g_signal_connect_object (self->resize_handle, "resized", G_CALLBACK (on_sidebar_resized), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (self->sidebar, "map", G_CALLBACK (on_sidebar_mapped), self,
                           G_CONNECT_SWAPPED | G_CONNECT_AFTER);
  g_signal_connect_object (self->sidebar, "unmap", G_CALLBACK (on_sidebar_unmapped), self,
                           G_CONNECT_SWAPPED | G_CONNECT_AFTER);
  g_signal_connect_object (self->bin, "notify::narrow", G_CALLBACK (on_narrow_changed), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (self->split_view, "notify::" ACRE_SPLIT_VIEW_SHOW_SIDEBAR,
                           G_CALLBACK (on_sidebar_shown), self, G_CONNECT_SWAPPED);
}

static GtkWidget *
status_bin_new (AcreBrowser *self)
{
  GtkWidget *bin = acre_breakpoint_bin_new (GTK_WIDGET (self->status_bar), MIN_WIDTH, COMPACT_STATUS_WIDTH);

  g_signal_connect_object (bin, "notify::narrow", G_CALLBACK (on_status_narrow_changed), self,
                           G_CONNECT_SWAPPED);
  return bin;
}

static void
on_time_switched (AcreBrowser *self, AcreTimeline *timeline)
{
  GtkWidget *shown = self->past != NULL ? GTK_WIDGET (self->past) : self->content;
  gboolean had_focus = (gtk_widget_get_state_flags (shown) & GTK_STATE_FLAG_FOCUS_WITHIN) != 0;

  if (self->bin == NULL)
    return;
  if (self->past == NULL)
    self->past = acre_past_view_new (timeline, self->content, self->map, GTK_WIDGET (self->details));
  else
    acre_past_view_close (g_steal_pointer (&self->past));
  if (had_focus)
    gtk_widget_grab_focus (acre_browser_get_map (self));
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
  gtk_box_insert_child_after (GTK_BOX (self->content), status_bin_new (self), GTK_WIDGET (self->map_overlay));
  gtk_box_insert_child_after (GTK_BOX (self->sidebar), GTK_WIDGET (self->details), GTK_WIDGET (self->pages));
  acre_sidebar_set_key_capture_widget (self->pages, GTK_WIDGET (self));

  /* The template binds the pages and the basket bars to these. */
  g_object_notify_by_pspec (G_OBJECT (self), properties[PROP_PLACE]);
  g_object_notify_by_pspec (G_OBJECT (self), properties[PROP_STATE]);

  g_signal_connect_object (acre_place_get_actual_size (place), "changed", G_CALLBACK (apply_view_settings),
                           self, G_CONNECT_SWAPPED);
  if (acre_place_get_timeline (place) != NULL)
    g_signal_connect_object (acre_place_get_timeline (place), "switched", G_CALLBACK (on_time_switched), self,
                             G_CONNECT_SWAPPED);
  g_signal_connect_object (place, "changed", G_CALLBACK (refresh), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (self->state, "tree-changed", G_CALLBACK (refresh_soon), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (self->state, "selection-changed", G_CALLBACK (refresh), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (acre_view_state_get_basket (self->state), "changed", G_CALLBACK (refresh), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (self->state, "notify::zoom-root", G_CALLBACK (refresh), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (self->state, "notify::extra-cells", G_CALLBACK (refresh), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (self->state, "notify::metric", G_CALLBACK (refresh), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (acre_settings (), "changed", G_CALLBACK (apply_view_settings), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (acre_settings (), "changed::sidebar-visible",
                           G_CALLBACK (on_sidebar_setting_changed), self, G_CONNECT_SWAPPED);
  arrange (self);
  refresh (self);
  return self;
}

AcreViewState *
acre_browser_get_state (AcreBrowser *self)
{
  return self->past != NULL ? acre_timeline_get_state (acre_place_get_timeline (self->place)) : self->state;
}

GtkWidget *
acre_browser_get_map (AcreBrowser *self)
{
  return self->past != NULL ? acre_past_view_get_map (self->past) : self->map;
}

GtkWidget *
acre_browser_get_main_view (AcreBrowser *self)
{
  return self->narrow && is_sidebar_shown (self) ? GTK_WIDGET (self->pages) : acre_browser_get_map (self);
}

void
acre_browser_focus_map (AcreBrowser *self)
{
  if (self->narrow)
    show_sidebar (self, FALSE);
  if (!gtk_widget_grab_focus (acre_browser_get_map (self)))
    gtk_widget_child_focus (acre_browser_get_map (self), GTK_DIR_TAB_FORWARD);
}
