/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Decides when to audit, that is, to poll every folder once, including those that inotify covers.
 *
 * A file can be hard-linked, written through the new name, and unlinked before that name is read. No event
 * names the file that grew, so only reading every file's size finds the change. */

#pragma once

#include "watch/poller.h"

typedef struct _AcreAuditScheduler AcreAuditScheduler;

/* Borrows the tree, and the poller that carries the audits out. */
AcreAuditScheduler *acre_audit_scheduler_new (const AcreTree *tree, AcrePoller *poller);
void acre_audit_scheduler_free (AcreAuditScheduler *scheduler);

/* Schedules an audit, unless one is due sooner. */
void acre_audit_scheduler_schedule (AcreAuditScheduler *scheduler);

/* A hard link was created or removed. */
void acre_audit_scheduler_note_link_activity (AcreAuditScheduler *scheduler);

/* A file may have been written through a name that was gone before it could be read. Nearly all activity
 * allows that, so it causes an audit only around hard-link activity, or in a pause, which could hide some. */
void acre_audit_scheduler_note_unseen_write (AcreAuditScheduler *scheduler, gboolean paused);
