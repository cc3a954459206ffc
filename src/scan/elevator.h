/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Queues the folders of each spinning disk by their position, and hands them out in sweeps from low to high.
 * It has no lock of its own. */

#pragma once

#include "scan/disk-profile.h"
#include "scan/folder-job.h"

typedef struct _AcreElevator AcreElevator;

AcreElevator *acre_elevator_new (void);
void acre_elevator_free (AcreElevator *elevator);

/* Whether the folders of this device are to be located and pushed here. */
gboolean acre_elevator_wants (const AcreElevator *elevator, guint64 device);

/* Takes the job, which has a position. `n_found` jobs come from the same listing. */
void acre_elevator_push (AcreElevator *elevator, AcreFolderJob *job, guint n_found);

/* Whether a job is queued whose disk can take another reader. */
gboolean acre_elevator_can_pop (const AcreElevator *elevator);
AcreFolderJob *acre_elevator_pop (AcreElevator *elevator);

/* After each step on a local device. `was_popped` if its job came from here. */
void acre_elevator_end_step (
    AcreElevator *elevator, guint64 device, gboolean was_popped, const AcreStepCost *cost, guint n_entries);
