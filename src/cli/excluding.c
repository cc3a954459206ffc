/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What the command line adds to the scanner's excludes: files of patterns, their effect on a snapshot, and
 * warnings. */

#include "config.h"

#include "cli/excluding.h"

#include <errno.h>
#include <fcntl.h>
#include <gio/gunixinputstream.h>
#include <glib/gi18n.h>
#include <stdlib.h>
#include <unistd.h>

#include "cli/path.h"
#include "cli/terminal.h"
#include "scan/excludes.h"
#include "snapshot/input.h"
#include "system/cache-tag.h"
#include "tree/cursor.h"
#include "tree/roots.h"

/* Stops a file that is no list, such as a device without an end. */
#define MAX_LIST_SIZE ((guint64) 64 * 1000 * 1000)

/* A pattern may start with "#", as that for an editor's "#name#" does, so a comment needs a space too. */
static void
add_line (GStrvBuilder *patterns, char *line)
{
  g_strchomp (line);
  if (*line != '\0' && !g_str_equal (line, "#") && !g_str_has_prefix (line, "# "))
    g_strv_builder_add (patterns, line);
}

static gboolean
read_lines (GInputStream *stream, GStrvBuilder *patterns, GError **error)
{
  g_autoptr (GString) line = g_string_new (NULL);
  g_auto (AcreInput) input = { 0 };
  int byte;

  acre_input_init (&input, stream, NULL);
  input.size_limit = MAX_LIST_SIZE;
  acre_input_decode_text (&input);
  do {
    byte = acre_input_take (&input);
    if (byte == '\0') {
      acre_input_fail (&input, _ ("a name holds a NUL byte"));
    } else if (byte == '\n' || byte == '\r' || byte == ACRE_INPUT_END) {
      add_line (patterns, line->str);
      g_string_truncate (line, 0);
    } else {
      g_string_append_c (line, (char) byte);
    }
  } while (byte != ACRE_INPUT_END);

  if (input.error == NULL)
    return TRUE;
  g_propagate_error (error, g_steal_pointer (&input.error));
  return FALSE;
}

static gboolean
read_list (const AcreOptions *options, const char *path, GStrvBuilder *patterns, GError **error)
{
  gboolean is_piped = g_str_equal (path, "-");
  int fd = is_piped ? STDIN_FILENO : open (path, O_RDONLY | O_CLOEXEC | O_NOCTTY);
  int failure = errno;
  g_autoptr (GInputStream) stream = fd >= 0 ? g_unix_input_stream_new (fd, !is_piped) : NULL;

  if (stream == NULL)
    g_set_error_literal (error, G_IO_ERROR, g_io_error_from_errno (failure), g_strerror (failure));
  else if (is_piped && options->locations != NULL &&
           g_strv_contains ((const char *const *) options->locations, "-"))
    g_set_error_literal (error, G_OPTION_ERROR, G_OPTION_ERROR_FAILED,
                         _ ("Standard input can be read only once"));
  else if (read_lines (stream, patterns, error))
    return TRUE;
  g_prefix_error (error, _ ("Could not read “%s”: "), path);
  return FALSE;
}

gboolean
acre_excluding_prepare (AcreOptions *options, GError **error)
{
  g_autoptr (GStrvBuilder) patterns = g_strv_builder_new ();

  options->unmatched = g_new0 (AcreUnmatched, 1);
  options->unmatched->patterns = g_ptr_array_new ();
  if (options->scan.excludes == NULL && options->exclude_lists == NULL)
    return TRUE;

  if (options->scan.excludes != NULL)
    g_strv_builder_addv (patterns, (const char **) options->scan.excludes);
  for (GStrv path = options->exclude_lists; path != NULL && *path != NULL; path++)
    if (!read_list (options, *path, patterns, error))
      return FALSE;
  g_strfreev ((GStrv) options->scan.excludes);
  options->scan.excludes = (const char *const *) g_strv_builder_end (patterns);
  options->scan.working_folder = acre_path_make_absolute (".");

  for (const char *const *pattern = options->scan.excludes; *pattern != NULL; pattern++)
    if (acre_exclude_names_path (*pattern))
      g_ptr_array_add (options->unmatched->patterns, (gpointer) *pattern);
  return TRUE;
}

static const AcreNode *
list_roots (const AcreTree *tree, guint32 *n_roots)
{
  static const AcreNode only = ACRE_ROOT;

  *n_roots = 1;
  return acre_tree_is_combined (tree) ? acre_tree_children (tree, ACRE_ROOT, n_roots) : &only;
}

/* A snapshot does not have the tag's text, so a file of its name that is long enough counts. */
static gboolean
is_tagged (const AcreTree *tree, AcreNode node)
{
  AcreNode tag = acre_tree_is_folder (tree, node) ? acre_tree_find_child (tree, node, ACRE_CACHE_TAG_NAME)
                                                  : ACRE_NO_NODE;

  return tag != ACRE_NO_NODE && acre_tree_kind (tree, tag) == ACRE_KIND_FILE &&
         acre_tree_entry (tree, tag).apparent_bytes >= strlen (ACRE_CACHE_TAG_SIGNATURE);
}

static void
apply_in_root (const AcreScanOptions *options, AcreTree *tree, AcreNode root)
{
  g_autoptr (AcreExcludes) excludes = acre_excludes_new (options->excludes, options->working_folder);
  g_auto (AcreCursor) cursor = acre_cursor_start (tree, root);
  g_autoptr (GString) folder_path = g_string_new (acre_tree_root_location (tree, root));
  const AcreExcludeMatcher *matcher = acre_excludes_for_root (excludes, folder_path->str, NULL);
  gsize root_length = folder_path->len;

  while (acre_cursor_next (&cursor)) {
    const char *name = acre_tree_name (tree, cursor.node);

    if (cursor.node == root)
      continue;
    if (cursor.leaving) {
      g_string_truncate (folder_path, MAX (folder_path->len - strlen (name) - 1, root_length));
      continue;
    }
    if (acre_exclude_matcher_match (matcher, folder_path, name) ||
        (options->exclude_caches && is_tagged (tree, cursor.node)))
      acre_tree_update (tree, cursor.node,
                        &(AcreEntry){ .kind = acre_tree_kind (tree, cursor.node),
                                      .skip = ACRE_SKIP_EXCLUDED,
                                      .owner = ACRE_NO_OWNER });
    if (acre_tree_is_folder (tree, cursor.node))
      acre_path_append (folder_path, name);
  }
}

void
acre_excluding_apply (const AcreOptions *options, AcreTree *snapshot)
{
  guint32 n_roots;
  const AcreNode *roots = list_roots (snapshot, &n_roots);

  for (guint32 i = 0; i < n_roots && (options->scan.excludes != NULL || options->scan.exclude_caches); i++)
    apply_in_root (&options->scan, snapshot, roots[i]);
}

/* The paths of the entries that were left out or could not be read. */
static GPtrArray *
list_unmeasured (const AcreTree *tree, AcreNode root)
{
  GPtrArray *paths = g_ptr_array_new_with_free_func (g_free);
  g_auto (AcreCursor) cursor = acre_cursor_start (tree, root);

  while (acre_cursor_next (&cursor))
    if (!cursor.leaving && cursor.node != root &&
        (acre_tree_skip (tree, cursor.node) != ACRE_SKIP_NONE || acre_tree_error (tree, cursor.node) != 0))
      g_ptr_array_add (paths, acre_tree_dup_path (tree, cursor.node));
  return paths;
}

static gboolean
is_concerned (gconstpointer path, gconstpointer matcher)
{
  return acre_exclude_matcher_concerns (matcher, path);
}

static void
note_matches_in_root (const AcreOptions *options, const AcreTree *tree, AcreNode root, gboolean is_snapshot)
{
  const char *location = acre_tree_root_location (tree, root);
  g_autofree char *real_root = !is_snapshot && *location == '/' ? realpath (location, NULL) : NULL;
  g_autoptr (GPtrArray) paths = list_unmeasured (tree, root);

  for (guint i = options->unmatched->patterns->len; i-- > 0 && paths->len > 0;) {
    g_autoptr (AcreExcludes) one = acre_excludes_new (
        (const char *[]){ options->unmatched->patterns->pdata[i], NULL }, options->scan.working_folder);

    if (g_ptr_array_find_with_equal_func (paths, acre_excludes_for_root (one, location, real_root),
                                          is_concerned, NULL))
      g_ptr_array_remove_index (options->unmatched->patterns, i);
  }
}

void
acre_excluding_note_matches (const AcreOptions *options, const AcreTree *tree, gboolean is_snapshot)
{
  guint32 n_roots;
  const AcreNode *roots = list_roots (tree, &n_roots);

  options->unmatched->any_tree = TRUE;
  for (guint32 i = 0; i < n_roots && options->unmatched->patterns->len > 0; i++)
    note_matches_in_root (options, tree, roots[i], is_snapshot);
}

void
acre_excluding_warn (const AcreOptions *options)
{
  for (guint i = 0; i < options->unmatched->patterns->len && options->unmatched->any_tree; i++) {
    g_autofree char *message = g_strdup_printf (_ ("The exclude “%s” matches nothing below the location"),
                                                (const char *) options->unmatched->patterns->pdata[i]);

    acre_print_error (message);
  }
  g_ptr_array_set_size (options->unmatched->patterns, 0);
}
