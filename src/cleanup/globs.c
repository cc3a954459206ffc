/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Matches the patterns of the tables against bytes, whatever the locale. */

#include "cleanup/globs.h"

#include <string.h>

/* No pattern has more, and a path can have thousands. */
#define MAX_NAMES 8

static gboolean
matches (const char *glob, const char *end, const char *path)
{
  for (; glob < end && *glob != '*'; glob++, path++)
    if (*glob != *path)
      return FALSE;
  if (glob == end)
    return *path == '\0';
  for (; !matches (glob + 1, end, path); path++)
    if (*path == '\0' || *path == '/')
      return FALSE;
  return TRUE;
}

static const char *
next_glob (const char *glob)
{
  const char *bar = strchr (glob, '|');

  return bar != NULL ? bar + 1 : NULL;
}

gboolean
acre_globs_match (const char *globs, const char *path)
{
  for (const char *glob = globs; glob != NULL; glob = next_glob (glob))
    if (matches (glob, strchrnul (glob, '|'), path))
      return TRUE;
  return FALSE;
}

const char *
acre_globs_match_end (const char *globs, const char *path)
{
  const char *slash = path + strlen (path);

  for (guint i = 0; i < MAX_NAMES && (slash = memrchr (path, '/', slash - path)) != NULL; i++)
    if (acre_globs_match (globs, slash + 1))
      return slash + 1;
  return NULL;
}

static AcreNode
find (const char *glob, const AcreTree *tree, AcreNode folder)
{
  const char *end = glob + strcspn (glob, "/|");
  guint32 n_children;
  const AcreNode *children = acre_tree_children (tree, folder, &n_children);

  for (guint32 i = 0; i < n_children; i++) {
    AcreNode found;

    if (!matches (glob, end, acre_tree_name (tree, children[i])) ||
        acre_tree_kind (tree, children[i]) == ACRE_KIND_SYMLINK)
      continue;
    found = *end == '/' ? find (end + 1, tree, children[i]) : children[i];
    if (found != ACRE_NO_NODE)
      return found;
  }
  return ACRE_NO_NODE;
}

AcreNode
acre_globs_find (const char *globs, const AcreTree *tree, AcreNode folder)
{
  AcreNode found = ACRE_NO_NODE;

  for (const char *glob = globs; glob != NULL && found == ACRE_NO_NODE; glob = next_glob (glob))
    found = find (glob, tree, folder);
  return found;
}

gboolean
acre_name_is_repository (const char *name)
{
  return (*name == '.' || *name == '_') &&
         acre_globs_match (".git|.hg|.svn|.bzr|.jj|.sl|.pijul|.fslckout|_darcs", name);
}
