/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The order of a listing's rows, and their CSV. */

#include <errno.h>

#include "support.h"
#include "text/csv.h"

static const AcreOrder by_name = { ACRE_SORT_NAME };

static AcreListing *
list (const AcreTree *tree, AcreOrder order, const char *expanded_paths)
{
  g_auto (GStrv) paths = g_strsplit (expanded_paths, " ", -1);
  g_autoptr (GArray) expanded = g_array_new (FALSE, FALSE, sizeof (AcreHandle));

  for (gsize i = 0; paths[i] != NULL; i++) {
    AcreHandle handle = acre_tree_handle (tree, acre_tree_find_path (tree, paths[i]));

    g_array_append_val (expanded, handle);
  }
  return acre_listing_new (tree, ACRE_ROOT, expanded, order, NULL);
}

/* Each name has a > before it for each level of depth. */
static void
assert_rows (const AcreTree *tree, AcreOrder order, const char *expanded_paths, const char *expected)
{
  g_autoptr (AcreListing) listing = list (tree, order, expanded_paths);
  g_autoptr (GString) text = g_string_new (NULL);

  for (guint i = 0; i < listing->handles->len; i++)
    g_string_append_printf (
        text, "%s%.*s%s", i > 0 ? " " : "", (int) g_array_index (listing->rows, AcreListingRow, i).depth,
        ">>>>",
        acre_tree_name (tree, acre_tree_resolve (tree, g_array_index (listing->handles, AcreHandle, i))));
  g_assert_cmpstr (text->str, ==, expected);
}

static AcreTree *
new_sample (void)
{
  AcreTree *tree = acre_tree_new ("/place");

  acre_test_tree_put (tree, "a/x", 1);
  acre_test_tree_put (tree, "a/y", 2);
  acre_tree_update (tree, acre_test_tree_put (tree, "a/sub/z", 0),
                    &(AcreEntry){ .bytes = 4, .apparent_bytes = 90, .mtime = 86400 });
  acre_tree_update (tree, acre_test_tree_put (tree, "c", 0), &(AcreEntry){ .bytes = 9, .mtime = 60 });
  acre_test_tree_put (tree, "b", 9);
  acre_test_tree_put (tree, "empty/", 0);
  return tree;
}

static void
test_orders (void)
{
  g_autoptr (AcreTree) tree = new_sample ();

  assert_rows (tree, (AcreOrder){ ACRE_SORT_SIZE, TRUE }, "", "b c a empty");
  assert_rows (tree, (AcreOrder){ ACRE_SORT_SIZE, FALSE }, "", "empty a b c");
  assert_rows (tree, (AcreOrder){ ACRE_SORT_SIZE, TRUE, ACRE_METRIC_APPARENT_BYTES }, "", "a b c empty");
  assert_rows (tree, (AcreOrder){ ACRE_SORT_NAME, TRUE }, "a", "empty c b a >y >x >sub");
  assert_rows (tree, (AcreOrder){ ACRE_SORT_ITEMS, TRUE }, "", "a empty b c");
  assert_rows (tree, (AcreOrder){ ACRE_SORT_MODIFIED, TRUE }, "", "a c b empty");
  assert_rows (tree, by_name, "a a/sub b", "a >sub >>z >x >y b c empty");
  assert_rows (tree, by_name, "a/sub", "a b c empty");
}

static void
test_names (void)
{
  const char *expected = ".hidden 2 10 Apple apple Äpple apply file02 file2 file9 File10 zebra Яблоко \xFF";
  g_auto (GStrv) names = g_strsplit (expected, " ", -1);
  g_autoptr (AcreTree) tree = acre_tree_new ("/place");
  guint n_names = g_strv_length (names);

  for (guint i = 0; i < n_names; i++)
    acre_test_tree_put (tree, names[i * 5 % n_names], 1);
  assert_rows (tree, by_name, "", expected);
}

/* Names that agree for many bytes, in an order that their numbers give away. */
static void
test_many_ties (void)
{
  g_autoptr (AcreTree) tree = acre_tree_new ("/place");
  g_autoptr (AcreListing) listing = NULL;

  for (guint i = 0; i < 3000; i++) {
    guint place = i * 1237 % 3000;
    g_autofree char *name = g_strdup_printf ("%s start of a name %u-%u.%u", i % 2 ? "LONG" : "long",
                                             place % 1000 / 70, place % 1000 % 70, i);

    acre_tree_add (tree, ACRE_ROOT, name,
                   &(AcreEntry){ .bytes = (guint64) (2 - place / 1000) << 33, .mtime = place });
  }
  acre_tree_commit (tree);
  listing = list (tree, (AcreOrder){ ACRE_SORT_SIZE, TRUE }, "");
  for (guint i = 0; i < 3000; i++)
    g_assert_cmpuint (g_array_index (listing->rows, AcreListingRow, i).modified, ==, i);
}

/* No character makes a key outgrow its buffer, even when a name is full of it. */
static void
test_longest_keys (void)
{
  static const char *const fillers[] = { "1-", "ΐ", "각", "\U0001D160", "Ⱥ", "\xFF", "9" };
  g_autoptr (AcreTree) tree = acre_tree_new ("/place");
  g_autoptr (AcreListing) listing = NULL;

  for (gsize i = 0; i < G_N_ELEMENTS (fillers); i++) {
    g_autoptr (GString) name = g_string_new (NULL);

    while (name->len + strlen (fillers[i]) <= ACRE_NAME_MAX)
      g_string_append (name, fillers[i]);
    acre_test_tree_put (tree, name->str, 1);
  }
  listing = list (tree, by_name, "");
  g_assert_cmpuint (listing->rows->len, ==, G_N_ELEMENTS (fillers));
}

static void
test_deep (void)
{
  g_autoptr (AcreTree) tree = acre_tree_new ("/place");
  g_autoptr (GArray) expanded = g_array_new (FALSE, FALSE, sizeof (AcreHandle));
  g_autoptr (GCancellable) cancellable = g_cancellable_new ();
  g_autoptr (AcreListing) listing = NULL;
  AcreNode node = ACRE_ROOT;

  for (guint i = 1; i <= 20000; i++) {
    AcreHandle handle;

    node = acre_tree_add (tree, node, "d", &(AcreEntry){ .kind = ACRE_KIND_FOLDER, .mtime = i });
    handle = acre_tree_handle (tree, node);
    g_array_append_val (expanded, handle);
  }
  acre_tree_commit (tree);
  listing = acre_listing_new (tree, ACRE_ROOT, expanded, by_name, cancellable);
  g_assert_cmpuint (listing->rows->len, ==, 20000);
  g_assert_cmpuint (g_array_index (listing->rows, AcreListingRow, 0).modified, ==, 20000);
  g_assert_cmpuint (g_array_index (listing->rows, AcreListingRow, 19999).depth, ==, 19999);

  g_cancellable_cancel (cancellable);
  g_assert_null (acre_listing_new (tree, ACRE_ROOT, expanded, by_name, cancellable));
  g_assert_null (acre_csv_from_listing (tree, listing, cancellable));
}

static char *
dup_csv (const AcreTree *tree, const char *expanded_paths)
{
  g_autoptr (AcreListing) listing = list (tree, by_name, expanded_paths);
  g_autoptr (GBytes) csv = acre_csv_from_listing (tree, listing, NULL);

  return g_strndup (g_bytes_get_data (csv, NULL), g_bytes_get_size (csv));
}

static void
test_csv (void)
{
  g_autoptr (AcreTree) tree = new_sample ();
  g_autofree char *csv = NULL;

  acre_tree_set_error (tree, acre_tree_find_path (tree, "empty"), EACCES);
  acre_tree_add (tree, ACRE_ROOT, "say \"a,b\"\n\xE9", &(AcreEntry){ .kind = ACRE_KIND_SYMLINK });
  acre_tree_commit (tree);
  csv = dup_csv (tree, "a");
  g_assert_cmpstr (
      csv, ==,
      "\xEF\xBB\xBFname,path,kind,depth,bytes,apparent_bytes,files,folders,errors,modified,note\r\n"
      "\"a\",\"/place/a\",folder,0,7,93,3,1,0,1970-01-02 00:00:00,\r\n"
      "\"sub\",\"/place/a/sub\",folder,1,4,90,1,0,0,1970-01-02 00:00:00,\r\n"
      "\"x\",\"/place/a/x\",file,1,1,1,1,0,0,,\r\n"
      "\"y\",\"/place/a/y\",file,1,2,2,1,0,0,,\r\n"
      "\"b\",\"/place/b\",file,0,9,9,1,0,0,,\r\n"
      "\"c\",\"/place/c\",file,0,9,0,1,0,0,1970-01-01 00:01:00,\r\n"
      "\"empty\",\"/place/empty\",folder,0,0,0,0,0,1,,\"Permission denied\"\r\n"
      "\"say \"\"a,b\"\"\\x0A\\xE9\",\"/place/say \"\"a,b\"\"\\x0A\\xE9\",symlink,0,0,0,1,0,0,,\r\n");
}

/* Reads cells as a spreadsheet does, where a quote is special only at the start of one. Returns how many. */
static guint
assert_no_formulas (const char *csv, char separator)
{
  g_autoptr (GRegex) formula = g_regex_new ("^[\\s\\p{Z}\"]*[-=+@＝＋－＠]", 0, 0, NULL);
  guint n_cells = 0;

  for (; *csv != '\0'; csv++, n_cells++) {
    g_autoptr (GString) cell = g_string_new (NULL);
    gboolean quoted = *csv == '"';

    for (csv += quoted; *csv != '\0' && (quoted || (*csv != separator && *csv != '\n')); csv++) {
      if (quoted && *csv == '"' && *++csv != '"') {
        quoted = FALSE;
        csv--;
      } else {
        g_string_append_c (cell, *csv);
      }
    }
    if (g_regex_match (formula, cell->str, 0, NULL))
      g_test_fail_printf ("Split at %c, a cell is %s", separator, cell->str);
    g_assert_true (*csv != '\0');
  }
  return n_cells;
}

static void
test_formulas (void)
{
  static const char *const parts[] = { "=", "+",      "-",  "@", "＝", "\t", "\r",    "\n",
                                       " ", "\u00A0", "\"", ";", ",",  "A1", "\uFEFF" };
  g_autoptr (AcreTree) tree = acre_tree_new ("=place");
  g_autofree char *csv = NULL;
  const guint n = G_N_ELEMENTS (parts);

  for (guint i = 0; i < n * n * n; i++) {
    g_autofree char *name = g_strconcat (parts[i % n], parts[i / n % n], parts[i / n / n], "1+1", NULL);

    acre_test_tree_put (tree, name, 1);
  }
  csv = dup_csv (tree, "");
  g_assert_true (g_utf8_validate (csv, -1, NULL));
  g_assert_cmpuint (assert_no_formulas (csv, ','), ==, 11 * (n * n * n + 1));
  assert_no_formulas (csv, ';');
  assert_no_formulas (csv, '\t');
}

int
main (int argc, char **argv)
{
  g_setenv ("TZ", "UTC", TRUE);
  acre_test_init (&argc, &argv);
  g_test_add_func ("/listing/orders", test_orders);
  g_test_add_func ("/listing/names", test_names);
  g_test_add_func ("/listing/many-ties", test_many_ties);
  g_test_add_func ("/listing/longest-keys", test_longest_keys);
  g_test_add_func ("/listing/deep", test_deep);
  g_test_add_func ("/listing/csv", test_csv);
  g_test_add_func ("/listing/formulas", test_formulas);
  return acre_test_run ();
}
