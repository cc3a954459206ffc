/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What a list or the map shows when it has nothing: an icon, a title and a description. Where room is short
 * the icon goes, whereas an AdwStatusPage would scroll the words out of sight. */

#pragma once

#include <gtk/gtk.h>

#define ACRE_TYPE_PLACEHOLDER (acre_placeholder_get_type ())
G_DECLARE_FINAL_TYPE (AcrePlaceholder, acre_placeholder, ACRE, PLACEHOLDER, GtkWidget)

/* It starts hidden. */
AcrePlaceholder *acre_placeholder_new (void);

/* The texts are plain; `description` may be NULL. */
void acre_placeholder_set (AcrePlaceholder *self,
                           const char *icon_name,
                           const char *title,
                           const char *description);
