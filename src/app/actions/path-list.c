/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A list for a dialog, of any number of whole paths with a line of detail under each. */

#include "app/actions/path-list.h"

/* In pixels. The list takes what the rest of the dialog leaves of the window, within these limits. */
#define DIALOG_MARGINS 110
#define MIN_WIDTH 240
#define MAX_WIDTH 480
#define DIALOG_TEXT_AND_BUTTONS 340
#define MIN_HEIGHT 140
#define MAX_HEIGHT 360

/* Rows are made as the user scrolls to the end of those there are. More at a time take longer to appear. */
#define ROWS_AT_A_TIME 40

struct _AcrePathList {
  GtkWidget parent_instance;

  GtkWidget *scroller;
  GtkListBox *box;

  int width, max_height;
  guint n_rows, n_made;
  AcreCreatePathRow create;
  gpointer data;
  GDestroyNotify free_data;
};

G_DEFINE_FINAL_TYPE (AcrePathList, acre_path_list, GTK_TYPE_WIDGET)

static void
add_rows (AcrePathList *self)
{
  for (guint i = 0; i < ROWS_AT_A_TIME && self->n_made < self->n_rows; i++)
    gtk_list_box_append (self->box, GTK_WIDGET (self->create (self->data, self->n_made++)));
}

static void
on_edge_reached (AcrePathList *self, GtkPositionType edge)
{
  if (edge == GTK_POS_BOTTOM)
    add_rows (self);
}

static void
on_row_activated (AcrePathList *self, AcrePathRow *row)
{
  g_object_set (row, "checked", !acre_path_row_get_checked (row), NULL);
}

/* A scrolled window would measure the rows as if their text did not wrap, and cut them off. */
static void
acre_path_list_measure (GtkWidget *widget,
                        GtkOrientation orientation,
                        int for_size,
                        int *minimum,
                        int *natural,
                        int *minimum_baseline,
                        int *natural_baseline)
{
  AcrePathList *self = ACRE_PATH_LIST (widget);
  int least, wanted = self->width;

  gtk_widget_measure (self->scroller, orientation, -1, &least, NULL, NULL, NULL);
  if (orientation == GTK_ORIENTATION_VERTICAL) {
    gtk_widget_measure (GTK_WIDGET (self->box), orientation, self->width, NULL, &wanted, NULL, NULL);
    wanted = MIN (wanted, self->max_height);
  }
  *minimum = *natural = MAX (least, wanted);
}

static void
acre_path_list_size_allocate (GtkWidget *widget, int width, int height, int baseline)
{
  gtk_widget_allocate (ACRE_PATH_LIST (widget)->scroller, width, height, baseline, NULL);
}

static void
acre_path_list_dispose (GObject *object)
{
  AcrePathList *self = ACRE_PATH_LIST (object);

  gtk_widget_dispose_template (GTK_WIDGET (self), ACRE_TYPE_PATH_LIST);
  if (self->free_data != NULL)
    g_clear_pointer (&self->data, self->free_data);

  G_OBJECT_CLASS (acre_path_list_parent_class)->dispose (object);
}

static void
acre_path_list_class_init (AcrePathListClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = acre_path_list_dispose;
  widget_class->measure = acre_path_list_measure;
  widget_class->size_allocate = acre_path_list_size_allocate;

  gtk_widget_class_set_accessible_role (widget_class, GTK_ACCESSIBLE_ROLE_GROUP);
  gtk_widget_class_set_template_from_resource (widget_class, "/io/github/acreage/Acreage/path-list.ui");
  gtk_widget_class_bind_template_child (widget_class, AcrePathList, scroller);
  gtk_widget_class_bind_template_child (widget_class, AcrePathList, box);
  gtk_widget_class_bind_template_callback (widget_class, on_edge_reached);
  gtk_widget_class_bind_template_callback (widget_class, on_row_activated);
}

static void
acre_path_list_init (AcrePathList *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}

GtkWidget *
acre_path_list_new (
    GtkWidget *parent, guint n_rows, AcreCreatePathRow create, gpointer data, GDestroyNotify free_data)
{
  AcrePathList *self = g_object_new (ACRE_TYPE_PATH_LIST, NULL);
  GtkWidget *window = GTK_WIDGET (gtk_widget_get_root (parent));
  int height;

  self->width = CLAMP (gtk_widget_get_width (window) - DIALOG_MARGINS, MIN_WIDTH, MAX_WIDTH);
  self->max_height = CLAMP (gtk_widget_get_height (window) - DIALOG_TEXT_AND_BUTTONS, MIN_HEIGHT, MAX_HEIGHT);
  self->n_rows = n_rows;
  self->create = create;
  self->data = data;
  self->free_data = free_data;
  add_rows (self);

  /* A scroll bar would make a short list as tall as itself. */
  gtk_widget_measure (GTK_WIDGET (self->box), GTK_ORIENTATION_VERTICAL, self->width, NULL, &height, NULL,
                      NULL);
  if (height <= self->max_height)
    g_object_set (self->scroller, "vscrollbar-policy", GTK_POLICY_EXTERNAL, NULL);
  return GTK_WIDGET (self);
}
