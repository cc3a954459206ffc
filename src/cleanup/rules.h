/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The rules that say which folders can be made again, and the checks of their evidence. Private to the
 * library. All patterns are as in globs.h. */

#pragma once

#include "cleanup/launchers.h"
#include "cleanup/tracking.h"
#include "tree/tree.h"

typedef enum {
  ACRE_RULE_OUTPUT,       /* what a build makes of a project */
  ACRE_RULE_DEPENDENCIES, /* what a project needs to run, so it stays if the project is installed */
  ACRE_RULE_IN_CACHE,     /* `paths` start from a folder of caches, such as ~/.cache */
  ACRE_RULE_IN_HOME,      /* `paths` start from a home folder */
  ACRE_RULE_TAGGED,
} AcreRuleCategory;

typedef struct _AcreRule AcreRule;

/* A folder that has a rule's name and marker. */
typedef struct {
  const AcreRule *rule;
  const AcreTree *tree;
  AcreNode node, marker;
  const char *path; /* local, and without symbolic links */
  AcreTracking *tracking;
  const AcreLaunchers *launchers;

  /* Filled in by the checks. */
  char *project_file; /* the path of the file from which the tool makes it again */
  guint32 newest;     /* the latest modification in it */
} AcreCandidate;

struct _AcreRule {
  const char *kind;
  const char *title; /* these two are translated when shown */
  const char *comes_back;
  AcreRuleCategory category;
  const char *paths;       /* for the end of its path, whose last name has no "*"; NULL for any */
  const char *markers;     /* one of these must be in it; with no `paths`, their first names have no "*" */
  const char *projects;    /* one of these must be beside it, unless `check` finds the project elsewhere */
  const char *children;    /* it has no others; NULL for any */
  const char *own;         /* where the tool itself puts sources, pictures and documents */
  const char *foreign;     /* more names of files that are a person's, outside those places */
  gboolean repeats_layout; /* of its sources, so that one name in `own` holds at any depth */
  gboolean (*check) (AcreCandidate *candidate); /* may be NULL */
};

/* rules.c. The first rule whose path and marker fit a folder decides alone. */
const AcreRule *acre_rules_get (guint *n_rules);

/* evidence.c. Whether all the evidence holds. Blocks. */
gboolean acre_candidate_verify (AcreCandidate *candidate);
/* Whether the path lies where the rule wants it. */
gboolean acre_rule_fits_path (const AcreRule *rule, const char *path);

/* foreign-files.c. Whether it holds sources or a person's files, which the tool did not put there. */
gboolean acre_candidate_has_foreign_files (const AcreCandidate *candidate);

/* tool-checks.c. Each is the `check` of a rule. */
gboolean acre_check_node_modules (AcreCandidate *candidate);
gboolean acre_check_meson (AcreCandidate *candidate);
gboolean acre_check_cmake (AcreCandidate *candidate);
gboolean acre_check_environment (AcreCandidate *candidate);
gboolean acre_check_tag (AcreCandidate *candidate);
gboolean acre_check_foreign_tag (AcreCandidate *candidate);
