/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Tells a snapshot's format from its content, and a compressor from a file's name. */

#include "config.h"

#include "snapshot/snapshot.h"

#include <glib/gi18n.h>

#include "snapshot/ncdu-writer.h"
#include "snapshot/readers.h"
#include "snapshot/stream-reader.h"
#include "snapshot/zstd-converter.h"
#include "text/text.h"

/* The default of each: higher levels take several times as long for a tenth less. */
#define GZIP_LEVEL 6
#define ZSTD_LEVEL 3

/* White space that may come between an export's bracket and its version. */
#define LOOKAHEAD 256

/* How far the start of a snapshot is looked for in a file that may be anything. */
#define MAX_LEADING_SPACE (1000 * 1000)
#define MAX_LEADING_COMMENTS 2000

/* Files that people may well take for a snapshot that we read, and what to do with each. */
static const struct {
  const char *magic;
  const char *advice;
} near_misses[] = {
  { "\xBFncduEX1", N_ ("this is ncdu’s binary format; convert it with “ncdu -f FILE -o FILE.json”") },
  { "\xFD"
    "7zXZ",
    N_ ("only gzip and zstd are unpacked; unpack this file first") },
  { "SQLite format 3",
    N_ ("this is a database; if it is gdu’s, export it with “gdu -r --db FILE -o FILE.json”") },
  { "BZh", N_ ("only gzip and zstd are unpacked; unpack this file first") },
  { "PK\x03\x04", N_ ("only gzip and zstd are unpacked; unpack this file first") },
};

/* A file that ends this early counts, so that it is reported as cut short. */
static gboolean
is_ncdu (AcreInput *input)
{
  gsize i = 1;

  if (acre_input_peek (input) != '[')
    return FALSE;
  while (i < LOOKAHEAD && acre_input_need (input, i + 1) && g_ascii_isspace (input->next[i]))
    i++;
  return !acre_input_need (input, i + 1) || g_ascii_isdigit (input->next[i]);
}

/* QDirStat allows comments in front of the header. */
static gboolean
is_qdirstat (AcreInput *input)
{
  const gsize length = strlen ("[qdirstat");
  gboolean in_comment = FALSE;

  for (gsize i = 0; i < MAX_LEADING_COMMENTS && acre_input_need (input, i + length); i++) {
    const guint8 *here = input->next + i;

    in_comment = *here == '#' || (in_comment && *here != '\n');
    if (!in_comment && !g_ascii_isspace (*here))
      return memcmp (here, "[qdirstat", length) == 0 || memcmp (here, "[kdirstat", length) == 0;
  }
  return FALSE;
}

static gboolean
is_stream (AcreInput *input)
{
  return acre_input_starts_with (input, ACRE_STREAM_MAGIC, strlen (ACRE_STREAM_MAGIC));
}

static void
refuse (AcreInput *input)
{
  for (gsize i = 0; i < G_N_ELEMENTS (near_misses); i++)
    if (acre_input_starts_with (input, near_misses[i].magic, strlen (near_misses[i].magic)))
      acre_input_fail (input, "%s", _ (near_misses[i].advice));

  if (acre_input_peek (input) == ACRE_INPUT_END)
    acre_input_fail (input, _ ("the file is empty"));
  else
    acre_input_fail (input, _ ("this is not a snapshot of Acreage, ncdu, gdu or QDirStat"));
}

AcreTree *
acre_snapshot_read (GInputStream *stream, char **warning, GCancellable *cancellable, GError **error)
{
  g_auto (AcreInput) input = { 0 };
  g_auto (AcreBuilder) builder = { 0 };

  g_return_val_if_fail (G_IS_INPUT_STREAM (stream), NULL);

  acre_input_init (&input, stream, cancellable);
  acre_builder_init (&builder, &input);
  acre_input_decode_text (&input);
  acre_input_skip_space (&input);

  if (is_qdirstat (&input))
    acre_read_qdirstat (&input, &builder);
  else if (is_stream (&input))
    acre_read_stream (&input, &builder);
  else if (is_ncdu (&input))
    acre_read_ncdu (&input, &builder);
  else
    refuse (&input);

  if (input.error != NULL) {
    g_propagate_error (error, g_steal_pointer (&input.error));
    return NULL;
  }
  if (warning != NULL && builder.warning != NULL)
    *warning = g_strdup (builder.warning);
  return acre_builder_finish (&builder);
}

static gboolean
has_snapshot_name (GFile *file)
{
  g_autofree char *name = g_file_get_basename (file);

  return name != NULL &&
         g_regex_match_simple ("(\\.json|\\.ncdu|dirstat.*\\.cache)(\\.(gz|zst|xz|bz2|zip))?$|\\.cache\\.gz$",
                               name, G_REGEX_CASELESS | G_REGEX_RAW, 0);
}

gboolean
acre_snapshot_is_likely (GFile *file, GCancellable *cancellable)
{
  g_autoptr (GFileInputStream) stream = g_file_read (file, cancellable, NULL);
  g_auto (AcreInput) input = { 0 };
  int first;

  if (stream == NULL)
    return has_snapshot_name (file);

  acre_input_init (&input, G_INPUT_STREAM (stream), cancellable);
  input.size_limit = MAX_LEADING_SPACE;
  /* Compressed data that fails to unpack may have been one. A failure to decode says nothing: an MP4 video
   * starts like UTF-32. */
  if (!acre_input_need (&input, LOOKAHEAD) && input.error != NULL)
    return TRUE;
  acre_input_decode_text (&input);
  first = acre_input_skip_space (&input);
  if (is_qdirstat (&input) || is_stream (&input) || is_ncdu (&input) ||
      acre_input_starts_with (&input, near_misses[0].magic, strlen (near_misses[0].magic)))
    return TRUE;
  /* A JSON object is some other program's file. */
  return first != '{' && has_snapshot_name (file);
}

static char *
dup_shown_name (GFile *file)
{
  g_autofree char *location = g_file_is_native (file) ? g_file_get_path (file) : g_file_get_uri (file);

  return acre_text_from_name (location);
}

/* QDirStat's format has no date, and the file's own is the next best. */
static void
date_by_file (AcreTree *tree, GFile *file, GCancellable *cancellable)
{
  g_autoptr (GFileInfo) info =
      g_file_query_info (file, G_FILE_ATTRIBUTE_TIME_MODIFIED, G_FILE_QUERY_INFO_NONE, cancellable, NULL);

  if (info != NULL)
    acre_tree_set_time (tree, acre_clamp_time ((gint64) g_file_info_get_attribute_uint64 (
                                  info, G_FILE_ATTRIBUTE_TIME_MODIFIED)));
}

AcreTree *
acre_snapshot_load (GFile *file, char **warning, GCancellable *cancellable, GError **error)
{
  g_autoptr (GFileInputStream) stream = NULL;
  g_autofree char *name = NULL;
  AcreTree *tree;

  g_return_val_if_fail (G_IS_FILE (file), NULL);

  stream = g_file_read (file, cancellable, error);
  if (stream == NULL)
    return NULL;

  tree = acre_snapshot_read (G_INPUT_STREAM (stream), warning, cancellable, error);
  if (tree == NULL) {
    name = dup_shown_name (file);
    /* Translators: the cause follows. */
    g_prefix_error (error, _ ("Could not read “%s”: "), name);
  } else if (acre_tree_time (tree) == 0) {
    date_by_file (tree, file, cancellable);
  }
  return tree;
}

gboolean
acre_snapshot_write (const AcreTree *tree, GOutputStream *stream, GCancellable *cancellable, GError **error)
{
  g_return_val_if_fail (tree != NULL && G_IS_OUTPUT_STREAM (stream), FALSE);

  return acre_output_to_stream (stream, NULL, acre_write_ncdu, tree, cancellable, error);
}

static GConverter *
new_compressor (const char *name)
{
  if (g_str_has_suffix (name, ".gz"))
    return G_CONVERTER (g_zlib_compressor_new (G_ZLIB_COMPRESSOR_FORMAT_GZIP, GZIP_LEVEL));
  return g_str_has_suffix (name, ".zst") ? acre_zstd_compressor_new (ZSTD_LEVEL) : NULL;
}

gboolean
acre_snapshot_save (const AcreTree *tree, GFile *file, GCancellable *cancellable, GError **error)
{
  g_autofree char *name = NULL;
  g_autoptr (GConverter) compressor = NULL;

  g_return_val_if_fail (tree != NULL && G_IS_FILE (file), FALSE);

  name = dup_shown_name (file);
  compressor = new_compressor (name);
  if (acre_output_to_file (file, 0666, compressor, acre_write_ncdu, tree, cancellable, error))
    return TRUE;
  /* Translators: the cause follows. */
  g_prefix_error (error, _ ("Could not save “%s”: "), name);
  return FALSE;
}
