/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The whole application inside a test program, on that program's own desktop. */

#include "session.h"

#include "app/application.h"
#include "app/map/map-view.h"
#include "compat/dialog.h"

static AcreApplication *application;

void
acre_test_register_application (void)
{
  g_autoptr (GError) error = NULL;

  application = acre_application_new ();
  /* A program that the test launches must not hand its work over to this one. */
  g_application_set_flags (G_APPLICATION (application), G_APPLICATION_NON_UNIQUE);
  g_application_register (G_APPLICATION (application), NULL, &error);
  g_assert_no_error (error);
  g_object_set (gtk_settings_get_default (), "gtk-enable-animations", FALSE, "gtk-cursor-blink", FALSE, NULL);
}

void
acre_test_start_application (int *argc, char ***argv)
{
  acre_test_start_desktop (argc, argv);
  acre_test_register_application ();
}

AcreWindow *
acre_test_new_window (const char *path)
{
  AcreWindow *window = acre_window_new (GTK_APPLICATION (application));
  g_autoptr (GFile) file = path != NULL ? g_file_new_for_path (path) : NULL;

  acre_window_show_place (window, NULL);
  acre_test_present (GTK_WINDOW (window));
  if (file != NULL)
    acre_window_open (window, file);
  return window;
}

void
acre_test_wait_for_place (AcreWindow *window)
{
  AcrePlace *place;
  AcreMapView *map;

  acre_test_wait_until ((place = acre_window_get_place (window)) != NULL &&
                        acre_place_get_phase (place) != ACRE_PHASE_OPENING &&
                        !acre_place_is_scanning (place));
  acre_test_wait_for_frame (GTK_WIDGET (window));
  map = acre_test_find (GTK_WIDGET (window), ACRE_TYPE_MAP_VIEW);
  acre_test_wait_until (map == NULL || acre_map_view_is_settled (map));
}

AcreWindow *
acre_test_open (const char *path)
{
  AcreWindow *window = acre_test_new_window (path);

  acre_test_wait_for_place (window);
  return window;
}

void
acre_test_close (AcreWindow *window)
{
  gpointer store = NULL;

  if (acre_window_get_place (window) != NULL && acre_test_state (window) != NULL)
    g_set_weak_pointer (&store, acre_view_state_get_tree_store (acre_test_state (window)));
  g_object_add_weak_pointer (G_OBJECT (window), (gpointer *) &window);
  acre_window_close_dialogs (GTK_WINDOW (window));
  gtk_window_close (GTK_WINDOW (window));
  acre_test_wait_until (window == NULL);
  /* The tree store lasts until the place has been remembered. */
  acre_test_wait_until (store == NULL);
}

AcreViewState *
acre_test_state (AcreWindow *window)
{
  return acre_place_get_state (acre_window_get_place (window));
}

AcreHandle
acre_test_entry (AcreWindow *window, const char *relative)
{
  const AcreTree *tree = acre_view_state_get_tree (acre_test_state (window));
  AcreNode node = acre_tree_find_path (tree, relative);

  return node != ACRE_NO_NODE ? acre_tree_handle (tree, node) : ACRE_NO_HANDLE;
}

gint64
acre_test_size (AcreWindow *window, const char *relative)
{
  const AcreTree *tree = acre_view_state_get_tree (acre_test_state (window));
  AcreNode node = acre_tree_find_path (tree, relative);

  return node != ACRE_NO_NODE ? (gint64) acre_tree_totals (tree, node).apparent_bytes : -1;
}
