/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Decides which entries below a root a list of patterns leaves out. docs/scanning.md has the rules. Any
 * thread may call these. */

#pragma once

#include <glib.h>

typedef struct _AcreExcludes AcreExcludes;

/* The patterns as they apply to one root. */
typedef struct _AcreExcludeMatcher AcreExcludeMatcher;

/* `patterns` may be NULL. A relative one may also be meant from `working_folder`, unless that is NULL. */
AcreExcludes *acre_excludes_new (const char *const *patterns, const char *working_folder);
AcreExcludes *acre_excludes_ref (AcreExcludes *excludes);
void acre_excludes_unref (AcreExcludes *excludes);

/* Whether any pattern looks at more than an entry's name. */
gboolean acre_excludes_use_paths (const AcreExcludes *excludes);

/* The result belongs to `excludes`. `real_root` is the root's path without links, or NULL if it is not on
 * this machine. The first call for a root looks at the disk, and may block. */
const AcreExcludeMatcher *
acre_excludes_for_root (AcreExcludes *excludes, const char *location, const char *real_root);

gboolean acre_exclude_matcher_uses_paths (const AcreExcludeMatcher *matcher);

/* `folder_path` starts with the root's location, and may be NULL unless the matcher uses paths. It is used as
 * scratch, and left as it was. */
gboolean
acre_exclude_matcher_match (const AcreExcludeMatcher *matcher, GString *folder_path, const char *name);

/* Whether the entry at this path matches, or is a folder on the way to a path that a pattern names. */
gboolean acre_exclude_matcher_concerns (const AcreExcludeMatcher *matcher, const char *path);

/* Whether the pattern is meant for a certain path, so that it is a mistake if it matches nothing. */
gboolean acre_exclude_names_path (const char *pattern);

/* A pattern that matches this path and no other. */
char *acre_excludes_escape (const char *path);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (AcreExcludes, acre_excludes_unref)
