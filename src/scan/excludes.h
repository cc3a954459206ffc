/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Decides which entries a list of globs leaves out. Immutable, so any thread may ask. */

#pragma once

#include <glib.h>

typedef struct _AcreExcludes AcreExcludes;

/* `globs` may be NULL. */
AcreExcludes *acre_excludes_new (const char *const *globs);
AcreExcludes *acre_excludes_ref (AcreExcludes *excludes);
void acre_excludes_unref (AcreExcludes *excludes);

/* Whether any glob looks at more than an entry's name. */
gboolean acre_excludes_use_paths (const AcreExcludes *excludes);

/* `folder_path` may be NULL unless acre_excludes_use_paths(). It is used as scratch, and left as it was. */
gboolean acre_excludes_match (const AcreExcludes *excludes, GString *folder_path, const char *name);

/* A glob that matches this path and no other. */
char *acre_excludes_escape (const char *path);
