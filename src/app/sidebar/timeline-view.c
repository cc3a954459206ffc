/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Gathers the series for the timeline's chart, and words their trends. */

#include "config.h"

#include "app/sidebar/timeline-view.h"

#include <glib/gi18n.h>

#include "app/sidebar/timeline-chart.h"
#include "app/widgets/children.h"
#include "history/series.h"
#include "history/source.h"
#include "history/trend.h"
#include "text/text.h"
#include "tree/trash-nodes.h"

/* The present's size is taken again once it has changed by one part in so many. */
#define VISIBLE_PARTS 1000

/* What a worker reads. The reader goes along with it, and comes back. */
typedef struct {
  char *location;
  GFile *root;
  GStrv names; /* of the charted folder, or NULL */
  AcreSeriesReader *reader;

  GArray *series;
  gboolean knows_available;
  guint64 available;
  char *warning;
} Reading;

struct _AcreTimelineView {
  GtkWidget parent_instance;

  GtkWidget *box;
  GtkButton *play;
  GtkWidget *pin;
  GtkLabel *position, *folder_key, *trends;
  AcreTimelineChart *chart;

  AcrePlace *place;
  AcreTimeline *timeline;
  AcreBaselinePicker *picker;
  GSignalGroup *state_signals;

  GArray *visits;
  GStrv names;
  Reading *read; /* the last that was completed; NULL while one runs for the first time */
  gboolean reading, stale;
  guint64 present_bytes;
};

G_DEFINE_FINAL_TYPE (AcreTimelineView, acre_timeline_view, GTK_TYPE_WIDGET)

static void
reading_free (gpointer data)
{
  Reading *reading = data;

  g_free (reading->location);
  g_object_unref (reading->root);
  g_strfreev (reading->names);
  g_clear_pointer (&reading->reader, acre_series_reader_free);
  g_clear_pointer (&reading->series, g_array_unref);
  g_free (reading->warning);
  g_free (reading);
}

static gboolean
are_same_names (GStrv a, GStrv b)
{
  return a == NULL || b == NULL ? a == b : g_strv_equal ((const char *const *) a, (const char *const *) b);
}

static const AcreTree *
get_present_tree (AcreTimelineView *self)
{
  return acre_view_state_get_tree (acre_place_get_state (self->place));
}

/* A tree that is being scanned for the first time has no size yet, so the last one stands in. */
static GArray *
end_with_present (AcreTimelineView *self, GArray *visits, AcreNode node)
{
  GArray *series = g_array_copy (visits);
  AcreVisit last = g_array_index (visits, AcreVisit, visits->len - 1);

  last.time = MAX (last.time + 1, g_get_real_time () / G_USEC_PER_SEC);
  if (node == ACRE_NO_NODE)
    last.bytes = 0;
  else if (acre_place_get_phase (self->place) != ACRE_PHASE_SCANNING)
    last.bytes = acre_tree_totals (get_present_tree (self), node).bytes;
  return g_array_append_val (series, last);
}

static GArray *
dup_folder_series (AcreTimelineView *self)
{
  AcreNode node = ACRE_ROOT;

  if (self->read == NULL || self->read->series == NULL || self->read->series->len == 0 ||
      !are_same_names (self->read->names, self->names))
    return NULL;
  for (GStrv name = self->names; *name != NULL && node != ACRE_NO_NODE; name++)
    node = acre_tree_find_child (get_present_tree (self), node, *name);
  return end_with_present (self, self->read->series, node);
}

/* Takes the sentence. */
static void
append_sentence (GString *text, char *sentence)
{
  if (text->len > 0)
    g_string_append_c (text, '\n');
  g_string_append (text, sentence);
  g_free (sentence);
}

static void
show_trends (AcreTimelineView *self, const GArray *place, const GArray *folder, const char *folder_name)
{
  g_autoptr (GString) text = g_string_new (NULL);
  g_autofree char *name = acre_text_from_name (acre_tree_display_name (get_present_tree (self), ACRE_ROOT));
  AcreTrend trend = acre_trend_find (place);
  AcreTrend folder_trend = folder != NULL ? acre_trend_find (folder) : (AcreTrend){ 0 };
  gint64 full_time = self->read != NULL && self->read->knows_available
                         ? acre_trend_predict_full (&trend, self->read->available, trend.until)
                         : 0;

  if (trend.is_growing)
    append_sentence (text, acre_text_from_trend (&trend, name));
  if (full_time != 0)
    append_sentence (text, acre_text_from_full_time (full_time));
  if (folder_trend.is_growing)
    append_sentence (text, acre_text_from_trend (&folder_trend, folder_name));
  gtk_label_set_text (self->trends, text->str);
  gtk_widget_set_visible (GTK_WIDGET (self->trends), text->len > 0);
}

static void
show_series (AcreTimelineView *self)
{
  g_autoptr (GArray) place = NULL, folder = NULL;
  g_autofree char *name = NULL;

  gtk_widget_set_visible (self->box, self->visits->len > 0);
  if (self->visits->len == 0)
    return;

  place = end_with_present (self, self->visits, ACRE_ROOT);
  folder = dup_folder_series (self);
  if (folder != NULL)
    name = acre_text_from_name (self->names[g_strv_length (self->names) - 1]);
  self->present_bytes = acre_tree_totals (get_present_tree (self), ACRE_ROOT).bytes;
  acre_timeline_chart_set_series (self->chart, place, folder);
  gtk_label_set_text (self->folder_key, name != NULL ? name : "");
  show_trends (self, place, folder, name);
}

static void
read_in_thread (GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
  Reading *reading = data;

  if (reading->names != NULL) {
    g_autoptr (AcreVisitFolder) folder = acre_visit_folder_new (reading->location);

    reading->series = acre_series_read (reading->reader, folder, (const char *const *) reading->names);
    reading->warning = folder->has_others ? NULL : g_strdup (folder->warning);
  }
  reading->knows_available = acre_root_query_available (reading->root, &reading->available);
  g_task_return_pointer (task, reading, reading_free);
}

static void read_when_due (AcreTimelineView *self);

static void
on_read (GObject *source, GAsyncResult *result, gpointer user_data)
{
  g_autoptr (AcreTimelineView) self = user_data;

  g_clear_pointer (&self->read, reading_free);
  self->read = g_task_propagate_pointer (G_TASK (result), NULL);
  self->reading = FALSE;
  if (self->box == NULL)
    return;
  if (self->read->warning != NULL)
    g_signal_emit_by_name (self->timeline, "warning", self->read->warning);
  show_series (self);
  read_when_due (self);
}

static void
read_when_due (AcreTimelineView *self)
{
  g_autoptr (GTask) task = NULL;
  Reading *reading;

  if (!self->stale || self->reading || self->visits->len == 0 || !gtk_widget_get_mapped (GTK_WIDGET (self)))
    return;
  self->stale = FALSE;
  self->reading = TRUE;
  reading = g_new (Reading, 1);
  *reading =
      (Reading){ g_strdup (acre_tree_location (get_present_tree (self))),
                 g_object_ref (acre_place_get_root (self->place)), g_strdupv (self->names),
                 self->read != NULL ? g_steal_pointer (&self->read->reader) : acre_series_reader_new () };
  task = g_task_new (NULL, NULL, on_read, g_object_ref (self));
  g_task_set_task_data (task, reading, NULL);
  g_task_run_in_thread (task, read_in_thread);
}

/* The selected folder, or else the one on the map. It stays when a step goes back to before it was made. */
static void
choose_folder (AcreTimelineView *self)
{
  AcreViewState *state = acre_timeline_get_state (self->timeline);
  const AcreTree *tree = acre_view_state_get_tree (state);
  guint n_selected;
  const AcreHandle *selection = acre_view_state_get_selection (state, &n_selected);
  AcreNode node = n_selected == 1 ? acre_tree_resolve (tree, selection[0]) : ACRE_NO_NODE;
  g_auto (GStrv) names = NULL;

  if (node == ACRE_NO_NODE || !acre_tree_is_folder (tree, node))
    node = acre_view_state_get_zoom_root_node (state);
  names = node != ACRE_ROOT && node != ACRE_NO_NODE ? acre_tree_dup_names (tree, node) : NULL;
  if (are_same_names (names, self->names) ||
      acre_timeline_get_time (self->timeline) != acre_timeline_get_target (self->timeline))
    return;
  g_strfreev (self->names);
  self->names = g_steal_pointer (&names);
  self->stale = TRUE;
  read_when_due (self);
}

static void
on_switched (AcreTimelineView *self)
{
  g_signal_group_set_target (self->state_signals, acre_timeline_get_state (self->timeline));
  if (!acre_timeline_is_in_past (self->timeline))
    choose_folder (self);
}

static void
on_timeline_changed (AcreTimelineView *self)
{
  gint64 target = acre_timeline_get_target (self->timeline);
  gboolean playing = acre_timeline_is_playing (self->timeline);
  g_autofree char *time = target != ACRE_NOW ? acre_text_from_time (target) : g_strdup (_ ("Now"));
  const char *action = playing ? _ ("Pause") : _ ("Play");

  gtk_label_set_text (self->position, time);
  gtk_button_set_icon_name (self->play,
                            playing ? "media-playback-pause-symbolic" : "media-playback-start-symbolic");
  gtk_widget_set_tooltip_text (GTK_WIDGET (self->play), action);
  gtk_accessible_update_property (GTK_ACCESSIBLE (self->play), GTK_ACCESSIBLE_PROPERTY_LABEL, action, -1);
  gtk_widget_set_sensitive (self->pin, target != ACRE_NOW);
  if (self->visits == acre_timeline_get_visits (self->timeline))
    return;

  g_clear_pointer (&self->visits, g_array_unref);
  self->visits = g_array_ref (acre_timeline_get_visits (self->timeline));
  self->stale = TRUE;
  show_series (self);
  read_when_due (self);
}

static void
on_play_clicked (AcreTimelineView *self)
{
  acre_timeline_set_playing (self->timeline, !acre_timeline_is_playing (self->timeline));
}

static void
on_marked (AcreTimelineView *self, gint64 time)
{
  for (guint i = 0; i < self->visits->len; i++)
    if (g_array_index (self->visits, AcreVisit, i).time == time)
      acre_baseline_picker_pick_visit (self->picker, &g_array_index (self->visits, AcreVisit, i));
}

static void
on_pin_clicked (AcreTimelineView *self)
{
  on_marked (self, acre_timeline_get_target (self->timeline));
}

static void
on_baseline_changed (AcreTimelineView *self)
{
  acre_timeline_chart_set_mark (self->chart, acre_baseline_picker_get_visit (self->picker));
}

static void
acre_timeline_view_map (GtkWidget *widget)
{
  GTK_WIDGET_CLASS (acre_timeline_view_parent_class)->map (widget);

  acre_timeline_refresh (ACRE_TIMELINE_VIEW (widget)->timeline);
}

static void
acre_timeline_view_dispose (GObject *object)
{
  AcreTimelineView *self = ACRE_TIMELINE_VIEW (object);

  if (self->state_signals != NULL)
    g_signal_group_set_target (self->state_signals, NULL);
  g_clear_object (&self->state_signals);
  g_signal_handlers_disconnect_by_data (self->timeline, self);
  gtk_widget_dispose_template (GTK_WIDGET (self), ACRE_TYPE_TIMELINE_VIEW);
  acre_unparent_children (self);

  G_OBJECT_CLASS (acre_timeline_view_parent_class)->dispose (object);
}

static void
acre_timeline_view_finalize (GObject *object)
{
  AcreTimelineView *self = ACRE_TIMELINE_VIEW (object);

  g_object_unref (self->place);
  g_array_unref (self->visits);
  g_strfreev (self->names);
  g_clear_pointer (&self->read, reading_free);

  G_OBJECT_CLASS (acre_timeline_view_parent_class)->finalize (object);
}

static void
acre_timeline_view_class_init (AcreTimelineViewClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = acre_timeline_view_dispose;
  G_OBJECT_CLASS (klass)->finalize = acre_timeline_view_finalize;
  widget_class->map = acre_timeline_view_map;
  gtk_widget_class_set_layout_manager_type (widget_class, GTK_TYPE_BIN_LAYOUT);
  gtk_widget_class_set_accessible_role (widget_class, GTK_ACCESSIBLE_ROLE_GROUP);
  gtk_widget_class_set_template_from_resource (widget_class, "/io/github/acreage/Acreage/timeline-view.ui");
  gtk_widget_class_bind_template_child (widget_class, AcreTimelineView, box);
  gtk_widget_class_bind_template_child (widget_class, AcreTimelineView, play);
  gtk_widget_class_bind_template_child (widget_class, AcreTimelineView, pin);
  gtk_widget_class_bind_template_child (widget_class, AcreTimelineView, position);
  gtk_widget_class_bind_template_child (widget_class, AcreTimelineView, folder_key);
  gtk_widget_class_bind_template_child (widget_class, AcreTimelineView, trends);
  gtk_widget_class_bind_template_callback (widget_class, on_play_clicked);
  gtk_widget_class_bind_template_callback (widget_class, on_pin_clicked);
}

static void
acre_timeline_view_init (AcreTimelineView *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  self->state_signals = g_signal_group_new (ACRE_TYPE_VIEW_STATE);
  g_signal_group_connect_swapped (self->state_signals, "selection-changed", G_CALLBACK (choose_folder), self);
  g_signal_group_connect_swapped (self->state_signals, "notify::zoom-root", G_CALLBACK (choose_folder), self);
}

AcreTimelineView *
acre_timeline_view_new (AcrePlace *place, AcreBaselinePicker *picker)
{
  AcreTimelineView *self = g_object_new (ACRE_TYPE_TIMELINE_VIEW, NULL);

  self->place = g_object_ref (place);
  self->timeline = acre_place_get_timeline (place);
  self->picker = picker;
  self->chart = acre_timeline_chart_new (self->timeline);
  gtk_box_insert_child_after (GTK_BOX (self->box), GTK_WIDGET (self->chart),
                              gtk_widget_get_first_child (self->box));

  g_signal_connect_swapped (self->chart, "marked", G_CALLBACK (on_marked), self);
  g_signal_connect_swapped (self->timeline, "changed", G_CALLBACK (on_timeline_changed), self);
  g_signal_connect_swapped (self->timeline, "switched", G_CALLBACK (on_switched), self);
  g_signal_connect_object (picker, "changed", G_CALLBACK (on_baseline_changed), self, G_CONNECT_SWAPPED);
  on_timeline_changed (self);
  on_switched (self);
  return self;
}

void
acre_timeline_view_follow_present (AcreTimelineView *self)
{
  guint64 bytes = acre_tree_totals (get_present_tree (self), ACRE_ROOT).bytes;

  if (MAX (bytes, self->present_bytes) - MIN (bytes, self->present_bytes) > bytes / VISIBLE_PARTS)
    show_series (self);
}
