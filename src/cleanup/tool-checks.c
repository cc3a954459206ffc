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

/* What package managers and build tools keep among the packages. */
#define NODE_STATE                                                                                           \
  ".bin|.package-lock.json|.modules.yaml|.pnpm*|.yarn-*|.bun|.deno|.store|.cache|.tmp|.vite*|.prisma|"       \
  ".astro|.nitro|.mf|.svelte*|.vue-*|.DS_Store"

#define MAX_SCRIPT_BYTES (256 * 1024)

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

/* A pattern that starts otherwise, as with "!", leaves the folder out. */
static gboolean
has_pnpm_workspace_in_node_modules (const char *project)
{
  g_autofree char *text = read_text (project, "pnpm-workspace.yaml");

  return text != NULL && g_regex_match_simple ("[ \\['\"](\\./)?node_modules/", text, G_REGEX_RAW, 0);
}

static gboolean
has_unknown_hidden_entry (const AcreCandidate *candidate)
{
  guint32 n_children;
  const AcreNode *children = acre_tree_children (candidate->tree, candidate->node, &n_children);

  for (guint32 i = 0; i < n_children; i++) {
    const char *name = acre_tree_name (candidate->tree, children[i]);

    if (*name == '.' && !acre_globs_match (NODE_STATE, name))
      return TRUE;
  }
  return FALSE;
}

/* It has a command, a runtime of its own, or the marks of a published package. */
static gboolean
looks_like_program (const AcreCandidate *candidate, const char *manifest)
{
  return g_regex_match_simple ("\"(bin|_resolved|gitHead|productName|bundled?Dependencies)\"\\s*:", manifest,
                               G_REGEX_RAW, 0) ||
         acre_globs_find ("bin|node|node.exe|*.so|*.pak|*.asar|*.desktop", candidate->tree,
                          acre_tree_parent (candidate->tree, candidate->node)) != ACRE_NO_NODE;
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
      has_pnpm_workspace_in_node_modules (project) || has_unknown_hidden_entry (candidate) ||
      (lock == ACRE_NO_NODE && looks_like_program (candidate, manifest) &&
       acre_tracking_check (candidate->tracking, project) != ACRE_TRACKED_YES))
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

/* An installer makes each script start the environment's own Python. */
static gboolean
is_script_by_hand (const AcreCandidate *candidate, const char *name)
{
  g_autofree char *path = g_build_filename ("bin", name, NULL);
  g_autofree char *python = g_strconcat (strrchr (candidate->path, '/'), "/bin/py", NULL);
  g_autofree char *text = NULL;

  if (acre_globs_match ("python*|pip|pip3*|activate*|Activate*|deactivate*", name))
    return FALSE;
  text = acre_read_whole_file (candidate->path, path, MAX_SCRIPT_BYTES, NULL);
  if (text != NULL && strstr (text, python) != NULL)
    return FALSE;
  return g_str_has_suffix (name, ".py") || (text != NULL && g_str_has_prefix (text, "#!"));
}

static gboolean
has_script_by_hand (const AcreCandidate *candidate)
{
  AcreNode bin = acre_globs_find ("bin", candidate->tree, candidate->node);
  guint32 n_children = 0;
  const AcreNode *children =
      bin != ACRE_NO_NODE ? acre_tree_children (candidate->tree, bin, &n_children) : NULL;

  for (guint32 i = 0; i < n_children; i++)
    if (acre_tree_kind (candidate->tree, children[i]) == ACRE_KIND_FILE &&
        is_script_by_hand (candidate, acre_tree_name (candidate->tree, children[i])))
      return TRUE;
  return FALSE;
}

gboolean
acre_check_environment (AcreCandidate *candidate)
{
  g_autofree char *settings = read_text (candidate->path, "pyvenv.cfg");

  return settings != NULL && (g_str_has_prefix (settings, "home") || strstr (settings, "\nhome") != NULL) &&
         has (candidate, "lib|lib64|bin/python*") && !has_script_by_hand (candidate) &&
         (!has (candidate, "etc/*") || has (candidate, "etc/jupyter"));
}

/* Tags */

gboolean
acre_check_tag (AcreCandidate *candidate)
{
  return acre_cache_tag_is_at (AT_FDCWD, candidate->path);
}

/* A Maildir, or a repository of Borg or restic. Their files have no extensions to go by. */
static gboolean
is_mail_or_backup (const AcreCandidate *candidate)
{
  return (has (candidate, "cur|*/cur") && has (candidate, "new|*/new")) ||
         (has (candidate, "config") && has (candidate, "data/*"));
}

/* Cargo's tag outlives the project, and some people tag their programs to keep them out of backups. */
gboolean
acre_check_foreign_tag (AcreCandidate *candidate)
{
  g_autofree char *text = read_text (candidate->path, ACRE_CACHE_TAG_NAME);

  return acre_check_tag (candidate) && text != NULL && strstr (text, "created by cargo") == NULL &&
         !has (candidate, "bin|*/bin|src") && !is_mail_or_backup (candidate);
}
