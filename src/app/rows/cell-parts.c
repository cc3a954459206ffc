/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Draws and places the parts that list cells are made of. */

#include "app/rows/cell-parts.h"

#include <math.h>

#include "app/widgets/basket-badge.h"
#include "compat/widget.h"
#include "tree/remote-nodes.h"
#include "tree/trash-nodes.h"

#define LEFT_TO_RIGHT_MARK "\u200E"
#define RIGHT_TO_LEFT_MARK "\u200F"
#define FIRST_STRONG_ISOLATE 0x2068
#define POP_ISOLATE 0x2069

static gboolean
is_rtl (GtkWidget *widget)
{
  return gtk_widget_get_direction (widget) == GTK_TEXT_DIR_RTL;
}

GtkInscription *
acre_cell_text_new (guint min_chars, float xalign, GtkInscriptionOverflow overflow)
{
  GtkInscription *inscription = GTK_INSCRIPTION (gtk_inscription_new (NULL));

  gtk_inscription_set_min_chars (inscription, min_chars);
  gtk_inscription_set_xalign (inscription, xalign);
  gtk_inscription_set_text_overflow (inscription, overflow);
  gtk_widget_set_valign (GTK_WIDGET (inscription), GTK_ALIGN_CENTER);
  return inscription;
}

/* Whether the text holds anything from the Hebrew block up, where the right-to-left scripts are. */
static gboolean
may_run_right_to_left (const char *text)
{
  while (*text != '\0' && (guchar) *text < 0xD6)
    text++;
  return *text != '\0';
}

void
acre_cell_text_set (GtkInscription *inscription, const char *text)
{
  gboolean rtl = is_rtl (GTK_WIDGET (inscription));
  g_autoptr (GString) isolated = NULL;

  if (text == NULL || (!rtl && !may_run_right_to_left (text))) {
    gtk_inscription_set_text (inscription, text);
    return;
  }
  /* Pango takes a line's direction from its first letter, so a direction mark is put first. */
  isolated = g_string_new (rtl ? RIGHT_TO_LEFT_MARK : LEFT_TO_RIGHT_MARK);
  g_string_append_unichar (isolated, FIRST_STRONG_ISOLATE);
  g_string_append (isolated, text);
  g_string_append_unichar (isolated, POP_ISOLATE);
  gtk_inscription_set_text (inscription, isolated->str);
}

const char *
acre_icon_name_of_type (AcreFileType type)
{
  static const char *const names[ACRE_N_FILE_TYPES] = {
    [ACRE_FILE_TYPE_OTHER] = "text-x-generic-symbolic",
    [ACRE_FILE_TYPE_VIDEO] = "video-x-generic-symbolic",
    [ACRE_FILE_TYPE_AUDIO] = "audio-x-generic-symbolic",
    [ACRE_FILE_TYPE_IMAGE] = "image-x-generic-symbolic",
    [ACRE_FILE_TYPE_DOCUMENT] = "x-office-document-symbolic",
    [ACRE_FILE_TYPE_ARCHIVE] = "package-x-generic-symbolic",
    [ACRE_FILE_TYPE_CODE] = "utilities-terminal-symbolic",
    [ACRE_FILE_TYPE_PROGRAM] = "application-x-executable-symbolic",
    [ACRE_FILE_TYPE_DATA] = "x-office-spreadsheet-symbolic",
  };

  return names[type];
}

const char *
acre_icon_name_of_entry (const AcreTree *tree, AcreNode node)
{
  if (acre_tree_error (tree, node) != 0)
    return "dialog-warning-symbolic";
  if (acre_tree_skip (tree, node) == ACRE_SKIP_EXCLUDED)
    return "action-unavailable-symbolic";
  if (acre_tree_skip (tree, node) == ACRE_SKIP_REPEAT)
    return "insert-link-symbolic";
  if (acre_tree_skip (tree, node) != ACRE_SKIP_NONE)
    return "drive-harddisk-symbolic";
  if (acre_tree_find_trash (tree, node) != ACRE_NO_NODE)
    return "user-trash-symbolic";
  if (acre_tree_is_folder (tree, node))
    return "folder-symbolic";
  if (acre_tree_kind (tree, node) == ACRE_KIND_SYMLINK || acre_tree_counted_at (tree, node) != node)
    return "insert-link-symbolic";
  return acre_icon_name_of_type (acre_file_type_of (acre_tree_label (tree, node)));
}

static int
left_edge (GtkWidget *widget, int start, int width)
{
  return is_rtl (widget) ? gtk_widget_get_width (widget) - start - width : start;
}

void
acre_cell_draw_icon (GtkWidget *widget, GtkSnapshot *snapshot, const char *icon_name, int start)
{
  g_autoptr (GtkIconPaintable) icon = gtk_icon_theme_lookup_icon (
      gtk_icon_theme_get_for_display (gtk_widget_get_display (widget)), icon_name, NULL, ACRE_ICON_SIZE,
      gtk_widget_get_scale_factor (widget), gtk_widget_get_direction (widget), 0);
  GdkRGBA color = acre_widget_get_color (widget);
  GdkRGBA colors[] = { color, color, color, color };
  int top = (gtk_widget_get_height (widget) - ACRE_ICON_SIZE) / 2;

  gtk_snapshot_save (snapshot);
  gtk_snapshot_translate (snapshot, &GRAPHENE_POINT_INIT (left_edge (widget, start, ACRE_ICON_SIZE), top));
  gtk_symbolic_paintable_snapshot_symbolic (GTK_SYMBOLIC_PAINTABLE (icon), snapshot, ACRE_ICON_SIZE,
                                            ACRE_ICON_SIZE, colors, G_N_ELEMENTS (colors));
  gtk_snapshot_restore (snapshot);
}

void
acre_cell_draw_entry_icon (
    GtkWidget *widget, GtkSnapshot *snapshot, const char *icon_name, int start, gboolean collected)
{
  if (collected)
    acre_basket_draw_badge (widget, snapshot, left_edge (widget, start, ACRE_ICON_SIZE) + ACRE_ICON_SIZE / 2,
                            gtk_widget_get_height (widget) / 2, ACRE_ICON_SIZE + 2);
  else if (icon_name != NULL)
    acre_cell_draw_icon (widget, snapshot, icon_name, start);
}

void
acre_cell_place (GtkWidget *child, int start, int width, int middle)
{
  GtkAllocation allocation;

  gtk_widget_measure (child, GTK_ORIENTATION_HORIZONTAL, -1, &allocation.width, NULL, NULL, NULL);
  gtk_widget_measure (child, GTK_ORIENTATION_VERTICAL, -1, &allocation.height, NULL, NULL, NULL);
  allocation.width = MAX (allocation.width, width);
  allocation.x = left_edge (gtk_widget_get_parent (child), start, allocation.width);
  allocation.y = middle - allocation.height / 2;
  gtk_widget_size_allocate (child, &allocation, -1);
}

/* Allocates directly: for a cell that is being mapped, it may be too late to queue an allocation for this
 * frame. */
void
acre_cell_reflow (GtkWidget *cell)
{
  if (gtk_widget_get_width (cell) > 0)
    GTK_WIDGET_GET_CLASS (cell)->size_allocate (cell, gtk_widget_get_width (cell),
                                                gtk_widget_get_height (cell), -1);
  gtk_widget_queue_draw (cell);
}

/* The bar */

#define TROUGH_OPACITY 0.18f

struct _AcreShareBar {
  GtkWidget parent_instance;

  double share;
  GdkRGBA color;
};

G_DEFINE_FINAL_TYPE (AcreShareBar, acre_share_bar, GTK_TYPE_WIDGET)

static void
acre_share_bar_snapshot (GtkWidget *widget, GtkSnapshot *snapshot)
{
  AcreShareBar *self = ACRE_SHARE_BAR (widget);
  int width = gtk_widget_get_width (widget), height = gtk_widget_get_height (widget);
  int filled = ceil (MIN (self->share, 1) * width);
  GdkRGBA color = gdk_rgba_is_clear (&self->color) ? acre_widget_get_color (widget) : self->color;
  GdkRGBA trough = { color.red, color.green, color.blue, TROUGH_OPACITY };
  GskRoundedRect outline;

  if (self->share < 0)
    return;

  gsk_rounded_rect_init_from_rect (&outline, &GRAPHENE_RECT_INIT (0, 0, width, height), height / 2.0f);
  gtk_snapshot_push_rounded_clip (snapshot, &outline);
  gtk_snapshot_append_color (snapshot, &trough, &outline.bounds);
  gtk_snapshot_append_color (snapshot, &color,
                             &GRAPHENE_RECT_INIT (left_edge (widget, 0, filled), 0, filled, height));
  gtk_snapshot_pop (snapshot);
}

static void
acre_share_bar_class_init (AcreShareBarClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  widget_class->snapshot = acre_share_bar_snapshot;
  gtk_widget_class_set_css_name (widget_class, "sharebar");
  gtk_widget_class_set_accessible_role (widget_class, GTK_ACCESSIBLE_ROLE_PRESENTATION);
}

static void
acre_share_bar_init (AcreShareBar *self)
{
  self->share = -1;
}

AcreShareBar *
acre_share_bar_new (void)
{
  return g_object_new (ACRE_TYPE_SHARE_BAR, NULL);
}

void
acre_share_bar_set (AcreShareBar *self, double share, const GdkRGBA *color)
{
  GdkRGBA wanted = color != NULL ? *color : (GdkRGBA){ 0 };

  if (self->share == share && gdk_rgba_equal (&self->color, &wanted))
    return;
  self->share = share;
  self->color = wanted;
  gtk_widget_queue_draw (GTK_WIDGET (self));
}
