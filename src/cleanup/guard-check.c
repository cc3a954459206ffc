/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Compares the copies in a target, as they are on the disk now, with those that stay. */

#include "config.h"

#include <errno.h>
#include <glib/gi18n.h>

#include "cleanup/globs.h"
#include "cleanup/guard-private.h"
#include "system/name-text.h"

#define CHUNK_BYTES (128 * 1024)

#define TRASH_FOLDERS ".Trash|.Trash-*|Trash/files"

/* From worst to best. Of several copies, the best verdict counts. */
typedef enum {
  VERDICT_LAST,
  VERDICT_SAME_FILE,
  VERDICT_UNREADABLE,
  VERDICT_DIFFERS,
  VERDICT_EQUAL,
} Verdict;

/* An entry that must still be as it was when it was compared. */
typedef struct {
  char *address;
  AcreFileStamp stamp;
} Witness;

typedef struct {
  AcreGuard *guard;
  GCancellable *cancellable;
  guint8 *buffers;
  GHashTable *verified;    /* set of the addresses of the going files that have an equal */
  GHashTable *going_files; /* sets of "DEVICE:INODE" */
  GHashTable *staying_files;
  GArray *witnesses;
} Check;

/* What stays */

static gboolean
remote_path_has_link (const char *address)
{
  g_autoptr (GFile) file = g_file_new_for_uri (address);
  g_autoptr (GFile) folder = g_file_get_parent (file);

  while (folder != NULL) {
    g_autofree char *uri = g_file_get_uri (folder);
    GFile *above = g_file_get_parent (folder);
    AcreFileStamp stamp;
    AcreKind kind;

    g_object_unref (folder);
    folder = above;
    if (acre_address_stat (uri, &kind, &stamp) && kind == ACRE_KIND_SYMLINK)
      return TRUE;
  }
  return FALSE;
}

/* Resolves the links in all but the last name. A server does not say where a link leads. */
static char *
dup_real_address (const char *address)
{
  g_autofree char *folder = NULL, *name = NULL, *real = NULL;

  if (!acre_address_is_local (address))
    return g_strdup (address);
  folder = g_path_get_dirname (address);
  name = g_path_get_basename (address);
  real = acre_dup_resolved_path (folder);
  return real != NULL ? acre_address_dup_child (real, name) : NULL;
}

static void
resolve_targets (AcreGuard *guard)
{
  guard->real_targets = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  for (guint i = 0; i < guard->n_targets; i++) {
    char *real = guard->targets[i].address != NULL ? dup_real_address (guard->targets[i].address) : NULL;

    if (real != NULL)
      g_hash_table_insert (guard->real_targets, real, &guard->targets[i]);
  }
}

/* Goes by where the address leads now, since a folder on the way may have become a link. */
static gboolean
stays (const AcreGuard *guard, const char *address)
{
  g_autofree char *real = dup_real_address (address);

  for (char *end = real != NULL ? real + strlen (real) : NULL; end != NULL; end = strrchr (real, '/')) {
    const AcreGuardedTarget *target;

    *end = '\0';
    target = g_hash_table_lookup (guard->real_targets, real);
    if ((target != NULL && !target->is_refused) || acre_globs_match_end (TRASH_FOLDERS, real) != NULL)
      return FALSE;
  }
  return real != NULL;
}

/* Files */

static char *
dup_file_key (const AcreFileStamp *stamp)
{
  return g_strdup_printf ("%" G_GUINT64_FORMAT ":%" G_GUINT64_FORMAT, stamp->device, stamp->inode);
}

/* A mount can show the target at a second place, where its files would vouch for one another. */
static gboolean
is_another_file (const Check *check, const AcreFileStamp *going, const AcreFileStamp *staying)
{
  g_autofree char *going_key = dup_file_key (going), *staying_key = dup_file_key (staying);

  return going->inode == 0 ||
         (!g_str_equal (going_key, staying_key) && !g_hash_table_contains (check->going_files, staying_key) &&
          !g_hash_table_contains (check->staying_files, going_key));
}

static void
add_witness (Check *check, const char *address, const AcreFileStamp *stamp)
{
  g_array_append_vals (check->witnesses, &(Witness){ g_strdup (address), *stamp }, 1);
}

static Verdict
compare_bytes (const Check *check, AcreOpenFile *going, AcreOpenFile *staying)
{
  guint8 *first = check->buffers, *second = first + CHUNK_BYTES;

  if (going->stamp.size != staying->stamp.size)
    return VERDICT_DIFFERS;
  for (guint64 offset = 0; offset < going->stamp.size; offset += CHUNK_BYTES) {
    gsize length = MIN (going->stamp.size - offset, CHUNK_BYTES);

    if (g_cancellable_is_cancelled (check->cancellable) ||
        acre_open_file_read (going, offset, first, length, check->cancellable) != 0 ||
        acre_open_file_read (staying, offset, second, length, check->cancellable) != 0)
      return VERDICT_UNREADABLE;
    if (memcmp (first, second, length) != 0)
      return VERDICT_DIFFERS;
  }
  return VERDICT_EQUAL;
}

static Verdict
compare_files (Check *check, const char *going_address, const char *staying_address)
{
  g_auto (AcreOpenFile) going = ACRE_CLOSED_FILE;
  g_auto (AcreOpenFile) staying = ACRE_CLOSED_FILE;
  Verdict verdict;

  if (g_hash_table_contains (check->verified, going_address))
    return VERDICT_EQUAL;
  if (acre_open_file (&going, going_address, check->cancellable) != 0 ||
      acre_open_file (&staying, staying_address, check->cancellable) != 0)
    return VERDICT_UNREADABLE;
  if (!is_another_file (check, &going.stamp, &staying.stamp))
    return VERDICT_SAME_FILE;
  verdict = compare_bytes (check, &going, &staying);
  if (verdict == VERDICT_EQUAL) {
    g_hash_table_add (check->verified, g_strdup (going_address));
    g_hash_table_add (check->going_files, dup_file_key (&going.stamp));
    g_hash_table_add (check->staying_files, dup_file_key (&staying.stamp));
    add_witness (check, going_address, &going.stamp);
    add_witness (check, staying_address, &staying.stamp);
  }
  return verdict;
}

/* Folders */

static Verdict
compare_links (const char *going, const char *staying)
{
  g_autofree char *first = acre_address_is_local (going) ? g_file_read_link (going, NULL) : NULL;
  g_autofree char *second = first != NULL ? g_file_read_link (staying, NULL) : NULL;

  return second != NULL && g_str_equal (first, second) ? VERDICT_EQUAL : VERDICT_DIFFERS;
}

static Verdict
queue_children (const Check *check, const char *going, const char *staying, GQueue *pending)
{
  g_autoptr (GFile) folder = acre_address_dup_file (going);
  g_autoptr (GFileEnumerator) children = g_file_enumerate_children (
      folder, G_FILE_ATTRIBUTE_STANDARD_NAME, G_FILE_QUERY_INFO_NOFOLLOW_SYMLINKS, check->cancellable, NULL);
  GFileInfo *info;

  while (children != NULL && g_file_enumerator_iterate (children, &info, NULL, check->cancellable, NULL)) {
    if (info == NULL)
      return VERDICT_EQUAL;
    g_queue_push_tail (pending, acre_address_dup_child (going, g_file_info_get_name (info)));
    g_queue_push_tail (pending, acre_address_dup_child (staying, g_file_info_get_name (info)));
  }
  return VERDICT_UNREADABLE;
}

static Verdict
compare_entries (Check *check, const char *going, const char *staying, GQueue *pending)
{
  AcreKind kind, other_kind;
  AcreFileStamp stamp, other_stamp;

  if (!stays (check->guard, staying) || !acre_address_stat (staying, &other_kind, &other_stamp))
    return VERDICT_LAST;
  /* A copy that is not there may only have been renamed, so it too needs one that stays. */
  if (!acre_address_stat (going, &kind, &stamp))
    return acre_address_is_local (going) && errno == ENOENT ? VERDICT_EQUAL : VERDICT_UNREADABLE;
  if (kind != other_kind)
    return other_kind == ACRE_KIND_SYMLINK ? VERDICT_LAST : VERDICT_DIFFERS;

  switch (kind) {
  case ACRE_KIND_FILE:
    return compare_files (check, going, staying);
  case ACRE_KIND_FOLDER:
    add_witness (check, going, &stamp);
    return queue_children (check, going, staying, pending);
  case ACRE_KIND_SYMLINK:
    return compare_links (going, staying);
  default:
    return VERDICT_DIFFERS;
  }
}

/* Everything in a going folder must be in the staying one, which may have more. `culprit` is set to the going
 * entry that the verdict is about. */
static Verdict
compare_copies (Check *check, const char *going, const char *staying, char **culprit)
{
  GQueue pending = G_QUEUE_INIT;
  Verdict verdict = VERDICT_LAST;

  *culprit = g_strdup (going);
  if (acre_address_is_local (staying) || !remote_path_has_link (staying))
    verdict = compare_entries (check, going, staying, &pending);
  while (verdict == VERDICT_EQUAL && pending.length > 0) {
    g_autofree char *other = NULL;

    g_free (*culprit);
    *culprit = g_queue_pop_head (&pending);
    other = g_queue_pop_head (&pending);
    verdict = compare_entries (check, *culprit, other, &pending);
  }
  g_queue_clear_full (&pending, g_free);
  return verdict;
}

/* The target */

static char *
describe (Verdict verdict, const char *culprit, const char *target)
{
  g_autoptr (GFile) file = acre_address_dup_file (culprit);
  g_autofree char *base = g_file_get_basename (file);
  g_autofree char *name = acre_text_from_name (base);
  gboolean is_target = g_strcmp0 (culprit, target) == 0;

  switch (verdict) {
  case VERDICT_LAST:
    return is_target ? g_strdup (_ ("It is the last copy, so it was kept"))
                     : g_strdup_printf (_ ("It holds the last copy of “%s”, so it was kept"), name);
  case VERDICT_SAME_FILE:
    return g_strdup_printf (_ ("The other copy of “%s” is only another name for the same file"), name);
  case VERDICT_UNREADABLE:
    return g_strdup_printf (_ ("“%s” could not be compared with its copy"), name);
  default:
    return g_strdup_printf (_ ("“%s” is no longer the same as its copy"), name);
  }
}

static char *
check_copy (Check *check, const AcreGoingCopy *going, const char *target)
{
  const char *address = g_array_index (going->group, AcreGuardedCopy, going->index).address;
  g_autofree char *culprit = g_strdup (address);
  Verdict best = VERDICT_LAST;

  if (g_hash_table_contains (check->verified, address))
    return NULL;

  for (guint i = 0; i < going->group->len && best != VERDICT_EQUAL; i++) {
    const AcreGuardedCopy *other = &g_array_index (going->group, AcreGuardedCopy, i);
    g_autofree char *about = NULL;
    Verdict verdict;

    if (other->target != ACRE_NO_TARGET && !check->guard->targets[other->target].is_refused)
      continue;
    verdict = compare_copies (check, address, other->address, &about);
    if (verdict >= best) {
      best = verdict;
      g_free (culprit);
      culprit = g_steal_pointer (&about);
    }
  }
  return best == VERDICT_EQUAL ? NULL : describe (best, culprit, target);
}

/* Comparing a large folder takes long, and its first files may have changed by the end. */
static char *
check_witnesses (const Check *check)
{
  for (guint i = 0; i < check->witnesses->len; i++) {
    const Witness *witness = &g_array_index (check->witnesses, Witness, i);
    AcreFileStamp stamp;
    AcreKind kind;

    if (!acre_address_stat (witness->address, &kind, &stamp) ||
        !acre_file_stamp_equal (&stamp, &witness->stamp))
      return describe (VERDICT_DIFFERS, witness->address, NULL);
  }
  return NULL;
}

static void
witness_clear (gpointer data)
{
  g_free (((Witness *) data)->address);
}

static GHashTable *
string_set_new (void)
{
  return g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
}

char *
acre_guard_check (AcreGuard *guard, guint position, GCancellable *cancellable)
{
  AcreGuardedTarget *target = &guard->targets[position];
  g_autofree guint8 *buffers = target->copies != NULL ? g_malloc (2 * CHUNK_BYTES) : NULL;
  g_autoptr (GHashTable) verified = string_set_new ();
  g_autoptr (GHashTable) going_files = string_set_new ();
  g_autoptr (GHashTable) staying_files = string_set_new ();
  g_autoptr (GArray) witnesses = g_array_new (FALSE, FALSE, sizeof (Witness));
  Check check = { guard, cancellable, buffers, verified, going_files, staying_files, witnesses };
  char *reason = NULL;

  g_array_set_clear_func (witnesses, witness_clear);
  if (guard->real_targets == NULL)
    resolve_targets (guard);
  target->is_refused = FALSE;
  for (guint i = 0; target->copies != NULL && i < target->copies->len && reason == NULL; i++)
    reason = check_copy (&check, &g_array_index (target->copies, AcreGoingCopy, i), target->address);
  if (reason == NULL)
    reason = check_witnesses (&check);
  target->is_refused = reason != NULL;
  return reason;
}
