/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The texts, icons and bars of list cells. None of them changes its size with what it shows, so a live update
 * costs no layout. */

#pragma once

#include <gtk/gtk.h>

#include "query/query.h"

#define ACRE_ICON_SIZE 16

/* One line, at least `min_chars` wide. `xalign` is 0 or 1. */
GtkInscription *acre_cell_text_new (guint min_chars, float xalign, GtkInscriptionOverflow overflow);
/* Keeps the alignment whichever way the text runs. `text` is plain, or NULL. */
void acre_cell_text_set (GtkInscription *inscription, const char *text);

const char *acre_icon_name_of_type (AcreFileType type);
const char *acre_icon_name_of_entry (const AcreTree *tree, AcreNode node);

/* Draws a symbolic icon in the widget's colour, centred in its height and `start` pixels from its start. */
void acre_cell_draw_icon (GtkWidget *widget, GtkSnapshot *snapshot, const char *icon_name, int start);

/* The same for the icon of an entry, whose place the basket's takes if the entry is `collected`. */
void acre_cell_draw_entry_icon (
    GtkWidget *widget, GtkSnapshot *snapshot, const char *icon_name, int start, gboolean collected);

/* Gives the child `width` pixels from `start`, and its own height around `middle`. */
void acre_cell_place (GtkWidget *child, int start, int width, int middle);
/* Has the cell place its children again, after a change in what it shows. */
void acre_cell_reflow (GtkWidget *cell);

#define ACRE_TYPE_SHARE_BAR (acre_share_bar_get_type ())
G_DECLARE_FINAL_TYPE (AcreShareBar, acre_share_bar, ACRE, SHARE_BAR, GtkWidget)

AcreShareBar *acre_share_bar_new (void);
/* `share` is from 0 to 1, or negative for no bar. Without `color`, or with a clear one, it is the accent. */
void acre_share_bar_set (AcreShareBar *self, double share, const GdkRGBA *color);
