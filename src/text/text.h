/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Turns names, sizes and states into text for people. */

#pragma once

#include "system/name-text.h"
#include "tree/tree.h"

/* "1.2 GB". Use this for g_format_size(), which rounds 999,960 bytes to "1000.0 kB". */
char *acre_text_from_bytes (guint64 bytes);

/* "1.2 GB", or "1,200 files". */
char *acre_text_from_size (guint64 size, AcreMetric metric);

/* "12%", "0.4%", "<0.1%" or ">99%". Only nothing is "0%", and only the whole is "100%". */
char *acre_text_from_share (guint64 part, guint64 whole);

/* The reason behind acre_tree_error(). */
const char *acre_text_from_errno (guint8 error);

/* Why the entry's size is not the whole story: it is excluded, a mount, unreadable, or a hard link that
 * counts elsewhere. NULL if there is nothing to say. */
const char *acre_text_from_state (const AcreTree *tree, AcreNode node);

/* A date and time in the local zone, such as "3 Mar 2026, 14:05". 0 gives "Unknown". */
char *acre_text_from_time (gint64 seconds);

/* The user's name on this machine, or else the number. The first call for a uid may wait for a directory
 * service. Safe from any thread; the result is never freed. */
const char *acre_text_from_owner (guint32 owner);
