/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Reads local folders with openat, getdents64 and statx, at any depth and with few descriptors. */

#include "scan/reader.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <linux/fiemap.h>
#include <linux/fs.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/resource.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "scan/entries.h"

/* The bytes of directory entries in one chunk. More means fewer steps, and more memory for each worker. */
#define LIST_BYTES 8192

/* A folder is opened from the nearest ancestor that was kept open, its anchor. The first few folders all
 * become anchors; after that only those far from theirs. More anchors mean shorter paths to look up. */
#define DENSE_ANCHORS 24
#define MAX_ANCHORS 256
#define ANCHOR_SPACING 32

/* How long to wait for other threads to give descriptors back. */
#define OPEN_ATTEMPTS 200
#define OPEN_RETRY_US 5000

/* The coarsest timestamp resolution of any file system: FAT's. */
#define TIME_GRAIN_S 2

#define STATX_FLAGS (AT_SYMLINK_NOFOLLOW | AT_NO_AUTOMOUNT)

/* Atomic, and for the whole process, as the limit on descriptors is. */
static gint n_anchors;
static gint max_anchors;
static gint retries_exhausted; /* the last retries all failed, and no open has succeeded since */

/* A descriptor, or minus the errno value. */
static int
open_folder (int at, const char *path, int flags)
{
  for (guint attempt = 1;; attempt++) {
    int fd = TEMP_FAILURE_RETRY (openat (at, path, flags | O_DIRECTORY | O_CLOEXEC));

    if (fd >= 0) {
      if (g_atomic_int_get (&retries_exhausted))
        g_atomic_int_set (&retries_exhausted, FALSE);
      return fd;
    }
    if (errno != EMFILE && errno != ENFILE)
      return -errno;
    if (attempt == OPEN_ATTEMPTS || g_atomic_int_get (&retries_exhausted)) {
      g_atomic_int_set (&retries_exhausted, TRUE);
      return -errno;
    }
    g_usleep (OPEN_RETRY_US);
  }
}

/* Opens `path` in segments of at most `stride` bytes, and at least one name. Modifies `path`. */
static int
open_path (int anchor, char *path, gsize stride)
{
  const char *end = path + strlen (path);

  for (int at = anchor;;) {
    char *cut = NULL;
    int fd;

    if ((gsize) (end - path) > stride && (cut = memrchr (path, '/', stride)) == NULL)
      cut = strchr (path, '/');
    if (cut != NULL)
      *cut = '\0';
    fd = open_folder (at, *path != '\0' ? path : ".", O_NOFOLLOW | (cut != NULL ? O_PATH : O_RDONLY));
    if (at != anchor)
      close (at);
    if (fd < 0 || cut == NULL)
      return fd;
    at = fd;
    path = cut + 1;
  }
}

/* An empty name means the folder itself. So does ".", but that fails if it may not be entered. */
static int
stat_entry (const AcreFolderJob *job, const char *name, int flags, struct statx *status)
{
  flags |= STATX_FLAGS | (*name == '\0' ? AT_EMPTY_PATH : 0);
  return TEMP_FAILURE_RETRY (statx (job->fd, name, flags, ACRE_ENTRY_STATX_MASK, status)) == 0 ? 0 : errno;
}

static int
measure_itself (AcreFolderJob *job, const char *name)
{
  struct statx status;
  int failure = stat_entry (job, name, 0, &status);

  if (failure == 0)
    job->entry = acre_entry_from_statx (&status);
  return failure;
}

static void
make_anchor (AcreFolderJob *job)
{
  job->is_anchor = TRUE;
  g_atomic_int_inc (&n_anchors);
}

static gboolean
local_open_root (AcreFolderJob *job, GFile *root, GCancellable *cancellable, GError **error)
{
  struct rlimit limit;
  int failure;

  job->fd = open_folder (AT_FDCWD, g_file_peek_path (root), O_PATH);
  failure = job->fd < 0 ? -job->fd : measure_itself (job, ".");
  if (failure != 0) {
    g_set_error_literal (error, G_IO_ERROR, g_io_error_from_errno (failure), g_strerror (failure));
    return FALSE;
  }
  if (getrlimit (RLIMIT_NOFILE, &limit) == 0)
    g_atomic_int_set (&max_anchors, MIN (limit.rlim_cur / 8, MAX_ANCHORS));
  make_anchor (job);
  return TRUE;
}

/* Sets the number of levels up to the anchor. */
static int
open_from_anchor (const AcreFolderJob *job, guint *distance)
{
  const AcreFolderJob *anchor = job->parent;
  g_autofree char *path = NULL;

  for (*distance = 1; !anchor->is_anchor; anchor = anchor->parent)
    ++*distance;
  if (*distance == 1 && !job->is_start)
    return open_folder (anchor->fd, job->name, O_RDONLY | O_NOFOLLOW);

  /* O_NOFOLLOW covers only the last name of a segment. A start job's path may be out of date, so without an
   * identity to check afterwards it is opened name by name. */
  path = acre_folder_job_dup_path (job, anchor);
  return open_path (anchor->fd, path, job->is_start && job->identity == 0 ? 0 : PATH_MAX - 1);
}

/* ext4 tells where a folder's blocks are. XFS and btrfs do not, but keep folders in the order of their
 * inode numbers. */
static guint64
local_locate (const AcreFolderJob *job)
{
  union {
    struct fiemap map;
    char with_one_extent[sizeof (struct fiemap) + sizeof (struct fiemap_extent)];
  } request = { .with_one_extent = { 0 } };
  guint64 position = job->entry.inode;
  guint distance;
  int fd = open_from_anchor (job, &distance);

  request.map.fm_length = 1;
  request.map.fm_extent_count = 1;
  if (fd >= 0 && ioctl (fd, FS_IOC_FIEMAP, &request.map) == 0 && request.map.fm_mapped_extents > 0)
    position = request.map.fm_extents[0].fe_physical;
  if (fd >= 0)
    close (fd);
  return MAX (position, 1);
}

static int
local_open (AcreFolderJob *job, GCancellable *cancellable)
{
  int held = g_atomic_int_get (&n_anchors);
  guint distance;
  int fd = open_from_anchor (job, &distance);

  if (fd < 0)
    return -fd;
  job->fd = fd;
  if (held < g_atomic_int_get (&max_anchors) && (held < DENSE_ANCHORS || distance >= ANCHOR_SPACING))
    make_anchor (job);
  return job->is_start || job->identity != 0 ? measure_itself (job, "") : 0;
}

/* Returns the position in the folder that follows the names. */
static gint64
add_names (AcreScanListing *listing, const char *buffer, gsize length)
{
  const struct dirent64 *item = (const struct dirent64 *) buffer;

  for (gsize offset = 0; offset < length; offset += item->d_reclen) {
    AcreRecord *record;

    item = (const struct dirent64 *) (buffer + offset);
    if (item->d_name[0] == '.' && (item->d_name[1] == '\0' || strcmp (item->d_name, "..") == 0))
      continue;
    record = acre_scan_listing_add (listing, item->d_name);
    record->entry.inode = item->d_ino;
    record->has_kind = item->d_type != DT_UNKNOWN;
    record->entry.kind = record->has_kind ? acre_kind_from_mode (DTTOIF (item->d_type)) : ACRE_KIND_FILE;
  }
  return item->d_off;
}

/* Whether the folder has been unchanged since before the listing began. */
static gboolean
is_unchanged (const AcreFolderJob *job)
{
  struct stat status;

  return fstat (job->fd, &status) == 0 && status.st_ctime + TIME_GRAIN_S < job->list_time;
}

static int
local_list (AcreFolderJob *job, AcreScanListing *listing, gboolean *more, GCancellable *cancellable)
{
  _Alignas(struct dirent64) char buffer[LIST_BYTES];
  gssize length = 0;
  int failure;

  if (job->n_lists == 0)
    job->list_time = time (NULL);
  for (gsize total = 0; total < LIST_BYTES / 2; total += length) {
    length = TEMP_FAILURE_RETRY (getdents64 (job->fd, buffer, sizeof buffer));
    if (length <= 0)
      break;
    job->n_lists++;
    /* ext4 marks the end with the last position there is, which saves the call that would return nothing. */
    if (add_names (listing, buffer, length) == G_MAXINT64 && !job->remote) {
      length = 0;
      break;
    }
  }

  *more = length > 0;
  /* A local folder that was removed while open is simply empty. A server may be wrong about that. */
  failure = length < 0 && (errno != ENOENT || job->remote) ? errno : 0;
  /* Between two calls a name can go and come back, and then be listed twice. */
  listing->distinct = !job->remote && (job->n_lists <= 1 || is_unchanged (job));
  return failure;
}

static void
fill_record (AcreRecord *record, const struct statx *status)
{
  record->entry = acre_entry_from_statx (status);
  record->is_mount = (status->stx_attributes & STATX_ATTR_MOUNT_ROOT) != 0;
  if ((status->stx_attributes & STATX_ATTR_AUTOMOUNT) != 0)
    record->entry.skip = ACRE_SKIP_MOUNT;
}

static int
local_measure (AcreFolderJob *job, const char *name, AcreRecord *record, GCancellable *cancellable)
{
  /* FUSE caches a size for each spelling, and a write through one leaves the others out of date. */
  int sync = job->listed != NULL ? AT_STATX_FORCE_SYNC : 0;
  struct statx status;
  int failure = stat_entry (job, name, record->is_mount ? AT_STATX_DONT_SYNC : sync, &status);

  if (failure == EACCES && stat_entry (job, ".", 0, &status) == EACCES)
    g_atomic_int_set (&job->search_denied, TRUE);
  if (failure == 0)
    fill_record (record, &status);
  return failure;
}

/* The kernel's Spectre mitigations make the processor mispredict the return from any function that was
 * entered before a system call. Bypassing libc's wrapper saves a tenth of a warm statx(). */
G_ALWAYS_INLINE static inline gboolean
try_statx (int folder, const char *name, struct statx *status)
{
#if defined(__x86_64__) && defined(__LP64__) && !defined(__clang_analyzer__)
  register long mask __asm__("r10") = ACRE_ENTRY_STATX_MASK;
  register struct statx *buffer __asm__("r8") = status;
  long result = SYS_statx;

  __asm__ volatile("syscall"
                   : "+a"(result)
                   : "D"((long) folder), "S"(name), "d"((long) STATX_FLAGS), "r"(mask), "r"(buffer)
                   : "rcx", "r11", "memory");
  return result == 0;
#else
  return statx (folder, name, STATX_FLAGS, ACRE_ENTRY_STATX_MASK, status) == 0;
#endif
}

static void
local_measure_many (AcreFolderJob *job, AcreScanListing *listing, guint start)
{
  for (guint i = start; i < listing->n_records; i++) {
    AcreRecord *record = &listing->records[i];
    /* On whole cache lines, which the kernel fills faster. */
    _Alignas(64) struct statx status;

    /* Failures can be slow and `measure` repeats them, so stop at the first. */
    if (!try_statx (job->fd, listing->names->str + record->name, &status))
      return;
    fill_record (record, &status);
    record->measured = TRUE;
  }
}

static void
local_finish (AcreFolderJob *job)
{
  if (!job->is_anchor && job->fd >= 0)
    close (job->fd);
}

static void
local_close (AcreFolderJob *job)
{
  if (job->is_anchor) {
    close (job->fd);
    g_atomic_int_add (&n_anchors, -1);
  }
}

const AcreReader acre_local_reader = {
  local_open_root,    local_open,   local_list,  local_measure,
  local_measure_many, local_finish, local_close, local_locate,
};
