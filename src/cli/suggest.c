/* SPDX-License-Identifier: GPL-3.0-or-later */
/* acreage-cli suggest: what can be made again, what belongs to a program, and what has lain unused. */

#include "config.h"

#include <glib/gi18n.h>
#include <stdio.h>

#include "cleanup/suggest.h"
#include "cli/commands.h"
#include "cli/location.h"
#include "cli/terminal.h"
#include "text/text.h"

#define SIZE_COLUMNS 10

static char *
dup_path (const AcreTree *tree, const AcreSuggestion *suggestion)
{
  return acre_tree_dup_path (tree, acre_tree_resolve (tree, suggestion->handle));
}

static void
print_json_member (const char *key, const char *text)
{
  printf (", \"%s\": ", key);
  acre_print_json_string (text);
}

static void
print_json_suggestion (const AcreTree *tree, const AcreSuggestion *suggestion)
{
  static const char *const categories[] = {
    [ACRE_SUGGESTION_REGENERABLE] = "regenerable",
    [ACRE_SUGGESTION_STORE] = "store",
    [ACRE_SUGGESTION_REVIEW] = "review",
  };
  g_autofree char *path = dup_path (tree, suggestion);
  g_autofree char *reason = g_strdup_printf ("%s. %s", suggestion->title, suggestion->evidence);

  putchar ('{');
  acre_print_json_path (path);
  printf (", \"bytes\": %" G_GUINT64_FORMAT ", \"kind\": \"%s\", \"regenerable\": %s", suggestion->bytes,
          suggestion->kind, suggestion->category == ACRE_SUGGESTION_REGENERABLE ? "true" : "false");
  print_json_member ("reason", reason);
  printf (", \"category\": \"%s\", \"time\": %u", categories[suggestion->category], suggestion->time);
  if (suggestion->command != NULL) {
    print_json_member ("command", suggestion->command);
  } else {
    printf (", \"reclaimable_bytes\": %" G_GUINT64_FORMAT, suggestion->reclaimable_bytes);
    print_json_member ("comes_back", suggestion->comes_back);
  }
  putchar ('}');
}

static void
print_json (const AcreTree *tree, const GArray *suggestions, guint top)
{
  fputs ("{\"suggestions\": [", stdout);
  for (guint i = 0; i < MIN (suggestions->len, top); i++) {
    fputs (i > 0 ? ", " : "", stdout);
    print_json_suggestion (tree, &g_array_index (suggestions, AcreSuggestion, i));
  }
  puts ("]}");
}

static void
print_note (const char *text)
{
  acre_print ("%*s  %s\n", SIZE_COLUMNS, "", text);
}

static void
print_suggestion (const AcreTree *tree, const AcreSuggestion *suggestion)
{
  g_autofree char *path = dup_path (tree, suggestion);
  g_autofree char *name = acre_text_from_name (path);
  g_autofree char *size = acre_suggestion_dup_size (suggestion);
  g_autofree char *age = acre_suggestion_dup_age (suggestion);
  g_autofree char *links = acre_suggestion_dup_links_note (suggestion);
  g_autofree char *title = g_strjoin (", ", suggestion->title, age, NULL);

  acre_print_right_aligned (size, SIZE_COLUMNS);
  acre_print ("  %s\n", name);
  print_note (title);
  print_note (suggestion->evidence);
  if (links != NULL)
    print_note (links);
  if (suggestion->command != NULL)
    acre_print ("%*s  $ %s\n", SIZE_COLUMNS, "", suggestion->command);
  print_note (suggestion->comes_back);
}

static void
print_category (const AcreTree *tree, const GArray *suggestions, AcreSuggestionCategory category, guint top)
{
  g_autofree char *total = acre_text_from_bytes (acre_suggestions_sum (suggestions, category));
  guint n_found = 0;

  for (guint i = 0; i < suggestions->len; i++) {
    const AcreSuggestion *suggestion = &g_array_index (suggestions, AcreSuggestion, i);

    if (suggestion->category != category)
      continue;
    if (n_found == 0)
      acre_print ("%s: %s\n\n", acre_suggestion_category_title (category), total);
    if (n_found++ < top) {
      print_suggestion (tree, suggestion);
      putchar ('\n');
    }
  }
  if (n_found > top) {
    g_autofree char *more =
        g_strdup_printf (ngettext ("(%'u more)", "(%'u more)", n_found - top), n_found - top);

    print_note (more);
    putchar ('\n');
  }
}

AcreExit
acre_run_suggest (const AcreOptions *options, GError **error)
{
  g_autoptr (AcreTreeStore) store = acre_location_load_files (options, error);
  g_autoptr (GArray) suggestions = NULL;
  const AcreTree *tree;

  if (store == NULL)
    return ACRE_EXIT_FAILED;

  tree = acre_tree_store_get_tree (store);
  suggestions = acre_suggest (tree, NULL);
  if (options->json)
    print_json (tree, suggestions, options->top);
  else if (suggestions->len == 0)
    acre_print ("%s\n", _ ("Nothing to suggest"));
  else
    for (AcreSuggestionCategory category = 0; category < ACRE_N_SUGGESTION_CATEGORIES; category++)
      print_category (tree, suggestions, category, options->top);
  return acre_flush (error) ? acre_location_print_unreadable (tree, NULL) : ACRE_EXIT_FAILED;
}
