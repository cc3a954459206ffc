/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The bar under the map: progress and Cancel during a scan, and then totals, free space and the live switch.
 */

#include "config.h"

#include "app/bars/status-bar.h"

#include <glib/gi18n.h>

#include "app/bars/trash-button.h"
#include "app/model/disk-space.h"
#include "compat/widget.h"
#include "snapshot/visits.h"
#include "text/text.h"

/* How often the progress bar moves. Each step redraws, on cores that the scan wants. */
#define PULSE_MS 150

/* A bar that pulses has the window drawn in every frame, so it waits this long for a short scan to end. */
#define PULSE_DELAY_US G_TIME_SPAN_SECOND

/* In pixels. */
#define METER_WIDTH 72
#define COMPACT_METER_WIDTH 32

struct _AcreStatusBar {
  GtkBox parent_instance;

  GtkLabel *summary;
  GtkStack *lower;
  GtkProgressBar *progress;
  GtkWidget *space;
  GtkWidget *space_bar;
  GtkLabel *space_label;
  GtkLabel *snapshot_label;
  GtkWidget *trash_button;
  GtkWidget *cancel_button;
  GtkWidget *live_button;
  AdwButtonContent *live_content;

  AcrePlace *place;
  const AcreTree *tree;
  GCancellable *cancellable;
  guint pulse_source;
  gint64 scan_start;
  int meter_ends[2]; /* what is used, and what was scanned, in pixels of the widest meter */
  gboolean compact;

  AcreDiskSpace disk; /* its size is 0 while unknown */
  gboolean querying_disk;
};

G_DEFINE_FINAL_TYPE (AcreStatusBar, acre_status_bar, GTK_TYPE_BOX)

static guint64
scanned_bytes (AcreStatusBar *self)
{
  return acre_tree_totals (self->tree, ACRE_ROOT).bytes;
}

/* This place in full colour, then the rest of what is used, then what is free. */
static void
draw_space (GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer user_data)
{
  AcreStatusBar *self = user_data;
  double whole = MAX (self->disk.used + self->disk.free, 1);
  const double ends[] = { whole, self->disk.used, MIN (scanned_bytes (self), self->disk.used) };
  const double opacities[] = { 0.15, 0.35, 1 };
  gboolean mirrored = gtk_widget_get_direction (GTK_WIDGET (area)) == GTK_TEXT_DIR_RTL;
  GdkRGBA color = acre_widget_get_color (GTK_WIDGET (area));

  for (gsize i = 0; i < G_N_ELEMENTS (ends); i++) {
    double length = width * ends[i] / whole;

    cairo_set_source_rgba (cr, color.red, color.green, color.blue, opacities[i]);
    cairo_rectangle (cr, mirrored ? width - length : 0, 0, length, height);
    cairo_fill (cr);
  }
}

static void
update_meter (AcreStatusBar *self)
{
  double scale = (double) METER_WIDTH / MAX (self->disk.used + self->disk.free, 1);
  const int ends[] = { self->disk.used * scale, MIN (scanned_bytes (self), self->disk.used) * scale };

  if (memcmp (ends, self->meter_ends, sizeof ends) != 0)
    gtk_widget_queue_draw (self->space_bar);
  memcpy (self->meter_ends, ends, sizeof ends);
}

static char *
describe_capacity (const AcreDiskSpace *disk)
{
  g_autofree char *size = acre_text_from_bytes (disk->size);

  if (disk->n_disks < 2)
    return g_steal_pointer (&size);
  /* Translators: as in "80 GB free of 750 GB on 2 disks". */
  return g_strdup_printf (ngettext ("%s on %'u disk", "%s on %'u disks", disk->n_disks), size, disk->n_disks);
}

static void
show_space (AcreStatusBar *self)
{
  guint64 unaccounted = self->disk.used - MIN (scanned_bytes (self), self->disk.used);
  g_autofree char *available = acre_text_from_bytes (self->disk.free);
  g_autofree char *size = describe_capacity (&self->disk);
  g_autofree char *rest = acre_text_from_bytes (unaccounted);
  g_autofree char *inodes = acre_disk_space_describe_inodes (&self->disk);
  g_autofree char *text = NULL;
  gboolean explain = self->disk.whole && unaccounted > 0 && inodes == NULL;

  if (inodes != NULL)
    /* Translators: as in "No room for more files · 80 GB free of 250 GB". */
    text = g_strdup_printf (_ ("%s · %s free of %s"), inodes, available, size);
  else if (explain)
    /* Translators: as in "80 GB free of 250 GB · 1.2 GB in use besides these files". */
    text = g_strdup_printf (_ ("%s free of %s · %s in use besides these files"), available, size, rest);
  else
    text = g_strdup_printf (_ ("%s free of %s"), available, size);
  gtk_label_set_text (self->space_label, self->disk.size > 0 ? text : "");
  gtk_accessible_update_property (GTK_ACCESSIBLE (self->space), GTK_ACCESSIBLE_PROPERTY_LABEL, text, -1);
  gtk_widget_set_opacity (self->space, self->disk.size > 0 ? 1 : 0);
  gtk_widget_set_can_target (self->space, self->disk.size > 0);
  gtk_widget_set_focusable (self->space, self->disk.size > 0);
  if (acre_disk_space_is_nearly_full (&self->disk))
    gtk_widget_add_css_class (self->space_bar, "nearly-full");
  else
    gtk_widget_remove_css_class (self->space_bar, "nearly-full");
  update_meter (self);
}

static void
on_disk_queried (GObject *source, GAsyncResult *result, gpointer user_data)
{
  AcreStatusBar *self = user_data;
  AcreDiskSpace disk;

  /* Cancelled, so the bar is gone; or the location has no size, and is not asked again. */
  if (!acre_disk_space_query_finish (result, &disk))
    return;
  self->disk = disk;
  self->querying_disk = FALSE;
  show_space (self);
}

static void
query_disk (AcreStatusBar *self)
{
  GFile *root = acre_place_get_root (self->place);

  if (self->querying_disk)
    return;
  self->querying_disk = TRUE;
  acre_disk_space_query_async (root != NULL ? root : acre_place_get_file (self->place), self->cancellable,
                               on_disk_queried, self);
}

static char *
describe_totals (AcreStatusBar *self)
{
  AcreViewState *state = acre_place_get_state (self->place);
  AcreTotals totals = acre_tree_totals (self->tree, ACRE_ROOT);
  AcreMetric metric = acre_metric_in_bytes (acre_view_state_get_metric (state));
  g_autofree char *size = acre_text_from_size (acre_totals_get (&totals, metric), metric);
  g_autofree char *files = acre_text_from_size (totals.files, ACRE_METRIC_FILES);

  /* Translators: as in "12 GB in 1,200 files". */
  return g_strdup_printf (_ ("%s in %s"), size, files);
}

static char *
describe_scan (AcreStatusBar *self, const char *totals)
{
  AcreNode current = acre_tree_resolve (self->tree, acre_place_get_current_folder (self->place));
  GArray *visits = acre_place_get_visits (self->place);
  g_autofree char *path = NULL, *detail = NULL;

  if (acre_place_get_phase (self->place) == ACRE_PHASE_REFRESHING) {
    detail = acre_text_from_time (g_array_index (visits, AcreVisit, 0).time);
    /* Translators: the argument is a date and time. */
    return g_strdup_printf (_ ("Refreshing the map of %s…"), detail);
  }

  path = acre_tree_dup_relative_path (self->tree, current != ACRE_NO_NODE ? current : ACRE_ROOT);
  detail = acre_text_from_name (path);
  /* Translators: the totals so far, and the folder being read. */
  return g_strdup_printf (_ ("Scanning… %s   %s"), totals, detail);
}

static gboolean
show_progress (gpointer user_data)
{
  AcreStatusBar *self = user_data;
  g_autofree char *totals = describe_totals (self);
  g_autofree char *text = NULL;
  double fraction;

  if (acre_actual_size_get_progress (acre_place_get_actual_size (self->place), &fraction)) {
    gtk_label_set_text (self->summary, _ ("Measuring actual sizes…"));
    gtk_progress_bar_set_fraction (self->progress, fraction);
    return G_SOURCE_CONTINUE;
  }

  text = describe_scan (self, totals);

  gtk_label_set_text (self->summary, text);
  /* Only the first scan of a whole volume knows how far it has to go. */
  if (self->disk.whole && self->disk.used > 0 && acre_tree_time (self->tree) == 0)
    gtk_progress_bar_set_fraction (self->progress, MIN ((double) scanned_bytes (self) / self->disk.used, 1));
  else if (g_get_monotonic_time () - self->scan_start >= PULSE_DELAY_US)
    gtk_progress_bar_pulse (self->progress);
  return G_SOURCE_CONTINUE;
}

static void
show_snapshot (AcreStatusBar *self)
{
  g_autofree char *location = acre_text_from_name (acre_tree_location (self->tree));
  g_autofree char *date = acre_text_from_time (acre_tree_time (self->tree));
  g_autofree char *text = NULL;

  if (acre_tree_time (self->tree) != 0)
    /* Translators: a folder, and a date and time. */
    text = g_strdup_printf (_ ("Snapshot of %s, taken %s"), location, date);
  else
    text = g_strdup_printf (_ ("Undated snapshot of %s"), location);
  gtk_label_set_text (self->snapshot_label, text);
  gtk_widget_set_tooltip_text (GTK_WIDGET (self->snapshot_label), text);
  gtk_stack_set_visible_child (self->lower, GTK_WIDGET (self->snapshot_label));
}

/* Newer GTK has the button named by its content, which gives the state, or nothing, in place of the action.
 */
static void
on_live_button_mapped (GtkAccessible *button)
{
  gtk_accessible_reset_relation (button, GTK_ACCESSIBLE_RELATION_LABELLED_BY);
}

static void
show_live_switch (AcreStatusBar *self)
{
  gboolean paused = acre_place_get_paused (self->place);
  const char *action = paused ? _ ("Resume Live Updates") : _ ("Pause Live Updates");
  /* Translators: whether the map follows changes on disk. */
  const char *state = paused ? _ ("Paused") : _ ("Live");

  adw_button_content_set_icon_name (self->live_content, paused ? "media-playback-start-symbolic"
                                                               : "media-playback-pause-symbolic");
  adw_button_content_set_label (self->live_content,
                                self->compact && gtk_widget_get_visible (self->trash_button) ? "" : state);
  gtk_widget_set_tooltip_text (self->live_button, action);
  gtk_accessible_update_property (GTK_ACCESSIBLE (self->live_button), GTK_ACCESSIBLE_PROPERTY_LABEL, action,
                                  -1);
}

void
acre_status_bar_update (AcreStatusBar *self)
{
  gboolean scanning = acre_place_is_scanning (self->place) ||
                      acre_actual_size_get_progress (acre_place_get_actual_size (self->place), NULL);
  gboolean live = acre_place_get_root (self->place) != NULL;
  g_autofree char *totals = NULL;

  gtk_widget_set_visible (self->cancel_button, scanning);
  gtk_widget_set_visible (self->live_button, live && !scanning);
  gtk_stack_set_visible_child (self->lower, scanning ? GTK_WIDGET (self->progress) : self->space);
  if (scanning) {
    if (self->pulse_source == 0) {
      self->scan_start = g_get_monotonic_time ();
      self->pulse_source = g_timeout_add (PULSE_MS, show_progress, self);
      show_progress (self);
      query_disk (self);
    }
    return;
  }

  g_clear_handle_id (&self->pulse_source, g_source_remove);
  /* A bar that has pulsed asks for every frame, even out of sight, until it is given a fraction. */
  gtk_progress_bar_set_fraction (self->progress, 0);
  totals = describe_totals (self);
  gtk_label_set_text (self->summary, totals);
  if (!live && !acre_place_is_admin (self->place)) {
    show_snapshot (self);
    return;
  }
  show_live_switch (self);
  show_space (self);
  query_disk (self);
}

void
acre_status_bar_set_compact (AcreStatusBar *self, gboolean compact)
{
  if (self->compact == compact)
    return;
  self->compact = compact;
  g_object_set (self->trash_button, "compact", compact, NULL);
  gtk_drawing_area_set_content_width (GTK_DRAWING_AREA (self->space_bar),
                                      compact ? COMPACT_METER_WIDTH : METER_WIDTH);
  acre_status_bar_update (self);
}

static void
on_cancel_clicked (AcreStatusBar *self)
{
  acre_place_stop (self->place);
}

static void
acre_status_bar_dispose (GObject *object)
{
  AcreStatusBar *self = ACRE_STATUS_BAR (object);

  g_cancellable_cancel (self->cancellable);
  g_clear_object (&self->cancellable);
  g_clear_handle_id (&self->pulse_source, g_source_remove);
  g_clear_object (&self->place);

  G_OBJECT_CLASS (acre_status_bar_parent_class)->dispose (object);
}

static void
acre_status_bar_class_init (AcreStatusBarClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = acre_status_bar_dispose;

  g_type_ensure (ACRE_TYPE_TRASH_BUTTON);
  gtk_widget_class_set_template_from_resource (widget_class, "/io/github/acreage/Acreage/status-bar.ui");
  gtk_widget_class_bind_template_child (widget_class, AcreStatusBar, summary);
  gtk_widget_class_bind_template_child (widget_class, AcreStatusBar, lower);
  gtk_widget_class_bind_template_child (widget_class, AcreStatusBar, progress);
  gtk_widget_class_bind_template_child (widget_class, AcreStatusBar, space);
  gtk_widget_class_bind_template_child (widget_class, AcreStatusBar, space_bar);
  gtk_widget_class_bind_template_child (widget_class, AcreStatusBar, space_label);
  gtk_widget_class_bind_template_child (widget_class, AcreStatusBar, snapshot_label);
  gtk_widget_class_bind_template_child (widget_class, AcreStatusBar, cancel_button);
  gtk_widget_class_bind_template_child (widget_class, AcreStatusBar, trash_button);
  gtk_widget_class_bind_template_child (widget_class, AcreStatusBar, live_button);
  gtk_widget_class_bind_template_child (widget_class, AcreStatusBar, live_content);
  gtk_widget_class_bind_template_callback (widget_class, on_cancel_clicked);
  gtk_widget_class_bind_template_callback (widget_class, on_live_button_mapped);
}

static void
acre_status_bar_init (AcreStatusBar *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  self->cancellable = g_cancellable_new ();
  gtk_drawing_area_set_content_width (GTK_DRAWING_AREA (self->space_bar), METER_WIDTH);
  gtk_drawing_area_set_draw_func (GTK_DRAWING_AREA (self->space_bar), draw_space, self, NULL);
}

AcreStatusBar *
acre_status_bar_new (AcrePlace *place)
{
  AcreStatusBar *self = g_object_new (ACRE_TYPE_STATUS_BAR, NULL);

  self->place = g_object_ref (place);
  self->tree = acre_view_state_get_tree (acre_place_get_state (place));
  if (acre_place_get_trash_monitor (place) != NULL)
    g_object_bind_property (acre_place_get_trash_monitor (place), "bytes", self->trash_button, "bytes",
                            G_BINDING_SYNC_CREATE);
  return self;
}
