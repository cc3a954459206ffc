/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The bytes of a stream, unpacked and decoded, for a parser to take one by one.
 *
 * The first failure, of the stream or of the parser, is kept and ends the input. So a parser only has to stop
 * at ACRE_INPUT_END, and whatever it then complains of does not hide the real cause. */

#pragma once

#include <gio/gio.h>

#define ACRE_INPUT_END (-1)

typedef struct _AcreStage AcreStage;

typedef struct {
  const guint8 *next, *end; /* the bytes at hand; a parser advances `next` */
  guint64 size_limit;       /* the input fails once it has given more than this; a parser may raise it */
  GError *error;

  /* private */
  AcreStage *stage;
  GCancellable *cancellable;
  guint64 n_taken, line, column; /* where the bytes at hand start */
} AcreInput;

/* Unpacks gzip and zstd. Borrows the stream and the cancellable. */
void acre_input_init (AcreInput *input, GInputStream *stream, GCancellable *cancellable);
void acre_input_clear (AcreInput *input);

/* Before taking any byte: drops a byte-order mark, and turns UTF-16 and UTF-32 into UTF-8. */
void acre_input_decode_text (AcreInput *input);

/* Has at least so many bytes at hand, a few thousand at most. FALSE if there are not that many left. */
gboolean acre_input_need (AcreInput *input, gsize n_bytes);
gboolean acre_input_starts_with (AcreInput *input, const char *bytes, gsize n_bytes);

static inline int
acre_input_peek (AcreInput *input)
{
  return G_LIKELY (input->next < input->end) || acre_input_need (input, 1) ? *input->next : ACRE_INPUT_END;
}

static inline int
acre_input_take (AcreInput *input)
{
  return acre_input_peek (input) != ACRE_INPUT_END ? *input->next++ : ACRE_INPUT_END;
}

/* Skips white space, and peeks. */
int acre_input_skip_space (AcreInput *input);

/* Records the cause with the position of the next byte, as G_IO_ERROR_INVALID_DATA. Returns FALSE. */
gboolean acre_input_fail (AcreInput *input, const char *format, ...) G_GNUC_PRINTF (2, 3);
gboolean acre_input_fail_cut_short (AcreInput *input);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (AcreInput, acre_input_clear)
