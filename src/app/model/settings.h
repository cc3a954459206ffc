/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The settings of the process, and the two lists that they hold: recent places and excludes. */

#pragma once

#include <gio/gio.h>

/* Borrowed, for the main thread. A change holds for this process even if it cannot be saved. */
GSettings *acre_settings (void);

/* Tries again to save what could not be, as on a disk that was full. */
void acre_settings_save (void);

/* Puts the place first among the recent ones. */
void acre_settings_add_recent (GFile *place);
void acre_settings_remove_recent (GFile *place);

/* Globs, as bytes. */
GStrv acre_settings_dup_excludes (void);
void acre_settings_add_exclude (const char *glob);
void acre_settings_remove_exclude (const char *glob);
