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

/* Yellow turns olive at a lightness that suits the other hues, so on a light map the hues within reach of it
 * go this share of the way to white. More is fresher, and shows the levels less. */
#define YELLOW 100
#define YELLOW_REACH 42
#define YELLOW_LIFT 0.42

typedef struct {
  double first_lightness, last_lightness;
  double first_chroma, last_chroma;
} Ramp;

/* Each table has a row for the light theme and one for the dark. */
static const Ramp branches[] = { { 0.930, 0.830, 0.035, 0.075 }, { 0.300, 0.400, 0.035, 0.060 } };
static const Ramp leaves[] = { { 0.810, 0.715, 0.095, 0.125 }, { 0.440, 0.520, 0.085, 0.110 } };
static const Ramp plain_branches[] = { { 0.945, 0.850 }, { 0.300, 0.390 } };
static const Ramp plain_leaves[] = { { 0.890, 0.810 }, { 0.360, 0.430 } };

static const AcreColour types[][ACRE_N_FILE_TYPES] = {
  { 0xBDBCBA, 0xE8743B, 0xB5508F, 0xF6D95B, 0x9CD3F7, 0x9A6A3F, 0x6FD6A8, 0x5B97E5, 0x1F8577 },
  { 0x7C7B7A, 0xC9622F, 0x9C4079, 0xD9BE4C, 0x86B9DB, 0x74502E, 0x5BB78E, 0x4179C4, 0x176358 },
};

/* Warm is new. Lightness alone gives the order. */
static const AcreColour ages[][ACRE_N_AGES] = {
  { 0xFDE76B, 0xFDB456, 0xEE8467, 0xC4668C, 0x855AA3, 0x474A8A, 0xC4C3C1 },
  { 0xF0DB62, 0xEBA44C, 0xD67259, 0xA95377, 0x6F478B, 0x383B72, 0x858483 },
};

static const AcreFileType owner_colours[ACRE_N_OWNER_SLOTS + 1] = {
  ACRE_FILE_TYPE_PROGRAM, ACRE_FILE_TYPE_VIDEO,    ACRE_FILE_TYPE_CODE,  ACRE_FILE_TYPE_IMAGE,
  ACRE_FILE_TYPE_AUDIO,   ACRE_FILE_TYPE_DOCUMENT, ACRE_FILE_TYPE_OTHER,
};

static const AcreColour growths[][ACRE_N_GROWTHS] = {
  { 0x2B74CF, 0x8FBDF0, 0xCFCECC, 0xFBB066, 0xDD5A12 },
  { 0x74B2F7, 0x3A6BA8, 0x555555, 0xA8622A, 0xFF9A4D },
};

static int
row (AcreTheme theme)
{
  return theme.dark ? 1 : 0;
}

static AcreColour
climb (const Ramp *ramp, double hue, guint level)
{
  double height = 1 - pow (LEVEL_DECAY, MAX (level, 1) - 1);
  double lightness = ramp->first_lightness + (ramp->last_lightness - ramp->first_lightness) * height;
  double chroma = ramp->first_chroma + (ramp->last_chroma - ramp->first_chroma) * height;
  double off_yellow = remainder (hue - YELLOW, 360) / YELLOW_REACH;

  if (chroma > 0 && lightness > 0.6)
    lightness += (1 - lightness) * YELLOW_LIFT * exp (-off_yellow * off_yellow);
  return acre_colour_from_lch (lightness, chroma, hue);
}

AcreColour
acre_palette_background (AcreTheme theme)
{
  return theme.dark ? 0x1E1E1E : WHITE;
}

AcreColour
acre_palette_branch (AcreTheme theme, double hue, guint level)
{
  return climb (&branches[row (theme)], hue, level);
}

AcreColour
acre_palette_leaf (AcreTheme theme, double hue, guint level)
{
  return climb (&leaves[row (theme)], hue, level);
}

AcreColour
acre_palette_found (AcreTheme theme, double hue)
{
  return acre_colour_from_lch (theme.dark ? 0.76 : 0.66, 0.17, hue);
}

AcreColour
acre_palette_plain_branch (AcreTheme theme, guint level)
{
  return climb (&plain_branches[row (theme)], 0, level);
}

AcreColour
acre_palette_plain_leaf (AcreTheme theme, guint level)
{
  return climb (&plain_leaves[row (theme)], 0, level);
}

AcreColour
acre_palette_rim (AcreTheme theme, AcreColour fill)
{
  AcreColour rim = 0;

  if (theme.high_contrast)
    return theme.dark ? WHITE : BLACK;

  /* Mixing in white or black would turn it grey. This takes it further from the background in its own hue. */
  for (int i = 0; i < 3; i++) {
    double channel = acre_colour_channel (fill, i);

    rim = rim << 8 |
          (AcreColour) (255 * (theme.dark ? MIN (1.45 * channel, 1) : (0.2 + 0.69 * channel) * channel));
  }
  return rim;
}

AcreColour
acre_palette_unreadable (AcreTheme theme)
{
  return theme.dark ? 0x6E2A2A : 0xFBD0CB;
}

AcreColour
acre_palette_type (AcreTheme theme, AcreFileType type)
{
  return types[row (theme)][type];
}

AcreColour
acre_palette_age (AcreTheme theme, AcreAge age)
{
  return ages[row (theme)][age];
}

AcreColour
acre_palette_owner (AcreTheme theme, guint slot)
{
  return acre_palette_type (theme, owner_colours[slot]);
}

AcreColour
acre_palette_growth (AcreTheme theme, AcreGrowth growth)
{
  return growths[row (theme)][growth];
}

AcreColour
acre_palette_ink (AcreTheme theme, AcreColour fill, gboolean faint)
{
  AcreColour pure = acre_colour_contrast (fill, BLACK) > acre_colour_contrast (fill, WHITE) ? BLACK : WHITE;

  if (theme.high_contrast)
    return pure;

  /* Ink with some of the fill in it sits more quietly on the map. */
  for (int tenths = faint ? 4 : 1; tenths > 0; tenths--) {
    AcreColour ink = acre_colour_mix (pure, fill, tenths / 10.0);

    if (acre_colour_contrast (ink, fill) >= MIN_TEXT_CONTRAST)
      return ink;
  }
  return pure;
}
