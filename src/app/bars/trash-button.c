/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The status bar's button that gives the size of the Trash, and empties it. */

#include "config.h"

#include "app/bars/trash-button.h"
#include "text/text.h"

#include <glib/gi18n.h>

struct _AcreTrashButton {
  GtkButton parent_instance;

  guint64 bytes;
  gboolean compact;
};

G_DEFINE_FINAL_TYPE (AcreTrashButton, acre_trash_button, GTK_TYPE_BUTTON)

enum {
  PROP_BYTES = 1,
  PROP_COMPACT,
};

static char *
dup_label (AcreTrashButton *self, guint64 bytes, gboolean compact)
{
  g_autofree char *size = acre_text_from_bytes (bytes);

  /* Translators: a button; %s is the size of what is in the Trash. */
  return compact ? g_steal_pointer (&size) : g_strdup_printf (_ ("Empty Trash (%s)…"), size);
}

static void
set_bytes (AcreTrashButton *self, guint64 bytes)
{
  g_autofree char *name = dup_label (self, bytes, FALSE);

  self->bytes = bytes;
  /* Not by a binding: in GTK 4.8, one from a template object to itself can warn when the object is freed. */
  gtk_widget_set_visible (GTK_WIDGET (self), bytes > 0);
  gtk_accessible_update_property (GTK_ACCESSIBLE (self), GTK_ACCESSIBLE_PROPERTY_LABEL, name, -1);
}

static void
acre_trash_button_get_property (GObject *object, guint id, GValue *value, GParamSpec *pspec)
{
  if (id == PROP_BYTES)
    g_value_set_uint64 (value, ACRE_TRASH_BUTTON (object)->bytes);
  else
    g_value_set_boolean (value, ACRE_TRASH_BUTTON (object)->compact);
}

static void
acre_trash_button_set_property (GObject *object, guint id, const GValue *value, GParamSpec *pspec)
{
  AcreTrashButton *self = ACRE_TRASH_BUTTON (object);

  if (id == PROP_COMPACT && self->compact != g_value_get_boolean (value))
    self->compact = g_value_get_boolean (value);
  else if (id == PROP_BYTES && self->bytes != g_value_get_uint64 (value))
    set_bytes (self, g_value_get_uint64 (value));
  else
    return;
  g_object_notify_by_pspec (object, pspec);
}

static void
acre_trash_button_class_init (AcreTrashButtonClass *klass)
{
  GObjectClass *object_class = G_OBJECT_CLASS (klass);
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);
  const GParamFlags flags = G_PARAM_READWRITE | G_PARAM_EXPLICIT_NOTIFY | G_PARAM_STATIC_STRINGS;

  object_class->get_property = acre_trash_button_get_property;
  object_class->set_property = acre_trash_button_set_property;
  g_object_class_install_property (object_class, PROP_BYTES,
                                   g_param_spec_uint64 ("bytes", NULL, NULL, 0, G_MAXUINT64, 0, flags));
  g_object_class_install_property (object_class, PROP_COMPACT,
                                   g_param_spec_boolean ("compact", NULL, NULL, FALSE, flags));

  gtk_widget_class_set_template_from_resource (widget_class, "/io/github/acreage/Acreage/trash-button.ui");
  gtk_widget_class_bind_template_callback (widget_class, dup_label);
}

static void
acre_trash_button_init (AcreTrashButton *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}
