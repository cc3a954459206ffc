/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The contract of acreage-cli: what each command prints, and how it exits. */

#include <linux/capability.h>
#include <signal.h>
#include <sys/prctl.h>
#include <unistd.h>

#include "running.h"

#define FOLDER                                                                                               \
  "mkdir -p t/a/b t/empty; yes | head -c 90000 >t/a/b/big; yes | head -c 20000 >t/mid; ln -s a t/link"

/* Snapshots have the same sizes on every file system. */
#define SNAPSHOT(file, entries) "echo '[1,2,{},[{\"name\":\"/r\"}," entries "]]' >" file ";"
#define ENTRY(name, size) "{\"name\":\"" name "\",\"dsize\":" #size ",\"asize\":1}"
#define SNAPSHOTS                                                                                            \
  SNAPSHOT ("old", ENTRY ("gone", 1000) ",[{\"name\":\"d\"}," ENTRY ("log", 3000) "]")                       \
  SNAPSHOT ("new", "{\"name\":\"tiny\",\"dsize\":1,\"asize\":9},[{\"name\":\"d\"}," ENTRY ("log", 7999) "]")

static void
test_scan_json (void)
{
  set_up_folder (FOLDER ";" SNAPSHOTS);
  assert_same_output ("acreage-cli scan t --json --depth 0 | cut -d' ' -f4", "du -sxB1 t | sed 's/\t.*/,/'");
  assert_same_output ("acreage-cli scan --json --depth 9 t",
                      "acreage-cli scan --backend=gio --json --depth=9 \"file://$PWD/t/\"");
  assert_prints (
      "acreage-cli scan old --json",
      "{\"path\": \"/r\", \"bytes\": 4000, \"apparent_bytes\": 2, \"files\": 2, \"folders\": 1, \"errors\": 0, \"children\": ["
      "{\"path\": \"/r/d\", \"bytes\": 3000, \"apparent_bytes\": 1, \"files\": 1, \"folders\": 0, \"errors\": 0, \"children\": []}, "
      "{\"path\": \"/r/gone\", \"bytes\": 1000, \"apparent_bytes\": 1, \"files\": 1, \"folders\": 0, \"errors\": 0, \"children\": []}]}\n");
  assert_prints ("acreage-cli scan new --json --apparent-size --top 1",
                 "*[{\"path\": \"/r/tiny\"*0, \"children\": []}]}\n");
  assert_prints ("ls -A \"$XDG_STATE_HOME\"", "");
}

static void
test_scan_text (void)
{
  set_up_folder (SNAPSHOTS);
  assert_prints ("acreage-cli scan old --depth 2 --top 1",
                 "    4.0 kB  /r  (2 files, 1 folder)\n"
                 "    3.0 kB    75% ███████████████      d/\n"
                 "    3.0 kB    75% ███████████████        log\n"
                 "    1.0 kB    25% █████                (1 more)\n");
  assert_prints ("LC_ALL=C acreage-cli scan old", "* 25% #####                gone\n");
}

/* Sizes and the starts of names are often alike, and the entries come in rising, falling and mixed order. */
static void
test_order (void)
{
  set_up_folder ("seq 500 | awk '{ n = $1 < 200 ? $1 : $1 < 400 ? 600 - $1 : $1 * 37 % 101 * 5;"
                 "                 print int(n / 9), ($1 % 3 ? \"name\" : \"é\") $1 }' >list;"
                 "awk 'BEGIN { print \"[1,2,{},[{\\\"name\\\":\\\"/r\\\"}\" } END { print \"]]\" }"
                 "     { printf \",{\\\"dsize\\\":%d,\\\"name\\\":\\\"%s\\\"}\", $1, $2 }' list >wide");
  assert_same_output (
      "for top in 1 20 218 500; do LC_ALL=C sort -k1,1nr -k2 list | head -n $top | cut -d' ' -f2; done",
      "for top in 1 20 218 500; do acreage-cli scan wide --json --top $top | grep -o '/r/[^\"]*' | cut -c4-; done");
}

static void
test_export (void)
{
  set_up_folder (FOLDER "; ln t/mid t/a/mid; truncate -s 1G t/sparse");
  assert_same_output ("acreage-cli scan t --json --depth 9",
                      "acreage-cli scan t --export - | acreage-cli scan - --json --depth 9");
  assert_same_output (
      "acreage-cli scan t --depth 9",
      "acreage-cli scan t --export s.gz; gzip -dc s.gz | acreage-cli scan /dev/stdin --depth 9");
  assert_prints ("acreage-cli scan s.gz --json",
                 "*./t/mid\", \"bytes\": 0,*\"hard-link\", \"counted_at\": {\"path\": \"./t/a/mid\"}*");
  assert_same_output ("acreage-cli scan t --json --depth 9 --exclude 'a/b' --exclude 'l*'",
                      "acreage-cli scan s.gz --json --depth 9 --exclude 'a/b' --exclude 'l*'");
  assert_prints ("acreage-cli scan t --exclude a", "*0 bytes*a/  [Excluded]\n*");
  assert_prints ("mv t '[t]'; cd '[t]/a'; acreage-cli scan .. --depth 2 --exclude ./b --exclude '../m*'",
                 "* b/  [Excluded]\n* mid  [Excluded]\n*");
}

/* A path names what it names to du and to the shell. */
static void
test_paths (void)
{
  set_up_folder (FOLDER "; mkdir other; ln -s ../t/a other/a");
  assert_prints ("acreage-cli scan other/a/.. --depth 0", "*  ./t  (*");
  assert_prints ("acreage-cli scan \"$PWD/other/a/..//empty/../a\" --depth 0", "*  ./t/a  (*");
  assert_prints ("acreage-cli scan other/a/b/.. --depth 0", "*  ./other/a  (*");
  assert_prints ("cd other/a; acreage-cli scan . --exclude ./b", "*  ./other/a  (* b/  [Excluded]\n");
  assert_prints ("cd other/a; acreage-cli scan .. --exclude ../mid", "*  ./t  (* mid  [Excluded]\n*");
  assert_prints (
      "cd other/a; acreage-cli scan . --export ../..x; acreage-cli render . -o ../x.svg; ls ../..x ../x.svg",
      "../..x\n../x.svg\n");
  assert_prints ("mkdir gone; cd gone; rmdir ../gone; acreage-cli scan . 2>&1 || echo $?",
                 "acreage-cli: Cannot read “.”: No such file or directory\n2\n");
}

/* Walking the whole path for each entry would take this past the test's time limit. */
static void
test_excludes_at_depth (void)
{
  set_up_folder (
      "{ echo '[1,2,{},[{\"name\":\"/\"}'; yes ',[{\"name\":\"d\"},{\"name\":\"f\"}' | head -n 90000;"
      "  echo ',{\"name\":\"x\"}'; yes '],{\"name\":\"y\"}' | head -n 90000; echo ']]'; } >deep");
  assert_prints (
      "acreage-cli scan deep --depth 0 --exclude 'd/[x]' --exclude /y --exclude /d/d/y --exclude 'a/*/b'",
      "*(179998 files, 90000 folders)\n");
}

static void
test_names (void)
{
  g_autofree char *json = NULL;

  set_up_folder ("mkdir -- -t");
  acre_test_write ("-t", "caf\xE9", 20000);
  acre_test_write ("-t", "\033[2J\n\"\\\xC2\x9B", 1);

  json = output_of (
      "acreage-cli scan --json -- -t; acreage-cli layout ./-t; mkdir x:y; acreage-cli diff x:y ./-t --json");
  assert_json_lines (json, 3);
  assert_matches (
      json,
      "*\"./-t/\\u001b[2J\\u000a\\\"\\\\\\u009b\"*{\"path\": \"caf\\\\xE9\", \"path_base64\": \"Y2Fm6Q==\"*");
  assert_prints ("acreage-cli scan -- -t", "* caf\\xE9\n* \\x1B[2J\\x0A\"\\\\u009B\n");
  assert_prints ("acreage-cli scan --exclude \"$(printf 'caf\\351')\" -- -t", "*caf\\xE9  [Excluded]\n");
}

static void
test_unreadable (void)
{
  static const char *const scripts[] = {
    "acreage-cli scan t",   "acreage-cli scan t --export saved", "acreage-cli scan saved --json",
    "acreage-cli layout t", "acreage-cli diff t/empty t",        "acreage-cli render -o a.svg t",
  };

  /* The programs that root starts from here on obey permissions. */
  if (geteuid () == 0 &&
      (prctl (PR_CAPBSET_DROP, CAP_DAC_OVERRIDE) < 0 || prctl (PR_CAPBSET_DROP, CAP_DAC_READ_SEARCH) < 0)) {
    g_test_skip ("Root can read everything, and may not give that up");
    return;
  }

  set_up_folder (FOLDER "; chmod 0 t/a/b");
  for (gsize i = 0; i < G_N_ELEMENTS (scripts); i++) {
    g_auto (Outcome) outcome = run (scripts[i]);

    g_assert_cmpint (outcome.status, ==, 1);
    assert_matches (outcome.err, "acreage-cli: ./t/a/b: Permission denied\n");
  }

  assert_prints ("mkdir locked; touch locked/old; ln -s locked/old link; chmod 555 locked;"
                 "for file in locked/new locked/old link; do"
                 "  acreage-cli scan not-looked-at --export $file 2>&1 | grep -c 'save.*Permission denied';"
                 "done; chmod 755 locked",
                 "1\n1\n1\n");
}

static void
test_failures (void)
{
  static const char *const cases[][2] = {
    { "", "*command is missing*" },
    { "sacn t", "*“sacn” is not a command*" },
    { "t", "*put “scan” in front*" },
    { "--json scan t", "*command must come before “--json”*" },
    { "scan", "*Too few*" },
    { "diff t t t", "*Too many*" },
    { "scan ''", "*empty*" },
    { "scan t --size 1x1", "*--size; “acreage-cli scan --help”*" },
    { "scan t --depth -1", "*--depth takes*“-1”*" },
    { "scan t --backend fast", "*auto|gio*" },
    { "scan \"$(printf 'no\\nsuch')\"", "*no\\x0Asuch*does not exist*" },
    { "scan missing/../t", "*Cannot read “missing/../t”: No such file*" },
    { "scan not-looked-at --export t/mid/../file", "*Could not save*Not a directory*" },
    { "diff t t/mid", "*./t/mid*line 1, column 1*not a snapshot*" },
    { "scan - </dev/null", "*standard input*empty*" },
    { "scan t --json --export -", "*standard output*" },
    { "scan not-looked-at --export missing/file", "*Could not save*No such file*" },
    { "scan not-looked-at --export missing/", "*Could not save*Is a directory*" },
    { "scan not-looked-at --export t", "*Could not save*Is a directory*" },
    { "scan not-looked-at --export t/mid/file", "*Could not save*Not a directory*" },
    { "scan not-looked-at --export ''", "*Could not save*empty*" },
    { "render not-looked-at -o missing/a.png", "*Could not save*No such file*" },
    { "scan --help >/dev/full", "*No space left*" },
    { "scan t >&-", "*standard output*Bad file descriptor*" },
    { "scan t --export - >&-", "*standard output*Bad file descriptor*" },
    { "watch t >&-", "*standard output*Bad file descriptor*" },
    { "diff t - <&-", "*standard input*Bad file descriptor*" },
    { "scan t >/dev/full", "*No space left*" },
    { "scan t --export - >/dev/full", "*No space left*" },
    { "watch t >/dev/full", "*No space left*" },
    { "watch -", "*not a snapshot*" },
    { "watch missing", "*does not exist*" },
    { "diff - -", "*only once*" },
    { "diff t missing", "*does not exist*" },
    { "layout t --size 0x10", "*--size takes*" },
    { "layout t --min-area nan", "*--min-area takes*" },
    { "render t -o a.jpg", "*FILE.png*" },
    { "render t", "*FILE.png*" },
  };

  set_up_folder (FOLDER);
  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autofree char *script = g_strconcat ("acreage-cli ", cases[i][0], NULL);
    g_auto (Outcome) outcome = run (script);

    g_assert_cmpint (outcome.status, ==, 2);
    g_assert_cmpstr (outcome.out, ==, "");
    g_assert_cmpstr (strchr (outcome.err, '\n'), ==, "\n");
    assert_matches (outcome.err, cases[i][1]);
  }
}

static void
test_diff (void)
{
  set_up_folder (SNAPSHOTS);
  assert_prints ("acreage-cli diff old new --top 2", "    +5.0 kB  d/log  [From 3.0 kB to 8.0 kB]\n"
                                                     "    −1.0 kB  gone  [Removed file]\n"
                                                     "    +1 byte  (1 more)\n\n"
                                                     "    +4.0 kB  in all, from 4.0 kB to 8.0 kB\n");
  assert_prints (
      "acreage-cli diff - new --json <old",
      "{\"old\": {\"path\": \"/r\", \"bytes\": 4000, \"time\": 0}, \"new\": {*}, \"delta\": 4000, \"gained\": 5000, \"lost\": 1000, \"changes\": ["
      "{\"path\": \"d/log\", \"change\": \"grew\", \"delta\": 4999, \"old_bytes\": 3000, \"new_bytes\": 7999, \"folder\": false}, "
      "{\"path\": \"gone\", \"change\": \"removed\", \"delta\": -1000,*{\"path\": \"tiny\", \"change\": \"added\",*}]}\n");
  assert_prints ("acreage-cli diff old new --apparent-size", "   +9 bytes  tiny*");
  assert_prints ("acreage-cli diff old old", "No changes\n");
}

static void
test_maps (void)
{
  g_autofree char *lines = NULL;

  set_up_folder (SNAPSHOTS);
  lines = output_of ("acreage-cli layout --size 30x20 --min-area 0 old new");
  assert_json_lines (lines, 2);
  assert_matches (
      lines, "{\"cells\": [{\"path\": \"\", \"bytes\": 4000, \"polygon\": [*[30, 20]*\"d/log\"*\n*\"tiny\"*");
  assert_prints ("acreage-cli layout --size 30x20 --min-area 500 old", "*\"merged\": 2}]}\n");
  assert_same_output ("acreage-cli layout --method paper --init random --seed 3 old",
                      "acreage-cli layout --method=paper --init=random --seed=3 old");

  assert_prints ("acreage-cli render --size 300x200 -o a.png old new; od -An -tx1 -j12 -N12 a.png",
                 " 49 48 44 52 00 00 01 2c 00 00 00 c8\n");
  assert_prints ("acreage-cli render --dark --color-by type -o a.SVG new; cat a.SVG", "*<svg *</svg>*");
}

/* The manual and the completion must keep up with the options. */
static void
test_help (void)
{
  set_up_folder ("true");
  g_setenv ("TOP", g_test_get_filename (G_TEST_DIST, "..", NULL), TRUE);
  assert_prints ("acreage-cli --version", "acreage-cli *.*\n");
  assert_prints ("acreage-cli --help", "Usage:*  scan *  watch *  diff *  layout *  render *");
  assert_prints ("for command in scan watch diff layout render; do acreage-cli $command --help; done |"
                 "grep -o -e '--[a-z-]*' | sort -u >options; grep -c . options;"
                 "for file in data/acreage-cli.1 data/completions/acreage-cli docs/command-line.md; do"
                 "  tr -d '\\\\' <\"$TOP/$file\" | grep -o -e '--[a-z-]*' | sort -u | comm -23 options -;"
                 "done",
                 "??\n");
}

static void
wait_for_report (GDataInputStream *reports, const char *glob)
{
  for (gboolean found = FALSE; !found;) {
    g_autofree char *line = g_data_input_stream_read_line (reports, NULL, NULL, NULL);

    g_assert_nonnull (line);
    found = g_pattern_match_simple (glob, line);
  }
}

/* With no signal, the root is removed. */
static void
test_watch (gconstpointer stop_signal)
{
  g_autoptr (GSubprocess) process = NULL;
  g_autoptr (GDataInputStream) reports = NULL;
  g_autofree char *fresh = NULL;
  g_autofree char *complaint = NULL;

  set_up_folder (FOLDER);
  process = g_subprocess_new (G_SUBPROCESS_FLAGS_STDOUT_PIPE | G_SUBPROCESS_FLAGS_STDERR_PIPE, NULL,
                              "acreage-cli", "watch", "t", "--json", "--depth", "3", NULL);
  reports = g_data_input_stream_new (g_subprocess_get_stdout_pipe (process));
  wait_for_report (reports, "{*\"files\": 3, \"folders\": 3,*");

  fresh = output_of (
      "mv t/a/b t/empty; rm t/mid; yes | head -c 5000 >t/new; acreage-cli scan t --json --depth 3");
  wait_for_report (reports, g_strchomp (fresh));

  if (stop_signal != NULL)
    g_subprocess_send_signal (process, GPOINTER_TO_INT (stop_signal));
  else
    assert_prints ("rm -r t", "");
  g_assert_true (g_subprocess_communicate_utf8 (process, NULL, NULL, NULL, &complaint, NULL));
  g_assert_cmpint (g_subprocess_get_exit_status (process), ==, stop_signal != NULL ? 0 : 2);
  assert_matches (complaint, stop_signal != NULL ? "" : "acreage-cli: *deleted*\n");
}

/* Longer than a pipe holds. */
#define LONG_REPORT "seq -f t/%0200g 600 | xargs touch"

static void
test_watch_until_reader_goes (void)
{
  set_up_folder (FOLDER);
  assert_prints ("acreage-cli watch t --json | head -n 1", "{*}\n");
  assert_prints (LONG_REPORT "; (acreage-cli watch t --json && echo done >status) | head -c 1; cat status",
                 "{done\n");
}

static void
test_watch_with_stalled_reader (void)
{
  g_autoptr (GSubprocess) process = NULL;
  char first;

  set_up_folder (FOLDER ";" LONG_REPORT);
  process =
      g_subprocess_new (G_SUBPROCESS_FLAGS_STDOUT_PIPE, NULL, "acreage-cli", "watch", "t", "--json", NULL);
  g_assert_cmpint (g_input_stream_read (g_subprocess_get_stdout_pipe (process), &first, 1, NULL, NULL), ==,
                   1);
  g_subprocess_send_signal (process, SIGTERM);
  g_assert_true (g_subprocess_wait_check (process, NULL, NULL));
}

static void
test_debug_messages (void)
{
  set_up_folder (FOLDER);
  assert_same_output ("G_MESSAGES_DEBUG=all acreage-cli scan t 2>log", "acreage-cli scan t");
  assert_prints ("cat log", "*Acreage-Scan-DEBUG*Scan 1 started*");
}

int
main (int argc, char **argv)
{
  running_init (&argc, &argv);
  g_test_add_func ("/cli/scan-json", test_scan_json);
  g_test_add_func ("/cli/scan-text", test_scan_text);
  g_test_add_func ("/cli/order", test_order);
  g_test_add_func ("/cli/export", test_export);
  g_test_add_func ("/cli/paths", test_paths);
  g_test_add_func ("/cli/excludes-at-depth", test_excludes_at_depth);
  g_test_add_func ("/cli/names", test_names);
  g_test_add_func ("/cli/failures", test_failures);
  g_test_add_func ("/cli/diff", test_diff);
  g_test_add_func ("/cli/maps", test_maps);
  g_test_add_data_func ("/cli/watch-until-interrupted", GINT_TO_POINTER (SIGINT), test_watch);
  g_test_add_data_func ("/cli/watch-until-terminated", GINT_TO_POINTER (SIGTERM), test_watch);
  g_test_add_data_func ("/cli/watch-until-root-goes", NULL, test_watch);
  g_test_add_func ("/cli/watch-until-reader-goes", test_watch_until_reader_goes);
  g_test_add_func ("/cli/watch-with-stalled-reader", test_watch_with_stalled_reader);
  g_test_add_func ("/cli/debug-messages", test_debug_messages);
  g_test_add_func ("/cli/help", test_help);
  g_test_add_func ("/cli/unreadable", test_unreadable);
  return acre_test_run ();
}
