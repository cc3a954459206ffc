/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A folder of 200,000 entries. The files are sparse, so it takes no room, and is to be shown by apparent
 * size. */

#pragma once

#include <glib.h>
#include <sys/types.h>

#define ACRE_BENCH_N_FOLDERS 4000
#define ACRE_BENCH_FILES_PER_FOLDER 49

char *acre_bench_make_place (GRand *random);

/* The files that the place starts with have the stem "file". */
char *acre_bench_path_in_place (const char *root, guint folder, const char *stem, guint number);

/* Creates the file if need be. */
void acre_bench_set_size (const char *path, off_t size);
