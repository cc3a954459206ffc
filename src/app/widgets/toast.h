/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The one way to make a toast, and to show it in a window. */

#pragma once

#include <adwaita.h>

/* `text` is plain. It wraps to fit the window, since its end matters as much as its start. */
AdwToast *acre_toast_new (const char *text);

/* Both take the toast. The first queues it behind earlier ones; the second dismisses all earlier ones. */
void acre_toast_queue (AdwToastOverlay *overlay, AdwToast *toast);
void acre_toast_show_now (AdwToastOverlay *overlay, AdwToast *toast);

/* In place of adw_toast_dismiss(). A toast that is still sliding in goes once it has arrived. */
void acre_toast_dismiss (AdwToast *toast);
