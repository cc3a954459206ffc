/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The question before a permanent deletion, which is also the review of the basket.
 *
 * It lists every item. After a yes it reads the folders among them from the disk again, and if they hold
 * anything that they did not when it opened, it lists that and asks again. */

#pragma once

#include "app/model/view-state.h"
#include "remove/removal.h"
#include "scan/scanner.h"

typedef struct {
  AcreViewState *state;
  AcreScanner *scanner;
  AcreTargets *targets;
  const char *preface; /* says why the user is asked, or NULL */
  gboolean is_review; /* the items can be unchecked, which takes them out of the basket, or go to the Trash */
} AcreDeletionQuestion;

void acre_ask_deletion_async (GtkWidget *parent,
                              const AcreDeletionQuestion *question,
                              GCancellable *cancellable,
                              GAsyncReadyCallback callback,
                              gpointer user_data);
/* The removal that the user agreed to, not yet run, or NULL. */
AcreRemoval *acre_ask_deletion_finish (GAsyncResult *result);
