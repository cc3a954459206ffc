/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A one-shot main-loop timer that can be set again. */

#include "watch/timer.h"

static gboolean
dispatch (GSource *source, GSourceFunc callback, gpointer user_data)
{
  acre_timer_unset (source);
  ((AcreTimerFunc) (void (*) (void)) callback) (user_data);
  return G_SOURCE_CONTINUE;
}

GSource *
acre_timer_new (const char *name, AcreTimerFunc func, gpointer data)
{
  static GSourceFuncs funcs = { .dispatch = dispatch };
  GSource *timer = g_source_new (&funcs, sizeof (GSource));

  g_source_set_callback (timer, G_SOURCE_FUNC (func), data, NULL);
  g_source_set_static_name (timer, name);
  g_source_attach (timer, g_main_context_get_thread_default ());
  return timer;
}

void
acre_timer_free (GSource *timer)
{
  g_source_destroy (timer);
  g_source_unref (timer);
}

void
acre_timer_set (GSource *timer, gint64 time)
{
  if (!acre_timer_is_set (timer) || time < g_source_get_ready_time (timer))
    g_source_set_ready_time (timer, time);
}

void
acre_timer_set_in (GSource *timer, GTimeSpan delay)
{
  acre_timer_set (timer, g_get_monotonic_time () + delay);
}

void
acre_timer_unset (GSource *timer)
{
  g_source_set_ready_time (timer, -1);
}

gboolean
acre_timer_is_set (GSource *timer)
{
  return g_source_get_ready_time (timer) >= 0;
}
