/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Part of the Largest page: totals by type or by extension, each of which opens onto its files. */

#include "config.h"

#include "app/sidebar/types-page.h"

#include <adwaita.h>
#include <glib/gi18n.h>

#include "app/rows/cell-parts.h"
#include "app/rows/match-list.h"
#include "render/palette.h"
#include "text/text.h"

/* Generated names can give every file an extension of its own. */
#define MAX_EXTENSIONS 1000

/* How many of its largest extensions a type's row names. */
#define N_EXAMPLES 3

struct _AcreTypesPage {
  AcrePage parent_instance;

  GtkStack *stack;
  GtkWidget *totals_page;
  GtkWidget *files_page;
  GtkLabel *heading;

  AcreViewState *state;
  gboolean by_extension;
  AcreEntryList *totals;
  AcreMatchList *files;
  GArray *groups; /* of Group, one for each row of `totals` */
};

typedef struct {
  AcreExtensionTotal total;
  gboolean whole_type;
  char examples[N_EXAMPLES * (ACRE_EXTENSION_SIZE + 2)];
  guint n_examples;
} Group;

typedef struct {
  AcreHandle folder;
  AcreMetric metric;
  gboolean by_type;
} Request;

G_DEFINE_FINAL_TYPE (AcreTypesPage, acre_types_page, ACRE_TYPE_PAGE)

static gpointer
new_request (gpointer owner)
{
  AcreTypesPage *self = owner;
  Request request = {
    acre_view_state_get_zoom_root (self->state),
    acre_view_state_get_metric (self->state),
    !self->by_extension,
  };

  return g_memdup2 (&request, sizeof request);
}

static int
compare_groups (gconstpointer first, gconstpointer second)
{
  const Group *a = first, *b = second;

  return (a->total.size < b->total.size) - (a->total.size > b->total.size);
}

static void
group_by_type (GArray *groups, const GArray *extensions)
{
  Group types[ACRE_N_FILE_TYPES] = { 0 };

  for (guint i = 0; i < extensions->len; i++) {
    const AcreExtensionTotal *total = &g_array_index (extensions, AcreExtensionTotal, i);
    Group *group = &types[total->type];

    group->whole_type = TRUE;
    group->total.type = total->type;
    group->total.files += total->files;
    group->total.size += total->size;
    if (*total->extension != '\0' && group->n_examples < N_EXAMPLES) {
      g_strlcat (group->examples, group->n_examples++ > 0 ? ", " : "", sizeof group->examples);
      g_strlcat (group->examples, total->extension, sizeof group->examples);
    }
  }
  for (guint type = 0; type < ACRE_N_FILE_TYPES; type++)
    if (types[type].total.files > 0)
      g_array_append_val (groups, types[type]);
  g_array_sort (groups, compare_groups);
}

static gpointer
add_up (const AcreTree *tree, gpointer data, GCancellable *cancellable, GError **error)
{
  const Request *request = data;
  AcreNode folder = acre_tree_resolve (tree, request->folder);
  GArray *groups = g_array_new (FALSE, FALSE, sizeof (Group));
  g_autoptr (GArray) extensions =
      folder != ACRE_NO_NODE ? acre_tree_total_by_extension (tree, folder, request->metric, cancellable)
                             : NULL;

  if (extensions == NULL)
    return groups;

  if (request->by_type)
    group_by_type (groups, extensions);
  for (guint i = 0; !request->by_type && i < MIN (extensions->len, MAX_EXTENSIONS); i++) {
    Group group = { g_array_index (extensions, AcreExtensionTotal, i) };

    g_array_append_val (groups, group);
  }
  return groups;
}

static char *
dup_title (const Group *group)
{
  if (group->whole_type)
    return g_strdup (acre_file_type_title (group->total.type));
  if (*group->total.extension == '\0')
    return g_strdup (_ ("No Extension"));
  return g_strconcat (".", group->total.extension, NULL);
}

static AcreRow
describe (const Group *group, AcreMetric metric, guint64 whole)
{
  g_autofree char *share = acre_text_from_share (group->total.size, whole);
  g_autofree char *files = acre_text_from_size (group->total.files, ACRE_METRIC_FILES);
  const char *detail = group->whole_type ? group->examples : acre_file_type_title (group->total.type);
  GString *subtitle = g_string_new (share);

  if (!acre_metric_info (metric)->is_count)
    g_string_append_printf (subtitle, " · %s", files);
  if (*detail != '\0')
    g_string_append_printf (subtitle, " · %s", detail);
  return (AcreRow){
    .icon_name = acre_icon_name_of_type (group->total.type),
    .title = dup_title (group),
    .subtitle = g_string_free (subtitle, FALSE),
    .value = acre_text_from_size (group->total.size, metric),
    .share = (double) group->total.size / MAX (whole, 1),
  };
}

static GdkRGBA
color_on_map (AcreFileType type)
{
  AdwStyleManager *style = adw_style_manager_get_default ();
  AcreTheme theme = { adw_style_manager_get_dark (style), adw_style_manager_get_high_contrast (style) };
  AcreColor color = acre_palette_type (theme, type);

  return (GdkRGBA){ acre_color_channel (color, 0), acre_color_channel (color, 1),
                    acre_color_channel (color, 2), 1 };
}

static void
show (gpointer owner, gpointer result, gboolean reset)
{
  AcreTypesPage *self = owner;
  AcreMetric metric = acre_view_state_get_metric (self->state);
  guint64 whole = acre_tree_size (acre_view_state_get_tree (self->state),
                                  acre_view_state_get_zoom_root_node (self->state), metric);
  GArray *rows = acre_rows_new ();

  g_clear_pointer (&self->groups, g_array_unref);
  self->groups = result;
  for (guint i = 0; i < self->groups->len; i++) {
    const Group *group = &g_array_index (self->groups, Group, i);
    AcreRow row = describe (group, metric, whole);

    if (acre_view_state_get_coloring (self->state) == ACRE_COLORING_TYPE)
      row.color = color_on_map (group->total.type);
    g_array_append_val (rows, row);
  }
  acre_entry_list_set_rows (self->totals, rows, reset);
}

static void
open_group (AcreTypesPage *self, guint position)
{
  const Group *group = &g_array_index (self->groups, Group, position);
  AcreEntryList *entries = acre_match_list_get_entries (self->files);
  g_autofree char *title = dup_title (group);
  AcreQuery query = {
    .types = 1u << group->total.type,
    .extension = group->whole_type ? NULL : group->total.extension,
  };

  gtk_label_set_text (self->heading, title);
  acre_match_list_set_query (self->files, &query);
  gtk_stack_set_visible_child (self->stack, self->files_page);
  gtk_widget_grab_focus (GTK_WIDGET (entries));
}

static void
go_back (GtkWidget *widget, const char *action, GVariant *parameter)
{
  AcreTypesPage *self = ACRE_TYPES_PAGE (widget);

  gtk_stack_set_visible_child (self->stack, self->totals_page);
  gtk_widget_grab_focus (GTK_WIDGET (self->totals));
}

static void
acre_types_page_setup (AcrePage *page, AcreViewState *state, AcrePlace *place)
{
  AcreTypesPage *self = ACRE_TYPES_PAGE (page);

  self->state = state;
  self->totals = acre_entry_list_new (state, _ ("File Types"));
  self->files = acre_match_list_new (state, _ ("Largest Files"), TRUE);
  acre_entry_list_set_placeholder (self->totals, "folder-symbolic", _ ("No Files"), NULL);
  acre_entry_list_set_placeholder (acre_match_list_get_entries (self->files), "folder-symbolic",
                                   _ ("No Files of This Type"), NULL);
  gtk_box_append (GTK_BOX (self->totals_page), GTK_WIDGET (self->totals));
  gtk_box_append (GTK_BOX (self->files_page), GTK_WIDGET (self->files));
  g_signal_connect_swapped (self->totals, "chosen", G_CALLBACK (open_group), self);
  g_signal_connect_object (state, "notify::coloring", G_CALLBACK (acre_page_refresh_query), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (adw_style_manager_get_default (), "notify", G_CALLBACK (acre_page_refresh_query),
                           self, G_CONNECT_SWAPPED);
}

static void
acre_types_page_dispose (GObject *object)
{
  AcreTypesPage *self = ACRE_TYPES_PAGE (object);

  gtk_widget_dispose_template (GTK_WIDGET (self), ACRE_TYPE_TYPES_PAGE);
  g_clear_pointer (&self->groups, g_array_unref);

  G_OBJECT_CLASS (acre_types_page_parent_class)->dispose (object);
}

static void
acre_types_page_class_init (AcreTypesPageClass *klass)
{
  static const AcreThrottledQuery query = {
    new_request, g_free, add_up, (GDestroyNotify) g_array_unref, show, .within_zoom_root = TRUE,
  };
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = acre_types_page_dispose;
  ACRE_PAGE_CLASS (klass)->setup = acre_types_page_setup;
  ACRE_PAGE_CLASS (klass)->query = &query;
  gtk_widget_class_install_action (widget_class, "types.back", NULL, go_back);
  gtk_widget_class_set_template_from_resource (widget_class, "/io/github/acreage/Acreage/types-page.ui");
  gtk_widget_class_bind_template_child (widget_class, AcreTypesPage, stack);
  gtk_widget_class_bind_template_child (widget_class, AcreTypesPage, totals_page);
  gtk_widget_class_bind_template_child (widget_class, AcreTypesPage, files_page);
  gtk_widget_class_bind_template_child (widget_class, AcreTypesPage, heading);
}

static void
acre_types_page_init (AcreTypesPage *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}

void
acre_types_page_list_extensions (AcreTypesPage *self)
{
  self->by_extension = TRUE;
  acre_page_restart_query (ACRE_PAGE (self));
}
