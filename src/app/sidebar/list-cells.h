/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The cells of the List's four columns. */

#pragma once

#include <gtk/gtk.h>

#include "query/listing.h"

/* What a row of the List is about. */
typedef struct {
  const AcreTree *tree;
  AcreNode node; /* ACRE_NO_NODE if it has gone since it was listed */
  AcreListingRow row;
  AcreMetric metric;
  gboolean collected; /* it is in the basket, or in a folder that is */
} AcreListedEntry;

/* Signals:
 *   toggled (guint64 folder)   the expander was clicked */
#define ACRE_TYPE_NAME_CELL (acre_name_cell_get_type ())
G_DECLARE_FINAL_TYPE (AcreNameCell, acre_name_cell, ACRE, NAME_CELL, GtkWidget)

GtkWidget *acre_name_cell_new (void);
/* Also describes the whole row to screen readers. */
void acre_name_cell_show (GtkWidget *cell, const AcreListedEntry *entry);

/* In pixels: the room before the name of a row at that depth. */
int acre_name_cell_get_text_start (guint depth);

/* The width of a cell of any other column, in characters. */
int acre_figure_cell_get_chars (AcreSort column, const AcreTree *tree);

GtkWidget *acre_size_cell_new (void);
void acre_size_cell_show (GtkWidget *cell, const AcreListedEntry *entry);

GtkWidget *acre_items_cell_new (void);
void acre_items_cell_show (GtkWidget *cell, const AcreListedEntry *entry);

GtkWidget *acre_modified_cell_new (void);
void acre_modified_cell_show (GtkWidget *cell, const AcreListedEntry *entry);
