/* What the colour of a cell stands for. */

#pragma once

typedef enum {
  ACRE_COLOURING_FOLDER,
  ACRE_COLOURING_TYPE,
  ACRE_COLOURING_AGE,
  ACRE_COLOURING_OWNER,
} AcreColouring;
