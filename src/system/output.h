/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Gathers small writes into large ones, and saves whole files atomically. */

#pragma once

#include <gio/gio.h>

/* Starts the name of a file that is being saved, in the folder where it is to go. */
#define ACRE_TEMP_PREFIX ".acreage-"

/* The first failure is kept, and later bytes are dropped: a writer need only stop when it sees `error`. */
typedef struct {
  GString *pending; /* a writer appends here */
  GError *error;

  /* private */
  GOutputStream *stream;
  GCancellable *cancellable;
} AcreOutput;

typedef void (*AcreWriteFunc) (AcreOutput *output, gconstpointer data);

/* In decimal, after the prefix. printf would take most of the time of an export. */
void acre_append_number (GString *text, const char *prefix, guint64 number);

/* Writes what is pending if it is enough to be worth it. Returns FALSE after a failure. */
gboolean acre_output_continue (AcreOutput *output);

/* Runs `write`, through the compressor if there is one. The stream stays open. */
gboolean acre_output_to_stream (GOutputStream *stream,
                                GConverter *compressor,
                                AcreWriteFunc write,
                                gconstpointer data,
                                GCancellable *cancellable,
                                GError **error);

/* Fails as saving would if a local file is a folder, or may not be written or made. Changes nothing. */
gboolean acre_output_check_file (GFile *file, GError **error);

/* After a failure or a crash, the old file is whole, or there is none if there was none. A new file gets
 * `mode` less the umask, and one that is replaced keeps its own. A pipe or a device is simply written to. */
gboolean acre_output_to_file (GFile *file,
                              int mode,
                              GConverter *compressor,
                              AcreWriteFunc write,
                              gconstpointer data,
                              GCancellable *cancellable,
                              GError **error);
