/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Builds a tree from the entries in a snapshot, and checks them against the limits that every format shares.
 */

#include "config.h"

#include "snapshot/builder.h"

#include <glib/gi18n.h>
#include <unistd.h>

#include "system/output.h"
#include "text/text.h"
#include "tree/roots.h"
#include "tree/sharing.h"

/* A file may unpack to the allowance, and so much more with each entry, up to the maximum. A real entry takes
 * about 100 bytes; these leave room for indentation, and still stop a compression bomb within a second. */
#define SIZE_ALLOWANCE (256 * 1000 * 1000)
#define SIZE_PER_ENTRY 4000
#define UNPACKED_MAX (G_GUINT64_CONSTANT (64) * 1000 * 1000 * 1000)

/* What an entry takes in a tree, with a usual name. A refusal is better than running out of memory. */
#define MEMORY_PER_ENTRY 80

/* Well within what a tree can address. */
#define NAME_BYTES_MAX (G_GUINT64_CONSTANT (12) * 1000 * 1000 * 1000)

/* gdu replaces bytes that are not UTF-8, which can make names alike. More than this is no real scan. */
#define REPEATED_MAX 100000

/* How many numbers stand for a file's blocks, and for each of its runs. */
#define BLOCKS_NUMBERS 2
#define RUN_NUMBERS 4

/* A message quotes so many bytes of a name. */
#define QUOTED_MAX 60

void
acre_builder_init (AcreBuilder *builder, AcreInput *input)
{
  guint64 memory = (guint64) sysconf (_SC_PHYS_PAGES) * sysconf (_SC_PAGESIZE);

  *builder = (AcreBuilder){ .input = input,
                            .max_entries = MIN (memory / MEMORY_PER_ENTRY, ACRE_SNAPSHOT_ENTRIES_MAX) };
  input->size_limit = SIZE_ALLOWANCE;
}

void
acre_builder_clear (AcreBuilder *builder)
{
  g_clear_pointer (&builder->tree, acre_tree_free);
}

/* The bound is that of a signed number, so that the difference of two totals fits as well. */
static gboolean
count_sizes (AcreBuilder *builder, const AcreEntry *entry)
{
  if (entry->bytes > G_MAXINT64 - builder->bytes - builder->actual_bytes ||
      entry->apparent_bytes > G_MAXINT64 - builder->apparent_bytes)
    return acre_input_fail (builder->input, _ ("the sizes add up to more than 9 exabytes"));
  builder->bytes += entry->bytes;
  builder->apparent_bytes += entry->apparent_bytes;
  return TRUE;
}

static gboolean
check_length (AcreBuilder *builder, gsize length)
{
  return length <= ACRE_NAME_MAX ||
         acre_input_fail (builder->input, _ ("a name or text is longer than %'d bytes"), ACRE_NAME_MAX);
}

static gboolean
check_text (AcreBuilder *builder, const GString *name)
{
  if (name->len == 0)
    return acre_input_fail (builder->input, _ ("an entry has no name"));
  return strlen (name->str) == name->len || acre_input_fail (builder->input, _ ("a name holds a NUL byte"));
}

/* Only what could be in a real folder, so that no path in the tree leads out of its root. */
static gboolean
check_name (AcreBuilder *builder, const GString *name)
{
  g_autofree char *start = NULL;
  g_autofree char *text = NULL;

  if (!check_text (builder, name) || !check_length (builder, name->len))
    return FALSE;
  if (acre_name_is_plain (name->str))
    return TRUE;

  start = g_strndup (name->str, QUOTED_MAX);
  text = acre_text_from_name (start);
  return acre_input_fail (builder->input, _ ("“%s” cannot be the name of a file"), text);
}

static gboolean
count_entry (AcreBuilder *builder, guint depth, const GString *name)
{
  AcreInput *input = builder->input;

  builder->name_bytes += name->len;
  input->size_limit = MIN (input->size_limit + SIZE_PER_ENTRY, UNPACKED_MAX);
  if (depth > ACRE_SNAPSHOT_DEPTH_MAX)
    return acre_input_fail (input, _ ("folders are nested more than %'d deep"), ACRE_SNAPSHOT_DEPTH_MAX);
  if (acre_tree_node_limit (builder->tree) > builder->max_entries || builder->name_bytes > NAME_BYTES_MAX)
    return acre_input_fail (input, _ ("there are more entries than fit in memory"));
  return TRUE;
}

gboolean
acre_builder_set_root (AcreBuilder *builder, const GString *location, const AcreEntry *entry)
{
  g_autofree char *name = g_path_get_basename (location->str);
  AcreEntry root = *entry;

  if (!check_text (builder, location) || !check_length (builder, strlen (name)))
    return FALSE;

  builder->tree = acre_tree_new (location->str);
  root.kind = ACRE_KIND_FOLDER;
  root.skip = ACRE_SKIP_NONE;
  return acre_builder_update (builder, ACRE_ROOT, &root);
}

static AcreNode
add_numbered (AcreBuilder *builder, AcreNode folder, const char *name, const AcreEntry *entry)
{
  while (builder->n_repeated < REPEATED_MAX) {
    g_autofree char *numbered =
        g_strdup_printf ("%.*s (%u)", ACRE_NAME_MAX - 16, name, ++builder->n_repeated + 1);

    if (acre_tree_find_child (builder->tree, folder, numbered) == ACRE_NO_NODE)
      return acre_tree_add (builder->tree, folder, numbered, entry);
  }
  acre_input_fail (builder->input, _ ("more than %'d names are repeated within their folders"), REPEATED_MAX);
  return ACRE_NO_NODE;
}

AcreNode
acre_builder_add (
    AcreBuilder *builder, AcreNode folder, guint depth, const GString *name, const AcreEntry *entry)
{
  if (folder == ACRE_ROOT && acre_tree_is_combined (builder->tree))
    return acre_builder_add_root (builder, name, entry);
  if (!check_name (builder, name) || !count_entry (builder, depth, name) || !count_sizes (builder, entry))
    return ACRE_NO_NODE;

  /* A folder with contents was measured after all. */
  if (acre_tree_skip (builder->tree, folder) != ACRE_SKIP_NONE) {
    AcreEntry measured = acre_tree_entry (builder->tree, folder);

    measured.skip = ACRE_SKIP_NONE;
    acre_tree_update (builder->tree, folder, &measured);
  }

  if (acre_tree_find_child (builder->tree, folder, name->str) != ACRE_NO_NODE)
    return add_numbered (builder, folder, name->str, entry);
  return acre_tree_add (builder->tree, folder, name->str, entry);
}

AcreNode
acre_builder_add_root (AcreBuilder *builder, const GString *location, const AcreEntry *entry)
{
  AcreTree *tree = builder->tree;
  guint32 n_children;

  if (!check_text (builder, location) || !count_entry (builder, 1, location) || !count_sizes (builder, entry))
    return ACRE_NO_NODE;

  acre_tree_children (tree, ACRE_ROOT, &n_children);
  if (n_children == 0)
    acre_tree_set_combined (tree);
  if (acre_tree_is_combined (tree) && acre_name_is_location (location->str) &&
      acre_tree_find_child (tree, ACRE_ROOT, location->str) == ACRE_NO_NODE)
    return acre_tree_add_root (tree, location->str, entry);
  acre_input_fail (builder->input, _ ("each of several roots needs a location of its own"));
  return ACRE_NO_NODE;
}

gboolean
acre_builder_update (AcreBuilder *builder, AcreNode node, const AcreEntry *entry)
{
  if (!count_sizes (builder, entry))
    return FALSE;
  acre_tree_update (builder->tree, node, entry);
  return TRUE;
}

static gboolean
count_actual_bytes (AcreBuilder *builder, guint64 bytes)
{
  if (bytes > G_MAXINT64 - builder->bytes - builder->actual_bytes)
    return FALSE;
  builder->actual_bytes += bytes;
  return TRUE;
}

static gboolean
refuse_blocks (AcreBuilder *builder)
{
  return acre_input_fail (builder->input, _ ("the actual size of an entry is malformed"));
}

gboolean
acre_builder_set_blocks (AcreBuilder *builder, AcreNode node, const AcreBlocks *blocks)
{
  if (node == ACRE_NO_NODE || acre_tree_is_folder (builder->tree, node) ||
      (blocks->flags & ~ACRE_BLOCKS_ALL_FLAGS) != 0 || !count_actual_bytes (builder, blocks->own_bytes))
    return refuse_blocks (builder);
  for (guint32 i = 0; i < blocks->n_runs; i++) {
    const AcreRun *run = &blocks->runs[i];

    if (run->bytes == 0 || run->bytes > G_MAXUINT64 - run->start || !count_actual_bytes (builder, run->bytes))
      return refuse_blocks (builder);
  }
  acre_tree_enable_actual (builder->tree);
  acre_tree_set_blocks (builder->tree, node, blocks);
  return TRUE;
}

/* Flags that a later version adds are passed over. */
gboolean
acre_builder_set_block_numbers (AcreBuilder *builder, AcreNode node, const GArray *numbers)
{
  const guint64 *all = (gconstpointer) numbers->data;
  guint32 n_runs = numbers->len / RUN_NUMBERS;
  g_autofree AcreRun *runs = g_new (AcreRun, n_runs);

  if (numbers->len % RUN_NUMBERS != BLOCKS_NUMBERS)
    return refuse_blocks (builder);
  for (gsize i = 0; i < n_runs; i++) {
    const guint64 *run = &all[BLOCKS_NUMBERS + i * RUN_NUMBERS];

    if (run[2] > G_MAXUINT32 || run[3] > G_MAXUINT32)
      return refuse_blocks (builder);
    runs[i] = (AcreRun){ run[0], run[1], run[2], run[3] };
  }
  return acre_builder_set_blocks (builder, node,
                                  &(AcreBlocks){ all[0], all[1] & ACRE_BLOCKS_ALL_FLAGS, n_runs, runs });
}

void
acre_append_block_numbers (GString *text, const char *before, const char *separator, const AcreBlocks *blocks)
{
  acre_append_number (text, before, blocks->own_bytes);
  acre_append_number (text, separator, blocks->flags);
  for (guint32 i = 0; i < blocks->n_runs; i++) {
    acre_append_number (text, separator, blocks->runs[i].start);
    acre_append_number (text, separator, blocks->runs[i].bytes);
    acre_append_number (text, separator, blocks->runs[i].area);
    acre_append_number (text, separator, blocks->runs[i].n_holders);
  }
}

AcreTree *
acre_builder_finish (AcreBuilder *builder)
{
  AcreTree *tree = builder->tree;

  if (builder->input->error != NULL)
    return NULL;

  /* Frees the indexes that the search for repeated names has built. */
  for (AcreNode node = 0; node < acre_tree_node_limit (tree); node++)
    if (acre_tree_is_folder (tree, node))
      acre_tree_end_listing (tree, node);
  acre_tree_commit (tree);
  if (acre_tree_has_actual (tree))
    acre_tree_update_sharing (tree);
  return g_steal_pointer (&builder->tree);
}
