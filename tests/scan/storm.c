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

static void
write_file (Storm *storm, const char *path, int flags)
{
  static const char zeros[MAX_WRITE];
  int length = below (storm, MAX_WRITE);
  int fd = open (path, O_WRONLY | O_CREAT | O_NOFOLLOW | O_CLOEXEC | flags, 0644);

  if (fd < 0)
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
  if (mkdir (path, 0755) != 0)
    return;
  for (int i = below (storm, 5); i > 0; i--) {
    g_autofree char *inner = pick_path (storm, path);

    if (below (storm, 3) == 0)
      mkdir (inner, 0755);
    else
      write_file (storm, inner, O_APPEND);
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
    chmod (folder, mode);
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
operate (Storm *storm)
{
  g_autofree char *path = pick_path (storm, storm->root);
  g_autofree char *other = pick_path (storm, storm->root);
  g_autofree char *outside = g_strdup_printf ("%s/%d", storm->outside, below (storm, N_NAMES));
  int dice = below (storm, 100);
  G_GNUC_UNUSED int ignored;

  if (dice < 25)
    write_file (storm, path, O_APPEND);
  else if (dice < 42)
    make_filled_folder (storm, path);
  else if (dice < 60)
    rename (path, other);
  else if (dice < 63)
    renameat2 (AT_FDCWD, path, AT_FDCWD, other, RENAME_EXCHANGE);
  else if (dice < 75)
    remove (path);
  else if (dice < 79)
    remove_recursively (path);
  else if (dice < 82)
    rename (path, outside);
  else if (dice < 86)
    rename (outside, path);
  else if (dice < 88)
    ignored = symlink ("nowhere", path);
  else if (dice < 89 && (storm->flags & STORM_PERMISSIONS) != 0)
    change_permissions (storm, path);
  else if ((storm->flags & STORM_HARD_LINKS) != 0)
    ignored = link (path, other);
}

Storm *
storm_new (const char *root, guint32 seed, StormFlags flags)
{
  Storm *storm = g_new (Storm, 1);

  *storm = (Storm){ g_strdup (root), acre_test_make_folder (), g_rand_new_with_seed (seed), flags };
  return storm;
}

void
storm_free (Storm *storm)
{
  g_clear_pointer (&storm->thread, g_thread_join);
  g_rand_free (storm->random);
  remove_recursively (storm->outside);
  remove_recursively (storm->root);
  g_free (storm->outside);
  g_free (storm->root);
  g_free (storm);
}

void
storm_run (Storm *storm, guint n_operations)
{
  while (n_operations-- > 0)
    operate (storm);
}

static gpointer
blow (gpointer data)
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
  storm->thread = g_thread_new ("storm", blow, storm);
}

gboolean
storm_is_over (Storm *storm)
{
  return g_atomic_int_get (&storm->over);
}
