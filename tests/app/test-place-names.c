/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A place has one name throughout the window, and one row on the start page. */

#include "app/map/map-canvas.h"
#include "app/map/map-card.h"
#include "app/model/settings.h"
#include "app/sidebar/details.h"
#include "session.h"
#include "snapshot/visits.h"

static const char *
text_of (GtkWidget *widget)
{
  if (GTK_IS_LABEL (widget))
    return gtk_label_get_text (GTK_LABEL (widget));
  return GTK_IS_INSCRIPTION (widget) ? gtk_inscription_get_text (GTK_INSCRIPTION (widget)) : NULL;
}

/* How many texts on screen start with the prefix. */
static guint
count_texts (gpointer top, const char *prefix)
{
  guint count = text_of (top) != NULL && g_str_has_prefix (text_of (top), prefix);

  if (!gtk_widget_get_mapped (top))
    return 0;
  for (GtkWidget *child = gtk_widget_get_first_child (top); child != NULL;
       child = gtk_widget_get_next_sibling (child))
    count += count_texts (child, prefix);
  return count;
}

static void
test_home_is_home_everywhere (void)
{
  g_autofree char *own_name = g_path_get_basename (g_get_home_dir ());
  g_autofree char *spoken = NULL;
  const AcreTree *tree;
  AcreWindow *window;

  acre_test_write (g_get_home_dir (), "Videos/film.mkv", 4000000);
  window = acre_test_open (g_get_home_dir ());
  tree = acre_view_state_get_tree (acre_test_state (window));
  g_assert_cmpstr (gtk_window_get_title (GTK_WINDOW (window)), ==, "Home");
  g_assert_cmpuint (count_texts (acre_test_find (GTK_WIDGET (window), ACRE_TYPE_DETAILS), "Home"), ==, 1);
  gtk_test_accessible_assert_property (acre_test_find (GTK_WIDGET (window), ACRE_TYPE_MAP_CANVAS),
                                       GTK_ACCESSIBLE_PROPERTY_LABEL, "Map of Home");
  spoken = acre_map_describe (tree, acre_tree_find_path (tree, "Videos"), ACRE_ROOT, ACRE_METRIC_BYTES);
  g_assert_true (g_str_has_suffix (spoken, "of Home"));

  gtk_widget_activate_action (GTK_WIDGET (window), "win.page", "s", "largest");
  acre_test_wait_for_text (window, "Home/Videos");
  g_assert_cmpuint (count_texts (window, own_name), ==, 0);
  /* What is saved or copied keeps the real name. */
  g_assert_cmpstr (acre_tree_name (tree, ACRE_ROOT), ==, own_name);
  acre_test_close (window);
}

static void
test_recent_does_not_repeat_places (void)
{
  g_autofree char *home = g_filename_to_uri (g_get_home_dir (), NULL, NULL);
  AcreWindow *window;

  g_settings_set_strv (acre_settings (), "recent-places", (const char *[]){ home, "file:///", NULL });
  window = acre_test_new_window (NULL);
  g_assert_cmpuint (count_texts (window, "Recent"), ==, 0);

  g_settings_set_strv (acre_settings (), "recent-places",
                       (const char *[]){ home, "file:///srv/albums", "file:///", NULL });
  acre_test_wait_until (count_texts (window, "albums") == 1);
  g_assert_cmpuint (count_texts (window, "Recent"), ==, 1);
  g_assert_cmpuint (count_texts (window, "Home"), ==, 1);
  g_assert_cmpuint (count_texts (window, "Computer"), ==, 1);
  acre_test_close (window);
  g_settings_reset (acre_settings (), "recent-places");
}

static guint
count_visits_of_home (void)
{
  g_autoptr (GArray) visits = acre_visits_list (g_get_home_dir ());

  return visits->len;
}

/* Home has no row in Recent, and so no button that forgets it. */
static void
test_menu_forgets_a_place (void)
{
  AcreWindow *window = acre_test_open (g_get_home_dir ());
  GtkWidget *row;

  acre_test_wait_until (count_visits_of_home () > 0);
  acre_test_close (window);
  window = acre_test_new_window (NULL);
  row = gtk_widget_get_ancestor (acre_test_find_text (GTK_WIDGET (window), "Home"), ADW_TYPE_ACTION_ROW);
  gtk_widget_grab_focus (row);
  acre_test_press ("Menu");
  acre_test_wait_for_text (window, "Forget Earlier Scans");
  gtk_popover_popdown (acre_test_find (row, GTK_TYPE_POPOVER));

  /* Away from where the menu was, which may not have left the screen yet. */
  acre_test_wait_for_frame (row);
  acre_test_point_at (row, 20, 10);
  acre_test_xdotool ("click", "3", NULL);
  acre_test_wait_for_text (window, "Forget Earlier Scans");
  gtk_widget_activate (gtk_widget_get_parent (acre_test_find_text (row, "Forget Earlier Scans")));
  acre_test_wait_for_text (window, "forgotten");
  g_assert_cmpuint (count_visits_of_home (), ==, 0);
  acre_test_close (window);
}

int
main (int argc, char **argv)
{
  acre_test_start_application (&argc, &argv);
  g_test_add_func ("/place-names/home", test_home_is_home_everywhere);
  g_test_add_func ("/place-names/recent", test_recent_does_not_repeat_places);
  g_test_add_func ("/place-names/menu", test_menu_forgets_a_place);
  return acre_test_run ();
}
