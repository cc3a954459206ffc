/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Describes one cell of the map: on a card by the pointer, and to a screen reader. */

#pragma once

#include <gtk/gtk.h>

#include "render/scene.h"

/* The card has its top left corner at the origin, and is no wider than the widget. NULL if the cell's entry
 * has left the tree. */
GskRenderNode *
acre_map_card_new (GtkWidget *widget, const AcreScene *scene, const AcreTree *tree, guint32 cell);

/* As in "300 small items in lib, 1.2 MB". */
char *acre_map_describe_merged (const AcreScene *scene, guint32 cell);

/* As in "lib, folder, 1.2 GB, 12% of usr". The entry need not have a cell. */
char *acre_map_describe (const AcreTree *tree, AcreNode node, AcreNode zoom_root, AcreMetric metric);
