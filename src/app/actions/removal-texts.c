/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The sentences that describe a removal. */

#include "config.h"

#include "app/actions/removal-texts.h"

#include <glib/gi18n.h>

#include "text/text.h"

/* A longer name loses its middle in menus, headings and toasts. Lists have it whole. */
#define MAX_NAME_CHARACTERS 36

char *
acre_describe_targets (const AcreTargets *targets)
{
  g_autofree char *name = NULL, *start = NULL;
  glong length;

  if (targets->n_items != 1)
    return g_strdup_printf (ngettext ("%'u item", "%'u items", targets->n_items), targets->n_items);

  name = acre_text_from_name (*targets->items[0].name != '\0' ? targets->items[0].name
                                                              : targets->items[0].location);
  length = g_utf8_strlen (name, -1);
  if (length <= MAX_NAME_CHARACTERS)
    return g_steal_pointer (&name);
  start = g_utf8_substring (name, 0, MAX_NAME_CHARACTERS / 2);
  return g_strconcat (start, "…", g_utf8_offset_to_pointer (name, length - MAX_NAME_CHARACTERS / 2 + 1),
                      NULL);
}

char *
acre_describe_reclaim (const AcreReclaim *reclaim)
{
  g_autofree char *size = acre_text_from_bytes (reclaim->bytes);

  if (reclaim->uncompressed)
    /* Translators: a size that takes no account of compression, to go in "Removing them frees …". */
    return g_strdup_printf (_ ("%s before compression"), size);
  /* Translators: a size, to go in "Empty the Trash to free …" or "Removing them frees …". */
  return reclaim->incomplete || reclaim->may_share_outside ? g_strdup_printf (_ ("at least %s"), size)
                                                           : g_steal_pointer (&size);
}

static char *
describe_trashing (const AcreTargets *done, const char *name, const AcreReclaim *reclaim)
{
  g_autofree char *size = reclaim != NULL ? acre_describe_reclaim (reclaim) : NULL;

  if (size == NULL)
    return g_strdup_printf (
        ngettext ("%'u item moved to the Trash", "%'u items moved to the Trash", done->n_items),
        done->n_items);
  if (done->n_items == 1)
    /* Translators: a name, and a size such as "2.1 GB". */
    return g_strdup_printf (_ ("“%s” moved to the Trash. Empty the Trash to free %s."), name, size);
  return g_strdup_printf (ngettext ("%'u item moved to the Trash. Empty the Trash to free %s.",
                                    "%'u items moved to the Trash. Empty the Trash to free %s.",
                                    done->n_items),
                          done->n_items, size);
}

static char *
describe_deleting (AcreRemoval *removal, const AcreTargets *done, const char *name, gboolean complete)
{
  g_autofree char *size = acre_text_from_bytes (acre_removal_get_freed_bytes (removal));
  guint n_deleted, n_expected;

  acre_removal_get_progress (removal, &n_deleted, &n_expected);
  if (!complete)
    return g_strdup_printf (ngettext ("Stopped after deleting %'u item, which freed %s",
                                      "Stopped after deleting %'u items, which freed %s", n_deleted),
                            n_deleted, size);
  if (n_deleted == 0)
    return NULL;
  if (done->n_items == acre_removal_get_targets (removal)->n_items) {
    if (acre_removal_get_kind (removal) == ACRE_REMOVAL_EMPTY_TRASH)
      return g_strdup_printf (_ ("Trash emptied, which freed %s"), size);
    if (done->n_items == 1)
      return g_strdup_printf (_ ("“%s” deleted, which freed %s"), name, size);
    n_deleted = done->n_items;
  }
  return g_strdup_printf (
      ngettext ("%'u item deleted, which freed %s", "%'u items deleted, which freed %s", n_deleted),
      n_deleted, size);
}

char *
acre_describe_removal (AcreRemoval *removal,
                       const AcreTargets *done,
                       const AcreReclaim *reclaim,
                       gboolean complete)
{
  g_autofree char *name = acre_describe_targets (done);

  if (acre_removal_get_kind (removal) == ACRE_REMOVAL_DELETE ||
      acre_removal_get_kind (removal) == ACRE_REMOVAL_EMPTY_TRASH)
    return describe_deleting (removal, done, name, complete);
  if (done->n_items == 0)
    return NULL;
  if (acre_removal_get_kind (removal) == ACRE_REMOVAL_TRASH)
    return describe_trashing (done, name, reclaim);
  if (done->n_items == 1)
    return g_strdup_printf (_ ("“%s” restored"), name);
  return g_strdup_printf (ngettext ("%'u item restored", "%'u items restored", done->n_items), done->n_items);
}

char *
acre_describe_missing_trash (AcreRemoval *trashing)
{
  g_autoptr (GPtrArray) sentences = g_ptr_array_new_null_terminated (0, NULL, TRUE);

  for (guint i = 0; i < acre_removal_get_targets (trashing)->n_items; i++) {
    const char *sentence = acre_no_trash_describe (acre_removal_get_no_trash (trashing, i));

    if (sentence != NULL && !g_ptr_array_find (sentences, sentence, NULL))
      g_ptr_array_add (sentences, (gpointer) sentence);
  }
  return sentences->len > 0 ? g_strjoinv (" ", (GStrv) sentences->pdata) : NULL;
}
