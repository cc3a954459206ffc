/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Keeps settings in memory and copies them to and from the stored ones, so that a choice takes effect even if
 * it cannot be saved. For the main thread. */

#pragma once

#include <gio/gio.h>

#define ACRE_TYPE_SETTINGS_MIRROR (acre_settings_mirror_get_type ())
G_DECLARE_FINAL_TYPE (AcreSettingsMirror, acre_settings_mirror, ACRE, SETTINGS_MIRROR, GObject)

AcreSettingsMirror *acre_settings_mirror_new (GSettings *stored);

/* The settings to read, write and bind. Borrowed. */
GSettings *acre_settings_mirror_get_settings (AcreSettingsMirror *self);

/* Tries again to store what could not be. Every change does so too. */
void acre_settings_mirror_save (AcreSettingsMirror *self);
