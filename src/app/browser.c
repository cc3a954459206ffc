/* The page of an open place: the sidebar and the map, side by side or, when narrow, one above the other. */

#include "config.h"

#include "app/browser.h"

#include <glib/gi18n.h>

#include "app/bars/basket-bar.h"
#include "app/bars/notices.h"
#include "app/bars/status-bar.h"
#include "app/map/map-view.h"
#include "app/model/settings.h"
#include "app/rows/row-view.h"
#include "app/sidebar/activity-page.h"
#include "app/sidebar/changes-page.h"
#include "app/sidebar/details.h"
#include "app/sidebar/largest-page.h"
#include "app/sidebar/list-page.h"
#include "app/sidebar/problems-page.h"
#include "app/sidebar/search-page.h"
#include "app/sidebar/types-page.h"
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
  GtkStack *detours;
  AdwViewStack *pages;
  GtkBox *problems_box;
  GtkOverlay *map_overlay;

  GtkWidget *map;
  AcrePlaceholder *empty_page;
  GtkWidget *list;
  GtkWidget *search;
  GtkWidget *changes;
  GtkWidget *activity; /* NULL for a snapshot */
  AcreDetails *details;
  AcreNotices *notices;
  AcreStatusBar *status_bar;

  AcrePlace *place;
  AcreViewState *state;
  GCancellable *cancellable;
  gboolean narrow;
  gboolean compact; /* the status bar is */
  int sidebar_width;
  guint arrange_source;
  guint refresh_source;
};

G_DEFINE_FINAL_TYPE (AcreBrowser, acre_browser, GTK_TYPE_WIDGET)

enum {
  PROP_SEARCHING = 1,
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
  if (self->activity != NULL)
    acre_activity_page_set_paused (ACRE_ACTIVITY_PAGE (self->activity), acre_place_get_paused (self->place));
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
on_start_copied (GObject *store, GAsyncResult *result, gpointer self)
{
  AcreTree *start = acre_tree_store_copy_finish (ACRE_TREE_STORE (store), result);

  if (start != NULL)
    acre_changes_page_set_start (ACRE_CHANGES_PAGE (ACRE_BROWSER (self)->changes), start);
}

static void
on_scanned (AcreBrowser *self)
{
  acre_tree_store_copy_async (acre_view_state_get_tree_store (self->state), self->cancellable,
                              on_start_copied, self);
}

static void
apply_view_settings (AcreBrowser *self)
{
  acre_view_state_set_metric (self->state, g_settings_get_enum (acre_settings (), "area-by"));
  acre_view_state_set_coloring (self->state, g_settings_get_enum (acre_settings (), "color-by"));
}

/* Arranging */

/* Not when a window that is becoming narrow has squeezed the sidebar. */
static void
note_sidebar_width (AcreBrowser *self)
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

static gboolean
is_showing (AcreBrowser *self, const char *detour)
{
  return g_str_equal (gtk_stack_get_visible_child_name (self->detours), detour);
}

/* A detour borrows a hidden sidebar, and leaves the setting alone. */
static void
update_sidebar (AcreBrowser *self)
{
  gtk_widget_set_visible (self->sidebar, g_settings_get_boolean (acre_settings (), "sidebar-visible") ||
                                             !is_showing (self, "pages"));
}

static void
show_detour (AcreBrowser *self, const char *name)
{
  gboolean was_searching = is_showing (self, "search");

  gtk_stack_set_visible_child_name (self->detours, name);
  update_sidebar (self);
  if (was_searching == is_showing (self, "search"))
    return;
  if (was_searching)
    acre_search_page_clear (ACRE_SEARCH_PAGE (self->search));
  g_object_notify_by_pspec (G_OBJECT (self), properties[PROP_SEARCHING]);
}

static void
on_sidebar_setting_changed (AcreBrowser *self)
{
  if (!g_settings_get_boolean (acre_settings (), "sidebar-visible") && !acre_browser_leave_detour (self) &&
      (gtk_widget_get_state_flags (self->sidebar) & GTK_STATE_FLAG_FOCUS_WITHIN) != 0)
    acre_browser_focus_map (self);
  update_sidebar (self);
  if (!gtk_widget_get_visible (self->sidebar))
    acre_view_state_deselect_unseen (self->state);
}

static GtkWidget *
find_list (GtkWidget *widget)
{
  GtkWidget *list = NULL;

  if (!gtk_widget_get_mapped (widget))
    return NULL;
  if (ACRE_IS_ROW_VIEW (widget))
    return widget;
  for (GtkWidget *child = gtk_widget_get_first_child (widget); child != NULL && list == NULL;
       child = gtk_widget_get_next_sibling (child))
    list = find_list (child);
  return list;
}

/* The keyboard goes to the rows, past any controls above them. */
static void
focus_page (GtkWidget *page)
{
  GtkWidget *list = find_list (page);

  if (list == NULL || !gtk_widget_grab_focus (list))
    gtk_widget_child_focus (page, GTK_DIR_TAB_FORWARD);
}

static GtkEditable *
search_entry (AcreBrowser *self)
{
  return GTK_EDITABLE (acre_search_page_get_entry (ACRE_SEARCH_PAGE (self->search)));
}

void
acre_browser_show_page (AcreBrowser *self, const char *name)
{
  GtkWidget *page = adw_view_stack_get_child_by_name (self->pages, name);

  if (page == NULL && gtk_stack_get_child_by_name (self->detours, name) == NULL)
    return;

  if (page != NULL && !g_settings_get_boolean (acre_settings (), "sidebar-visible"))
    g_settings_set_boolean (acre_settings (), "sidebar-visible", TRUE);
  show_detour (self, page != NULL ? "pages" : name);
  if (page != NULL) {
    adw_view_stack_set_visible_child (self->pages, page);
    focus_page (page);
  } else if (is_showing (self, "search")) {
    gtk_widget_grab_focus (GTK_WIDGET (search_entry (self)));
  } else {
    focus_page (gtk_stack_get_visible_child (self->detours));
  }
}

gboolean
acre_browser_leave_detour (AcreBrowser *self)
{
  if (is_showing (self, "pages"))
    return FALSE;

  acre_browser_focus_map (self);
  show_detour (self, "pages");
  return TRUE;
}

static void
on_typing_started (AcreBrowser *self)
{
  if (is_showing (self, "search"))
    return;
  acre_browser_show_page (self, "search");
  gtk_editable_set_position (search_entry (self), -1);
}

static void
add_page (AcreBrowser *self, GtkWidget *page, const char *name, const char *title, const char *icon_name)
{
  adw_view_stack_page_set_icon_name (adw_view_stack_add_titled (self->pages, page, name, title), icon_name);
}

/* The bar lies under the sidebar, so that its coming leaves the map's size alone. A second one stands in
 * while the sidebar is hidden. */
static void
add_basket_bars (AcreBrowser *self)
{
  GtkWidget *second = g_object_new (ACRE_TYPE_BASKET_BAR, "state", self->state, NULL);

  gtk_box_append (GTK_BOX (self->sidebar), g_object_new (ACRE_TYPE_BASKET_BAR, "state", self->state, NULL));
  gtk_box_append (GTK_BOX (self->content), second);
  g_object_bind_property (self->sidebar, "visible", second, "visible",
                          G_BINDING_INVERT_BOOLEAN | G_BINDING_SYNC_CREATE);
}

static void
build_sidebar (AcreBrowser *self)
{
  GtkWidget *problems = acre_problems_page_new (self->state);

  self->list = acre_list_page_new (self->state);
  self->changes = acre_changes_page_new (self->state);
  self->search = acre_search_page_new (self->state);
  self->details = acre_details_new (self->state);

  /* Translators: the names of the five pages of the sidebar. Keep each within about ten letters. */
  add_page (self, self->list, "list", _ ("List"), "view-list-symbolic");
  add_page (self, acre_largest_page_new (self->state), "largest", _ ("Largest"),
            "view-sort-descending-symbolic");
  add_page (self, acre_types_page_new (self->state), "types", _ ("Types"), "view-grid-symbolic");
  add_page (self, self->changes, "changes", _ ("Changes"), "document-open-recent-symbolic");
  if (acre_view_state_is_live (self->state)) {
    self->activity = acre_activity_page_new (self->state);
    add_page (self, self->activity, "activity", _ ("Activity"), "network-transmit-receive-symbolic");
  }
  gtk_stack_add_named (self->detours, self->search, "search");
  gtk_widget_set_vexpand (problems, TRUE);
  gtk_box_append (self->problems_box, problems);
  gtk_box_append (GTK_BOX (self->sidebar), GTK_WIDGET (self->details));

  if (acre_place_get_visits (self->place) != NULL)
    acre_changes_page_set_visits (ACRE_CHANGES_PAGE (self->changes), acre_place_get_visits (self->place));
  gtk_search_entry_set_key_capture_widget (GTK_SEARCH_ENTRY (search_entry (self)), GTK_WIDGET (self));
  g_signal_connect_object (search_entry (self), "search-started", G_CALLBACK (on_typing_started), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (search_entry (self), "stop-search", G_CALLBACK (acre_browser_leave_detour), self,
                           G_CONNECT_SWAPPED);
}

static void
acre_browser_get_property (GObject *object, guint id, GValue *value, GParamSpec *pspec)
{
  AcreBrowser *self = ACRE_BROWSER (object);

  g_value_set_boolean (value, id == PROP_SEARCHING ? is_showing (self, "search") : self->narrow);
}

static void
acre_browser_set_property (GObject *object, guint id, const GValue *value, GParamSpec *pspec)
{
  AcreBrowser *self = ACRE_BROWSER (object);

  if (g_value_get_boolean (value))
    acre_browser_show_page (self, "search");
  else if (is_showing (self, "search"))
    acre_browser_leave_detour (self);
}

static void
acre_browser_dispose (GObject *object)
{
  AcreBrowser *self = ACRE_BROWSER (object);

  g_cancellable_cancel (self->cancellable);
  g_clear_object (&self->cancellable);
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

  properties[PROP_SEARCHING] =
      g_param_spec_boolean ("searching", NULL, NULL, FALSE, G_PARAM_READWRITE | flags);
  properties[PROP_NARROW] = g_param_spec_boolean ("narrow", NULL, NULL, FALSE, G_PARAM_READABLE | flags);
  g_object_class_install_properties (object_class, N_PROPS, properties);

  gtk_widget_class_set_accessible_role (widget_class, GTK_ACCESSIBLE_ROLE_GROUP);
  gtk_widget_class_set_template_from_resource (widget_class, "/io/github/acreage/Acreage/browser.ui");
  gtk_widget_class_bind_template_child (widget_class, AcreBrowser, paned);
  gtk_widget_class_bind_template_child (widget_class, AcreBrowser, sidebar);
  gtk_widget_class_bind_template_child (widget_class, AcreBrowser, content);
  gtk_widget_class_bind_template_child (widget_class, AcreBrowser, detours);
  gtk_widget_class_bind_template_child (widget_class, AcreBrowser, pages);
  gtk_widget_class_bind_template_child (widget_class, AcreBrowser, problems_box);
  gtk_widget_class_bind_template_child (widget_class, AcreBrowser, map_overlay);
}

static void
acre_browser_init (AcreBrowser *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  self->cancellable = g_cancellable_new ();
  self->sidebar_width = g_settings_get_int (acre_settings (), "sidebar-width");
  gtk_paned_set_position (self->paned, self->sidebar_width);
  g_signal_connect_object (self->paned, "notify::position", G_CALLBACK (note_sidebar_width), self,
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
  self->empty_page = acre_placeholder_new ();
  gtk_widget_add_css_class (GTK_WIDGET (self->empty_page), "background");
  gtk_overlay_set_child (self->map_overlay, self->map);
  gtk_overlay_add_overlay (self->map_overlay, GTK_WIDGET (self->empty_page));
  gtk_box_prepend (GTK_BOX (self->content), GTK_WIDGET (self->notices));
  gtk_box_append (GTK_BOX (self->content), GTK_WIDGET (self->status_bar));
  build_sidebar (self);
  add_basket_bars (self);

  g_signal_connect_object (place, "changed", G_CALLBACK (refresh), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (place, "scanned", G_CALLBACK (on_scanned), self, G_CONNECT_SWAPPED);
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

GtkWidget *
acre_browser_get_list (AcreBrowser *self)
{
  return self->list;
}

void
acre_browser_focus_map (AcreBrowser *self)
{
  if (!gtk_widget_grab_focus (self->map))
    gtk_widget_child_focus (self->map, GTK_DIR_TAB_FORWARD);
}
