/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Respells the path in an exclude, so that it can be compared with the paths of a scan. */

#include "scan/exclude-paths.h"

#include <fcntl.h>
#include <pwd.h>
#include <sys/stat.h>

#include "scan/excludes.h"
#include "scan/glob.h"

/* The kernel's limit for one path. */
#define MAX_LINKS 40

/* NULL if there is no such user. */
static char *
dup_home_of (const char *user)
{
  char buffer[4096];
  struct passwd record, *found = NULL;

  if (*user == '\0')
    return g_strdup (g_get_home_dir ());
  return getpwnam_r (user, &record, buffer, sizeof buffer, &found) == 0 && found != NULL
             ? g_strdup (found->pw_dir)
             : NULL;
}

char *
acre_exclude_expand (const char *pattern)
{
  const char *slash = strchrnul (pattern, '/');
  g_autofree char *start = NULL;
  g_autofree char *escaped = NULL;

  if (g_str_has_prefix (pattern, "file:")) {
    start = g_filename_from_uri (pattern, NULL, NULL);
    slash = "";
  } else if (*pattern == '~' && (*slash == '/' || pattern[1] == '\0')) {
    g_autofree char *user = g_strndup (pattern + 1, slash - pattern - 1);

    start = dup_home_of (user);
  }
  if (start == NULL)
    return g_strdup (pattern);
  escaped = acre_excludes_escape (start);
  return g_strconcat (escaped, slash, NULL);
}

char *
acre_exclude_normalize (const char *pattern)
{
  const char *slashes = g_uri_peek_scheme (pattern) != NULL ? strstr (pattern, "://") : NULL;
  gsize kept = slashes != NULL ? (gsize) (slashes + 3 - pattern) : *pattern == '/';
  g_auto (GStrv) names = g_strsplit (pattern + kept, "/", -1);
  GString *path = g_string_new_len (pattern, (gssize) kept);
  guint depth = 0;

  for (gsize i = 0; names[i] != NULL; i++) {
    gboolean is_up = g_str_equal (names[i], "..");

    if (is_up && depth > 0) {
      const char *slash = strrchr (path->str + kept, '/');

      g_string_truncate (path, slash != NULL ? (gsize) (slash - path->str) : kept);
      depth--;
    } else if (*names[i] != '\0' && !g_str_equal (names[i], ".") && (!is_up || kept == 0)) {
      g_string_append_printf (path, "%s%s", path->len > kept ? "/" : "", names[i]);
      depth += !is_up;
    }
  }
  return g_string_free (path, FALSE);
}

typedef struct {
  const char *real_root;
  struct stat root;
  const AcreMounts *mounts;
  GString *done; /* a path without links; empty for "/" */
  GString *rest; /* a pattern: empty, or starting with a slash */
  guint n_links;
} Resolver;

/* People exclude a mount because it hangs, or so that it is not mounted. */
static gboolean
is_safe_to_touch (const Resolver *resolver, const char *path)
{
  g_auto (GStrv) names = g_strsplit (path + 1, "/", -1);
  const AcreMountNode *node = acre_mounts_get_root (resolver->mounts);
  gboolean automounts = FALSE;

  if (acre_path_below (resolver->real_root, path) != NULL)
    return TRUE;
  for (gsize i = 0; names[i] != NULL; i++) {
    automounts = node != NULL && node->automounts;
    node = acre_mount_node_child (node, names[i]);
  }
  return !automounts && (node == NULL || !(node->automounts || (node->is_mount && node->is_remote)));
}

/* Takes the name. The result is NULL if it does not exist, or must not be looked at. */
static char *
find_child (const Resolver *resolver, char *name, struct stat *status)
{
  g_autofree char *path = g_strconcat (resolver->done->str, "/", name, NULL);

  g_free (name);
  return is_safe_to_touch (resolver, path) &&
                 fstatat (AT_FDCWD, path, status, AT_SYMLINK_NOFOLLOW | AT_NO_AUTOMOUNT) == 0
             ? g_steal_pointer (&path)
             : NULL;
}

/* A name with brackets or backslashes is taken as it is written if there is such an entry. */
static char *
find_named (const Resolver *resolver, const char *pattern, struct stat *status)
{
  const char *wildcard;
  g_autofree char *unescaped = acre_glob_dup_start (pattern, &wildcard);
  char *path = *wildcard == '\0' ? find_child (resolver, g_strdup (unescaped), status) : NULL;

  if (path == NULL && strpbrk (pattern, "*?") == NULL && !g_str_equal (pattern, unescaped))
    path = find_child (resolver, g_strdup (pattern), status);
  return path;
}

static gboolean
follow_link (Resolver *resolver, const char *path, gsize name_length)
{
  g_autofree char *target = g_file_read_link (path, NULL);
  g_autofree char *escaped = NULL;

  if (target == NULL || ++resolver->n_links > MAX_LINKS)
    return FALSE;
  escaped = acre_excludes_escape (target);
  g_string_insert (g_string_erase (resolver->rest, 1, (gssize) name_length), 1, escaped);
  if (*target == '/')
    g_string_truncate (resolver->done, 0);
  return TRUE;
}

/* Moves one name from `rest` to `done`, or replaces a link by its target. */
static gboolean
step (Resolver *resolver)
{
  gsize length = strcspn (resolver->rest->str + 1, "/");
  g_autofree char *name = g_strndup (resolver->rest->str + 1, length);
  g_autofree char *path = NULL;
  struct stat status;

  if (g_str_equal (name, "..")) {
    if (resolver->done->len > 0)
      g_string_truncate (resolver->done, strrchr (resolver->done->str, '/') - resolver->done->str);
  } else if (length > 0 && !g_str_equal (name, ".")) {
    gboolean is_last = resolver->rest->len == length + 1, is_root;

    path = find_named (resolver, name, &status);
    if (path == NULL)
      return FALSE;
    if (S_ISLNK (status.st_mode) && !(is_last && acre_path_below (path, resolver->real_root) != NULL))
      return follow_link (resolver, path, length);

    /* A bind mount of the root. Within the root, equal numbers are not trusted. */
    is_root = status.st_dev == resolver->root.st_dev && status.st_ino == resolver->root.st_ino &&
              acre_path_below (path, resolver->real_root) == NULL;
    g_string_assign (resolver->done, is_root ? resolver->real_root : path);
  }
  g_string_erase (resolver->rest, 0, (gssize) length + 1);
  return TRUE;
}

char *
acre_exclude_resolve (const char *pattern, const char *real_root, const AcreMounts *mounts)
{
  g_autoptr (GString) done = g_string_new (NULL);
  g_autoptr (GString) rest = g_string_new (pattern);
  Resolver resolver = { .real_root = real_root, .mounts = mounts, .done = done, .rest = rest };
  g_autofree char *escaped = NULL;

  if (stat (*real_root != '\0' ? real_root : "/", &resolver.root) == 0)
    while (rest->len > 0 && step (&resolver))
      ;
  escaped = acre_excludes_escape (done->str);
  g_string_prepend (rest, escaped);
  g_string_prepend_c (rest, '/');
  return acre_exclude_normalize (rest->str);
}
