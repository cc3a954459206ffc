/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Compares a cold `acreage-cli scan` with du on a modelled spinning disk, once with the device marked as
 * rotational and once not. Needs root.
 *
 * usage: bench-spinning ACREAGE-CLI MODEL-DISK [SEED] */

#include <fcntl.h>
#include <sys/mount.h>
#include <sys/stat.h>

#include "measure.h"
#include "mounting.h"

#define IMAGE_SIZE "8G"
#define N_ENTRIES 60000
#define ENTRIES_PER_FOLDER 14
#define MAX_FILE_BYTES (128 * 1024)

#define TARGET_RATIO 0.35

#define RUN(...) run_program ((const char *const[]){ __VA_ARGS__, NULL }, NULL)

static void
add_file (const char *path, GRand *rand)
{
  int fd = open (path, O_WRONLY | O_CREAT | O_CLOEXEC, 0644);

  g_assert_no_errno (fallocate (fd, 0, 0, g_rand_int_range (rand, 1, MAX_FILE_BYTES)));
  close (fd);
}

/* As over years of use: the work moves from folder to folder, so neighbours in the tree are made at different
 * times, and the blocks of files come between those of folders. */
static void
fill (const char *root, guint32 seed)
{
  g_autoptr (GRand) rand = g_rand_new_with_seed (seed);
  g_autoptr (GPtrArray) folders = g_ptr_array_new_with_free_func (g_free);
  const char *current = root;

  g_ptr_array_add (folders, g_strdup (root));
  for (guint i = 0; i < N_ENTRIES; i++) {
    g_autofree char *path = NULL;

    if (g_rand_int_range (rand, 0, ENTRIES_PER_FOLDER) != 0) {
      path = g_strdup_printf ("%s/file-%u", current, i);
      add_file (path, rand);
      continue;
    }
    current = folders->pdata[g_rand_int_range (rand, 0, (gint32) folders->len)];
    path = g_strdup_printf ("%s/folder-%u", current, i);
    g_assert_no_errno (mkdir (path, 0755));
    if (g_rand_boolean (rand))
      current = path;
    g_ptr_array_add (folders, g_steal_pointer (&path));
  }
}

static double
modelled_seconds (void)
{
  struct stat status;

  g_assert_no_errno (stat ("model/disk", &status));
  return status.st_uid / 1000.0;
}

static void
set_rotational (const char *device, const char *value)
{
  g_autofree char *name = g_path_get_basename (device);
  g_autofree char *flag = g_build_filename ("/sys/block", name, "queue/rotational", NULL);

  g_assert_true (write_setting (flag, value));
}

/* A new loop device each time, so nothing is cached. */
static double
time_cold (const char *program, const char *argument, const char *rotational)
{
  g_autofree char *device = NULL;
  double start, seconds;

  g_assert_true (
      run_program ((const char *const[]){ "losetup", "-f", "--show", "-r", "model/disk", NULL }, &device));
  set_rotational (g_strchomp (device), rotational);
  g_assert_no_errno (mount (device, "tree", "ext4", MS_RDONLY, "noload"));
  /* It goes with the mount. */
  g_assert_true (RUN ("losetup", "-d", device));

  start = modelled_seconds ();
  g_assert_true (RUN (program, argument, "tree"));
  seconds = modelled_seconds () - start;

  set_rotational (device, "0");
  g_assert_no_errno (umount ("tree"));
  return seconds;
}

static void
compare (const char *acreage_cli)
{
  double du = time_cold ("du", "-sx", "1");

  g_print ("  du                         %5.1f s\n", du);
  for (int rotational = 1; rotational >= 0; rotational--) {
    double seconds = time_cold (acreage_cli, "scan", rotational ? "1" : "0");

    g_print ("  acreage, rotational flag %d %5.1f s  %.2f of du  (target: %.2f)\n", rotational, seconds,
             seconds / du, TARGET_RATIO);
  }
}

static gboolean
measure (const char *acreage_cli, const char *model_disk, guint32 seed)
{
  g_autofree char *top = enter_new_folder ();
  g_autoptr (GSubprocess) server = NULL;

  if (!RUN ("mkdir", "tree", "model") || !RUN ("truncate", "-s", IMAGE_SIZE, "image") ||
      !RUN ("mkfs.ext4", "-q", "image") || !RUN ("mount", "-o", "loop", "image", "tree"))
    return FALSE;
  fill ("tree", seed);
  g_assert_no_errno (umount ("tree"));

  server = g_subprocess_new (G_SUBPROCESS_FLAGS_NONE, NULL, model_disk, "image", "model", NULL);
  acre_test_wait_until (g_subprocess_get_identifier (server) == NULL ||
                        g_file_test ("model/disk", G_FILE_TEST_EXISTS));
  if (g_subprocess_get_identifier (server) == NULL)
    return FALSE;
  g_print ("A modelled spinning disk with ext4, %d entries, seed %u\n", N_ENTRIES, seed);
  compare (acreage_cli);
  unmount_mirror (server, "model");
  return TRUE;
}

int
main (int argc, char **argv)
{
  gboolean can_run = geteuid () == 0 && enter_namespace (FALSE);
  g_autofree char *acreage_cli = NULL, *model_disk = NULL;

  if (argc != 3 && argc != 4) {
    g_printerr ("usage: bench-spinning ACREAGE-CLI MODEL-DISK [SEED]\n");
    return 2;
  }
  acreage_cli = g_canonicalize_filename (argv[1], NULL);
  model_disk = g_canonicalize_filename (argv[2], NULL);

  acre_test_init (&argc, &argv);
  can_run = can_run && measure (acreage_cli, model_disk,
                                argc == 4 ? g_ascii_strtoull (argv[3], NULL, 10)
                                          : (guint32) g_random_int_range (0, 1000));
  acre_test_clean_up ();
  if (!can_run)
    g_print ("Skipped: needs root, mkfs.ext4, loop devices and /dev/fuse\n");
  return can_run ? 0 : ACRE_BENCH_SKIPPED;
}
