/* SPDX-License-Identifier: GPL-3.0-or-later */
/* How soon the lists answer, and how long they hold the main loop, on a tree of a million entries with
 * 200,000 of them in one folder. Fails if a search takes over 100 ms or anything holds the main loop for 50
 * ms. */

#include <math.h>

#include "app/sidebar/largest-page.h"
#include "app/sidebar/list-page.h"
#include "app/sidebar/search-page.h"
#include "app/sidebar/types-page.h"
#include "desktop.h"
#include "measure.h"

#define N_ENTRIES 1000000
#define N_WIDE 200000
#define N_RUNS 5
#define N_SCROLL_FRAMES 120
#define SEARCH_LIMIT_MS 100
#define HOLD_LIMIT_MS 50

/* Enough for a list to make the rest of its rows, which belongs to the step that caused it. */
#define SETTLE_MS 400

typedef struct {
  AcreViewState *state;
  GtkWidget *page;
  AcreHandle wide;
  gboolean failed;
} Bench;

static void
make_name (GString *name, GRand *random, guint serial, gboolean is_folder)
{
  static const char *const words[] = { "lib",       "Report", "index", "IMG",    "test",  "config",
                                       "module",    "cache",  "main",  "Backup", "utils", "final",
                                       "Übersicht", "data",   "photo", "node" };
  static const char *const extensions[] = {
    ".py", ".h", ".js", ".JPG", ".so.1", ".txt", ".json", ".mkv", ""
  };

  g_string_truncate (name, 0);
  for (int n_words = g_rand_int_range (random, 1, 4); n_words > 0; n_words--)
    g_string_append_printf (name, "%s_", words[g_rand_int_range (random, 0, G_N_ELEMENTS (words))]);
  g_string_append_printf (name, "%u%s", serial,
                          is_folder ? ""
                                    : extensions[g_rand_int_range (random, 0, G_N_ELEMENTS (extensions))]);
}

/* Entries land in folders at random, which scatters them in memory more than a scan would. */
static AcreTree *
new_tree (void)
{
  AcreTree *tree = acre_tree_new ("/bench");
  g_autoptr (GRand) random = g_rand_new_with_seed (1);
  g_autoptr (GArray) folders = g_array_new (FALSE, FALSE, sizeof (AcreNode));
  g_autoptr (GString) name = g_string_new (NULL);
  AcreNode wide = acre_test_tree_put (tree, "wide/", 0), parent = ACRE_ROOT;

  g_array_append_val (folders, parent);
  for (guint i = 0; i < N_ENTRIES; i++) {
    gboolean is_folder = i >= N_WIDE && i % 10 == 0;
    guint64 size = 4096 * (1 + g_rand_int (random) / (1 + g_rand_int (random) / 4));
    AcreEntry entry = {
      .bytes = size,
      .apparent_bytes = size,
      .mtime = g_rand_int_range (random, 1500000000, 1750000000),
      .kind = is_folder ? ACRE_KIND_FOLDER : ACRE_KIND_FILE,
    };
    AcreNode node;

    make_name (name, random, i, is_folder);
    parent = g_array_index (folders, AcreNode, g_rand_int_range (random, 0, folders->len));
    node = acre_tree_add (tree, i < N_WIDE ? wide : parent, name->str, &entry);
    if (is_folder)
      g_array_append_val (folders, node);
  }
  return tree;
}

static void
report (Bench *bench, const char *step, double time_ms, double limit_ms)
{
  double hold;
  gboolean missed;

  acre_bench_run_for (SETTLE_MS);
  hold = acre_bench_take_longest_hold ();
  missed = hold >= HOLD_LIMIT_MS || time_ms > limit_ms;
  bench->failed |= missed;
  g_print ("%-44s %8.1f %8.1f%s\n", step, time_ms, hold, missed ? "  MISSED" : "");
}

static GtkWindow *
show (Bench *bench, GType type)
{
  GtkWidget *page = g_object_new (type, "state", bench->state, NULL);
  GtkWindow *window;

  bench->page = page;
  gtk_widget_set_visible (page, FALSE);
  window = acre_test_show (page, 440, 1000);
  acre_bench_take_longest_hold ();
  gtk_widget_set_visible (page, TRUE);
  return window;
}

static const char *
first_text (Bench *bench)
{
  GtkInscription *first = acre_test_find (bench->page, GTK_TYPE_INSCRIPTION);

  return first != NULL ? gtk_inscription_get_text (first) : NULL;
}

/* Until another first row is painted. */
static double
time_change (Bench *bench)
{
  g_autofree char *before = g_strdup (first_text (bench));
  gint64 start = g_get_monotonic_time ();

  acre_test_wait_until (first_text (bench) != NULL && g_strcmp0 (first_text (bench), before) != 0);
  acre_test_wait_for_frame (bench->page);
  return acre_bench_ms_since (start);
}

static void
sort_by (Bench *bench, const char *title, GtkSortType direction)
{
  GtkColumnView *table = acre_test_find (bench->page, GTK_TYPE_COLUMN_VIEW);
  GListModel *columns = gtk_column_view_get_columns (table);

  for (guint i = 0; i < g_list_model_get_n_items (columns); i++) {
    g_autoptr (GtkColumnViewColumn) column = g_list_model_get_item (columns, i);

    if (g_str_equal (gtk_column_view_column_get_title (column), title))
      gtk_column_view_sort_by_column (table, column, direction);
  }
}

static void
note_start (GdkFrameClock *clock, gint64 *start)
{
  *start = g_get_monotonic_time ();
}

/* The 95th percentile of the work for a frame, without the wait for the frame clock. */
static double
time_scrolling (Bench *bench, double step)
{
  GtkAdjustment *adjustment =
      gtk_scrolled_window_get_vadjustment (acre_test_find (bench->page, GTK_TYPE_SCROLLED_WINDOW));
  GdkFrameClock *clock = gtk_widget_get_frame_clock (bench->page);
  double times[N_SCROLL_FRAMES];
  gint64 frame_start = 0;
  gulong handler = g_signal_connect (clock, "before-paint", G_CALLBACK (note_start), &frame_start);

  for (guint i = 0; i < N_SCROLL_FRAMES; i++) {
    gint64 start = g_get_monotonic_time ();

    gtk_adjustment_set_value (adjustment, gtk_adjustment_get_value (adjustment) + step);
    times[i] = acre_bench_ms_since (start);
    acre_test_wait_for_frame (bench->page);
    times[i] += acre_bench_ms_since (frame_start);
  }
  g_signal_handler_disconnect (clock, handler);
  return acre_bench_percentile (times, N_SCROLL_FRAMES, 95);
}

static void
churn (AcreTree *tree, gpointer data)
{
  guint32 n_children;
  const AcreNode *children = acre_tree_children (tree, acre_tree_find_path (tree, "wide"), &n_children);

  for (guint i = 0; i < 50; i++)
    acre_tree_update (tree, children[g_random_int_range (0, n_children)],
                      &(AcreEntry){ .bytes = g_random_int_range (0, 100000) });
}

static double
time_churn (Bench *bench)
{
  gint64 start = g_get_monotonic_time ();

  for (guint i = 0; i < 150; i++) {
    acre_tree_store_edit (acre_view_state_get_tree_store (bench->state), churn, NULL, NULL);
    acre_bench_run_for (20);
  }
  return acre_bench_ms_since (start);
}

static double
time_select_all (Bench *bench)
{
  gint64 start = g_get_monotonic_time ();

  gtk_widget_activate_action (acre_test_find (bench->page, GTK_TYPE_LIST_VIEW), "list.select-all", NULL);
  acre_test_wait_for_frame (bench->page);
  return acre_bench_ms_since (start);
}

static void
bench_list (Bench *bench)
{
  AcreHandle root = acre_view_state_get_zoom_root (bench->state);
  GtkWindow *window = show (bench, ACRE_TYPE_LIST_PAGE);

  /* Fonts and icons load here, once for the whole program. */
  time_change (bench);
  acre_bench_run_for (SETTLE_MS);
  acre_bench_take_longest_hold ();

  acre_view_state_set_zoom_root (bench->state, bench->wide);
  report (bench, "List: open the folder of 200,000", time_change (bench), INFINITY);
  sort_by (bench, "Name", GTK_SORT_ASCENDING);
  report (bench, "List: sort it by name", time_change (bench), INFINITY);
  sort_by (bench, "Size", GTK_SORT_DESCENDING);
  report (bench, "List: sort it by size", time_change (bench), INFINITY);
  report (bench, "List: a frame of scrolling by 40 px", time_scrolling (bench, 40), INFINITY);
  report (bench, "List: a frame of dragging the scrollbar", time_scrolling (bench, 30000), INFINITY);
  report (bench, "List: a spell of live changes", time_churn (bench), INFINITY);
  report (bench, "List: select all", time_select_all (bench), INFINITY);
  acre_view_state_set_selection (bench->state, NULL, 0);
  acre_view_state_set_zoom_root (bench->state, root);
  report (bench, "List: leave the folder", time_change (bench), INFINITY);
  gtk_window_destroy (window);
}

static void
bench_page (Bench *bench, const char *step, GType type)
{
  GtkWindow *window = show (bench, type);

  report (bench, step, time_change (bench), INFINITY);
  gtk_window_destroy (window);
}

/* From the change of the text until the matches are the map's and their rows are painted. */
static double
time_search (Bench *bench, const char *text)
{
  GtkEditable *entry = GTK_EDITABLE (acre_search_page_get_entry (ACRE_SEARCH_PAGE (bench->page)));
  double times[N_RUNS];

  for (guint i = 0; i < N_RUNS; i++) {
    gint64 start;

    gtk_editable_set_text (entry, "");
    acre_test_wait_until (acre_view_state_get_matches (bench->state) == NULL);
    acre_bench_run_for (SETTLE_MS / 4);
    start = g_get_monotonic_time ();
    gtk_editable_set_text (entry, text);
    acre_test_wait_until (acre_view_state_get_matches (bench->state) != NULL);
    acre_test_wait_for_frame (bench->page);
    times[i] = acre_bench_ms_since (start);
    acre_bench_run_for (SETTLE_MS / 2);
  }
  return acre_bench_percentile (times, N_RUNS, 50);
}

static void
bench_search (Bench *bench)
{
  static const char *const texts[] = {
    "e", "backup_final", "ÜBER", "*.jpg", "*e*o*[0-4]?.*", "no such name"
  };
  GtkWindow *window = show (bench, ACRE_TYPE_SEARCH_PAGE);

  acre_bench_run_for (SETTLE_MS);
  acre_bench_take_longest_hold ();
  for (gsize i = 0; i < G_N_ELEMENTS (texts); i++) {
    g_autofree char *step = g_strconcat ("Search: ", texts[i], NULL);

    report (bench, step, time_search (bench, texts[i]), SEARCH_LIMIT_MS);
  }
  gtk_window_destroy (window);
}

int
main (int argc, char **argv)
{
  g_autoptr (AcreLayout) layout = acre_layout_new (ACRE_MAP_METHOD);
  g_autoptr (AcreTreeStore) store = NULL;
  Bench bench = { 0 };
  const AcreTree *tree;

  acre_test_gtk_init (&argc, &argv);
  store = acre_tree_store_new (new_tree ());
  tree = acre_tree_store_get_tree (store);
  bench.state = acre_view_state_new (store, layout, TRUE);
  bench.wide = acre_tree_handle (tree, acre_tree_find_path (tree, "wide"));

  g_print ("%-44s %8s %8s\n", "", "ms", "hold ms");
  bench_list (&bench);
  bench_page (&bench, "Largest: open", ACRE_TYPE_LARGEST_PAGE);
  bench_page (&bench, "Types: open", ACRE_TYPE_TYPES_PAGE);
  bench_search (&bench);
  g_object_unref (bench.state);
  acre_test_clean_up ();
  return bench.failed;
}
