/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Reads which folders hold tracked files from git's index, of version 2, 3 or 4, split or sparse, with SHA-1
 * or SHA-256. It never runs git, since a repository's configuration can make git run any program. */

#pragma once

#include <glib.h>

typedef struct _AcreGitIndex AcreGitIndex;

/* `git_dir` holds the file "index". NULL, with errno set, if that is missing, damaged or not understood. */
AcreGitIndex *acre_git_index_load (const char *git_dir);
void acre_git_index_free (AcreGitIndex *index);

/* Both take a path from the top of the working tree, and ignore the case of ASCII letters, as some disks do.
 * The first may also be true of what was tracked until lately. */
gboolean acre_git_index_tracks_below (const AcreGitIndex *index, const char *folder);
/* Whether the folder lies inside a submodule. */
gboolean acre_git_index_is_in_submodule (const AcreGitIndex *index, const char *folder);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (AcreGitIndex, acre_git_index_free)
