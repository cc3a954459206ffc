/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Escapes a file name so that it is safe to show. */

#pragma once

#include <glib.h>

/* A name or path as valid UTF-8 on one line. Bytes that are not UTF-8, and control and invisible format
 * characters, become escapes such as \xE9 and \uFEFF. The result is plain text: escape it again for markup.
 */
char *acre_text_from_name (const char *name);
