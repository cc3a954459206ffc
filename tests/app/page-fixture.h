/* SPDX-License-Identifier: GPL-3.0-or-later */
/* One page alone in a window, over a tree that the test makes up and changes. */

#pragma once

#include "app/model/view-state.h"
#include "desktop.h"

typedef struct {
  AcreViewState *state;
  GtkWidget *page;
  GtkWindow *window;
} AcrePageFixture;

/* Takes the tree. There is a button after the page, for the keyboard to move on to. */
AcrePageFixture *
acre_fixture_new (AcreTree *tree, GtkWidget *(*new_page) (AcreViewState *), int width, int height);
/* The same for a subclass of AcrePage. */
AcrePageFixture *acre_fixture_new_page (AcreTree *tree, GType type, int width, int height);
/* Asserts that nothing holds on to the state. */
void acre_fixture_free (AcrePageFixture *fixture);

AcreHandle acre_fixture_handle (AcrePageFixture *fixture, const char *path);
void acre_fixture_select (AcrePageFixture *fixture, const char *path);

/* These queue an edit. */
void acre_fixture_put (AcrePageFixture *fixture, const char *path, guint64 size);
void acre_fixture_remove (AcrePageFixture *fixture, const char *path);

/* Whether the first texts of the rows on screen, joined by spaces, match the glob. */
gboolean acre_fixture_shows (AcrePageFixture *fixture, const char *glob);
/* Whether the selected paths, joined by spaces, are these. */
gboolean acre_fixture_has_selected (AcrePageFixture *fixture, const char *paths);

/* Waits for a text to be on screen, and returns its widget. */
GtkWidget *acre_fixture_find (AcrePageFixture *fixture, const char *text);
/* Whether the keyboard is on the row with that text. */
gboolean acre_fixture_has_cursor (AcrePageFixture *fixture, const char *text);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (AcrePageFixture, acre_fixture_free)
