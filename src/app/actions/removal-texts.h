/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The sentences that describe a removal. */

#pragma once

#include "query/reclaim.h"
#include "remove/removal.h"

/* The name of a single item, shortened to fit a menu, or else "3 items". */
char *acre_describe_targets (const AcreTargets *targets);

/* "2.1 GB", or "at least 2.1 GB". */
char *acre_describe_reclaim (const AcreReclaim *reclaim);

/* What a finished removal came to, or NULL if nothing. `done` are its targets with ACRE_OUTCOME_DONE, and
 * `reclaim` is what they would free once they leave the Trash, or NULL if that is unknown. */
char *acre_describe_removal (AcreRemoval *removal,
                             const AcreTargets *done,
                             const AcreReclaim *reclaim,
                             gboolean complete);

/* Why the Trash did not take some items of a finished run, or NULL if it took all that it was offered. */
char *acre_describe_missing_trash (AcreRemoval *trashing);
