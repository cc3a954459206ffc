/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Actual sizes on real btrfs and XFS disks, against compsize and df. */

#include <glib/gstdio.h>
#include <sys/statvfs.h>

#include "disks.h"
#include "query/reclaim.h"
#include "running.h"
#include "space/actual-meter.h"
#include "tree/sharing.h"
#include "watch/watcher.h"

#define MIB ((guint64) 1 << 20)
#define NOBODY 65534
#define N_FOLDERS 4

/* What metadata may add to or take from a change in df. */
#define SLACK (256 * 1024)

typedef struct {
  AcreTreeStore *store;
  AcreScanner *scanner;
  AcreWatcher *watcher;
  AcreActualMeter *meter;
  const AcreTree *tree;
} Scan;

static void
scan_clear (Scan *scan)
{
  acre_actual_meter_stop (scan->meter);
  g_clear_object (&scan->meter);
  g_clear_object (&scan->watcher);
  g_clear_object (&scan->scanner);
  g_clear_object (&scan->store);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Scan, scan_clear)

static Scan
measure (const char *path, gboolean live)
{
  g_autoptr (GFile) root = g_file_new_for_path (path);
  g_autoptr (GAsyncResult) result = NULL;
  Scan scan = { acre_tree_store_new (acre_scan_new_tree (root)) };
  double fraction;

  scan.tree = acre_tree_store_get_tree (scan.store);
  scan.scanner = acre_scanner_new (scan.store, root, &(AcreScanOptions){ 0 });
  scan.watcher = live ? acre_watcher_new (scan.scanner) : NULL;
  acre_scanner_scan_async (scan.scanner, acre_tree_handle (scan.tree, ACRE_ROOT), NULL,
                           acre_test_store_result, &result);
  acre_test_wait_until (result != NULL);
  g_assert_true (acre_scanner_scan_finish (scan.scanner, result, NULL));
  scan.meter = acre_actual_meter_new (scan.store, root, FALSE);
  acre_actual_meter_set_waiting (scan.meter, FALSE);
  acre_test_wait_until (!acre_actual_meter_get_progress (scan.meter, &fraction));
  return scan;
}

static guint64
actual_at (const Scan *scan, const char *path)
{
  AcreNode node = acre_tree_find_path (scan->tree, path);

  return node != ACRE_NO_NODE ? acre_tree_size (scan->tree, node, ACRE_METRIC_ACTUAL_BYTES) : G_MAXUINT64;
}

static guint64
exclusive_at (const Scan *scan, const char *path, gboolean *at_least)
{
  return acre_tree_exclusive_bytes (scan->tree, acre_tree_find_path (scan->tree, path), at_least);
}

static void
shell (const char *script)
{
  g_free (output_of (script));
}

static AcreTestDisk *
enter_disk (const char *type, const char *script)
{
  AcreTestDisk *disk = acre_test_disk_new (type, 320);

  if (disk != NULL) {
    g_assert_no_errno (g_chdir (disk->path));
    shell (script);
  }
  return disk;
}

/* btrfs gives blocks back with the commit after the one that freed them. */
static gint64
used_bytes (void)
{
  struct statvfs status;

  shell ("sync -f .; touch .; sync -f .");
  g_assert_no_errno (statvfs (".", &status));
  return (gint64) ((status.f_blocks - status.f_bfree) * status.f_frsize);
}

static void
append_step (GString *script, guint number, gboolean is_btrfs)
{
  guint choice = number < 3 ? 0 : g_test_rand_int_range (0, 7),
        other = g_test_rand_int_range (0, MAX (number, 1));

  g_string_append_printf (script, "new=v/%d/f%u; old=$(echo v/*/f%u);", g_test_rand_int_range (0, N_FOLDERS),
                          number, other);
  if (choice == 0)
    g_string_append_printf (script, "head -c %dM /dev/urandom >$new;", g_test_rand_int_range (2, 5));
  else if (choice == 1 && is_btrfs)
    g_string_append (script, "touch $new; chattr +c $new; seq 400000 >>$new;");
  else if (choice == 2)
    g_string_append (script, "ln $old $new;");
  else
    g_string_append (script, "cp --reflink=always $old $new;");
  if (choice > 4)
    g_string_append_printf (
        script, "dd if=/dev/urandom of=$new bs=1M seek=%d count=1 conv=notrunc,fsync status=none;",
        g_test_rand_int_range (0, 2));
}

/* Clones, partial overwrites, hard links and, on btrfs, compressed files and a snapshot. */
static void
make_mix (gboolean is_btrfs)
{
  g_autoptr (GString) script = g_string_new (is_btrfs ? "btrfs -q subvolume create v;" : "mkdir v;");
  guint snapshot_at = g_test_rand_int_range (3, 12);

  g_string_append_printf (script, "for i in $(seq 0 %d); do mkdir v/$i; done;", N_FOLDERS - 1);
  for (guint i = 0; i < 24; i++) {
    append_step (script, i, is_btrfs);
    if (i == snapshot_at)
      g_string_append (script, is_btrfs ? "btrfs -q subvolume snapshot v snapshot;"
                                        : "cp -a --reflink=always v snapshot;");
  }
  g_test_message ("%s", script->str);
  shell (script->str);
}

static void
assert_near (guint64 bytes, gint64 expected, gint64 slack)
{
  g_assert_cmpint ((gint64) bytes, >=, expected - slack);
  g_assert_cmpint ((gint64) bytes, <=, expected + slack);
}

static void
assert_as_compsize (const char *path)
{
  g_autofree char *command =
      g_strdup_printf ("PATH=$PATH:/usr/sbin; compsize -b %s | awk '/^TOTAL/ { print $3 }'", path);
  g_autofree char *output = output_of (command);
  g_auto (Scan) scan = measure (path, FALSE);

  /* mkfs gives the top folder a block of its own. */
  g_assert_cmpuint (actual_at (&scan, "") - acre_tree_own_size (scan.tree, ACRE_ROOT, ACRE_METRIC_BYTES), ==,
                    g_ascii_strtoull (output, NULL, 10));
}

/* What a scan of the whole disk promises is what df gains. One of a folder, or a user's, may promise less. */
static void
check_removal (const char *path, gboolean is_btrfs)
{
  g_autofree char *command = g_strconcat ("rm -r ", path, NULL);
  g_auto (Scan) whole = measure (".", FALSE);
  g_auto (Scan) part = measure (path, FALSE);
  AcreHandle handle = acre_tree_handle (whole.tree, acre_tree_find_path (whole.tree, path));
  gboolean at_least;
  guint64 promised = exclusive_at (&whole, path, &at_least);
  gint64 gained = used_bytes ();

  g_assert_false (at_least);
  g_assert_cmpuint (acre_tree_measure_reclaim (whole.tree, &handle, 1, NULL).bytes, ==, promised);
  g_assert_cmpuint (exclusive_at (&part, "", &at_least), <=, promised);
  if (is_btrfs || !at_least)
    g_assert_cmpuint (exclusive_at (&part, "", &at_least), ==, promised);

  shell (command);
  for (guint i = 0; i < 100 && ABS (gained - used_bytes () - (gint64) promised) > SLACK; i++)
    g_usleep (20 * G_TIME_SPAN_MILLISECOND);
  assert_near (promised, gained - used_bytes (), SLACK);
}

static void
test_mix (gconstpointer type)
{
  gboolean is_btrfs = g_str_equal (type, "btrfs");
  g_autoptr (AcreTestDisk) disk = enter_disk (type, "true");
  gint64 used;

  if (disk == NULL)
    return;
  used = used_bytes ();
  make_mix (is_btrfs);
  if (is_btrfs && g_file_test ("/usr/sbin/compsize", G_FILE_TEST_EXISTS)) {
    used_bytes ();
    assert_as_compsize (".");
    assert_as_compsize ("v");
  }
  {
    g_auto (Scan) scan = measure (".", FALSE);

    assert_near (actual_at (&scan, ""), used_bytes () - used, 2 * SLACK);
  }
  assert_same_output ("\"$ACREAGE_HELPER\" \"$PWD\" | acreage-cli scan --actual-size --json --depth 9 -",
                      "acreage-cli scan --actual-size --json --depth 9 .");

  check_removal ("v/2", is_btrfs);
  check_removal ("v/0", is_btrfs);
  check_removal ("snapshot", is_btrfs);
  check_removal ("v/1", is_btrfs);
}

static void
test_as_user (void)
{
  g_autoptr (AcreTestDisk) disk = enter_disk (
      "btrfs",
      "umask 022; chmod 755 . ./*; mkdir -p top/pair; cd top; head -c 2M /dev/urandom >pair/b; cp --reflink=always pair/b pair/a;"
      "touch text; chattr +c text; yes | head -c 1M >>text; cp --reflink=always text text2; sync -f .");
  gboolean at_least;

  if (disk == NULL)
    return;
  g_assert_no_errno (seteuid (NOBODY));
  {
    g_auto (Scan) whole = measure ("/proc/self/cwd", FALSE);
    g_auto (Scan) part = measure ("/proc/self/cwd/top", FALSE);

    g_assert_cmpuint (actual_at (&part, "pair/a"), ==, 2 * MIB);
    g_assert_cmpuint (actual_at (&part, ""), ==, 3 * MIB);
    g_assert_cmpuint (acre_tree_totals (part.tree, ACRE_ROOT).actual_estimates, ==, 2);
    g_assert_cmpuint (exclusive_at (&part, "pair", &at_least), ==, 0);
    g_assert_true (at_least);
    g_assert_cmpuint (exclusive_at (&whole, "top/pair", &at_least), ==, 2 * MIB);
    g_assert_false (at_least);
  }
  g_assert_no_errno (seteuid (0));
}

/* Root is told of holders outside the folder, also of those that add no reference to the extent. */
static void
test_holders_outside (void)
{
  g_autoptr (AcreTestDisk) disk = enter_disk (
      "btrfs",
      "pair () { mkdir $1; head -c 1M /dev/urandom >$1/a; cp --reflink=always $1/a $1/b; sync -f .; };"
      "btrfs -q subvolume create v; cd v; for i in $(seq 600); do echo >padding-$i; done; pair old;"
      "for i in $(seq 600); do echo >more-$i; done;"
      "btrfs -q subvolume snapshot . ../snapshot; pair new; pair cloned; cp --reflink=always cloned/a ../c");
  gboolean at_least;

  if (disk != NULL) {
    g_auto (Scan) scan = measure ("v", FALSE);

    g_assert_cmpuint (exclusive_at (&scan, "old", &at_least), ==, 0);
    g_assert_cmpuint (exclusive_at (&scan, "cloned", &at_least), ==, 0);
    g_assert_cmpuint (exclusive_at (&scan, "new", &at_least), ==, MIB);
    g_assert_false (at_least);
  }
}

static void
test_live (gconstpointer type)
{
  g_autoptr (AcreTestDisk) disk = enter_disk (type, "head -c 2M /dev/urandom >m; head -c 4M /dev/urandom >n");
  gboolean at_least;

  if (disk != NULL) {
    g_auto (Scan) scan = measure (".", TRUE);

    /* The originals get no event. */
    shell ("cp --reflink=always m a");
    acre_test_wait_until (actual_at (&scan, "a") == 2 * MIB && actual_at (&scan, "m") == 0);
    shell ("cp --reflink=always n z; truncate -s 5M z");
    acre_test_wait_until (actual_at (&scan, "z") == 0 && exclusive_at (&scan, "n", &at_least) == 0);
    shell ("mv a x");
    acre_test_wait_until (actual_at (&scan, "x") == 0 && actual_at (&scan, "m") == 2 * MIB);
    shell ("rm m");
    acre_test_wait_until (exclusive_at (&scan, "x", &at_least) == 2 * MIB);
    shell ("dd if=/dev/urandom of=z bs=1M count=4 conv=notrunc,fsync status=none");
    acre_test_wait_until (exclusive_at (&scan, "n", &at_least) == 4 * MIB &&
                          actual_at (&scan, "z") >= 4 * MIB);
  }
}

static void
test_command_line (void)
{
  g_autoptr (AcreTestDisk) disk =
      enter_disk ("btrfs", "mkdir d; head -c 1M /dev/urandom >d/a; cp --reflink=always d/a d/b");

  if (disk == NULL)
    return;
  assert_prints (
      "acreage-cli scan --actual-size --json d",
      "*\"bytes\": 2097152,*\"actual_bytes\": 1048576, \"exclusive_bytes\": 1048576,*"
      "/d/a\"*\"actual_bytes\": 1048576, \"exclusive_bytes\": 0,*/d/b\"*\"actual_bytes\": 0, \"exclusive_bytes\": 0,*");
  assert_prints ("acreage-cli scan --actual-size d/a d/b", "*1.0*MB*a  [Shares blocks; frees 0*");
  assert_same_output ("acreage-cli scan --actual-size --export - d | acreage-cli scan --actual-size --json -",
                      "acreage-cli scan --actual-size --json d");
  assert_prints ("acreage-cli scan --export - d | acreage-cli scan --actual-size - 2>&1",
                 "*has no actual sizes*");
  assert_prints ("acreage-cli scan --json d | grep -c 'actual_bytes\\|exclusive_bytes' || true", "0\n");
}

static void
test_ext4 (void)
{
  g_autoptr (AcreTestDisk) disk = enter_disk ("ext4", "mkdir d; head -c 1M /dev/urandom >d/a; ln d/a d/b");

  if (disk != NULL) {
    g_autoptr (GFile) top = g_file_new_for_path (disk->path);
    g_auto (Scan) scan = measure ("d", FALSE);
    gboolean at_least;

    g_assert_false (acre_actual_is_offered (top, FALSE));
    g_assert_cmpuint (actual_at (&scan, ""), ==, acre_tree_size (scan.tree, ACRE_ROOT, ACRE_METRIC_BYTES));
    g_assert_cmpuint (exclusive_at (&scan, "", &at_least), ==, actual_at (&scan, ""));
    g_assert_cmpuint (exclusive_at (&scan, "a", &at_least), ==, 0);
    /* No file was looked at. */
    g_assert_cmpuint (acre_tree_next_stale (scan.tree, 0), !=, ACRE_NO_NODE);
  }
}

int
main (int argc, char **argv)
{
  acre_test_allow_disks ();
  running_init (&argc, &argv);
  g_setenv ("ACREAGE_HELPER", ACREAGE_HELPER, TRUE);
  g_test_add_data_func ("/actual-size/mix/btrfs", "btrfs", test_mix);
  g_test_add_data_func ("/actual-size/mix/xfs", "xfs", test_mix);
  g_test_add_data_func ("/actual-size/live/btrfs", "btrfs", test_live);
  g_test_add_data_func ("/actual-size/live/xfs", "xfs", test_live);
  g_test_add_func ("/actual-size/holders-outside", test_holders_outside);
  g_test_add_func ("/actual-size/as-user", test_as_user);
  g_test_add_func ("/actual-size/command-line", test_command_line);
  g_test_add_func ("/actual-size/ext4", test_ext4);
  return acre_test_run ();
}
