/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What a window shows in place of a map. */

#pragma once

#include <adwaita.h>

/* While a snapshot loads or a server answers. */
GtkWidget *acre_waiting_page_new (void);

/* Says whether the location is missing, unreadable or something else. `file` is NULL for standard input. */
GtkWidget *acre_failure_page_new (GFile *file, const GError *error);

/* For text that holds a command: it can be copied, and wraps without added hyphens. */
void acre_label_make_copyable (GtkLabel *label);
