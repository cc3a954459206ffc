/* SPDX-License-Identifier: GPL-3.0-or-later */
/* One inotify descriptor and its watches, within a budget that leaves other programs their share. */

#include "watch/watches.h"

#include <errno.h>
#include <sys/inotify.h>
#include <unistd.h>

#include "system/cache-tag.h"
#include "system/name-text.h"
#include "system/threads.h"
#include "tree/roots.h"

/* IN_CLOSE_WRITE also covers writes through mmap, and the release of preallocated space. */
#define FOLDER_EVENTS                                                                                        \
  (IN_CREATE | IN_DELETE | IN_MODIFY | IN_ATTRIB | IN_CLOSE_WRITE | IN_MOVE | IN_EXCL_UNLINK)

#define TAG_EVENTS (IN_MODIFY | IN_ATTRIB | IN_MOVE_SELF | IN_DELETE_SELF | IN_DONT_FOLLOW)

/* The tags of excluded caches get this fraction of the budget on top. */
#define TAG_DIVISOR 8

/* The process takes at most 1/SHARE_DIVISOR of the user's watches. If they still run out, it releases
 * 1/GIVE_BACK_DIVISOR of those that it holds. */
#define SHARE_DIVISOR 2
#define GIVE_BACK_DIVISOR 4

/* The kernel's smallest default, used if the limit cannot be read. */
#define ASSUMED_LIMIT 8192

/* Watches removed in one go. Each is a system call in the main loop, and puts an event in the queue. */
#define MAX_DROPS 1024

/* The watches of folders that have left the tree are dropped only when watches outnumber folders by
 * STALE_SLACK, plus one per FOLDERS_PER_STALE folders, because finding them means checking every watch. */
#define STALE_SLACK 64
#define FOLDERS_PER_STALE 16

/* The folder that an excluded cache lies in. */
typedef struct {
  guint64 device, inode;
} TagParent;

struct _AcreWatches {
  GObject parent_instance;

  int fd;

  /* Only for the tree store's thread. */
  GHashTable *dirty;  /* set of AcreWatch */
  gboolean has_stale; /* more than could be dropped in one go */

  GMutex lock;          /* guards all below */
  GHashTable *by_inode; /* set of AcreWatch, which it owns */
  GHashTable *by_descriptor;
  GHashTable *tags;   /* descriptor → GArray of TagParent; hard links let several caches have one tag */
  GHashTable *unused; /* set of AcreWatch with no descriptor and no running read */
  guint n_being_read; /* watches with a running read, whose folder may not be in the tree yet */
  guint share;
  guint limit; /* lower than the share once the system has run out */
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

  acre_pending_changes_clear (&watch->changes);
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

  return MIN (self->limit, self->share - MIN (self->share, elsewhere));
}

static void
set_descriptor_locked (AcreWatches *self, AcreWatch *watch, int descriptor)
{
  int before = g_hash_table_size (self->by_descriptor);
  AcreWatch *previous = g_hash_table_lookup (self->by_descriptor, GINT_TO_POINTER (descriptor));

  /* Some file systems give one folder different inode numbers over time. */
  if (previous != NULL)
    previous->descriptor = -1;
  g_hash_table_remove (self->by_descriptor, GINT_TO_POINTER (watch->descriptor));
  watch->descriptor = descriptor;
  if (descriptor >= 0)
    g_hash_table_insert (self->by_descriptor, GINT_TO_POINTER (descriptor), watch);
  g_atomic_int_add (&n_in_process, (int) g_hash_table_size (self->by_descriptor) - before);
}

/* Called without the lock, as the file system may hang. The watch cannot be freed meanwhile, because it has a
 * running read. */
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
    guint limit = held - (held + GIVE_BACK_DIVISOR - 1) / GIVE_BACK_DIVISOR;

    if (limit < self->limit)
      g_debug ("The system has no more watches: held=%u budget=%u", held, limit);
    self->limit = MIN (self->limit, limit);
  }
  g_mutex_unlock (&self->lock);
}

/* Only a full listing may add a watch, since earlier changes would otherwise be missed. It also adds an
 * existing watch again, in case the inode number now belongs to a new folder. */
static gpointer
begin_read (GObject *instance, const AcreOpenFolder *folder)
{
  AcreWatches *self = ACRE_WATCHES (instance);
  const AcreWatch key = { .device = folder->device, .inode = folder->inode, .descriptor = -1 };
  AcreWatch *watch;
  gboolean within_budget;

  g_mutex_lock (&self->lock);
  watch = g_hash_table_lookup (self->by_inode, &key);
  if (watch == NULL) {
    watch = g_memdup2 (&key, sizeof key);
    g_hash_table_add (self->by_inode, watch);
  }
  self->n_being_read += watch->n_reads++ == 0;
  watch->remote = folder->remote;
  g_atomic_int_set (&watch->exact_names, folder->exact_names);
  within_budget = self->fd >= 0 &&
                  (watch->descriptor >= 0 || g_hash_table_size (self->by_descriptor) < budget_locked (self));
  watch->refused |= folder->in_full && !within_budget;
  g_mutex_unlock (&self->lock);

  if (folder->in_full && within_budget)
    add_watch (self, watch, folder->fd);
  return watch;
}

static void
end_read (GObject *instance, gpointer token)
{
  AcreWatches *self = ACRE_WATCHES (instance);
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->lock);
  AcreWatch *watch = token;

  if (--watch->n_reads > 0)
    return;
  self->n_being_read--;
  if (watch->descriptor < 0)
    g_hash_table_add (self->unused, watch);
}

/* Watching the tag and not its folder spares the events of a busy cache. */
static void
watch_tag (GObject *instance, gpointer token, int fd, const char *cache)
{
  AcreWatches *self = ACRE_WATCHES (instance);
  const AcreWatch *watch = token;
  const TagParent parent = { watch->device, watch->inode };
  g_autofree char *path = g_strdup_printf ("/proc/self/fd/%d/%s/" ACRE_CACHE_TAG_NAME, fd, cache);
  int descriptor = inotify_add_watch (self->fd, path, TAG_EVENTS);
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->lock);
  GArray *parents = g_hash_table_lookup (self->tags, GINT_TO_POINTER (descriptor));

  if (descriptor < 0)
    return;
  if (parents == NULL && g_hash_table_size (self->tags) > self->limit / TAG_DIVISOR) {
    inotify_rm_watch (self->fd, descriptor);
    return;
  }
  if (parents == NULL)
    g_hash_table_insert (self->tags, GINT_TO_POINTER (descriptor),
                         parents = g_array_new (FALSE, FALSE, sizeof parent));
  for (guint i = 0; i < parents->len; i++)
    if (memcmp (&g_array_index (parents, TagParent, i), &parent, sizeof parent) == 0)
      return;
  g_array_append_val (parents, parent);
}

gboolean
acre_watches_note_tag_event (AcreWatches *self, int descriptor, gboolean is_last)
{
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->lock);
  const GArray *parents = g_hash_table_lookup (self->tags, GINT_TO_POINTER (descriptor));

  if (parents == NULL)
    return FALSE;
  for (guint i = 0; i < parents->len; i++) {
    const TagParent *parent = &g_array_index (parents, TagParent, i);
    AcreWatch *watch = g_hash_table_lookup (self->by_inode,
                                            &(AcreWatch){ .device = parent->device, .inode = parent->inode });

    if (watch != NULL) {
      acre_pending_changes_widen (&watch->changes, ACRE_SCOPE_FOLDER);
      g_hash_table_add (self->dirty, watch);
    }
  }
  if (is_last)
    g_hash_table_remove (self->tags, GINT_TO_POINTER (descriptor));
  return TRUE;
}

/* The caller takes it out of `by_inode`. */
static void
release_locked (AcreWatches *self, AcreWatch *watch)
{
  if (watch->descriptor >= 0)
    inotify_rm_watch (self->fd, watch->descriptor);
  set_descriptor_locked (self, watch, -1);
  g_hash_table_remove (self->unused, watch);
}

/* close() blocks until the kernel has destroyed every watch, which is slow. */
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
    acre_task_run_in_thread (task, close_in_thread);
  }
  g_atomic_int_add (&n_in_process, -(int) g_hash_table_size (self->by_descriptor));
  g_hash_table_unref (self->dirty);
  g_hash_table_unref (self->unused);
  g_hash_table_unref (self->by_descriptor);
  g_hash_table_unref (self->tags);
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
  if (self->fd < 0)
    g_debug ("No inotify instance: %s", g_strerror (errno));
  self->dirty = g_hash_table_new (NULL, NULL);
  g_mutex_init (&self->lock);
  self->by_inode = g_hash_table_new_full (watch_hash, watch_equal, watch_free, NULL);
  self->by_descriptor = g_hash_table_new (NULL, NULL);
  self->tags = g_hash_table_new_full (NULL, NULL, NULL, (GDestroyNotify) g_array_unref);
  self->unused = g_hash_table_new (NULL, NULL);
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
  return (AcreReadHooks){ G_OBJECT (self), begin_read, end_read, watch_tag };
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

  self->limit = self->share = MIN (system_limit, namespace_limit) / SHARE_DIVISOR;
}

void
acre_watches_add_root_path (AcreWatches *self, const char *real_path)
{
  g_autofree char *path = g_strdup (real_path);
  g_autofree char *parent = g_path_get_dirname (real_path);
  g_autofree char *name = acre_text_from_name (real_path);

  g_debug ("Watching '%s': budget=%u", name, acre_watches_get_budget (self));
  /* A folder that some program has open does not report its own deletion, but its parent does. */
  inotify_add_watch (self->fd, parent, IN_DELETE | IN_MASK_ADD);
  for (char *slash; (slash = strrchr (path, '/')) != NULL; *slash = '\0')
    inotify_add_watch (self->fd, path, IN_MOVE_SELF | IN_DELETE_SELF | IN_MASK_ADD);
}

gboolean
acre_watches_needs_polling (AcreWatches *self, const AcreWatch *watch)
{
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->lock);

  return watch->refused || watch->remote;
}

AcreWatch *
acre_watches_mark_dirty (AcreWatches *self, int descriptor)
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
  /* The scanner checks a root's identity itself, and clears it once the root is lost. */
  if (acre_tree_is_root (tree, node))
    return acre_tree_identity (tree, node) != 0 ? node : ACRE_NO_NODE;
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
    gboolean wanted = node != ACRE_NO_NODE && (marks == NULL || (marks[node] & ACRE_WATCH_WANTED) != 0);

    if (!wanted && watch->n_reads == 0 && n_drops < MAX_DROPS) {
      n_drops++;
      release_locked (self, watch);
      g_hash_table_remove (self->dirty, watch);
      g_hash_table_iter_remove (&iter);
    } else if (wanted && marks != NULL && watch->descriptor >= 0 && !watch->remote) {
      marks[node] |= ACRE_WATCH_COVERED;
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
free_unused_locked (AcreWatches *self)
{
  GHashTableIter iter;
  AcreWatch *watch;

  g_hash_table_iter_init (&iter, self->unused);
  while (g_hash_table_iter_next (&iter, (gpointer *) &watch, NULL)) {
    g_hash_table_iter_remove (&iter);
    if (watch->n_reads == 0 && watch->descriptor < 0 && !g_hash_table_contains (self->dirty, watch))
      g_hash_table_remove (self->by_inode, watch);
  }
}

void
acre_watches_collect (AcreWatches *self, const AcreTree *tree, AcreDirtySet *dirty_set)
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
      acre_dirty_set_take_changes (dirty_set, folder, &watch->changes);
    if (folder == ACRE_NO_NODE || watch->descriptor < 0) {
      release_locked (self, watch);
      g_hash_table_remove (self->by_inode, watch);
    }
  }

  free_unused_locked (self);
  if (self->has_stale || g_hash_table_size (self->by_inode) - self->n_being_read >
                             n_folders + n_folders / FOLDERS_PER_STALE + STALE_SLACK)
    trim_locked (self, tree, NULL);
}

gboolean
acre_watches_have_pending_work (AcreWatches *self)
{
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->lock);

  return self->has_stale || g_hash_table_size (self->dirty) > 0 || g_hash_table_size (self->unused) > 0;
}
