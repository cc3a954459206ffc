/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The entry point of `acreage`. */

#include "config.h"

#include "app/application.h"

#include <glib/gi18n.h>
#include <locale.h>

#include "app/fallbacks.h"

int
main (int argc, char **argv)
{
  g_autoptr (AcreApplication) application = NULL;
  const char *uninstalled = g_getenv ("ACREAGE_LOCALEDIR");

  g_log_writer_default_set_use_stderr (TRUE);
  setlocale (LC_ALL, "");
  /* A scan may be running by the time GTK starts, and setlocale() is not safe beside threads. */
  gtk_disable_setlocale ();
  bindtextdomain (GETTEXT_PACKAGE, uninstalled != NULL ? uninstalled : ACRE_LOCALEDIR);
  bind_textdomain_codeset (GETTEXT_PACKAGE, "UTF-8");
  textdomain (GETTEXT_PACKAGE);

  acre_fallbacks_choose ();
  application = acre_application_new ();
  return g_application_run (G_APPLICATION (application), argc, argv);
}
