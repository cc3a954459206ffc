/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Holds a page, and shows toasts at the bottom of one widget in it, clear of the bars and figures around
 * that. */

#include "app/widgets/toast-area.h"

struct _AcreToastArea {
  GtkWidget parent_instance;

  GtkWidget *page;
  GtkWidget *anchor; /* weak */
  GtkWidget *overlay;
};

G_DEFINE_FINAL_TYPE (AcreToastArea, acre_toast_area, GTK_TYPE_WIDGET)

/* A toast is as wide as its anchor allows, unless that would leave only a few words on each line. */
#define MIN_ROOM 360

static GdkRectangle
get_place (AcreToastArea *self)
{
  int total = gtk_widget_get_width (GTK_WIDGET (self));
  graphene_rect_t bounds;

  if (self->anchor == NULL || gtk_widget_get_width (self->anchor) == 0 ||
      !gtk_widget_compute_bounds (self->anchor, GTK_WIDGET (self), &bounds))
    return (GdkRectangle){ 0, 0, total, gtk_widget_get_height (GTK_WIDGET (self)) };
  if (bounds.size.width < MIN_ROOM)
    return (GdkRectangle){ 0, bounds.origin.y, total, bounds.size.height };
  return (GdkRectangle){ bounds.origin.x, bounds.origin.y, bounds.size.width, bounds.size.height };
}

static GtkSizeRequestMode
get_request_mode (GtkWidget *widget)
{
  return GTK_SIZE_REQUEST_HEIGHT_FOR_WIDTH;
}

static void
measure (GtkWidget *widget,
         GtkOrientation orientation,
         int for_size,
         int *minimum,
         int *natural,
         int *minimum_baseline,
         int *natural_baseline)
{
  GtkWidget *page = ACRE_TOAST_AREA (widget)->page;

  if (page != NULL)
    gtk_widget_measure (page, orientation, for_size, minimum, natural, NULL, NULL);
}

static void
allocate (GtkWidget *widget, int width, int height, int baseline)
{
  AcreToastArea *self = ACRE_TOAST_AREA (widget);
  GtkRequisition least, size;
  GdkRectangle place;

  if (self->page != NULL)
    gtk_widget_allocate (self->page, width, height, baseline, NULL);

  place = get_place (self);
  gtk_widget_get_preferred_size (self->overlay, &least, &size);
  size.width = MAX (MIN (size.width, place.width), least.width);
  gtk_widget_measure (self->overlay, GTK_ORIENTATION_VERTICAL, size.width, NULL, &size.height, NULL, NULL);
  gtk_widget_size_allocate (self->overlay,
                            &(GtkAllocation){ place.x + (place.width - size.width) / 2,
                                              MAX (place.y + place.height - size.height, 0), size.width,
                                              size.height },
                            -1);
}

static void
acre_toast_area_dispose (GObject *object)
{
  AcreToastArea *self = ACRE_TOAST_AREA (object);

  g_clear_weak_pointer (&self->anchor);
  g_clear_pointer (&self->page, gtk_widget_unparent);
  g_clear_pointer (&self->overlay, gtk_widget_unparent);

  G_OBJECT_CLASS (acre_toast_area_parent_class)->dispose (object);
}

static void
acre_toast_area_class_init (AcreToastAreaClass *klass)
{
  G_OBJECT_CLASS (klass)->dispose = acre_toast_area_dispose;
  gtk_widget_class_set_accessible_role (GTK_WIDGET_CLASS (klass), GTK_ACCESSIBLE_ROLE_GROUP);
}

static void
acre_toast_area_init (AcreToastArea *self)
{
  /* A layout manager also places a popover that is made a child. */
  gtk_widget_set_layout_manager (GTK_WIDGET (self),
                                 gtk_custom_layout_new (get_request_mode, measure, allocate));
  self->overlay = adw_toast_overlay_new ();
  gtk_widget_set_parent (self->overlay, GTK_WIDGET (self));
}

AdwToastOverlay *
acre_toast_area_get_overlay (AcreToastArea *self)
{
  return ADW_TOAST_OVERLAY (self->overlay);
}

void
acre_toast_area_set_page (AcreToastArea *self, GtkWidget *page)
{
  g_clear_pointer (&self->page, gtk_widget_unparent);
  self->page = page;
  gtk_widget_insert_before (page, GTK_WIDGET (self), self->overlay);
  acre_toast_area_set_anchor (self, page);
}

void
acre_toast_area_set_anchor (AcreToastArea *self, GtkWidget *anchor)
{
  if (g_set_weak_pointer (&self->anchor, anchor))
    gtk_widget_queue_resize (GTK_WIDGET (self));
}

int
acre_toast_area_get_room (AcreToastArea *self)
{
  return get_place (self).width;
}
