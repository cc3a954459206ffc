/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Puts the map's layers and its legend together, and saves the map to a file. */

#include "config.h"

#include "app/map/map-view.h"

#include <glib/gi18n.h>

#include "app/map/map-input.h"
#include "app/map/map-legend.h"
#include "system/output.h"

struct _AcreMapView {
  GtkWidget parent_instance;

  GtkWidget *layers;
  AcreMapCanvas *canvas;
  AcreMapLegend *legend;
};

typedef struct {
  AcreScene *scene;
  AcreTypesetter *typesetter;
  GFile *file;
} Export;

G_DEFINE_FINAL_TYPE (AcreMapView, acre_map_view, GTK_TYPE_WIDGET)

static guint drawn_signal;

static void
on_scene_changed (AcreMapView *self)
{
  acre_map_legend_show (self->legend, acre_map_canvas_get_scene (self->canvas));
  g_signal_emit (self, drawn_signal, 0);
}

static gboolean
acre_map_view_grab_focus (GtkWidget *widget)
{
  return gtk_widget_grab_focus (GTK_WIDGET (ACRE_MAP_VIEW (widget)->canvas));
}

static void
acre_map_view_dispose (GObject *object)
{
  AcreMapView *self = ACRE_MAP_VIEW (object);

  g_clear_pointer (&self->layers, gtk_widget_unparent);
  if (self->legend != NULL)
    gtk_widget_unparent (GTK_WIDGET (g_steal_pointer (&self->legend)));

  G_OBJECT_CLASS (acre_map_view_parent_class)->dispose (object);
}

static void
acre_map_view_class_init (AcreMapViewClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = acre_map_view_dispose;
  widget_class->grab_focus = acre_map_view_grab_focus;

  drawn_signal =
      g_signal_new ("drawn", ACRE_TYPE_MAP_VIEW, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);

  gtk_widget_class_set_css_name (widget_class, "mapview");
  gtk_widget_class_set_accessible_role (widget_class, GTK_ACCESSIBLE_ROLE_GROUP);
  gtk_widget_class_set_layout_manager_type (widget_class, GTK_TYPE_BOX_LAYOUT);
}

static void
acre_map_view_init (AcreMapView *self)
{
  gtk_orientable_set_orientation (GTK_ORIENTABLE (gtk_widget_get_layout_manager (GTK_WIDGET (self))),
                                  GTK_ORIENTATION_VERTICAL);
  self->layers = g_object_new (GTK_TYPE_OVERLAY, "hexpand", TRUE, "vexpand", TRUE, NULL);
  self->legend = acre_map_legend_new ();
  gtk_widget_set_parent (self->layers, GTK_WIDGET (self));
  gtk_widget_set_parent (GTK_WIDGET (self->legend), GTK_WIDGET (self));
}

GtkWidget *
acre_map_view_new (AcreViewState *state)
{
  AcreMapView *self;
  AcreMapMarks *marks;

  g_return_val_if_fail (ACRE_IS_VIEW_STATE (state), NULL);

  self = g_object_new (ACRE_TYPE_MAP_VIEW, NULL);
  self->canvas = acre_map_canvas_new (state);
  marks = acre_map_marks_new (state, self->canvas);
  gtk_overlay_set_child (GTK_OVERLAY (self->layers), GTK_WIDGET (self->canvas));
  gtk_overlay_add_overlay (GTK_OVERLAY (self->layers), GTK_WIDGET (marks));
  acre_map_input_attach (self->canvas, marks, state);
  g_signal_connect_object (self->canvas, "scene-changed", G_CALLBACK (on_scene_changed), self,
                           G_CONNECT_SWAPPED);
  return GTK_WIDGET (self);
}

void
acre_map_view_set_scanning (AcreMapView *self, gboolean scanning)
{
  g_return_if_fail (ACRE_IS_MAP_VIEW (self));

  acre_map_canvas_set_scanning (self->canvas, scanning);
}

void
acre_map_view_glide_from (AcreMapView *self, AcreMapView *other)
{
  acre_map_canvas_glide_from (self->canvas, other->canvas);
}

int
acre_map_view_get_map_height (AcreMapView *self)
{
  return gtk_widget_get_height (GTK_WIDGET (self->canvas));
}

gboolean
acre_map_view_is_settled (AcreMapView *self)
{
  g_return_val_if_fail (ACRE_IS_MAP_VIEW (self), FALSE);

  return acre_map_canvas_is_settled (self->canvas);
}

gboolean
acre_map_view_locate (AcreMapView *self, AcreHandle entry, double *x, double *y)
{
  const AcreScene *scene = acre_map_canvas_get_scene (self->canvas);
  guint32 cell = scene != NULL ? acre_scene_find (scene, entry) : ACRE_NO_CELL;
  graphene_point_t found;
  AcrePoint point;

  if (cell == ACRE_NO_CELL || !acre_scene_find_point (scene, cell, &point) ||
      !gtk_widget_compute_point (GTK_WIDGET (self->canvas), GTK_WIDGET (self),
                                 &GRAPHENE_POINT_INIT (point.x, point.y), &found))
    return FALSE;
  *x = found.x;
  *y = found.y;
  return TRUE;
}

static void
export_free (gpointer data)
{
  Export *export = data;

  acre_scene_unref (export->scene);
  acre_typesetter_unref (export->typesetter);
  g_object_unref (export->file);
  g_free (export);
}

static void
write_bytes (AcreOutput *output, gconstpointer bytes)
{
  gsize size;
  const char *data = g_bytes_get_data ((GBytes *) bytes, &size);

  g_string_append_len (output->pending, data, size);
}

static void
export_in_thread (GTask *task, gpointer source_object, gpointer task_data, GCancellable *cancellable)
{
  const Export *export = task_data;
  g_autofree char *uri = g_file_get_uri (export->file);
  g_autofree char *lower = g_ascii_strdown (uri, -1);
  AcrePictureFormat format = g_str_has_suffix (lower, ".svg") ? ACRE_PICTURE_SVG : ACRE_PICTURE_PNG;
  GError *error = NULL;
  g_autoptr (GBytes) bytes = acre_scene_encode (export->scene, export->typesetter, format, &error);

  if (bytes != NULL &&
      acre_output_to_file (export->file, 0666, NULL, write_bytes, bytes, cancellable, &error))
    g_task_return_boolean (task, TRUE);
  else
    g_task_return_error (task, error);
}

/* The worker's task has no source object, so that no widget is ever released in the worker. */
static void
on_exported (GObject *source_object, GAsyncResult *result, gpointer user_data)
{
  g_autoptr (GTask) task = user_data;
  GError *error = NULL;

  if (g_task_propagate_boolean (G_TASK (result), &error))
    g_task_return_boolean (task, TRUE);
  else
    g_task_return_error (task, error);
}

void
acre_map_view_export_async (AcreMapView *self,
                            GFile *file,
                            GCancellable *cancellable,
                            GAsyncReadyCallback callback,
                            gpointer user_data)
{
  g_autoptr (GTask) work = NULL;
  AcreScene *scene;
  Export *export;

  g_return_if_fail (ACRE_IS_MAP_VIEW (self));
  g_return_if_fail (G_IS_FILE (file));

  scene = acre_map_canvas_get_scene (self->canvas);
  if (scene == NULL) {
    g_task_report_new_error (self, callback, user_data, NULL, G_IO_ERROR, G_IO_ERROR_PENDING,
                             _ ("The map has not been drawn yet"));
    return;
  }

  export = g_new (Export, 1);
  *export =
      (Export){ acre_scene_ref (scene), acre_typesetter_ref (acre_map_canvas_get_typesetter (self->canvas)),
                g_object_ref (file) };
  work = g_task_new (NULL, cancellable, on_exported, g_task_new (self, cancellable, callback, user_data));
  g_task_set_task_data (work, export, export_free);
  g_task_run_in_thread (work, export_in_thread);
}

gboolean
acre_map_view_export_finish (AcreMapView *self, GAsyncResult *result, GError **error)
{
  g_return_val_if_fail (g_task_is_valid (result, self), FALSE);

  return g_task_propagate_boolean (G_TASK (result), error);
}
