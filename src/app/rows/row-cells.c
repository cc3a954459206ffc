/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Makes and fills the cells of a list, and maps rows to positions and back. */

#include "app/rows/row-cells.h"

struct _AcreRowCells {
  GQueue cells;
};

typedef struct {
  AcreRowCells *cells;
  const AcreCellKind *kind;
  gpointer owner;
} FactoryData;

typedef struct {
  GList link;
  FactoryData factory_data;
  GtkListItem *item;
  GtkWidget *widget;
} Cell;

#define CELL_KEY "acre-row-cell"

static guint
position_of (const Cell *cell)
{
  return gtk_list_item_get_position (cell->item);
}

static gboolean
is_shown (const Cell *cell)
{
  return gtk_widget_get_mapped (cell->widget) && position_of (cell) != GTK_INVALID_LIST_POSITION;
}

static void
fill (Cell *cell)
{
  if (is_shown (cell))
    cell->factory_data.kind->fill (cell->factory_data.owner, cell->widget, position_of (cell));
}

static void
cell_free (gpointer data)
{
  Cell *cell = data;

  g_signal_handlers_disconnect_by_data (cell->widget, cell);
  g_queue_unlink (&cell->factory_data.cells->cells, &cell->link);
  g_object_unref (cell->widget);
  g_free (cell);
}

static void
on_setup (GtkListItemFactory *factory, GtkListItem *item, FactoryData *factory_data)
{
  Cell *cell = g_new (Cell, 1);

  *cell = (Cell){ { .data = cell },
                  *factory_data,
                  item,
                  g_object_ref_sink (factory_data->kind->create (factory_data->owner)) };
  g_queue_push_tail_link (&factory_data->cells->cells, &cell->link);
  g_object_set_data_full (G_OBJECT (item), CELL_KEY, cell, cell_free);
  g_signal_connect_data (cell->widget, "map", G_CALLBACK (fill), cell, NULL,
                         G_CONNECT_SWAPPED | G_CONNECT_AFTER);
  gtk_list_item_set_child (item, cell->widget);
  /* In GTK 4.8 a column's cell and its row would both take a click, and Ctrl+click would toggle twice. */
  gtk_list_item_set_selectable (item, !factory_data->kind->in_column);
}

static void
on_bind (GtkListItemFactory *factory, GObject *item)
{
  fill (g_object_get_data (item, CELL_KEY));
}

static void
on_teardown (GtkListItemFactory *factory, GObject *item)
{
  g_object_set_data (item, CELL_KEY, NULL);
}

static void
factory_data_free (gpointer factory_data, GClosure *closure)
{
  g_free (factory_data);
}

AcreRowCells *
acre_row_cells_new (void)
{
  return g_new0 (AcreRowCells, 1);
}

void
acre_row_cells_free (AcreRowCells *cells)
{
  g_warn_if_fail (g_queue_is_empty (&cells->cells));
  g_free (cells);
}

GtkListItemFactory *
acre_row_cells_new_factory (AcreRowCells *cells, const AcreCellKind *kind, gpointer owner)
{
  GtkListItemFactory *factory = gtk_signal_list_item_factory_new ();
  FactoryData factory_data = { cells, kind, owner };

  g_signal_connect_data (factory, "setup", G_CALLBACK (on_setup),
                         g_memdup2 (&factory_data, sizeof factory_data), factory_data_free,
                         G_CONNECT_DEFAULT);
  g_signal_connect (factory, "bind", G_CALLBACK (on_bind), NULL);
  g_signal_connect (factory, "teardown", G_CALLBACK (on_teardown), NULL);
  return factory;
}

void
acre_row_cells_refill (AcreRowCells *cells)
{
  for (GList *link = cells->cells.head; link != NULL; link = link->next)
    fill (link->data);
}

gboolean
acre_row_cells_get_shown (AcreRowCells *cells, guint *first, guint *end)
{
  *first = G_MAXUINT;
  *end = 0;
  for (GList *link = cells->cells.head; link != NULL; link = link->next) {
    if (is_shown (link->data)) {
      *first = MIN (*first, position_of (link->data));
      *end = MAX (*end, position_of (link->data) + 1);
    }
  }
  return *first < *end;
}

GtkWidget *
acre_row_cells_get_row (AcreRowCells *cells, guint position)
{
  for (GList *link = cells->cells.head; link != NULL && position != GTK_INVALID_LIST_POSITION;
       link = link->next)
    if (position_of (link->data) == position)
      return acre_row_of (((Cell *) link->data)->widget);
  return NULL;
}

guint
acre_row_cells_locate (AcreRowCells *cells, GtkWidget *widget)
{
  GtkWidget *row = acre_row_of (widget);

  for (GList *link = cells->cells.head; link != NULL && row != NULL; link = link->next) {
    const Cell *cell = link->data;

    if (gtk_widget_is_ancestor (cell->widget, row))
      return position_of (cell);
  }
  return GTK_INVALID_LIST_POSITION;
}

GtkWidget *
acre_row_of (GtkWidget *widget)
{
  while (widget != NULL && !g_str_equal (gtk_widget_get_css_name (widget), "row"))
    widget = gtk_widget_get_parent (widget);
  return widget;
}
