/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What a window shows in place of a map. */

#include "config.h"

#include "app/widgets/message-pages.h"

#include <glib/gi18n.h>

#include "system/sandbox.h"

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

void
acre_label_make_copyable (GtkLabel *label)
{
  g_autoptr (PangoAttrList) attributes = pango_attr_list_new ();

  pango_attr_list_insert (attributes, pango_attr_insert_hyphens_new (FALSE));
  gtk_label_set_attributes (label, attributes);
  gtk_label_set_selectable (label, TRUE);
}

static GtkWidget *
hidden_page_new (const char *message)
{
  GtkWidget *page = page_new ("changes-prevent-symbolic", _ ("Hidden by the Sandbox"), "", NULL, NULL);
  GtkLabel *label =
      g_object_new (GTK_TYPE_LABEL, "label", message, "wrap", TRUE, "wrap-mode", PANGO_WRAP_WORD_CHAR,
                    "justify", GTK_JUSTIFY_CENTER, "max-width-chars", 70, "halign", GTK_ALIGN_CENTER, NULL);

  acre_label_make_copyable (label);
  adw_status_page_set_child (ADW_STATUS_PAGE (page), GTK_WIDGET (label));
  return page;
}

static GtkWidget *
denied_page_new (GFile *file, const char *description)
{
  GtkWidget *page = page_new ("changes-prevent-symbolic", _ ("No Permission to Read"), description,
                              file != NULL ? _ ("_Try Again") : NULL, "win.rescan");
  g_autoptr (GtkWidget) retry = NULL;
  GtkWidget *buttons, *admin;

  if (file == NULL || !g_file_is_native (file))
    return page;
  retry = g_object_ref (adw_status_page_get_child (ADW_STATUS_PAGE (page)));
  buttons = g_object_new (GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "spacing", 12, "halign",
                          GTK_ALIGN_CENTER, NULL);
  admin = g_object_new (GTK_TYPE_BUTTON, "label", _ ("Scan as _Administrator…"), "use-underline", TRUE,
                        "action-name", "win.scan-as-admin", NULL);
  gtk_widget_add_css_class (admin, "pill");
  adw_status_page_set_child (ADW_STATUS_PAGE (page), buttons);
  gtk_widget_set_halign (retry, GTK_ALIGN_FILL);
  gtk_box_append (GTK_BOX (buttons), admin);
  gtk_box_append (GTK_BOX (buttons), retry);
  return page;
}

GtkWidget *
acre_failure_page_new (GFile *file, const GError *error)
{
  g_autofree char *description = g_utf8_make_valid (error->message, -1);
  const char *icon_name = "dialog-warning-symbolic", *title = _ ("Could Not Open");

  if (error->domain == ACRE_SANDBOX_ERROR)
    return hidden_page_new (description);
  if (g_error_matches (error, G_IO_ERROR, G_IO_ERROR_NOT_FOUND)) {
    icon_name = "edit-find-symbolic";
    title = _ ("Folder Not Found");
  } else if (g_error_matches (error, G_IO_ERROR, G_IO_ERROR_PERMISSION_DENIED)) {
    return denied_page_new (file, description);
  } else if (g_error_matches (error, G_IO_ERROR, G_IO_ERROR_NOT_MOUNTED)) {
    icon_name = "media-eject-symbolic";
    title = _ ("Not Mounted");
  }
  return page_new (icon_name, title, description, file != NULL ? _ ("_Try Again") : NULL, "win.rescan");
}
