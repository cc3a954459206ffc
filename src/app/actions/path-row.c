/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A row of a dialog's list: a whole path, wrapped, over a line of detail. */

#include "app/actions/path-row.h"

#include "text/text.h"

struct _AcrePathRow {
  GtkListBoxRow parent_instance;

  GtkWidget *check;
  char *path;
  char *detail;
  gboolean checkable;
  gboolean checked;
};

G_DEFINE_FINAL_TYPE (AcrePathRow, acre_path_row, GTK_TYPE_LIST_BOX_ROW)

enum {
  PROP_PATH = 1,
  PROP_DETAIL,
  PROP_CHECKABLE,
  PROP_CHECKED,
  N_PROPS
};

/* The focus stops on the check box if there is one, and else on the row. */
static void
set_accessible_text (AcrePathRow *self, GtkAccessibleProperty property, const char *text)
{
  gtk_accessible_update_property (GTK_ACCESSIBLE (self), property, text, -1);
  gtk_accessible_update_property (GTK_ACCESSIBLE (self->check), property, text, -1);
}

static void
acre_path_row_get_property (GObject *object, guint id, GValue *value, GParamSpec *pspec)
{
  AcrePathRow *self = ACRE_PATH_ROW (object);

  if (id == PROP_PATH || id == PROP_DETAIL)
    g_value_set_string (value, id == PROP_PATH ? self->path : self->detail);
  else
    g_value_set_boolean (value, id == PROP_CHECKABLE ? self->checkable : self->checked);
}

static void
acre_path_row_set_property (GObject *object, guint id, const GValue *value, GParamSpec *pspec)
{
  AcrePathRow *self = ACRE_PATH_ROW (object);

  if (id == PROP_PATH || id == PROP_DETAIL) {
    char **text = id == PROP_PATH ? &self->path : &self->detail;

    if (g_strcmp0 (*text, g_value_get_string (value)) == 0)
      return;
    g_free (*text);
    *text = g_value_dup_string (value);
    set_accessible_text (
        self, id == PROP_PATH ? GTK_ACCESSIBLE_PROPERTY_LABEL : GTK_ACCESSIBLE_PROPERTY_DESCRIPTION, *text);
  } else {
    gboolean *flag = id == PROP_CHECKABLE ? &self->checkable : &self->checked;

    if (*flag == g_value_get_boolean (value))
      return;
    *flag = g_value_get_boolean (value);
  }
  g_object_notify_by_pspec (object, pspec);
}

static void
acre_path_row_finalize (GObject *object)
{
  g_free (ACRE_PATH_ROW (object)->path);
  g_free (ACRE_PATH_ROW (object)->detail);

  G_OBJECT_CLASS (acre_path_row_parent_class)->finalize (object);
}

static void
acre_path_row_class_init (AcrePathRowClass *klass)
{
  GObjectClass *object_class = G_OBJECT_CLASS (klass);
  const GParamFlags flags = G_PARAM_READWRITE | G_PARAM_EXPLICIT_NOTIFY | G_PARAM_STATIC_STRINGS;
  GParamSpec *properties[N_PROPS] = {
    [PROP_PATH] = g_param_spec_string ("path", NULL, NULL, NULL, flags),
    [PROP_DETAIL] = g_param_spec_string ("detail", NULL, NULL, NULL, flags),
    [PROP_CHECKABLE] = g_param_spec_boolean ("checkable", NULL, NULL, FALSE, flags),
    [PROP_CHECKED] = g_param_spec_boolean ("checked", NULL, NULL, FALSE, flags),
  };

  object_class->get_property = acre_path_row_get_property;
  object_class->set_property = acre_path_row_set_property;
  object_class->finalize = acre_path_row_finalize;
  for (guint id = PROP_PATH; id < N_PROPS; id++)
    g_object_class_install_property (object_class, id, properties[id]);

  gtk_widget_class_set_template_from_resource (GTK_WIDGET_CLASS (klass),
                                               "/io/github/acreage/Acreage/path-row.ui");
  gtk_widget_class_bind_template_child (GTK_WIDGET_CLASS (klass), AcrePathRow, check);
}

static void
acre_path_row_init (AcrePathRow *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}

AcrePathRow *
acre_path_row_new (const char *path, const char *detail)
{
  g_autofree char *text = acre_text_from_name (path);

  return g_object_new (ACRE_TYPE_PATH_ROW, "path", text, "detail", detail, NULL);
}

gboolean
acre_path_row_get_checked (AcrePathRow *self)
{
  return self->checked;
}
