/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The file of `layout --sites`: an earlier output of `layout`, which may have been edited. */

#pragma once

#include "layout/layout.h"

/* Gives the layout the sites in the file's last line. */
gboolean acre_sites_load (const char *argument, AcreLayout *layout, GError **error);
