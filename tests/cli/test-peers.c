/* Snapshots go to and from the real ncdu, gdu and QDirStat. */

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
  assert_same_output (
      "gdu -np -a --no-prefix -s t | awk '{ print $1 }'",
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
}

static void
test_zstd (void)
{
  if (!set_up_for ("zstd", TRUE))
    return;
  assert_same_output (
      "acreage-cli scan t" REPORT,
      "acreage-cli scan t --export a.zst; zstd -dc a.zst | zstd -9 | acreage-cli scan -" REPORT);
}

int
main (int argc, char **argv)
{
  running_init (&argc, &argv);
  g_test_add_func ("/peers/ncdu", test_ncdu);
  g_test_add_func ("/peers/gdu", test_gdu);
  g_test_add_func ("/peers/qdirstat", test_qdirstat);
  g_test_add_func ("/peers/zstd", test_zstd);
  return acre_test_run ();
}
