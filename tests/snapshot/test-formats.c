/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What the ncdu, gdu and QDirStat formats can say, and what is refused in them. */

#include <errno.h>

#include "reading.h"

#define NCDU(entries) "[1,2,{},[{\"name\":\"/r\"}," entries "]]"
#define GDU(version, entries)                                                                                \
  "[1,2,{\"progname\":\"gdu\",\"progver\":\"" version "\"},[{\"name\":\"/r\"}," entries "]]"
#define QDIRSTAT(lines) "[qdirstat 1.0 cache file]\nD /r 0 0x1\n" lines

static guint64
bytes_at (const AcreTree *tree, const char *path)
{
  return acre_tree_size (tree, acre_tree_find_path (tree, path), ACRE_METRIC_BYTES);
}

/* One folder, as each program saved it. gdu leaves out the 4,096 bytes of each of the four folders. */
static void
test_samples (void)
{
  static const struct {
    const char *name;
    guint64 folder_size;
  } samples[] = {
    { "acreage-1.2.json", 4096 },   { "ncdu-1.18.json", 4096 },       { "gdu-5.22.json", 0 },
    { "gdu-5.36.json", 0 },         { "gdu-5.36-sqlite.json", 4096 }, { "qdirstat-1.0.cache", 4096 },
    { "qdirstat-2.0.cache", 4096 },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (samples); i++) {
    g_autoptr (GBytes) sample = acre_test_sample (samples[i].name);
    g_autoptr (AcreTree) tree = acre_test_read_text (g_bytes_get_data (sample, NULL));
    AcreTotals totals = acre_tree_totals (tree, ACRE_ROOT);

    g_assert_cmpstr (acre_tree_location (tree), ==, "/tmp/sample");
    g_assert_cmpuint (totals.bytes, ==, 16384 + 4 * samples[i].folder_size);
    g_assert_cmpuint (totals.apparent_bytes, ==, 1053682 + 4 * samples[i].folder_size);
    g_assert_cmpuint (totals.files, ==, 6);
    g_assert_cmpuint (totals.folders, ==, 3);
    g_assert_cmpuint (acre_test_entry_at (tree, "café 100%.txt").mtime, ==, 1700000000);
    g_assert_cmpuint (bytes_at (tree, "docs/old/copy.pdf"), ==, 8192);
    g_assert_cmpuint (bytes_at (tree, "docs/report.pdf"), ==, 0);
  }
}

static void
test_ncdu_names (void)
{
  static const char *const cases[][2] = {
    { "\\\"\\\\\\b\\f\\n\\r\\t", "\"\\\b\f\n\r\t" },
    { "\\u00e9\\u20AC", "é€" },
    { "\\ud83d\\ude00", "😀" },
    { "caf\xE9", "caf\xE9" },
    { "caf\\udce9", "caf\xE9" },
    { "\\ud83d!", "\xEF\xBF\xBD!" },
    { "...", "..." },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autofree char *text = g_strdup_printf (NCDU ("{\"name\":\"%s\"}"), cases[i][0]);
    g_autoptr (AcreTree) tree = acre_test_read_text (text);

    g_assert_cmpstr (acre_tree_name (tree, 1), ==, cases[i][1]);
  }
}

static void
test_ncdu_states (void)
{
  g_autoptr (AcreTree) tree =
      acre_test_read_text (NCDU ("{\"name\":\"a\",\"excluded\":\"pattern\",\"dsize\":1},"
                                 "[{\"name\":\"b\",\"excluded\":\"othfs\"}],"
                                 "{\"name\":\"c\",\"excluded\":\"otherfs\"},"
                                 "{\"name\":\"d\",\"excluded\":\"kernfs\"},"
                                 "{\"name\":\"e\",\"excluded\":\"for a new reason\"},"
                                 "[{\"name\":\"f\",\"read_error\":true}],"
                                 "{\"name\":\"g\",\"notreg\":true,\"mode\":41471},"
                                 "[{\"name\":\"h\",\"excluded\":\"pattern\"},{\"name\":\"i\",\"dsize\":7}]"));

  g_assert_cmpint (acre_test_entry_at (tree, "a").skip, ==, ACRE_SKIP_EXCLUDED);
  g_assert_cmpint (acre_test_entry_at (tree, "b").skip, ==, ACRE_SKIP_MOUNT);
  g_assert_cmpint (acre_test_entry_at (tree, "c").kind, ==, ACRE_KIND_FOLDER);
  g_assert_cmpint (acre_test_entry_at (tree, "d").skip, ==, ACRE_SKIP_VIRTUAL);
  g_assert_cmpint (acre_test_entry_at (tree, "e").skip, ==, ACRE_SKIP_EXCLUDED);
  g_assert_cmpint (acre_test_entry_at (tree, "g").kind, ==, ACRE_KIND_SYMLINK);
  g_assert_cmpint (acre_test_entry_at (tree, "h").skip, ==, ACRE_SKIP_NONE);
  g_assert_cmpuint (acre_tree_totals (tree, ACRE_ROOT).errors, ==, 1);
  g_assert_cmpuint (bytes_at (tree, ""), ==, 7);
}

static void
test_ncdu_leniency (void)
{
  g_autoptr (AcreTree) tree = acre_test_read_text (
      "[1,99,{\"new\":[{\"a\":[]},{}],\"timestamp\":12.5},[{\"name\":\"/r\"},"
      "{\"dsize\":4.096e3,\"x\":{\"name\":[1,-2.5,null,\"]\"]},\"asize\":null,\"mtime\":7.9,\"name\":\"a\"},"
      "{\"name\":\"b\",\"mtime\":-1},{\"name\":\"1960\",\"mtime\":18446744073393932416}],\"more\"]");

  g_assert_cmpint (acre_tree_time (tree), ==, 12);
  g_assert_cmpuint (acre_test_entry_at (tree, "a").bytes, ==, 4096);
  g_assert_cmpuint (acre_test_entry_at (tree, "a").mtime, ==, 7);
  g_assert_cmpuint (acre_test_entry_at (tree, "b").mtime, ==, 0);
  g_assert_cmpuint (acre_test_entry_at (tree, "1960").mtime, ==, 0);
}

#define LINK(name, inode) "{\"name\":\"" name "\",\"dsize\":10,\"ino\":" inode ",\"hlnkc\":true}"
#define PLAIN(name) "{\"name\":\"" name "\",\"dsize\":10}"

static void
test_totals (void)
{
  static const struct {
    const char *text;
    guint64 bytes;
  } cases[] = {
    { NCDU (LINK ("a", "1") "," LINK ("b", "1")), 10 },
    /* Equal as doubles. */
    { NCDU (LINK ("a", "9007199254740992") "," LINK ("b", "9007199254740993")), 20 },
    { NCDU (LINK ("a", "1") ",[{\"name\":\"d\",\"dev\":2},[{\"name\":\"e\"}," LINK ("b", "1") "]]"), 20 },
    { NCDU ("{\"name\":\"a\",\"dsize\":10,\"hlnkc\":true},{\"name\":\"b\",\"dsize\":10,\"hlnkc\":true}"),
      20 },
    { NCDU (PLAIN ("a") "," LINK ("b", "1")), 20 },
    { NCDU (PLAIN ("same") "," PLAIN ("same") "," PLAIN ("same (2)")), 30 },
    { GDU ("5.22.0", PLAIN ("a") "," LINK ("b", "1") "," LINK ("c", "1") "," PLAIN ("d")), 20 },
    { GDU ("v5.28.0", PLAIN ("a") "," LINK ("b", "1") "," LINK ("c", "2")), 30 },
    { GDU ("v5.31.0", PLAIN ("a") "," LINK ("b", "1")), 20 },
    /* Folders with "items" state the size of all that is in them. */
    { GDU ("v5.37.0", "[{\"name\":\"d\",\"dsize\":25,\"items\":4}," PLAIN (
                          "a") ",[{\"name\":\"e\",\"dsize\":12,\"items\":2}," PLAIN ("b") "]]"),
      25 },
    { GDU ("v5.37.0", "[{\"name\":\"d\",\"dsize\":10,\"items\":3}," LINK ("a", "1") "," LINK ("b", "1") "]"),
      10 },
    { QDIRSTAT ("F a 1 0x1\nF b 4K 1\nF c 1M 0x1 blocks: 1\nL d 5 0x1\n"), 4096 + 4096 + 512 },
    { QDIRSTAT ("F a 1G 0x1\nF b 2T 0x1\n"),
      (G_GUINT64_CONSTANT (1) << 30) + (G_GUINT64_CONSTANT (2) << 40) },
    { QDIRSTAT ("F a 1 0x1 links: 2\nF b 1 0x1 links: 2\nF c 1 0x1 links: 2\nF d 1 0x2 links: 2\n"),
      3 * 4096 },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autoptr (AcreTree) tree = acre_test_read_text (cases[i].text);

    g_test_message ("case %" G_GSIZE_FORMAT, i);
    g_assert_cmpuint (bytes_at (tree, ""), ==, cases[i].bytes);
  }
}

static void
test_qdirstat_paths (void)
{
  g_autoptr (AcreTree) tree = acre_test_read_text ("[kdirstat 2.0 cache file]\n"
                                                   "D / 0 0 0 0755 0x1\n"
                                                   "F /a/b/early 1 1000 100 0644 0x10\n"
                                                   "D /a 4096 0 0 0755 0x1\n"
                                                   "f sp%20ace%E9%zz 1 0 0 0644 0x1 new: 5\n"
                                                   "# Can't open /a/locked: Permission denied\n"
                                                   "D /mnt 4096 0 0 0755 0x1\n"
                                                   "# Filesystem boundary at mount point /mnt on device x\n"
                                                   "Socket /a/s 0 0 0 0644 0x1");

  g_assert_cmpuint (acre_test_entry_at (tree, "a/b/early").owner, ==, 1000);
  g_assert_cmpuint (acre_test_entry_at (tree, "a/b/early").mtime, ==, 16);
  g_assert_cmpuint (acre_test_entry_at (tree, "a").bytes, ==, 4096);
  g_assert_cmpuint (acre_test_entry_at (tree, "a/sp ace\xE9%zz").apparent_bytes, ==, 1);
  g_assert_cmpint (acre_test_entry_at (tree, "a/locked").error, ==, EACCES);
  g_assert_cmpint (acre_test_entry_at (tree, "mnt").skip, ==, ACRE_SKIP_MOUNT);
  g_assert_cmpint (acre_test_entry_at (tree, "a/s").kind, ==, ACRE_KIND_SPECIAL);
}

static void
test_refusals (void)
{
  static const char *const cases[][2] = {
    { "", "*empty" },
    { "\n\n  hello", "line 3, column 3: *not a snapshot*" },
    { "{\"name\":\"a\"}", "*not a snapshot*" },
    { "[{\"name\":\"a\"}]", "*not a snapshot*" },
    { "\xBFncduEX1", "*binary format*" },
    { "BZh91AY", "*unpack this file first" },
    { "[2,0,{},[{\"name\":\"/\"}]]", "*version*" },
    { "[1,2,3]", "line 1, column 6: expected “{”, but found “3”" },
    { "[1,2,{},\n[{\"name\":\"/r\"}\n{\"name\":\"a\"}]]", "line 3, column 1: expected “,” or “]”*" },
    { NCDU ("{\"name\":\"a\"}") "[", "*more after the end*" },
    { NCDU ("{\"dsize\":1}"), "*no name" },
    { NCDU ("{\"name\":\"..\"}"), "*“..” cannot be*" },
    { NCDU ("[{\"name\":\".\"}]"), "*“.” cannot be*" },
    { NCDU ("{\"name\":\"\\n\\/etc\"}"), "*“\\x0A/etc” cannot be*" },
    { NCDU ("{\"name\":\"a\\u0000b\"}"), "*NUL*" },
    { NCDU ("{\"name\":\"a\nb\"}"), "*closing quote*" },
    { NCDU ("{\"name\":\"\\q\"}"), "*escape*" },
    { NCDU ("{\"name\":\"a\",\"dsize\":-1}"), "*negative" },
    { NCDU ("{\"name\":\"a\",\"dsize\":\"1\"}"), "*expected a number*" },
    { NCDU ("{\"name\":\"a\",\"dsize\":1-1}"), "*rest of a number*" },
    { NCDU ("{\"name\":\"a\",\"dsize\":18446744073709551617}"), "*add up*" },
    { NCDU ("{\"name\":\"a\",\"asize\":9223372036854775807},{\"name\":\"b\",\"asize\":1}"), "*add up*" },
    { "[qdirstat 3.0 cache file]\n", "*version*" },
    { "[qdirstat 1.0 cache file]\n", "*cut short" },
    { "[qdirstat 1.0 cache file]\nF a 1 1\n", "line 2, *not a folder" },
    { QDIRSTAT ("X a 1 1\n"), "line 3, *type of file, but found “X”" },
    { QDIRSTAT ("F a 1Q 1\n"), "*expected a number, but found “1Q”" },
    { QDIRSTAT ("F a 1"), "*cut short" },
    { QDIRSTAT ("F a 99999999T 1\n"), "*add up*" },
    { QDIRSTAT ("F /rest/a 1 1\n"), "*outside*" },
    { QDIRSTAT ("F /r/%2E%2E/a 1 1\n"), "*“..” cannot be*" },
    { QDIRSTAT ("F a%00 1 1\n"), "*NUL*" },
    { QDIRSTAT ("F /r/ 1 1\n"), "*no name" },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    acre_test_assert_refused (cases[i][0], strlen (cases[i][0]), cases[i][1]);
}

int
main (int argc, char **argv)
{
  acre_test_init (&argc, &argv);
  g_test_add_func ("/formats/samples", test_samples);
  g_test_add_func ("/formats/ncdu-names", test_ncdu_names);
  g_test_add_func ("/formats/ncdu-states", test_ncdu_states);
  g_test_add_func ("/formats/ncdu-leniency", test_ncdu_leniency);
  g_test_add_func ("/formats/totals", test_totals);
  g_test_add_func ("/formats/qdirstat-paths", test_qdirstat_paths);
  g_test_add_func ("/formats/refusals", test_refusals);
  return acre_test_run ();
}
