/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Makes, orders and describes groups of copies. */

#include "config.h"

#include "cleanup/copies.h"

#include <glib/gi18n.h>

#include "text/text.h"

static int
compare_copies (const void *a, const void *b)
{
  return strcmp (((const AcreCopy *) a)->path, ((const AcreCopy *) b)->path);
}

AcreCopies *
acre_copies_new (const AcreTree *tree, const AcreNode *nodes, guint n_nodes, guint64 bytes)
{
  AcreCopies *group = g_atomic_rc_box_alloc0 (sizeof (AcreCopies) + n_nodes * sizeof (AcreCopy));

  group->is_folder = acre_tree_is_folder (tree, nodes[0]);
  group->bytes = bytes;
  group->n_copies = n_nodes;
  for (guint i = 0; i < n_nodes; i++)
    group->copies[i] = (AcreCopy){
      acre_tree_handle (tree, nodes[i]),
      acre_tree_dup_path (tree, nodes[i]),
      acre_tree_identity (tree, nodes[i]),
      acre_tree_mtime (tree, nodes[i]),
    };
  qsort (group->copies, n_nodes, sizeof (AcreCopy), compare_copies);
  return group;
}

AcreCopies *
acre_copies_dup (const AcreCopies *group)
{
  AcreCopies *copy =
      g_atomic_rc_box_dup (sizeof (AcreCopies) + group->n_copies * sizeof (AcreCopy), (AcreCopies *) group);

  for (guint i = 0; i < copy->n_copies; i++)
    copy->copies[i].path = g_strdup (group->copies[i].path);
  return copy;
}

AcreCopies *
acre_copies_dup_detached (const AcreCopies *group)
{
  AcreCopies *copy = acre_copies_dup (group);

  for (guint i = 0; i < copy->n_copies; i++)
    copy->copies[i].handle = ACRE_NO_HANDLE;
  return copy;
}

AcreCopies *
acre_copies_dup_shared (const AcreCopies *group)
{
  AcreCopies *copy = acre_copies_dup (group);

  copy->reclaimable_bytes = 0;
  copy->can_share = FALSE;
  for (guint i = 0; i < copy->n_copies; i++) {
    copy->copies[i].frees = 0;
    copy->copies[i].shares_blocks = TRUE;
  }
  return copy;
}

AcreCopies *
acre_copies_ref (AcreCopies *group)
{
  return g_atomic_rc_box_acquire (group);
}

static void
copies_clear (gpointer data)
{
  AcreCopies *group = data;

  for (guint i = 0; i < group->n_copies; i++)
    g_free (group->copies[i].path);
}

void
acre_copies_unref (AcreCopies *group)
{
  g_atomic_rc_box_release_full (group, copies_clear);
}

GPtrArray *
acre_copies_list_new (void)
{
  return g_ptr_array_new_with_free_func ((GDestroyNotify) acre_copies_unref);
}

void
acre_copies_list_extend (GPtrArray *list, const GPtrArray *more)
{
  for (guint i = 0; i < more->len; i++)
    g_ptr_array_add (list, acre_copies_ref (more->pdata[i]));
}

static int
compare_groups (gconstpointer first, gconstpointer second)
{
  const AcreCopies *a = *(AcreCopies *const *) first, *b = *(AcreCopies *const *) second;

  if (a->reclaimable_bytes != b->reclaimable_bytes)
    return a->reclaimable_bytes < b->reclaimable_bytes ? 1 : -1;
  if (a->bytes != b->bytes)
    return a->bytes < b->bytes ? 1 : -1;
  return compare_copies (a->copies, b->copies);
}

void
acre_copies_list_sort (GPtrArray *list)
{
  g_ptr_array_sort (list, compare_groups);
}

char *
acre_copies_dup_title (const AcreCopies *group, guint n_copies)
{
  g_autofree char *size = acre_text_from_bytes (group->bytes);

  if (group->is_folder)
    /* Translators: the number is 2 or more, and %s is the size of each. */
    return g_strdup_printf (ngettext ("%'u equal folder of %s", "%'u equal folders of %s", n_copies),
                            n_copies, size);
  /* Translators: the number is 2 or more, and %s is the size of each. */
  return g_strdup_printf (ngettext ("%'u equal file of %s", "%'u equal files of %s", n_copies), n_copies,
                          size);
}

const char *
acre_copies_describe_sharing (const AcreCopies *group)
{
  gboolean linked = FALSE, shared = FALSE;

  for (guint i = 0; i < group->n_copies; i++) {
    linked |= group->copies[i].is_hard_link;
    shared |= group->copies[i].shares_blocks;
  }
  if (linked && shared)
    return _ ("hard links and shared blocks save nothing");
  if (linked)
    return _ ("hard links save nothing");
  return shared ? _ ("blocks that are already shared save nothing") : NULL;
}
