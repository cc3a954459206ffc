/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What the versions of gdu, QDirStat and KDirStat write, and the programs that imitate them. */

#include <errno.h>

#include "reading.h"

#define EXPORT(metadata, root, entries) "[1,2,{" metadata "},[{\"name\":\"/r\"" root "}," entries "]]"
#define GDU(version) "\"progname\":\"gdu\",\"progver\":\"" version "\""
#define SIZES(n) ",\"asize\":" #n ",\"dsize\":" #n
#define ITEM(name, rest) "{\"name\":\"" name "\"" rest "}"
#define FOLDER(name, rest, entries) "[" ITEM (name, rest) "," entries "]"
#define INODE(n) ",\"ino\":" #n ",\"hlnkc\":true"

#define QDIRSTAT_1 "[qdirstat 1.0 cache file]\nD /r 0 0x1\n"
#define QDIRSTAT_2 "[qdirstat 2.0 cache file]\nD /r 0 0 0 0755 0x1\n"
#define QDIRSTAT_ITSELF "[qdirstat 1.0 cache file]\n# Type\tpath\nD /r\t0\t0x1\n"
#define KDIRSTAT(version, comment)                                                                           \
  "[kdirstat " version " cache file]\n" comment "# Do not edit!\n#\n# Type\tpath\n\nD /r\t0\t0x1\n"

/* The warning must match the glob; with NULL there must be none. */
static AcreTree *
read_warned (const char *text, const char *glob)
{
  g_autoptr (GError) error = NULL;
  g_autofree char *warning = NULL;
  AcreTree *tree = acre_test_read_warned (text, strlen (text), &warning, &error);

  g_test_message ("%s", text);
  g_assert_no_error (error);
  if (glob == NULL)
    g_assert_cmpstr (warning, ==, NULL);
  else
    g_assert_true (warning != NULL && g_pattern_match_simple (glob, warning));
  return tree;
}

static void
assert_total (const char *text, guint64 total, const char *warning)
{
  g_autoptr (AcreTree) tree = read_warned (text, warning);

  g_assert_cmpuint (acre_tree_totals (tree, ACRE_ROOT).bytes, ==, total);
  g_assert_cmpuint (acre_tree_totals (tree, ACRE_ROOT).apparent_bytes, ==, total);
}

static void
test_comments_before_header (void)
{
  assert_total ("# one [two]\r\n\n  # three\n" QDIRSTAT_1 "F a 8192 0x1\n", 8192, NULL);
  assert_total ("#\n" KDIRSTAT ("4.0", "") "F\ta\t4K\t0x1\n", 4096, NULL);
}

static void
test_gdu_first_links (void)
{
  static const struct {
    const char *version;
    guint64 total;
  } cases[] = {
    { "v5.8.1", 10 },      { "5.25.0-1+b8", 10 }, { "v5.29.0", 10 }, { "5.29.0-1", 10 }, { "", 10 },
    { "development", 10 }, { "v5.30.0", 20 },     { "v6.0.0", 20 },  { "v5.100.0", 20 },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autofree char *text =
        g_strdup_printf (EXPORT (GDU ("%s"), "", ITEM ("a", SIZES (10)) "," ITEM ("b", SIZES (10) INODE (7))),
                         cases[i].version);

    assert_total (text, cases[i].total, NULL);
  }
  /* The same inode number on two file systems. */
  assert_total (
      EXPORT (GDU ("v5.36.0"), "", ITEM ("a", SIZES (10) INODE (7)) "," ITEM ("b", SIZES (5) INODE (7))), 15,
      NULL);
}

#define GDU_537(total, entries) EXPORT (GDU ("v5.37.0"), SIZES (total), entries)

static void
test_gdu_folder_totals (void)
{
  assert_total (GDU_537 (30, FOLDER ("d", SIZES (20), ITEM ("a", SIZES (20))) "," ITEM ("b", SIZES (10))), 30,
                NULL);
  /* With --depth. */
  assert_total (GDU_537 (30, "[" ITEM ("d", SIZES (20)) "]," ITEM ("b", SIZES (10))), 30, NULL);
  /* Without inode numbers, only the totals show which of the equal files are links. */
  assert_total (GDU_537 (23, ITEM ("a", SIZES (10)) "," ITEM ("b", SIZES (10)) "," ITEM (
                                 "c", SIZES (10)) "," ITEM ("d", SIZES (3))),
                23, NULL);
  assert_total (
      GDU_537 (17, FOLDER ("d", SIZES (0), ITEM ("a", SIZES (10)) "," ITEM ("b", SIZES (7))) "," ITEM (
                       "a", SIZES (10)) "," ITEM ("b", SIZES (7))),
      17, NULL);
  assert_total (GDU_537 (20, "[" ITEM ("d", SIZES (20)) "]," ITEM ("b", SIZES (10))), 30, "*hard links*");
  assert_total ("[1,2,{" GDU ("v5.37.0") "}," ITEM ("/r/file", SIZES (9)) "]", 9, NULL);
}

static void
test_lacking_sizes (void)
{
  static const struct {
    const char *text;
    guint64 bytes, apparent_bytes;
    guint usage_estimates, length_estimates;
  } cases[] = {
    { EXPORT ("", "", ITEM ("a", ",\"asize\":7") "," ITEM ("empty", "")), 7, 7, 1, 0 },
    { EXPORT ("", "", ITEM ("a", ",\"asize\":7,\"dsize\":0")), 7, 7, 1, 0 },
    { EXPORT ("", "", ITEM ("a", ",\"dsize\":7" INODE (1)) "," ITEM ("b", ",\"dsize\":7" INODE (1))), 7, 7, 0,
      2 },
    { EXPORT (GDU ("v5.37.0"), ",\"dsize\":9", FOLDER ("d", ",\"dsize\":9", ITEM ("a", ",\"dsize\":9"))), 9,
      9, 0, 1 },
    /* A sparse file. */
    { EXPORT ("", SIZES (1), ITEM ("a", ",\"asize\":7")), 1, 8, 0, 0 },
    { EXPORT ("\"progname\":\"acreage\"", "", ITEM ("a", ",\"asize\":7")), 0, 7, 0, 0 },
    { QDIRSTAT_1 "F a 7 0x1\nF sparse 1M 0x1 blocks: 1\n", 4096 + 512, 7 + 1048576, 1, 0 },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autoptr (AcreTree) tree = read_warned (cases[i].text, NULL);
    AcreTotals totals = acre_tree_totals (tree, ACRE_ROOT);

    g_assert_cmpuint (totals.bytes, ==, cases[i].bytes);
    g_assert_cmpuint (totals.apparent_bytes, ==, cases[i].apparent_bytes);
    g_assert_cmpuint (totals.usage_estimates, ==, cases[i].usage_estimates);
    g_assert_cmpuint (totals.length_estimates, ==, cases[i].length_estimates);
  }
  assert_total (EXPORT (GDU ("v5.37.0"), "", ITEM ("a", ",\"mtime\":5")), 0, "*no size*");
}

#define HALF 4611686018427387904
#define HALF_SIZES ",\"asize\":" G_STRINGIFY (HALF) ",\"dsize\":" G_STRINGIFY (HALF)

static void
test_no_wrapped_sums (void)
{
  static const char *const cases[] = {
    GDU_537 (1, ITEM ("a", HALF_SIZES) "," ITEM ("b", HALF_SIZES)),
    GDU_537 (1, "[" ITEM ("a", HALF_SIZES) "],[" ITEM ("b", HALF_SIZES) "]"),
    GDU_537 (1e30, ITEM ("a", SIZES (1))),
    QDIRSTAT_1 "F a 1 0x1 blocks: 36028797018963969\n",
    QDIRSTAT_1 "F a 9223372036854775807 0x1\n",
    QDIRSTAT_2 "F a 1 0 0 0644 0x1 16777217T |\n",
    KDIRSTAT ("4.0", "") "F\ta\t4611686018427387905\t0x1\tlinks: 4\n",
  };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    acre_test_assert_refused (cases[i], strlen (cases[i]), "*add up*");
}

static void
test_restic (void)
{
  g_autoptr (AcreTree) tree =
      read_warned (EXPORT ("\"time\":\"2023-11-14T23:13:20.123456789+01:00\",\"paths\":[\"/r\"]", "",
                           ITEM ("a", SIZES (5) ",\"ino\":0,\"nlink\":2") "," ITEM (
                               "b", SIZES (7) ",\"ino\":0,\"nlink\":2")),
                   NULL);

  g_assert_cmpint (acre_tree_time (tree), ==, 1700000000);
  g_assert_cmpuint (acre_tree_totals (tree, ACRE_ROOT).bytes, ==, 12);
}

#define NOBODY ACRE_NO_OWNER

static void
test_cache_lines (void)
{
  static const struct {
    const char *text, *path;
    guint64 apparent_bytes, bytes;
    guint32 mtime, owner;
  } cases[] = {
    { KDIRSTAT ("2.5.4", "") "F\ta\t5\t0x10\n", "a", 5, 4096, 16, NOBODY },
    { KDIRSTAT ("4.0", "") "F\ta\t5\t16\n", "a", 5, 4096, 16, NOBODY },
    /* KDirStat itself writes a link's share of the size, and a sparse file's blocks for its size. */
    { KDIRSTAT ("4.0", "") "F\ta\t4K\t0x10\tlinks: 3\n", "a", 12288, 12288, 16, NOBODY },
    { KDIRSTAT ("2.5.3", "") "F\ta\t2K\t0x10\tblocks: 8\tlinks: 2\n", "a", 4096, 4096, 16, NOBODY },
    { KDIRSTAT ("4.0", "# Generated by obnam\n") "F\ta\t4K\t0x10\tlinks: 3\n", "a", 4096, 4096, 16, NOBODY },
    { KDIRSTAT ("4.0", "") "F\ta\t4K\t0x10\tlinks: 2\nF\tb\t4K\t0x10\tlinks: 2\n", "b", 8192, 8192, 16,
      NOBODY },
    /* So does an old QDirStat, which only a sparse file gives away. */
    { QDIRSTAT_ITSELF "F\ta\t4K\t0x10\tlinks: 2\nF\ts\t1K\t0x1\tblocks: 2\n", "a", 8192, 8192, 16, NOBODY },
    { QDIRSTAT_ITSELF "F\ta\t4K\t0x10\tlinks: 2\nF\ts\t9K\t0x1\tblocks: 2\n", "a", 4096, 4096, 16, NOBODY },
    /* Permissions under 0100, and IDs from 2³¹ on. */
    { QDIRSTAT_2 "F\ta\t5\t7  8  0 44\t0x10\n", "a", 5, 4096, 16, 7 },
    { QDIRSTAT_2 "F\ta\t1M\t7  8  0  0\t0x10\tblocks: 1\n", "a", 1048576, 512, 16, 7 },
    { QDIRSTAT_2 "F\ta\t5\t-2  -2  04755\t0x10\n", "a", 5, 4096, 16, 4294967294 },
    { QDIRSTAT_2 "F a 5 7 8 0644 16\n", "a", 5, 4096, 16, 7 },
    /* Columns that do not go with the header. */
    { QDIRSTAT_2 "F a 5 0x10\n", "a", 5, 4096, 16, NOBODY },
    { QDIRSTAT_1 "F a 5 7 8 0644 0x10\n", "a", 5, 4096, 16, 7 },
    /* Qt6DirStat. */
    { QDIRSTAT_2 "F\ta   \t5\t   7\t   8\t100644\t0x10\t64K\t|\tlinks: 2\n", "a", 5, 65536, 16, 7 },
    { QDIRSTAT_1 "F\t\t5\t0x10\nF\t\t6\t0x11\n", "(unnamed) (2)", 6, 4096, 17, NOBODY },
    { QDIRSTAT_1 "F\t\t12\t5\t0x10\n", "12", 5, 4096, 16, NOBODY },
    /* Scripts. */
    { QDIRSTAT_1 "F\tPart 2 \t5\t0x10\t1\t1\n", "Part 2", 5, 4096, 16, NOBODY },
    { QDIRSTAT_1 "D /r/d\nF a 5 16.75\n", "d/a", 5, 4096, 16, NOBODY },
    { QDIRSTAT_1 "F a 5 -0x10\nF b 5 0x-10\nF c 5 0xfffffffffffffff0\n", "b", 5, 4096, 0, NOBODY },
    { QDIRSTAT_1 "D //r//d/ 0 0x1\nF a 5 0X0000001F\n", "d/a", 5, 4096, 31, NOBODY },
    { "[qdirstat 1.0 cache file]\nD C:/r 0 0x1\nD C:/r/d 0 0x1\nD C:/r/e 0 0x1\nF a 5 0x10\n", "e/a", 5, 4096,
      16, NOBODY },
    { "[kdirstat 2.5.3 cache file]\nD ftp%3A//h/r 0 0x1\nD ftp%3A//h/r/d 0 0x1\nF a 5 0x10\n", "d/a", 5, 4096,
      16, NOBODY },
  };
  const char *ambiguous = QDIRSTAT_1 "F Part 2 5 0x10\n";

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autoptr (AcreTree) tree = read_warned (cases[i].text, NULL);
    AcreEntry entry = acre_test_entry_at (tree, cases[i].path);

    g_assert_cmpuint (entry.apparent_bytes, ==, cases[i].apparent_bytes);
    g_assert_cmpuint (entry.bytes, ==, cases[i].bytes);
    g_assert_cmpuint (entry.mtime, ==, cases[i].mtime);
    g_assert_cmpuint (entry.owner, ==, cases[i].owner);
  }
  acre_test_assert_refused (ambiguous, strlen (ambiguous), "line 3, *a size and a time*");
}

static void
test_cache_unmeasured (void)
{
  static const char *const lines[] = {
    " /r/dead\t0\t0x0\n",
    "\tdead\t0\t0x0\n",
    " /r/dead      \t0\t0  0  0  0\t0x0\n",
    "X /r/dead\t0\t0\t0\t000000\t0x0\t0\t|\tunread: readerror\n",
    "# lstat() failed for /r/dead\n",
    "# Can't open /r/dead: Input/output error\n",
  };
  g_autoptr (AcreTree) unread = read_warned (QDIRSTAT_2 "D /r/a 4K 0 0 040755 0x1 4K | unread: excluded\n"
                                                        "D /r/b 4K 0 0 040755 0x1 4K | unread: mountpoint\n"
                                                        "D /r/c 4K 0 0 040700 0x1 4K | unread: permissions\n",
                                             NULL);

  for (gsize i = 0; i < G_N_ELEMENTS (lines); i++) {
    g_autofree char *text = g_strconcat (QDIRSTAT_1, lines[i], "F\tnext\t5\t0x1\n", NULL);
    g_autoptr (AcreTree) tree = read_warned (text, NULL);

    g_assert_cmpint (acre_test_entry_at (tree, "dead").error, ==, ACRE_ERRNO_UNKNOWN);
    g_assert_cmpuint (acre_test_entry_at (tree, "next").apparent_bytes, ==, 5);
  }
  g_assert_cmpint (acre_test_entry_at (unread, "a").skip, ==, ACRE_SKIP_EXCLUDED);
  g_assert_cmpint (acre_test_entry_at (unread, "b").skip, ==, ACRE_SKIP_MOUNT);
  g_assert_cmpint (acre_test_entry_at (unread, "c").error, ==, EACCES);
}

static void
test_cache_may_be_cut (void)
{
  assert_total (KDIRSTAT ("2.5.1", "# Generated by kdirstat-cache-writer\n") "F a 4K 0x1\n", 4096,
                "*cut short*");
  assert_total (KDIRSTAT ("2.5.1", "# Generated by kdirstat-cache-writer\n") "F a 4K 0x1\n# Elapsed time: 0",
                4096, NULL);
  assert_total (QDIRSTAT_1 "F a 4K 0x1", 4096, "*cut short*");
  assert_total (QDIRSTAT_1 "F a 4K 0x1\n", 4096, NULL);
}

/* One raw block, in a frame with the window of `zstd --long=28`, the first that zstd refuses by default. */
static void
test_zstd_long_window (void)
{
  const char *text = QDIRSTAT_1 "F a 4K 0x1\n";
  guint32 block_header = GUINT32_TO_LE (strlen (text) << 3 | 1);
  g_autoptr (GString) file = g_string_new_len ("\x28\xB5\x2F\xFD\0\x90", 6);
  g_autoptr (GError) error = NULL;
  g_autoptr (AcreTree) tree = NULL;

  g_string_append_len (file, (const char *) &block_header, 3);
  g_string_append (file, text);
  tree = acre_test_read (file->str, file->len, &error);
  g_assert_no_error (error);
  g_assert_cmpuint (acre_tree_totals (tree, ACRE_ROOT).bytes, ==, 4096);

  file->str[5] = '\xF8';
  acre_test_assert_refused (file->str, file->len, "line 1, column 1: zstd needs more memory*");
}

int
main (int argc, char **argv)
{
  acre_test_init (&argc, &argv);
  g_test_add_func ("/dialects/gdu-first-links", test_gdu_first_links);
  g_test_add_func ("/dialects/gdu-folder-totals", test_gdu_folder_totals);
  g_test_add_func ("/dialects/lacking-sizes", test_lacking_sizes);
  g_test_add_func ("/dialects/no-wrapped-sums", test_no_wrapped_sums);
  g_test_add_func ("/dialects/restic", test_restic);
  g_test_add_func ("/dialects/cache-lines", test_cache_lines);
  g_test_add_func ("/dialects/cache-unmeasured", test_cache_unmeasured);
  g_test_add_func ("/dialects/cache-may-be-cut", test_cache_may_be_cut);
  g_test_add_func ("/dialects/zstd-long-window", test_zstd_long_window);
  g_test_add_func ("/dialects/comments-before-header", test_comments_before_header);
  return acre_test_run ();
}
