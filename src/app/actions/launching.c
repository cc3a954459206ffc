/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Hands items to other programs, by the desktop's own means or through the portal. */

#include "config.h"

#include "app/actions/launching.h"

#include <fcntl.h>
#include <gio/gunixfdlist.h>
#include <glib/gi18n.h>

#include "app/widgets/toast.h"
#include "compat/file-dialog.h"
#include "system/sandbox.h"
#include "text/text.h"

static void
report_failure (AdwToastOverlay *toasts, GFile *file, const char *reason)
{
  g_autofree char *base = g_file_get_basename (file);
  g_autofree char *name = acre_text_from_name (base);
  /* Translators: a file name, and the reason. */
  g_autofree char *message = g_strdup_printf (_ ("Could not open “%s”: %s"), name, reason);

  acre_toast_queue (toasts, acre_toast_new (message));
}

static void
on_opened (GObject *toasts, GAsyncResult *result, gpointer user_data)
{
  g_autoptr (GFile) file = user_data;
  g_autoptr (GError) error = NULL;

  if (!acre_launch_file_finish (result, &error) && !g_error_matches (error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
    report_failure (ADW_TOAST_OVERLAY (toasts), file, error->message);
}

static void
open_file (AdwToastOverlay *toasts, GFile *file)
{
  if (gtk_widget_get_root (GTK_WIDGET (toasts)) == NULL)
    return;
  /* The portal would take the call, and open nothing. */
  if (acre_sandbox_is_in_host_root (file))
    report_failure (toasts, file, _ ("The Flatpak sandbox cannot pass it to another app"));
  else
    acre_launch_file_async (GTK_WIDGET (toasts), file, on_opened, g_object_ref (file));
}

void
acre_launch_open (AdwToastOverlay *toasts, const AcreTargets *items)
{
  for (guint i = 0; i < items->n_items; i++) {
    g_autoptr (GFile) file = acre_target_dup_file (items, &items->items[i]);

    open_file (toasts, file);
  }
}

static gboolean
call (const char *name,
      const char *path,
      const char *interface,
      const char *method,
      GVariant *arguments,
      GUnixFDList *descriptors)
{
  g_autoptr (GVariant) held = g_variant_ref_sink (arguments);
  g_autoptr (GDBusConnection) bus = g_bus_get_sync (G_BUS_TYPE_SESSION, NULL, NULL);
  g_autoptr (GVariant) reply = NULL;

  if (bus != NULL)
    reply = g_dbus_connection_call_with_unix_fd_list_sync (bus, name, path, interface, method, held, NULL,
                                                           G_DBUS_CALL_FLAGS_NONE, -1, descriptors, NULL,
                                                           NULL, NULL);
  return reply != NULL;
}

static char *
dup_host_uri (GFile *file)
{
  g_autofree char *path =
      g_file_is_native (file) ? acre_sandbox_dup_host_path (g_file_peek_path (file)) : NULL;

  return path != NULL ? g_filename_to_uri (path, NULL, NULL) : g_file_get_uri (file);
}

static gboolean
ask_file_manager (GPtrArray *files)
{
  GVariantBuilder uris = G_VARIANT_BUILDER_INIT (G_VARIANT_TYPE_STRING_ARRAY);

  for (guint i = 0; i < files->len; i++)
    g_variant_builder_add_value (&uris, g_variant_new_take_string (dup_host_uri (files->pdata[i])));
  return call ("org.freedesktop.FileManager1", "/org/freedesktop/FileManager1",
               "org.freedesktop.FileManager1", "ShowItems", g_variant_new ("(ass)", &uris, ""), NULL);
}

/* The portal takes one file or folder, as a descriptor that is open for reading. It accepts a call with any
 * other and then shows nothing. */
static gboolean
ask_portal (GFile *file)
{
  GFileType type = g_file_query_file_type (file, G_FILE_QUERY_INFO_NOFOLLOW_SYMLINKS, NULL);
  g_autoptr (GUnixFDList) descriptors = NULL;
  int fd = -1;

  if (g_file_is_native (file) && (type == G_FILE_TYPE_REGULAR || type == G_FILE_TYPE_DIRECTORY))
    fd = open (g_file_peek_path (file), O_RDONLY | O_NONBLOCK | O_CLOEXEC);
  if (fd < 0)
    return FALSE;
  descriptors = g_unix_fd_list_new_from_array (&fd, 1);
  return call ("org.freedesktop.portal.Desktop", "/org/freedesktop/portal/desktop",
               "org.freedesktop.portal.OpenURI", "OpenDirectory", g_variant_new ("(sha{sv})", "", 0, NULL),
               descriptors);
}

static void
show_in_thread (GTask *task, gpointer source, gpointer task_data, GCancellable *cancellable)
{
  GPtrArray *files = task_data;

  g_task_return_boolean (task, ask_file_manager (files) ||
                                   (acre_sandbox_is_active () && ask_portal (files->pdata[0])));
}

static void
on_shown (GObject *source, GAsyncResult *result, gpointer user_data)
{
  g_autoptr (AdwToastOverlay) toasts = user_data;
  const GPtrArray *files = g_task_get_task_data (G_TASK (result));
  g_autoptr (GFile) folder = g_file_get_parent (files->pdata[0]);

  if (!g_task_propagate_boolean (G_TASK (result), NULL))
    open_file (toasts, folder != NULL ? folder : files->pdata[0]);
}

void
acre_launch_show_in_files (AdwToastOverlay *toasts, const AcreTargets *items)
{
  /* The widget is not the task's source object, whose last reference the worker may drop. */
  g_autoptr (GTask) task = g_task_new (NULL, NULL, on_shown, g_object_ref (toasts));
  GPtrArray *files = g_ptr_array_new_with_free_func (g_object_unref);

  for (guint i = 0; i < items->n_items; i++)
    g_ptr_array_add (files, acre_target_dup_file (items, &items->items[i]));
  g_task_set_task_data (task, files, (GDestroyNotify) g_ptr_array_unref);
  g_task_run_in_thread (task, show_in_thread);
}
