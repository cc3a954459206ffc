/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What the pointer, touch and the keys do on the map, and what a screen reader is told of it. */

#pragma once

#include "app/map/map-marks.h"

/* Lasts as long as the canvas. */
void acre_map_input_attach (AcreMapCanvas *canvas, AcreMapMarks *marks, AcreViewState *state);
