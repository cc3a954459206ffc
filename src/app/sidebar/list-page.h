/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The contents of the zoom root as a table that sorts and expands. */

#pragma once

#include "app/sidebar/page.h"

#define ACRE_TYPE_LIST_PAGE (acre_list_page_get_type ())
G_DECLARE_FINAL_TYPE (AcreListPage, acre_list_page, ACRE, LIST_PAGE, AcrePage)

/* Writes the table as CSV: the same rows in the same order, whether or not the page is on screen. A failure
 * leaves an existing file as it was. */
void acre_list_page_export_async (AcreListPage *self,
                                  GFile *file,
                                  GCancellable *cancellable,
                                  GAsyncReadyCallback callback,
                                  gpointer user_data);
gboolean acre_list_page_export_finish (AcreListPage *self, GAsyncResult *result, GError **error);
