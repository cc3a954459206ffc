/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Shows an entry's name, size, number of items and time in the List. */

#include "config.h"

#include "app/sidebar/list-cells.h"

#include <glib/gi18n.h>

#include "app/rows/cell-parts.h"
#include "app/rows/row-cells.h"
#include "app/widgets/children.h"
#include "text/text.h"
#include "tree/trash-nodes.h"

#define INDENT 14
#define EXPANDER_WIDTH 20
#define ICON_WIDTH (ACRE_ICON_SIZE + 6)

/* Indentation stops where it would leave a name less than this. */
#define MIN_NAME_WIDTH 64

/* The room for a size, and for one with "≥" before it. */
#define SIZE_CHARS 9
#define LEAST_SIZE_CHARS 11

#define SMALL_FIGURE_CHARS 8

/* Texts */

static gboolean
has_children (const AcreListedEntry *entry)
{
  guint32 n_children = 0;

  if (entry->node != ACRE_NO_NODE)
    acre_tree_children (entry->tree, entry->node, &n_children);
  return n_children > 0;
}

static const char *
get_state (const AcreListedEntry *entry)
{
  const char *state = acre_text_from_state (entry->tree, entry->node);

  return state == NULL && acre_tree_is_unread (entry->tree, entry->node) ? _ ("Not read") : state;
}

/* What was not measured must not be shown as empty. */
static gboolean
is_measured (const AcreListedEntry *entry)
{
  return entry->node != ACRE_NO_NODE && (get_state (entry) == NULL || has_children (entry));
}

static gboolean
is_incomplete (const AcreListedEntry *entry)
{
  return acre_tree_totals (entry->tree, entry->node).errors > 0;
}

static char *
dup_size (const AcreListedEntry *entry)
{
  guint64 size = acre_tree_size (entry->tree, entry->node, entry->metric);
  g_autofree char *text = acre_metric_info (entry->metric)->is_count
                              ? g_strdup_printf ("%'u", (guint) size)
                              : acre_text_from_size (size, entry->metric);

  /* Translators: at least this size, or number; part of the folder could not be read. */
  return is_incomplete (entry) ? g_strdup_printf (_ ("≥ %s"), text) : g_steal_pointer (&text);
}

static gboolean
count_items (const AcreListedEntry *entry, guint *count)
{
  AcreTotals totals;

  if (!is_measured (entry) || !acre_tree_is_folder (entry->tree, entry->node))
    return FALSE;
  totals = acre_tree_totals (entry->tree, entry->node);
  *count = totals.files + totals.folders;
  return TRUE;
}

static guint64
size_of_parent (const AcreListedEntry *entry)
{
  return acre_tree_size (entry->tree, acre_tree_parent (entry->tree, entry->node), entry->metric);
}

static char *
dup_date (guint32 seconds)
{
  g_autoptr (GDateTime) now = g_date_time_new_now_local ();
  g_autoptr (GDateTime) time = g_date_time_new_from_unix_local (seconds);

  if (g_date_time_get_year (time) != g_date_time_get_year (now))
    /* Translators: a date in a narrow column, in the codes of g_date_time_format(); this gives "Mar 2024". */
    return g_date_time_format (time, _ ("%b %Y"));
  if (g_date_time_get_day_of_year (time) != g_date_time_get_day_of_year (now))
    /* Translators: a day of this year, in the codes of g_date_time_format(); this gives "3 Mar". */
    return g_date_time_format (time, _ ("%-d %b"));
  /* Translators: a time of today, in the codes of g_date_time_format(); this gives "14:05". */
  return g_date_time_format (time, _ ("%H:%M"));
}

/* All that is known of the entry, a line each, for its tooltip and for screen readers. */
static char *
dup_description (const AcreListedEntry *entry)
{
  g_autofree char *name = acre_text_from_name (acre_tree_display_name (entry->tree, entry->node));
  const char *state = get_state (entry);
  GString *text = g_string_new (name);
  guint count;

  if (state != NULL)
    g_string_append_printf (text, "\n%s", state);
  if (entry->collected)
    g_string_append_printf (text, "\n%s", _ ("In the basket"));
  if (acre_tree_find_trash (entry->tree, acre_tree_parent (entry->tree, entry->node)) != ACRE_NO_NODE)
    g_string_append_printf (text, "\n%s", _ ("In the Trash"));
  if (is_measured (entry)) {
    guint64 size = acre_tree_size (entry->tree, entry->node, entry->metric);
    g_autofree char *amount = acre_text_from_size (size, entry->metric);
    g_autofree char *share = acre_text_from_share (size, size_of_parent (entry));

    g_string_append_printf (text, "\n%s · %s", amount, share);
  }
  if (count_items (entry, &count)) {
    g_string_append (text, " · ");
    g_string_append_printf (text, ngettext ("%'u item", "%'u items", count), count);
  }
  if (state == NULL && is_incomplete (entry))
    g_string_append_printf (text, "\n%s", _ ("Some of its contents could not be read"));
  if (entry->row.modified != 0) {
    g_autofree char *time = acre_text_from_time (entry->row.modified);

    g_string_append_printf (text, "\n%s", time);
  }
  return g_string_free (text, FALSE);
}

/* The name */

struct _AcreNameCell {
  GtkWidget parent_instance;

  GtkInscription *text;
  const char *icon_name;
  gboolean collected;
  char *description;
  AcreHandle expandable; /* the entry, if it has children */
  AcreListingRow row;
};

G_DEFINE_FINAL_TYPE (AcreNameCell, acre_name_cell, GTK_TYPE_WIDGET)

static guint toggled_signal;

static int
indent_of (AcreNameCell *self)
{
  int room = gtk_widget_get_width (GTK_WIDGET (self)) - EXPANDER_WIDTH - ICON_WIDTH - MIN_NAME_WIDTH;

  return INDENT * MIN ((int) self->row.depth, MAX (room, 0) / INDENT);
}

static void
acre_name_cell_measure (GtkWidget *widget,
                        GtkOrientation orientation,
                        int for_size,
                        int *minimum,
                        int *natural,
                        int *minimum_baseline,
                        int *natural_baseline)
{
  if (orientation == GTK_ORIENTATION_HORIZONTAL)
    *minimum = *natural = EXPANDER_WIDTH + ICON_WIDTH + MIN_NAME_WIDTH;
  else
    gtk_widget_measure (GTK_WIDGET (ACRE_NAME_CELL (widget)->text), orientation, -1, minimum, natural, NULL,
                        NULL);
}

static void
acre_name_cell_size_allocate (GtkWidget *widget, int width, int height, int baseline)
{
  AcreNameCell *self = ACRE_NAME_CELL (widget);
  int start = indent_of (self) + EXPANDER_WIDTH + ICON_WIDTH;

  acre_cell_place (GTK_WIDGET (self->text), start, width - start, height / 2);
}

static void
acre_name_cell_snapshot (GtkWidget *widget, GtkSnapshot *snapshot)
{
  AcreNameCell *self = ACRE_NAME_CELL (widget);

  if (self->expandable != ACRE_NO_HANDLE)
    acre_cell_draw_icon (widget, snapshot, self->row.expanded ? "pan-down-symbolic" : "pan-end-symbolic",
                         indent_of (self));
  acre_cell_draw_entry_icon (widget, snapshot, self->icon_name, indent_of (self) + EXPANDER_WIDTH,
                             self->collected);
  gtk_widget_snapshot_child (widget, GTK_WIDGET (self->text), snapshot);
}

static gboolean
acre_name_cell_query_tooltip (GtkWidget *widget, int x, int y, gboolean by_keyboard, GtkTooltip *tooltip)
{
  gtk_tooltip_set_text (tooltip, ACRE_NAME_CELL (widget)->description);
  return ACRE_NAME_CELL (widget)->description != NULL;
}

static void
on_pressed (GtkGesture *gesture, int n_presses, double x, double y, AcreNameCell *self)
{
  GtkWidget *widget = GTK_WIDGET (self);
  double from_start =
      gtk_widget_get_direction (widget) == GTK_TEXT_DIR_RTL ? gtk_widget_get_width (widget) - x : x;

  if (self->expandable == ACRE_NO_HANDLE || from_start >= indent_of (self) + EXPANDER_WIDTH)
    return;
  gtk_gesture_set_state (gesture, GTK_EVENT_SEQUENCE_CLAIMED);
  g_signal_emit (self, toggled_signal, 0, self->expandable);
}

static void
acre_name_cell_dispose (GObject *object)
{
  AcreNameCell *self = ACRE_NAME_CELL (object);

  acre_unparent_children (self);
  g_clear_pointer (&self->description, g_free);

  G_OBJECT_CLASS (acre_name_cell_parent_class)->dispose (object);
}

static void
acre_name_cell_class_init (AcreNameCellClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = acre_name_cell_dispose;
  widget_class->measure = acre_name_cell_measure;
  widget_class->size_allocate = acre_name_cell_size_allocate;
  widget_class->snapshot = acre_name_cell_snapshot;
  widget_class->query_tooltip = acre_name_cell_query_tooltip;
  gtk_widget_class_set_css_name (widget_class, "namecell");
  gtk_widget_class_set_accessible_role (widget_class, GTK_ACCESSIBLE_ROLE_GROUP);

  toggled_signal = g_signal_new ("toggled", ACRE_TYPE_NAME_CELL, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                 G_TYPE_NONE, 1, G_TYPE_UINT64);
}

static void
acre_name_cell_init (AcreNameCell *self)
{
  GtkGesture *click = gtk_gesture_click_new ();

  self->text = acre_cell_text_new (1, 0, GTK_INSCRIPTION_OVERFLOW_ELLIPSIZE_MIDDLE);
  gtk_widget_set_parent (GTK_WIDGET (self->text), GTK_WIDGET (self));
  gtk_widget_set_has_tooltip (GTK_WIDGET (self), TRUE);
  g_signal_connect (click, "pressed", G_CALLBACK (on_pressed), self);
  gtk_widget_add_controller (GTK_WIDGET (self), GTK_EVENT_CONTROLLER (click));
}

GtkWidget *
acre_name_cell_new (void)
{
  return g_object_new (ACRE_TYPE_NAME_CELL, NULL);
}

void
acre_name_cell_show (GtkWidget *cell, const AcreListedEntry *entry)
{
  AcreNameCell *self = ACRE_NAME_CELL (cell);
  GtkAccessible *row = GTK_ACCESSIBLE (acre_row_of (cell));
  g_autofree char *name = NULL;

  g_clear_pointer (&self->description, g_free);
  self->icon_name = NULL;
  if (entry->node != ACRE_NO_NODE) {
    name = acre_text_from_name (acre_tree_display_name (entry->tree, entry->node));
    self->icon_name = acre_icon_name_of_entry (entry->tree, entry->node);
    self->description = dup_description (entry);
  }
  self->row = entry->row;
  self->collected = entry->collected;
  self->expandable = has_children (entry) ? acre_tree_handle (entry->tree, entry->node) : ACRE_NO_HANDLE;
  acre_cell_text_set (self->text, name);
  acre_cell_reflow (cell);

  gtk_accessible_update_property (row, GTK_ACCESSIBLE_PROPERTY_LABEL, name != NULL ? self->description : "",
                                  GTK_ACCESSIBLE_PROPERTY_LEVEL, entry->row.depth + 1, -1);
  if (has_children (entry))
    gtk_accessible_update_state (row, GTK_ACCESSIBLE_STATE_EXPANDED, (int) entry->row.expanded, -1);
  else
    gtk_accessible_reset_state (row, GTK_ACCESSIBLE_STATE_EXPANDED);
}

int
acre_name_cell_get_text_start (guint depth)
{
  return INDENT * depth + EXPANDER_WIDTH + ICON_WIDTH;
}

/* The figures */

/* By the whole tree, so that the column keeps its width as rows scroll by. */
static guint
count_size_chars (const AcreTree *tree)
{
  return acre_tree_totals (tree, ACRE_ROOT).errors > 0 ? LEAST_SIZE_CHARS : SIZE_CHARS;
}

int
acre_figure_cell_get_chars (AcreSort column, const AcreTree *tree)
{
  if (column == ACRE_SORT_SIZE)
    return count_size_chars (tree);
  return SMALL_FIGURE_CHARS;
}

static GtkWidget *
new_figure (guint min_chars)
{
  GtkWidget *figure = GTK_WIDGET (acre_cell_text_new (min_chars, 1, GTK_INSCRIPTION_OVERFLOW_ELLIPSIZE_END));

  gtk_widget_add_css_class (figure, "numeric");
  return figure;
}

GtkWidget *
acre_size_cell_new (void)
{
  GtkWidget *cell = gtk_box_new (GTK_ORIENTATION_VERTICAL, 1);

  gtk_widget_add_css_class (cell, "size-cell");
  gtk_widget_set_valign (cell, GTK_ALIGN_CENTER);
  gtk_box_append (GTK_BOX (cell), new_figure (SIZE_CHARS));
  gtk_box_append (GTK_BOX (cell), GTK_WIDGET (acre_share_bar_new ()));
  return cell;
}

void
acre_size_cell_show (GtkWidget *cell, const AcreListedEntry *entry)
{
  GtkInscription *figure = GTK_INSCRIPTION (gtk_widget_get_first_child (cell));
  g_autofree char *text = NULL;
  double share = -1;

  if (is_measured (entry)) {
    text = dup_size (entry);
    share =
        (double) acre_tree_size (entry->tree, entry->node, entry->metric) / MAX (size_of_parent (entry), 1);
  } else if (entry->node != ACRE_NO_NODE) {
    text = g_strdup ("—");
  }
  if (entry->node != ACRE_NO_NODE)
    gtk_inscription_set_min_chars (figure, count_size_chars (entry->tree));
  acre_cell_text_set (figure, text);
  acre_share_bar_set (ACRE_SHARE_BAR (gtk_widget_get_last_child (cell)), share, NULL);
}

static GtkWidget *
new_small_figure (guint min_chars)
{
  GtkWidget *figure = new_figure (min_chars);

  gtk_widget_add_css_class (figure, "minor");
  return figure;
}

GtkWidget *
acre_items_cell_new (void)
{
  return new_small_figure (SMALL_FIGURE_CHARS);
}

void
acre_items_cell_show (GtkWidget *cell, const AcreListedEntry *entry)
{
  guint count;
  g_autofree char *text = count_items (entry, &count) ? g_strdup_printf ("%'u", count) : NULL;

  acre_cell_text_set (GTK_INSCRIPTION (cell), text);
}

GtkWidget *
acre_modified_cell_new (void)
{
  return new_small_figure (SMALL_FIGURE_CHARS);
}

void
acre_modified_cell_show (GtkWidget *cell, const AcreListedEntry *entry)
{
  g_autofree char *text =
      entry->node != ACRE_NO_NODE && entry->row.modified != 0 ? dup_date (entry->row.modified) : NULL;

  acre_cell_text_set (GTK_INSCRIPTION (cell), text);
}
