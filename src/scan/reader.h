/* The two ways to read a folder. Every call may block, and so runs in a worker. Failures are errno values. */

#pragma once

#include "scan/visit.h"

typedef struct {
  /* Follows a symbolic link, and sets the visit's entry. */
  gboolean (*open_root) (AcreVisit *visit, GFile *root, GCancellable *cancellable, GError **error);

  /* Sets the entry of a start. A local reader also does so for a visit with an identity to check. */
  int (*open) (AcreVisit *visit, GCancellable *cancellable);

  /* Adds some more of the folder's names, measured or not. One thread at a time. */
  int (*list) (AcreVisit *visit, AcreScanListing *listing, gboolean *more, GCancellable *cancellable);

  /* Fills in the record. Several threads at once. For a record that is known to be a mount, it does not wait
   * for that file system. */
  int (*measure) (AcreVisit *visit, const char *name, AcreRecord *record, GCancellable *cancellable);

  /* May be NULL. Quicker than `measure` for each record from `start` on, but leaves to that any that fail.
   * None of them may be known as a mount. */
  void (*measure_many) (AcreVisit *visit, AcreScanListing *listing, guint start);

  /* The folder has been read, though folders below it may yet be opened. Also after a failure. */
  void (*finish) (AcreVisit *visit);

  /* So has everything below it. */
  void (*close) (AcreVisit *visit);
} AcreReader;

/* By descriptor: fast, and good for any depth. */
extern const AcreReader acre_local_reader;

/* By GFileEnumerator: good for any location. */
extern const AcreReader acre_gio_reader;
