/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Disk usage that changes with no event is found, and afterwards the watcher is idle. */

#include <fcntl.h>
#include <glib/gstdio.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <unistd.h>

#include "disks.h"
#include "watch/settler.h"
#include "watching.h"

#define SECOND (40 * G_TIME_SPAN_MILLISECOND)
#define MEGABYTE ((gsize) 1024 * 1024)

/* XFS_IOC_FREE_EOFBLOCKS, which does at once what XFS does every five minutes. */
typedef struct {
  guint32 version, flags;
  guint8 filters[120];
} FreeEofBlocks;
#define FREE_EOF_BLOCKS _IOR ('X', 58, FreeEofBlocks)

static guint64
usage_of (const char *path)
{
  GStatBuf status;

  g_assert_no_errno (g_stat (path, &status));
  return (guint64) status.st_blocks * 512;
}

static gboolean
shows_usage (Live *live, const char *path)
{
  return scan_has (live->scan, path) && scan_totals (live->scan, path).bytes == usage_of (path);
}

static Live *
start_settling (void)
{
  Live *live = live_new (".", NULL);

  acre_settler_set_second (SECOND);
  scan_again (live->scan, "");
  return live;
}

/* An empty sparse file, which stays open for as long as it is mapped. */
static char *
map_new_file (const char *path)
{
  int fd = open (path, O_RDWR | O_CREAT | O_CLOEXEC, 0644);
  char *contents;

  g_assert_no_errno (ftruncate (fd, MEGABYTE));
  contents = mmap (NULL, MEGABYTE, PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);
  g_assert_true (contents != MAP_FAILED);
  close (fd);
  return contents;
}

/* A write through a mapping takes blocks and raises no event, like a commit of ZFS. */
static void
test_late_blocks (gconstpointer path)
{
  g_autofree char *root = enter_new_folder ();
  g_autofree char *folder = g_path_get_dirname (path);
  gboolean is_early = g_str_equal (path, "before-the-scan");
  char *contents = is_early ? map_new_file (path) : NULL;
  g_autoptr (Live) live = start_settling ();

  if (!is_early) {
    g_assert_no_errno (g_mkdir_with_parents (folder, 0755));
    contents = map_new_file (path);
  }
  acre_test_wait_until (shows_usage (live, path));
  memset (contents, 1, MEGABYTE);
  g_assert_no_errno (msync (contents, MEGABYTE, MS_SYNC));
  acre_test_wait_until (live_is_idle (live));
  g_assert_cmpuint (scan_totals (live->scan, path).bytes, ==, usage_of (path));
  munmap (contents, MEGABYTE);
}

static void
test_xfs_preallocation (void)
{
  g_autoptr (AcreTestDisk) disk = acre_test_disk_new ("xfs", 320);
  g_autofree char *zeros = g_malloc0 (MEGABYTE);
  g_autoptr (Live) live = NULL;
  guint64 preallocated;
  int log;

  if (disk == NULL)
    return;
  g_assert_no_errno (g_chdir (disk->path));
  live = start_settling ();
  log = open ("log", O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC, 0644);
  for (int i = 0; i < 5; i++)
    g_assert_cmpint (write (log, zeros, MEGABYTE), ==, MEGABYTE);
  g_assert_no_errno (fsync (log));
  preallocated = usage_of ("log");
  acre_test_wait_until (shows_usage (live, "log"));

  g_assert_no_errno (ioctl (log, FREE_EOF_BLOCKS, &(FreeEofBlocks){ .version = 1, .flags = 1 }));
  g_assert_cmpuint (usage_of ("log"), <, preallocated);
  acre_test_wait_until (live_is_idle (live));
  g_assert_cmpuint (scan_totals (live->scan, "log").bytes, ==, usage_of ("log"));
  close (log);
  g_assert_no_errno (g_chdir ("/"));
}

/* Blocks that stay reserved past a file's end are not measured for ever. */
static void
test_ends (void)
{
  g_autofree char *root = enter_new_folder ();
  g_autoptr (Live) live = live_start (".", NULL);
  int fd = open ("reserved", O_WRONLY | O_CREAT | O_CLOEXEC, 0644);

  acre_settler_set_second (G_TIME_SPAN_MILLISECOND);
  if (fallocate (fd, FALLOC_FL_KEEP_SIZE, 0, MEGABYTE) != 0)
    g_test_skip ("The file system cannot reserve blocks");
  close (fd);
  acre_test_write (".", "removed", 1);
  acre_test_wait_until (scan_has (live->scan, "removed"));
  g_assert_no_errno (g_unlink ("removed"));
  live_wait_until_idle (live);
}

int
main (int argc, char **argv)
{
  acre_test_allow_disks ();
  acre_test_init (&argc, &argv);
  g_test_add_data_func ("/settling/changed-file", "file", test_late_blocks);
  g_test_add_data_func ("/settling/new-folder", "new/folder/file", test_late_blocks);
  g_test_add_data_func ("/settling/before-the-scan", "before-the-scan", test_late_blocks);
  g_test_add_func ("/settling/xfs-preallocation", test_xfs_preallocation);
  g_test_add_func ("/settling/ends", test_ends);
  return acre_test_run ();
}
