/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Tells the host's folders from those of a Flatpak sandbox, which has a /usr, /etc, /var and /tmp of its own.
 * Outside a sandbox every location stands for itself. Any thread may call these. */

#pragma once

#include <gio/gio.h>

#define ACRE_SANDBOX_ERROR (acre_sandbox_error_quark ())
GQuark acre_sandbox_error_quark (void);

typedef enum {
  ACRE_SANDBOX_ERROR_HIDDEN,
} AcreSandboxError;

gboolean acre_sandbox_is_active (void);

/* Where to read a location that the user named: the host's /usr is at /run/host/usr. Fails if the sandbox
 * hides it, with a message that gives the command to show it. May block. */
GFile *acre_sandbox_resolve (GFile *location, GError **error);

/* The way back: the path that the user knows for one that is read here. */
char *acre_sandbox_dup_host_path (const char *path);

/* The permission "host-root" shows every file a second time, perhaps read-only, and under a path that portals
 * refuse. For such a path this gives the file's other one, if it has any, and otherwise the same. May block.
 */
char *acre_sandbox_dup_usual_path (const char *path);
GFile *acre_sandbox_dup_usual_file (GFile *file);
/* Whether it is such a path. */
gboolean acre_sandbox_is_in_host_root (GFile *file);
/* Like acre_sandbox_dup_usual_path() for a folder's descriptor, which it takes. */
int acre_sandbox_reopen_at_usual_path (int folder);

/* Opens a folder again where "host-root" shows it, which has the host's own mounts. -1 if it is not shown
 * there, or is read-only in either place. */
int acre_sandbox_open_in_host_root (int folder);

/* Whether this path is the host's folder of the same path. */
gboolean acre_sandbox_shares (const char *path);

/* Whether the path is in the document portal, which shows what is mounted in a folder as its contents. */
gboolean acre_sandbox_hides_mounts (const char *path);

/* Whether all of the host's "/" can be read. */
gboolean acre_sandbox_shows_root (void);

/* Names the folders below a resolved root that the sandbox hides, and gives the command to show them. NULL if
 * there are none. */
char *acre_sandbox_describe_hidden (GFile *root);

/* The host's XDG_DATA_HOME. */
char *acre_sandbox_dup_host_data_dir (void);
