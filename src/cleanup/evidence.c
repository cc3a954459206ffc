/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The checks that every folder must pass before it is called regenerable. Any doubt fails it. */

#include <string.h>

#include "cleanup/address.h"
#include "cleanup/globs.h"
#include "cleanup/rules.h"
#include "system/mounts.h"
#include "system/sandbox.h"
#include "tree/cursor.h"

/* Folders in which a project is an installed program, and no one's work. */
#define PROGRAM_FOLDERS                                                                                      \
  "usr|opt|snap|nix|node_modules|site-packages|dist-packages|steamapps|*.app|*.AppDir|squashfs-root|"        \
  "app.asar.unpacked|Program Files*"
#define SERVICE_FOLDERS "/var/lib|/var/www|/srv/www|/srv/http|/app"
/* The same, unless git tracks the project: repositories use these names too. */
#define LIKELY_PROGRAM_FOLDERS                                                                               \
  "apps|Apps|applications|Applications|programs|Programs|Games|extensions|plugins|addons|resources|"         \
  "Resources|lib|lib64|libexec"

static gboolean
is_cache_home (const char *path)
{
  g_autofree char *own = NULL;

  if (acre_globs_match_end (".cache|.var/app/*/cache", path) != NULL)
    return TRUE;
  own = acre_dup_resolved_path (g_get_user_cache_dir ());
  return g_strcmp0 (path, own) == 0;
}

gboolean
acre_rule_fits_path (const AcreRule *rule, const char *path)
{
  const char *start = acre_globs_match_end (rule->paths, path);
  g_autofree char *above = NULL;

  if (start == NULL || rule->category != ACRE_RULE_IN_CACHE)
    return start != NULL || rule->paths == NULL;
  above = g_strndup (path, start - path - 1);
  return is_cache_home (above);
}

/* What it holds */

static gboolean
is_head_of_bare_repository (const AcreTree *tree, AcreNode node)
{
  return g_str_equal (acre_tree_name (tree, node), "HEAD") &&
         acre_globs_find ("objects", tree, acre_tree_parent (tree, node)) != ACRE_NO_NODE;
}

/* Everything in it was read, and none of it is a repository. */
static gboolean
is_known_throughout (AcreCandidate *candidate)
{
  const AcreTree *tree = candidate->tree;
  g_auto (AcreCursor) cursor = acre_cursor_start (tree, candidate->node);

  if (acre_tree_totals (tree, candidate->node).errors > 0)
    return FALSE;
  while (acre_cursor_next (&cursor)) {
    if (cursor.leaving)
      continue;
    if (acre_tree_skip (tree, cursor.node) != ACRE_SKIP_NONE || acre_tree_is_unread (tree, cursor.node) ||
        acre_name_is_repository (acre_tree_name (tree, cursor.node)) ||
        is_head_of_bare_repository (tree, cursor.node))
      return FALSE;
    if (!acre_tree_is_folder (tree, cursor.node))
      candidate->newest = MAX (candidate->newest, acre_tree_mtime (tree, cursor.node));
  }
  return TRUE;
}

static gboolean
has_only_expected_children (const AcreCandidate *candidate)
{
  guint32 n_children;
  const AcreNode *children = acre_tree_children (candidate->tree, candidate->node, &n_children);

  for (guint32 i = 0; candidate->rule->children != NULL && i < n_children; i++)
    if (!acre_globs_match (candidate->rule->children, acre_tree_name (candidate->tree, children[i])))
      return FALSE;
  return TRUE;
}

/* Where it lies */

static gboolean
is_personal_folder (const char *path)
{
  g_autofree char *home = acre_dup_resolved_path (g_get_home_dir ());

  for (GUserDirectory which = 0; which < G_USER_N_DIRECTORIES; which++)
    if (g_strcmp0 (g_get_user_special_dir (which), path) == 0)
      return TRUE;
  return (home != NULL && acre_path_below (home, path) != NULL) || is_cache_home (path) ||
         acre_globs_match_end ("Desktop|Documents|Downloads|Music|Pictures|Photos|Videos|.config|.local|"
                               ".local/share|.local/state|.ssh|.gnupg",
                               path) != NULL;
}

/* Of the folders above, only those inside the home folder count if it lies there. */
static gboolean
lies_in (const char *path, const char *names)
{
  g_autofree char *home = acre_dup_resolved_path (g_get_home_dir ());
  const char *below = home != NULL ? acre_path_below (path, home) : NULL;
  g_auto (GStrv) above = g_strsplit (below != NULL ? below : path, "/", -1);

  for (gsize i = 0; above[i] != NULL && above[i + 1] != NULL; i++)
    if (acre_globs_match (names, above[i]))
      return TRUE;
  return FALSE;
}

/* People tag settings, mail and media too, to keep them out of backups. */
static gboolean
is_tagged_among_data (const AcreCandidate *candidate)
{
  return candidate->rule->category == ACRE_RULE_TAGGED &&
         lies_in (candidate->path,
                  ".config|.local|.var|.mozilla|.thunderbird|Music|Photos|Pictures|Videos") &&
         acre_globs_match_end ("*cache*|*Cache*|*cache*/*", candidate->path) == NULL;
}

static gboolean
belongs_to_service (const char *path)
{
  g_autofree char *above = g_strdup (path);

  for (char *slash; (slash = strrchr (above, '/')) != NULL; *slash = '\0')
    if (acre_globs_match (SERVICE_FOLDERS, above))
      return TRUE;
  return FALSE;
}

/* Hidden folders are where editors, version managers and the like install what they run. */
static gboolean
is_installed (const AcreCandidate *candidate)
{
  AcreRuleCategory category = candidate->rule->category;
  g_autofree char *path = acre_sandbox_dup_host_path (candidate->path);
  g_autofree char *project = g_path_get_dirname (candidate->path);

  if (acre_launchers_point_into (candidate->launchers,
                                 category == ACRE_RULE_DEPENDENCIES ? project : candidate->path))
    return TRUE;
  if (category == ACRE_RULE_IN_CACHE || category == ACRE_RULE_IN_HOME)
    return FALSE;
  if (lies_in (path, PROGRAM_FOLDERS) || belongs_to_service (path))
    return TRUE;
  return category != ACRE_RULE_TAGGED &&
         (lies_in (path, ".*") || (lies_in (path, LIKELY_PROGRAM_FOLDERS) &&
                                   acre_tracking_check (candidate->tracking, project) != ACRE_TRACKED_YES));
}

static void
find_project_beside (AcreCandidate *candidate)
{
  const AcreTree *tree = candidate->tree;
  AcreNode file = acre_globs_find (candidate->rule->projects, tree, acre_tree_parent (tree, candidate->node));
  g_autofree char *folder = g_path_get_dirname (candidate->path);

  if (file != ACRE_NO_NODE && acre_tree_kind (tree, file) == ACRE_KIND_FILE)
    candidate->project_file = g_build_filename (folder, acre_tree_name (tree, file), NULL);
}

gboolean
acre_candidate_verify (AcreCandidate *candidate)
{
  const AcreRule *rule = candidate->rule;

  find_project_beside (candidate);
  return has_only_expected_children (candidate) && !is_personal_folder (candidate->path) &&
         !is_tagged_among_data (candidate) && !is_installed (candidate) &&
         (rule->check == NULL || rule->check (candidate)) &&
         (rule->projects == NULL || candidate->project_file != NULL) && is_known_throughout (candidate) &&
         !acre_candidate_has_foreign_files (candidate) &&
         acre_tracking_check (candidate->tracking, candidate->path) == ACRE_TRACKED_NO;
}
