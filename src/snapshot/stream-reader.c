/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Builds a tree from the records of a scan stream. */

#include "config.h"

#include "snapshot/stream-reader.h"

#include <glib/gi18n.h>

/* A path in a deep tree is far longer than PATH_MAX. */
#define MAX_RECORD_BYTES (32 * 1024 * 1024)

#define BLOCK_BYTES 512

typedef struct {
  AcreInput *input;
  AcreBuilder *builder;
  AcreStreamRecordFunc func;
  gpointer data;
  GString *record, *location, *name;
  GArray *folders; /* of AcreNode: the last one at each depth */
  AcreNode last;
  guint64 time;
} Reader;

gboolean
acre_stream_take_number (char **fields, guint64 max, guint64 *number)
{
  const char *field = strsep (fields, " ");

  return field != NULL && g_ascii_string_to_unsigned (field, 10, 0, max, number, NULL);
}

static gboolean
read_record (Reader *reader)
{
  AcreInput *input = reader->input;

  g_string_truncate (reader->record, 0);
  while (acre_input_peek (input) != ACRE_INPUT_END && reader->record->len <= MAX_RECORD_BYTES) {
    const guint8 *end = memchr (input->next, '\0', input->end - input->next);

    g_string_append_len (reader->record, (const char *) input->next,
                         (end != NULL ? end : input->end) - input->next);
    input->next = end != NULL ? end + 1 : input->end;
    if (end != NULL)
      return TRUE;
  }
  return acre_input_fail_cut_short (input);
}

/* The letters of find's %y. */
static AcreKind
kind_from_letter (char letter)
{
  if (letter == 'd')
    return ACRE_KIND_FOLDER;
  if (letter == 'l')
    return ACRE_KIND_SYMLINK;
  return letter == 'f' ? ACRE_KIND_FILE : ACRE_KIND_SPECIAL;
}

static gboolean
parse_entry (char **fields, AcreEntry *entry)
{
  guint64 blocks, n_links, owner, mtime;
  gboolean before_epoch;

  if (!acre_stream_take_number (fields, G_MAXUINT64 / BLOCK_BYTES, &blocks) ||
      !acre_stream_take_number (fields, G_MAXUINT64, &entry->apparent_bytes) ||
      !acre_stream_take_number (fields, G_MAXUINT32, &n_links) ||
      !acre_stream_take_number (fields, G_MAXUINT64, &entry->device) ||
      !acre_stream_take_number (fields, G_MAXUINT64, &entry->inode) ||
      !acre_stream_take_number (fields, G_MAXUINT32, &owner) || *fields == NULL)
    return FALSE;
  before_epoch = **fields == '-';
  *fields += before_epoch;
  if (!acre_stream_take_number (fields, G_MAXINT64, &mtime))
    return FALSE;
  entry->bytes = blocks * BLOCK_BYTES;
  entry->n_links = n_links;
  entry->owner = owner;
  entry->mtime = before_epoch ? 0 : acre_clamp_time ((gint64) mtime);
  return *fields != NULL;
}

static gboolean
add_entry (Reader *reader, char letter, char *fields)
{
  AcreEntry entry = { .kind = kind_from_letter (letter) };
  guint64 depth;

  if (!acre_stream_take_number (&fields, reader->folders->len, &depth) || !parse_entry (&fields, &entry) ||
      (depth == 0 && reader->builder->tree != NULL))
    return FALSE;

  g_string_assign (reader->name, fields);
  if (depth > 0)
    reader->last = acre_builder_add (reader->builder, g_array_index (reader->folders, AcreNode, depth - 1),
                                     depth, reader->name, &entry);
  else if (acre_builder_set_root (reader->builder, reader->location, &entry))
    reader->last = ACRE_ROOT;
  g_array_set_size (reader->folders, depth);
  if (entry.kind == ACRE_KIND_FOLDER)
    g_array_append_val (reader->folders, reader->last);
  return TRUE;
}

static gboolean
mark_error (Reader *reader, char *fields)
{
  guint64 number;

  if (reader->last == ACRE_NO_NODE || !acre_stream_take_number (&fields, ACRE_ERRNO_UNKNOWN, &number))
    return FALSE;
  acre_tree_set_error (reader->builder->tree, reader->last, number);
  return TRUE;
}

static gboolean
mark_skipped (Reader *reader, AcreSkip skip)
{
  if (reader->last == ACRE_NO_NODE || reader->last == ACRE_ROOT)
    return FALSE;
  return acre_builder_update (reader->builder, reader->last,
                              &(AcreEntry){ .kind = acre_tree_kind (reader->builder->tree, reader->last),
                                            .skip = skip,
                                            .owner = ACRE_NO_OWNER });
}

static gboolean
set_blocks (Reader *reader, char *fields)
{
  g_autoptr (GArray) numbers = g_array_new (FALSE, FALSE, sizeof (guint64));
  guint64 number;

  while (fields != NULL) {
    if (!acre_stream_take_number (&fields, G_MAXUINT64, &number))
      return FALSE;
    g_array_append_val (numbers, number);
  }
  return acre_builder_set_block_numbers (reader->builder, reader->last, numbers);
}

static gboolean
apply_record (Reader *reader, const char *word, char *fields)
{
  if (strlen (word) == 1)
    return add_entry (reader, *word, fields);
  if (g_str_equal (word, "root"))
    return fields != NULL && g_string_assign (reader->location, fields) != NULL;
  if (g_str_equal (word, "time"))
    return acre_stream_take_number (&fields, G_MAXUINT32, &reader->time);
  if (g_str_equal (word, "error"))
    return mark_error (reader, fields);
  if (g_str_equal (word, "blocks"))
    return set_blocks (reader, fields);
  if (g_str_equal (word, "mount"))
    return mark_skipped (reader, ACRE_SKIP_MOUNT);
  if (g_str_equal (word, "virtual"))
    return mark_skipped (reader, ACRE_SKIP_VIRTUAL);
  return reader->func == NULL ||
         reader->func (word, fields, reader->builder->tree, reader->last, reader->data);
}

static void
read_records (Reader *reader)
{
  AcreInput *input = reader->input;

  if (read_record (reader) && !g_str_equal (reader->record->str, ACRE_STREAM_MAGIC ACRE_STREAM_VERSION))
    acre_input_fail (input, _ ("this scan is in a format that this version of Acreage does not know"));

  while (input->error == NULL && read_record (reader) && !g_str_equal (reader->record->str, "end")) {
    char *fields = reader->record->str;
    const char *word = strsep (&fields, " ");

    if (!apply_record (reader, word, fields))
      acre_input_fail (input, _ ("a record of the scan is malformed"));
  }
  if (reader->builder->tree == NULL)
    acre_input_fail (input, _ ("the scan has no entries"));
  else
    acre_tree_set_time (reader->builder->tree, (gint64) reader->time);
}

static void
read_stream (AcreInput *input, AcreBuilder *builder, AcreStreamRecordFunc func, gpointer data)
{
  g_autoptr (GString) record = g_string_new (NULL);
  g_autoptr (GString) location = g_string_new (NULL);
  g_autoptr (GString) name = g_string_new (NULL);
  g_autoptr (GArray) folders = g_array_new (FALSE, FALSE, sizeof (AcreNode));

  read_records (&(Reader){ input, builder, func, data, record, location, name, folders, ACRE_NO_NODE });
}

void
acre_read_stream (AcreInput *input, AcreBuilder *builder)
{
  read_stream (input, builder, NULL, NULL);
}

AcreTree *
acre_stream_read (
    GInputStream *stream, AcreStreamRecordFunc func, gpointer data, GCancellable *cancellable, GError **error)
{
  g_auto (AcreInput) input = { 0 };
  g_auto (AcreBuilder) builder = { 0 };

  acre_input_init (&input, stream, cancellable);
  acre_builder_init (&builder, &input);
  read_stream (&input, &builder, func, data);
  if (input.error == NULL)
    return acre_builder_finish (&builder);
  g_propagate_error (error, g_steal_pointer (&input.error));
  return NULL;
}
