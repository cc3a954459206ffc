/* SPDX-License-Identifier: GPL-3.0-or-later */
/* acreage-cli space: what takes the space of a disk, in parts that add up to df. */

#include "config.h"

#include <glib/gi18n.h>
#include <stdio.h>

#include "cli/commands.h"
#include "cli/location.h"
#include "cli/progress.h"
#include "cli/terminal.h"
#include "space/account-text.h"
#include "space/measure.h"
#include "text/text.h"

#define SIZE_COLUMNS 10
#define SHARE_COLUMNS 7
#define INDENT (SIZE_COLUMNS + SHARE_COLUMNS + 2)

/* Sentences are wrapped to the terminal, within these limits. */
#define MIN_COLUMNS 40
#define MAX_COLUMNS 100

/* JSON */

static void
print_json_process (const AcreProcess *process)
{
  g_autofree char *name = acre_text_from_name (process->name);

  printf ("\"pid\": %d, \"process\": \"", process->pid);
  for (const char *next = name; *next != '\0'; next++)
    printf ("%s%c", *next == '"' || *next == '\\' ? "\\" : "", *next);
  putchar ('"');
}

static void
print_json_processes (const GArray *processes)
{
  fputs (", ", stdout);
  print_json_process (&g_array_index (processes, AcreProcess, 0));
  fputs (", \"other_processes\": [", stdout);
  for (guint i = 1; i < processes->len; i++) {
    fputs (i > 1 ? ", {" : "{", stdout);
    print_json_process (&g_array_index (processes, AcreProcess, i));
    putchar ('}');
  }
  putchar (']');
}

static void
print_json_part (const AcrePart *part, AcrePartKind kind, guint top)
{
  guint n_listed = MIN (part->items->len, top);

  printf ("{\"kind\": \"%s\", \"bytes\": %" G_GINT64_FORMAT ", \"items\": [", acre_part_kind_nick (kind),
          part->bytes);
  for (guint i = 0; i < n_listed; i++) {
    const AcrePartItem *item = &g_array_index (part->items, AcrePartItem, i);

    fputs (i > 0 ? ", {" : "{", stdout);
    acre_print_json_path (item->path);
    if (kind != ACRE_PART_UNREADABLE)
      printf (", \"bytes\": %" G_GUINT64_FORMAT, item->bytes);
    if (item->processes != NULL)
      print_json_processes (item->processes);
    putchar ('}');
  }
  printf ("], \"omitted_items\": %u}", acre_part_count (part) - n_listed);
}

static void
print_json (const AcreAccount *account, guint top)
{
  putchar ('{');
  acre_print_json_bytes ("mount", account->mount);
  printf (", \"size_bytes\": %" G_GUINT64_FORMAT ", \"available_bytes\": %" G_GUINT64_FORMAT ", \"parts\": [",
          account->size, account->available);
  for (AcrePartKind kind = 0; kind < ACRE_N_PARTS; kind++) {
    fputs (kind > 0 ? ", " : "", stdout);
    print_json_part (&account->parts[kind], kind, top);
  }
  fputs ("]}\n", stdout);
}

/* Text */

static void
print_wrapped (const char *text, int indent)
{
  g_auto (GStrv) words = g_strsplit (text, " ", -1);
  glong width = CLAMP (acre_terminal_columns (), MIN_COLUMNS, MAX_COLUMNS), column = 0;

  for (gsize i = 0; words[i] != NULL; i++) {
    glong length = g_utf8_strlen (words[i], -1);

    if (i == 0 || column + 1 + length > width) {
      acre_print ("%s%*s%s", i > 0 ? "\n" : "", indent, "", words[i]);
      column = indent + length;
    } else {
      acre_print (" %s", words[i]);
      column += 1 + length;
    }
  }
  acre_print ("\n");
}

static void
print_item (const AcrePartItem *item)
{
  g_autofree char *size = acre_text_from_bytes (item->bytes);
  g_autofree char *path = acre_text_from_name (item->path);
  g_autofree char *note = acre_part_item_dup_note (item);

  acre_print_right_aligned (size, INDENT + SIZE_COLUMNS);
  acre_print ("  %s%s%s\n", path, note != NULL ? " · " : "", note != NULL ? note : "");
}

static void
print_part (const AcreAccount *account, AcrePartKind kind, guint top)
{
  const AcrePart *part = &account->parts[kind];
  g_autofree char *size = acre_part_dup_size (part);
  g_autofree char *share = acre_text_from_share (MAX (part->bytes, 0), account->size - account->available);
  guint n_listed = MIN (part->items->len, top), n_more = acre_part_count (part) - n_listed;

  acre_print ("\n");
  acre_print_right_aligned (size, SIZE_COLUMNS);
  acre_print_right_aligned (part->bytes > 0 ? share : "", SHARE_COLUMNS);
  acre_print ("  %s\n", acre_part_title (kind));
  print_wrapped (acre_part_explain (account, kind), INDENT);
  if (!acre_part_has_details (account, kind) || kind == ACRE_PART_UNREADABLE)
    return;
  for (guint i = 0; i < n_listed; i++)
    print_item (&g_array_index (part->items, AcrePartItem, i));
  if (n_more > 0) {
    g_autofree char *more = acre_part_describe_omitted (n_more);

    acre_print ("%*s%s\n", INDENT + SIZE_COLUMNS + 2, "", more);
  }
}

static void
print_text (const AcreAccount *account, guint top)
{
  g_autofree char *mount = acre_text_from_name (account->mount);
  g_autofree char *totals = acre_account_describe_totals (account);
  const char *limits = acre_account_describe_limits (account);

  acre_print ("%s · %s\n", mount, totals);
  for (AcrePartKind kind = 0; kind < ACRE_N_PARTS; kind++)
    if (acre_part_is_shown (account, kind))
      print_part (account, kind, top);
  if (limits == NULL)
    return;
  acre_print ("\n");
  print_wrapped (limits, 0);
  if ((account->flags & ACRE_ACCOUNT_SANDBOXED) == 0)
    print_wrapped (_ ("To scan as administrator, run this command with sudo."), 0);
}

static void
print_unreadable (const AcrePart *part)
{
  g_autofree char *more = acre_part_describe_omitted (part->n_omitted);

  for (guint i = 0; i < part->items->len; i++) {
    const AcrePartItem *item = &g_array_index (part->items, AcrePartItem, i);
    g_autofree char *message = g_strconcat (item->path, ": ", acre_text_from_errno (item->error), NULL);

    acre_print_error (message);
  }
  if (part->n_omitted > 0)
    acre_print_error (more);
}

/* Measuring */

static AcreAccount *
measure_local (GFile *folder, GError **error)
{
  AcreProgress progress;
  AcreAccount *account;

  acre_progress_start (&progress, NULL);
  account = acre_account_measure (g_file_peek_path (folder), acre_progress_report, &progress, NULL, error);
  acre_progress_stop (&progress);
  return account;
}

static AcreAccount *
measure_remote (GFile *folder, const AcreOptions *options, GError **error)
{
  g_autoptr (AcreAccount) account = acre_account_query (folder, NULL, error);
  g_autoptr (AcreTreeStore) store =
      account != NULL ? acre_location_load (options->locations[0], options, error) : NULL;

  if (store == NULL)
    return NULL;
  acre_account_take_tree (account, acre_tree_store_get_tree (store));
  return g_steal_pointer (&account);
}

AcreExit
acre_run_space (const AcreOptions *options, GError **error)
{
  g_autoptr (AcreAccount) account = NULL;
  g_autoptr (GFile) folder = NULL;
  gboolean is_snapshot;

  if (!acre_location_find (options->locations[0], &folder, &is_snapshot, error))
    return ACRE_EXIT_FAILED;
  if (is_snapshot) {
    g_set_error_literal (error, G_IO_ERROR, G_IO_ERROR_NOT_DIRECTORY,
                         _ ("“space” takes a folder on the disk, not a file, a device or a snapshot"));
    return ACRE_EXIT_FAILED;
  }

  account =
      g_file_is_native (folder) ? measure_local (folder, error) : measure_remote (folder, options, error);
  if (account == NULL)
    return ACRE_EXIT_FAILED;
  print_unreadable (&account->parts[ACRE_PART_UNREADABLE]);
  if (options->json)
    print_json (account, options->top);
  else
    print_text (account, options->top);
  if (!acre_flush (error))
    return ACRE_EXIT_FAILED;
  return acre_part_count (&account->parts[ACRE_PART_UNREADABLE]) > 0 ? ACRE_EXIT_INCOMPLETE
                                                                     : ACRE_EXIT_COMPLETE;
}
