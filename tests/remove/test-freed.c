/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The space reported as freed, against what real disks say. */

#include <fcntl.h>
#include <gio/gunixconnection.h>
#include <glib/gstdio.h>
#include <linux/fs.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/socket.h>

#include "disks.h"
#include "remove/removal-private.h"
#include "removing.h"

#define MEGABYTE ((guint64) 1 << 20)
#define DISK_MEGABYTES 300

/* What a file system may spend or gain on its own records. */
#define SLACK MEGABYTE

static AcreTestDisk *
enter_disk (const char *type)
{
  AcreTestDisk *disk = acre_test_disk_new (type, DISK_MEGABYTES);

  if (disk != NULL)
    g_assert_no_errno (chdir (disk->path));
  return disk;
}

static void
write_out (void)
{
  int fd = open (".", O_RDONLY);

  g_assert_no_errno (syncfs (fd));
  close (fd);
}

static AcreRemoval *
delete_folder (const AcreTestDisk *disk)
{
  g_autoptr (Scan) scan = NULL;
  g_autoptr (AcreTargets) targets = NULL;
  AcreRemoval *removal;
  const AcreFreed *freed;

  scan = scan_once (disk->path, NULL);
  targets = aim_at (scan, "folder", NULL);
  removal = remove_by (BY_DESCRIPTORS, targets);
  assert_all_done (removal);
  freed = acre_removal_get_freed (removal);
  g_assert_true (freed->measured);
  g_assert_cmpuint (freed->deleted_bytes, ==,
                    freed->bytes + freed->open_bytes + freed->linked_bytes + freed->unexplained_bytes);
  return removal;
}

static void
assert_about (guint64 bytes, guint64 expected)
{
  g_assert_cmpuint (bytes, <=, expected + SLACK);
  g_assert_cmpuint (bytes + SLACK, >=, expected);
}

static void
test_space_is_back_when_reported (gconstpointer type)
{
  g_autoptr (AcreTestDisk) disk = enter_disk (type);
  g_autoptr (AcreRemoval) removal = NULL;
  guint64 before;

  if (disk == NULL)
    return;
  acre_test_write (".", "folder/large", 20 * MEGABYTE);
  acre_test_write (".", "folder/small", 5000);
  write_out ();
  before = acre_test_disk_available (disk);

  removal = delete_folder (disk);
  assert_about (acre_removal_get_freed_bytes (removal), 20 * MEGABYTE);
  assert_about (acre_test_disk_available (disk) - before, 20 * MEGABYTE);
  g_assert_cmpuint (acre_removal_get_freed (removal)->unexplained_bytes, ==, 0);
}

static void
test_holders_are_named (gconstpointer type)
{
  g_autoptr (AcreTestDisk) disk = enter_disk (type);
  g_autoptr (GSubprocessLauncher) launcher = g_subprocess_launcher_new (G_SUBPROCESS_FLAGS_NONE);
  g_autoptr (GSubprocess) logger = NULL;
  g_autoptr (AcreRemoval) removal = NULL;
  const AcreFreed *freed;
  gpointer mapping;
  int fd, unrelated;

  if (disk == NULL)
    return;
  acre_test_write (".", "folder/open.log", 16 * MEGABYTE);
  acre_test_write (".", "folder/mapped name", 8 * MEGABYTE);
  acre_test_write (".", "folder/linked", 4 * MEGABYTE);
  acre_test_write (".", "folder/plain", 2 * MEGABYTE);
  acre_test_write (".", "unrelated", 2 * MEGABYTE);
  g_assert_no_errno (link ("folder/linked", "stays"));
  g_assert_no_errno (link ("folder/plain", "folder/twin"));
  g_assert_no_errno (unrelated = open ("unrelated", O_RDONLY | O_CLOEXEC));
  g_assert_no_errno (g_unlink ("unrelated"));
  g_subprocess_launcher_set_stdin_file_path (launcher, "folder/open.log");
  logger = g_subprocess_launcher_spawn (launcher, NULL, "sleep", "120", NULL);
  g_assert_no_errno (fd = open ("folder/mapped name", O_RDONLY));
  mapping = mmap (NULL, 4096, PROT_READ, MAP_SHARED, fd, 0);
  close (fd);
  write_out ();

  removal = delete_folder (disk);
  freed = acre_removal_get_freed (removal);
  assert_about (freed->bytes, 2 * MEGABYTE);
  assert_about (freed->open_bytes, 24 * MEGABYTE);
  assert_about (freed->linked_bytes, 4 * MEGABYTE);
  g_assert_cmpuint (freed->n_holders, ==, 2);
  g_assert_cmpstr (freed->holders[0].process, ==, "sleep");
  g_assert_cmpint (freed->holders[0].pid, ==,
                   g_ascii_strtoll (g_subprocess_get_identifier (logger), NULL, 10));
  g_assert_true (g_str_has_suffix (freed->holders[0].path, "/folder/open.log"));
  g_assert_cmpint (freed->holders[1].pid, ==, getpid ());
  g_assert_true (g_str_has_suffix (freed->holders[1].path, "/folder/mapped name"));

  g_subprocess_force_exit (logger);
  g_subprocess_wait (logger, NULL, NULL);
  munmap (mapping, 4096);
  close (unrelated);
}

static void
test_shared_blocks (gconstpointer type)
{
  g_autoptr (AcreTestDisk) disk = enter_disk (type);
  g_autoptr (AcreRemoval) removal = NULL;
  int original, clone;

  if (disk == NULL)
    return;
  acre_test_write (".", "original", 16 * MEGABYTE);
  acre_test_write (".", "folder/plain", 4 * MEGABYTE);
  original = open ("original", O_RDONLY);
  clone = creat ("folder/clone", 0644);
  g_assert_no_errno (ioctl (clone, FICLONE, original));
  close (original);
  close (clone);
  write_out ();

  removal = delete_folder (disk);
  assert_about (acre_removal_get_freed_bytes (removal), 4 * MEGABYTE);
  assert_about (acre_removal_get_freed (removal)->unexplained_bytes, 16 * MEGABYTE);
}

/* A descriptor that is on its way through a socket shows in no process, like one of another user. */
static void
test_holder_out_of_sight (void)
{
  g_autoptr (AcreTestDisk) disk = enter_disk ("ext4");
  g_autoptr (AcreRemoval) removal = NULL;
  g_autoptr (GSocket) sender = NULL;
  g_autoptr (GSocketConnection) connection = NULL;
  int sockets[2], fd;

  if (disk == NULL)
    return;
  acre_test_write (".", "folder/log", 16 * MEGABYTE);
  g_assert_no_errno (socketpair (AF_UNIX, SOCK_STREAM, 0, sockets));
  sender = g_socket_new_from_fd (sockets[0], NULL);
  connection = g_socket_connection_factory_create_connection (sender);
  fd = open ("folder/log", O_RDONLY);
  g_assert_true (g_unix_connection_send_fd (G_UNIX_CONNECTION (connection), fd, NULL, NULL));
  close (fd);
  write_out ();

  removal = delete_folder (disk);
  assert_about (acre_removal_get_freed_bytes (removal), 0);
  assert_about (acre_removal_get_freed (removal)->unexplained_bytes, 16 * MEGABYTE);
  g_assert_false (acre_removal_get_freed (removal)->may_follow);
  close (sockets[1]);
}

/* Root has filled the disk, its reserve included. */
static void
test_reserve_comes_first (void)
{
  g_autoptr (AcreTestDisk) disk = acre_test_disk_new ("ext3", 64);
  g_autofree char *block = g_malloc0 (MEGABYTE);
  g_autoptr (AcreRemoval) removal = NULL;
  const AcreFreed *freed;
  int fd;

  if (disk == NULL)
    return;
  g_assert_no_errno (chdir (disk->path));
  acre_test_write (".", "folder/file", 8 * MEGABYTE);
  g_assert_no_errno (fd = creat ("log", 0644));
  while (write (fd, block, MEGABYTE) > 0)
    ;
  close (fd);
  write_out ();
  g_assert_cmpuint (acre_test_disk_available (disk), ==, 0);

  removal = delete_folder (disk);
  freed = acre_removal_get_freed (removal);
  assert_about (freed->bytes, 8 * MEGABYTE);
  g_assert_cmpuint (freed->reserved_bytes, >, 2 * MEGABYTE);
  g_assert_cmpuint (freed->bytes - freed->reserved_bytes, ==, acre_test_disk_available (disk));
}

/* The meter is driven by hand, so that the other program's work falls between two deletions. */
static void
test_other_programs (void)
{
  g_autoptr (AcreTestDisk) disk = enter_disk ("ext4");
  const char *const names[] = { "first", "second" };
  AcreFreedMeter *meter;
  int folder;

  if (disk == NULL)
    return;
  acre_test_write (".", "first", 8 * MEGABYTE);
  acre_test_write (".", "second", 8 * MEGABYTE);
  acre_test_write (".", "not ours", 30 * MEGABYTE);
  folder = open (".", O_RDONLY);
  meter = acre_freed_meter_new ();
  acre_freed_meter_set_disk (meter, folder);
  for (gsize i = 0; i < G_N_ELEMENTS (names); i++) {
    AcreFileStatus found;

    acre_test_write (".", "download", (i + 1) * 40 * MEGABYTE);
    g_assert_cmpint (acre_stat_at (folder, 0, names[i], &found), ==, 0);
    acre_freed_meter_prepare (meter, &found.entry);
    g_assert_no_errno (g_unlink (names[i]));
    acre_freed_meter_count (meter, names[i], &found.entry);
  }
  g_assert_no_errno (g_unlink ("not ours"));
  acre_freed_meter_finish (meter, NULL);
  g_assert_cmpuint (acre_freed_meter_get_result (meter)->bytes, ==, 16 * MEGABYTE);
  acre_freed_meter_free (meter);
  close (folder);
}

static void
add_test_for_type (const char *name, const char *type, GTestDataFunc test)
{
  g_autofree char *path = g_strconcat ("/freed/", name, "/", type, NULL);

  g_test_add_data_func (path, type, test);
}

int
main (int argc, char **argv)
{
  static const char *const types[] = { "ext4", "xfs", "btrfs" };

  acre_test_allow_disks ();
  g_setenv ("GIO_USE_VFS", "local", TRUE);
  acre_test_init (&argc, &argv);

  for (gsize i = 0; i < G_N_ELEMENTS (types); i++) {
    add_test_for_type ("space-is-back-when-reported", types[i], test_space_is_back_when_reported);
    add_test_for_type ("holders-are-named", types[i], test_holders_are_named);
    if (i > 0)
      add_test_for_type ("shared-blocks", types[i], test_shared_blocks);
  }
  g_test_add_func ("/freed/holder-out-of-sight", test_holder_out_of_sight);
  g_test_add_func ("/freed/reserve-comes-first", test_reserve_comes_first);
  g_test_add_func ("/freed/other-programs", test_other_programs);
  return acre_test_run ();
}
