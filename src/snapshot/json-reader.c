/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Reads JSON value by value. */

#include "config.h"

#include "snapshot/json-reader.h"

#include <glib/gi18n.h>
#include <math.h>

/* Enough for any double in full. */
#define NUMBER_MAX 400

/* How deep a value that we do not know may nest. */
#define SKIPPED_DEPTH_MAX 256

static gboolean
fail_expecting (AcreInput *input, const char *expected)
{
  int byte = acre_input_peek (input);
  char found[sizeof "\\xFF"];

  if (byte == ACRE_INPUT_END)
    return acre_input_fail_cut_short (input);
  g_snprintf (found, sizeof found, g_ascii_isprint (byte) ? "%c" : "\\x%02X", byte);
  /* Translators: the first %s is "a number", "text in quotes" or the like, or punctuation. */
  return acre_input_fail (input, _ ("expected %s, but found “%s”"), expected, found);
}

gboolean
acre_json_accept (AcreInput *input, char character)
{
  if (acre_input_peek (input) != character && acre_input_skip_space (input) != character)
    return FALSE;
  input->next++;
  return TRUE;
}

gboolean
acre_json_expect (AcreInput *input, char character)
{
  char expected[sizeof "“.”"];

  if (acre_json_accept (input, character))
    return TRUE;
  g_snprintf (expected, sizeof expected, "“%c”", character);
  return fail_expecting (input, expected);
}

gboolean
acre_json_continues (AcreInput *input, char closing_bracket)
{
  if (acre_json_accept (input, ','))
    return TRUE;
  if (!acre_json_accept (input, closing_bracket))
    fail_expecting (input, closing_bracket == ']' ? _ ("“,” or “]”") : _ ("“,” or “}”"));
  return FALSE;
}

static gboolean
read_code_unit (AcreInput *input, gunichar *unit)
{
  *unit = 0;
  for (int i = 0; i < 4; i++, input->next++) {
    int digit = g_ascii_xdigit_value ((char) acre_input_peek (input));

    if (digit < 0)
      return fail_expecting (input, _ ("a hexadecimal digit"));
    *unit = *unit << 4 | digit;
  }
  return TRUE;
}

static gboolean
read_unicode_escape (AcreInput *input, GString *string)
{
  gunichar character, low;

  if (!read_code_unit (input, &character))
    return FALSE;

  if (character >= 0xD800 && character < 0xDC00 && acre_input_starts_with (input, "\\u", 2)) {
    input->next += 2;
    if (!read_code_unit (input, &low))
      return FALSE;
    character =
        low >= 0xDC00 && low < 0xE000 ? 0x10000 + ((character - 0xD800) << 10) + (low - 0xDC00) : 0xFFFD;
  }

  /* A lone surrogate in this range is how Python writes a byte that is not UTF-8. */
  if (character >= 0xDC80 && character <= 0xDCFF)
    g_string_append_c (string, (char) (character - 0xDC00));
  else
    g_string_append_unichar (string, g_unichar_validate (character) ? character : 0xFFFD);
  return TRUE;
}

static gboolean
read_escape (AcreInput *input, GString *string)
{
  static const char letters[] = "\"\\/bfnrt", meanings[] = "\"\\/\b\f\n\r\t";
  int letter = acre_input_peek (input);
  const char *known = letter > 0 ? strchr (letters, letter) : NULL;

  if (known == NULL && letter != 'u')
    return fail_expecting (input, _ ("an escape after the backslash"));
  input->next++;
  if (known == NULL)
    return read_unicode_escape (input, string);
  g_string_append_c (string, meanings[known - letters]);
  return TRUE;
}

static gboolean
read_string (AcreInput *input, GString *string, gboolean keep)
{
  if (!acre_json_accept (input, '"'))
    return fail_expecting (input, _ ("text in quotes"));

  g_string_truncate (string, 0);
  for (;;) {
    const guint8 *stop = input->next;
    int byte;

    while (stop < input->end && *stop != '"' && *stop != '\\' && *stop >= ' ')
      stop++;
    g_string_append_len (string, (const char *) input->next, stop - input->next);
    input->next = stop;
    if (!keep)
      g_string_truncate (string, 0);
    if (string->len > ACRE_JSON_STRING_MAX)
      return acre_input_fail (input, _ ("a name or text is longer than %'d bytes"), ACRE_JSON_STRING_MAX);

    byte = acre_input_peek (input);
    if (byte < ' ')
      return fail_expecting (input, _ ("a closing quote"));
    if (byte == '"' || byte == '\\')
      input->next++;
    if (byte == '"')
      return TRUE;
    if (byte == '\\' && !read_escape (input, string))
      return FALSE;
  }
}

gboolean
acre_json_read_string (AcreInput *input, GString *string)
{
  return read_string (input, string, TRUE);
}

gboolean
acre_json_read_key (AcreInput *input, GString *key)
{
  return acre_json_read_string (input, key) && acre_json_expect (input, ':');
}

static gboolean
is_part_of_number (int byte)
{
  return (byte >= '0' && byte <= '9') || byte == '-' || byte == '+' || byte == '.' || byte == 'e' ||
         byte == 'E';
}

/* Takes the characters of a number. `whole` is set if it is one without a sign that fits. */
static inline gboolean
take_number (AcreInput *input, char *text, guint64 *value, gboolean *whole)
{
  gsize length = 0;
  int byte = acre_input_skip_space (input);

  *whole = TRUE;
  for (*value = 0; is_part_of_number (byte) && length < NUMBER_MAX; byte = acre_input_peek (input)) {
    if (length == 0 && byte != '-' && (byte < '0' || byte > '9'))
      break;
    *whole = *whole && byte >= '0' && byte <= '9' && g_uint64_checked_mul (value, *value, 10) &&
             g_uint64_checked_add (value, *value, byte - '0');
    text[length++] = (char) *input->next++;
  }
  text[length] = '\0';
  return length > 0 || fail_expecting (input, _ ("a number"));
}

static gboolean
convert (AcreInput *input, const char *text, double *real)
{
  char *end;

  *real = g_ascii_strtod (text, &end);
  return *end == '\0' || fail_expecting (input, _ ("the rest of a number"));
}

gboolean
acre_json_read_number (AcreInput *input, guint64 *value, gboolean *negative)
{
  char text[NUMBER_MAX + 1];
  gboolean whole;
  double real;

  *negative = FALSE;
  if (!take_number (input, text, value, &whole))
    return FALSE;
  /* Whole numbers do not pass through a double, which would round inode numbers. */
  if (whole)
    return TRUE;
  if (!convert (input, text, &real))
    return FALSE;
  *negative = real < 0;
  *value = real < 0 ? 0 : real >= 0x1p64 ? G_MAXUINT64 : (guint64) real;
  return TRUE;
}

gboolean
acre_json_read_double (AcreInput *input, double *value)
{
  char text[NUMBER_MAX + 1];
  gboolean whole;
  guint64 unused;

  return take_number (input, text, &unused, &whole) && convert (input, text, value) &&
         (fabs (*value) <= G_MAXDOUBLE || fail_expecting (input, _ ("a smaller number")));
}

static gboolean
read_word (AcreInput *input, const char *word)
{
  for (const char *letter = word; *letter != '\0'; letter++, input->next++)
    if (acre_input_peek (input) != *letter)
      return fail_expecting (input, word);
  return TRUE;
}

gboolean
acre_json_read_boolean (AcreInput *input, gboolean *value)
{
  int first = acre_input_skip_space (input);

  if (first != 't' && first != 'f')
    return fail_expecting (input, _ ("“true” or “false”"));
  *value = first == 't';
  return read_word (input, *value ? "true" : "false");
}

static gboolean
skip_scalar (AcreInput *input)
{
  g_autoptr (GString) scratch = NULL;
  guint64 number;
  gboolean flag;

  switch (acre_input_skip_space (input)) {
  case '"':
    scratch = g_string_new (NULL);
    return read_string (input, scratch, FALSE);
  case 't':
  case 'f':
    return acre_json_read_boolean (input, &flag);
  case 'n':
    return read_word (input, "null");
  case ',':
  case ']':
  case '}':
    return fail_expecting (input, _ ("a value"));
  default:
    return acre_json_read_number (input, &number, &flag);
  }
}

gboolean
acre_json_skip_value (AcreInput *input)
{
  char closers[SKIPPED_DEPTH_MAX];
  guint depth = 0;

  do {
    char closer;

    if (depth > 0 && closers[depth - 1] == '}' && !(skip_scalar (input) && acre_json_expect (input, ':')))
      return FALSE;

    closer = acre_json_accept (input, '[') ? ']' : acre_json_accept (input, '{') ? '}' : '\0';
    if (closer == '\0') {
      skip_scalar (input);
    } else if (!acre_json_accept (input, closer)) {
      if (depth == SKIPPED_DEPTH_MAX)
        return acre_input_fail (input, _ ("a value is nested more than %d deep"), SKIPPED_DEPTH_MAX);
      closers[depth++] = closer;
      continue;
    }
    while (depth > 0 && !acre_json_continues (input, closers[depth - 1]))
      depth--;
  } while (depth > 0);
  return input->error == NULL;
}
