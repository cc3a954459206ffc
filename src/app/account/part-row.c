/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Shows a part of an account, and keeps its widgets while the figures change. */

#include "config.h"

#include "app/account/part-row.h"

#include <errno.h>
#include <glib/gi18n.h>

#include "app/widgets/message-pages.h"
#include "space/account-text.h"
#include "text/text.h"

/* The command line lists more. */
#define MAX_LISTED 50

enum {
  COLUMN_TEXT,
  COLUMN_SIZE
};

struct _AcrePartRow {
  GtkListBoxRow parent_instance;

  GtkDrawingArea *swatch;
  GtkLabel *title, *size, *explanation;
  GtkExpander *expander;
  GtkGrid *items;

  AcrePartKind kind;
  guint n_lines;
};

G_DEFINE_FINAL_TYPE (AcrePartRow, acre_part_row, GTK_TYPE_LIST_BOX_ROW)

/* From GNOME's palette, for a light and a dark ground alike. What the user cannot change is grey. */
void
acre_part_set_source_color (cairo_t *cr, AcrePartKind kind)
{
  static const char *const colors[ACRE_N_PARTS] = {
    "#3584e4", "#2ec27e", "#e01b24", "#c061cb", "#f5c211", "#986a44", "#77767b", "#ff7800", "#b5b4b0",
  };
  GdkRGBA color;

  gdk_rgba_parse (&color, colors[kind]);
  gdk_cairo_set_source_rgba (cr, &color);
}

static void
draw_swatch (GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer kind)
{
  acre_part_set_source_color (cr, GPOINTER_TO_UINT (kind));
  cairo_arc (cr, width / 2.0, height / 2.0, MIN (width, height) / 2.0, 0, 2 * G_PI);
  cairo_fill (cr);
}

/* Setting the same text again would drop the user's selection in it. */
static void
set_text (GtkLabel *label, const char *text)
{
  if (!g_str_equal (gtk_label_get_text (label), text))
    gtk_label_set_text (label, text);
}

static void
add_line (AcrePartRow *self)
{
  GtkLabel *text = g_object_new (GTK_TYPE_LABEL, "xalign", 0.0, "hexpand", TRUE, "wrap", TRUE, "wrap-mode",
                                 PANGO_WRAP_WORD_CHAR, NULL);
  GtkWidget *size = g_object_new (GTK_TYPE_LABEL, "xalign", 1.0, "valign", GTK_ALIGN_START, NULL);

  acre_label_make_copyable (text);
  gtk_widget_add_css_class (size, "numeric");
  gtk_grid_attach (self->items, GTK_WIDGET (text), COLUMN_TEXT, (int) self->n_lines, 1, 1);
  gtk_grid_attach (self->items, size, COLUMN_SIZE, (int) self->n_lines++, 1, 1);
}

static void
set_line (AcrePartRow *self, guint line, const char *text, const char *size)
{
  if (line == self->n_lines)
    add_line (self);
  set_text (GTK_LABEL (gtk_grid_get_child_at (self->items, COLUMN_TEXT, (int) line)), text);
  set_text (GTK_LABEL (gtk_grid_get_child_at (self->items, COLUMN_SIZE, (int) line)), size);
}

static void
show_item (AcrePartRow *self, guint line, const AcrePartItem *item)
{
  g_autofree char *path = acre_text_from_name (item->path);
  g_autofree char *note = acre_part_item_dup_note (item);
  g_autofree char *text = g_strjoin ("\n", path, item->error != EACCES ? note : NULL, NULL);
  g_autofree char *size = acre_text_from_bytes (item->bytes);

  set_line (self, line, text, item->error == 0 ? size : "");
}

static void
show_items (AcrePartRow *self, const AcrePart *part)
{
  guint count = acre_part_count (part), n_lines = MIN (part->items->len, MAX_LISTED);
  g_autofree char *label = g_strdup_printf (ngettext ("%'u item", "%'u items", count), count);
  g_autofree char *more = acre_part_describe_omitted (count - n_lines);

  gtk_expander_set_label (self->expander, label);
  for (guint i = 0; i < n_lines; i++)
    show_item (self, i, &g_array_index (part->items, AcrePartItem, i));
  if (count > n_lines)
    set_line (self, n_lines++, more, "");
  while (self->n_lines > n_lines)
    gtk_grid_remove_row (self->items, (int) --self->n_lines);
}

void
acre_part_row_update (AcrePartRow *self, const AcreAccount *account)
{
  const AcrePart *part = &account->parts[self->kind];
  const char *explanation = acre_part_explain (account, self->kind);
  g_autofree char *size = acre_part_dup_size (part);
  g_autofree char *label = g_strjoin (", ", acre_part_title (self->kind), size, NULL);

  set_text (self->size, self->kind == ACRE_PART_UNREADABLE && part->bytes == 0 ? "" : size);
  set_text (self->explanation, explanation);
  gtk_accessible_update_property (GTK_ACCESSIBLE (self), GTK_ACCESSIBLE_PROPERTY_LABEL, label,
                                  GTK_ACCESSIBLE_PROPERTY_DESCRIPTION, explanation, -1);
  gtk_widget_set_visible (GTK_WIDGET (self->expander), acre_part_has_details (account, self->kind));
  show_items (self, part);
}

static void
acre_part_row_class_init (AcrePartRowClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  gtk_widget_class_set_template_from_resource (widget_class, "/io/github/acreage/Acreage/part-row.ui");
  gtk_widget_class_bind_template_child (widget_class, AcrePartRow, swatch);
  gtk_widget_class_bind_template_child (widget_class, AcrePartRow, title);
  gtk_widget_class_bind_template_child (widget_class, AcrePartRow, size);
  gtk_widget_class_bind_template_child (widget_class, AcrePartRow, explanation);
  gtk_widget_class_bind_template_child (widget_class, AcrePartRow, expander);
  gtk_widget_class_bind_template_child (widget_class, AcrePartRow, items);
}

static void
acre_part_row_init (AcrePartRow *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}

AcrePartRow *
acre_part_row_new (AcrePartKind kind)
{
  AcrePartRow *self = g_object_new (ACRE_TYPE_PART_ROW, "name", acre_part_kind_nick (kind), NULL);

  self->kind = kind;
  gtk_label_set_text (self->title, acre_part_title (kind));
  gtk_drawing_area_set_draw_func (self->swatch, draw_swatch, GUINT_TO_POINTER (kind), NULL);
  /* Nothing can be done about these without knowing which they are. */
  gtk_expander_set_expanded (self->expander, kind == ACRE_PART_DELETED_OPEN || kind == ACRE_PART_UNDER_MOUNT);
  return self;
}
