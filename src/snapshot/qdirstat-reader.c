/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Reads the cache file of QDirStat and KDirStat: a header, and then a line for each entry. */

#include "config.h"

#include <errno.h>
#include <glib/gi18n.h>

#include "snapshot/readers.h"
#include "text/text.h"

/* Room for a path far past PATH_MAX with every byte escaped. */
#define LINE_LENGTH_MAX (1000 * 1000)

/* The format has blocks only for sparse files. Others are taken to fill clusters of this usual size. */
#define CLUSTER_SIZE 4096
#define BLOCK_SIZE 512

/* A shorter target lives in the inode. */
#define INLINE_SYMLINK_MAX 59

/* The format has no inode numbers, so links that agree in all of this are taken for one file. */
typedef struct {
  guint64 bytes, apparent_bytes;
  guint32 mtime, n_links;
  guint64 inode;  /* made up */
  guint32 n_seen; /* once it reaches n_links, the next such link is another file */
} LinkedFile;

typedef struct {
  AcreInput *input;
  AcreBuilder *builder;
  GString *line, *path, *name;
  char *cursor; /* the part of the line that is not read yet */

  gboolean has_owners;      /* from version 2 */
  gboolean expects_trailer; /* the writer is one that ends its files with a comment */
  AcreNode folder;          /* the last one listed, in which relative names lie */
  guint depth;
  GHashTable *linked_files;
  guint64 n_inodes;
} Reader;

/* Leaves the newline in the input, so that a failure names this line. */
static gboolean
read_line (Reader *reader)
{
  AcreInput *input = reader->input;

  reader->cursor = g_string_truncate (reader->line, 0)->str;
  if (acre_input_skip_space (input) == ACRE_INPUT_END)
    return FALSE;

  do {
    const guint8 *stop = input->next;

    while (stop < input->end && *stop != '\n' && *stop != '\r' && *stop != '\0')
      stop++;
    g_string_append_len (reader->line, (const char *) input->next, stop - input->next);
    input->next = stop;
    if (reader->line->len > LINE_LENGTH_MAX)
      return acre_input_fail (input, _ ("a name or text is longer than %'d bytes"), LINE_LENGTH_MAX);
  } while (input->next == input->end && acre_input_need (input, 1));

  if (acre_input_peek (input) == '\0')
    return acre_input_fail (input, _ ("a name holds a NUL byte"));
  reader->cursor = reader->line->str;
  return input->error == NULL;
}

/* Empty at the end of the line. */
static const char *
next_field (Reader *reader)
{
  char *field = reader->cursor + strspn (reader->cursor, " \t");

  reader->cursor = field + strcspn (field, " \t");
  if (*reader->cursor != '\0')
    *reader->cursor++ = '\0';
  return field;
}

static gboolean
fail_at_field (Reader *reader, const char *expected, const char *field)
{
  g_autofree char *start = g_strndup (field, 40);
  g_autofree char *found = acre_text_from_name (start);

  if (acre_input_peek (reader->input) == ACRE_INPUT_END && *reader->cursor == '\0')
    return acre_input_fail_cut_short (reader->input);
  return acre_input_fail (reader->input, _ ("expected %s, but found “%s”"), expected, found);
}

/* Decimal, or hexadecimal after 0x, and times a unit if one follows. Too large a number is clamped. */
static gboolean
read_number (Reader *reader, guint64 *number)
{
  static const char units[] = "KMGT";
  const char *field = next_field (reader);
  const char *unit;
  char *end;

  *number = g_ascii_strtoull (field, &end, g_ascii_strncasecmp (field, "0x", 2) == 0 ? 16 : 10);
  unit = *end != '\0' ? strchr (units, g_ascii_toupper (*end)) : NULL;
  if (!g_ascii_isdigit (*field) || end[unit != NULL] != '\0')
    return fail_at_field (reader, _ ("a number"), field);
  if (unit != NULL && !g_uint64_checked_mul (number, *number, (guint64) 1024 << 10 * (unit - units)))
    *number = G_MAXUINT64;
  return TRUE;
}

static gboolean
read_kind (Reader *reader, guint8 *kind)
{
  static const struct {
    const char *word;
    AcreKind kind;
  } kinds[] = {
    { "F", ACRE_KIND_FILE },           { "D", ACRE_KIND_FOLDER },        { "L", ACRE_KIND_SYMLINK },
    { "BlockDev", ACRE_KIND_SPECIAL }, { "CharDev", ACRE_KIND_SPECIAL }, { "FIFO", ACRE_KIND_SPECIAL },
    { "Socket", ACRE_KIND_SPECIAL },
  };
  const char *field = next_field (reader);

  for (gsize i = 0; i < G_N_ELEMENTS (kinds); i++) {
    *kind = kinds[i].kind;
    if (g_ascii_strcasecmp (field, kinds[i].word) == 0)
      return TRUE;
  }
  return fail_at_field (reader, _ ("a type of file"), field);
}

static guint
hash_linked_file (gconstpointer data)
{
  const LinkedFile *file = data;

  return acre_identity (file->apparent_bytes, file->mtime, file->n_links);
}

static gboolean
linked_files_equal (gconstpointer a, gconstpointer b)
{
  return memcmp (a, b, G_STRUCT_OFFSET (LinkedFile, inode)) == 0;
}

static guint64
assign_inode (Reader *reader, const AcreEntry *entry)
{
  const LinkedFile key = { entry->bytes, entry->apparent_bytes, entry->mtime, entry->n_links };
  LinkedFile *file = g_hash_table_lookup (reader->linked_files, &key);

  if (file == NULL) {
    file = g_memdup2 (&key, sizeof key);
    g_hash_table_add (reader->linked_files, file);
  }
  if (file->n_seen++ % file->n_links == 0)
    file->inode = ++reader->n_inodes;
  return file->inode;
}

static guint64
estimate_bytes (const AcreEntry *entry)
{
  if (entry->kind == ACRE_KIND_SYMLINK && entry->apparent_bytes <= INLINE_SYMLINK_MAX)
    return 0;
  return (MIN (entry->apparent_bytes, G_MAXINT64) + CLUSTER_SIZE - 1) / CLUSTER_SIZE * CLUSTER_SIZE;
}

/* The fields after the path. */
static gboolean
read_details (Reader *reader, AcreEntry *entry)
{
  guint64 owner = ACRE_NO_OWNER, number;

  if (!read_number (reader, &entry->apparent_bytes))
    return FALSE;
  if (reader->has_owners &&
      !(read_number (reader, &owner) && read_number (reader, &number) && read_number (reader, &number)))
    return FALSE;
  if (!read_number (reader, &number))
    return FALSE;

  entry->owner = MIN (owner, ACRE_NO_OWNER);
  /* A time before 1970 is written as a huge one. */
  entry->mtime = number <= G_MAXUINT32 ? number : 0;
  entry->bytes = estimate_bytes (entry);

  for (const char *key; *(key = next_field (reader)) != '\0';) {
    if (g_ascii_strcasecmp (key, "blocks:") == 0 && read_number (reader, &number))
      entry->bytes = MIN (number, G_MAXUINT64 / BLOCK_SIZE) * BLOCK_SIZE;
    else if (g_ascii_strcasecmp (key, "links:") == 0 && read_number (reader, &number))
      entry->n_links = MIN (number, G_MAXUINT32);
  }
  if (entry->n_links > 1)
    entry->inode = assign_inode (reader, entry);
  return reader->input->error == NULL;
}

/* A percent sign that starts no escape stands for itself. */
static void
unescape (GString *result, const char *text, gsize length)
{
  g_string_truncate (result, 0);
  for (gsize i = 0; i < length; i++) {
    if (text[i] == '%' && i + 2 < length && g_ascii_isxdigit (text[i + 1]) &&
        g_ascii_isxdigit (text[i + 2])) {
      g_string_append_c (
          result, (char) (g_ascii_xdigit_value (text[i + 1]) << 4 | g_ascii_xdigit_value (text[i + 2])));
      i += 2;
    } else {
      g_string_append_c (result, text[i]);
    }
  }
}

/* Moves past the next name of the path, and copies it. FALSE if there is none. */
static gboolean
next_name (const char **path, GString *name)
{
  const char *start = *path + strspn (*path, "/");

  *path = start + strcspn (start, "/");
  g_string_append_len (g_string_truncate (name, 0), start, *path - start);
  return name->len > 0;
}

/* The part of an absolute path that lies below the root, or NULL. */
static const char *
below_root (Reader *reader, const char *path)
{
  const char *root = acre_tree_location (reader->builder->tree);
  gsize length = strlen (root);

  while (length > 0 && root[length - 1] == '/')
    length--;
  if (strncmp (path, root, length) == 0 && (path[length] == '/' || path[length] == '\0'))
    return path + length;
  acre_input_fail (reader->input, _ ("an entry lies outside the first folder"));
  return NULL;
}

/* Adds the entry at reader->path, and any folder on the way that has no line of its own. */
static gboolean
add_entry (Reader *reader, const AcreEntry *entry)
{
  const AcreEntry implied = { .kind = ACRE_KIND_FOLDER, .owner = ACRE_NO_OWNER };
  AcreBuilder *builder = reader->builder;
  gboolean is_folder = entry->kind == ACRE_KIND_FOLDER, is_absolute = reader->path->str[0] == '/';
  const char *path = is_absolute ? below_root (reader, reader->path->str) : reader->path->str;
  AcreNode node = is_absolute ? ACRE_ROOT : reader->folder;
  guint depth = is_absolute ? 0 : reader->depth;

  if (path == NULL)
    return FALSE;
  if (!is_folder && path[strspn (path, "/")] == '\0')
    return acre_input_fail (reader->input, _ ("an entry has no name"));

  while (node != ACRE_NO_NODE && next_name (&path, reader->name)) {
    gboolean is_last = path[strspn (path, "/")] == '\0';
    AcreNode known = acre_tree_find_child (builder->tree, node, reader->name->str);

    depth++;
    if (known != ACRE_NO_NODE && acre_tree_is_folder (builder->tree, known) && (is_folder || !is_last))
      node = !is_last || acre_builder_update (builder, known, entry) ? known : ACRE_NO_NODE;
    else
      node = acre_builder_add (builder, node, depth, reader->name, is_last ? entry : &implied);
  }
  if (is_folder) {
    reader->folder = node;
    reader->depth = depth;
  }
  return node != ACRE_NO_NODE;
}

static gboolean
read_entry (Reader *reader)
{
  AcreEntry entry = { 0 };
  const char *path;

  if (!read_kind (reader, &entry.kind))
    return FALSE;
  path = next_field (reader);
  unescape (reader->path, path, strlen (path));
  if (!read_details (reader, &entry))
    return FALSE;
  if (strlen (reader->path->str) != reader->path->len)
    return acre_input_fail (reader->input, _ ("a name holds a NUL byte"));

  if (reader->builder->tree != NULL)
    return add_entry (reader, &entry);
  if (entry.kind != ACRE_KIND_FOLDER)
    return acre_input_fail (reader->input, _ ("the first entry is not a folder"));
  return acre_builder_set_root (reader->builder, reader->path, &entry);
}

/* The comment is "PATH: REASON", with the path not escaped, and so cut off if it holds a newline. */
static void
add_unreadable (Reader *reader, const char *comment)
{
  const char *reason = g_strrstr (comment, ": ");
  AcreEntry entry = { .kind = ACRE_KIND_FOLDER, .owner = ACRE_NO_OWNER, .error = ACRE_ERRNO_UNKNOWN };

  if (reason == NULL || *comment != '/')
    return;
  if (g_str_equal (reason, ": Permission denied"))
    entry.error = EACCES;
  g_string_append_len (g_string_truncate (reader->path, 0), comment, reason - comment);
  add_entry (reader, &entry);
}

/* qdirstat-cache-writer tells in comments what it could not read or did not enter. */
static void
read_comment (Reader *reader)
{
  static const char unreadable[] = "# Can't open ";
  const char *line = reader->line->str;
  AcreTree *tree = reader->builder->tree;

  if (g_str_has_prefix (line, "# Generated by qdirstat-cache-writer")) {
    reader->expects_trailer = TRUE;
  } else if (g_str_has_prefix (line, "# Elapsed time")) {
    reader->expects_trailer = FALSE;
  } else if (tree != NULL && g_str_has_prefix (line, unreadable)) {
    add_unreadable (reader, line + strlen (unreadable));
  } else if (tree != NULL && g_str_has_prefix (line, "# Filesystem boundary at mount point")) {
    AcreEntry entry = acre_tree_entry (tree, reader->folder);
    guint32 n_children;

    acre_tree_children (tree, reader->folder, &n_children);
    entry.skip = ACRE_SKIP_MOUNT;
    if (n_children == 0 && reader->folder != ACRE_ROOT)
      acre_tree_update (tree, reader->folder, &entry);
  }
}

/* "[qdirstat 1.0 cache file]" */
static gboolean
read_header (Reader *reader)
{
  const char *version;

  if (!read_line (reader))
    return FALSE;
  next_field (reader);
  version = next_field (reader);
  reader->has_owners = g_str_has_prefix (version, "2.");
  if (!g_ascii_isdigit (*version))
    return fail_at_field (reader, _ ("a number"), version);
  return g_ascii_strtod (version, NULL) < 3 ||
         acre_input_fail (reader->input, _ ("this version of the format is not one that Acreage reads"));
}

void
acre_read_qdirstat (AcreInput *input, AcreBuilder *builder)
{
  g_autoptr (GString) line = g_string_new (NULL);
  g_autoptr (GString) path = g_string_new (NULL);
  g_autoptr (GString) name = g_string_new (NULL);
  g_autoptr (GHashTable) linked_files =
      g_hash_table_new_full (hash_linked_file, linked_files_equal, g_free, NULL);
  Reader reader = { input, builder, line, path, name, .linked_files = linked_files };

  if (!read_header (&reader))
    return;

  while (input->error == NULL && read_line (&reader)) {
    if (line->str[0] == '#')
      read_comment (&reader);
    else
      read_entry (&reader);
  }
  if (builder->tree == NULL || reader.expects_trailer)
    acre_input_fail_cut_short (input);
}
