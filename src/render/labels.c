/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Puts a name and a size on every tile that has room for them.
 *
 * Labels cannot meet: a leaf's lies inside the leaf, and a header has no tile under it. Only a tag lies over
 * other tiles, and all that is inside its folder keeps clear of it. */

#include "config.h"

#include <glib/gi18n.h>
#include <math.h>

#include "render/scene-private.h"
#include "text/diff-text.h"
#include "text/text.h"

/* Between a name and its size on one line, and before the name in a header, in pixels. */
#define SPACE 6
#define HEADER_INDENT 5

/* In line heights: a narrower tile is not worth shaping text for. */
#define MIN_WIDTH 1.4

/* In line heights: a name that must be shortened keeps at least this much before its size gets any room. */
#define MIN_NAME_BESIDE_SIZE 6.0

/* In line heights: a leaf with less room than this has small text. */
#define SMALL_WIDTH 4.2
#define SMALL_HEIGHT 2.0

/* In line heights: a leaf with room for a square of this side has large text, unless it is too narrow. */
#define LARGE_SIDE 9.0
#define MIN_LARGE_WIDTH 7.5
#define MIN_LARGE_HEIGHT 4.0

/* The most names in the label of joined folders. */
#define MAX_CHAIN 5

/* A tag covers at most this share of its folder's box. */
#define MAX_TAG_SHARE 0.6

/* And at most this share of a large file, or the second if the folder had a tag in the last scene. More names
 * more folders, and makes the file look smaller. */
#define MAX_TAG_COVER 0.06
#define MAX_KEPT_TAG_COVER 0.08

typedef struct {
  AcreScene *scene;
  AcreTypesetter *typesetter;
  double line_heights[ACRE_N_TEXT_SIZES];
  guint32 cell;
  const char *name, *detail;
  AcreTextStyle style; /* of the name */
  double line_height;
  AcreBox tag;           /* the last one */
  guint32 tag_end;       /* the cell past those of its folder */
  GArray *large_files;   /* of the folder that is getting a tag */
  guint32 unnamed_trash; /* the last Trash, if no label has its name; or ACRE_NO_CELL */
} Labeller;

/* Those who ask for high contrast get no small text. */
static void
use_size (Labeller *labeller, AcreTextSize size)
{
  if (size == ACRE_TEXT_SMALL && labeller->scene->options.high_contrast)
    size = ACRE_TEXT_NORMAL;
  labeller->style = (AcreTextStyle){ size, labeller->scene->tiles[labeller->cell].is_folder };
  labeller->line_height = labeller->line_heights[size];
}

char *
acre_scene_dup_name (const AcreScene *scene, guint32 cell)
{
  guint32 merged = scene->map->cells[cell].merged;

  if (merged == 0)
    return acre_text_from_name (scene->tiles[cell].name);
  /* Translators: one cell of the map for entries that are too small to show one by one. */
  return g_strdup_printf (ngettext ("%'u small item", "%'u small items", merged), merged);
}

/* The Trash, if it is among the folders that share the cell's label. It is always the outermost of them. */
static guint32
find_joined_trash (const AcreScene *scene, guint32 cell)
{
  while (!scene->tiles[cell].is_trash && scene->tiles[scene->map->cells[cell].parent].joined)
    cell = scene->map->cells[cell].parent;
  return scene->tiles[cell].is_trash ? cell : ACRE_NO_CELL;
}

/* With the folders that have no label because this one all but fills them. A long chain loses its middle. */
static char *
dup_name (const AcreScene *scene, guint32 cell)
{
  guint32 trash = find_joined_trash (scene, cell);
  g_autofree char *own = acre_scene_dup_name (scene, trash != ACRE_NO_CELL ? trash : cell);
  GString *path = g_string_new (own);
  guint32 above = scene->map->cells[cell].parent;

  for (guint n_names = 1; trash == ACRE_NO_CELL && scene->tiles[above].joined; n_names++) {
    guint32 next = scene->map->cells[above].parent;

    if (n_names < MAX_CHAIN - 1 || !scene->tiles[next].joined) {
      g_autofree char *name = acre_scene_dup_name (scene, above);

      g_string_prepend (g_string_prepend_c (path, '/'), name);
    } else if (n_names == MAX_CHAIN - 1) {
      g_string_prepend (path, "…/");
    }
    above = next;
  }
  return g_string_free (path, FALSE);
}

/* Where the Trash has no room for a label, its contents carry its name, so that they do not pass for ordinary
 * files. */
static char *
dup_label_name (const Labeller *labeller)
{
  const AcreScene *scene = labeller->scene;
  guint32 cell = labeller->cell, trash = labeller->unnamed_trash;
  g_autofree char *name = dup_name (scene, cell);

  if (trash == ACRE_NO_CELL || cell >= scene->map->cells[trash].end ||
      find_joined_trash (scene, cell) == trash)
    return g_steal_pointer (&name);
  return g_strconcat (scene->tiles[trash].name, "/", name, NULL);
}

char *
acre_tile_dup_detail (const AcreScene *scene, const AcreTile *tile)
{
  g_autofree char *size = NULL;

  if (acre_tile_has_no_size (tile))
    return g_strdup (tile->note);
  if (tile->growth != 0)
    return acre_text_from_growth (tile->growth, scene->options.metric);
  size = acre_text_from_size (tile->size, scene->options.metric);
  return g_strconcat (tile->incomplete ? "≥ " : "", size, NULL);
}

/* A size is shown whole or not at all. */
static AcreLine *
set_whole (const Labeller *labeller, const char *text, double max_width)
{
  g_autoptr (AcreLine) line =
      acre_typesetter_set (labeller->typesetter, text, (AcreTextStyle){ labeller->style.size }, G_MAXINT);

  return acre_line_width (line) <= max_width ? g_steal_pointer (&line) : NULL;
}

static AcreLine *
set_name (const Labeller *labeller, double max_width)
{
  guint32 merged = labeller->scene->map->cells[labeller->cell].merged;
  g_autofree char *brief = NULL;
  AcreLine *line;

  if (merged == 0)
    return acre_typesetter_set (labeller->typesetter, labeller->name, labeller->style, max_width);

  line = set_whole (labeller, labeller->name, max_width);
  if (line != NULL)
    return line;
  brief = g_strdup_printf (ngettext ("%'u item", "%'u items", merged), merged);
  return set_whole (labeller, brief, max_width);
}

static AcreLine *
set_detail (const Labeller *labeller, double max_width)
{
  if (acre_tile_has_no_size (&labeller->scene->tiles[labeller->cell]))
    return acre_typesetter_set (labeller->typesetter, labeller->detail,
                                (AcreTextStyle){ labeller->style.size }, max_width);
  return set_whole (labeller, labeller->detail, max_width);
}

static void
add_label (const Labeller *labeller, AcreLine *line, double x, double y, gboolean faint)
{
  AcreScene *scene = labeller->scene;
  const AcreTile *tile = &scene->tiles[labeller->cell];
  AcreTheme theme = acre_scene_theme (scene);
  AcreLabel label = {
    .cell = labeller->cell,
    .line = acre_line_ref (line),
    .box = { floor (x), floor (y), floor (x) + acre_line_width (line), floor (y) + labeller->line_height },
    .foreground = acre_palette_foreground (theme, tile->fill,
                                           faint || (scene->shows_matches && tile->match == ACRE_MATCH_NONE)),
  };

  scene->tiles[labeller->cell].labelled = TRUE;
  g_array_append_val (scene->labels, label);
}

/* The name, and the size after it if both have room. */
typedef struct {
  AcreLine *name, *detail;
  double width;
} TextRow;

static void
row_clear (TextRow *row)
{
  g_clear_pointer (&row->name, acre_line_unref);
  g_clear_pointer (&row->detail, acre_line_unref);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (TextRow, row_clear)

static TextRow
set_row (const Labeller *labeller, double max_width)
{
  g_autoptr (AcreLine) whole = set_name (labeller, G_MAXINT);
  double kept = MIN (acre_line_width (whole), MIN_NAME_BESIDE_SIZE * labeller->line_height);
  TextRow row = { .detail =
                      max_width > kept + SPACE ? set_detail (labeller, max_width - kept - SPACE) : NULL };

  row.width = row.detail != NULL ? acre_line_width (row.detail) + SPACE : 0;
  row.name = set_name (labeller, max_width - row.width);
  if (row.name != NULL)
    row.width += acre_line_width (row.name);
  return row;
}

static void
add_row (const Labeller *labeller, const TextRow *row, double x, double y)
{
  gboolean mirrored = labeller->scene->options.right_to_left;

  add_label (labeller, row->name, mirrored ? x + row->width - acre_line_width (row->name) : x, y, FALSE);
  if (row->detail != NULL)
    add_label (labeller, row->detail, mirrored ? x : x + row->width - acre_line_width (row->detail), y, TRUE);
}

/* Cuts the box back to its largest part that the tag of a folder above does not cover. */
static AcreBox
clear_of_tag (const Labeller *labeller, AcreBox box)
{
  AcreBox tag = labeller->tag, parts[] = { box, box, box, box }, best = { 0 };

  if (!acre_boxes_overlap (tag, box))
    return box;
  parts[0].top = tag.bottom;
  parts[1].bottom = tag.top;
  parts[2].left = tag.right;
  parts[3].right = tag.left;
  for (gsize i = 0; i < G_N_ELEMENTS (parts); i++) {
    if (acre_box_height (parts[i]) >= labeller->line_height &&
        acre_box_area (parts[i]) > acre_box_area (best))
      best = parts[i];
  }
  return best;
}

static AcreBox
find_text_box (const Labeller *labeller, double padding, int n_lines)
{
  AcreShape shape = acre_scene_shape (labeller->scene, labeller->cell);
  g_autoptr (AcreLine) name = set_name (labeller, G_MAXINT);
  g_autoptr (AcreLine) detail = set_detail (labeller, G_MAXINT);
  double width = n_lines > 1 ? MAX (acre_line_width (name), acre_line_width (detail))
                             : acre_line_width (name) + SPACE + acre_line_width (detail);

  return clear_of_tag (labeller,
                       acre_shape_find_text_box (shape, width + 2 * padding, labeller->line_height, n_lines));
}

/* Returns how many lines the name takes, which may be none. */
static guint
set_wrapped_name (const Labeller *labeller, double width, guint max_lines, AcreLine **lines)
{
  const AcreTile *tile = &labeller->scene->tiles[labeller->cell];
  gsize cut = max_lines > 1 && tile->kind != ACRE_TILE_MERGED
                  ? acre_typesetter_find_break (labeller->typesetter, labeller->name, labeller->style, width)
                  : 0;

  if (cut > 0) {
    g_autofree char *head = g_strchomp (g_strndup (labeller->name, cut));
    g_autoptr (AcreLine) first = acre_typesetter_set (labeller->typesetter, head, labeller->style, width);
    g_autoptr (AcreLine) second =
        acre_typesetter_set (labeller->typesetter, labeller->name + cut, labeller->style, width);

    if (first != NULL && second != NULL) {
      lines[0] = g_steal_pointer (&first);
      lines[1] = g_steal_pointer (&second);
      return 2;
    }
  }
  lines[0] = set_name (labeller, width);
  return lines[0] != NULL;
}

/* Larger cells have larger text, which leads the eye to them. Tiles of one size are set alike. */
static AcreBox
fit_leaf (Labeller *labeller)
{
  AcreBox box = labeller->scene->tiles[labeller->cell].box, text_box;
  double unit = labeller->line_heights[ACRE_TEXT_NORMAL];
  gboolean small = acre_box_width (box) < SMALL_WIDTH * unit || acre_box_height (box) < SMALL_HEIGHT * unit;

  use_size (labeller, small ? ACRE_TEXT_SMALL : ACRE_TEXT_NORMAL);
  text_box = find_text_box (labeller, ACRE_LABEL_PADDING, 2);
  if (sqrt (acre_box_area (text_box)) >= LARGE_SIDE * unit &&
      acre_box_width (text_box) >= MIN_LARGE_WIDTH * unit &&
      acre_box_height (text_box) >= MIN_LARGE_HEIGHT * unit)
    use_size (labeller, ACRE_TEXT_LARGE);
  else if (acre_box_width (text_box) < SMALL_WIDTH * unit)
    use_size (labeller, ACRE_TEXT_SMALL);
  return text_box;
}

static void
label_leaf (const Labeller *labeller, AcreBox text_box)
{
  double width = acre_box_width (text_box) - 2 * ACRE_LABEL_PADDING, height = labeller->line_height;
  double x = (text_box.left + text_box.right) / 2, y = (text_box.top + text_box.bottom) / 2;
  guint max_lines = acre_box_height (text_box) / height, n_name_lines, n_lines;
  g_autoptr (AcreLine) detail = NULL;
  AcreLine *lines[3];

  if (max_lines < 2) {
    g_auto (TextRow) row = set_row (labeller, width);

    if (row.name != NULL)
      add_row (labeller, &row, x - row.width / 2, y - height / 2);
    return;
  }

  detail = set_detail (labeller, width);
  n_lines = n_name_lines = set_wrapped_name (labeller, width, max_lines - (detail != NULL), lines);
  if (n_lines > 0 && detail != NULL)
    lines[n_lines++] = g_steal_pointer (&detail);
  for (guint i = 0; i < n_lines; i++) {
    add_label (labeller, lines[i], x - acre_line_width (lines[i]) / 2, y + (i - n_lines / 2.0) * height,
               i >= n_name_lines);
    acre_line_unref (lines[i]);
  }
}

/* Large text only where it shows the whole name and the size. */
static TextRow
set_header (Labeller *labeller, double max_width)
{
  if (labeller->scene->tiles[labeller->cell].frame.large_header) {
    TextRow row;

    use_size (labeller, ACRE_TEXT_LARGE);
    row = set_row (labeller, G_MAXINT);
    if (row.width <= max_width)
      return row;
    row_clear (&row);
  }
  use_size (labeller, ACRE_TEXT_NORMAL);
  return set_row (labeller, max_width);
}

static void
label_header (Labeller *labeller)
{
  AcreBox text_box = clear_of_tag (labeller, labeller->scene->tiles[labeller->cell].title);
  g_auto (TextRow) row =
      set_header (labeller, acre_box_width (text_box) - HEADER_INDENT - ACRE_LABEL_PADDING);
  double x = labeller->scene->options.right_to_left ? text_box.right - HEADER_INDENT - row.width
                                                    : text_box.left + HEADER_INDENT;

  if (row.name != NULL)
    add_row (labeller, &row, x, (text_box.top + text_box.bottom - labeller->line_height) / 2);
}

static gboolean
hides_large_file (const Labeller *labeller, AcreBox tag)
{
  const AcreScene *scene = labeller->scene;
  double most = scene->tiles[labeller->cell].was_tagged ? MAX_KEPT_TAG_COVER : MAX_TAG_COVER;

  for (guint i = 0; i < labeller->large_files->len; i++) {
    AcreShape file = acre_scene_shape (scene, g_array_index (labeller->large_files, guint32, i));

    if (acre_shape_area_in (file, tag) > most * acre_shape_area (file))
      return TRUE;
  }
  return FALSE;
}

/* Tries the corners of the text box, first those at the top and where the text starts. */
static gboolean
place_tag (const Labeller *labeller, AcreBox text_box, double width, AcreBox *tag)
{
  for (int corner = 0; corner < 4; corner++) {
    gboolean at_right = corner % 2 == !labeller->scene->options.right_to_left;
    double left = at_right ? text_box.right - width : text_box.left;
    double top = corner < 2 ? text_box.top : text_box.bottom - labeller->line_height;

    *tag = (AcreBox){ left, top, left + width, top + labeller->line_height };
    if (!hides_large_file (labeller, *tag))
      return TRUE;
  }
  return FALSE;
}

/* Draws a tag in the folder's own colour, in a corner of its best text box. It is shortened until it fits. */
static void
label_tag (Labeller *labeller)
{
  AcreTile *tile = &labeller->scene->tiles[labeller->cell];
  AcreBox text_box = find_text_box (labeller, ACRE_LABEL_PADDING, 1), tag;
  double width =
      MIN (acre_box_width (text_box), MAX_TAG_SHARE * acre_box_area (tile->box) / labeller->line_height);

  acre_scene_list_large_files (labeller->scene, labeller->cell, labeller->large_files);
  do {
    g_auto (TextRow) row = set_row (labeller, width - 2 * ACRE_LABEL_PADDING);

    if (row.name == NULL)
      return;
    width = row.width + 2 * ACRE_LABEL_PADDING;
    if (place_tag (labeller, text_box, width, &tag)) {
      tile->tagged = TRUE;
      tile->title = labeller->tag = tag;
      labeller->tag_end = labeller->scene->map->cells[labeller->cell].end;
      add_row (labeller, &row, tag.left + ACRE_LABEL_PADDING, tag.top);
    }
    width -= labeller->line_height;
  } while (!tile->tagged && width >= MIN_WIDTH * labeller->line_height);
}

void
acre_scene_label (AcreScene *scene, AcreTypesetter *typesetter)
{
  g_autoptr (GArray) large_files = g_array_new (FALSE, FALSE, sizeof (guint32));
  Labeller labeller = { scene, typesetter, .large_files = large_files, .unnamed_trash = ACRE_NO_CELL };

  for (int size = 0; size < ACRE_N_TEXT_SIZES; size++)
    labeller.line_heights[size] = acre_typesetter_line_height (typesetter, size);

  for (guint32 cell = 1; cell < scene->map->n_cells; cell++) {
    const AcreTile *tile = &scene->tiles[cell];
    g_autofree char *name = NULL, *detail = NULL;
    guint n_labels = scene->labels->len;

    labeller.cell = cell;
    if (tile->is_trash)
      labeller.unnamed_trash = cell;
    use_size (&labeller, ACRE_TEXT_SMALL);
    if (tile->joined || acre_box_height (tile->box) < labeller.line_height ||
        acre_box_width (tile->box) < MIN_WIDTH * labeller.line_height)
      continue;

    name = dup_label_name (&labeller);
    detail = acre_tile_dup_detail (scene, tile);
    labeller.name = name;
    labeller.detail = detail;
    if (tile->kind != ACRE_TILE_BRANCH) {
      label_leaf (&labeller, fit_leaf (&labeller));
    } else if (acre_box_width (tile->title) > 0) {
      use_size (&labeller, ACRE_TEXT_NORMAL);
      label_header (&labeller);
    } else if (cell >= labeller.tag_end) {
      /* Nested tags would hide all of the tiles, and not show which folder holds which. */
      label_tag (&labeller);
    }
    if (scene->labels->len > n_labels && find_joined_trash (scene, cell) != ACRE_NO_CELL)
      labeller.unnamed_trash = ACRE_NO_CELL;
  }
}
