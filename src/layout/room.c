/* Divides a stepped room, cuts notches, and judges how ragged a room looks. */

#include "layout/room.h"

/* A notch's line moves onto a step within this share of its height: fewer steps, less square notches. */
#define SNAP 0.25
/* A notch that would take more of the height or width than this leaves a finger, and goes straight across. */
#define LARGEST_NOTCH 0.85
/* An arm or a dent counts as ragged below these proportions. Higher is tidier, and allows fewer notches. */
#define STOUT_ARM 0.3
#define STOUT_DENT 0.3
/* What an arm of a quarter of those proportions counts for. Higher moves more to be rid of it. */
#define FINGER 2

AcreRoom
acre_room_from_staircase (const AcreStaircase *shape)
{
  const AcreStep *steps = shape->steps;
  AcreRoom room = { .n = shape->n_steps, .right = shape->right };

  if (room.n > ACRE_ROOM_STEPS || (room.n == 3 && steps[1].x > MAX (steps[0].x, steps[2].x))) {
    AcreBox box = acre_staircase_bounds (shape);

    acre_room_set_box (&room, box.left, box.top, box.right, box.bottom);
    return room;
  }
  for (guint i = 0; i < room.n; i++) {
    room.x[i] = steps[i].x;
    room.y[i] = steps[i].y;
  }
  room.y[room.n] = shape->bottom;
  return room;
}

/* The part between two heights. */
static inline void
slice (const AcreRoom *room, double top, double bottom, AcreRoom *part)
{
  guint i = 0, n = 0;

  while (i + 1 < room->n && room->y[i + 1] <= top)
    i++;
  do {
    part->x[n] = room->x[i];
    part->y[n++] = room->y[i++];
  } while (i < room->n && room->y[i] < bottom);
  part->n = n;
  part->right = room->right;
  part->y[0] = top;
  part->y[n] = bottom;
}

static void
cut_across (const AcreRoom *room, double area, AcreRoom *upper, AcreRoom *lower)
{
  double line = room->y[room->n];

  for (guint i = 0; i < room->n; i++) {
    double width = room->right - room->x[i], part = width * (room->y[i + 1] - room->y[i]);

    if (area < part) {
      line = MIN (room->y[i] + area / width, room->y[i + 1]);
      break;
    }
    area -= part;
  }
  slice (room, room->y[0], line, upper);
  slice (room, line, room->y[room->n], lower);
}

/* Moves the right side in until the room has `area`, and drops the steps that fall dry. */
static inline void
pour (AcreRoom *room, double area)
{
  for (;;) {
    guint last = room->n - 1;
    double volume = area, level;

    for (guint i = 1; i <= last; i++)
      volume += (room->x[i] - room->x[0]) * (room->y[i + 1] - room->y[i]);
    level = room->x[0] + (volume > 0 || last > 0 ? volume / acre_room_height (room) : 0);
    if (last == 0 || level > MAX (room->x[0], room->x[last])) {
      room->right = level < room->right ? level : room->right;
      return;
    }
    if (room->x[0] > room->x[last]) {
      for (guint i = 0; i < last; i++)
        room->x[i] = room->x[i + 1];
      for (guint i = 0; i <= last; i++)
        room->y[i] = room->y[i + 1];
    }
    room->n--;
  }
}

static inline gboolean
add_step (AcreRoom *room, double x, double y)
{
  if (room->n > 0 && room->x[room->n - 1] == x)
    return TRUE;
  if (room->n == ACRE_ROOM_STEPS)
    return FALSE;
  room->x[room->n] = x;
  room->y[room->n++] = y;
  return TRUE;
}

/* What a poured part leaves. Returns FALSE if that has too many steps. */
static inline gboolean
subtract (const AcreRoom *room, const AcreRoom *part, AcreRoom *rest)
{
  double top = part->y[0], bottom = part->y[part->n];
  gboolean fits = TRUE;

  rest->n = 0;
  rest->right = room->right;
  for (guint i = 0; i < room->n && room->y[i] < top; i++)
    fits &= add_step (rest, room->x[i], room->y[i]);
  fits &= add_step (rest, part->right, top);
  for (guint i = 0; i < room->n; i++) {
    if (room->y[i + 1] > bottom)
      fits &= add_step (rest, room->x[i], MAX (room->y[i], bottom));
  }
  rest->y[rest->n] = room->y[room->n];
  return fits;
}

AcreCut
acre_room_divide_stepped (
    const AcreRoom *room, AcreCut cut, double share, double tallness, AcreRoom *first, AcreRoom *second)
{
  double whole = acre_room_area (room), top = room->y[0], bottom = room->y[room->n];

  if (cut > ACRE_CUT_BOTTOM && share * tallness < LARGEST_NOTCH * LARGEST_NOTCH) {
    gboolean at_top = cut == ACRE_CUT_TOP_NOTCH;
    double height = (bottom - top) * sqrt (share * tallness), line = at_top ? top + height : bottom - height;

    for (guint i = 1; i < room->n; i++) {
      if (fabs (room->y[i] - line) < SNAP * height)
        line = room->y[i];
    }
    slice (room, at_top ? top : line, at_top ? line : bottom, first);
    if (share * whole < LARGEST_NOTCH * acre_room_area (first)) {
      pour (first, share * whole);
      if (subtract (room, first, second))
        return cut;
    } else {
      cut = at_top ? ACRE_CUT_TOP : ACRE_CUT_BOTTOM;
    }
  }

  if (cut == ACRE_CUT_TOP) {
    cut_across (room, share * whole, first, second);
  } else if (cut == ACRE_CUT_BOTTOM) {
    cut_across (room, (1 - share) * whole, second, first);
  } else {
    *first = *room;
    pour (first, share * whole);
    subtract (room, first, second);
    cut = ACRE_CUT_LEFT;
  }
  return cut;
}

static inline double
shortfall (double length, double wanted)
{
  return length < wanted ? 1 - length / wanted : 0;
}

/* A finger gets worse without bound as it thins, since all that is laid out in it becomes a sliver. */
static inline double
thinness (double width, double wanted)
{
  return width < wanted ? FINGER * (sqrt (wanted / MAX (width, 1e-4 * wanted)) - 1) : 0;
}

double
acre_room_raggedness (const AcreRoom *room)
{
  double sum = 0;

  for (guint i = 0; i + 1 < room->n; i++) {
    guint arm = room->x[i] < room->x[i + 1] ? i : i + 1, dent = arm == i ? i + 1 : i;
    double depth = room->x[dent] - room->x[arm];
    double arm_height = room->y[arm + 1] - room->y[arm], dent_height = room->y[dent + 1] - room->y[dent];

    sum += thinness (arm_height, STOUT_ARM * MAX (arm_height + dent_height, depth));
    sum += thinness (room->right - room->x[dent], STOUT_ARM * MAX (room->right - room->x[arm], dent_height));
    sum += shortfall (MIN (depth, dent_height), STOUT_DENT * MAX (depth, dent_height));
  }
  return sum;
}
