/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Shapes each text once, and remembers the result: from one picture to the next, few labels change. */

#include "render/typesetter.h"

#include <math.h>

#include "render/shape.h"

#define DEFAULT_FAMILY "Cantarell,Adwaita Sans,Sans"

/* Lines that are remembered for certain; up to as many older ones are too. A full screen has a few thousand.
 */
#define CACHE_SIZE 4096

/* A shortened line narrower than so many font sizes says nothing. */
#define MIN_SHORTENED_WIDTH 2.9

/* A name that two lines cannot hold is broken only where the first fills this share of the width. */
#define MIN_FIRST_LINE 0.4

/* Against normal text, by AcreTextSize. */
static const double scales[ACRE_N_TEXT_SIZES] = { 1, 0.88, 1.25 };

/* Glyphs handed to cairo at a time. */
#define BATCH 64

typedef struct {
  cairo_scaled_font_t *font;
  cairo_glyph_t glyph;
  double start; /* where the pen stood */
  guint offset; /* of its cluster in the text */
} Glyph;

struct _AcreLine {
  double width, height;
  double scale;       /* of its typesetter */
  gboolean overflows; /* stacked accents or a tall script reach outside the line */
  gboolean reversed;  /* some of it runs from right to left, so its end is not simply its last glyphs */
  guint n_glyphs;
  Glyph glyphs[];
};

typedef struct {
  PangoLayout *layouts[2]; /* regular and bold */
  double line_height, baseline;
} Face;

struct _AcreTypesetter {
  GMutex lock;
  PangoFontDescription *font;
  double size, scale;
  PangoContext *context;
  Face faces[ACRE_N_TEXT_SIZES];
  GHashTable *recent, *older; /* of AcreLine, by style and text */
};

static gboolean
starts_run (const AcreLine *line, guint index)
{
  return index == 0 || line->glyphs[index].font != line->glyphs[index - 1].font;
}

/* A line has one reference to a font for each run of glyphs in it. */
static void
clear_line (gpointer data)
{
  AcreLine *line = data;

  for (guint i = 0; i < line->n_glyphs; i++) {
    if (starts_run (line, i))
      cairo_scaled_font_destroy (line->glyphs[i].font);
  }
}

AcreLine *
acre_line_ref (AcreLine *line)
{
  return g_atomic_rc_box_acquire (line);
}

void
acre_line_unref (AcreLine *line)
{
  g_atomic_rc_box_release_full (line, clear_line);
}

double
acre_line_width (const AcreLine *line)
{
  return line->width;
}

double
acre_line_height (const AcreLine *line)
{
  return line->height;
}

gboolean
acre_line_equal (const AcreLine *a, const AcreLine *b)
{
  if (a->n_glyphs != b->n_glyphs || a->width != b->width || a->overflows != b->overflows)
    return FALSE;
  for (guint i = 0; a != b && i < a->n_glyphs; i++) {
    const Glyph *first = &a->glyphs[i], *second = &b->glyphs[i];

    if (first->font != second->font || first->glyph.index != second->glyph.index ||
        first->glyph.x != second->glyph.x || first->glyph.y != second->glyph.y)
      return FALSE;
  }
  return TRUE;
}

/* A glyph that starts between two pixels of the image is blurred. */
static double
snap (const AcreLine *line, double position)
{
  return acre_to_pixels (position, line->scale) / line->scale;
}

void
acre_line_paint (const AcreLine *line, cairo_t *cr, double x, double y)
{
  x = snap (line, x);
  y = snap (line, y);
  if (line->overflows) {
    cairo_save (cr);
    cairo_rectangle (cr, x - snap (line, 1), y, snap (line, line->width + 2), snap (line, line->height));
    cairo_clip (cr);
  }
  for (guint i = 0; i < line->n_glyphs;) {
    cairo_glyph_t batch[BATCH];
    int n = 0;

    cairo_set_scaled_font (cr, line->glyphs[i].font);
    do {
      const cairo_glyph_t *glyph = &line->glyphs[i++].glyph;

      batch[n++] = (cairo_glyph_t){ glyph->index, x + glyph->x, y + glyph->y };
    } while (i < line->n_glyphs && n < BATCH && !starts_run (line, i));
    cairo_show_glyphs (cr, batch, n);
  }
  if (line->overflows)
    cairo_restore (cr);
}

static GHashTable *
new_cache (void)
{
  return g_hash_table_new_full (g_str_hash, g_str_equal, g_free, (GDestroyNotify) acre_line_unref);
}

AcreTypesetter *
acre_typesetter_new (const PangoFontDescription *font, double size)
{
  return acre_typesetter_new_for_scale (font, size, 1);
}

AcreTypesetter *
acre_typesetter_new_for_scale (const PangoFontDescription *font, double size, double scale)
{
  AcreTypesetter *self = g_atomic_rc_box_new0 (AcreTypesetter);
  const char *family = font != NULL ? pango_font_description_get_family (font) : NULL;

  g_mutex_init (&self->lock);
  self->size = size;
  self->scale = scale;
  self->font = pango_font_description_new ();
  pango_font_description_set_family (self->font, family != NULL ? family : DEFAULT_FAMILY);
  self->recent = new_cache ();
  self->older = new_cache ();
  return self;
}

AcreTypesetter *
acre_typesetter_ref (AcreTypesetter *self)
{
  return g_atomic_rc_box_acquire (self);
}

static void
clear_typesetter (gpointer data)
{
  AcreTypesetter *self = data;

  g_hash_table_unref (self->recent);
  g_hash_table_unref (self->older);
  for (int size = 0; size < ACRE_N_TEXT_SIZES; size++) {
    g_clear_object (&self->faces[size].layouts[0]);
    g_clear_object (&self->faces[size].layouts[1]);
  }
  g_clear_object (&self->context);
  pango_font_description_free (self->font);
  g_mutex_clear (&self->lock);
}

void
acre_typesetter_unref (AcreTypesetter *self)
{
  g_atomic_rc_box_release_full (self, clear_typesetter);
}

/* Pango's default font map belongs to one thread, and a typesetter moves between them. */
static PangoContext *
new_context (double scale)
{
  g_autoptr (PangoFontMap) font_map = pango_cairo_font_map_new ();
  PangoContext *context = pango_font_map_create_context (font_map);
  cairo_font_options_t *options = cairo_font_options_create ();

  cairo_font_options_set_antialias (options, CAIRO_ANTIALIAS_GRAY);
  cairo_font_options_set_hint_style (options, CAIRO_HINT_STYLE_SLIGHT);
  cairo_font_options_set_hint_metrics (options, CAIRO_HINT_METRICS_ON);
  pango_cairo_context_set_font_options (context, options);
  cairo_font_options_destroy (options);
  pango_context_set_round_glyph_positions (context, scale == 1);
  return context;
}

static const Face *
load_face (AcreTypesetter *self, AcreTextSize size)
{
  Face *face = &self->faces[size];
  int height;

  if (face->layouts[0] != NULL)
    return face;
  if (self->context == NULL)
    self->context = new_context (self->scale);

  pango_font_description_set_absolute_size (self->font, self->size * scales[size] * PANGO_SCALE);
  for (int bold = 0; bold < 2; bold++) {
    face->layouts[bold] = pango_layout_new (self->context);
    pango_font_description_set_weight (self->font, bold ? PANGO_WEIGHT_BOLD : PANGO_WEIGHT_NORMAL);
    pango_layout_set_font_description (face->layouts[bold], self->font);
    pango_layout_set_single_paragraph_mode (face->layouts[bold], TRUE);
    pango_layout_set_ellipsize (face->layouts[bold], PANGO_ELLIPSIZE_END);
  }
  pango_layout_set_text (face->layouts[0], "x", -1);
  pango_layout_get_pixel_size (face->layouts[0], NULL, &height);
  face->line_height = height;
  face->baseline = PANGO_PIXELS (pango_layout_get_baseline (face->layouts[0]));
  return face;
}

double
acre_typesetter_line_height (AcreTypesetter *self, AcreTextSize size)
{
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->lock);

  return load_face (self, size)->line_height;
}

static AcreLine *
new_line (const AcreTypesetter *self, double height, gsize n_glyphs)
{
  AcreLine *line = g_atomic_rc_box_alloc0 (sizeof (AcreLine) + n_glyphs * sizeof (Glyph));

  line->height = height;
  line->scale = self->scale;
  return line;
}

static void
append_glyph (AcreLine *line, Glyph glyph)
{
  line->glyphs[line->n_glyphs] = glyph;
  if (starts_run (line, line->n_glyphs++))
    cairo_scaled_font_reference (glyph.font);
}

static void
append_run (AcreLine *line, const PangoGlyphItem *run, double baseline)
{
  PangoFont *pango_font = run->item->analysis.font;
  cairo_scaled_font_t *font =
      pango_font != NULL ? pango_cairo_font_get_scaled_font (PANGO_CAIRO_FONT (pango_font)) : NULL;

  line->reversed |= run->item->analysis.level > 0;
  for (int i = 0; i < run->glyphs->num_glyphs; i++) {
    const PangoGlyphInfo *info = &run->glyphs->glyphs[i];
    /* Glyph 0 of every font is its sign for a missing character. */
    cairo_glyph_t glyph = { info->glyph & PANGO_GLYPH_UNKNOWN_FLAG ? 0 : info->glyph,
                            line->width + snap (line, pango_units_to_double (info->geometry.x_offset)),
                            snap (line, baseline + pango_units_to_double (info->geometry.y_offset)) };

    if (font != NULL && info->glyph != PANGO_GLYPH_EMPTY)
      append_glyph (line,
                    (Glyph){ font, glyph, line->width, run->item->offset + run->glyphs->log_clusters[i] });
    line->width += snap (line, pango_units_to_double (info->geometry.width));
  }
}

/* A width of -1 sets the whole text. */
static AcreLine *
shape_line (AcreTypesetter *self, const char *text, AcreTextStyle style, int width)
{
  const Face *face = load_face (self, style.size);
  PangoLayout *layout = face->layouts[style.bold ? 1 : 0];
  const GSList *runs;
  gsize n_glyphs = 0;
  AcreLine *line;

  pango_layout_set_width (layout, width < 0 ? -1 : width * PANGO_SCALE);
  pango_layout_set_text (layout, text, -1);
  runs = pango_layout_get_line_readonly (layout, 0)->runs;
  for (const GSList *run = runs; run != NULL; run = run->next)
    n_glyphs += ((PangoGlyphItem *) run->data)->glyphs->num_glyphs;

  line = new_line (self, face->line_height, n_glyphs);
  line->overflows = !g_str_is_ascii (text);
  for (const GSList *run = runs; run != NULL; run = run->next)
    append_run (line, run->data, face->baseline);
  line->width = ceil (line->width);
  return line;
}

/* The whole text. */
static AcreLine *
dup_line (AcreTypesetter *self, const char *text, AcreTextStyle style)
{
  g_autofree char *key = g_strconcat ((const char[]){ (style.bold ? 'A' : 'a') + style.size, 0 }, text, NULL);
  AcreLine *line = g_hash_table_lookup (self->recent, key);

  if (line != NULL)
    return acre_line_ref (line);

  line = g_hash_table_lookup (self->older, key);
  line = line != NULL ? acre_line_ref (line) : shape_line (self, text, style, -1);
  if (g_hash_table_size (self->recent) >= CACHE_SIZE) {
    g_hash_table_unref (self->older);
    self->older = self->recent;
    self->recent = new_cache ();
  }
  g_hash_table_insert (self->recent, g_steal_pointer (&key), line);
  return acre_line_ref (line);
}

/* The first glyph of the first cluster that does not fit, in a line that is too wide. */
static guint
find_cut (const AcreLine *line, double width)
{
  guint cut = 0;

  for (guint i = 1; i < line->n_glyphs && line->glyphs[i].start <= width; i++) {
    if (line->glyphs[i].offset != line->glyphs[i - 1].offset &&
        line->glyphs[i].start > line->glyphs[i - 1].start)
      cut = i;
  }
  return cut;
}

/* Most names on a map are too long for their cells, and this is many times quicker than shaping them again.
 */
static AcreLine *
shorten (AcreTypesetter *self, const AcreLine *whole, const char *text, AcreTextStyle style, double width)
{
  g_autoptr (AcreLine) ellipsis = dup_line (self, "…", style);
  guint cut = find_cut (whole, width - ellipsis->width);
  AcreLine *line = new_line (self, whole->height, cut + ellipsis->n_glyphs);

  while (cut > 0 && strchr (". ", text[whole->glyphs[cut - 1].offset]) != NULL)
    cut--;
  for (guint i = 0; i < cut; i++)
    append_glyph (line, whole->glyphs[i]);
  for (guint i = 0; i < ellipsis->n_glyphs; i++) {
    Glyph glyph = ellipsis->glyphs[i];

    glyph.glyph.x += whole->glyphs[cut].start;
    append_glyph (line, glyph);
  }
  line->width = ceil (whole->glyphs[cut].start + ellipsis->width);
  line->overflows = whole->overflows;
  return line;
}

AcreLine *
acre_typesetter_set (AcreTypesetter *self, const char *text, AcreTextStyle style, double max_width)
{
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->lock);
  g_autoptr (AcreLine) whole = dup_line (self, text, style);
  g_autoptr (AcreLine) line = NULL;

  if (whole->width <= max_width)
    return g_steal_pointer (&whole);
  if (max_width < MIN_SHORTENED_WIDTH * self->size * scales[style.size] || whole->n_glyphs == 0)
    return NULL;

  line = whole->reversed ? shape_line (self, text, style, (int) max_width)
                         : shorten (self, whole, text, style, max_width);
  /* Pango measured before the glyphs were moved to whole pixels. */
  if (whole->reversed && line->width > max_width && self->scale != 1) {
    int narrower = MAX (2 * max_width - line->width - self->size / 2, 0);

    acre_line_unref (line);
    line = shape_line (self, text, style, narrower);
  }
  return line->width <= max_width ? g_steal_pointer (&line) : NULL;
}

gsize
acre_typesetter_find_break (AcreTypesetter *self, const char *text, AcreTextStyle style, double max_width)
{
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->lock);
  g_autoptr (AcreLine) whole = dup_line (self, text, style);
  double least = max_width;
  gsize best = 0;

  if (whole->width <= max_width || whole->reversed)
    return 0;

  /* After a sign that parts words, but before a dot, which belongs to the extension. Of the breaks that show
   * all of the text the most even wins, and otherwise the last. */
  for (guint i = find_cut (whole, max_width); i > 0; i--) {
    double first = whole->glyphs[i].start, longer = MAX (first, whole->width - first);
    guint offset = whole->glyphs[i].offset;

    if (offset == 0 || (text[offset] != '.' && strchr ("-_ ", text[offset - 1]) == NULL))
      continue;
    if (longer < least || (best == 0 && first >= MIN_FIRST_LINE * max_width)) {
      best = offset;
      least = MIN (least, longer);
    }
  }
  return best;
}
