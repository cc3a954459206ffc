/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A line of the details: what the selection, or else the folder on the map, has to itself and what it shares.
 */

#pragma once

#include "app/model/view-state.h"

/* It follows the state by itself, and is hidden unless the tree has actual sizes. */
GtkWidget *acre_sharing_note_new (AcreViewState *state);
