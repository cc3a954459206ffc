/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Learns from the steps of a scan how a disk behaves.
 *
 * A disk is read in order once its reads take as long as seeks, or once it is read at all if it says that it
 * rotates. Few requests at once keep that order best, but an array or a solid-state disk in an enclosure
 * serves many faster. So short trials with the other number decide between the two. */

#include "scan/disk-profile.h"

#include <linux/magic.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/statfs.h>
#include <sys/sysmacros.h>

/* Less than half a turn of the fastest platters, and more than a solid-state disk takes. */
#define SEEK_US 1500

/* By so many the slow reads must outnumber the fast ones. Fewer lets a busy processor pass for seeks. */
#define MIN_SLOW_READS 24
/* A scan that needs fewer reads is over before the order matters. */
#define MIN_READS 4
/* After so many steps in a row without a read, the rest is taken to be cached too. */
#define MAX_CACHED_STEPS 128

/* The reading steps that are timed together. More is steadier, and makes a wrong trial cost more. */
#define WINDOW_STEPS 96
#define WINDOWS_BETWEEN_TRIALS 24
/* Many readers must be so many percent as fast as few, in so many trials in a row. */
#define WIN_PERCENT 200
#define MIN_WINS 3

/* The readers of a trial. Each one costs memory. */
#define MANY_READERS 8

/* Of device mapper, RAID and loop devices on one another. */
#define MAX_LAYERS 8

static char *
read_attribute (const char *folder, const char *name)
{
  g_autofree char *path = g_build_filename (folder, name, NULL);
  char *text;

  return g_file_get_contents (path, &text, NULL, NULL) ? g_strstrip (text) : g_strdup ("");
}

/* The sysfs folder of the whole disk, for a partition too. */
static char *
resolve_disk (const char *path)
{
  g_autofree char *folder = realpath (path, NULL);
  g_autofree char *partition = folder != NULL ? read_attribute (folder, "partition") : NULL;

  return partition != NULL && *partition != '\0' ? g_path_get_dirname (folder) : g_steal_pointer (&folder);
}

static char *
find_disk (guint64 device)
{
  g_autofree char *path = g_strdup_printf ("/sys/dev/block/%u:%u", major (device), minor (device));

  return resolve_disk (path);
}

/* The first disk that this one is made of, or that holds a loop device's image. NULL if there is none. */
static char *
find_lower_disk (const char *disk)
{
  g_autofree char *folder = g_build_filename (disk, "slaves", NULL);
  g_autoptr (GDir) dir = g_dir_open (folder, 0, NULL);
  const char *name = dir != NULL ? g_dir_read_name (dir) : NULL;
  g_autofree char *path = name != NULL ? g_build_filename (folder, name, NULL) : NULL;
  g_autofree char *image = read_attribute (disk, "loop/backing_file");
  struct stat status;

  if (stat (image, &status) == 0)
    return find_disk (S_ISBLK (status.st_mode) ? status.st_rdev : status.st_dev);
  return path != NULL ? resolve_disk (path) : NULL;
}

static gboolean
is_virtual (const char *disk)
{
  static const char *const vendors[] = { "Google", "Msft", "QEMU", "VBOX", "VMware", NULL };
  g_autofree char *vendor = read_attribute (disk, "device/vendor");

  return strstr (disk, "/virtio") != NULL || strstr (disk, "/vbd-") != NULL ||
         g_strv_contains (vendors, vendor);
}

static gboolean
is_marked_rotational (const char *disk)
{
  g_autofree char *flag = read_attribute (disk, "queue/rotational");

  return g_str_equal (flag, "1");
}

static gboolean
is_image_in_memory (const char *disk)
{
  g_autofree char *image = read_attribute (disk, "loop/backing_file");
  struct statfs status;

  return statfs (image, &status) == 0 && status.f_type == TMPFS_MAGIC;
}

/* Many kernels mark every loop device, so what holds its image decides. */
gboolean
acre_device_says_rotational (guint64 device)
{
  g_autofree char *disk = find_disk (device);
  char *lower;

  if (disk == NULL || !is_marked_rotational (disk))
    return FALSE;
  for (guint i = 0; i < MAX_LAYERS && (lower = find_lower_disk (disk)) != NULL; i++) {
    g_autofree char *upper = disk;

    disk = lower;
    /* The first member of an array or a cache does not speak for the others. */
    if (strstr (upper, "/block/loop") != NULL && !is_marked_rotational (disk))
      return FALSE;
  }
  return !is_virtual (disk) && !is_image_in_memory (disk);
}

void
acre_disk_profile_init (AcreDiskProfile *profile, gboolean says_rotational)
{
  *profile = (AcreDiskProfile){ .says_rotational = says_rotational };
}

/* A step also waits for the requests of those beside it. */
static void
count_seek (AcreDiskProfile *profile, const AcreStepCost *cost)
{
  gboolean slow =
      cost->end - cost->start >= (gint64) SEEK_US * MAX (cost->n_sleeps, 1) * (cost->n_beside + 1);

  profile->n_slow = CLAMP (profile->n_slow + (slow ? 1 : -1), 0, MIN_SLOW_READS);
  profile->seeks |= profile->n_slow == MIN_SLOW_READS;
}

/* A scan speeds up as the cache fills, so the trial is compared with the faster of the windows around it. */
static void
judge_trial (AcreDiskProfile *profile, gint64 duration_after)
{
  gint64 usual = MIN (profile->usual_duration, duration_after);
  gint64 wide = profile->is_wide ? usual : profile->trial_duration;
  gint64 narrow = profile->is_wide ? profile->trial_duration : usual;
  gboolean wins = 100 * narrow >= WIN_PERCENT * wide;

  profile->n_wins = wins ? MIN (profile->n_wins + 1, MIN_WINS) : profile->is_wide ? profile->n_wins - 1 : 0;
  if (profile->n_wins == 0 || profile->n_wins == MIN_WINS) {
    profile->is_wide = wins;
    profile->windows_to_trial = WINDOWS_BETWEEN_TRIALS;
  }
}

static void
count_in_window (AcreDiskProfile *profile, gint64 now)
{
  gint64 duration = now - profile->window_start;

  if (++profile->n_in_window < WINDOW_STEPS)
    return;
  profile->n_in_window = 0;
  profile->window_start = now;
  if (profile->in_trial) {
    profile->in_trial = FALSE;
    profile->trial_duration = MAX (duration, 1);
    return;
  }
  if (profile->trial_duration != 0)
    judge_trial (profile, duration);
  profile->trial_duration = 0;
  if (profile->windows_to_trial > 0) {
    profile->windows_to_trial--;
  } else {
    profile->in_trial = TRUE;
    profile->usual_duration = duration;
  }
}

void
acre_disk_profile_add_step (AcreDiskProfile *profile, const AcreStepCost *cost)
{
  if (!cost->read) {
    if (++profile->n_cached == MAX_CACHED_STEPS)
      profile->is_ordered = FALSE;
    return;
  }

  profile->n_cached = 0;
  profile->n_reads++;
  count_seek (profile, cost);
  if (profile->is_ordered) {
    count_in_window (profile, cost->end);
  } else if (profile->seeks || (profile->says_rotational && profile->n_reads >= MIN_READS)) {
    profile->is_ordered = TRUE;
    profile->n_in_window = 0;
    profile->window_start = cost->end;
  }
}

/* Until seeks show, a second reader keeps a fast disk busy, and costs a slow one little. */
guint
acre_disk_profile_get_max_readers (const AcreDiskProfile *profile)
{
  if (!profile->is_ordered)
    return G_MAXUINT;
  if (profile->is_wide != profile->in_trial)
    return MANY_READERS;
  return profile->seeks ? 1 : 2;
}
