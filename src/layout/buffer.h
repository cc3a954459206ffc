/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Scratch arrays that grow on demand and are reused from one folder to the next. */

#pragma once

#include <glib.h>
#include <string.h>

/* Unlike a GArray it has no length to keep up, and the test for room is inlined: the layout asks for room
 * several times for each cell. */
#define ACRE_BUFFER(Type)                                                                                    \
  struct {                                                                                                   \
    Type *at;                                                                                                \
    gsize room;                                                                                              \
  }

static inline gpointer
acre_buffer_grow (gpointer data, gsize *room, gsize wanted, gsize size)
{
  if (G_LIKELY (wanted <= *room))
    return data;
  *room = MAX (wanted, 2 * *room);
  return g_realloc_n (data, *room, size);
}

/* Keeps the contents, and evaluates to the first element. */
#define acre_buffer_reserve(buffer, wanted)                                                                  \
  ((buffer).at = acre_buffer_grow ((buffer).at, &(buffer).room, (wanted), sizeof *(buffer).at))

/* Up to this many elements are moved without asking which end is nearer, which costs a mispredicted branch.
 */
#define ACRE_SHORT_MOVE 32

/* Turns the elements from `from` up to `to`, of the `n` in an array, into `count` unset ones. It moves
 * whichever end is shorter, so the array needs room on both sides. Returns its new start. */
static inline gpointer
acre_splice (gpointer array, gsize size, gsize n, gsize from, gsize to, gsize count)
{
  char *start = array;

  if (from + count == to)
    return start;
  if (n - to > from + ACRE_SHORT_MOVE)
    return memmove (start + to * size - (from + count) * size, start, from * size);
  memmove (start + (from + count) * size, start + to * size, (n - to) * size);
  return start;
}
