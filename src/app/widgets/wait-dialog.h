/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A dialog with a spinner, for work that mostly ends too soon to need one. */

#pragma once

#include <gtk/gtk.h>

/* Returns a cancellable for the work, which `outer` and the dialog's Cancel button both cancel. The dialog
 * appears after a moment. When the work has ended, cancel it to close the dialog. `heading` is static. */
GCancellable *acre_show_wait_dialog (GtkWidget *parent, const char *heading, GCancellable *outer);
