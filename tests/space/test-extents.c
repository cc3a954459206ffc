/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Extents on real btrfs and XFS disks, and the set that counts shared ones once. */

#include <fcntl.h>
#include <glib/gstdio.h>

#include "disks.h"
#include "running.h"
#include "space/extent-set.h"

#define MIB ((guint64) 1 << 20)
#define N_BLOCKS 400

static void
test_set_against_bitmap (void)
{
  for (guint round = 0; round < 200; round++) {
    g_autoptr (AcreExtentSet) set = acre_extent_set_new ();
    gboolean taken[N_BLOCKS] = { FALSE };

    for (guint i = 0; i < 60; i++) {
      guint start = g_test_rand_int_range (0, N_BLOCKS - 40),
            length = g_test_rand_int_range (0, round % 40 + 1), n_new = 0;

      for (guint block = start; block < start + length; block++) {
        n_new += !taken[block];
        taken[block] = TRUE;
      }
      g_assert_cmpuint (acre_extent_set_add (set, &(AcreExtent){ start, length, ACRE_EXTENT_SHARED }), ==,
                        n_new);
    }
  }
}

static void
test_set_stores_little (void)
{
  const AcreExtentFlags estimated = ACRE_EXTENT_SHARED | ACRE_EXTENT_COMPRESSED | ACRE_EXTENT_ESTIMATED;
  g_autoptr (AcreExtentSet) set = acre_extent_set_new ();

  for (guint64 i = 0; i < 1000; i++)
    g_assert_cmpuint (acre_extent_set_add (set, &(AcreExtent){ 10 * i, 5, 0 }), ==, 5);
  g_assert_cmpuint (acre_extent_set_count (set), ==, 0);
  for (guint64 i = 0; i < 1000; i++)
    acre_extent_set_add (set, &(AcreExtent){ 5 * i, 5, ACRE_EXTENT_SHARED });
  g_assert_cmpuint (acre_extent_set_count (set), ==, 1);

  /* Compressed neighbours seem to overlap, and do not. */
  g_assert_cmpuint (acre_extent_set_add (set, &(AcreExtent){ 0, 100, estimated }), ==, 100);
  g_assert_cmpuint (acre_extent_set_add (set, &(AcreExtent){ 4, 100, estimated }), ==, 100);
  g_assert_cmpuint (acre_extent_set_add (set, &(AcreExtent){ 4, 128, estimated }), ==, 28);
  g_assert_cmpuint (acre_extent_set_add (set, &(AcreExtent){ 4, 10, estimated }), ==, 0);
}

/* The bytes of the file's extents that have all these flags. */
static guint64
sum (AcreExtentReader *reader, const char *name, AcreExtentFlags flags)
{
  const GArray *extents;
  struct stat status;
  guint64 bytes = 0;

  g_assert_no_errno (stat (name, &status));
  g_assert_null (acre_extent_reader_read_at (reader, AT_FDCWD, name, status.st_ino + 1));
  extents = acre_extent_reader_read_at (reader, AT_FDCWD, name, status.st_ino);
  g_assert_nonnull (extents);
  for (guint i = 0; i < extents->len; i++)
    if ((g_array_index (extents, AcreExtent, i).flags & flags) == flags)
      bytes += g_array_index (extents, AcreExtent, i).bytes;
  return bytes;
}

static AcreExtentReader *
enter (const AcreTestDisk *disk, const char *script)
{
  AcreExtentReader *reader;
  int folder;

  g_assert_no_errno (g_chdir (disk->path));
  g_free (output_of (script));
  g_assert_no_errno (folder = open (".", O_RDONLY | O_CLOEXEC));
  reader = acre_extent_reader_new (folder);
  close (folder);
  return reader;
}

/* With more extents than one call of either kind returns. */
static void
write_fragments (const char *name, guint n_fragments)
{
  static const char block[4096] = { 1 };
  int fd = open (name, O_WRONLY | O_CREAT | O_CLOEXEC, 0644);

  /* XFS would fill the holes of a file that grows. */
  g_assert_no_errno (ftruncate (fd, (off_t) n_fragments * 2 * sizeof block));
  for (guint i = 0; i < n_fragments; i++)
    g_assert_no_errno (pwrite (fd, block, sizeof block, (off_t) i * 2 * sizeof block));
  g_assert_no_errno (fsync (fd));
  close (fd);
}

static void
test_clones (gconstpointer type)
{
  g_autoptr (AcreTestDisk) disk = acre_test_disk_new (type, 320);
  g_autoptr (AcreExtentReader) reader = NULL;

  if (disk == NULL)
    return;
  reader =
      enter (disk, "head -c 2M /dev/urandom >a; cp --reflink=always a clone; head -c 1M /dev/urandom >own;"
                   "truncate -s 1G sparse; fallocate -l 3M ready; sync -f .");
  write_fragments ("fragments", 2000);
  g_assert_cmpuint (sum (reader, "clone", ACRE_EXTENT_SHARED), ==, 2 * MIB);
  g_assert_cmpuint (sum (reader, "own", 0), ==, MIB);
  g_assert_cmpuint (sum (reader, "own", ACRE_EXTENT_SHARED), ==, 0);
  g_assert_cmpuint (sum (reader, "sparse", 0), ==, 0);
  g_assert_cmpuint (sum (reader, "ready", 0), ==, 3 * MIB);
  g_assert_cmpuint (sum (reader, "fragments", 0), ==, 2000 * (guint64) 4096);
  g_assert_cmpuint (sum (reader, "fragments", ACRE_EXTENT_SHARED), ==, 0);
}

static void
test_btrfs_tree (void)
{
  g_autoptr (AcreTestDisk) disk = acre_test_disk_new ("btrfs", 320);
  g_autoptr (AcreExtentReader) reader = NULL;
  g_autoptr (AcreExtentReader) plain = NULL;

  if (disk == NULL)
    return;
  reader = enter (
      disk, "touch text; btrfs property set text compression zlib; yes | head -c 4M >>text; echo hello >tiny;"
            "head -c 2M /dev/urandom >rewritten; sync -f .;"
            "dd if=/dev/urandom of=rewritten bs=512K seek=1 count=1 conv=notrunc status=none; sync -f .");
  g_assert_true (acre_extent_reader_is_privileged (reader));
  g_assert_cmpuint (sum (reader, "text", ACRE_EXTENT_COMPRESSED), ==, 32 * (guint64) 4096);
  g_assert_cmpuint (sum (reader, "text", ACRE_EXTENT_ESTIMATED), ==, 0);
  g_assert_cmpuint (sum (reader, "tiny", ACRE_EXTENT_INLINE), ==, 6);
  g_assert_cmpuint (sum (reader, "rewritten", 0), ==, 2 * MIB + MIB / 2);

  g_assert_no_errno (seteuid (65534));
  plain = acre_extent_reader_new (open (".", O_RDONLY | O_CLOEXEC));
  g_assert_false (acre_extent_reader_is_privileged (plain));
  g_assert_cmpuint (sum (plain, "text", ACRE_EXTENT_ESTIMATED), ==, 4 * MIB);
  g_assert_cmpuint (sum (plain, "tiny", ACRE_EXTENT_INLINE), ==, 6);
  g_assert_no_errno (seteuid (0));
}

static void
test_ext4 (void)
{
  g_autoptr (AcreTestDisk) disk = acre_test_disk_new ("ext4", 16);

  if (disk != NULL)
    g_assert_null (enter (disk, "true"));
}

int
main (int argc, char **argv)
{
  acre_test_allow_disks ();
  running_init (&argc, &argv);
  g_test_add_func ("/extents/set/bitmap", test_set_against_bitmap);
  g_test_add_func ("/extents/set/memory", test_set_stores_little);
  g_test_add_data_func ("/extents/clones/btrfs", "btrfs", test_clones);
  g_test_add_data_func ("/extents/clones/xfs", "xfs", test_clones);
  g_test_add_func ("/extents/btrfs-tree", test_btrfs_tree);
  g_test_add_func ("/extents/ext4", test_ext4);
  return acre_test_run ();
}
