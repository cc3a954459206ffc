/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Learns from the steps of a scan how a disk behaves: whether to read it in the order of its blocks, and with
 * how many requests at once. It has no lock of its own, and no clock. */

#pragma once

#include <glib.h>

/* What one step of a worker took. */
typedef struct {
  gint64 start, end; /* monotonic */
  guint n_sleeps;
  guint n_beside; /* other steps that were running when it began */
  gboolean read;  /* from the disk, and not only from the cache */
} AcreStepCost;

typedef struct {
  gboolean is_ordered;

  /* Private. */
  gboolean says_rotational, seeks;
  guint n_reads, n_cached;
  int n_slow;
  gboolean is_wide, in_trial;
  guint n_wins, n_in_window, windows_to_trial;
  gint64 window_start, usual_duration, trial_duration;
} AcreDiskProfile;

/* Whether the kernel calls the device rotational, and has a reason to: virtual disks say so by default. */
gboolean acre_device_says_rotational (guint64 device);

void acre_disk_profile_init (AcreDiskProfile *profile, gboolean says_rotational);
void acre_disk_profile_add_step (AcreDiskProfile *profile, const AcreStepCost *cost);

/* How many steps may run at once. G_MAXUINT is any number. */
guint acre_disk_profile_get_max_readers (const AcreDiskProfile *profile);
