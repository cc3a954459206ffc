/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A one-shot main-loop timer that can be set again. While unset it causes no wake-ups. */

#pragma once

#include <glib.h>

typedef void (*AcreTimerFunc) (gpointer data);

/* Attached to the thread's default context. */
GSource *acre_timer_new (const char *name, AcreTimerFunc func, gpointer data);
void acre_timer_free (GSource *timer);

/* `time` is monotonic. A timer that is already set to an earlier time keeps it. */
void acre_timer_set (GSource *timer, gint64 time);
void acre_timer_set_in (GSource *timer, GTimeSpan delay);
void acre_timer_unset (GSource *timer);
gboolean acre_timer_is_set (GSource *timer);
