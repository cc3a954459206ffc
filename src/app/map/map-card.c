/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Composes and draws the card that describes a cell. It is a render node and not a widget, so that moving it
 * lays nothing out. */

#include "config.h"

#include "app/map/map-card.h"

#include <glib/gi18n.h>

#include "text/text.h"
#include "tree/remote-nodes.h"
#include "tree/trash-nodes.h"

/* In pixels. */
#define MAX_WIDTH 460
#define PADDING_X 10
#define PADDING_Y 7
#define RADIUS 9

/* Pango would shape all of a path thousands of folders deep, to show its two ends. */
#define MAX_PATH_CHARS 160

static const GdkRGBA ground = { 0.12F, 0.12F, 0.13F, 1 };
static const GdkRGBA rim = { 1, 1, 1, 0.2F };
static const GdkRGBA ink = { 1, 1, 1, 1 };

static char *
dup_share (const AcreTree *tree, guint64 size, AcreNode zoom_root, AcreMetric metric)
{
  g_autofree char *share = acre_text_from_share (size, acre_tree_size (tree, zoom_root, metric));
  g_autofree char *name = acre_text_from_name (acre_tree_display_name (tree, zoom_root));

  /* Translators: a share of a folder, as in "12% of Videos". */
  return g_strdup_printf (_ ("%1$s of %2$s"), share, name);
}

char *
acre_map_describe (const AcreTree *tree, AcreNode node, AcreNode zoom_root, AcreMetric metric)
{
  guint64 amount = acre_tree_size (tree, node, metric);
  g_autofree char *name = acre_text_from_name (acre_tree_display_name (tree, node));
  g_autofree char *size = acre_text_from_size (amount, metric);
  g_autofree char *share = dup_share (tree, amount, zoom_root, metric);
  const char *note = acre_text_from_state (tree, node);

  if (acre_tree_is_folder (tree, node))
    /* Translators: read out for a folder on the map: its name, its size, and its share or why it has none. */
    return g_strdup_printf (_ ("%1$s, folder, %2$s, %3$s"), name, size, note != NULL ? note : share);
  /* Translators: read out for a file on the map: its name, its size, and its share or why it has none. */
  return g_strdup_printf (_ ("%1$s, file, %2$s, %3$s"), name, size, note != NULL ? note : share);
}

char *
acre_map_describe_merged (const AcreScene *scene, guint32 cell)
{
  g_autofree char *items = acre_scene_dup_name (scene, cell);
  g_autofree char *folder = acre_scene_dup_name (scene, scene->map->cells[cell].parent);
  g_autofree char *size = acre_text_from_size (scene->tiles[cell].size, scene->options.metric);

  /* Translators: read out for a cell of the map, as in "300 small items in Music, 1.2 MB". */
  return g_strdup_printf (_ ("%1$s in %2$s, %3$s"), items, folder, size);
}

static char *
dup_short_path (const AcreTree *tree, AcreNode node)
{
  g_autofree char *bytes = acre_tree_dup_path (tree, node);
  g_autofree char *path = acre_text_from_name (bytes);
  glong length = g_utf8_strlen (path, -1);
  const char *tail;

  if (length <= MAX_PATH_CHARS)
    return g_steal_pointer (&path);
  tail = g_utf8_offset_to_pointer (path, length - MAX_PATH_CHARS / 2);
  *g_utf8_offset_to_pointer (path, MAX_PATH_CHARS / 2) = '\0';
  return g_strconcat (path, "…", tail, NULL);
}

/* Each line is isolated, to take its direction from its own text and not from the interface. */
static void
add_line (GString *markup, const char *attributes, const char *text)
{
  g_autofree char *escaped = g_markup_escape_text (text, -1);

  g_string_append_printf (markup, "%s<span %s>\u2068%s\u2069</span>", markup->len > 0 ? "\n" : "", attributes,
                          escaped);
}

static void
add_figures (
    GString *markup, const AcreScene *scene, const AcreTree *tree, const AcreTile *tile, AcreNode zoom_root)
{
  AcreMetric metric = scene->options.metric;
  g_autofree char *size = acre_text_from_size (tile->size, metric);
  g_autofree char *share = dup_share (tree, tile->size, zoom_root, metric);
  g_autofree char *figures = g_strjoin (" · ", size, share, NULL);

  add_line (markup, "", figures);
  if (tile->growth != 0) {
    g_autofree char *amount = acre_text_from_size (ABS (tile->growth), metric);
    g_autofree char *change =
        g_strdup_printf (tile->growth > 0 ? _ ("Grew by %s") : _ ("Shrank by %s"), amount);

    add_line (markup, "", change);
  }
}

/* Spells out what a file's colour says, for those who cannot tell the colours apart. */
static void
add_class (GString *markup, AcreColoring coloring, const AcreTree *tree, AcreNode node)
{
  g_autofree char *time = NULL, *text = NULL;

  if (coloring == ACRE_COLORING_TYPE) {
    text = g_strdup (acre_file_type_title (acre_file_type_of (acre_tree_label (tree, node))));
  } else if (coloring == ACRE_COLORING_AGE && acre_tree_mtime (tree, node) != 0) {
    time = acre_text_from_time (acre_tree_mtime (tree, node));
    text = g_strdup_printf (_ ("Modified %s"), time);
  } else if (coloring == ACRE_COLORING_OWNER && acre_tree_owner (tree, node) != ACRE_NO_OWNER) {
    text = g_strdup_printf (_ ("Owned by %s"), acre_text_from_owner (acre_tree_owner (tree, node)));
  }
  if (text != NULL)
    add_line (markup, "", text);
}

static char *
dup_markup (const AcreScene *scene, const AcreTree *tree, guint32 cell, AcreNode node, AcreNode zoom_root)
{
  const AcreTile *tile = &scene->tiles[cell];
  g_autofree char *name = acre_scene_dup_name (scene, cell);
  g_autofree char *path = dup_short_path (tree, node);
  GString *markup = g_string_new (NULL);

  add_line (markup, "weight='bold'", name);
  add_line (markup, scene->options.high_contrast ? "size='90%'" : "size='90%' alpha='75%'", path);
  if (!acre_tile_has_no_size (tile))
    add_figures (markup, scene, tree, tile, zoom_root);
  if (tile->kind == ACRE_TILE_LEAF && !tile->is_folder)
    add_class (markup, scene->options.coloring, tree, node);
  if (tile->kind == ACRE_TILE_MERGED)
    add_line (markup, "size='90%'",
              node == zoom_root ? _ ("Double-click the cell to list them")
                                : _ ("Double-click the cell to zoom in"));
  if (tile->note != NULL || tile->incomplete)
    add_line (markup, "color='#f8e45c'",
              tile->note != NULL ? tile->note : _ ("Some contents could not be read"));
  return g_string_free (markup, FALSE);
}

static char *
dup_extra_markup (const AcreTile *tile)
{
  g_autofree char *size = acre_text_from_bytes (tile->size);
  GString *markup = g_string_new (NULL);

  add_line (markup, "weight='bold'", tile->name);
  add_line (markup, "", size);
  add_line (markup, "size='90%'", tile->note);
  return g_string_free (markup, FALSE);
}

GskRenderNode *
acre_map_card_new (GtkWidget *widget, const AcreScene *scene, const AcreTree *tree, guint32 cell)
{
  AcreNode node = acre_tree_resolve (tree, scene->map->cells[cell].key);
  AcreNode zoom_root = acre_tree_resolve (tree, scene->tiles[0].handle);
  g_autoptr (PangoLayout) layout = NULL;
  g_autofree char *markup = NULL;
  gboolean is_extra = scene->tiles[cell].kind == ACRE_TILE_EXTRA;
  GtkSnapshot *snapshot;
  GskRoundedRect outline;
  PangoRectangle text;

  if ((node == ACRE_NO_NODE && !is_extra) || zoom_root == ACRE_NO_NODE)
    return NULL;

  markup =
      is_extra ? dup_extra_markup (&scene->tiles[cell]) : dup_markup (scene, tree, cell, node, zoom_root);
  layout = gtk_widget_create_pango_layout (widget, NULL);
  pango_layout_set_markup (layout, markup, -1);
  pango_layout_set_auto_dir (layout, FALSE);
  pango_layout_set_alignment (layout, scene->options.right_to_left ? PANGO_ALIGN_RIGHT : PANGO_ALIGN_LEFT);
  pango_layout_set_ellipsize (layout, is_extra ? PANGO_ELLIPSIZE_NONE : PANGO_ELLIPSIZE_MIDDLE);
  pango_layout_set_width (layout,
                          CLAMP (gtk_widget_get_width (widget) - 2 * PADDING_X, 1, MAX_WIDTH) * PANGO_SCALE);
  pango_layout_get_pixel_extents (layout, NULL, &text);

  snapshot = gtk_snapshot_new ();
  gsk_rounded_rect_init_from_rect (
      &outline, &GRAPHENE_RECT_INIT (0, 0, text.width + 2 * PADDING_X, text.height + 2 * PADDING_Y), RADIUS);
  gtk_snapshot_push_rounded_clip (snapshot, &outline);
  gtk_snapshot_append_color (snapshot, &ground, &outline.bounds);
  gtk_snapshot_pop (snapshot);
  gtk_snapshot_append_border (snapshot, &outline, (const float[]){ 1, 1, 1, 1 },
                              (const GdkRGBA[]){ rim, rim, rim, rim });
  gtk_snapshot_translate (snapshot, &GRAPHENE_POINT_INIT (PADDING_X - text.x, PADDING_Y));
  gtk_snapshot_append_layout (snapshot, layout, &ink);
  return gtk_snapshot_free_to_node (snapshot);
}
