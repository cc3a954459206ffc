/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The colours of the map, for light, dark and high-contrast themes. */

#include "render/palette.h"

#include <math.h>

#define BLACK 0x000000
#define WHITE 0xFFFFFF

/* What WCAG 2 asks of small text at level AA. */
#define MIN_TEXT_CONTRAST 4.5

/* As in Tree Colors, each level is a step further from the background in lightness and in chroma. Disks nest
 * deeper than the paper's trees, so the steps shrink by this factor: nearer 1 tells deep levels apart, at the
 * cost of the first ones. */
#define LEVEL_DECAY 0.72

/* Deeper levels look like the last. */
#define N_LEVELS 10

/* Amber turns brown at a lightness that suits the other hues, so the hues within reach of it go this share of
 * the way to white. More is brighter, and shows the levels less. */
#define AMBER 85
#define AMBER_HUE_RANGE 35
#define LIGHT_AMBER_LIFT 0.36
#define DARK_AMBER_LIFT 0.08

typedef struct {
  double first_lightness, last_lightness;
  double first_chroma, last_chroma;
  guint known[N_LEVELS][360];
} Ramp;

/* Each table has a row for the light theme and one for the dark. */
static Ramp branches[] = { { 0.930, 0.830, 0.035, 0.075 }, { 0.290, 0.365, 0.035, 0.055 } };
static Ramp leaves[] = { { 0.810, 0.715, 0.095, 0.125 }, { 0.460, 0.520, 0.095, 0.115 } };
static Ramp plain_branches[] = { { 0.960, 0.890 }, { 0.285, 0.360 } };

/* These tables avoid the middle greys, on which neither black nor white text reads well. */
static const AcreColor types[][ACRE_N_FILE_TYPES] = {
  { 0xBEBEBE, 0xE87542, 0xC87EC4, 0xFFDE53, 0xB5D9FF, 0x8A5B38, 0x7DD072, 0x69A1FB, 0x1B6F78 },
  { 0x5C5C5C, 0xE17942, 0x983D9A, 0xE0C555, 0x9CCBEA, 0x74440C, 0x54BD90, 0x2765CB, 0x279999 },
};

/* Warm is new. Lightness alone gives the order. */
static const AcreColor ages[][ACRE_N_AGES] = {
  { 0xFFE577, 0xF4BD6E, 0xEE927E, 0xC8769E, 0x7957AC, 0x434784, 0xC4C4C4 },
  { 0xF7E878, 0xF0B45C, 0xE78462, 0xC26890, 0x7951B6, 0x38448C, 0xA8A8A8 },
};

static const AcreFileType owner_colors[ACRE_N_OWNER_SLOTS + 1] = {
  ACRE_FILE_TYPE_PROGRAM, ACRE_FILE_TYPE_VIDEO,    ACRE_FILE_TYPE_CODE,  ACRE_FILE_TYPE_IMAGE,
  ACRE_FILE_TYPE_AUDIO,   ACRE_FILE_TYPE_DOCUMENT, ACRE_FILE_TYPE_OTHER,
};

static const AcreColor growths[][ACRE_N_GROWTHS] = {
  { 0x2564BC, 0x8FBDF0, 0xD0D0D0, 0xFBB066, 0xEE6A20 },
  { 0x74B2F7, 0x3564A4, 0x505050, 0x9A541D, 0xFF9A4D },
};

static int
row (AcreTheme theme)
{
  return theme.dark ? 1 : 0;
}

static AcreColor
compute_color (const Ramp *ramp, double hue, guint level)
{
  double height = 1 - pow (LEVEL_DECAY, level - 1);
  double lightness = ramp->first_lightness + (ramp->last_lightness - ramp->first_lightness) * height;
  double chroma = ramp->first_chroma + (ramp->last_chroma - ramp->first_chroma) * height;
  double off_amber = remainder (hue - AMBER, 360) / AMBER_HUE_RANGE;
  double lift = lightness > 0.6 ? LIGHT_AMBER_LIFT : DARK_AMBER_LIFT;

  if (chroma > 0)
    lightness += (1 - lightness) * lift * exp (-off_amber * off_amber);
  return acre_color_from_lch (lightness, chroma, hue);
}

/* Remembers each colour, with the top byte set: working one out takes longer than placing its tile. */
static AcreColor
color_at_level (Ramp *ramp, double hue, guint level)
{
  guint degree = (guint) (hue + 0.5) % 360, step = CLAMP (level, 1, N_LEVELS);
  guint *known = &ramp->known[step - 1][degree], color = g_atomic_int_get (known);

  if (color == 0) {
    color = 0xFF000000 | compute_color (ramp, degree, step);
    g_atomic_int_set (known, color);
  }
  return color & 0xFFFFFF;
}

AcreColor
acre_palette_background (AcreTheme theme)
{
  return theme.dark ? 0x1E1E1E : WHITE;
}

AcreColor
acre_palette_branch (AcreTheme theme, double hue, guint level)
{
  return color_at_level (&branches[row (theme)], hue, level);
}

AcreColor
acre_palette_leaf (AcreTheme theme, double hue, guint level)
{
  return color_at_level (&leaves[row (theme)], hue, level);
}

AcreColor
acre_palette_match (AcreTheme theme, double hue)
{
  return acre_color_from_lch (theme.dark ? 0.76 : 0.66, 0.17, hue);
}

AcreColor
acre_palette_plain_branch (AcreTheme theme, guint level)
{
  return color_at_level (&plain_branches[row (theme)], 0, level);
}

AcreColor
acre_palette_plain_leaf (AcreTheme theme)
{
  return theme.dark ? 0x393939 : 0xE2E2E2;
}

AcreColor
acre_palette_extra (AcreTheme theme)
{
  return theme.dark ? 0x4A4E57 : 0xC3C8D1;
}

AcreColor
acre_palette_border (AcreTheme theme, AcreColor fill)
{
  AcreColor border = 0;

  if (theme.high_contrast)
    return acre_palette_strong_border (theme, fill);

  /* Mixing in white or black would turn it grey. This takes it further from the background in its own hue. */
  for (int i = 0; i < 3; i++) {
    double channel = acre_color_channel (fill, i);

    border = border << 8 |
             (AcreColor) (255 * (theme.dark ? MIN (1.45 * channel, 1) : (0.2 + 0.69 * channel) * channel));
  }
  return border;
}

AcreColor
acre_palette_strong_border (AcreTheme theme, AcreColor fill)
{
  return acre_color_mix (theme.dark ? WHITE : BLACK, fill, theme.high_contrast ? 0.45 : 0.35);
}

AcreColor
acre_palette_unreadable (AcreTheme theme)
{
  return theme.dark ? 0x6E2A2A : 0xFBD0CB;
}

AcreColor
acre_palette_type (AcreTheme theme, AcreFileType type)
{
  return types[row (theme)][type];
}

AcreColor
acre_palette_age (AcreTheme theme, AcreAge age)
{
  return ages[row (theme)][age];
}

AcreColor
acre_palette_owner (AcreTheme theme, guint slot)
{
  return acre_palette_type (theme, owner_colors[slot]);
}

AcreColor
acre_palette_growth (AcreTheme theme, AcreGrowth growth)
{
  return growths[row (theme)][growth];
}

AcreColor
acre_palette_foreground (AcreTheme theme, AcreColor fill, gboolean faint)
{
  AcreColor pure = acre_color_contrast (fill, BLACK) > acre_color_contrast (fill, WHITE) ? BLACK : WHITE;

  if (theme.high_contrast)
    return pure;

  /* Text with some of the fill mixed in is less obtrusive. */
  for (int tenths = faint ? 4 : 1; tenths > 0; tenths--) {
    AcreColor foreground = acre_color_mix (pure, fill, tenths / 10.0);

    if (acre_color_contrast (foreground, fill) >= MIN_TEXT_CONTRAST)
      return foreground;
  }
  return pure;
}
