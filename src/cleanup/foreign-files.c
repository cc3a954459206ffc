/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Looks through a candidate for sources and a person's files, outside the places where its tool writes such.
 */

#include <string.h>

#include "cleanup/address.h"
#include "cleanup/globs.h"
#include "cleanup/rules.h"
#include "query/query.h"

#define MAX_NINJA_BYTES (64 * 1024 * 1024)

/* The hexadecimal digits that make a name a hash. */
#define MIN_HASH_LENGTH 16

#define PROJECT_FILES                                                                                        \
  "package.json|Cargo.toml|meson.build|CMakeLists.txt|pom.xml|*.gradle|*.gradle.kts|pyproject.toml|go.mod|"  \
  "Makefile|configure.ac|Dockerfile"
#define PERSONAL_EXTENSIONS                                                                                  \
  "csv|tsv|kdbx|gpg|pgp|asc|pem|key|p12|ics|vcf|gnucash|blend|stl|dwg|sav|iso|img|qcow|qcow2|vdi|vmdk|vhd|"  \
  "vhdx|ova|jks|keystore|pfx|ppk"
#define SECRETS "id_rsa|id_ecdsa|id_ed25519|wallet.dat|logins.json|key4.db|Login Data|.env"

/* Caches have these, and builds do not. */
#define DATABASE_EXTENSIONS "db|sqlite|sqlite3|parquet"

/* No tool writes these, even in its own places. Only a package that it downloads can bring one. */
#define AUTHORED_EXTENSIONS "doc|docx|odt|ods|odp|xls|xlsx|ppt|pptx|kdbx|gnucash|cr2|cr3|nef|arw|dng|heic"
#define MIN_PACKAGE_DEPTH 3

/* What a build is expected to configure from a template. */
#define CONFIGURED_FILES "config.*|version.*|*config.h|*Config.h|*version.h|*Version.h|*export.h|*Export.h"

typedef struct {
  const AcreCandidate *candidate;
  GHashTable *project_files; /* set of "SIZE NAME", filled when first needed */
  GHashTable *built;         /* set of the paths that build.ninja makes, likewise */
} Search;

typedef struct {
  AcreNode node;
  char *path; /* from the candidate, empty or with a slash at its end */
  guint depth;
  gboolean is_own;
} Pending;

static gboolean
is_hashed_picture (const char *name)
{
  return strspn (name, "0123456789abcdef") >= MIN_HASH_LENGTH && g_str_has_suffix (name, ".png");
}

static gboolean
is_valuable (const char *name, const AcreRule *rule)
{
  char extension[ACRE_EXTENSION_SIZE];

  acre_file_extension_of (name, extension);
  switch (acre_file_type_of_extension (extension)) {
  case ACRE_FILE_TYPE_VIDEO:
  case ACRE_FILE_TYPE_AUDIO:
  case ACRE_FILE_TYPE_IMAGE:
  case ACRE_FILE_TYPE_DOCUMENT:
  case ACRE_FILE_TYPE_CODE:
    return !is_hashed_picture (name);
  default:
    return acre_globs_match (PERSONAL_EXTENSIONS, extension) || acre_globs_match (PROJECT_FILES, name) ||
           acre_globs_match (SECRETS, name) || acre_globs_match (rule->foreign, name) ||
           (rule->category == ACRE_RULE_OUTPUT && acre_globs_match (DATABASE_EXTENSIONS, extension));
  }
}

static gboolean
is_authored (const char *name)
{
  char extension[ACRE_EXTENSION_SIZE];

  acre_file_extension_of (name, extension);
  /* Most files here have a shorter one, such as "js" or "o", and there are many. */
  return strlen (extension) >= 3 && acre_globs_match (AUTHORED_EXTENSIONS, extension);
}

static char *
dup_file_key (const AcreTree *tree, AcreNode file)
{
  return g_strdup_printf ("%" G_GUINT64_FORMAT " %s", acre_tree_entry (tree, file).apparent_bytes,
                          acre_tree_name (tree, file));
}

/* Leaves out other build folders, whose files prove nothing. */
static void
list_project_files (Search *search)
{
  const AcreCandidate *candidate = search->candidate;
  g_autoptr (GArray) folders = g_array_new (FALSE, FALSE, sizeof (AcreNode));

  g_array_append_vals (folders, &(AcreNode){ acre_tree_parent (candidate->tree, candidate->node) }, 1);
  for (guint next = 0; next < folders->len; next++) {
    guint32 n_children;
    const AcreNode *children =
        acre_tree_children (candidate->tree, g_array_index (folders, AcreNode, next), &n_children);

    for (guint32 i = 0; i < n_children; i++)
      if (!acre_tree_is_folder (candidate->tree, children[i]))
        g_hash_table_add (search->project_files, dup_file_key (candidate->tree, children[i]));
      else if (acre_globs_find (candidate->rule->markers, candidate->tree, children[i]) == ACRE_NO_NODE)
        g_array_append_val (folders, children[i]);
  }
}

/* Builds copy their resources. */
static gboolean
is_copy_from_project (Search *search, AcreNode file)
{
  const AcreCandidate *candidate = search->candidate;
  g_autofree char *key = NULL;

  if (acre_globs_find (candidate->rule->projects, candidate->tree,
                       acre_tree_parent (candidate->tree, candidate->node)) == ACRE_NO_NODE)
    return FALSE;
  if (search->project_files == NULL) {
    search->project_files = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
    list_project_files (search);
  }
  key = dup_file_key (candidate->tree, file);
  return g_hash_table_contains (search->project_files, key);
}

/* Its lines are "build OUTPUT…: RULE INPUT…". A phony rule makes nothing. */
static void
list_ninja_outputs (Search *search)
{
  g_autofree char *text =
      acre_read_whole_file (search->candidate->path, "build.ninja", MAX_NINJA_BYTES, NULL);

  for (const char *line = text; line != NULL && (line = strstr (line, "\nbuild ")) != NULL;) {
    const char *colon;

    line += strlen ("\nbuild ");
    colon = line + strcspn (line, ":\n");
    if (*colon != ':' || g_str_has_prefix (colon, ": phony"))
      continue;
    for (gsize length; line < colon; line += length + (line + length < colon)) {
      length = strcspn (line, " :");
      g_hash_table_add (search->built, g_strndup (line, length));
    }
  }
}

static gboolean
is_built (Search *search, const char *path)
{
  if (search->built == NULL) {
    search->built = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
    list_ninja_outputs (search);
  }
  return g_hash_table_contains (search->built, path);
}

static gboolean
is_foreign (Search *search, AcreNode file, const char *path, gboolean in_own_place)
{
  const AcreCandidate *candidate = search->candidate;
  const char *name = acre_tree_name (candidate->tree, file);
  gboolean authored = is_authored (name);

  if (acre_tree_kind (candidate->tree, file) != ACRE_KIND_FILE ||
      !(authored || (!in_own_place && is_valuable (name, candidate->rule))))
    return FALSE;
  return candidate->rule->category != ACRE_RULE_OUTPUT ||
         !((!authored && acre_globs_match (CONFIGURED_FILES, name)) || is_built (search, path) ||
           is_copy_from_project (search, file));
}

static gboolean
is_own (const AcreRule *rule, const char *name, const char *path)
{
  return acre_globs_match (rule->own, path) || (rule->repeats_layout && acre_globs_match (rule->own, name));
}

static gboolean
search_folder (Search *search, const Pending *folder, GArray *pending)
{
  const AcreTree *tree = search->candidate->tree;
  const AcreRule *rule = search->candidate->rule;
  g_autoptr (GString) path = g_string_new (folder->path);
  gsize length = path->len;
  guint32 n_children;
  const AcreNode *children = acre_tree_children (tree, folder->node, &n_children);

  for (guint32 i = 0; i < n_children; i++) {
    const char *name = acre_tree_name (tree, children[i]);
    Pending child = { children[i], .depth = folder->depth + 1 };

    g_string_append (g_string_truncate (path, length), name);
    child.is_own = folder->is_own || is_own (rule, name, path->str);
    if (!acre_tree_is_folder (tree, child.node)) {
      if (is_foreign (search, child.node, path->str, child.is_own))
        return TRUE;
    } else if (!child.is_own || rule->category == ACRE_RULE_OUTPUT || child.depth < MIN_PACKAGE_DEPTH) {
      child.path = g_strconcat (path->str, "/", NULL);
      g_array_append_val (pending, child);
    }
  }
  return FALSE;
}

gboolean
acre_candidate_has_foreign_files (const AcreCandidate *candidate)
{
  g_autoptr (GArray) pending = g_array_new (FALSE, FALSE, sizeof (Pending));
  Search search = { candidate };
  gboolean found = FALSE;

  g_array_append_vals (pending, &(Pending){ candidate->node, g_strdup ("") }, 1);
  while (pending->len > 0) {
    Pending folder = g_array_index (pending, Pending, pending->len - 1);

    g_array_set_size (pending, pending->len - 1);
    found = found || search_folder (&search, &folder, pending);
    g_free (folder.path);
  }
  g_clear_pointer (&search.project_files, g_hash_table_unref);
  g_clear_pointer (&search.built, g_hash_table_unref);
  return found;
}
