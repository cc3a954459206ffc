/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What is particular to locations on a server: where one opens, and which folders are its kernel's. */

#pragma once

#include <gio/gio.h>

/* Whether the address names a server and no path, as "sftp://host" does and "sftp://host/" does not. */
gboolean acre_address_is_bare (const char *address);

/* The default location of the mount that the file is on, such as the user's home over SFTP; or else the file
 * itself. May block. */
GFile *acre_server_find_default_location (GFile *file, GCancellable *cancellable);

/* Whether this subfolder is a /proc or /sys. A server tells nothing of its mounts, so that is known by name
 * and contents. `length` is the subfolder's own. May block, but only for those two names. */
gboolean
acre_server_folder_is_virtual (GFile *parent, const char *name, guint64 length, GCancellable *cancellable);
