/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Decides which entries below a root a list of patterns leaves out. */

#include "scan/excludes.h"

#include <string.h>

#include "scan/exclude-paths.h"
#include "scan/glob.h"
#include "tree/tree.h"

/* Patterns without wildcards are looked up, so that a long list of them costs nothing. */
typedef struct {
  GHashTable *literals;
  GPtrArray *globs;
  gsize longest_literal;
} PatternSet;

struct _AcreExcludeMatcher {
  char *location, *real_root; /* without a slash at the end; the second may be NULL */

  /* What each set is matched against. */
  PatternSet names;
  PatternSet below; /* the path from the root, with a slash in front */
  PatternSet whole; /* the location and that path */
  PatternSet real;  /* the real root and that path */
};

struct _AcreExcludes {
  GStrv patterns;
  char *working_folder; /* as a pattern, or NULL */

  GMutex lock;
  GHashTable *matchers; /* location → AcreExcludeMatcher */
};

static void
set_add_reading (PatternSet *set, const char *pattern)
{
  const char *wildcard;
  g_autofree char *start = acre_glob_dup_start (pattern, &wildcard);

  if (set->literals == NULL) {
    set->literals = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
    set->globs = g_ptr_array_new_with_free_func ((GDestroyNotify) acre_glob_free);
  }
  if (*wildcard != '\0') {
    g_ptr_array_add (set->globs, acre_glob_new (pattern));
  } else {
    set->longest_literal = MAX (set->longest_literal, strlen (start));
    g_hash_table_add (set->literals, g_steal_pointer (&start));
  }
}

/* "Photos [2020]" may be a name as it stands. Two stars between slashes may stand for no folder at all. */
static void
set_add (PatternSet *set, const char *pattern)
{
  g_autofree char *plain = acre_glob_dup_plain_reading (pattern);

  set_add_reading (set, pattern);
  if (plain != NULL)
    set_add_reading (set, plain);
  if (strstr (pattern, "/**/") != NULL) {
    g_autoptr (GString) direct = g_string_new (pattern);

    g_string_replace (direct, "/**/", "/", 0);
    set_add_reading (set, direct->str);
  }
}

static gboolean
set_is_used (const PatternSet *set)
{
  return set->literals != NULL;
}

static gboolean
set_matches (const PatternSet *set, const char *text, gsize length)
{
  if (!set_is_used (set))
    return FALSE;
  if (length <= set->longest_literal && g_hash_table_contains (set->literals, text))
    return TRUE;
  for (guint i = 0; i < set->globs->len; i++)
    if (acre_glob_matches (set->globs->pdata[i], text, length))
      return TRUE;
  return FALSE;
}

static void
set_clear (PatternSet *set)
{
  g_clear_pointer (&set->literals, g_hash_table_unref);
  g_clear_pointer (&set->globs, g_ptr_array_unref);
}

static gboolean
matches_text (const char *pattern, const char *text)
{
  g_autoptr (AcreGlob) glob = acre_glob_new (pattern);

  return acre_glob_matches (glob, text, strlen (text));
}

/* What follows the root in a pattern that spells it out, or NULL. */
static const char *
skip_root (const char *pattern, const char *root)
{
  for (; *root != '\0'; root++, pattern++) {
    pattern += pattern[0] == '\\' && pattern[1] == *root;
    if (*pattern != *root)
      return NULL;
  }
  return pattern[0] == '/' && pattern[1] != '\0' ? pattern : NULL;
}

/* Returns whether the pattern can match below the root, as it is spelt in `root`. */
static gboolean
add_for_spelling (AcreExcludeMatcher *matcher, const char *pattern, const char *root, PatternSet *set)
{
  const char *below = skip_root (pattern, root), *wildcard;
  g_autofree char *start = acre_glob_dup_start (pattern, &wildcard);

  if (below != NULL) {
    set_add (&matcher->below, below);
    return TRUE;
  }
  /* One that ends in a star and matches the root would leave nothing of the folder that was asked for. */
  if (*wildcard == '\0' || !g_str_has_prefix (root, start) ||
      (g_str_has_suffix (pattern, "*") && matches_text (pattern, root)))
    return FALSE;
  set_add (set, pattern);
  return TRUE;
}

static gboolean
add_whole_path (AcreExcludeMatcher *matcher, const char *pattern, const AcreMounts *mounts)
{
  g_autofree char *normal = acre_exclude_normalize (pattern);

  if (matcher->real_root != NULL && *pattern == '/') {
    g_autofree char *resolved = acre_exclude_resolve (pattern, matcher->real_root, mounts);
    gboolean applies = add_for_spelling (matcher, resolved, matcher->real_root, &matcher->real);

    /* With a wildcard in the root's part, either spelling may be the one that matches. */
    if (applies && (skip_root (resolved, matcher->real_root) != NULL ||
                    (g_str_equal (matcher->real_root, matcher->location) && g_str_equal (resolved, normal))))
      return TRUE;
    return add_for_spelling (matcher, normal, matcher->location, &matcher->whole) || applies;
  }
  return add_for_spelling (matcher, normal, matcher->location, &matcher->whole);
}

static gboolean
is_uri (const char *pattern)
{
  const char *scheme = g_uri_peek_scheme (pattern);

  return scheme != NULL && g_str_has_prefix (pattern + strlen (scheme), "://");
}

static gboolean
starts_with_dots (const char *pattern)
{
  return g_str_has_prefix (pattern, "./") || g_str_has_prefix (pattern, "../");
}

static gboolean
has_inner_slash (const char *pattern)
{
  const char *slash = strchr (pattern, '/');

  return slash != NULL && (slash == pattern || slash[strspn (slash, "/")] != '\0');
}

/* As for du, the pattern may start where the root's own argument does. */
static gboolean
add_from_working_folder (AcreExcludeMatcher *matcher,
                         const char *pattern,
                         const char *folder,
                         const AcreMounts *mounts)
{
  g_autofree char *path = NULL;

  /* "cache/" and a star is for caches below a root of that name, not for all that is in the root. */
  if (folder == NULL || *pattern == '*' ||
      (!starts_with_dots (pattern) && g_str_has_suffix (pattern, "/*") && strchr (pattern, '/')[2] == '\0'))
    return FALSE;
  path = g_strconcat (folder, "/", pattern, NULL);
  return add_whole_path (matcher, path, mounts);
}

static void
add_relative_path (AcreExcludeMatcher *matcher,
                   const char *pattern,
                   const char *folder,
                   const AcreMounts *mounts)
{
  g_autofree char *normal = acre_exclude_normalize (pattern);
  g_autofree char *below = g_strconcat (starts_with_dots (pattern) ? "/" : "*/", normal, NULL);

  if (!add_from_working_folder (matcher, pattern, folder, mounts) || !starts_with_dots (pattern))
    set_add (&matcher->below, below);
  /* A leading star may stand for no folder at all. */
  if (g_str_has_prefix (normal, "*/") || g_str_has_prefix (normal, "**/"))
    set_add (&matcher->below, normal);
}

/* In a URI the root is escaped and the names below it are not. On the command line, a plain path may be one
 * on the root's server. */
static void
add_on_server (AcreExcludeMatcher *matcher, const char *pattern, gboolean takes_paths)
{
  g_autofree char *root = g_uri_unescape_string (matcher->location, NULL);
  g_autofree char *normal = acre_exclude_normalize (pattern);
  g_autofree char *unescaped = is_uri (pattern) ? g_uri_unescape_string (normal, NULL) : NULL;
  const char *below = NULL;

  if (root != NULL && unescaped != NULL)
    below = skip_root (unescaped, root);
  else if (root != NULL && takes_paths)
    below = skip_root (normal, strchrnul (strstr (root, "://") + 3, '/'));
  if (below != NULL)
    set_add (&matcher->below, below);
}

static void
add_pattern (AcreExcludeMatcher *matcher, const char *pattern, const char *folder, const AcreMounts *mounts)
{
  if (*pattern == '/' || is_uri (pattern)) {
    add_whole_path (matcher, pattern, mounts);
    if (is_uri (matcher->location))
      add_on_server (matcher, pattern, folder != NULL);
  } else if (has_inner_slash (pattern)) {
    add_relative_path (matcher, pattern, folder, mounts);
  } else if (*pattern != '\0') {
    g_autofree char *name = g_strndup (pattern, strcspn (pattern, "/"));

    set_add (&matcher->names, name);
  }
}

static char *
dup_without_last_slash (const char *path)
{
  return path != NULL ? g_strndup (path, strlen (path) - g_str_has_suffix (path, "/")) : NULL;
}

static AcreExcludeMatcher *
matcher_new (const AcreExcludes *excludes, const char *location, const char *real_root)
{
  AcreExcludeMatcher *matcher = g_new0 (AcreExcludeMatcher, 1);
  g_autofree char *table =
      real_root != NULL && acre_excludes_use_paths (excludes) ? acre_mount_table_read () : NULL;
  g_autoptr (AcreMounts) mounts = table != NULL ? acre_mounts_new (table, "/", TRUE) : NULL;

  matcher->location = dup_without_last_slash (location);
  matcher->real_root = dup_without_last_slash (real_root);
  for (gsize i = 0; excludes->patterns[i] != NULL; i++)
    add_pattern (matcher, excludes->patterns[i], excludes->working_folder, mounts);
  return matcher;
}

static void
matcher_free (gpointer data)
{
  AcreExcludeMatcher *matcher = data;

  g_free (matcher->location);
  g_free (matcher->real_root);
  set_clear (&matcher->names);
  set_clear (&matcher->below);
  set_clear (&matcher->whole);
  set_clear (&matcher->real);
  g_free (matcher);
}

AcreExcludes *
acre_excludes_new (const char *const *patterns, const char *working_folder)
{
  AcreExcludes *excludes = g_atomic_rc_box_new0 (AcreExcludes);
  guint n_patterns = patterns != NULL ? g_strv_length ((GStrv) patterns) : 0;

  excludes->patterns = g_new0 (char *, n_patterns + 1);
  for (guint i = 0; i < n_patterns; i++)
    excludes->patterns[i] = acre_exclude_expand (patterns[i]);
  excludes->working_folder = working_folder != NULL ? acre_excludes_escape (working_folder) : NULL;
  g_mutex_init (&excludes->lock);
  excludes->matchers = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, matcher_free);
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

  g_strfreev (excludes->patterns);
  g_free (excludes->working_folder);
  g_mutex_clear (&excludes->lock);
  g_hash_table_unref (excludes->matchers);
}

void
acre_excludes_unref (AcreExcludes *excludes)
{
  g_atomic_rc_box_release_full (excludes, excludes_clear);
}

gboolean
acre_excludes_use_paths (const AcreExcludes *excludes)
{
  for (gsize i = 0; excludes->patterns[i] != NULL; i++)
    if (has_inner_slash (excludes->patterns[i]))
      return TRUE;
  return FALSE;
}

const AcreExcludeMatcher *
acre_excludes_for_root (AcreExcludes *excludes, const char *location, const char *real_root)
{
  AcreExcludeMatcher *matcher, *made;

  g_mutex_lock (&excludes->lock);
  matcher = g_hash_table_lookup (excludes->matchers, location);
  g_mutex_unlock (&excludes->lock);
  if (matcher != NULL)
    return matcher;

  /* Without the lock, so that a root that hangs does not hold up the others. */
  made = matcher_new (excludes, location, real_root);
  g_mutex_lock (&excludes->lock);
  matcher = g_hash_table_lookup (excludes->matchers, location);
  if (matcher == NULL)
    g_hash_table_insert (excludes->matchers, g_strdup (location), matcher = made);
  else
    matcher_free (made);
  g_mutex_unlock (&excludes->lock);
  return matcher;
}

gboolean
acre_exclude_matcher_uses_paths (const AcreExcludeMatcher *matcher)
{
  return set_is_used (&matcher->below) || set_is_used (&matcher->whole) || set_is_used (&matcher->real);
}

static gboolean
matches_path (const AcreExcludeMatcher *matcher, const char *path, gsize length)
{
  gsize root_length = strlen (matcher->location);
  g_autofree char *real = NULL;

  if (set_matches (&matcher->below, path + root_length, length - root_length) ||
      set_matches (&matcher->whole, path, length))
    return TRUE;
  if (!set_is_used (&matcher->real))
    return FALSE;
  real = g_strconcat (matcher->real_root, path + root_length, NULL);
  return set_matches (&matcher->real, real, strlen (real));
}

gboolean
acre_exclude_matcher_match (const AcreExcludeMatcher *matcher, GString *folder_path, const char *name)
{
  gboolean matches = set_is_used (&matcher->names) && set_matches (&matcher->names, name, strlen (name));
  gsize length;

  if (matches || !acre_exclude_matcher_uses_paths (matcher))
    return matches;

  length = folder_path->len;
  acre_path_append (folder_path, name);
  matches = matches_path (matcher, folder_path->str, folder_path->len);
  g_string_truncate (folder_path, length);
  return matches;
}

gboolean
acre_exclude_matcher_concerns (const AcreExcludeMatcher *matcher, const char *path)
{
  GHashTableIter iter;
  const char *literal;

  if (matches_path (matcher, path, strlen (path)))
    return TRUE;
  if (!set_is_used (&matcher->below))
    return FALSE;
  g_hash_table_iter_init (&iter, matcher->below.literals);
  while (g_hash_table_iter_next (&iter, (gpointer *) &literal, NULL))
    if (acre_path_below (literal, path + strlen (matcher->location)) != NULL)
      return TRUE;
  return FALSE;
}

gboolean
acre_exclude_names_path (const char *pattern)
{
  return has_inner_slash (pattern) &&
         (strchr ("/~", *pattern) != NULL || starts_with_dots (pattern) || strpbrk (pattern, "*?") == NULL);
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
