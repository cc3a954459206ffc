/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Accounts of real disks against df, and what acreage-cli space prints of them. */

#include <fcntl.h>
#include <glib/gstdio.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/statvfs.h>

#include "disks.h"
#include "running.h"
#include "space/account-text.h"
#include "space/measure.h"

#define MIB ((gint64) 1 << 20)
#define NOBODY 65534

/* For folders, and the blocks that list a file's extents. */
#define SLACK (MIB / 8.0)

#define FILL "set -e; fill() { mkdir -p \"$(dirname \"$2\")\"; head -c \"$1\" /dev/urandom >\"$2\"; };"

#define assert_part(account, kind, expected)                                                                 \
  g_assert_cmpfloat_with_epsilon ((account)->parts[ACRE_PART_##kind].bytes, expected, SLACK)

typedef struct {
  const char *type, *options;
} Format;

static void
set_up (const char *script)
{
  g_autofree char *whole = g_strconcat (FILL, script, "; sync -f .", NULL);

  g_free (output_of (whole));
}

static AcreTestDisk *
enter_disk (const Format *format, const char *script)
{
  AcreTestDisk *disk = acre_test_disk_new_with_options (format->type, 320, format->options);

  if (disk != NULL) {
    g_assert_no_errno (g_chdir (disk->path));
    set_up (script);
  }
  return disk;
}

static void
assert_adds_up (const AcreAccount *account)
{
  struct statvfs status;
  gint64 sum = 0;

  g_assert_no_errno (statvfs (".", &status));
  g_assert_cmpuint (account->size, ==, (guint64) status.f_blocks * status.f_frsize);
  g_assert_cmpuint (account->available, ==, (guint64) status.f_bavail * status.f_frsize);
  for (AcrePartKind kind = 0; kind < ACRE_N_PARTS; kind++) {
    g_test_message ("%s: %" G_GINT64_FORMAT, acre_part_kind_nick (kind), account->parts[kind].bytes);
    g_assert_true (account->parts[kind].bytes >= 0 || kind == ACRE_PART_UNKNOWN);
    sum += account->parts[kind].bytes;
  }
  g_assert_cmpint (sum, ==, account->size - account->available);
}

static AcreAccount *
measure (const char *path)
{
  g_autoptr (GError) error = NULL;
  AcreAccount *account = acre_account_measure (path, NULL, NULL, NULL, &error);

  g_assert_no_error (error);
  assert_adds_up (account);
  return account;
}

static AcreAccount *
measure_fully (const char *path)
{
  AcreAccount *account = measure (path);

  g_assert_cmpint (ABS (account->parts[ACRE_PART_UNKNOWN].bytes) * 50, <, account->size - account->available);
  g_assert_cmpuint (acre_part_count (&account->parts[ACRE_PART_UNREADABLE]), ==, 0);
  return account;
}

static AcreAccount *
measure_as_nobody (void)
{
  AcreAccount *account;

  g_assert_no_errno (chmod (g_get_home_dir (), 0755));
  g_free (output_of ("chmod go+x \"$HOME/..\" .."));
  g_assert_no_errno (seteuid (NOBODY));
  account = measure (".");
  g_assert_no_errno (seteuid (0));
  prctl (PR_SET_DUMPABLE, 1);
  return account;
}

static const AcrePartItem *
assert_item (const AcreAccount *account, AcrePartKind kind, guint index, const char *ending)
{
  const GArray *items = account->parts[kind].items;

  g_assert_cmpuint (index, <, items->len);
  assert_matches (g_array_index (items, AcrePartItem, index).path, ending);
  return &g_array_index (items, AcrePartItem, index);
}

static int
hold_and_delete (const char *name)
{
  int fd = open (name, O_RDONLY | O_CLOEXEC);

  g_assert_no_errno (fd);
  g_assert_no_errno (g_unlink (name));
  set_up ("true");
  return fd;
}

static void
test_parts (gconstpointer format)
{
  g_autoptr (AcreTestDisk) disk = enter_disk (
      format,
      "fill 10M a/file; ln a/file link; truncate -s 1G sparse; ln -s a/file symlink;"
      "fill 3M .Trash-1000/files/old; fill 1M home/eve/.local/share/Trash/files/older; ln link .Trash-1000/files;"
      "fill 5M 'a/mount point/b/hidden'; mount -t tmpfs none 'a/mount point'; fill 2M 'a/mount point/other';"
      "fill 7M held; fill 2M mapped");
  g_autoptr (AcreAccount) account = NULL;
  const AcrePartItem *item;
  gpointer memory;
  int held, again, mapped;

  if (disk == NULL)
    return;
  held = hold_and_delete ("held");
  again = dup (held);
  mapped = hold_and_delete ("mapped");
  memory = mmap (NULL, MIB, PROT_READ, MAP_SHARED, mapped, 0);
  close (mapped);

  account = measure_fully ("a");
  g_assert_cmpstr (account->mount, ==, disk->path);
  assert_part (account, FILES, 10 * MIB);
  assert_part (account, TRASH, 4 * MIB);
  assert_part (account, UNDER_MOUNT, 5 * MIB);
  assert_part (account, DELETED_OPEN, 9 * MIB);
  g_assert_cmpint (account->parts[ACRE_PART_RESERVED].bytes, >, 0);
  assert_item (account, ACRE_PART_UNDER_MOUNT, 0, "./a/mount point");
  assert_item (account, ACRE_PART_DELETED_OPEN, 1, "./mapped");
  item = assert_item (account, ACRE_PART_DELETED_OPEN, 0, "./held");
  g_assert_cmpuint (item->processes->len, ==, 1);
  g_assert_cmpint (g_array_index (item->processes, AcreProcess, 0).pid, ==, getpid ());
  g_assert_cmpstr (g_array_index (item->processes, AcreProcess, 0).name, ==, "test-account");

  munmap (memory, MIB);
  close (held);
  close (again);
}

static void
test_small_files (gconstpointer format)
{
  g_autoptr (AcreTestDisk) disk = enter_disk (format, "true");

  if (disk == NULL)
    return;
  for (guint i = 0; i < 4000; i++) {
    g_autofree char *name = g_strdup_printf ("%u/small file %u", i % 100, i);

    acre_test_write (disk->path, name, g_test_rand_int_range (0, 5000));
  }
  set_up ("true");
  acre_account_unref (measure_fully ("."));
}

static void
test_clones (gconstpointer format)
{
  g_autoptr (AcreTestDisk) disk = enter_disk (
      format,
      "fill 20M a; mkdir .Trash-0; for copy in b c .Trash-0/d held; do cp --reflink=always a $copy; done; sync -f .;"
      "for copy in b held; do dd if=/dev/urandom of=$copy bs=1M seek=4 count=2 conv=notrunc status=none; done");
  g_autoptr (GFile) here = g_file_new_for_path (".");
  g_autoptr (AcreAccount) account = NULL;
  int held;

  if (disk == NULL)
    return;
  held = hold_and_delete ("held");
  account = measure_fully (".");
  assert_part (account, FILES, 22 * MIB);
  assert_part (account, TRASH, 0);
  assert_part (account, DELETED_OPEN, 2 * MIB);

  g_assert_true (acre_account_refresh (account, here, NULL, NULL));
  assert_adds_up (account);
  assert_part (account, DELETED_OPEN, 2 * MIB);
  close (held);
}

static const Format btrfs = { "btrfs" };

#define SNAPSHOTS                                                                                                \
  "btrfs -q subvolume create live; fill 10M live/kept; fill 6M live/first; fill 100 live/tiny; mkdir snapshots;" \
  "btrfs -q subvolume snapshot -r live snapshots/1; rm live/first; fill 4M live/second;"                         \
  "btrfs -q subvolume snapshot live snapshots/2; rm live/second"

static void
assert_snapshots (const AcreAccount *account, const char *first, const char *second)
{
  assert_part (account, SNAPSHOTS, 10 * MIB);
  g_assert_cmpuint (assert_item (account, ACRE_PART_SNAPSHOTS, 0, first)->bytes, ==, 6 * MIB);
  g_assert_cmpuint (assert_item (account, ACRE_PART_SNAPSHOTS, 1, second)->bytes, ==, 4 * MIB);
}

static void
test_snapshots (void)
{
  g_autoptr (AcreTestDisk) disk = enter_disk (&btrfs, SNAPSHOTS);
  g_autoptr (AcreAccount) account = NULL;
  g_autoptr (AcreAccount) unprivileged = NULL;

  if (disk == NULL)
    return;
  account = measure_fully (".");
  assert_part (account, FILES, 10 * MIB);
  assert_snapshots (account, "./snapshots/1", "./snapshots/2");

  unprivileged = measure_as_nobody ();
  assert_part (unprivileged, FILES, 10 * MIB);
  assert_snapshots (unprivileged, "./snapshots/1", "./snapshots/2");
  assert_part (unprivileged, UNKNOWN, 0);
}

/* As distributions have it: subvolumes are mounted, and the top is not. */
static void
test_unmounted_subvolumes (void)
{
  g_autoptr (AcreTestDisk) disk =
      enter_disk (&btrfs, SNAPSHOTS "; btrfs -q subvolume create home; fill 2M home/file; fill 3M home/held;"
                                    "btrfs -q subvolume create spare; fill 1M spare/file; mkdir live/home;"
                                    "mount --bind home live/home; mount --rbind live \"$PWD\"");
  g_autoptr (AcreAccount) account = NULL;
  int held;

  if (disk == NULL)
    return;
  g_assert_no_errno (g_chdir (disk->path));
  held = hold_and_delete ("home/held");
  account = measure_fully ("home");
  assert_part (account, FILES, 13 * MIB);
  assert_item (account, ACRE_PART_FILES, 2, "spare");
  assert_part (account, DELETED_OPEN, 3 * MIB);
  assert_snapshots (account, "snapshots/1", "snapshots/2");
  close (held);
  set_up ("umount --lazy \"$PWD\"");
}

static void
test_compression (void)
{
  g_autoptr (AcreTestDisk) disk = enter_disk (
      &btrfs,
      "touch text; btrfs property set text compression zlib; yes | head -c 32M >>text; sync -f .; cp --reflink=always text copy");
  g_autoptr (AcreAccount) account = NULL;
  g_autoptr (AcreAccount) unprivileged = NULL;

  if (disk == NULL)
    return;
  account = measure_fully (".");
  assert_part (account, FILES, MIB);

  unprivileged = measure_as_nobody ();
  assert_part (unprivileged, FILES, 32 * MIB);
  assert_part (unprivileged, UNKNOWN, -31 * MIB);
  assert_matches (acre_part_explain (unprivileged, ACRE_PART_UNKNOWN), "Compressed files*");
}

static const Format ext4 = { "ext4", "-m5" };

static void
test_unreadable (void)
{
  g_autoptr (AcreTestDisk) disk =
      enter_disk (&ext4, "rmdir lost+found; fill 4M open; fill 9M locked/file; chmod 700 locked");
  g_autoptr (AcreAccount) account = disk != NULL ? measure_as_nobody () : NULL;

  if (disk == NULL)
    return;
  assert_part (account, FILES, 4 * MIB);
  /* Newer ext4 has a file of half a megabyte that no folder lists. */
  g_assert_cmpfloat_with_epsilon (account->parts[ACRE_PART_UNREADABLE].bytes, 9 * MIB, MIB);
  g_assert_cmpuint (assert_item (account, ACRE_PART_UNREADABLE, 0, "./locked")->error, ==, EACCES);
  g_assert_cmpint (account->parts[ACRE_PART_UNKNOWN].bytes, ==, 0);
}

static void
test_bind_mounts (void)
{
  g_autoptr (AcreTestDisk) disk = enter_disk (
      &ext4, "fill 4M a/file; fill 2M b/hidden; fill 1M c/file; fill 1M covered; mkdir whole;"
             "mount --bind a b; mount --bind c c; mount --bind . whole; mount --bind a/file covered");
  g_autoptr (AcreAccount) account = disk != NULL ? measure_fully (".") : NULL;

  if (disk == NULL)
    return;
  assert_part (account, FILES, 5 * MIB);
  assert_part (account, UNDER_MOUNT, 3 * MIB);
}

static void
test_command (void)
{
  g_autoptr (AcreTestDisk) disk = enter_disk (
      &ext4,
      "fill 4M file; fill 2M \"$(printf 'held\\033\\377\"')\"; fill 1M under/file; mount -t tmpfs none under");
  g_autofree char *json = NULL, *df = NULL, *expected = NULL;

  if (disk == NULL)
    return;
  json = output_of (
      "set -- held*; exec 3<\"$1\"; rm \"$1\"; sync -f .; acreage-cli space --json . 3<&- >../json; acreage-cli space . 3<&- >../text;"
      "df -B1 --output=size,avail . >../df; cat ../json");
  assert_json_lines (json, 1);
  df = output_of ("awk 'END { printf \"%s, \\\"available_bytes\\\": %s\", $1, $2 }' ../df");
  expected = g_strconcat (
      "{\"mount\": \".\", \"size_bytes\": ", df,
      ", \"parts\": [{\"kind\": \"files\", \"bytes\": 42*"
      "{\"kind\": \"deleted-open\", \"bytes\": 2097152, \"items\": [{\"path\": \"./held\\u001b\\\\xFF\\\"\", \"path_base64\": *"
      "\"bytes\": 2097152, \"pid\": *, \"process\": \"sh\", \"other_processes\": []}]*\"kind\": \"unknown\"*",
      NULL);
  assert_matches (json, expected);
  assert_prints ("cat ../text",
                 ". · * taken and * free of *4.2 MB*Files\n*2.1 MB*Deleted but Still Open\n*Quit or restart*"
                 "./held\\x1B\\xFF\" · Open in sh (process *)\n*Hidden Under Mounts*./under\n*Reserved*");
}

static void
test_refusals (void)
{
  static const char *const cases[][2] = {
    { "acreage-cli space missing", "*missing*No such file*" },
    { "acreage-cli space /proc", "*does not tell its size*" },
    { "acreage-cli space file", "*takes a folder*" },
    { "acreage-cli space --exclude=x .", "*Unknown option*" },
    { "acreage-cli space . .", "*Too many*" },
  };

  set_up_folder ("touch file");
  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_auto (Outcome) outcome = run (cases[i][0]);

    g_assert_cmpint (outcome.status, ==, 2);
    g_assert_cmpstr (outcome.out, ==, "");
    assert_matches (outcome.err, cases[i][1]);
  }
}

int
main (int argc, char **argv)
{
  static const Format xfs = { "xfs" }, xfs_rmap = { "xfs", "-m rmapbt=1" };
  const Format *const formats[] = { &ext4, &xfs, &xfs_rmap, &btrfs };

  acre_test_allow_disks ();
  running_init (&argc, &argv);
  for (gsize i = 0; i < G_N_ELEMENTS (formats); i++) {
    const char *name = formats[i] == &xfs_rmap ? "xfs-rmap" : formats[i]->type;
    g_autofree char *parts = g_strconcat ("/account/parts/", name, NULL);
    g_autofree char *small_files = g_strconcat ("/account/small-files/", name, NULL);
    g_autofree char *clones = g_strconcat ("/account/clones/", name, NULL);

    g_test_add_data_func (parts, formats[i], test_parts);
    g_test_add_data_func (small_files, formats[i], test_small_files);
    if (formats[i] != &ext4)
      g_test_add_data_func (clones, formats[i], test_clones);
  }
  g_test_add_func ("/account/snapshots", test_snapshots);
  g_test_add_func ("/account/unmounted-subvolumes", test_unmounted_subvolumes);
  g_test_add_func ("/account/compression", test_compression);
  g_test_add_func ("/account/unreadable", test_unreadable);
  g_test_add_func ("/account/bind-mounts", test_bind_mounts);
  g_test_add_func ("/account/command", test_command);
  g_test_add_func ("/account/refusals", test_refusals);
  return acre_test_run ();
}
