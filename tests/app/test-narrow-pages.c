/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Pages in a window as small as a phone's: what must be read whole is not cut off. */

#include "app/sidebar/details.h"
#include "app/sidebar/largest-page.h"
#include "app/sidebar/search-page.h"
#include "app/sidebar/types-page.h"
#include "app/start/start-page.h"
#include "page-fixture.h"

/* Of the sidebar, over the map of a window 360 pixels wide. */
#define WIDTH 320

static AcreTree *
make_tree (void)
{
  AcreTree *tree = acre_tree_new ("/place");

  acre_test_tree_put (tree, "downloads/a-name-that-is-far-too-long-for-the-row-linux-x64.tar.xz", 111100000);
  acre_tree_update (tree, acre_test_tree_put (tree, "disk.img", 0),
                    &(AcreEntry){ .bytes = 4096, .apparent_bytes = 888800000000 });
  return tree;
}

/* With a margin, since newer windows cannot be so narrow. */
static void
narrow_to (AcrePageFixture *fixture, int width)
{
  gtk_widget_set_margin_end (fixture->page,
                             gtk_widget_get_width (gtk_widget_get_parent (fixture->page)) - width);
}

static void
assert_whole (AcrePageFixture *fixture, const char *text)
{
  acre_test_wait_for_frame (fixture->page);
  g_assert_false (
      pango_layout_is_ellipsized (gtk_label_get_layout (GTK_LABEL (acre_fixture_find (fixture, text)))));
  g_assert_cmpint (gtk_widget_get_width (fixture->page), <=, WIDTH);
}

static void
test_filters (void)
{
  g_autoptr (AcrePageFixture) fixture = acre_fixture_new_page (make_tree (), ACRE_TYPE_SEARCH_PAGE, 400, 400);

  narrow_to (fixture, WIDTH);

  assert_whole (fixture, "Any Type");
  assert_whole (fixture, "Any Size");
  assert_whole (fixture, "Any Age");
}

static GtkWidget *
new_details (AcreViewState *state)
{
  AcreDetails *details = acre_details_new (state);

  acre_details_update (details);
  return GTK_WIDGET (details);
}

static void
test_details (void)
{
  g_autoptr (AcrePageFixture) fixture = acre_fixture_new (make_tree (), new_details, 400, 400);
  PangoLayout *layout;

  narrow_to (fixture, WIDTH - 50);

  assert_whole (fixture, "on disk");
  layout = gtk_label_get_layout (GTK_LABEL (acre_fixture_find (fixture, "on disk")));
  g_assert_cmpint (pango_layout_get_line_count (layout), ==, 2);
  g_assert_true (g_ascii_isdigit (
      pango_layout_get_text (layout)[pango_layout_get_line_readonly (layout, 1)->start_index]));
}

static GtkInscriptionOverflow
overflow_of (AcrePageFixture *fixture, const char *text)
{
  return gtk_inscription_get_text_overflow (GTK_INSCRIPTION (acre_fixture_find (fixture, text)));
}

static void
test_subtitles (void)
{
  g_autoptr (AcrePageFixture) types = acre_fixture_new_page (make_tree (), ACRE_TYPE_TYPES_PAGE, WIDTH, 400);
  g_autoptr (AcrePageFixture) largest =
      acre_fixture_new_page (make_tree (), ACRE_TYPE_LARGEST_PAGE, WIDTH, 400);

  g_assert_cmpint (overflow_of (types, "xz"), ==, GTK_INSCRIPTION_OVERFLOW_ELLIPSIZE_END);
  g_assert_cmpint (overflow_of (largest, "place/downloads"), ==, GTK_INSCRIPTION_OVERFLOW_ELLIPSIZE_MIDDLE);
}

static void
test_start_page (void)
{
  GtkWidget *page = acre_start_page_new ();
  GtkWindow *window = acre_test_show (page, 360, 500);
  graphene_rect_t bounds;

  acre_test_wait_until (acre_test_find_text (page, "free of") != NULL);
  acre_test_wait_for_frame (page);
  g_assert_true (gtk_widget_compute_bounds (acre_test_find_text (page, "Computer"), page, &bounds));
  g_assert_cmpfloat (bounds.origin.y + bounds.size.height, <=, gtk_widget_get_height (page));
  g_assert_cmpint (gtk_widget_get_width (page), <=, 360);
  gtk_window_destroy (window);
}

int
main (int argc, char **argv)
{
  acre_test_gtk_init (&argc, &argv);
  g_test_add_func ("/narrow-pages/filters", test_filters);
  g_test_add_func ("/narrow-pages/details", test_details);
  g_test_add_func ("/narrow-pages/subtitles", test_subtitles);
  g_test_add_func ("/narrow-pages/start-page", test_start_page);
  return acre_test_run ();
}
