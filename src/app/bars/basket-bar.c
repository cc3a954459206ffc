/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The bar with the basket's total and its Review button. */

#include "config.h"

#include "app/bars/basket-bar.h"

#include <glib/gi18n.h>

#include "app/actions/removal-texts.h"
#include "app/widgets/basket-input.h"
#include "text/text.h"

struct _AcreBasketBar {
  AdwBin parent_instance;

  AcreViewState *state;
};

G_DEFINE_FINAL_TYPE (AcreBasketBar, acre_basket_bar, ADW_TYPE_BIN)

enum {
  PROP_STATE = 1,
  PROP_BASKET,
  N_PROPS
};

static GParamSpec *properties[N_PROPS];

static gboolean
is_wanted (AcreBasketBar *self, gboolean empty, gboolean dragging)
{
  return !empty || dragging;
}

static char *
dup_title (AcreBasketBar *self, const AcreReclaim *reclaim)
{
  if (reclaim->n_items == 0)
    return g_strdup (_ ("Basket"));
  return g_strdup_printf (ngettext ("Basket: %'u item", "Basket: %'u items", reclaim->n_items),
                          reclaim->n_items);
}

static char *
dup_subtitle (AcreBasketBar *self, const AcreReclaim *reclaim, gboolean dragging)
{
  g_autofree char *size = acre_describe_reclaim (reclaim);
  g_autofree char *linked = acre_text_from_bytes (reclaim->linked_bytes + reclaim->shared_bytes);

  if (dragging)
    return g_strdup (_ ("Drop here to collect for removal"));
  if (reclaim->n_items == 0)
    return g_strdup ("");
  if (reclaim->shared_bytes > 0)
    /* Translators: two sizes; the first may be "at least 2.1 GB". */
    return g_strdup_printf (_ ("Frees %1$s; %2$s is shared"), size, linked);
  if (reclaim->linked_bytes > 0)
    /* Translators: two sizes; the first may be "at least 2.1 GB". */
    return g_strdup_printf (_ ("Frees %1$s; other hard links keep %2$s"), size, linked);
  /* Translators: what removing the items in the basket would free: "2.1 GB", or "at least 2.1 GB". */
  return g_strdup_printf (_ ("Frees %s"), size);
}

static void
acre_basket_bar_get_property (GObject *object, guint id, GValue *value, GParamSpec *pspec)
{
  AcreViewState *state = ACRE_BASKET_BAR (object)->state;

  if (id == PROP_STATE)
    g_value_set_object (value, state);
  else
    g_value_set_object (value, state != NULL ? acre_view_state_get_basket (state) : NULL);
}

static void
acre_basket_bar_set_property (GObject *object, guint id, const GValue *value, GParamSpec *pspec)
{
  AcreBasketBar *self = ACRE_BASKET_BAR (object);

  if (self->state == g_value_get_object (value))
    return;
  g_return_if_fail (self->state == NULL);

  self->state = g_value_dup_object (value);
  acre_basket_add_drop_target (adw_bin_get_child (ADW_BIN (self)), self->state);
  g_object_notify_by_pspec (object, properties[PROP_STATE]);
  g_object_notify_by_pspec (object, properties[PROP_BASKET]);
}

static void
acre_basket_bar_finalize (GObject *object)
{
  g_clear_object (&ACRE_BASKET_BAR (object)->state);

  G_OBJECT_CLASS (acre_basket_bar_parent_class)->finalize (object);
}

static void
acre_basket_bar_class_init (AcreBasketBarClass *klass)
{
  GObjectClass *object_class = G_OBJECT_CLASS (klass);
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  object_class->get_property = acre_basket_bar_get_property;
  object_class->set_property = acre_basket_bar_set_property;
  object_class->finalize = acre_basket_bar_finalize;

  properties[PROP_STATE] =
      g_param_spec_object ("state", NULL, NULL, ACRE_TYPE_VIEW_STATE,
                           G_PARAM_READWRITE | G_PARAM_EXPLICIT_NOTIFY | G_PARAM_STATIC_STRINGS);
  properties[PROP_BASKET] =
      g_param_spec_object ("basket", NULL, NULL, ACRE_TYPE_BASKET, G_PARAM_READABLE | G_PARAM_STATIC_STRINGS);
  g_object_class_install_properties (object_class, N_PROPS, properties);

  gtk_widget_class_set_template_from_resource (widget_class, "/io/github/acreage/Acreage/basket-bar.ui");
  gtk_widget_class_bind_template_callback (widget_class, is_wanted);
  gtk_widget_class_bind_template_callback (widget_class, dup_title);
  gtk_widget_class_bind_template_callback (widget_class, dup_subtitle);
}

static void
acre_basket_bar_init (AcreBasketBar *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}
