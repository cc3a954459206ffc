/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Labels in rows, each after a swatch. With none, the widget is hidden. */

#include "config.h"

#include "app/map/map-legend.h"

#include <glib/gi18n.h>

/* In pixels. */
#define SWATCH_SIZE 12
#define SWATCH_RADIUS 3
#define SWATCH_SPACE 5
#define ENTRY_SPACE 12
#define ROW_SPACE 2

#define MAX_TITLE_CHARS 24

struct _AcreMapLegend {
  GtkWidget parent_instance;

  GArray *colors; /* of AcreColor, one for each child */
};

G_DEFINE_FINAL_TYPE (AcreMapLegend, acre_map_legend, GTK_TYPE_WIDGET)

static int
row_height (GtkWidget *widget)
{
  g_autoptr (PangoLayout) layout = gtk_widget_create_pango_layout (widget, "x");
  int height;

  pango_layout_get_pixel_size (layout, NULL, &height);
  return MAX (height, SWATCH_SIZE) + ROW_SPACE;
}

/* Returns the height that the rows take. */
static int
flow (AcreMapLegend *self, int width, gboolean allocate)
{
  GtkWidget *widget = GTK_WIDGET (self);
  gboolean mirrored = gtk_widget_get_direction (widget) == GTK_TEXT_DIR_RTL;
  int x = 0, y = 0, height = row_height (widget);

  for (GtkWidget *label = gtk_widget_get_first_child (widget); label != NULL;
       label = gtk_widget_get_next_sibling (label)) {
    GtkRequisition least, size;
    int start;

    gtk_widget_get_preferred_size (label, &least, &size);
    size.width = MAX (least.width, MIN (size.width, width - SWATCH_SIZE - SWATCH_SPACE));
    if (x > 0 && x + SWATCH_SIZE + SWATCH_SPACE + size.width > width) {
      x = 0;
      y += height;
    }
    start = x + SWATCH_SIZE + SWATCH_SPACE;
    x = start + size.width + ENTRY_SPACE;
    if (!allocate)
      continue;
    gtk_widget_set_child_visible (label, start + size.width <= width);
    gtk_widget_size_allocate (label,
                              &(GtkAllocation){ mirrored ? width - start - size.width : start,
                                                y + (height - size.height) / 2, size.width, size.height },
                              -1);
  }
  return y + height;
}

static GtkSizeRequestMode
acre_map_legend_get_request_mode (GtkWidget *widget)
{
  return GTK_SIZE_REQUEST_HEIGHT_FOR_WIDTH;
}

static void
acre_map_legend_measure (GtkWidget *widget,
                         GtkOrientation orientation,
                         int for_size,
                         int *minimum,
                         int *natural,
                         int *minimum_baseline,
                         int *natural_baseline)
{
  /* Further rows come out of the map's height, and never make the window's least size larger. */
  if (orientation == GTK_ORIENTATION_VERTICAL) {
    *minimum = row_height (widget);
    *natural = flow (ACRE_MAP_LEGEND (widget), for_size >= 0 ? for_size : G_MAXINT / 2, FALSE);
  }
}

static void
acre_map_legend_size_allocate (GtkWidget *widget, int width, int height, int baseline)
{
  flow (ACRE_MAP_LEGEND (widget), width, TRUE);
}

static void
acre_map_legend_snapshot (GtkWidget *widget, GtkSnapshot *snapshot)
{
  const AcreColor *color = (const AcreColor *) ACRE_MAP_LEGEND (widget)->colors->data;
  gboolean mirrored = gtk_widget_get_direction (widget) == GTK_TEXT_DIR_RTL;

  for (GtkWidget *label = gtk_widget_get_first_child (widget); label != NULL;
       label = gtk_widget_get_next_sibling (label), color++) {
    GdkRGBA rgba = { acre_color_channel (*color, 0), acre_color_channel (*color, 1),
                     acre_color_channel (*color, 2), 1 };
    GskRoundedRect swatch;
    graphene_rect_t place;

    if (!gtk_widget_get_child_visible (label) || !gtk_widget_compute_bounds (label, widget, &place))
      continue;
    graphene_rect_offset (&place, mirrored ? place.size.width + SWATCH_SPACE : -SWATCH_SPACE - SWATCH_SIZE,
                          floorf ((place.size.height - SWATCH_SIZE) / 2));
    place.size = GRAPHENE_SIZE_INIT (SWATCH_SIZE, SWATCH_SIZE);
    gsk_rounded_rect_init_from_rect (&swatch, &place, SWATCH_RADIUS);
    gtk_snapshot_push_rounded_clip (snapshot, &swatch);
    gtk_snapshot_append_color (snapshot, &rgba, &swatch.bounds);
    gtk_snapshot_pop (snapshot);
    gtk_widget_snapshot_child (widget, label, snapshot);
  }
}

static void
remove_labels (AcreMapLegend *self)
{
  GtkWidget *label;

  while ((label = gtk_widget_get_first_child (GTK_WIDGET (self))) != NULL)
    gtk_widget_unparent (label);
  g_array_set_size (self->colors, 0);
}

static void
acre_map_legend_dispose (GObject *object)
{
  remove_labels (ACRE_MAP_LEGEND (object));

  G_OBJECT_CLASS (acre_map_legend_parent_class)->dispose (object);
}

static void
acre_map_legend_finalize (GObject *object)
{
  g_array_unref (ACRE_MAP_LEGEND (object)->colors);

  G_OBJECT_CLASS (acre_map_legend_parent_class)->finalize (object);
}

static void
acre_map_legend_class_init (AcreMapLegendClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = acre_map_legend_dispose;
  G_OBJECT_CLASS (klass)->finalize = acre_map_legend_finalize;
  widget_class->get_request_mode = acre_map_legend_get_request_mode;
  widget_class->measure = acre_map_legend_measure;
  widget_class->size_allocate = acre_map_legend_size_allocate;
  widget_class->snapshot = acre_map_legend_snapshot;

  gtk_widget_class_set_css_name (widget_class, "maplegend");
  gtk_widget_class_set_accessible_role (widget_class, GTK_ACCESSIBLE_ROLE_GROUP);
}

static void
acre_map_legend_init (AcreMapLegend *self)
{
  self->colors = g_array_new (FALSE, FALSE, sizeof (AcreColor));
  gtk_widget_set_visible (GTK_WIDGET (self), FALSE);
  gtk_widget_add_css_class (GTK_WIDGET (self), "caption");
  gtk_widget_set_overflow (GTK_WIDGET (self), GTK_OVERFLOW_HIDDEN);
  /* Translators: the key to the colours of the map. */
  gtk_accessible_update_property (GTK_ACCESSIBLE (self), GTK_ACCESSIBLE_PROPERTY_LABEL, _ ("Legend"), -1);
}

AcreMapLegend *
acre_map_legend_new (void)
{
  return g_object_new (ACRE_TYPE_MAP_LEGEND, NULL);
}

static gboolean
is_showing (AcreMapLegend *self, const GArray *swatches)
{
  GtkWidget *label = gtk_widget_get_first_child (GTK_WIDGET (self));

  if (swatches->len != self->colors->len)
    return FALSE;
  for (guint i = 0; i < swatches->len; i++, label = gtk_widget_get_next_sibling (label)) {
    const AcreSwatch *swatch = &g_array_index (swatches, AcreSwatch, i);

    if (swatch->color != g_array_index (self->colors, AcreColor, i) ||
        !g_str_equal (swatch->title, gtk_label_get_text (GTK_LABEL (label))))
      return FALSE;
  }
  return TRUE;
}

void
acre_map_legend_show (AcreMapLegend *self, const AcreScene *scene)
{
  if (is_showing (self, scene->legend))
    return;

  remove_labels (self);
  gtk_widget_set_visible (GTK_WIDGET (self), scene->legend->len > 0);
  for (guint i = 0; i < scene->legend->len; i++) {
    const AcreSwatch *swatch = &g_array_index (scene->legend, AcreSwatch, i);

    g_array_append_val (self->colors, swatch->color);
    gtk_widget_set_parent (g_object_new (GTK_TYPE_LABEL, "label", swatch->title, "ellipsize",
                                         PANGO_ELLIPSIZE_MIDDLE, "max-width-chars", MAX_TITLE_CHARS, NULL),
                           GTK_WIDGET (self));
  }
  gtk_widget_queue_resize (GTK_WIDGET (self));
}
