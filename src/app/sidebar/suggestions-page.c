/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Works the suggestions out on a copy of the tree, lists them, and explains the selected one. */

#include "config.h"

#include "app/sidebar/suggestions-page.h"

#include <glib/gi18n.h>

#include "app/sidebar/lit-rows.h"
#include "app/widgets/basket-input.h"
#include "cleanup/suggest.h"
#include "text/text.h"
#include "tree/roots.h"
#include "tree/trash-nodes.h"

/* While the tree keeps changing, each analysis is followed by a pause this many times as long. */
#define PAUSE_FACTOR 10
#define MIN_PAUSE_US G_TIME_SPAN_SECOND

struct _AcreSuggestionsPage {
  AcrePage parent_instance;

  GtkWidget *bar;
  GtkLabel *total;
  GtkLabel *count;
  GtkButton *collect_button;
  GtkBox *list_box;
  GtkLabel *explanation;

  AcreViewState *state;
  AcrePlace *place; /* or NULL */
  AcreEntryList *entries;

  GArray *suggestions;  /* NULL until the first analysis ends */
  GArray *regenerable;  /* of AcreHandle: those that are listed */
  guint32 stamp;        /* of the tree that was last analysed */
  gboolean is_outdated; /* the tree changed while the page was hidden, and no analysis has ended since */
  GCancellable *analysing;
  gint64 start, pause_end;
  guint pause_source;
};

G_DEFINE_FINAL_TYPE (AcreSuggestionsPage, acre_suggestions_page, ACRE_TYPE_PAGE)

static const AcreTree *
get_tree (AcreSuggestionsPage *self)
{
  return acre_view_state_get_tree (self->state);
}

/* The analysis. Its callbacks return at once when cancelled, since the page may be gone. */

static void
analyse (GTask *task, gpointer source, gpointer tree, GCancellable *cancellable)
{
  GArray *suggestions = acre_suggest (tree, cancellable);

  g_task_return_pointer (task, suggestions, suggestions != NULL ? (GDestroyNotify) g_array_unref : NULL);
}

static void
on_analysed (GObject *source, GAsyncResult *result, gpointer user_data)
{
  GArray *suggestions = g_task_propagate_pointer (G_TASK (result), NULL);
  AcreSuggestionsPage *self = user_data;
  gint64 now = g_get_monotonic_time ();

  if (suggestions == NULL)
    return;
  g_clear_object (&self->analysing);
  g_clear_pointer (&self->suggestions, g_array_unref);
  self->suggestions = suggestions;
  self->stamp = acre_tree_stamp (g_task_get_task_data (G_TASK (result)), ACRE_ROOT);
  self->is_outdated = FALSE;
  self->pause_end = now + MAX (PAUSE_FACTOR * (now - self->start), MIN_PAUSE_US);
  acre_page_refresh_query (ACRE_PAGE (self));
}

static void
on_copied (GObject *store, GAsyncResult *result, gpointer user_data)
{
  AcreTree *tree = acre_tree_store_copy_finish (ACRE_TREE_STORE (store), result);
  AcreSuggestionsPage *self = user_data;
  g_autoptr (GTask) task = NULL;

  if (tree == NULL)
    return;
  task = g_task_new (NULL, self->analysing, on_analysed, self);
  g_task_set_task_data (task, tree, (GDestroyNotify) acre_tree_free);
  g_task_run_in_thread (task, analyse);
}

static void
start_analysis (AcreSuggestionsPage *self)
{
  self->pause_source = 0;
  self->analysing = g_cancellable_new ();
  self->start = g_get_monotonic_time ();
  acre_tree_store_copy_async (acre_view_state_get_tree_store (self->state), self->analysing, on_copied, self);
}

static void
stop_analysis (AcreSuggestionsPage *self)
{
  g_clear_handle_id (&self->pause_source, g_source_remove);
  g_cancellable_cancel (self->analysing);
  g_clear_object (&self->analysing);
  self->pause_end = 0;
}

static gboolean
needs_analysis (AcreSuggestionsPage *self)
{
  return self->suggestions == NULL || self->stamp != acre_tree_stamp (get_tree (self), ACRE_ROOT);
}

static gboolean
is_scanning (AcreSuggestionsPage *self)
{
  return self->place != NULL && acre_place_is_scanning (self->place);
}

static void
schedule_analysis (AcreSuggestionsPage *self)
{
  gint64 wait = MAX (self->pause_end - g_get_monotonic_time (), 0);

  if (needs_analysis (self) && !is_scanning (self) && self->analysing == NULL && self->pause_source == 0 &&
      gtk_widget_get_mapped (GTK_WIDGET (self)))
    self->pause_source =
        g_timeout_add_once (wait / G_TIME_SPAN_MILLISECOND, (GSourceOnceFunc) start_analysis, self);
}

/* The rows */

static AcreNode
find_node (AcreSuggestionsPage *self, const AcreSuggestion *suggestion)
{
  AcreNode node = acre_tree_resolve (get_tree (self), suggestion->handle);

  return node != ACRE_NO_NODE && acre_tree_find_trash (get_tree (self), node) == ACRE_NO_NODE ? node
                                                                                              : ACRE_NO_NODE;
}

/* Names such as "build" say little without the project's. */
static char *
dup_title (const AcreTree *tree, AcreNode node, const AcreSuggestion *suggestion)
{
  AcreNode parent = acre_tree_parent (tree, node);
  g_autofree char *path = NULL;

  if (acre_tree_is_root (tree, node) || acre_tree_is_root (tree, parent) ||
      suggestion->category == ACRE_SUGGESTION_REVIEW)
    return acre_text_from_name (acre_tree_name (tree, node));
  path = g_build_filename (acre_tree_name (tree, parent), acre_tree_name (tree, node), NULL);
  return acre_text_from_name (path);
}

static void
add_row (GArray *rows, const AcreTree *tree, AcreNode node, const AcreSuggestion *suggestion)
{
  AcreRow *row = acre_rows_add_entry (rows, tree, node, node);
  g_autofree char *age = acre_suggestion_dup_age (suggestion);

  g_free (row->title);
  row->title = dup_title (tree, node, suggestion);
  row->subtitle = g_strjoin (" · ", suggestion->title, age, NULL);
  row->value = acre_suggestion_dup_size (suggestion);
}

/* Returns what removing them would free. The bar is the heading of the first category. */
static guint64
add_category (AcreSuggestionsPage *self, GArray *rows, AcreSuggestionCategory category)
{
  guint first = rows->len;
  guint64 bytes = 0;

  for (guint i = 0; self->suggestions != NULL && i < self->suggestions->len; i++) {
    const AcreSuggestion *suggestion = &g_array_index (self->suggestions, AcreSuggestion, i);
    AcreNode node = suggestion->category == category ? find_node (self, suggestion) : ACRE_NO_NODE;

    if (node == ACRE_NO_NODE)
      continue;
    if (category == ACRE_SUGGESTION_REGENERABLE)
      g_array_append_val (self->regenerable, suggestion->handle);
    else if (rows->len == first)
      g_array_append_vals (rows,
                           &(AcreRow){ .title = g_strdup (acre_suggestion_category_title (category)),
                                       .share = -1,
                                       .is_heading = TRUE },
                           1);
    add_row (rows, get_tree (self), node, suggestion);
    bytes += suggestion->reclaimable_bytes;
  }
  return bytes;
}

static void
update_button (AcreSuggestionsPage *self)
{
  gboolean collected = acre_basket_covers_all (self->state, (const AcreHandle *) self->regenerable->data,
                                               self->regenerable->len);

  gtk_button_set_label (self->collect_button, collected ? _ ("_Take Out") : _ ("_Add to Basket"));
  gtk_widget_set_sensitive (GTK_WIDGET (self->collect_button), !self->is_outdated);
}

static void
on_collect_clicked (AcreSuggestionsPage *self)
{
  acre_basket_toggle (self->state, (const AcreHandle *) self->regenerable->data, self->regenerable->len);
}

static void
update_bar (AcreSuggestionsPage *self, guint64 bytes)
{
  guint count = self->regenerable->len;
  g_autofree char *size = acre_text_from_bytes (bytes);
  g_autofree char *folders = g_strdup_printf (
      ngettext ("%'u folder can be made again", "%'u folders can be made again", count), count);

  gtk_label_set_text (self->total, size);
  gtk_label_set_text (self->count, folders);
  gtk_widget_set_visible (self->bar, count > 0);
  update_button (self);
}

/* The details explain a store, wherever it is selected. */
static void
update_explanation (AcreSuggestionsPage *self)
{
  guint n_selected;
  const AcreHandle *selection = acre_view_state_get_selection (self->state, &n_selected);
  g_autofree char *text = NULL;

  for (guint i = 0; n_selected == 1 && self->suggestions != NULL && i < self->suggestions->len; i++) {
    const AcreSuggestion *suggestion = &g_array_index (self->suggestions, AcreSuggestion, i);

    if (suggestion->handle == selection[0] && suggestion->category != ACRE_SUGGESTION_STORE) {
      g_autofree char *links = acre_suggestion_dup_links_note (suggestion);

      text = g_strjoin (" ", suggestion->evidence, suggestion->comes_back, links, NULL);
      break;
    }
  }
  gtk_label_set_text (self->explanation, text != NULL ? text : "");
  gtk_widget_set_visible (GTK_WIDGET (self->explanation), text != NULL);
}

static void
show (gpointer owner, gpointer result, gboolean reset)
{
  AcreSuggestionsPage *self = owner;
  GArray *rows = acre_rows_new ();

  schedule_analysis (self);
  g_array_set_size (self->regenerable, 0);
  update_bar (self, add_category (self, rows, ACRE_SUGGESTION_REGENERABLE));
  add_category (self, rows, ACRE_SUGGESTION_STORE);
  add_category (self, rows, ACRE_SUGGESTION_REVIEW);

  if (self->suggestions != NULL)
    acre_entry_list_set_placeholder (self->entries, "object-select-symbolic", _ ("Nothing to Suggest"),
                                     _ ("No build output, caches or old downloads were found here"));
  else
    acre_entry_list_set_placeholder (self->entries, "content-loading-symbolic",
                                     is_scanning (self) ? _ ("Waiting for the Scan") : _ ("Looking…"), NULL);
  acre_entry_list_set_lit_rows (self->entries, self->state, rows, reset);
  update_explanation (self);
}

/* The object */

static void
acre_suggestions_page_setup (AcrePage *page, AcreViewState *state, AcrePlace *place)
{
  AcreSuggestionsPage *self = ACRE_SUGGESTIONS_PAGE (page);

  self->state = state;
  self->place = place;
  self->entries = acre_entry_list_new (state, _ ("Suggestions"));
  gtk_box_append (self->list_box, GTK_WIDGET (self->entries));
  g_signal_connect_object (state, "selection-changed", G_CALLBACK (update_explanation), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (acre_view_state_get_basket (state), "changed", G_CALLBACK (update_button), self,
                           G_CONNECT_SWAPPED);
  if (place != NULL)
    g_signal_connect_object (place, "changed", G_CALLBACK (schedule_analysis), self, G_CONNECT_SWAPPED);
}

static void
acre_suggestions_page_map (GtkWidget *widget)
{
  AcreSuggestionsPage *self = ACRE_SUGGESTIONS_PAGE (widget);

  GTK_WIDGET_CLASS (acre_suggestions_page_parent_class)->map (widget);
  self->is_outdated = needs_analysis (self);
  update_button (self);
  schedule_analysis (self);
}

static void
acre_suggestions_page_unmap (GtkWidget *widget)
{
  stop_analysis (ACRE_SUGGESTIONS_PAGE (widget));
  GTK_WIDGET_CLASS (acre_suggestions_page_parent_class)->unmap (widget);
}

static void
acre_suggestions_page_dispose (GObject *object)
{
  AcreSuggestionsPage *self = ACRE_SUGGESTIONS_PAGE (object);

  stop_analysis (self);
  gtk_widget_dispose_template (GTK_WIDGET (self), ACRE_TYPE_SUGGESTIONS_PAGE);
  g_clear_pointer (&self->suggestions, g_array_unref);
  g_clear_pointer (&self->regenerable, g_array_unref);

  G_OBJECT_CLASS (acre_suggestions_page_parent_class)->dispose (object);
}

static void
acre_suggestions_page_class_init (AcreSuggestionsPageClass *klass)
{
  static const AcreThrottledQuery query = { .show = show };
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = acre_suggestions_page_dispose;
  widget_class->map = acre_suggestions_page_map;
  widget_class->unmap = acre_suggestions_page_unmap;
  ACRE_PAGE_CLASS (klass)->setup = acre_suggestions_page_setup;
  ACRE_PAGE_CLASS (klass)->query = &query;
  gtk_widget_class_set_template_from_resource (widget_class,
                                               "/io/github/acreage/Acreage/suggestions-page.ui");
  gtk_widget_class_bind_template_child (widget_class, AcreSuggestionsPage, bar);
  gtk_widget_class_bind_template_child (widget_class, AcreSuggestionsPage, total);
  gtk_widget_class_bind_template_child (widget_class, AcreSuggestionsPage, count);
  gtk_widget_class_bind_template_child (widget_class, AcreSuggestionsPage, collect_button);
  gtk_widget_class_bind_template_child (widget_class, AcreSuggestionsPage, list_box);
  gtk_widget_class_bind_template_child (widget_class, AcreSuggestionsPage, explanation);
  gtk_widget_class_bind_template_callback (widget_class, on_collect_clicked);
}

static void
acre_suggestions_page_init (AcreSuggestionsPage *self)
{
  self->regenerable = g_array_new (FALSE, FALSE, sizeof (AcreHandle));
  gtk_widget_init_template (GTK_WIDGET (self));
}
