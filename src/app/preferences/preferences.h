/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The preferences dialog. */

#pragma once

#include <adwaita.h>

#define ACRE_TYPE_PREFERENCES (acre_preferences_get_type ())
G_DECLARE_FINAL_TYPE (AcrePreferences, acre_preferences, ACRE, PREFERENCES, AdwPreferencesPage)

void acre_preferences_show (GtkWidget *parent);
