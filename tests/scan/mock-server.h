/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A GFile that answers from a table, as a GVfs backend would. */

#pragma once

#include <gio/gio.h>

typedef struct {
  const char *uri; /* NULL ends the table. Only a root has a slash at its end. */
  GFileType type;
  goffset size;
  const char *display_name; /* or NULL */
} MockEntry;

/* Makes g_file_new_for_uri() serve the scheme from the table, which is borrowed. */
void mock_server_start (const char *scheme, const MockEntry *table);
