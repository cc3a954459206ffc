/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The process behind all windows: the command line, and the actions that belong to no one window. */

#include "config.h"

#include "app/application.h"

#include <glib/gi18n.h>

#include "app/fallbacks.h"
#include "app/help.h"
#include "app/model/settings.h"
#include "app/preferences/preferences.h"
#include "app/window.h"
#include "compat/dialog.h"
#include "system/root-set.h"

/* The longest that GTK's start-up waits for the first scan to begin, so that a slow disk cannot delay the
 * window. */
#define HEAD_START_MS 20

struct _AcreApplication {
  AdwApplication parent_instance;

  AcrePlace *early_place; /* this process's first location, until it has a window */
};

G_DEFINE_FINAL_TYPE (AcreApplication, acre_application, ADW_TYPE_APPLICATION)

/* Takes the place. NULL shows the start page. */
static void
open_window (GApplication *application, AcrePlace *place)
{
  AcreWindow *window = acre_window_new (GTK_APPLICATION (application));

  if (ACRE_DEVEL)
    gtk_widget_add_css_class (GTK_WIDGET (window), "devel");
  acre_window_show_place (window, place);
  g_clear_object (&place);
  gtk_window_present (GTK_WINDOW (window));
}

static void
on_new_window (GSimpleAction *action, GVariant *parameter, gpointer application)
{
  open_window (application, NULL);
}

static void
show_dialog (GtkApplication *application, void (*show) (GtkWidget *parent))
{
  GtkWindow *window = gtk_application_get_active_window (application);

  if (window != NULL && !acre_window_has_dialog (window))
    show (GTK_WIDGET (window));
}

static void
on_preferences (GSimpleAction *action, GVariant *parameter, gpointer application)
{
  show_dialog (application, acre_preferences_show);
}

static void
on_about (GSimpleAction *action, GVariant *parameter, gpointer application)
{
  show_dialog (application, acre_show_about);
}

/* Closes each window in the usual way, so that it saves its state. */
static void
on_quit (GSimpleAction *action, GVariant *parameter, gpointer application)
{
  GList *windows = g_list_copy_deep (gtk_application_get_windows (application),
                                     (GCopyFunc) (GCallback) g_object_ref, NULL);

  for (GList *link = windows; link != NULL; link = link->next) {
    acre_window_close_dialogs (link->data);
    gtk_window_close (link->data);
  }
  g_list_free_full (windows, g_object_unref);
}

static void
clear_source_id (gpointer id)
{
  *(guint *) id = 0;
}

/* Starts the scan before GTK, so that the two run in parallel: GTK takes about as long to start, on one core,
 * as a system folder takes to scan. */
static void
start_scan_early (AcrePlace *place)
{
  g_autoptr (GMountOperation) operation = g_mount_operation_new ();
  guint timeout = g_timeout_add_once (HEAD_START_MS, clear_source_id, &timeout);

  acre_place_open (place, operation);
  while (timeout != 0 && acre_place_get_phase (place) == ACRE_PHASE_OPENING)
    g_main_context_iteration (NULL, TRUE);
  g_clear_handle_id (&timeout, g_source_remove);
}

static void
acre_application_startup (GApplication *application)
{
  static const GActionEntry actions[] = {
    { "new-window", on_new_window },
    { "preferences", on_preferences },
    { "about", on_about },
    { "quit", on_quit },
  };
  static const char *const accelerators[][3] = {
    { "app.new-window", "<Control>n" }, { "app.preferences", "<Control>comma" },
    { "app.quit", "<Control>q" },       { "win.show-help-overlay", "<Control>question" },
    { "window.close", "<Control>w" },
  };
  AcreApplication *self = ACRE_APPLICATION (application);

  if (self->early_place != NULL)
    start_scan_early (self->early_place);
  G_APPLICATION_CLASS (acre_application_parent_class)->startup (application);
  acre_fallbacks_confirm ();

  g_set_application_name ("Acreage");
  gtk_window_set_default_icon_name (ACRE_APP_ID);
  g_action_map_add_action_entries (G_ACTION_MAP (application), actions, G_N_ELEMENTS (actions), application);
  for (gsize i = 0; i < G_N_ELEMENTS (accelerators); i++)
    gtk_application_set_accels_for_action (GTK_APPLICATION (application), accelerators[i][0],
                                           &accelerators[i][1]);
}

static void
acre_application_shutdown (GApplication *application)
{
  acre_settings_save ();

  G_APPLICATION_CLASS (acre_application_parent_class)->shutdown (application);
}

static void
acre_application_activate (GApplication *application)
{
  open_window (application, NULL);
}

static void
acre_application_open (GApplication *application, GFile **files, int n_files, const char *hint)
{
  for (int i = 0; i < n_files; i++)
    open_window (application, acre_place_new (files[i]));
}

static int
acre_application_handle_local_options (GApplication *application, GVariantDict *options)
{
  g_autofree const char **locations = NULL;
  g_autoptr (GFile) first = NULL;

  if (g_variant_dict_contains (options, "version")) {
    g_print ("acreage %s\n", ACRE_VERSION);
    return EXIT_SUCCESS;
  }

  if (!g_variant_dict_lookup (options, G_OPTION_REMAINING, "^a&ay", &locations))
    return -1;

  /* Only this process has its standard input. */
  if (g_strv_contains (locations, "-")) {
    if (g_variant_dict_contains (options, "combine")) {
      g_printerr ("acreage: %s\n", _ ("Standard input cannot be combined with other locations"));
      return EXIT_FAILURE;
    }
    g_application_set_flags (application, g_application_get_flags (application) | G_APPLICATION_NON_UNIQUE);
    return -1;
  }

  if (g_variant_dict_contains (options, "combine"))
    return -1;

  /* A remote location may need a window to ask for its password. */
  first = g_file_new_for_commandline_arg (locations[0]);
  if (g_file_is_native (first))
    ACRE_APPLICATION (application)->early_place = acre_place_new (first);
  return -1;
}

static AcrePlace *
combine_locations (GApplicationCommandLine *command_line, const char *const *locations)
{
  g_autoptr (GPtrArray) files = g_ptr_array_new_with_free_func (g_object_unref);
  g_autoptr (GFile) file = NULL;

  for (; *locations != NULL; locations++)
    g_ptr_array_add (files, g_application_command_line_create_file_for_arg (command_line, *locations));
  file = acre_file_for_choice (files);
  return acre_place_new (file);
}

static int
acre_application_command_line (GApplication *application, GApplicationCommandLine *command_line)
{
  AcreApplication *self = ACRE_APPLICATION (application);
  GVariantDict *options = g_application_command_line_get_options_dict (command_line);
  g_autofree const char **locations = NULL;

  if (!g_variant_dict_lookup (options, G_OPTION_REMAINING, "^a&ay", &locations)) {
    g_application_activate (application);
    return EXIT_SUCCESS;
  }

  if (g_variant_dict_contains (options, "combine")) {
    open_window (application, combine_locations (command_line, locations));
    return EXIT_SUCCESS;
  }

  for (gsize i = 0; locations[i] != NULL; i++) {
    g_autoptr (GFile) file = NULL;

    if (!g_str_equal (locations[i], "-"))
      file = g_application_command_line_create_file_for_arg (command_line, locations[i]);
    open_window (application,
                 self->early_place != NULL ? g_steal_pointer (&self->early_place) : acre_place_new (file));
  }
  return EXIT_SUCCESS;
}

static void
acre_application_finalize (GObject *object)
{
  g_clear_object (&ACRE_APPLICATION (object)->early_place);

  G_OBJECT_CLASS (acre_application_parent_class)->finalize (object);
}

static void
acre_application_class_init (AcreApplicationClass *klass)
{
  GApplicationClass *application_class = G_APPLICATION_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = acre_application_finalize;
  application_class->startup = acre_application_startup;
  application_class->shutdown = acre_application_shutdown;
  application_class->activate = acre_application_activate;
  application_class->open = acre_application_open;
  application_class->handle_local_options = acre_application_handle_local_options;
  application_class->command_line = acre_application_command_line;
}

static void
acre_application_init (AcreApplication *self)
{
  GApplication *application = G_APPLICATION (self);

  g_application_add_main_option (application, "version", 0, G_OPTION_FLAG_NONE, G_OPTION_ARG_NONE,
                                 _ ("Show the version and exit"), NULL);
  g_application_add_main_option (application, "combine", 0, G_OPTION_FLAG_NONE, G_OPTION_ARG_NONE,
                                 _ ("Show all locations on one map, not in a window each"), NULL);
  g_application_add_main_option (application, G_OPTION_REMAINING, 0, G_OPTION_FLAG_NONE,
                                 G_OPTION_ARG_FILENAME_ARRAY, "", _ ("[LOCATION]"));
  g_application_set_option_context_summary (
      application,
      _ ("Shows where a disk’s space went. LOCATION is a folder, a URI, a snapshot file,\nor - for a snapshot on standard input."));
}

AcreApplication *
acre_application_new (void)
{
  /* The resources have the same path in the devel profile, whose ID differs. */
  return g_object_new (ACRE_TYPE_APPLICATION, "application-id", ACRE_APP_ID, "resource-base-path",
                       "/io/github/acreage/Acreage", "flags",
                       G_APPLICATION_HANDLES_OPEN | G_APPLICATION_HANDLES_COMMAND_LINE, NULL);
}
