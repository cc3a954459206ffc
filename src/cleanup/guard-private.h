/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What guard.c works out from the tree, for guard-check.c to verify on the disk. */

#pragma once

#include "cleanup/address.h"
#include "cleanup/guard.h"

#define ACRE_NO_TARGET G_MAXUINT

typedef struct {
  char *address;
  guint target; /* the position of the one that is or holds it, or ACRE_NO_TARGET */
} AcreGuardedCopy;

/* A copy in a target. */
typedef struct {
  const GArray *group; /* of AcreGuardedCopy */
  guint index;
  gboolean is_folder;
} AcreGoingCopy;

typedef struct {
  char *address;  /* or NULL if the tree no longer has it */
  GArray *copies; /* of AcreGoingCopy, folders first; or NULL */
  gboolean is_refused;
} AcreGuardedTarget;

struct _AcreGuard {
  GPtrArray *groups;
  AcreGuardedTarget *targets;
  guint n_targets;
  guint n_last_copies;
  GHashTable *real_targets; /* an address without links → AcreGuardedTarget; made by the first check */
};
