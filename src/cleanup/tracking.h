/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Finds out whether version control tracks anything in a folder. It asks every repository above the folder,
 * also beyond the scanned place, and reads each once. */

#pragma once

#include <glib.h>

typedef enum {
  ACRE_TRACKED_NO,
  ACRE_TRACKED_YES,
  ACRE_TRACKED_UNKNOWN, /* a repository is unreadable, or is not git's */
} AcreTracked;

typedef struct _AcreTracking AcreTracking;

AcreTracking *acre_tracking_new (void);
void acre_tracking_free (AcreTracking *tracking);

/* `folder` is an absolute path without symbolic links. Blocks. */
AcreTracked acre_tracking_check (AcreTracking *tracking, const char *folder);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (AcreTracking, acre_tracking_free)
