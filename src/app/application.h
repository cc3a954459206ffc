/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The process behind all windows: the command line, and the actions that belong to no one window. */

#pragma once

#include <adwaita.h>

#define ACRE_TYPE_APPLICATION (acre_application_get_type ())
G_DECLARE_FINAL_TYPE (AcreApplication, acre_application, ACRE, APPLICATION, AdwApplication)

AcreApplication *acre_application_new (void);
