/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The rows of the Duplicates page. */

#include "config.h"

#include "app/sidebar/duplicate-rows.h"

#include <glib/gi18n.h>

#include "text/text.h"
#include "tree/trash-nodes.h"

/* No find is begun past this row. Each row costs a path at every update. */
#define MAX_ROWS 3000

static gboolean
is_present (const AcreCopies *find, const AcreCopy *copy, const AcreTree *tree)
{
  AcreNode node = acre_tree_resolve (tree, copy->handle);

  if (node == ACRE_NO_NODE || acre_tree_find_trash (tree, node) != ACRE_NO_NODE)
    return FALSE;
  return find->is_folder ||
         (acre_tree_kind (tree, node) == ACRE_KIND_FILE && acre_tree_mtime (tree, node) == copy->mtime &&
          acre_tree_entry (tree, node).apparent_bytes == find->bytes);
}

GArray *
acre_copies_dup_present (const AcreCopies *find, const AcreTree *tree)
{
  GArray *handles = g_array_new (FALSE, FALSE, sizeof (AcreHandle));

  for (guint i = 0; i < find->n_copies; i++)
    if (is_present (find, &find->copies[i], tree))
      g_array_append_val (handles, find->copies[i].handle);
  return handles;
}

/* Returns how many copies are left. */
static guint
measure (const AcreCopies *find, const AcreTree *tree, guint64 *saving)
{
  guint64 sum = 0, least = G_MAXUINT64;
  guint n_present = 0;

  for (guint i = 0; i < find->n_copies; i++)
    if (is_present (find, &find->copies[i], tree)) {
      n_present++;
      sum += find->copies[i].frees;
      least = MIN (least, find->copies[i].frees);
    }
  *saving = n_present == find->n_copies ? find->reclaimable_bytes
                                        : MIN (sum - MIN (sum, least), find->reclaimable_bytes);
  return n_present;
}

static void
add_find (GArray *rows, const AcreCopies *find, const AcreTree *tree, guint n_present, guint64 saving)
{
  g_autofree char *size = acre_text_from_bytes (saving);
  /* Translators: what keeping only one of several equal files would free. */
  g_autofree char *saves = g_strdup_printf (_ ("Saves %s"), size);
  AcreRow heading = {
    .title = acre_copies_dup_title (find, n_present),
    .subtitle = g_strjoin (" · ", saves, acre_copies_describe_sharing (find), NULL),
    .share = -1,
    .is_heading = TRUE,
  };

  g_array_append_val (rows, heading);
  for (guint i = 0; i < find->n_copies; i++)
    if (is_present (find, &find->copies[i], tree))
      acre_rows_add_entry (rows, tree, acre_tree_resolve (tree, find->copies[i].handle), ACRE_ROOT);
}

AcreDuplicateRows
acre_duplicate_rows_make (const GPtrArray *finds, const AcreTree *tree)
{
  AcreDuplicateRows result = { acre_rows_new () };

  for (guint i = 0; i < finds->len; i++) {
    const AcreCopies *find = finds->pdata[i];
    guint64 saving;
    guint n_present = measure (find, tree, &saving);

    if (n_present < 2)
      continue;
    result.n_finds++;
    result.saving += saving - MIN (saving, find->overlap_bytes);
    if (result.rows->len < MAX_ROWS) {
      add_find (result.rows, find, tree, n_present, saving);
      result.n_listed++;
    }
  }
  return result;
}
