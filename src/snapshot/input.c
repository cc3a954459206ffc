/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The bytes of a stream, unpacked and decoded, for a parser to take one by one.
 *
 * GConverterInputStream will not do: it stops after the first of several gzip members, loses the bytes in
 * front of damage, and cannot be looked into before the converter is chosen. */

#include "config.h"

#include "snapshot/input.h"

#include <glib/gi18n.h>

#include "snapshot/zstd-converter.h"
#include "text/text.h"

/* Larger saves system calls, and delays a cancel on a slow stream. */
#define STAGE_SIZE (64 * 1024)

/* A buffer that is filled from the stream, or by converting the stage before it. */
struct _AcreStage {
  GInputStream *stream;
  AcreStage *source;
  GConverter *converter;
  gboolean between_frames;
  gboolean at_end;
  gsize start, length;
  guint8 bytes[STAGE_SIZE];
};

static gboolean fill (AcreStage *stage, GCancellable *cancellable, GError **error);

static gboolean
fail_to_convert (const AcreStage *stage, const GError *reason, GError **error)
{
  const char *cause = G_IS_CHARSET_CONVERTER (stage->converter) ? _ ("the UTF-16 or UTF-32 text is damaged")
                                                                : _ ("the compressed data is damaged");

  if (g_error_matches (reason, G_IO_ERROR, G_IO_ERROR_PARTIAL_INPUT))
    g_set_error_literal (error, G_IO_ERROR, G_IO_ERROR_PARTIAL_INPUT, _ ("the file is cut short"));
  else if (g_error_matches (reason, G_IO_ERROR, G_IO_ERROR_NOT_SUPPORTED))
    g_set_error_literal (error, G_IO_ERROR, G_IO_ERROR_PARTIAL_INPUT, reason->message);
  else
    g_set_error (error, G_IO_ERROR, G_IO_ERROR_PARTIAL_INPUT, "%s (%s)", cause, reason->message);
  return FALSE;
}

/* Adds at least one byte, or reaches the end. Bad data fails as G_IO_ERROR_PARTIAL_INPUT, which no stream
 * does, with a message to which the caller adds the position. */
static gboolean
convert (AcreStage *stage, GCancellable *cancellable, GError **error)
{
  AcreStage *source = stage->source;
  gboolean hungry = FALSE;
  gsize n_read = 0, n_written = 0;

  while (n_written == 0) {
    g_autoptr (GError) reason = NULL;
    GConverterResult result;

    if (hungry && !source->at_end && !fill (source, cancellable, error))
      return FALSE;
    hungry = source->start == source->length;
    if (hungry && (stage->between_frames || G_IS_CHARSET_CONVERTER (stage->converter))) {
      stage->at_end = source->at_end;
      if (stage->at_end)
        break;
      continue;
    }

    result =
        g_converter_convert (stage->converter, source->bytes + source->start, source->length - source->start,
                             stage->bytes + stage->length, STAGE_SIZE - stage->length, G_CONVERTER_NO_FLAGS,
                             &n_read, &n_written, &reason);
    if (result == G_CONVERTER_ERROR) {
      if (source->at_end || !g_error_matches (reason, G_IO_ERROR, G_IO_ERROR_PARTIAL_INPUT))
        return fail_to_convert (stage, reason, error);
      hungry = TRUE;
      continue;
    }
    source->start += n_read;
    stage->length += n_written;
    stage->between_frames = result == G_CONVERTER_FINISHED;
    if (stage->between_frames)
      g_converter_reset (stage->converter);
  }
  return TRUE;
}

/* Moves what is left to the front, and adds to it. Recurs once for each of at most three stages. */
static gboolean
fill (AcreStage *stage, GCancellable *cancellable, GError **error)
{
  gssize n_read;

  stage->length -= stage->start;
  memmove (stage->bytes, stage->bytes + stage->start, stage->length);
  stage->start = 0;

  if (g_cancellable_set_error_if_cancelled (cancellable, error))
    return FALSE;
  if (stage->source != NULL)
    return convert (stage, cancellable, error);

  n_read = g_input_stream_read (stage->stream, stage->bytes + stage->length, STAGE_SIZE - stage->length,
                                cancellable, error);
  stage->length += MAX (n_read, 0);
  stage->at_end = n_read == 0;
  return n_read >= 0;
}

/* Counts what the parser has taken, and frees that part of the stage's buffer. */
static void
release_taken (AcreInput *input)
{
  const guint8 *start = input->stage->bytes + input->stage->start;
  const guint8 *newline;

  input->n_taken += input->next - start;
  while ((newline = memchr (start, '\n', input->next - start)) != NULL) {
    input->line++;
    input->column = 0;
    start = newline + 1;
  }
  input->column += input->next - start;
  input->stage->start = input->next - input->stage->bytes;
}

static void
show_stage (AcreInput *input)
{
  input->next = input->stage->bytes + input->stage->start;
  input->end = input->stage->bytes + input->stage->length;
}

/* Takes the converter. */
static void
push_stage (AcreInput *input, GConverter *converter)
{
  AcreStage *stage = g_malloc (sizeof (AcreStage));

  memset (stage, 0, G_STRUCT_OFFSET (AcreStage, bytes));
  if (input->stage != NULL)
    input->stage->start = input->next - input->stage->bytes;
  stage->source = input->stage;
  stage->converter = converter;
  input->stage = stage;
  show_stage (input);
}

gboolean
acre_input_fail (AcreInput *input, const char *format, ...)
{
  g_autofree char *cause = NULL;
  va_list arguments;

  if (input->error != NULL)
    return FALSE;

  va_start (arguments, format);
  cause = g_strdup_vprintf (format, arguments);
  va_end (arguments);

  release_taken (input);
  input->end = input->next;
  /* Translators: a place in a file, and what is wrong there. */
  g_set_error (&input->error, G_IO_ERROR, G_IO_ERROR_INVALID_DATA, _ ("line %llu, column %llu: %s"),
               (unsigned long long) input->line + 1, (unsigned long long) input->column + 1, cause);
  return FALSE;
}

gboolean
acre_input_fail_cut_short (AcreInput *input)
{
  return acre_input_fail (input, _ ("the file is cut short"));
}

gboolean
acre_input_need (AcreInput *input, gsize n_bytes)
{
  while ((gsize) (input->end - input->next) < n_bytes) {
    g_autoptr (GError) error = NULL;

    if (input->error != NULL || input->stage->at_end)
      return FALSE;

    release_taken (input);
    if (input->n_taken > input->size_limit) {
      g_autofree char *limit = acre_text_from_bytes (input->size_limit);

      return acre_input_fail (input, _ ("the file unpacks to over %s, more than its entries can need"),
                              limit);
    }

    fill (input->stage, input->cancellable, &error);
    show_stage (input);
    if (g_error_matches (error, G_IO_ERROR, G_IO_ERROR_PARTIAL_INPUT))
      return acre_input_fail (input, "%s", error->message);
    if (error != NULL) {
      input->error = g_steal_pointer (&error);
      input->end = input->next;
    }
  }
  return TRUE;
}

gboolean
acre_input_starts_with (AcreInput *input, const char *bytes, gsize n_bytes)
{
  return acre_input_need (input, n_bytes) && memcmp (input->next, bytes, n_bytes) == 0;
}

int
acre_input_skip_space (AcreInput *input)
{
  int byte;

  while ((byte = acre_input_peek (input)) == '\n' || byte == ' ' || byte == '\t' || byte == '\r')
    input->next++;
  return byte;
}

/* A zstd file may open with a frame to skip, as those of pzstd do. */
static gboolean
is_zstd (AcreInput *input)
{
  return acre_input_starts_with (input, "\x28\xB5\x2F\xFD", 4) ||
         (acre_input_need (input, 4) && input->next[0] >> 4 == 5 &&
          memcmp (input->next + 1, "\x2A\x4D\x18", 3) == 0);
}

void
acre_input_init (AcreInput *input, GInputStream *stream, GCancellable *cancellable)
{
  *input = (AcreInput){ .size_limit = G_MAXUINT64, .cancellable = cancellable };
  push_stage (input, NULL);
  input->stage->stream = stream;

  if (acre_input_starts_with (input, "\x1F\x8B", 2))
    push_stage (input, G_CONVERTER (g_zlib_decompressor_new (G_ZLIB_COMPRESSOR_FORMAT_GZIP)));
  else if (is_zstd (input))
    push_stage (input, acre_zstd_decompressor_new ());
}

/* Every format starts with ASCII, so the zero bytes tell the encoding where there is no mark. */
static const char *
guess_wide_encoding (const guint8 *head)
{
  gboolean little = head[0] != 0 && (head[1] == 0 || memcmp (head, "\xFF\xFE", 2) == 0);
  gboolean big = (head[0] == 0 && head[1] != 0) || memcmp (head, "\xFE\xFF", 2) == 0;

  if (little)
    return head[2] == 0 && head[3] == 0 ? "UTF-32LE" : "UTF-16LE";
  if (big)
    return "UTF-16BE";
  return head[0] == 0 && head[3] != 0 ? "UTF-32BE" : NULL;
}

void
acre_input_decode_text (AcreInput *input)
{
  const char *encoding = acre_input_need (input, 4) ? guess_wide_encoding (input->next) : NULL;
  GCharsetConverter *converter =
      encoding != NULL ? g_charset_converter_new ("UTF-8", encoding, &input->error) : NULL;

  if (converter != NULL)
    push_stage (input, G_CONVERTER (converter));
  while (acre_input_starts_with (input, "\xEF\xBB\xBF", 3)) {
    input->next += 3;
    release_taken (input);
    input->column = 0;
  }
}

void
acre_input_clear (AcreInput *input)
{
  while (input->stage != NULL) {
    AcreStage *stage = input->stage;

    input->stage = stage->source;
    g_clear_object (&stage->converter);
    g_free (stage);
  }
  g_clear_error (&input->error);
}
