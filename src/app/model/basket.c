/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The set of entries collected for removal, with a total that follows the tree. */

#include "app/model/basket.h"

#include "tree/roots.h"
#include "tree/trash-nodes.h"

/* Measuring holds up live updates, so it is followed by a pause this many times as long, within limits. */
#define PAUSE_FACTOR 10
#define MIN_PAUSE_MS 300
#define MAX_PAUSE_MS 3000

struct _AcreBasket {
  GObject parent_instance;

  AcreTreeStore *store;
  const AcreTree *tree;
  GHashTable *items; /* set of AcreHandle; until the next measuring it may hold entries that are gone */
  gboolean empty;
  gboolean dragging;
  GPtrArray *copies, *retired_copies;

  AcreReclaim reclaim;
  GCancellable *measuring;
  gint64 measuring_since;
  guint pause_ms;
  guint pause_source;
};

G_DEFINE_FINAL_TYPE (AcreBasket, acre_basket, G_TYPE_OBJECT)

enum {
  PROP_EMPTY = 1,
  PROP_RECLAIM,
  PROP_DRAGGING,
  N_PROPS
};

static GParamSpec *properties[N_PROPS];
static guint changed_signal;

/* The total */

static void
set_reclaim (AcreBasket *self, const AcreReclaim *reclaim)
{
  if (reclaim->n_items == self->reclaim.n_items && reclaim->bytes == self->reclaim.bytes &&
      reclaim->linked_bytes == self->reclaim.linked_bytes &&
      reclaim->incomplete == self->reclaim.incomplete &&
      reclaim->shared_bytes == self->reclaim.shared_bytes &&
      reclaim->may_share_outside == self->reclaim.may_share_outside &&
      reclaim->uncompressed == self->reclaim.uncompressed)
    return;
  self->reclaim = *reclaim;
  g_object_notify_by_pspec (G_OBJECT (self), properties[PROP_RECLAIM]);
}

static gpointer
read_reclaim (const AcreTree *tree, gpointer data, GCancellable *cancellable, GError **error)
{
  const GArray *items = data;
  AcreReclaim reclaim =
      acre_tree_measure_reclaim (tree, (const AcreHandle *) items->data, items->len, cancellable);

  return g_memdup2 (&reclaim, sizeof reclaim);
}

static void
on_measured (GObject *store, GAsyncResult *result, gpointer user_data)
{
  g_autofree AcreReclaim *reclaim = acre_tree_store_read_finish (ACRE_TREE_STORE (store), result, NULL);
  AcreBasket *self = user_data;
  gint64 duration_ms;

  /* Cancelled, so the basket may be gone. */
  if (reclaim == NULL)
    return;
  duration_ms = (g_get_monotonic_time () - self->measuring_since) / G_TIME_SPAN_MILLISECOND;
  self->pause_ms = CLAMP (PAUSE_FACTOR * duration_ms, MIN_PAUSE_MS, MAX_PAUSE_MS);
  g_clear_object (&self->measuring);
  set_reclaim (self, reclaim);
}

static void
stop_measuring (AcreBasket *self)
{
  g_clear_handle_id (&self->pause_source, g_source_remove);
  g_cancellable_cancel (self->measuring);
  g_clear_object (&self->measuring);
}

static void
measure (AcreBasket *self)
{
  stop_measuring (self);
  if (self->empty) {
    set_reclaim (self, &(AcreReclaim){ 0 });
    return;
  }
  self->measuring = g_cancellable_new ();
  self->measuring_since = g_get_monotonic_time ();
  acre_tree_store_read_async (self->store, read_reclaim, acre_basket_dup_items (self),
                              (GDestroyNotify) g_array_unref, g_free, self->measuring, on_measured, self);
}

/* Changes */

static void
finish_change (AcreBasket *self)
{
  gboolean was_empty = self->empty;

  self->empty = g_hash_table_size (self->items) == 0;
  measure (self);
  if (self->empty != was_empty)
    g_object_notify_by_pspec (G_OBJECT (self), properties[PROP_EMPTY]);
  g_signal_emit (self, changed_signal, 0);
}

static gboolean
is_gone (gpointer item, gpointer value, gpointer self)
{
  return !acre_basket_accepts (self, acre_tree_resolve (ACRE_BASKET (self)->tree, *(AcreHandle *) item));
}

static void
prune_and_measure (AcreBasket *self)
{
  self->pause_source = 0;
  if (g_hash_table_foreach_remove (self->items, is_gone, self) > 0)
    finish_change (self);
  else
    measure (self);
}

static void
on_tree_changed (AcreBasket *self)
{
  if (!self->empty && self->pause_source == 0)
    self->pause_source = g_timeout_add_once (self->pause_ms, (GSourceOnceFunc) prune_and_measure, self);
}

guint
acre_basket_add (AcreBasket *self, const AcreHandle *entries, guint n_entries)
{
  guint n_added = 0;

  g_return_val_if_fail (ACRE_IS_BASKET (self), 0);

  for (guint i = 0; i < n_entries; i++)
    if (acre_basket_accepts (self, acre_tree_resolve (self->tree, entries[i])))
      n_added += g_hash_table_add (self->items, g_memdup2 (&entries[i], sizeof (AcreHandle)));
  if (n_added > 0) {
    g_hash_table_foreach_remove (self->items, is_gone, self);
    finish_change (self);
  }
  return n_added;
}

guint
acre_basket_remove (AcreBasket *self, const AcreHandle *entries, guint n_entries)
{
  guint n_removed = 0;

  g_return_val_if_fail (ACRE_IS_BASKET (self), 0);

  for (guint i = 0; i < n_entries; i++)
    n_removed += g_hash_table_remove (self->items, &entries[i]);
  if (n_removed > 0) {
    g_hash_table_foreach_remove (self->items, is_gone, self);
    finish_change (self);
  }
  return n_removed;
}

static gboolean
is_or_lies_in (const AcreTree *tree, AcreNode node, GHashTable *handles)
{
  for (; node != ACRE_NO_NODE; node = acre_tree_parent (tree, node))
    if (g_hash_table_contains (handles, &(AcreHandle){ acre_tree_handle (tree, node) }))
      return TRUE;
  return FALSE;
}

void
acre_basket_remove_with_contents (AcreBasket *self, const AcreHandle *entries, guint n_entries)
{
  g_autoptr (GHashTable) tops = g_hash_table_new (g_int64_hash, g_int64_equal);
  g_autoptr (GArray) items = acre_basket_dup_items (self);
  g_autoptr (GArray) leaving = g_array_new (FALSE, FALSE, sizeof (AcreHandle));

  g_array_append_vals (leaving, entries, n_entries);
  for (guint i = 0; i < n_entries; i++)
    g_hash_table_add (tops, (gpointer) &entries[i]);
  for (guint i = 0; i < items->len; i++)
    if (is_or_lies_in (self->tree, acre_tree_resolve (self->tree, g_array_index (items, AcreHandle, i)),
                       tops))
      g_array_append_val (leaving, g_array_index (items, AcreHandle, i));
  acre_basket_remove (self, (const AcreHandle *) leaving->data, leaving->len);
}

void
acre_basket_clear (AcreBasket *self)
{
  g_return_if_fail (ACRE_IS_BASKET (self));

  if (self->empty)
    return;
  g_hash_table_remove_all (self->items);
  finish_change (self);
}

/* Duplicates */

void
acre_basket_add_copies (AcreBasket *self, const GPtrArray *groups)
{
  acre_copies_list_extend (self->copies, groups);
}

void
acre_basket_retire_copies (AcreBasket *self)
{
  if (self->empty)
    g_ptr_array_set_size (self->retired_copies, 0);
  else
    acre_copies_list_extend (self->retired_copies, self->copies);
  g_ptr_array_set_size (self->copies, 0);
}

GPtrArray *
acre_basket_dup_copies (AcreBasket *self, gboolean with_retired)
{
  GPtrArray *groups = acre_copies_list_new ();

  acre_copies_list_extend (groups, self->copies);
  if (with_retired)
    acre_copies_list_extend (groups, self->retired_copies);
  return groups;
}

/* Reading */

gboolean
acre_basket_accepts (AcreBasket *self, AcreNode node)
{
  return node != ACRE_NO_NODE && !acre_tree_is_root (self->tree, node) &&
         acre_tree_skip (self->tree, node) != ACRE_SKIP_MOUNT &&
         acre_tree_skip (self->tree, node) != ACRE_SKIP_VIRTUAL &&
         acre_tree_skip (self->tree, node) != ACRE_SKIP_REPEAT &&
         acre_tree_find_trash (self->tree, node) == ACRE_NO_NODE;
}

gboolean
acre_basket_covers (AcreBasket *self, AcreNode node)
{
  return !self->empty && is_or_lies_in (self->tree, node, self->items);
}

gboolean
acre_basket_is_empty (AcreBasket *self)
{
  return self->empty;
}

GArray *
acre_basket_dup_items (AcreBasket *self)
{
  GArray *items = g_array_sized_new (FALSE, FALSE, sizeof (AcreHandle), g_hash_table_size (self->items));
  GHashTableIter iter;
  gpointer item;

  g_hash_table_iter_init (&iter, self->items);
  while (g_hash_table_iter_next (&iter, &item, NULL))
    if (!is_gone (item, NULL, self))
      g_array_append_vals (items, item, 1);
  return items;
}

gboolean
acre_basket_get_dragging (AcreBasket *self)
{
  return self->dragging;
}

void
acre_basket_set_dragging (AcreBasket *self, gboolean dragging)
{
  if (self->dragging == dragging)
    return;
  self->dragging = dragging;
  g_object_notify_by_pspec (G_OBJECT (self), properties[PROP_DRAGGING]);
}

/* The object */

static void
acre_basket_get_property (GObject *object, guint id, GValue *value, GParamSpec *pspec)
{
  AcreBasket *self = ACRE_BASKET (object);

  if (id == PROP_RECLAIM)
    g_value_set_pointer (value, &self->reclaim);
  else
    g_value_set_boolean (value, id == PROP_EMPTY ? self->empty : self->dragging);
}

static void
acre_basket_set_property (GObject *object, guint id, const GValue *value, GParamSpec *pspec)
{
  acre_basket_set_dragging (ACRE_BASKET (object), g_value_get_boolean (value));
}

static void
acre_basket_finalize (GObject *object)
{
  AcreBasket *self = ACRE_BASKET (object);

  stop_measuring (self);
  g_hash_table_unref (self->items);
  g_ptr_array_unref (self->copies);
  g_ptr_array_unref (self->retired_copies);
  g_clear_object (&self->store);

  G_OBJECT_CLASS (acre_basket_parent_class)->finalize (object);
}

static void
acre_basket_class_init (AcreBasketClass *klass)
{
  GObjectClass *object_class = G_OBJECT_CLASS (klass);
  const GParamFlags flags = G_PARAM_READABLE | G_PARAM_EXPLICIT_NOTIFY | G_PARAM_STATIC_STRINGS;

  object_class->get_property = acre_basket_get_property;
  object_class->set_property = acre_basket_set_property;
  object_class->finalize = acre_basket_finalize;

  properties[PROP_EMPTY] = g_param_spec_boolean ("empty", NULL, NULL, TRUE, flags);
  properties[PROP_RECLAIM] = g_param_spec_pointer ("reclaim", NULL, NULL, flags);
  properties[PROP_DRAGGING] = g_param_spec_boolean ("dragging", NULL, NULL, FALSE, flags | G_PARAM_WRITABLE);
  g_object_class_install_properties (object_class, N_PROPS, properties);

  changed_signal =
      g_signal_new ("changed", ACRE_TYPE_BASKET, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
}

static void
acre_basket_init (AcreBasket *self)
{
  self->items = g_hash_table_new_full (g_int64_hash, g_int64_equal, g_free, NULL);
  self->copies = acre_copies_list_new ();
  self->retired_copies = acre_copies_list_new ();
  self->empty = TRUE;
  self->pause_ms = MIN_PAUSE_MS;
}

AcreBasket *
acre_basket_new (AcreTreeStore *store)
{
  AcreBasket *self;

  g_return_val_if_fail (ACRE_IS_TREE_STORE (store), NULL);

  self = g_object_new (ACRE_TYPE_BASKET, NULL);
  self->store = g_object_ref (store);
  self->tree = acre_tree_store_get_tree (store);
  g_signal_connect_object (store, "changed", G_CALLBACK (on_tree_changed), self, G_CONNECT_SWAPPED);
  return self;
}
