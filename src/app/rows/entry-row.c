/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A row of two lines: an icon, the title over the subtitle, and the value over its bar. */

#include "config.h"

#include "app/rows/entry-row.h"

#include <glib/gi18n.h>

#include "app/rows/cell-parts.h"
#include "app/rows/row-cells.h"
#include "app/widgets/children.h"

#define SPACING 12
#define BAR_WIDTH 64

struct _AcreEntryRow {
  GtkWidget parent_instance;

  const char *icon_name;
  GtkInscription *title;
  GtkInscription *subtitle;
  GtkInscription *value;
  AcreShareBar *bar;
  gboolean has_bar;
  gboolean collected;
  gboolean is_heading;
};

G_DEFINE_FINAL_TYPE (AcreEntryRow, acre_entry_row, GTK_TYPE_WIDGET)

static int
height_of (gpointer child)
{
  int height;

  gtk_widget_measure (child, GTK_ORIENTATION_VERTICAL, -1, &height, NULL, NULL, NULL);
  return height;
}

static int
width_of_value (AcreEntryRow *self)
{
  g_autoptr (PangoLayout) layout =
      gtk_widget_create_pango_layout (GTK_WIDGET (self->value), gtk_inscription_get_text (self->value));
  g_autoptr (PangoAttrList) tabular = pango_attr_list_new ();
  int width;

  /* The layout lacks the tabular figures of the style sheet, which are wider. */
  pango_attr_list_insert (tabular, pango_attr_font_features_new ("tnum"));
  pango_layout_set_attributes (layout, tabular);
  pango_layout_get_pixel_size (layout, &width, NULL);
  return width > 0 ? width + SPACING : 0;
}

static void
acre_entry_row_measure (GtkWidget *widget,
                        GtkOrientation orientation,
                        int for_size,
                        int *minimum,
                        int *natural,
                        int *minimum_baseline,
                        int *natural_baseline)
{
  AcreEntryRow *self = ACRE_ENTRY_ROW (widget);

  *minimum = *natural = orientation == GTK_ORIENTATION_VERTICAL
                            ? height_of (self->title) + height_of (self->subtitle)
                            : ACRE_ICON_SIZE + 2 * (SPACING + BAR_WIDTH);
}

static void
acre_entry_row_size_allocate (GtkWidget *widget, int width, int height, int baseline)
{
  AcreEntryRow *self = ACRE_ENTRY_ROW (widget);
  int start = self->is_heading ? 0 : ACRE_ICON_SIZE + SPACING, room = width - start;
  int upper = height_of (self->title) / 2, lower = height - (height_of (self->subtitle) + 1) / 2;
  int value_width = MIN (width_of_value (self), room / 2);
  gboolean alone = gtk_inscription_get_text (self->subtitle) == NULL;

  acre_cell_place (GTK_WIDGET (self->title), start, room - value_width, alone ? height / 2 : upper);
  acre_cell_place (GTK_WIDGET (self->value), width - value_width, value_width, upper);
  acre_cell_place (GTK_WIDGET (self->subtitle), start, room - (self->has_bar ? SPACING + BAR_WIDTH : 0),
                   lower);
  acre_cell_place (GTK_WIDGET (self->bar), width - BAR_WIDTH, BAR_WIDTH, lower);
}

static void
acre_entry_row_snapshot (GtkWidget *widget, GtkSnapshot *snapshot)
{
  AcreEntryRow *self = ACRE_ENTRY_ROW (widget);

  acre_cell_draw_entry_icon (widget, snapshot, self->icon_name, 0, self->collected);
  GTK_WIDGET_CLASS (acre_entry_row_parent_class)->snapshot (widget, snapshot);
}

static gboolean
acre_entry_row_query_tooltip (GtkWidget *widget, int x, int y, gboolean by_keyboard, GtkTooltip *tooltip)
{
  AcreEntryRow *self = ACRE_ENTRY_ROW (widget);
  g_autofree char *text = g_strjoin ("\n", gtk_inscription_get_text (self->title),
                                     gtk_inscription_get_text (self->subtitle), NULL);

  gtk_tooltip_set_text (tooltip, text);
  return *text != '\0';
}

static void
set_heading (AcreEntryRow *self, gboolean is_heading)
{
  g_autoptr (PangoAttrList) bold = NULL;

  if (self->is_heading == is_heading)
    return;
  self->is_heading = is_heading;
  bold = is_heading ? pango_attr_list_from_string ("0 -1 weight bold") : NULL;
  gtk_inscription_set_attributes (self->title, bold);
}

static void
acre_entry_row_dispose (GObject *object)
{
  /* GTK 4.8's inscription does not free its attributes. */
  set_heading (ACRE_ENTRY_ROW (object), FALSE);
  acre_unparent_children (object);

  G_OBJECT_CLASS (acre_entry_row_parent_class)->dispose (object);
}

static void
acre_entry_row_class_init (AcreEntryRowClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = acre_entry_row_dispose;
  widget_class->measure = acre_entry_row_measure;
  widget_class->size_allocate = acre_entry_row_size_allocate;
  widget_class->snapshot = acre_entry_row_snapshot;
  widget_class->query_tooltip = acre_entry_row_query_tooltip;
  gtk_widget_class_set_css_name (widget_class, "entryrow");
  gtk_widget_class_set_accessible_role (widget_class, GTK_ACCESSIBLE_ROLE_GROUP);
}

static void
acre_entry_row_init (AcreEntryRow *self)
{
  GtkWidget *widget = GTK_WIDGET (self);

  self->title = acre_cell_text_new (1, 0, GTK_INSCRIPTION_OVERFLOW_ELLIPSIZE_MIDDLE);
  self->value = acre_cell_text_new (0, 1, GTK_INSCRIPTION_OVERFLOW_ELLIPSIZE_END);
  self->subtitle = acre_cell_text_new (1, 0, GTK_INSCRIPTION_OVERFLOW_ELLIPSIZE_MIDDLE);
  self->bar = acre_share_bar_new ();
  gtk_widget_add_css_class (GTK_WIDGET (self->value), "numeric");
  gtk_widget_add_css_class (GTK_WIDGET (self->subtitle), "caption");
  gtk_widget_add_css_class (GTK_WIDGET (self->subtitle), "dim-label");
  gtk_widget_set_parent (GTK_WIDGET (self->title), widget);
  gtk_widget_set_parent (GTK_WIDGET (self->value), widget);
  gtk_widget_set_parent (GTK_WIDGET (self->subtitle), widget);
  gtk_widget_set_parent (GTK_WIDGET (self->bar), widget);
  gtk_widget_set_has_tooltip (widget, TRUE);
}

GtkWidget *
acre_entry_row_new (void)
{
  return g_object_new (ACRE_TYPE_ENTRY_ROW, NULL);
}

void
acre_entry_row_show (AcreEntryRow *self, const AcreRow *row, gboolean collected)
{
  const char *parts[] = { row->title, row->value, row->subtitle, collected ? _ ("In the basket") : NULL };
  g_autoptr (GString) label = g_string_new (NULL);

  self->icon_name = row->icon_name;
  self->collected = collected;
  self->has_bar = row->share >= 0;
  set_heading (self, row->is_heading);
  acre_cell_text_set (self->title, row->title);
  acre_cell_text_set (self->subtitle, row->subtitle);
  /* A path tells most at both ends, and other text at its start. */
  gtk_inscription_set_text_overflow (self->subtitle,
                                     row->subtitle != NULL && strchr (row->subtitle, '/') != NULL
                                         ? GTK_INSCRIPTION_OVERFLOW_ELLIPSIZE_MIDDLE
                                         : GTK_INSCRIPTION_OVERFLOW_ELLIPSIZE_END);
  acre_cell_text_set (self->value, row->value);
  acre_share_bar_set (self->bar, row->share, &row->color);
  acre_cell_reflow (GTK_WIDGET (self));

  for (gsize i = 0; i < G_N_ELEMENTS (parts); i++)
    if (parts[i] != NULL)
      g_string_append_printf (label, "%s%s", label->len > 0 ? ", " : "", parts[i]);
  gtk_accessible_update_property (GTK_ACCESSIBLE (acre_row_of (GTK_WIDGET (self))),
                                  GTK_ACCESSIBLE_PROPERTY_LABEL, label->str, -1);
}
