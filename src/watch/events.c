/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Reads inotify's queue, and turns events into pending changes and renames. */

#include "watch/events.h"

#include <sys/inotify.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "scan/spelling.h"

/* The most renames that are queued, as during a pause. Later ones scope the tree as a removal and an
 * addition. */
#define MAX_RENAMES 8192

/* How far back the first half of a rename is looked for. Only other renames can come between the two. */
#define PAIRING_DISTANCE 32

/* A larger folder is not searched for other spellings of a new name, which would hold up the main loop. The
 * refresh that follows the rename still removes them. */
#define MAX_COMPARED_NAMES 4096

typedef struct {
  guint32 cookie;
  AcreHandle from_folder;
  AcreHandle to_folder;
  char *from_name;
  char *to_name;     /* NULL for a move to somewhere unwatched */
  gboolean to_exact; /* that folder has no other spellings */
} Rename;

struct _AcreEvents {
  AcreWatches *watches;
  const AcreTree *tree;
  AcreDirtySet *dirty_set;
  GArray *renames;
  gboolean unseen_writes;
};

static void
rename_clear (gpointer data)
{
  Rename *rename = data;

  g_free (rename->from_name);
  g_free (rename->to_name);
}

AcreEvents *
acre_events_new (AcreWatches *watches, const AcreTree *tree, AcreDirtySet *dirty_set)
{
  AcreEvents *events = g_new (AcreEvents, 1);

  *events = (AcreEvents){ watches, tree, dirty_set, g_array_new (FALSE, FALSE, sizeof (Rename)) };
  g_array_set_clear_func (events->renames, rename_clear);
  return events;
}

void
acre_events_free (AcreEvents *events)
{
  g_array_unref (events->renames);
  g_free (events);
}

static void
mark_renamed (AcreWatch *watch, const char *name)
{
  if (watch->renamed == NULL)
    watch->renamed = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  g_hash_table_add (watch->renamed, g_strdup (name));
}

/* ACRE_NO_HANDLE if the watched folder has left the tree: its node may now represent another folder of that
 * name. */
static AcreHandle
folder_of (const AcreEvents *events, const AcreWatch *watch)
{
  return acre_watch_resolve (watch, events->tree) != ACRE_NO_NODE ? watch->folder : ACRE_NO_HANDLE;
}

static void
note_rename (AcreEvents *events, AcreWatch *watch, const struct inotify_event *event)
{
  guint length = events->renames->len;

  if (length >= MAX_RENAMES)
    return;

  if ((event->mask & IN_MOVED_FROM) != 0) {
    Rename rename = { .cookie = event->cookie,
                      .from_folder = folder_of (events, watch),
                      .from_name = g_strdup (event->name) };

    g_array_append_val (events->renames, rename);
    mark_renamed (watch, event->name);
    return;
  }

  for (guint i = length; i-- > length - MIN (length, PAIRING_DISTANCE);) {
    Rename *rename = &g_array_index (events->renames, Rename, i);

    if (rename->cookie == event->cookie && rename->to_name == NULL) {
      rename->to_folder = folder_of (events, watch);
      rename->to_name = g_strdup (event->name);
      rename->to_exact = g_atomic_int_get (&watch->exact_names);
      mark_renamed (watch, event->name);
      return;
    }
  }
}

static AcreEventFlags
note_name_removed (const AcreEvents *events, const AcreWatch *watch, const struct inotify_event *event)
{
  AcreEventFlags flags = events->unseen_writes ? ACRE_EVENT_UNSEEN_WRITE : 0;
  AcreNode folder = acre_watch_resolve (watch, events->tree);
  AcreNode node =
      folder != ACRE_NO_NODE ? acre_tree_find_child (events->tree, folder, event->name) : ACRE_NO_NODE;
  guint32 n_links = 0;

  if (node != ACRE_NO_NODE)
    acre_tree_links (events->tree, node, &n_links);
  else if (events->unseen_writes && (event->mask & IN_DELETE) != 0)
    flags |= ACRE_EVENT_TRANSIENT_NAME;
  return flags | (n_links > 1 ? ACRE_EVENT_HARD_LINK : 0);
}

static AcreEventFlags
note_entry_event (AcreEvents *events, AcreWatch *watch, const struct inotify_event *event)
{
  AcreEventFlags flags = ACRE_EVENT_CHANGE;

  acre_pending_changes_add_name (&watch->changes, event->name);
  if ((event->mask & IN_MOVE) != 0) {
    note_rename (events, watch, event);
    flags |= (event->mask & IN_ISDIR) != 0 ? ACRE_EVENT_FOLDER_MOVED : 0;
  }
  if ((event->mask & (IN_DELETE | IN_MOVE)) != 0)
    flags |= note_name_removed (events, watch, event);
  if ((event->mask & (IN_CREATE | IN_MODIFY | IN_MOVED_TO)) != 0)
    events->unseen_writes = TRUE;
  /* Files can be created and removed in a new folder before it has a watch. */
  if ((event->mask & IN_ISDIR) != 0 && (event->mask & (IN_CREATE | IN_MOVED_TO)) != 0)
    flags |= ACRE_EVENT_UNSEEN_WRITE;
  return flags;
}

static AcreEventFlags
note_event (AcreEvents *events, const struct inotify_event *event)
{
  AcreEventFlags flags =
      (event->mask & (IN_MOVE_SELF | IN_DELETE_SELF | IN_UNMOUNT)) != 0 ? ACRE_EVENT_ROOT : 0;
  AcreWatch *watch;

  if ((event->mask & IN_Q_OVERFLOW) != 0) {
    g_debug ("The inotify queue overflowed");
    return ACRE_EVENT_OVERFLOW;
  }

  /* There is no AcreWatch for the root's ancestors, for a watch that was just dropped, or for one that is
   * still being added. */
  watch = acre_watches_mark_dirty (events->watches, event->wd);
  if (watch == NULL &&
      acre_watches_note_tag_event (events->watches, event->wd, (event->mask & IN_IGNORED) != 0))
    return flags | ACRE_EVENT_CHANGE;
  if (watch == NULL)
    return event->mask == (IN_DELETE | IN_ISDIR) ? ACRE_EVENT_ROOT : flags;
  if (event->len > 0)
    return note_entry_event (events, watch, event);

  if ((event->mask & IN_IGNORED) != 0)
    acre_watches_forget (events->watches, watch, event->wd);
  /* New permissions can hide or reveal all that is in the folder. */
  if ((event->mask & (IN_ATTRIB | IN_IGNORED)) != 0)
    acre_pending_changes_widen (&watch->changes, ACRE_SCOPE_FOLDER);
  return flags | ACRE_EVENT_CHANGE;
}

AcreEventFlags
acre_events_read (AcreEvents *events)
{
  _Alignas(struct inotify_event) char buffer[16384];
  int fd = acre_watches_get_fd (events->watches);
  AcreEventFlags flags = 0;
  gssize length;
  int queued;

  /* Read only what is queued now, so that a steady stream of events cannot block the main loop. */
  if (fd < 0 || ioctl (fd, FIONREAD, &queued) != 0)
    return 0;

  for (; queued > 0 && (length = read (fd, buffer, sizeof buffer)) > 0; queued -= length) {
    const struct inotify_event *event;

    for (gssize offset = 0; offset < length; offset += sizeof *event + event->len) {
      event = (const struct inotify_event *) (buffer + offset);
      flags |= note_event (events, event);
    }
  }
  return flags;
}

void
acre_events_mark_handled (AcreEvents *events)
{
  events->unseen_writes = FALSE;
}

gboolean
acre_events_have_renames (const AcreEvents *events)
{
  return events->renames->len > 0;
}

/* Whether the new name of `node` may be another spelling of a name in the folder, and so have replaced it. */
static gboolean
may_be_second_spelling (const AcreTree *tree, AcreNode node, AcreNode folder, const char *name)
{
  guint32 n_children;
  const AcreNode *children = acre_tree_children (tree, folder, &n_children);

  if (acre_tree_find_child (tree, folder, name) != ACRE_NO_NODE)
    return FALSE;
  if (acre_spelling_is_fat_alias (name))
    return TRUE;
  for (guint32 i = 0; i < n_children && n_children <= MAX_COMPARED_NAMES; i++)
    if (children[i] != node && acre_spelling_is_alike (acre_tree_name (tree, children[i]), name))
      return TRUE;
  return FALSE;
}

/* A wrong move is corrected later, since both names are refreshed. */
static AcreEventFlags
apply_rename (AcreEvents *events, AcreTree *tree, const Rename *rename, gboolean rescan)
{
  AcreNode from = acre_tree_resolve (tree, rename->from_folder);
  AcreNode to = acre_tree_resolve (tree, rename->to_folder);
  AcreNode node;

  if (from == ACRE_NO_NODE)
    return 0;
  node = acre_tree_find_child (tree, from, rename->from_name);
  if (to == ACRE_NO_NODE || acre_tree_skip (tree, to) != ACRE_SKIP_NONE)
    return node == ACRE_NO_NODE ? ACRE_EVENT_TRANSIENT_NAME : 0;
  if (node == ACRE_NO_NODE || (!rename->to_exact && may_be_second_spelling (tree, node, to, rename->to_name)))
    return 0;
  if (acre_tree_move (tree, node, to, rename->to_name) && rescan && acre_tree_is_folder (tree, node))
    acre_dirty_set_add_folder (events->dirty_set, node, ACRE_SCOPE_SUBTREE);
  return 0;
}

AcreEventFlags
acre_events_apply_renames (AcreEvents *events, AcreTree *tree, gboolean rescan)
{
  AcreEventFlags flags = 0;

  if (events->renames->len > 0)
    g_debug ("Applying renames: %u", events->renames->len);
  for (guint i = 0; i < events->renames->len; i++)
    flags |= apply_rename (events, tree, &g_array_index (events->renames, Rename, i), rescan);
  g_array_set_size (events->renames, 0);
  return flags;
}
