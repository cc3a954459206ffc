/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Paints the damaged parts of a frame, and cuts them into squares that are each a render node. */

#include "app/map/map-picture.h"

/* In pixels of the map. Wayland's scales are multiples of 1/120, so this is whole on every screen. Smaller
 * squares fit a change more closely, and each costs a little in every frame. */
#define SIDE 120

/* Painting a part passes over all tiles, so more parts than this are painted as one. */
#define MAX_PARTS 6

typedef struct {
  cairo_surface_t *image;
  GskRenderNode *node;
} Square;

static void
clear_square (gpointer data)
{
  Square *square = data;

  gsk_render_node_unref (square->node);
  cairo_surface_destroy (square->image);
}

static void
release_square (gpointer square)
{
  if (square != NULL)
    g_atomic_rc_box_release_full (square, clear_square);
}

static int
count_squares (int length)
{
  return (length + SIDE - 1) / SIDE;
}

/* From squares to pixels of the screen. */
static cairo_rectangle_int_t
to_pixels (const AcrePictureOptions *options, cairo_rectangle_int_t squares)
{
  int left = acre_to_pixels (squares.x * SIDE, options->scale);
  int top = acre_to_pixels (squares.y * SIDE, options->scale);
  int right = acre_to_pixels (MIN ((squares.x + squares.width) * SIDE, options->width), options->scale);
  int bottom = acre_to_pixels (MIN ((squares.y + squares.height) * SIDE, options->height), options->scale);

  return (cairo_rectangle_int_t){ left, top, MAX (right - left, 1), MAX (bottom - top, 1) };
}

static guint32 *
row_of (cairo_surface_t *image, int y)
{
  return (guint32 *) (cairo_image_surface_get_data (image) +
                      (gsize) y * cairo_image_surface_get_stride (image));
}

/* GTK's cairo renderer copies every texture in every frame, even one outside the damage. */
static GskRenderNode *
new_cairo_node (cairo_surface_t *image, const graphene_rect_t *bounds)
{
  GskRenderNode *node = gsk_cairo_node_new (bounds);
  cairo_t *cr = gsk_cairo_node_get_draw_context (node);

  cairo_set_source_surface (cr, image, bounds->origin.x, bounds->origin.y);
  /* Smoothing a stretched picture would take longer than painting the one that replaces it. */
  cairo_pattern_set_filter (cairo_get_source (cr), CAIRO_FILTER_FAST);
  cairo_pattern_set_extend (cairo_get_source (cr), CAIRO_EXTEND_PAD);
  cairo_paint (cr);
  cairo_destroy (cr);
  return node;
}

/* The other renderers would upload a cairo node in every frame, and keep a texture. */
static GskRenderNode *
new_texture_node (cairo_surface_t *image, const graphene_rect_t *bounds)
{
  int width = cairo_image_surface_get_width (image), height = cairo_image_surface_get_height (image);
  gsize stride = cairo_image_surface_get_stride (image);
  g_autoptr (GBytes) bytes = NULL;
  g_autoptr (GdkTexture) texture = NULL;

  for (int y = 0; y < height; y++) {
    guint32 *row = row_of (image, y);

    for (int x = 0; x < width; x++)
      row[x] |= 0xFF000000;
  }
  bytes =
      g_bytes_new_with_free_func (row_of (image, 0), stride * height, (GDestroyNotify) cairo_surface_destroy,
                                  cairo_surface_reference (image));
  texture = gdk_memory_texture_new (width, height, GDK_MEMORY_DEFAULT, bytes, stride);
  return gsk_texture_node_new (texture, bounds);
}

static cairo_surface_t *
copy_image (cairo_surface_t *image)
{
  int width = cairo_image_surface_get_width (image), height = cairo_image_surface_get_height (image);
  cairo_surface_t *copy = cairo_image_surface_create (CAIRO_FORMAT_RGB24, width, height);

  for (int y = 0; y < height; y++)
    memcpy (row_of (copy, y), row_of (image, y), width * sizeof (guint32));
  cairo_surface_mark_dirty (copy);
  return copy;
}

/* Borrows the pixels of `part`, which lies at `whole` on the map. */
static cairo_surface_t *
view_image (cairo_surface_t *part, cairo_rectangle_int_t whole, cairo_rectangle_int_t place)
{
  int x = MIN (place.x - whole.x, whole.width - place.width),
      y = MIN (place.y - whole.y, whole.height - place.height);

  return cairo_image_surface_create_for_data ((guchar *) (row_of (part, y) + x), CAIRO_FORMAT_RGB24,
                                              place.width, place.height,
                                              cairo_image_surface_get_stride (part));
}

/* Takes the image. */
static Square *
new_square (cairo_surface_t *image, cairo_rectangle_int_t place, gboolean for_cairo)
{
  const graphene_rect_t bounds = GRAPHENE_RECT_INIT (place.x, place.y, place.width, place.height);
  Square *square = g_atomic_rc_box_new (Square);

  *square = (Square){ image, (for_cairo ? new_cairo_node : new_texture_node) (image, &bounds) };
  return square;
}

static gboolean
shows_the_same (const Square *square, cairo_surface_t *image)
{
  gsize length = cairo_image_surface_get_width (image) * sizeof (guint32);

  for (int y = 0; square != NULL && y < cairo_image_surface_get_height (image); y++) {
    if (memcmp (row_of (square->image, y), row_of (image, y), length) != 0)
      return FALSE;
  }
  return square != NULL;
}

static cairo_surface_t *
paint_part (const AcreScene *frame, cairo_rectangle_int_t place)
{
  cairo_surface_t *part = cairo_image_surface_create (CAIRO_FORMAT_RGB24, place.width, place.height);
  cairo_t *cr;

  cairo_surface_set_device_scale (part, frame->options.scale, frame->options.scale);
  cairo_surface_set_device_offset (part, -place.x, -place.y);
  cr = cairo_create (part);
  acre_scene_paint (frame, cr);
  cairo_destroy (cr);
  cairo_surface_flush (part);
  return part;
}

static void
repaint (AcreMapPicture *picture, cairo_rectangle_int_t squares)
{
  const AcrePictureOptions *options = &picture->frame->options;
  cairo_rectangle_int_t whole = to_pixels (options, squares);
  cairo_surface_t *part = paint_part (picture->frame, whole);

  for (int i = 0; i < squares.width * squares.height && cairo_surface_status (part) == CAIRO_STATUS_SUCCESS;
       i++) {
    int column = squares.x + i % squares.width, row = squares.y + i / squares.width;
    gpointer *slot = &picture->squares->pdata[row * count_squares (options->width) + column];
    cairo_rectangle_int_t place = to_pixels (options, (cairo_rectangle_int_t){ column, row, 1, 1 });
    cairo_surface_t *view = view_image (part, whole, place);

    if (!shows_the_same (*slot, view)) {
      release_square (*slot);
      *slot = new_square (copy_image (view), place, picture->for_cairo);
      picture->n_new_squares++;
    }
    cairo_surface_destroy (view);
  }
  cairo_surface_destroy (part);
}

static void
repaint_damage (AcreMapPicture *picture, const AcreScene *before)
{
  cairo_region_t *damage = acre_scene_find_damage (before, picture->frame, SIDE);
  int n_parts = cairo_region_num_rectangles (damage);
  cairo_rectangle_int_t squares;

  if (n_parts > MAX_PARTS) {
    cairo_region_get_extents (damage, &squares);
    repaint (picture, squares);
  } else {
    for (int i = 0; i < n_parts; i++) {
      cairo_region_get_rectangle (damage, i, &squares);
      repaint (picture, squares);
    }
  }
  cairo_region_destroy (damage);
}

static GskRenderNode *
join_squares (GPtrArray *squares)
{
  g_autoptr (GPtrArray) nodes = g_ptr_array_sized_new (squares->len);

  for (guint i = 0; i < squares->len; i++) {
    if (squares->pdata[i] != NULL)
      g_ptr_array_add (nodes, ((Square *) squares->pdata[i])->node);
  }
  return gsk_container_node_new ((GskRenderNode **) nodes->pdata, nodes->len);
}

static gboolean
has_same_grid (const AcreMapPicture *picture, const AcreMapPicture *other)
{
  const AcrePictureOptions *a = &picture->frame->options, *b = &other->frame->options;

  return a->width == b->width && a->height == b->height && a->scale == b->scale &&
         picture->for_cairo == other->for_cairo;
}

AcreMapPicture *
acre_map_picture_new (AcreScene *target, AcreScene *frame, const AcreMapPicture *earlier, gboolean for_cairo)
{
  AcreMapPicture *picture = g_atomic_rc_box_new (AcreMapPicture);

  *picture = (AcreMapPicture){ .target = acre_scene_ref (target),
                               .frame = frame,
                               .for_cairo = for_cairo,
                               .squares = g_ptr_array_new_with_free_func (release_square) };
  g_ptr_array_set_size (picture->squares,
                        count_squares (frame->options.width) * count_squares (frame->options.height));
  if (earlier != NULL && !has_same_grid (picture, earlier))
    earlier = NULL;
  for (guint i = 0; earlier != NULL && i < earlier->squares->len; i++) {
    if (earlier->squares->pdata[i] != NULL)
      picture->squares->pdata[i] = g_atomic_rc_box_acquire (earlier->squares->pdata[i]);
  }
  repaint_damage (picture, earlier != NULL ? earlier->frame : NULL);
  picture->node = join_squares (picture->squares);
  return picture;
}

AcreMapPicture *
acre_map_picture_ref (AcreMapPicture *picture)
{
  return g_atomic_rc_box_acquire (picture);
}

static void
clear_picture (gpointer data)
{
  AcreMapPicture *picture = data;

  gsk_render_node_unref (picture->node);
  g_ptr_array_unref (picture->squares);
  acre_scene_unref (picture->target);
  acre_scene_unref (picture->frame);
}

void
acre_map_picture_unref (AcreMapPicture *picture)
{
  g_atomic_rc_box_release_full (picture, clear_picture);
}
