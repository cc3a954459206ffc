/* What a window shows in place of a map. */

#include "config.h"

#include "app/message-pages.h"

#include <glib/gi18n.h>

static GtkWidget *
page_new (
    const char *icon_name, const char *title, const char *description, const char *button, const char *action)
{
  g_autofree char *markup = g_markup_escape_text (description, -1);
  GtkWidget *child = NULL;

  if (button != NULL)
    child = g_object_new (GTK_TYPE_BUTTON, "label", button, "use-underline", TRUE, "action-name", action,
                          "halign", GTK_ALIGN_CENTER, "css-classes", (const char *[]){ "pill", NULL }, NULL);
  return g_object_new (ADW_TYPE_STATUS_PAGE, "icon-name", icon_name, "title", title, "description", markup,
                       "child", child, NULL);
}

GtkWidget *
acre_waiting_page_new (void)
{
  return page_new (NULL, _ ("Opening…"), "", _ ("_Cancel"), "win.start");
}

GtkWidget *
acre_failure_page_new (GFile *file, const GError *error)
{
  g_autofree char *description = g_utf8_make_valid (error->message, -1);
  const char *icon_name = "dialog-warning-symbolic", *title = _ ("Could Not Open");

  if (g_error_matches (error, G_IO_ERROR, G_IO_ERROR_NOT_FOUND)) {
    icon_name = "edit-find-symbolic";
    title = _ ("Folder Not Found");
  } else if (g_error_matches (error, G_IO_ERROR, G_IO_ERROR_PERMISSION_DENIED)) {
    icon_name = "changes-prevent-symbolic";
    title = _ ("No Permission to Read");
  } else if (g_error_matches (error, G_IO_ERROR, G_IO_ERROR_NOT_MOUNTED)) {
    icon_name = "media-eject-symbolic";
    title = _ ("Not Mounted");
  }
  return page_new (icon_name, title, description, file != NULL ? _ ("_Try Again") : NULL, "win.rescan");
}
