/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The .trashinfo records of a Trash. `info` is a descriptor of its "info" folder, and `name` that of the item
 * in "files". Functions that return an int give an errno value or 0. */

#pragma once

#include <glib.h>

#define ACRE_TRASH_RECORD_SUFFIX ".trashinfo"

/* Tells a record from a later one of the same name. All zero where there is none. */
typedef struct {
  guint32 digest;
  gint64 mtime_ns;
} AcreRecordStamp;

/* The path that the item came from, as the record has it: it may be relative to the top of the disk. NULL if
 * the record is missing or not whole. `stamp` may be NULL. */
char *acre_trash_record_read (int info, const char *name, AcreRecordStamp *stamp);

/* Writes a record under a name that neither `info` nor `files` has yet, and sets `name`. Leaves nothing
 * behind if it fails. */
int acre_trash_record_create (int info, int files, const char *origin, char **name);

/* Writes the record of an item that is in the Trash already. */
int acre_trash_record_replace (int info, const char *name, const char *origin);

/* Waits until the record, or with NULL the folder's list of records, is on the disk. */
int acre_trash_record_sync (int info, const char *name);

void acre_trash_record_remove (int info, const char *name);
