/* The rules of one scan, and the steps that a worker takes by them: open a folder, and measure its entries
 * or decide to leave them out. */

#pragma once

#include "scan/excludes.h"
#include "scan/reader.h"

typedef struct {
  const AcreReader *reader;
  GFile *root;
  char *location;
  AcreExcludes *excludes;
  gboolean cross_mounts;
  AcreReadHooks hooks; /* all NULL without an observer */
  GCancellable *cancellable;

  /* What the root has to be, unless both are 0. Opening it sets them. */
  guint64 root_device;
  guint64 root_inode;

  /* Set by opening a local root. */
  char *real_root;
  AcreMounts *mounts;
} AcreSurvey;

void acre_survey_clear (AcreSurvey *survey);

/* Errors name the root. Afterwards the survey no longer changes, and any number of threads may use it. */
gboolean acre_survey_open_root (AcreSurvey *survey, AcreVisit *root, GError **error);

/* Fails if the root is no longer the folder that was opened. */
gboolean acre_survey_check_root (const AcreSurvey *survey, GError **error);

/* An error about the root, from an errno value. */
GError *acre_survey_root_error (const AcreSurvey *survey, int number);

/* Opens the folder if need be, and collects its next names. Returns whether there are more. */
gboolean acre_survey_list (const AcreSurvey *survey, AcreVisit *visit, AcreScanListing *listing);

/* Completes the records from `start` on, and gives a visit to each folder that is to be entered. */
void acre_survey_measure (const AcreSurvey *survey, AcreVisit *visit, AcreScanListing *listing, guint start);

/* The visit has been read. Closes it, and each ancestor that was only waiting for it. */
void acre_survey_finish (const AcreSurvey *survey, AcreVisit *visit);
