/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Starts, holds and fades the glows. Only a fade takes frames, so a file that keeps growing costs none. */

#include "app/map/map-glows.h"

#include <adwaita.h>

#include "app/map/map-outline.h"

/* A glow is steady for long enough to bridge writes that come once a second. */
#define STEADY_US (1150 * G_TIME_SPAN_MILLISECOND)
#define FADE_US (250 * G_TIME_SPAN_MILLISECOND)

/* The opacity of the glow over a changed tile. More would wash out its label during a download. */
#define OPACITY 0.16
#define DARK_OPACITY 0.11

/* At most so many entries glow at once. More would only make a burst of changes flicker, at a cost in every
 * frame. */
#define MAX_GLOWS 128

/* In square pixels: an entry that has grown or shrunk by less does not glow. */
#define MIN_AREA 1

typedef struct {
  AcreHandle entry;
  guint32 cell;
  gint64 start;     /* 0 until the map shows the change */
  gboolean renewed; /* it has changed again since */
  guint64 amount;   /* by so many bytes */
} Glow;

struct _AcreMapGlows {
  GtkWidget *owner;
  AcreViewState *state;
  AcreMapCanvas *canvas;
  GArray *glows;
  guint tick, timeout;
};

static void schedule (AcreMapGlows *self);

static void
drop_faded (AcreMapGlows *self)
{
  gint64 oldest = g_get_monotonic_time () - STEADY_US - FADE_US;

  for (guint i = self->glows->len; i-- > 0;) {
    Glow *glow = &g_array_index (self->glows, Glow, i);

    if (glow->start == 0 || glow->start > oldest)
      continue;
    glow->start = 0;
    if (!glow->renewed)
      g_array_remove_index_fast (self->glows, i);
    gtk_widget_queue_draw (self->owner);
  }
}

static gboolean
on_tick (GtkWidget *widget, GdkFrameClock *clock, gpointer user_data)
{
  AcreMapGlows *self = user_data;

  self->tick = 0;
  gtk_widget_queue_draw (widget);
  drop_faded (self);
  schedule (self);
  return G_SOURCE_REMOVE;
}

static void
on_timeout (gpointer user_data)
{
  AcreMapGlows *self = user_data;

  self->timeout = 0;
  drop_faded (self);
  schedule (self);
}

/* Waits for the next frame of a fade, or without animations for the end of a glow. */
static void
schedule (AcreMapGlows *self)
{
  gboolean animated = adw_get_enable_animations (self->owner);
  gint64 oldest = G_MAXINT64, wait;

  for (guint i = 0; i < self->glows->len; i++) {
    if (g_array_index (self->glows, Glow, i).start != 0)
      oldest = MIN (oldest, g_array_index (self->glows, Glow, i).start);
  }
  if (oldest == G_MAXINT64 || self->tick != 0 || self->timeout != 0)
    return;

  wait = oldest + STEADY_US + (animated ? 0 : FADE_US) - g_get_monotonic_time ();
  if (wait <= 0 && animated)
    self->tick = gtk_widget_add_tick_callback (self->owner, on_tick, self, NULL);
  else
    self->timeout = g_timeout_add_once (MAX (wait, 0) / G_TIME_SPAN_MILLISECOND + 1, on_timeout, self);
}

static void
on_touched (AcreMapGlows *self, AcreHandle entry, gint64 growth)
{
  const Glow first = { entry, ACRE_NO_CELL, 0, TRUE, ABS (growth) };

  for (guint i = 0; i < self->glows->len; i++) {
    Glow *glow = &g_array_index (self->glows, Glow, i);

    if (glow->entry == entry) {
      glow->renewed = TRUE;
      glow->amount += first.amount;
      return;
    }
  }
  if (self->glows->len < MAX_GLOWS)
    g_array_append_val (self->glows, first);
}

/* A change that is not one of size, such as a rename, glows only if it has changed the map. */
static gboolean
is_worth_showing (const Glow *glow, const AcreScene *scene, gboolean new_scene)
{
  if (glow->amount == 0 || acre_metric_info (scene->options.metric)->is_count)
    return new_scene && scene->base == NULL;
  return glow->amount * acre_scene_area_of_unit (scene) >= MIN_AREA;
}

/* Assigns each glow its cell, and starts it. Entries that share a cell share a glow. */
static void
start_glows (AcreMapGlows *self, gboolean new_scene)
{
  const AcreScene *scene = acre_map_canvas_get_scene (self->canvas);
  g_autoptr (GHashTable) taken = g_hash_table_new (NULL, NULL);

  for (guint i = self->glows->len; i-- > 0;) {
    Glow *glow = &g_array_index (self->glows, Glow, i);
    gint64 now = g_get_monotonic_time ();

    glow->cell = acre_scene_locate (scene, acre_view_state_get_tree (self->state), glow->entry);
    if (glow->renewed && is_worth_showing (glow, scene, new_scene)) {
      if (now - glow->start >= STEADY_US)
        gtk_widget_queue_draw (self->owner);
      glow->start = now;
    }
    glow->renewed = FALSE;
    glow->amount = 0;
    if (glow->start == 0 || glow->cell == 0 || glow->cell == ACRE_NO_CELL ||
        !g_hash_table_add (taken, GUINT_TO_POINTER (glow->cell)))
      g_array_remove_index (self->glows, i);
  }
  schedule (self);
}

static void
on_scene_changed (AcreMapGlows *self)
{
  start_glows (self, TRUE);
}

static void
on_scene_kept (AcreMapGlows *self)
{
  if (acre_map_canvas_get_scene (self->canvas) != NULL)
    start_glows (self, FALSE);
}

AcreMapGlows *
acre_map_glows_new (GtkWidget *owner, AcreViewState *state, AcreMapCanvas *canvas)
{
  AcreMapGlows *self = g_new (AcreMapGlows, 1);

  *self = (AcreMapGlows){ owner, state, canvas, g_array_new (FALSE, FALSE, sizeof (Glow)) };
  g_signal_connect_swapped (state, "touched", G_CALLBACK (on_touched), self);
  g_signal_connect_swapped (canvas, "scene-changed", G_CALLBACK (on_scene_changed), self);
  g_signal_connect_swapped (canvas, "scene-kept", G_CALLBACK (on_scene_kept), self);
  return self;
}

void
acre_map_glows_free (AcreMapGlows *self)
{
  g_signal_handlers_disconnect_by_data (self->state, self);
  g_signal_handlers_disconnect_by_data (self->canvas, self);
  if (self->tick != 0)
    gtk_widget_remove_tick_callback (self->owner, self->tick);
  g_clear_handle_id (&self->timeout, g_source_remove);
  g_array_unref (self->glows);
  g_free (self);
}

void
acre_map_glows_append (AcreMapGlows *self, GtkSnapshot *snapshot, const AcreScene *frame)
{
  gint64 now = g_get_monotonic_time ();

  for (guint i = 0; i < self->glows->len; i++) {
    const Glow *glow = &g_array_index (self->glows, Glow, i);
    double strength =
        self->tick != 0 ? CLAMP (1 - (double) (now - glow->start - STEADY_US) / FADE_US, 0, 1) : 1;

    if (glow->start == 0)
      continue;
    /* A removed entry is reported as its folder, whose other contents did not change. */
    if (frame->tiles[glow->cell].kind != ACRE_TILE_BRANCH)
      acre_map_fill_cell (
          snapshot, frame, glow->cell,
          &(GdkRGBA){ 1, 0.94F, 0.6F, strength * (frame->options.dark ? DARK_OPACITY : OPACITY) });
    acre_map_outline_cell (snapshot, frame, glow->cell, -1, 3,
                           frame->options.dark ? &(GdkRGBA){ 1, 0.85F, 0.3F, strength }
                                               : &(GdkRGBA){ 0.95F, 0.4F, 0, strength });
  }
}

gboolean
acre_map_glows_contain (AcreMapGlows *self, guint32 cell)
{
  for (guint i = 0; i < self->glows->len; i++) {
    const Glow *glow = &g_array_index (self->glows, Glow, i);

    if (glow->start != 0 && glow->cell == cell)
      return TRUE;
  }
  return FALSE;
}
