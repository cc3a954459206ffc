/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Decides which entries a list of globs leaves out. */

#include "scan/excludes.h"

#include <fnmatch.h>
#include <limits.h>
#include <string.h>

#include "tree/tree.h"

/* fnmatch() converts and walks all of a path for each entry, which is slow in a deep tree. So the literal
 * parts of a glob rule out most paths first. */
typedef struct {
  char *pattern;
  GStrv parts;       /* in order: the first starts every match and the last ends it; either may be empty */
  gsize tail_length; /* only this many bytes at the end of a text matter; 0 for all */
} Glob;

struct _AcreExcludes {
  GPtrArray *name_globs;
  GPtrArray *path_globs;
};

/* Takes the pattern. */
static Glob *
glob_new (char *pattern)
{
  g_autofree char *literals = g_strdup (pattern);
  char *first_set = strchr (literals, '['), *last_set = strrchr (literals, ']');
  Glob *glob = g_new (Glob, 1);

  /* Treat everything from the first "[" to the last "]" as a wildcard, and leave parsing it to fnmatch(). */
  if (first_set != NULL && last_set != NULL && first_set < last_set)
    memset (first_set, '*', last_set - first_set + 1);
  *glob = (Glob){ pattern, g_strsplit_set (literals, "*?[\\", -1),
                  strrchr (pattern, '*') == pattern ? MB_LEN_MAX * strlen (pattern) : 0 };
  return glob;
}

static void
glob_free (gpointer data)
{
  Glob *glob = data;

  g_free (glob->pattern);
  g_strfreev (glob->parts);
  g_free (glob);
}

static gboolean
contains_parts (const Glob *glob, const char *text, const char *end)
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

static gboolean
glob_matches (const Glob *glob, const char *text, gsize length)
{
  /* At a slash, so as not to split a character. */
  const char *cut = glob->tail_length > 0 && length > glob->tail_length
                        ? memrchr (text, '/', length - glob->tail_length)
                        : NULL;
  const char *start = cut != NULL ? cut : text;

  return contains_parts (glob, start, text + length) && fnmatch (glob->pattern, start, 0) == 0;
}

static void
add_glob (AcreExcludes *excludes, const char *glob)
{
  int length = strlen (glob);

  while (length > 1 && glob[length - 1] == '/')
    length--;

  if (memchr (glob, '/', length) != NULL)
    g_ptr_array_add (excludes->path_globs,
                     glob_new (g_strdup_printf ("%s%.*s", *glob == '/' ? "" : "*/", length, glob)));
  else if (length > 0)
    g_ptr_array_add (excludes->name_globs, glob_new (g_strndup (glob, length)));
}

AcreExcludes *
acre_excludes_new (const char *const *globs)
{
  AcreExcludes *excludes = g_atomic_rc_box_new (AcreExcludes);

  excludes->name_globs = g_ptr_array_new_with_free_func (glob_free);
  excludes->path_globs = g_ptr_array_new_with_free_func (glob_free);
  for (; globs != NULL && *globs != NULL; globs++)
    add_glob (excludes, *globs);
  return excludes;
}

AcreExcludes *
acre_excludes_ref (AcreExcludes *excludes)
{
  return g_atomic_rc_box_acquire (excludes);
}

static void
excludes_clear (gpointer data)
{
  AcreExcludes *excludes = data;

  g_ptr_array_unref (excludes->name_globs);
  g_ptr_array_unref (excludes->path_globs);
}

void
acre_excludes_unref (AcreExcludes *excludes)
{
  g_atomic_rc_box_release_full (excludes, excludes_clear);
}

gboolean
acre_excludes_use_paths (const AcreExcludes *excludes)
{
  return excludes->path_globs->len > 0;
}

static gboolean
any_matches (const GPtrArray *globs, const char *text, gsize length)
{
  for (guint i = 0; i < globs->len; i++)
    if (glob_matches (globs->pdata[i], text, length))
      return TRUE;
  return FALSE;
}

gboolean
acre_excludes_match (const AcreExcludes *excludes, GString *folder_path, const char *name)
{
  gboolean matches = excludes->name_globs->len > 0 && any_matches (excludes->name_globs, name, strlen (name));
  gsize length;

  if (matches || !acre_excludes_use_paths (excludes))
    return matches;

  length = folder_path->len;
  acre_path_append (folder_path, name);
  matches = any_matches (excludes->path_globs, folder_path->str, folder_path->len);
  g_string_truncate (folder_path, length);
  return matches;
}

char *
acre_excludes_escape (const char *path)
{
  GString *glob = g_string_new (NULL);

  for (; *path != '\0'; path++) {
    if (strchr ("*?[\\", *path) != NULL)
      g_string_append_c (glob, '\\');
    g_string_append_c (glob, *path);
  }
  return g_string_free (glob, FALSE);
}
