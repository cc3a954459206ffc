/* A main-loop source that calls a function once each time it is set. */

#include "watch/alarm.h"

typedef struct {
  GSource source;
  AcreAlarmFunc func;
  gpointer data;
} Alarm;

static gboolean
dispatch (GSource *source, GSourceFunc callback, gpointer user_data)
{
  Alarm *alarm = (Alarm *) source;

  acre_alarm_unset (source);
  alarm->func (alarm->data);
  return G_SOURCE_CONTINUE;
}

GSource *
acre_alarm_new (const char *name, AcreAlarmFunc func, gpointer data)
{
  static GSourceFuncs funcs = { .dispatch = dispatch };
  Alarm *alarm = (Alarm *) g_source_new (&funcs, sizeof (Alarm));

  alarm->func = func;
  alarm->data = data;
  g_source_set_static_name (&alarm->source, name);
  g_source_attach (&alarm->source, g_main_context_get_thread_default ());
  return &alarm->source;
}

void
acre_alarm_free (GSource *alarm)
{
  g_source_destroy (alarm);
  g_source_unref (alarm);
}

void
acre_alarm_set (GSource *alarm, gint64 time)
{
  if (!acre_alarm_is_set (alarm) || time < g_source_get_ready_time (alarm))
    g_source_set_ready_time (alarm, time);
}

void
acre_alarm_set_in (GSource *alarm, GTimeSpan delay)
{
  acre_alarm_set (alarm, g_get_monotonic_time () + delay);
}

void
acre_alarm_unset (GSource *alarm)
{
  g_source_set_ready_time (alarm, -1);
}

gboolean
acre_alarm_is_set (GSource *alarm)
{
  return g_source_get_ready_time (alarm) >= 0;
}
