/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The base class of the sidebar's pages. */

#include "app/sidebar/page.h"

#include "app/rows/row-view.h"
#include "app/widgets/children.h"

typedef struct {
  AcrePlace *place;
  AcreViewState *state;
  AcreThrottle *throttle;
} AcrePagePrivate;

G_DEFINE_ABSTRACT_TYPE_WITH_PRIVATE (AcrePage, acre_page, GTK_TYPE_WIDGET)

enum {
  PROP_PLACE = 1,
  PROP_STATE,
  N_PROPS
};

static GParamSpec *properties[N_PROPS];

static void
set_state (AcrePage *self, AcreViewState *state)
{
  AcrePagePrivate *priv = acre_page_get_instance_private (self);
  AcrePageClass *klass = ACRE_PAGE_GET_CLASS (self);

  if (priv->state == state)
    return;
  g_return_if_fail (priv->state == NULL);

  priv->state = g_object_ref (state);
  if (klass->query != NULL)
    priv->throttle = acre_throttle_new (GTK_WIDGET (self), state, klass->query);
  klass->setup (self, state, priv->place);
  g_object_notify_by_pspec (G_OBJECT (self), properties[PROP_STATE]);
}

static void
set_place (AcrePage *self, AcrePlace *place)
{
  AcrePagePrivate *priv = acre_page_get_instance_private (self);

  if (priv->place == place)
    return;
  g_return_if_fail (priv->state == NULL);

  priv->place = g_object_ref (place);
  set_state (self, acre_place_get_state (place));
  g_object_notify_by_pspec (G_OBJECT (self), properties[PROP_PLACE]);
}

static void
acre_page_get_property (GObject *object, guint id, GValue *value, GParamSpec *pspec)
{
  AcrePagePrivate *priv = acre_page_get_instance_private (ACRE_PAGE (object));

  if (id == PROP_PLACE)
    g_value_set_object (value, priv->place);
  else
    g_value_set_object (value, priv->state);
}

static void
acre_page_set_property (GObject *object, guint id, const GValue *value, GParamSpec *pspec)
{
  if (id == PROP_PLACE)
    set_place (ACRE_PAGE (object), g_value_get_object (value));
  else
    set_state (ACRE_PAGE (object), g_value_get_object (value));
}

static void
acre_page_dispose (GObject *object)
{
  AcrePagePrivate *priv = acre_page_get_instance_private (ACRE_PAGE (object));

  g_clear_pointer (&priv->throttle, acre_throttle_free);
  acre_unparent_children (object);

  G_OBJECT_CLASS (acre_page_parent_class)->dispose (object);
}

static void
acre_page_finalize (GObject *object)
{
  AcrePagePrivate *priv = acre_page_get_instance_private (ACRE_PAGE (object));

  g_clear_object (&priv->state);
  g_clear_object (&priv->place);

  G_OBJECT_CLASS (acre_page_parent_class)->finalize (object);
}

static void
acre_page_class_init (AcrePageClass *klass)
{
  GObjectClass *object_class = G_OBJECT_CLASS (klass);
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);
  const GParamFlags flags = G_PARAM_READWRITE | G_PARAM_EXPLICIT_NOTIFY | G_PARAM_STATIC_STRINGS;

  object_class->get_property = acre_page_get_property;
  object_class->set_property = acre_page_set_property;
  object_class->dispose = acre_page_dispose;
  object_class->finalize = acre_page_finalize;

  properties[PROP_PLACE] = g_param_spec_object ("place", NULL, NULL, ACRE_TYPE_PLACE, flags);
  properties[PROP_STATE] = g_param_spec_object ("state", NULL, NULL, ACRE_TYPE_VIEW_STATE, flags);
  g_object_class_install_properties (object_class, N_PROPS, properties);

  gtk_widget_class_set_layout_manager_type (widget_class, GTK_TYPE_BOX_LAYOUT);
  gtk_widget_class_set_accessible_role (widget_class, GTK_ACCESSIBLE_ROLE_GROUP);
}

static void
acre_page_init (AcrePage *self)
{
  gtk_orientable_set_orientation (GTK_ORIENTABLE (gtk_widget_get_layout_manager (GTK_WIDGET (self))),
                                  GTK_ORIENTATION_VERTICAL);
}

void
acre_page_append (AcrePage *self, gpointer child)
{
  gtk_widget_set_parent (GTK_WIDGET (child), GTK_WIDGET (self));
}

void
acre_page_restart_query (AcrePage *self)
{
  AcrePagePrivate *priv = acre_page_get_instance_private (self);

  if (priv->throttle != NULL)
    acre_throttle_restart (priv->throttle);
}

void
acre_page_refresh_query (AcrePage *self)
{
  AcrePagePrivate *priv = acre_page_get_instance_private (self);

  if (priv->throttle != NULL)
    acre_throttle_refresh (priv->throttle);
}

static GtkWidget *
find_list (GtkWidget *widget)
{
  GtkWidget *list = NULL;

  if (!gtk_widget_get_mapped (widget))
    return NULL;
  if (ACRE_IS_ROW_VIEW (widget))
    return widget;
  for (GtkWidget *child = gtk_widget_get_first_child (widget); child != NULL && list == NULL;
       child = gtk_widget_get_next_sibling (child))
    list = find_list (child);
  return list;
}

void
acre_page_focus_rows (AcrePage *self)
{
  GtkWidget *list = find_list (GTK_WIDGET (self));

  if (list == NULL || !gtk_widget_grab_focus (list))
    gtk_widget_child_focus (GTK_WIDGET (self), GTK_DIR_TAB_FORWARD);
}
