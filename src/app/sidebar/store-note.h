/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Names the store of a program that an entry is or lies in, with that program's command and a button to copy
 * it.
 */

#pragma once

#include <gtk/gtk.h>

#include "tree/tree.h"

#define ACRE_TYPE_STORE_NOTE (acre_store_note_get_type ())
G_DECLARE_FINAL_TYPE (AcreStoreNote, acre_store_note, ACRE, STORE_NOTE, GtkBox)

/* It hides itself for ACRE_NO_NODE, and for an entry in no store. */
void acre_store_note_show (AcreStoreNote *self, const AcreTree *tree, AcreNode node);
