/* Runs a survey on several threads, which put what they find in an outbox. A folder's record always goes in
 * before its contents. */

#pragma once

#include "scan/outbox.h"
#include "scan/survey.h"

typedef struct _AcreWalk AcreWalk;

/* Takes the survey's contents. All calls belong in the tree store's thread. */
AcreWalk *acre_walk_new (const AcreSurvey *survey, AcreOutbox *outbox);

/* Before the start: a new visit, for the caller to fill in. */
AcreVisit *acre_walk_add_start (AcreWalk *walk, const char *relative_path);
void acre_walk_start (AcreWalk *walk);

/* Complete from the first batch on. */
const AcreSurvey *acre_walk_get_survey (const AcreWalk *walk);

/* Closes the outbox, and frees the walk as far as the caller goes, without waiting for a worker. */
void acre_walk_stop (AcreWalk *walk);
