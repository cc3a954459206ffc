/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Actual sizes in the real window, on a real btrfs disk. */

#include "app/model/settings.h"
#include "app/window-private.h"
#include "disks.h"
#include "tree/actual.h"
#include "window-fixture.h"

/* Twenty clones of 4 MB, which add up to more than the disk has in use. */
static const char clones[] =
    "cd \"$0\"; mkdir clones; head -c 4096000 /dev/urandom >clones/a; head -c 1024000 /dev/urandom >own;"
    "for i in $(seq 19); do cp --reflink=always clones/a clones/b$i; done; sync -f .";

static AcreTestDisk *
new_disk (void)
{
  AcreTestDisk *disk = acre_test_disk_new ("btrfs", 320);

  if (disk != NULL) {
    const char *argv[] = { "sh", "-ec", clones, disk->path, NULL };
    g_autoptr (GSubprocess) shell = g_subprocess_newv (argv, G_SUBPROCESS_FLAGS_NONE, NULL);

    g_assert_true (g_subprocess_wait_check (shell, NULL, NULL));
  }
  g_settings_reset (acre_settings (), "area-by");
  return disk;
}

static gboolean
has_actual (AcreWindow *window)
{
  return acre_tree_has_actual (acre_view_state_get_tree (acre_test_state (window)));
}

static void
test_choosing (void)
{
  g_autoptr (AcreTestDisk) disk = new_disk ();
  AcreWindow *window;

  if (disk == NULL)
    return;
  window = acre_test_open (disk->path);
  acre_test_wait_for_text (window, "These files add up to 83.0\u00a0MB");
  g_assert_false (has_actual (window));
  g_assert_cmpint (g_menu_model_get_n_items (G_MENU_MODEL (window->metric_section)), ==, ACRE_N_METRICS);

  acre_test_press ("alt+z");
  acre_test_wait_for_text (window, "5.1\u00a0MB in 21 files");
  g_assert_null (acre_test_find_text (GTK_WIDGET (window), "These files add up to"));
  select_entries (window, "clones/a", "own", NULL);
  acre_test_wait_for_text (window, "1.0\u00a0MB of its own · 4.1\u00a0MB shared");
  acre_test_press ("ctrl+b");
  acre_test_wait_for_text (window, "Frees 1.0\u00a0MB; 4.1\u00a0MB is shared");
  select_entries (window, "clones", NULL);
  acre_test_wait_for_text (window, "4.1\u00a0MB of its own · nothing shared");
  acre_test_close (window);
}

static void
test_cancel (void)
{
  g_autoptr (AcreTestDisk) disk = new_disk ();
  AcreWindow *window;

  if (disk == NULL)
    return;
  window = acre_test_open (disk->path);
  acre_test_wait_for_text (window, "These files add up to");
  g_settings_set_enum (acre_settings (), "area-by", ACRE_METRIC_ACTUAL_BYTES);
  g_assert_nonnull (acre_test_find_text (GTK_WIDGET (window), "Measuring actual sizes…"));
  acre_place_stop (window->place);
  acre_test_wait_for_text (window, "83.0\u00a0MB in 21 files");
  g_assert_cmpint (acre_view_state_get_metric (acre_test_state (window)), ==, ACRE_METRIC_BYTES);
  g_assert_false (has_actual (window));

  g_settings_set_enum (acre_settings (), "area-by", ACRE_METRIC_ACTUAL_BYTES);
  acre_test_wait_for_text (window, "5.1\u00a0MB in 21 files");
  acre_test_close (window);
}

static void
test_not_offered (void)
{
  g_autoptr (AcreTestDisk) disk = acre_test_disk_new ("ext4", 16);
  AcreWindow *window;

  if (disk == NULL)
    return;
  acre_test_write (disk->path, "file", 5000);
  g_settings_set_enum (acre_settings (), "area-by", ACRE_METRIC_ACTUAL_BYTES);
  window = acre_test_open (disk->path);
  g_assert_cmpint (acre_view_state_get_metric (acre_test_state (window)), ==, ACRE_METRIC_BYTES);
  g_assert_cmpint (g_menu_model_get_n_items (G_MENU_MODEL (window->metric_section)), ==, ACRE_N_METRICS - 1);
  g_assert_false (has_actual (window));
  acre_test_close (window);
}

int
main (int argc, char **argv)
{
  acre_test_allow_disks ();
  acre_test_start_application (&argc, &argv);
  g_test_add_func ("/shared-blocks/choosing", test_choosing);
  g_test_add_func ("/shared-blocks/cancel", test_cancel);
  g_test_add_func ("/shared-blocks/not-offered", test_not_offered);
  return acre_test_run ();
}
