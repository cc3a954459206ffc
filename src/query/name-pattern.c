/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Matches names against a text or a glob, after folding both to one case. */

#include "query/name-pattern.h"

#include <string.h>

#include "tree/tree.h"

/* Folding at most doubles the length: a stray byte takes two in UTF-8. */
#define FOLDED_SIZE(length) (2 * (length) + 1)

#define EACH_BYTE(value) (G_GUINT64_CONSTANT (0x0101010101010101) * (value))

#define N_TABLED 0x10000

/* Names in ASCII, which nearly all are, are matched in one pass by the Shift-And algorithm. A state is a
 * place in the glob or in the plain text, and each set of states is a word. */
typedef struct {
  guint64 accepts[128]; /* by character: the states that it leads on from */
  guint64 first, last;
  guint64 loops; /* those that any character keeps, as at a star */
  guint n_states;
} Automaton;

struct _AcreNamePattern {
  Automaton ascii; /* has no states if the text is too long for it */
  char *text;      /* folded */
  char *required;  /* a part that every match contains, which rules out most names quickly */
  gboolean is_glob;
  const guint16 *table;
  char name[FOLDED_SIZE (ACRE_NAME_MAX)];
};

/* By way of upper case, so that forms such as the final sigma fold to the same letter. */
static gunichar
fold_character (gunichar character)
{
  return g_unichar_tolower (g_unichar_toupper (character));
}

/* g_utf8_casefold() and g_utf8_normalize() allocate for each name, which is too slow for a million. */
static const guint16 *
get_fold_table (void)
{
  static guint16 table[N_TABLED];
  static gsize filled;

  if (g_once_init_enter (&filled)) {
    for (gunichar character = 0; character < N_TABLED; character++)
      table[character] = fold_character (character);
    g_once_init_leave (&filled, TRUE);
  }
  return table;
}

/* Accents, the vowels and endings of Hangul, and the voicing marks of kana. */
static gboolean
may_combine (gunichar character)
{
  return (character >= 0x300 && character <= 0x36F) || (character >= 0x1161 && character <= 0x11C2) ||
         character == 0x3099 || character == 0x309A;
}

static gboolean
continues (guchar byte)
{
  return (byte & 0xC0) == 0x80;
}

/* The first two cases are most of the world's letters, for which a call into GLib is too slow. */
static gunichar
read_character (const char **text)
{
  const guchar *bytes = (const guchar *) *text;
  gunichar character;

  if (bytes[0] >= 0xC2 && bytes[0] <= 0xDF && continues (bytes[1]))
    character = (bytes[0] & 0x1F) << 6 | (bytes[1] & 0x3F);
  else if (bytes[0] >= 0xE1 && bytes[0] <= 0xEC && continues (bytes[1]) && continues (bytes[2]))
    character = (bytes[0] & 0x0F) << 12 | (bytes[1] & 0x3F) << 6 | (bytes[2] & 0x3F);
  else if ((character = g_utf8_get_char_validated (*text, -1)) >= (gunichar) -2)
    return (guchar) * (*text)++;
  *text += bytes[0] < 0xE0 ? 2 : bytes[0] < 0xF0 ? 3 : 4;
  return character;
}

static char *
write_character (char *end, gunichar character)
{
  if (character < 0x80 || character >= 0x800)
    return end + g_unichar_to_utf8 (character, end);
  end[0] = 0xC0 | character >> 6;
  end[1] = 0x80 | (character & 0x3F);
  return end + 2;
}

/* Folds eight bytes, if they are all ASCII. A byte's top bit tells how it compares with each end of A to Z.
 */
static gboolean
fold_word (const char *text, char *folded)
{
  guint64 word, is_upper;

  memcpy (&word, text, sizeof word);
  if ((word & EACH_BYTE (0x80)) != 0)
    return FALSE;
  is_upper = (word + EACH_BYTE (0x80 - 'A')) & ~(word + EACH_BYTE (0x7F - 'Z')) & EACH_BYTE (0x80);
  word |= is_upper >> 2;
  memcpy (folded, &word, sizeof word);
  return TRUE;
}

/* The last word overlaps the one before it. */
static gboolean
fold_ascii (const char *text, char *folded)
{
  gsize length = strlen (text), last = length - sizeof (guint64);

  if (length < sizeof (guint64))
    return FALSE;
  for (gsize i = 0; i < last; i += sizeof (guint64))
    if (!fold_word (text + i, folded + i))
      return FALSE;
  folded[length] = '\0';
  return fold_word (text + last, folded + last);
}

static void
fold (const guint16 *table, const char *text, char *folded)
{
  char *end = folded;

  if (fold_ascii (text, folded))
    return;

  while (*text != '\0') {
    gunichar character, composed;

    if ((guchar) *text < 0x80) {
      *end++ = table[(guchar) *text++];
      continue;
    }
    character = read_character (&text);
    if (may_combine (character) && end > folded &&
        g_unichar_compose (g_utf8_get_char (g_utf8_prev_char (end)), character, &composed)) {
      end = g_utf8_prev_char (end);
      character = composed;
    }
    end = write_character (end, character < N_TABLED ? table[character] : fold_character (character));
  }
  *end = '\0';
}

/* Only escapes that acre_text_from_name() makes: systemd's names hold a literal \x2d. */
static char *
unescape (const char *text)
{
  GString *bytes = g_string_new (NULL);

  while (*text != '\0') {
    int byte = g_str_has_prefix (text, "\\x") && g_ascii_isxdigit (text[2]) && g_ascii_isxdigit (text[3])
                   ? 16 * g_ascii_xdigit_value (text[2]) + g_ascii_xdigit_value (text[3])
                   : 0;
    gboolean is_escape = byte != 0 && !g_ascii_isprint (byte);

    g_string_append_c (bytes, is_escape ? byte : *text);
    text += is_escape ? strlen ("\\x00") : 1;
  }
  return g_string_free (bytes, FALSE);
}

/* The bracket that closes the set which `glob` opens, or NULL. A set's first member may be a bracket. */
static const char *
find_end_of_set (const char *glob)
{
  const char *first = glob + 1 + (glob[1] == '!' || glob[1] == '^');

  return *first != '\0' ? strchr (first + 1, ']') : NULL;
}

static gboolean
set_holds (const char *set, const char *end, gunichar character)
{
  gboolean negated = *set == '!' || *set == '^';

  for (set += negated; set < end; set = g_utf8_next_char (set)) {
    gunichar low = g_utf8_get_char (set);
    const char *next = g_utf8_next_char (set);

    if (*next == '-' && next + 1 < end)
      set = next + 1;
    if (low <= character && character <= g_utf8_get_char (set))
      return !negated;
  }
  return negated;
}

/* The rest of the glob if its start matches the name's first character, or NULL. */
static const char *
match_character (const char *glob, const char *name)
{
  const char *end = *glob == '[' ? find_end_of_set (glob) : NULL;

  if (end != NULL)
    return set_holds (glob + 1, end, g_utf8_get_char (name)) ? end + 1 : NULL;
  if (*glob == '?')
    return glob + 1;
  if (*glob != *name || ((guchar) *glob >= 0x80 && g_utf8_get_char (glob) != g_utf8_get_char (name)))
    return NULL;
  return g_utf8_next_char (glob);
}

/* The first place from which a star can be followed by the glob, or NULL. */
static const char *
find_start (const char *glob, const char *name)
{
  if (*glob != '?' && *glob != '[')
    return strchr (name, *glob);
  while (*name != '\0' && match_character (glob, name) == NULL)
    name = g_utf8_next_char (name);
  return *name != '\0' ? name : NULL;
}

/* Only the latest star is ever tried again, so no glob takes more than quadratic time. */
static gboolean
glob_matches (const char *glob, const char *name)
{
  const char *after_star = NULL, *tried = NULL;

  while (name != NULL && *name != '\0') {
    const char *rest;

    if (*glob == '*') {
      after_star = glob += strspn (glob, "*");
      if (*glob == '\0')
        return TRUE;
      name = tried = find_start (glob, name);
    } else if ((rest = match_character (glob, name)) != NULL) {
      glob = rest;
      name = g_utf8_next_char (name);
    } else if (after_star != NULL) {
      glob = after_star;
      name = tried = find_start (glob, g_utf8_next_char (tried));
    } else {
      return FALSE;
    }
  }
  return name != NULL && glob[strspn (glob, "*")] == '\0';
}

static char *
dup_longest_literal (const char *glob)
{
  const char *longest = glob;
  gsize longest_length = 0;

  while (*glob != '\0') {
    gsize length = strcspn (glob, "*?[");
    const char *end_of_set = *glob == '[' ? find_end_of_set (glob) : NULL;

    if (length > longest_length) {
      longest = glob;
      longest_length = length;
    }
    glob = end_of_set != NULL ? end_of_set + 1 : glob + MAX (length, 1);
  }
  return g_strndup (longest, longest_length);
}

static guint64
add_state (Automaton *automaton)
{
  return G_GUINT64_CONSTANT (1) << automaton->n_states++;
}

static void
add_text (Automaton *automaton, const guint16 *table, const char *text)
{
  guint64 state = add_state (automaton);

  automaton->first |= state;
  automaton->loops |= state;
  for (; *text != '\0'; text++, state = add_state (automaton)) {
    for (int c = 1; c < 128; c++)
      automaton->accepts[c] |= table[c] == (guchar) *text ? state : 0;
  }
  automaton->last |= state;
  automaton->loops |= state;
}

static void
add_glob (Automaton *automaton, const guint16 *table, const char *glob)
{
  guint64 state = add_state (automaton);

  automaton->first |= state;
  while (*glob != '\0') {
    const char *end_of_set = *glob == '[' ? find_end_of_set (glob) : NULL;

    if (*glob == '*') {
      automaton->loops |= state;
    } else {
      for (int c = 1; c < 128; c++)
        automaton->accepts[c] |= match_character (glob, (const char[]){ table[c], 0 }) != NULL ? state : 0;
      state = add_state (automaton);
    }
    glob = end_of_set != NULL ? end_of_set + 1 : g_utf8_next_char (glob);
  }
  automaton->last |= state;
}

static void
compile (AcreNamePattern *pattern)
{
  if ((strlen (pattern->text) + 1) * (pattern->is_glob ? 2 : 1) > 64)
    return;
  add_text (&pattern->ascii, pattern->table, pattern->text);
  if (pattern->is_glob)
    add_glob (&pattern->ascii, pattern->table, pattern->text);
}

/* Returns FALSE if the name is not ASCII. */
static gboolean
run (const Automaton *automaton, const char *name, gboolean *matches)
{
  guint64 states = automaton->first;

  for (; (signed char) *name > 0; name++)
    states = (states & automaton->accepts[(guchar) *name]) << 1 | (states & automaton->loops);
  *matches = (states & automaton->last) != 0;
  return *name == '\0';
}

AcreNamePattern *
acre_name_pattern_new (const char *text)
{
  g_autofree char *bytes = NULL;
  AcreNamePattern *pattern;

  g_return_val_if_fail (text != NULL, NULL);

  bytes = unescape (text);
  pattern = g_new0 (AcreNamePattern, 1);
  pattern->table = get_fold_table ();
  pattern->text = g_malloc (FOLDED_SIZE (strlen (bytes)));
  fold (pattern->table, bytes, pattern->text);
  pattern->is_glob = strpbrk (pattern->text, "*?[") != NULL;
  pattern->required = dup_longest_literal (pattern->text);
  compile (pattern);
  return pattern;
}

void
acre_name_pattern_free (AcreNamePattern *pattern)
{
  g_free (pattern->text);
  g_free (pattern->required);
  g_free (pattern);
}

gboolean
acre_name_pattern_matches (AcreNamePattern *pattern, const char *name)
{
  gboolean matches;

  if (pattern->ascii.n_states > 0 && run (&pattern->ascii, name, &matches))
    return matches;

  fold (pattern->table, name, pattern->name);
  if (strstr (pattern->name, pattern->required) == NULL)
    return FALSE;
  return !pattern->is_glob || glob_matches (pattern->text, pattern->name) ||
         strstr (pattern->name, pattern->text) != NULL;
}
