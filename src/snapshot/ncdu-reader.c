/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Reads the JSON export of ncdu, and gdu's dialects of it. */

#include "config.h"

#include <glib/gi18n.h>
#include <sys/stat.h>

#include "snapshot/gdu.h"
#include "snapshot/json-reader.h"
#include "snapshot/readers.h"

#define MAJOR_VERSION 1

/* Up to 5.29, gdu leaves a file's first link unmarked. */
#define GDU_MARKS_ALL_LINKS "5.30"

/* The object that describes one entry, but for its name. */
typedef struct {
  guint64 asize, dsize, dev, ino, nlink, uid, mode, mtime, reason, items;
  gboolean hlnkc, read_error, notreg, repeat;
  AcreSkip skip;
  AcreEstimate estimate;
} Info;

#define ABSENT G_MAXUINT64

typedef struct {
  guint64 bytes, apparent_bytes;
} Sizes;

/* A folder whose array is open. */
typedef struct {
  AcreNode node;
  guint64 device;
  gboolean cumulative; /* its stated sizes include its contents */
  Sizes stated, children;
} Level;

typedef struct {
  AcreInput *input;
  AcreBuilder *builder;
  GArray *levels;
  GString *name, *key, *text;
  GString *location; /* our own key, for each of several roots */
  GArray *blocks;    /* of guint64: our own key, for a file's actual size */
  gint64 time;
  gboolean is_gdu, is_ours;
  gboolean has_actual_sizes;
  gboolean marks_all_links; /* its version, if that is a gdu's, is known to */
  gboolean has_links, has_usage, has_lengths, has_files;
  GArray *excesses; /* of AcreExcess */
  Sizes total;      /* as stated for the root, or zero */
} Reader;

static gboolean
key_is (const Reader *reader, const char *key)
{
  return reader->key->str[0] == key[0] && strcmp (reader->key->str, key) == 0;
}

static gboolean
read_size (Reader *reader, guint64 *size)
{
  gboolean negative;

  return acre_json_read_number (reader->input, size, &negative) &&
         (!negative || acre_input_fail (reader->input, _ ("a size is negative")));
}

static gboolean
read_number (Reader *reader, guint64 *number)
{
  gboolean negative;

  return acre_json_read_number (reader->input, number, &negative);
}

/* A reason that we do not know still means that the entry was left out. */
static gboolean
read_exclusion (Reader *reader, AcreSkip *skip)
{
  const char *const mounts[] = { "otherfs", "othfs", "frmlnk", NULL };

  if (!acre_json_read_string (reader->input, reader->text))
    return FALSE;
  *skip = g_str_equal (reader->text->str, "kernfs")     ? ACRE_SKIP_VIRTUAL
          : g_strv_contains (mounts, reader->text->str) ? ACRE_SKIP_MOUNT
                                                        : ACRE_SKIP_EXCLUDED;
  return TRUE;
}

/* Our own key, for kinds that the format tells only by a mode, whose permissions a tree does not keep. */
static gboolean
read_kind (Reader *reader, guint64 *mode)
{
  if (!acre_json_read_string (reader->input, reader->text))
    return FALSE;
  if (g_str_equal (reader->text->str, "symlink"))
    *mode = S_IFLNK;
  else if (g_str_equal (reader->text->str, "file"))
    *mode = S_IFREG;
  return TRUE;
}

/* Our own key, which names the size that is not known. */
static gboolean
read_estimate (Reader *reader, AcreEstimate *estimate)
{
  if (!acre_json_read_string (reader->input, reader->text))
    return FALSE;
  if (g_str_equal (reader->text->str, "dsize"))
    *estimate = ACRE_ESTIMATE_USAGE;
  else if (g_str_equal (reader->text->str, "asize"))
    *estimate = ACRE_ESTIMATE_LENGTH;
  return TRUE;
}

static gboolean
read_blocks (Reader *reader)
{
  guint64 number;

  if (!acre_json_expect (reader->input, '['))
    return FALSE;
  while (read_size (reader, &number)) {
    g_array_append_val (reader->blocks, number);
    if (!acre_json_continues (reader->input, ']'))
      break;
  }
  return reader->input->error == NULL;
}

static gboolean
read_member (Reader *reader, Info *info)
{
  const struct {
    const char *key;
    guint64 *value;
  } numbers[] = {
    { "mtime", &info->mtime }, { "uid", &info->uid },      { "mode", &info->mode },
    { "ino", &info->ino },     { "dev", &info->dev },      { "nlink", &info->nlink },
    { "items", &info->items }, { "errno", &info->reason },
  };

  if (acre_input_skip_space (reader->input) == 'n')
    return acre_json_skip_value (reader->input);
  if (key_is (reader, "name"))
    return acre_json_read_string (reader->input, reader->name);
  if (key_is (reader, "asize"))
    return read_size (reader, &info->asize);
  if (key_is (reader, "dsize"))
    return read_size (reader, &info->dsize);
  for (gsize i = 0; i < G_N_ELEMENTS (numbers); i++)
    if (key_is (reader, numbers[i].key))
      return read_number (reader, numbers[i].value);
  if (key_is (reader, "hlnkc"))
    return acre_json_read_boolean (reader->input, &info->hlnkc);
  if (key_is (reader, "notreg"))
    return acre_json_read_boolean (reader->input, &info->notreg);
  if (key_is (reader, "read_error"))
    return acre_json_read_boolean (reader->input, &info->read_error);
  if (key_is (reader, "excluded"))
    return read_exclusion (reader, &info->skip);
  if (key_is (reader, "location") && reader->levels->len == 1 && acre_input_skip_space (reader->input) == '"')
    return acre_json_read_string (reader->input, reader->location);
  if (key_is (reader, "kind"))
    return read_kind (reader, &info->mode);
  if (key_is (reader, "estimated"))
    return read_estimate (reader, &info->estimate);
  if (key_is (reader, "blocks") && reader->has_actual_sizes)
    return read_blocks (reader);
  if (key_is (reader, "repeat"))
    return acre_json_read_boolean (reader->input, &info->repeat);
  return acre_json_skip_value (reader->input);
}

static gboolean
read_info (Reader *reader, guint64 device, Info *info)
{
  *info = (Info){ .dev = device, .ino = ABSENT, .uid = ABSENT, .items = ABSENT };
  g_string_truncate (reader->name, 0);
  g_string_truncate (reader->location, 0);
  g_array_set_size (reader->blocks, 0);

  if (!acre_json_expect (reader->input, '{'))
    return FALSE;
  if (acre_json_accept (reader->input, '}'))
    return TRUE;
  while (acre_json_read_key (reader->input, reader->key) && read_member (reader, info) &&
         acre_json_continues (reader->input, '}'))
    ;
  return reader->input->error == NULL;
}

static AcreKind
kind_of (const Info *info, gboolean is_array)
{
  gboolean is_mount = info->skip == ACRE_SKIP_MOUNT || info->skip == ACRE_SKIP_VIRTUAL;

  /* A folder that was not entered may be written as an object, like a file. */
  if (is_array || S_ISDIR (info->mode) || (is_mount && info->mode == 0 && !info->notreg))
    return ACRE_KIND_FOLDER;
  if (S_ISLNK (info->mode))
    return ACRE_KIND_SYMLINK;
  return info->notreg ? ACRE_KIND_SPECIAL : ACRE_KIND_FILE;
}

static AcreEntry
entry_of (const Info *info, gboolean is_array)
{
  gboolean linked = info->ino != ABSENT && (info->hlnkc || (info->nlink > 1 && info->ino != 0));
  guint8 reason = info->reason > 0 && info->reason < ACRE_ERRNO_UNKNOWN ? info->reason : ACRE_ERRNO_UNKNOWN;

  return (AcreEntry){
    .bytes = info->dsize,
    .apparent_bytes = info->asize,
    .device = info->dev,
    .inode = info->ino,
    .n_links = linked ? CLAMP (info->nlink, 2, G_MAXUINT32) : 1,
    /* ncdu writes a time before 1970 as its 64 bits, unsigned. */
    .mtime = acre_clamp_time ((gint64) info->mtime),
    .owner = MIN (info->uid, ACRE_NO_OWNER),
    .kind = kind_of (info, is_array),
    .skip = info->repeat && info->skip == ACRE_SKIP_MOUNT ? ACRE_SKIP_REPEAT : info->skip,
    .error = info->read_error ? reason : 0,
    .estimate = info->estimate,
  };
}

static Level *
top_level (const Reader *reader)
{
  return reader->levels->len > 0 ? &g_array_index (reader->levels, Level, reader->levels->len - 1) : NULL;
}

static void
add_saturating (guint64 *sum, guint64 size)
{
  if (!g_uint64_checked_add (sum, *sum, size))
    *sum = G_MAXUINT64;
}

static guint64
excess_of (guint64 size, guint64 other)
{
  return size - MIN (size, other);
}

/* The export of a single file has that file in place of the top folder. */
static void
set_root (Reader *reader, const AcreEntry *entry, gboolean is_array)
{
  g_autoptr (GString) folder = NULL;
  const char *slash = strrchr (reader->name->str, '/');

  if (is_array) {
    acre_builder_set_root (reader->builder, reader->name, entry);
    return;
  }
  folder = slash != NULL ? g_string_new_len (reader->name->str, MAX (slash - reader->name->str, 1))
                         : g_string_new (".");
  g_string_erase (reader->name, 0, slash != NULL ? slash + 1 - reader->name->str : 0);
  if (acre_builder_set_root (reader->builder, folder, &(AcreEntry){ .owner = ACRE_NO_OWNER }))
    acre_builder_add (reader->builder, ACRE_ROOT, 1, reader->name, entry);
}

static void
note_entry (Reader *reader, const AcreEntry *entry)
{
  reader->has_usage |= entry->bytes > 0;
  reader->has_lengths |= entry->apparent_bytes > 0;
  reader->has_links |= entry->n_links > 1;
  reader->has_files |= entry->kind == ACRE_KIND_FILE && entry->skip == ACRE_SKIP_NONE && entry->error == 0;
}

/* Reads a file, or the start of a folder. */
static gboolean
read_entry (Reader *reader, gboolean is_array)
{
  Level *parent = top_level (reader);
  AcreEntry entry;
  Level level;
  Info info;

  if (!read_info (reader, parent != NULL ? parent->device : 0, &info))
    return FALSE;

  entry = entry_of (&info, is_array);
  note_entry (reader, &entry);
  /* gdu crosses file systems and writes no device, so files that differ may have the same inode number. */
  if (reader->is_gdu && entry.n_links > 1)
    entry.device ^= (guint64) acre_identity (info.dsize, info.asize, info.mtime) << 31;

  /* gdu never states a folder's own size. */
  level = (Level){
    ACRE_ROOT, info.dev, is_array && (reader->is_gdu || info.items != ABSENT), { info.dsize, info.asize }
  };
  if (level.cumulative)
    entry.bytes = entry.apparent_bytes = 0;

  if (parent == NULL) {
    set_root (reader, &entry, is_array);
    reader->total = level.cumulative ? level.stated : (Sizes){ 0 };
  } else {
    level.node = reader->location->len > 0 ? acre_builder_add_root (reader->builder, reader->location, &entry)
                                           : acre_builder_add (reader->builder, parent->node,
                                                               reader->levels->len, reader->name, &entry);
    if (reader->blocks->len > 0 && level.node != ACRE_NO_NODE)
      acre_builder_set_block_numbers (reader->builder, level.node, reader->blocks);
    add_saturating (&parent->children.bytes, info.dsize);
    add_saturating (&parent->children.apparent_bytes, info.asize);
  }

  if (is_array)
    g_array_append_val (reader->levels, level);
  return reader->input->error == NULL;
}

static gboolean
is_stated (const Sizes *sizes)
{
  return sizes->bytes > 0 || sizes->apparent_bytes > 0;
}

/* What the children leave of a cumulative size is the folder's own. */
static void
set_own_sizes (Reader *reader, const Level *level)
{
  AcreEntry entry = acre_tree_entry (reader->builder->tree, level->node);
  AcreExcess excess = { level->node, excess_of (level->children.bytes, level->stated.bytes),
                        excess_of (level->children.apparent_bytes, level->stated.apparent_bytes) };

  entry.bytes = excess_of (level->stated.bytes, level->children.bytes);
  entry.apparent_bytes = excess_of (level->stated.apparent_bytes, level->children.apparent_bytes);
  acre_builder_update (reader->builder, level->node, &entry);

  /* Where the root has a total, a folder without one holds only links that were counted before. */
  if (is_stated (&reader->total) && (excess.bytes > 0 || excess.apparent_bytes > 0))
    g_array_append_val (reader->excesses, excess);
}

static void
close_folder (Reader *reader)
{
  if (top_level (reader)->cumulative)
    set_own_sizes (reader, top_level (reader));
  g_array_set_size (reader->levels, reader->levels->len - 1);
}

static gboolean
read_folders (Reader *reader)
{
  AcreInput *input = reader->input;
  gboolean is_file = reader->is_gdu && acre_input_skip_space (input) == '{';

  if ((!is_file && !acre_json_expect (input, '[')) || !read_entry (reader, !is_file))
    return FALSE;

  while (reader->levels->len > 0 && input->error == NULL) {
    if (acre_json_continues (input, ']'))
      read_entry (reader, acre_json_accept (input, '['));
    else
      close_folder (reader);
  }
  return input->error == NULL;
}

static void
read_metadata_text (Reader *reader, guint64 *time)
{
  const char *text = acre_json_read_string (reader->input, reader->text) ? reader->text->str : "";

  if (key_is (reader, "progname")) {
    reader->is_gdu = g_str_equal (text, "gdu");
    reader->is_ours = g_str_equal (text, "acreage");
  } else if (key_is (reader, "progver")) {
    /* A gdu that was built without its version calls itself "development". */
    text += *text == 'v';
    reader->marks_all_links = g_ascii_isdigit (*text) && strverscmp (text, GDU_MARKS_ALL_LINKS) >= 0;
  } else {
    /* restic's date of the backup. */
    g_autoptr (GDateTime) date = g_date_time_new_from_iso8601 (text, NULL);

    *time = date != NULL ? (guint64) g_date_time_to_unix (date) : *time;
  }
}

static gboolean
read_metadata (Reader *reader)
{
  AcreInput *input = reader->input;
  guint64 time = 0;

  if (!acre_json_expect (input, '{'))
    return FALSE;
  if (acre_json_accept (input, '}'))
    return TRUE;

  while (acre_json_read_key (input, reader->key)) {
    if (key_is (reader, "timestamp") && g_ascii_isdigit (acre_input_skip_space (input)))
      read_number (reader, &time);
    else if ((key_is (reader, "progname") || key_is (reader, "progver") || key_is (reader, "time")) &&
             acre_input_skip_space (input) == '"')
      read_metadata_text (reader, &time);
    else if (key_is (reader, "actual_sizes") && reader->is_ours)
      acre_json_read_boolean (input, &reader->has_actual_sizes);
    else
      acre_json_skip_value (input);
    if (!acre_json_continues (input, '}'))
      break;
  }
  reader->time = time <= G_MAXUINT32 ? (gint64) time : 0;
  return input->error == NULL;
}

static gboolean
read_header (Reader *reader)
{
  AcreInput *input = reader->input;
  guint64 major, minor;

  if (!acre_json_expect (input, '[') || !read_number (reader, &major))
    return FALSE;
  if (major != MAJOR_VERSION)
    return acre_input_fail (input, _ ("this version of the format is not one that Acreage reads"));
  return acre_json_expect (input, ',') && read_number (reader, &minor) && acre_json_expect (input, ',') &&
         read_metadata (reader) && acre_json_expect (input, ',');
}

/* Later minor versions may add elements. Reading on to the end also verifies a compressed file's checksum. */
static void
read_trailer (AcreInput *input)
{
  while (acre_json_continues (input, ']') && acre_json_skip_value (input))
    ;
  if (acre_input_skip_space (input) != ACRE_INPUT_END)
    acre_input_fail (input, _ ("there is more after the end of the snapshot"));
}

static void
restore_gdu_links (Reader *reader)
{
  AcreTree *tree = reader->builder->tree;
  AcreTotals totals;

  if (reader->has_links && !reader->marks_all_links)
    acre_repair_gdu_links (tree);
  if (reader->excesses->len == 0)
    return;

  if (!reader->has_links)
    acre_infer_gdu_links (tree, reader->excesses);
  acre_tree_commit (tree);
  totals = acre_tree_totals (tree, ACRE_ROOT);
  if (totals.bytes > reader->total.bytes || totals.apparent_bytes > reader->total.apparent_bytes)
    reader->builder->warning = _ ("The snapshot does not mark all hard links, so some count more than once");
}

/* A size of 0 is left out, so a size is lacking only if no entry has it. Our own files mark each entry. */
static void
estimate_lacking_size (const Reader *reader)
{
  AcreTree *tree = reader->builder->tree;

  if (reader->is_ours || (reader->has_usage && reader->has_lengths))
    return;
  if (reader->is_gdu && !reader->has_usage && !reader->has_lengths && reader->has_files)
    reader->builder->warning = _ ("The snapshot gives no size for any entry");

  for (AcreNode node = 0; node < acre_tree_node_limit (tree); node++) {
    AcreEntry entry = acre_tree_entry (tree, node);

    if (entry.bytes > 0 || entry.apparent_bytes > 0) {
      acre_entry_estimate (&entry, reader->has_usage ? ACRE_ESTIMATE_LENGTH : ACRE_ESTIMATE_USAGE);
      acre_tree_update (tree, node, &entry);
    }
  }
}

void
acre_read_ncdu (AcreInput *input, AcreBuilder *builder)
{
  g_autoptr (GArray) levels = g_array_new (FALSE, FALSE, sizeof (Level));
  g_autoptr (GString) name = g_string_new (NULL);
  g_autoptr (GString) key = g_string_new (NULL);
  g_autoptr (GString) text = g_string_new (NULL);
  g_autoptr (GString) location = g_string_new (NULL);
  g_autoptr (GArray) excesses = g_array_new (FALSE, FALSE, sizeof (AcreExcess));
  g_autoptr (GArray) blocks = g_array_new (FALSE, FALSE, sizeof (guint64));
  Reader reader = { input, builder, levels, name, key, text, location, blocks, .excesses = excesses };

  if (!read_header (&reader) || !read_folders (&reader))
    return;
  acre_tree_set_time (builder->tree, reader.time);
  if (reader.has_actual_sizes)
    acre_tree_enable_actual (builder->tree);
  if (reader.is_gdu)
    restore_gdu_links (&reader);
  estimate_lacking_size (&reader);
  read_trailer (input);
}
