/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Starts and stops a search for duplicates, lists its finds, and acts on the selected copy. */

#include "config.h"

#include "app/sidebar/duplicates-page.h"

#include <glib/gi18n.h>

#include "app/model/duplicate-finder.h"
#include "app/sidebar/duplicate-rows.h"
#include "app/sidebar/lit-rows.h"
#include "app/widgets/dialogs.h"
#include "app/widgets/wait-dialog.h"
#include "cleanup/address.h"
#include "cleanup/share-blocks.h"
#include "text/text.h"

#define FIND_KEY "acre-find"

struct _AcreDuplicatesPage {
  AcrePage parent_instance;

  GtkLabel *heading;
  GtkLabel *status;
  GtkButton *button;
  GtkProgressBar *progress;
  GtkBox *list_box;
  GtkWidget *copy_actions;
  GtkWidget *share_button;

  AcreViewState *state;
  AcrePlace *place; /* or NULL */
  AcreDuplicateFinder *finder;
  AcreEntryList *entries;
  GCancellable *closing;
  gboolean waits_for_scan;
};

G_DEFINE_FINAL_TYPE (AcreDuplicatesPage, acre_duplicates_page, ACRE_TYPE_PAGE)

static const AcreTree *
get_tree (AcreDuplicatesPage *self)
{
  return acre_view_state_get_tree (self->state);
}

static AcreFinderPhase
get_phase (AcreDuplicatesPage *self)
{
  return self->waits_for_scan ? ACRE_FINDER_RUNNING : acre_duplicate_finder_get_phase (self->finder);
}

static gboolean
is_busy (AcreDuplicatesPage *self)
{
  return get_phase (self) == ACRE_FINDER_RUNNING || get_phase (self) == ACRE_FINDER_ASKING;
}

/* The search */

static void
start_after_scan (AcreDuplicatesPage *self)
{
  if (!self->waits_for_scan || (self->place != NULL && acre_place_is_scanning (self->place)))
    return;
  self->waits_for_scan = FALSE;
  acre_duplicate_finder_start (self->finder);
}

static void
on_button_clicked (AcreDuplicatesPage *self)
{
  if (is_busy (self)) {
    self->waits_for_scan = FALSE;
    acre_duplicate_finder_stop (self->finder);
  } else if (get_phase (self) == ACRE_FINDER_IDLE) {
    self->waits_for_scan = TRUE;
    start_after_scan (self);
    acre_page_restart_query (ACRE_PAGE (self));
  } else {
    acre_duplicate_finder_clear (self->finder);
  }
}

static void
on_remote_answered (GObject *page, GAsyncResult *result, gpointer user_data)
{
  AcreDuplicatesPage *self = ACRE_DUPLICATES_PAGE (page);
  AcreAnswer answer = acre_alert_finish_answer (result);

  if (self->finder == NULL || get_phase (self) != ACRE_FINDER_ASKING)
    return;
  if (answer == ACRE_ANSWER_DECLINE)
    acre_duplicate_finder_stop (self->finder);
  else
    acre_duplicate_finder_proceed (self->finder, answer == ACRE_ANSWER_ACCEPT);
}

static void
ask_about_remote (AcreDuplicatesPage *self)
{
  guint64 bytes;
  guint count = acre_duplicate_finder_count_remote (self->finder, &bytes);
  g_autofree char *size = acre_text_from_bytes (bytes);
  g_autofree char *body = g_strdup_printf (
      ngettext ("%'u file to compare is on a server or cloud drive. Reading it downloads up to %s.",
                "%'u files to compare are on a server or cloud drive. Reading them downloads up to %s.",
                count),
      count, size);
  const AcreAlert alert = { _ ("Read Remote Files?"), body, .accept = _ ("_Read"), .other = _ ("_Leave Out"),
                            .cancellable = self->closing };

  acre_alert_async (GTK_WIDGET (self), &alert, on_remote_answered, NULL);
}

static void
on_finder_changed (AcreDuplicatesPage *self)
{
  if (get_phase (self) == ACRE_FINDER_ASKING)
    ask_about_remote (self);
  acre_page_refresh_query (ACRE_PAGE (self));
}

/* The selected copy */

/* NULL unless one entry is selected, and it is a copy. */
static AcreCopies *
get_selected_find (AcreDuplicatesPage *self, AcreHandle *selected)
{
  const GPtrArray *finds = acre_duplicate_finder_get_finds (self->finder);
  guint n_selected;
  const AcreHandle *selection = acre_view_state_get_selection (self->state, &n_selected);
  const AcreRow *row;

  *selected = ACRE_NO_HANDLE;
  for (guint i = 0; n_selected == 1 && (row = acre_entry_list_get_row (self->entries, i)) != NULL; i++)
    if (row->handle == selection[0])
      *selected = row->handle;
  for (guint i = 0; *selected != ACRE_NO_HANDLE && i < finds->len; i++) {
    AcreCopies *find = finds->pdata[i];

    for (guint j = 0; j < find->n_copies; j++)
      if (find->copies[j].handle == *selected)
        return find;
  }
  return NULL;
}

static void
update_copy_actions (AcreDuplicatesPage *self)
{
  AcreHandle selected;
  const AcreCopies *find = get_selected_find (self, &selected);

  gtk_widget_set_visible (self->copy_actions, find != NULL);
  gtk_widget_set_visible (self->share_button, find != NULL && find->can_share);
}

static void
on_keep_clicked (AcreDuplicatesPage *self)
{
  AcreBasket *basket = acre_view_state_get_basket (self->state);
  AcreHandle kept;
  const AcreCopies *find = get_selected_find (self, &kept);
  g_autoptr (GArray) others = find != NULL ? acre_copies_dup_present (find, get_tree (self)) : NULL;

  if (others == NULL)
    return;
  for (guint i = 0; i < others->len; i++)
    if (g_array_index (others, AcreHandle, i) == kept)
      g_array_remove_index (others, i);
  acre_basket_remove_with_contents (basket, &kept, 1);
  acre_basket_add (basket, (const AcreHandle *) others->data, others->len);
}

static void
on_heading_chosen (AcreDuplicatesPage *self, guint position)
{
  acre_view_state_set_selection (self->state, &acre_entry_list_get_row (self->entries, position + 1)->handle,
                                 1);
}

/* Sharing */

static void
share (GTask *task, gpointer page, gpointer paths, GCancellable *cancellable)
{
  GError *error = NULL;

  if (acre_share_blocks (paths, cancellable, &error))
    g_task_return_boolean (task, TRUE);
  else
    g_task_return_error (task, error);
}

static void
on_shared (GObject *page, GAsyncResult *result, gpointer user_data)
{
  AcreDuplicatesPage *self = ACRE_DUPLICATES_PAGE (page);
  g_autoptr (AcreCopies) find = user_data;
  g_autoptr (GError) error = NULL;

  if (g_task_propagate_boolean (G_TASK (result), &error))
    acre_duplicate_finder_set_shared (self->finder, find);
  else if (!g_error_matches (error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
    acre_alert_async (
        GTK_WIDGET (self),
        &(AcreAlert){ _ ("Not All Blocks Were Shared"), error->message, .cancellable = self->closing }, NULL,
        NULL);
  g_cancellable_cancel (g_task_get_cancellable (G_TASK (result)));
}

static void
on_share_clicked (AcreDuplicatesPage *self)
{
  AcreHandle selected;
  AcreCopies *find = get_selected_find (self, &selected);
  g_autoptr (GArray) copies = find != NULL ? acre_copies_dup_present (find, get_tree (self)) : NULL;
  g_autoptr (AcreAddresses) addresses = acre_addresses_new (get_tree (self));
  g_autoptr (GCancellable) sharing = NULL;
  g_autoptr (GTask) task = NULL;
  GStrv paths;

  if (copies == NULL || copies->len < 2)
    return;
  paths = g_new0 (char *, copies->len + 1);
  for (guint i = 0; i < copies->len; i++)
    paths[i] = acre_addresses_dup (
        addresses, acre_tree_resolve (get_tree (self), g_array_index (copies, AcreHandle, i)));
  sharing = acre_show_wait_dialog (GTK_WIDGET (self), _ ("Sharing Blocks"), self->closing);
  task = g_task_new (self, sharing, on_shared, acre_copies_ref (find));
  g_task_set_task_data (task, paths, (GDestroyNotify) g_strfreev);
  g_task_run_in_thread (task, share);
}

/* Showing */

static char *
dup_status (AcreDuplicatesPage *self, const AcreDuplicateRows *rows)
{
  g_autoptr (GPtrArray) parts = g_ptr_array_new_null_terminated (4, g_free, TRUE);
  guint n_left_out = acre_duplicate_finder_count_left_out (self->finder);

  if (get_phase (self) == ACRE_FINDER_IDLE)
    return g_strdup (_ ("Compares the contents of files"));
  if (self->waits_for_scan)
    return g_strdup (_ ("Waiting for the scan"));
  g_ptr_array_add (
      parts,
      g_strdup_printf (ngettext ("%'u set of copies", "%'u sets of copies", rows->n_finds), rows->n_finds));
  if (rows->n_listed < rows->n_finds)
    /* Translators: follows a number of sets of copies. */
    g_ptr_array_add (parts, g_strdup_printf (_ ("largest %'u listed"), rows->n_listed));
  if (get_phase (self) == ACRE_FINDER_STOPPED)
    /* Translators: follows a number of sets of copies. */
    g_ptr_array_add (parts, g_strdup (_ ("stopped early")));
  if (n_left_out > 0)
    g_ptr_array_add (parts, g_strdup_printf (ngettext ("%'u file not read", "%'u files not read", n_left_out),
                                             n_left_out));
  return g_strjoinv (" · ", (char **) parts->pdata);
}

static void
update_bar (AcreDuplicatesPage *self, const AcreDuplicateRows *rows)
{
  gboolean is_idle = get_phase (self) == ACRE_FINDER_IDLE;
  g_autofree char *size = acre_text_from_bytes (rows->saving);
  g_autofree char *saving = g_strdup_printf (_ ("%s in extra copies"), size);
  g_autofree char *status = dup_status (self, rows);

  gtk_label_set_text (self->heading, is_idle          ? _ ("Find Duplicates")
                                     : is_busy (self) ? _ ("Comparing…")
                                                      : saving);
  gtk_label_set_text (self->status, status);
  /* Translators: "Clear" forgets the results of a search, and removes no file. */
  gtk_button_set_label (self->button, is_idle          ? _ ("Sea_rch")
                                      : is_busy (self) ? _ ("_Cancel")
                                                       : _ ("C_lear Results"));
  gtk_widget_set_visible (GTK_WIDGET (self->progress), is_busy (self));
  gtk_progress_bar_set_fraction (self->progress, acre_duplicate_finder_get_progress (self->finder));
}

static void
show (gpointer owner, gpointer result, gboolean reset)
{
  AcreDuplicatesPage *self = owner;
  AcreDuplicateRows rows =
      acre_duplicate_rows_make (acre_duplicate_finder_get_finds (self->finder), get_tree (self));
  g_autofree char *least = acre_text_from_bytes (ACRE_MIN_DUPLICATE_BYTES);
  g_autofree char *scope = g_strdup_printf (
      _ ("Files under %s are left out, and so are the Trash and the folders under Suggestions"), least);

  update_bar (self, &rows);
  acre_entry_list_set_placeholder (self->entries, "edit-copy-symbolic",
                                   get_phase (self) == ACRE_FINDER_IDLE ? _ ("Equal Files and Folders")
                                   : is_busy (self)                     ? _ ("None Found Yet")
                                                                        : _ ("No Duplicates"),
                                   scope);
  acre_entry_list_set_lit_rows (self->entries, self->state, rows.rows, reset);
  update_copy_actions (self);
}

/* The object */

static void
acre_duplicates_page_setup (AcrePage *page, AcreViewState *state, AcrePlace *place)
{
  AcreDuplicatesPage *self = ACRE_DUPLICATES_PAGE (page);

  self->state = state;
  self->place = place;
  self->finder = acre_duplicate_finder_new (state);
  self->entries = acre_entry_list_new (state, _ ("Duplicates"));
  gtk_box_append (self->list_box, GTK_WIDGET (self->entries));
  g_signal_connect_swapped (self->entries, "chosen", G_CALLBACK (on_heading_chosen), self);
  g_signal_connect_swapped (self->finder, "changed", G_CALLBACK (on_finder_changed), self);
  g_signal_connect_object (state, "selection-changed", G_CALLBACK (update_copy_actions), self,
                           G_CONNECT_SWAPPED);
  if (place != NULL)
    g_signal_connect_object (place, "changed", G_CALLBACK (start_after_scan), self, G_CONNECT_SWAPPED);
}

/* A question or a sharing holds a reference to the page, so leaving the window has to end them. */
static void
acre_duplicates_page_unroot (GtkWidget *widget)
{
  AcreDuplicatesPage *self = ACRE_DUPLICATES_PAGE (widget);
  g_autoptr (GCancellable) closing = g_steal_pointer (&self->closing);

  self->closing = g_cancellable_new ();
  g_cancellable_cancel (closing);
  GTK_WIDGET_CLASS (acre_duplicates_page_parent_class)->unroot (widget);
}

static void
acre_duplicates_page_dispose (GObject *object)
{
  AcreDuplicatesPage *self = ACRE_DUPLICATES_PAGE (object);

  gtk_widget_dispose_template (GTK_WIDGET (self), ACRE_TYPE_DUPLICATES_PAGE);
  g_clear_object (&self->finder);
  g_clear_object (&self->closing);

  G_OBJECT_CLASS (acre_duplicates_page_parent_class)->dispose (object);
}

static void
acre_duplicates_page_class_init (AcreDuplicatesPageClass *klass)
{
  static const AcreThrottledQuery query = { .show = show };
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = acre_duplicates_page_dispose;
  widget_class->unroot = acre_duplicates_page_unroot;
  ACRE_PAGE_CLASS (klass)->setup = acre_duplicates_page_setup;
  ACRE_PAGE_CLASS (klass)->query = &query;
  gtk_widget_class_set_template_from_resource (widget_class, "/io/github/acreage/Acreage/duplicates-page.ui");
  gtk_widget_class_bind_template_child (widget_class, AcreDuplicatesPage, heading);
  gtk_widget_class_bind_template_child (widget_class, AcreDuplicatesPage, status);
  gtk_widget_class_bind_template_child (widget_class, AcreDuplicatesPage, button);
  gtk_widget_class_bind_template_child (widget_class, AcreDuplicatesPage, progress);
  gtk_widget_class_bind_template_child (widget_class, AcreDuplicatesPage, list_box);
  gtk_widget_class_bind_template_child (widget_class, AcreDuplicatesPage, copy_actions);
  gtk_widget_class_bind_template_child (widget_class, AcreDuplicatesPage, share_button);
  gtk_widget_class_bind_template_callback (widget_class, on_button_clicked);
  gtk_widget_class_bind_template_callback (widget_class, on_keep_clicked);
  gtk_widget_class_bind_template_callback (widget_class, on_share_clicked);
}

static void
acre_duplicates_page_init (AcreDuplicatesPage *self)
{
  self->closing = g_cancellable_new ();
  gtk_widget_init_template (GTK_WIDGET (self));
}
