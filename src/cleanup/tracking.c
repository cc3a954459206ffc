/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Finds the repositories above a folder, be they plain, worktrees or submodules, and asks their indexes. */

#include "cleanup/tracking.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>

#include "cleanup/address.h"
#include "cleanup/git-index.h"

#define MAX_TEXT_BYTES (1024 * 1024)

/* What a folder has. */
typedef struct {
  AcreGitIndex *index; /* or NULL */
  gboolean is_repository;
  gboolean is_unknown;
} Top;

struct _AcreTracking {
  GHashTable *tops; /* a folder's path, which is empty for "/" → Top */
};

static void
top_free (gpointer data)
{
  g_clear_pointer (&((Top *) data)->index, acre_git_index_free);
  g_free (data);
}

AcreTracking *
acre_tracking_new (void)
{
  AcreTracking *tracking = g_new (AcreTracking, 1);

  tracking->tops = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, top_free);
  return tracking;
}

void
acre_tracking_free (AcreTracking *tracking)
{
  g_hash_table_unref (tracking->tops);
  g_free (tracking);
}

static gboolean
may_exist (const char *folder, const char *name)
{
  g_autofree char *path = g_build_filename (folder, name, NULL);
  struct stat status;

  return lstat (path, &status) == 0 || (errno != ENOENT && errno != ENOTDIR);
}

static char *
resolve_from (const char *folder, const char *path)
{
  g_autofree char *joined = g_build_filename (*path == '/' ? "" : folder, path, NULL);

  return acre_dup_resolved_path (joined);
}

/* In a worktree or a submodule, ".git" is a file that names the folder. NULL if that cannot be found. */
static char *
dup_git_dir (const char *top)
{
  g_autofree char *path = resolve_from (top, ".git");
  g_autofree char *text = NULL;

  if (path == NULL || g_file_test (path, G_FILE_TEST_IS_DIR))
    return g_steal_pointer (&path);
  text = acre_read_whole_file (path, NULL, MAX_TEXT_BYTES, NULL);
  if (text == NULL || !g_str_has_prefix (text, "gitdir: "))
    return NULL;
  return resolve_from (top, g_strchomp (text) + strlen ("gitdir: "));
}

/* With core.worktree, the paths in the index start from another folder. */
static gboolean
names_other_top (const char *git_dir, const char *config, const char *top)
{
  g_autofree char *text = acre_read_whole_file (git_dir, config, MAX_TEXT_BYTES, NULL);
  g_auto (GStrv) lines = g_strsplit (text != NULL ? text : "", "\n", -1);

  for (gsize i = 0; lines[i] != NULL; i++) {
    char *equals = strchr (lines[i], '=');
    g_autofree char *named = NULL;

    if (equals == NULL)
      continue;
    *equals = '\0';
    if (g_ascii_strcasecmp (g_strstrip (lines[i]), "worktree") != 0)
      continue;
    named = resolve_from (git_dir, g_strstrip (equals + 1));
    if (g_strcmp0 (named, top) != 0)
      return TRUE;
  }
  return FALSE;
}

static gboolean
may_have_commits (const char *git_dir)
{
  g_autofree char *heads = g_build_filename (git_dir, "refs", "heads", NULL);
  g_autoptr (GDir) branches = g_dir_open (heads, 0, NULL);

  return may_exist (git_dir, "packed-refs") || may_exist (git_dir, "commondir") ||
         may_exist (git_dir, "reftable") || may_exist (git_dir, "logs") ||
         (branches != NULL && g_dir_read_name (branches) != NULL);
}

static Top
read_git (const char *folder)
{
  g_autofree char *git_dir = dup_git_dir (folder);
  AcreGitIndex *index;

  if (git_dir == NULL || names_other_top (git_dir, "config", folder) ||
      names_other_top (git_dir, "config.worktree", folder))
    return (Top){ .is_unknown = TRUE };
  index = acre_git_index_load (git_dir);
  if (index != NULL)
    return (Top){ index, .is_repository = TRUE };
  /* A new repository has no index yet. */
  return (Top){ .is_unknown = errno != ENOENT || may_have_commits (git_dir) };
}

static Top
read_top (const char *folder)
{
  static const char *const others[] = { ".hg", ".svn", ".bzr", ".sl", ".pijul", ".fslckout", "_darcs" };

  for (gsize i = 0; i < G_N_ELEMENTS (others); i++)
    if (may_exist (folder, others[i]))
      return (Top){ .is_unknown = TRUE };
  if (may_exist (folder, ".git"))
    return read_git (folder);
  return (Top){ .is_unknown = may_exist (folder, ".jj") };
}

static const Top *
get_top (AcreTracking *tracking, const char *folder)
{
  Top *top = g_hash_table_lookup (tracking->tops, folder);

  if (top == NULL) {
    top = g_new (Top, 1);
    *top = read_top (*folder != '\0' ? folder : "/");
    g_hash_table_insert (tracking->tops, g_strdup (folder), top);
  }
  return top;
}

AcreTracked
acre_tracking_check (AcreTracking *tracking, const char *folder)
{
  g_autofree char *above = g_strdup (folder);
  gboolean has_inner = FALSE, is_unknown = FALSE;

  for (char *end = above + strlen (above); end != NULL; end = strrchr (above, '/')) {
    const char *relative = folder + (end - above) + (*end == '/');
    const Top *top;

    *end = '\0';
    top = get_top (tracking, above);
    if (top->index != NULL && acre_git_index_tracks_below (top->index, relative))
      return ACRE_TRACKED_YES;
    /* The files of a submodule that has lost its ".git" are tracked by an index that is not at hand. */
    is_unknown |= top->is_unknown ||
                  (top->index != NULL && !has_inner && acre_git_index_is_in_submodule (top->index, relative));
    has_inner |= top->is_repository;
  }
  return is_unknown ? ACRE_TRACKED_UNKNOWN : ACRE_TRACKED_NO;
}
