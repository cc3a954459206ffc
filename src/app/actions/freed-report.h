/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Tells the user why a deletion gave back less than it deleted. */

#pragma once

#include <gtk/gtk.h>

#include "remove/removal.h"

/* One sentence on what holds most of the rest, or NULL if all the space is back. */
char *acre_describe_shortfall (const AcreFreed *freed);

/* A dialog with every cause, and each program that holds deleted files open. */
void acre_show_shortfall (GtkWidget *parent, AcreRemoval *removal);
