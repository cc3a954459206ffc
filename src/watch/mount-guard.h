/* Notices when something is mounted or unmounted in or above a root, of which inotify says little or nothing.
 */

#pragma once

#include "watch/agenda.h"

typedef struct _AcreMountGuard AcreMountGuard;

/* Puts the mount points that change below `real_root` on the agenda, which it borrows, and then calls
 * `changed`. */
AcreMountGuard *acre_mount_guard_new (const char *real_root,
                                      const AcreTree *tree,
                                      AcreAgenda *agenda,
                                      void (*changed) (gpointer data),
                                      gpointer data);
void acre_mount_guard_free (AcreMountGuard *guard);

/* A folder that moves takes its mount points along, of which the kernel gives no notice. */
void acre_mount_guard_check (AcreMountGuard *guard);
