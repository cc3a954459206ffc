/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Draws the timeline's chart, and takes its input. Each line has a scale of its own, labelled in its colour,
 * since a folder's line would lie flat on that of the place. */

#include "config.h"

#include "app/sidebar/timeline-chart.h"

#include <glib/gi18n.h>
#include <math.h>

#include "compat/widget.h"
#include "history/trend.h"
#include "text/text.h"

#define HEIGHT 112
#define INSET 5
#define POINT_RADIUS 1.75
#define KNOB_RADIUS 4.5

/* Visits are drawn as dots while each has so many pixels. */
#define MIN_POINT_SPACING 5

#define PAGE_STEPS 10

struct _AcreTimelineChart {
  GtkWidget parent_instance;

  AcreTimeline *timeline;
  GArray *place, *folder;
  gint64 mark;
  gboolean marking; /* the drag began with Shift */
};

G_DEFINE_FINAL_TYPE (AcreTimelineChart, acre_timeline_chart, GTK_TYPE_WIDGET)

static guint marked_signal;

typedef struct {
  const GArray *series;
  guint64 least, most;
  double top, bottom;
  GdkRGBA color;
} Line;

static const AcreVisit *
point_at (const GArray *series, guint position)
{
  return &g_array_index (series, AcreVisit, position);
}

static gint64
end_time (AcreTimelineChart *self)
{
  return point_at (self->place, self->place->len - 1)->time;
}

static double
x_of (AcreTimelineChart *self, gint64 time)
{
  gint64 start = point_at (self->place, 0)->time;
  double share = time == ACRE_NOW ? 1 : (double) (time - start) / (double) MAX (end_time (self) - start, 1);

  return INSET + CLAMP (share, 0, 1) * (gtk_widget_get_width (GTK_WIDGET (self)) - 2 * INSET);
}

static double
y_of (const Line *line, guint64 bytes)
{
  double share =
      line->most > line->least ? (double) (bytes - line->least) / (double) (line->most - line->least) : 0.5;

  return line->bottom - share * (line->bottom - line->top);
}

static Line
line_of (const GArray *series, double top, double bottom, GdkRGBA color)
{
  Line line = { series, G_MAXUINT64, 0, top, bottom, color };

  for (guint i = 0; i < series->len; i++) {
    line.least = MIN (line.least, point_at (series, i)->bytes);
    line.most = MAX (line.most, point_at (series, i)->bytes);
  }
  return line;
}

static void
set_color (cairo_t *cr, GdkRGBA color, double opacity)
{
  cairo_set_source_rgba (cr, color.red, color.green, color.blue, color.alpha * opacity);
}

/* Takes the text. `align` is 0 for the left edge, and 1 for the right. */
static void
draw_text (AcreTimelineChart *self, cairo_t *cr, char *text, double align, double y)
{
  g_autoptr (PangoLayout) layout = gtk_widget_create_pango_layout (GTK_WIDGET (self), text);
  int width;

  pango_layout_get_pixel_size (layout, &width, NULL);
  cairo_move_to (cr, round (INSET + align * (gtk_widget_get_width (GTK_WIDGET (self)) - 2 * INSET - width)),
                 y);
  pango_cairo_show_layout (cr, layout);
  cairo_new_path (cr);
  g_free (text);
}

static char *
describe_range (const Line *line)
{
  g_autofree char *least = acre_text_from_bytes (line->least), *most = acre_text_from_bytes (line->most);

  /* Translators: the least and the greatest size in a chart. */
  return g_str_equal (least, most) ? g_steal_pointer (&most) : g_strdup_printf (_ ("%s to %s"), least, most);
}

static void
draw_line (AcreTimelineChart *self, cairo_t *cr, const Line *line, double align)
{
  const GArray *series = line->series;
  gboolean has_dots = series->len * MIN_POINT_SPACING <= (guint) gtk_widget_get_width (GTK_WIDGET (self));
  gint64 target = acre_timeline_get_target (self->timeline);

  set_color (cr, line->color, 1);
  draw_text (self, cr, describe_range (line), align, 0);
  for (guint i = 0; i < series->len; i++)
    cairo_line_to (cr, x_of (self, point_at (series, i)->time), y_of (line, point_at (series, i)->bytes));
  cairo_stroke (cr);

  for (guint i = 0; i < series->len; i++) {
    const AcreVisit *point = point_at (series, i);
    gboolean is_target = target == ACRE_NOW ? i + 1 == series->len : point->time == target;

    if (is_target || has_dots)
      cairo_arc (cr, x_of (self, point->time), y_of (line, point->bytes),
                 is_target ? KNOB_RADIUS : POINT_RADIUS, 0, 2 * G_PI);
    cairo_fill (cr);
  }
}

static void
draw_background (AcreTimelineChart *self, cairo_t *cr, GdkRGBA color, double top, double bottom)
{
  double x = round (x_of (self, acre_timeline_get_target (self->timeline)));
  double mark_x = round (x_of (self, self->mark));

  set_color (cr, color, 0.05);
  cairo_rectangle (cr, 0, top, gtk_widget_get_width (GTK_WIDGET (self)), bottom - top);
  cairo_fill (cr);
  if (self->mark != 0) {
    set_color (cr, color, 0.1);
    cairo_rectangle (cr, mark_x, top, x - mark_x, bottom - top);
    cairo_fill (cr);
  }
  set_color (cr, color, 0.6);
  cairo_rectangle (cr, x - 1, top, 2, bottom - top);
  for (int y = (int) top; self->mark != 0 && y + 3 <= bottom; y += 6)
    cairo_rectangle (cr, mark_x, y, 1, 3);
  cairo_fill (cr);

  draw_text (self, cr, acre_text_from_day (point_at (self->place, 0)->time), 0, bottom + 1);
  draw_text (self, cr, g_strdup (_ ("Now")), 1, bottom + 1);
}

/* The widget's own colour is the accent, and its parent's that of text. */
static void
acre_timeline_chart_snapshot (GtkWidget *widget, GtkSnapshot *snapshot)
{
  AcreTimelineChart *self = ACRE_TIMELINE_CHART (widget);
  g_autoptr (PangoLayout) sample = gtk_widget_create_pango_layout (widget, "0");
  GdkRGBA color = acre_widget_get_color (gtk_widget_get_parent (widget));
  int width = gtk_widget_get_width (widget), height = gtk_widget_get_height (widget), top;
  cairo_t *cr;
  Line line;

  if (self->place == NULL)
    return;
  pango_layout_get_pixel_size (sample, NULL, &top);
  top += 2;
  cr = gtk_snapshot_append_cairo (snapshot, &GRAPHENE_RECT_INIT (0, 0, width, height));
  cairo_set_line_width (cr, 1.5);
  cairo_set_line_join (cr, CAIRO_LINE_JOIN_ROUND);
  draw_background (self, cr, color, top, height - top);
  line = line_of (self->place, top + INSET, height - top - 3 * INSET, color);
  draw_line (self, cr, &line, 0);
  if (self->folder != NULL) {
    line = line_of (self->folder, top + 3 * INSET, height - top - INSET, acre_widget_get_color (widget));
    draw_line (self, cr, &line, 1);
  }
  cairo_destroy (cr);
}

static void
update (AcreTimelineChart *self)
{
  gint64 target = acre_timeline_get_target (self->timeline);
  g_autofree char *time = NULL, *size = NULL, *text = NULL;
  guint position = 0;

  if (self->place == NULL)
    return;
  while (position + 1 < self->place->len && point_at (self->place, position)->time != target)
    position++;
  time = target != ACRE_NOW ? acre_text_from_time (target) : g_strdup (_ ("Now"));
  size = acre_text_from_bytes (point_at (self->place, position)->bytes);
  text = g_strdup_printf ("%s · %s", time, size);
  gtk_accessible_update_property (GTK_ACCESSIBLE (self), GTK_ACCESSIBLE_PROPERTY_VALUE_MIN, 0.0,
                                  GTK_ACCESSIBLE_PROPERTY_VALUE_MAX, self->place->len - 1.0,
                                  GTK_ACCESSIBLE_PROPERTY_VALUE_NOW, (double) position,
                                  GTK_ACCESSIBLE_PROPERTY_VALUE_TEXT, text, -1);
  gtk_widget_queue_draw (GTK_WIDGET (self));
}

static gint64
find_nearest (AcreTimelineChart *self, double x)
{
  gint64 nearest = ACRE_NOW;

  for (guint i = 0; self->place != NULL && i + 1 < self->place->len; i++)
    if (fabs (x_of (self, point_at (self->place, i)->time) - x) < fabs (x_of (self, nearest) - x))
      nearest = point_at (self->place, i)->time;
  return nearest;
}

static void
mark (AcreTimelineChart *self, gint64 time)
{
  if (time != ACRE_NOW)
    g_signal_emit (self, marked_signal, 0, time);
}

static void
on_dragged (AcreTimelineChart *self, double dx, double dy, GtkGestureDrag *drag)
{
  double x;

  gtk_gesture_drag_get_start_point (drag, &x, NULL);
  if (self->marking)
    mark (self, find_nearest (self, x + dx));
  else
    acre_timeline_go_to (self->timeline, find_nearest (self, x + dx));
}

static void
on_drag_begun (AcreTimelineChart *self, double x, double y, GtkGestureDrag *drag)
{
  self->marking =
      (gtk_event_controller_get_current_event_state (GTK_EVENT_CONTROLLER (drag)) & GDK_SHIFT_MASK) != 0;
  gtk_gesture_set_state (GTK_GESTURE (drag), GTK_EVENT_SEQUENCE_CLAIMED);
  gtk_widget_grab_focus (GTK_WIDGET (self));
  on_dragged (self, 0, 0, drag);
}

static gboolean
on_step_key (GtkWidget *widget, GVariant *n_steps, gpointer user_data)
{
  acre_timeline_step (ACRE_TIMELINE_CHART (widget)->timeline, g_variant_get_int32 (n_steps));
  return TRUE;
}

static gboolean
on_play_key (GtkWidget *widget, GVariant *arguments, gpointer user_data)
{
  AcreTimeline *timeline = ACRE_TIMELINE_CHART (widget)->timeline;

  acre_timeline_set_playing (timeline, !acre_timeline_is_playing (timeline));
  return TRUE;
}

static gboolean
on_mark_key (GtkWidget *widget, GVariant *arguments, gpointer user_data)
{
  AcreTimelineChart *self = ACRE_TIMELINE_CHART (widget);

  mark (self, acre_timeline_get_target (self->timeline));
  return TRUE;
}

static void
acre_timeline_chart_finalize (GObject *object)
{
  AcreTimelineChart *self = ACRE_TIMELINE_CHART (object);

  g_object_unref (self->timeline);
  g_clear_pointer (&self->place, g_array_unref);
  g_clear_pointer (&self->folder, g_array_unref);

  G_OBJECT_CLASS (acre_timeline_chart_parent_class)->finalize (object);
}

static void
acre_timeline_chart_class_init (AcreTimelineChartClass *klass)
{
  static const struct {
    guint key;
    int n_steps;
  } steps[] = {
    { GDK_KEY_Left, -1 },
    { GDK_KEY_Right, 1 },
    { GDK_KEY_Page_Up, -PAGE_STEPS },
    { GDK_KEY_Page_Down, PAGE_STEPS },
    { GDK_KEY_Home, -G_MAXINT },
    { GDK_KEY_End, G_MAXINT },
  };
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = acre_timeline_chart_finalize;
  widget_class->snapshot = acre_timeline_chart_snapshot;
  gtk_widget_class_set_css_name (widget_class, "timelinechart");
  gtk_widget_class_set_accessible_role (widget_class, GTK_ACCESSIBLE_ROLE_SLIDER);

  for (gsize i = 0; i < G_N_ELEMENTS (steps); i++)
    gtk_widget_class_add_binding (widget_class, steps[i].key, 0, on_step_key, "i", steps[i].n_steps);
  gtk_widget_class_add_binding (widget_class, GDK_KEY_space, 0, on_play_key, NULL);
  gtk_widget_class_add_binding (widget_class, GDK_KEY_Return, 0, on_mark_key, NULL);
  gtk_widget_class_add_binding (widget_class, GDK_KEY_KP_Enter, 0, on_mark_key, NULL);

  marked_signal = g_signal_new ("marked", ACRE_TYPE_TIMELINE_CHART, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                G_TYPE_NONE, 1, G_TYPE_INT64);
}

static void
acre_timeline_chart_init (AcreTimelineChart *self)
{
  GtkWidget *widget = GTK_WIDGET (self);
  GtkGesture *drag = gtk_gesture_drag_new ();

  gtk_widget_set_focusable (widget, TRUE);
  gtk_widget_set_size_request (widget, -1, HEIGHT);
  gtk_widget_add_css_class (widget, "accent");
  gtk_widget_add_css_class (widget, "caption");
  gtk_accessible_update_property (GTK_ACCESSIBLE (self), GTK_ACCESSIBLE_PROPERTY_LABEL, _ ("Timeline"),
                                  GTK_ACCESSIBLE_PROPERTY_DESCRIPTION,
                                  _ ("Left and Right step through earlier scans, Space plays them, and Enter "
                                     "picks one to compare with"),
                                  -1);
  g_signal_connect_swapped (drag, "drag-begin", G_CALLBACK (on_drag_begun), self);
  g_signal_connect_swapped (drag, "drag-update", G_CALLBACK (on_dragged), self);
  gtk_widget_add_controller (widget, GTK_EVENT_CONTROLLER (drag));
}

AcreTimelineChart *
acre_timeline_chart_new (AcreTimeline *timeline)
{
  AcreTimelineChart *self = g_object_new (ACRE_TYPE_TIMELINE_CHART, NULL);

  self->timeline = g_object_ref (timeline);
  g_signal_connect_object (timeline, "changed", G_CALLBACK (update), self, G_CONNECT_SWAPPED);
  return self;
}

void
acre_timeline_chart_set_series (AcreTimelineChart *self, GArray *place, GArray *folder)
{
  g_clear_pointer (&self->place, g_array_unref);
  g_clear_pointer (&self->folder, g_array_unref);
  self->place = g_array_ref (place);
  self->folder = folder != NULL ? g_array_ref (folder) : NULL;
  update (self);
}

void
acre_timeline_chart_set_mark (AcreTimelineChart *self, gint64 time)
{
  self->mark = time;
  gtk_widget_queue_draw (GTK_WIDGET (self));
}
