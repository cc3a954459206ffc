/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Prints the largest entries of a tree, with bars or as JSON. */

#include "config.h"

#include "cli/report.h"

#include <glib/gi18n.h>
#include <math.h>
#include <stdio.h>

#include "cli/terminal.h"
#include "query/ranking.h"
#include "system/output.h"
#include "text/estimate-text.h"
#include "text/text.h"
#include "tree/remote-nodes.h"
#include "tree/roots.h"
#include "tree/sharing.h"

#define SIZE_COLUMNS 10
#define SHARE_COLUMNS 7

/* On a narrow terminal the bars give way to the names: they take half of the columns beyond the least. */
#define BAR_COLUMNS_MAX 20
#define SCREEN_COLUMNS_MIN 40

/* A folder whose children are being printed. */
typedef struct {
  AcreNode folder;
  GArray *children; /* of AcreNode: largest first, as far as --top; may be NULL */
  guint32 n_children, n_printed;
  gsize path_length;
} Level;

typedef struct {
  const AcreTree *tree;
  const AcreOptions *options;
  GArray *levels;
  GString *path;
  GString *numbers; /* scratch */
  int bar_columns;
  guint lines_left; /* less one for each open level, which may end with a row for the rest */
} Report;

static guint64
size_of (const Report *report, AcreNode node)
{
  return acre_tree_size (report->tree, node, report->options->metric);
}

/* JSON */

static const char *
state_of (const AcreTree *tree, AcreNode node)
{
  static const char *const skips[] = {
    [ACRE_SKIP_EXCLUDED] = "excluded",
    [ACRE_SKIP_MOUNT] = "mount",
    [ACRE_SKIP_VIRTUAL] = "virtual",
    [ACRE_SKIP_REPEAT] = "repeat",
  };

  if (acre_tree_skip (tree, node) != ACRE_SKIP_NONE)
    return skips[acre_tree_skip (tree, node)];
  if (acre_tree_error (tree, node) != 0)
    return "unreadable";
  return acre_tree_counted_at (tree, node) != node ? "hard-link" : NULL;
}

static gboolean
is_reported (const Report *report, AcreMetric metric)
{
  return !acre_metric_info (metric)->is_optional || metric == report->options->metric;
}

static gboolean
has_exclusive_bytes (const Report *report)
{
  return report->options->metric == ACRE_METRIC_ACTUAL_BYTES && acre_tree_get_segments (report->tree) != NULL;
}

static void
append_exclusive_bytes (const Report *report, AcreNode node)
{
  gboolean at_least;

  acre_append_number (report->numbers,
                      ", \"exclusive_bytes\": ", acre_tree_exclusive_bytes (report->tree, node, &at_least));
  if (at_least)
    g_string_append (report->numbers, ", \"exclusive_at_least\": true");
}

static void
print_estimated_fields (const Report *report, const AcreTotals *totals)
{
  guint n_printed = 0;

  for (AcreMetric metric = 0; metric < ACRE_N_METRICS; metric++)
    if (is_reported (report, metric) && acre_totals_count_estimates (totals, metric) > 0)
      printf ("%s\"%s\"", n_printed++ == 0 ? ", \"estimated\": [" : ", ", acre_metric_info (metric)->field);
  if (n_printed > 0)
    putchar (']');
}

static void
open_object (const Report *report, AcreNode node)
{
  AcreTotals totals = acre_tree_totals (report->tree, node);
  AcreNode counted_at = acre_tree_counted_at (report->tree, node);
  const char *state = state_of (report->tree, node);

  putchar ('{');
  acre_print_json_path (report->path->str);
  g_string_truncate (report->numbers, 0);
  for (AcreMetric metric = 0; metric < ACRE_N_METRICS; metric++) {
    if (!is_reported (report, metric))
      continue;
    g_string_append (report->numbers, ", \"");
    g_string_append (report->numbers, acre_metric_info (metric)->field);
    acre_append_number (report->numbers, "\": ", acre_totals_get (&totals, metric));
  }
  if (has_exclusive_bytes (report))
    append_exclusive_bytes (report, node);
  acre_append_number (report->numbers, ", \"folders\": ", totals.folders);
  acre_append_number (report->numbers, ", \"errors\": ", totals.errors);
  fputs (report->numbers->str, stdout);
  if (acre_tree_label (report->tree, node) != acre_tree_name (report->tree, node)) {
    fputs (", ", stdout);
    acre_print_json_bytes ("display_name", acre_tree_label (report->tree, node));
  }
  print_estimated_fields (report, &totals);
  if (state != NULL)
    printf (", \"state\": \"%s\"", state);
  if (counted_at != node) {
    g_autofree char *path = acre_tree_dup_path (report->tree, counted_at);

    fputs (", \"counted_at\": {", stdout);
    acre_print_json_path (path);
    putchar ('}');
  }
  fputs (", \"children\": [", stdout);
}

/* Text */

static void
print_bar (double share, int columns)
{
  static const char *const eighths[] = { " ", "▏", "▎", "▍", "▌", "▋", "▊", "▉", "█" };
  gboolean has_blocks = g_get_charset (NULL);
  int length = (int) lround (share * columns * 8);

  for (int column = 0; column < columns; column++) {
    int filled = CLAMP (length - column * 8, 0, 8);

    fputs (has_blocks ? eighths[filled] : filled >= 4 ? "#" : " ", stdout);
  }
}

/* The columns in front of a name. */
static void
print_measures (const Report *report, guint64 size)
{
  guint64 whole = size_of (report, ACRE_ROOT);
  g_autofree char *amount = acre_text_from_size (size, report->options->metric);
  g_autofree char *share = acre_text_from_share (size, whole);

  acre_print_right_aligned (amount, SIZE_COLUMNS);
  acre_print_right_aligned (share, SHARE_COLUMNS);
  fputs (" ", stdout);
  print_bar (whole > 0 ? (double) size / (double) whole : 0, report->bar_columns);
  printf ("%*s", 2 * (int) report->levels->len - 1, "");
}

static char *
dup_note (const AcreTree *tree, AcreNode node)
{
  guint32 n_errors = acre_tree_totals (tree, node).errors;
  AcreNode counted_at = acre_tree_counted_at (tree, node);

  if (counted_at != node) {
    g_autofree char *path = acre_tree_dup_relative_path (tree, counted_at);
    g_autofree char *text = acre_text_from_name (path);

    return g_strdup_printf (_ ("Hard link, counted at %s"), text);
  }
  if (n_errors > 0 && acre_tree_error (tree, node) == 0)
    return g_strdup_printf (ngettext ("Incomplete: %'u entry could not be read",
                                      "Incomplete: %'u entries could not be read", n_errors),
                            n_errors);
  return g_strdup (acre_text_from_state (tree, node));
}

/* Only where removing the entry would not free its size. */
static void
print_exclusive_bytes (const Report *report, AcreNode node)
{
  gboolean at_least;
  guint64 bytes = acre_tree_exclusive_bytes (report->tree, node, &at_least);
  g_autofree char *size = acre_text_from_bytes (bytes);
  g_autofree char *note = g_strdup_printf (
      at_least ? _ ("Shares blocks; frees at least %s") : _ ("Shares blocks; frees %s"), size);
  AcreBlocks blocks;

  acre_tree_get_blocks (report->tree, node, &blocks);
  if (bytes != size_of (report, node) || blocks.n_runs > 0 ||
      (bytes == 0 && acre_tree_size (report->tree, node, ACRE_METRIC_BYTES) > 0))
    acre_print ("  [%s]", note);
}

static void
print_note (const Report *report, AcreNode node)
{
  g_autofree char *note = dup_note (report->tree, node);
  g_autofree char *estimates = acre_text_from_estimates (report->tree, node, report->options->metric);

  if (note != NULL)
    acre_print ("  [%s]", note);
  if (has_exclusive_bytes (report))
    print_exclusive_bytes (report, node);
  if (estimates != NULL)
    /* Translators: a note on a size that is not known exactly. */
    acre_print ("  [%s]", node == ACRE_ROOT ? estimates : _ ("Estimated"));
  putchar ('\n');
}

static void
print_heading (const Report *report)
{
  AcreTotals totals = acre_tree_totals (report->tree, ACRE_ROOT);
  g_autofree char *size = acre_text_from_size (size_of (report, ACRE_ROOT), report->options->metric);
  g_autofree char *path = acre_text_from_name (report->path->str);
  g_autofree char *files = acre_text_from_size (totals.files, ACRE_METRIC_FILES);
  g_autofree char *folders =
      g_strdup_printf (ngettext ("%'u folder", "%'u folders", totals.folders), totals.folders);

  acre_print_right_aligned (size, SIZE_COLUMNS);
  acre_print ("  %s  (%s, %s)", path, files, folders);
  print_note (report, ACRE_ROOT);
}

static void
print_row (const Report *report, AcreNode node)
{
  g_autofree char *name = acre_text_from_name (acre_tree_label (report->tree, node));

  print_measures (report, size_of (report, node));
  acre_print ("%s%s", name,
              acre_tree_is_folder (report->tree, node) && !g_str_has_suffix (name, "/") ? "/" : "");
  print_note (report, node);
}

static void
print_rest (const Report *report, const Level *level)
{
  guint32 n_left = level->n_children - level->n_printed, n_children;
  const AcreNode *children = acre_tree_children (report->tree, level->folder, &n_children);
  guint64 size = 0;

  for (guint32 i = 0; i < n_children; i++)
    size += size_of (report, children[i]);
  for (guint32 i = 0; i < level->n_printed; i++)
    size -= size_of (report, g_array_index (level->children, AcreNode, i));
  print_measures (report, size);
  /* Translators: the last row of a folder, for the entries that are not listed. */
  acre_print (ngettext ("(%'u more)", "(%'u more)", n_left), n_left);
  putchar ('\n');
}

/* The walk */

static void
enter (Report *report, AcreNode node)
{
  Level level = { .folder = node, .path_length = report->path->len };

  if (report->options->json)
    open_object (report, node);
  else if (report->levels->len == 0)
    print_heading (report);
  else
    print_row (report, node);

  if (report->levels->len < report->options->depth)
    acre_tree_children (report->tree, node, &level.n_children);
  if (level.n_children > 0) {
    level.children =
        acre_tree_list_largest_children (report->tree, node, report->options->metric, report->options->top);
  }
  g_array_append_val (report->levels, level);
  report->lines_left -= report->options->json ? 0 : 2;
}

static void
leave (Report *report, Level *level)
{
  if (report->options->json)
    fputs (report->levels->len > 1 ? "]}" : "]}\n", stdout);
  else if (level->n_printed < level->n_children)
    print_rest (report, level);
  else
    report->lines_left++;
  g_clear_pointer (&level->children, g_array_unref);
  g_array_set_size (report->levels, report->levels->len - 1);
}

/* A single file is reported as itself, without the top that holds it in the tree. */
static AcreNode
first_node (const AcreTree *tree)
{
  guint32 n_roots;
  const AcreNode *roots = acre_tree_children (tree, ACRE_ROOT, &n_roots);

  return acre_tree_is_combined (tree) && n_roots == 1 &&
                 g_str_equal (acre_tree_name (tree, roots[0]), acre_tree_location (tree))
             ? roots[0]
             : ACRE_ROOT;
}

void
acre_report_print (const AcreTree *tree, const AcreOptions *options, guint max_lines)
{
  g_autoptr (GArray) levels = g_array_new (FALSE, FALSE, sizeof (Level));
  g_autoptr (GString) path = g_string_new (acre_tree_location (tree));
  g_autoptr (GString) numbers = g_string_new (NULL);
  guint spare_columns = MAX (acre_terminal_columns (), SCREEN_COLUMNS_MIN) - SCREEN_COLUMNS_MIN;
  Report report = {
    tree, options, levels, path, numbers, (int) MIN (spare_columns / 2, BAR_COLUMNS_MAX), MAX (max_lines, 2)
  };

  enter (&report, first_node (tree));
  while (levels->len > 0) {
    Level *level = &g_array_index (levels, Level, levels->len - 1);
    AcreNode child;

    if (level->n_printed == MIN (level->n_children, options->top) || report.lines_left < 2) {
      leave (&report, level);
      continue;
    }
    if (options->json && level->n_printed > 0)
      fputs (", ", stdout);
    child = g_array_index (level->children, AcreNode, level->n_printed++);
    if (acre_tree_is_root (tree, child))
      g_string_assign (path, acre_tree_name (tree, child));
    else
      acre_path_append (g_string_truncate (path, level->path_length), acre_tree_name (tree, child));
    enter (&report, child);
  }
}
