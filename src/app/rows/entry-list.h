/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A flat list of two-line rows, for every page but the List. A row that stands for an entry shares selection
 * and hover with the map, has its context menu, and when activated takes the map to it.
 *
 * Signals:
 *   chosen (guint position)   a row without a handle was clicked or activated
 *   entered ()                a folder was activated, and fills the map now */

#pragma once

#include "app/model/view-state.h"

/* All texts are plain, and may be NULL. */
typedef struct {
  AcreHandle handle;     /* or ACRE_NO_HANDLE */
  const char *icon_name; /* static */
  char *title;
  char *subtitle;
  char *value;         /* at the end of the first line, such as a size */
  double share;        /* the bar under the value, from 0 to 1; negative for none */
  GdkRGBA color;       /* of the bar; zeroed for the accent colour */
  gboolean is_heading; /* of the rows under it; it has no handle or icon */
} AcreRow;

/* An array of AcreRow that frees their texts. It can be filled in a worker. */
GArray *acre_rows_new (void);
/* Adds a row with the entry's handle, icon and name, the way to it from `folder` as subtitle, and neither
 * value nor bar. The row is borrowed until the next is added. */
AcreRow *acre_rows_add_entry (GArray *rows, const AcreTree *tree, AcreNode node, AcreNode folder);

#define ACRE_TYPE_ENTRY_LIST (acre_entry_list_get_type ())
G_DECLARE_FINAL_TYPE (AcreEntryList, acre_entry_list, ACRE, ENTRY_LIST, GtkWidget)

/* `label` names the list for screen readers. It scrolls by itself. */
AcreEntryList *acre_entry_list_new (AcreViewState *state, const char *label);

/* Takes the rows. The view stays on the entries that it shows, or with `reset` goes to the top. */
void acre_entry_list_set_rows (AcreEntryList *self, GArray *rows, gboolean reset);
/* Borrowed; NULL past the end. */
const AcreRow *acre_entry_list_get_row (AcreEntryList *self, guint position);

/* What is shown once rows are set and there are none. The texts are plain; `description` may be NULL. */
void acre_entry_list_set_placeholder (AcreEntryList *self,
                                      const char *icon_name,
                                      const char *title,
                                      const char *description);

/* A line of small print to go above a list. It starts hidden. */
GtkLabel *acre_list_summary_new (void);
