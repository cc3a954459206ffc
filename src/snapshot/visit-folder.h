/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Reads the folder of one place's visits. It holds whole visits, TIME.visit, and deltas, EARLIER-LATER.delta.
 * A visit can be loaded if deltas lead to it from a whole one, in either direction.
 *
 * Files appear by rename and never change, so reading needs no lock: when a file has gone, the folder is
 * listed again. A file that turns out to be damaged is set aside, and another way is tried. */

#pragma once

#include "snapshot/visits.h"

/* Each place keeps only the last one, which bounds them. */
#define ACRE_DAMAGED_NAME "damaged"

/* A whole visit has the same time at both ends. */
typedef struct {
  gint64 earlier, later;
} AcreVisitFile;

typedef struct {
  char *path;
  char *location;      /* NULL if it is not known */
  GArray *files;       /* of AcreVisitFile, by `earlier` and then `later` */
  GArray *visits;      /* of AcreVisit, oldest first: those that can be loaded */
  gboolean has_others; /* files of a later version, or unreadable ones, which are not in `files` */
  char *warning;       /* about the last damage that was found, or NULL */
} AcreVisitFolder;

typedef struct {
  GBytes *delta;
  gboolean backwards;
  gint64 time; /* of the visit that it leads to */
} AcreVisitStep;

/* FALSE if the name is of neither kind. */
gboolean acre_visit_file_parse (const char *name, AcreVisitFile *file);
/* Empty if the folder cannot be read. */
GStrv acre_list_names (const char *folder);

char *acre_visit_folder_dup_path (const char *location);

AcreVisitFolder *acre_visit_folder_new (const char *location);
AcreVisitFolder *acre_visit_folder_new_at (const char *path, const char *location);
void acre_visit_folder_free (AcreVisitFolder *self);
void acre_visit_folder_list_again (AcreVisitFolder *self);

char *acre_visit_folder_dup_file_path (const AcreVisitFolder *self, AcreVisitFile file);
gboolean acre_visit_folder_has_file (const AcreVisitFolder *self, AcreVisitFile file);
/* NULL if it is not listed. */
const AcreVisit *acre_visit_folder_find (const AcreVisitFolder *self, gint64 time);

/* Reads every file to its end, to find any damage. */
void acre_visit_folder_check (AcreVisitFolder *self);

/* Fails as acre_visits_load(). `sites` may be NULL, and are those of the nearest whole visit. */
AcreTree *acre_visit_folder_load (
    AcreVisitFolder *self, gint64 time, GBytes **sites, GCancellable *cancellable, GError **error);

/* For a tree that deltas move. They have actual sizes and no runs, so any runs would be another visit's. */
void acre_forget_runs (AcreTree *tree);

/* NULL if there is no such file, or it cannot be read. */
GBytes *acre_visit_folder_load_delta (AcreVisitFolder *self, AcreVisitFile file);

/* Of AcreVisitStep: the first steps, up to `limit`, on the way from one visit to another. Empty if there is
 * no way. */
GArray *acre_visit_folder_load_steps (AcreVisitFolder *self, gint64 from, gint64 to, guint limit);
GArray *acre_visit_steps_new (void);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (AcreVisitFolder, acre_visit_folder_free)
