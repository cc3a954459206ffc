/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The baseline: two threads that list every folder, call fstatat() on every entry, and keep nothing. It shows
 * how much of du's time the kernel takes in any case. It enters mounts, and uses whole paths.
 *
 * usage: bare-walk FOLDER */

#include <dirent.h>
#include <fcntl.h>
#include <glib.h>
#include <sys/stat.h>

static GAsyncQueue *folders;
static gint n_unfinished = 1; /* atomic */
static char the_end[1];

static void
read_folder (const char *path)
{
  DIR *folder = opendir (path);
  struct stat status;

  if (folder == NULL)
    return;
  for (const struct dirent *item; (item = readdir (folder)) != NULL;) {
    if (!g_str_equal (item->d_name, ".") && !g_str_equal (item->d_name, "..") &&
        fstatat (dirfd (folder), item->d_name, &status, AT_SYMLINK_NOFOLLOW) == 0 &&
        S_ISDIR (status.st_mode)) {
      g_atomic_int_inc (&n_unfinished);
      g_async_queue_push_front (folders, g_strconcat (path, "/", item->d_name, NULL));
    }
  }
  closedir (folder);
}

static gpointer
work (gpointer data)
{
  for (char *path; (path = g_async_queue_pop (folders)) != the_end; g_free (path)) {
    read_folder (path);
    if (g_atomic_int_dec_and_test (&n_unfinished))
      g_async_queue_push (folders, the_end);
  }
  g_async_queue_push (folders, the_end);
  return NULL;
}

int
main (int argc, char **argv)
{
  GThread *other;

  if (argc != 2)
    return 2;
  folders = g_async_queue_new ();
  g_async_queue_push (folders, g_strdup (argv[1]));
  other = g_thread_new ("walker", work, NULL);
  work (NULL);
  g_thread_join (other);
  return 0;
}
