/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The status bar's button that gives the size of the Trash, and empties it. It is hidden while that is 0.
 *
 * Properties, both writable:
 *   bytes     guint64
 *   compact   gboolean: the size alone, for a narrow window */

#pragma once

#include <gtk/gtk.h>

#define ACRE_TYPE_TRASH_BUTTON (acre_trash_button_get_type ())
G_DECLARE_FINAL_TYPE (AcreTrashButton, acre_trash_button, ACRE, TRASH_BUTTON, GtkButton)
