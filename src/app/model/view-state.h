/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What a window shows of one tree. The map, the lists and the actions share it, and follow its signals.
 *
 * Entries that leave the tree leave the selection, and the zoom root falls back to the nearest folder above.
 *
 * Properties, each notified only on change:
 *   zoom-root, hover   guint64, an AcreHandle
 *   metric             guint, an AcreMetric
 *   coloring           guint, an AcreColoring, as the user chose it; a diff overrides it on the map
 *   matches            pointer to AcreMatches: what a search highlights, or NULL
 *   diff               pointer to AcreDiff: what the Changes page colours, or NULL
 *   extra-cells        pointer to AcreExtraCells: what the map of a whole disk shows beside its entries
 *   live               gboolean: FALSE for a snapshot, whose entries are not files to act on
 *
 * Signals:
 *   tree-changed ()
 *       After the tree store's "changed", with zoom root and selection valid again. It can come hundreds
 *       of times a second, so throttle the work that it starts.
 *   selection-changed ()
 *       Also when the picked merged cell changes.
 *   check-shown (GtkBitset *unseen)
 *       Each view on screen removes the nodes that it shows from the set.
 *   menu-requested (GtkWidget *widget, double x, double y)
 *       For the selection, at a point of the widget.
 *   touched (guint64 handle, gint64 growth)
 *       Relayed from the watcher: the entry has changed on disk.
 *   scanned ()
 *       The last running scan has ended. Views update at once, since users now take the figures as final. */

#pragma once

#include <gtk/gtk.h>

#include "app/model/basket.h"
#include "layout/layout.h"
#include "query/diff.h"
#include "query/query.h"
#include "render/coloring.h"
#include "render/extra-cells.h"
#include "tree/tree-store.h"

/* How the window lays its maps out. */
#define ACRE_MAP_METHOD ACRE_METHOD_VORONOI

/* The entries of a folder that share one cell of the map. */
typedef struct {
  AcreHandle folder;
  AcreHandle largest; /* of the entries */
  guint64 size;       /* in the metric of the map */
  guint32 count;
} AcreMergedCell;

#define ACRE_TYPE_VIEW_STATE (acre_view_state_get_type ())
G_DECLARE_FINAL_TYPE (AcreViewState, acre_view_state, ACRE, VIEW_STATE, GObject)

AcreViewState *acre_view_state_new (AcreTreeStore *store, AcreLayout *layout, gboolean live);

AcreTreeStore *acre_view_state_get_tree_store (AcreViewState *self);
const AcreTree *acre_view_state_get_tree (AcreViewState *self);
AcreLayout *acre_view_state_get_layout (AcreViewState *self);
/* Always empty for a snapshot. */
AcreBasket *acre_view_state_get_basket (AcreViewState *self);
gboolean acre_view_state_is_live (AcreViewState *self);

/* The folder that fills the map. It always resolves; a handle that is not a folder's is ignored. Zooming
 * deselects the folder and all that lies outside it, so that Delete cannot remove an entry that is not shown
 * as selected. */
AcreHandle acre_view_state_get_zoom_root (AcreViewState *self);
AcreNode acre_view_state_get_zoom_root_node (AcreViewState *self);
void acre_view_state_set_zoom_root (AcreViewState *self, AcreHandle folder);

AcreHandle acre_view_state_get_hover (AcreViewState *self);
void acre_view_state_set_hover (AcreViewState *self, AcreHandle entry);

/* In the order of selecting, borrowed until it changes. Each handle resolves. */
const AcreHandle *acre_view_state_get_selection (AcreViewState *self, guint *n_selected);
gboolean acre_view_state_is_selected (AcreViewState *self, AcreHandle entry);
void acre_view_state_set_selection (AcreViewState *self, const AcreHandle *entries, guint n_entries);
void acre_view_state_toggle_selected (AcreViewState *self, AcreHandle entry);
void acre_view_state_deselect_below (AcreViewState *self, AcreNode folder);
/* Deselects what no view on screen shows. Views call it when they turn to other entries, and actions before
 * they read the selection. */
void acre_view_state_deselect_unseen (AcreViewState *self);
/* Selects the entry alone, and zooms out as far as it takes to have it on the map. */
void acre_view_state_reveal (AcreViewState *self, AcreHandle entry);

/* Picking a merged cell empties the selection, and setting the selection ends the pick: the cell is
 * described, and is never the target of an action. The getter returns NULL for none; the cell's folder
 * resolves. */
const AcreMergedCell *acre_view_state_get_merged_cell (AcreViewState *self);
void acre_view_state_pick_merged_cell (AcreViewState *self, const AcreMergedCell *cell);

AcreMetric acre_view_state_get_metric (AcreViewState *self);
void acre_view_state_set_metric (AcreViewState *self, AcreMetric metric);
AcreColoring acre_view_state_get_coloring (AcreViewState *self);
void acre_view_state_set_coloring (AcreViewState *self, AcreColoring coloring);

/* The getters return borrowed pointers; the setters add a reference. */
AcreMatches *acre_view_state_get_matches (AcreViewState *self);
void acre_view_state_set_matches (AcreViewState *self, AcreMatches *matches);
AcreDiff *acre_view_state_get_diff (AcreViewState *self);
void acre_view_state_set_diff (AcreViewState *self, AcreDiff *diff);

/* Borrowed and copied. Never NULL. */
const AcreExtraCells *acre_view_state_get_extra_cells (AcreViewState *self);
void acre_view_state_set_extra_cells (AcreViewState *self, const AcreExtraCells *cells);

void acre_view_state_emit_touched (AcreViewState *self, AcreHandle entry, gint64 growth);
void acre_view_state_emit_scanned (AcreViewState *self);
void acre_view_state_request_menu (AcreViewState *self, GtkWidget *widget, double x, double y);
