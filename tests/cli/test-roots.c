/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Several locations as one report, and a file as a location. du is the judge of every total. */

#include "running.h"

#define FOLDERS                                                                                              \
  "mkdir -p a/src/deep b/src; fill () { yes | head -c $2 >$1; };"                                            \
  "fill a/one 100000; fill a/src/deep/two 200000; fill b/src/three 400000; fill lone 50000;"                 \
  "ln a/one b/linked; ln -s a to-a; ln -s a/src to-src; ln -s nowhere dangling"

#define TOTAL " --json --depth 0 | sed 's/^[^,]*, \"bytes\": \\([0-9]*\\).*/\\1/'"
#define PATHS " --json --depth 1 | grep -o '\"path\": \"[^\"]*' | tail -n +2 | cut -d '\"' -f 4 | sort -u"

static void
assert_scan (const char *arguments, const char *du_arguments, const char *roots)
{
  g_autofree char *total = g_strconcat ("acreage-cli scan ", arguments, TOTAL, NULL);
  g_autofree char *du = g_strconcat ("du -csB1 ", du_arguments, " | tail -n 1 | cut -f 1", NULL);
  g_autofree char *paths = g_strconcat ("acreage-cli scan ", arguments, PATHS, NULL);

  assert_same_output (total, du);
  assert_prints (paths, roots);
}

static void
test_overlaps (void)
{
  set_up_folder (FOLDERS);
  assert_scan ("a b", "a b", "./a\n./b\n");
  assert_scan ("a b --backend gio", "a b", "./a\n./b\n");
  assert_scan ("a/src b/src", "a/src b/src", "./a/src\n./b/src\n");
  assert_scan ("a a/ ./a", "a", "./a\n");
  assert_scan ("a/src/deep a a/one", "a", "./a\n");
  assert_scan ("to-a a", "a", "./a\n");
  assert_scan ("to-a b", "a b", "./b\n./to-a\n");
  assert_scan ("to-src to-a/src/deep a", "a", "./a\n");
  assert_scan ("a/one b/linked lone", "a/one lone", "./a/one\n./b/linked\n./lone\n");
  assert_scan ("*", "a b lone dangling", "./a\n./b\n./dangling\n./lone\n");
  assert_same_output ("acreage-cli scan a b --json", "acreage-cli scan b a --json");
}

static void
test_excludes (void)
{
  set_up_folder (FOLDERS);
  assert_scan ("a b --exclude src", "--exclude src a b", "./a\n./b\n");
  assert_scan ("a b --exclude \"$PWD/b/src\"", "--exclude b/src a b", "./a\n./b\n");
  /* The outer scan does not reach it, so it stays a root. */
  assert_prints ("acreage-cli scan a a/src/deep --exclude src" PATHS, "./a\n./a/src/deep\n");
}

static void
test_failing_roots (void)
{
  set_up_folder (FOLDERS);
  assert_prints ("acreage-cli scan a missing 2>&1 >/dev/null || echo $?",
                 "acreage-cli: ./missing: Does not exist*\n1\n");
  assert_prints ("acreage-cli scan absent missing 2>&1 || echo $?", "acreage-cli: *does not exist\n2\n");
  assert_prints ("acreage-cli scan a - 2>&1 || echo $?", "acreage-cli: Standard input cannot*\n2\n");
}

static void
test_file (void)
{
  static const char *const plain[] = {
    ": >f",
    "yes | head -c 9000 | gzip >f",
    "printf 'PK\\003\\004' >f",
    "echo '[section]' >f",
    "printf '\\0\\0\\0\\030ftypmp42' >f",
    "printf '\\377\\376\\0\\334x' >f",
    "head -c 2000000 /dev/zero | tr '\\0' ' ' >f",
  };
  static const char *const damaged[] = {
    "acreage-cli scan a --export - | head -c 150 >f; set f",
    "acreage-cli scan a --export - | gzip | head -c 30 >f; set f",
    "printf '\\277ncduEX1' >f; set f",
    "acreage-cli scan a --export - | iconv -t UTF-16 | head -c 301 >f; set f",
    ": >f.json; set f.json",
    "head -c 4096 /dev/zero >f.json.zst; set f.json.zst",
  };

  set_up_folder (FOLDERS);
  assert_same_output ("acreage-cli scan lone" TOTAL, "du -B1 lone | cut -f 1");
  assert_prints ("acreage-cli scan lone --json",
                 "{\"path\": \"./lone\", *50000, \"files\": 1, \"folders\": 0, *\"children\": []}\n");
  assert_prints ("echo '{}' >package.json; acreage-cli scan package.json", "*./package.json  (1 file,*");
  for (gsize i = 0; i < G_N_ELEMENTS (plain); i++) {
    g_autofree char *script = g_strconcat (plain[i], "; acreage-cli scan f", NULL);

    assert_prints (script, "*./f  (1 file, 0 folders)\n");
  }
  for (gsize i = 0; i < G_N_ELEMENTS (damaged); i++) {
    g_autofree char *script = g_strconcat (damaged[i], "; acreage-cli scan $1 2>&1 || echo $?", NULL);

    assert_prints (script, "acreage-cli: Could not read*\n2\n");
  }
}

static void
test_snapshots (void)
{
  set_up_folder (FOLDERS "; mkdir \"$(printf 'odd\\377 + \"')\"; mkdir out");
  assert_same_output ("acreage-cli scan a b l* odd* --export out/old.zst --json --depth 9",
                      "acreage-cli scan out/old.zst --json --depth 9");
  assert_same_output ("acreage-cli scan a b l* odd* --exclude \"$PWD/b/src\"" TOTAL,
                      "acreage-cli scan out/old.zst --exclude \"$PWD/b/src\"" TOTAL);
  assert_same_output ("acreage-cli scan lone --export out/file --json", "acreage-cli scan out/file --json");
  assert_prints (
      "rm b/src/three; acreage-cli scan a b l* odd* --export out/new; acreage-cli diff out/old.zst out/new",
      "* ./b/src/three  [Removed file]\n*");
  assert_prints ("echo '[1,2,{},[{\"name\":\"x\"},{\"name\":\"a\",\"location\":\"../a\"}]]' |"
                 "acreage-cli scan - 2>&1 || echo $?",
                 "*needs a location*\n2\n");
}

static void
test_watch (void)
{
  set_up_folder (FOLDERS);
  assert_prints ("acreage-cli watch a b lone --json --depth 0 |"
                 "{ read -r first; echo >>lone; echo >b/src/new; grep -m 1 '\"files\": 6,'; }",
                 "{\"path\": \"./a + ./b + ./lone\", *}\n");
}

int
main (int argc, char **argv)
{
  running_init (&argc, &argv);
  g_test_add_func ("/cli/roots/overlaps", test_overlaps);
  g_test_add_func ("/cli/roots/excludes", test_excludes);
  g_test_add_func ("/cli/roots/failing", test_failing_roots);
  g_test_add_func ("/cli/roots/file", test_file);
  g_test_add_func ("/cli/roots/snapshots", test_snapshots);
  g_test_add_func ("/cli/roots/watch", test_watch);
  return acre_test_run ();
}
