/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The context menu of a place on the start page. */

#pragma once

#include <adwaita.h>

/* It opens on a right-click, a long press, Menu or Shift+F10. */
void acre_place_menu_attach (AdwActionRow *row, GFile *place);
