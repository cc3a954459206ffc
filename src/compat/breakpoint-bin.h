/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Holds one child, and says when it is narrow: by an AdwBreakpoint from libadwaita 1.4.
 *
 * Properties:
 *   narrow   gboolean */

#pragma once

#include <adwaita.h>

#define ACRE_TYPE_BREAKPOINT_BIN (acre_breakpoint_bin_get_type ())
G_DECLARE_FINAL_TYPE (AcreBreakpointBin, acre_breakpoint_bin, ACRE, BREAKPOINT_BIN, GtkWidget)

/* Narrow is less than `threshold` wide. The child must then fit `min_width`, which is all that the bin asks
 * for. */
GtkWidget *acre_breakpoint_bin_new (GtkWidget *child, int min_width, int threshold);
