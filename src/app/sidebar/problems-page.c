/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Lists what could not be read, anywhere in the tree. */

#include "config.h"

#include "app/sidebar/problems-page.h"

#include <glib/gi18n.h>

#include "app/rows/entry-list.h"
#include "text/text.h"

/* Each costs a path at every update. The command line names them all. */
#define MAX_LISTED 10000

struct _AcreProblemsPage {
  AcrePage parent_instance;

  AcreViewState *state;
  GtkLabel *summary;
  GtkWidget *admin_button;
  gboolean can_scan_as_admin;
  AcreEntryList *entries;
};

G_DEFINE_FINAL_TYPE (AcreProblemsPage, acre_problems_page, ACRE_TYPE_PAGE)

static gpointer
list_problems (const AcreTree *tree, gpointer data, GCancellable *cancellable, GError **error)
{
  g_autoptr (GArray) nodes = acre_tree_list_unreadable (tree, MAX_LISTED, cancellable);
  GArray *rows = acre_rows_new ();

  for (guint i = 0; nodes != NULL && i < nodes->len; i++) {
    AcreNode node = g_array_index (nodes, AcreNode, i);
    g_autofree char *path = acre_tree_dup_relative_path (tree, node);
    AcreRow row = {
      .handle = acre_tree_handle (tree, node),
      .icon_name = "dialog-warning-symbolic",
      .title = acre_text_from_name (node != ACRE_ROOT ? path : acre_tree_location (tree)),
      .subtitle = g_strdup (acre_text_from_errno (acre_tree_error (tree, node))),
      .share = -1,
    };

    g_array_append_val (rows, row);
  }
  return rows;
}

static void
show (gpointer owner, gpointer result, gboolean reset)
{
  AcreProblemsPage *self = owner;
  GArray *rows = result;
  guint count = acre_tree_totals (acre_view_state_get_tree (self->state), ACRE_ROOT).errors;
  g_autofree char *text = NULL;

  if (count > rows->len)
    /* Translators: both numbers are ten thousand or more. */
    text = g_strdup_printf (_ ("The first %'u of %'u items that could not be read"), rows->len, count);
  else
    text = g_strdup_printf (ngettext ("%'u item is missing from the totals, in whole or in part",
                                      "%'u items are missing from the totals, in whole or in part", count),
                            count);
  gtk_label_set_text (self->summary, text);
  gtk_widget_set_visible (GTK_WIDGET (self->summary), count > 0);
  gtk_widget_set_visible (self->admin_button, count > 0 && self->can_scan_as_admin);
  acre_entry_list_set_rows (self->entries, rows, reset);
}

static void
acre_problems_page_setup (AcrePage *page, AcreViewState *state, AcrePlace *place)
{
  AcreProblemsPage *self = ACRE_PROBLEMS_PAGE (page);

  self->state = state;
  self->entries = acre_entry_list_new (state, _ ("Unreadable Items"));
  acre_entry_list_set_placeholder (self->entries, "object-select-symbolic", _ ("No Unreadable Items"), NULL);
  acre_page_append (page, self->entries);

  self->can_scan_as_admin = place != NULL && acre_place_can_scan_as_admin (place);
  self->admin_button = g_object_new (GTK_TYPE_BUTTON, "label", _ ("Scan as _Administrator…"), "use-underline",
                                     TRUE, "action-name", "win.scan-as-admin", "halign", GTK_ALIGN_CENTER,
                                     "margin-top", 9, "margin-bottom", 9, "visible", FALSE, NULL);
  acre_page_append (page, self->admin_button);
}

static void
acre_problems_page_class_init (AcreProblemsPageClass *klass)
{
  static const AcreThrottledQuery query = {
    .read = list_problems,
    .free_result = (GDestroyNotify) g_array_unref,
    .show = show,
  };

  ACRE_PAGE_CLASS (klass)->setup = acre_problems_page_setup;
  ACRE_PAGE_CLASS (klass)->query = &query;
  gtk_widget_class_set_template_from_resource (GTK_WIDGET_CLASS (klass),
                                               "/io/github/acreage/Acreage/problems-page.ui");
}

static void
acre_problems_page_init (AcreProblemsPage *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  self->summary = acre_list_summary_new ();
  g_object_set (self->summary, "ellipsize", PANGO_ELLIPSIZE_NONE, "wrap", TRUE, NULL);
  acre_page_append (ACRE_PAGE (self), self->summary);
}
