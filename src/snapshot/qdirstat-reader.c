/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Reads the cache file of QDirStat and KDirStat: a header, and then a line for each entry. */

#include "config.h"

#include <errno.h>
#include <glib/gi18n.h>

#include "snapshot/qdirstat-line.h"
#include "snapshot/readers.h"

/* Room for a path far past PATH_MAX with every byte escaped. */
#define LINE_LENGTH_MAX (1000 * 1000)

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

  AcreCacheDialect dialect;
  gboolean is_kdirstat;
  gboolean is_script;
  gboolean has_divided_blocks; /* a sparse file has shown that this writer divides sizes */
  gboolean expects_trailer;    /* the writer names one that ends its files with a comment */
  gboolean ends_in_entry;      /* the last line is an entry with no newline */
  AcreNode folder;             /* the last one listed, in which relative names lie */
  guint depth;
  GHashTable *linked_files;
  guint64 n_inodes;
} Reader;

/* Leaves the newline in the input, so that a failure names this line. */
static gboolean
read_line (Reader *reader)
{
  AcreInput *input = reader->input;

  g_string_truncate (reader->line, 0);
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
  return input->error == NULL;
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

/* The part of a path that lies below the root, or NULL. Repeated slashes make no difference. */
static const char *
below_root (const Reader *reader, const char *path)
{
  const char *root = acre_tree_location (reader->builder->tree);

  if ((*root == '/') != (*path == '/'))
    return NULL;
  while (*(root += strspn (root, "/")) != '\0') {
    gsize length = strcspn (root, "/");

    path += strspn (path, "/");
    if (strncmp (path, root, length) != 0 || (path[length] != '/' && path[length] != '\0'))
      return NULL;
    root += length;
    path += length;
  }
  return path;
}

/* Adds the entry at reader->path, and any folder on the way that has no line of its own. The root may be a
 * URL, a drive or a relative path, so a whole path is any that has a slash and starts as the root does. */
static gboolean
add_entry (Reader *reader, const AcreEntry *entry, gboolean enters)
{
  const AcreEntry implied = { .kind = ACRE_KIND_FOLDER, .owner = ACRE_NO_OWNER };
  AcreBuilder *builder = reader->builder;
  gboolean is_folder = entry->kind == ACRE_KIND_FOLDER;
  const char *below = strchr (reader->path->str, '/') != NULL ? below_root (reader, reader->path->str) : NULL;
  const char *path = below != NULL ? below : reader->path->str;
  AcreNode node = below != NULL ? ACRE_ROOT : reader->folder;
  guint depth = below != NULL ? 0 : reader->depth;

  if (below == NULL && *path == '/')
    return acre_input_fail (reader->input, _ ("an entry lies outside the first folder"));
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
  if (enters) {
    reader->folder = node;
    reader->depth = depth;
  }
  return node != ACRE_NO_NODE;
}

static gboolean
read_entry (Reader *reader)
{
  gboolean is_folder_line = g_ascii_toupper (reader->line->str[0]) == 'D';
  AcreEntry entry;
  const char *path;

  reader->ends_in_entry = acre_input_peek (reader->input) == ACRE_INPUT_END;
  if (!acre_cache_parse_line (reader->input, &reader->dialect, reader->line->str, &path, &entry))
    return FALSE;
  reader->has_divided_blocks |= entry.estimate == ACRE_ESTIMATE_LENGTH;
  if (entry.n_links > 1)
    entry.inode = assign_inode (reader, &entry);
  unescape (reader->path, path, strlen (path));
  if (strlen (reader->path->str) != reader->path->len)
    return acre_input_fail (reader->input, _ ("a name holds a NUL byte"));

  if (reader->builder->tree != NULL)
    return add_entry (reader, &entry, is_folder_line && entry.kind == ACRE_KIND_FOLDER);
  if (entry.kind != ACRE_KIND_FOLDER)
    return acre_input_fail (reader->input, _ ("the first entry is not a folder"));
  return acre_builder_set_root (reader->builder, reader->path, &entry);
}

/* The path in a comment is not escaped, and so cut off if it holds a newline. */
static void
add_unreadable (Reader *reader, const char *path, gssize length, AcreKind kind, guint8 error)
{
  g_string_append_len (g_string_truncate (reader->path, 0), path, length);
  if (*path == '/')
    add_entry (reader, &(AcreEntry){ .kind = kind, .owner = ACRE_NO_OWNER, .error = error }, FALSE);
}

static void
mark_as_mount (Reader *reader)
{
  AcreTree *tree = reader->builder->tree;
  AcreEntry entry = acre_tree_entry (tree, reader->folder);
  guint32 n_children;

  acre_tree_children (tree, reader->folder, &n_children);
  entry.skip = ACRE_SKIP_MOUNT;
  if (n_children == 0 && reader->folder != ACRE_ROOT)
    acre_tree_update (tree, reader->folder, &entry);
}

/* What follows the prefix, or NULL. */
static const char *
after (const char *text, const char *prefix)
{
  return g_str_has_prefix (text, prefix) ? text + strlen (prefix) : NULL;
}

/* The cache-writer scripts tell in comments what they could not read or did not enter. */
static void
read_comment (Reader *reader, const char *comment)
{
  const char *reason = g_strrstr (comment, ": "), *path;

  if (g_str_has_prefix (comment, "# Elapsed time"))
    reader->expects_trailer = FALSE;
  else if ((path = after (comment, "# Can't open ")) != NULL && reason != NULL)
    add_unreadable (reader, path, reason - path, ACRE_KIND_FOLDER,
                    g_str_equal (reason, ": Permission denied") ? EACCES : ACRE_ERRNO_UNKNOWN);
  else if ((path = after (comment, "# lstat() failed for ")) != NULL)
    add_unreadable (reader, path, -1, ACRE_KIND_FILE, ACRE_ERRNO_UNKNOWN);
  else if (g_str_has_prefix (comment, "# Filesystem boundary at mount point"))
    mark_as_mount (reader);
}

/* The comments in front of the first entry tell the programs themselves, which separate their column titles
 * by tabs, from the scripts. */
static void
read_opening_comment (Reader *reader, const char *comment)
{
  const char *writer = after (comment, "# Generated by ");

  if (writer != NULL) {
    reader->is_script = TRUE;
    reader->expects_trailer = g_str_has_prefix (writer, "qdirstat-cache-writer") ||
                              g_str_has_prefix (writer, "kdirstat-cache-writer");
  } else if (g_str_has_prefix (comment, "# Type\t")) {
    reader->dialect.may_divide_sizes = !reader->is_script && !reader->dialect.has_owners;
  }
}

/* "[qdirstat 1.0 cache file]". After "kdirstat" comes the version of the program, not of the format. */
static gboolean
read_header (Reader *reader)
{
  double version;

  do {
    if (!read_line (reader))
      return FALSE;
  } while (reader->line->str[0] == '#');
  reader->is_kdirstat = g_str_has_prefix (reader->line->str, "[kdirstat");
  version = reader->is_kdirstat ? 1 : g_ascii_strtod (reader->line->str + strlen ("[qdirstat"), NULL);
  reader->dialect.has_owners = version >= 2;
  return version < 3 ||
         acre_input_fail (reader->input, _ ("this version of the format is not one that Acreage reads"));
}

/* KDirStat, K4DirStat and QDirStat before 1.7 write for each link its share of the file's size. */
static void
multiply_linked_sizes (AcreBuilder *builder)
{
  for (AcreNode node = 0; node < acre_tree_node_limit (builder->tree); node++) {
    AcreEntry entry = acre_tree_entry (builder->tree, node);
    guint32 n_listed;
    const AcreNode *links = acre_tree_links (builder->tree, node, &n_listed);

    if (n_listed == 0 || links[0] != node || entry.estimate != ACRE_ESTIMATE_USAGE)
      continue;
    if (!g_uint64_checked_mul (&entry.apparent_bytes, entry.apparent_bytes, entry.n_links))
      entry.apparent_bytes = G_MAXUINT64;
    acre_cache_estimate_usage (&entry);
    acre_builder_update (builder, node, &entry);
  }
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
    if (line->str[0] != '#')
      read_entry (&reader);
    else if (builder->tree == NULL)
      read_opening_comment (&reader, line->str);
    else
      read_comment (&reader, line->str);
  }
  if (builder->tree == NULL)
    acre_input_fail_cut_short (input);
  else if (reader.dialect.may_divide_sizes && (reader.is_kdirstat || reader.has_divided_blocks))
    multiply_linked_sizes (builder);
  if (reader.expects_trailer || reader.ends_in_entry)
    builder->warning = _ ("The snapshot may be cut short, so entries may be missing");
}
