/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A GtkSelectionModel of blank items over a run of handles. */

#include "app/rows/row-model.h"

struct _AcreRowModel {
  GObject parent_instance;

  AcreViewState *state;
  GArray *handles;
  guint n_items;
  gboolean selecting;
  gboolean frozen;
};

static GType
get_item_type (GListModel *model)
{
  return G_TYPE_OBJECT;
}

static guint
get_n_items (GListModel *model)
{
  return ACRE_ROW_MODEL (model)->n_items;
}

static gpointer
get_item (GListModel *model, guint position)
{
  return position < get_n_items (model) ? g_object_new (G_TYPE_OBJECT, NULL) : NULL;
}

static void
list_model_init (GListModelInterface *interface)
{
  interface->get_item_type = get_item_type;
  interface->get_n_items = get_n_items;
  interface->get_item = get_item;
}

static gboolean
is_selected (GtkSelectionModel *model, guint position)
{
  AcreRowModel *self = ACRE_ROW_MODEL (model);

  return acre_view_state_is_selected (self->state, acre_row_model_get_handle (self, position));
}

/* What is selected in the rows outside the mask, in the order of selecting. */
static void
append_selected_outside (AcreRowModel *self, GArray *entries, const GtkBitset *mask)
{
  g_autoptr (GHashTable) kept = g_hash_table_new (g_int64_hash, g_int64_equal);
  guint n_selected;
  const AcreHandle *selected = acre_view_state_get_selection (self->state, &n_selected);

  for (guint position = 0; position < self->handles->len; position++)
    if (is_selected (GTK_SELECTION_MODEL (self), position) && !gtk_bitset_contains (mask, position))
      g_hash_table_add (kept, &g_array_index (self->handles, AcreHandle, position));
  for (guint i = 0; i < n_selected; i++)
    if (g_hash_table_contains (kept, &selected[i]))
      g_array_append_val (entries, selected[i]);
}

static gboolean
set_selection (GtkSelectionModel *model, GtkBitset *selected, GtkBitset *mask)
{
  AcreRowModel *self = ACRE_ROW_MODEL (model);
  g_autoptr (GArray) entries = g_array_new (FALSE, FALSE, sizeof (AcreHandle));
  GtkBitsetIter iter;
  guint position;

  if (self->frozen)
    return TRUE;

  /* Selecting in a list deselects the entries that it does not list. */
  if (gtk_bitset_get_size (mask) < self->n_items)
    append_selected_outside (self, entries, mask);
  for (gboolean more = gtk_bitset_iter_init_first (&iter, selected, &position);
       more && position < self->handles->len; more = gtk_bitset_iter_next (&iter, &position))
    if (gtk_bitset_contains (mask, position))
      g_array_append_val (entries, g_array_index (self->handles, AcreHandle, position));

  self->selecting = TRUE;
  acre_view_state_set_selection (self->state, (const AcreHandle *) entries->data, entries->len);
  self->selecting = FALSE;
  return TRUE;
}

static void
selection_model_init (GtkSelectionModelInterface *interface)
{
  interface->is_selected = is_selected;
  interface->set_selection = set_selection;
}

G_DEFINE_FINAL_TYPE_WITH_CODE (AcreRowModel,
                               acre_row_model,
                               G_TYPE_OBJECT,
                               G_IMPLEMENT_INTERFACE (G_TYPE_LIST_MODEL, list_model_init)
                                   G_IMPLEMENT_INTERFACE (GTK_TYPE_SELECTION_MODEL, selection_model_init))

static void
acre_row_model_finalize (GObject *object)
{
  AcreRowModel *self = ACRE_ROW_MODEL (object);

  g_clear_object (&self->state);
  g_clear_pointer (&self->handles, g_array_unref);

  G_OBJECT_CLASS (acre_row_model_parent_class)->finalize (object);
}

static void
acre_row_model_class_init (AcreRowModelClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = acre_row_model_finalize;
}

static void
acre_row_model_init (AcreRowModel *self)
{
  self->handles = g_array_new (FALSE, FALSE, sizeof (AcreHandle));
}

AcreRowModel *
acre_row_model_new (AcreViewState *state)
{
  AcreRowModel *self = g_object_new (ACRE_TYPE_ROW_MODEL, NULL);

  self->state = g_object_ref (state);
  g_signal_connect_object (state, "selection-changed", G_CALLBACK (acre_row_model_emit_selection_changed),
                           self, G_CONNECT_SWAPPED);
  return self;
}

void
acre_row_model_set_handles (AcreRowModel *self, GArray *handles)
{
  g_array_ref (handles);
  g_array_unref (self->handles);
  self->handles = handles;
}

guint
acre_row_model_count_handles (AcreRowModel *self)
{
  return self->handles->len;
}

AcreHandle
acre_row_model_get_handle (AcreRowModel *self, guint position)
{
  return position < self->handles->len ? g_array_index (self->handles, AcreHandle, position) : ACRE_NO_HANDLE;
}

guint
acre_row_model_find (AcreRowModel *self, AcreHandle handle)
{
  for (guint i = 0; i < self->handles->len && handle != ACRE_NO_HANDLE; i++)
    if (g_array_index (self->handles, AcreHandle, i) == handle)
      return i;
  return GTK_INVALID_LIST_POSITION;
}

void
acre_row_model_splice (AcreRowModel *self, guint position, int change)
{
  guint removed = MAX (-change, 0), added = MAX (change, 0);

  g_return_if_fail (position + removed <= self->n_items);

  self->n_items += change;
  if (change != 0)
    g_list_model_items_changed (G_LIST_MODEL (self), position, removed, added);
}

void
acre_row_model_emit_selection_changed (AcreRowModel *self)
{
  if (self->n_items > 0)
    gtk_selection_model_selection_changed (GTK_SELECTION_MODEL (self), 0, self->n_items);
}

gboolean
acre_row_model_is_selecting (AcreRowModel *self)
{
  return self->selecting;
}

void
acre_row_model_set_frozen (AcreRowModel *self, gboolean frozen)
{
  self->frozen = frozen;
}
