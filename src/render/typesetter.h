/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Sets lines of text with Pango, and keeps them as glyphs that any thread can paint. */

#pragma once

#include <pango/pangocairo.h>

typedef enum {
  ACRE_TEXT_NORMAL,
  ACRE_TEXT_SMALL,
  ACRE_TEXT_LARGE,
  ACRE_N_TEXT_SIZES,
} AcreTextSize;

typedef struct {
  AcreTextSize size;
  gboolean bold;
} AcreTextStyle;

#define ACRE_PLAIN_TEXT ((AcreTextStyle){ ACRE_TEXT_NORMAL, FALSE })

/* Immutable and atomically counted. */
typedef struct _AcreLine AcreLine;

/* Atomically counted, with fonts of its own. Any thread may call it, and calls take turns. */
typedef struct _AcreTypesetter AcreTypesetter;

/* Takes the family from `font`, or with NULL a default. The size is that of normal text, in pixels. Fonts are
 * loaded on first use, so this is quick. */
AcreTypesetter *acre_typesetter_new (const PangoFontDescription *font, double size);
/* For an image with `scale` pixels to one of the map: glyphs are spaced by whole pixels of the image. */
AcreTypesetter *acre_typesetter_new_for_scale (const PangoFontDescription *font, double size, double scale);
AcreTypesetter *acre_typesetter_ref (AcreTypesetter *self);
void acre_typesetter_unref (AcreTypesetter *self);

/* In whole pixels, and the same for every line of that size. */
double acre_typesetter_line_height (AcreTypesetter *self, AcreTextSize size);

/* Plain text as one line, shortened with an ellipsis to `max_width`. NULL if too little of it would be left
 * to read. */
AcreLine *acre_typesetter_set (AcreTypesetter *self, const char *text, AcreTextStyle style, double max_width);

/* For a text that is too wide, the byte at which a second line could begin between two words; or else 0. */
gsize
acre_typesetter_find_break (AcreTypesetter *self, const char *text, AcreTextStyle style, double max_width);

AcreLine *acre_line_ref (AcreLine *line);
void acre_line_unref (AcreLine *line);
double acre_line_width (const AcreLine *line);
double acre_line_height (const AcreLine *line);
/* Whether the two paint the same. */
gboolean acre_line_equal (const AcreLine *a, const AcreLine *b);

/* With the current source, and the line's top left corner at the point. */
void acre_line_paint (const AcreLine *line, cairo_t *cr, double x, double y);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (AcreTypesetter, acre_typesetter_unref)
G_DEFINE_AUTOPTR_CLEANUP_FUNC (AcreLine, acre_line_unref)
