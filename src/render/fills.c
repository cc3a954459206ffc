/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Colours each tile, and lists what the colours mean. */

#include "config.h"

#include <glib/gi18n.h>

#include "render/classes.h"
#include "render/scene-private.h"
#include "text/text.h"

/* How much of its colour a tile has: a frame round what grew or shrank; a tile of many files of which only
 * some match a search; and a merged tile, which is fainter than the entries that can be selected. */
#define FRAME_TINT 0.3
#define PARTIAL_MATCH_TINT 0.55
#define MERGED_TINT 0.6

/* Free space is all but the background. */
#define FREE_TINT 0.4

static gboolean
shows_folders (const AcreScene *scene)
{
  return !scene->shows_growth && scene->options.coloring == ACRE_COLORING_FOLDER;
}

static AcreColor
class_color (const AcreScene *scene, guint class)
{
  if (scene->shows_growth)
    return acre_palette_growth (acre_scene_theme (scene), class);
  if (scene->options.coloring == ACRE_COLORING_TYPE)
    return acre_palette_type (acre_scene_theme (scene), class);
  if (scene->options.coloring == ACRE_COLORING_AGE)
    return acre_palette_age (acre_scene_theme (scene), class);
  return acre_palette_owner (acre_scene_theme (scene), class);
}

static AcreColor
branch_fill (const AcreScene *scene, const AcreTile *tile)
{
  AcreColor plain;

  if (shows_folders (scene) && (scene->options.matches == NULL || tile->match == ACRE_MATCH_SELF))
    return acre_palette_branch (acre_scene_theme (scene), acre_hues_middle (tile->hues), tile->level);

  /* In a search, what does not match is as faint as possible. */
  plain =
      acre_palette_plain_branch (acre_scene_theme (scene), scene->options.matches != NULL ? 1 : tile->level);
  if (tile->growth == 0)
    return plain;
  return acre_color_mix (plain, class_color (scene, tile->growth > 0 ? ACRE_GROWTH_GREW : ACRE_GROWTH_SHRANK),
                         FRAME_TINT);
}

static AcreColor
leaf_fill (const AcreScene *scene, const AcreTile *tile, guint class)
{
  AcreTheme theme = acre_scene_theme (scene);
  gboolean searching = scene->options.matches != NULL;
  double hue = acre_hues_middle (tile->hues);
  AcreColor color;

  if (searching && tile->match == ACRE_MATCH_NONE)
    return acre_palette_plain_leaf (theme);
  if (!searching && tile->kind == ACRE_TILE_SKIPPED)
    return acre_palette_plain_leaf (theme);
  if (!searching && tile->kind == ACRE_TILE_UNREADABLE)
    return acre_palette_unreadable (theme);

  if (!shows_folders (scene))
    color = class_color (scene, class);
  else if (searching)
    color = acre_palette_match (theme, hue);
  else if (tile->kind == ACRE_TILE_MERGED)
    color = acre_color_mix (acre_palette_branch (theme, hue, tile->level - 1),
                            acre_palette_leaf (theme, hue, tile->level), MERGED_TINT);
  else
    color = acre_palette_leaf (theme, hue, tile->level);

  if (tile->match == ACRE_MATCH_BELOW)
    return acre_color_mix (acre_palette_plain_leaf (theme), color, PARTIAL_MATCH_TINT);
  return color;
}

static AcreColor
extra_fill (const AcreScene *scene, const AcreExtraCell *extra)
{
  AcreTheme theme = acre_scene_theme (scene);

  if (extra->is_free)
    return acre_color_mix (acre_palette_background (theme), acre_palette_plain_leaf (theme), FREE_TINT);
  return scene->options.matches != NULL ? acre_palette_plain_leaf (theme) : acre_palette_extra (theme);
}

static void
add_swatch (AcreScene *scene, const char *title, AcreColor color)
{
  AcreSwatch swatch = { g_string_chunk_insert (scene->strings, title), color };

  g_array_append_val (scene->legend, swatch);
}

static void
list_classes (AcreScene *scene, const guint32 *owners, guint used)
{
  /* Translators: the legend of a map coloured by how much each file grew. */
  const char *const growths[] = { _ ("Halved or less"), _ ("Shrank"), _ ("Unchanged"), _ ("Grew"),
                                  _ ("New or doubled") };
  /* Translators: the legend of a map coloured by when each file was last changed. */
  const char *const ages[] = { _ ("Past day"),     _ ("Past week"), _ ("Past month"), _ ("Past year"),
                               _ ("Past 3 years"), _ ("Older"),     _ ("Unknown") };

  if (scene->shows_growth) {
    for (guint i = ACRE_N_GROWTHS; i-- > 0;)
      add_swatch (scene, growths[i], class_color (scene, i));
  } else if (scene->options.coloring == ACRE_COLORING_TYPE) {
    for (guint i = 1; i <= ACRE_N_FILE_TYPES; i++)
      add_swatch (scene, acre_file_type_title (i % ACRE_N_FILE_TYPES),
                  class_color (scene, i % ACRE_N_FILE_TYPES));
  } else if (scene->options.coloring == ACRE_COLORING_AGE) {
    for (guint i = 0; i < ACRE_N_AGES; i++) {
      if (i != ACRE_AGE_UNKNOWN || used & 1U << i)
        add_swatch (scene, ages[i], class_color (scene, i));
    }
  } else {
    for (guint i = 0; i < ACRE_N_OWNER_SLOTS && owners[i] != ACRE_NO_OWNER; i++)
      add_swatch (scene, acre_text_from_owner (owners[i]), class_color (scene, i));
    if (used & 1U << ACRE_N_OWNER_SLOTS)
      /* Translators: in the legend of a map coloured by owner, the users who have no colour of their own. */
      add_swatch (scene, scene->legend->len == ACRE_N_OWNER_SLOTS ? _ ("Other users") : _ ("Unknown"),
                  class_color (scene, ACRE_N_OWNER_SLOTS));
  }
}

void
acre_scene_color (AcreScene *scene, const AcreTree *tree)
{
  guint32 owners[ACRE_N_OWNER_SLOTS] = { 0 };
  g_autofree guint32 *classes = NULL;
  guint used = 0;

  if (!shows_folders (scene) && !scene->shows_growth)
    classes = acre_scene_classify (scene, tree, owners);

  scene->tiles[0].fill = acre_palette_background (acre_scene_theme (scene));
  for (guint32 cell = 1; cell < scene->map->n_cells; cell++) {
    AcreTile *tile = &scene->tiles[cell];
    guint class = classes != NULL ? classes[cell] : acre_tile_growth (tile);

    if (tile->kind == ACRE_TILE_EXTRA)
      tile->fill = extra_fill (scene, acre_scene_get_extra_cell (scene, cell));
    else
      tile->fill =
          tile->kind == ACRE_TILE_BRANCH ? branch_fill (scene, tile) : leaf_fill (scene, tile, class);
    if (tile->kind == ACRE_TILE_LEAF || tile->kind == ACRE_TILE_MERGED)
      used |= 1U << class;
  }

  /* The labels say what the colours of folders mean. */
  if (!shows_folders (scene))
    list_classes (scene, owners, used);
}
