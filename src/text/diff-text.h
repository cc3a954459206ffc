/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Words the changes of a diff, alike for the window and the command line. */

#pragma once

#include "query/diff.h"

/* "+1.2 GB", and "New folder" or "120 smaller changes". */
char *acre_text_from_growth (gint64 growth, AcreMetric metric);
char *acre_text_from_change (const AcreChange *change, AcreMetric metric);
