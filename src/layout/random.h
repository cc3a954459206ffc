/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A small seeded generator. GRand takes longer to seed than most folders take to lay out. */

#pragma once

#include <glib.h>

typedef struct {
  guint64 state;
} AcreRandom;

static inline guint32
acre_random_bits (AcreRandom *self)
{
  self->state = self->state * G_GUINT64_CONSTANT (6364136223846793005) + 1;
  return self->state >> 32;
}

static inline guint
acre_random_below (AcreRandom *self, guint n)
{
  return (guint64) acre_random_bits (self) * n >> 32;
}

/* From 0 up to 1. */
static inline double
acre_random_unit (AcreRandom *self)
{
  return acre_random_bits (self) * 0x1p-32;
}
