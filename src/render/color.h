/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Colours, and the arithmetic on them. */

#pragma once

#include <glib.h>

/* sRGB, as 0xRRGGBB. */
typedef guint32 AcreColor;

/* From OKLCh: lightness from 0 to 1, chroma up to about 0.3, hue in degrees. A colour that no screen can show
 * loses chroma, and keeps its lightness and hue. */
AcreColor acre_color_from_lch (double lightness, double chroma, double hue);

/* `a` at a share of 0, `b` at 1. */
static inline AcreColor
acre_color_mix (AcreColor a, AcreColor b, double share)
{
  guint32 over = 256 * CLAMP (share, 0, 1), under = 256 - over;

  return (((a & 0xFF00FF) * under + (b & 0xFF00FF) * over) >> 8 & 0xFF00FF) |
         (((a & 0x00FF00) * under + (b & 0x00FF00) * over) >> 8 & 0x00FF00);
}

/* The contrast ratio of WCAG 2, from 1 to 21. */
double acre_color_contrast (AcreColor a, AcreColor b);

/* Channel 0 is red, 1 green and 2 blue; the result is from 0 to 1. */
static inline double
acre_color_channel (AcreColor color, int channel)
{
  return ((color >> (16 - 8 * channel)) & 0xFF) / 255.0;
}
