/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A FUSE file system with one read-only file, "disk", that shows an image as slowly as a desktop hard disk
 * would: one head, 7200 rpm, no command queue. The file's owner ID counts the milliseconds of delay so far.
 *
 * usage: model-disk IMAGE MOUNT-POINT */

#define FUSE_USE_VERSION 31

#include <errno.h>
#include <fcntl.h>
#include <fuse.h>
#include <math.h>
#include <signal.h>
#include <string.h>
#include <sys/prctl.h>
#include <unistd.h>

#define BYTES_PER_MS 150e3
#define TURN_MS (60e3 / 7200)
#define SHORTEST_SEEK_MS 1.0
#define LONGEST_SEEK_MS 9.0

static int image;
static off_t image_size, head;
static double delay_ms;

/* The head waits for a block a little ahead to come by, and otherwise seeks and waits half a turn. The arm
 * accelerates for half of its way, so its time grows with the root of the distance. */
static double
time_to_reach (off_t offset)
{
  double distance = (double) (offset - head), passing = distance / BYTES_PER_MS;
  double seeking = SHORTEST_SEEK_MS +
                   (LONGEST_SEEK_MS - SHORTEST_SEEK_MS) * sqrt (fabs (distance) / (double) image_size) +
                   TURN_MS / 2;

  return distance >= 0 ? fmin (passing, seeking) : seeking;
}

static void *
disk_init (struct fuse_conn_info *connection, struct fuse_config *config)
{
  config->direct_io = 1;
  config->attr_timeout = 0;
  return NULL;
}

static int
disk_getattr (const char *path, struct stat *status, struct fuse_file_info *file)
{
  if (strcmp (path, "/") == 0)
    *status = (struct stat){ .st_mode = S_IFDIR | 0555, .st_nlink = 2 };
  else if (strcmp (path, "/disk") == 0)
    *status = (struct stat){
      .st_mode = S_IFREG | 0444, .st_nlink = 1, .st_size = image_size, .st_uid = (uid_t) delay_ms
    };
  else
    return -ENOENT;
  return 0;
}

static int
disk_read (const char *path, char *buffer, size_t length, off_t offset, struct fuse_file_info *file)
{
  double ms = time_to_reach (offset) + (double) length / BYTES_PER_MS;
  ssize_t n_read = pread (image, buffer, length, offset);

  if (n_read < 0)
    return -errno;
  delay_ms += ms;
  head = offset + n_read;
  usleep ((useconds_t) (1000 * ms));
  return (int) n_read;
}

int
main (int argc, char **argv)
{
  static const struct fuse_operations operations = { .init = disk_init,
                                                     .getattr = disk_getattr,
                                                     .read = disk_read };
  char *arguments[] = { argv[0], "-f", "-s", argv[argc - 1], NULL };

  prctl (PR_SET_PDEATHSIG, SIGKILL);
  if (argc != 3 || (image = open (argv[1], O_RDONLY)) < 0)
    return 2;
  image_size = lseek (image, 0, SEEK_END);
  return fuse_main (4, arguments, &operations, NULL);
}
