/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Says which sizes are not known, and what stands in for them. */

#include "config.h"

#include "text/estimate-text.h"

#include <glib/gi18n.h>

char *
acre_text_from_estimates (const AcreTree *tree, AcreNode node, AcreMetric metric)
{
  AcreTotals totals = acre_tree_totals (tree, node);
  guint n = acre_totals_count_estimates (&totals, metric);
  gboolean of_usage = metric != ACRE_METRIC_APPARENT_BYTES;

  if (n == 0)
    return NULL;
  if (metric == ACRE_METRIC_ACTUAL_BYTES && totals.actual_estimates > 0)
    return g_strdup_printf (
        ngettext (
            "The compressed size of %'u file is missing, so it counts in full. Only an administrator’s scan can read it.",
            "The compressed sizes of %'u files are missing, so they count in full. Only an administrator’s scan can read them.",
            totals.actual_estimates),
        totals.actual_estimates);
  if (!acre_tree_is_folder (tree, node))
    return g_strdup (
        of_usage ? _ ("The disk usage of this file is not known, so it is estimated from its apparent size.")
                 : _ ("The apparent size of this file is not known, so its disk usage stands in."));
  return g_strdup_printf (
      of_usage
          ? ngettext (
                "The disk usage of %'u item is not known, so it is estimated from its apparent size.",
                "The disk usage of %'u items is not known, so it is estimated from their apparent size.", n)
          : ngettext ("The apparent size of %'u item is not known, so its disk usage stands in.",
                      "The apparent size of %'u items is not known, so their disk usage stands in.", n),
      n);
}
