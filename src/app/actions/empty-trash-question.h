/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The question before the Trash of a disk is emptied. It reads the Trash, and lists every item by the path
 * that it came from. */

#pragma once

#include <gtk/gtk.h>

#include "remove/removal.h"

/* `location` is anything on the disk. */
void acre_ask_empty_trash_async (GtkWidget *parent,
                                 GFile *location,
                                 GCancellable *cancellable,
                                 GAsyncReadyCallback callback,
                                 gpointer user_data);
/* The removal that the user agreed to, not yet run, or NULL. `was_empty` is set if there was nothing to ask.
 */
AcreRemoval *acre_ask_empty_trash_finish (GAsyncResult *result, gboolean *was_empty);
