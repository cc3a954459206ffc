/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Holds one child, and says when it is narrow: by an AdwBreakpoint from libadwaita 1.4. */

#include "compat/breakpoint-bin.h"

struct _AcreBreakpointBin {
  GtkWidget parent_instance;

  GtkWidget *child;
  int min_width, threshold;
  gboolean narrow;
  guint check_source;
};

G_DEFINE_FINAL_TYPE (AcreBreakpointBin, acre_breakpoint_bin, GTK_TYPE_WIDGET)

enum {
  PROP_NARROW = 1
};

static GParamSpec *narrow_property;

static void
set_narrow (AcreBreakpointBin *self, gboolean narrow)
{
  if (self->narrow == narrow)
    return;
  self->narrow = narrow;
  g_object_notify_by_pspec (G_OBJECT (self), narrow_property);
}

static int
width_for_child (AcreBreakpointBin *self, int width)
{
  int least;

  gtk_widget_measure (self->child, GTK_ORIENTATION_HORIZONTAL, -1, &least, NULL, NULL, NULL);
  return MAX (width, least);
}

#if ADW_CHECK_VERSION(1, 4, 0)

static void
on_breakpoint_changed (AcreBreakpointBin *self, GParamSpec *pspec, AdwBreakpointBin *bin)
{
  set_narrow (self, adw_breakpoint_bin_get_current_breakpoint (bin) != NULL);
}

static void
adopt_child (AcreBreakpointBin *self)
{
  /* It insists on a size request. The true height is the child's, which measure() asks for. */
  GtkWidget *bin = g_object_new (ADW_TYPE_BREAKPOINT_BIN, "child", self->child, "width-request",
                                 self->min_width, "height-request", 1, NULL);

  adw_breakpoint_bin_add_breakpoint (
      ADW_BREAKPOINT_BIN (bin),
      adw_breakpoint_new (adw_breakpoint_condition_new_length (ADW_BREAKPOINT_CONDITION_MAX_WIDTH,
                                                               self->threshold - 1, ADW_LENGTH_UNIT_SP)));
  g_signal_connect_object (bin, "notify::current-breakpoint", G_CALLBACK (on_breakpoint_changed), self,
                           G_CONNECT_SWAPPED);
  gtk_widget_set_parent (bin, GTK_WIDGET (self));
}

static void
acre_breakpoint_bin_size_allocate (GtkWidget *widget, int width, int height, int baseline)
{
  GtkWidget *bin = gtk_widget_get_first_child (widget);

  /* GTK expects it before each allocation. */
  gtk_widget_measure (bin, GTK_ORIENTATION_VERTICAL, -1, NULL, NULL, NULL, NULL);
  gtk_widget_allocate (bin, width, height, baseline, NULL);
}

#else

static void
adopt_child (AcreBreakpointBin *self)
{
  gtk_widget_set_parent (self->child, GTK_WIDGET (self));
  gtk_widget_set_overflow (GTK_WIDGET (self), GTK_OVERFLOW_HIDDEN);
}

static void
check_width (gpointer data)
{
  AcreBreakpointBin *self = data;

  self->check_source = 0;
  set_narrow (self, gtk_widget_get_width (data) < self->threshold);
}

static void
acre_breakpoint_bin_size_allocate (GtkWidget *widget, int width, int height, int baseline)
{
  AcreBreakpointBin *self = ACRE_BREAKPOINT_BIN (widget);

  gtk_widget_allocate (self->child, width_for_child (self, width), height, baseline, NULL);
  /* Widgets cannot be changed during an allocation. An idle could be kept waiting by further frames. */
  if ((width < self->threshold) != self->narrow && self->check_source == 0)
    self->check_source = g_timeout_add_once (0, check_width, self);
}

#endif

static GtkSizeRequestMode
acre_breakpoint_bin_get_request_mode (GtkWidget *widget)
{
  return GTK_SIZE_REQUEST_HEIGHT_FOR_WIDTH;
}

static void
acre_breakpoint_bin_measure (GtkWidget *widget,
                             GtkOrientation orientation,
                             int for_size,
                             int *minimum,
                             int *natural,
                             int *minimum_baseline,
                             int *natural_baseline)
{
  AcreBreakpointBin *self = ACRE_BREAKPOINT_BIN (widget);

  if (orientation == GTK_ORIENTATION_HORIZONTAL)
    *minimum = *natural = self->min_width;
  else
    gtk_widget_measure (self->child, orientation, for_size < 0 ? -1 : width_for_child (self, for_size),
                        minimum, natural, NULL, NULL);
}

static void
acre_breakpoint_bin_get_property (GObject *object, guint id, GValue *value, GParamSpec *pspec)
{
  g_value_set_boolean (value, ACRE_BREAKPOINT_BIN (object)->narrow);
}

static void
acre_breakpoint_bin_dispose (GObject *object)
{
  GtkWidget *first = gtk_widget_get_first_child (GTK_WIDGET (object));

  g_clear_handle_id (&ACRE_BREAKPOINT_BIN (object)->check_source, g_source_remove);
  g_clear_pointer (&first, gtk_widget_unparent);

  G_OBJECT_CLASS (acre_breakpoint_bin_parent_class)->dispose (object);
}

static void
acre_breakpoint_bin_class_init (AcreBreakpointBinClass *klass)
{
  GObjectClass *object_class = G_OBJECT_CLASS (klass);
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  object_class->get_property = acre_breakpoint_bin_get_property;
  object_class->dispose = acre_breakpoint_bin_dispose;
  widget_class->get_request_mode = acre_breakpoint_bin_get_request_mode;
  widget_class->measure = acre_breakpoint_bin_measure;
  widget_class->size_allocate = acre_breakpoint_bin_size_allocate;

  narrow_property =
      g_param_spec_boolean ("narrow", NULL, NULL, FALSE, G_PARAM_READABLE | G_PARAM_STATIC_STRINGS);
  g_object_class_install_property (object_class, PROP_NARROW, narrow_property);
  gtk_widget_class_set_accessible_role (widget_class, GTK_ACCESSIBLE_ROLE_GROUP);
}

static void
acre_breakpoint_bin_init (AcreBreakpointBin *self)
{
}

GtkWidget *
acre_breakpoint_bin_new (GtkWidget *child, int min_width, int threshold)
{
  AcreBreakpointBin *self = g_object_new (ACRE_TYPE_BREAKPOINT_BIN, NULL);

  self->child = child;
  self->min_width = min_width;
  self->threshold = threshold;
  adopt_child (self);
  return GTK_WIDGET (self);
}
