/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Mounts for tests, in a namespace of their own. Where can_mount() or mount_mirror() fail, they mark the test
 * as skipped, with the reason. */

#pragma once

#include "scanning.h"

/* A mount namespace of this process's own, inside a user namespace if asked for or needed. Belongs at the
 * start of main(), before there are threads. */
gboolean enter_namespace (gboolean new_user);

/* Writes to a file in /proc. */
gboolean write_setting (const char *path, const char *text);

gboolean can_mount (void);

/* Both make the mount point if it is missing. */
void mount_tmpfs (const char *target);
void mount_bind (const char *source, const char *target);
void unmount (const char *target);

/* These start fuse-mirror.c, fuse-fat.c and fuse-liar.c. */
GSubprocess *mount_mirror (const char *source, const char *target);
GSubprocess *mount_fat (const char *source, const char *target);
GSubprocess *mount_liar (const char *source, const char *target, const char *lies);
void unmount_mirror (GSubprocess *server, const char *target);
