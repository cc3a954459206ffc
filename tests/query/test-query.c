/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Name patterns, file types, searches and the list of unreadable entries. */

#include <errno.h>
#include <fnmatch.h>

#include "query/name-pattern.h"
#include "query/query.h"
#include "query/ranking.h"
#include "support.h"

static gboolean
matches (const char *text, const char *name)
{
  g_autoptr (AcreNamePattern) pattern = acre_name_pattern_new (text);

  return acre_name_pattern_matches (pattern, name);
}

static void
test_patterns (void)
{
  static const struct {
    const char *text, *name;
    gboolean matches;
  } cases[] = {
    { "port", "Report.PDF", TRUE },
    { "*.pdf", "Report.PDF", TRUE },
    { "*.pdf", "Report.pdf.bak", FALSE },
    { "img_????.jpg", "IMG_0042.JPG", TRUE },
    { "[a-c]*", "Beta", TRUE },
    { "[!a-c]*", "Beta", FALSE },
    { "[1080p]", "Film [1080p].mkv", TRUE },
    { "[", "a[b", TRUE },
    { "@az[`az{", "@AZ[`az{@AZ[", TRUE },
    { "`", "@@@@@@@@", FALSE },
    { "{", "[[[[[[[[", FALSE },
    { "*ё?", "ascii prefix Ёж", TRUE },
    { "ÄRGER", "ärger.txt", TRUE },
    { "ärger", "A\xCC\x88rger", TRUE },
    { "ΟΔΟΣ", "οδος", TRUE },
    { "отчёт", "ОТЧЁТ.odt", TRUE },
    { "?本", "日本", TRUE },
    { "café", "CAF\xC9", TRUE },
    { "caf\\xE9", "caf\xE9", TRUE },
    { "a\\x0Ab", "a\nb", TRUE },
    { "\\x2d", "dev\\x2ddisk", TRUE },
    { "\\x2d", "dev-disk", FALSE },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    if (matches (cases[i].text, cases[i].name) != cases[i].matches)
      g_test_fail_printf ("case %zu, “%s”", i, cases[i].text);
}

static char *
join_at_random (const char *const *parts, int n_parts, int max_length)
{
  GString *text = g_string_new (NULL);

  for (int length = g_test_rand_int_range (1, max_length + 1); length > 0; length--)
    g_string_append (text, parts[g_test_rand_int_range (0, n_parts)]);
  return g_string_free (text, FALSE);
}

static void
test_patterns_against_libc (void)
{
  static const char *const parts[] = { "a", "B", "b", ".", "*", "*", "?", "[ab]", "[!a]", "[a-c]" };

  for (int i = 0; i < 20000; i++) {
    g_autofree char *text = join_at_random (parts, G_N_ELEMENTS (parts), 5);
    g_autofree char *name = join_at_random (parts, 4, 20);

    if (matches (text, name) != (strcasestr (name, text) != NULL || fnmatch (text, name, FNM_CASEFOLD) == 0))
      g_test_fail_printf ("“%s” against “%s”", text, name);
  }
}

static void
test_longest_names (void)
{
  g_autofree char *stray_bytes = g_strnfill (ACRE_NAME_MAX, '\xFF');
  g_autofree char *letters = g_strnfill (ACRE_NAME_MAX, 'a');

  g_assert_true (matches ("ÿÿ", stray_bytes));
  g_assert_false (matches ("*a*a*a*a*a*a*a*a*a*a*a*a*[b]", letters));
}

static void
test_types (void)
{
  static const struct {
    const char *name, *extension;
    AcreFileType type;
  } cases[] = {
    { "Holiday.MKV", "mkv", ACRE_FILE_TYPE_VIDEO },
    { "backup.tar.gz", "gz", ACRE_FILE_TYPE_ARCHIVE },
    { "backup.7z.001", "7z", ACRE_FILE_TYPE_ARCHIVE },
    { "libz.so.1.2.13", "so", ACRE_FILE_TYPE_PROGRAM },
    { "song.mp3", "mp3", ACRE_FILE_TYPE_AUDIO },
    { "a.unheard", "unheard", ACRE_FILE_TYPE_OTHER },
    { "a.fifteenlettersx", "fifteenlettersx", ACRE_FILE_TYPE_OTHER },
    { "a.sixteenlettersxx", "", ACRE_FILE_TYPE_OTHER },
    { ".mp3", "", ACRE_FILE_TYPE_OTHER },
    { "Mr. Smith", "", ACRE_FILE_TYPE_OTHER },
    { "python3.11", "", ACRE_FILE_TYPE_OTHER },
    { "end.", "", ACRE_FILE_TYPE_OTHER },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    char extension[ACRE_EXTENSION_SIZE];

    acre_file_extension_of (cases[i].name, extension);
    g_assert_cmpstr (extension, ==, cases[i].extension);
    g_assert_cmpint (acre_file_type_of (cases[i].name), ==, cases[i].type);
  }
}

static void
put_dated (AcreTree *tree, const char *path, guint64 size, guint32 mtime)
{
  acre_tree_update (tree, acre_test_tree_put (tree, path, 0),
                    &(AcreEntry){ .bytes = size, .apparent_bytes = 1000 - size, .mtime = mtime });
  acre_tree_commit (tree);
}

static AcreTree *
new_sample (void)
{
  AcreTree *tree = acre_tree_new ("/place");

  put_dated (tree, "cache/cache.db", 100, 10);
  put_dated (tree, "cache/thumb.png", 20, 50);
  put_dated (tree, "films/old/a.mkv", 700, 20);
  put_dated (tree, "films/b.MKV", 500, 40);
  put_dated (tree, "films/c.mp4", 300, 0);
  put_dated (tree, "notes", 5, 30);
  acre_tree_add (tree, ACRE_ROOT, "cache.mkv", &(AcreEntry){ .skip = ACRE_SKIP_EXCLUDED });
  acre_tree_commit (tree);
  return tree;
}

static char *
join_paths (const AcreTree *tree, const AcreNode *nodes, guint n_nodes)
{
  GString *text = g_string_new (NULL);

  for (guint i = 0; i < n_nodes; i++) {
    g_autofree char *path = acre_tree_dup_relative_path (tree, nodes[i]);

    g_string_append_printf (text, "%s%s", i > 0 ? " " : "", path);
  }
  return g_string_free (text, FALSE);
}

static void
test_search (void)
{
  static const struct {
    const char *folder;
    AcreQuery query;
    const char *ranked;
    guint count, size;
  } cases[] = {
    { "", { 0 }, "films/old/a.mkv films/b.MKV films/c.mp4", 6, 1625 },
    { "cache", { 0 }, "cache/cache.db cache/thumb.png", 2, 120 },
    { "", { .text = "CACHE" }, "cache cache/cache.db", 2, 120 },
    { "cache", { .text = "cache" }, "cache/cache.db", 1, 100 },
    { "", { .text = "*.mkv", .min_size = 501 }, "films/old/a.mkv", 1, 700 },
    { "", { .text = "cache", .types = 1u << ACRE_FILE_TYPE_DATA }, "cache/cache.db", 1, 100 },
    { "", { .extension = "mkv" }, "films/old/a.mkv films/b.MKV", 2, 1200 },
    { "", { .extension = "" }, "notes", 1, 5 },
    { "", { .modified_since = 40 }, "films/b.MKV cache/thumb.png", 2, 520 },
    { "", { .modified_before = 30 }, "films/old/a.mkv cache/cache.db", 2, 800 },
    { "", { .text = "cache", .modified_before = 30 }, "cache/cache.db", 1, 100 },
    { "", { .text = "films", .modified_since = 40 }, "films", 1, 1500 },
    { "films", { .metric = ACRE_METRIC_APPARENT_BYTES }, "films/c.mp4 films/b.MKV films/old/a.mkv", 3, 1500 },
    { "", { .text = "nothing" }, "", 0, 0 },
  };
  g_autoptr (AcreTree) tree = new_sample ();

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autoptr (AcreMatches) found =
        acre_tree_search (tree, acre_tree_find_path (tree, cases[i].folder), &cases[i].query, 3, NULL);
    guint n_ranked;
    const AcreNode *nodes = acre_matches_ranked (found, &n_ranked);
    g_autofree char *ranked = join_paths (tree, nodes, n_ranked);

    g_assert_cmpstr (ranked, ==, cases[i].ranked);
    g_assert_cmpuint (acre_matches_count (found), ==, cases[i].count);
    g_assert_cmpuint (acre_matches_size (found), ==, cases[i].size);
  }
}

static void
test_marks (void)
{
  g_autoptr (AcreTree) tree = new_sample ();
  const AcreQuery query = { .text = "a.mkv" };
  g_autoptr (AcreMatches) before = acre_tree_search (tree, ACRE_ROOT, &query, 0, NULL);
  g_autoptr (AcreMatches) same = NULL, more = NULL;

  g_assert_cmpint (acre_matches_get (before, acre_tree_find_path (tree, "films/old/a.mkv")), ==,
                   ACRE_MATCH_SELF);
  g_assert_cmpint (acre_matches_get (before, acre_tree_find_path (tree, "films")), ==, ACRE_MATCH_BELOW);
  g_assert_cmpint (acre_matches_get (before, ACRE_ROOT), ==, ACRE_MATCH_BELOW);
  g_assert_cmpint (acre_matches_get (before, acre_tree_find_path (tree, "cache")), ==, ACRE_MATCH_NONE);

  g_assert_cmpint (acre_matches_get (before, acre_test_tree_put (tree, "new", 1)), ==, ACRE_MATCH_NONE);
  same = acre_tree_search (tree, ACRE_ROOT, &query, 0, NULL);
  g_assert_true (acre_matches_equal (before, same));
  acre_test_tree_put (tree, "films/extra.mkv", 1);
  more = acre_tree_search (tree, ACRE_ROOT, &query, 0, NULL);
  g_assert_false (acre_matches_equal (before, more));
}

static void
test_ranking (void)
{
  g_autoptr (AcreTree) tree = acre_tree_new ("/place");
  g_autoptr (AcreMatches) found = NULL;
  const AcreNode *ranked;
  guint n_ranked;

  /* 389 and 1000 have no common factor, so each size below 1000 comes up once. */
  for (guint i = 0; i < 1000; i++) {
    g_autofree char *path = g_strdup_printf ("%d/%u", g_test_rand_int_range (0, 20), i);

    acre_test_tree_put (tree, path, i * 389 % 1000);
  }
  found = acre_tree_search (tree, ACRE_ROOT, &(AcreQuery){ 0 }, 100, NULL);
  ranked = acre_matches_ranked (found, &n_ranked);
  g_assert_cmpuint (n_ranked, ==, 100);
  for (guint i = 0; i < n_ranked; i++)
    g_assert_cmpuint (acre_tree_size (tree, ranked[i], ACRE_METRIC_BYTES), ==, 999 - i);
}

/* Large enough for several threads. Moves and removals leave holes, and folders before their parents. */
static AcreTree *
new_shuffled_tree (GArray *folders)
{
  AcreTree *tree = acre_tree_new ("/place");

  g_array_set_size (folders, 1);
  for (guint i = 0; i < 40000; i++) {
    g_autofree char *name = g_strdup_printf ("%u", i);
    AcreNode parent = g_array_index (folders, AcreNode, g_test_rand_int_range (0, folders->len));
    AcreEntry entry = { .bytes = i, .kind = i % 100 == 0 ? ACRE_KIND_FOLDER : ACRE_KIND_FILE };
    AcreNode node = acre_tree_add (tree, parent, name, &entry);

    if (entry.kind == ACRE_KIND_FOLDER) {
      acre_tree_move (tree, g_array_index (folders, AcreNode, folders->len / 2), node, name);
      g_array_append_val (folders, node);
    }
  }
  for (AcreNode node = 7; node < acre_tree_node_limit (tree); node += 50)
    acre_tree_remove (tree, node);
  acre_tree_commit (tree);
  return tree;
}

static void
assert_search_is_plain (const AcreTree *tree, AcreNode top)
{
  g_autoptr (AcreMatches) found = acre_tree_search (tree, top, &(AcreQuery){ .text = "12" }, 0, NULL);
  g_autofree guint8 *marks = g_malloc0 (acre_tree_node_limit (tree));
  guint64 size = 0;

  for (AcreNode node = 1; node < acre_tree_node_limit (tree); node++) {
    gboolean counts = TRUE, inside = TRUE;

    if (!acre_tree_exists (tree, node) || node == top || strstr (acre_tree_name (tree, node), "12") == NULL ||
        !acre_tree_contains (tree, top, node))
      continue;
    marks[node] = ACRE_MATCH_SELF;
    for (AcreNode above = node; (above = acre_tree_parent (tree, above)) != ACRE_NO_NODE;) {
      inside &= above != top;
      counts &= !inside || strstr (acre_tree_name (tree, above), "12") == NULL;
      marks[above] = MAX (marks[above], ACRE_MATCH_BELOW);
    }
    size += counts ? acre_tree_size (tree, node, ACRE_METRIC_BYTES) : 0;
  }
  g_assert_cmpuint (acre_matches_size (found), ==, size);
  for (AcreNode node = 0; node < acre_tree_node_limit (tree); node++)
    g_assert_cmpint (acre_matches_get (found, node), ==, marks[node]);
}

static void
test_against_plain_search (void)
{
  g_autoptr (GArray) folders = g_array_new (FALSE, TRUE, sizeof (AcreNode));
  g_autoptr (AcreTree) tree = new_shuffled_tree (folders);

  for (guint i = 0; i < folders->len; i += 10)
    assert_search_is_plain (tree, g_array_index (folders, AcreNode, i));
}

static void
test_extensions (void)
{
  g_autoptr (AcreTree) tree = new_sample ();
  g_autoptr (GArray) totals = acre_tree_total_by_extension (tree, ACRE_ROOT, ACRE_METRIC_BYTES, NULL);
  g_autoptr (GString) text = g_string_new (NULL);

  for (guint i = 0; i < totals->len; i++) {
    const AcreExtensionTotal *total = &g_array_index (totals, AcreExtensionTotal, i);

    g_string_append_printf (text, "%s:%u:%u ", total->extension, total->files, (guint) total->size);
  }
  g_assert_cmpstr (text->str, ==, "mkv:2:1200 mp4:1:300 db:1:100 png:1:20 :1:5 ");
}

static void
test_unreadable (void)
{
  static const char *const paths[] = { "notes", "films/old", "films", "cache/thumb.png" };
  g_autoptr (AcreTree) tree = new_sample ();
  g_autoptr (GArray) none = acre_tree_list_unreadable (tree, 10, NULL);
  g_autoptr (GArray) first = NULL;
  g_autofree char *listed = NULL;

  g_assert_cmpuint (none->len, ==, 0);
  for (gsize i = 0; i < G_N_ELEMENTS (paths); i++)
    acre_tree_set_error (tree, acre_tree_find_path (tree, paths[i]), EACCES);
  acre_tree_commit (tree);
  first = acre_tree_list_unreadable (tree, 3, NULL);
  listed = join_paths (tree, (const AcreNode *) first->data, first->len);
  g_assert_cmpstr (listed, ==, "cache/thumb.png films films/old");
}

static void
test_deep_and_cancelled (void)
{
  g_autoptr (AcreTree) tree = acre_tree_new ("/place");
  g_autoptr (GCancellable) cancellable = g_cancellable_new ();
  g_autoptr (AcreMatches) found = NULL;
  g_autoptr (GArray) totals = NULL, unreadable = NULL;
  AcreNode node = ACRE_ROOT;

  for (int i = 0; i < 100000; i++)
    node = acre_tree_add (tree, node, "d", &(AcreEntry){ .kind = ACRE_KIND_FOLDER });
  acre_tree_add (tree, node, "end", &(AcreEntry){ .bytes = 7, .error = EIO });
  acre_tree_commit (tree);

  found = acre_tree_search (tree, ACRE_ROOT, &(AcreQuery){ .text = "d" }, 1, cancellable);
  totals = acre_tree_total_by_extension (tree, ACRE_ROOT, ACRE_METRIC_BYTES, cancellable);
  unreadable = acre_tree_list_unreadable (tree, 10, cancellable);
  g_assert_cmpuint (acre_matches_count (found), ==, 100001);
  g_assert_cmpuint (acre_matches_size (found), ==, 7);
  g_assert_cmpuint (totals->len, ==, 1);
  g_assert_cmpuint (unreadable->len, ==, 1);

  g_cancellable_cancel (cancellable);
  g_assert_null (acre_tree_search (tree, ACRE_ROOT, &(AcreQuery){ 0 }, 1, cancellable));
  g_assert_null (acre_tree_total_by_extension (tree, ACRE_ROOT, ACRE_METRIC_BYTES, cancellable));
  g_assert_null (acre_tree_list_unreadable (tree, 10, cancellable));
}

static int
compare_by_size_and_name (gconstpointer a, gconstpointer b, gpointer tree)
{
  AcreNode first = *(const AcreNode *) a, second = *(const AcreNode *) b;
  guint64 first_size = acre_tree_size (tree, first, ACRE_METRIC_BYTES);
  guint64 second_size = acre_tree_size (tree, second, ACRE_METRIC_BYTES);

  if (first_size != second_size)
    return first_size > second_size ? -1 : 1;
  return strcmp (acre_tree_name (tree, first), acre_tree_name (tree, second));
}

/* Few sizes and long common prefixes, so that every way of breaking a tie is needed. */
static void
test_largest_children (void)
{
  static const char *const prefixes[] = { "", "a", "B", "same-start-", "\xE9" };
  g_autoptr (AcreTree) tree = acre_tree_new ("/largest");
  g_autoptr (GArray) sorted = g_array_new (FALSE, FALSE, sizeof (AcreNode));

  for (guint i = 0; i < 200; i++) {
    g_autofree char *name =
        g_strdup_printf ("%s%u", prefixes[g_test_rand_int_range (0, G_N_ELEMENTS (prefixes))], i);
    AcreNode node = acre_test_tree_put (tree, name, g_test_rand_int_range (0, 4));

    g_array_append_val (sorted, node);
  }
  g_array_sort_with_data (sorted, compare_by_size_and_name, tree);

  for (guint limit = 0; limit <= sorted->len + 1; limit++) {
    g_autoptr (GArray) largest = acre_tree_list_largest_children (tree, ACRE_ROOT, ACRE_METRIC_BYTES, limit);

    g_assert_cmpmem (largest->data, largest->len * sizeof (AcreNode), sorted->data,
                     MIN (limit, sorted->len) * sizeof (AcreNode));
  }
}

int
main (int argc, char **argv)
{
  acre_test_init (&argc, &argv);
  g_test_add_func ("/query/patterns", test_patterns);
  g_test_add_func ("/query/patterns-against-libc", test_patterns_against_libc);
  g_test_add_func ("/query/longest-names", test_longest_names);
  g_test_add_func ("/query/types", test_types);
  g_test_add_func ("/query/search", test_search);
  g_test_add_func ("/query/marks", test_marks);
  g_test_add_func ("/query/ranking", test_ranking);
  g_test_add_func ("/query/largest-children", test_largest_children);
  g_test_add_func ("/query/against-plain-search", test_against_plain_search);
  g_test_add_func ("/query/extensions", test_extensions);
  g_test_add_func ("/query/unreadable", test_unreadable);
  g_test_add_func ("/query/deep-and-cancelled", test_deep_and_cancelled);
  return acre_test_run ();
}
