/* Puts the chunks that workers have read into the tree, and tells an observer what came of it. */

#pragma once

#include "scan/visit.h"

typedef struct {
  AcreTree *tree;
  GHashTable
      *listers; /* folder → the AcreVisit that began to list it last; shared by all scans of the tree */
  const AcreObserver *observer; /* or NULL */
  gpointer observer_data;
  gboolean live;  /* a refresh, not a scan */
  gboolean alone; /* nothing else has added to the tree since the scan began */
} AcreMerge;

GHashTable *acre_merge_new_listers (void);

void acre_merge_chunk (const AcreMerge *merge, AcreChunk *chunk);
/* After a series of chunks. */
void acre_merge_finish (const AcreMerge *merge);
