/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Runs a query as the tree changes, and shows its largest matches. */

#include "config.h"

#include "app/rows/match-list.h"

#include <glib/gi18n.h>

#include "app/rows/throttle.h"
#include "app/widgets/children.h"
#include "text/text.h"

/* Each listed match costs a path at every update; the count, the total and the map cover them all. */
#define MAX_LISTED 1000

struct _AcreMatchList {
  GtkWidget parent_instance;

  AcreViewState *state;
  AcreThrottle *throttle;
  GtkLabel *summary;
  AcreEntryList *entries;

  gboolean highlights_map;
  AcreQuery *query;
  AcreMatches *highlighted;
};

typedef struct {
  AcreQuery *query; /* or NULL */
  AcreHandle folder;
} Request;

typedef struct {
  AcreMatches *matches; /* or NULL */
  GArray *rows;
} Result;

G_DEFINE_FINAL_TYPE (AcreMatchList, acre_match_list, GTK_TYPE_WIDGET)

static guint shown_signal;

static AcreQuery *
query_copy (const AcreQuery *query)
{
  AcreQuery *copy = g_memdup2 (query, sizeof *query);

  if (copy != NULL) {
    copy->text = g_strdup (query->text);
    copy->extension = g_strdup (query->extension);
  }
  return copy;
}

static void
query_free (AcreQuery *query)
{
  g_free ((char *) query->text);
  g_free ((char *) query->extension);
  g_free (query);
}

static void
request_free (gpointer data)
{
  Request *request = data;

  g_clear_pointer (&request->query, query_free);
  g_free (request);
}

static void
result_free (gpointer data)
{
  Result *result = data;

  g_clear_pointer (&result->matches, acre_matches_unref);
  g_clear_pointer (&result->rows, g_array_unref);
  g_free (result);
}

static gpointer
new_request (gpointer owner)
{
  AcreMatchList *self = owner;
  Request *request = g_new (Request, 1);

  *request = (Request){ query_copy (self->query), acre_view_state_get_zoom_root (self->state) };
  if (request->query != NULL)
    request->query->metric = acre_metric_in_bytes (acre_view_state_get_metric (self->state));
  return request;
}

static void
add_rows (Result *result, const AcreTree *tree, AcreNode folder, AcreMetric metric)
{
  guint n_ranked;
  const AcreNode *ranked = acre_matches_ranked (result->matches, &n_ranked);

  for (guint i = 0; i < n_ranked; i++) {
    AcreRow *row = acre_rows_add_entry (result->rows, tree, ranked[i], folder);
    guint64 size = acre_tree_size (tree, ranked[i], metric);

    row->value = acre_text_from_size (size, metric);
    row->share = (double) size / MAX (acre_tree_size (tree, ranked[0], metric), 1);
  }
}

static gpointer
search (const AcreTree *tree, gpointer data, GCancellable *cancellable, GError **error)
{
  const Request *request = data;
  AcreNode folder = acre_tree_resolve (tree, request->folder);
  Result *result = g_new0 (Result, 1);

  result->rows = acre_rows_new ();
  if (request->query != NULL && folder != ACRE_NO_NODE)
    result->matches = acre_tree_search (tree, folder, request->query, MAX_LISTED, cancellable);
  if (result->matches != NULL)
    add_rows (result, tree, folder, request->query->metric);
  return result;
}

static void
highlight (AcreMatchList *self, AcreMatches *matches)
{
  gboolean is_ours =
      self->highlighted != NULL && acre_view_state_get_matches (self->state) == self->highlighted;

  /* New matches have the map drawn again. */
  if (is_ours && matches != NULL && acre_matches_equal (matches, self->highlighted))
    return;
  if (is_ours || matches != NULL)
    acre_view_state_set_matches (self->state, matches);
  g_clear_pointer (&self->highlighted, acre_matches_unref);
  self->highlighted = matches != NULL ? acre_matches_ref (matches) : NULL;
}

static void
summarize (AcreMatchList *self, AcreMatches *matches)
{
  guint count = acre_matches_count (matches);
  g_autofree char *size = acre_text_from_bytes (acre_matches_size (matches));
  g_autofree char *total = NULL, *text = NULL;

  if (self->query->text != NULL && *self->query->text != '\0')
    /* Translators: the result of a search, as in "12 matches, 1.5 GB". */
    total = g_strdup_printf (ngettext ("%'u match, %s", "%'u matches, %s", count), count, size);
  else
    /* Translators: a number of files and their total size. */
    total = g_strdup_printf (ngettext ("%'u file, %s", "%'u files, %s", count), count, size);
  if (count > MAX_LISTED)
    /* Translators: %s is a total such as "5,000 files, 1.5 GB". The number is always a thousand. */
    text = g_strdup_printf (_ ("%s · largest %'u listed"), total, MAX_LISTED);
  gtk_label_set_text (self->summary, text != NULL ? text : total);
}

static void
show (gpointer owner, gpointer data, gboolean reset)
{
  AcreMatchList *self = owner;
  Result *result = data;

  gtk_widget_set_visible (GTK_WIDGET (self->summary), result->rows->len > 0);
  if (result->rows->len > 0)
    summarize (self, result->matches);
  if (self->highlights_map)
    highlight (self, result->matches);
  acre_entry_list_set_rows (self->entries, g_steal_pointer (&result->rows), reset);
  result_free (result);
  g_signal_emit (self, shown_signal, 0);
}

static void
acre_match_list_unmap (GtkWidget *widget)
{
  AcreMatchList *self = ACRE_MATCH_LIST (widget);

  GTK_WIDGET_CLASS (acre_match_list_parent_class)->unmap (widget);
  if (self->highlighted != NULL) {
    highlight (self, NULL);
    acre_throttle_queue (self->throttle);
  }
}

static void
acre_match_list_dispose (GObject *object)
{
  AcreMatchList *self = ACRE_MATCH_LIST (object);

  g_clear_pointer (&self->throttle, acre_throttle_free);
  acre_unparent_children (self);
  g_clear_pointer (&self->query, query_free);
  g_clear_pointer (&self->highlighted, acre_matches_unref);
  g_clear_object (&self->state);

  G_OBJECT_CLASS (acre_match_list_parent_class)->dispose (object);
}

static void
acre_match_list_class_init (AcreMatchListClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = acre_match_list_dispose;
  widget_class->unmap = acre_match_list_unmap;
  gtk_widget_class_set_layout_manager_type (widget_class, GTK_TYPE_BOX_LAYOUT);
  gtk_widget_class_set_accessible_role (widget_class, GTK_ACCESSIBLE_ROLE_GROUP);

  shown_signal =
      g_signal_new ("shown", ACRE_TYPE_MATCH_LIST, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
}

static void
acre_match_list_init (AcreMatchList *self)
{
  gtk_orientable_set_orientation (GTK_ORIENTABLE (gtk_widget_get_layout_manager (GTK_WIDGET (self))),
                                  GTK_ORIENTATION_VERTICAL);
  gtk_widget_set_vexpand (GTK_WIDGET (self), TRUE);
  self->summary = acre_list_summary_new ();
  gtk_widget_set_parent (GTK_WIDGET (self->summary), GTK_WIDGET (self));
}

AcreMatchList *
acre_match_list_new (AcreViewState *state, const char *label, gboolean highlights_map)
{
  static const AcreThrottledQuery query = { new_request, request_free, search,
                                            result_free, show,         .within_zoom_root = TRUE };
  AcreMatchList *self;

  g_return_val_if_fail (ACRE_IS_VIEW_STATE (state), NULL);

  self = g_object_new (ACRE_TYPE_MATCH_LIST, NULL);
  self->state = g_object_ref (state);
  self->highlights_map = highlights_map;
  self->entries = acre_entry_list_new (state, label);
  gtk_widget_set_parent (GTK_WIDGET (self->entries), GTK_WIDGET (self));
  self->throttle = acre_throttle_new (GTK_WIDGET (self), state, &query);
  return self;
}

void
acre_match_list_set_query (AcreMatchList *self, const AcreQuery *query)
{
  g_return_if_fail (ACRE_IS_MATCH_LIST (self));

  g_clear_pointer (&self->query, query_free);
  self->query = query_copy (query);
  acre_throttle_restart (self->throttle);
}

AcreEntryList *
acre_match_list_get_entries (AcreMatchList *self)
{
  return self->entries;
}
