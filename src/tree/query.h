/* Questions about a tree: which entries match a search, and which type a file is. */

#pragma once

#include <gio/gio.h>

#include "tree/tree.h"

/* Broad types, told by the name alone: reading contents would be far too slow. */
typedef enum {
  ACRE_FILE_TYPE_OTHER,
  ACRE_FILE_TYPE_VIDEO,
  ACRE_FILE_TYPE_AUDIO,
  ACRE_FILE_TYPE_IMAGE,
  ACRE_FILE_TYPE_DOCUMENT,
  ACRE_FILE_TYPE_ARCHIVE, /* also packages and disk images */
  ACRE_FILE_TYPE_CODE,
  ACRE_FILE_TYPE_PROGRAM, /* also libraries and object files */
  ACRE_FILE_TYPE_DATA,    /* databases, logs, fonts, models */
  ACRE_N_FILE_TYPES,
} AcreFileType;

AcreFileType acre_file_type_of (const char *name);
/* Translated, as in "Videos". */
const char *acre_file_type_title (AcreFileType type);

/* The result of a search. Immutable and atomically counted; it may be asked about any node of a tree that has
 * changed since. */
typedef struct _AcreMatches AcreMatches;

typedef enum {
  ACRE_MATCH_NONE,
  ACRE_MATCH_BELOW, /* a folder with a match somewhere below it */
  ACRE_MATCH_SELF,
} AcreMatch;

AcreMatches *acre_matches_ref (AcreMatches *matches);
void acre_matches_unref (AcreMatches *matches);
AcreMatch acre_matches_get (const AcreMatches *matches, AcreNode node);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (AcreMatches, acre_matches_unref)
