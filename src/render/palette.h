/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Which colour stands for what, in each theme. */

#pragma once

#include "query/query.h"
#include "render/color.h"

typedef struct {
  gboolean dark;
  gboolean high_contrast;
} AcreTheme;

typedef enum {
  ACRE_AGE_DAY,
  ACRE_AGE_WEEK,
  ACRE_AGE_MONTH,
  ACRE_AGE_YEAR,
  ACRE_AGE_THREE_YEARS,
  ACRE_AGE_OLDER,
  ACRE_AGE_UNKNOWN,
  ACRE_N_AGES,
} AcreAge;

typedef enum {
  ACRE_GROWTH_HALVED,
  ACRE_GROWTH_SHRANK,
  ACRE_GROWTH_NONE,
  ACRE_GROWTH_GREW,
  ACRE_GROWTH_DOUBLED,
  ACRE_N_GROWTHS,
} AcreGrowth;

/* So many owners have a colour of their own; this slot itself is for all the others. */
#define ACRE_N_OWNER_SLOTS 6

AcreColor acre_palette_background (AcreTheme theme);

/* Tree Colors. `level` is 1 for the cells that tile the map, and one more inside each frame. */
AcreColor acre_palette_branch (AcreTheme theme, double hue, guint level);
AcreColor acre_palette_leaf (AcreTheme theme, double hue, guint level);
/* A leaf that matches a search. */
AcreColor acre_palette_match (AcreTheme theme, double hue);

/* Greys, for what has no colour to show. */
AcreColor acre_palette_plain_branch (AcreTheme theme, guint level);
AcreColor acre_palette_plain_leaf (AcreTheme theme);

/* The line round a frame of that colour. */
AcreColor acre_palette_border (AcreTheme theme, AcreColor fill);
/* A line that stands out whatever the colour: round what a search found, and with high contrast every border.
 */
AcreColor acre_palette_strong_border (AcreTheme theme, AcreColor fill);

AcreColor acre_palette_unreadable (AcreTheme theme);
/* Space that is taken, but by no entry. */
AcreColor acre_palette_extra (AcreTheme theme);

/* Within each of these sets, the colours stay apart for every common kind of colour blindness. */
AcreColor acre_palette_type (AcreTheme theme, AcreFileType type);
AcreColor acre_palette_age (AcreTheme theme, AcreAge age);
AcreColor acre_palette_owner (AcreTheme theme, guint slot);
AcreColor acre_palette_growth (AcreTheme theme, AcreGrowth growth);

/* For text on the fill, with a contrast of at least 4.5. Faint text is for what matters less. */
AcreColor acre_palette_foreground (AcreTheme theme, AcreColor fill, gboolean faint);
