/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Tells the user why a deletion gave back less than it deleted. */

#include "config.h"

#include "app/actions/freed-report.h"

#include <glib/gi18n.h>

#include "app/actions/path-list.h"
#include "app/actions/removal-dialogs.h"
#include "text/text.h"

typedef enum {
  CAUSE_OPEN,
  CAUSE_LINKED,
  CAUSE_RESERVED,
  CAUSE_UNEXPLAINED,
  N_CAUSES
} Cause;

static guint64
bytes_of (const AcreFreed *freed, Cause cause)
{
  const guint64 bytes[N_CAUSES] = { freed->open_bytes, freed->linked_bytes, freed->reserved_bytes,
                                    freed->unexplained_bytes };

  return bytes[cause];
}

static char *
describe_cause (const AcreFreed *freed, Cause cause)
{
  g_autofree char *size = acre_text_from_bytes (bytes_of (freed, cause));
  g_autofree char *process = freed->n_holders == 1 ? acre_text_from_name (freed->holders[0].process) : NULL;

  if (cause == CAUSE_OPEN && process != NULL)
    /* Translators: the name of a program, and a size. */
    return g_strdup_printf (_ ("“%1$s” still holds %2$s open."), process, size);
  if (cause == CAUSE_OPEN)
    return g_strdup_printf (_ ("Running programs still hold %s open."), size);
  if (cause == CAUSE_LINKED)
    return g_strdup_printf (_ ("Other hard links keep %s in use."), size);
  if (cause == CAUSE_RESERVED)
    return g_strdup_printf (_ ("Of that, %s went to refill the system’s reserve."), size);
  return g_strdup_printf (freed->may_follow ? _ ("Another %s has not come back yet.")
                                            : _ ("Another %s did not come back."),
                          size);
}

static const char *
get_advice (const AcreFreed *freed, Cause cause)
{
  if (cause == CAUSE_OPEN)
    return _ ("That space returns when the programs below close the files, or quit.");
  if (cause == CAUSE_LINKED)
    return _ ("That space returns when the last link to each file is deleted.");
  if (cause == CAUSE_RESERVED)
    return _ ("Only the administrator can use that space, so it does not show as free.");
  if (freed->may_follow)
    return _ (
        "This file system frees space late. A snapshot or a copy that shares the data may also keep it.");
  return _ ("A snapshot, a copy that shares the data, or a program that Acreage cannot see may keep it.");
}

char *
acre_describe_shortfall (const AcreFreed *freed)
{
  Cause largest = 0;

  for (Cause cause = 1; cause < N_CAUSES; cause++)
    if (bytes_of (freed, cause) > bytes_of (freed, largest))
      largest = cause;
  return bytes_of (freed, largest) > 0 ? describe_cause (freed, largest) : NULL;
}

static char *
dup_body (const AcreFreed *freed)
{
  /* The reserve is a part of what came back, and the programs are listed under the text. */
  static const Cause order[N_CAUSES] = { CAUSE_RESERVED, CAUSE_UNEXPLAINED, CAUSE_LINKED, CAUSE_OPEN };
  g_autofree char *deleted = acre_text_from_bytes (freed->deleted_bytes);
  g_autofree char *returned = acre_text_from_bytes (freed->bytes);
  GString *body = g_string_new (NULL);

  /* Translators: two sizes. */
  g_string_append_printf (body, _ ("Deleting %1$s freed %2$s."), deleted, returned);
  for (gsize i = 0; i < N_CAUSES; i++) {
    g_autofree char *sentence = describe_cause (freed, order[i]);

    if (bytes_of (freed, order[i]) > 0)
      g_string_append_printf (body, "\n\n%s %s", sentence, get_advice (freed, order[i]));
  }
  return g_string_free (body, FALSE);
}

static AcrePathRow *
create_holder_row (gpointer removal, guint position)
{
  const AcreHolder *holder = &acre_removal_get_freed (removal)->holders[position];
  g_autofree char *process = acre_text_from_name (holder->process);
  g_autofree char *size = acre_text_from_bytes (holder->bytes);
  /* Translators: under the path of the largest file that a program holds: its name, its process ID, a size.
   */
  g_autofree char *detail =
      g_strdup_printf (ngettext ("“%1$s” (process %2$d) holds %3$s in %4$'u file",
                                 "“%1$s” (process %2$d) holds %3$s in %4$'u files", holder->n_files),
                       process, holder->pid, size, holder->n_files);

  return acre_path_row_new (holder->path, detail);
}

void
acre_show_shortfall (GtkWidget *parent, AcreRemoval *removal)
{
  const AcreFreed *freed = acre_removal_get_freed (removal);
  g_autofree char *body = dup_body (freed);
  AcreAlert alert = { .heading = _ ("Not All the Space Came Back"), .body = body };

  if (freed->n_holders > 0)
    alert.extra = acre_path_list_new (parent, freed->n_holders, create_holder_row, g_object_ref (removal),
                                      g_object_unref);
  acre_alert_with_list_async (parent, &alert, NULL, NULL);
}
