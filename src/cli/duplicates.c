/* SPDX-License-Identifier: GPL-3.0-or-later */
/* acreage-cli duplicates: equal files and equal folders, largest saving first. */

#include "config.h"

#include <glib/gi18n.h>
#include <stdio.h>
#include <unistd.h>

#include "cleanup/address.h"
#include "cleanup/duplicates.h"
#include "cleanup/share-blocks.h"
#include "cli/commands.h"
#include "cli/location.h"
#include "cli/terminal.h"
#include "system/threads.h"
#include "text/text.h"

#define SIZE_COLUMNS 10

/* A search that is over this soon shows no progress. */
#define QUIET_MS 800
#define TICK_MS 200

typedef struct {
  AcreDuplicateSearch *search;
  gboolean read_remote;
  GAsyncQueue *done;
} Run;

/* Searching */

static gboolean
has_terminal (void)
{
  return acre_is_terminal (STDERR_FILENO) && tcgetpgrp (STDERR_FILENO) == getpgrp ();
}

static gboolean
ask_about_remote (guint count, guint64 bytes)
{
  g_autofree char *size = acre_text_from_bytes (bytes);
  g_autofree char *question = g_strdup_printf (
      ngettext ("%'u file to compare is on a server or cloud drive. Download up to %s? [y/N]",
                "%'u files to compare are on a server or cloud drive. Download up to %s? [y/N]", count),
      count, size);
  char answer[64];

  if (!isatty (STDIN_FILENO) || !has_terminal ())
    return FALSE;
  acre_print_error (question);
  return fgets (answer, sizeof answer, stdin) != NULL &&
         (g_ascii_tolower (*answer) == 'y' || rpmatch (answer) == 1);
}

static void
run_in_thread (gpointer data)
{
  Run *run = data;
  g_autoptr (GAsyncQueue) done = g_async_queue_ref (run->done);

  acre_duplicate_search_run (run->search, run->read_remote, NULL);
  g_async_queue_push (done, run);
}

static void
run_with_progress (AcreDuplicateSearch *search, gboolean read_remote)
{
  g_autoptr (GAsyncQueue) done = g_async_queue_new ();
  g_autoptr (GPtrArray) found = acre_copies_list_new ();
  Run run = { search, read_remote, done };
  gboolean shown = FALSE;

  if (!acre_try_run_in_thread (run_in_thread, &run))
    run_in_thread (&run);
  for (guint wait_ms = QUIET_MS; g_async_queue_timeout_pop (done, wait_ms * 1000) == NULL;
       wait_ms = TICK_MS) {
    g_autofree char *text = NULL;

    if (!has_terminal ())
      continue;
    acre_duplicate_search_collect (search, found->len, found);
    /* Translators: a percentage, and the number of groups of equal files so far. */
    text = g_strdup_printf (_ ("Comparing… %d%%, %'u found"),
                            (int) (100 * acre_duplicate_search_get_progress (search)), found->len);
    acre_set_status_line (text);
    shown = TRUE;
  }
  if (shown)
    acre_set_status_line ("");
}

/* Printing */

static void
print_json_paths (const AcreCopies *group)
{
  gboolean exact = TRUE;

  fputs ("\"paths\": [", stdout);
  for (guint i = 0; i < group->n_copies; i++) {
    fputs (i > 0 ? ", " : "", stdout);
    exact &= acre_print_json_string (group->copies[i].path);
  }
  for (guint i = 0; !exact && i < group->n_copies; i++) {
    const char *path = group->copies[i].path;
    g_autofree char *encoded = g_base64_encode ((const guchar *) path, strlen (path));

    printf ("%s\"%s\"", i > 0 ? ", " : "], \"paths_base64\": [", encoded);
  }
  putchar (']');
}

static void
print_json_groups (const char *key, const GPtrArray *groups, guint top)
{
  printf ("\"%s\": [", key);
  for (guint i = 0; i < MIN (groups->len, top); i++) {
    const AcreCopies *group = groups->pdata[i];
    gboolean linked = FALSE, shared = FALSE;

    printf ("%s{\"bytes\": %" G_GUINT64_FORMAT ", \"reclaimable_bytes\": %" G_GUINT64_FORMAT ", ",
            i > 0 ? ", " : "", group->bytes, group->reclaimable_bytes);
    print_json_paths (group);
    for (guint j = 0; j < group->n_copies; j++) {
      linked |= group->copies[j].is_hard_link;
      shared |= group->copies[j].shares_blocks;
    }
    printf ("%s%s%s}", linked ? ", \"hard_links\": true" : "", shared ? ", \"shared_blocks\": true" : "",
            group->can_share ? ", \"can_share\": true" : "");
  }
  fputs ("], ", stdout);
}

static void
print_json (const AcreDuplicateSearch *search, guint top)
{
  putchar ('{');
  print_json_groups ("groups", acre_duplicate_search_get_files (search), top);
  print_json_groups ("folder_groups", acre_duplicate_search_get_folders (search), top);
  printf ("\"reclaimable_bytes\": %" G_GUINT64_FORMAT "}\n", acre_duplicate_search_get_saving (search));
}

static void
print_line (guint64 bytes, const char *text, const char *note)
{
  g_autofree char *size = acre_text_from_bytes (bytes);

  acre_print_right_aligned (size, SIZE_COLUMNS);
  acre_print ("  %s%s%s\n", text, note != NULL ? "; " : "", note != NULL ? note : "");
}

static void
print_group (const AcreCopies *group)
{
  g_autofree char *title = acre_copies_dup_title (group, group->n_copies);

  print_line (group->reclaimable_bytes, title, acre_copies_describe_sharing (group));
  for (guint i = 0; i < group->n_copies; i++) {
    g_autofree char *name = acre_text_from_name (group->copies[i].path);

    acre_print ("%*s  %s%s\n", SIZE_COLUMNS, "", name, group->is_folder ? "/" : "");
  }
  putchar ('\n');
}

static void
print_text (const AcreDuplicateSearch *search, const AcreOptions *options)
{
  const GPtrArray *finds = acre_duplicate_search_get_finds (search);
  guint n_left = finds->len - MIN (finds->len, options->top);
  gboolean can_share = FALSE;

  if (finds->len == 0) {
    acre_print ("%s\n", _ ("No duplicates"));
    return;
  }
  for (guint i = 0; i < finds->len; i++) {
    can_share |= ((const AcreCopies *) finds->pdata[i])->can_share;
    if (i < options->top)
      print_group (finds->pdata[i]);
  }
  if (n_left > 0) {
    printf ("%*s  ", SIZE_COLUMNS, "");
    acre_print (ngettext ("(%'u more)", "(%'u more)", n_left), n_left);
    fputs ("\n\n", stdout);
  }
  /* Translators: follows a size. */
  print_line (acre_duplicate_search_get_saving (search), _ ("in all, if one of each is kept"),
              can_share && !options->share_blocks ? _ ("--share-blocks frees space and keeps every copy")
                                                  : NULL);
}

static gboolean
print_unread (const AcreTree *tree, const GArray *unread)
{
  for (guint i = 0; i < unread->len; i++) {
    const AcreUnreadFile *file = &g_array_index (unread, AcreUnreadFile, i);
    g_autofree char *path = acre_tree_dup_path (tree, file->node);
    g_autofree char *message = g_strconcat (path, ": ", g_strerror (file->error), NULL);

    acre_print_error (message);
  }
  return unread->len == 0;
}

/* Sharing */

/* Returns whether every group was shared. */
static gboolean
share_all (const AcreTree *tree, const AcreDuplicateSearch *search)
{
  const GPtrArray *groups = acre_duplicate_search_get_files (search);
  g_autoptr (AcreAddresses) addresses = acre_addresses_new (tree);
  gboolean complete = TRUE;

  for (guint i = 0; i < groups->len; i++) {
    const AcreCopies *group = groups->pdata[i];
    g_auto (GStrv) paths = g_new0 (char *, group->n_copies + 1);
    g_autoptr (GError) error = NULL;

    for (guint j = 0; j < group->n_copies; j++)
      paths[j] = acre_addresses_dup (addresses, acre_tree_resolve (tree, group->copies[j].handle));
    if (group->reclaimable_bytes > 0 && !acre_share_blocks ((const char *const *) paths, NULL, &error)) {
      acre_print_error (error->message);
      complete = FALSE;
    }
  }
  return complete;
}

static gboolean
may_read_remote (const AcreDuplicateSearch *search, const AcreOptions *options)
{
  guint64 bytes;
  guint count = acre_duplicate_search_count_remote (search, &bytes);
  g_autofree char *message = NULL;

  if (count == 0 || options->read_remote || ask_about_remote (count, bytes))
    return TRUE;
  message = g_strdup_printf (
      ngettext ("%'u file on a server or cloud drive was left out; --read-remote compares it",
                "%'u files on a server or cloud drive were left out; --read-remote compares them", count),
      count);
  acre_print_error (message);
  return FALSE;
}

AcreExit
acre_run_duplicates (const AcreOptions *options, GError **error)
{
  g_autoptr (AcreTreeStore) store = acre_location_load_files (options, error);
  g_autoptr (AcreDuplicateSearch) search = NULL;
  const AcreTree *tree;
  gboolean complete;

  if (store == NULL)
    return ACRE_EXIT_FAILED;

  tree = acre_tree_store_get_tree (store);
  search = acre_duplicate_search_new (tree, &(AcreDuplicateOptions){ options->min_size }, NULL);
  complete = may_read_remote (search, options);
  run_with_progress (search, complete);
  if (options->json)
    print_json (search, options->top);
  else
    print_text (search, options);
  if (!acre_flush (error))
    return ACRE_EXIT_FAILED;

  complete &= print_unread (tree, acre_duplicate_search_get_unread (search));
  if (options->share_blocks)
    complete &= share_all (tree, search);
  complete &= acre_location_print_unreadable (tree, NULL) == ACRE_EXIT_COMPLETE;
  return complete ? ACRE_EXIT_COMPLETE : ACRE_EXIT_INCOMPLETE;
}
