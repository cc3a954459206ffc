/* Notices when something is mounted or unmounted in or above a root. */

#include "watch/mount-guard.h"

#include <fcntl.h>
#include <glib-unix.h>

#include "system/mounts.h"

struct _AcreMountGuard {
  char *real_root;
  const AcreTree *tree;
  AcreAgenda *agenda;
  void (*changed) (gpointer data);
  gpointer data;

  char *table;
  int fd;
  GSource *source;
};

/* Returns whether the mount point has to do with the root. */
static gboolean
note_mount_point (AcreMountGuard *guard, const char *path)
{
  const char *below = acre_path_below (path, guard->real_root);
  AcreNode node;

  if (below == NULL || *below == '\0')
    return acre_path_below (guard->real_root, path) != NULL;

  node = acre_tree_find_path (guard->tree, below + 1);
  if (node != ACRE_NO_NODE)
    acre_agenda_add_entry (guard->agenda, node);
  return TRUE;
}

void
acre_mount_guard_check (AcreMountGuard *guard)
{
  g_autofree char *before = g_steal_pointer (&guard->table);
  g_auto (GStrv) paths = NULL;
  gboolean relevant = FALSE;

  guard->table = acre_mount_table_read ();
  if (g_str_equal (before, guard->table))
    return;
  paths = acre_mount_table_diff (before, guard->table);
  for (gsize i = 0; paths[i] != NULL; i++)
    relevant |= note_mount_point (guard, paths[i]);
  if (relevant)
    guard->changed (guard->data);
}

static gboolean
on_table_changed (int fd, GIOCondition condition, gpointer guard)
{
  acre_mount_guard_check (guard);
  return G_SOURCE_CONTINUE;
}

AcreMountGuard *
acre_mount_guard_new (const char *real_root,
                      const AcreTree *tree,
                      AcreAgenda *agenda,
                      void (*changed) (gpointer data),
                      gpointer data)
{
  AcreMountGuard *guard = g_new (AcreMountGuard, 1);

  *guard = (AcreMountGuard){ g_strdup (real_root), tree, agenda, changed, data };
  guard->fd = open (ACRE_MOUNT_TABLE, O_RDONLY | O_CLOEXEC);
  guard->table = acre_mount_table_read ();
  /* The kernel flags the open table at each change. Polling ignores a descriptor of -1. */
  guard->source = g_unix_fd_source_new (guard->fd, G_IO_PRI);
  g_source_set_static_name (guard->source, "AcreMountGuard");
  g_source_set_callback (guard->source, G_SOURCE_FUNC (on_table_changed), guard, NULL);
  g_source_attach (guard->source, g_main_context_get_thread_default ());
  return guard;
}

void
acre_mount_guard_free (AcreMountGuard *guard)
{
  g_source_destroy (guard->source);
  g_source_unref (guard->source);
  if (guard->fd >= 0)
    close (guard->fd);
  g_free (guard->table);
  g_free (guard->real_root);
  g_free (guard);
}
