/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The one way to show a toast in a window. Its text wraps to fit, since its end matters as much as its start.
 */

#pragma once

#include "compat/toast.h"

/* Both take a toast from acre_toast_new(). The first queues it behind earlier ones; the second dismisses all
 * earlier ones. */
void acre_toast_queue (AdwToastOverlay *overlay, AdwToast *toast);
void acre_toast_show_now (AdwToastOverlay *overlay, AdwToast *toast);

/* Dismisses those that have a button. */
void acre_toast_dismiss_offers (AdwToastOverlay *overlay);
