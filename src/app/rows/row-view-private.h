/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The fields of AcreRowView, shared by the files that implement it. */

#pragma once

#include "app/rows/row-model.h"
#include "app/rows/row-view.h"

struct _AcreRowView {
  GtkWidget parent_instance;

  AcreViewState *state;
  AcreRowModel *model;
  AcreRowCells *cells;
  GtkWidget *scroller;
  GtkWidget *list;

  AcreHandle last_selected;
  AcreHandle detached_cursor; /* the cursor's entry, while the focus is not on its row */
  AcreHandle revealed;        /* waits for its row to be laid out */
  gboolean reveal_at_top;
  guint chosen;          /* where the focus returns to, in place of the selection */
  gboolean changed;      /* since the last layout */
  gboolean newly_mapped; /* no rows were set since the list came on screen */
  guint tick;

  AcreHandle hover;       /* as set from here */
  GtkWidget *hovered_row; /* weak; the row that shows the view state's hover */
};

/* row-view.c */
void acre_row_view_activate (AcreRowView *self, guint position);

/* row-view-input.c */
void acre_row_view_add_controllers (AcreRowView *self);
void acre_row_view_show_hover (AcreRowView *self);
