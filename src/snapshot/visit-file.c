/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The file that holds one remembered visit. It is one zstd frame, whose checksum shows any damage, of:
 *
 *   file    MAGIC version total-bytes time sites entry
 *   entry   flags name bytes apparent-bytes mtime identity [owner] [marks] [device inode links] rest
 *   rest    count entry… for a folder, and else [own-bytes block-flags count (start bytes area holders)…]
 *
 * A tree with actual sizes is version 2. Any other is written as version 1, which the first release reads.
 *
 * Numbers are unsigned LEB128, but for the identity's four bytes. Names and sites follow their length. The
 * first entry's name is the location, and in a combined tree so is that of each of its children. An mtime is
 * XORed with the one before, which makes most of them short.
 */

#include "config.h"

#include "snapshot/visit-file.h"

#include <glib/gi18n.h>

#include "snapshot/builder.h"
#include "snapshot/zstd-converter.h"
#include "system/output.h"
#include "tree/cursor.h"
#include "tree/roots.h"

#define MAGIC "Acreage visit\n"
#define PLAIN_VERSION 1
#define VERSION 2

/* Higher levels save a few percent, and keep the program from quitting for longer. */
#define ZSTD_LEVEL 1

#define LEB128_MAX 10

enum {
  KIND_MASK = 3,
  SKIP_SHIFT = 2,
  SKIP_MASK = 3,
  HAS_OWNER = 1 << 4, /* else that of the entry before */
  HAS_MARKS = 1 << 5,
  HAS_LINKS = 1 << 6,
  IS_UNREAD = 1 << 7,
};

/* The low byte of the marks is the errno value. The first release reads only that byte, and takes a repeated
 * folder for a mount. */
enum {
  ESTIMATE_SHIFT = 8,
  ESTIMATE_MASK = 3,
  IS_REPEAT = 1 << 10,
  HAS_BLOCKS = 1 << 11,
};

typedef struct {
  const AcreTree *tree;
  GBytes *sites;
} Contents;

/* Writing */

static void
put_number (GString *out, guint64 number)
{
  for (; number >= 0x80; number >>= 7)
    g_string_append_c (out, (char) (number | 0x80));
  g_string_append_c (out, (char) number);
}

static void
put_bytes (GString *out, const char *bytes, gsize length)
{
  put_number (out, length);
  g_string_append_len (out, bytes, (gssize) length);
}

static void
put_blocks (GString *out, const AcreBlocks *blocks)
{
  put_number (out, blocks->own_bytes);
  put_number (out, blocks->flags);
  put_number (out, blocks->n_runs);
  for (guint32 i = 0; i < blocks->n_runs; i++) {
    put_number (out, blocks->runs[i].start);
    put_number (out, blocks->runs[i].bytes);
    put_number (out, blocks->runs[i].area);
    put_number (out, blocks->runs[i].n_holders);
  }
}

static void
put_entry (GString *out, const AcreTree *tree, AcreNode node, AcreEntry *previous)
{
  const char *name = node == ACRE_ROOT ? acre_tree_location (tree) : acre_tree_name (tree, node);
  AcreEntry entry = acre_tree_entry (tree, node);
  gboolean repeats = entry.skip == ACRE_SKIP_REPEAT;
  AcreBlocks blocks;
  guint marks = entry.error | entry.estimate << ESTIMATE_SHIFT | (repeats ? IS_REPEAT : 0) |
                (acre_tree_get_blocks (tree, node, &blocks) ? HAS_BLOCKS : 0);
  guint flags = entry.kind | (repeats ? ACRE_SKIP_MOUNT : entry.skip) << SKIP_SHIFT |
                (entry.owner != previous->owner ? HAS_OWNER : 0) | (marks != 0 ? HAS_MARKS : 0) |
                (entry.n_links > 1 ? HAS_LINKS : 0) | (acre_tree_is_unread (tree, node) ? IS_UNREAD : 0);
  guint32 n_children;

  g_string_append_c (out, (char) flags);
  put_bytes (out, name, strlen (name));
  put_number (out, entry.bytes);
  put_number (out, entry.apparent_bytes);
  put_number (out, entry.mtime ^ previous->mtime);
  for (int shift = 0; shift < 32; shift += 8)
    g_string_append_c (out, (char) (entry.identity >> shift));
  if (flags & HAS_OWNER)
    put_number (out, entry.owner);
  if (flags & HAS_MARKS)
    put_number (out, marks);
  if (flags & HAS_LINKS) {
    put_number (out, entry.device);
    put_number (out, entry.inode);
    put_number (out, entry.n_links);
  }
  if (entry.kind == ACRE_KIND_FOLDER) {
    acre_tree_children (tree, node, &n_children);
    put_number (out, n_children);
  }
  if (marks & HAS_BLOCKS)
    put_blocks (out, &blocks);
  *previous = entry;
}

static void
write_contents (AcreOutput *output, gconstpointer data)
{
  const Contents *contents = data;
  g_auto (AcreCursor) cursor = acre_cursor_start (contents->tree, ACRE_ROOT);
  gsize sites_size = 0;
  const char *sites = contents->sites != NULL ? g_bytes_get_data (contents->sites, &sites_size) : NULL;
  AcreEntry previous = { 0 };

  g_string_append (output->pending, MAGIC);
  put_number (output->pending, acre_tree_has_actual (contents->tree) ? VERSION : PLAIN_VERSION);
  put_number (output->pending, acre_tree_size (contents->tree, ACRE_ROOT, ACRE_METRIC_BYTES));
  put_number (output->pending, acre_tree_time (contents->tree));
  put_bytes (output->pending, sites, sites_size);
  while (acre_cursor_next (&cursor) && acre_output_continue (output))
    if (!cursor.leaving)
      put_entry (output->pending, contents->tree, cursor.node, &previous);
}

static GFile *
local_file (const char *path)
{
  return g_vfs_get_file_for_path (g_vfs_get_local (), path);
}

gboolean
acre_visit_file_save (const char *path, const AcreTree *tree, GBytes *sites, GError **error)
{
  g_autoptr (GFile) file = local_file (path);
  g_autoptr (GConverter) compressor = acre_zstd_compressor_new (ZSTD_LEVEL);

  return acre_output_to_file (file, 0600, compressor, write_contents, &(Contents){ tree, sites }, NULL,
                              error);
}

/* Reading. After a failure every number is 0, so it is enough to look at the input's error now and then. */

static guint
take_byte (AcreInput *input)
{
  int byte = acre_input_take (input);

  return byte != ACRE_INPUT_END ? (guint) byte : (guint) acre_input_fail_cut_short (input);
}

static guint64
take_number (AcreInput *input)
{
  guint64 number = 0;
  guint byte = 0x80;

  for (int i = 0; i < LEB128_MAX && byte >= 0x80; i++) {
    byte = take_byte (input);
    number |= (guint64) (byte & 0x7F) << 7 * i;
  }
  return number;
}

/* Grows the string only by what is there, whatever length the file claims. */
static void
take_bytes (AcreInput *input, GString *bytes)
{
  guint64 length = take_number (input);

  g_string_truncate (bytes, 0);
  while (bytes->len < length &&
         (acre_input_peek (input) != ACRE_INPUT_END || acre_input_fail_cut_short (input))) {
    gsize part = MIN (length - bytes->len, (gsize) (input->end - input->next));

    g_string_append_len (bytes, (const char *) input->next, (gssize) part);
    input->next += part;
  }
}

/* `entry` holds the one before. Returns the flags, and HAS_BLOCKS. */
static guint
take_entry (AcreInput *input, GString *name, AcreEntry *entry)
{
  guint flags = take_byte (input), marks;

  take_bytes (input, name);
  entry->kind = flags & KIND_MASK;
  entry->skip = flags >> SKIP_SHIFT & SKIP_MASK;
  entry->bytes = take_number (input);
  entry->apparent_bytes = take_number (input);
  entry->mtime ^= take_number (input);
  entry->identity = 0;
  for (int shift = 0; shift < 32; shift += 8)
    entry->identity |= take_byte (input) << shift;
  if (flags & HAS_OWNER)
    entry->owner = take_number (input);
  marks = flags & HAS_MARKS ? take_number (input) : 0;
  entry->error = marks & G_MAXUINT8;
  entry->estimate = MIN (marks >> ESTIMATE_SHIFT & ESTIMATE_MASK, ACRE_ESTIMATE_LENGTH);
  if (marks & IS_REPEAT)
    entry->skip = ACRE_SKIP_REPEAT;
  entry->device = flags & HAS_LINKS ? take_number (input) : 0;
  entry->inode = flags & HAS_LINKS ? take_number (input) : 0;
  entry->n_links = flags & HAS_LINKS ? take_number (input) : 1;
  return flags | (marks & HAS_BLOCKS);
}

static void
take_blocks (AcreInput *input, AcreBuilder *builder, AcreNode node)
{
  g_autoptr (GArray) runs = g_array_new (FALSE, FALSE, sizeof (AcreRun));
  AcreBlocks blocks = { .own_bytes = take_number (input) };

  blocks.flags = take_number (input) & ACRE_BLOCKS_ALL_FLAGS;
  blocks.n_runs = take_number (input);
  while (runs->len < blocks.n_runs && input->error == NULL) {
    AcreRun run = { .start = take_number (input) };

    run.bytes = take_number (input);
    run.area = take_number (input);
    run.n_holders = take_number (input);
    g_array_append_val (runs, run);
  }
  blocks.runs = (gconstpointer) runs->data;
  if (input->error == NULL)
    acre_builder_set_blocks (builder, node, &blocks);
}

static void
take_tree (AcreInput *input, AcreBuilder *builder, GArray *unread)
{
  g_autoptr (GString) name = g_string_new (NULL);
  g_autoptr (GArray) remaining = g_array_new (FALSE, FALSE, sizeof (guint32)); /* children, by open folder */
  AcreNode folder = ACRE_NO_NODE;
  AcreEntry entry = { 0 };

  do {
    guint flags = take_entry (input, name, &entry);
    AcreNode node = ACRE_ROOT;

    if (folder == ACRE_NO_NODE)
      acre_builder_set_root (builder, name, &entry);
    else if (folder == ACRE_ROOT && acre_name_is_location (name->str))
      node = acre_builder_add_root (builder, name, &entry);
    else
      node = acre_builder_add (builder, folder, remaining->len, name, &entry);
    if (input->error == NULL && flags & HAS_BLOCKS)
      take_blocks (input, builder, node);
    if (input->error != NULL)
      return;

    if (acre_tree_is_folder (builder->tree, node)) {
      guint32 n_children = take_number (input);

      g_array_append_val (remaining, n_children);
      g_array_append_vals (unread, &node, (flags & IS_UNREAD) != 0);
      folder = node;
    }
    while (remaining->len > 0 && g_array_index (remaining, guint32, remaining->len - 1)-- == 0) {
      g_array_set_size (remaining, remaining->len - 1);
      folder = acre_tree_parent (builder->tree, folder);
    }
  } while (remaining->len > 0);
}

/* Opens the file and reads up to the total. A failure is left in the input. */
static GInputStream *
take_header (AcreInput *input, const char *path, guint64 *version, guint64 *bytes, GCancellable *cancellable)
{
  g_autoptr (GFile) file = local_file (path);
  GInputStream *stream = G_INPUT_STREAM (g_file_read (file, cancellable, &input->error));

  if (stream == NULL)
    return NULL;

  acre_input_init (input, stream, cancellable);
  if (acre_input_starts_with (input, MAGIC, strlen (MAGIC)))
    input->next += strlen (MAGIC);
  else
    acre_input_fail (input, "not a visit");
  *version = take_number (input);
  if (*version > VERSION && input->error == NULL)
    g_set_error_literal (&input->error, G_IO_ERROR, G_IO_ERROR_NOT_SUPPORTED,
                         _ ("A later version of Acreage remembered this scan"));
  *bytes = take_number (input);
  return stream;
}

static gboolean
pass_on_error (AcreInput *input, GError **error)
{
  if (input->error == NULL)
    return TRUE;
  g_propagate_error (error, g_steal_pointer (&input->error));
  return FALSE;
}

gboolean
acre_visit_file_peek (const char *path, guint64 *bytes, GError **error)
{
  g_auto (AcreInput) input = { 0 };
  guint64 version;
  GInputStream *stream = take_header (&input, path, &version, bytes, NULL);

  g_clear_object (&stream);
  return pass_on_error (&input, error);
}

AcreTree *
acre_visit_file_load (const char *path, GBytes **sites, GCancellable *cancellable, GError **error)
{
  g_auto (AcreInput) input = { 0 };
  g_auto (AcreBuilder) builder = { 0 };
  g_autoptr (GString) stored_sites = g_string_new (NULL);
  g_autoptr (GArray) unread = g_array_new (FALSE, FALSE, sizeof (AcreNode));
  guint64 version = 0, bytes, time = 0;
  g_autoptr (GInputStream) stream = take_header (&input, path, &version, &bytes, cancellable);
  AcreTree *tree;

  if (stream != NULL && input.error == NULL) {
    acre_builder_init (&builder, &input);
    time = take_number (&input);
    take_bytes (&input, stored_sites);
    take_tree (&input, &builder, unread);
    /* This is what has the checksum verified. */
    if (acre_input_peek (&input) != ACRE_INPUT_END)
      acre_input_fail (&input, "more after the end");
  }
  if (!pass_on_error (&input, error))
    return NULL;

  if (version > PLAIN_VERSION)
    acre_tree_enable_actual (builder.tree);
  tree = acre_builder_finish (&builder);
  for (guint i = 0; i < unread->len; i++)
    acre_tree_set_unread (tree, g_array_index (unread, AcreNode, i), TRUE);
  acre_tree_set_time (tree, acre_clamp_time ((gint64) time));
  acre_tree_commit (tree);
  if (sites != NULL)
    *sites = stored_sites->len > 0 ? g_string_free_to_bytes (g_steal_pointer (&stored_sites)) : NULL;
  return tree;
}
