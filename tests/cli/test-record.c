/* SPDX-License-Identifier: GPL-3.0-or-later */
/* acreage-cli record and history, by hand and on a schedule. */

#include <sys/mount.h>

#include "disks.h"
#include "running.h"
#include "snapshot/visits.h"

#define DAY (24 * 60 * 60)

#define FOLDERS "mkdir -p a/logs b; yes | head -c 100000 >a/logs/x; yes | head -c 50000 >a/big.iso"
#define SIZES " --json | grep -o '\"bytes\": [0-9]*' | cut -c 10-"

static void
start (void)
{
  g_assert_true (acre_visits_forget (NULL, NULL));
  set_up_folder (FOLDERS);
}

static void
test_sizes_are_those_of_du (void)
{
  g_autofree char *json = NULL;

  start ();
  assert_prints ("acreage-cli history a --json", "{\"records\": [], *");
  json = output_of (
      "for i in 1 2 3; do yes | head -c 90000 >>a/logs/x; sync a/logs/x; acreage-cli record a --json;"
      "du -sB1 a | cut -f 1 >>all; du -sB1 a/logs | cut -f 1 >>logs; done; acreage-cli history a --json");
  assert_json_lines (json, 4);
  assert_same_output ("acreage-cli history a/" SIZES, "cat all");
  assert_same_output ("mv a gone; acreage-cli history a/logs" SIZES, "cat logs");
  assert_prints ("acreage-cli history a/never", "There are no records of*");
  assert_prints ("acreage-cli record a 2>&1 || echo $?", "acreage-cli: *does not exist\n2\n");
  assert_prints ("acreage-cli record 2>&1 || echo $?", "acreage-cli: Too few*\n2\n");
  assert_same_output ("acreage-cli record b gone" SIZES, "acreage-cli history gone b" SIZES);
}

static void
test_damage_is_told (void)
{
  start ();
  assert_prints ("for i in 1 2 3; do acreage-cli record a >/dev/null; done;"
                 "truncate -s -2 \"$(ls \"$XDG_STATE_HOME\"/acreage/visits/*/*.delta | head -n 1)\";"
                 "acreage-cli history a 2>&1 >out || echo $?; wc -l <out",
                 "acreage-cli: *set aside\n1\n3\n");
}

static void
test_trend (void)
{
  g_autofree char *here = NULL;
  gint64 now = g_get_real_time () / G_USEC_PER_SEC;

  start ();
  here = g_get_current_dir ();
  for (gint64 day = 0; day < 20; day++) {
    g_autoptr (AcreTree) tree = acre_tree_new (here);

    acre_test_tree_put (tree, "still/file", 5000);
    acre_test_tree_put (tree, "logs/x", MAX (day - 9, 1) * 1000000000000);
    g_assert_true (acre_visits_save (tree, NULL, now - (20 - day) * DAY, 0, NULL));
  }
  assert_prints ("acreage-cli history . | tail -n 3", "“.” began to grow around *, by about 7.0*TB a week.\n"
                                                      "At this rate the disk will be full around *\n"
                                                      "“logs” began to grow around *");
  assert_prints ("acreage-cli history . --json", "*\"steady\": true, \"full_time\": *\"name\": \"logs\"*");
}

static void
test_schedule_repeats_the_options (void)
{
  start ();
  assert_prints (
      "acreage-cli record a --exclude '*.iso' >/dev/null; acreage-cli record b >/dev/null; rmdir b;"
      "acreage-cli record --scheduled 2>&1 | sort; acreage-cli record a >/dev/null;"
      "acreage-cli history a" SIZES " | uniq -c",
      "Recorded ./a: *\nacreage-cli: Skipped “./b”: it is not there*\n*3 *\n");
}

static void
test_schedule_skips_disks (void)
{
  g_autoptr (AcreTestDisk) disk = acre_test_disk_new ("ext4", 32);
  g_autofree char *script = NULL, *on_full_disk = NULL;

  if (disk == NULL)
    return;
  start ();
  script = g_strdup_printf ("acreage-cli record --scheduled '%s' 2>&1 || true", disk->path);
  on_full_disk = g_strdup_printf ("XDG_STATE_HOME='%s' acreage-cli record a 2>&1 || echo $?", disk->path);
  assert_prints (script, "*Recorded *");
  acre_test_disk_fill_blocks (disk, 1000000);
  assert_prints (script, "acreage-cli: Skipped *nearly full\n");
  assert_prints (on_full_disk, "acreage-cli: Nothing is recorded *nearly full\n2\n");

  g_assert_no_errno (umount (disk->path));
  assert_prints (script, "acreage-cli: Skipped *not mounted\n");
  g_assert_no_errno (mount ("none", disk->path, "tmpfs", 0, NULL));
}

int
main (int argc, char **argv)
{
  acre_test_allow_disks ();
  running_init (&argc, &argv);
  g_test_add_func ("/record/sizes", test_sizes_are_those_of_du);
  g_test_add_func ("/record/damage", test_damage_is_told);
  g_test_add_func ("/record/trend", test_trend);
  g_test_add_func ("/record/schedule-options", test_schedule_repeats_the_options);
  g_test_add_func ("/record/schedule-disks", test_schedule_skips_disks);
  return acre_test_run ();
}
