/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The preferences dialog. */

#include "config.h"

#include "app/preferences/preferences.h"

#include <glib/gi18n.h>

#include "app/model/recorder.h"
#include "app/model/settings.h"
#include "app/preferences/schedule-row.h"
#include "app/widgets/dialogs.h"
#include "app/widgets/toast.h"
#include "scan/exclude-paths.h"
#include "system/sandbox.h"
#include "text/text.h"

struct _AcrePreferences {
  AdwPreferencesPage parent_instance;

  GtkSwitch *live_switch;
  GtkSwitch *mounts_switch;
  GtkSwitch *caches_switch;
  GtkSwitch *remember_switch;
  GtkListBox *exclude_list; /* its first row is the entry */
};

G_DEFINE_FINAL_TYPE (AcrePreferences, acre_preferences, ADW_TYPE_PREFERENCES_PAGE)

static void
on_forgotten (GObject *source, GAsyncResult *result, gpointer user_data)
{
  g_autoptr (GtkWidget) page = user_data;
  g_autoptr (GError) error = NULL;
  gboolean forgotten = acre_forget_finish (result, &error);

  if (gtk_widget_get_mapped (page))
    acre_preferences_dialog_add_toast (
        acre_widget_get_dialog (page),
        acre_toast_new (forgotten ? _ ("All places are forgotten") : error->message));
}

static void
on_forget_answered (GObject *page, GAsyncResult *result, gpointer user_data)
{
  if (acre_alert_finish (result))
    acre_forget_async (NULL, on_forgotten, g_object_ref (page));
}

static void
on_forget_clicked (GtkWidget *page)
{
  const AcreAlert alert = {
    .heading = _ ("Forget All Places?"),
    .body = _ ("There will be no earlier visits to compare with. Your files stay as they are."),
    .accept = _ ("_Forget"),
    .destructive = TRUE,
  };

  acre_alert_async (page, &alert, on_forget_answered, NULL);
}

static void
on_path_checked (GObject *file, GAsyncResult *result, gpointer user_data)
{
  g_autoptr (GtkWidget) row = user_data;
  g_autoptr (GError) error = NULL;
  g_autoptr (GFileInfo) info = g_file_query_info_finish (G_FILE (file), result, &error);

  if (info == NULL && g_error_matches (error, G_IO_ERROR, G_IO_ERROR_NOT_FOUND) &&
      gtk_widget_get_mapped (row))
    acre_preferences_dialog_add_toast (acre_widget_get_dialog (row),
                                       acre_toast_new (_ ("There is nothing at that path to exclude")));
}

/* A sandbox does not see every path at its own name. */
static void
warn_if_missing (GtkWidget *row, const char *pattern)
{
  g_autofree char *path = acre_exclude_expand (pattern);
  g_autoptr (GFile) file = NULL;

  if (*path != '/' || strpbrk (path, "*?[\\") != NULL || acre_sandbox_is_active ())
    return;
  file = g_file_new_for_path (path);
  g_file_query_info_async (file, G_FILE_ATTRIBUTE_STANDARD_TYPE, G_FILE_QUERY_INFO_NOFOLLOW_SYMLINKS,
                           G_PRIORITY_DEFAULT, NULL, on_path_checked, g_object_ref (row));
}

static void
on_exclude_entered (GtkEditable *row, gpointer user_data)
{
  if (*gtk_editable_get_text (row) != '\0')
    acre_settings_add_exclude (gtk_editable_get_text (row));
  warn_if_missing (GTK_WIDGET (row), gtk_editable_get_text (row));
  gtk_editable_set_text (row, "");
}

static void
on_remove_clicked (GObject *button, gpointer user_data)
{
  acre_settings_remove_exclude (g_object_get_data (button, "glob"));
}

static GtkWidget *
exclude_row_new (const char *glob)
{
  g_autofree char *title = acre_text_from_name (glob);
  GtkWidget *row = g_object_new (ADW_TYPE_ACTION_ROW, "use-markup", FALSE, NULL);
  GtkWidget *button =
      g_object_new (GTK_TYPE_BUTTON, "icon-name", "list-remove-symbolic", "tooltip-text", _ ("Include Again"),
                    "valign", GTK_ALIGN_CENTER, "has-frame", FALSE, NULL);

  gtk_accessible_update_property (GTK_ACCESSIBLE (button), GTK_ACCESSIBLE_PROPERTY_LABEL, _ ("Include Again"),
                                  -1);
  g_object_set_data_full (G_OBJECT (button), "glob", g_strdup (glob), g_free);
  g_signal_connect (button, "clicked", G_CALLBACK (on_remove_clicked), NULL);
  adw_preferences_row_set_title (ADW_PREFERENCES_ROW (row), title);
  adw_action_row_add_suffix (ADW_ACTION_ROW (row), button);
  return row;
}

static void
list_excludes (AcrePreferences *self)
{
  g_auto (GStrv) globs = acre_settings_dup_excludes ();
  GtkListBoxRow *row;

  while ((row = gtk_list_box_get_row_at_index (self->exclude_list, 1)) != NULL)
    gtk_list_box_remove (self->exclude_list, GTK_WIDGET (row));
  for (gsize i = 0; globs[i] != NULL; i++)
    gtk_list_box_append (self->exclude_list, exclude_row_new (globs[i]));
}

static void
acre_preferences_class_init (AcrePreferencesClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  g_type_ensure (ACRE_TYPE_SCHEDULE_ROW);
  gtk_widget_class_set_template_from_resource (widget_class, "/io/github/acreage/Acreage/preferences.ui");
  gtk_widget_class_bind_template_child (widget_class, AcrePreferences, live_switch);
  gtk_widget_class_bind_template_child (widget_class, AcrePreferences, mounts_switch);
  gtk_widget_class_bind_template_child (widget_class, AcrePreferences, caches_switch);
  gtk_widget_class_bind_template_child (widget_class, AcrePreferences, remember_switch);
  gtk_widget_class_bind_template_child (widget_class, AcrePreferences, exclude_list);
  gtk_widget_class_bind_template_callback (widget_class, on_forget_clicked);
  gtk_widget_class_bind_template_callback (widget_class, on_exclude_entered);
}

static void
acre_preferences_init (AcrePreferences *self)
{
  GSettings *settings = acre_settings ();

  gtk_widget_init_template (GTK_WIDGET (self));
  g_settings_bind (settings, "live-updates", self->live_switch, "active", G_SETTINGS_BIND_DEFAULT);
  g_settings_bind (settings, "cross-mounts", self->mounts_switch, "active", G_SETTINGS_BIND_DEFAULT);
  g_settings_bind (settings, "exclude-caches", self->caches_switch, "active", G_SETTINGS_BIND_DEFAULT);
  g_settings_bind (settings, "remember-scans", self->remember_switch, "active", G_SETTINGS_BIND_DEFAULT);
  g_signal_connect_object (settings, "changed::excludes", G_CALLBACK (list_excludes), self,
                           G_CONNECT_SWAPPED);
  list_excludes (self);
}

void
acre_preferences_show (GtkWidget *parent)
{
  acre_dialog_present (acre_preferences_dialog_new (g_object_new (ACRE_TYPE_PREFERENCES, NULL)), parent);
}
