/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The command line of acreage-cli, parsed and checked. */

#pragma once

#include "layout/layout.h"
#include "render/picture.h"
#include "scan/scanner.h"

typedef enum {
  ACRE_EXIT_COMPLETE,
  ACRE_EXIT_INCOMPLETE, /* there is a result, but some entries could not be read */
  ACRE_EXIT_FAILED,
} AcreExit;

/* The options that only some commands take. */
typedef enum {
  ACRE_TAKES_DEPTH = 1 << 0,
  ACRE_TAKES_TOP = 1 << 1,
  ACRE_TAKES_JSON = 1 << 2,
  ACRE_TAKES_EXPORT = 1 << 3,
  ACRE_TAKES_LAYOUT = 1 << 4,
  ACRE_TAKES_CELLS = 1 << 5,
  ACRE_TAKES_PICTURE = 1 << 6,
  ACRE_TAKES_WHOLE_DISK = 1 << 12, /* so none of the options that choose what to scan or measure */
  ACRE_TAKES_DUPLICATES = 1 << 13,
  ACRE_TAKES_SCHEDULED = 1 << 14,
  ACRE_TAKES_NO_METRIC = 1 << 15,
} AcreTakes;

/* The excludes that name a path, and have matched nothing so far. */
typedef struct {
  GPtrArray *patterns;
  gboolean any_tree; /* has been searched for them */
} AcreUnmatched;

typedef struct {
  GStrv locations;
  AcreScanOptions scan;
  GStrv exclude_lists;
  AcreUnmatched *unmatched;
  AcreMetric metric;
  gboolean help; /* it has been printed, and there is nothing more to do */

  guint depth;
  guint top; /* G_MAXUINT for no limit */
  gboolean json;
  char *export;

  guint64 min_size;
  gboolean read_remote;
  gboolean share_blocks;
  gboolean scheduled;

  AcrePictureOptions picture;
  double min_area;
  AcreMethod method;
  AcreInit init;
  guint seed;
  char *sites;
  char *output;
} AcreOptions;

typedef struct {
  const char *name;
  const char *operands; /* these two are translated when shown */
  const char *summary;
  guint min_locations, max_locations;
  AcreTakes takes;
  /* Sets the error exactly when it returns ACRE_EXIT_FAILED. */
  AcreExit (*run) (const AcreOptions *options, GError **error);
} AcreCommand;

/* `arguments` starts with the command's name. */
gboolean
acre_options_parse (AcreOptions *options, const AcreCommand *command, char **arguments, GError **error);
void acre_options_clear (AcreOptions *options);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (AcreOptions, acre_options_clear)
