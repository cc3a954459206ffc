/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The note on a program's store in the details. */

#include "config.h"

#include "app/sidebar/store-note.h"

#include <glib/gi18n.h>

#include "cleanup/stores.h"

struct _AcreStoreNote {
  GtkBox parent_instance;

  GtkLabel *text;
  GtkLabel *command;
};

G_DEFINE_FINAL_TYPE (AcreStoreNote, acre_store_note, GTK_TYPE_BOX)

static void
on_copy_clicked (AcreStoreNote *self)
{
  gdk_clipboard_set_text (gtk_widget_get_clipboard (GTK_WIDGET (self)), gtk_label_get_text (self->command));
}

void
acre_store_note_show (AcreStoreNote *self, const AcreTree *tree, AcreNode node)
{
  const AcreStore *store = node != ACRE_NO_NODE ? acre_store_around (tree, node) : NULL;
  g_autofree char *text = NULL;

  gtk_widget_set_visible (GTK_WIDGET (self), store != NULL);
  if (store == NULL)
    return;
  /* Translators: a name such as "Steam’s games", and a sentence on what the command under it does. */
  text = g_strdup_printf (_ ("%1$s. To free space, use this command. %2$s"), _ (store->title),
                          _ (store->effect));
  gtk_label_set_text (self->text, text);
  gtk_label_set_text (self->command, store->command);
}

static void
acre_store_note_class_init (AcreStoreNoteClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  gtk_widget_class_set_template_from_resource (widget_class, "/io/github/acreage/Acreage/store-note.ui");
  gtk_widget_class_bind_template_child (widget_class, AcreStoreNote, text);
  gtk_widget_class_bind_template_child (widget_class, AcreStoreNote, command);
  gtk_widget_class_bind_template_callback (widget_class, on_copy_clicked);
}

static void
acre_store_note_init (AcreStoreNote *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}
