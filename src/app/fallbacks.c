/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Sets GTK up for a machine with no graphics device, or no session bus. */

#include "app/fallbacks.h"

#include "compat/surface.h"

/* Whether ACRE_NO_GL_VARIABLE is ours, and so must not reach the apps that we launch. */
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

static void
choose_renderer (void)
{
  if (g_getenv ("GSK_RENDERER") != NULL || has_graphics_device ())
    return;

  g_setenv ("GSK_RENDERER", "cairo", TRUE);
  /* GTK sets GL up for an X display, whatever the renderer. */
  if (g_getenv (ACRE_NO_GL_VARIABLE) == NULL)
    disabled_gl = g_setenv (ACRE_NO_GL_VARIABLE, ACRE_NO_GL_VALUE, TRUE);
}

void
acre_fallbacks_choose (void)
{
  g_autofree char *bus = g_dbus_address_get_for_bus_sync (G_BUS_TYPE_SESSION, NULL, NULL);

  choose_renderer ();
  if (bus != NULL)
    return;
  g_setenv ("GSETTINGS_BACKEND", "keyfile", FALSE);
  if (g_getenv ("AT_SPI_BUS_ADDRESS") == NULL)
    g_setenv ("GTK_A11Y", "none", FALSE);
}

void
acre_fallbacks_confirm (void)
{
  if (disabled_gl)
    g_unsetenv (ACRE_NO_GL_VARIABLE);
}
