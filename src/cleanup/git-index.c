/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Parses git's index, as gitformat-index(5) describes it, into the set of folders that hold tracked files. */

#include "cleanup/git-index.h"

#include <errno.h>
#include <string.h>

#include "cleanup/address.h"

#define MAX_INDEX_BYTES ((gsize) 1 << 30)

#define HEADER_BYTES 12
#define STAT_BYTES 40 /* of an entry, before its object's name */
#define MODE_OFFSET 24
#define FLAG_EXTENDED 0x4000
#define NAME_LENGTH_MASK 0xFFF

#define MODE_TYPE_MASK 0170000
#define MODE_SPARSE_FOLDER 0040000
#define MODE_SUBMODULE 0160000

/* Sets of paths in lower case. */
struct _AcreGitIndex {
  GHashTable *folders;
  GHashTable *submodules;
  GHashTable *sparse; /* folders whose files are tracked, and not listed */
};

typedef struct {
  AcreGitIndex *index;
  const guint8 *at, *end;
  gsize hash_bytes;
  guint32 version;
  GString *path; /* of the last entry */
  char *shared;  /* the name of the file that holds the rest of a split index, or NULL */
} Parser;

static guint32
read_number (const guint8 *bytes, guint length)
{
  guint32 number = 0;

  for (guint i = 0; i < length; i++)
    number = number << 8 | bytes[i];
  return number;
}

static gsize
bytes_left (const Parser *parser)
{
  return parser->end - parser->at;
}

static gboolean
is_all_zero (const guint8 *bytes, gsize length)
{
  return bytes[0] == 0 && memcmp (bytes, bytes + 1, length - 1) == 0;
}

static void
cut_last_name (char *path)
{
  char *slash = strrchr (path, '/');

  *(slash != NULL ? slash : path) = '\0';
}

static void
add_entry (AcreGitIndex *index, const char *path, guint32 type)
{
  g_autofree char *folder = g_ascii_strdown (path, -1);

  /* The path of a sparse folder ends in a slash. */
  if (type != MODE_SUBMODULE)
    cut_last_name (folder);
  if (type == MODE_SUBMODULE || type == MODE_SPARSE_FOLDER)
    g_hash_table_add (type == MODE_SUBMODULE ? index->submodules : index->sparse, g_strdup (folder));
  for (; !g_hash_table_contains (index->folders, folder); cut_last_name (folder))
    g_hash_table_add (index->folders, g_strdup (folder));
}

/* In version 4 a path starts with a count of the bytes to drop from the end of the one before. */
static gboolean
keep_common_prefix (Parser *parser)
{
  gsize n_dropped = 0;

  while (bytes_left (parser) > 0 && n_dropped <= parser->path->len) {
    guint8 byte = *parser->at++;

    n_dropped = n_dropped << 7 | (byte & 0x7F);
    if ((byte & 0x80) == 0 && n_dropped <= parser->path->len) {
      g_string_truncate (parser->path, parser->path->len - n_dropped);
      return TRUE;
    }
    n_dropped++;
  }
  return FALSE;
}

static gboolean
parse_entry (Parser *parser)
{
  const guint8 *start = parser->at, *terminator;
  gsize fixed = STAT_BYTES + parser->hash_bytes + 2, length;
  guint32 flags;

  if (bytes_left (parser) < fixed + 2)
    return FALSE;
  flags = read_number (start + fixed - 2, 2);
  parser->at += fixed + ((flags & FLAG_EXTENDED) != 0 ? 2 : 0);
  if (parser->version < 4)
    g_string_truncate (parser->path, 0);
  else if (!keep_common_prefix (parser))
    return FALSE;

  terminator = memchr (parser->at, 0, bytes_left (parser));
  if (terminator == NULL)
    return FALSE;
  g_string_append_len (parser->path, (const char *) parser->at, terminator - parser->at);
  length = parser->version < 4 ? (terminator - start + 8) & ~(gsize) 7 : (gsize) (terminator - start + 1);
  if (length > (gsize) (parser->end - start) ||
      MIN (parser->path->len, NAME_LENGTH_MASK) != (flags & NAME_LENGTH_MASK))
    return FALSE;
  parser->at = start + length;

  /* In a split index, an entry without a path replaces one of the shared index and keeps its path. */
  if (parser->path->len > 0)
    add_entry (parser->index, parser->path->str, read_number (start + MODE_OFFSET, 4) & MODE_TYPE_MASK);
  return TRUE;
}

static gboolean
parse_link (Parser *parser, const guint8 *data, gsize length)
{
  GString *name;

  if (length < parser->hash_bytes || parser->shared != NULL)
    return FALSE;
  if (is_all_zero (data, parser->hash_bytes))
    return TRUE;
  name = g_string_new ("sharedindex.");
  for (gsize i = 0; i < parser->hash_bytes; i++)
    g_string_append_printf (name, "%02x", data[i]);
  parser->shared = g_string_free (name, FALSE);
  return TRUE;
}

/* An extension whose signature starts with a capital is optional. Any other changes what the entries mean. */
static gboolean
parse_extension (Parser *parser)
{
  const guint8 *signature = parser->at;
  gsize length;

  if (bytes_left (parser) < 8)
    return FALSE;
  length = read_number (signature + 4, 4);
  if (length > bytes_left (parser) - 8)
    return FALSE;
  parser->at += 8 + length;
  if (memcmp (signature, "link", 4) == 0)
    return parse_link (parser, signature + 8, length);
  return g_ascii_isupper (*signature) || memcmp (signature, "sdir", 4) == 0;
}

/* With index.skipHash, git writes zeros in place of the checksum. */
static gboolean
has_checksum (const guint8 *data, gsize length, GChecksumType type)
{
  g_autoptr (GChecksum) checksum = g_checksum_new (type);
  guint8 digest[32];
  gsize hash_bytes = g_checksum_type_get_length (type);

  if (length < HEADER_BYTES + hash_bytes)
    return FALSE;
  if (is_all_zero (data + length - hash_bytes, hash_bytes))
    return TRUE;
  g_checksum_update (checksum, data, length - hash_bytes);
  g_checksum_get_digest (checksum, digest, &hash_bytes);
  return memcmp (digest, data + length - hash_bytes, hash_bytes) == 0;
}

static gboolean
parse (AcreGitIndex *index, const guint8 *data, gsize length, GChecksumType type, char **shared)
{
  g_autoptr (GString) path = g_string_new (NULL);
  Parser parser = { index, .hash_bytes = g_checksum_type_get_length (type), .path = path };
  gboolean valid;

  if (!has_checksum (data, length, type) || memcmp (data, "DIRC", 4) != 0)
    return FALSE;
  parser.at = data + HEADER_BYTES;
  parser.end = data + length - parser.hash_bytes;
  parser.version = read_number (data + 4, 4);
  valid = parser.version >= 2 && parser.version <= 4;
  for (guint32 n_left = read_number (data + 8, 4); valid && n_left > 0; n_left--)
    valid = parse_entry (&parser);
  while (valid && bytes_left (&parser) > 0)
    valid = parse_extension (&parser);

  if (valid)
    *shared = g_steal_pointer (&parser.shared);
  g_free (parser.shared);
  return valid;
}

/* Returns an errno value or 0. */
static int
add_file (AcreGitIndex *index, const char *git_dir, const char *name, char **shared)
{
  gsize length;
  g_autofree guint8 *data = (guint8 *) acre_read_whole_file (git_dir, name, MAX_INDEX_BYTES, &length);

  if (data == NULL)
    return errno;
  return parse (index, data, length, G_CHECKSUM_SHA1, shared) ||
                 parse (index, data, length, G_CHECKSUM_SHA256, shared)
             ? 0
             : EINVAL;
}

static GHashTable *
path_set_new (void)
{
  return g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
}

/* The entries that a split index deletes from its shared part still count, which errs on the safe side. */
AcreGitIndex *
acre_git_index_load (const char *git_dir)
{
  AcreGitIndex *index = g_new (AcreGitIndex, 1);
  char *shared = NULL, *nested = NULL;
  int failure;

  *index = (AcreGitIndex){ path_set_new (), path_set_new (), path_set_new () };
  failure = add_file (index, git_dir, "index", &shared);
  if (shared != NULL && (add_file (index, git_dir, shared, &nested) != 0 || nested != NULL))
    failure = EINVAL;
  g_free (shared);
  g_free (nested);
  if (failure != 0)
    g_clear_pointer (&index, acre_git_index_free);
  errno = failure;
  return index;
}

void
acre_git_index_free (AcreGitIndex *index)
{
  g_hash_table_unref (index->folders);
  g_hash_table_unref (index->submodules);
  g_hash_table_unref (index->sparse);
  g_free (index);
}

static gboolean
lies_in_any (GHashTable *set, const char *folder)
{
  g_autofree char *above = g_ascii_strdown (folder, -1);

  do
    cut_last_name (above);
  while (*above != '\0' && !g_hash_table_contains (set, above));
  return *above != '\0';
}

gboolean
acre_git_index_tracks_below (const AcreGitIndex *index, const char *folder)
{
  g_autofree char *lower = g_ascii_strdown (folder, -1);

  return g_hash_table_contains (index->folders, lower) || lies_in_any (index->sparse, folder);
}

gboolean
acre_git_index_is_in_submodule (const AcreGitIndex *index, const char *folder)
{
  return lies_in_any (index->submodules, folder);
}
