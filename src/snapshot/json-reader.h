/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Reads JSON value by value. Unlike the JSON libraries it holds no document in memory, and lets bytes that
 * are not UTF-8 through, as ncdu's names need.
 *
 * Each function skips the white space in front, and returns FALSE after recording a failure in the input. */

#pragma once

#include "snapshot/input.h"

/* The longest string that is read, in bytes. One that is skipped may be longer. */
#define ACRE_JSON_STRING_MAX 65535

/* Takes the character if it is next. Not a failure if it is not. */
gboolean acre_json_accept (AcreInput *input, char character);
gboolean acre_json_expect (AcreInput *input, char character);

/* After an element: takes a comma and returns TRUE, or the bracket and returns FALSE. Anything else is a
 * failure. */
gboolean acre_json_continues (AcreInput *input, char closing_bracket);

/* The key with its colon. */
gboolean acre_json_read_key (AcreInput *input, GString *key);
/* The result may hold NUL bytes. */
gboolean acre_json_read_string (AcreInput *input, GString *string);
/* Drops a fraction, and clamps to 0 and G_MAXUINT64. */
gboolean acre_json_read_number (AcreInput *input, guint64 *value, gboolean *negative);
/* Fails if it is too large for a double. */
gboolean acre_json_read_double (AcreInput *input, double *value);
gboolean acre_json_read_boolean (AcreInput *input, gboolean *value);
gboolean acre_json_skip_value (AcreInput *input);
