/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Turns the figures of a suggestion into text for people. */

#include "config.h"

#include <glib/gi18n.h>

#include "cleanup/suggest.h"
#include "text/text.h"

const char *
acre_suggestion_category_title (AcreSuggestionCategory category)
{
  if (category == ACRE_SUGGESTION_REGENERABLE)
    return _ ("Can Be Made Again");
  return category == ACRE_SUGGESTION_STORE ? _ ("Managed by Programs") : _ ("Worth a Review");
}

char *
acre_suggestion_dup_size (const AcreSuggestion *suggestion)
{
  return suggestion->is_unreadable ? g_strdup ("—") : acre_text_from_bytes (suggestion->bytes);
}

char *
acre_suggestion_dup_links_note (const AcreSuggestion *suggestion)
{
  guint64 kept = suggestion->bytes - MIN (suggestion->bytes, suggestion->reclaimable_bytes);
  g_autofree char *size = acre_text_from_bytes (kept);

  if (suggestion->category == ACRE_SUGGESTION_STORE || kept <= suggestion->bytes / 100)
    return NULL;
  return g_strdup_printf (_ ("Other hard links keep %s in use."), size);
}

char *
acre_suggestion_dup_age (const AcreSuggestion *suggestion)
{
  guint days =
      MAX (g_get_real_time () / G_USEC_PER_SEC - suggestion->time, 0) / (G_TIME_SPAN_DAY / G_USEC_PER_SEC);
  guint months = days / 30, years = days / 365;

  if (suggestion->time == 0)
    return NULL;
  if (years >= 2)
    return g_strdup_printf (ngettext ("%u year old", "%u years old", years), years);
  if (months >= 2)
    return g_strdup_printf (ngettext ("%u month old", "%u months old", months), months);
  if (days >= 1)
    return g_strdup_printf (ngettext ("%u day old", "%u days old", days), days);
  /* Translators: the age of something that was changed in the last 24 hours. */
  return g_strdup (_ ("under a day old"));
}
