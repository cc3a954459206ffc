/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The strip under the sidebar that describes the selection, or else the folder on the map. */

#include "config.h"

#include "app/sidebar/details.h"

#include <glib/gi18n.h>

#include "app/sidebar/sharing-note.h"
#include "app/sidebar/store-note.h"
#include "app/widgets/basket-input.h"
#include "text/estimate-text.h"
#include "text/text.h"
#include "tree/actual.h"
#include "tree/remote-nodes.h"
#include "tree/trash-nodes.h"

/* A file this much smaller on disk than it seems has holes, and is not merely stored with its inode. */
#define SPARSE_MIN_BYTES (64 * 1024)

#define SEPARATOR " · "

struct _AcreDetails {
  GtkBox parent_instance;

  GtkLabel *name;
  GtkWidget *buttons;
  GtkWidget *basket_button;
  GtkLabel *sizes;
  GtkLabel *path;
  GtkLabel *facts;
  GtkLabel *notes;
  AcreStoreNote *store;

  AcreViewState *state;
};

G_DEFINE_FINAL_TYPE (AcreDetails, acre_details, GTK_TYPE_BOX)

G_GNUC_PRINTF (2, 3)
static void
add_fact (GString *line, const char *format, ...)
{
  va_list arguments;

  if (line->len > 0)
    g_string_append (line, SEPARATOR);
  va_start (arguments, format);
  g_string_append_vprintf (line, format, arguments);
  va_end (arguments);
}

/* A line that is too long breaks between two facts, and not inside one. */
static void
set_facts (GtkLabel *label, const char *line)
{
  g_autoptr (PangoAttrList) attributes = pango_attr_list_new ();

  for (const char *fact = line, *end; fact != NULL; fact = end != NULL ? end + strlen (SEPARATOR) : NULL) {
    PangoAttribute *whole = pango_attr_allow_breaks_new (FALSE);

    end = strstr (fact, SEPARATOR);
    whole->start_index = fact - line;
    whole->end_index = end != NULL ? end - line + strlen (SEPARATOR) - 1 : strlen (line);
    pango_attr_list_insert (attributes, whole);
  }
  gtk_label_set_text (label, line);
  gtk_label_set_attributes (label, attributes);
}

static char *
dup_shown_path (const AcreTree *tree, AcreNode node)
{
  g_autofree char *path = acre_tree_dup_path (tree, node);

  return acre_text_from_name (path);
}

static char *
explain_hard_link (const AcreTree *tree, AcreNode node, const AcreEntry *entry)
{
  g_autofree char *size = acre_text_from_bytes (entry->bytes);
  g_autofree char *counted_at = NULL;
  guint n_others = entry->n_links - 1;

  if (acre_tree_counted_at (tree, node) == node)
    return g_strdup_printf (
        ngettext (
            "This file has %'u other hard link. It counts once, here, and its space returns only when all links are gone.",
            "This file has %'u other hard links. It counts once, here, and its space returns only when all links are gone.",
            n_others),
        n_others);

  counted_at = dup_shown_path (tree, acre_tree_counted_at (tree, node));
  /* Translators: a size, and the path of another link to the same file. */
  return g_strdup_printf (_ ("This is a hard link. Its %s count at %s."), size, counted_at);
}

/* Why the size may not be what it seems, or NULL. */
static char *
explain (const AcreTree *tree, AcreNode node)
{
  AcreEntry entry = acre_tree_entry (tree, node);
  AcreTotals totals = acre_tree_totals (tree, node);
  guint n_errors = totals.errors;

  if (entry.skip == ACRE_SKIP_EXCLUDED)
    return g_strdup (_ ("This is excluded, so it was not measured. Preferences lists what is excluded."));
  if (acre_tree_is_share (tree, node))
    return g_strdup (_ ("This is a share of the server. Open it to scan it."));
  if (entry.skip == ACRE_SKIP_MOUNT)
    return g_strdup (
        _ ("Another file system is mounted here. It was not entered, and takes no space from this one."));
  if (entry.skip == ACRE_SKIP_VIRTUAL)
    return g_strdup (_ ("This is a virtual file system, which takes no space on any disk."));
  if (entry.skip == ACRE_SKIP_REPEAT)
    return g_strdup (
        _ ("This disk shows one folder under several paths. It counts once, at another of them."));
  if (entry.error != 0)
    /* Translators: the argument is the reason, such as "Permission denied". */
    return g_strdup_printf (_ ("This could not be read, so it may be larger: %s"),
                            acre_text_from_errno (entry.error));
  if (n_errors > 0)
    return g_strdup_printf (ngettext ("%'u item in here could not be read, so it may be larger.",
                                      "%'u items in here could not be read, so it may be larger.", n_errors),
                            n_errors);
  if (acre_tree_is_trash (tree, node))
    return g_strdup (_ ("This is the Trash. Its space returns when it is emptied."));
  if (acre_tree_find_trash (tree, node) != ACRE_NO_NODE)
    return g_strdup (_ ("This is in the Trash. Its space returns when the Trash is emptied."));
  if (totals.usage_estimates > 0 || totals.length_estimates > 0)
    return acre_text_from_estimates (
        tree, node, totals.usage_estimates > 0 ? ACRE_METRIC_BYTES : ACRE_METRIC_APPARENT_BYTES);
  if (totals.actual_estimates > 0 && entry.kind == ACRE_KIND_FILE)
    return acre_text_from_estimates (tree, node, ACRE_METRIC_ACTUAL_BYTES);
  if (entry.n_links > 1)
    return explain_hard_link (tree, node, &entry);
  if (entry.kind == ACRE_KIND_SYMLINK)
    return g_strdup (_ ("This is a symbolic link. What it points to does not count here."));
  if (entry.kind == ACRE_KIND_FILE && entry.apparent_bytes > entry.bytes &&
      entry.apparent_bytes - entry.bytes >= SPARSE_MIN_BYTES)
    return g_strdup (
        _ ("This file is sparse or compressed: it takes less space on disk than its apparent size."));
  return NULL;
}

/* An item inside another selected one counts once. */
static AcreTotals
sum_selection (AcreDetails *self, const AcreHandle *selection, guint n_selected)
{
  const AcreTree *tree = acre_view_state_get_tree (self->state);
  AcreNode last_parent = ACRE_NO_NODE;
  gboolean inside = FALSE;
  AcreTotals sum = { 0 };

  for (guint i = 0; i < n_selected; i++) {
    AcreNode node = acre_tree_resolve (tree, selection[i]);
    AcreTotals totals = acre_tree_totals (tree, node);

    if (acre_tree_parent (tree, node) != last_parent) {
      last_parent = acre_tree_parent (tree, node);
      inside = FALSE;
      for (AcreNode above = last_parent; above != ACRE_NO_NODE && !inside;
           above = acre_tree_parent (tree, above))
        inside = acre_view_state_is_selected (self->state, acre_tree_handle (tree, above));
    }
    if (!inside)
      acre_totals_add (&sum, &totals, +1);
  }
  return sum;
}

static void
show_sizes (AcreDetails *self, const AcreTotals *totals, gboolean count_files)
{
  g_autofree char *bytes = acre_text_from_bytes (totals->bytes);
  g_autofree char *apparent = acre_text_from_bytes (totals->apparent_bytes);
  g_autofree char *actual = acre_text_from_bytes (totals->actual_bytes);
  g_autofree char *files = acre_text_from_size (totals->files, ACRE_METRIC_FILES);
  g_autoptr (GString) line = g_string_new (NULL);

  if (acre_tree_has_actual (acre_view_state_get_tree (self->state)) && !g_str_equal (bytes, actual))
    /* Translators: the actual size, which is what is left after sharing and compression. */
    add_fact (line, _ ("%s actual"), actual);
  add_fact (line, _ ("%s on disk"), bytes);
  if (!g_str_equal (bytes, apparent))
    /* Translators: the apparent size, which is the length of the contents. */
    add_fact (line, _ ("%s apparent"), apparent);
  if (count_files)
    add_fact (line, "%s", files);
  set_facts (self->sizes, line->str);
}

static void
show_entry (AcreDetails *self, AcreNode node)
{
  const AcreTree *tree = acre_view_state_get_tree (self->state);
  g_autofree char *name = acre_text_from_name (acre_tree_display_name (tree, node));
  g_autofree char *path = dup_shown_path (tree, node);
  g_autofree char *modified = acre_text_from_time (acre_tree_mtime (tree, node));
  g_autofree char *notes = explain (tree, node);
  g_autoptr (GString) facts = g_string_new (NULL);
  AcreTotals totals = acre_tree_totals (tree, node);

  if (acre_tree_mtime (tree, node) != 0)
    add_fact (facts, _ ("Modified %s"), modified);
  if (acre_tree_owner (tree, node) != ACRE_NO_OWNER)
    /* Translators: the argument is a user's name. */
    add_fact (facts, _ ("Owned by %s"), acre_text_from_owner (acre_tree_owner (tree, node)));
  if (totals.folders > 0)
    add_fact (facts, ngettext ("%'u folder", "%'u folders", totals.folders), totals.folders);

  gtk_label_set_text (self->name, name);
  gtk_label_set_text (self->path, path);
  gtk_label_set_text (self->facts, facts->str);
  gtk_label_set_text (self->notes, notes != NULL ? notes : "");
  gtk_widget_set_visible (GTK_WIDGET (self->notes), notes != NULL);
  acre_store_note_show (self->store, tree, node);
  show_sizes (self, &totals, acre_tree_is_folder (tree, node));
}

static void
show_many (AcreDetails *self, const AcreHandle *selection, guint n_selected)
{
  g_autofree char *title =
      g_strdup_printf (ngettext ("%'u item selected", "%'u items selected", n_selected), n_selected);
  AcreTotals totals = sum_selection (self, selection, n_selected);

  gtk_label_set_text (self->name, title);
  gtk_label_set_text (self->path, "");
  gtk_label_set_text (self->facts, "");
  gtk_widget_set_visible (GTK_WIDGET (self->notes), FALSE);
  acre_store_note_show (self->store, NULL, ACRE_NO_NODE);
  show_sizes (self, &totals, TRUE);
}

static void
show_merged (AcreDetails *self, const AcreMergedCell *merged)
{
  const AcreTree *tree = acre_view_state_get_tree (self->state);
  g_autofree char *title =
      g_strdup_printf (ngettext ("%'u small item", "%'u small items", merged->count), merged->count);
  g_autofree char *size = acre_text_from_size (merged->size, acre_view_state_get_metric (self->state));
  g_autofree char *path = dup_shown_path (tree, acre_tree_resolve (tree, merged->folder));

  gtk_label_set_text (self->name, title);
  set_facts (self->sizes, size);
  gtk_label_set_text (self->path, path);
  gtk_label_set_text (self->facts, merged->folder == acre_view_state_get_zoom_root (self->state)
                                       ? _ ("Double-click the cell to list them")
                                       : _ ("Double-click the cell to zoom in"));
  gtk_widget_set_visible (GTK_WIDGET (self->notes), FALSE);
}

static void
show_basket_button (AcreDetails *self, gboolean collected)
{
  const char *label = collected ? _ ("Take Out of Basket") : _ ("Add to Basket");

  gtk_widget_set_tooltip_text (self->basket_button, label);
  gtk_accessible_update_property (GTK_ACCESSIBLE (self->basket_button), GTK_ACCESSIBLE_PROPERTY_LABEL, label,
                                  -1);
  if (collected)
    gtk_widget_set_state_flags (self->basket_button, GTK_STATE_FLAG_CHECKED, FALSE);
  else
    gtk_widget_unset_state_flags (self->basket_button, GTK_STATE_FLAG_CHECKED);
}

void
acre_details_update (AcreDetails *self)
{
  guint n_selected;
  const AcreHandle *selection = acre_view_state_get_selection (self->state, &n_selected);
  const AcreMergedCell *merged = acre_view_state_get_merged_cell (self->state);

  gtk_widget_set_visible (self->buttons, n_selected > 0 && acre_view_state_is_live (self->state));
  show_basket_button (self, acre_basket_covers_all (self->state, selection, n_selected));
  if (merged != NULL)
    show_merged (self, merged);
  else if (n_selected > 1)
    show_many (self, selection, n_selected);
  else if (n_selected == 1)
    show_entry (self, acre_tree_resolve (acre_view_state_get_tree (self->state), selection[0]));
  else
    show_entry (self, acre_view_state_get_zoom_root_node (self->state));
}

/* A single selected entry counts as shown, since the strip names it. */
static void
on_check_shown (AcreDetails *self, GtkBitset *unseen)
{
  guint n_selected;

  acre_view_state_get_selection (self->state, &n_selected);
  if (n_selected == 1 && gtk_widget_get_mapped (GTK_WIDGET (self)))
    gtk_bitset_remove_all (unseen);
}

static void
acre_details_finalize (GObject *object)
{
  g_clear_object (&ACRE_DETAILS (object)->state);

  G_OBJECT_CLASS (acre_details_parent_class)->finalize (object);
}

static void
acre_details_class_init (AcreDetailsClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = acre_details_finalize;

  g_type_ensure (ACRE_TYPE_STORE_NOTE);
  gtk_widget_class_set_template_from_resource (widget_class, "/io/github/acreage/Acreage/details.ui");
  gtk_widget_class_bind_template_child (widget_class, AcreDetails, name);
  gtk_widget_class_bind_template_child (widget_class, AcreDetails, buttons);
  gtk_widget_class_bind_template_child (widget_class, AcreDetails, basket_button);
  gtk_widget_class_bind_template_child (widget_class, AcreDetails, sizes);
  gtk_widget_class_bind_template_child (widget_class, AcreDetails, path);
  gtk_widget_class_bind_template_child (widget_class, AcreDetails, facts);
  gtk_widget_class_bind_template_child (widget_class, AcreDetails, notes);
  gtk_widget_class_bind_template_child (widget_class, AcreDetails, store);
}

static void
acre_details_init (AcreDetails *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}

AcreDetails *
acre_details_new (AcreViewState *state)
{
  AcreDetails *self = g_object_new (ACRE_TYPE_DETAILS, NULL);

  self->state = g_object_ref (state);
  gtk_box_insert_child_after (GTK_BOX (self), acre_sharing_note_new (state), GTK_WIDGET (self->sizes));
  g_signal_connect_object (state, "check-shown", G_CALLBACK (on_check_shown), self, G_CONNECT_SWAPPED);
  return self;
}
