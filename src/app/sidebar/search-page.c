/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Turns the search entry and its three filters into a query. */

#include "config.h"

#include "app/sidebar/search-page.h"

#include <glib/gi18n.h>

#include "app/rows/match-list.h"
#include "app/widgets/drop-down.h"
#include "text/text.h"

#define DAY (24 * 60 * 60)
#define MEGABYTE G_GUINT64_CONSTANT (1000000)

static const guint64 min_sizes[] = { 0, MEGABYTE, 10 * MEGABYTE, 100 * MEGABYTE, 1000 * MEGABYTE };

static const struct {
  const char *title;
  guint at_most_days, over_days;
} ages[] = {
  /* Translators: the choices of a filter on the time since a file was modified. Keep them short. */
  { N_ ("Any Age") },
  { N_ ("Past Day"), .at_most_days = 1 },
  { N_ ("Past Week"), .at_most_days = 7 },
  { N_ ("Past Month"), .at_most_days = 30 },
  { N_ ("Past Year"), .at_most_days = 365 },
  { N_ ("Over a Month Old"), .over_days = 30 },
  { N_ ("Over a Year Old"), .over_days = 365 },
  { N_ ("Over 3 Years Old"), .over_days = 3 * 365 },
};

struct _AcreSearchPage {
  AcrePage parent_instance;

  GtkSearchEntry *entry;
  GtkDropDown *type_filter;
  GtkDropDown *size_filter;
  GtkDropDown *age_filter;
  GtkWidget *search_all_button;

  AcreViewState *state;
  AcreMatchList *results;
  gboolean has_query;
};

G_DEFINE_FINAL_TYPE (AcreSearchPage, acre_search_page, ACRE_TYPE_PAGE)

/* After "Any Type" come the types from the second on, so that "Other" is last. */
static AcreFileType
type_at (guint position)
{
  return position % ACRE_N_FILE_TYPES;
}

/* Ages in a snapshot count from when it was taken. */
static gint64
present_time (AcreSearchPage *self)
{
  gint64 taken = acre_tree_time (acre_view_state_get_tree (self->state));

  return acre_view_state_is_live (self->state) || taken == 0 ? g_get_real_time () / G_USEC_PER_SEC : taken;
}

static guint32
days_ago (AcreSearchPage *self, guint days)
{
  return days > 0 ? MAX (acre_clamp_time (present_time (self) - (gint64) days * DAY), 1) : 0;
}

static void
update_query (AcreSearchPage *self)
{
  guint type = gtk_drop_down_get_selected (self->type_filter);
  guint size = gtk_drop_down_get_selected (self->size_filter);
  guint age = gtk_drop_down_get_selected (self->age_filter);
  AcreQuery query = {
    .text = gtk_editable_get_text (GTK_EDITABLE (self->entry)),
    .types = type > 0 ? 1u << type_at (type) : 0,
    .min_size = min_sizes[size],
    .modified_since = days_ago (self, ages[age].at_most_days),
    .modified_before = days_ago (self, ages[age].over_days),
  };

  self->has_query = *query.text != '\0' || type > 0 || size > 0 || age > 0;
  /* Otherwise an action on the results would also apply to what was selected before. */
  if (self->has_query && gtk_widget_get_mapped (GTK_WIDGET (self)))
    acre_view_state_set_selection (self->state, NULL, 0);
  acre_match_list_set_query (self->results, self->has_query ? &query : NULL);
}

static void
on_shown (AcreSearchPage *self)
{
  AcreEntryList *entries = acre_match_list_get_entries (self->results);

  if (self->has_query)
    acre_entry_list_set_placeholder (entries, "edit-find-symbolic", _ ("No Results Found"),
                                     _ ("Try another name, fewer filters or a folder further up"));
  else
    acre_entry_list_set_placeholder (entries, "edit-find-symbolic", _ ("Search This Folder"),
                                     _ ("Matches light up on the map"));
  gtk_widget_set_visible (self->search_all_button,
                          acre_view_state_get_zoom_root_node (self->state) != ACRE_ROOT);
}

static void
focus_results (AcreSearchPage *self)
{
  AcreEntryList *entries = acre_match_list_get_entries (self->results);
  const AcreRow *first = acre_entry_list_get_row (entries, 0);

  if (first == NULL)
    return;
  acre_view_state_set_selection (self->state, &first->handle, 1);
  gtk_widget_grab_focus (GTK_WIDGET (entries));
}

static void
search_all (AcreSearchPage *self)
{
  gtk_widget_grab_focus (GTK_WIDGET (self->entry));
  acre_view_state_set_zoom_root (self->state,
                                 acre_tree_handle (acre_view_state_get_tree (self->state), ACRE_ROOT));
}

/* Ends the search, which would mostly find nothing inside a folder that matched by its name. */
static void
on_folder_entered (AcreSearchPage *self)
{
  g_signal_emit_by_name (self->entry, "stop-search");
}

/* The filters */

static void
set_up_filter (AcreSearchPage *self, GtkDropDown *filter, GtkStringList *choices)
{
  acre_drop_down_set_up (filter, PANGO_ELLIPSIZE_END);
  gtk_drop_down_set_model (filter, G_LIST_MODEL (choices));
  g_signal_connect_swapped (filter, "notify::selected", G_CALLBACK (update_query), self);
}

static void
set_up_filters (AcreSearchPage *self)
{
  g_autoptr (GtkStringList) types = gtk_string_list_new ((const char *[]){ _ ("Any Type"), NULL });
  g_autoptr (GtkStringList) sizes = gtk_string_list_new ((const char *[]){ _ ("Any Size"), NULL });
  g_autoptr (GtkStringList) times = gtk_string_list_new (NULL);

  for (guint i = 1; i <= ACRE_N_FILE_TYPES; i++)
    gtk_string_list_append (types, acre_file_type_title (type_at (i)));
  for (gsize i = 1; i < G_N_ELEMENTS (min_sizes); i++) {
    g_autofree char *size = acre_text_from_bytes (min_sizes[i]);

    /* Translators: a choice of the size filter, as in "≥ 1.0 MB". */
    gtk_string_list_take (sizes, g_strdup_printf (_ ("≥ %s"), size));
  }
  for (gsize i = 0; i < G_N_ELEMENTS (ages); i++)
    gtk_string_list_append (times, _ (ages[i].title));
  set_up_filter (self, self->type_filter, types);
  set_up_filter (self, self->size_filter, sizes);
  set_up_filter (self, self->age_filter, times);
}

static void
acre_search_page_setup (AcrePage *page, AcreViewState *state, AcrePlace *place)
{
  AcreSearchPage *self = ACRE_SEARCH_PAGE (page);

  self->state = state;
  self->results = acre_match_list_new (state, _ ("Search Results"), TRUE);
  gtk_widget_insert_before (GTK_WIDGET (self->results), GTK_WIDGET (self), self->search_all_button);
  g_signal_connect_swapped (self->results, "shown", G_CALLBACK (on_shown), self);
  g_signal_connect_swapped (acre_match_list_get_entries (self->results), "entered",
                            G_CALLBACK (on_folder_entered), self);
}

static void
acre_search_page_dispose (GObject *object)
{
  AcreSearchPage *self = ACRE_SEARCH_PAGE (object);
  gpointer inputs[] = { self->entry, self->type_filter, self->size_filter, self->age_filter };

  for (gsize i = 0; i < G_N_ELEMENTS (inputs) && self->state != NULL; i++)
    g_signal_handlers_disconnect_by_data (inputs[i], self);
  gtk_widget_dispose_template (GTK_WIDGET (self), ACRE_TYPE_SEARCH_PAGE);
  self->state = NULL;

  G_OBJECT_CLASS (acre_search_page_parent_class)->dispose (object);
}

static void
acre_search_page_class_init (AcreSearchPageClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = acre_search_page_dispose;
  ACRE_PAGE_CLASS (klass)->setup = acre_search_page_setup;
  gtk_widget_class_set_accessible_role (widget_class, GTK_ACCESSIBLE_ROLE_SEARCH);
  gtk_widget_class_set_template_from_resource (widget_class, "/io/github/acreage/Acreage/search-page.ui");
  gtk_widget_class_bind_template_child (widget_class, AcreSearchPage, entry);
  gtk_widget_class_bind_template_child (widget_class, AcreSearchPage, type_filter);
  gtk_widget_class_bind_template_child (widget_class, AcreSearchPage, size_filter);
  gtk_widget_class_bind_template_child (widget_class, AcreSearchPage, age_filter);
  gtk_widget_class_bind_template_child (widget_class, AcreSearchPage, search_all_button);
  gtk_widget_class_bind_template_callback (widget_class, update_query);
  gtk_widget_class_bind_template_callback (widget_class, focus_results);
  gtk_widget_class_bind_template_callback (widget_class, search_all);
}

static void
acre_search_page_init (AcreSearchPage *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  set_up_filters (self);
}

GtkSearchEntry *
acre_search_page_get_entry (AcreSearchPage *self)
{
  g_return_val_if_fail (ACRE_IS_SEARCH_PAGE (self), NULL);

  return self->entry;
}

void
acre_search_page_clear (AcreSearchPage *self)
{
  g_return_if_fail (ACRE_IS_SEARCH_PAGE (self));

  gtk_editable_set_text (GTK_EDITABLE (self->entry), "");
  gtk_drop_down_set_selected (self->type_filter, 0);
  gtk_drop_down_set_selected (self->size_filter, 0);
  gtk_drop_down_set_selected (self->age_filter, 0);
}
