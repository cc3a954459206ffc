/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Measures what a deletion gives back. One thread at a time. */

#pragma once

#include <gio/gio.h>

#include "remove/freed.h"
#include "tree/tree.h"

typedef struct _AcreFreedMeter AcreFreedMeter;

AcreFreedMeter *acre_freed_meter_new (void);
void acre_freed_meter_free (AcreFreedMeter *meter);

/* What is deleted from now on lies on the disk of this folder. Without this call nothing is measured. */
void acre_freed_meter_set_disk (AcreFreedMeter *meter, int folder);

/* Just before an entry is deleted, and once it has been. */
void acre_freed_meter_prepare (AcreFreedMeter *meter, const AcreEntry *entry);
void acre_freed_meter_count (AcreFreedMeter *meter, const char *name, const AcreEntry *entry);

/* Once, at the end. Unless cancelled, it may wait some seconds for a file system that frees late. */
void acre_freed_meter_finish (AcreFreedMeter *meter, GCancellable *cancellable);

const AcreFreed *acre_freed_meter_get_result (const AcreFreedMeter *meter);
