/* Keeps a page's answer up to date: asks again as the tree changes, but only while the page is on screen,
 * and the more rarely the longer it takes. A new zoom root or metric, or the end of a scan, is answered at
 * once. */

#pragma once

#include "app/model/view-state.h"

typedef struct {
  /* Returns the data for `read`. May be NULL. */
  gpointer (*ask) (gpointer owner);
  GDestroyNotify free_question;

  /* Runs in a worker, and fails only when cancelled. If NULL, `show` gets no answer and does all the work. */
  AcreReadFunc read;
  GDestroyNotify free_answer;

  /* Takes the answer. The tree is still as it was read. `afresh` tells the answer to a new question from an
   * update of the last one. */
  void (*show) (gpointer owner, gpointer answer, gboolean afresh);

  gboolean within_zoom_root; /* changes outside the zoom root do not matter */
} AcreThrottledQuery;

typedef struct _AcreThrottle AcreThrottle;

/* `query` is static. The owner frees the throttle when it is disposed, and is not called after that. */
AcreThrottle *acre_throttle_new (GtkWidget *owner, AcreViewState *state, const AcreThrottledQuery *query);
void acre_throttle_free (AcreThrottle *throttle);

/* The question is a new one: drops any answer on its way, and asks without delay. */
void acre_throttle_restart (AcreThrottle *throttle);
/* The same, but the answer counts as an update. */
void acre_throttle_refresh (AcreThrottle *throttle);
/* Something besides the tree has changed the answer: asks again at the usual pace. */
void acre_throttle_queue (AcreThrottle *throttle);
