/* Lists what could not be read, anywhere in the tree. */

#include "config.h"

#include "app/sidebar/problems-page.h"

#include <glib/gi18n.h>

#include "app/rows/entry-list.h"
#include "app/rows/throttle.h"
#include "app/widgets/children.h"
#include "text/text.h"

/* Each costs a path at every update. The command line names them all. */
#define MAX_LISTED 10000

struct _AcreProblemsPage {
  GtkWidget parent_instance;

  AcreViewState *state;
  AcreThrottle *throttle;
  GtkLabel *summary;
  AcreEntryList *entries;
};

G_DEFINE_FINAL_TYPE (AcreProblemsPage, acre_problems_page, GTK_TYPE_WIDGET)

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
show (gpointer owner, gpointer answer, gboolean afresh)
{
  AcreProblemsPage *self = owner;
  GArray *rows = answer;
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
  acre_entry_list_set_rows (self->entries, rows, afresh);
}

static void
acre_problems_page_dispose (GObject *object)
{
  AcreProblemsPage *self = ACRE_PROBLEMS_PAGE (object);

  g_clear_pointer (&self->throttle, acre_throttle_free);
  acre_unparent_children (self);
  g_clear_object (&self->state);

  G_OBJECT_CLASS (acre_problems_page_parent_class)->dispose (object);
}

static void
acre_problems_page_class_init (AcreProblemsPageClass *klass)
{
  G_OBJECT_CLASS (klass)->dispose = acre_problems_page_dispose;
  gtk_widget_class_set_layout_manager_type (GTK_WIDGET_CLASS (klass), GTK_TYPE_BOX_LAYOUT);
  gtk_widget_class_set_accessible_role (GTK_WIDGET_CLASS (klass), GTK_ACCESSIBLE_ROLE_GROUP);
}

static void
acre_problems_page_init (AcreProblemsPage *self)
{
  self->summary = acre_list_summary_new ();
  g_object_set (self->summary, "ellipsize", PANGO_ELLIPSIZE_NONE, "wrap", TRUE, NULL);
  gtk_widget_set_parent (GTK_WIDGET (self->summary), GTK_WIDGET (self));
  g_object_set (gtk_widget_get_layout_manager (GTK_WIDGET (self)), "orientation", GTK_ORIENTATION_VERTICAL,
                NULL);
}

GtkWidget *
acre_problems_page_new (AcreViewState *state)
{
  static const AcreThrottledQuery paced = {
    .read = list_problems,
    .free_answer = (GDestroyNotify) g_array_unref,
    .show = show,
  };
  AcreProblemsPage *self;

  g_return_val_if_fail (ACRE_IS_VIEW_STATE (state), NULL);

  self = g_object_new (ACRE_TYPE_PROBLEMS_PAGE, NULL);
  self->state = g_object_ref (state);
  self->entries = acre_entry_list_new (state, _ ("Unreadable Items"));
  acre_entry_list_set_placeholder (self->entries, "object-select-symbolic", _ ("No Unreadable Items"), NULL);
  gtk_widget_set_parent (GTK_WIDGET (self->entries), GTK_WIDGET (self));
  self->throttle = acre_throttle_new (GTK_WIDGET (self), state, &paced);
  return GTK_WIDGET (self);
}
