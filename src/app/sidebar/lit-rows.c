/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Makes the entries of a list the view state's matches while the list is mapped. */

#include "app/sidebar/lit-rows.h"

#define LIGHT_KEY "acre-light"

typedef struct {
  AcreViewState *state; /* the list holds it */
  AcreMatches *matches; /* or NULL */
} Light;

static void
light_free (gpointer data)
{
  g_clear_pointer (&((Light *) data)->matches, acre_matches_unref);
  g_free (data);
}

static void
turn_on (Light *light)
{
  if (light->matches != NULL)
    acre_view_state_set_matches (light->state, light->matches);
}

static void
turn_off (Light *light)
{
  if (light->matches != NULL && acre_view_state_get_matches (light->state) == light->matches)
    acre_view_state_set_matches (light->state, NULL);
}

static Light *
ensure_light (AcreEntryList *list, AcreViewState *state)
{
  Light *light = g_object_get_data (G_OBJECT (list), LIGHT_KEY);

  if (light != NULL)
    return light;
  light = g_new0 (Light, 1);
  light->state = state;
  g_object_set_data_full (G_OBJECT (list), LIGHT_KEY, light, light_free);
  g_signal_connect_swapped (list, "map", G_CALLBACK (turn_on), light);
  g_signal_connect_swapped (list, "unmap", G_CALLBACK (turn_off), light);
  return light;
}

static AcreMatches *
matches_of_rows (const AcreTree *tree, const GArray *rows)
{
  g_autoptr (GArray) nodes = g_array_new (FALSE, FALSE, sizeof (AcreNode));

  for (guint i = 0; i < rows->len; i++) {
    AcreNode node = acre_tree_resolve (tree, g_array_index (rows, AcreRow, i).handle);

    if (node != ACRE_NO_NODE)
      g_array_append_val (nodes, node);
  }
  return nodes->len > 0 ? acre_matches_new (tree, nodes) : NULL;
}

void
acre_entry_list_set_lit_rows (AcreEntryList *list, AcreViewState *state, GArray *rows, gboolean reset)
{
  Light *light = ensure_light (list, state);
  g_autoptr (AcreMatches) matches = matches_of_rows (acre_view_state_get_tree (state), rows);

  acre_entry_list_set_rows (list, rows, reset);
  /* New matches have the map drawn again. */
  if (matches != NULL && light->matches != NULL && acre_matches_equal (matches, light->matches))
    return;
  if (matches == NULL)
    turn_off (light);
  g_clear_pointer (&light->matches, acre_matches_unref);
  light->matches = g_steal_pointer (&matches);
  if (gtk_widget_get_mapped (GTK_WIDGET (list)))
    turn_on (light);
}
