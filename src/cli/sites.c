/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Reads the path, site and weights of each cell, and skips all else. */

#include "config.h"

#include "cli/sites.h"

#include <glib/gi18n.h>

#include "cli/location.h"
#include "snapshot/json-reader.h"
#include "tree/roots.h"

/* A site without weights, as the other methods print it, is little more than a point. */
#define SMALL_WEIGHT 1e-3

typedef struct {
  AcreInput input;
  GString *key, *text;
  GArray *sites; /* of AcreGivenSite */
} Reader;

typedef struct {
  char *path;
  gboolean has_exact_path, has_site;
  AcreGivenSite site;
} Cell;

static void
clear_site (gpointer site)
{
  g_strfreev (((AcreGivenSite *) site)->names);
}

static gboolean
read_point (AcreInput *input, AcrePoint *point)
{
  return acre_json_expect (input, '[') && acre_json_read_double (input, &point->x) &&
         acre_json_expect (input, ',') && acre_json_read_double (input, &point->y) &&
         acre_json_expect (input, ']');
}

static gboolean
read_path (Reader *reader, Cell *cell, gboolean is_encoded)
{
  if (!acre_json_read_string (&reader->input, reader->text))
    return FALSE;
  if (is_encoded) {
    gsize length;
    g_autofree char *bytes = (char *) g_base64_decode (reader->text->str, &length);

    g_string_append_len (g_string_truncate (reader->text, 0), bytes, (gssize) length);
  }
  if (is_encoded || !cell->has_exact_path) {
    g_free (cell->path);
    cell->path = g_strdup (reader->text->str);
    cell->has_exact_path = is_encoded;
  }
  return TRUE;
}

static gboolean
read_member (Reader *reader, Cell *cell)
{
  AcreInput *input = &reader->input;
  const char *key = acre_json_read_key (input, reader->key) ? reader->key->str : "";

  if (acre_input_skip_space (input) == 'n')
    return acre_json_skip_value (input);
  if (g_str_equal (key, "path") || g_str_equal (key, "path_base64"))
    return read_path (reader, cell, !g_str_equal (key, "path"));
  if (g_str_equal (key, "weights"))
    return read_point (input, &cell->site.weights);
  if (g_str_equal (key, "site")) {
    cell->has_site = TRUE;
    return read_point (input, &cell->site.at);
  }
  cell->site.is_merged |= g_str_equal (key, "merged");
  return acre_json_skip_value (input);
}

static gboolean
read_cell (Reader *reader)
{
  AcreInput *input = &reader->input;
  Cell cell = { .site.weights = { SMALL_WEIGHT, SMALL_WEIGHT } };

  if (acre_json_expect (input, '{') && !acre_json_accept (input, '}')) {
    while (read_member (reader, &cell) && acre_json_continues (input, '}'))
      continue;
  }
  if (cell.path == NULL)
    return acre_input_fail (input, _ ("A cell has no path"));
  if (cell.has_site) {
    cell.site.names = g_strsplit (cell.path, "/", -1);
    g_array_append_val (reader->sites, cell.site);
  }
  g_free (cell.path);
  return input->error == NULL;
}

static void
read_map (Reader *reader)
{
  AcreInput *input = &reader->input;
  gboolean has_cells = FALSE;

  g_array_set_size (reader->sites, 0);
  if (!acre_json_expect (input, '{'))
    return;
  for (gboolean has_more = !acre_json_accept (input, '}');
       has_more && acre_json_read_key (input, reader->key); has_more = acre_json_continues (input, '}')) {
    if (!g_str_equal (reader->key->str, "cells")) {
      acre_json_skip_value (input);
      continue;
    }
    has_cells = TRUE;
    if (acre_json_expect (input, '[') && !acre_json_accept (input, ']')) {
      while (read_cell (reader) && acre_json_continues (input, ']'))
        continue;
    }
  }
  if (!has_cells)
    acre_input_fail (input, _ ("It has no “cells”"));
}

/* Blanks what comes before the last line that opens an object, and keeps the line ends for the errors' sake.
 * That line is the last, unless an editor has spread the map over many. */
static void
blank_earlier_lines (char *text, gsize size)
{
  gsize start = size;

  while (start > 0 && !(start < size && text[start] == '{' && text[start - 1] == '\n'))
    start--;
  for (gsize i = 0; i < start; i++)
    text[i] = text[i] == '\n' ? '\n' : ' ';
}

GArray *
acre_sites_load (const char *argument, GError **error)
{
  g_autoptr (GFile) file = acre_file_from_argument (argument, error);
  g_autoptr (GInputStream) stream = NULL;
  g_autoptr (GString) key = g_string_new (NULL);
  g_autoptr (GString) text = g_string_new (NULL);
  g_autoptr (GArray) sites = g_array_new (FALSE, FALSE, sizeof (AcreGivenSite));
  Reader reader = { .key = key, .text = text, .sites = sites };
  gboolean is_sound;
  char *contents;
  gsize size;

  if (file == NULL || !g_file_load_contents (file, NULL, &contents, &size, NULL, error))
    return NULL;
  blank_earlier_lines (contents, size);
  g_array_set_clear_func (sites, clear_site);
  stream = g_memory_input_stream_new_from_data (contents, (gssize) size, g_free);
  acre_input_init (&reader.input, stream, NULL);
  acre_input_decode_text (&reader.input);
  do
    read_map (&reader);
  while (acre_input_skip_space (&reader.input) != ACRE_INPUT_END);

  is_sound = reader.input.error == NULL;
  if (!is_sound)
    g_propagate_error (error, g_steal_pointer (&reader.input.error));
  acre_input_clear (&reader.input);
  return is_sound ? g_steal_pointer (&sites) : NULL;
}

void
acre_sites_apply (GArray *sites, AcreLayout *layout, const AcreTree *tree)
{
  /* The name of a root has slashes in it, so only the tree can tell a path's names apart. */
  for (guint i = 0; i < sites->len && acre_tree_is_combined (tree); i++) {
    AcreGivenSite *site = &g_array_index (sites, AcreGivenSite, i);
    g_autofree char *path = g_strjoinv ("/", site->names);
    AcreNode node = acre_tree_find_path (tree, path);

    if (node != ACRE_NO_NODE) {
      g_strfreev (site->names);
      site->names = acre_tree_dup_names (tree, node);
    }
  }
  acre_layout_set_sites (layout, (gconstpointer) sites->data, sites->len);
}
