/* One inotify descriptor and its watches, within a budget that leaves other programs their share. */

#include "watch/watches.h"

#include <errno.h>
#include <sys/inotify.h>
#include <unistd.h>

/* IN_CLOSE_WRITE also tells of writes through mmap, and of preallocated space that is given back. */
#define FOLDER_EVENTS                                                                                        \
  (IN_CREATE | IN_DELETE | IN_MODIFY | IN_ATTRIB | IN_CLOSE_WRITE | IN_MOVE | IN_EXCL_UNLINK)

/* The whole process takes at most one in so many of the user's watches. If they run out even so, it gives one
 * in so many of its own back. */
#define SHARE_DIVISOR 2
#define GIVE_BACK_DIVISOR 4

/* The kernel's smallest default, for when it does not tell. */
#define ASSUMED_LIMIT 8192

/* Watches removed in one go. Each is a system call in the main loop, and puts an event in the queue. */
#define MAX_DROPS 1024

/* A folder that left the tree keeps its watch until there are this many more watches than folders, and one
 * more for so many folders. Finding them takes a look at every watch. */
#define STALE_SLACK 64
#define FOLDERS_PER_STALE 16

struct _AcreWatches {
  GObject parent_instance;

  int fd;

  /* Only for the tree store's thread. */
  GHashTable *dirty;  /* set of AcreWatch */
  gboolean has_stale; /* more than could be dropped in one go */

  GMutex lock;          /* guards all below */
  GHashTable *by_inode; /* set of AcreWatch, which it owns */
  GHashTable *by_descriptor;
  GHashTable
      *spent; /* set of those without a descriptor whose last read has ended, until they are collected */
  guint n_being_read; /* so perhaps not in the tree yet */
  guint share;
  guint ceiling; /* lower than the share once the system has run out */
};

G_DEFINE_FINAL_TYPE (AcreWatches, acre_watches, G_TYPE_OBJECT)

/* Atomic: the watches of all tables. */
static gint n_in_process;

static guint
watch_hash (gconstpointer data)
{
  const AcreWatch *watch = data;

  return acre_identity (watch->device, watch->inode, 0);
}

static gboolean
watch_equal (gconstpointer a, gconstpointer b)
{
  const AcreWatch *first = a, *second = b;

  return first->device == second->device && first->inode == second->inode;
}

static void
watch_free (gpointer data)
{
  AcreWatch *watch = data;

  acre_chores_clear (&watch->chores);
  g_clear_pointer (&watch->renamed, g_hash_table_unref);
  g_free (watch);
}

static guint
read_limit (const char *path, guint fallback)
{
  g_autofree char *text = NULL;

  return g_file_get_contents (path, &text, NULL, NULL) ? MIN (g_ascii_strtoull (text, NULL, 10), G_MAXINT)
                                                       : fallback;
}

static guint
budget_locked (AcreWatches *self)
{
  guint elsewhere = g_atomic_int_get (&n_in_process) - g_hash_table_size (self->by_descriptor);

  return MIN (self->ceiling, self->share - MIN (self->share, elsewhere));
}

static void
set_descriptor_locked (AcreWatches *self, AcreWatch *watch, int descriptor)
{
  int before = g_hash_table_size (self->by_descriptor);
  AcreWatch *rival = g_hash_table_lookup (self->by_descriptor, GINT_TO_POINTER (descriptor));

  /* Some file systems give one folder different inode numbers over time. */
  if (rival != NULL)
    rival->descriptor = -1;
  g_hash_table_remove (self->by_descriptor, GINT_TO_POINTER (watch->descriptor));
  watch->descriptor = descriptor;
  if (descriptor >= 0)
    g_hash_table_insert (self->by_descriptor, GINT_TO_POINTER (descriptor), watch);
  g_atomic_int_add (&n_in_process, (int) g_hash_table_size (self->by_descriptor) - before);
}

/* Outside the lock, as the file system may hang. The watch is safe meanwhile, because it is being read. */
static void
add_watch (AcreWatches *self, AcreWatch *watch, int folder_fd)
{
  char path[sizeof "/proc/self/fd/" + 10];
  int descriptor, failure;

  g_snprintf (path, sizeof path, "/proc/self/fd/%d", folder_fd);
  descriptor = inotify_add_watch (self->fd, path, FOLDER_EVENTS | IN_MASK_ADD);
  failure = descriptor < 0 ? errno : 0;

  g_mutex_lock (&self->lock);
  watch->refused = descriptor < 0 && watch->descriptor < 0;
  if (descriptor >= 0) {
    set_descriptor_locked (self, watch, descriptor);
  } else if (failure == ENOSPC) {
    guint held = g_hash_table_size (self->by_descriptor);

    self->ceiling = MIN (self->ceiling, held - (held + GIVE_BACK_DIVISOR - 1) / GIVE_BACK_DIVISOR);
  }
  g_mutex_unlock (&self->lock);
}

/* Only a listing may start a watch: changes from before it would otherwise never be seen. It also renews one,
 * in case the inode number has gone to a new folder. */
static gpointer
begin_read (GObject *registry, const AcreOpenFolder *folder)
{
  AcreWatches *self = ACRE_WATCHES (registry);
  const AcreWatch key = { .device = folder->device, .inode = folder->inode, .descriptor = -1 };
  AcreWatch *watch;
  gboolean affordable;

  g_mutex_lock (&self->lock);
  watch = g_hash_table_lookup (self->by_inode, &key);
  if (watch == NULL) {
    watch = g_memdup2 (&key, sizeof key);
    g_hash_table_add (self->by_inode, watch);
  }
  self->n_being_read += watch->n_reads++ == 0;
  watch->remote = folder->remote;
  g_atomic_int_set (&watch->exact, folder->exact);
  affordable = self->fd >= 0 &&
               (watch->descriptor >= 0 || g_hash_table_size (self->by_descriptor) < budget_locked (self));
  watch->refused |= folder->in_full && !affordable;
  g_mutex_unlock (&self->lock);

  if (folder->in_full && affordable)
    add_watch (self, watch, folder->fd);
  return watch;
}

static void
end_read (GObject *registry, gpointer ticket)
{
  AcreWatches *self = ACRE_WATCHES (registry);
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->lock);
  AcreWatch *watch = ticket;

  if (--watch->n_reads > 0)
    return;
  self->n_being_read--;
  if (watch->descriptor < 0)
    g_hash_table_add (self->spent, watch);
}

/* The caller takes it out of `by_inode`. */
static void
release_locked (AcreWatches *self, AcreWatch *watch)
{
  if (watch->descriptor >= 0)
    inotify_rm_watch (self->fd, watch->descriptor);
  set_descriptor_locked (self, watch, -1);
  g_hash_table_remove (self->spent, watch);
}

/* Closing waits until the kernel has let go of every watch, which takes a while. */
static void
close_in_thread (GTask *task, gpointer source_object, gpointer task_data, GCancellable *cancellable)
{
  close (GPOINTER_TO_INT (task_data));
  g_task_return_boolean (task, TRUE);
}

static void
acre_watches_finalize (GObject *object)
{
  AcreWatches *self = ACRE_WATCHES (object);

  if (self->fd >= 0) {
    g_autoptr (GTask) task = g_task_new (NULL, NULL, NULL, NULL);

    g_task_set_task_data (task, GINT_TO_POINTER (self->fd), NULL);
    g_task_run_in_thread (task, close_in_thread);
  }
  g_atomic_int_add (&n_in_process, -(int) g_hash_table_size (self->by_descriptor));
  g_hash_table_unref (self->dirty);
  g_hash_table_unref (self->spent);
  g_hash_table_unref (self->by_descriptor);
  g_hash_table_unref (self->by_inode);
  g_mutex_clear (&self->lock);

  G_OBJECT_CLASS (acre_watches_parent_class)->finalize (object);
}

static void
acre_watches_class_init (AcreWatchesClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = acre_watches_finalize;
}

static void
acre_watches_init (AcreWatches *self)
{
  self->fd = inotify_init1 (IN_NONBLOCK | IN_CLOEXEC);
  self->dirty = g_hash_table_new (NULL, NULL);
  g_mutex_init (&self->lock);
  self->by_inode = g_hash_table_new_full (watch_hash, watch_equal, watch_free, NULL);
  self->by_descriptor = g_hash_table_new (NULL, NULL);
  self->spent = g_hash_table_new (NULL, NULL);
  acre_watches_reset_budget (self);
}

AcreWatches *
acre_watches_new (void)
{
  return g_object_new (ACRE_TYPE_WATCHES, NULL);
}

int
acre_watches_get_fd (AcreWatches *self)
{
  return self->fd;
}

AcreReadHooks
acre_watches_get_hooks (AcreWatches *self)
{
  return (AcreReadHooks){ G_OBJECT (self), begin_read, end_read };
}

guint
acre_watches_get_budget (AcreWatches *self)
{
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->lock);

  return budget_locked (self);
}

guint
acre_watches_count (AcreWatches *self)
{
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->lock);

  return g_hash_table_size (self->by_descriptor);
}

void
acre_watches_reset_budget (AcreWatches *self)
{
  guint system_limit = read_limit ("/proc/sys/fs/inotify/max_user_watches", ASSUMED_LIMIT);
  guint namespace_limit = read_limit ("/proc/sys/user/max_inotify_watches", G_MAXINT);
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->lock);

  self->ceiling = self->share = MIN (system_limit, namespace_limit) / SHARE_DIVISOR;
}

void
acre_watches_guard_root (AcreWatches *self, const char *real_path)
{
  g_autofree char *path = g_strdup (real_path);
  g_autofree char *parent = g_path_get_dirname (real_path);

  /* A folder that some program has open does not report its own deletion, but its parent does. */
  inotify_add_watch (self->fd, parent, IN_DELETE | IN_MASK_ADD);
  for (char *slash; (slash = strrchr (path, '/')) != NULL; *slash = '\0')
    inotify_add_watch (self->fd, path, IN_MOVE_SELF | IN_DELETE_SELF | IN_MASK_ADD);
}

gboolean
acre_watches_fall_short (AcreWatches *self, const AcreWatch *watch)
{
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->lock);

  return watch->refused || watch->remote;
}

AcreWatch *
acre_watches_touch (AcreWatches *self, int descriptor)
{
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->lock);
  AcreWatch *watch = g_hash_table_lookup (self->by_descriptor, GINT_TO_POINTER (descriptor));

  if (watch != NULL)
    g_hash_table_add (self->dirty, watch);
  return watch;
}

void
acre_watches_forget (AcreWatches *self, AcreWatch *watch, int descriptor)
{
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->lock);

  if (watch->descriptor == descriptor)
    set_descriptor_locked (self, watch, -1);
}

AcreNode
acre_watch_resolve (const AcreWatch *watch, const AcreTree *tree)
{
  AcreNode node = acre_tree_resolve (tree, watch->folder);

  if (node == ACRE_NO_NODE || node == ACRE_ROOT)
    return node;
  return acre_tree_identity (tree, node) == watch->identity && acre_tree_skip (tree, node) == ACRE_SKIP_NONE
             ? node
             : ACRE_NO_NODE;
}

/* With no marks, every folder in the tree is wanted. */
static void
trim_locked (AcreWatches *self, const AcreTree *tree, guint8 *marks)
{
  GHashTableIter iter;
  AcreWatch *watch;
  guint n_drops = 0;

  g_hash_table_iter_init (&iter, self->by_inode);
  while (g_hash_table_iter_next (&iter, (gpointer *) &watch, NULL)) {
    AcreNode node = acre_watch_resolve (watch, tree);
    gboolean wanted = node != ACRE_NO_NODE && (marks == NULL || (marks[node] & ACRE_MARK_WANTED) != 0);

    if (!wanted && watch->n_reads == 0 && n_drops < MAX_DROPS) {
      n_drops++;
      release_locked (self, watch);
      g_hash_table_remove (self->dirty, watch);
      g_hash_table_iter_remove (&iter);
    } else if (wanted && marks != NULL && watch->descriptor >= 0 && !watch->remote) {
      marks[node] |= ACRE_MARK_COVERED;
    } else if (marks == NULL && n_drops == MAX_DROPS) {
      break;
    }
  }
  self->has_stale = n_drops == MAX_DROPS;
}

gboolean
acre_watches_trim (AcreWatches *self, const AcreTree *tree, guint8 *marks)
{
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->lock);

  trim_locked (self, tree, marks);
  return self->has_stale;
}

static void
free_spent_locked (AcreWatches *self)
{
  GHashTableIter iter;
  AcreWatch *watch;

  g_hash_table_iter_init (&iter, self->spent);
  while (g_hash_table_iter_next (&iter, (gpointer *) &watch, NULL)) {
    g_hash_table_iter_remove (&iter);
    if (watch->n_reads == 0 && watch->descriptor < 0 && !g_hash_table_contains (self->dirty, watch))
      g_hash_table_remove (self->by_inode, watch);
  }
}

void
acre_watches_collect (AcreWatches *self, const AcreTree *tree, AcreAgenda *agenda)
{
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->lock);
  guint n_folders = acre_tree_totals (tree, ACRE_ROOT).folders;
  GHashTableIter iter;
  AcreWatch *watch;

  g_hash_table_iter_init (&iter, self->dirty);
  while (g_hash_table_iter_next (&iter, (gpointer *) &watch, NULL)) {
    AcreNode folder = acre_watch_resolve (watch, tree);

    if (watch->n_reads > 0)
      continue;
    g_hash_table_iter_remove (&iter);
    g_clear_pointer (&watch->renamed, g_hash_table_unref);
    if (folder != ACRE_NO_NODE)
      acre_agenda_take_chores (agenda, folder, &watch->chores);
    if (folder == ACRE_NO_NODE || watch->descriptor < 0) {
      release_locked (self, watch);
      g_hash_table_remove (self->by_inode, watch);
    }
  }

  free_spent_locked (self);
  if (self->has_stale || g_hash_table_size (self->by_inode) - self->n_being_read >
                             n_folders + n_folders / FOLDERS_PER_STALE + STALE_SLACK)
    trim_locked (self, tree, NULL);
}

gboolean
acre_watches_have_chores (AcreWatches *self)
{
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->lock);

  return self->has_stale || g_hash_table_size (self->dirty) > 0 || g_hash_table_size (self->spent) > 0;
}
