/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The measures of size, and the one table that describes them. Menus, flags and reports are made from it. */

#pragma once

#include <glib.h>

/* The values are those of the enum in the settings schema, so a new one goes last. */
typedef enum {
  ACRE_METRIC_BYTES,
  ACRE_METRIC_APPARENT_BYTES,
  ACRE_METRIC_FILES,
  ACRE_METRIC_ACTUAL_BYTES,
  ACRE_N_METRICS,
} AcreMetric;

/* An entry with all that is below it. A hard link that is counted elsewhere has no bytes. */
typedef struct {
  guint64 bytes;
  guint64 apparent_bytes;
  guint64 actual_bytes; /* after sharing and compression; the same as `bytes` unless measured: see actual.h */
  guint32 files;        /* entries that are not folders; a file counts itself */
  guint32 folders;      /* a folder does not count itself */
  guint32 errors;       /* unreadable entries, itself included: if not 0, the totals are incomplete */
  guint32 usage_estimates; /* entries with ACRE_ESTIMATE_USAGE, itself included */
  guint32 length_estimates;
  guint32 actual_estimates; /* compressed files that count at their full length */
} AcreTotals;

/* `label` and `flag_help` are translated when shown. */
typedef struct {
  const char *nick;  /* its value of the setting "area-by" */
  const char *label; /* in the window's menu, with a mnemonic */
  const char *field; /* its member in JSON reports */
  const char *flag;  /* the option of acreage-cli that chooses it, or NULL */
  const char *flag_help;
  gboolean is_count;    /* it counts files, not bytes */
  gboolean is_optional; /* it takes a measurement after the scan, and is reported only if chosen */
} AcreMetricInfo;

const AcreMetricInfo *acre_metric_info (AcreMetric metric);

/* The metric itself if it is in bytes, and otherwise disk usage. For where a count makes no sense. */
AcreMetric acre_metric_in_bytes (AcreMetric metric);

static inline guint64
acre_totals_get (const AcreTotals *totals, AcreMetric metric)
{
  switch (metric) {
  case ACRE_METRIC_BYTES:
    return totals->bytes;
  case ACRE_METRIC_APPARENT_BYTES:
    return totals->apparent_bytes;
  case ACRE_METRIC_FILES:
    return totals->files;
  case ACRE_METRIC_ACTUAL_BYTES:
    return totals->actual_bytes;
  case ACRE_N_METRICS:
    break;
  }
  g_return_val_if_reached (0);
}

/* The number of entries whose size in this metric is an estimate. */
static inline guint32
acre_totals_count_estimates (const AcreTotals *totals, AcreMetric metric)
{
  if (metric == ACRE_METRIC_BYTES)
    return totals->usage_estimates;
  if (metric == ACRE_METRIC_ACTUAL_BYTES)
    return totals->actual_estimates + totals->usage_estimates;
  return metric == ACRE_METRIC_APPARENT_BYTES ? totals->length_estimates : 0;
}

/* With a sign of -1 it subtracts, and may wrap around. */
static inline void
acre_totals_add (AcreTotals *sum, const AcreTotals *part, int sign)
{
  sum->bytes += (guint64) sign * part->bytes;
  sum->apparent_bytes += (guint64) sign * part->apparent_bytes;
  sum->actual_bytes += (guint64) sign * part->actual_bytes;
  sum->actual_estimates += (guint32) sign * part->actual_estimates;
  sum->files += (guint32) sign * part->files;
  sum->folders += (guint32) sign * part->folders;
  sum->errors += (guint32) sign * part->errors;
  sum->usage_estimates += (guint32) sign * part->usage_estimates;
  sum->length_estimates += (guint32) sign * part->length_estimates;
}
