/* What the user reads before, during and after a removal. Each dialog is borrowed, and each question is ended
 * by acre_alert_finish(). */

#pragma once

#include <gtk/gtk.h>

#include "remove/removal.h"

/* The name of a single item, shortened to fit a menu, or else "3 items". */
char *acre_describe_targets (const AcreTargets *targets);

/* What a finished removal came to, or NULL if nothing. `done` are its targets with ACRE_OUTCOME_DONE. */
char *acre_describe_removal (AcreRemoval *removal, const AcreTargets *done, gboolean complete);

/* Lists every item with its size. */
GtkWindow *acre_confirm_deletion_async (GtkWidget *parent,
                                        AcreTargets *targets,
                                        gboolean instead_of_trash,
                                        GAsyncReadyCallback callback,
                                        gpointer user_data);

/* Closing the dialog cancels. */
GtkWindow *acre_show_removal_progress (GtkWidget *parent, AcreRemoval *removal, GCancellable *cancellable);

/* Lists every failure with its reason. */
GtkWindow *acre_report_failures_async (GtkWidget *parent,
                                       AcreRemoval *removal,
                                       GAsyncReadyCallback callback,
                                       gpointer user_data);
