/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Turns the kernel's mount table into a tree of the paths where a scan must stop. */

#include "system/mounts.h"

#include <string.h>

#include "system/sandbox.h"

typedef struct {
  AcreMountNode node;
  const AcreMount *mount; /* the topmost one here, or NULL */
} Point;

struct _AcreMounts {
  GPtrArray *mounts;
  GPtrArray *points; /* the first is "/" */
  Point *root;
  const AcreMount *holder;
};

static const char *const virtual_types[] = {
  "binder",    "binfmt_misc", "bpf",      "cgroup",     "cgroup2", "configfs",   "cpuset",
  "debugfs",   "devpts",      "devtmpfs", "efivarfs",   "fusectl", "hugetlbfs",  "mqueue",
  "nfsd",      "nsfs",        "proc",     "pstore",     "resctrl", "rpc_pipefs", "securityfs",
  "selinuxfs", "sysfs",       "tracefs",  "fuse.lxcfs", NULL,
};

static const char *const remote_types[] = {
  "9p",  "afs",  "ceph",  "cifs", "coda",   "fuse",     "gfs2", "lustre",
  "nfs", "nfs4", "ocfs2", "smb3", "vboxsf", "virtiofs", NULL,
};

const char *
acre_path_below (const char *path, const char *folder)
{
  gsize length = g_str_equal (folder, "/") ? 0 : strlen (folder);

  if (strncmp (path, folder, length) != 0 || (path[length] != '/' && path[length] != '\0'))
    return NULL;
  return g_str_equal (path, "/") ? "" : path + length;
}

char *
acre_mount_table_read (void)
{
  char *table;

  return g_file_get_contents (ACRE_MOUNT_TABLE, &table, NULL, NULL) ? table : g_strdup ("");
}

static void
mount_free (gpointer data)
{
  AcreMount *mount = data;

  g_free (mount->line);
  g_free (mount->source);
  g_free (mount->path);
  g_free (mount);
}

/* "36 35 98:0 /source /path options [tags…] - type device options", with blanks in paths as \040. */
static AcreMount *
parse_line (const char *line)
{
  g_autofree char *copy = g_strdup (line);
  char *rest = copy, *type = strstr (copy, " - ");
  const char *fields[5];
  AcreMount *mount;

  if (type == NULL)
    return NULL;
  *type = '\0';
  type += strlen (" - ");
  for (gsize i = 0; i < G_N_ELEMENTS (fields); i++)
    if ((fields[i] = strsep (&rest, " ")) == NULL)
      return NULL;

  mount = g_new (AcreMount, 1);
  *mount = (AcreMount){
    .id = fields[0],
    .parent_id = fields[1],
    .device = fields[2],
    .source = g_strcompress (fields[3]),
    .path = g_strcompress (fields[4]),
    .type = strsep (&type, " "),
    .line = g_steal_pointer (&copy),
  };
  return mount;
}

GPtrArray *
acre_mount_table_parse (const char *table)
{
  g_auto (GStrv) lines = g_strsplit (table, "\n", -1);
  GPtrArray *mounts = g_ptr_array_new_with_free_func (mount_free);

  for (gsize i = 0; lines[i] != NULL; i++) {
    AcreMount *mount = parse_line (lines[i]);

    if (mount != NULL)
      g_ptr_array_add (mounts, mount);
  }
  return mounts;
}

static void
add_missing_paths (GStrvBuilder *paths, const GPtrArray *mounts, const GPtrArray *others)
{
  g_autoptr (GHashTable) by_id = g_hash_table_new (g_str_hash, g_str_equal);

  for (guint i = 0; i < others->len; i++)
    g_hash_table_insert (by_id, (gpointer) ((AcreMount *) others->pdata[i])->id, others->pdata[i]);
  for (guint i = 0; i < mounts->len; i++) {
    const AcreMount *mount = mounts->pdata[i];
    const AcreMount *other = g_hash_table_lookup (by_id, mount->id);

    if (other == NULL || !g_str_equal (other->path, mount->path) ||
        !g_str_equal (other->device, mount->device))
      g_strv_builder_add (paths, mount->path);
  }
}

GStrv
acre_mount_table_diff (const char *before, const char *after)
{
  g_autoptr (GPtrArray) old_mounts = acre_mount_table_parse (before);
  g_autoptr (GPtrArray) new_mounts = acre_mount_table_parse (after);
  g_autoptr (GStrvBuilder) paths = g_strv_builder_new ();

  add_missing_paths (paths, old_mounts, new_mounts);
  add_missing_paths (paths, new_mounts, old_mounts);
  return g_strv_builder_end (paths);
}

static void
point_free (gpointer data)
{
  Point *point = data;

  g_clear_pointer (&point->node.children, g_hash_table_unref);
  g_free (point);
}

static Point *
new_point (AcreMounts *mounts)
{
  Point *point = g_new0 (Point, 1);

  g_ptr_array_add (mounts->points, point);
  return point;
}

/* Makes the points down to `path`. `covering` is set to the mount that the path lies on, or NULL. */
static Point *
ensure_point (AcreMounts *mounts, const char *path, const AcreMount **covering)
{
  g_auto (GStrv) names = g_strsplit (path, "/", -1);
  Point *point = mounts->points->pdata[0];

  *covering = point->mount;
  for (gsize i = 0; names[i] != NULL; i++) {
    Point *parent = point;

    if (*names[i] == '\0')
      continue;
    if (parent->node.children == NULL)
      parent->node.children = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
    point = g_hash_table_lookup (parent->node.children, names[i]);
    if (point == NULL) {
      point = new_point (mounts);
      g_hash_table_insert (parent->node.children, g_strdup (names[i]), point);
    }
    if (point->mount != NULL)
      *covering = point->mount;
  }
  return point;
}

static gboolean
is_remote (const AcreMount *mount)
{
  return g_strv_contains (remote_types, mount->type) || g_str_has_prefix (mount->type, "fuse.");
}

static gboolean
is_automounter (const AcreMount *mount)
{
  return g_str_equal (mount->type, "autofs");
}

static int
compare_path_lengths (gconstpointer a, gconstpointer b)
{
  return (int) strlen ((*(AcreMount *const *) a)->path) - (int) strlen ((*(AcreMount *const *) b)->path);
}

/* Flatpak grants a folder by mounting it onto itself. The host has no mount there. */
static gboolean
is_sandbox_grant (const AcreMount *mount, const AcreMount *covering)
{
  g_autofree char *covered = NULL;

  if (covering == NULL || !g_str_equal (mount->device, covering->device) || !acre_sandbox_is_active ())
    return FALSE;
  covered = g_build_filename (covering->source, acre_path_below (mount->path, covering->path), NULL);
  return g_str_equal (mount->source, covered);
}

/* The table also lists mounts that later ones hide. Their parent is not the mount that is visible at their
 * path. */
static void
add_visible_mounts (AcreMounts *mounts)
{
  g_ptr_array_sort (mounts->mounts, compare_path_lengths);
  for (guint i = 0; i < mounts->mounts->len; i++) {
    const AcreMount *mount = mounts->mounts->pdata[i];
    const AcreMount *covering;
    Point *point = ensure_point (mounts, mount->path, &covering);

    if (covering != NULL && !g_str_equal (covering->id, mount->parent_id))
      continue;
    point->mount = mount;
    point->node.is_mount = TRUE;
    point->node.is_remote = is_remote (mount);
    point->node.skip = g_strv_contains (virtual_types, mount->type) ? ACRE_SKIP_VIRTUAL : ACRE_SKIP_MOUNT;
    if (point->node.skip == ACRE_SKIP_MOUNT && is_sandbox_grant (mount, covering))
      point->node.skip = ACRE_SKIP_NONE;
  }
}

static int
compare_sources (gconstpointer a, gconstpointer b)
{
  const AcreMount *first = (*(Point *const *) a)->mount, *second = (*(Point *const *) b)->mount;
  int by_length = (int) strlen (first->source) - (int) strlen (second->source);

  return by_length != 0 ? by_length : strcmp (first->path, second->path);
}

/* Where `inner` shows again inside `outer`, as acre_path_below() gives it. */
static const char *
find_repeat (const AcreMount *inner, const AcreMount *outer)
{
  return g_str_equal (inner->device, outer->device) ? acre_path_below (inner->source, outer->source) : NULL;
}

static gboolean
is_counted (const AcreMount *mount, const GPtrArray *counted)
{
  for (guint i = 0; i < counted->len; i++)
    if (find_repeat (mount, counted->pdata[i]) != NULL)
      return TRUE;
  return FALSE;
}

static gboolean
lies_below_any (const AcreMount *mount, const GPtrArray *roots)
{
  for (guint i = 0; i < roots->len; i++)
    if (acre_path_below (mount->path, ((const AcreMount *) roots->pdata[i])->path) != NULL)
      return TRUE;
  return FALSE;
}

static void
skip_roots_in (AcreMounts *mounts, const AcreMount *mount, const GPtrArray *roots)
{
  for (guint i = 0; i < roots->len; i++) {
    const char *repeat = find_repeat (roots->pdata[i], mount);
    g_autofree char *path = repeat != NULL ? g_strconcat (mount->path, repeat, NULL) : NULL;
    const AcreMount *covering;

    if (path != NULL)
      ensure_point (mounts, path, &covering)->node.skip = ACRE_SKIP_MOUNT;
  }
}

/* Clears the skip of each real mount below a root, unless its contents are counted already. Of the mounts of
 * one file system those nearest its top go first, so a later one can only repeat them. Where a mount contains
 * a root, that folder is skipped in it. */
static void
allow_crossing (AcreMounts *mounts, GPtrArray *roots)
{
  g_autoptr (GPtrArray) candidates = g_ptr_array_new ();
  g_autoptr (GPtrArray) counted = g_ptr_array_new ();

  for (guint i = 0; i < mounts->points->len; i++) {
    Point *point = mounts->points->pdata[i];

    if (point->mount != NULL && point->node.skip == ACRE_SKIP_MOUNT && !is_automounter (point->mount) &&
        lies_below_any (point->mount, roots))
      g_ptr_array_add (candidates, point);
  }
  g_ptr_array_sort (candidates, compare_sources);

  g_ptr_array_extend (counted, roots, NULL, NULL);
  for (guint i = 0; i < candidates->len; i++) {
    Point *point = candidates->pdata[i];

    if (is_counted (point->mount, counted))
      continue;
    point->node.skip = ACRE_SKIP_NONE;
    g_ptr_array_add (counted, (gpointer) point->mount);
    skip_roots_in (mounts, point->mount, roots);
  }
}

/* The folder, as if it were a mount of itself. */
static AcreMount *
describe_folder (const AcreMounts *mounts, const char *real_path)
{
  g_auto (GStrv) names = g_strsplit (real_path + 1, "/", -1);
  const AcreMountNode *node = mounts->points->pdata[0];
  const AcreMount *covering = NULL;
  AcreMount *folder = g_new0 (AcreMount, 1);

  for (gsize i = 0; node != NULL; i++) {
    if (((const Point *) node)->mount != NULL)
      covering = ((const Point *) node)->mount;
    node = names[i] != NULL ? acre_mount_node_child (node, names[i]) : NULL;
  }
  folder->path = g_strdup (real_path);
  folder->device = covering != NULL ? covering->device : "";
  folder->source = covering != NULL ? g_build_filename (covering->source,
                                                        acre_path_below (real_path, covering->path), NULL)
                                    : g_strdup (real_path);
  return folder;
}

char *
acre_mounts_dup_position (const AcreMounts *mounts, const char *real_path)
{
  AcreMount *folder = describe_folder (mounts, real_path);
  char *position =
      g_strconcat (folder->device, g_str_equal (folder->source, "/") ? "" : folder->source, NULL);

  mount_free (folder);
  return position;
}

AcreMounts *
acre_mounts_new_among (const char *table,
                       const char *real_root,
                       gboolean cross_mounts,
                       const char *const *all_roots)
{
  AcreMounts *mounts = g_new0 (AcreMounts, 1);
  g_autoptr (GPtrArray) roots = g_ptr_array_new_with_free_func (mount_free);

  mounts->mounts = acre_mount_table_parse (table);
  mounts->points = g_ptr_array_new_with_free_func (point_free);
  new_point (mounts);
  add_visible_mounts (mounts);

  mounts->root = ensure_point (mounts, real_root, &mounts->holder);
  if (mounts->holder != NULL) {
    mounts->root->node.is_remote = is_remote (mounts->holder);
    mounts->root->node.automounts = is_automounter (mounts->holder);
  }
  if (cross_mounts && mounts->root->node.children != NULL) {
    g_ptr_array_add (roots, describe_folder (mounts, real_root));
    for (gsize i = 0; all_roots != NULL && all_roots[i] != NULL; i++)
      g_ptr_array_add (roots, describe_folder (mounts, all_roots[i]));
    allow_crossing (mounts, roots);
  }
  mounts->root->node.skip = ACRE_SKIP_NONE;
  return mounts;
}

AcreMounts *
acre_mounts_new (const char *table, const char *real_root, gboolean cross_mounts)
{
  return acre_mounts_new_among (table, real_root, cross_mounts, NULL);
}

void
acre_mounts_free (AcreMounts *mounts)
{
  g_ptr_array_unref (mounts->points);
  g_ptr_array_unref (mounts->mounts);
  g_free (mounts);
}

const AcreMountNode *
acre_mounts_get_root (const AcreMounts *mounts)
{
  return &mounts->root->node;
}

const AcreMount *
acre_mounts_get_holder (const AcreMounts *mounts)
{
  return mounts->holder;
}

GPtrArray *
acre_mounts_list_visible (const AcreMounts *mounts)
{
  GPtrArray *visible = g_ptr_array_new ();

  for (guint i = 0; i < mounts->points->len; i++) {
    const Point *point = mounts->points->pdata[i];

    if (point->mount != NULL)
      g_ptr_array_add (visible, (gpointer) point->mount);
  }
  return visible;
}
