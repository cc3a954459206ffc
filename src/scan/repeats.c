/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Finds folders that a file system shows under several paths, by their inode numbers. */

#include "scan/repeats.h"

#include <string.h>

#include "scan/folder-probe.h"
#include "scan/spelling.h"

/* The path at which an inode number is counted. */
typedef struct {
  guint64 device;
  guint64 inode;
  char path[];
} Claim;

struct _AcreRepeats {
  GMutex lock;
  GHashTable *claims;  /* set of Claim, by device and inode */
  GHashTable *skipped; /* set of the paths of repeats */
};

static guint
claim_hash (gconstpointer data)
{
  const Claim *claim = data;

  return acre_identity (claim->device, claim->inode, 0);
}

static gboolean
claim_equal (gconstpointer a, gconstpointer b)
{
  const Claim *first = a, *second = b;

  return first->device == second->device && first->inode == second->inode;
}

AcreRepeats *
acre_repeats_new (void)
{
  AcreRepeats *repeats = g_atomic_rc_box_new0 (AcreRepeats);

  g_mutex_init (&repeats->lock);
  repeats->claims = g_hash_table_new_full (claim_hash, claim_equal, g_free, NULL);
  repeats->skipped = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  return repeats;
}

AcreRepeats *
acre_repeats_ref (AcreRepeats *repeats)
{
  return g_atomic_rc_box_acquire (repeats);
}

static void
repeats_clear (gpointer data)
{
  AcreRepeats *repeats = data;

  g_hash_table_unref (repeats->claims);
  g_hash_table_unref (repeats->skipped);
  g_mutex_clear (&repeats->lock);
}

void
acre_repeats_unref (AcreRepeats *repeats)
{
  g_atomic_rc_box_release_full (repeats, repeats_clear);
}

static const char *
find_claim_locked (AcreRepeats *repeats, const AcreEntry *entry)
{
  const Claim *claim = g_hash_table_lookup (repeats->claims, &(Claim){ entry->device, entry->inode });

  return claim != NULL ? claim->path : NULL;
}

static void
claim_locked (AcreRepeats *repeats, const char *path, const AcreEntry *entry)
{
  gsize size = strlen (path) + 1;
  Claim *claim = g_malloc (sizeof (Claim) + size);

  *claim = (Claim){ entry->device, entry->inode };
  memcpy (claim->path, path, size);
  g_hash_table_add (repeats->claims, claim);
}

static gboolean
lies_in_skipped_locked (AcreRepeats *repeats, const char *path)
{
  g_autofree char *above = g_strdup (path);

  for (char *slash; (slash = strrchr (above, '/')) != NULL; *slash = '\0')
    if (g_hash_table_contains (repeats->skipped, above))
      return TRUE;
  return FALSE;
}

/* The other path that claims the number. If there is none, this path claims it. A claim gives way to a
 * folder above it, and to another spelling of its path, which is how a rename may look. */
static char *
dup_rival (AcreRepeats *repeats, const char *path, const AcreEntry *entry)
{
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&repeats->lock);
  const char *rival = find_claim_locked (repeats, entry);

  if (g_strcmp0 (rival, path) == 0)
    return NULL;
  if (rival != NULL && acre_path_below (rival, path) == NULL && !acre_spelling_is_alike (rival, path) &&
      !lies_in_skipped_locked (repeats, rival))
    return g_strdup (rival);
  claim_locked (repeats, path, entry);
  return NULL;
}

void
acre_repeats_add_root (AcreRepeats *repeats, GFile *root, const AcreEntry *entry)
{
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&repeats->lock);

  claim_locked (repeats, g_file_peek_path (root), entry);
}

/* An empty folder has nothing to tell it from another, and nothing to count twice. */
static gboolean
have_same_contents (GFile *a, GFile *b, GCancellable *cancellable)
{
  guint64 digest = acre_probe_digest (a, TRUE, cancellable);

  return digest != 0 && digest == acre_probe_digest (b, TRUE, cancellable);
}

gboolean
acre_repeats_check (AcreRepeats *repeats, GFile *folder, const AcreEntry *entry, GCancellable *cancellable)
{
  const char *path = g_file_peek_path (folder);
  g_autofree char *rival_path = dup_rival (repeats, path, entry);
  gboolean is_stale = FALSE, is_repeat = FALSE;

  if (rival_path != NULL) {
    g_autoptr (GFile) rival = g_vfs_get_file_for_path (g_vfs_get_local (), rival_path);
    AcreEntry found;

    is_stale = !acre_probe_entry (rival, &found, cancellable) || found.kind != ACRE_KIND_FOLDER ||
               found.inode != entry->inode;
    is_repeat = !is_stale && found.mtime == entry->mtime && found.mtime_us == entry->mtime_us &&
                have_same_contents (folder, rival, cancellable);
  }

  g_mutex_lock (&repeats->lock);
  if (is_stale)
    claim_locked (repeats, path, entry);
  if (is_repeat)
    g_hash_table_add (repeats->skipped, g_strdup (path));
  else
    g_hash_table_remove (repeats->skipped, path);
  g_mutex_unlock (&repeats->lock);
  return is_repeat;
}

void
acre_repeats_add_skipped (AcreRepeats *repeats, GFile *folder)
{
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&repeats->lock);

  g_hash_table_add (repeats->skipped, g_file_get_path (folder));
}

guint64
acre_repeats_get_distinct_inode (AcreRepeats *repeats, GFile *folder, const AcreEntry *entry)
{
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&repeats->lock);
  const char *path = g_file_peek_path (folder), *claimed = find_claim_locked (repeats, entry);

  return claimed == NULL || g_str_equal (claimed, path) ? entry->inode
                                                        : entry->inode ^ (guint64) g_str_hash (path) << 32;
}
