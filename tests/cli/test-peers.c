/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Snapshots go to and from the real ncdu, gdu, QDirStat, zstd and GVfs. */

#include "running.h"

#define REPORT " --json --depth 9"

/* Apparent sizes of all files, and the counts. gdu and QDirStat keep no more than that exactly. */
#define FILES_ONLY                                                                                           \
  " --json --depth 9 --apparent-size | grep -o '\"path[^{]*\"files\": 1, \"folders\": 0' | sed 's/\"bytes\": [0-9]*//' | sort"

/* Every folder has at least two files, so that FILES_ONLY tells them apart. */
static gboolean
set_up_for (const char *program, gboolean with_latin_1)
{
  g_autofree char *path = g_find_program_in_path (program);

  if (path == NULL) {
    g_test_skip_printf ("%s is not installed", program);
    return FALSE;
  }

  set_up_folder ("mkdir -p t/a/b t/empty; cd t; ln -s a link; mkfifo pipe; truncate -s 1M sparse");
  acre_test_write ("t", "a/b/50% \"<é>\"\\ &", 100);
  acre_test_write ("t", "a/b/line\n\ttab\x01\x7F", 200);
  acre_test_write ("t", with_latin_1 ? "a/caf\xE9" : "a/cafe", 300);
  acre_test_write ("t",
                   "\xEF\xBB\xBF"
                   "mark 😀",
                   400);
  acre_test_write ("t", "first", 50000);
  assert_prints ("ln t/first t/a/second; ln t/first t/third", "");
  return TRUE;
}

static void
test_ncdu (void)
{
  if (!set_up_for ("ncdu", TRUE))
    return;
  assert_same_output ("acreage-cli scan t" REPORT, "ncdu -0 -o- t | acreage-cli scan -" REPORT);
  assert_same_output ("acreage-cli scan t --exclude b" REPORT,
                      "ncdu -0 -e --exclude b -o- t | gzip | acreage-cli scan -" REPORT);
  assert_same_output (
      "acreage-cli scan t --exclude empty" REPORT,
      "acreage-cli scan t --exclude empty --export - | ncdu -0 -e -f- -o- | acreage-cli scan -" REPORT);
}

static void
test_gdu (void)
{
  if (!set_up_for ("gdu", FALSE))
    return;
  assert_same_output ("acreage-cli scan t" FILES_ONLY, "gdu -p -o- t | acreage-cli scan -" FILES_ONLY);
  /* gdu adds 4,096 bytes for each of the four folders. Its summary of the disk itself is no reference:
   * in 5.36 that counts every link to a file. */
  assert_same_output (
      "find t ! -type d -printf '%i %s\\n' | sort -u | awk '{ n += $2 } END { print n + 4 * 4096 }'",
      "acreage-cli scan t --export ours; gdu -np -a --no-prefix -s -f ours | awk '{ print $1 }'");

  /* gdu writes both of these as the same name. */
  acre_test_write ("t/empty", "\xE8", 1);
  acre_test_write ("t/empty", "\xE9", 1);
  assert_prints ("gdu -p -o- t/empty | acreage-cli scan - --json --depth 0", "*\"files\": 2,*");
}

static void
test_qdirstat (void)
{
  if (!set_up_for ("qdirstat-cache-writer", TRUE))
    return;
  assert_same_output ("acreage-cli scan t" FILES_ONLY,
                      "qdirstat-cache-writer \"$PWD/t\" short.gz; acreage-cli scan short.gz" FILES_ONLY);
  assert_same_output ("acreage-cli scan short.gz" REPORT,
                      "qdirstat-cache-writer -l \"$PWD/t\" long; acreage-cli scan long" REPORT);
  assert_prints ("sed /Elapsed/d long | acreage-cli scan - 2>&1 >/dev/null",
                 "acreage-cli: -: *may be cut short*");
}

static void
test_zstd (void)
{
  if (!set_up_for ("zstd", TRUE))
    return;
  assert_same_output (
      "acreage-cli scan t" REPORT,
      "acreage-cli scan t --export a.zst; zstd -dc a.zst | zstd -9 | acreage-cli scan -" REPORT);
  assert_same_output ("acreage-cli scan t" REPORT,
                      "acreage-cli scan t --export - | zstd --long=28 | acreage-cli scan -" REPORT);
}

/* GVfs's "localtest" backend serves the local files as a remote location. Its daemons talk a lot, and end
 * with the bus. */
static void
test_gvfs (void)
{
  if (!set_up_for ("dbus-run-session", TRUE))
    return;
  if (!g_file_test ("/usr/share/gvfs/mounts/localtest.mount", G_FILE_TEST_EXISTS)) {
    g_test_skip ("gvfs-backends is not installed");
    return;
  }
  assert_same_output (
      "acreage-cli scan t" REPORT "; printf '2\\nsaved\\n'",
      "mkdir far; XDG_DATA_DIRS=/usr/share GIO_USE_VFS=gvfs GVFS_DISABLE_FUSE=1 GIO_USE_VOLUME_MONITOR=unix "
      "dbus-run-session -- sh -ec 'cd far; exec >../result 2>../complaints;"
      "  acreage-cli scan ../t/a --export \"localtest://$PWD/saved\";"
      "  acreage-cli scan ../t --export \"localtest://$PWD/saved\";"
      "  acreage-cli scan \"localtest://$PWD/saved\"" REPORT ";"
      "  mkdir folder; acreage-cli scan ../t --export \"localtest://$PWD/folder\" || echo $?;"
      "  rmdir folder; ls -A' >/dev/null 2>&1; cat result");
}

int
main (int argc, char **argv)
{
  running_init (&argc, &argv);
  g_test_add_func ("/peers/ncdu", test_ncdu);
  g_test_add_func ("/peers/gdu", test_gdu);
  g_test_add_func ("/peers/qdirstat", test_qdirstat);
  g_test_add_func ("/peers/zstd", test_zstd);
  g_test_add_func ("/peers/gvfs", test_gvfs);
  return acre_test_run ();
}
