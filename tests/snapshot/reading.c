/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What the snapshot tests share: reading from memory, and trees to write. */

#include "reading.h"

#include <errno.h>

AcreTree *
acre_test_read_warned (const void *bytes, gsize size, char **warning, GError **error)
{
  g_autoptr (GInputStream) stream = g_memory_input_stream_new_from_data (bytes, (gssize) size, NULL);

  return acre_snapshot_read (stream, warning, NULL, error);
}

AcreTree *
acre_test_read (const void *bytes, gsize size, GError **error)
{
  return acre_test_read_warned (bytes, size, NULL, error);
}

AcreTree *
acre_test_read_text (const char *text)
{
  g_autoptr (GError) error = NULL;
  AcreTree *tree = acre_test_read (text, strlen (text), &error);

  g_assert_no_error (error);
  return tree;
}

void
acre_test_assert_refused (const void *bytes, gsize size, const char *glob)
{
  g_autoptr (GError) error = NULL;

  g_assert_null (acre_test_read (bytes, size, &error));
  g_assert_error (error, G_IO_ERROR, G_IO_ERROR_INVALID_DATA);
  g_assert_true (g_utf8_validate (error->message, -1, NULL));
  g_assert_null (strchr (error->message, '\n'));
  if (!g_pattern_match_simple (glob, error->message))
    g_error ("After %" G_GSIZE_FORMAT " bytes, “%s” does not match “%s”", size, error->message, glob);
}

static GBytes *
close_and_steal (GOutputStream *outer, GOutputStream *memory)
{
  g_assert_true (g_output_stream_close (outer, NULL, NULL));
  return g_memory_output_stream_steal_as_bytes (G_MEMORY_OUTPUT_STREAM (memory));
}

GBytes *
acre_test_export (const AcreTree *tree)
{
  g_autoptr (GOutputStream) memory = g_memory_output_stream_new_resizable ();

  g_assert_true (acre_snapshot_write (tree, memory, NULL, NULL));
  return close_and_steal (memory, memory);
}

GBytes *
acre_test_convert (GConverter *converter, GBytes *bytes)
{
  g_autoptr (GOutputStream) memory = g_memory_output_stream_new_resizable ();
  g_autoptr (GOutputStream) stream = g_converter_output_stream_new (memory, converter);

  g_assert_true (g_output_stream_write_all (stream, g_bytes_get_data (bytes, NULL), g_bytes_get_size (bytes),
                                            NULL, NULL, NULL));
  return close_and_steal (stream, memory);
}

GBytes *
acre_test_sample (const char *name)
{
  g_autoptr (GError) error = NULL;
  char *contents;
  gsize size;

  g_file_get_contents (g_test_get_filename (G_TEST_DIST, "snapshot", "samples", name, NULL), &contents, &size,
                       &error);
  g_assert_no_error (error);
  return g_bytes_new_take (contents, size);
}

static AcreEntry
random_entry (GRand *rand)
{
  AcreEntry entry = { .bytes = g_rand_int_range (rand, 0, 3) };

  /* One draw to a statement: a stored sample depends on their order, which C leaves open in an expression. */
  entry.bytes <<= g_rand_int_range (rand, 9, 44);
  entry.apparent_bytes = g_rand_int (rand);
  entry.mtime = g_rand_int (rand);
  entry.owner = g_rand_boolean (rand) ? ACRE_NO_OWNER : (guint32) g_rand_int_range (rand, 0, 3) * 1000;
  entry.identity = g_rand_int (rand);
  entry.kind = g_rand_int_range (rand, 0, 4);

  switch (g_rand_int_range (rand, 0, 12)) {
  case 0:
    entry.skip = g_rand_int_range (rand, 1, 4);
    break;
  case 1:
    entry.error = g_rand_boolean (rand) ? EACCES : ACRE_ERRNO_UNKNOWN;
    break;
  case 2:
    entry.kind = ACRE_KIND_FILE;
    entry.device = g_rand_int_range (rand, 0, 2);
    entry.inode = G_MAXUINT64 - g_rand_int_range (rand, 1, 6);
    entry.n_links = 1000;
    break;
  default:
    break;
  }
  return entry;
}

AcreTree *
acre_test_random_tree (const char *location, guint32 seed, guint n_entries)
{
  static const char *const stems[] = {
    "plain",    "caf\xE9", "tab\tline\n", "\xEF\xBB\xBFmark", "<b>&\"\\",
    "\x7F\x01", "😀 %41",   " ",           "\xED\xA0\x80",     "..",
  };
  g_autoptr (GRand) rand = g_rand_new_with_seed (seed);
  g_autoptr (GArray) folders = g_array_new (FALSE, TRUE, sizeof (AcreNode));
  AcreTree *tree = acre_tree_new (location);

  g_array_set_size (folders, 1);
  for (guint i = 0; i < n_entries; i++) {
    g_autofree char *name =
        g_strdup_printf ("%s%u", stems[g_rand_int_range (rand, 0, G_N_ELEMENTS (stems))], i);
    AcreEntry entry = random_entry (rand);
    AcreNode folder = g_array_index (folders, AcreNode, g_rand_int_range (rand, 0, (gint32) folders->len));
    AcreNode node = acre_tree_add (tree, folder, name, &entry);

    if (entry.kind == ACRE_KIND_FOLDER && entry.skip == ACRE_SKIP_NONE)
      g_array_append_val (folders, node);
  }
  acre_tree_set_time (tree, 1700000000 + seed);
  acre_tree_commit (tree);
  return tree;
}

void
acre_test_assert_same_tree (const AcreTree *a, const AcreTree *b, gboolean identities)
{
  g_autofree char *dump_a = acre_test_tree_dump (a);
  g_autofree char *dump_b = acre_test_tree_dump (b);

  g_assert_cmpstr (dump_a, ==, dump_b);
  g_assert_cmpstr (acre_tree_location (a), ==, acre_tree_location (b));
  g_assert_cmpint (acre_tree_time (a), ==, acre_tree_time (b));

  for (AcreNode node = 0; node < acre_tree_node_limit (a); node++) {
    g_autofree char *path = NULL;
    AcreEntry first, second;

    if (!acre_tree_exists (a, node))
      continue;
    path = acre_tree_dup_relative_path (a, node);
    first = acre_tree_entry (a, node);
    second = acre_test_entry_at (b, path);
    g_assert_cmpuint (first.estimate, ==, second.estimate);
    g_assert_cmpuint (first.bytes, ==, second.bytes);
    g_assert_cmpuint (first.device, ==, second.device);
    g_assert_cmpuint (first.inode, ==, second.inode);
    g_assert_cmpuint (first.n_links, ==, second.n_links);
    g_assert_cmpuint (first.mtime, ==, second.mtime);
    g_assert_cmpuint (first.owner, ==, second.owner);
    g_assert_cmpuint (first.kind, ==, second.kind);
    g_assert_cmpuint (first.error, ==, second.error);
    g_assert_true (!identities || first.identity == second.identity);
  }
}

AcreEntry
acre_test_entry_at (const AcreTree *tree, const char *path)
{
  AcreNode node = acre_tree_find_path (tree, path);

  if (node == ACRE_NO_NODE)
    g_error ("There is no entry “%s”", path);
  return acre_tree_entry (tree, node);
}
