/* Scratch arrays that grow on demand and are reused from one folder to the next. */

#pragma once

#include <glib.h>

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
