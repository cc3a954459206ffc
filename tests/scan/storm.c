/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Seeded random operations on a real folder. Many of them fail, as the name is taken or missing; that is part
 * of the storm. */

#include "storm.h"

#include <fcntl.h>
#include <ftw.h>
#include <glib/gstdio.h>
#include <stdio.h>

#include "support.h"

#define N_NAMES 8
#define MAX_WRITE 20000

struct _Storm {
  char *root;
  char *outside;
  char *last_move[2]; /* from and to */
  GRand *random;
  StormFlags flags;
  guint n_operations;
  GThread *thread;
  gint over; /* atomic */
};

static int
below (Storm *storm, int limit)
{
  return g_rand_int_range (storm->random, 0, limit);
}

/* Never through a symbolic link. */
static char *
pick_path (Storm *storm, const char *top)
{
  GString *path = g_string_new (top);
  GStatBuf status;

  do
    g_string_append_printf (path, "/%c", 'a' + below (storm, N_NAMES));
  while (g_lstat (path->str, &status) == 0 && S_ISDIR (status.st_mode) &&
         below (storm, path->len < strlen (top) + 5 ? 40 : 5) != 0);
  return g_string_free (path, FALSE);
}

/* Prefers an entry that exists. Most random paths do not, which would waste a short burst. */
static char *
pick_entry (Storm *storm, const char *top)
{
  char *path = pick_path (storm, top);
  GStatBuf status;

  for (int i = 0; i < N_NAMES && g_lstat (path, &status) != 0; i++) {
    g_free (path);
    path = pick_path (storm, top);
  }
  /* Now and then a folder on the way, which has more in it. */
  while (below (storm, 3) == 0 && strlen (path) > strlen (top) + 2)
    *strrchr (path, '/') = '\0';
  return path;
}

/* Often a folder that has just left, or the one that has taken its place, as those are easily confused. */
static const char *
pick_top (Storm *storm)
{
  const char *recent = storm->last_move[below (storm, 2)];

  if ((storm->flags & STORM_OUTSIDE) == 0)
    return storm->root;
  if (below (storm, 2) == 0 && recent != NULL && g_file_test (recent, G_FILE_TEST_IS_DIR))
    return recent;
  return below (storm, 4) == 0 ? storm->outside : storm->root;
}

/* `--verbose` shows what a seed does. Returns whether the call succeeded. */
static gboolean
note (int result, const char *operation, const char *path, const char *other)
{
  if (result == 0 && g_test_verbose ())
    g_test_message ("%s %s %s", operation, path, other != NULL ? other : "");
  return result == 0;
}

static gboolean
move (const char *from, const char *to)
{
  return note (rename (from, to), "rename", from, to);
}

static void
write_file (Storm *storm, const char *path)
{
  static const char zeros[MAX_WRITE];
  int length = below (storm, MAX_WRITE), fd;
  GStatBuf status;

  /* This would raise no event in the root, where the file may have another link. */
  if (g_str_has_prefix (path, storm->outside) && g_lstat (path, &status) == 0 && status.st_nlink > 1)
    return;
  fd = open (path, O_WRONLY | O_CREAT | O_NOFOLLOW | O_CLOEXEC | O_APPEND, 0644);
  if (!note (MIN (fd, 0), "write", path, NULL))
    return;
  if (length % 4 == 0)
    g_assert_no_errno (ftruncate (fd, length));
  else
    g_assert_cmpint (write (fd, zeros, length), ==, length);
  close (fd);
}

static void
make_filled_folder (Storm *storm, const char *path)
{
  if (!note (mkdir (path, 0755), "mkdir", path, NULL))
    return;
  for (int i = below (storm, 5); i > 0; i--) {
    g_autofree char *inner = pick_path (storm, path);

    if (below (storm, 3) == 0)
      note (mkdir (inner, 0755), "mkdir", inner, NULL);
    else
      write_file (storm, inner);
  }
}

static void
change_permissions (Storm *storm, const char *path)
{
  /* Not 0311: a folder that can be written but not read changes with nobody able to watch. */
  static const mode_t modes[] = { 0, 0644, 0755, 0755, 0755 };
  g_autofree char *folder = g_path_get_dirname (path);
  mode_t mode = modes[below (storm, G_N_ELEMENTS (modes))];

  if (strlen (folder) > strlen (storm->root) + 2)
    note (chmod (folder, mode), mode == 0755 ? "unlock" : "lock", folder, NULL);
}

static int
remove_one (const char *path, const struct stat *status, int type, struct FTW *position)
{
  remove (path);
  return 0;
}

void
remove_recursively (const char *path)
{
  nftw (path, remove_one, 16, FTW_DEPTH | FTW_PHYS | FTW_MOUNT);
}

static void
remove_all (const char *path)
{
  note (0, "rm -rf", path, NULL);
  remove_recursively (path);
}

/* The folder goes elsewhere, and one with files of the same names takes its place. */
static void
replace_with_lookalike (Storm *storm, const char *path, const char *other)
{
  if (!g_file_test (path, G_FILE_TEST_IS_DIR) || g_str_has_prefix (path, other))
    return;
  remove_all (other);
  if (!move (path, other) || !note (mkdir (path, 0755), "mkdir", path, NULL))
    return;
  for (int i = 0; i < N_NAMES; i++) {
    g_autofree char *original = g_strdup_printf ("%s/%c", other, 'a' + i);
    g_autofree char *copy = g_strdup_printf ("%s/%c", path, 'a' + i);

    if (g_file_test (original, G_FILE_TEST_EXISTS))
      write_file (storm, copy);
  }
  g_free (storm->last_move[0]);
  g_free (storm->last_move[1]);
  storm->last_move[0] = g_strdup (path);
  storm->last_move[1] = g_strdup (other);
}

static void operate (Storm *storm);

/* The entry is back in its place before long, though not always as it left. */
static void
move_and_return (Storm *storm, const char *path, const char *other)
{
  if (!move (path, other))
    return;
  if (below (storm, 2) == 0) {
    g_autofree char *inner = pick_path (storm, other);

    write_file (storm, inner);
  }
  if (below (storm, 2) == 0)
    operate (storm);
  move (other, path);
}

static void
lock_for_a_moment (Storm *storm, const char *path)
{
  int fd = open (path, O_RDONLY | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC);

  if (!note (fd < 0 ? fd : fchmod (fd, 0), "lock", path, NULL))
    return;
  operate (storm);
  note (fchmod (fd, 0755), "unlock", path, NULL);
  close (fd);
}

/* Only an empty folder can be renamed over. */
static void
replace (const char *path, const char *other)
{
  if (g_str_has_prefix (path, other) || g_str_has_prefix (other, path))
    return;
  remove_all (other);
  note (mkdir (other, 0755), "mkdir", other, NULL);
  move (path, other);
}

static void
operate (Storm *storm)
{
  g_autofree char *path = pick_path (storm, pick_top (storm));
  g_autofree char *entry = pick_entry (storm, pick_top (storm));
  g_autofree char *other = pick_entry (storm, pick_top (storm));
  g_autofree char *outside = g_strdup_printf ("%s/%c", storm->outside, 'a' + below (storm, N_NAMES));
  gboolean permissions = (storm->flags & STORM_PERMISSIONS) != 0;
  int dice = below (storm, 100);

  if (dice < 22)
    write_file (storm, dice < 12 ? path : entry);
  else if (dice < 38)
    make_filled_folder (storm, path);
  else if (dice < 42)
    replace_with_lookalike (storm, entry, outside);
  else if (dice < 56)
    move (entry, dice < 52 ? path : other);
  else if (dice < 60)
    note (renameat2 (AT_FDCWD, entry, AT_FDCWD, other, RENAME_EXCHANGE), "exchange", entry, other);
  else if (dice < 61)
    replace (entry, other);
  else if (dice < 65)
    move_and_return (storm, entry, dice < 63 ? path : outside);
  else if (dice < 73)
    note (remove (entry), "remove", entry, NULL);
  else if (dice < 76)
    remove_all (path);
  else if (dice < 80)
    move (entry, outside);
  else if (dice < 85)
    move (outside, path);
  else if (dice < 86)
    note (symlink ("nowhere", path), "symlink", path, NULL);
  else if (dice < 88 && permissions)
    change_permissions (storm, path);
  else if (dice < 91 && permissions)
    lock_for_a_moment (storm, entry);
  else if ((storm->flags & STORM_HARD_LINKS) != 0)
    note (link (entry, path), "link", entry, path);
}

Storm *
storm_new (const char *root, guint32 seed, StormFlags flags)
{
  Storm *storm = g_new (Storm, 1);

  *storm = (Storm){ g_strdup (root), acre_test_make_folder (), .random = g_rand_new_with_seed (seed),
                    .flags = flags };
  return storm;
}

void
storm_free (Storm *storm)
{
  g_clear_pointer (&storm->thread, g_thread_join);
  g_rand_free (storm->random);
  remove_recursively (storm->outside);
  remove_recursively (storm->root);
  g_free (storm->last_move[0]);
  g_free (storm->last_move[1]);
  g_free (storm->outside);
  g_free (storm->root);
  g_free (storm);
}

void
storm_set_flags (Storm *storm, StormFlags flags)
{
  storm->flags = flags;
}

void
storm_run (Storm *storm, guint n_operations)
{
  while (n_operations-- > 0)
    operate (storm);
}

static gpointer
run_in_thread (gpointer data)
{
  Storm *storm = data;

  for (guint done = 0, burst; done < storm->n_operations; done += burst) {
    burst = 1 + below (storm, 60);
    g_usleep (below (storm, 3000));
    storm_run (storm, burst);
  }
  g_atomic_int_set (&storm->over, TRUE);
  return NULL;
}

void
storm_start (Storm *storm, guint n_operations)
{
  g_clear_pointer (&storm->thread, g_thread_join);
  storm->n_operations = n_operations;
  storm->over = FALSE;
  storm->thread = g_thread_new ("storm", run_in_thread, storm);
}

gboolean
storm_is_over (Storm *storm)
{
  return g_atomic_int_get (&storm->over);
}
