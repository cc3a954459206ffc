/* The contents of the zoom root as a table that sorts and expands. */

#pragma once

#include "app/view-state.h"

#define ACRE_TYPE_LIST_PANEL (acre_list_panel_get_type ())
G_DECLARE_FINAL_TYPE (AcreListPanel, acre_list_panel, ACRE, LIST_PANEL, GtkWidget)

GtkWidget *acre_list_panel_new (AcreViewState *state);

/* Writes the table as CSV: the same rows in the same order, whether or not the panel is on screen. A failure
 * leaves an existing file as it was. */
void acre_list_panel_export_async (AcreListPanel *self,
                                   GFile *file,
                                   GCancellable *cancellable,
                                   GAsyncReadyCallback callback,
                                   gpointer user_data);
gboolean acre_list_panel_export_finish (AcreListPanel *self, GAsyncResult *result, GError **error);
