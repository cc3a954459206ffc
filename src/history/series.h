/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The disk usage of a place's folders at each visit. It is summed from the deltas, without their trees. */

#pragma once

#include "snapshot/visit-folder.h"

/* Remembers the sizes of all folders in the whole visits that it had to load. For one thread at a time. */
typedef struct _AcreSeriesReader AcreSeriesReader;

AcreSeriesReader *acre_series_reader_new (void);
void acre_series_reader_free (AcreSeriesReader *self);

/* Of AcreVisit, oldest first, for the folder with these names below the root. Where it was not there, its
 * size is 0. Visits that cannot be read are left out. */
GArray *acre_series_read (AcreSeriesReader *self, AcreVisitFolder *folder, const char *const *names);

/* Maps the name of each folder in that one that has ever changed to its series. */
GHashTable *
acre_series_read_children (AcreSeriesReader *self, AcreVisitFolder *folder, const char *const *names);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (AcreSeriesReader, acre_series_reader_free)
