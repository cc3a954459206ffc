/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Writes to standard output and standard error: text for people, and JSON for programs. */

#pragma once

#include <glib.h>

/* Sequences for a terminal. Between the first two, a long line is cut off at the edge. */
#define ACRE_WRAP_OFF "\033[?7l"
#define ACRE_WRAP_ON "\033[?7h"
#define ACRE_CLEAR_SCREEN "\033[H\033[J"

/* Before anything else opens a descriptor. */
void acre_terminal_init (void);

/* Whether the descriptor is a terminal that obeys escape sequences. */
gboolean acre_is_terminal (int fd);

/* Of standard output. Each is G_MAXUINT if there is no limit, or none is known. */
guint acre_terminal_columns (void);
guint acre_terminal_rows (void);

/* Replaces the line that the cursor is in, on standard error, which must be a terminal. */
void acre_set_status_line (const char *text);

/* Text is UTF-8. It is converted for a locale with another character set, and left alone in the C locale,
 * where converting would only turn names into question marks. */
void acre_print (const char *format, ...) G_GNUC_PRINTF (1, 2);

/* Prints the text with spaces in front, to fill so many columns. */
void acre_print_right_aligned (const char *text, guint columns);

/* One line on standard error, after the program's name. The message may hold any bytes. */
void acre_print_error (const char *message);

/* Prints a JSON member "path". Bytes that are not UTF-8 are spelt \xE9 in it, and then a member
 * "path_base64" follows with the exact bytes. */
void acre_print_json_path (const char *path);
/* The same for a member of another name. */
void acre_print_json_bytes (const char *member, const char *bytes);
/* Prints the value alone. Returns whether it was UTF-8. */
gboolean acre_print_json_string (const char *bytes);

/* Fails if anything printed so far could not be written. */
gboolean acre_flush (GError **error);
