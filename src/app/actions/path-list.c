/* A list for a dialog, of any number of paths with a line of detail under each. */

#include "app/actions/path-list.h"

#include "tree/text.h"

/* About four rows: a taller list would push the dialog's buttons off a small screen. */
#define MAX_HEIGHT 220

/* Rows are made as the user scrolls to the end of those there are. More at a time take longer to appear. */
#define ROWS_AT_A_TIME 40

typedef struct {
  GtkListBox *box;
  guint n_rows;
  guint n_made;
  AcreDescribePath describe;
  gpointer data;
  GDestroyNotify free_data;
} Rows;

static void
rows_free (gpointer data, GClosure *closure)
{
  Rows *rows = data;

  rows->free_data (rows->data);
  g_free (rows);
}

static GtkWidget *
row_new (const char *path, const char *detail)
{
  g_autofree char *text = acre_text_from_name (path);
  GtkWidget *lines = g_object_new (GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "spacing", 2, NULL);
  GtkWidget *row =
      g_object_new (GTK_TYPE_LIST_BOX_ROW, "child", lines, "activatable", FALSE, "tooltip-text", text, NULL);
  GtkWidget *second = g_object_new (GTK_TYPE_LABEL, "label", detail, "xalign", 0.0, "wrap", TRUE, "wrap-mode",
                                    PANGO_WRAP_WORD_CHAR, NULL);

  gtk_widget_add_css_class (second, "caption");
  gtk_widget_add_css_class (second, "dim-label");
  gtk_box_append (GTK_BOX (lines), g_object_new (GTK_TYPE_LABEL, "label", text, "xalign", 0.0, "ellipsize",
                                                 PANGO_ELLIPSIZE_START, NULL));
  gtk_box_append (GTK_BOX (lines), second);
  gtk_accessible_update_property (GTK_ACCESSIBLE (row), GTK_ACCESSIBLE_PROPERTY_LABEL, text,
                                  GTK_ACCESSIBLE_PROPERTY_DESCRIPTION, detail, -1);
  return row;
}

static void
add_rows (Rows *rows)
{
  for (guint i = 0; i < ROWS_AT_A_TIME && rows->n_made < rows->n_rows; i++) {
    g_autofree char *path = NULL, *detail = NULL;

    rows->describe (rows->data, rows->n_made++, &path, &detail);
    gtk_list_box_append (rows->box, row_new (path, detail));
  }
}

static void
on_edge_reached (GtkScrolledWindow *scroller, GtkPositionType edge, gpointer rows)
{
  if (edge == GTK_POS_BOTTOM)
    add_rows (rows);
}

GtkWidget *
acre_path_list_new (guint n_rows, AcreDescribePath describe, gpointer data, GDestroyNotify free_data)
{
  GtkListBox *box =
      g_object_new (GTK_TYPE_LIST_BOX, "selection-mode", GTK_SELECTION_NONE, "show-separators", TRUE, NULL);
  GtkWidget *scroller =
      g_object_new (GTK_TYPE_SCROLLED_WINDOW, "child", box, "hscrollbar-policy", GTK_POLICY_NEVER,
                    "propagate-natural-height", TRUE, "max-content-height", MAX_HEIGHT, "overflow",
                    GTK_OVERFLOW_HIDDEN, NULL);
  Rows *rows = g_new (Rows, 1);

  *rows = (Rows){ box, n_rows, 0, describe, data, free_data };
  add_rows (rows);
  /* A scroll bar would make the list as tall as itself. */
  if (n_rows == 1)
    gtk_scrolled_window_set_policy (GTK_SCROLLED_WINDOW (scroller), GTK_POLICY_NEVER, GTK_POLICY_NEVER);
  gtk_widget_add_css_class (scroller, "card");
  gtk_widget_add_css_class (scroller, "path-list");
  g_signal_connect_data (scroller, "edge-reached", G_CALLBACK (on_edge_reached), rows, rows_free, 0);
  return scroller;
}
