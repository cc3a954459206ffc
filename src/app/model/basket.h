/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The entries of one tree that the user has collected for removal, and what removing them would free.
 *
 * Items are handles, so they last through zooming, renames and rescans. One that is deleted or lands in the
 * Trash leaves the basket. An item may lie inside another, and then counts once.
 *
 * Properties, each notified only on change:
 *   empty      gboolean
 *   reclaim    pointer to AcreReclaim; measured in a worker, so it comes a moment after "changed"
 *   dragging   gboolean, writable: the selection is being dragged, and may be dropped into the basket
 *
 * Signals:
 *   changed ()   items were added or have left */

#pragma once

#include "cleanup/copies.h"
#include "query/reclaim.h"
#include "tree/tree-store.h"

#define ACRE_BASKET_ICON "acreage-basket-symbolic"

#define ACRE_TYPE_BASKET (acre_basket_get_type ())
G_DECLARE_FINAL_TYPE (AcreBasket, acre_basket, ACRE, BASKET, GObject)

AcreBasket *acre_basket_new (AcreTreeStore *store);

/* It takes neither the root, nor a mount, nor the Trash or what is in it. */
gboolean acre_basket_accepts (AcreBasket *self, AcreNode node);
/* Whether the entry is an item or lies in one. */
gboolean acre_basket_covers (AcreBasket *self, AcreNode node);

/* Both return how many items came or went, and pass over the other handles. */
guint acre_basket_add (AcreBasket *self, const AcreHandle *entries, guint n_entries);
guint acre_basket_remove (AcreBasket *self, const AcreHandle *entries, guint n_entries);
/* Also takes out the items that lie inside these entries. */
void acre_basket_remove_with_contents (AcreBasket *self, const AcreHandle *entries, guint n_entries);
void acre_basket_clear (AcreBasket *self);

gboolean acre_basket_is_empty (AcreBasket *self);
/* An array of AcreHandle in no order, each of which resolves. */
GArray *acre_basket_dup_items (AcreBasket *self);

/* The groups of duplicates whose last copy must not be removed, as lists of copies. The current ones are
 * those of the search on display. Retiring them keeps them, for removals from the basket, unless that is
 * empty. */
void acre_basket_add_copies (AcreBasket *self, const GPtrArray *groups);
void acre_basket_retire_copies (AcreBasket *self);
GPtrArray *acre_basket_dup_copies (AcreBasket *self, gboolean with_retired);

gboolean acre_basket_get_dragging (AcreBasket *self);
void acre_basket_set_dragging (AcreBasket *self, gboolean dragging);
