/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A shell pattern that is matched as by fnmatch() with no flags, and fast against long paths. */

#include "scan/glob.h"

#include <fnmatch.h>
#include <limits.h>
#include <string.h>

/* fnmatch() converts and walks all of a path for each entry, which is slow in a deep tree. So the literal
 * parts of a glob rule out most paths first. */
struct _AcreGlob {
  char *pattern;
  GStrv parts;       /* in order: the first starts every match and the last ends it; either may be empty */
  gsize tail_length; /* only this many bytes at the end of a text matter; 0 for all */
};

AcreGlob *
acre_glob_new (const char *pattern)
{
  g_autofree char *literals = g_strdup (pattern);
  char *first_set = strchr (literals, '['), *last_set = strrchr (literals, ']');
  AcreGlob *glob = g_new (AcreGlob, 1);

  /* Treat everything from the first "[" to the last "]" as a wildcard, and leave parsing it to fnmatch(). */
  if (first_set != NULL && last_set != NULL && first_set < last_set)
    memset (first_set, '*', last_set - first_set + 1);
  *glob = (AcreGlob){ g_strdup (pattern), g_strsplit_set (literals, "*?[\\", -1),
                      strrchr (pattern, '*') == pattern ? MB_LEN_MAX * strlen (pattern) : 0 };
  return glob;
}

void
acre_glob_free (AcreGlob *glob)
{
  g_free (glob->pattern);
  g_strfreev (glob->parts);
  g_free (glob);
}

static gboolean
contains_parts (const AcreGlob *glob, const char *text, const char *end)
{
  guint last = g_strv_length (glob->parts) - 1;
  gsize ending = strlen (glob->parts[last]);

  if ((gsize) (end - text) < ending || !g_str_equal (end - ending, glob->parts[last]) ||
      !g_str_has_prefix (text, glob->parts[0]))
    return FALSE;
  for (guint i = 1; i < last && text != NULL; i++)
    text = strstr (text, glob->parts[i]);
  return text != NULL;
}

gboolean
acre_glob_matches (const AcreGlob *glob, const char *text, gsize length)
{
  /* At a slash, so as not to split a character. */
  const char *cut = glob->tail_length > 0 && length > glob->tail_length
                        ? memrchr (text, '/', length - glob->tail_length)
                        : NULL;
  const char *start = cut != NULL ? cut : text;

  return contains_parts (glob, start, text + length) && fnmatch (glob->pattern, start, 0) == 0;
}

char *
acre_glob_dup_start (const char *pattern, const char **rest)
{
  GString *start = g_string_new (NULL);

  for (; strchr ("*?[", *pattern) == NULL; pattern++) {
    pattern += pattern[0] == '\\' && pattern[1] != '\0';
    g_string_append_c (start, *pattern);
  }
  *rest = pattern;
  return g_string_free (start, FALSE);
}

char *
acre_glob_dup_plain_reading (const char *pattern)
{
  g_autoptr (GString) plain = g_string_new (NULL);

  for (const char *next = pattern; *next != '\0'; next++) {
    if (next[0] == '\\' && next[1] != '\0' && strchr ("*?[]\\", next[1]) != NULL)
      g_string_append_c (plain, *next++);
    else if (*next == '\\' || *next == '[')
      g_string_append_c (plain, '\\');
    g_string_append_c (plain, *next);
  }
  return g_str_equal (plain->str, pattern) ? NULL : g_strdup (plain->str);
}
