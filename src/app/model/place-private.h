/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Shared by the files that make up a place. */

#pragma once

#include "app/model/place.h"
#include "app/model/recorder.h"

struct _AcrePlace {
  GObject parent_instance;

  GFile *file;
  GFile *root;
  AcrePhase phase;
  GError *error;
  GArray *visits;
  gboolean paused;
  gboolean begun;
  gboolean is_admin;
  char *opening_warning; /* kept until a handler is connected */

  AcreViewState *state;
  AcreScanner *scanner;
  AcreWatcher *watcher;
  AcreRecorder *recorder;
  AcreTimeline *timeline;
  AcreTrashMonitor *trash_monitor;
  AcreAccountMonitor *account_monitor;
  AcreActualSize *actual_size;

  GCancellable *cancellable; /* of the opening, or of all running scans */
  guint n_scans;
  guint save_source;
  gboolean complete;    /* a scan of the root has run to its end */
  gboolean interrupted; /* a scan was stopped since then */
  gboolean excluding;   /* this place is itself changing the excludes setting */
};

/* Once the place has a state. */
void acre_place_offer_actual_size (AcrePlace *self);
