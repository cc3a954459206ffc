/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The places that the start page offers by itself: Home, the root file system, disks, mounted servers and All
 * Disks. */

#pragma once

#include <gio/gio.h>

typedef struct {
  char *title;
  GIcon *icon;
  GFile *root;     /* NULL until the volume is mounted */
  GVolume *volume; /* set if it is not mounted */
} AcreVolume;

/* Of AcreVolume. Reads the mount table, but touches no file system. */
GPtrArray *acre_volumes_list (GVolumeMonitor *monitor);

gboolean acre_volumes_have_root (GPtrArray *volumes, GFile *root);
