/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Servers that one test program starts for itself, and that end with it. */

#pragma once

#include "support.h"

/* Returns the first line that the server prints, or NULL if it is not installed. */
char *acre_test_start_server (const char *const *argv);

/* Starts a session bus with no services, and points the environment at it. FALSE if it is not installed. */
gboolean acre_test_start_bus (void);

/* Starts the first of the programs that is installed, and waits until it owns the name on that bus. */
gboolean acre_test_start_service (const char *const *programs, const char *argument, const char *name);

/* Starts gvfsd on that bus. It has to come before GIO's first use of a GFile. */
gboolean acre_test_start_gvfs (void);

/* The two halves of that, for a test that must start no thread in between. */
gboolean acre_test_spawn_gvfs (void);
void acre_test_wait_for_name (const char *name);

/* Packs the folder into a tar file beside it, and returns the folder's archive:// address in there. Newer
 * GVfs has no backend for archives, and the address is then that of its "localtest" backend. */
char *acre_test_pack (const char *folder);
