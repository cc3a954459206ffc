/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Parses the line that describes one entry in a cache file of QDirStat or KDirStat:
 *
 *   TYPE PATH SIZE [UID GID PERMISSIONS] TIME [ALLOCATED |] [KEY: VALUE]...
 *
 * The writers disagree on what the header's version means, but nearly all write the time in hexadecimal and
 * nothing else so. The position of the time therefore tells which columns a line has. */

#include "config.h"

#include "snapshot/qdirstat-line.h"

#include <errno.h>
#include <glib/gi18n.h>

#include "text/text.h"

#define BLANKS " \t"

/* The format has blocks only for sparse files. Others are taken to fill clusters of this usual size. */
#define CLUSTER_SIZE 4096
#define BLOCK_SIZE 512

/* A shorter target lives in the inode. */
#define INLINE_SYMLINK_MAX 59

/* The number of columns in front of the time. QDirStat pads permissions with spaces after their leading zero,
 * so that those under 0100 make two columns. */
enum {
  NO_HEX_TIME = -1,
  SIZE_ONLY = 1,
  WITH_OWNER = 4,
  WITH_SPLIT_PERMISSIONS = 5,
};

typedef struct {
  AcreInput *input;
  char *cursor; /* the part of the line that is not read yet */
} Line;

static char *
skip_blanks (char *text)
{
  return text + strspn (text, BLANKS);
}

static char *
skip_field (char *text)
{
  text = skip_blanks (text);
  return text + strcspn (text, BLANKS);
}

/* Ends a field at `end`, and moves past it. */
static char *
take_up_to (Line *line, char *end)
{
  char *field = skip_blanks (line->cursor);

  line->cursor = end + (*end != '\0');
  *end = '\0';
  return field;
}

/* Empty at the end of the line. */
static char *
next_field (Line *line)
{
  return take_up_to (line, skip_field (line->cursor));
}

static gboolean
fail_at_field (Line *line, const char *expected, const char *field)
{
  g_autofree char *start = g_strndup (field, 40);
  g_autofree char *found = acre_text_from_name (start);

  if (acre_input_peek (line->input) == ACRE_INPUT_END && *line->cursor == '\0')
    return acre_input_fail_cut_short (line->input);
  return acre_input_fail (line->input, _ ("expected %s, but found “%s”"), expected, found);
}

static gboolean
is_hex (const char *field)
{
  return field[0] == '0' && g_ascii_tolower (field[1]) == 'x';
}

static int
count_before_time (char *text)
{
  for (int n = 0;; n++, text = skip_field (text)) {
    const char *digits = skip_blanks (text);

    digits += *digits == '-';
    if (is_hex (digits))
      return n > 0 ? n : NO_HEX_TIME;
    if (!g_ascii_isdigit (*digits))
      return NO_HEX_TIME;
  }
}

static gboolean
starts_with_details (char *text)
{
  int n = count_before_time (text);

  return n == SIZE_ONLY || n == WITH_OWNER || n == WITH_SPLIT_PERMISSIONS;
}

/* Decimal, or hexadecimal after 0x, and times a unit if one follows. Too large a number is clamped. */
static gboolean
parse_number (const char *field, guint64 *number)
{
  static const char units[] = "KMGT";
  const char *unit;
  char *end;

  *number = g_ascii_strtoull (field, &end, is_hex (field) ? 16 : 10);
  unit = *end != '\0' ? strchr (units, g_ascii_toupper (*end)) : NULL;
  if (unit != NULL && !g_uint64_checked_mul (number, *number, (guint64) 1024 << 10 * (unit - units)))
    *number = G_MAXUINT64;
  return g_ascii_isdigit (*field) && end[unit != NULL] == '\0';
}

static gboolean
read_number (Line *line, guint64 *number)
{
  const char *field = next_field (line);

  return parse_number (field, number) || fail_at_field (line, _ ("a number"), field);
}

/* QDirStat writes an ID from 2³¹ on as a negative number. */
static gboolean
read_id (Line *line, guint32 *id)
{
  const char *field = next_field (line);
  guint64 number;

  if (!parse_number (field + (*field == '-'), &number))
    return fail_at_field (line, _ ("a number"), field);
  *id = number > G_MAXUINT32 ? ACRE_NO_OWNER : *field == '-' ? -(guint32) number : (guint32) number;
  return TRUE;
}

/* A time before 1970 is written as a huge or a negative one, and is not kept. Nor is a fraction. */
static gboolean
read_time (Line *line, guint32 *time)
{
  char *field = next_field (line);
  gboolean negative = *field == '-' || g_str_has_prefix (field, "0x-");
  char *fraction = strchr (field, '.');
  guint64 number = 0;

  if (fraction != NULL)
    *fraction = '\0';
  if (!negative && !parse_number (field, &number))
    return fail_at_field (line, _ ("a number"), field);
  *time = number <= G_MAXUINT32 ? number : 0;
  return TRUE;
}

static gboolean
read_columns (Line *line, const AcreCacheDialect *dialect, AcreEntry *entry)
{
  int n_columns = count_before_time (line->cursor);
  guint32 unused;

  if (n_columns == NO_HEX_TIME)
    n_columns = dialect->has_owners ? WITH_OWNER : SIZE_ONLY;
  else if (!starts_with_details (line->cursor))
    return fail_at_field (line, _ ("a size and a time"), skip_blanks (line->cursor));

  if (!read_number (line, &entry->apparent_bytes))
    return FALSE;
  for (int i = SIZE_ONLY; i < n_columns; i++)
    if (!read_id (line, i == SIZE_ONLY ? &entry->owner : &unused))
      return FALSE;
  return read_time (line, &entry->mtime);
}

/* Qt6DirStat's reason for not reading a folder. */
static void
set_unread (AcreEntry *entry, const char *reason)
{
  entry->kind = ACRE_KIND_FOLDER;
  if (g_str_equal (reason, "excluded"))
    entry->skip = ACRE_SKIP_EXCLUDED;
  else if (g_str_equal (reason, "mountpoint"))
    entry->skip = ACRE_SKIP_MOUNT;
  else
    entry->error = g_str_equal (reason, "readerror") ? ACRE_ERRNO_UNKNOWN : EACCES;
}

/* Returns whether they give the disk usage. */
static gboolean
read_options (Line *line, AcreEntry *entry)
{
  gboolean has_usage = *skip_blanks (skip_field (line->cursor)) == '|' && read_number (line, &entry->bytes);
  guint64 number;

  for (const char *key; *(key = next_field (line)) != '\0';) {
    if (g_ascii_strcasecmp (key, "blocks:") == 0 && read_number (line, &number)) {
      entry->bytes = MIN (number, G_MAXUINT64 / BLOCK_SIZE) * BLOCK_SIZE;
      has_usage = TRUE;
    } else if (g_ascii_strcasecmp (key, "links:") == 0 && read_number (line, &number)) {
      entry->n_links = MIN (number, G_MAXUINT32);
    } else if (g_ascii_strcasecmp (key, "unread:") == 0) {
      set_unread (entry, next_field (line));
    }
  }
  return has_usage;
}

void
acre_cache_estimate_usage (AcreEntry *entry)
{
  if (entry->kind == ACRE_KIND_SYMLINK && entry->apparent_bytes <= INLINE_SYMLINK_MAX)
    return;
  entry->bytes = (MIN (entry->apparent_bytes, G_MAXINT64) + CLUSTER_SIZE - 1) / CLUSTER_SIZE * CLUSTER_SIZE;
  if (entry->bytes > 0)
    entry->estimate = ACRE_ESTIMATE_USAGE;
}

static gboolean
read_details (Line *line, const AcreCacheDialect *dialect, AcreEntry *entry)
{
  if (!read_columns (line, dialect, entry))
    return FALSE;
  if (!read_options (line, entry))
    acre_cache_estimate_usage (entry);
  else if (dialect->may_divide_sizes && entry->apparent_bytes == entry->bytes / MAX (entry->n_links, 1))
    acre_entry_estimate (entry, ACRE_ESTIMATE_LENGTH);
  return line->input->error == NULL;
}

static gboolean
find_kind (const char *word, gsize length, guint8 *kind)
{
  static const struct {
    const char *word;
    AcreKind kind;
  } kinds[] = {
    { "F", ACRE_KIND_FILE },           { "D", ACRE_KIND_FOLDER },        { "L", ACRE_KIND_SYMLINK },
    { "BlockDev", ACRE_KIND_SPECIAL }, { "CharDev", ACRE_KIND_SPECIAL }, { "FIFO", ACRE_KIND_SPECIAL },
    { "Socket", ACRE_KIND_SPECIAL },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (kinds); i++) {
    if (g_ascii_strncasecmp (word, kinds[i].word, length) == 0 && kinds[i].word[length] == '\0') {
      *kind = kinds[i].kind;
      return TRUE;
    }
  }
  return FALSE;
}

/* An entry that could not be measured has no type, or in Qt6DirStat's lines the type X. */
static gboolean
read_kind (Line *line, AcreEntry *entry)
{
  char *word = line->cursor, *end = skip_field (word);

  if (find_kind (word, end - word, &entry->kind)) {
    line->cursor = end;
    return TRUE;
  }
  if (*word == 'X' && end == word + 1 && strstr (end, "\t|") != NULL)
    line->cursor = end;
  else if (*word != '/' && !starts_with_details (end))
    return fail_at_field (line, _ ("a type of file"), next_field (line));

  entry->kind = *skip_blanks (line->cursor) == '/' ? ACRE_KIND_FOLDER : ACRE_KIND_FILE;
  entry->error = ACRE_ERRNO_UNKNOWN;
  return TRUE;
}

static const char *
read_path (Line *line)
{
  char *end = skip_field (line->cursor), *tab;

  if (starts_with_details (end))
    return take_up_to (line, end);

  /* QDirStat before 1.1 leaves out a name that starts with a colon. */
  if (g_str_has_prefix (line->cursor, "\t\t") && starts_with_details (line->cursor))
    return "(unnamed)";

  /* Some scripts do not escape spaces. */
  tab = strchr (end, '\t');
  if (tab != NULL && starts_with_details (tab))
    for (end = tab; end[-1] == ' '; end--)
      ;
  return take_up_to (line, end);
}

gboolean
acre_cache_parse_line (
    AcreInput *input, const AcreCacheDialect *dialect, char *text, const char **path, AcreEntry *entry)
{
  Line line = { input, text };

  *entry = (AcreEntry){ .owner = ACRE_NO_OWNER };
  if (!read_kind (&line, entry))
    return FALSE;
  *path = read_path (&line);

  /* Some scripts give a folder nothing but its path. */
  if (entry->kind == ACRE_KIND_FOLDER && **path != '\0' && *skip_blanks (line.cursor) == '\0' &&
      acre_input_peek (input) != ACRE_INPUT_END)
    return TRUE;
  return read_details (&line, dialect, entry);
}
