/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Real disks for tests: loop devices in memory, mounted in the test's own namespace, that can be filled up.
 */

#include "disks.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gstdio.h>
#include <grp.h>
#include <linux/loop.h>
#include <sched.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/mount.h>
#include <sys/prctl.h>
#include <sys/statvfs.h>
#include <sys/wait.h>

#define NOBODY 65534
#define MEGABYTE ((off_t) 1 << 20)
#define BLOCK_BYTES 4096
#define MAX_FILLERS 16

/* Another program can take a free loop device first. */
#define LOOP_ATTEMPTS 20

static gboolean in_namespace;

void
acre_test_allow_disks (void)
{
  g_autofree char *path = g_strconcat (g_getenv ("PATH"), ":/usr/sbin:/sbin", NULL);

  g_setenv ("PATH", path, TRUE);
  in_namespace = unshare (CLONE_NEWNS) == 0 && mount (NULL, "/", NULL, MS_REC | MS_PRIVATE, NULL) == 0;
}

/* Returns a descriptor or -1. The device goes once that is closed and nothing is mounted from it. */
static int
attach_loop (guint megabytes, char **device)
{
  int control = open ("/dev/loop-control", O_RDWR | O_CLOEXEC);
  int image = memfd_create ("disk", MFD_CLOEXEC);
  const struct loop_config config = { .fd = image, .info.lo_flags = LO_FLAGS_AUTOCLEAR };
  int loop = -1;

  g_assert_no_errno (ftruncate (image, megabytes * MEGABYTE));
  for (guint i = 0; i < LOOP_ATTEMPTS && control >= 0 && loop < 0; i++) {
    g_free (*device);
    *device = g_strdup_printf ("/dev/loop%d", ioctl (control, LOOP_CTL_GET_FREE));
    loop = open (*device, O_RDWR | O_CLOEXEC);
    if (loop >= 0 && ioctl (loop, LOOP_CONFIGURE, &config) != 0) {
      close (loop);
      loop = -1;
    }
  }
  if (control >= 0)
    close (control);
  close (image);
  return loop;
}

static gboolean
format (const char *type, const char *options, const char *device)
{
  const char *usual = g_str_equal (type, "ext4") ? "-m0 -b4096 -N512" : "";
  g_autofree char *command =
      g_strdup_printf ("mkfs.%s %s %s", type, options != NULL ? options : usual, device);
  g_autofree char *out = NULL, *err = NULL;
  int status;

  return g_spawn_command_line_sync (command, &out, &err, &status, NULL) && status == 0;
}

static void
end_with_parent (gpointer user_data)
{
  prctl (PR_SET_PDEATHSIG, SIGKILL);
}

static dev_t
device_of (const char *path)
{
  struct stat status;

  return stat (path, &status) == 0 ? status.st_dev : 0;
}

/* Only its debugging mode keeps the server in the foreground. */
static gboolean
mount_exfat (AcreTestDisk *disk, const char *device)
{
  g_autoptr (GSubprocessLauncher) launcher =
      g_subprocess_launcher_new (G_SUBPROCESS_FLAGS_STDOUT_SILENCE | G_SUBPROCESS_FLAGS_STDERR_SILENCE);
  dev_t before = device_of (disk->path);

  g_subprocess_launcher_set_child_setup (launcher, end_with_parent, NULL, NULL);
  disk->server =
      g_subprocess_launcher_spawn (launcher, NULL, "mount.exfat-fuse", "-d", device, disk->path, NULL);
  acre_test_wait_until (disk->server == NULL || g_subprocess_get_identifier (disk->server) == NULL ||
                        device_of (disk->path) != before);
  return device_of (disk->path) != before;
}

/* Returns why not, or NULL. */
static const char *
mount_disk (AcreTestDisk *disk, const char *type, guint megabytes, const char *options)
{
  g_autofree char *device = NULL;
  int loop = in_namespace ? attach_loop (megabytes, &device) : -1;
  const char *reason = NULL;

  if (loop < 0)
    return "Needs root, a mount namespace and a loop device";
  if (!format (type, options, device))
    reason = "Needs the mkfs program of this file system";
  else if (g_str_equal (type, "exfat") ? !mount_exfat (disk, device)
                                       : mount (device, disk->path, type, 0, NULL) != 0)
    reason = "This machine cannot mount the file system";
  close (loop);

  disk->filler = g_build_filename (disk->path, "filler", NULL);
  if (reason == NULL)
    g_assert_no_errno (g_mkdir (disk->filler, 0755));
  return reason;
}

AcreTestDisk *
acre_test_disk_new (const char *type, guint megabytes)
{
  return acre_test_disk_new_with_options (type, megabytes, NULL);
}

AcreTestDisk *
acre_test_disk_new_with_options (const char *type, guint megabytes, const char *options)
{
  g_autoptr (AcreTestDisk) disk = g_new0 (AcreTestDisk, 1);
  const char *reason;

  disk->path = acre_test_make_folder ();
  reason = mount_disk (disk, type, megabytes, options);
  if (reason == NULL)
    return g_steal_pointer (&disk);
  g_test_skip_printf ("%s: %s", type, reason);
  return NULL;
}

void
acre_test_disk_free (AcreTestDisk *disk)
{
  if (in_namespace)
    umount2 (disk->path, MNT_DETACH);
  if (disk->server != NULL) {
    g_subprocess_force_exit (disk->server);
    g_subprocess_wait (disk->server, NULL, NULL);
    g_object_unref (disk->server);
  }
  g_free (disk->filler);
  g_free (disk->path);
  g_free (disk);
}

static void
become_nobody (void)
{
  g_assert_no_errno (setgroups (0, NULL));
  g_assert_no_errno (setgid (NOBODY));
  g_assert_no_errno (setuid (NOBODY));
  /* Or /proc/self would still be root's. */
  prctl (PR_SET_DUMPABLE, 1);
  end_with_parent (NULL);
  g_unsetenv ("TMPDIR");
  g_assert_no_errno (chdir ("/"));
}

/* Root stays behind to remove the mount point, however the tests end. */
G_NORETURN static void
clean_up_after (pid_t tests, const AcreTestDisk *disk)
{
  int status;

  g_assert_no_errno (TEMP_FAILURE_RETRY (waitpid (tests, &status, 0)));
  umount2 (disk->path, MNT_DETACH);
  g_rmdir (disk->path);
  _exit (WIFEXITED (status) ? WEXITSTATUS (status) : EXIT_FAILURE);
}

const AcreTestDisk *
acre_test_move_home_to_disk (guint megabytes)
{
  static char path[] = "/tmp/acreage-disk-XXXXXX";
  static AcreTestDisk disk = { path };
  g_autofree char *home = NULL;
  const char *reason;
  pid_t tests;

  acre_test_allow_disks ();
  g_assert_nonnull (g_mkdtemp (path));
  reason = mount_disk (&disk, "ext4", megabytes, NULL);
  if (reason != NULL) {
    g_print ("1..0 # SKIP %s\n", reason);
    g_rmdir (path);
    exit (EXIT_SUCCESS);
  }

  home = g_build_filename (path, "home", NULL);
  g_assert_no_errno (g_mkdir (home, 0755));
  g_assert_no_errno (chown (home, NOBODY, NOBODY));
  g_assert_no_errno (chown (disk.filler, NOBODY, NOBODY));
  g_assert_no_errno (tests = fork ());
  if (tests != 0)
    clean_up_after (tests, &disk);
  become_nobody ();
  acre_test_set_home (home);
  return &disk;
}

guint64
acre_test_disk_available (const AcreTestDisk *disk)
{
  struct statvfs status;

  g_assert_no_errno (statvfs (disk->path, &status));
  return (guint64) status.f_bavail * status.f_frsize;
}

static void
grow_filler (const AcreTestDisk *disk, guint number, guint64 bytes_left)
{
  g_autofree char *path = g_strdup_printf ("%s/blocks-%u", disk->filler, number);
  int fd = open (path, O_WRONLY | O_CREAT | O_CLOEXEC, 0644);

  g_assert_no_errno (fd);
  /* Writing delayed data out can give back blocks that were held for it. */
  g_assert_no_errno (syncfs (fd));
  for (off_t step = 64 * MEGABYTE; step >= BLOCK_BYTES;)
    if (acre_test_disk_available (disk) < bytes_left + step ||
        fallocate (fd, 0, lseek (fd, 0, SEEK_END), step) != 0)
      step /= 2;
  g_assert_no_errno (syncfs (fd));
  close (fd);
}

/* A file in many pieces needs a further block to list them, so the last blocks may take another file. */
void
acre_test_disk_fill_blocks (const AcreTestDisk *disk, guint64 bytes_left)
{
  for (guint i = 0; i == 0 || acre_test_disk_available (disk) >= bytes_left + BLOCK_BYTES; i++) {
    g_assert_cmpuint (i, <, MAX_FILLERS);
    grow_filler (disk, i, bytes_left);
  }
}

void
acre_test_disk_fill_inodes (const AcreTestDisk *disk)
{
  struct statvfs status;
  int failure = 0;

  for (guint i = 0; failure == 0 || failure == EEXIST; i++) {
    g_autofree char *path = g_strdup_printf ("%s/%u", disk->filler, i);

    failure = mknod (path, S_IFREG | 0644, 0) == 0 ? 0 : errno;
  }
  g_assert_cmpint (failure, ==, ENOSPC);
  g_assert_no_errno (statvfs (disk->path, &status));
  g_assert_cmpuint (status.f_favail, ==, 0);
}

void
acre_test_disk_unfill (const AcreTestDisk *disk)
{
  g_autoptr (GDir) folder = g_dir_open (disk->filler, 0, NULL);
  const char *name;

  while ((name = g_dir_read_name (folder)) != NULL) {
    g_autofree char *path = g_build_filename (disk->filler, name, NULL);

    g_assert_no_errno (g_unlink (path));
  }
}
