/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Opens places on servers: an address that the user has typed, and a share in a server's list. */

#include "config.h"

#include "app/connect.h"

#include <glib/gi18n.h>

#include "system/name-text.h"
#include "system/servers.h"
#include "tree/remote-nodes.h"

typedef struct {
  AcreWindow *window;
  AcrePlace *place; /* the one that was open, or NULL; only compared */
} Attempt;

static void
attempt_free (Attempt *attempt)
{
  g_object_unref (attempt->window);
  g_free (attempt);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Attempt, attempt_free)

/* A slow server must not replace what the user has opened since. */
static gboolean
is_still_wanted (const Attempt *attempt)
{
  return gtk_widget_get_visible (GTK_WIDGET (attempt->window)) &&
         acre_window_get_place (attempt->window) == attempt->place;
}

static void
on_mount_found (GObject *file, GAsyncResult *result, gpointer user_data)
{
  g_autoptr (Attempt) attempt = user_data;
  g_autoptr (GMount) mount = g_file_find_enclosing_mount_finish (G_FILE (file), result, NULL);
  g_autoptr (GFile) location =
      mount != NULL ? g_mount_get_default_location (mount) : g_object_ref (G_FILE (file));

  if (is_still_wanted (attempt))
    acre_window_open (attempt->window, location);
}

static void
on_mounted (GObject *file, GAsyncResult *result, gpointer user_data)
{
  g_autoptr (Attempt) attempt = user_data;
  g_autoptr (GError) error = NULL;

  if (g_file_mount_enclosing_volume_finish (G_FILE (file), result, &error) ||
      g_error_matches (error, G_IO_ERROR, G_IO_ERROR_ALREADY_MOUNTED))
    g_file_find_enclosing_mount_async (G_FILE (file), G_PRIORITY_DEFAULT, NULL, on_mount_found,
                                       g_steal_pointer (&attempt));
  else if (!g_error_matches (error, G_IO_ERROR, G_IO_ERROR_FAILED_HANDLED))
    acre_window_show_toast (attempt->window, error->message);
}

void
acre_connect (AcreWindow *window, const char *address)
{
  g_autoptr (GFile) file = g_file_parse_name (address);
  g_autoptr (GMountOperation) operation = NULL;
  g_autofree char *name = NULL, *message = NULL;
  Attempt attempt = { window, acre_window_get_place (window) };

  if (g_file_is_native (file) || !acre_address_is_bare (address)) {
    acre_window_open (window, file);
    return;
  }

  name = acre_text_from_name (address);
  message = g_strdup_printf (_ ("Connecting to %s…"), name);
  acre_window_show_toast (window, message);
  operation = gtk_mount_operation_new (GTK_WINDOW (g_object_ref (window)));
  g_file_mount_enclosing_volume (file, G_MOUNT_MOUNT_NONE, operation, NULL, on_mounted,
                                 g_memdup2 (&attempt, sizeof attempt));
}

static gboolean
open_zoom_root (gpointer data)
{
  g_autoptr (Attempt) attempt = data;

  if (is_still_wanted (attempt))
    gtk_widget_activate_action (GTK_WIDGET (attempt->window), "item.open", NULL);
  return G_SOURCE_REMOVE;
}

/* Later, since opening a place destroys the widget whose event this is. */
static void
on_zoomed (AcreViewState *state, GParamSpec *pspec, AcreWindow *window)
{
  Attempt attempt = { window, acre_window_get_place (window) };

  if (acre_view_state_is_live (state) &&
      acre_tree_is_share (acre_view_state_get_tree (state), acre_view_state_get_zoom_root_node (state))) {
    g_object_ref (window);
    g_idle_add (open_zoom_root, g_memdup2 (&attempt, sizeof attempt));
  }
}

void
acre_connect_follow_shares (AcreWindow *window, AcreViewState *state)
{
  g_signal_connect_object (state, "notify::zoom-root", G_CALLBACK (on_zoomed), window, 0);
}
