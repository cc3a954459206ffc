/* One panel alone in a window, over a tree that the test makes up and changes. */

#pragma once

#include "app/view-state.h"
#include "desktop.h"

typedef struct {
  AcreViewState *state;
  GtkWidget *panel;
  GtkWindow *window;
} AcrePanelFixture;

/* Takes the tree. There is a button after the panel, for the keyboard to move on to. */
AcrePanelFixture *
acre_fixture_new (AcreTree *tree, GtkWidget *(*new_panel) (AcreViewState *), int width, int height);
/* Asserts that nothing holds on to the state. */
void acre_fixture_free (AcrePanelFixture *fixture);

AcreHandle acre_fixture_handle (AcrePanelFixture *fixture, const char *path);
void acre_fixture_select (AcrePanelFixture *fixture, const char *path);

/* These queue an edit. */
void acre_fixture_put (AcrePanelFixture *fixture, const char *path, guint64 size);
void acre_fixture_remove (AcrePanelFixture *fixture, const char *path);

/* Whether the first texts of the rows on screen, joined by spaces, match the glob. */
gboolean acre_fixture_shows (AcrePanelFixture *fixture, const char *glob);
/* Whether the selected paths, joined by spaces, are these. */
gboolean acre_fixture_has_selected (AcrePanelFixture *fixture, const char *paths);

/* Waits for a text to be on screen, and returns its widget. */
GtkWidget *acre_fixture_find (AcrePanelFixture *fixture, const char *text);
/* Whether the keyboard is on the row with that text. */
gboolean acre_fixture_has_cursor (AcrePanelFixture *fixture, const char *text);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (AcrePanelFixture, acre_fixture_free)
