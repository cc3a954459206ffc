/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Frees a finished map. */

#include "layout/map.h"

void
acre_map_free (AcreMap *map)
{
  g_return_if_fail (map != NULL);

  g_free (map->cells);
  g_free (map->points);
  g_free (map);
}
