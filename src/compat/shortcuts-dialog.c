/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A dialog that lists keys: AdwShortcutsDialog from libadwaita 1.8, and rows in a plain dialog before. */

#include "config.h"

#include "compat/shortcuts-dialog.h"

#include <glib/gi18n.h>

#include "compat/dialog.h"

#if ADW_CHECK_VERSION(1, 8, 0)

GtkWidget *
acre_shortcuts_dialog_new (const AcreShortcut *shortcuts, gsize n_shortcuts)
{
  AdwDialog *dialog = adw_shortcuts_dialog_new ();

  for (gsize i = 0; i < n_shortcuts;) {
    AdwShortcutsSection *section = adw_shortcuts_section_new (_ (shortcuts[i].title));

    for (i++; i < n_shortcuts && shortcuts[i].accelerators != NULL; i++)
      adw_shortcuts_section_add (section,
                                 adw_shortcuts_item_new (_ (shortcuts[i].title), shortcuts[i].accelerators));
    adw_shortcuts_dialog_add (ADW_SHORTCUTS_DIALOG (dialog), section);
  }
  return GTK_WIDGET (dialog);
}

#else

#define WIDTH 520
#define HEIGHT 600

static char *
dup_key_label (const char *accelerator)
{
  g_auto (GStrv) ends = g_strsplit (accelerator, "...", 2);
  g_autofree char *first = NULL;
  GdkModifierType modifiers;
  guint key;

  gtk_accelerator_parse (ends[0], &key, &modifiers);
  first = gtk_accelerator_get_label (key, modifiers);
  return g_strjoin ("…", first, ends[1], NULL);
}

/* Not GtkShortcutLabel, which GTK 4.18 deprecates, and which cannot wrap in a narrow window. */
static GtkWidget *
row_new (const AcreShortcut *shortcut)
{
  g_auto (GStrv) keys = g_strsplit (shortcut->accelerators, " ", -1);
  g_autofree char *text = NULL;
  GtkWidget *row =
      g_object_new (ADW_TYPE_ACTION_ROW, "use-markup", FALSE, "title", _ (shortcut->title), NULL);
  GtkWidget *label;

  for (gsize i = 0; keys[i] != NULL; i++) {
    g_autofree char *accelerator = keys[i];

    keys[i] = dup_key_label (accelerator);
  }
  text = g_strjoinv (" / ", keys);
  label = g_object_new (GTK_TYPE_LABEL, "label", text, "wrap", TRUE, "xalign", 1.0, NULL);
  gtk_widget_add_css_class (label, "heading");
  adw_action_row_add_suffix (ADW_ACTION_ROW (row), label);
  gtk_accessible_update_property (GTK_ACCESSIBLE (row), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION, text, -1);
  return row;
}

GtkWidget *
acre_shortcuts_dialog_new (const AcreShortcut *shortcuts, gsize n_shortcuts)
{
  GtkWidget *page = adw_preferences_page_new ();

  for (gsize i = 0; i < n_shortcuts;) {
    AdwPreferencesGroup *group =
        g_object_new (ADW_TYPE_PREFERENCES_GROUP, "title", _ (shortcuts[i].title), NULL);

    for (i++; i < n_shortcuts && shortcuts[i].accelerators != NULL; i++)
      adw_preferences_group_add (group, row_new (&shortcuts[i]));
    adw_preferences_page_add (ADW_PREFERENCES_PAGE (page), group);
  }
  return acre_dialog_new (_ ("Keyboard Shortcuts"), page, WIDTH, HEIGHT);
}

#endif
