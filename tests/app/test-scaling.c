/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The map under a real Wayland compositor, at whole and fractional scales: each pixel on the screen must be
 * the one that was painted. With `-m thorough` GTK draws with OpenGL, and else with cairo. */

#include <adwaita.h>

#include "app/map/map-canvas.h"
#include "compat/surface.h"
#include "servers.h"

/* The screen divides by each scale that is tried. */
static const char sway_config[] = "output * resolution 1260x840\n"
                                  "default_border none\n"
                                  "xwayland disable\n"
                                  "exec echo \"$WAYLAND_DISPLAY $SWAYSOCK\"\n";

static GBytes *
run (const char *const *argv)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (GSubprocess) process = g_subprocess_newv (argv, G_SUBPROCESS_FLAGS_STDOUT_PIPE, &error);
  GBytes *output = NULL;

  g_assert_no_error (error);
  g_assert_true (g_subprocess_communicate (process, NULL, NULL, &output, NULL, NULL));
  g_assert_true (g_subprocess_get_successful (process));
  return output;
}

/* Older versions refuse to run as root. */
static gboolean
can_run_sway (const char *config)
{
  g_autoptr (GSubprocess) process =
      g_subprocess_new (G_SUBPROCESS_FLAGS_STDOUT_SILENCE | G_SUBPROCESS_FLAGS_STDERR_SILENCE, NULL, "sway",
                        "--validate", "--config", config, NULL);

  return process != NULL && g_subprocess_wait_check (process, NULL, NULL);
}

static gboolean
start_sway (void)
{
  g_autofree char *config = g_build_filename (g_get_user_runtime_dir (), "sway.conf", NULL);
  g_autofree char *grim = g_find_program_in_path ("grim");
  g_autofree char *line = NULL;
  g_auto (GStrv) sockets = NULL;

  g_assert_true (g_file_set_contents (config, sway_config, -1, NULL));
  g_unsetenv ("DISPLAY");
  g_unsetenv ("WAYLAND_DISPLAY");
  g_unsetenv ("SWAYSOCK");
  g_setenv ("WLR_BACKENDS", "headless", TRUE);
  g_setenv ("WLR_RENDERER", "pixman", TRUE);
  if (grim == NULL || !can_run_sway (config) || !acre_test_start_bus () ||
      (line = acre_test_start_server ((const char *[]){ "sway", "--config", config, NULL })) == NULL)
    return FALSE;

  sockets = g_strsplit (line, " ", 2);
  g_setenv ("WAYLAND_DISPLAY", sockets[0], TRUE);
  g_setenv ("SWAYSOCK", sockets[1], TRUE);
  g_setenv ("GDK_BACKEND", "wayland", TRUE);
  g_setenv ("GIO_USE_VFS", "local", TRUE);
  g_setenv ("GTK_A11Y", "none", TRUE);
  g_setenv ("ADW_DISABLE_PORTAL", "1", TRUE);
  return TRUE;
}

static AcreViewState *
new_state (void)
{
  g_autoptr (AcreLayout) layout = acre_layout_new (ACRE_MAP_METHOD);
  AcreTree *tree = acre_tree_new ("/home/user");
  g_autoptr (AcreTreeStore) store = NULL;

  for (int i = 1; i < 600; i++) {
    g_autofree char *path = g_strdup_printf ("lib%d/cli-%d/illicit-%d.c", i % 3, i % 5, i);

    acre_test_tree_put (tree, path, 100000000 / (i * i) + 1000);
  }
  store = acre_tree_store_new (tree);
  return acre_view_state_new (store, layout, TRUE);
}

static cairo_surface_t *
paint (const AcreScene *scene, double scale)
{
  cairo_surface_t *image = cairo_image_surface_create (CAIRO_FORMAT_RGB24, scene->options.width * scale,
                                                       scene->options.height * scale);
  cairo_t *cr;

  cairo_surface_set_device_scale (image, scale, scale);
  cr = cairo_create (image);
  acre_scene_paint (scene, cr);
  cairo_destroy (cr);
  cairo_surface_flush (image);
  return image;
}

/* A renderer may round a channel the other way. */
static gboolean
is_same_color (const guint8 *rgb, guint32 pixel)
{
  for (int i = 0; i < 3; i++) {
    if (ABS (rgb[i] - (int) (pixel >> (16 - 8 * i) & 0xFF)) > 1)
      return FALSE;
  }
  return TRUE;
}

static guint
count_wrong_pixels (GtkWidget *canvas, double scale)
{
  cairo_surface_t *image = paint (acre_map_canvas_get_scene (ACRE_MAP_CANVAS (canvas)), scale);
  g_autoptr (GBytes) shot = run ((const char *[]){ "grim", "-t", "ppm", "-", NULL });
  const char *header = g_bytes_get_data (shot, NULL);
  const guint8 *screen = (const guint8 *) header + strlen ("P6\n1260 840\n255\n");
  int left = lround (gtk_widget_get_margin_start (canvas) * scale);
  int top = lround (gtk_widget_get_margin_top (canvas) * scale);
  guint n_wrong = 0;

  g_assert_cmpmem (header, strlen ("P6\n1260 840\n"), "P6\n1260 840\n", strlen ("P6\n1260 840\n"));
  for (gsize y = 0; y < (gsize) cairo_image_surface_get_height (image); y++) {
    const guint32 *row =
        (gconstpointer) (cairo_image_surface_get_data (image) + y * cairo_image_surface_get_stride (image));

    for (gsize x = 0; x < (gsize) cairo_image_surface_get_width (image); x++)
      n_wrong += !is_same_color (screen + 3 * ((top + y) * 1260 + left + x), row[x]);
  }
  cairo_surface_destroy (image);
  g_test_message ("At scale %g, %u pixels are wrong", scale, n_wrong);
  return n_wrong;
}

static void
assert_sharp (GtkWidget *canvas, double scale)
{
  AcreMapCanvas *map = ACRE_MAP_CANVAS (canvas);

  acre_test_wait_until (acre_surface_get_scale (canvas) == scale &&
                        gtk_widget_get_width (canvas) == 1260 / scale - 20 &&
                        acre_map_canvas_is_settled (map));
  g_assert_cmpfloat (acre_map_canvas_get_scene (map)->options.scale, ==, scale);
  /* The compositor shows the frame some time after it is painted. */
  acre_test_wait_until (count_wrong_pixels (canvas, scale) == 0);
}

/* The margins put the map's corner between two pixels of the screen, and move it without a change of size. */
static void
set_margins (GtkWidget *canvas, int before)
{
  g_object_set (canvas, "margin-start", before, "margin-end", 20 - before, "margin-top", before + 2,
                "margin-bottom", 18 - before, NULL);
}

static void
test_scales (void)
{
  static const char *const scales[] = { "1.25", "1.5", "1.75", "2", "1" };
  g_autoptr (AcreViewState) state = new_state ();
  GtkWidget *canvas = GTK_WIDGET (acre_map_canvas_new (state));
  GtkWindow *window = g_object_new (GTK_TYPE_WINDOW, "decorated", FALSE, "child", canvas, NULL);

  gtk_window_present (window);
  for (gsize i = 0; i < G_N_ELEMENTS (scales); i++) {
    double scale = g_ascii_strtod (scales[i], NULL);

    if (scale != (int) scale && gtk_check_version (4, 12, 0) != NULL)
      continue;
    g_bytes_unref (run ((const char *[]){ "swaymsg", "output", "*", "scale", scales[i], NULL }));
    set_margins (canvas, 7);
    assert_sharp (canvas, scale);
    set_margins (canvas, 10);
    assert_sharp (canvas, scale);
  }
  gtk_window_destroy (window);
}

int
main (int argc, char **argv)
{
  acre_test_init (&argc, &argv);
  if (!start_sway ()) {
    g_print ("1..0 # SKIP Needs grim, dbus-daemon and a sway that runs for this user\n");
    acre_test_clean_up ();
    return 0;
  }
  g_setenv ("GSK_RENDERER", g_test_thorough () ? "gl" : "cairo", FALSE);
  adw_init ();
  g_object_set (gtk_settings_get_default (), "gtk-enable-animations", FALSE, NULL);
  g_test_add_func ("/scaling/scales", test_scales);
  return acre_test_run ();
}
