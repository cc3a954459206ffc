/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Decides when to poll every folder once, to find writes through short-lived hard links. */

#include "watch/audit-scheduler.h"

#include "watch/timer.h"

/* An audit waits this long, plus this many microseconds per entry unless there is hard-link activity. That
 * keeps audits well under 1% of a core on a disk that is always busy. */
#define AUDIT_DELAY (250 * G_TIME_SPAN_MILLISECOND)
#define AUDIT_DELAY_PER_ENTRY 500

/* Hard-link activity and an unseen write count as related if they are at most this far apart. */
#define ACTIVITY_WINDOW (10 * G_TIME_SPAN_SECOND)

struct _AcreAuditScheduler {
  const AcreTree *tree;
  GSource *timer;
  gint64 link_activity_until;
  gint64 unseen_write_until;
};

static void
start_audit (gpointer poller)
{
  acre_poller_audit (poller);
}

AcreAuditScheduler *
acre_audit_scheduler_new (const AcreTree *tree, AcrePoller *poller)
{
  AcreAuditScheduler *scheduler = g_new0 (AcreAuditScheduler, 1);

  scheduler->tree = tree;
  scheduler->timer = acre_timer_new ("AcreAuditScheduler", start_audit, poller);
  return scheduler;
}

void
acre_audit_scheduler_free (AcreAuditScheduler *scheduler)
{
  acre_timer_free (scheduler->timer);
  g_free (scheduler);
}

void
acre_audit_scheduler_schedule (AcreAuditScheduler *scheduler)
{
  AcreTotals totals = acre_tree_totals (scheduler->tree, ACRE_ROOT);
  gint64 n_entries =
      g_get_monotonic_time () < scheduler->link_activity_until ? 0 : (gint64) totals.files + totals.folders;

  acre_timer_set_in (scheduler->timer, AUDIT_DELAY + AUDIT_DELAY_PER_ENTRY * n_entries);
}

void
acre_audit_scheduler_note_link_activity (AcreAuditScheduler *scheduler)
{
  gint64 now = g_get_monotonic_time ();

  scheduler->link_activity_until = now + ACTIVITY_WINDOW;
  if (now < scheduler->unseen_write_until || acre_timer_is_set (scheduler->timer))
    acre_audit_scheduler_schedule (scheduler);
}

void
acre_audit_scheduler_note_unseen_write (AcreAuditScheduler *scheduler, gboolean paused)
{
  gint64 now = g_get_monotonic_time ();

  scheduler->unseen_write_until = now + ACTIVITY_WINDOW;
  if (now < scheduler->link_activity_until || paused)
    acre_audit_scheduler_schedule (scheduler);
}
