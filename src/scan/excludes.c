/* Decides which entries a list of globs leaves out. */

#include "scan/excludes.h"

#include <fnmatch.h>
#include <string.h>

struct _AcreExcludes {
  GPtrArray *name_globs;
  GPtrArray *path_globs;
};

static void
add_glob (AcreExcludes *excludes, const char *glob)
{
  int length = strlen (glob);

  while (length > 1 && glob[length - 1] == '/')
    length--;

  if (memchr (glob, '/', length) == NULL)
    g_ptr_array_add (excludes->name_globs, g_strndup (glob, length));
  else
    g_ptr_array_add (excludes->path_globs,
                     g_strdup_printf ("%s%.*s", *glob == '/' ? "" : "*/", length, glob));
}

AcreExcludes *
acre_excludes_new (const char *const *globs)
{
  AcreExcludes *excludes = g_atomic_rc_box_new (AcreExcludes);

  excludes->name_globs = g_ptr_array_new_with_free_func (g_free);
  excludes->path_globs = g_ptr_array_new_with_free_func (g_free);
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
any_matches (const GPtrArray *globs, const char *text)
{
  for (guint i = 0; i < globs->len; i++)
    if (fnmatch (globs->pdata[i], text, 0) == 0)
      return TRUE;
  return FALSE;
}

gboolean
acre_excludes_match (const AcreExcludes *excludes, const char *folder_path, const char *name)
{
  g_autofree char *path = NULL;

  if (any_matches (excludes->name_globs, name))
    return TRUE;
  if (!acre_excludes_use_paths (excludes))
    return FALSE;

  path = g_strconcat (folder_path, g_str_has_suffix (folder_path, "/") ? "" : "/", name, NULL);
  return any_matches (excludes->path_globs, path);
}
