/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Making and dismissing a toast, with the workarounds that libadwaita 1.2 needs. */

#pragma once

#include <adwaita.h>

/* `text` is plain. */
AdwToast *acre_toast_new (const char *text);
/* That text, until the toast gets a custom title. */
char *acre_toast_dup_text (AdwToast *toast);

/* In place of adw_toast_set_custom_title(), for a toast that has just been shown. */
void acre_toast_set_title_widget (AdwToast *toast, GtkWidget *title);

/* In place of adw_toast_dismiss(). A toast that is still sliding in may go only once it has arrived. */
void acre_toast_dismiss (AdwToast *toast);
