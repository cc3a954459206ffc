/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Writes a listing as CSV in which no name can become a formula. */

#include "config.h"

#include "text/csv.h"

#include <glib/gi18n.h>

#include "text/text.h"

/* Without the mark, Excel reads the file in the system's legacy encoding. */
#define HEADER "\xEF\xBB\xBFname,path,kind,depth,bytes,apparent_bytes,files,folders,errors,modified,note\r\n"

/* From ASCII to the full-width forms, which East Asian spreadsheets accept in a formula. */
#define FULL_WIDTH_OFFSET 0xFEE0

static const char *const kinds[] = {
  [ACRE_KIND_FILE] = "file",
  [ACRE_KIND_FOLDER] = "folder",
  [ACRE_KIND_SYMLINK] = "symlink",
  [ACRE_KIND_SPECIAL] = "special",
};

/* An importer may drop spaces and quotes before it looks. */
static gboolean
starts_formula (const char *text)
{
  gunichar first;

  while (*text == '"' || g_unichar_isspace (g_utf8_get_char (text)))
    text = g_utf8_next_char (text);
  first = g_utf8_get_char (text);
  if (first > FULL_WIDTH_OFFSET + ' ')
    first -= FULL_WIDTH_OFFSET;
  return first == '=' || first == '+' || first == '-' || first == '@';
}

/* An apostrophe makes a cell text. A cell can also begin after a semicolon: where that is the list separator,
 * a spreadsheet splits there, and takes quotes in mid-line for ordinary characters. Tabs and line breaks are
 * escaped like all control characters. */
static void
append_text (GString *csv, const char *bytes)
{
  g_autofree char *text = acre_text_from_name (bytes);

  g_string_append_c (csv, '"');
  for (const char *next = text; *next != '\0'; next++) {
    if ((next == text || next[-1] == ';') && starts_formula (next))
      g_string_append_c (csv, '\'');
    if (*next == '"')
      g_string_append_c (csv, '"');
    g_string_append_c (csv, *next);
  }
  g_string_append_c (csv, '"');
}

static void
append_time (GString *csv, GTimeZone *zone, guint32 seconds)
{
  g_autoptr (GDateTime) utc = g_date_time_new_from_unix_utc (seconds);
  g_autoptr (GDateTime) local = g_date_time_to_timezone (utc, zone);
  g_autofree char *text = g_date_time_format (local, "%F %T");

  g_string_append (csv, text);
}

static void
append_row (GString *csv, const AcreTree *tree, AcreNode node, const AcreListingRow *row, GTimeZone *zone)
{
  g_autofree char *path = acre_tree_dup_path (tree, node);
  const char *note = acre_tree_is_unread (tree, node) ? _ ("Not read") : acre_text_from_state (tree, node);
  AcreTotals totals = acre_tree_totals (tree, node);

  append_text (csv, acre_tree_name (tree, node));
  g_string_append_c (csv, ',');
  append_text (csv, path);
  g_string_append_printf (csv, ",%s,%u,%" G_GUINT64_FORMAT ",%" G_GUINT64_FORMAT ",%u,%u,%u,",
                          kinds[acre_tree_kind (tree, node)], (guint) row->depth, totals.bytes,
                          totals.apparent_bytes, totals.files, totals.folders, totals.errors);
  if (row->modified != 0)
    append_time (csv, zone, row->modified);
  g_string_append_c (csv, ',');
  if (note != NULL)
    append_text (csv, note);
  g_string_append (csv, "\r\n");
}

GBytes *
acre_csv_from_listing (const AcreTree *tree, const AcreListing *listing, GCancellable *cancellable)
{
  g_autoptr (GString) csv = g_string_new (HEADER);
  g_autoptr (GTimeZone) zone = g_time_zone_new_local ();

  g_return_val_if_fail (tree != NULL && listing != NULL, NULL);

  for (guint i = 0; i < listing->handles->len; i++) {
    if (g_cancellable_is_cancelled (cancellable))
      return NULL;
    append_row (csv, tree, acre_tree_resolve (tree, g_array_index (listing->handles, AcreHandle, i)),
                &g_array_index (listing->rows, AcreListingRow, i), zone);
  }
  return g_string_free_to_bytes (g_steal_pointer (&csv));
}
