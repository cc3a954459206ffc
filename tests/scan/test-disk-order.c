/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The choice of order from how a disk behaves, and the order itself, with simulated disks. */

#include <sys/stat.h>

#include "mounting.h"
#include "scan/elevator.h"

#define DEVICE 1

typedef struct {
  gint64 read_us;
  guint n_heads; /* requests that it serves at once */
} Disk;

/* Runs reading steps as the profile allows them, up to 16 at once. Returns the mean number of readers. */
static double
simulate (AcreDiskProfile *profile, Disk disk, guint n_steps)
{
  static gint64 now;
  double sum = 0;

  for (guint i = 0; i < n_steps; i++) {
    guint n_readers = MIN (acre_disk_profile_get_max_readers (profile), 16);
    gint64 interval = disk.read_us / MIN (n_readers, disk.n_heads);

    now += interval;
    acre_disk_profile_add_step (profile,
                                &(AcreStepCost){ now - interval * n_readers, now, 1, n_readers - 1, TRUE });
    sum += n_readers;
  }
  return sum / n_steps;
}

static void
test_behaviour_decides (void)
{
  static const struct {
    Disk disk;
    gboolean says_rotational, is_ordered;
    double least_readers, most_readers;
  } cases[] = {
    { { 8000, 1 }, TRUE, TRUE, 1, 1.5 },    /* a hard disk */
    { { 8000, 1 }, FALSE, TRUE, 1, 1.5 },   /* one behind a bridge that hides it */
    { { 100, 32 }, FALSE, FALSE, 16, 16 },  /* a solid-state disk */
    { { 2000, 32 }, FALSE, FALSE, 16, 16 }, /* a network disk */
    { { 100, 32 }, TRUE, TRUE, 7, 8 },      /* a solid-state disk that is called rotational */
    { { 8000, 4 }, TRUE, TRUE, 7, 8 },      /* an array */
  };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    AcreDiskProfile profile;
    double n_readers;

    acre_disk_profile_init (&profile, cases[i].says_rotational);
    simulate (&profile, cases[i].disk, 1000);
    n_readers = simulate (&profile, cases[i].disk, 10000);
    g_assert_cmpint (profile.is_ordered, ==, cases[i].is_ordered);
    g_assert_cmpfloat (n_readers, >=, cases[i].least_readers);
    g_assert_cmpfloat (n_readers, <=, cases[i].most_readers);
  }
}

static void
test_cached_is_not_ordered (void)
{
  AcreDiskProfile profile;

  acre_disk_profile_init (&profile, TRUE);
  simulate (&profile, (Disk){ 8000, 1 }, 100);
  g_assert_true (profile.is_ordered);
  for (guint i = 0; i < 1000; i++)
    acre_disk_profile_add_step (&profile, &(AcreStepCost){ 0, 50000, 1, 0, FALSE });
  g_assert_false (profile.is_ordered);
}

static void
push (AcreElevator *elevator, guint64 position)
{
  AcreFolderJob *job = acre_folder_job_new (NULL, "");

  job->entry.device = DEVICE;
  job->position = position;
  acre_elevator_push (elevator, job, 1);
}

static void
assert_pops (AcreElevator *elevator, guint64 position)
{
  AcreFolderJob *job = acre_elevator_pop (elevator);

  g_assert_cmpuint (job->position, ==, position);
  g_assert_false (acre_elevator_can_pop (elevator));
  acre_elevator_end_step (elevator, DEVICE, TRUE, &(AcreStepCost){ 0 }, 0);
  acre_folder_job_unref (job);
}

static void
test_sweeps (void)
{
  AcreElevator *elevator = acre_elevator_new ();

  for (guint i = 0; i < 50; i++)
    acre_elevator_end_step (elevator, DEVICE, FALSE, &(AcreStepCost){ 0, 8000, 1, 0, TRUE }, 0);
  g_assert_true (acre_elevator_wants (elevator, DEVICE));
  g_assert_false (acre_elevator_wants (elevator, DEVICE + 1));

  push (elevator, 50);
  push (elevator, 20);
  push (elevator, 50);
  assert_pops (elevator, 20);
  push (elevator, 10);
  push (elevator, 30);
  assert_pops (elevator, 30);
  assert_pops (elevator, 50);
  assert_pops (elevator, 50);
  assert_pops (elevator, 10);
  acre_elevator_free (elevator);
}

static void
test_image_in_memory (void)
{
  g_autofree char *top = enter_new_folder (), *device = NULL, *name = NULL, *flag = NULL, *before = NULL;
  struct stat status;
  gboolean is_marked, is_believed;

  if (!can_mount ())
    return;
  mount_tmpfs ("memory");
  acre_test_write (top, "memory/image", 65536);
  if (!run_program ((const char *[]){ "losetup", "--find", "--show", "memory/image", NULL }, &device)) {
    g_test_skip ("No loop device can be set up");
    unmount ("memory");
    return;
  }
  name = g_path_get_basename (g_strstrip (device));
  flag = g_build_filename ("/sys/block", name, "queue/rotational", NULL);
  is_marked = g_file_get_contents (flag, &before, NULL, NULL) && write_setting (flag, "1");
  is_believed = stat (device, &status) != 0 || acre_device_says_rotational (status.st_rdev);
  if (is_marked)
    write_setting (flag, before);
  else
    g_test_skip ("The loop device cannot be marked");
  g_assert_true (run_program ((const char *[]){ "losetup", "--detach", device, NULL }, NULL));
  unmount ("memory");
  g_assert_false (is_believed);
}

int
main (int argc, char **argv)
{
  enter_namespace (FALSE);
  acre_test_init (&argc, &argv);
  g_test_add_func ("/disk-order/behaviour-decides", test_behaviour_decides);
  g_test_add_func ("/disk-order/cached-is-not-ordered", test_cached_is_not_ordered);
  g_test_add_func ("/disk-order/sweeps", test_sweeps);
  g_test_add_func ("/disk-order/image-in-memory", test_image_in_memory);
  return acre_test_run ();
}
