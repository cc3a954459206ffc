/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The dialogs around a removal. Each dialog is borrowed, and each is ended by acre_alert_finish(). */

#pragma once

#include "app/actions/path-row.h"
#include "app/widgets/dialogs.h"
#include "remove/removal.h"

/* The focus starts on the default answer, where the dialog would give it to the first row. */
GtkWidget *acre_alert_with_list_async (GtkWidget *parent,
                                       const AcreAlert *alert,
                                       GAsyncReadyCallback callback,
                                       gpointer user_data);

/* The item's path and size. */
AcrePathRow *acre_target_row_new (const AcreTargets *targets, guint position);

void acre_confirm_restoring_async (GtkWidget *parent,
                                   AcreTargets *targets,
                                   GCancellable *cancellable,
                                   GAsyncReadyCallback callback,
                                   gpointer user_data);

/* Closing the dialog cancels. */
GtkWidget *acre_show_removal_progress (GtkWidget *parent, AcreRemoval *removal, GCancellable *cancellable);

/* Lists every failure with its reason. With `can_retry`, ACRE_ANSWER_OTHER gives up a failed Undo. */
void acre_report_failures_async (GtkWidget *parent,
                                 AcreRemoval *removal,
                                 gboolean can_retry,
                                 GCancellable *cancellable,
                                 GAsyncReadyCallback callback,
                                 gpointer user_data);
