/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The baskets of the places that a window has left, by path, for when it comes back to them. Nothing is
 * stored on disk. */

#pragma once

#include "app/model/view-state.h"

typedef struct _AcreSavedBaskets AcreSavedBaskets;

AcreSavedBaskets *acre_saved_baskets_new (void);
void acre_saved_baskets_free (AcreSavedBaskets *saved);

void acre_saved_baskets_save (AcreSavedBaskets *saved, AcreViewState *state);
/* For a tree that has been scanned. Puts back the items that are still the same files. */
void acre_saved_baskets_restore (AcreSavedBaskets *saved, AcreViewState *state);
