/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Runs a widget's query again as the tree changes: only while the widget is on screen, and less often the
 * longer the query takes or the less has changed. A new zoom root or metric, or the end of a scan, runs it at
 * once. */

#pragma once

#include "app/model/view-state.h"

typedef struct {
  /* Returns the data for `read`. May be NULL. */
  gpointer (*new_request) (gpointer owner);
  GDestroyNotify free_request;

  /* Runs in a worker, and fails only when cancelled. If NULL, `show` gets NULL and does all the work. */
  AcreReadFunc read;
  GDestroyNotify free_result;

  /* Takes the result. The tree is still as it was read. `reset` is set after a restart, and unset for an
   * update of the last result. */
  void (*show) (gpointer owner, gpointer result, gboolean reset);

  gboolean within_zoom_root; /* changes outside the zoom root do not matter */
} AcreThrottledQuery;

typedef struct _AcreThrottle AcreThrottle;

/* `query` is static. The owner frees the throttle when it is disposed, and is not called after that. */
AcreThrottle *acre_throttle_new (GtkWidget *owner, AcreViewState *state, const AcreThrottledQuery *query);
void acre_throttle_free (AcreThrottle *throttle);

/* For a query with new parameters: cancels any run, and starts one at once. */
void acre_throttle_restart (AcreThrottle *throttle);
/* The same, but the result counts as an update. */
void acre_throttle_refresh (AcreThrottle *throttle);
/* Something besides the tree affects the result: runs the query again after the usual pause. */
void acre_throttle_queue (AcreThrottle *throttle);
