/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What the colour of a cell stands for. */

#pragma once

typedef enum {
  ACRE_COLORING_FOLDER,
  ACRE_COLORING_TYPE,
  ACRE_COLORING_AGE,
  ACRE_COLORING_OWNER,
} AcreColoring;
