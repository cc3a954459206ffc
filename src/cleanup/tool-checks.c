/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The checks that read what one tool has written down. */

#include <fcntl.h>
#include <string.h>

#include "cleanup/address.h"
#include "cleanup/globs.h"
#include "cleanup/rules.h"
#include "system/cache-tag.h"
#include "system/mounts.h"

#define MAX_TEXT_BYTES (32 * 1024 * 1024)

#define LOCK_FILES "package-lock.json|npm-shrinkwrap.json|yarn.lock|pnpm-lock.yaml|bun.lock"

static char *
read_text (const char *folder, const char *name)
{
  return acre_read_whole_file (folder, name, MAX_TEXT_BYTES, NULL);
}

static gboolean
has (const AcreCandidate *candidate, const char *globs)
{
  return acre_globs_find (globs, candidate->tree, candidate->node) != ACRE_NO_NODE;
}

/* npm and its kin */

/* Appends the names of the packages. FALSE if a file lies among them, where no package manager puts one. */
static gboolean
list_packages (const AcreTree *tree, AcreNode folder, const char *scope, GPtrArray *names)
{
  guint32 n_children;
  const AcreNode *children = acre_tree_children (tree, folder, &n_children);

  for (guint32 i = 0; i < n_children; i++) {
    const char *name = acre_tree_name (tree, children[i]);

    if (*name == '.' || acre_tree_kind (tree, children[i]) == ACRE_KIND_SYMLINK)
      continue;
    if (!acre_tree_is_folder (tree, children[i]))
      return FALSE;
    if (*name != '@' || scope != NULL)
      g_ptr_array_add (names, scope != NULL ? g_strconcat (scope, "/", name, NULL) : g_strdup (name));
    else if (!list_packages (tree, children[i], name, names))
      return FALSE;
  }
  return TRUE;
}

/* npm writes "node_modules/NAME" in quotes, and the others NAME@VERSION. */
static const char *
find_package (const char *record, const char *from, const char *name)
{
  gsize length = strlen (name);

  for (const char *found = from; (found = strstr (found, name)) != NULL; found++)
    if (found > record && found[length] != '\0' &&
        (found[length] == '"' ? found[-1] == '/' : found[length] == '@' && strchr ("\n \"'/", found[-1])))
      return found;
  return NULL;
}

static int
compare_names (gconstpointer a, gconstpointer b)
{
  return strcmp (*(const char *const *) a, *(const char *const *) b);
}

/* A folder that the record lacks was put there by hand. The record is sorted, so each search goes on from the
 * last. */
static gboolean
record_lists_all (const AcreCandidate *candidate, const char *record)
{
  g_autoptr (GPtrArray) names = g_ptr_array_new_with_free_func (g_free);
  const char *last = record;

  if (!list_packages (candidate->tree, candidate->node, NULL, names))
    return FALSE;
  g_ptr_array_sort (names, compare_names);
  for (guint i = 0; last != NULL && i < names->len; i++) {
    last = find_package (record, last, names->pdata[i]);
    if (last == NULL)
      last = find_package (record, record, names->pdata[i]);
  }
  return last != NULL;
}

/* As a workspace or a local dependency. */
static gboolean
keeps_sources_in_node_modules (const char *manifest)
{
  const char *workspaces = strstr (manifest, "\"workspaces\"");
  const char *inside = workspaces != NULL ? strstr (workspaces, "node_modules") : NULL;

  return (inside != NULL && inside < strchrnul (workspaces, ']')) || strstr (manifest, ":node_modules/") ||
         strstr (manifest, ":./node_modules/");
}

/* A program that was shipped with its packages has neither a lock file nor a repository. */
gboolean
acre_check_node_modules (AcreCandidate *candidate)
{
  const AcreTree *tree = candidate->tree;
  g_autofree char *project = g_path_get_dirname (candidate->path);
  g_autofree char *manifest = read_text (project, "package.json");
  g_autofree char *record = NULL;
  AcreNode lock = acre_globs_find (LOCK_FILES, tree, acre_tree_parent (tree, candidate->node));

  if (manifest == NULL || keeps_sources_in_node_modules (manifest) ||
      (lock == ACRE_NO_NODE && acre_tracking_check (candidate->tracking, project) != ACRE_TRACKED_YES))
    return FALSE;

  if (has (candidate, ".package-lock.json") || lock == ACRE_NO_NODE)
    record = read_text (candidate->path, acre_tree_name (tree, candidate->marker));
  else
    record = read_text (project, acre_tree_name (tree, lock));
  if (record == NULL)
    return FALSE;
  /* Where the record names no package at all, the manager itself would remove whatever is there. */
  return (strstr (record, "node_modules/") == NULL && strchr (record, '@') == NULL) ||
         record_lists_all (candidate, record);
}

/* Meson and CMake */

static char *
dup_between (const char *text, const char *start, const char *ends)
{
  const char *found = text != NULL ? strstr (text, start) : NULL;

  if (found == NULL)
    return NULL;
  found += strlen (start);
  return g_strndup (found, strcspn (found, ends));
}

/* `source` is where the tool recorded the project. If nothing is there, both may have moved together, and
 * then the project is the one beside the folder. */
static gboolean
use_recorded_source (AcreCandidate *candidate, const char *source)
{
  g_autofree char *real = source != NULL && *source == '/' ? acre_dup_resolved_path (source) : NULL;
  g_autofree char *file = real != NULL ? g_build_filename (real, candidate->rule->projects, NULL) : NULL;

  if (has (candidate, candidate->rule->projects))
    return FALSE;
  if (file == NULL)
    return TRUE;
  if (acre_path_below (real, candidate->path) != NULL || !g_file_test (file, G_FILE_TEST_IS_REGULAR))
    return FALSE;
  g_free (candidate->project_file);
  candidate->project_file = g_steal_pointer (&file);
  return TRUE;
}

gboolean
acre_check_meson (AcreCandidate *candidate)
{
  g_autofree char *info = read_text (candidate->path, "meson-info/meson-info.json");
  g_autofree char *source = dup_between (info, "\"source\": \"", "\"");

  return use_recorded_source (candidate, source);
}

gboolean
acre_check_cmake (AcreCandidate *candidate)
{
  g_autofree char *cache = read_text (candidate->path, "CMakeCache.txt");
  g_autofree char *source = dup_between (cache, "CMAKE_HOME_DIRECTORY:INTERNAL=", "\r\n");

  return cache != NULL && (source != NULL || has (candidate, "CMakeFiles")) &&
         use_recorded_source (candidate, source);
}

/* Python */

gboolean
acre_check_environment (AcreCandidate *candidate)
{
  g_autofree char *settings = read_text (candidate->path, "pyvenv.cfg");

  return settings != NULL && (g_str_has_prefix (settings, "home") || strstr (settings, "\nhome") != NULL) &&
         has (candidate, "lib|lib64");
}

/* Tags */

gboolean
acre_check_tag (AcreCandidate *candidate)
{
  return acre_cache_tag_is_at (AT_FDCWD, candidate->path);
}

/* Cargo's tag outlives the project, and some people tag their programs to keep them out of backups. */
gboolean
acre_check_foreign_tag (AcreCandidate *candidate)
{
  g_autofree char *text = read_text (candidate->path, ACRE_CACHE_TAG_NAME);

  return acre_check_tag (candidate) && text != NULL && strstr (text, "created by cargo") == NULL &&
         !has (candidate, "bin|*/bin|src");
}
