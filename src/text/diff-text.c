/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Words the changes of a diff, alike for the window and the command line. */

#include "config.h"

#include <glib/gi18n.h>

#include "text/diff-text.h"
#include "text/text.h"

char *
acre_text_from_growth (gint64 growth, AcreMetric metric)
{
  g_autofree char *size = acre_text_from_size (growth < 0 ? -(guint64) growth : (guint64) growth, metric);

  return g_strconcat (growth > 0 ? "+" : growth < 0 ? "−" : "", size, NULL);
}

static const char *
describe_whole (const AcreChange *change)
{
  if (change->kind == ACRE_CHANGE_ADDED)
    return change->is_rest     ? _ ("Rest of a new folder")
           : change->is_folder ? _ ("New folder")
                               : _ ("New file");
  return change->is_rest     ? _ ("Rest of a removed folder")
         : change->is_folder ? _ ("Removed folder")
                             : _ ("Removed file");
}

char *
acre_text_from_change (const AcreChange *change, AcreMetric metric)
{
  g_autofree char *before = NULL;
  g_autofree char *after = NULL;

  if (change->kind == ACRE_CHANGE_ADDED || change->kind == ACRE_CHANGE_REMOVED)
    return g_strdup (describe_whole (change));
  if (change->unmeasured)
    return g_strdup (change->kind == ACRE_CHANGE_GREW ? _ ("Not measured before") : _ ("No longer measured"));
  if (change->n_merged > 0)
    return g_strdup_printf (ngettext ("%'u smaller change", "%'u smaller changes", change->n_merged),
                            change->n_merged);
  if (change->is_folder)
    /* Translators: what grew or shrank is the space that the folder's list of names takes. */
    return g_strdup (_ ("The folder itself"));

  before = acre_text_from_size (change->before, metric);
  after = acre_text_from_size (change->after, metric);
  /* Translators: a file's earlier and later size. */
  return g_strdup_printf (_ ("From %s to %s"), before, after);
}
