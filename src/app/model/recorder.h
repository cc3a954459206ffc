/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Writes a place's tree and sites to the remembered visits, keeping one visit for the whole time it is open.
 */

#pragma once

#include "layout/layout.h"
#include "scan/scanner.h"

/* Signals:
 *   failed (GError *reason)              for want of space, only once in a process
 *   saved (gint64 time, guint stamp)     the visit's time, and the stamp that the tree's root had */
#define ACRE_TYPE_RECORDER (acre_recorder_get_type ())
G_DECLARE_FINAL_TYPE (AcreRecorder, acre_recorder, ACRE, RECORDER, GObject)

AcreRecorder *acre_recorder_new (AcreTreeStore *store, AcreLayout *layout);

/* How the place is scanned, which is stored for scheduled records to do the same. */
void acre_recorder_set_source (AcreRecorder *self, GFile *root, const AcreScanOptions *options);

/* Saves in the background, if the settings allow and the disk is not short of space. The application does not
 * quit before it is done. */
void acre_recorder_save (AcreRecorder *self);

/* Removes all that is remembered of a place, or with NULL of every place. Recorders that exist now and write
 * to such a place stop for good. */
void acre_forget_async (GFile *place, GAsyncReadyCallback callback, gpointer user_data);
gboolean acre_forget_finish (GAsyncResult *result, GError **error);
