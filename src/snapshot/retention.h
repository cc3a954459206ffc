/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Decides which remembered visits to keep. It touches no file. */

#pragma once

#include <glib.h>

/* A place keeps its latest visits, and the last one of each of its latest days, weeks and months that had
 * any. More allows finer comparisons, and takes more space. */
#define ACRE_KEPT_LATEST 100
#define ACRE_KEPT_DAYS 60
#define ACRE_KEPT_WEEKS 52
#define ACRE_KEPT_MONTHS 60

#define ACRE_KEPT_PLACES 50
#define ACRE_KEPT_BYTES (256 * 1000 * 1000)

typedef struct {
  guint place; /* the same for all visits of one place */
  gint64 time;
  guint64 size;    /* of its files */
  gboolean pinned; /* kept whatever the bounds */
  gboolean keep;   /* the result */
  guint n_later;   /* private */
} AcreStoredVisit;

/* Sorts the visits, newest first, and sets `keep`. Past ACRE_KEPT_BYTES, the oldest go first: those before
 * their place's ACRE_KEPT_LATEST, then all but each place's last, and then those. */
void acre_retention_decide (GArray *visits);
