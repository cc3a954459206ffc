/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Reads the numbers of a site file. After a failure every number reads as 0. */

#pragma once

#include <math.h>

#include "layout/branch.h"

/* A child's flags, in both versions. */
#define ACRE_SITE_IS_BRANCH 1
#define ACRE_SITE_HAS_INSIDE 2

/* No map is this large, and no area of smaller coordinates overflows. */
#define ACRE_SITE_FARTHEST 1e100

typedef struct {
  const guint8 *at, *end;
  gboolean failed;
} AcreSiteReader;

static inline gboolean
acre_site_require (AcreSiteReader *reader, gboolean condition)
{
  reader->failed |= !condition;
  return !reader->failed;
}

static inline guint64
acre_site_read_fixed (AcreSiteReader *reader, guint size)
{
  guint64 value = 0;

  if (acre_site_require (reader, (gsize) (reader->end - reader->at) >= size)) {
    memcpy (&value, reader->at, size);
    reader->at += size;
  }
  return GUINT64_FROM_LE (value);
}

static inline guint64
acre_site_read_number (AcreSiteReader *reader, guint64 largest)
{
  guint64 value = 0, byte = 0x80;

  for (guint shift = 0; byte >= 0x80 && acre_site_require (reader, shift < 64); shift += 7) {
    byte = acre_site_read_fixed (reader, 1);
    value |= (byte & 0x7f) << shift;
  }
  return acre_site_require (reader, value <= largest) ? value : 0;
}

static inline float
acre_site_read_float (AcreSiteReader *reader)
{
  guint32 bits = acre_site_read_fixed (reader, sizeof bits);
  float value;

  memcpy (&value, &bits, sizeof value);
  return acre_site_require (reader, isfinite (value)) ? value : 0;
}

static inline double
acre_site_read_double (AcreSiteReader *reader)
{
  guint64 bits = acre_site_read_fixed (reader, sizeof bits);
  double value;

  memcpy (&value, &bits, sizeof value);
  return acre_site_require (reader, value >= 0 && value < ACRE_SITE_FARTHEST) ? value : 0;
}

/* Reads a child's flags. What is inside it comes later in the file, so that goes into the queue. */
static inline void
acre_site_read_flags (AcreSiteReader *reader, AcreChild *child, GPtrArray *queue)
{
  guint flags = acre_site_read_number (reader, ACRE_SITE_IS_BRANCH | ACRE_SITE_HAS_INSIDE);

  child->is_branch = (flags & ACRE_SITE_IS_BRANCH) != 0;
  if (flags & ACRE_SITE_HAS_INSIDE)
    g_ptr_array_add (queue, child->inside = g_new0 (AcreBranch, 1));
}

/* site-file-1.c: reads the branches of version 1. */
void acre_site_read_version_1 (AcreSiteReader *reader, AcreBranch *root);
