/* SPDX-License-Identifier: GPL-3.0-or-later */
/* acreage-cli diff: what grew, shrank, came and went between two locations. */

#include "config.h"

#include <glib/gi18n.h>
#include <stdio.h>

#include "cli/commands.h"
#include "cli/location.h"
#include "cli/terminal.h"
#include "query/diff.h"
#include "text/diff-text.h"
#include "text/text.h"

#define GROWTH_COLUMNS 11

static void
print_json_side (const char *key, const AcreTree *tree, AcreMetric metric)
{
  printf ("\"%s\": {", key);
  acre_print_json_path (acre_tree_location (tree));
  printf (", \"bytes\": %" G_GUINT64_FORMAT ", \"time\": %" G_GINT64_FORMAT "}, ",
          acre_tree_size (tree, ACRE_ROOT, metric), acre_tree_time (tree));
}

static void
print_json_change (const AcreDiff *diff, const AcreChange *change)
{
  static const char *const kinds[] = {
    [ACRE_CHANGE_GREW] = "grew",
    [ACRE_CHANGE_SHRANK] = "shrank",
    [ACRE_CHANGE_ADDED] = "added",
    [ACRE_CHANGE_REMOVED] = "removed",
  };
  g_autofree char *path = acre_diff_dup_path (diff, change);

  putchar ('{');
  acre_print_json_path (path);
  printf (", \"change\": \"%s\", \"delta\": %" G_GINT64_FORMAT ", \"old_bytes\": %" G_GUINT64_FORMAT
          ", \"new_bytes\": %" G_GUINT64_FORMAT ", \"folder\": %s",
          kinds[change->kind], change->growth, change->before, change->after,
          change->is_folder ? "true" : "false");
  if (change->n_merged > 0)
    printf (", \"merged\": %u", change->n_merged);
  if (change->is_rest)
    fputs (", \"rest\": true", stdout);
  if (change->unmeasured)
    fputs (", \"unmeasured\": true", stdout);
  putchar ('}');
}

static void
print_json (const AcreTree *before, const AcreTree *after, const AcreDiff *diff, const AcreOptions *options)
{
  guint n_changes;
  const AcreChange *changes = acre_diff_changes (diff, &n_changes);

  putchar ('{');
  print_json_side ("old", before, options->metric);
  print_json_side ("new", after, options->metric);
  printf ("\"delta\": %" G_GINT64_FORMAT ", \"gained\": %" G_GUINT64_FORMAT ", \"lost\": %" G_GUINT64_FORMAT
          ", \"changes\": [",
          acre_diff_growth (diff, ACRE_ROOT), acre_diff_gained (diff), acre_diff_lost (diff));
  for (guint i = 0; i < MIN (n_changes, options->top); i++) {
    fputs (i > 0 ? ", " : "", stdout);
    print_json_change (diff, &changes[i]);
  }
  puts ("]}");
}

static void
print_growth (gint64 growth, AcreMetric metric)
{
  g_autofree char *text = acre_text_from_growth (growth, metric);

  acre_print_right_aligned (text, GROWTH_COLUMNS);
  fputs ("  ", stdout);
}

static void
print_change (const AcreDiff *diff, const AcreChange *change, AcreMetric metric)
{
  g_autofree char *path = acre_diff_dup_path (diff, change);
  g_autofree char *name = acre_text_from_name (*path != '\0' ? path : ".");
  g_autofree char *note = acre_text_from_change (change, metric);

  print_growth (change->growth, metric);
  acre_print ("%s%s  [%s]\n", name, change->is_folder ? "/" : "", note);
}

static void
print_text (const AcreTree *before, const AcreTree *after, const AcreDiff *diff, const AcreOptions *options)
{
  g_autofree char *old_size =
      acre_text_from_size (acre_tree_size (before, ACRE_ROOT, options->metric), options->metric);
  g_autofree char *new_size =
      acre_text_from_size (acre_tree_size (after, ACRE_ROOT, options->metric), options->metric);
  guint n_changes, n_left;
  const AcreChange *changes = acre_diff_changes (diff, &n_changes);
  gint64 rest = 0;

  if (n_changes == 0) {
    acre_print ("%s\n", _ ("No changes"));
    return;
  }

  for (guint i = 0; i < n_changes; i++) {
    if (i < options->top)
      print_change (diff, &changes[i], options->metric);
    else
      rest += changes[i].growth;
  }
  n_left = n_changes - MIN (n_changes, options->top);
  if (n_left > 0) {
    print_growth (rest, options->metric);
    acre_print (ngettext ("(%'u more)", "(%'u more)", n_left), n_left);
    putchar ('\n');
  }

  putchar ('\n');
  print_growth (acre_diff_growth (diff, ACRE_ROOT), options->metric);
  /* Translators: follows the growth of a whole folder; its earlier and later size. */
  acre_print (_ ("in all, from %s to %s"), old_size, new_size);
  putchar ('\n');
}

AcreExit
acre_run_diff (const AcreOptions *options, GError **error)
{
  g_autoptr (AcreTreeStore) old = acre_location_load (options->locations[0], options, error);
  g_autoptr (AcreTreeStore) new =
      old != NULL ? acre_location_load (options->locations[1], options, error) : NULL;
  g_autoptr (AcreDiff) diff = NULL;
  const AcreTree *before, *after;
  AcreExit old_status, new_status;

  if (new == NULL)
    return ACRE_EXIT_FAILED;

  before = acre_tree_store_get_tree (old);
  after = acre_tree_store_get_tree (new);
  diff = acre_diff_new (before, after, options->metric, NULL);
  (options->json ? print_json : print_text) (before, after, diff, options);
  if (!acre_flush (error))
    return ACRE_EXIT_FAILED;

  old_status = acre_location_print_unreadable (before, NULL);
  new_status = acre_location_print_unreadable (after, NULL);
  return MAX (old_status, new_status);
}
