/* The room that a group of sites has to share, and the ways to divide it in two. */

#pragma once

#include <math.h>

#include "layout/skyline.h"

/* More steps would allow more notches, and cells that no longer read as boxes. */
#define ACRE_ROOM_STEPS 3

/* A staircase that is small enough to pass by value. Step i lies at x[i], from y[i] to y[i + 1]. Only its
 * left corners are ever cut out, so any level leaves one basin. */
typedef struct {
  guint n;
  double right;
  double x[ACRE_ROOM_STEPS], y[ACRE_ROOM_STEPS + 1];
} AcreRoom;

/* Where the first of two parts goes. The values are stored in files. */
typedef enum {
  ACRE_CUT_LEFT,
  ACRE_CUT_TOP,
  ACRE_CUT_BOTTOM,
  ACRE_CUT_TOP_NOTCH,
  ACRE_CUT_BOTTOM_NOTCH,
  ACRE_N_CUTS,
} AcreCut;

/* A staircase with too many steps becomes its bounds, and the sweep makes up the difference. */
AcreRoom acre_room_from_staircase (const AcreStaircase *shape);

/* Returns the cut that it made, which is a straight one where a notch did not fit. */
AcreCut acre_room_divide_stepped (
    const AcreRoom *room, AcreCut cut, double share, double tallness, AcreRoom *first, AcreRoom *second);

/* 0 for a rectangle or a stout L, up to 1 for each shallow step, and more for a thin finger. */
double acre_room_raggedness (const AcreRoom *room);

static inline void
acre_room_set_box (AcreRoom *room, double left, double top, double right, double bottom)
{
  room->n = 1;
  room->right = right;
  room->x[0] = left;
  room->y[0] = top;
  room->y[1] = bottom;
}

static inline double
acre_room_height (const AcreRoom *room)
{
  return room->y[room->n] - room->y[0];
}

static inline double
acre_room_area (const AcreRoom *room)
{
  double area = 0;

  for (guint i = 0; i < room->n; i++)
    area += (room->right - room->x[i]) * (room->y[i + 1] - room->y[i]);
  return area;
}

static inline AcreBox
acre_room_bounds (const AcreRoom *room)
{
  AcreBox box = { room->x[0], room->y[0], room->right, room->y[room->n] };

  for (guint i = 1; i < room->n; i++)
    box.left = MIN (box.left, room->x[i]);
  return box;
}

/* The tallness that makes a notch square. */
static inline double
acre_room_square_tallness (const AcreRoom *room)
{
  double height = acre_room_height (room), tallness = acre_room_area (room) / (height * height);

  return tallness > 1e-6 ? MIN (tallness, 1e6) : 1e-6;
}

/* Gives `share` of the area to the first part. A notch takes sqrt (share * tallness) of the height, so every
 * cut commutes with stretching the room; one that does not fit becomes a straight cut. */
static inline void
acre_room_divide (
    const AcreRoom *room, AcreCut cut, double share, double tallness, AcreRoom *first, AcreRoom *second)
{
  double left = room->x[0], top = room->y[0], right = room->right, bottom = room->y[1], line;

  if (room->n > 1 || cut > ACRE_CUT_BOTTOM) {
    acre_room_divide_stepped (room, cut, share, tallness, first, second);
  } else if (cut == ACRE_CUT_LEFT) {
    line = MIN (left + (right - left) * share, right);
    acre_room_set_box (first, left, top, line, bottom);
    acre_room_set_box (second, line, top, right, bottom);
  } else {
    line = MIN (top + (bottom - top) * (cut == ACRE_CUT_TOP ? share : 1 - share), bottom);
    acre_room_set_box (cut == ACRE_CUT_TOP ? first : second, left, top, right, line);
    acre_room_set_box (cut == ACRE_CUT_TOP ? second : first, left, line, right, bottom);
  }
}
