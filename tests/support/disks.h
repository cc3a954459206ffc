/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Real disks for tests: loop devices in memory, mounted in the test's own namespace, that can be filled up.
 */

#pragma once

#include "support.h"

typedef struct {
  char *path;          /* the mount point */
  char *filler;        /* the folder in it that the fill functions use */
  GSubprocess *server; /* of a FUSE file system, or NULL */
} AcreTestDisk;

/* Belongs at the start of main(), before there are threads. Without it no disk is mounted. */
void acre_test_allow_disks (void);

/* After acre_test_init(). `type` is "ext4", "ext3", "xfs", "btrfs" or "exfat". An ext4 disk has no reserved
 * blocks and a few hundred inodes. Returns NULL, with the test marked as skipped, if this machine cannot
 * mount it.
 */
AcreTestDisk *acre_test_disk_new (const char *type, guint megabytes);
/* `options` are for mkfs, in place of the usual ones; or NULL. */
AcreTestDisk *acre_test_disk_new_with_options (const char *type, guint megabytes, const char *options);
void acre_test_disk_free (AcreTestDisk *disk);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (AcreTestDisk, acre_test_disk_free)

/* Belongs at the start of main(), before acre_test_init() or acre_test_start_desktop(). The program goes on
 * as an unprivileged user, whose HOME and XDG folders lie on a new ext4 disk; XDG_RUNTIME_DIR does not. Where
 * that cannot be arranged, the whole program is reported as skipped, with the reason, and exits.
 *
 * The disk lasts as long as the program. Its filler lies outside HOME. */
const AcreTestDisk *acre_test_move_home_to_disk (guint megabytes);

/* Takes all free blocks but for `bytes_left`, rounded down to blocks. With 0, statvfs() shows none available.
 * May be called again after space has come free. */
void acre_test_disk_fill_blocks (const AcreTestDisk *disk, guint64 bytes_left);
/* Takes all free inodes of an ext4 disk, and leaves its blocks. */
void acre_test_disk_fill_inodes (const AcreTestDisk *disk);
/* Gives back what the two took. */
void acre_test_disk_unfill (const AcreTestDisk *disk);

/* What df shows as available. */
guint64 acre_test_disk_available (const AcreTestDisk *disk);
