/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Replaces the C library's statx() with one that falls back on fstatat() where a sandbox refuses the system
 * call. Older seccomp profiles answer EPERM, and the C library falls back only for ENOSYS. Defining the
 * function itself makes GLib's calls use it too. */

#include <errno.h>
#include <fcntl.h>
#include <glib.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/sysmacros.h>
#include <unistd.h>

static gint is_refused; /* atomic */

/* The kernel itself answers this request with EINVAL. */
static gboolean
check_refused (void)
{
  int saved_errno = errno;
  struct statx status;
  gboolean refused =
      syscall (SYS_statx, AT_FDCWD, "/", 0, STATX__RESERVED, &status) != 0 && errno == saved_errno;

  errno = saved_errno;
  return refused;
}

static struct statx_timestamp
convert_time (struct timespec time)
{
  return (struct statx_timestamp){ .tv_sec = time.tv_sec, .tv_nsec = time.tv_nsec };
}

static int
emulate (int at, const char *path, int flags, struct statx *status)
{
  struct stat old;

  if (fstatat (at, path, &old, flags & ~AT_STATX_SYNC_TYPE) != 0)
    return -1;
  *status = (struct statx){
    .stx_mask = STATX_BASIC_STATS,
    .stx_blksize = old.st_blksize,
    .stx_nlink = old.st_nlink,
    .stx_uid = old.st_uid,
    .stx_gid = old.st_gid,
    .stx_mode = old.st_mode,
    .stx_ino = old.st_ino,
    .stx_size = old.st_size,
    .stx_blocks = old.st_blocks,
    .stx_atime = convert_time (old.st_atim),
    .stx_ctime = convert_time (old.st_ctim),
    .stx_mtime = convert_time (old.st_mtim),
    .stx_rdev_major = major (old.st_rdev),
    .stx_rdev_minor = minor (old.st_rdev),
    .stx_dev_major = major (old.st_dev),
    .stx_dev_minor = minor (old.st_dev),
  };
  return 0;
}

/* NOLINTBEGIN(readability-inconsistent-declaration-parameter-name) */
__attribute__ ((visibility ("default"))) int
statx (int at, const char *restrict path, int flags, unsigned mask, struct statx *restrict status)
{
  if (!g_atomic_int_get (&is_refused)) {
    if (syscall (SYS_statx, at, path, flags, mask, status) == 0)
      return 0;
    if ((errno != EPERM && errno != EACCES && errno != ENOSYS && errno != EOPNOTSUPP) || !check_refused ())
      return -1;
    g_atomic_int_set (&is_refused, TRUE);
  }
  return emulate (at, path, flags, status);
}
/* NOLINTEND(readability-inconsistent-declaration-parameter-name) */
