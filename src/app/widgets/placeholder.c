/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Centres an icon over some words, or the words alone. */

#include "app/widgets/placeholder.h"

#include "app/widgets/children.h"

#define ICON_SIZE 96

struct _AcrePlaceholder {
  GtkWidget parent_instance;

  GtkWidget *icon;
  GtkWidget *words;
  GtkLabel *title;
  GtkLabel *description;
};

G_DEFINE_FINAL_TYPE (AcrePlaceholder, acre_placeholder, GTK_TYPE_WIDGET)

/* Returns the height that the child needs, and widens `width` to what it needs. */
static int
measure_child (GtkWidget *child, int *width)
{
  int least_width, height;

  gtk_widget_measure (child, GTK_ORIENTATION_HORIZONTAL, -1, &least_width, NULL, NULL, NULL);
  *width = MAX (*width, least_width);
  gtk_widget_measure (child, GTK_ORIENTATION_VERTICAL, *width, &height, NULL, NULL, NULL);
  return height;
}

static void
acre_placeholder_size_allocate (GtkWidget *widget, int width, int height, int baseline)
{
  AcrePlaceholder *self = ACRE_PLACEHOLDER (widget);
  int icon_height = measure_child (self->icon, &width);
  int words_height = measure_child (self->words, &width);
  gboolean roomy = icon_height + words_height <= height;
  int top = MAX (height - words_height + (roomy ? icon_height : 0), 0) / 2;

  gtk_widget_set_child_visible (self->icon, roomy);
  gtk_widget_size_allocate (self->icon, &(GtkAllocation){ 0, top - icon_height, width, icon_height }, -1);
  gtk_widget_size_allocate (self->words, &(GtkAllocation){ 0, top, width, words_height }, -1);
}

static void
acre_placeholder_dispose (GObject *object)
{
  acre_unparent_children (object);

  G_OBJECT_CLASS (acre_placeholder_parent_class)->dispose (object);
}

static void
acre_placeholder_class_init (AcrePlaceholderClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = acre_placeholder_dispose;
  widget_class->size_allocate = acre_placeholder_size_allocate;
  gtk_widget_class_set_css_name (widget_class, "emptystate");
  gtk_widget_class_set_accessible_role (widget_class, GTK_ACCESSIBLE_ROLE_GROUP);
}

static GtkLabel *
add_label (AcrePlaceholder *self, const char *style)
{
  GtkWidget *label = g_object_new (GTK_TYPE_LABEL, "wrap", TRUE, "wrap-mode", PANGO_WRAP_WORD_CHAR, "justify",
                                   GTK_JUSTIFY_CENTER, NULL);

  gtk_widget_add_css_class (label, style);
  gtk_box_append (GTK_BOX (self->words), label);
  return GTK_LABEL (label);
}

static void
acre_placeholder_init (AcrePlaceholder *self)
{
  self->icon = g_object_new (GTK_TYPE_IMAGE, "pixel-size", ICON_SIZE, "accessible-role",
                             GTK_ACCESSIBLE_ROLE_PRESENTATION, NULL);
  self->words = gtk_box_new (GTK_ORIENTATION_VERTICAL, 6);
  self->title = add_label (self, "title-2");
  self->description = add_label (self, "body");
  gtk_widget_add_css_class (self->icon, "dim-label");
  gtk_widget_set_parent (self->icon, GTK_WIDGET (self));
  gtk_widget_set_parent (self->words, GTK_WIDGET (self));
  gtk_widget_set_overflow (GTK_WIDGET (self), GTK_OVERFLOW_HIDDEN);
}

AcrePlaceholder *
acre_placeholder_new (void)
{
  return g_object_new (ACRE_TYPE_PLACEHOLDER, "visible", FALSE, NULL);
}

void
acre_placeholder_set (AcrePlaceholder *self,
                      const char *icon_name,
                      const char *title,
                      const char *description)
{
  g_return_if_fail (ACRE_IS_PLACEHOLDER (self));

  if (g_strcmp0 (gtk_image_get_icon_name (GTK_IMAGE (self->icon)), icon_name) != 0)
    gtk_image_set_from_icon_name (GTK_IMAGE (self->icon), icon_name);
  gtk_label_set_text (self->title, title);
  gtk_label_set_text (self->description, description != NULL ? description : "");
  gtk_widget_set_visible (GTK_WIDGET (self->description), description != NULL);
}
