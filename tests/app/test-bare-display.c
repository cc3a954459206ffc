/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The program on an X server with nothing else of a desktop. */

#include "desktop.h"

/* A PATH with xdotool alone, so that GIO cannot start a bus with dbus-launch. */
static void
leave_the_desktop (void)
{
  static const char *const variables[] = {
    "DBUS_SESSION_BUS_ADDRESS", "GSETTINGS_BACKEND", "GTK_A11Y", "GSK_RENDERER", "GDK_DEBUG",
    "ADW_DISABLE_PORTAL"
  };
  g_autofree char *folder = acre_test_make_folder ();
  g_autofree char *xdotool = g_find_program_in_path ("xdotool");
  g_autofree char *alias = g_build_filename (folder, "xdotool", NULL);

  g_assert_no_errno (symlink (xdotool, alias));
  g_setenv ("PATH", folder, TRUE);
  g_setenv ("XDG_RUNTIME_DIR", folder, TRUE);
  for (gsize i = 0; i < G_N_ELEMENTS (variables); i++)
    g_unsetenv (variables[i]);
}

static gboolean
has_saved_setting (const char *text)
{
  g_autofree char *path =
      g_build_filename (g_get_user_config_dir (), "glib-2.0", "settings", "keyfile", NULL);
  g_autofree char *settings = NULL;

  return g_file_get_contents (path, &settings, NULL, NULL) && strstr (settings, text) != NULL;
}

static void
test_scans_quietly_and_saves_settings (void)
{
  g_autofree char *root = acre_test_make_folder ();
  g_autoptr (GSubprocess) process = NULL;

  acre_test_write (root, "file", 5000);
  leave_the_desktop ();
  process = acre_test_launch (root);
  acre_test_wait_until (has_saved_setting (root));
  acre_test_quit (process);
}

int
main (int argc, char **argv)
{
  acre_test_start_desktop (&argc, &argv);
  g_test_add_func ("/bare-display/scans-quietly-and-saves-settings", test_scans_quietly_and_saves_settings);
  return acre_test_run ();
}
