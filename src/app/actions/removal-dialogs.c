/* What the user reads before, during and after a removal. */

#include "config.h"

#include "app/actions/removal-dialogs.h"

#include <glib/gi18n.h>

#include "app/actions/path-list.h"
#include "app/dialogs.h"
#include "scan/sandbox.h"
#include "tree/text.h"

/* A longer name loses its middle in menus, headings and toasts. Lists have it whole. */
#define MAX_NAME_CHARACTERS 36

#define PROGRESS_INTERVAL_MS 100

char *
acre_describe_targets (const AcreTargets *targets)
{
  g_autofree char *name = NULL, *start = NULL;
  glong length;

  if (targets->n_items != 1)
    return g_strdup_printf (ngettext ("%'u item", "%'u items", targets->n_items), targets->n_items);

  name = acre_text_from_name (*targets->items[0].name != '\0' ? targets->items[0].name : targets->location);
  length = g_utf8_strlen (name, -1);
  if (length <= MAX_NAME_CHARACTERS)
    return g_steal_pointer (&name);
  start = g_utf8_substring (name, 0, MAX_NAME_CHARACTERS / 2);
  return g_strconcat (start, "…", g_utf8_offset_to_pointer (name, length - MAX_NAME_CHARACTERS / 2 + 1),
                      NULL);
}

/* A file's space returns only with its last hard link. */
static char *
dup_size_to_free (const AcreTargets *done)
{
  g_autofree char *size = g_format_size (acre_targets_sum (done).bytes);

  if (done->incomplete)
    /* Translators: a size, to go in "Empty the Trash to free …". */
    return g_strdup_printf (_ ("at least %s"), size);
  for (guint i = 0; i < done->n_items; i++)
    if (done->items[i].entry.n_links > 1 && done->items[i].totals.bytes > 0)
      /* Translators: a size, to go in "Empty the Trash to free …". */
      return g_strdup_printf (_ ("at most %s"), size);
  return g_steal_pointer (&size);
}

static char *
describe_trashing (const AcreTargets *done, const char *name)
{
  g_autofree char *size = dup_size_to_free (done);

  if (done->n_items == 1)
    /* Translators: a name, and a size such as "2.1 GB". */
    return g_strdup_printf (_ ("“%s” moved to the Trash. Empty the Trash to free %s."), name, size);
  return g_strdup_printf (ngettext ("%'u item moved to the Trash. Empty the Trash to free %s.",
                                    "%'u items moved to the Trash. Empty the Trash to free %s.",
                                    done->n_items),
                          done->n_items, size);
}

static char *
describe_deleting (AcreRemoval *removal, const AcreTargets *done, const char *name, gboolean complete)
{
  g_autofree char *size = g_format_size (acre_removal_get_freed_bytes (removal));
  guint n_deleted, n_expected;

  acre_removal_get_progress (removal, &n_deleted, &n_expected);
  if (!complete)
    return g_strdup_printf (ngettext ("Stopped after deleting %'u item, which freed %s",
                                      "Stopped after deleting %'u items, which freed %s", n_deleted),
                            n_deleted, size);
  if (n_deleted == 0)
    return NULL;
  if (done->n_items == acre_removal_get_targets (removal)->n_items) {
    if (done->n_items == 1)
      return g_strdup_printf (_ ("“%s” deleted, which freed %s"), name, size);
    n_deleted = done->n_items;
  }
  return g_strdup_printf (
      ngettext ("%'u item deleted, which freed %s", "%'u items deleted, which freed %s", n_deleted),
      n_deleted, size);
}

char *
acre_describe_removal (AcreRemoval *removal, const AcreTargets *done, gboolean complete)
{
  g_autofree char *name = acre_describe_targets (done);

  if (acre_removal_get_kind (removal) == ACRE_REMOVAL_DELETE)
    return describe_deleting (removal, done, name, complete);
  if (done->n_items == 0)
    return NULL;
  if (acre_removal_get_kind (removal) == ACRE_REMOVAL_TRASH)
    return describe_trashing (done, name);
  if (done->n_items == 1)
    return g_strdup_printf (_ ("“%s” restored"), name);
  return g_strdup_printf (ngettext ("%'u item restored", "%'u items restored", done->n_items), done->n_items);
}

/* Confirming */

/* The keyboard starts on the safe answer, where the dialog would give it to the first row. */
static GtkWindow *
alert_with_list (GtkWidget *parent, const AcreAlert *alert, GAsyncReadyCallback callback, gpointer user_data)
{
  GtkWindow *dialog = acre_alert_async (parent, alert, callback, user_data);

  gtk_window_set_focus (dialog, gtk_window_get_default_widget (dialog));
  return dialog;
}

static void
describe_target (gpointer data, guint position, char **path, char **detail)
{
  const AcreTargets *targets = data;
  const AcreTarget *item = &targets->items[position];
  g_autofree char *size = g_format_size (item->totals.bytes);
  g_autofree char *files = acre_text_from_size (item->totals.files, ACRE_METRIC_FILES);

  *path = acre_target_dup_path (targets, item);
  if (item->entry.skip != ACRE_SKIP_NONE)
    *detail = g_strdup (_ ("Not measured"));
  else if (item->entry.kind == ACRE_KIND_SYMLINK)
    *detail = g_strdup (_ ("Symbolic link: what it points to stays"));
  else if (item->entry.kind == ACRE_KIND_FOLDER)
    *detail = g_strconcat (size, " · ", files, NULL);
  else
    *detail = g_steal_pointer (&size);
}

static char *
dup_warning (const AcreTargets *targets)
{
  g_autofree char *size = g_format_size (acre_targets_sum (targets).bytes);

  if (targets->incomplete)
    return g_strdup_printf (_ ("This deletes at least %s; some of it was not measured. It cannot be undone."),
                            size);
  return g_strdup_printf (_ ("This deletes %s. It cannot be undone."), size);
}

static const char *
explain_missing_trash (guint n_items)
{
  if (acre_sandbox_is_active ())
    return ngettext ("The desktop refused to move this item to the Trash.",
                     "The desktop refused to move these items to the Trash.", n_items);
  return ngettext ("This item is in a place that has no Trash, or is in the Trash already.",
                   "These items are in a place that has no Trash, or are in the Trash already.", n_items);
}

GtkWindow *
acre_confirm_deletion_async (GtkWidget *parent,
                             AcreTargets *targets,
                             gboolean instead_of_trash,
                             GAsyncReadyCallback callback,
                             gpointer user_data)
{
  guint n_items = targets->n_items;
  g_autofree char *name = acre_describe_targets (targets);
  g_autofree char *warning = dup_warning (targets);
  g_autofree char *body = g_strjoin ("\n\n", explain_missing_trash (n_items), warning, NULL);
  g_autofree char *heading =
      n_items == 1
          ? g_strdup_printf (_ ("Permanently Delete “%s”?"), name)
          : g_strdup_printf (
                ngettext ("Permanently Delete %'u Item?", "Permanently Delete %'u Items?", n_items), n_items);
  const AcreAlert alert = {
    .heading = heading,
    .body = instead_of_trash ? body : warning,
    .extra = acre_path_list_new (n_items, describe_target, acre_targets_ref (targets),
                                 (GDestroyNotify) acre_targets_unref),
    .accept = _ ("_Delete"),
    .destructive = TRUE,
  };

  return alert_with_list (parent, &alert, callback, user_data);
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

GtkWindow *
acre_show_removal_progress (GtkWidget *parent, AcreRemoval *removal, GCancellable *cancellable)
{
  const char *const headings[] = {
    [ACRE_REMOVAL_TRASH] = _ ("Moving to the Trash"),
    [ACRE_REMOVAL_DELETE] = _ ("Deleting"),
    [ACRE_REMOVAL_RESTORE] = _ ("Restoring"),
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

static void
describe_failure (gpointer removal, guint position, char **path, char **detail)
{
  guint n_failures;
  const AcreFailure *failure = acre_removal_get_failures (removal, &n_failures) + position;

  *path = g_strdup (failure->path);
  *detail = g_strdup (failure->reason);
}

static char *
dup_failure_heading (AcreRemovalKind kind, guint n)
{
  if (kind == ACRE_REMOVAL_TRASH)
    return g_strdup_printf (
        ngettext ("%'u Item Was Not Moved to the Trash", "%'u Items Were Not Moved to the Trash", n), n);
  if (kind == ACRE_REMOVAL_DELETE)
    return g_strdup_printf (ngettext ("%'u Item Was Not Deleted", "%'u Items Were Not Deleted", n), n);
  return g_strdup_printf (ngettext ("%'u Item Was Not Restored", "%'u Items Were Not Restored", n), n);
}

GtkWindow *
acre_report_failures_async (GtkWidget *parent,
                            AcreRemoval *removal,
                            GAsyncReadyCallback callback,
                            gpointer user_data)
{
  g_autofree char *heading = NULL;
  AcreAlert alert = { 0 };
  guint n_failures;

  acre_removal_get_failures (removal, &n_failures);
  heading = dup_failure_heading (acre_removal_get_kind (removal), n_failures);
  alert.heading = heading;
  alert.extra = acre_path_list_new (n_failures, describe_failure, g_object_ref (removal), g_object_unref);
  return alert_with_list (parent, &alert, callback, user_data);
}
