/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The first page of a window: Home, volumes with their usage, and recent places. */

#include "config.h"

#include "app/start/start-page.h"

#include <gio/gunixmounts.h>
#include <glib/gi18n.h>

#include "app/model/disk-space.h"
#include "app/model/place-names.h"
#include "app/model/settings.h"
#include "app/start/place-menu.h"
#include "app/start/volumes.h"
#include "system/root-set.h"
#include "text/text.h"

/* A text no longer than this is never shortened. */
#define SHORT_TEXT_CHARS 6

struct _AcreStartPage {
  AdwBin parent_instance;

  GtkListBox *volume_list;
  GtkListBox *recent_list;
  GtkWidget *recent_group;

  GPtrArray *volumes; /* of AcreVolume: those that are listed */
  GVolumeMonitor *volume_monitor;
  GUnixMountMonitor *mount_monitor;
};

G_DEFINE_FINAL_TYPE (AcreStartPage, acre_start_page, ADW_TYPE_BIN)

static guint warning_signal;

static void
clear_list (GtkListBox *list)
{
  GtkListBoxRow *row;

  while ((row = gtk_list_box_get_row_at_index (list, 0)) != NULL)
    gtk_list_box_remove (list, GTK_WIDGET (row));
}

static void
set_uri_action (gpointer actionable, const char *action, GFile *place)
{
  g_autofree char *uri = g_file_get_uri (place);

  gtk_actionable_set_action_target (actionable, "s", uri);
  gtk_actionable_set_action_name (actionable, action);
}

/* GTK warns about a label that may be shortened and is narrower than its ellipsis, as "/" or "x" is. */
static int
line_limit (const char *text)
{
  return g_utf8_strlen (text, -1) > SHORT_TEXT_CHARS ? 1 : 0;
}

static AdwActionRow *
add_row (GtkListBox *list, const char *title, GIcon *icon, GFile *place)
{
  g_autofree char *subtitle = place != NULL ? acre_address_of_place (place) : g_strdup (_ ("Not mounted"));
  AdwActionRow *row =
      g_object_new (ADW_TYPE_ACTION_ROW, "use-markup", FALSE, "activatable", TRUE, "title-lines",
                    line_limit (title), "subtitle-lines", line_limit (subtitle), NULL);

  adw_preferences_row_set_title (ADW_PREFERENCES_ROW (row), title);
  adw_action_row_set_subtitle (row, subtitle);
  adw_action_row_add_prefix (row, gtk_image_new_from_gicon (icon));
  if (place != NULL) {
    set_uri_action (row, "win.open-uri", place);
    acre_place_menu_attach (row, place);
  }
  gtk_list_box_append (list, GTK_WIDGET (row));
  return row;
}

static void
on_space_known (GObject *file, GAsyncResult *result, gpointer user_data)
{
  g_autoptr (AdwActionRow) row = user_data;
  g_autofree char *available = NULL, *total = NULL, *text = NULL;
  GtkWidget *box, *label, *bar;
  AcreDiskSpace space;
  double fullness;

  if (!acre_disk_space_query_finish (result, &space) || gtk_widget_get_root (GTK_WIDGET (row)) == NULL)
    return;

  available = acre_text_from_bytes (space.free);
  total = acre_text_from_bytes (space.size);
  text = acre_disk_space_describe_inodes (&space);
  if (text == NULL)
    /* Translators: as in "80 GB free of 250 GB". */
    text = g_strdup_printf (_ ("%s free of %s"), available, total);
  label = gtk_label_new (text);
  /* Wrapping leaves a long name more room in a narrow window. */
  g_object_set (label, "xalign", 1.0, "justify", GTK_JUSTIFY_RIGHT, "wrap", TRUE, "natural-wrap-mode",
                GTK_NATURAL_WRAP_NONE, NULL);
  gtk_widget_set_css_classes (label, (const char *[]){ "caption", "dim-label", "numeric", NULL });

  fullness = (double) space.used / MAX (space.used + space.free, 1);
  bar = gtk_progress_bar_new ();
  gtk_progress_bar_set_fraction (GTK_PROGRESS_BAR (bar), fullness);
  gtk_accessible_update_property (GTK_ACCESSIBLE (bar), GTK_ACCESSIBLE_PROPERTY_LABEL, text, -1);
  if (acre_disk_space_is_nearly_full (&space))
    gtk_widget_add_css_class (bar, "nearly-full");

  box = gtk_box_new (GTK_ORIENTATION_VERTICAL, 4);
  gtk_widget_set_valign (box, GTK_ALIGN_CENTER);
  gtk_box_append (GTK_BOX (box), label);
  gtk_box_append (GTK_BOX (box), bar);
  adw_action_row_add_suffix (row, box);
  gtk_box_reorder_child_after (GTK_BOX (gtk_widget_get_parent (box)), box, NULL);
}

static void
on_mounted (GObject *volume, GAsyncResult *result, gpointer user_data)
{
  g_autoptr (AcreStartPage) self = user_data;
  g_autoptr (GError) error = NULL;
  g_autoptr (GMount) mount = NULL;

  if (!g_volume_mount_finish (G_VOLUME (volume), result, &error)) {
    if (!g_error_matches (error, G_IO_ERROR, G_IO_ERROR_FAILED_HANDLED))
      g_signal_emit (self, warning_signal, 0, error->message);
    return;
  }

  mount = g_volume_get_mount (G_VOLUME (volume));
  if (mount != NULL && gtk_widget_get_mapped (GTK_WIDGET (self))) {
    g_autoptr (GFile) root = g_mount_get_default_location (mount);
    g_autofree char *uri = g_file_get_uri (root);

    gtk_widget_activate_action (GTK_WIDGET (self), "win.open-uri", "s", uri);
  }
}

static void
on_unmounted_row_activated (GtkWidget *row, GVolume *volume)
{
  g_autoptr (GMountOperation) operation = gtk_mount_operation_new (GTK_WINDOW (gtk_widget_get_root (row)));

  g_volume_mount (volume, G_MOUNT_MOUNT_NONE, operation, NULL, on_mounted,
                  g_object_ref (gtk_widget_get_ancestor (row, ACRE_TYPE_START_PAGE)));
}

static void
add_recent_row (AcreStartPage *self, GFile *place)
{
  g_autoptr (GIcon) icon =
      g_themed_icon_new (acre_root_set_has_local (place) ? "folder-symbolic" : "folder-remote-symbolic");
  g_autofree char *title = acre_title_of_place (place);
  GtkWidget *forget = gtk_button_new_from_icon_name ("window-close-symbolic");

  gtk_widget_set_valign (forget, GTK_ALIGN_CENTER);
  gtk_widget_add_css_class (forget, "flat");
  gtk_widget_add_css_class (forget, "circular");
  gtk_widget_set_tooltip_text (forget, _ ("Forget This Place"));
  gtk_accessible_update_property (GTK_ACCESSIBLE (forget), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                  _ ("Forget This Place"), -1);
  set_uri_action (forget, "win.forget-uri", place);
  adw_action_row_add_suffix (add_row (self->recent_list, title, icon, place), forget);
}

/* Leaves out what Places has. */
static void
list_recent_places (AcreStartPage *self)
{
  g_auto (GStrv) uris = g_settings_get_strv (acre_settings (), "recent-places");

  clear_list (self->recent_list);
  for (gsize i = 0; uris[i] != NULL; i++) {
    g_autoptr (GFile) place = g_file_new_for_uri (uris[i]);

    if (!acre_volumes_have_root (self->volumes, place))
      add_recent_row (self, place);
  }
  gtk_widget_set_visible (self->recent_group, gtk_list_box_get_row_at_index (self->recent_list, 0) != NULL);
}

static void
list_volumes (AcreStartPage *self)
{
  g_clear_pointer (&self->volumes, g_ptr_array_unref);
  self->volumes = acre_volumes_list (self->volume_monitor);

  clear_list (self->volume_list);
  for (guint i = 0; i < self->volumes->len; i++) {
    const AcreVolume *volume = self->volumes->pdata[i];
    AdwActionRow *row = add_row (self->volume_list, volume->title, volume->icon, volume->root);

    adw_action_row_add_suffix (row, g_object_new (GTK_TYPE_IMAGE, "icon-name", "go-next-symbolic",
                                                  "accessible-role", GTK_ACCESSIBLE_ROLE_PRESENTATION, NULL));

    if (volume->root != NULL)
      acre_disk_space_query_async (volume->root, NULL, on_space_known, g_object_ref (row));
    else
      g_signal_connect_object (row, "activated", G_CALLBACK (on_unmounted_row_activated), volume->volume, 0);
  }
  list_recent_places (self);
}

static void
acre_start_page_dispose (GObject *object)
{
  AcreStartPage *self = ACRE_START_PAGE (object);

  g_clear_pointer (&self->volumes, g_ptr_array_unref);
  g_clear_object (&self->volume_monitor);
  g_clear_object (&self->mount_monitor);

  G_OBJECT_CLASS (acre_start_page_parent_class)->dispose (object);
}

static void
acre_start_page_class_init (AcreStartPageClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = acre_start_page_dispose;

  warning_signal = g_signal_new ("warning", ACRE_TYPE_START_PAGE, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                 G_TYPE_NONE, 1, G_TYPE_STRING);

  gtk_widget_class_set_template_from_resource (widget_class, "/io/github/acreage/Acreage/start-page.ui");
  gtk_widget_class_bind_template_child (widget_class, AcreStartPage, volume_list);
  gtk_widget_class_bind_template_child (widget_class, AcreStartPage, recent_list);
  gtk_widget_class_bind_template_child (widget_class, AcreStartPage, recent_group);
}

static void
acre_start_page_init (AcreStartPage *self)
{
  static const char *const volume_signals[] = { "mount-added", "mount-removed", "mount-changed",
                                                "volume-added", "volume-removed" };

  gtk_widget_init_template (GTK_WIDGET (self));

  self->volume_monitor = g_volume_monitor_get ();
  self->mount_monitor = g_unix_mount_monitor_get ();
  for (gsize i = 0; i < G_N_ELEMENTS (volume_signals); i++)
    g_signal_connect_object (self->volume_monitor, volume_signals[i], G_CALLBACK (list_volumes), self,
                             G_CONNECT_SWAPPED);
  g_signal_connect_object (self->mount_monitor, "mounts-changed", G_CALLBACK (list_volumes), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (acre_settings (), "changed::recent-places", G_CALLBACK (list_recent_places), self,
                           G_CONNECT_SWAPPED);
  list_volumes (self);
}

GtkWidget *
acre_start_page_new (void)
{
  return g_object_new (ACRE_TYPE_START_PAGE, NULL);
}
