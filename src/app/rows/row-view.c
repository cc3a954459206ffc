/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Keeps a list's view and cursor on their entries while the rows under them change. */

#include "app/rows/row-view-private.h"
#include "tree/remote-nodes.h"

#include <stdlib.h>

/* GTK makes widgets for about this many rows of a long list, which takes too long for one frame. So a list
 * grows to this length in steps. */
#define ROWS_WITH_WIDGETS 210
#define ROWS_PER_FRAME 24

/* The view follows the median of this many of its rows, so that one row that moves far does not scroll it. */
#define N_ANCHORS 7

G_DEFINE_FINAL_TYPE (AcreRowView, acre_row_view, GTK_TYPE_WIDGET)

enum {
  CHOSEN,
  ENTERED,
  SELECTED_ELSEWHERE,
  N_SIGNALS
};

static guint signals[N_SIGNALS];

static guint
count_items (AcreRowView *self)
{
  return g_list_model_get_n_items (G_LIST_MODEL (self->model));
}

static GtkAdjustment *
get_adjustment (AcreRowView *self)
{
  return gtk_scrolled_window_get_vadjustment (GTK_SCROLLED_WINDOW (self->scroller));
}

static gboolean
has_focus (AcreRowView *self)
{
  GtkRoot *root = gtk_widget_get_root (GTK_WIDGET (self));
  GtkWidget *focus = root != NULL ? gtk_root_get_focus (root) : NULL;

  return focus != NULL && gtk_widget_is_ancestor (focus, self->scroller);
}

/* A GtkColumnView has a list view inside it. */
static GtkWidget *
get_list_view (AcreRowView *self)
{
  GtkWidget *view = self->list;

  if (GTK_IS_COLUMN_VIEW (view))
    for (view = gtk_widget_get_first_child (view); !GTK_IS_LIST_VIEW (view);)
      view = gtk_widget_get_next_sibling (view);
  return view;
}

/* The cursor */

static void
scroll_to (AcreRowView *self, guint position)
{
  gtk_widget_activate_action (get_list_view (self), "list.scroll-to-item", "u", position);
}

static void
select_row (AcreRowView *self, guint position)
{
  gtk_widget_activate_action (get_list_view (self), "list.select-item", "(ubb)", position, FALSE, FALSE);
}

/* GTK extends a selection from the row that it last selected itself. */
static void
start_ranges_at (AcreRowView *self, guint position)
{
  acre_row_model_set_frozen (self->model, TRUE);
  select_row (self, position);
  acre_row_model_set_frozen (self->model, FALSE);
}

static gboolean
focus_row (AcreRowView *self, guint position)
{
  GtkWidget *row;

  self->detached_cursor = ACRE_NO_HANDLE;
  if (position >= count_items (self))
    return gtk_widget_grab_focus (get_list_view (self));

  scroll_to (self, position);
  row = acre_row_cells_get_row (self->cells, position);
  return row != NULL && gtk_widget_grab_focus (row);
}

static gboolean
is_wholly_in_view (AcreRowView *self, guint position)
{
  GtkWidget *row = acre_row_cells_get_row (self->cells, position);
  graphene_rect_t bounds;

  return row != NULL && gtk_widget_get_mapped (row) &&
         gtk_widget_compute_bounds (row, get_list_view (self), &bounds) && bounds.origin.y >= 0 &&
         bounds.origin.y + bounds.size.height <= gtk_widget_get_height (get_list_view (self));
}

static guint
find_first_in_view (AcreRowView *self)
{
  guint first, end;

  if (!acre_row_cells_get_shown (self->cells, &first, &end))
    return 0;
  while (first + 1 < end && !is_wholly_in_view (self, first))
    first++;
  return first;
}

/* Gives the focus to the entry's row if that takes no scrolling, or else to a row in view. */
static gboolean
focus_in_view (AcreRowView *self, AcreHandle entry)
{
  guint position = acre_row_model_find (self->model, entry);
  gboolean focused;

  if (is_wholly_in_view (self, position))
    return focus_row (self, position);

  focused = acre_row_view_get_cursor (self) != GTK_INVALID_LIST_POSITION ||
            focus_row (self, find_first_in_view (self));
  self->detached_cursor = position != GTK_INVALID_LIST_POSITION ? entry : ACRE_NO_HANDLE;
  return focused;
}

gboolean
acre_row_view_restore_cursor (AcreRowView *self)
{
  guint position = acre_row_model_find (self->model, self->detached_cursor);

  return position < count_items (self) && focus_row (self, position);
}

/* Updating */

static int
compare_ints (const void *a, const void *b)
{
  return *(const int *) a - *(const int *) b;
}

/* Swaps the handles, and returns by how many rows the entries in view have moved down. */
static int
swap_handles (AcreRowView *self, GArray *handles, gboolean reset)
{
  AcreHandle anchors[N_ANCHORS];
  int shifts[N_ANCHORS];
  guint first = 0, end = 0, n_shifts = 0;
  /* A view at the top stays there, to show any new first rows. */
  gboolean follow = !reset && gtk_adjustment_get_value (get_adjustment (self)) > 0 &&
                    acre_row_cells_get_shown (self->cells, &first, &end);

  for (guint i = 0; follow && i < N_ANCHORS; i++)
    anchors[i] = acre_row_model_get_handle (self->model, first + i * (end - first) / N_ANCHORS);
  acre_row_model_set_handles (self->model, handles);
  for (guint i = 0; follow && i < N_ANCHORS; i++) {
    guint position = acre_row_model_find (self->model, anchors[i]);

    if (position != GTK_INVALID_LIST_POSITION)
      shifts[n_shifts++] = (int) position - (int) (first + i * (end - first) / N_ANCHORS);
  }
  if (n_shifts == 0)
    return 0;
  qsort (shifts, n_shifts, sizeof (int), compare_ints);
  return MAX (shifts[n_shifts / 2], -(int) first);
}

static void
step_item_count (AcreRowView *self)
{
  guint length = count_items (self), wanted = acre_row_model_count_handles (self->model);
  guint next = length < ROWS_WITH_WIDGETS ? MIN (wanted, length + ROWS_PER_FRAME) : wanted;

  acre_row_model_splice (self->model, MIN (length, next), (int) next - (int) length);
}

/* One row stays above it. All rows are of one height. */
static void
scroll_to_top (AcreRowView *self, guint position)
{
  GtkAdjustment *adjustment = get_adjustment (self);

  gtk_adjustment_set_value (adjustment,
                            gtk_adjustment_get_upper (adjustment) * (position - 1.0) / count_items (self));
}

/* Only once rows are laid out does GTK know which are in view, and where to scroll. */
static void
finish_update (AcreRowView *self)
{
  guint position = acre_row_model_find (self->model, self->revealed);

  self->revealed = ACRE_NO_HANDLE;
  if (position == GTK_INVALID_LIST_POSITION) {
    if (has_focus (self))
      focus_in_view (self, self->detached_cursor);
    return;
  }
  start_ranges_at (self, position);
  if (self->reveal_at_top)
    scroll_to_top (self, position);
  if (has_focus (self))
    focus_row (self, position);
  else
    scroll_to (self, position);
}

/* Comes before the layout of its frame. */
static gboolean
on_tick (GtkWidget *widget, GdkFrameClock *clock, gpointer data)
{
  AcreRowView *self = ACRE_ROW_VIEW (widget);

  if (self->changed) {
    self->changed = FALSE;
  } else if (count_items (self) < acre_row_model_count_handles (self->model)) {
    step_item_count (self);
  } else {
    self->tick = 0;
    finish_update (self);
    return G_SOURCE_REMOVE;
  }
  return G_SOURCE_CONTINUE;
}

static void
start_ticking (AcreRowView *self)
{
  if (self->tick == 0)
    self->tick = gtk_widget_add_tick_callback (GTK_WIDGET (self), on_tick, NULL, NULL);
}

static void
keep_range_start (AcreRowView *self)
{
  guint n_selected, position;
  const AcreHandle *selected = acre_view_state_get_selection (self->state, &n_selected);

  if (n_selected == 1 && (position = acre_row_model_find (self->model, selected[0])) < count_items (self))
    start_ranges_at (self, position);
}

void
acre_row_view_set_handles (AcreRowView *self, GArray *handles, gboolean reset)
{
  gboolean had_focus = has_focus (self);
  AcreHandle cursor = self->detached_cursor != ACRE_NO_HANDLE
                          ? self->detached_cursor
                          : acre_row_model_get_handle (self->model, acre_row_view_get_cursor (self));

  if (reset) {
    cursor = self->revealed = ACRE_NO_HANDLE;
    self->chosen = GTK_INVALID_LIST_POSITION;
    gtk_adjustment_set_value (get_adjustment (self), 0);
    if (had_focus)
      focus_row (self, 0);
  }
  /* Splicing at position 0 makes GTK shift its scroll anchor, focus and range start with the entries. */
  acre_row_model_splice (self->model, 0, swap_handles (self, handles, reset));
  step_item_count (self);
  self->changed = TRUE;
  start_ticking (self);

  acre_row_model_emit_selection_changed (self->model);
  acre_row_cells_refill (self->cells);
  acre_row_view_show_hover (self);
  keep_range_start (self);
  if (had_focus && !has_focus (self))
    gtk_widget_grab_focus (get_list_view (self));
  self->detached_cursor = cursor != acre_row_model_get_handle (self->model, acre_row_view_get_cursor (self))
                              ? cursor
                              : ACRE_NO_HANDLE;
  if (reset || self->newly_mapped)
    acre_view_state_deselect_unseen (self->state);
  self->newly_mapped = FALSE;
}

/* Selecting and activating */

static void
on_check_shown (AcreRowView *self, GtkBitset *unseen)
{
  const AcreTree *tree = acre_view_state_get_tree (self->state);
  guint n_rows = gtk_widget_get_mapped (GTK_WIDGET (self)) ? acre_row_model_count_handles (self->model) : 0;

  for (guint i = 0; i < n_rows && !gtk_bitset_is_empty (unseen); i++)
    gtk_bitset_remove (unseen, acre_tree_resolve (tree, acre_row_model_get_handle (self->model, i)));
}

static void
on_selection_changed (AcreRowView *self)
{
  guint n_selected;
  const AcreHandle *selected = acre_view_state_get_selection (self->state, &n_selected);
  AcreHandle before = self->last_selected;
  gboolean was_removed = before != ACRE_NO_HANDLE &&
                         acre_tree_resolve (acre_view_state_get_tree (self->state), before) == ACRE_NO_NODE;

  self->last_selected = n_selected > 0 ? selected[n_selected - 1] : ACRE_NO_HANDLE;
  self->chosen = GTK_INVALID_LIST_POSITION;
  if (acre_row_model_is_selecting (self->model))
    self->detached_cursor = self->revealed = ACRE_NO_HANDLE;
  else if (n_selected > 0 && self->last_selected != before && !was_removed)
    g_signal_emit (self, signals[SELECTED_ELSEWHERE], 0, self->last_selected);
}

void
acre_row_view_activate (AcreRowView *self, guint position)
{
  const AcreTree *tree = acre_view_state_get_tree (self->state);
  AcreHandle entry = acre_row_model_get_handle (self->model, position);
  AcreNode node = acre_tree_resolve (tree, entry);
  guint32 n_children = 0;

  if (entry == ACRE_NO_HANDLE && position < count_items (self)) {
    self->chosen = position;
    g_signal_emit (self, signals[CHOSEN], 0, position);
  }
  if (node == ACRE_NO_NODE)
    return;

  acre_tree_children (tree, node, &n_children);
  if (n_children > 0 || node == ACRE_ROOT || acre_tree_is_share (tree, node)) {
    acre_view_state_set_zoom_root (self->state, entry);
    g_signal_emit (self, signals[ENTERED], 0);
  } else {
    acre_view_state_set_selection (self->state, &entry, 1);
    acre_view_state_set_zoom_root (self->state, acre_tree_handle (tree, acre_tree_parent (tree, node)));
  }
}

/* The widget */

static gboolean
acre_row_view_grab_focus (GtkWidget *widget)
{
  AcreRowView *self = ACRE_ROW_VIEW (widget);

  if (has_focus (self))
    return TRUE;
  return self->chosen < count_items (self) ? focus_row (self, self->chosen)
                                           : focus_in_view (self, self->last_selected);
}

/* The list is one stop for Tab, where GTK would make one of each row. */
static gboolean
acre_row_view_focus (GtkWidget *widget, GtkDirectionType direction)
{
  return !has_focus (ACRE_ROW_VIEW (widget)) && acre_row_view_grab_focus (widget);
}

static void
acre_row_view_map (GtkWidget *widget)
{
  ACRE_ROW_VIEW (widget)->newly_mapped = TRUE;

  GTK_WIDGET_CLASS (acre_row_view_parent_class)->map (widget);
}

static void
acre_row_view_dispose (GObject *object)
{
  AcreRowView *self = ACRE_ROW_VIEW (object);

  if (self->scroller != NULL) {
    g_signal_handlers_disconnect_by_data (self->state, self);
    g_signal_handlers_disconnect_by_data (acre_view_state_get_basket (self->state), self->cells);
    g_signal_handlers_disconnect_by_data (get_adjustment (self), self);
    g_object_set (self->list, "model", NULL, NULL);
  }
  g_clear_weak_pointer (&self->hovered_row);
  g_clear_pointer (&self->scroller, gtk_widget_unparent);

  G_OBJECT_CLASS (acre_row_view_parent_class)->dispose (object);
}

static void
acre_row_view_finalize (GObject *object)
{
  AcreRowView *self = ACRE_ROW_VIEW (object);

  g_clear_pointer (&self->cells, acre_row_cells_free);
  g_clear_object (&self->model);
  g_clear_object (&self->state);

  G_OBJECT_CLASS (acre_row_view_parent_class)->finalize (object);
}

static void
acre_row_view_class_init (AcreRowViewClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = acre_row_view_dispose;
  G_OBJECT_CLASS (klass)->finalize = acre_row_view_finalize;
  widget_class->map = acre_row_view_map;
  widget_class->focus = acre_row_view_focus;
  widget_class->grab_focus = acre_row_view_grab_focus;
  gtk_widget_class_set_layout_manager_type (widget_class, GTK_TYPE_BIN_LAYOUT);
  gtk_widget_class_set_accessible_role (widget_class, GTK_ACCESSIBLE_ROLE_GROUP);
  gtk_widget_class_set_css_name (widget_class, "rowview");

  signals[CHOSEN] = g_signal_new ("chosen", ACRE_TYPE_ROW_VIEW, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                  G_TYPE_NONE, 1, G_TYPE_UINT);
  signals[ENTERED] =
      g_signal_new ("entered", ACRE_TYPE_ROW_VIEW, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
  signals[SELECTED_ELSEWHERE] = g_signal_new ("selected-elsewhere", ACRE_TYPE_ROW_VIEW, G_SIGNAL_RUN_LAST, 0,
                                              NULL, NULL, NULL, G_TYPE_NONE, 1, G_TYPE_UINT64);
}

static void
acre_row_view_init (AcreRowView *self)
{
  self->cells = acre_row_cells_new ();
  self->chosen = GTK_INVALID_LIST_POSITION;
  self->scroller = g_object_new (GTK_TYPE_SCROLLED_WINDOW, "hscrollbar-policy", GTK_POLICY_EXTERNAL,
                                 "hexpand", TRUE, "vexpand", TRUE, NULL);
  gtk_widget_set_parent (self->scroller, GTK_WIDGET (self));
}

AcreRowView *
acre_row_view_new (AcreViewState *state, GtkWidget *list, const char *label)
{
  AcreRowView *self = g_object_new (ACRE_TYPE_ROW_VIEW, NULL);

  self->state = g_object_ref (state);
  self->model = acre_row_model_new (state);
  self->list = list;
  g_object_set (list, "model", self->model, NULL);
  gtk_accessible_update_property (GTK_ACCESSIBLE (list), GTK_ACCESSIBLE_PROPERTY_LABEL, label, -1);
  gtk_accessible_update_property (GTK_ACCESSIBLE (get_list_view (self)), GTK_ACCESSIBLE_PROPERTY_LABEL, label,
                                  -1);
  gtk_scrolled_window_set_child (GTK_SCROLLED_WINDOW (self->scroller), list);

  g_signal_connect_swapped (list, "activate", G_CALLBACK (acre_row_view_activate), self);
  g_signal_connect_swapped (state, "selection-changed", G_CALLBACK (on_selection_changed), self);
  g_signal_connect_swapped (state, "check-shown", G_CALLBACK (on_check_shown), self);
  g_signal_connect_swapped (acre_view_state_get_basket (state), "changed", G_CALLBACK (acre_row_cells_refill),
                            self->cells);
  g_signal_connect_swapped (state, "notify::hover", G_CALLBACK (acre_row_view_show_hover), self);
  g_signal_connect_swapped (get_adjustment (self), "value-changed", G_CALLBACK (acre_row_view_show_hover),
                            self);
  acre_row_view_add_controllers (self);
  return self;
}

GtkListItemFactory *
acre_row_view_new_factory (AcreRowView *self, const AcreCellKind *kind, gpointer owner)
{
  return acre_row_cells_new_factory (self->cells, kind, owner);
}

gboolean
acre_row_view_reveal (AcreRowView *self, AcreHandle entry)
{
  if (acre_row_model_find (self->model, entry) == GTK_INVALID_LIST_POSITION)
    return FALSE;
  self->revealed = entry;
  self->reveal_at_top = FALSE;
  start_ticking (self);
  return TRUE;
}

gboolean
acre_row_view_reveal_at_top (AcreRowView *self, AcreHandle entry)
{
  self->reveal_at_top = acre_row_view_reveal (self, entry);
  return self->reveal_at_top;
}

guint
acre_row_view_get_cursor (AcreRowView *self)
{
  if (!has_focus (self))
    return GTK_INVALID_LIST_POSITION;
  return acre_row_cells_locate (self->cells, gtk_root_get_focus (gtk_widget_get_root (GTK_WIDGET (self))));
}

void
acre_row_view_move_cursor (AcreRowView *self, guint position)
{
  if (position < count_items (self) && focus_row (self, position))
    select_row (self, position);
}
