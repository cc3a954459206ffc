/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A list view of AcreRows, or a placeholder when there are none. */

#include "app/rows/entry-list.h"

#include "app/rows/cell-parts.h"
#include "app/rows/entry-row.h"
#include "app/rows/row-view.h"
#include "app/widgets/children.h"
#include "app/widgets/placeholder.h"
#include "text/text.h"
#include "tree/roots.h"
#include "tree/trash-nodes.h"

struct _AcreEntryList {
  GtkWidget parent_instance;

  AcreViewState *state; /* held by the view */
  AcreRowView *view;
  AcrePlaceholder *placeholder;
  GArray *rows; /* NULL until the first are set */
};

G_DEFINE_FINAL_TYPE (AcreEntryList, acre_entry_list, GTK_TYPE_WIDGET)

static guint chosen_signal, entered_signal;

static void
row_clear (gpointer data)
{
  AcreRow *row = data;

  g_free (row->title);
  g_free (row->subtitle);
  g_free (row->value);
}

GArray *
acre_rows_new (void)
{
  GArray *rows = g_array_new (FALSE, TRUE, sizeof (AcreRow));

  g_array_set_clear_func (rows, row_clear);
  return rows;
}

/* "/usr/lib" is more familiar than "Computer/usr/lib". */
static const char *
name_in_path (const AcreTree *tree, AcreNode node)
{
  return g_str_equal (acre_tree_name (tree, node), "/") ? "/" : acre_tree_display_name (tree, node);
}

/* Starts with the name of `folder`, so that it is never empty, or with the Trash that holds the entry. */
static char *
describe_folder_path (const AcreTree *tree, AcreNode node, AcreNode folder)
{
  g_autoptr (GPtrArray) names = g_ptr_array_new ();
  g_autoptr (GString) way = g_string_new (NULL);

  while (node != folder && node != ACRE_ROOT) {
    node = acre_tree_parent (tree, node);
    if (node == ACRE_ROOT && acre_tree_is_combined (tree))
      break;
    g_ptr_array_add (names, (gpointer) name_in_path (tree, node));
    if (acre_tree_is_trash (tree, node))
      break;
  }
  for (guint i = names->len; i-- > 0;) {
    if (way->len > 0 && way->str[way->len - 1] != '/')
      g_string_append_c (way, '/');
    g_string_append (way, names->pdata[i]);
  }
  return names->len > 0 ? acre_text_from_name (way->str) : NULL;
}

AcreRow *
acre_rows_add_entry (GArray *rows, const AcreTree *tree, AcreNode node, AcreNode folder)
{
  AcreRow row = {
    .handle = acre_tree_handle (tree, node),
    .icon_name = acre_icon_name_of_entry (tree, node),
    .title = acre_text_from_name (acre_tree_display_name (tree, node)),
    .subtitle = describe_folder_path (tree, node, folder),
    .share = -1,
  };

  g_array_append_val (rows, row);
  return &g_array_index (rows, AcreRow, rows->len - 1);
}

static GtkWidget *
create_row (gpointer self)
{
  return acre_entry_row_new ();
}

static void
fill_row (gpointer self, GtkWidget *cell, guint position)
{
  const AcreRow *row = acre_entry_list_get_row (self, position);
  AcreViewState *state = ACRE_ENTRY_LIST (self)->state;

  if (row != NULL)
    acre_entry_row_show (
        ACRE_ENTRY_ROW (cell), row,
        acre_basket_covers (acre_view_state_get_basket (state),
                            acre_tree_resolve (acre_view_state_get_tree (state), row->handle)));
}

static void
on_chosen (AcreEntryList *self, guint position)
{
  g_signal_emit (self, chosen_signal, 0, position);
}

static void
on_entered (AcreEntryList *self)
{
  g_signal_emit (self, entered_signal, 0);
}

static gboolean
acre_entry_list_grab_focus (GtkWidget *widget)
{
  return gtk_widget_grab_focus (GTK_WIDGET (ACRE_ENTRY_LIST (widget)->view));
}

static void
acre_entry_list_dispose (GObject *object)
{
  AcreEntryList *self = ACRE_ENTRY_LIST (object);

  acre_unparent_children (self);
  g_clear_pointer (&self->rows, g_array_unref);

  G_OBJECT_CLASS (acre_entry_list_parent_class)->dispose (object);
}

static void
acre_entry_list_class_init (AcreEntryListClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = acre_entry_list_dispose;
  widget_class->grab_focus = acre_entry_list_grab_focus;
  gtk_widget_class_set_layout_manager_type (widget_class, GTK_TYPE_BIN_LAYOUT);
  gtk_widget_class_set_accessible_role (widget_class, GTK_ACCESSIBLE_ROLE_GROUP);

  chosen_signal = g_signal_new ("chosen", ACRE_TYPE_ENTRY_LIST, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                G_TYPE_NONE, 1, G_TYPE_UINT);
  entered_signal =
      g_signal_new ("entered", ACRE_TYPE_ENTRY_LIST, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
}

static void
acre_entry_list_init (AcreEntryList *self)
{
  self->placeholder = acre_placeholder_new ();
  gtk_widget_set_parent (GTK_WIDGET (self->placeholder), GTK_WIDGET (self));
  gtk_widget_set_hexpand (GTK_WIDGET (self), TRUE);
  gtk_widget_set_vexpand (GTK_WIDGET (self), TRUE);
}

AcreEntryList *
acre_entry_list_new (AcreViewState *state, const char *label)
{
  static const AcreCellKind kind = { create_row, fill_row };
  g_autoptr (GtkListItemFactory) factory = NULL;
  AcreEntryList *self;
  GtkWidget *list;

  g_return_val_if_fail (ACRE_IS_VIEW_STATE (state), NULL);

  self = g_object_new (ACRE_TYPE_ENTRY_LIST, NULL);
  self->state = state;
  list = gtk_list_view_new (NULL, NULL);
  gtk_widget_add_css_class (list, "navigation-sidebar");
  self->view = acre_row_view_new (state, list, label);
  factory = acre_row_view_new_factory (self->view, &kind, self);
  gtk_list_view_set_factory (GTK_LIST_VIEW (list), factory);
  gtk_widget_insert_after (GTK_WIDGET (self->view), GTK_WIDGET (self), NULL);
  g_signal_connect_swapped (self->view, "chosen", G_CALLBACK (on_chosen), self);
  g_signal_connect_swapped (self->view, "entered", G_CALLBACK (on_entered), self);
  g_signal_connect (self->view, "selected-elsewhere", G_CALLBACK (acre_row_view_reveal), NULL);
  return self;
}

void
acre_entry_list_set_rows (AcreEntryList *self, GArray *rows, gboolean reset)
{
  g_autoptr (GArray) handles = g_array_new (FALSE, FALSE, sizeof (AcreHandle));

  g_return_if_fail (ACRE_IS_ENTRY_LIST (self) && rows != NULL);

  g_clear_pointer (&self->rows, g_array_unref);
  self->rows = rows;
  for (guint i = 0; i < rows->len; i++)
    g_array_append_val (handles, g_array_index (rows, AcreRow, i).handle);
  acre_row_view_set_handles (self->view, handles, reset);
  gtk_widget_set_visible (GTK_WIDGET (self->placeholder), rows->len == 0);
}

const AcreRow *
acre_entry_list_get_row (AcreEntryList *self, guint position)
{
  return self->rows != NULL && position < self->rows->len ? &g_array_index (self->rows, AcreRow, position)
                                                          : NULL;
}

void
acre_entry_list_set_placeholder (AcreEntryList *self,
                                 const char *icon_name,
                                 const char *title,
                                 const char *description)
{
  g_return_if_fail (ACRE_IS_ENTRY_LIST (self));

  acre_placeholder_set (self->placeholder, icon_name, title, description);
}

GtkLabel *
acre_list_summary_new (void)
{
  return g_object_new (GTK_TYPE_LABEL, "xalign", 0.0, "ellipsize", PANGO_ELLIPSIZE_END, "visible", FALSE,
                       "css-classes", (const char *[]){ "summary", "caption", "dim-label", "numeric", NULL },
                       NULL);
}
