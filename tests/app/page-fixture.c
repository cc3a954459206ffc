/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Shows a page, edits its tree, and reads its rows off the screen. */

#include "page-fixture.h"

#include "app/rows/row-cells.h"

typedef struct {
  guint64 size;
  char path[256];
} Edit;

static AcreViewState *
new_state (AcreTree *tree)
{
  g_autoptr (AcreLayout) layout = acre_layout_new (ACRE_MAP_METHOD);
  g_autoptr (AcreTreeStore) store = acre_tree_store_new (tree);

  return acre_view_state_new (store, layout, TRUE);
}

static AcrePageFixture *
show (AcreViewState *state, GtkWidget *page, int width, int height)
{
  AcrePageFixture *fixture = g_new (AcrePageFixture, 1);
  GtkWidget *box = gtk_box_new (GTK_ORIENTATION_VERTICAL, 0);

  fixture->state = state;
  fixture->page = page;
  gtk_widget_set_vexpand (fixture->page, TRUE);
  gtk_box_append (GTK_BOX (box), fixture->page);
  gtk_box_append (GTK_BOX (box), gtk_button_new ());
  acre_test_xdotool ("mousemove", "1900", "1000", NULL);
  fixture->window = acre_test_show (box, width, height);
  return fixture;
}

AcrePageFixture *
acre_fixture_new (AcreTree *tree, GtkWidget *(*new_page) (AcreViewState *), int width, int height)
{
  AcreViewState *state = new_state (tree);

  return show (state, new_page (state), width, height);
}

AcrePageFixture *
acre_fixture_new_page (AcreTree *tree, GType type, int width, int height)
{
  AcreViewState *state = new_state (tree);

  return show (state, g_object_new (type, "state", state, NULL), width, height);
}

void
acre_fixture_free (AcrePageFixture *fixture)
{
  g_object_add_weak_pointer (G_OBJECT (fixture->state), (gpointer *) &fixture->state);
  gtk_window_destroy (fixture->window);
  g_object_unref (fixture->state);
  acre_test_wait_until (fixture->state == NULL);
  g_free (fixture);
}

AcreHandle
acre_fixture_handle (AcrePageFixture *fixture, const char *path)
{
  const AcreTree *tree = acre_view_state_get_tree (fixture->state);

  return acre_tree_handle (tree, acre_tree_find_path (tree, path));
}

void
acre_fixture_select (AcrePageFixture *fixture, const char *path)
{
  AcreHandle entry = acre_fixture_handle (fixture, path);

  acre_view_state_set_selection (fixture->state, &entry, 1);
}

static void
put (AcreTree *tree, gpointer data)
{
  const Edit *edit = data;

  acre_test_tree_put (tree, edit->path, edit->size);
}

void
acre_fixture_put (AcrePageFixture *fixture, const char *path, guint64 size)
{
  Edit *edit = g_new (Edit, 1);

  edit->size = size;
  g_strlcpy (edit->path, path, sizeof edit->path);
  acre_tree_store_edit (acre_view_state_get_tree_store (fixture->state), put, edit, g_free);
}

static void
remove_path (AcreTree *tree, gpointer path)
{
  acre_tree_remove (tree, acre_tree_find_path (tree, path));
}

void
acre_fixture_remove (AcrePageFixture *fixture, const char *path)
{
  acre_tree_store_edit (acre_view_state_get_tree_store (fixture->state), remove_path, g_strdup (path),
                        g_free);
}

static gboolean
needs_layout (GtkWidget *row)
{
  return gtk_widget_get_height (row) == 0;
}

gboolean
acre_fixture_shows (AcrePageFixture *fixture, const char *glob)
{
  GtkWidget *list = acre_test_find (fixture->page, GTK_TYPE_LIST_VIEW);
  g_autoptr (GString) texts = g_string_new (NULL);

  for (GtkWidget *row = gtk_widget_get_first_child (list); row != NULL;
       row = gtk_widget_get_next_sibling (row)) {
    GtkInscription *first = acre_test_find (row, GTK_TYPE_INSCRIPTION);

    if (first != NULL && (needs_layout (row) || gtk_inscription_get_text (first) == NULL))
      return FALSE;
    if (first != NULL)
      g_string_append_printf (texts, "%s%s", texts->len > 0 ? " " : "", gtk_inscription_get_text (first));
  }
  return g_pattern_match_simple (glob, texts->str);
}

gboolean
acre_fixture_has_selected (AcrePageFixture *fixture, const char *paths)
{
  g_auto (GStrv) expected = g_strsplit (paths, " ", -1);
  guint n_selected;

  acre_view_state_get_selection (fixture->state, &n_selected);
  for (gsize i = 0; expected[i] != NULL; i++)
    if (!acre_view_state_is_selected (fixture->state, acre_fixture_handle (fixture, expected[i])))
      return FALSE;
  return n_selected == g_strv_length (expected);
}

GtkWidget *
acre_fixture_find (AcrePageFixture *fixture, const char *text)
{
  GtkWidget *found;

  acre_test_wait_until ((found = acre_test_find_text (fixture->page, text)) != NULL && !needs_layout (found));
  return found;
}

gboolean
acre_fixture_has_cursor (AcrePageFixture *fixture, const char *text)
{
  GtkWidget *row = acre_row_of (gtk_window_get_focus (fixture->window));

  return row != NULL && acre_test_find_text (row, text) != NULL;
}
