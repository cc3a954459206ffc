/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Weighs the room that the List's names need against its other columns. */

#include "app/sidebar/list-columns.h"

#include "app/sidebar/list-cells.h"
#include "text/text.h"
#include "tree/trash-nodes.h"

/* Only so many rows are looked at, since this runs on the main thread at each update. */
#define MAX_ROWS 1000

/* The least room for names, in characters, however short those that were looked at. */
#define MIN_NAME_CHARS 8

/* In pixels. A narrower list has names and sizes only. */
#define MIN_WIDTH_FOR_MORE 380

/* A level of indentation takes about as much room as so many characters. */
#define INDENT_CHARS 2

/* In pixels, as in style.css: on both sides of a cell together, and likewise of the list. */
#define PADDING 12

/* The widest name is not always the one with the most characters. */
#define NAME_SLACK 1.05

static int
text_width (GtkWidget *list, const char *text)
{
  g_autoptr (PangoLayout) layout = gtk_widget_create_pango_layout (list, text);
  int width;

  pango_layout_get_pixel_size (layout, &width, NULL);
  return width;
}

/* As GtkInscription reckons it. */
static double
char_width (GtkWidget *list)
{
  PangoFontMetrics *metrics = pango_context_get_metrics (gtk_widget_get_pango_context (list), NULL, NULL);
  int width = MAX (pango_font_metrics_get_approximate_char_width (metrics),
                   pango_font_metrics_get_approximate_digit_width (metrics));

  pango_font_metrics_unref (metrics);
  return (double) width / PANGO_SCALE;
}

void
acre_column_needs_update (AcreColumnNeeds *needs,
                          GtkWidget *list,
                          const AcreTree *tree,
                          const AcreListing *listing)
{
  g_autofree char *text = NULL;
  const char *longest = "";
  guint longest_depth = 0;
  glong most_chars = 0;

  if (needs->folder != listing->folder)
    *needs = (AcreColumnNeeds){ listing->folder };

  for (guint i = 0; i < MIN (listing->handles->len, MAX_ROWS); i++) {
    AcreNode node = acre_tree_resolve (tree, g_array_index (listing->handles, AcreHandle, i));
    guint depth = g_array_index (listing->rows, AcreListingRow, i).depth;
    const char *name = node != ACRE_NO_NODE ? acre_tree_display_name (tree, node) : "";
    glong n_chars = (glong) strlen (name) + (glong) depth * INDENT_CHARS;

    needs->has_folders |= node != ACRE_NO_NODE && acre_tree_is_folder (tree, node);
    if (n_chars > most_chars) {
      most_chars = n_chars;
      longest = name;
      longest_depth = depth;
    }
  }
  text = acre_text_from_name (longest);
  needs->name_width = MAX (needs->name_width, acre_name_cell_get_text_start (longest_depth) +
                                                  (int) (text_width (list, text) * NAME_SLACK));
}

static double
column_width (GtkWidget *title, double cell_width)
{
  int title_width = 0;

  if (title != NULL)
    gtk_widget_measure (title, GTK_ORIENTATION_HORIZONTAL, -1, NULL, &title_width, NULL, NULL);
  return MAX (title_width, cell_width) + PADDING;
}

guint
acre_column_needs_choose (const AcreColumnNeeds *needs,
                          GtkWidget *list,
                          GtkWidget *const titles[ACRE_N_SORTS],
                          const AcreTree *tree,
                          AcreSort sort)
{
  static const AcreSort by_priority[] = { ACRE_SORT_MODIFIED, ACRE_SORT_ITEMS };
  double per_char = char_width (list);
  double room = gtk_widget_get_width (list) - 2 * PADDING -
                MAX (needs->name_width, acre_name_cell_get_text_start (0) + MIN_NAME_CHARS * per_char);
  guint shown = 1U << ACRE_SORT_NAME | 1U << ACRE_SORT_SIZE | 1U << sort;

  if (gtk_widget_get_width (list) < MIN_WIDTH_FOR_MORE)
    return shown;
  for (AcreSort column = ACRE_SORT_SIZE; column < ACRE_N_SORTS; column++)
    if (shown & 1U << column)
      room -= column_width (titles[column], acre_figure_cell_get_chars (column, tree) * per_char);
  for (gsize i = 0; i < G_N_ELEMENTS (by_priority); i++) {
    AcreSort column = by_priority[i];

    if (column == sort || (column == ACRE_SORT_ITEMS && !needs->has_folders))
      continue;
    room -= column_width (titles[column], acre_figure_cell_get_chars (column, tree) * per_char);
    if (room >= 0)
      shown |= 1U << column;
  }
  return shown;
}
