/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Hands items to other programs. A failure becomes a toast. */

#pragma once

#include <adwaita.h>

#include "remove/targets.h"

/* Each in the app for its type. */
void acre_launch_open (AdwToastOverlay *toasts, const AcreTargets *items);

/* Selected in the file manager. Where that takes no such request, their folder is opened. */
void acre_launch_show_in_files (AdwToastOverlay *toasts, const AcreTargets *items);
