/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Draws the mark of what is in the basket. */

#include "app/widgets/basket-badge.h"

#include "app/model/basket.h"

/* In pixels. */
#define ICON_MARGIN 3
#define MIN_ICON_SIZE 10

/* GNOME's Red 4, on which white has a contrast of 6 to 1. */
const GdkRGBA acre_basket_color = { 0.753F, 0.11F, 0.157F, 1 };

static const GdkRGBA white = { 1, 1, 1, 1 };

static void
draw_icon (GtkWidget *widget, GtkSnapshot *snapshot, int left, int top, int size)
{
  g_autoptr (GtkIconPaintable) icon = gtk_icon_theme_lookup_icon (
      gtk_icon_theme_get_for_display (gtk_widget_get_display (widget)), ACRE_BASKET_ICON, NULL, size,
      gtk_widget_get_scale_factor (widget), GTK_TEXT_DIR_NONE, 0);
  const GdkRGBA colors[] = { white, white, white, white };

  gtk_snapshot_save (snapshot);
  gtk_snapshot_translate (snapshot, &GRAPHENE_POINT_INIT (left, top));
  gtk_symbolic_paintable_snapshot_symbolic (GTK_SYMBOLIC_PAINTABLE (icon), snapshot, size, size, colors,
                                            G_N_ELEMENTS (colors));
  gtk_snapshot_restore (snapshot);
}

void
acre_basket_draw_badge (GtkWidget *widget, GtkSnapshot *snapshot, int x, int y, int diameter)
{
  int left = x - diameter / 2, top = y - diameter / 2, icon_size = diameter - 2 * ICON_MARGIN;
  GskRoundedRect disc;

  gsk_rounded_rect_init_from_rect (&disc, &GRAPHENE_RECT_INIT (left, top, diameter, diameter),
                                   diameter / 2.0F);
  gtk_snapshot_push_rounded_clip (snapshot, &disc);
  gtk_snapshot_append_color (snapshot, &acre_basket_color, &disc.bounds);
  gtk_snapshot_pop (snapshot);
  if (icon_size >= MIN_ICON_SIZE)
    draw_icon (widget, snapshot, left + ICON_MARGIN, top + ICON_MARGIN, icon_size);
}
