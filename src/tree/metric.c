/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The table of size measures. */

#include "config.h"

#include "tree/metric.h"

#include <glib/gi18n.h>

static const AcreMetricInfo metrics[] = {
  [ACRE_METRIC_BYTES] = {
    .nick = "disk-usage",
    .label = N_ ("_Disk Usage"),
    .field = "bytes",
  },
  [ACRE_METRIC_APPARENT_BYTES] = {
    .nick = "apparent-size",
    .label = N_ ("A_pparent Size"),
    .field = "apparent_bytes",
    .flag = "apparent-size",
    .flag_help = N_ ("Go by the length of files, not by their disk usage"),
  },
  [ACRE_METRIC_FILES] = {
    .nick = "file-count",
    .label = N_ ("File _Count"),
    .field = "files",
    .is_count = TRUE,
  },
  [ACRE_METRIC_ACTUAL_BYTES] = {
    .nick = "actual-size",
    /* Translators: the size after sharing and compression. */
    .label = N_ ("Actual Si_ze"),
    .field = "actual_bytes",
    .flag = "actual-size",
    .flag_help = N_ ("Go by what files take after sharing and compression"),
    .is_optional = TRUE,
  },
};

G_STATIC_ASSERT (G_N_ELEMENTS (metrics) == ACRE_N_METRICS);

const AcreMetricInfo *
acre_metric_info (AcreMetric metric)
{
  g_assert (metric < ACRE_N_METRICS);

  return &metrics[metric];
}

AcreMetric
acre_metric_in_bytes (AcreMetric metric)
{
  return acre_metric_info (metric)->is_count ? ACRE_METRIC_BYTES : metric;
}
