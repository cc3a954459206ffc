/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The Changes page: under the timeline, compares the tree on show with the picked baseline, and lists the
 * largest changes. */

#include "config.h"

#include "app/sidebar/changes-page.h"

#include <adwaita.h>
#include <glib/gi18n.h>
#include <math.h>

#include "app/model/own-records.h"
#include "app/rows/cell-parts.h"
#include "app/rows/entry-list.h"
#include "app/sidebar/baseline-picker.h"
#include "app/sidebar/timeline-view.h"
#include "render/palette.h"
#include "text/diff-text.h"
#include "text/text.h"
#include "tree/trash-nodes.h"

/* More rows are more to make at each update, and zooming in shows the smaller ones anyway. */
#define ROWS_MAX 300

#define ICON_NAME "document-open-recent-symbolic"

struct _AcreChangesPage {
  AcrePage parent_instance;

  AcreViewState *present, *state; /* the second is the one on show */
  GCancellable *cancellable;
  AcreTimelineView *timeline_view; /* NULL for a snapshot */
  AcreThrottle *past_throttle;     /* in place of the page's own, while the past is on show */
  AcreEntryList *present_list;
  AcreBaselinePicker *picker;
  GtkLabel *summary;
  GtkLabel *caution;
  AcreEntryList *list;

  AcreDiff *listed; /* the rows are its first changes */
};

G_DEFINE_FINAL_TYPE (AcreChangesPage, acre_changes_page, ACRE_TYPE_PAGE)

typedef struct {
  AcreBaseline *baseline;
  AcreHandle zoom_root;
  AcreMetric metric;
  AcreHandle own_records;
} Request;

typedef struct {
  AcreDiff *whole, *in_zoom_root;
  AcreNode zoom_root;
  AcreMetric metric;
} Result;

static void
request_free (gpointer data)
{
  Request *request = data;

  acre_baseline_unref (request->baseline);
  g_free (request);
}

static void
result_free (Result *result)
{
  g_clear_pointer (&result->whole, acre_diff_unref);
  g_clear_pointer (&result->in_zoom_root, acre_diff_unref);
  g_free (result);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Result, result_free)

static gpointer
new_request (gpointer owner)
{
  AcreChangesPage *self = owner;
  AcreBaseline *baseline = acre_baseline_picker_get_baseline (self->picker);
  Request *request = baseline != NULL ? g_new (Request, 1) : NULL;

  if (request != NULL)
    *request = (Request){ acre_baseline_ref (baseline), acre_view_state_get_zoom_root (self->state),
                          acre_view_state_get_metric (self->state),
                          acre_own_records_find (acre_view_state_get_tree (self->state)) };
  return request;
}

/* The map gets the whole diff, so that it has colours at once on zooming out. */
static gpointer
compare (const AcreTree *tree, gpointer data, GCancellable *cancellable, GError **error)
{
  const Request *request = data;
  g_autoptr (Result) result = g_new0 (Result, 1);
  const AcreTree *before;
  AcreNode ignored;

  if (request == NULL)
    return NULL;

  before = request->baseline->tree;
  result->metric = request->metric;
  result->zoom_root = acre_tree_resolve (tree, request->zoom_root);
  if (result->zoom_root == ACRE_NO_NODE)
    result->zoom_root = ACRE_ROOT;

  ignored = acre_tree_resolve (tree, request->own_records);
  result->whole = acre_diff_new_without (before, tree, ACRE_ROOT, ignored, result->metric, cancellable);
  if (result->whole != NULL)
    result->in_zoom_root =
        result->zoom_root == ACRE_ROOT
            ? acre_diff_ref (result->whole)
            : acre_diff_new_without (before, tree, result->zoom_root, ignored, result->metric, cancellable);
  return g_cancellable_set_error_if_cancelled (cancellable, error) ? NULL : g_steal_pointer (&result);
}

/* A removed entry's row has no handle: an action on it must not apply to the folder that remains. */
static AcreRow
row_of (const AcreTree *tree, const Result *result, const AcreChange *change)
{
  gboolean removed = change->kind == ACRE_CHANGE_REMOVED;
  g_autofree char *relative = acre_diff_dup_path (result->in_zoom_root, change);
  g_autofree char *path =
      acre_text_from_name (*relative != '\0' ? relative : acre_tree_display_name (tree, result->zoom_root));
  g_autofree char *what = acre_text_from_change (change, result->metric);
  const char *slash = *relative != '\0' ? strrchr (path, '/') : NULL;

  return (AcreRow){
    .handle = removed ? ACRE_NO_HANDLE : change->nearest,
    .icon_name = removed ? "edit-delete-symbolic"
                         : acre_icon_name_of_entry (tree, acre_tree_resolve (tree, change->nearest)),
    .title = g_strdup (slash != NULL ? slash + 1 : path),
    .subtitle =
        slash != NULL ? g_strdup_printf ("%s · %.*s", what, (int) (slash - path), path) : g_strdup (what),
    .value = acre_text_from_growth (change->growth, result->metric),
  };
}

/* The map's strongest colour for growth or shrinkage. */
static GdkRGBA
color_of (gint64 growth)
{
  AdwStyleManager *style = adw_style_manager_get_default ();
  AcreTheme theme = { adw_style_manager_get_dark (style), adw_style_manager_get_high_contrast (style) };
  AcreColor color = acre_palette_growth (theme, growth > 0 ? ACRE_GROWTH_DOUBLED : ACRE_GROWTH_HALVED);

  return (GdkRGBA){ acre_color_channel (color, 0), acre_color_channel (color, 1),
                    acre_color_channel (color, 2), 1 };
}

static GArray *
make_rows (AcreChangesPage *self, const Result *result)
{
  GArray *rows = acre_rows_new ();
  guint n_changes;
  const AcreChange *changes = acre_diff_changes (result->in_zoom_root, &n_changes);

  for (guint i = 0; i < MIN (n_changes, ROWS_MAX); i++) {
    AcreRow row = row_of (acre_view_state_get_tree (self->state), result, &changes[i]);

    row.share = changes[i].growth != 0 ? fabs ((double) changes[i].growth / (double) changes[0].growth) : -1;
    row.color = color_of (changes[i].growth);
    g_array_append_val (rows, row);
  }
  return rows;
}

static void
show_text (GtkLabel *label, const char *text)
{
  gtk_widget_set_visible (GTK_WIDGET (label), text != NULL);
  gtk_label_set_text (label, text != NULL ? text : "");
}

/* NULL if nothing has changed. */
static char *
summarize (const Result *result)
{
  g_autofree char *net =
      acre_text_from_growth (acre_diff_growth (result->in_zoom_root, result->zoom_root), result->metric);
  g_autofree char *gained = acre_text_from_size (acre_diff_gained (result->in_zoom_root), result->metric);
  g_autofree char *lost = acre_text_from_size (acre_diff_lost (result->in_zoom_root), result->metric);
  guint n_changes;

  acre_diff_changes (result->in_zoom_root, &n_changes);
  if (n_changes == 0)
    return NULL;
  if (acre_diff_gained (result->in_zoom_root) == 0 || acre_diff_lost (result->in_zoom_root) == 0)
    /* Translators: as in "+1.0 GB in all". */
    return g_strdup_printf (_ ("%s in all"), net);
  /* Translators: as in "+1.0 GB in all: 1.5 GB came, 500 MB went". */
  return g_strdup_printf (_ ("%s in all: %s came, %s went"), net, gained, lost);
}

/* NULL unless the comparison may not be the one that the user meant. */
static char *
find_caution (AcreChangesPage *self, const AcreTree *before)
{
  const AcreTree *after = acre_view_state_get_tree (self->state);
  g_autofree char *location = acre_text_from_name (acre_tree_location (before));
  gint64 visit = acre_baseline_picker_get_visit (self->picker);

  if (!g_str_equal (acre_tree_location (before), acre_tree_location (after)))
    return g_strdup_printf (_ ("That snapshot is of another folder, “%s”"), location);
  if (self->state != self->present)
    return (visit != 0 ? visit : acre_tree_time (before)) > acre_tree_time (after)
               ? g_strdup (_ ("The picked point is the later of the two"))
               : NULL;
  if (!acre_view_state_is_live (self->state) && acre_tree_time (after) != 0 &&
      acre_tree_time (before) > acre_tree_time (after))
    return g_strdup (_ ("That snapshot is the later of the two"));
  return NULL;
}

static void
explain_empty_list (AcreChangesPage *self)
{
  const GError *error = acre_baseline_picker_get_error (self->picker);

  if (acre_baseline_picker_get_baseline (self->picker) != NULL)
    acre_entry_list_set_placeholder (self->list, ICON_NAME, _ ("No Changes"),
                                     _ ("Nothing in this folder has grown or shrunk since then"));
  else if (error != NULL)
    acre_entry_list_set_placeholder (self->list, "dialog-warning-symbolic", _ ("Could Not Compare"),
                                     error->message);
  else if (acre_baseline_picker_is_loading (self->picker))
    acre_entry_list_set_placeholder (self->list, ICON_NAME, _ ("Loading…"), NULL);
  else if (self->state != self->present)
    acre_entry_list_set_placeholder (self->list, ICON_NAME, _ ("Pick a Second Point"),
                                     _ ("Shift-click the chart, or pin this point and move to another"));
  else if (acre_view_state_is_live (self->state))
    acre_entry_list_set_placeholder (self->list, ICON_NAME, _ ("Nothing to Compare Yet"),
                                     _ ("Changes show here once the scan is complete"));
  else
    acre_entry_list_set_placeholder (self->list, ICON_NAME, _ ("Nothing to Compare Yet"),
                                     _ ("Open an earlier snapshot to see what has changed since"));
}

static void
show (gpointer owner, gpointer data, gboolean reset)
{
  AcreChangesPage *self = owner;
  g_autoptr (Result) result = data;
  const AcreBaseline *baseline = acre_baseline_picker_get_baseline (self->picker);
  g_autofree char *summary = result != NULL ? summarize (result) : NULL;
  g_autofree char *caution = baseline == NULL            ? NULL
                             : baseline->warning != NULL ? g_strdup (baseline->warning)
                                                         : find_caution (self, baseline->tree);

  show_text (self->summary, summary);
  show_text (self->caution, caution);
  explain_empty_list (self);
  acre_entry_list_set_rows (self->list, result != NULL ? make_rows (self, result) : acre_rows_new (), reset);
  /* The legend would go and come back, and the map change its size twice. */
  if (result != NULL || !acre_baseline_picker_is_loading (self->picker))
    acre_view_state_set_diff (self->state, result != NULL ? result->whole : NULL);
  g_clear_pointer (&self->listed, acre_diff_unref);
  self->listed = result != NULL ? g_steal_pointer (&result->in_zoom_root) : NULL;
}

static gpointer
new_present_request (gpointer owner)
{
  return ACRE_CHANGES_PAGE (owner)->past_throttle == NULL ? new_request (owner) : NULL;
}

static void
show_present (gpointer owner, gpointer result, gboolean reset)
{
  AcreChangesPage *self = owner;

  if (self->timeline_view != NULL)
    acre_timeline_view_follow_present (self->timeline_view);
  if (self->past_throttle == NULL)
    show (owner, result, reset);
  else if (result != NULL)
    result_free (result);
}

static void
restart (AcreChangesPage *self)
{
  if (self->past_throttle != NULL)
    acre_throttle_restart (self->past_throttle);
  else
    acre_page_restart_query (ACRE_PAGE (self));
}

/* Takes the map to where a removed entry was. */
static void
on_chosen (AcreChangesPage *self, guint position)
{
  guint n_changes = 0;
  const AcreChange *changes = self->listed != NULL ? acre_diff_changes (self->listed, &n_changes) : NULL;

  if (position < n_changes)
    acre_view_state_set_zoom_root (self->state, changes[position].nearest);
}

static void
add_list (AcreChangesPage *self)
{
  self->list = acre_entry_list_new (self->state, _ ("Largest Changes"));
  acre_page_append (ACRE_PAGE (self), self->list);
  g_signal_connect_swapped (self->list, "chosen", G_CALLBACK (on_chosen), self);
}

static void
on_time_switched (AcreChangesPage *self, AcreTimeline *timeline)
{
  static const AcreThrottledQuery query = {
    new_request, request_free, compare, (GDestroyNotify) result_free, show, .within_zoom_root = TRUE,
  };
  gboolean in_past = acre_timeline_is_in_past (timeline);

  if (self->cancellable == NULL)
    return;
  self->state = acre_timeline_get_state (timeline);
  g_clear_pointer (&self->listed, acre_diff_unref);
  gtk_widget_set_visible (GTK_WIDGET (self->present_list), !in_past);
  if (in_past) {
    add_list (self);
    self->past_throttle = acre_throttle_new (GTK_WIDGET (self), self->state, &query);
  } else {
    g_clear_pointer (&self->past_throttle, acre_throttle_free);
    gtk_widget_unparent (GTK_WIDGET (self->list));
    self->list = self->present_list;
  }
  if (!gtk_widget_get_mapped (GTK_WIDGET (self)))
    acre_view_state_set_diff (self->present, NULL);
  acre_baseline_picker_set_in_past (self->picker, in_past);
  acre_page_restart_query (ACRE_PAGE (self));
}

static void
add_timeline (AcreChangesPage *self, AcrePlace *place)
{
  self->timeline_view = acre_timeline_view_new (place, self->picker);
  gtk_widget_insert_after (GTK_WIDGET (self->timeline_view), GTK_WIDGET (self), NULL);
  g_signal_connect_object (acre_place_get_timeline (place), "switched", G_CALLBACK (on_time_switched), self,
                           G_CONNECT_SWAPPED);
}

static void
on_start_copied (GObject *store, GAsyncResult *result, gpointer self)
{
  AcreTree *start = acre_tree_store_copy_finish (ACRE_TREE_STORE (store), result);

  if (start != NULL)
    acre_baseline_picker_set_start (ACRE_CHANGES_PAGE (self)->picker, start);
}

/* The tree as the first scan left it is the baseline "Start of This Run". */
static void
on_first_scan_complete (AcreChangesPage *self)
{
  acre_tree_store_copy_async (acre_view_state_get_tree_store (self->present), self->cancellable,
                              on_start_copied, self);
}

static void
acre_changes_page_map (GtkWidget *widget)
{
  GTK_WIDGET_CLASS (acre_changes_page_parent_class)->map (widget);

  acre_page_refresh_query (ACRE_PAGE (widget));
  if (ACRE_CHANGES_PAGE (widget)->past_throttle != NULL)
    acre_throttle_refresh (ACRE_CHANGES_PAGE (widget)->past_throttle);
}

static void
acre_changes_page_unmap (GtkWidget *widget)
{
  AcreChangesPage *self = ACRE_CHANGES_PAGE (widget);

  GTK_WIDGET_CLASS (acre_changes_page_parent_class)->unmap (widget);

  if (self->state != NULL)
    acre_view_state_set_diff (self->state, NULL);
}

static void
acre_changes_page_setup (AcrePage *page, AcreViewState *state, AcrePlace *place)
{
  AcreChangesPage *self = ACRE_CHANGES_PAGE (page);

  self->present = self->state = state;
  self->picker = acre_baseline_picker_new (
      acre_view_state_is_live (state) ? acre_tree_location (acre_view_state_get_tree (state)) : NULL);
  gtk_widget_insert_after (GTK_WIDGET (self->picker), GTK_WIDGET (self), NULL);
  add_list (self);
  self->present_list = self->list;

  g_signal_connect_swapped (self->picker, "changed", G_CALLBACK (restart), self);
  g_signal_connect_object (adw_style_manager_get_default (), "notify::dark",
                           G_CALLBACK (acre_page_refresh_query), self, G_CONNECT_SWAPPED);
  if (place == NULL)
    return;

  if (acre_place_get_timeline (place) != NULL)
    add_timeline (self, place);
  if (acre_place_get_visits (place) != NULL)
    acre_baseline_picker_set_visits (self->picker, acre_place_get_visits (place));
  g_signal_connect_object (place, "scanned", G_CALLBACK (on_first_scan_complete), self, G_CONNECT_SWAPPED);
}

static void
acre_changes_page_dispose (GObject *object)
{
  AcreChangesPage *self = ACRE_CHANGES_PAGE (object);

  g_cancellable_cancel (self->cancellable);
  g_clear_object (&self->cancellable);
  g_clear_pointer (&self->past_throttle, acre_throttle_free);
  g_clear_pointer (&self->listed, acre_diff_unref);

  G_OBJECT_CLASS (acre_changes_page_parent_class)->dispose (object);
}

static void
acre_changes_page_class_init (AcreChangesPageClass *klass)
{
  static const AcreThrottledQuery query = {
    new_present_request,          request_free, compare,
    (GDestroyNotify) result_free, show_present, .within_zoom_root = TRUE,
  };
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = acre_changes_page_dispose;
  ACRE_PAGE_CLASS (klass)->setup = acre_changes_page_setup;
  ACRE_PAGE_CLASS (klass)->query = &query;
  widget_class->map = acre_changes_page_map;
  widget_class->unmap = acre_changes_page_unmap;
}

static void
acre_changes_page_init (AcreChangesPage *self)
{
  self->cancellable = g_cancellable_new ();
  self->summary = acre_list_summary_new ();
  self->caution = acre_list_summary_new ();
  gtk_label_set_ellipsize (self->caution, PANGO_ELLIPSIZE_MIDDLE);
  gtk_widget_remove_css_class (GTK_WIDGET (self->caution), "dim-label");
  gtk_widget_add_css_class (GTK_WIDGET (self->caution), "warning");
  acre_page_append (ACRE_PAGE (self), self->caution);
  acre_page_append (ACRE_PAGE (self), self->summary);
}
