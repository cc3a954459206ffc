/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A button for each folder from the root down to the one that fills the map. */

#include "config.h"

#include "app/bars/path-bar.h"

#include <glib/gi18n.h>

#include "text/text.h"
#include "tree/trash-nodes.h"

/* Folders above these are left out, except for the root: a path can be thousands deep. */
#define SHOWN_MAX 24
#define NAME_CHARS_MAX 28

struct _AcrePathBar {
  AdwBin parent_instance;

  AcreViewState *state;
  GtkWidget *box;
  GtkAdjustment *adjustment;
  gboolean resized; /* the path or the bar, since the last allocation */
  char *shown_path;
};

G_DEFINE_FINAL_TYPE (AcrePathBar, acre_path_bar, ADW_TYPE_BIN)

static void
on_clicked (GtkButton *button, AcrePathBar *self)
{
  acre_view_state_set_zoom_root (self->state,
                                 *(AcreHandle *) g_object_get_data (G_OBJECT (button), "folder"));
}

static void
prepend_separator (AcrePathBar *self, const char *text)
{
  gtk_box_prepend (GTK_BOX (self->box), g_object_new (GTK_TYPE_LABEL, "label", text, "accessible-role",
                                                      GTK_ACCESSIBLE_ROLE_PRESENTATION, "css-classes",
                                                      (const char *[]){ "dim-label", NULL }, NULL));
}

static void
prepend_button (AcrePathBar *self, AcreNode folder)
{
  const AcreTree *tree = acre_view_state_get_tree (self->state);
  g_autofree char *name = acre_text_from_name (acre_tree_display_name (tree, folder));
  AcreHandle handle = acre_tree_handle (tree, folder);
  GtkWidget *button = gtk_button_new_with_label (name);
  GtkLabel *label = GTK_LABEL (gtk_button_get_child (GTK_BUTTON (button)));

  if (g_utf8_strlen (name, -1) > NAME_CHARS_MAX) {
    gtk_label_set_ellipsize (label, PANGO_ELLIPSIZE_MIDDLE);
    gtk_label_set_width_chars (label, NAME_CHARS_MAX);
    gtk_label_set_max_width_chars (label, NAME_CHARS_MAX);
    gtk_widget_set_tooltip_text (button, name);
  }
  gtk_widget_add_css_class (button, "flat");
  gtk_widget_set_focus_on_click (button, FALSE);
  if (handle == acre_view_state_get_zoom_root (self->state))
    gtk_widget_add_css_class (button, "current");
  g_object_set_data_full (G_OBJECT (button), "folder", g_memdup2 (&handle, sizeof handle), g_free);
  g_signal_connect_object (button, "clicked", G_CALLBACK (on_clicked), self, 0);
  gtk_box_prepend (GTK_BOX (self->box), button);
}

static void
rebuild (AcrePathBar *self)
{
  const AcreTree *tree = acre_view_state_get_tree (self->state);
  AcreNode folder = acre_view_state_get_zoom_root_node (self->state);
  gboolean had_focus = gtk_widget_get_focus_child (self->box) != NULL;
  GtkWidget *child;

  g_free (self->shown_path);
  self->shown_path = acre_tree_dup_relative_path (tree, folder);

  while ((child = gtk_widget_get_first_child (self->box)) != NULL)
    gtk_box_remove (GTK_BOX (self->box), child);
  for (int i = 0; folder != ACRE_ROOT && i < SHOWN_MAX; i++, folder = acre_tree_parent (tree, folder)) {
    prepend_button (self, folder);
    prepend_separator (self, "/");
  }
  if (folder != ACRE_ROOT)
    prepend_separator (self, "/ … ");
  prepend_button (self, ACRE_ROOT);

  if (had_focus)
    gtk_widget_grab_focus (gtk_widget_get_last_child (self->box));
}

/* A folder on the way may have been renamed or moved. */
static void
on_tree_changed (AcrePathBar *self)
{
  g_autofree char *path = acre_tree_dup_relative_path (acre_view_state_get_tree (self->state),
                                                       acre_view_state_get_zoom_root_node (self->state));

  if (!g_str_equal (path, self->shown_path))
    rebuild (self);
}

static void
on_resized (AcrePathBar *self)
{
  self->resized = TRUE;
}

/* A header bar keeps its title centred, with a gap beside the fewer buttons, unless it asks for more. */
static void
measure (GtkWidget *self,
         GtkOrientation orientation,
         int for_size,
         int *minimum,
         int *natural,
         int *minimum_baseline,
         int *natural_baseline)
{
  gtk_widget_measure (gtk_widget_get_first_child (self), orientation, for_size, minimum, natural, NULL, NULL);
  if (orientation == GTK_ORIENTATION_HORIZONTAL)
    *natural = G_MAXSHORT;
}

/* The viewport reports its new extent from inside its own allocation, when it is too late to scroll it. */
static void
allocate (GtkWidget *widget, int width, int height, int baseline)
{
  AcrePathBar *self = ACRE_PATH_BAR (widget);
  GtkWidget *scroller = gtk_widget_get_first_child (widget);
  gboolean mirrored = gtk_widget_get_direction (widget) == GTK_TEXT_DIR_RTL;

  gtk_widget_allocate (scroller, width, height, baseline, NULL);
  if (!self->resized)
    return;
  gtk_adjustment_set_value (self->adjustment, mirrored ? 0 : gtk_adjustment_get_upper (self->adjustment));
  gtk_widget_allocate (scroller, width, height, baseline, NULL);
  self->resized = FALSE;
}

static void
acre_path_bar_finalize (GObject *object)
{
  AcrePathBar *self = ACRE_PATH_BAR (object);

  g_clear_object (&self->state);
  g_free (self->shown_path);

  G_OBJECT_CLASS (acre_path_bar_parent_class)->finalize (object);
}

static void
acre_path_bar_class_init (AcrePathBarClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = acre_path_bar_finalize;
  gtk_widget_class_set_css_name (GTK_WIDGET_CLASS (klass), "folderpath");
  gtk_widget_class_set_accessible_role (GTK_WIDGET_CLASS (klass), GTK_ACCESSIBLE_ROLE_TOOLBAR);
}

static void
acre_path_bar_init (AcrePathBar *self)
{
  GtkScrolledWindow *scroller = GTK_SCROLLED_WINDOW (gtk_scrolled_window_new ());

  self->box = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 0);
  gtk_scrolled_window_set_child (scroller, self->box);
  gtk_scrolled_window_set_policy (scroller, GTK_POLICY_EXTERNAL, GTK_POLICY_NEVER);
  self->adjustment = gtk_scrolled_window_get_hadjustment (scroller);
  g_signal_connect_object (self->adjustment, "changed", G_CALLBACK (on_resized), self, G_CONNECT_SWAPPED);
  adw_bin_set_child (ADW_BIN (self), GTK_WIDGET (scroller));
  gtk_widget_set_layout_manager (GTK_WIDGET (self), gtk_custom_layout_new (NULL, measure, allocate));
  gtk_widget_set_valign (GTK_WIDGET (self), GTK_ALIGN_CENTER);
  gtk_accessible_update_property (GTK_ACCESSIBLE (self), GTK_ACCESSIBLE_PROPERTY_LABEL, _ ("Path"), -1);
}

GtkWidget *
acre_path_bar_new (AcreViewState *state)
{
  AcrePathBar *self = g_object_new (ACRE_TYPE_PATH_BAR, NULL);

  self->state = g_object_ref (state);
  g_signal_connect_object (state, "notify::zoom-root", G_CALLBACK (rebuild), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (state, "tree-changed", G_CALLBACK (on_tree_changed), self, G_CONNECT_SWAPPED);
  rebuild (self);
  return GTK_WIDGET (self);
}
