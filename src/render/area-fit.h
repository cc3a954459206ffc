/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Gives the cells of one folder chosen areas, by moving the walls between them as little as it can. */

#pragma once

#include "render/shape.h"

typedef struct _AcreAreaFit AcreAreaFit;

AcreAreaFit *acre_area_fit_new (const AcreMap *map, guint32 folder);
void acre_area_fit_free (AcreAreaFit *fit);

/* `points` is indexed as the map's are, and holds the children's corners in their order along both axes.
 * Moves those, and leaves the folder's outline. `areas` has one for each child, and they add up to the
 * folder's. An area is missed where a cell would have to change its shape. Each run starts from the moves of
 * the last. With `preserve_arms` the arms of notched folders stay nearly as wide as they are. */
void acre_area_fit_run (AcreAreaFit *fit, const double *areas, gboolean preserve_arms, AcrePoint *points);
