/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The map of an earlier visit, over a bar that names its day and leads back to the present. */

#include "config.h"

#include "app/past-view.h"

#include <glib/gi18n.h>

#include "app/map/map-view.h"
#include "app/sidebar/details.h"
#include "text/text.h"

struct _AcrePastView {
  GtkBox parent_instance;

  AcreTimeline *timeline;
  AcreViewState *state;
  GtkWidget *map;
  AcreDetails *details;
  GtkLabel *title;
  GtkWidget *present_page, *present_map, *present_details;
};

G_DEFINE_FINAL_TYPE (AcrePastView, acre_past_view, GTK_TYPE_BOX)

static void
update (AcrePastView *self)
{
  const AcreTree *tree = acre_view_state_get_tree (self->state);
  AcreMetric metric = acre_view_state_get_metric (self->state);
  g_autofree char *time = acre_text_from_time (acre_tree_time (tree));
  g_autofree char *size = acre_text_from_size (acre_tree_size (tree, ACRE_ROOT, metric), metric);
  /* Translators: a date and time, and the size of the place then. */
  g_autofree char *title = g_strdup_printf (_ ("As it was on %s · %s"), time, size);

  gtk_label_set_text (self->title, title);
  acre_details_update (self->details);
}

static void
on_now_clicked (AcrePastView *self)
{
  acre_timeline_go_to (self->timeline, ACRE_NOW);
}

static GtkWidget *
bar_new (AcrePastView *self)
{
  GtkWidget *bar =
      g_object_new (GTK_TYPE_BOX, "spacing", 12, "accessible-role", GTK_ACCESSIBLE_ROLE_STATUS, NULL);
  GtkWidget *button = g_object_new (GTK_TYPE_BUTTON, "label", _ ("Back to _Now"), "use-underline", TRUE,
                                    "valign", GTK_ALIGN_CENTER, NULL);

  self->title = g_object_new (GTK_TYPE_LABEL, "wrap", TRUE, "xalign", 0.0, "hexpand", TRUE, NULL);
  gtk_widget_add_css_class (GTK_WIDGET (self->title), "heading");
  gtk_widget_add_css_class (GTK_WIDGET (self->title), "numeric");
  gtk_widget_add_css_class (bar, "past-bar");
  gtk_box_append (GTK_BOX (bar), gtk_image_new_from_icon_name ("document-open-recent-symbolic"));
  gtk_box_append (GTK_BOX (bar), GTK_WIDGET (self->title));
  gtk_box_append (GTK_BOX (bar), button);
  g_signal_connect_swapped (button, "clicked", G_CALLBACK (on_now_clicked), self);
  return bar;
}

static void
acre_past_view_finalize (GObject *object)
{
  AcrePastView *self = ACRE_PAST_VIEW (object);

  g_object_unref (self->details);
  g_object_unref (self->state);
  g_object_unref (self->timeline);

  G_OBJECT_CLASS (acre_past_view_parent_class)->finalize (object);
}

static void
acre_past_view_class_init (AcrePastViewClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = acre_past_view_finalize;
}

static void
acre_past_view_init (AcrePastView *self)
{
  gtk_orientable_set_orientation (GTK_ORIENTABLE (self), GTK_ORIENTATION_VERTICAL);
}

static void
cover (GtkWidget *present, gpointer past)
{
  gtk_box_insert_child_after (GTK_BOX (gtk_widget_get_parent (present)), past, present);
  gtk_widget_set_visible (present, FALSE);
}

static void
uncover (GtkWidget *present, gpointer past)
{
  gtk_widget_set_visible (present, TRUE);
  gtk_box_remove (GTK_BOX (gtk_widget_get_parent (present)), past);
}

AcrePastView *
acre_past_view_new (AcreTimeline *timeline, GtkWidget *page, GtkWidget *map, GtkWidget *details)
{
  static const char *const signals[] = { "selection-changed", "notify::zoom-root", "notify::metric" };
  AcrePastView *self = g_object_new (ACRE_TYPE_PAST_VIEW, NULL);
  GtkWidget *bar = bar_new (self);

  self->timeline = g_object_ref (timeline);
  self->state = g_object_ref (acre_timeline_get_state (timeline));
  self->details = g_object_ref_sink (acre_details_new (self->state));
  self->map = acre_map_view_new (self->state);
  self->present_page = page;
  self->present_map = map;
  self->present_details = details;
  acre_map_view_glide_from (ACRE_MAP_VIEW (self->map), ACRE_MAP_VIEW (map));
  /* A map glides only while it keeps its size. */
  gtk_widget_set_size_request (
      bar, -1, MAX (gtk_widget_get_height (page) - acre_map_view_get_map_height (ACRE_MAP_VIEW (map)), -1));
  gtk_widget_set_vexpand (self->map, TRUE);
  gtk_box_append (GTK_BOX (self), self->map);
  gtk_box_append (GTK_BOX (self), bar);
  cover (page, self);
  cover (details, self->details);

  for (gsize i = 0; i < G_N_ELEMENTS (signals); i++)
    g_signal_connect_object (self->state, signals[i], G_CALLBACK (update), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (timeline, "changed", G_CALLBACK (update), self, G_CONNECT_SWAPPED);
  update (self);
  return self;
}

GtkWidget *
acre_past_view_get_map (AcrePastView *self)
{
  return self->map;
}

void
acre_past_view_close (AcrePastView *self)
{
  g_autoptr (AcreMapView) map = g_object_ref (ACRE_MAP_VIEW (self->map));
  GtkWidget *present_map = self->present_map;

  g_signal_handlers_disconnect_by_data (self->timeline, self);
  uncover (self->present_details, self->details);
  uncover (self->present_page, self);
  acre_map_view_glide_from (ACRE_MAP_VIEW (present_map), map);
}
