/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Reads the JSON export of ncdu, and gdu's dialects of it. */

#include "config.h"

#include <glib/gi18n.h>
#include <sys/stat.h>

#include "snapshot/json-reader.h"
#include "snapshot/readers.h"

#define MAJOR_VERSION 1

/* gdu 5.22 leaves a file's first link unmarked. Exports from this version on are taken to mark every link. */
#define GDU_MARKS_ALL_LINKS "5.29"

/* The object that describes one entry, but for its name. */
typedef struct {
  guint64 asize, dsize, dev, ino, nlink, uid, mode, mtime, reason, items;
  gboolean hlnkc, read_error, notreg, repeat;
  AcreSkip skip;
  AcreEstimate estimate;
} Info;

#define ABSENT G_MAXUINT64

/* A folder whose array is open. */
typedef struct {
  AcreNode node;
  guint64 device;
  gboolean cumulative;           /* its stated sizes include its contents */
  guint64 bytes, apparent_bytes; /* as stated, less those of the children so far if cumulative */
} Level;

typedef struct {
  AcreInput *input;
  AcreBuilder *builder;
  GArray *levels;
  GString *name, *key, *text;
  GString *location; /* our own key, for each of several roots */
  gint64 time;
  gboolean is_gdu, is_old;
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
  gboolean linked = info->ino != ABSENT && (info->hlnkc || info->nlink > 1);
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

/* Reads a file, or the start of a folder. */
static gboolean
read_entry (Reader *reader, gboolean is_array)
{
  Level *parent = top_level (reader);
  AcreNode node = ACRE_ROOT;
  AcreEntry entry;
  Level level;
  Info info;

  if (!read_info (reader, parent != NULL ? parent->device : 0, &info))
    return FALSE;

  entry = entry_of (&info, is_array);
  level = (Level){ ACRE_ROOT, info.dev, is_array && info.items != ABSENT, info.dsize, info.asize };
  if (level.cumulative)
    entry.bytes = entry.apparent_bytes = 0;

  if (parent == NULL) {
    acre_builder_set_root (reader->builder, reader->name, &entry);
  } else {
    node = reader->location->len > 0
               ? acre_builder_add_root (reader->builder, reader->location, &entry)
               : acre_builder_add (reader->builder, parent->node, reader->levels->len, reader->name, &entry);
    parent->bytes -= MIN (parent->bytes, info.dsize);
    parent->apparent_bytes -= MIN (parent->apparent_bytes, info.asize);
  }

  level.node = node;
  if (is_array)
    g_array_append_val (reader->levels, level);
  return reader->input->error == NULL;
}

/* What the children leave of a cumulative size is the folder's own. */
static void
close_folder (Reader *reader)
{
  const Level *level = top_level (reader);

  if (level->cumulative) {
    AcreEntry entry = acre_tree_entry (reader->builder->tree, level->node);

    entry.bytes = level->bytes;
    entry.apparent_bytes = level->apparent_bytes;
    acre_builder_update (reader->builder, level->node, &entry);
  }
  g_array_set_size (reader->levels, reader->levels->len - 1);
}

static gboolean
read_folders (Reader *reader)
{
  AcreInput *input = reader->input;

  if (!acre_json_expect (input, '[') || !read_entry (reader, TRUE))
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
read_program (Reader *reader)
{
  const char *text = acre_json_read_string (reader->input, reader->text) ? reader->text->str : "";

  if (key_is (reader, "progname"))
    reader->is_gdu = g_str_equal (text, "gdu");
  else
    reader->is_old = strverscmp (text + (*text == 'v'), GDU_MARKS_ALL_LINKS) < 0;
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
    else if ((key_is (reader, "progname") || key_is (reader, "progver")) &&
             acre_input_skip_space (input) == '"')
      read_program (reader);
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

void
acre_read_ncdu (AcreInput *input, AcreBuilder *builder)
{
  g_autoptr (GArray) levels = g_array_new (FALSE, FALSE, sizeof (Level));
  g_autoptr (GString) name = g_string_new (NULL);
  g_autoptr (GString) key = g_string_new (NULL);
  g_autoptr (GString) text = g_string_new (NULL);
  g_autoptr (GString) location = g_string_new (NULL);
  Reader reader = { input, builder, levels, name, key, text, location };

  if (!read_header (&reader) || !read_folders (&reader))
    return;
  acre_tree_set_time (builder->tree, reader.time);
  if (reader.is_gdu && reader.is_old)
    acre_repair_gdu_links (builder->tree);
  read_trailer (input);
}
