/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A sidebar beside the content or, when collapsed, over it: AdwOverlaySplitView from libadwaita 1.4, and
 * AdwFlap before. */

#include "compat/split-view.h"

#if ADW_CHECK_VERSION(1, 4, 0)

GtkWidget *
acre_split_view_new (GtkWidget *sidebar, GtkWidget *content)
{
  return g_object_new (ADW_TYPE_OVERLAY_SPLIT_VIEW, "sidebar", sidebar, "content", content, "pin-sidebar",
                       TRUE, "sidebar-width-unit", ADW_LENGTH_UNIT_PX, "min-sidebar-width", 0.0, NULL);
}

void
acre_split_view_set_collapsed (GtkWidget *view, gboolean collapsed)
{
  g_object_set (view, "collapsed", collapsed, "enable-show-gesture", collapsed, "enable-hide-gesture",
                collapsed, NULL);
}

void
acre_split_view_set_sidebar_width (GtkWidget *view, int width, double max_share)
{
  g_object_set (view, "max-sidebar-width", (double) width, "sidebar-width-fraction", max_share, NULL);
}

#else

/* AdwFlap has no width for its flap, so the sidebar is in a holder that asks for the one that we want. */
#define SIZING_KEY "acre-sizing"

typedef struct {
  AdwFlap *flap;
  GtkWidget *holder;
  int width;
  double max_share;
  int measured; /* the width that the holder last asked for */
} Sizing;

static int
wanted_width (const Sizing *sizing)
{
  /* Not the view's own width, which the sidebar's may hold open in a window that has shrunk. */
  GtkRoot *window = gtk_widget_get_root (sizing->holder);
  int total = window != NULL ? gtk_widget_get_width (GTK_WIDGET (window)) : 0;

  if (total == 0 || adw_flap_get_fold_policy (sizing->flap) == ADW_FLAP_FOLD_POLICY_ALWAYS)
    return sizing->width;
  return MIN (sizing->width, (int) (total * sizing->max_share));
}

static void
measure_holder (GtkWidget *holder,
                GtkOrientation orientation,
                int for_size,
                int *minimum,
                int *natural,
                int *minimum_baseline,
                int *natural_baseline)
{
  Sizing *sizing = g_object_get_data (G_OBJECT (holder), SIZING_KEY);

  gtk_widget_measure (gtk_widget_get_first_child (holder), orientation, for_size, minimum, natural, NULL,
                      NULL);
  if (orientation == GTK_ORIENTATION_HORIZONTAL) {
    sizing->measured = wanted_width (sizing);
    *minimum = *natural = MAX (*minimum, sizing->measured);
  }
}

static void
allocate_holder (GtkWidget *holder, int width, int height, int baseline)
{
  gtk_widget_allocate (gtk_widget_get_first_child (holder), width, height, baseline, NULL);
}

/* A new width is known only after the holder has been measured. */
static void
on_layout (GtkWidget *holder)
{
  const Sizing *sizing = g_object_get_data (G_OBJECT (holder), SIZING_KEY);

  if (gtk_widget_get_mapped (holder) && sizing->measured != wanted_width (sizing))
    gtk_widget_queue_resize (holder);
}

static void
on_realize (GtkWidget *holder)
{
  g_signal_connect_object (gtk_widget_get_frame_clock (holder), "layout", G_CALLBACK (on_layout), holder,
                           G_CONNECT_SWAPPED | G_CONNECT_AFTER);
}

GtkWidget *
acre_split_view_new (GtkWidget *sidebar, GtkWidget *content)
{
  Sizing *sizing = g_new0 (Sizing, 1);

  sizing->holder = g_object_new (ADW_TYPE_BIN, "child", sidebar, "hexpand", FALSE, NULL);
  gtk_widget_set_layout_manager (sizing->holder,
                                 gtk_custom_layout_new (NULL, measure_holder, allocate_holder));
  g_object_set_data_full (G_OBJECT (sizing->holder), SIZING_KEY, sizing, g_free);
  g_signal_connect (sizing->holder, "realize", G_CALLBACK (on_realize), NULL);

  gtk_widget_set_hexpand (content, TRUE);
  sizing->flap = g_object_new (ADW_TYPE_FLAP, "flap", sizing->holder, "content", content, "separator",
                               gtk_separator_new (GTK_ORIENTATION_VERTICAL), "locked", TRUE, "fold-policy",
                               ADW_FLAP_FOLD_POLICY_NEVER, "fold-duration", 0, NULL);
  return GTK_WIDGET (sizing->flap);
}

void
acre_split_view_set_collapsed (GtkWidget *view, gboolean collapsed)
{
  g_object_set (view, "fold-policy", collapsed ? ADW_FLAP_FOLD_POLICY_ALWAYS : ADW_FLAP_FOLD_POLICY_NEVER,
                "transition-type", collapsed ? ADW_FLAP_TRANSITION_TYPE_OVER : ADW_FLAP_TRANSITION_TYPE_SLIDE,
                "swipe-to-open", collapsed, "swipe-to-close", collapsed, NULL);
}

void
acre_split_view_set_sidebar_width (GtkWidget *view, int width, double max_share)
{
  Sizing *sizing = g_object_get_data (G_OBJECT (adw_flap_get_flap (ADW_FLAP (view))), SIZING_KEY);

  sizing->width = width;
  sizing->max_share = max_share;
  gtk_widget_queue_resize (sizing->holder);
}

#endif
