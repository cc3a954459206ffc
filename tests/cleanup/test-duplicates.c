/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Finding equal files and folders, what they save, and sharing their blocks. */

#include <glib/gstdio.h>

#include "cleanup/duplicates.h"
#include "disks.h"
#include "mounting.h"
#include "running.h"

#define RANDOM(name, bytes) "head -c " #bytes " /dev/urandom >" name "; "
#define JSON "acreage-cli duplicates --json "

/* Sizes on both sides of each limit of the comparison, with files that differ in one byte anywhere. */
static void
test_matches_checksums (void)
{
  static const struct {
    gsize size;
    guint n_files;
  } classes[] = { { 1, 30 },      { 4097, 60 },  { 32768, 5 },  { 32769, 5 },
                  { 140000, 90 }, { 600000, 6 }, { 8500000, 7 } };
  g_autofree char *root = enter_new_folder ();
  g_autoptr (GHashTable) checksums = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, g_free);
  g_autoptr (GHashTable) counts = g_hash_table_new (g_str_hash, g_str_equal);
  g_autoptr (AcreDuplicateSearch) search = NULL;
  g_autoptr (Scan) scan = NULL;
  const GPtrArray *groups;
  guint n_expected = 0;

  for (gsize i = 0; i < G_N_ELEMENTS (classes); i++) {
    gsize size = classes[i].size;
    g_autofree guint8 *bytes = g_malloc0 (size);

    for (guint j = 0; j < classes[i].n_files; j++) {
      char *path = g_strdup_printf ("%s/%zu-%u", root, size, j), *checksum;
      guint count;

      if (g_test_rand_int_range (0, 5) < (size == 140000 ? 4 : 3))
        bytes[g_test_rand_int_range (0, 8) == 0 ? size - 1 : (gsize) g_test_rand_int_range (0, size)]++;
      g_assert_true (
          g_file_set_contents_full (path, (char *) bytes, size, G_FILE_SET_CONTENTS_NONE, 0600, NULL));
      checksum = g_compute_checksum_for_data (G_CHECKSUM_MD5, bytes, size);
      g_hash_table_insert (checksums, path, checksum);
      count = GPOINTER_TO_UINT (g_hash_table_lookup (counts, checksum)) + 1;
      g_hash_table_insert (counts, checksum, GUINT_TO_POINTER (count));
      n_expected += count == 2;
    }
  }

  scan = scan_once (root, NULL);
  search = acre_duplicate_search_new (scan->tree, &(AcreDuplicateOptions){ 0 }, NULL);
  g_assert_true (acre_duplicate_search_run (search, FALSE, NULL));
  g_assert_cmpfloat (acre_duplicate_search_get_progress (search), ==, 1);
  groups = acre_duplicate_search_get_files (search);
  g_assert_cmpuint (groups->len, ==, n_expected);
  for (guint i = 0; i < groups->len; i++) {
    const AcreCopies *group = groups->pdata[i];
    const char *checksum = g_hash_table_lookup (checksums, group->copies[0].path);

    g_assert_cmpuint (group->n_copies, ==, GPOINTER_TO_UINT (g_hash_table_lookup (counts, checksum)));
    for (guint j = 1; j < group->n_copies; j++)
      g_assert_cmpstr (g_hash_table_lookup (checksums, group->copies[j].path), ==, checksum);
  }
}

/* More distinct contents of one size than a thread keeps in memory. */
static void
test_many_contents (void)
{
  set_up_folder (RANDOM ("x", 9600000) "split -b 32000 x a; split -b 32000 x b; rm x");
  assert_prints (JSON ". | grep -o '\"[^\"]*/a\\(..\\)\", \"[^\"]*/b\\1\"]' | wc -l", "300\n");
}

static void
test_folders (void)
{
  set_up_folder ("mkdir -p a/sub/empty; " RANDOM ("a/x", 81920) RANDOM (
      "a/sub/y",
      40960) "echo small >a/note; ln -s x a/link; for d in b link name small extra; do cp -a a $d; done; "
             "ln -sf note link/link; mv name/x name/z; echo SMALL >small/note; touch extra/more");
  assert_prints (
      JSON "--min-size 1k . | sed 's/.*folder_groups//'",
      "\": [{\"bytes\": 40960, \"reclaimable_bytes\": 204800, \"paths\": [\"./a/sub\", *\"./small/sub\"]}, "
      "{\"bytes\": 122886, \"reclaimable_bytes\": 12????, \"paths\": [\"./a\", \"./b\"]}], *");
  assert_prints (JSON "--min-size 50000 . | grep -c -e sub/y -e note || true", "0\n");
  g_free (output_of ("rm -r link name small extra"));
  assert_prints (
      "acreage-cli duplicates .",
      "*kB  2 equal folders of 122.9 kB\n            ./a/\n            ./b/\n\n*kB  in all, if one of each is kept\n");
}

static void
test_links_save_nothing (void)
{
  set_up_folder ("mkdir in; cd in; " RANDOM ("a", 40960) "ln a b; ln -s a s; touch e f; mkfifo p q; " RANDOM (
      "c", 81920) "ln c d; cp c copy; " RANDOM ("g", 20480) "cp g h; ln g ../g; ln h ../h");
  assert_prints (
      JSON "in",
      "{\"groups\": [{\"bytes\": 81920, \"reclaimable_bytes\": 81920, \"paths\": [\"./in/c\", \"./in/copy\", "
      "\"./in/d\"], \"hard_links\": true}, {\"bytes\": 40960, \"reclaimable_bytes\": 0, \"paths\": [\"./in/a\", "
      "\"./in/b\"], \"hard_links\": true}, {\"bytes\": 20480, \"reclaimable_bytes\": 0, *");
  assert_prints ("rm in/p in/q; cp -al in twin; acreage-cli duplicates .",
                 "*0 bytes  2 equal folders of *; hard links save nothing\n*");
}

static void
test_leaves_access_times (void)
{
  set_up_folder (RANDOM ("a", 50000) "cp a b; touch -a -d @1000000000 a b");
  assert_prints (JSON ". | grep -c 50000; stat -c %X a b", "1\n1000000000\n1000000000\n");
}

static void
test_odd_names_and_input (void)
{
  g_autofree char *json = NULL;
  g_auto (Outcome) bad = { 0 };

  set_up_folder ("echo same >\"$(printf 'a\\n\\377')\"; n=$(printf %0200d 0); "
                 "bash -ec \"for i in {1..25}; do mkdir $n; cd $n; done; echo same >deep\"");
  json = output_of (JSON ".");
  assert_json_lines (json, 1);
  assert_matches (json, "*0/deep\", \"./a\\u000a\\\\xFF\"], \"paths_base64\": [*");
  bad = run (JSON "--min-size -1 .");
  g_assert_cmpint (bad.status, ==, 2);
  assert_matches (bad.err, "*--min-size takes *");
}

static void
test_changes_after_the_scan (void)
{
  g_autofree char *root = NULL;
  g_autoptr (GCancellable) cancelled = g_cancellable_new ();
  g_autoptr (AcreDuplicateSearch) search = NULL, stopped = NULL;
  g_autoptr (Scan) scan = NULL;
  const GPtrArray *groups;

  set_up_folder ("for f in a b gone longer fifo link; do echo same >$f; done");
  root = g_get_current_dir ();
  scan = scan_once (root, NULL);
  g_free (output_of ("rm gone fifo link; echo more >>longer; mkfifo fifo; ln -s a link"));
  search = acre_duplicate_search_new (scan->tree, &(AcreDuplicateOptions){ 0 }, NULL);
  g_assert_true (acre_duplicate_search_run (search, FALSE, NULL));
  groups = acre_duplicate_search_get_files (search);
  g_assert_cmpuint (groups->len, ==, 1);
  g_assert_cmpuint (((const AcreCopies *) groups->pdata[0])->n_copies, ==, 2);

  g_cancellable_cancel (cancelled);
  stopped = acre_duplicate_search_new (scan->tree, &(AcreDuplicateOptions){ 0 }, NULL);
  g_assert_false (acre_duplicate_search_run (stopped, FALSE, cancelled));
}

static void
test_remote_needs_consent (void)
{
  g_autoptr (GSubprocess) server = NULL;
  g_auto (Outcome) declined = { 0 };

  set_up_folder ("mkdir source place; echo same | tee source/a source/b place/c >place/d");
  if (!can_mount () || (server = mount_mirror ("source", "place/cloud")) == NULL)
    return;
  declined = run (JSON "--cross-mounts place");
  g_assert_cmpint (declined.status, ==, 1);
  assert_matches (declined.out, "*[\"./place/c\", \"./place/d\"]*");
  assert_matches (declined.err, "*2 files on a server or cloud drive were left out*");
  assert_prints (JSON "--read-remote place/cloud", "*[\"./place/cloud/a\", \"./place/cloud/b\"]*");
  unmount_mirror (server, "place/cloud");
}

static void
test_sharing (gconstpointer type)
{
  g_autoptr (AcreTestDisk) disk = acre_test_disk_new (type, 320);
  guint64 before;

  if (disk == NULL)
    return;
  g_assert_no_errno (g_chdir (disk->path));
  g_free (output_of ("mkdir a; " RANDOM ("a/f", 20971521) "cp -r --reflink=always a clone; sync -f ."));
  assert_prints ("acreage-cli duplicates .", "*0 bytes  2 equal folders of *already shared save nothing\n*");

  g_free (output_of ("cp --reflink=never a/f copy; cp --reflink=always copy copy2; sync -f ."));
  assert_prints (
      JSON ".",
      "{\"groups\": [{\"bytes\": 20971521, \"reclaimable_bytes\": 20975616, *\"can_share\": true}], *");
  before = acre_test_disk_available (disk);
  g_free (output_of (JSON "--share-blocks .; cmp a/f copy; cmp a/f copy2"));
  acre_test_wait_until (run_program ((const char *[]){ "sync", "-f", ".", NULL }, NULL) &&
                        acre_test_disk_available (disk) >= before + 20000000);
  assert_prints (JSON ".", "{\"groups\": [{\"bytes\": 20971521, \"reclaimable_bytes\": 0, *");
  g_assert_no_errno (g_chdir (g_get_home_dir ()));
}

int
main (int argc, char **argv)
{
  enter_namespace (FALSE);
  acre_test_allow_disks ();
  running_init (&argc, &argv);
  g_test_add_func ("/duplicates/matches-checksums", test_matches_checksums);
  g_test_add_func ("/duplicates/many-contents", test_many_contents);
  g_test_add_func ("/duplicates/folders", test_folders);
  g_test_add_func ("/duplicates/links-save-nothing", test_links_save_nothing);
  g_test_add_func ("/duplicates/leaves-access-times", test_leaves_access_times);
  g_test_add_func ("/duplicates/odd-names-and-input", test_odd_names_and_input);
  g_test_add_func ("/duplicates/changes-after-the-scan", test_changes_after_the_scan);
  g_test_add_func ("/duplicates/remote-needs-consent", test_remote_needs_consent);
  g_test_add_data_func ("/duplicates/sharing/btrfs", "btrfs", test_sharing);
  g_test_add_data_func ("/duplicates/sharing/xfs", "xfs", test_sharing);
  return acre_test_run ();
}
