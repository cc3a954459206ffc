/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The folders that programs are started from: those on the PATH, and those that commands, application menu
 * entries and user services point into. What they hold counts as installed. */

#pragma once

#include <glib.h>

typedef struct _AcreLaunchers AcreLaunchers;

/* Reads the launchers of this user. Both calls block. */
AcreLaunchers *acre_launchers_new (void);
/* Adds those of a home folder, unless it has them already. */
void acre_launchers_add_home (AcreLaunchers *launchers, const char *home);
void acre_launchers_free (AcreLaunchers *launchers);

/* `folder` is an absolute path without symbolic links. */
gboolean acre_launchers_point_into (const AcreLaunchers *launchers, const char *folder);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (AcreLaunchers, acre_launchers_free)
