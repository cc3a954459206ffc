/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The cell widgets of one list, and the rows that they sit in. GTK keeps some two hundred rows ready; a cell
 * here is filled only when it comes on screen, which can be during an allocation. */

#pragma once

#include <gtk/gtk.h>

typedef struct {
  GtkWidget *(*create) (gpointer owner);
  /* Must not change the size that the cell asks for, nor its style classes. */
  void (*fill) (gpointer owner, GtkWidget *cell, guint position);
  gboolean in_column; /* of a GtkColumnView */
} AcreCellKind;

typedef struct _AcreRowCells AcreRowCells;

/* Free it after the list view. */
AcreRowCells *acre_row_cells_new (void);
void acre_row_cells_free (AcreRowCells *cells);

/* `kind` is static. */
GtkListItemFactory *
acre_row_cells_new_factory (AcreRowCells *cells, const AcreCellKind *kind, gpointer owner);

/* Fills those on screen again. */
void acre_row_cells_refill (AcreRowCells *cells);

/* The rows on screen are those from `first` up to `end`. FALSE if there are none. */
gboolean acre_row_cells_get_shown (AcreRowCells *cells, guint *first, guint *end);

/* The row widget, or NULL if the position is far from the screen. */
GtkWidget *acre_row_cells_get_row (AcreRowCells *cells, guint position);

/* The position of the row that is or holds the widget, which may be NULL; or GTK_INVALID_LIST_POSITION. */
guint acre_row_cells_locate (AcreRowCells *cells, GtkWidget *widget);

/* The row that is or holds the widget, or NULL. */
GtkWidget *acre_row_of (GtkWidget *widget);
