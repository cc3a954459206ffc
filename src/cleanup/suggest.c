/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Sweeps the tree for the names that the tables know, and has each such folder checked, outermost first. */

#include "config.h"

#include "cleanup/suggest.h"

#include <glib/gi18n.h>
#include <sys/stat.h>

#include "cleanup/address.h"
#include "cleanup/globs.h"
#include "cleanup/rules.h"
#include "cleanup/stores.h"
#include "query/query.h"
#include "query/reclaim.h"
#include "system/mounts.h"
#include "system/name-text.h"
#include "system/sandbox.h"
#include "tree/cursor.h"
#include "tree/roots.h"

#define DAY ((gint64) 24 * 60 * 60)

/* A download or disk image is up for review from this size and this time without use. */
#define REVIEW_MIN_BYTES (100 * 1000 * 1000)
#define REVIEW_MIN_AGE (90 * DAY)

#define DISK_IMAGES "iso|img|dmg|qcow|qcow2|vdi|vmdk|vhd|vhdx|ova"

/* What an entry of a known name makes a candidate. */
typedef enum {
  HINT_SELF = 1 << 0,
  HINT_PARENT = 1 << 1,
} Hint;

typedef struct {
  AcreNode node;
  guint depth;
} Hinted;

typedef struct {
  const AcreTree *tree;
  AcreAddresses *addresses;
  AcreTracking *tracking;
  AcreLaunchers *launchers; /* NULL until needed */
  GArray *folders;          /* of Hinted */
  GArray *homes;            /* of AcreNode: the folders that have a ".local" or ".config" */
  GArray *large_files;      /* of AcreNode */
  GHashTable *taken;        /* set of AcreNode: the folders that are suggested */
  GArray *suggestions;
} Finder;

/* The sweep */

static void
add_hints (GHashTable *hints, const char *globs, Hint hint)
{
  g_auto (GStrv) paths = g_strsplit (globs, "|", -1);

  for (gsize i = 0; paths[i] != NULL; i++) {
    char *name =
        hint == HINT_SELF ? g_path_get_basename (paths[i]) : g_strndup (paths[i], strcspn (paths[i], "/"));
    guint earlier = GPOINTER_TO_UINT (g_hash_table_lookup (hints, name));

    g_hash_table_insert (hints, name, GUINT_TO_POINTER (earlier | hint));
  }
}

/* Name → Hint. */
static GHashTable *
hints_new (void)
{
  GHashTable *hints = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  guint n_rules, n_stores;
  const AcreRule *rules = acre_rules_get (&n_rules);
  const AcreStore *stores = acre_stores_get (&n_stores);

  for (guint i = 0; i < n_rules; i++)
    if (rules[i].paths != NULL)
      add_hints (hints, rules[i].paths, HINT_SELF);
    else
      add_hints (hints, rules[i].markers, HINT_PARENT);
  for (guint i = 0; i < n_stores; i++)
    add_hints (hints, stores[i].paths, HINT_SELF);
  return hints;
}

static void
add_folder (Finder *finder, AcreNode folder)
{
  Hinted hinted = { folder };

  for (AcreNode above = folder; above != ACRE_ROOT; above = acre_tree_parent (finder->tree, above))
    hinted.depth++;
  g_array_append_val (finder->folders, hinted);
}

/* A root's name may be a whole path, and any root may be a home folder. */
static void
add_roots (Finder *finder)
{
  guint32 n_roots = 1;
  const AcreNode top = ACRE_ROOT;
  const AcreNode *roots =
      acre_tree_is_combined (finder->tree) ? acre_tree_children (finder->tree, top, &n_roots) : &top;

  for (guint32 i = 0; i < n_roots; i++)
    add_folder (finder, roots[i]);
  g_array_append_vals (finder->homes, roots, n_roots);
}

static int
compare_hinted (gconstpointer first, gconstpointer second)
{
  const Hinted *a = first, *b = second;

  return a->depth != b->depth ? (int) a->depth - (int) b->depth : (a->node > b->node) - (a->node < b->node);
}

static void
sweep (Finder *finder)
{
  const AcreTree *tree = finder->tree;
  g_autoptr (GHashTable) hints = hints_new ();

  add_roots (finder);
  for (AcreNode node = ACRE_ROOT + 1; node < acre_tree_node_limit (tree); node++) {
    const char *name = acre_tree_exists (tree, node) ? acre_tree_name (tree, node) : NULL;
    Hint hint = name != NULL ? GPOINTER_TO_UINT (g_hash_table_lookup (hints, name)) : 0;

    if (name == NULL)
      continue;
    if ((hint & HINT_PARENT) != 0)
      add_folder (finder, acre_tree_parent (tree, node));
    if (!acre_tree_is_folder (tree, node)) {
      if (acre_tree_own_size (tree, node, ACRE_METRIC_BYTES) >= REVIEW_MIN_BYTES)
        g_array_append_val (finder->large_files, node);
    } else if ((hint & HINT_SELF) != 0) {
      add_folder (finder, node);
    } else if (*name == '.' && acre_globs_match (".local|.config", name)) {
      g_array_append_vals (finder->homes, &(AcreNode){ acre_tree_parent (tree, node) }, 1);
    }
  }
  g_array_sort (finder->folders, compare_hinted);
}

gboolean
acre_looks_like_trash (const AcreTree *tree, AcreNode folder)
{
  const char *name = acre_tree_name (tree, folder);

  return acre_globs_match (".Trash|.Trash-*", name) ||
         (g_str_equal (name, "Trash") && acre_globs_find ("files", tree, folder) != ACRE_NO_NODE &&
          acre_globs_find ("info", tree, folder) != ACRE_NO_NODE);
}

static gboolean
is_covered (const Finder *finder, AcreNode node)
{
  for (; node != ACRE_NO_NODE; node = acre_tree_parent (finder->tree, node))
    if (g_hash_table_contains (finder->taken, GUINT_TO_POINTER (node)) ||
        acre_looks_like_trash (finder->tree, node) ||
        acre_name_is_repository (acre_tree_name (finder->tree, node)))
      return TRUE;
  return FALSE;
}

static void
add (Finder *finder, AcreNode node, AcreSuggestion suggestion)
{
  suggestion.handle = acre_tree_handle (finder->tree, node);
  suggestion.bytes = acre_tree_size (finder->tree, node, ACRE_METRIC_BYTES);
  if (suggestion.category != ACRE_SUGGESTION_STORE)
    suggestion.reclaimable_bytes =
        acre_tree_measure_reclaim (finder->tree, &suggestion.handle, 1, NULL).bytes;
  g_array_append_val (finder->suggestions, suggestion);
  g_hash_table_add (finder->taken, GUINT_TO_POINTER (node));
}

/* Stores */

static void
add_store (Finder *finder, AcreNode folder, const AcreStore *store)
{
  g_auto (AcreCursor) cursor = acre_cursor_start (finder->tree, folder);
  AcreSuggestion suggestion = {
    .category = ACRE_SUGGESTION_STORE,
    .kind = store->kind,
    .title = _ (store->title),
    .evidence = g_strdup (_ ("A program manages this folder, and deleting in it can break that program.")),
    .comes_back = _ (store->effect),
    .command = store->command,
    .is_unreadable = acre_tree_error (finder->tree, folder) != 0,
  };

  while (acre_cursor_next (&cursor))
    suggestion.time = MAX (suggestion.time, acre_tree_mtime (finder->tree, cursor.node));
  add (finder, folder, suggestion);
}

/* Regenerable folders */

static const AcreLaunchers *
get_launchers (Finder *finder)
{
  if (finder->launchers != NULL)
    return finder->launchers;
  finder->launchers = acre_launchers_new ();
  for (guint i = 0; i < finder->homes->len; i++) {
    g_autofree char *home =
        acre_addresses_dup (finder->addresses, g_array_index (finder->homes, AcreNode, i));

    if (acre_address_is_local (home))
      acre_launchers_add_home (finder->launchers, home);
  }
  return finder->launchers;
}

static char *
dup_marker_text (const AcreCandidate *candidate)
{
  g_autofree char *folder = acre_tree_dup_path (candidate->tree, candidate->node);
  g_autofree char *marker = acre_tree_dup_path (candidate->tree, candidate->marker);

  return acre_text_from_name (marker + strlen (folder) + 1);
}

static char *
dup_evidence (const AcreCandidate *candidate)
{
  g_autofree char *marker = dup_marker_text (candidate);
  g_autofree char *parent = g_path_get_dirname (candidate->path);
  g_autofree char *path = NULL, *project = NULL;
  const char *beside;

  if (candidate->rule->category == ACRE_RULE_TAGGED)
    return g_strdup (_ ("It has a valid CACHEDIR.TAG, and no sources, documents or files that git tracks."));
  if (candidate->project_file == NULL)
    /* Translators: %s is the name of a file or folder. */
    return g_strdup_printf (_ ("It lies where the program keeps its cache, and has its “%s”."), marker);

  beside = acre_path_below (candidate->project_file, parent);
  path = beside != NULL ? g_strdup (beside + 1) : acre_sandbox_dup_host_path (candidate->project_file);
  project = acre_text_from_name (path);
  /* Translators: two names of files, such as "CMakeCache.txt" and "CMakeLists.txt". */
  return g_strdup_printf (
      _ ("It has the tool’s “%1$s”, the project has “%2$s”, and git tracks nothing in it."), marker, project);
}

static gboolean
find_rule (AcreCandidate *candidate)
{
  guint n_rules;
  const AcreRule *rules = acre_rules_get (&n_rules);

  for (guint i = 0; i < n_rules; i++) {
    if (!acre_rule_fits_path (&rules[i], candidate->path))
      continue;
    candidate->rule = &rules[i];
    candidate->marker = acre_globs_find (rules[i].markers, candidate->tree, candidate->node);
    if (candidate->marker != ACRE_NO_NODE)
      return TRUE;
  }
  return FALSE;
}

static void
consider_regenerable (Finder *finder, AcreNode folder)
{
  g_autofree char *address = acre_addresses_dup (finder->addresses, folder);
  g_autofree char *path = acre_address_is_local (address) ? acre_dup_resolved_path (address) : NULL;
  AcreCandidate candidate = { .tree = finder->tree, .node = folder, .path = path };

  if (path == NULL || !find_rule (&candidate) || acre_store_around (finder->tree, folder) != NULL)
    return;
  candidate.tracking = finder->tracking;
  candidate.launchers = get_launchers (finder);
  if (acre_candidate_verify (&candidate))
    add (finder, folder,
         (AcreSuggestion){
             .category = ACRE_SUGGESTION_REGENERABLE,
             .kind = candidate.rule->kind,
             .title = _ (candidate.rule->title),
             .evidence = dup_evidence (&candidate),
             .comes_back = _ (candidate.rule->comes_back),
             .time = candidate.newest,
         });
  g_free (candidate.project_file);
}

static void
consider_folder (Finder *finder, AcreNode folder)
{
  const AcreStore *store;

  if (is_covered (finder, folder))
    return;
  store = acre_store_at (finder->tree, folder);
  if (store != NULL)
    add_store (finder, folder, store);
  else if (!acre_tree_is_root (finder->tree, folder))
    consider_regenerable (finder, folder);
}

/* Files to review */

static gboolean
is_download (const char *path)
{
  const char *downloads = g_get_user_special_dir (G_USER_DIRECTORY_DOWNLOAD);

  /* A user without that folder has it set to the home folder. */
  if (downloads != NULL && acre_path_below (g_get_home_dir (), downloads) == NULL &&
      acre_path_below (path, downloads) != NULL)
    return TRUE;
  return strstr (path, "/Downloads/") != NULL;
}

/* Some programs give a download the server's time, and an image may be in use without being changed. */
static guint32
last_use (Finder *finder, AcreNode file)
{
  g_autofree char *address = acre_addresses_dup (finder->addresses, file);
  guint32 mtime = acre_tree_mtime (finder->tree, file);
  struct stat status;

  if (!acre_address_is_local (address) || lstat (address, &status) != 0)
    return mtime;
  return MAX (mtime, acre_clamp_time (status.st_atime));
}

static void
consider_file (Finder *finder, AcreNode file)
{
  g_autofree char *path = acre_tree_dup_path (finder->tree, file);
  char extension[ACRE_EXTENSION_SIZE];
  gboolean is_image;
  guint32 time;

  acre_file_extension_of (acre_tree_name (finder->tree, file), extension);
  /* The system's own .img files are what it boots from. */
  is_image = acre_globs_match (DISK_IMAGES, extension) && acre_path_below (path, "/boot") == NULL &&
             acre_path_below (path, "/usr") == NULL && !g_str_has_suffix (path, "/swap.img");
  if ((!is_image && !is_download (path)) || acre_tree_is_root (finder->tree, file) ||
      is_covered (finder, file) || acre_store_around (finder->tree, file) != NULL)
    return;
  time = last_use (finder, file);
  if (time == 0 || time > g_get_real_time () / G_USEC_PER_SEC - REVIEW_MIN_AGE)
    return;
  add (finder, file,
       (AcreSuggestion){
           .category = ACRE_SUGGESTION_REVIEW,
           .kind = is_image ? "disk-image" : "download",
           .title = is_image ? _ ("Unused disk image") : _ ("Old download"),
           .evidence =
               g_strdup (_ ("It is large, and was neither changed nor opened for three months or more.")),
           .comes_back = _ ("It comes back only if you can get it again, so check first."),
           .time = time,
       });
}

/* The whole */

static int
compare_suggestions (gconstpointer first, gconstpointer second, gpointer tree)
{
  const AcreSuggestion *a = first, *b = second;

  if (a->bytes != b->bytes)
    return a->bytes < b->bytes ? 1 : -1;
  return acre_tree_compare_paths (tree, acre_tree_resolve (tree, a->handle),
                                  acre_tree_resolve (tree, b->handle));
}

static void
suggestion_clear (gpointer data)
{
  g_free (((AcreSuggestion *) data)->evidence);
}

GArray *
acre_suggest (const AcreTree *tree, GCancellable *cancellable)
{
  g_autoptr (AcreAddresses) addresses = acre_addresses_new (tree);
  g_autoptr (AcreTracking) tracking = acre_tracking_new ();
  g_autoptr (GArray) folders = g_array_new (FALSE, FALSE, sizeof (Hinted));
  g_autoptr (GArray) homes = g_array_new (FALSE, FALSE, sizeof (AcreNode));
  g_autoptr (GArray) files = g_array_new (FALSE, FALSE, sizeof (AcreNode));
  g_autoptr (GHashTable) taken = g_hash_table_new (NULL, NULL);
  g_autoptr (GArray) suggestions = g_array_new (FALSE, FALSE, sizeof (AcreSuggestion));
  Finder finder = { tree, addresses, tracking, NULL, folders, homes, files, taken, suggestions };

  g_array_set_clear_func (suggestions, suggestion_clear);
  sweep (&finder);
  for (guint i = 0; i < folders->len && !g_cancellable_is_cancelled (cancellable); i++)
    if (i == 0 || g_array_index (folders, Hinted, i).node != g_array_index (folders, Hinted, i - 1).node)
      consider_folder (&finder, g_array_index (folders, Hinted, i).node);
  for (guint i = 0; i < files->len && !g_cancellable_is_cancelled (cancellable); i++)
    consider_file (&finder, g_array_index (files, AcreNode, i));
  g_clear_pointer (&finder.launchers, acre_launchers_free);

  g_array_sort_with_data (suggestions, compare_suggestions, (gpointer) tree);
  return g_cancellable_is_cancelled (cancellable) ? NULL : g_steal_pointer (&suggestions);
}

guint64
acre_suggestions_sum (const GArray *suggestions, AcreSuggestionCategory category)
{
  guint64 sum = 0;

  for (guint i = 0; i < suggestions->len; i++)
    if (g_array_index (suggestions, AcreSuggestion, i).category == category)
      sum += g_array_index (suggestions, AcreSuggestion, i).bytes;
  return sum;
}
