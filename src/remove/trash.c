/* Moves items to the Trash through GIO, and back again.
 *
 * GIO does not say where an item went, and restores only through GVfs. So the item is looked up in the
 * folders that the freedesktop.org Trash specification names, which also works behind the Trash portal. */

#include "config.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gi18n.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "remove/removal-private.h"
#include "scan/mounts.h"
#include "scan/sandbox.h"

static char *
dup_real_path (const char *path)
{
  char *real = realpath (path, NULL);

  return real != NULL ? real : g_strdup (path);
}

static char *
spell_home_trash (void)
{
  g_autofree char *data = acre_sandbox_dup_host_data_dir ();

  return g_build_filename (data, "Trash", NULL);
}

static char *
dup_home_trash (void)
{
  g_autofree char *trash = spell_home_trash ();

  return dup_real_path (trash);
}

/* Where each name on the way to the home Trash really lies, and where it leads if it is a link. */
static GStrv
dup_way_to_trash (void)
{
  g_autofree char *trash = spell_home_trash ();
  g_auto (GStrv) names = g_strsplit (trash, "/", -1);
  g_autoptr (GStrvBuilder) way = g_strv_builder_new ();
  g_autofree char *folder = g_strdup ("/");

  for (gsize i = 0; names[i] != NULL; i++) {
    g_autofree char *path = g_build_filename (folder, names[i], NULL);

    g_free (folder);
    folder = dup_real_path (path);
    g_strv_builder_add_many (way, path, folder, NULL);
  }
  return g_strv_builder_end (way);
}

static char *
dup_info_path (const char *trash, const char *name)
{
  return g_strconcat (trash, "/info/", name, ".trashinfo", NULL);
}

/* Trashing */

typedef struct {
  AcreRemoval *removal;
  char *real_root; /* NULL unless local */
  char *home_trash;
  GStrv way_to_trash;
  char *volume_trashes[2]; /* relative to the top of a volume */
  AcreMounts *mounts;
} Trasher;

static char *
dup_item_path (const Trasher *trasher, const AcreTarget *item)
{
  return g_build_filename (trasher->real_root, item->folder, item->name, NULL);
}

static gboolean
lies_in_trash (const Trasher *trasher, const char *path)
{
  g_autofree char *closed = g_strconcat (path, "/", NULL);

  for (gsize i = 0; i < G_N_ELEMENTS (trasher->volume_trashes); i++) {
    g_autofree char *part = g_strconcat ("/", trasher->volume_trashes[i], "/", NULL);

    if (strstr (closed, part) != NULL)
      return TRUE;
  }
  return acre_path_below (path, trasher->home_trash) != NULL;
}

static gboolean
leads_to_trash (const Trasher *trasher, const char *path)
{
  for (gsize i = 0; trasher->way_to_trash[i] != NULL; i++)
    if (acre_path_below (trasher->way_to_trash[i], path) != NULL)
      return TRUE;
  return FALSE;
}

static gboolean
holds_mount (const Trasher *trasher, const AcreTarget *item)
{
  g_auto (GStrv) names = g_strsplit (item->folder, "/", -1);
  const AcreMountPlace *place = acre_mounts_get_root (trasher->mounts);

  for (gsize i = 0; names[i] != NULL; i++)
    place = acre_mount_place_child (place, names[i]);
  return acre_mount_place_child (place, item->name) != NULL;
}

static AcreOutcome
trash_file (AcreRemoval *self, const AcreTarget *item, GFile *file)
{
  g_autoptr (GError) error = NULL;

  /* Not cancellable: it would be unknown whether the item went. */
  if (g_file_trash (file, NULL, &error))
    return ACRE_OUTCOME_DONE;

  /* The portal gives no reason for a refusal. */
  if (g_error_matches (error, G_IO_ERROR, G_IO_ERROR_NOT_SUPPORTED) ||
      g_error_matches (error, G_IO_ERROR, G_IO_ERROR_FILENAME_TOO_LONG) || acre_sandbox_is_active ())
    return ACRE_OUTCOME_NO_TRASH;

  acre_removal_fail (self, item, NULL, error->message);
  return ACRE_OUTCOME_FAILED;
}

static AcreOutcome
trash_local (const Trasher *trasher, const AcreTarget *item, AcreTrashed *trashed)
{
  g_autofree char *path = dup_item_path (trasher, item);
  g_autoptr (GFile) file = g_file_new_for_path (path);
  AcreOutcome outcome = ACRE_OUTCOME_FAILED;
  AcreFound found;
  int fd = acre_locate_local (trasher->removal, item, &found, &outcome);

  if (fd < 0)
    return outcome;
  close (fd);

  /* The mount would go along, and lose its files when the Trash is emptied. */
  if (holds_mount (trasher, item)) {
    acre_removal_fail (trasher->removal, item, NULL, _ ("Another file system is mounted inside it"));
    return ACRE_OUTCOME_FAILED;
  }
  if (lies_in_trash (trasher, path))
    return ACRE_OUTCOME_NO_TRASH;
  if (leads_to_trash (trasher, path)) {
    acre_removal_fail (trasher->removal, item, NULL, _ ("The Trash itself lies inside it"));
    return ACRE_OUTCOME_FAILED;
  }

  trashed->identity = found.entry.identity;
  return trash_file (trasher->removal, item, file);
}

static AcreOutcome
trash_remote (AcreRemoval *self, const AcreTarget *item)
{
  AcreOutcome outcome = ACRE_OUTCOME_FAILED;
  AcreFound found;
  g_autoptr (GFile) file = acre_locate_file (self, item, &found, &outcome);

  return file != NULL ? trash_file (self, item, file) : outcome;
}

/* Finding what was trashed */

/* The path that an entry of a Trash came from. `top` is what a relative one starts from. */
static char *
dup_origin (const char *trash, const char *name, const char *top)
{
  g_autofree char *info_path = dup_info_path (trash, name);
  g_autoptr (GKeyFile) info = g_key_file_new ();
  g_autofree char *escaped = NULL, *path = NULL;

  if (!g_key_file_load_from_file (info, info_path, G_KEY_FILE_NONE, NULL))
    return NULL;
  escaped = g_key_file_get_value (info, "Trash Info", "Path", NULL);
  path = g_uri_unescape_string (escaped, NULL);
  return path != NULL ? g_canonicalize_filename (path, top) : NULL;
}

/* `wanted` maps paths to AcreTrashed. It takes both tests: earlier files of the same path may lie in the
 * Trash too, and hard links share an identity. */
static void
search_trash (AcreRemoval *self, const char *trash, const char *top, GHashTable *wanted)
{
  g_autofree char *files = g_build_filename (trash, "files", NULL);
  g_autoptr (GDir) folder = g_dir_open (files, 0, NULL);
  const char *name;

  while (folder != NULL && g_hash_table_size (wanted) > 0 && (name = g_dir_read_name (folder)) != NULL) {
    g_autofree char *origin = dup_origin (trash, name, top);
    g_autofree char *path = g_build_filename (files, name, NULL);
    AcreTrashed *trashed = origin != NULL ? g_hash_table_lookup (wanted, origin) : NULL;
    AcreFound found;

    if (trashed == NULL || acre_look_at (AT_FDCWD, 0, path, &found) != 0 ||
        found.entry.identity != trashed->identity)
      continue;
    trashed->trash = g_string_chunk_insert_const (self->strings, trash);
    trashed->name = g_string_chunk_insert (self->strings, name);
    g_hash_table_remove (wanted, origin);
  }
}

static void
find_trashed (const Trasher *trasher)
{
  AcreRemoval *self = trasher->removal;
  g_autoptr (GHashTable) wanted = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  /* Any folder above an item may be the top of its volume. */
  g_autoptr (GHashTable) tops = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  g_autofree char *home_trash = dup_home_trash ();
  GHashTableIter iter;
  gpointer top;

  for (guint i = 0; i < self->targets->n_items; i++) {
    char *path;

    if (self->outcomes[i] != ACRE_OUTCOME_DONE)
      continue;
    path = dup_item_path (trasher, &self->targets->items[i]);
    g_hash_table_insert (wanted, path, &self->trashed[i]);
    do
      path = g_path_get_dirname (path);
    while (g_hash_table_add (tops, path));
  }

  search_trash (self, home_trash, "/", wanted);
  g_hash_table_iter_init (&iter, tops);
  while (g_hash_table_size (wanted) > 0 && g_hash_table_iter_next (&iter, &top, NULL))
    for (gsize i = 0; i < G_N_ELEMENTS (trasher->volume_trashes); i++) {
      g_autofree char *trash = g_build_filename (top, trasher->volume_trashes[i], NULL);

      search_trash (self, trash, top, wanted);
    }
}

void
acre_trash_all (AcreRemoval *self)
{
  GFile *root = self->targets->root;
  g_autofree char *real_root = g_file_is_native (root) ? dup_real_path (g_file_peek_path (root)) : NULL;
  g_autofree char *home_trash = dup_home_trash ();
  g_auto (GStrv) way_to_trash = dup_way_to_trash ();
  g_autofree char *own = g_strdup_printf (".Trash-%u", geteuid ());
  g_autofree char *shared = g_strdup_printf (".Trash/%u", geteuid ());
  g_autofree char *table = acre_mount_table_read ();
  g_autoptr (AcreMounts) mounts = real_root != NULL ? acre_mounts_new (table, real_root, TRUE) : NULL;
  const Trasher trasher = { self, real_root, home_trash, way_to_trash, { own, shared }, mounts };

  for (guint i = 0; i < self->targets->n_items && !g_cancellable_is_cancelled (self->cancellable); i++) {
    const AcreTarget *item = &self->targets->items[i];

    self->outcomes[i] =
        real_root != NULL ? trash_local (&trasher, item, &self->trashed[i]) : trash_remote (self, item);
    g_atomic_int_inc (&self->n_handled);
  }
  if (real_root != NULL)
    find_trashed (&trasher);
}

/* Restoring */

/* Returns an errno value or 0. */
static int
move_without_replacing (const char *path, int folder, const char *name)
{
  AcreFound found;

  if (renameat2 (AT_FDCWD, path, folder, name, RENAME_NOREPLACE) == 0)
    return 0;
  if (errno != EINVAL && errno != ENOSYS)
    return errno;

  /* NFS and some FUSE file systems do not know the flag. */
  if (acre_look_at (folder, 0, name, &found) != ENOENT)
    return EEXIST;
  return renameat (AT_FDCWD, path, folder, name) == 0 ? 0 : errno;
}

/* Returns why not, or NULL. */
static const char *
put_back (AcreRemoval *self, const AcreTarget *item, const AcreTrashed *trashed)
{
  g_autofree char *path = NULL, *info_path = NULL;
  AcreFound found;
  int folder, failure;

  if (trashed->name != NULL)
    path = g_build_filename (trashed->trash, "files", trashed->name, NULL);
  if (path == NULL || acre_look_at (AT_FDCWD, 0, path, &found) != 0 ||
      found.entry.identity != trashed->identity)
    return _ ("It was not found in the Trash");

  folder = acre_open_folder_of (self->targets, item);
  if (folder < 0)
    return errno == ENOENT || errno == ENOTDIR ? _ ("Its folder is gone, so it stays in the Trash")
                                               : g_strerror (errno);
  failure = move_without_replacing (path, folder, item->name);
  close (folder);
  if (failure == EEXIST)
    return _ ("Another item has taken its name, so it stays in the Trash");
  if (failure != 0)
    return g_strerror (failure);

  info_path = dup_info_path (trashed->trash, trashed->name);
  unlink (info_path);
  return NULL;
}

AcreOutcome
acre_restore (AcreRemoval *self, const AcreTarget *item, const AcreTrashed *trashed)
{
  const char *reason = put_back (self, item, trashed);

  g_atomic_int_inc (&self->n_handled);
  if (reason == NULL)
    return ACRE_OUTCOME_DONE;
  acre_removal_fail (self, item, NULL, reason);
  return ACRE_OUTCOME_FAILED;
}
