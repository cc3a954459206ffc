/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Decides when to make a scene and how to move to it, and shows the pictures that the workers paint.
 *
 * At most one scene is being made and one frame painted. Changes that come meanwhile are only flagged, so the
 * cost does not grow with their number. */

#include "app/map/map-canvas.h"

#include <adwaita.h>

#include "app/map/map-jobs.h"
#include "compat/surface.h"

/* The pause after a scene, while the tree keeps changing: at least so many milliseconds, and so many times as
 * long as the scene took. Shorter pauses show changes sooner, and leave less time to scan and to watch. */
#define LIVE_PAUSE_MS 50
#define LIVE_PAUSE_FACTOR 1
#define SCAN_PAUSE_MS 150
#define SCAN_PAUSE_FACTOR 3
#define MAX_PAUSE_MS 1000

/* The pause after the first draft. Most scans end sooner, and are better off without drafts that flash by. */
#define FIRST_DRAFT_PAUSE_MS 700

/* A draft starts again once the tree is so many times as large. Sooner keeps the cells of a running scan
 * squarer, and shuffles them more often. */
#define DRAFT_GROWTH 3

/* In pixels. A narrower map is temporary, as before a small window has moved its sidebar away. */
#define MIN_REMEMBERED_SIDE 140

/* The size of labels, relative to the interface's font. */
#define FONT_SCALE 0.82

struct _AcreMapCanvas {
  GtkWidget parent_instance;

  AcreViewState *state;
  AcreTypesetter *typesetter;
  PangoFontDescription *font; /* that the typesetter was made for */
  double scale;               /* likewise */
  int width, height;
  graphene_point_t offset; /* from the widget's corner to the nearest pixel of the screen */

  gboolean stale;  /* something has changed since the newest scene was begun */
  gboolean urgent; /* the user waits for it */
  gboolean behind; /* the newest scene lacks changes that were too small to see */
  AcreSceneInputs inputs;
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
  gboolean undrawn; /* GTK has not asked for the picture yet */
  guint n_draws, n_squares;
};

G_DEFINE_FINAL_TYPE (AcreMapCanvas, acre_map_canvas, GTK_TYPE_WIDGET)

enum {
  SCENE_CHANGED,
  FRAME_CHANGED,
  SCENE_KEPT,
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
  g_clear_pointer (&self->picture, acre_map_picture_unref);
  self->picture = picture;
  self->n_squares += picture->n_new_squares;
  if (picture->n_new_squares > 0) {
    self->undrawn = TRUE;
    gtk_widget_queue_draw (GTK_WIDGET (self));
  }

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

static gboolean
has_cairo_renderer (AcreMapCanvas *self)
{
  GtkNative *native = gtk_widget_get_native (GTK_WIDGET (self));

  return native == NULL || GSK_IS_CAIRO_RENDERER (gtk_native_get_renderer (native));
}

static void
paint_frame (AcreMapCanvas *self)
{
  if (self->painting != NULL || is_motion_done (self))
    return;

  self->painting = g_cancellable_new ();
  acre_map_paint_frame (
      &self->motion, acre_motion_get_progress (&self->motion, g_get_monotonic_time () - self->motion_start),
      self->picture, has_cairo_renderer (self), self->painting, on_frame_painted, self);
}

static AcreMotion
choose_motion (AcreMapCanvas *self, AcreScene *to)
{
  if (self->picture == NULL || !adw_get_enable_animations (GTK_WIDGET (self)) ||
      !fits (self, self->picture->target) || !fits (self, to))
    return (AcreMotion){ ACRE_MOTION_NONE, NULL, to };
  return acre_motion_choose (self->picture, to, acre_view_state_get_tree (self->state), !self->shows_draft);
}

/* Making scenes */

static void
on_scene_built (AcreScene *scene, gpointer user_data)
{
  AcreMapCanvas *self = user_data;
  gint64 now = g_get_monotonic_time (), took_ms = (now - self->build_start) / 1000;
  gint64 pause_ms = self->scanning ? MAX (SCAN_PAUSE_MS, SCAN_PAUSE_FACTOR * took_ms)
                                   : MAX (LIVE_PAUSE_MS, LIVE_PAUSE_FACTOR * took_ms);

  if (self->draft != NULL && !self->shows_draft)
    pause_ms = MAX (pause_ms, FIRST_DRAFT_PAUSE_MS);
  g_clear_object (&self->building);
  self->pause_end = now + 1000 * MIN (scene != NULL || self->scanning ? pause_ms : took_ms, MAX_PAUSE_MS);
  self->behind = scene == NULL || scene->base != NULL;
  if (scene == NULL) {
    g_signal_emit (self, signals[SCENE_KEPT], 0);
  } else {
    AcreMotion motion = choose_motion (self, scene);

    self->shows_draft = self->draft != NULL;
    acre_motion_clear (&self->motion);
    self->motion = motion;
    self->motion_start = now;
    self->inputs.inspected = ACRE_NO_CELL;
    paint_frame (self);
  }
  build_when_due (self);
}

static void
update_typesetter (AcreMapCanvas *self, double scale)
{
  PangoContext *context = gtk_widget_get_pango_context (GTK_WIDGET (self));
  const PangoFontDescription *font = pango_context_get_font_description (context);
  double size = pango_units_to_double (pango_font_description_get_size (font));

  if (self->font != NULL && pango_font_description_equal (font, self->font) && self->scale == scale)
    return;

  if (!pango_font_description_get_size_is_absolute (font))
    size *= MAX (pango_cairo_context_get_resolution (context), 96) / 72;
  g_clear_pointer (&self->font, pango_font_description_free);
  g_clear_pointer (&self->typesetter, acre_typesetter_unref);
  self->font = pango_font_description_copy (font);
  self->typesetter = acre_typesetter_new_for_scale (font, (int) (size * FONT_SCALE + 0.5), scale);
  self->scale = scale;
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
    .scale = acre_surface_get_scale (widget),
    /* A snapshot's files are as old as they were when it was taken. */
    .now =
        acre_view_state_is_live (self->state) ? 0 : acre_tree_time (acre_view_state_get_tree (self->state)),
  };
  g_autoptr (AcreLayout) layout = dup_layout (self, &appearance);
  gboolean may_keep = !self->urgent && !self->shows_draft;

  update_typesetter (self, appearance.scale);
  self->stale = self->urgent = FALSE;
  self->build_start = g_get_monotonic_time ();
  self->building = g_cancellable_new ();
  acre_map_build_scene (self->state, layout, &appearance, self->typesetter,
                        ends_draft ? NULL : self->motion.to, may_keep ? &self->inputs : NULL, self->building,
                        on_scene_built, self);
  self->inputs.new_results = FALSE;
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

  if (!self->stale || self->building != NULL || !acre_surface_is_shown (widget) ||
      gtk_widget_get_width (widget) <= 0 || gtk_widget_get_height (widget) <= 0)
    return;
  /* A compositor may just stop asking for frames of a window that is out of sight. */
  if (self->undrawn && !self->urgent)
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

static void
refresh_results (AcreMapCanvas *self)
{
  self->inputs.new_results = TRUE;
  refresh_soon (self);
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
acre_map_canvas_snapshot (GtkWidget *widget, GtkSnapshot *snapshot)
{
  AcreMapCanvas *self = ACRE_MAP_CANVAS (widget);
  const AcrePictureOptions *options;

  self->n_draws++;
  if (self->picture == NULL)
    return;

  options = &self->picture->target->options;
  gtk_snapshot_scale (snapshot, (float) self->width / options->width, (float) self->height / options->height);
  acre_map_canvas_use_screen_pixels (self, snapshot);
  gtk_snapshot_append_node (snapshot, self->picture->node);
  self->undrawn = FALSE;
  build_when_due (self);
}

static void
acre_map_canvas_size_allocate (GtkWidget *widget, int width, int height, int baseline)
{
  AcreMapCanvas *self = ACRE_MAP_CANVAS (widget);

  if (self->width == width && self->height == height)
    return;
  self->width = width;
  self->height = height;
  refresh_next (self);
  g_signal_emit (self, signals[FRAME_CHANGED], 0);
}

/* At a fractional scale a widget may begin between two pixels of the screen. It can move without being
 * allocated or drawn again, so this follows each layout of the window. */
static void
align_to_screen (AcreMapCanvas *self)
{
  GtkNative *native = gtk_widget_get_native (GTK_WIDGET (self));
  double scale = acre_surface_get_scale (GTK_WIDGET (self)), x, y;
  graphene_point_t corner, offset;

  if (!gtk_widget_compute_point (GTK_WIDGET (self), GTK_WIDGET (native), graphene_point_zero (), &corner))
    return;
  gtk_native_get_surface_transform (native, &x, &y);
  x += corner.x;
  y += corner.y;
  offset = GRAPHENE_POINT_INIT (acre_to_pixels (x, scale) / scale - x, acre_to_pixels (y, scale) / scale - y);
  if (graphene_point_equal (&offset, &self->offset))
    return;
  self->offset = offset;
  gtk_widget_queue_draw (GTK_WIDGET (self));
  g_signal_emit (self, signals[FRAME_CHANGED], 0);
}

static void
on_surface_changed (AcreMapCanvas *self)
{
  align_to_screen (self);
  if (self->font != NULL && self->scale != acre_surface_get_scale (GTK_WIDGET (self)))
    refresh_now (self);
  else
    build_when_due (self);
}

static void
acre_map_canvas_map (GtkWidget *widget)
{
  GTK_WIDGET_CLASS (acre_map_canvas_parent_class)->map (widget);

  acre_surface_connect (widget, G_CALLBACK (on_surface_changed), widget);
  g_signal_connect_object (gtk_widget_get_frame_clock (widget), "layout", G_CALLBACK (align_to_screen),
                           widget, G_CONNECT_SWAPPED | G_CONNECT_AFTER);
  on_surface_changed (ACRE_MAP_CANVAS (widget));
}

static void
acre_map_canvas_unmap (GtkWidget *widget)
{
  acre_surface_disconnect (widget, G_CALLBACK (on_surface_changed), widget);
  g_signal_handlers_disconnect_by_func (gtk_widget_get_frame_clock (widget), align_to_screen, widget);

  GTK_WIDGET_CLASS (acre_map_canvas_parent_class)->unmap (widget);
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
  g_clear_pointer (&self->picture, acre_map_picture_unref);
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
  widget_class->map = acre_map_canvas_map;
  widget_class->unmap = acre_map_canvas_unmap;
  widget_class->size_allocate = acre_map_canvas_size_allocate;
  widget_class->snapshot = acre_map_canvas_snapshot;

  signals[SCENE_CHANGED] = g_signal_new ("scene-changed", ACRE_TYPE_MAP_CANVAS, G_SIGNAL_RUN_LAST, 0, NULL,
                                         NULL, NULL, G_TYPE_NONE, 0);
  signals[FRAME_CHANGED] = g_signal_new ("frame-changed", ACRE_TYPE_MAP_CANVAS, G_SIGNAL_RUN_LAST, 0, NULL,
                                         NULL, NULL, G_TYPE_NONE, 0);
  signals[SCENE_KEPT] = g_signal_new ("scene-kept", ACRE_TYPE_MAP_CANVAS, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                      NULL, G_TYPE_NONE, 0);

  gtk_widget_class_set_accessible_role (widget_class, GTK_ACCESSIBLE_ROLE_IMG);
}

static void
acre_map_canvas_init (AcreMapCanvas *self)
{
  self->stale = TRUE;
  self->inputs.inspected = ACRE_NO_CELL;
  gtk_widget_set_focusable (GTK_WIDGET (self), TRUE);
  g_signal_connect (self, "direction-changed", G_CALLBACK (refresh_now), NULL);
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
  follow (self, state, "notify::matches", refresh_results);
  follow (self, state, "notify::diff", refresh_results);
  follow (self, state, "notify::extra-cells", refresh_soon);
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

double
acre_map_canvas_use_screen_pixels (AcreMapCanvas *self, GtkSnapshot *snapshot)
{
  double scale = self->picture->target->options.scale;

  gtk_snapshot_translate (snapshot, &self->offset);
  gtk_snapshot_scale (snapshot, 1 / scale, 1 / scale);
  return scale;
}

void
acre_map_canvas_inspect (AcreMapCanvas *self, guint32 cell)
{
  if (acre_map_canvas_get_scene (self) != self->motion.to)
    return;
  self->inputs.inspected = cell;
  if (self->behind && cell != ACRE_NO_CELL)
    refresh_soon (self);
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

void
acre_map_canvas_glide_from (AcreMapCanvas *self, AcreMapCanvas *other)
{
  AcreMotion before = self->motion;

  if (other->picture == NULL)
    return;
  cancel_job (&self->painting);
  g_clear_pointer (&self->picture, acre_map_picture_unref);
  self->picture = acre_map_picture_ref (other->picture);
  self->motion = choose_motion (self, acre_scene_ref (before.to != NULL ? before.to : self->picture->target));
  self->motion_start = g_get_monotonic_time ();
  acre_motion_clear (&before);
  paint_frame (self);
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

guint
acre_map_canvas_count_squares (AcreMapCanvas *self)
{
  return self->n_squares;
}
