/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What a window shows of one tree: zoom root, selection, hover, and how the map is sized and coloured. */

#include "app/model/view-state.h"

struct _AcreViewState {
  GObject parent_instance;

  AcreTreeStore *store;
  AcreLayout *layout;
  AcreBasket *basket;
  gboolean live;

  GArray *zoom_path;          /* of AcreHandle: the zoom root, then each folder above it */
  GArray *selection;          /* of AcreHandle */
  GtkBitset *selected;        /* the nodes of `selection` */
  AcreMergedCell merged_cell; /* its count is 0 unless one is picked */
  AcreHandle hover;
  AcreMetric metric;
  AcreColoring coloring;
  AcreMatches *matches;
  AcreDiff *diff;
  AcreExtraCells extra_cells;
};

G_DEFINE_FINAL_TYPE (AcreViewState, acre_view_state, G_TYPE_OBJECT)

enum {
  PROP_ZOOM_ROOT = 1,
  PROP_HOVER,
  PROP_METRIC,
  PROP_COLORING,
  PROP_MATCHES,
  PROP_DIFF,
  PROP_EXTRA_CELLS,
  PROP_LIVE,
  N_PROPS
};

enum {
  TREE_CHANGED,
  SELECTION_CHANGED,
  CHECK_SHOWN,
  MENU_REQUESTED,
  TOUCHED,
  SCANNED,
  N_SIGNALS
};

static GParamSpec *properties[N_PROPS];
static guint signals[N_SIGNALS];

static AcreNode
resolve (AcreViewState *self, AcreHandle handle)
{
  return acre_tree_resolve (acre_view_state_get_tree (self), handle);
}

static void
notify (AcreViewState *self, guint property)
{
  g_object_notify_by_pspec (G_OBJECT (self), properties[property]);
}

/* Returns whether the zoom root is now another folder. */
static gboolean
set_zoom_path (AcreViewState *self, AcreNode zoom_root)
{
  const AcreTree *tree = acre_view_state_get_tree (self);
  AcreHandle before = self->zoom_path->len > 0 ? acre_view_state_get_zoom_root (self) : ACRE_NO_HANDLE;

  g_array_set_size (self->zoom_path, 0);
  for (AcreNode node = zoom_root; node != ACRE_NO_NODE; node = acre_tree_parent (tree, node)) {
    AcreHandle handle = acre_tree_handle (tree, node);

    g_array_append_val (self->zoom_path, handle);
  }
  return acre_view_state_get_zoom_root (self) != before;
}

/* Leaves out repeats and entries that are gone. Returns whether the selection is now another. */
static gboolean
replace_selection (AcreViewState *self, const AcreHandle *entries, guint n_entries)
{
  g_autoptr (GArray) before = g_steal_pointer (&self->selection);

  self->selection = g_array_sized_new (FALSE, FALSE, sizeof (AcreHandle), n_entries);
  gtk_bitset_remove_all (self->selected);
  for (guint i = 0; i < n_entries; i++) {
    AcreNode node = resolve (self, entries[i]);

    if (node != ACRE_NO_NODE && gtk_bitset_add (self->selected, node))
      g_array_append_val (self->selection, entries[i]);
  }
  return before->len != self->selection->len ||
         (before->len > 0 &&
          memcmp (before->data, self->selection->data, before->len * sizeof (AcreHandle)) != 0);
}

static gboolean
prune_selection (AcreViewState *self)
{
  guint n_kept = 0, n_before = self->selection->len;

  for (guint i = 0; i < n_before; i++) {
    AcreHandle entry = g_array_index (self->selection, AcreHandle, i);

    if (resolve (self, entry) != ACRE_NO_NODE)
      g_array_index (self->selection, AcreHandle, n_kept++) = entry;
    else
      gtk_bitset_remove (self->selected, (AcreNode) entry);
  }
  g_array_set_size (self->selection, n_kept);
  return n_kept != n_before;
}

static void
on_tree_changed (AcreViewState *self)
{
  gboolean hover_gone = self->hover != ACRE_NO_HANDLE && resolve (self, self->hover) == ACRE_NO_NODE;
  gboolean selection_changed = prune_selection (self);
  AcreNode zoom_root = ACRE_NO_NODE;

  /* All fields are made valid before the first signal is emitted. */
  if (self->merged_cell.count > 0 && resolve (self, self->merged_cell.folder) == ACRE_NO_NODE) {
    self->merged_cell.count = 0;
    selection_changed = TRUE;
  }
  if (hover_gone)
    self->hover = ACRE_NO_HANDLE;
  for (guint i = 0; zoom_root == ACRE_NO_NODE; i++)
    zoom_root = resolve (self, g_array_index (self->zoom_path, AcreHandle, i));

  if (set_zoom_path (self, zoom_root))
    notify (self, PROP_ZOOM_ROOT);
  if (hover_gone)
    notify (self, PROP_HOVER);
  if (selection_changed)
    g_signal_emit (self, signals[SELECTION_CHANGED], 0);
  g_signal_emit (self, signals[TREE_CHANGED], 0);
}

static void
acre_view_state_get_property (GObject *object, guint id, GValue *value, GParamSpec *pspec)
{
  AcreViewState *self = ACRE_VIEW_STATE (object);

  switch (id) {
  case PROP_ZOOM_ROOT:
    g_value_set_uint64 (value, acre_view_state_get_zoom_root (self));
    break;
  case PROP_HOVER:
    g_value_set_uint64 (value, self->hover);
    break;
  case PROP_METRIC:
    g_value_set_uint (value, self->metric);
    break;
  case PROP_COLORING:
    g_value_set_uint (value, self->coloring);
    break;
  case PROP_MATCHES:
    g_value_set_pointer (value, self->matches);
    break;
  case PROP_DIFF:
    g_value_set_pointer (value, self->diff);
    break;
  case PROP_EXTRA_CELLS:
    g_value_set_pointer (value, &self->extra_cells);
    break;
  case PROP_LIVE:
    g_value_set_boolean (value, self->live);
    break;
  default:
    G_OBJECT_WARN_INVALID_PROPERTY_ID (object, id, pspec);
  }
}

static void
acre_view_state_finalize (GObject *object)
{
  AcreViewState *self = ACRE_VIEW_STATE (object);

  g_clear_object (&self->basket);
  g_clear_object (&self->store);
  g_clear_pointer (&self->layout, acre_layout_unref);
  g_clear_pointer (&self->zoom_path, g_array_unref);
  g_clear_pointer (&self->selection, g_array_unref);
  g_clear_pointer (&self->selected, gtk_bitset_unref);
  g_clear_pointer (&self->matches, acre_matches_unref);
  g_clear_pointer (&self->diff, acre_diff_unref);

  G_OBJECT_CLASS (acre_view_state_parent_class)->finalize (object);
}

static void
acre_view_state_class_init (AcreViewStateClass *klass)
{
  GObjectClass *object_class = G_OBJECT_CLASS (klass);
  const GParamFlags flags = G_PARAM_READABLE | G_PARAM_STATIC_STRINGS;
  const GType type = ACRE_TYPE_VIEW_STATE;

  object_class->get_property = acre_view_state_get_property;
  object_class->finalize = acre_view_state_finalize;

  properties[PROP_ZOOM_ROOT] = g_param_spec_uint64 ("zoom-root", NULL, NULL, 0, G_MAXUINT64, 0, flags);
  properties[PROP_HOVER] = g_param_spec_uint64 ("hover", NULL, NULL, 0, G_MAXUINT64, 0, flags);
  properties[PROP_METRIC] = g_param_spec_uint ("metric", NULL, NULL, 0, G_MAXUINT, 0, flags);
  properties[PROP_COLORING] = g_param_spec_uint ("coloring", NULL, NULL, 0, G_MAXUINT, 0, flags);
  properties[PROP_MATCHES] = g_param_spec_pointer ("matches", NULL, NULL, flags);
  properties[PROP_DIFF] = g_param_spec_pointer ("diff", NULL, NULL, flags);
  properties[PROP_EXTRA_CELLS] = g_param_spec_pointer ("extra-cells", NULL, NULL, flags);
  properties[PROP_LIVE] = g_param_spec_boolean ("live", NULL, NULL, FALSE, flags);
  g_object_class_install_properties (object_class, N_PROPS, properties);

  signals[TREE_CHANGED] =
      g_signal_new ("tree-changed", type, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
  signals[SELECTION_CHANGED] =
      g_signal_new ("selection-changed", type, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
  signals[CHECK_SHOWN] = g_signal_new ("check-shown", type, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                       G_TYPE_NONE, 1, G_TYPE_POINTER);
  signals[SCANNED] = g_signal_new ("scanned", type, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
  signals[MENU_REQUESTED] = g_signal_new ("menu-requested", type, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                          G_TYPE_NONE, 3, GTK_TYPE_WIDGET, G_TYPE_DOUBLE, G_TYPE_DOUBLE);
  signals[TOUCHED] = g_signal_new ("touched", type, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 2,
                                   G_TYPE_UINT64, G_TYPE_INT64);
}

static void
acre_view_state_init (AcreViewState *self)
{
  self->zoom_path = g_array_new (FALSE, FALSE, sizeof (AcreHandle));
  self->selection = g_array_new (FALSE, FALSE, sizeof (AcreHandle));
  self->selected = gtk_bitset_new_empty ();
}

AcreViewState *
acre_view_state_new (AcreTreeStore *store, AcreLayout *layout, gboolean live)
{
  AcreViewState *self;

  g_return_val_if_fail (ACRE_IS_TREE_STORE (store), NULL);
  g_return_val_if_fail (layout != NULL, NULL);

  self = g_object_new (ACRE_TYPE_VIEW_STATE, NULL);
  self->store = g_object_ref (store);
  self->layout = acre_layout_ref (layout);
  self->basket = acre_basket_new (store);
  self->live = live;
  set_zoom_path (self, ACRE_ROOT);
  g_signal_connect_object (store, "changed", G_CALLBACK (on_tree_changed), self, G_CONNECT_SWAPPED);
  return self;
}

AcreTreeStore *
acre_view_state_get_tree_store (AcreViewState *self)
{
  return self->store;
}

const AcreTree *
acre_view_state_get_tree (AcreViewState *self)
{
  return acre_tree_store_get_tree (self->store);
}

AcreLayout *
acre_view_state_get_layout (AcreViewState *self)
{
  return self->layout;
}

AcreBasket *
acre_view_state_get_basket (AcreViewState *self)
{
  return self->basket;
}

gboolean
acre_view_state_is_live (AcreViewState *self)
{
  return self->live;
}

AcreHandle
acre_view_state_get_zoom_root (AcreViewState *self)
{
  return g_array_index (self->zoom_path, AcreHandle, 0);
}

AcreNode
acre_view_state_get_zoom_root_node (AcreViewState *self)
{
  return resolve (self, acre_view_state_get_zoom_root (self));
}

/* Keeps either what lies below the folder, or all the rest. */
static void
filter_selection (AcreViewState *self, AcreNode folder, gboolean keep_below)
{
  g_autoptr (GArray) kept = g_array_new (FALSE, FALSE, sizeof (AcreHandle));

  for (guint i = 0; i < self->selection->len; i++) {
    AcreHandle entry = g_array_index (self->selection, AcreHandle, i);
    AcreNode node = resolve (self, entry);
    gboolean below = node != folder && node != ACRE_NO_NODE &&
                     acre_tree_contains (acre_view_state_get_tree (self), folder, node);

    if (below == keep_below)
      g_array_append_val (kept, entry);
  }
  acre_view_state_set_selection (self, (const AcreHandle *) kept->data, kept->len);
}

void
acre_view_state_set_zoom_root (AcreViewState *self, AcreHandle folder)
{
  AcreNode node = resolve (self, folder);

  if (node != ACRE_NO_NODE && acre_tree_is_folder (acre_view_state_get_tree (self), node) &&
      set_zoom_path (self, node)) {
    notify (self, PROP_ZOOM_ROOT);
    filter_selection (self, node, TRUE);
  }
}

AcreHandle
acre_view_state_get_hover (AcreViewState *self)
{
  return self->hover;
}

void
acre_view_state_set_hover (AcreViewState *self, AcreHandle entry)
{
  if (resolve (self, entry) == ACRE_NO_NODE)
    entry = ACRE_NO_HANDLE;
  if (self->hover == entry)
    return;
  self->hover = entry;
  notify (self, PROP_HOVER);
}

const AcreHandle *
acre_view_state_get_selection (AcreViewState *self, guint *n_selected)
{
  *n_selected = self->selection->len;
  return (const AcreHandle *) self->selection->data;
}

gboolean
acre_view_state_is_selected (AcreViewState *self, AcreHandle entry)
{
  return gtk_bitset_contains (self->selected, resolve (self, entry));
}

void
acre_view_state_set_selection (AcreViewState *self, const AcreHandle *entries, guint n_entries)
{
  gboolean had_merged_cell = self->merged_cell.count > 0;

  self->merged_cell.count = 0;
  if (replace_selection (self, entries, n_entries) || had_merged_cell)
    g_signal_emit (self, signals[SELECTION_CHANGED], 0);
}

const AcreMergedCell *
acre_view_state_get_merged_cell (AcreViewState *self)
{
  return self->merged_cell.count > 0 ? &self->merged_cell : NULL;
}

void
acre_view_state_pick_merged_cell (AcreViewState *self, const AcreMergedCell *cell)
{
  if (resolve (self, cell->folder) == ACRE_NO_NODE)
    return;
  self->merged_cell = *cell;
  replace_selection (self, NULL, 0);
  g_signal_emit (self, signals[SELECTION_CHANGED], 0);
}

void
acre_view_state_toggle_selected (AcreViewState *self, AcreHandle entry)
{
  g_autoptr (GArray) entries = g_array_copy (self->selection);
  guint position = 0;

  while (position < entries->len && g_array_index (entries, AcreHandle, position) != entry)
    position++;
  if (position < entries->len)
    g_array_remove_index (entries, position);
  else
    g_array_append_val (entries, entry);
  acre_view_state_set_selection (self, (const AcreHandle *) entries->data, entries->len);
}

void
acre_view_state_deselect_below (AcreViewState *self, AcreNode folder)
{
  filter_selection (self, folder, FALSE);
}

void
acre_view_state_deselect_unseen (AcreViewState *self)
{
  g_autoptr (GtkBitset) unseen = gtk_bitset_copy (self->selected);
  g_autoptr (GArray) kept = g_array_new (FALSE, FALSE, sizeof (AcreHandle));

  if (!gtk_bitset_is_empty (unseen))
    g_signal_emit (self, signals[CHECK_SHOWN], 0, unseen);
  if (gtk_bitset_is_empty (unseen))
    return;

  for (guint i = 0; i < self->selection->len; i++) {
    AcreHandle entry = g_array_index (self->selection, AcreHandle, i);

    if (!gtk_bitset_contains (unseen, resolve (self, entry)))
      g_array_append_val (kept, entry);
  }
  acre_view_state_set_selection (self, (const AcreHandle *) kept->data, kept->len);
}

void
acre_view_state_reveal (AcreViewState *self, AcreHandle entry)
{
  const AcreTree *tree = acre_view_state_get_tree (self);
  AcreNode node = resolve (self, entry);
  AcreNode zoom_root = acre_view_state_get_zoom_root_node (self);

  if (node == ACRE_NO_NODE)
    return;

  while (zoom_root != ACRE_ROOT && (zoom_root == node || !acre_tree_contains (tree, zoom_root, node)))
    zoom_root = acre_tree_parent (tree, zoom_root);
  acre_view_state_set_zoom_root (self, acre_tree_handle (tree, zoom_root));
  acre_view_state_set_selection (self, &entry, 1);
}

AcreMetric
acre_view_state_get_metric (AcreViewState *self)
{
  return self->metric;
}

void
acre_view_state_set_metric (AcreViewState *self, AcreMetric metric)
{
  if (self->metric == metric)
    return;
  self->metric = metric;
  notify (self, PROP_METRIC);
}

AcreColoring
acre_view_state_get_coloring (AcreViewState *self)
{
  return self->coloring;
}

void
acre_view_state_set_coloring (AcreViewState *self, AcreColoring coloring)
{
  if (self->coloring == coloring)
    return;
  self->coloring = coloring;
  notify (self, PROP_COLORING);
}

AcreMatches *
acre_view_state_get_matches (AcreViewState *self)
{
  return self->matches;
}

void
acre_view_state_set_matches (AcreViewState *self, AcreMatches *matches)
{
  if (self->matches == matches)
    return;
  g_clear_pointer (&self->matches, acre_matches_unref);
  self->matches = matches != NULL ? acre_matches_ref (matches) : NULL;
  notify (self, PROP_MATCHES);
}

AcreDiff *
acre_view_state_get_diff (AcreViewState *self)
{
  return self->diff;
}

void
acre_view_state_set_diff (AcreViewState *self, AcreDiff *diff)
{
  if (self->diff == diff)
    return;
  g_clear_pointer (&self->diff, acre_diff_unref);
  self->diff = diff != NULL ? acre_diff_ref (diff) : NULL;
  notify (self, PROP_DIFF);
}

const AcreExtraCells *
acre_view_state_get_extra_cells (AcreViewState *self)
{
  return &self->extra_cells;
}

void
acre_view_state_set_extra_cells (AcreViewState *self, const AcreExtraCells *cells)
{
  if (acre_extra_cells_equal (&self->extra_cells, cells))
    return;
  self->extra_cells = *cells;
  g_object_notify_by_pspec (G_OBJECT (self), properties[PROP_EXTRA_CELLS]);
}

void
acre_view_state_emit_touched (AcreViewState *self, AcreHandle entry, gint64 growth)
{
  g_signal_emit (self, signals[TOUCHED], 0, entry, growth);
}

void
acre_view_state_emit_scanned (AcreViewState *self)
{
  g_signal_emit (self, signals[SCANNED], 0);
}

void
acre_view_state_request_menu (AcreViewState *self, GtkWidget *widget, double x, double y)
{
  g_signal_emit (self, signals[MENU_REQUESTED], 0, widget, x, y);
}
