/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Escapes a file name so that it is safe to show. */

#include "system/name-text.h"

#define ZERO_WIDTH_NON_JOINER 0x200C
#define ZERO_WIDTH_JOINER 0x200D

static gboolean
needs_escape (gunichar character)
{
  switch (g_unichar_type (character)) {
  case G_UNICODE_CONTROL:
  case G_UNICODE_LINE_SEPARATOR:
  case G_UNICODE_PARAGRAPH_SEPARATOR:
    return TRUE;
  case G_UNICODE_FORMAT:
    /* The joiners are part of ordinary Persian words and of emoji. */
    return character <= 0xFFFF && character != ZERO_WIDTH_NON_JOINER && character != ZERO_WIDTH_JOINER;
  default:
    /* XML has no way to spell these two. */
    return character == 0xFFFE || character == 0xFFFF;
  }
}

char *
acre_text_from_name (const char *name)
{
  GString *text = g_string_new (NULL);

  while (*name != '\0') {
    gunichar character = g_utf8_get_char_validated (name, -1);

    if (!g_unichar_validate (character) || (character < 0x80 && needs_escape (character))) {
      g_string_append_printf (text, "\\x%02X", (guchar) *name++);
      continue;
    }
    if (needs_escape (character))
      g_string_append_printf (text, "\\u%04X", character);
    else
      g_string_append_unichar (text, character);
    name = g_utf8_next_char (name);
  }
  return g_string_free (text, FALSE);
}
