/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Runs systemctl for the switch of the daily record, or says what to do where there is no timer. */

#include "config.h"

#include "app/preferences/schedule-row.h"

#include <glib/gi18n.h>

#include "app/model/settings.h"
#include "system/sandbox.h"

#define TIMER ACRE_PACKAGE_NAME "-record.timer"
#define PROGRAM (ACRE_DEVEL ? "acreage-cli-devel" : "acreage-cli")

struct _AcreScheduleRow {
  AdwActionRow parent_instance;

  GtkSwitch *toggle;
  gboolean is_known, is_enabled; /* as systemctl last said */
  gboolean is_running;
};

G_DEFINE_FINAL_TYPE (AcreScheduleRow, acre_schedule_row, ADW_TYPE_ACTION_ROW)

static void
show_subtitle (AcreScheduleRow *self, const char *text)
{
  g_autofree char *valid = g_utf8_make_valid (text, -1);
  g_autofree char *markup = g_markup_escape_text (g_strstrip (valid), -1);

  adw_action_row_set_subtitle (ADW_ACTION_ROW (self), markup);
}

static void
on_copy_clicked (GtkWidget *button, const char *command)
{
  gdk_clipboard_set_text (gtk_widget_get_clipboard (button), command);
}

static void
explain_other_way (AcreScheduleRow *self)
{
  char *command =
      acre_sandbox_is_active ()
          ? g_strdup_printf ("flatpak run --command=%s %s record --scheduled", PROGRAM, ACRE_APP_ID)
          : g_strdup_printf ("%s record --scheduled", PROGRAM);
  /* Translators: a command follows. */
  g_autofree char *text = g_strdup_printf (_ ("Have cron or a timer of your own run:\n%s"), command);
  GtkWidget *button = g_object_new (GTK_TYPE_BUTTON, "icon-name", "edit-copy-symbolic", "tooltip-text",
                                    _ ("Copy Command"), "valign", GTK_ALIGN_CENTER, "has-frame", FALSE, NULL);

  gtk_accessible_update_property (GTK_ACCESSIBLE (button), GTK_ACCESSIBLE_PROPERTY_LABEL, _ ("Copy Command"),
                                  -1);
  g_object_set_data_full (G_OBJECT (button), "command", command, g_free);
  g_signal_connect (button, "clicked", G_CALLBACK (on_copy_clicked), command);
  gtk_widget_set_visible (GTK_WIDGET (self->toggle), FALSE);
  adw_action_row_add_suffix (ADW_ACTION_ROW (self), button);
  adw_action_row_set_activatable_widget (ADW_ACTION_ROW (self), button);
  show_subtitle (self, text);
}

static void
run_systemctl (AcreScheduleRow *self, const char *verb, const char *option, GAsyncReadyCallback callback)
{
  g_autoptr (GSubprocess) process =
      g_subprocess_new (G_SUBPROCESS_FLAGS_STDOUT_PIPE | G_SUBPROCESS_FLAGS_STDERR_PIPE, NULL, "systemctl",
                        "--user", verb, TIMER, option, NULL);

  self->is_running = process != NULL;
  if (process != NULL)
    g_subprocess_communicate_utf8_async (process, NULL, NULL, callback, g_object_ref (self));
  else
    explain_other_way (self);
}

static void follow_switch (AcreScheduleRow *self);

static void
on_switched (GObject *process, GAsyncResult *result, gpointer user_data)
{
  g_autoptr (AcreScheduleRow) self = user_data;
  g_autofree char *complaint = NULL;

  g_subprocess_communicate_utf8_finish (G_SUBPROCESS (process), result, NULL, &complaint, NULL);
  self->is_running = FALSE;
  if (self->toggle == NULL)
    return;
  if (complaint != NULL && g_subprocess_get_successful (G_SUBPROCESS (process))) {
    self->is_enabled = !self->is_enabled;
    follow_switch (self);
    return;
  }
  show_subtitle (self,
                 complaint != NULL && *complaint != '\0' ? complaint : _ ("The timer could not be changed"));
  gtk_switch_set_active (self->toggle, self->is_enabled);
}

static void
follow_switch (AcreScheduleRow *self)
{
  if (self->is_known && !self->is_running && gtk_switch_get_active (self->toggle) != self->is_enabled)
    run_systemctl (self, self->is_enabled ? "disable" : "enable", "--now", on_switched);
}

/* Someone who wants no scans remembered wants none recorded either. */
static void
follow_remembering (AcreScheduleRow *self)
{
  gboolean remembers = g_settings_get_boolean (acre_settings (), "remember-scans");

  if (self->toggle == NULL)
    return;
  gtk_widget_set_sensitive (GTK_WIDGET (self->toggle), self->is_known && remembers);
  if (!remembers)
    gtk_switch_set_active (self->toggle, FALSE);
}

static void
on_state_read (GObject *process, GAsyncResult *result, gpointer user_data)
{
  g_autoptr (AcreScheduleRow) self = user_data;
  g_autofree char *state = NULL;

  g_subprocess_communicate_utf8_finish (G_SUBPROCESS (process), result, &state, NULL, NULL);
  self->is_running = FALSE;
  if (self->toggle == NULL)
    return;
  self->is_enabled = state != NULL && g_str_has_prefix (state, "enabled");
  self->is_known = self->is_enabled || (state != NULL && g_str_has_prefix (state, "disabled"));
  gtk_switch_set_active (self->toggle, self->is_enabled);
  follow_remembering (self);
  if (!self->is_known)
    explain_other_way (self);
}

static void
acre_schedule_row_dispose (GObject *object)
{
  ACRE_SCHEDULE_ROW (object)->toggle = NULL;

  G_OBJECT_CLASS (acre_schedule_row_parent_class)->dispose (object);
}

static void
acre_schedule_row_class_init (AcreScheduleRowClass *klass)
{
  G_OBJECT_CLASS (klass)->dispose = acre_schedule_row_dispose;
}

static void
acre_schedule_row_init (AcreScheduleRow *self)
{
  self->toggle = g_object_new (GTK_TYPE_SWITCH, "valign", GTK_ALIGN_CENTER, "sensitive", FALSE, NULL);
  adw_action_row_add_suffix (ADW_ACTION_ROW (self), GTK_WIDGET (self->toggle));
  adw_action_row_set_activatable_widget (ADW_ACTION_ROW (self), GTK_WIDGET (self->toggle));
  show_subtitle (self, _ ("Scan the remembered places in the background, for the timeline"));
  g_signal_connect_swapped (self->toggle, "notify::active", G_CALLBACK (follow_switch), self);
  g_signal_connect_object (acre_settings (), "changed::remember-scans", G_CALLBACK (follow_remembering), self,
                           G_CONNECT_SWAPPED);
  if (acre_sandbox_is_active ())
    explain_other_way (self);
  else
    run_systemctl (self, "is-enabled", NULL, on_state_read);
}
