/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Decides when to make a scene and how to move to it, and shows the pictures that the workers paint.
 *
 * At most one scene is being made and one frame painted. Changes that come meanwhile are only flagged, so the
 * cost does not grow with their number. */

#include "app/map/map-canvas.h"

#include <adwaita.h>

#include "app/map/map-jobs.h"
#include "render/animation.h"

/* The pause after a scene, while the tree keeps changing: at least so many milliseconds, and so many times as
 * long as the scene took. Shorter pauses show changes sooner, and leave less time to scan and to watch. */
#define LIVE_PAUSE_MS 50
#define LIVE_PAUSE_FACTOR 1
#define SCAN_PAUSE_MS 150
#define SCAN_PAUSE_FACTOR 3
#define MAX_PAUSE_MS 1000

#define GLIDE_MS 250
#define ZOOM_MS 320

/* A frame is painted for this much later, when it will be on screen. */
#define FRAME_LEAD_MS 20

/* Tiles that move less than this many pixels jump, which saves the frames. */
#define MIN_TRAVEL 3

/* A draft starts again once the tree is so many times as large. Sooner keeps the cells of a running scan
 * squarer, and shuffles them more often. */
#define DRAFT_GROWTH 3

/* In pixels. A narrower map is temporary, as before a small window has moved its sidebar away. */
#define MIN_REMEMBERED_SIDE 140

/* The size of labels, relative to the interface's font. */
#define FONT_SCALE 0.82

struct _AcreMapCanvas {
  GtkDrawingArea parent_instance;

  AcreViewState *state;
  AcreTypesetter *typesetter;
  PangoFontDescription *font; /* that the typesetter was made for */

  gboolean stale;  /* something has changed since the newest scene was begun */
  gboolean urgent; /* the user waits for it */
  gboolean scanning;
  AcreLayout *draft;    /* in place of the state's layout, during a scan that began with nothing */
  guint64 draft_size;   /* of the tree when the draft was begun */
  gboolean shows_draft; /* the newest scene is of a draft */
  GCancellable *building;
  gint64 build_start, pause_end;
  guint pause_source;

  AcreMotion motion;
  gint64 motion_start;
  GCancellable *painting;
  guint tick;

  AcreMapPicture *picture;
  guint n_draws;
};

G_DEFINE_FINAL_TYPE (AcreMapCanvas, acre_map_canvas, GTK_TYPE_DRAWING_AREA)

enum {
  SCENE_CHANGED,
  FRAME_CHANGED,
  N_SIGNALS
};

static guint signals[N_SIGNALS];

static void build_when_due (AcreMapCanvas *self);
static void paint_frame (AcreMapCanvas *self);

static void
cancel_job (GCancellable **job)
{
  g_cancellable_cancel (*job);
  g_clear_object (job);
}

static gboolean
is_motion_done (AcreMapCanvas *self)
{
  return self->picture != NULL && self->picture->frame == self->motion.to;
}

static gboolean
fits (AcreMapCanvas *self, const AcreScene *scene)
{
  return scene->options.width == gtk_widget_get_width (GTK_WIDGET (self)) &&
         scene->options.height == gtk_widget_get_height (GTK_WIDGET (self));
}

/* Painting */

static gboolean
on_tick (GtkWidget *widget, GdkFrameClock *clock, gpointer user_data)
{
  ACRE_MAP_CANVAS (widget)->tick = 0;
  paint_frame (ACRE_MAP_CANVAS (widget));
  return G_SOURCE_REMOVE;
}

static void
on_frame_painted (AcreMapPicture *picture, gpointer user_data)
{
  g_autoptr (AcreMapCanvas) self = g_object_ref (user_data);
  gboolean new_scene = self->picture == NULL || self->picture->target != picture->target;

  g_clear_object (&self->painting);
  g_clear_pointer (&self->picture, acre_map_picture_free);
  self->picture = picture;
  gtk_widget_queue_draw (GTK_WIDGET (self));

  if (is_motion_done (self)) {
    g_clear_pointer (&self->motion.from, acre_scene_unref);
    self->motion.kind = ACRE_MOTION_NONE;
    build_when_due (self);
  } else if (picture->target != self->motion.to) {
    paint_frame (self);
  } else if (self->tick == 0) {
    self->tick = gtk_widget_add_tick_callback (GTK_WIDGET (self), on_tick, NULL, NULL);
  }

  if (new_scene)
    g_signal_emit (self, signals[SCENE_CHANGED], 0);
  g_signal_emit (self, signals[FRAME_CHANGED], 0);
}

static void
paint_frame (AcreMapCanvas *self)
{
  gboolean gliding = self->motion.kind == ACRE_MOTION_GLIDE;
  double elapsed = (g_get_monotonic_time () - self->motion_start) / 1000.0 + FRAME_LEAD_MS;
  double share = MIN (elapsed / (gliding ? GLIDE_MS : ZOOM_MS), 1);

  if (self->painting != NULL || is_motion_done (self))
    return;

  self->painting = g_cancellable_new ();
  acre_map_paint_frame (&self->motion, share < 1 ? adw_easing_ease (ADW_EASE_OUT_CUBIC, share) : 1,
                        self->painting, on_frame_painted, self);
}

static AcreMotion
choose_motion (AcreMapCanvas *self, AcreScene *to)
{
  const AcreTree *tree = acre_view_state_get_tree (self->state);
  AcreScene *shown = acre_map_canvas_get_scene (self);
  AcreMotion jump = { ACRE_MOTION_NONE, NULL, to };
  guint32 cell;

  if (shown == NULL || !adw_get_enable_animations (GTK_WIDGET (self)) || !fits (self, shown) ||
      !fits (self, to))
    return jump;

  if (shown->tiles[0].handle == to->tiles[0].handle) {
    AcreScene *from = self->picture->frame->backdrop == NULL ? self->picture->frame : shown;

    if (self->shows_draft || acre_scene_max_distance (from, to) < MIN_TRAVEL)
      return jump;
    return (AcreMotion){ ACRE_MOTION_GLIDE, acre_scene_ref (from), to };
  }
  if ((cell = acre_scene_locate (shown, tree, to->tiles[0].handle)) != ACRE_NO_CELL)
    return (AcreMotion){ ACRE_MOTION_ZOOM_IN, acre_scene_ref (shown), to, cell };
  if ((cell = acre_scene_locate (to, tree, shown->tiles[0].handle)) != ACRE_NO_CELL)
    return (AcreMotion){ ACRE_MOTION_ZOOM_OUT, acre_scene_ref (shown), to, cell };
  return jump;
}

/* Making scenes */

static void
on_scene_built (AcreScene *scene, gpointer user_data)
{
  AcreMapCanvas *self = user_data;
  gint64 now = g_get_monotonic_time (), took_ms = (now - self->build_start) / 1000;
  gint64 pause_ms = self->scanning ? MAX (SCAN_PAUSE_MS, SCAN_PAUSE_FACTOR * took_ms)
                                   : MAX (LIVE_PAUSE_MS, LIVE_PAUSE_FACTOR * took_ms);

  g_clear_object (&self->building);
  self->pause_end = now + 1000 * MIN (pause_ms, MAX_PAUSE_MS);
  if (scene != NULL) {
    AcreMotion motion = choose_motion (self, scene);

    self->shows_draft = self->draft != NULL;
    acre_motion_clear (&self->motion);
    self->motion = motion;
    self->motion_start = now;
    paint_frame (self);
  }
  build_when_due (self);
}

static void
update_typesetter (AcreMapCanvas *self)
{
  PangoContext *context = gtk_widget_get_pango_context (GTK_WIDGET (self));
  const PangoFontDescription *font = pango_context_get_font_description (context);
  double size = pango_units_to_double (pango_font_description_get_size (font));

  if (self->font != NULL && pango_font_description_equal (font, self->font))
    return;

  if (!pango_font_description_get_size_is_absolute (font))
    size *= MAX (pango_cairo_context_get_resolution (context), 96) / 72;
  g_clear_pointer (&self->font, pango_font_description_free);
  g_clear_pointer (&self->typesetter, acre_typesetter_unref);
  self->font = pango_font_description_copy (font);
  self->typesetter = acre_typesetter_new (font, (int) (size * FONT_SCALE + 0.5));
}

/* Sites that were placed for a part of the tree, or for a mere strip of a map, would leave the whole of it in
 * slivers, and be remembered. */
static AcreLayout *
dup_layout (AcreMapCanvas *self, const AcrePictureOptions *appearance)
{
  guint64 size = acre_tree_totals (acre_view_state_get_tree (self->state), ACRE_ROOT).apparent_bytes;

  if (MIN (appearance->width, appearance->height) < MIN_REMEMBERED_SIDE)
    return acre_layout_new_draft (ACRE_MAP_METHOD);
  if (self->draft == NULL)
    return acre_layout_ref (acre_view_state_get_layout (self->state));

  if (size / DRAFT_GROWTH > self->draft_size) {
    acre_layout_unref (self->draft);
    self->draft = acre_layout_new_draft (ACRE_MAP_METHOD);
    self->draft_size = size;
  }
  return acre_layout_ref (self->draft);
}

static void
build (AcreMapCanvas *self)
{
  gboolean ends_draft = self->shows_draft && self->draft == NULL;
  GtkWidget *widget = GTK_WIDGET (self);
  AdwStyleManager *style = adw_style_manager_get_default ();
  AcrePictureOptions appearance = {
    .width = gtk_widget_get_width (widget),
    .height = gtk_widget_get_height (widget),
    .dark = adw_style_manager_get_dark (style),
    .high_contrast = adw_style_manager_get_high_contrast (style),
    .right_to_left = gtk_widget_get_direction (widget) == GTK_TEXT_DIR_RTL,
    .scale = gtk_widget_get_scale_factor (widget),
    /* A snapshot's files are as old as they were when it was taken. */
    .now =
        acre_view_state_is_live (self->state) ? 0 : acre_tree_time (acre_view_state_get_tree (self->state)),
  };
  g_autoptr (AcreLayout) layout = dup_layout (self, &appearance);

  update_typesetter (self);
  self->stale = self->urgent = FALSE;
  self->build_start = g_get_monotonic_time ();
  self->building = g_cancellable_new ();
  acre_map_build_scene (self->state, layout, &appearance, self->typesetter,
                        ends_draft ? NULL : self->motion.to, self->building, on_scene_built, self);
}

static void
end_pause (gpointer self)
{
  ACRE_MAP_CANVAS (self)->pause_source = 0;
  build_when_due (self);
}

static void
build_when_due (AcreMapCanvas *self)
{
  GtkWidget *widget = GTK_WIDGET (self);
  gint64 wait = self->pause_end - g_get_monotonic_time ();

  if (!self->stale || self->building != NULL || !gtk_widget_get_mapped (widget) ||
      gtk_widget_get_width (widget) <= 0 || gtk_widget_get_height (widget) <= 0)
    return;

  if (self->urgent || (wait <= 0 && self->motion.kind < ACRE_MOTION_ZOOM_IN)) {
    g_clear_handle_id (&self->pause_source, g_source_remove);
    build (self);
  } else if (wait > 0 && self->pause_source == 0) {
    self->pause_source = g_timeout_add_once (wait / 1000 + 1, end_pause, self);
  }
}

static void
refresh_soon (AcreMapCanvas *self)
{
  self->stale = TRUE;
  build_when_due (self);
}

/* Lets the scene that is being built finish: if each resize cancelled it, none would be shown until the
 * resizing ends. */
static void
refresh_next (AcreMapCanvas *self)
{
  self->urgent = TRUE;
  refresh_soon (self);
}

static void
refresh_now (AcreMapCanvas *self)
{
  cancel_job (&self->building);
  refresh_next (self);
}

/* The widget */

static void
draw (GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer user_data)
{
  AcreMapCanvas *self = ACRE_MAP_CANVAS (area);

  self->n_draws++;
  if (self->picture == NULL)
    return;

  cairo_scale (cr, (double) width / self->picture->target->options.width,
               (double) height / self->picture->target->options.height);
  cairo_set_source_surface (cr, self->picture->surface, 0, 0);
  /* Smoothing a stretched picture would take longer than painting the one that replaces it. */
  cairo_pattern_set_filter (cairo_get_source (cr), CAIRO_FILTER_FAST);
  cairo_paint (cr);
}

static void
acre_map_canvas_resize (GtkDrawingArea *area, int width, int height)
{
  refresh_next (ACRE_MAP_CANVAS (area));
  g_signal_emit (area, signals[FRAME_CHANGED], 0);
}

static void
acre_map_canvas_css_changed (GtkWidget *widget, GtkCssStyleChange *change)
{
  AcreMapCanvas *self = ACRE_MAP_CANVAS (widget);

  GTK_WIDGET_CLASS (acre_map_canvas_parent_class)->css_changed (widget, change);
  if (self->font != NULL &&
      !pango_font_description_equal (
          self->font, pango_context_get_font_description (gtk_widget_get_pango_context (widget))))
    refresh_next (self);
}

static void
acre_map_canvas_dispose (GObject *object)
{
  AcreMapCanvas *self = ACRE_MAP_CANVAS (object);

  cancel_job (&self->building);
  cancel_job (&self->painting);
  g_clear_handle_id (&self->pause_source, g_source_remove);

  G_OBJECT_CLASS (acre_map_canvas_parent_class)->dispose (object);
}

static void
acre_map_canvas_finalize (GObject *object)
{
  AcreMapCanvas *self = ACRE_MAP_CANVAS (object);

  acre_motion_clear (&self->motion);
  g_clear_pointer (&self->draft, acre_layout_unref);
  g_clear_pointer (&self->picture, acre_map_picture_free);
  g_clear_pointer (&self->typesetter, acre_typesetter_unref);
  g_clear_pointer (&self->font, pango_font_description_free);
  g_clear_object (&self->state);

  G_OBJECT_CLASS (acre_map_canvas_parent_class)->finalize (object);
}

static void
acre_map_canvas_class_init (AcreMapCanvasClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = acre_map_canvas_dispose;
  G_OBJECT_CLASS (klass)->finalize = acre_map_canvas_finalize;
  widget_class->css_changed = acre_map_canvas_css_changed;
  GTK_DRAWING_AREA_CLASS (klass)->resize = acre_map_canvas_resize;

  signals[SCENE_CHANGED] = g_signal_new ("scene-changed", ACRE_TYPE_MAP_CANVAS, G_SIGNAL_RUN_LAST, 0, NULL,
                                         NULL, NULL, G_TYPE_NONE, 0);
  signals[FRAME_CHANGED] = g_signal_new ("frame-changed", ACRE_TYPE_MAP_CANVAS, G_SIGNAL_RUN_LAST, 0, NULL,
                                         NULL, NULL, G_TYPE_NONE, 0);

  gtk_widget_class_set_accessible_role (widget_class, GTK_ACCESSIBLE_ROLE_IMG);
}

static void
acre_map_canvas_init (AcreMapCanvas *self)
{
  self->stale = TRUE;
  gtk_widget_set_focusable (GTK_WIDGET (self), TRUE);
  gtk_drawing_area_set_draw_func (GTK_DRAWING_AREA (self), draw, NULL, NULL);
  g_signal_connect_after (self, "map", G_CALLBACK (build_when_due), NULL);
  g_signal_connect (self, "direction-changed", G_CALLBACK (refresh_now), NULL);
  g_signal_connect (self, "notify::scale-factor", G_CALLBACK (refresh_now), NULL);
}

static void
follow (AcreMapCanvas *self, gpointer object, const char *signal, void (*refresh) (AcreMapCanvas *))
{
  g_signal_connect_object (object, signal, G_CALLBACK (refresh), self, G_CONNECT_SWAPPED);
}

AcreMapCanvas *
acre_map_canvas_new (AcreViewState *state)
{
  AcreMapCanvas *self = g_object_new (ACRE_TYPE_MAP_CANVAS, NULL);

  self->state = g_object_ref (state);
  follow (self, state, "tree-changed", refresh_soon);
  /* These two follow a changing tree, and must not keep cancelling the scene that shows the last ones. */
  follow (self, state, "notify::matches", refresh_soon);
  follow (self, state, "notify::diff", refresh_soon);
  follow (self, state, "notify::zoom-root", refresh_now);
  follow (self, state, "notify::metric", refresh_now);
  follow (self, state, "notify::coloring", refresh_now);
  follow (self, adw_style_manager_get_default (), "notify::dark", refresh_now);
  follow (self, adw_style_manager_get_default (), "notify::high-contrast", refresh_now);
  return self;
}

AcreScene *
acre_map_canvas_get_scene (AcreMapCanvas *self)
{
  return self->picture != NULL ? self->picture->target : NULL;
}

const AcreScene *
acre_map_canvas_get_frame (AcreMapCanvas *self)
{
  if (self->picture == NULL || self->picture->frame->backdrop != NULL || !fits (self, self->picture->target))
    return NULL;
  return self->picture->frame;
}

AcreTypesetter *
acre_map_canvas_get_typesetter (AcreMapCanvas *self)
{
  return self->typesetter;
}

void
acre_map_canvas_set_scanning (AcreMapCanvas *self, gboolean scanning)
{
  guint32 n_children;

  if (self->scanning == scanning)
    return;

  self->scanning = scanning;
  acre_tree_children (acre_view_state_get_tree (self->state), ACRE_ROOT, &n_children);
  g_clear_pointer (&self->draft, acre_layout_unref);
  self->draft_size = 0;
  if (!scanning)
    refresh_now (self);
  else if (n_children == 0)
    self->draft = acre_layout_new_draft (ACRE_MAP_METHOD);
}

gboolean
acre_map_canvas_is_settled (AcreMapCanvas *self)
{
  return !self->stale && self->building == NULL && is_motion_done (self) &&
         fits (self, self->picture->target);
}

guint
acre_map_canvas_count_draws (AcreMapCanvas *self)
{
  return self->n_draws;
}
