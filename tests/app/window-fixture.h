/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Working the real window as a user does: its rows, its map and its dialogs. Paths are relative to its place.
 */

#pragma once

#include "session.h"

/* The label with this text in any window, or NULL. */
GtkWidget *find_anywhere (const char *text);
GtkWidget *wait_anywhere (const char *text);

/* Waits for the dialog that has the text. */
GtkWidget *wait_for_dialog (const char *text);
/* And until it no longer ignores clicks. */
GtkWidget *wait_for_clickable_dialog (const char *text);
/* At once, even if the dialog still ignores clicks. */
void click_dialog_button (GtkWidget *dialog, const char *button);
/* Clicks its button, and gives the keyboard back to the window under it. */
void answer_dialog (const char *text, const char *button);

/* Waits for the sidebar's row that has the text, and returns the text's widget. */
GtkWidget *wait_for_row (AcreWindow *window, const char *text);
/* `key` is a modifier such as "ctrl", or NULL. */
void click_row (AcreWindow *window, const char *text, const char *key);
void point_at_cell (AcreWindow *window, const char *path);
void click_cell (AcreWindow *window, const char *path, const char *key);

void select_entries (AcreWindow *window, const char *first, ...) G_GNUC_NULL_TERMINATED;
guint count_selected (AcreWindow *window);
AcreBasket *basket_of (AcreWindow *window);
const AcreReclaim *reclaim_of (AcreBasket *basket);
void wait_until_idle (AcreWindow *window);

/* On disk, without following a link. */
gboolean has_file (AcreWindow *window, const char *path);
