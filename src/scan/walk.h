/* Runs a survey on several threads, and sends what they find to a keeper in batches. A folder's record always
 * arrives before its contents. */

#pragma once

#include "scan/survey.h"

typedef struct _AcreWalk AcreWalk;

typedef struct {
  AcreChunk *chunks; /* a list */
  gboolean is_final;
  GError *error; /* of the final one: why the root could not be read; may be stolen */
} AcreBatch;

/* Runs as an edit of the keeper. */
typedef void (*AcreBatchFunc) (AcreTree *tree, AcreBatch *batch, gpointer data);

/* Takes the survey's contents. The workers wait while `read_ahead` entries are on their way to the tree. The
 * keeper and `data` are borrowed until acre_walk_stop(). All calls belong in the keeper's thread. */
AcreWalk *acre_walk_new (
    const AcreSurvey *survey, guint read_ahead, AcreKeeper *keeper, AcreBatchFunc func, gpointer data);

/* Before the start: a new visit, for the caller to fill in. */
AcreVisit *acre_walk_add_start (AcreWalk *walk, const char *relative_path);
void acre_walk_start (AcreWalk *walk);

/* Complete from the first batch on. */
const AcreSurvey *acre_walk_get_survey (const AcreWalk *walk);

/* Sends what is waiting for a batch to fill. */
void acre_walk_flush (AcreWalk *walk);

/* Frees the walk as far as the caller goes, without waiting for a worker. No batch arrives afterwards. */
void acre_walk_stop (AcreWalk *walk);
