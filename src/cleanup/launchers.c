/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Collects the paths that links, scripts, desktop entries and services name. */

#include "cleanup/launchers.h"

#include <dirent.h>
#include <string.h>
#include <unistd.h>

#include "cleanup/address.h"
#include "cleanup/globs.h"

/* A longer file is a program of its own, and no wrapper. */
#define MAX_SCRIPT_BYTES 16384

/* The distribution's own scripts name no user's folders, and are many. */
#define SYSTEM_FOLDERS "/usr/bin|/usr/sbin|/bin|/sbin|/usr/games"

struct _AcreLaunchers {
  GHashTable *targets; /* set of the named paths, and of all folders above them */
  GHashTable *read;    /* set of the folders that were read */
};

/* Only the folder is resolved: an environment's "python" is a link that leads out of it. */
static void
add_target (AcreLaunchers *launchers, const char *path)
{
  g_autofree char *folder = g_path_get_dirname (path);
  g_autofree char *name = g_path_get_basename (path);
  g_autofree char *real = acre_dup_resolved_path (folder);
  g_autofree char *target = real != NULL ? g_build_filename (real, name, NULL) : NULL;

  while (target != NULL && *target != '\0' && g_hash_table_add (launchers->targets, g_strdup (target)))
    *strrchr (target, '/') = '\0';
}

static void
add_link (AcreLaunchers *launchers, const char *folder, const char *path)
{
  g_autofree char *text = g_file_read_link (path, NULL);
  g_autofree char *first = NULL, *last = NULL;

  if (text == NULL)
    return;
  first = g_build_filename (*text == '/' ? "" : folder, text, NULL);
  add_target (launchers, first);
  last = acre_dup_resolved_path (path);
  if (last != NULL)
    add_target (launchers, last);
}

/* The length of a spelling of the home folder at the start of the text, or 0. */
static gsize
home_prefix_length (const char *text)
{
  static const char *const spellings[] = { "~/", "$HOME/", "${HOME}/", "$HOME\"/", "%h/" };

  for (gsize i = 0; i < G_N_ELEMENTS (spellings); i++)
    if (g_str_has_prefix (text, spellings[i]))
      return strlen (spellings[i]) - 1;
  return 0;
}

/* Where a path with spaces ends is not known, so each word's end counts. */
static void
add_paths_in_text (AcreLaunchers *launchers, const char *text, const char *home)
{
  for (const char *start = text; *start != '\0'; start++) {
    gsize skipped = home_prefix_length (start);
    const char *rest = start + skipped, *line_end;

    if (*rest != '/' || (start > text && strchr (" \t\n\"'=!:", start[-1]) == NULL))
      continue;
    line_end = rest + strcspn (rest, "\n\"';:");
    for (const char *end = rest + 1; end <= line_end; end++)
      if (end == line_end || *end == ' ') {
        g_autofree char *path = g_strdup_printf ("%s%.*s", skipped > 0 ? home : "", (int) (end - rest), rest);

        add_target (launchers, path);
      }
  }
}

static void
add_folder (AcreLaunchers *launchers, const char *folder, const char *home)
{
  gboolean reads_scripts = !acre_globs_match (SYSTEM_FOLDERS, folder);
  DIR *listing = g_hash_table_add (launchers->read, g_strdup (folder)) ? opendir (folder) : NULL;
  const struct dirent *child;

  if (listing == NULL)
    return;
  while ((child = readdir (listing)) != NULL) {
    g_autofree char *path = g_build_filename (folder, child->d_name, NULL);
    g_autofree char *text = NULL;

    if (child->d_type == DT_LNK || child->d_type == DT_UNKNOWN)
      add_link (launchers, folder, path);
    if (reads_scripts && (child->d_type == DT_REG || child->d_type == DT_UNKNOWN))
      text = acre_read_whole_file (path, NULL, MAX_SCRIPT_BYTES, NULL);
    if (text != NULL)
      add_paths_in_text (launchers, text, home);
  }
  closedir (listing);
}

void
acre_launchers_add_home (AcreLaunchers *launchers, const char *home)
{
  static const char *const folders[] = {
    "bin", ".local/bin", ".local/share/applications", ".config/autostart", ".config/systemd/user",
  };

  for (gsize i = 0; i < G_N_ELEMENTS (folders); i++) {
    g_autofree char *folder = g_build_filename (home, folders[i], NULL);

    add_folder (launchers, folder, home);
  }
}

AcreLaunchers *
acre_launchers_new (void)
{
  AcreLaunchers *launchers = g_new (AcreLaunchers, 1);
  g_auto (GStrv) path = g_strsplit (g_getenv ("PATH") != NULL ? g_getenv ("PATH") : "", ":", -1);

  launchers->targets = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  launchers->read = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  for (gsize i = 0; path[i] != NULL; i++)
    if (*path[i] == '/') {
      add_target (launchers, path[i]);
      add_folder (launchers, path[i], g_get_home_dir ());
    }
  add_folder (launchers, "/usr/local/bin", g_get_home_dir ());
  add_folder (launchers, "/etc/systemd/system", g_get_home_dir ());
  acre_launchers_add_home (launchers, g_get_home_dir ());
  return launchers;
}

void
acre_launchers_free (AcreLaunchers *launchers)
{
  g_hash_table_unref (launchers->targets);
  g_hash_table_unref (launchers->read);
  g_free (launchers);
}

gboolean
acre_launchers_point_into (const AcreLaunchers *launchers, const char *folder)
{
  return g_hash_table_contains (launchers->targets, folder);
}
