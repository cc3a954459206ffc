/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Turns names, sizes and states into text for people. */

#include "config.h"

#include "text/text.h"

#include <errno.h>
#include <glib/gi18n.h>
#include <pwd.h>

#include "tree/remote-nodes.h"
#include "tree/roots.h"

char *
acre_text_from_bytes (guint64 bytes)
{
  /* The division is the one that GLib makes, so both round alike. */
  for (guint64 unit = 1000; unit <= bytes && unit <= G_MAXUINT64 / 1000; unit *= 1000)
    if (bytes < unit * 1000 && (double) bytes / (double) unit >= 999.95)
      return g_format_size (unit * 1000);
  return g_format_size (bytes);
}

char *
acre_text_from_size (guint64 size, AcreMetric metric)
{
  guint count = MIN (size, G_MAXUINT);

  if (!acre_metric_info (metric)->is_count)
    return acre_text_from_bytes (size);
  return g_strdup_printf (ngettext ("%'u file", "%'u files", count), count);
}

char *
acre_text_from_share (guint64 part, guint64 whole)
{
  double percent = whole > 0 ? 100.0 * part / whole : 0;

  if (percent > 0 && percent < 0.1)
    /* Translators: a share too small to show, as in "<0.1%". */
    return g_strdup_printf (_ ("<%.1f%%"), 0.1);
  if (percent >= 99.5 && part < whole)
    /* Translators: a share that is nearly the whole, as in ">99%". */
    return g_strdup_printf (_ (">%d%%"), 99);
  /* Translators: a percentage; the first argument is its number of decimals. */
  return g_strdup_printf (_ ("%.*f%%"), percent > 0 && percent < 9.95, percent);
}

const char *
acre_text_from_errno (guint8 error)
{
  if (error == ENOENT)
    return _ ("Listed, but not found by its name");
  if (error == ACRE_ERRNO_NO_ROOT)
    return _ ("Does not exist, or was moved or unmounted");
  if (error == EOVERFLOW)
    return _ ("The file system reports an impossible size");
  return error == ACRE_ERRNO_UNKNOWN ? _ ("Could not be read") : g_strerror (error);
}

const char *
acre_text_from_state (const AcreTree *tree, AcreNode node)
{
  switch (acre_tree_skip (tree, node)) {
  case ACRE_SKIP_EXCLUDED:
    return _ ("Excluded");
  case ACRE_SKIP_MOUNT:
    /* Translators: a noun: a folder that a server offers, as over SMB. */
    return acre_tree_is_share (tree, node) ? C_ ("noun", "Share") : _ ("Other file system");
  case ACRE_SKIP_VIRTUAL:
    return _ ("Virtual file system");
  case ACRE_SKIP_REPEAT:
    return _ ("Repeated folder, counted elsewhere");
  case ACRE_SKIP_NONE:
    break;
  }
  if (acre_tree_error (tree, node) != 0)
    return acre_text_from_errno (acre_tree_error (tree, node));
  if (acre_tree_counted_at (tree, node) != node)
    return _ ("Hard link, counted elsewhere");
  return NULL;
}

char *
acre_text_from_time (gint64 seconds)
{
  g_autoptr (GDateTime) time = seconds != 0 ? g_date_time_new_from_unix_local (seconds) : NULL;
  /* Translators: a date and time, in the codes of g_date_time_format(); this gives "3 Mar 2026, 14:05". */
  char *text = time != NULL ? g_date_time_format (time, _ ("%-d %b %Y, %H:%M")) : NULL;

  return text != NULL ? text : g_strdup (_ ("Unknown"));
}

static char *
look_up_owner (guint32 owner)
{
  char buffer[4096];
  struct passwd record, *found = NULL;

  if (getpwuid_r (owner, &record, buffer, sizeof buffer, &found) == 0 && found != NULL)
    return acre_text_from_name (found->pw_name);
  return g_strdup_printf ("%u", owner);
}

const char *
acre_text_from_owner (guint32 owner)
{
  static GHashTable *names;
  static GMutex mutex;
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&mutex);

  if (owner == ACRE_NO_OWNER)
    return _ ("Unknown");
  if (names == NULL)
    names = g_hash_table_new (NULL, NULL);
  if (!g_hash_table_contains (names, GUINT_TO_POINTER (owner)))
    g_hash_table_insert (names, GUINT_TO_POINTER (owner), look_up_owner (owner));
  return g_hash_table_lookup (names, GUINT_TO_POINTER (owner));
}
