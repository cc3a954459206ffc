/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A FUSE file system that shows another folder, read-only, with a server's faults on demand: a folder named
 * "broken" fails to list, a file named "broken-file" fails to stat, and listing a folder named "stuck" waits
 * for as long as it holds a file named "hold". It creates "waiting" there when it does.
 *
 * usage: fuse-mirror SOURCE MOUNT-POINT */

#define FUSE_USE_VERSION 31

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <fuse.h>
#include <signal.h>
#include <string.h>
#include <sys/prctl.h>
#include <unistd.h>

static int source;

static int
is_named (const char *path, const char *name)
{
  return strcmp (strrchr (path, '/') + 1, name) == 0;
}

static void *
mirror_init (struct fuse_conn_info *connection, struct fuse_config *config)
{
  config->use_ino = 1;
  config->attr_timeout = config->entry_timeout = 0;
  return NULL;
}

static int
mirror_getattr (const char *path, struct stat *status, struct fuse_file_info *file)
{
  if (is_named (path, "broken-file"))
    return -EIO;
  return fstatat (source, path + 1, status, AT_SYMLINK_NOFOLLOW | AT_EMPTY_PATH) == 0 ? 0 : -errno;
}

/* Gives no types with the names, as many network file systems do not. */
static int
mirror_readdir (const char *path,
                void *buffer,
                fuse_fill_dir_t fill,
                off_t offset,
                struct fuse_file_info *file,
                enum fuse_readdir_flags flags)
{
  DIR *folder;

  if (is_named (path, "broken"))
    return -EIO;
  folder = fdopendir (openat (source, path[1] != '\0' ? path + 1 : ".", O_RDONLY | O_DIRECTORY));
  if (folder == NULL)
    return -ENOENT;

  while (is_named (path, "stuck") && faccessat (dirfd (folder), "hold", F_OK, 0) == 0) {
    mknodat (dirfd (folder), "waiting", S_IFREG | 0644, 0);
    usleep (2000);
  }
  for (const struct dirent *item; (item = readdir (folder)) != NULL;)
    fill (buffer, item->d_name, &(struct stat){ .st_ino = item->d_ino }, 0, 0);
  closedir (folder);
  return 0;
}

static int
mirror_read (const char *path, char *buffer, size_t length, off_t offset, struct fuse_file_info *file)
{
  int fd = openat (source, path + 1, O_RDONLY);
  ssize_t n_read = fd >= 0 ? pread (fd, buffer, length, offset) : -1;

  if (fd >= 0)
    close (fd);
  return n_read >= 0 ? (int) n_read : -EIO;
}

int
main (int argc, char **argv)
{
  static const struct fuse_operations operations = {
    .init = mirror_init,
    .getattr = mirror_getattr,
    .readdir = mirror_readdir,
    .read = mirror_read,
  };
  char *arguments[] = { argv[0], "-f", argv[argc - 1], NULL };

  prctl (PR_SET_PDEATHSIG, SIGKILL);
  if (argc != 3 || (source = open (argv[1], O_RDONLY | O_DIRECTORY)) < 0)
    return 2;
  return fuse_main (3, arguments, &operations, NULL);
}
