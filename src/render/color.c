/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Converts, mixes and compares colours. */

#include "render/color.h"

#include <math.h>

/* How much chroma survives each try at fitting a colour on the screen: nearer 1 is more vivid, and slower. */
#define GAMUT_STEP 0.93

/* Björn Ottosson's OKLab to linear sRGB. Returns whether the colour exists there. */
static gboolean
to_linear (double lightness, double a, double b, double rgb[3])
{
  double l = lightness + 0.3963377774 * a + 0.2158037573 * b;
  double m = lightness - 0.1055613458 * a - 0.0638541728 * b;
  double s = lightness - 0.0894841775 * a - 1.2914855480 * b;

  l = l * l * l;
  m = m * m * m;
  s = s * s * s;
  rgb[0] = 4.0767416621 * l - 3.3077115913 * m + 0.2309699292 * s;
  rgb[1] = -1.2684380046 * l + 2.6097574011 * m - 0.3413193965 * s;
  rgb[2] = -0.0041960863 * l - 0.7034186147 * m + 1.7076147010 * s;
  return MIN (rgb[0], MIN (rgb[1], rgb[2])) >= 0 && MAX (rgb[0], MAX (rgb[1], rgb[2])) <= 1;
}

AcreColor
acre_color_from_lch (double lightness, double chroma, double hue)
{
  double a = cos (hue * G_PI / 180), b = sin (hue * G_PI / 180);
  AcreColor color = 0;
  double rgb[3];

  while (!to_linear (lightness, chroma * a, chroma * b, rgb) && chroma > 0.001)
    chroma *= GAMUT_STEP;

  for (int i = 0; i < 3; i++) {
    double light = CLAMP (rgb[i], 0, 1);
    double encoded = light <= 0.0031308 ? 12.92 * light : 1.055 * pow (light, 1 / 2.4) - 0.055;

    color = color << 8 | (AcreColor) lrint (255 * encoded);
  }
  return color;
}

static double
luminance (AcreColor color)
{
  static const double weights[] = { 0.2126, 0.7152, 0.0722 };
  double sum = 0;

  for (int i = 0; i < 3; i++) {
    double encoded = acre_color_channel (color, i);

    sum += weights[i] * (encoded <= 0.04045 ? encoded / 12.92 : pow ((encoded + 0.055) / 1.055, 2.4));
  }
  return sum;
}

double
acre_color_contrast (AcreColor a, AcreColor b)
{
  double first = luminance (a) + 0.05, second = luminance (b) + 0.05;

  return MAX (first, second) / MIN (first, second);
}
