/* Keeps GTK off OpenGL on a machine with no graphics device. */

#include "app/renderer.h"

#include <gtk/gtk.h>

/* Earlier versions set GL up as they open an X display, whatever the renderer. */
#define FIRST_GTK_WITH_LAZY_GL 16

static gboolean disabled_gl;

static gboolean
has_graphics_device (void)
{
  static const char *const devices[] = { "/dev/dri", "/dev/nvidiactl", "/dev/dxg", "/dev/mali0" };

  for (gsize i = 0; i < G_N_ELEMENTS (devices); i++)
    if (g_file_test (devices[i], G_FILE_TEST_EXISTS))
      return TRUE;
  return FALSE;
}

void
acre_renderer_choose (void)
{
  if (g_getenv ("GSK_RENDERER") != NULL || has_graphics_device ())
    return;

  g_setenv ("GSK_RENDERER", "cairo", TRUE);
  if (gtk_get_minor_version () < FIRST_GTK_WITH_LAZY_GL && g_getenv ("GDK_DEBUG") == NULL)
    disabled_gl = g_setenv ("GDK_DEBUG", "gl-disable", TRUE);
}

void
acre_renderer_confirm (void)
{
  if (disabled_gl)
    g_unsetenv ("GDK_DEBUG");
}
