/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A FUSE file system that shows another folder, and misleads as real ones do. LIES is any of these words:
 *
 *   follow         a link to a folder is shown as that folder, and removing it as a folder fails
 *   unlimited      a path may lead through any number of links named "top", which stand for the root
 *   path-inodes    inode numbers go by the path
 *   one-inode      all have the same inode number
 *   few-inodes     an inode number is the length of the name
 *   new-inodes     an inode number is new each time that it is asked for
 *   no-blocks      nothing has blocks
 *   one-block      everything has one block
 *   huge-blocks    files have exabytes of blocks
 *   byte-blocks    a file has as many blocks as bytes
 *   summed         a folder's length is that of all files below it, and it has no blocks
 *   huge-folders   folders have exabytes of length and of blocks
 *   summed-blocks  a folder's blocks are those of all bytes below it
 *   rounded        blocks are worked out from the length
 *
 * Always, a name that starts with "ghost" is listed and never found, a folder named "unlistable" is not found
 * when it is opened, and the listing of one named "endless" starts again for ever.
 *
 * usage: fuse-liar SOURCE MOUNT-POINT LIES */

#define FUSE_USE_VERSION 31

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <ftw.h>
#include <fuse.h>
#include <signal.h>
#include <string.h>
#include <sys/prctl.h>
#include <unistd.h>

static const char *lies;
static off_t sum;

static int
tells (const char *lie)
{
  return strstr (lies, lie) != NULL;
}

static const char *
name_of (const char *path)
{
  return strrchr (path, '/') + 1;
}

static const char *
in_source (const char *path)
{
  for (const char *top; tells ("unlimited") && (top = strstr (path, "/top/")) != NULL;)
    path = top + strlen ("/top");
  return path[1] != '\0' ? path + 1 : ".";
}

static void *
liar_init (struct fuse_conn_info *connection, struct fuse_config *config)
{
  config->use_ino = !tells ("path-inodes");
  config->attr_timeout = 0;
  return NULL;
}

static int
add_length (const char *path, const struct stat *status, int type, struct FTW *position)
{
  sum += type == FTW_F ? status->st_size : 0;
  return 0;
}

static void
falsify_sizes (const char *path, struct stat *status)
{
  if (S_ISDIR (status->st_mode) && tells ("summed")) {
    sum = 0;
    nftw (in_source (path), add_length, 16, FTW_PHYS);
    status->st_size = sum;
    status->st_blocks = 0;
  }
  if (S_ISDIR (status->st_mode) && tells ("summed-blocks")) {
    status->st_blocks = (sum + 511) / 512;
    status->st_size = 4096;
  }
  if (S_ISDIR (status->st_mode) && tells ("huge-folders")) {
    status->st_size = (off_t) 1 << 62;
    status->st_blocks = status->st_size / 512;
  }
  if (tells ("rounded"))
    status->st_blocks = (status->st_size + 511) / 512;
  if (tells ("no-blocks"))
    status->st_blocks = 0;
  if (tells ("one-block"))
    status->st_blocks = 1;
  if (tells ("huge-blocks") && S_ISREG (status->st_mode))
    status->st_blocks = (blkcnt_t) (9 + strlen (path)) << 50;
  if (tells ("byte-blocks") && S_ISREG (status->st_mode))
    status->st_blocks = status->st_size;
}

static int
liar_getattr (const char *path, struct stat *status, struct fuse_file_info *file)
{
  static ino_t last_inode = 1;
  struct stat target;

  if (strncmp (name_of (path), "ghost", strlen ("ghost")) == 0)
    return -ENOENT;
  if (lstat (in_source (path), status) != 0)
    return -errno;
  if (tells ("follow") && stat (in_source (path), &target) == 0 && S_ISDIR (target.st_mode))
    *status = target;

  if (tells ("one-inode"))
    status->st_ino = 1;
  if (tells ("few-inodes"))
    status->st_ino = strlen (name_of (path)) + 1;
  if (tells ("new-inodes"))
    status->st_ino = ++last_inode;
  falsify_sizes (path, status);
  return 0;
}

static int
liar_opendir (const char *path, struct fuse_file_info *file)
{
  return strcmp (name_of (path), "unlistable") == 0 ? -ENOENT : 0;
}

static int
liar_readdir (const char *path,
              void *buffer,
              fuse_fill_dir_t fill,
              off_t offset,
              struct fuse_file_info *file,
              enum fuse_readdir_flags flags)
{
  DIR *folder = opendir (in_source (path));
  int endless = strcmp (name_of (path), "endless") == 0;

  if (folder == NULL)
    return -errno;
  for (const struct dirent *item; (item = readdir (folder)) != NULL;)
    fill (buffer, item->d_name, &(struct stat){ .st_ino = item->d_ino }, endless ? ++offset : 0, 0);
  closedir (folder);
  return 0;
}

static int
liar_readlink (const char *path, char *buffer, size_t size)
{
  memset (buffer, 0, size);
  return readlink (in_source (path), buffer, size - 1) < 0 ? -errno : 0;
}

static int
liar_read (const char *path, char *buffer, size_t size, off_t offset, struct fuse_file_info *file)
{
  int fd = open (in_source (path), O_RDONLY);
  ssize_t length = pread (fd, buffer, size, offset);

  close (fd);
  return length >= 0 ? (int) length : -EIO;
}

static int
liar_unlink (const char *path)
{
  return unlink (in_source (path)) == 0 ? 0 : -errno;
}

static int
liar_rmdir (const char *path)
{
  return rmdir (in_source (path)) == 0 ? 0 : -errno;
}

int
main (int argc, char **argv)
{
  static const struct fuse_operations operations = {
    .init = liar_init,
    .getattr = liar_getattr,
    .opendir = liar_opendir,
    .readdir = liar_readdir,
    .readlink = liar_readlink,
    .read = liar_read,
    .unlink = liar_unlink,
    .rmdir = liar_rmdir,
  };
  struct fuse_args arguments = FUSE_ARGS_INIT (1, argv);
  struct fuse *fuse;

  prctl (PR_SET_PDEATHSIG, SIGKILL);
  if (argc != 4 || (fuse = fuse_new (&arguments, &operations, sizeof operations, NULL)) == NULL)
    return 2;
  lies = argv[3];
  return fuse_mount (fuse, argv[2]) != 0 || chdir (argv[1]) != 0 || fuse_loop (fuse) != 0;
}
