/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Respells the path in an exclude, so that it can be compared with the paths of a scan. */

#pragma once

#include "system/mounts.h"

/* Expands "~", "~user" and a file: URI. Any other pattern is copied. */
char *acre_exclude_expand (const char *pattern);

/* Drops empty names and ".", and ".." with the name before it. A URI keeps its two slashes. */
char *acre_exclude_normalize (const char *pattern);

/* Follows an absolute pattern on the disk for as long as its names exist, and spells that part without links
 * and, from the root on, as `real_root`. A link that is itself the last name and lies in the root is not
 * followed. It touches no remote mount or automount but those that the root lies on. `mounts` starts at "/".
 */
char *acre_exclude_resolve (const char *pattern, const char *real_root, const AcreMounts *mounts);
