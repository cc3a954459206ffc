/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The dialogs around a removal: its progress, its failures, and the question before a far-reaching Undo. */

#include "config.h"

#include "app/actions/removal-dialogs.h"

#include <glib/gi18n.h>

#include "app/actions/path-list.h"
#include "app/actions/removal-texts.h"
#include "text/text.h"

#define PROGRESS_INTERVAL_MS 100

GtkWidget *
acre_alert_with_list_async (GtkWidget *parent,
                            const AcreAlert *alert,
                            GAsyncReadyCallback callback,
                            gpointer user_data)
{
  GtkWidget *dialog = acre_alert_async (parent, alert, callback, user_data);

  /* A narrow dialog swaps its buttons for stacked ones, and the focus would land on the topmost: Delete. */
  acre_dialog_focus_default (dialog);
  return dialog;
}

AcrePathRow *
acre_target_row_new (const AcreTargets *targets, guint position)
{
  const AcreTarget *item = &targets->items[position];
  gboolean is_folder = item->entry.kind == ACRE_KIND_FOLDER;
  g_autofree char *path = acre_target_dup_path (targets, item);
  g_autofree char *size = acre_text_from_bytes (is_folder ? item->totals.bytes : item->entry.bytes);
  g_autofree char *files = acre_text_from_size (item->totals.files, ACRE_METRIC_FILES);
  g_autofree char *detail = NULL;

  if (item->entry.skip != ACRE_SKIP_NONE)
    return acre_path_row_new (path, _ ("Not measured"));
  if (item->entry.kind == ACRE_KIND_SYMLINK)
    return acre_path_row_new (path, _ ("Symbolic link: what it points to stays"));
  if (!is_folder && item->entry.n_links <= 1)
    return acre_path_row_new (path, size);
  detail = g_strconcat (size, " · ", is_folder ? files : _ ("Has other hard links"), NULL);
  return acre_path_row_new (path, detail);
}

/* Undoing */

static AcrePathRow *
create_target_row (gpointer targets, guint position)
{
  return acre_target_row_new (targets, position);
}

void
acre_confirm_restoring_async (GtkWidget *parent,
                              AcreTargets *targets,
                              GCancellable *cancellable,
                              GAsyncReadyCallback callback,
                              gpointer user_data)
{
  guint n_items = targets->n_items;
  g_autofree char *heading = g_strdup_printf (
      ngettext ("Restore %'u Item from the Trash?", "Restore %'u Items from the Trash?", n_items), n_items);
  const AcreAlert alert = {
    .heading = heading,
    .body = _ ("Undo has reached an earlier move to the Trash."),
    .extra = acre_path_list_new (parent, n_items, create_target_row, acre_targets_ref (targets),
                                 (GDestroyNotify) acre_targets_unref),
    .accept = _ ("_Restore"),
    .cancellable = cancellable,
  };

  acre_alert_with_list_async (parent, &alert, callback, user_data);
}

/* Progress */

static gboolean
update_progress (gpointer bar)
{
  g_autofree char *text = NULL;
  guint n_handled, n_expected;

  acre_removal_get_progress (g_object_get_data (bar, "removal"), &n_handled, &n_expected);
  n_expected = MAX (MAX (n_expected, n_handled), 1);
  text =
      g_strdup_printf (ngettext ("%'u of %'u item", "%'u of %'u items", n_expected), n_handled, n_expected);
  gtk_progress_bar_set_fraction (bar, (double) n_handled / n_expected);
  gtk_progress_bar_set_text (bar, text);
  return G_SOURCE_CONTINUE;
}

static void
on_progress_closed (GObject *parent, GAsyncResult *result, gpointer cancellable)
{
  g_cancellable_cancel (cancellable);
  g_object_unref (cancellable);
}

GtkWidget *
acre_show_removal_progress (GtkWidget *parent, AcreRemoval *removal, GCancellable *cancellable)
{
  const char *const headings[] = {
    [ACRE_REMOVAL_TRASH] = _ ("Moving to the Trash"),
    [ACRE_REMOVAL_DELETE] = _ ("Deleting"),
    [ACRE_REMOVAL_RESTORE] = _ ("Restoring"),
    [ACRE_REMOVAL_EMPTY_TRASH] = _ ("Emptying the Trash"),
  };
  GtkWidget *bar = g_object_new (GTK_TYPE_PROGRESS_BAR, "show-text", TRUE, NULL);
  g_autofree char *name = acre_describe_targets (acre_removal_get_targets (removal));
  const AcreAlert alert = { headings[acre_removal_get_kind (removal)], name, bar, .decline = _ ("_Stop") };
  g_autoptr (GSource) timer = g_timeout_source_new (PROGRESS_INTERVAL_MS);

  g_object_set_data_full (G_OBJECT (bar), "removal", g_object_ref (removal), g_object_unref);
  gtk_accessible_update_property (GTK_ACCESSIBLE (bar), GTK_ACCESSIBLE_PROPERTY_LABEL, alert.heading, -1);
  update_progress (bar);
  /* The source ends with the closure, and that with the bar. */
  g_source_set_closure (timer, g_cclosure_new_object (G_CALLBACK (update_progress), G_OBJECT (bar)));
  g_source_attach (timer, NULL);
  return acre_alert_async (parent, &alert, on_progress_closed, g_object_ref (cancellable));
}

/* Reporting */

static AcrePathRow *
create_failure_row (gpointer removal, guint position)
{
  guint n_failures;
  const AcreFailure *failure = acre_removal_get_failures (removal, &n_failures) + position;

  return acre_path_row_new (failure->path, failure->reason);
}

static char *
dup_failure_heading (AcreRemovalKind kind, guint n)
{
  if (kind == ACRE_REMOVAL_TRASH)
    return g_strdup_printf (
        ngettext ("%'u Item Was Not Moved to the Trash", "%'u Items Were Not Moved to the Trash", n), n);
  if (kind != ACRE_REMOVAL_RESTORE)
    return g_strdup_printf (ngettext ("%'u Item Was Not Deleted", "%'u Items Were Not Deleted", n), n);
  return g_strdup_printf (ngettext ("%'u Item Was Not Restored", "%'u Items Were Not Restored", n), n);
}

void
acre_report_failures_async (GtkWidget *parent,
                            AcreRemoval *removal,
                            gboolean can_retry,
                            GCancellable *cancellable,
                            GAsyncReadyCallback callback,
                            gpointer user_data)
{
  g_autofree char *heading = NULL;
  AcreAlert alert = { .cancellable = cancellable };
  guint n_failures;

  acre_removal_get_failures (removal, &n_failures);
  heading = dup_failure_heading (acre_removal_get_kind (removal), n_failures);
  alert.heading = heading;
  alert.extra =
      acre_path_list_new (parent, n_failures, create_failure_row, g_object_ref (removal), g_object_unref);
  if (can_retry) {
    alert.body = _ ("The next Undo tries this again, unless you skip it.");
    alert.other = _ ("S_kip");
  }
  acre_alert_with_list_async (parent, &alert, callback, user_data);
}
