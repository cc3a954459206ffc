/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A FUSE file system that shows another folder, and finds names in it as FAT does: in any ASCII case, with
 * trailing dots, and by a short name. That is the first six bytes and "~1", here without an extension.
 * It refuses new folders, as if the user's quota were used up.
 *
 * usage: fuse-fat SOURCE MOUNT-POINT */

#define FUSE_USE_VERSION 31

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <fuse.h>
#include <glib.h>
#include <signal.h>
#include <stdio.h>
#include <sys/prctl.h>
#include <unistd.h>

#define SHORT_STEM 6

static const char *source;

static gboolean
means (const char *spelling, const char *listed)
{
  return g_ascii_strcasecmp (spelling, listed) == 0 ||
         (g_ascii_strncasecmp (spelling, listed, SHORT_STEM) == 0 && strlen (spelling) > SHORT_STEM &&
          g_str_equal (spelling + SHORT_STEM, "~1"));
}

/* The path in the source, by the listed names as far as they exist. */
static char *
resolve (const char *path)
{
  g_auto (GStrv) names = g_strsplit (path + 1, "/", -1);
  GString *real = g_string_new (source);

  for (gsize i = 0; names[i] != NULL; i++) {
    g_autoptr (GDir) folder = g_dir_open (real->str, 0, NULL);
    const char *listed = NULL;

    while (g_str_has_suffix (names[i], "."))
      names[i][strlen (names[i]) - 1] = '\0';
    while (folder != NULL && (listed = g_dir_read_name (folder)) != NULL && !means (names[i], listed))
      ;
    g_string_append_printf (real, "/%s", listed != NULL ? listed : names[i]);
  }
  return g_string_free (real, FALSE);
}

static int
result_of (gssize result)
{
  return result >= 0 ? (int) result : -errno;
}

static void *
fat_init (struct fuse_conn_info *connection, struct fuse_config *config)
{
  config->use_ino = config->hard_remove = 1;
  config->attr_timeout = config->entry_timeout = 0;
  return NULL;
}

static int
fat_getattr (const char *path, struct stat *status, struct fuse_file_info *file)
{
  g_autofree char *real = resolve (path);

  return result_of (lstat (real, status));
}

static int
fat_readdir (const char *path,
             void *buffer,
             fuse_fill_dir_t fill,
             off_t offset,
             struct fuse_file_info *file,
             enum fuse_readdir_flags flags)
{
  g_autofree char *real = resolve (path);
  DIR *folder = opendir (real);

  if (folder == NULL)
    return -errno;
  for (const struct dirent *item; (item = readdir (folder)) != NULL;)
    fill (buffer, item->d_name, &(struct stat){ .st_ino = item->d_ino }, 0, 0);
  closedir (folder);
  return 0;
}

static int
fat_mknod (const char *path, mode_t mode, dev_t device)
{
  g_autofree char *real = resolve (path);

  return result_of (mknod (real, mode, device));
}

static int
fat_mkdir (const char *path, mode_t mode)
{
  return -EDQUOT;
}

static int
fat_write (const char *path, const char *data, size_t size, off_t offset, struct fuse_file_info *file)
{
  g_autofree char *real = resolve (path);
  int fd = open (real, O_WRONLY);
  int result = result_of (fd >= 0 ? pwrite (fd, data, size, offset) : fd);

  if (fd >= 0)
    close (fd);
  return result;
}

static int
fat_unlink (const char *path)
{
  g_autofree char *real = resolve (path);

  return result_of (unlink (real));
}

static int
fat_rename (const char *from, const char *to, unsigned flags)
{
  g_autofree char *real_from = resolve (from), *real_to = resolve (to);

  return result_of (renameat2 (AT_FDCWD, real_from, AT_FDCWD, real_to, flags));
}

int
main (int argc, char **argv)
{
  static const struct fuse_operations operations = {
    .init = fat_init,
    .getattr = fat_getattr,
    .readdir = fat_readdir,
    .mknod = fat_mknod,
    .mkdir = fat_mkdir,
    .write = fat_write,
    .unlink = fat_unlink,
    .rename = fat_rename,
  };
  char *arguments[] = { argv[0], "-f", argv[argc - 1], NULL };

  prctl (PR_SET_PDEATHSIG, SIGKILL);
  if (argc != 3 || (source = realpath (argv[1], NULL)) == NULL)
    return 2;
  return fuse_main (3, arguments, &operations, NULL);
}
