/* A main-loop source that calls a function once each time it is set, and costs nothing in between. */

#pragma once

#include <glib.h>

typedef void (*AcreAlarmFunc) (gpointer data);

/* Attached to the thread's default context. */
GSource *acre_alarm_new (const char *name, AcreAlarmFunc func, gpointer data);
void acre_alarm_free (GSource *alarm);

/* In monotonic time. An alarm that is already set for earlier stays so. */
void acre_alarm_set (GSource *alarm, gint64 time);
void acre_alarm_set_in (GSource *alarm, GTimeSpan delay);
void acre_alarm_unset (GSource *alarm);
gboolean acre_alarm_is_set (GSource *alarm);
