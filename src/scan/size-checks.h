/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Corrects the sizes that a network or FUSE file system reports, where they cannot be true. */

#pragma once

#include "scan/folder-job.h"

/* What has been learnt of each device, across the scans of one tree. Any thread may use it. */
typedef struct _AcreSizeChecks AcreSizeChecks;

AcreSizeChecks *acre_size_checks_new (void);
AcreSizeChecks *acre_size_checks_ref (AcreSizeChecks *checks);
void acre_size_checks_unref (AcreSizeChecks *checks);

/* For an entry of the job's folder, other than a subfolder. Estimates a disk usage that is missing or absurd,
 * and keeps files that merely share an inode number from passing for hard links. May block. */
void acre_size_checks_correct_entry (AcreSizeChecks *checks,
                                     GFile *root,
                                     const AcreFolderJob *job,
                                     AcreEntry *entry,
                                     GCancellable *cancellable);

/* Some file systems give a folder the size of all that is in it. These take that out of the folder's own
 * sizes: by comparing them with its `contents`, or only if the device is already known for it. */
void acre_size_checks_correct_listed_folder (AcreSizeChecks *checks,
                                             AcreEntry *folder,
                                             const AcreContents *contents);
void acre_size_checks_correct_folder (AcreSizeChecks *checks, AcreEntry *folder);
