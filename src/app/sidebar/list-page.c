/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The List page: a column view over a listing that is made again, in a worker, whenever the tree, the order
 * or the expansion changes. */

#include "config.h"

#include "app/sidebar/list-page.h"

#include <glib/gi18n.h>

#include "app/rows/row-view.h"
#include "app/sidebar/expansion.h"
#include "app/sidebar/list-cells.h"
#include "app/sidebar/list-columns.h"
#include "app/sidebar/list-request.h"

/* Room for a name and a size. */
#define MIN_WIDTH 240

typedef struct {
  AcreListPage *page;
  AcreSort sort;
  GtkColumnViewColumn *column;
} Column;

struct _AcreListPage {
  AcrePage parent_instance;

  AcreViewState *state;
  AcreRowView *view;
  GtkColumnView *table;
  Column columns[ACRE_N_SORTS];
  GtkWidget *titles[ACRE_N_SORTS]; /* of the figures' columns: the label with its arrow */

  AcreSort sort;
  gboolean descending;
  AcreSort last_called; /* whose sorter was last called */
  AcreExpansion *expansion;
  AcreListing *listing;
  AcreColumnNeeds needs;
  AcreHandle to_reveal;     /* in the next listing */
  AcreHandle merged_folder; /* of the picked merged cell */
  guint fit_source;
};

G_DEFINE_FINAL_TYPE (AcreListPage, acre_list_page, ACRE_TYPE_PAGE)

static const struct {
  const char *title;
  GtkWidget *(*create) (void);
  void (*show) (GtkWidget *cell, const AcreListedEntry *entry);
} column_kinds[ACRE_N_SORTS] = {
  [ACRE_SORT_NAME] = { N_ ("Name"), acre_name_cell_new, acre_name_cell_show },
  [ACRE_SORT_SIZE] = { N_ ("Size"), acre_size_cell_new, acre_size_cell_show },
  /* Translators: a narrow column with the number of files and folders in a folder. */
  [ACRE_SORT_ITEMS] = { N_ ("Items"), acre_items_cell_new, acre_items_cell_show },
  [ACRE_SORT_MODIFIED] = { N_ ("Modified"), acre_modified_cell_new, acre_modified_cell_show },
};

/* Sizes are last, as on the other pages, and so stay in place as the columns before them come and go. */
static const AcreSort column_order[] = { ACRE_SORT_NAME, ACRE_SORT_ITEMS, ACRE_SORT_MODIFIED,
                                         ACRE_SORT_SIZE };

static AcreNode
resolve (AcreListPage *self, AcreHandle handle)
{
  return acre_tree_resolve (acre_view_state_get_tree (self->state), handle);
}

static AcreListedEntry
entry_at (AcreListPage *self, guint position)
{
  AcreListedEntry entry = {
    .tree = acre_view_state_get_tree (self->state),
    .node = ACRE_NO_NODE,
    .metric = acre_view_state_get_metric (self->state),
  };

  if (self->listing != NULL && position < self->listing->rows->len) {
    entry.node = resolve (self, g_array_index (self->listing->handles, AcreHandle, position));
    entry.row = g_array_index (self->listing->rows, AcreListingRow, position);
    entry.collected = acre_basket_covers (acre_view_state_get_basket (self->state), entry.node);
  }
  return entry;
}

/* Listing */

static gpointer
new_request (gpointer owner)
{
  AcreListPage *self = owner;
  AcreListRequest request = {
    .folder = acre_view_state_get_zoom_root (self->state),
    .expanded = acre_expansion_dup_handles (self->expansion),
    .order = { self->sort, self->descending, acre_view_state_get_metric (self->state) },
  };

  return g_memdup2 (&request, sizeof request);
}

static gboolean
reveal_row (AcreListPage *self, AcreHandle entry)
{
  return acre_view_state_get_merged_cell (self->state) != NULL
             ? acre_row_view_reveal_at_top (self->view, entry)
             : acre_row_view_reveal (self->view, entry);
}

static void
fit_columns (AcreListPage *self)
{
  guint shown = acre_column_needs_choose (&self->needs, GTK_WIDGET (self), self->titles,
                                          acre_view_state_get_tree (self->state), self->sort);

  g_clear_handle_id (&self->fit_source, g_source_remove);
  for (guint sort = 0; sort < ACRE_N_SORTS; sort++)
    gtk_column_view_column_set_visible (self->columns[sort].column, (shown >> sort) & 1);
}

static void
show_listing (gpointer owner, gpointer listing, gboolean reset)
{
  AcreListPage *self = owner;

  /* The zoom root has moved on from a folder that went, and its listing is on the way. */
  if (listing == NULL)
    return;

  g_clear_pointer (&self->listing, acre_listing_free);
  self->listing = listing;
  acre_column_needs_update (&self->needs, GTK_WIDGET (self), acre_view_state_get_tree (self->state), listing);
  if (gtk_widget_get_width (GTK_WIDGET (self)) > 0)
    fit_columns (self);
  acre_row_view_set_handles (self->view, self->listing->handles, reset);
  reveal_row (self, self->to_reveal);
  self->to_reveal = ACRE_NO_HANDLE;
}

static gboolean
is_below_zoom_root (AcreListPage *self, AcreNode node)
{
  AcreNode zoom_root = acre_view_state_get_zoom_root_node (self->state);

  return node != zoom_root && acre_tree_contains (acre_view_state_get_tree (self->state), zoom_root, node);
}

static void
reveal (AcreListPage *self, AcreHandle entry)
{
  AcreNode node = resolve (self, entry);

  if (!is_below_zoom_root (self, node))
    return;
  if (acre_expansion_open_to (self->expansion, acre_view_state_get_zoom_root_node (self->state), node) ||
      self->to_reveal != ACRE_NO_HANDLE || self->listing == NULL ||
      self->listing->folder != acre_view_state_get_zoom_root (self->state) || !reveal_row (self, entry)) {
    self->to_reveal = entry;
    acre_page_refresh_query (ACRE_PAGE (self));
  }
}

/* Shows the entries of a merged cell when it is picked, and not again as its figures change. */
static void
on_selection_changed (AcreListPage *self)
{
  const AcreMergedCell *merged = acre_view_state_get_merged_cell (self->state);

  if (merged != NULL && merged->folder != self->merged_folder)
    reveal (self, merged->largest);
  self->merged_folder = merged != NULL ? merged->folder : ACRE_NO_HANDLE;
}

/* After zooming out, the cursor is on the folder that was left. After zooming in, it is on the selection. */
static void
on_zoom_root_changed (AcreListPage *self)
{
  const AcreTree *tree = acre_view_state_get_tree (self->state);
  AcreNode left = self->listing != NULL ? resolve (self, self->listing->folder) : ACRE_NO_NODE;
  guint n_selected;
  const AcreHandle *selected = acre_view_state_get_selection (self->state, &n_selected);

  self->to_reveal = ACRE_NO_HANDLE;
  if (is_below_zoom_root (self, left)) {
    while (is_below_zoom_root (self, acre_tree_parent (tree, left)))
      left = acre_tree_parent (tree, left);
    self->to_reveal = acre_tree_handle (tree, left);
  } else if (n_selected > 0) {
    reveal (self, selected[n_selected - 1]);
  }
}

/* Expanding */

static void
set_expanded (AcreListPage *self, AcreNode folder, gboolean expanded, gboolean all_below)
{
  acre_expansion_set (self->expansion, folder, expanded, all_below);
  if (!expanded) {
    acre_view_state_deselect_below (self->state, folder);
    /* The longest names may be gone with it. */
    self->needs.folder = ACRE_NO_HANDLE;
  }
  acre_page_refresh_query (ACRE_PAGE (self));
}

static void
on_toggled (AcreListPage *self, AcreHandle handle)
{
  AcreNode folder = resolve (self, handle);

  if (folder != ACRE_NO_NODE)
    set_expanded (self, folder, !acre_expansion_has (self->expansion, folder), FALSE);
}

/* Opens the folder under the cursor and then steps into it, or closes it and then steps out. */
static gboolean
on_arrow_key (GtkWidget *widget, GVariant *arguments, gpointer data)
{
  AcreListPage *self = ACRE_LIST_PAGE (widget);
  gboolean rightwards, all_below, inwards;
  AcreListedEntry entry;
  guint32 n_children;
  guint position;

  g_variant_get (arguments, "(bb)", &rightwards, &all_below);
  inwards = rightwards != (gtk_widget_get_direction (widget) == GTK_TEXT_DIR_RTL);
  acre_row_view_restore_cursor (self->view);
  position = acre_row_view_get_cursor (self->view);
  entry = entry_at (self, position);
  if (entry.node == ACRE_NO_NODE)
    return FALSE;

  acre_tree_children (entry.tree, entry.node, &n_children);
  if (n_children > 0 && (all_below || inwards != acre_expansion_has (self->expansion, entry.node))) {
    set_expanded (self, entry.node, inwards, all_below);
  } else if (inwards && entry_at (self, position + 1).row.depth > entry.row.depth) {
    acre_row_view_move_cursor (self->view, position + 1);
  } else if (!inwards && entry.row.depth > 0) {
    while (g_array_index (self->listing->rows, AcreListingRow, position).depth >= entry.row.depth)
      position--;
    acre_row_view_move_cursor (self->view, position);
  }
  return TRUE;
}

/* Sorting. The columns' sorters sort nothing. GTK 4.8 has no other way to tell which header was clicked, and
 * in which direction, than to see which sorter it calls, and whether it inverts the result. */

static int
record_call (gconstpointer a, gconstpointer b, gpointer data)
{
  Column *column = data;

  column->page->last_called = column->sort;
  return -1;
}

static void
sort_by (AcreListPage *self, AcreSort sort, gboolean descending)
{
  gtk_column_view_sort_by_column (self->table, self->columns[sort].column,
                                  descending ? GTK_SORT_DESCENDING : GTK_SORT_ASCENDING);
}

static void
on_sorter_changed (GtkSorter *sorter, GtkSorterChange change, AcreListPage *self)
{
  GtkOrdering ordering = gtk_sorter_compare (sorter, self, sorter);
  gboolean is_new = self->last_called != self->sort;

  if (ordering == GTK_ORDERING_EQUAL)
    return;
  self->sort = self->last_called;
  self->descending = ordering == GTK_ORDERING_LARGER;
  /* GTK starts every column ascending, but the largest and the newest are what people look for. */
  if (is_new && self->sort != ACRE_SORT_NAME && !self->descending)
    sort_by (self, self->sort, TRUE);
  acre_page_restart_query (ACRE_PAGE (self));
}

static gboolean
on_sort_key (GtkWidget *widget, GVariant *arguments, gpointer data)
{
  AcreListPage *self = ACRE_LIST_PAGE (widget);
  AcreSort sort = g_variant_get_uint32 (arguments);

  sort_by (self, sort, sort == self->sort && !self->descending);
  return TRUE;
}

/* Columns */

static GtkWidget *
create_cell (gpointer owner)
{
  Column *column = owner;
  GtkWidget *cell = column_kinds[column->sort].create ();

  if (ACRE_IS_NAME_CELL (cell))
    g_signal_connect_swapped (cell, "toggled", G_CALLBACK (on_toggled), column->page);
  return cell;
}

static void
fill_cell (gpointer owner, GtkWidget *cell, guint position)
{
  Column *column = owner;
  AcreListedEntry entry = entry_at (column->page, position);

  column_kinds[column->sort].show (cell, &entry);
}

static void
add_column (AcreListPage *self, AcreSort sort)
{
  static const AcreCellKind kind = { create_cell, fill_cell, .in_column = TRUE };
  Column *column = &self->columns[sort];
  g_autoptr (GtkCustomSorter) sorter = gtk_custom_sorter_new (record_call, column, NULL);
  g_autoptr (GtkColumnViewColumn) made = gtk_column_view_column_new (
      _ (column_kinds[sort].title), acre_row_view_new_factory (self->view, &kind, column));

  *column = (Column){ self, sort, made };
  gtk_column_view_column_set_sorter (made, GTK_SORTER (sorter));
  gtk_column_view_column_set_expand (made, sort == ACRE_SORT_NAME);
  gtk_column_view_append_column (self->table, made);
}

/* Figures are aligned to the end, and a column has no property to do the same for its title. The sort arrow,
 * which takes room even when hidden, goes first. */
static void
align_titles (AcreListPage *self)
{
  GtkWidget *title = gtk_widget_get_first_child (gtk_widget_get_first_child (GTK_WIDGET (self->table)));

  for (guint i = 1;
       i < ACRE_N_SORTS && title != NULL && (title = gtk_widget_get_next_sibling (title)) != NULL; i++) {
    GtkWidget *box = gtk_widget_get_first_child (title);

    if (GTK_IS_BOX (box)) {
      self->titles[column_order[i]] = box;
      gtk_widget_set_halign (box, GTK_ALIGN_END);
      gtk_box_reorder_child_after (GTK_BOX (box), gtk_widget_get_last_child (box), NULL);
    }
  }
}

static void
on_metric_changed (AcreListPage *self)
{
  gtk_column_view_column_set_title (
      self->columns[ACRE_SORT_SIZE].column,
      acre_metric_info (acre_view_state_get_metric (self->state))->is_count ? _ ("Files") : _ ("Size"));
}

/* The widget */

static void
acre_list_page_measure (GtkWidget *widget,
                        GtkOrientation orientation,
                        int for_size,
                        int *minimum,
                        int *natural,
                        int *minimum_baseline,
                        int *natural_baseline)
{
  gtk_widget_measure (GTK_WIDGET (ACRE_LIST_PAGE (widget)->view), orientation, for_size, minimum, natural,
                      NULL, NULL);
  if (orientation == GTK_ORIENTATION_HORIZONTAL) {
    *minimum = MAX (*minimum, MIN_WIDTH);
    *natural = MAX (*natural, MIN_WIDTH);
  }
}

static void
acre_list_page_size_allocate (GtkWidget *widget, int width, int height, int baseline)
{
  AcreListPage *self = ACRE_LIST_PAGE (widget);

  gtk_widget_allocate (GTK_WIDGET (self->view), width, height, baseline, NULL);
  /* Columns cannot come and go during an allocation. */
  if (self->fit_source == 0 && self->listing != NULL)
    self->fit_source = g_timeout_add_once (0, (GSourceOnceFunc) fit_columns, self);
}

static void
acre_list_page_setup (AcrePage *page, AcreViewState *state, AcrePlace *place)
{
  AcreListPage *self = ACRE_LIST_PAGE (page);

  self->state = state;
  self->expansion = acre_expansion_new (acre_view_state_get_tree (state));
  self->table = g_object_new (GTK_TYPE_COLUMN_VIEW, "reorderable", FALSE, NULL);
  self->view = acre_row_view_new (state, GTK_WIDGET (self->table), _ ("Folder Contents"));
  acre_page_append (page, self->view);
  for (gsize i = 0; i < G_N_ELEMENTS (column_order); i++)
    add_column (self, column_order[i]);
  align_titles (self);

  g_signal_connect (gtk_column_view_get_sorter (self->table), "changed", G_CALLBACK (on_sorter_changed),
                    self);
  g_signal_connect_swapped (self->view, "selected-elsewhere", G_CALLBACK (reveal), self);
  g_signal_connect_swapped (state, "selection-changed", G_CALLBACK (on_selection_changed), self);
  g_signal_connect_swapped (state, "notify::zoom-root", G_CALLBACK (on_zoom_root_changed), self);
  g_signal_connect_swapped (state, "notify::metric", G_CALLBACK (on_metric_changed), self);
  sort_by (self, ACRE_SORT_SIZE, TRUE);
  on_metric_changed (self);
}

static void
acre_list_page_dispose (GObject *object)
{
  AcreListPage *self = ACRE_LIST_PAGE (object);

  if (self->state != NULL) {
    g_signal_handlers_disconnect_by_data (self->state, self);
    g_signal_handlers_disconnect_by_data (gtk_column_view_get_sorter (self->table), self);
  }
  g_clear_handle_id (&self->fit_source, g_source_remove);
  g_clear_pointer (&self->listing, acre_listing_free);
  g_clear_pointer (&self->expansion, acre_expansion_free);
  self->state = NULL;

  G_OBJECT_CLASS (acre_list_page_parent_class)->dispose (object);
}

static void
acre_list_page_class_init (AcreListPageClass *klass)
{
  static const AcreThrottledQuery query = {
    .new_request = new_request,
    .free_request = acre_list_request_free,
    .read = acre_list_request_read,
    .free_result = (GDestroyNotify) acre_listing_free,
    .show = show_listing,
    .within_zoom_root = TRUE,
  };
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = acre_list_page_dispose;
  ACRE_PAGE_CLASS (klass)->setup = acre_list_page_setup;
  ACRE_PAGE_CLASS (klass)->query = &query;
  widget_class->measure = acre_list_page_measure;
  widget_class->size_allocate = acre_list_page_size_allocate;
}

static void
add_key (GtkEventController *controller, const char *trigger, GtkShortcutFunc func, GVariant *arguments)
{
  GtkShortcut *shortcut = gtk_shortcut_new (gtk_shortcut_trigger_parse_string (trigger),
                                            gtk_callback_action_new (func, NULL, NULL));

  gtk_shortcut_set_arguments (shortcut, arguments);
  gtk_shortcut_controller_add_shortcut (GTK_SHORTCUT_CONTROLLER (controller), shortcut);
}

static void
acre_list_page_init (AcreListPage *self)
{
  static const char *const sort_keys[] = { "<Control>1", "<Control>2", "<Control>3", "<Control>4" };
  GtkEventController *keys = gtk_shortcut_controller_new ();

  add_key (keys, "Right|KP_Right", on_arrow_key, g_variant_new ("(bb)", TRUE, FALSE));
  add_key (keys, "Left|KP_Left", on_arrow_key, g_variant_new ("(bb)", FALSE, FALSE));
  add_key (keys, "<Shift>Right", on_arrow_key, g_variant_new ("(bb)", TRUE, TRUE));
  add_key (keys, "<Shift>Left", on_arrow_key, g_variant_new ("(bb)", FALSE, TRUE));
  for (guint sort = 0; sort < ACRE_N_SORTS; sort++)
    add_key (keys, sort_keys[sort], on_sort_key, g_variant_new_uint32 (sort));
  gtk_event_controller_set_propagation_phase (keys, GTK_PHASE_CAPTURE);
  gtk_widget_add_controller (GTK_WIDGET (self), keys);

  /* Or measure() and size_allocate() would not be called. */
  gtk_widget_set_layout_manager (GTK_WIDGET (self), NULL);
}

void
acre_list_page_export_async (AcreListPage *self,
                             GFile *file,
                             GCancellable *cancellable,
                             GAsyncReadyCallback callback,
                             gpointer user_data)
{
  g_return_if_fail (ACRE_IS_LIST_PAGE (self) && G_IS_FILE (file));

  acre_list_request_export (new_request (self), acre_view_state_get_tree_store (self->state), file,
                            g_task_new (self, cancellable, callback, user_data));
}

gboolean
acre_list_page_export_finish (AcreListPage *self, GAsyncResult *result, GError **error)
{
  g_return_val_if_fail (g_task_is_valid (result, self), FALSE);

  return g_task_propagate_boolean (G_TASK (result), error);
}
