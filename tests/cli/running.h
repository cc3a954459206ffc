/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Runs acreage-cli and its peers as a user would, from a shell in a scratch folder. */

#pragma once

#include "reading.h"

typedef struct {
  int status;
  char *out, *err;
} Outcome;

void outcome_clear (Outcome *outcome);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Outcome, outcome_clear)

/* acre_test_init(), with the built acreage-cli first on the PATH. */
void running_init (int *argc, char ***argv);

/* Makes a new scratch folder the current one, and runs the script there. */
void set_up_folder (const char *script);

Outcome run (const char *script);
/* The script must succeed without a word on standard error. Returns its output. */
char *output_of (const char *script);

/* In the text, the current folder is replaced with a dot before it is matched. */
void assert_matches (const char *text, const char *glob);
void assert_prints (const char *script, const char *glob);
void assert_same_output (const char *script, const char *other);
/* Valid UTF-8, and so many lines that are each one JSON value. */
void assert_json_lines (const char *text, guint n_lines);
