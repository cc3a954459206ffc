/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What a place is called, on the start page and wherever the window names its root. */

#pragma once

#include <gio/gio.h>

/* For a set of roots, each of these lists the first few. */

/* "Home", "Computer", the desktop's name for a mounted volume, or the last part of the location; as bytes. */
char *acre_name_of_place (GFile *place);

/* The same as text. */
char *acre_title_of_place (GFile *place);

/* The whole location as text, with ~ for the home folder. */
char *acre_address_of_place (GFile *place);
