/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The map of a view state, with its legend: what the window shows, and what the pointer and keys do there.
 *
 * Signals:
 *   drawn ()   a newly laid out map has its first picture */

#pragma once

#include "app/model/view-state.h"

#define ACRE_TYPE_MAP_VIEW (acre_map_view_get_type ())
G_DECLARE_FINAL_TYPE (AcreMapView, acre_map_view, ACRE, MAP_VIEW, GtkWidget)

GtkWidget *acre_map_view_new (AcreViewState *state);

/* While a scan runs the map is updated less often, which leaves the processor to the scan. If the tree is
 * empty when it begins, the map is a draft until it ends: that does not glide, and leaves no sites or hues
 * behind. */
void acre_map_view_set_scanning (AcreMapView *self, gboolean scanning);

/* Starts from the other view's picture. The two trees have the same handles for the entries that they share.
 */
void acre_map_view_glide_from (AcreMapView *self, AcreMapView *other);

/* Without the legend. */
int acre_map_view_get_map_height (AcreMapView *self);

/* Whether the picture shows the tree and the view state as they are, and no animation is running. For tests
 * and benchmarks. */
gboolean acre_map_view_is_settled (AcreMapView *self);

/* Finds a point of the widget where a click selects the entry. Fails if the entry has no cell of its own. For
 * tests. */
gboolean acre_map_view_locate (AcreMapView *self, AcreHandle entry, double *x, double *y);

/* Saves the map as it is shown, without hover or selection: as SVG if the file's name ends in .svg, and else
 * as PNG. */
void acre_map_view_export_async (AcreMapView *self,
                                 GFile *file,
                                 GCancellable *cancellable,
                                 GAsyncReadyCallback callback,
                                 gpointer user_data);
gboolean acre_map_view_export_finish (AcreMapView *self, GAsyncResult *result, GError **error);
