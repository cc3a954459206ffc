/* SPDX-License-Identifier: GPL-3.0-or-later */
/* acreage-cli history: the recorded sizes of a place or of a folder in one, and their trends. */

#include "config.h"

#include <glib/gi18n.h>

#include "cli/commands.h"
#include "cli/location.h"
#include "cli/terminal.h"
#include "history/series.h"
#include "history/source.h"
#include "history/trend.h"
#include "system/root-set.h"
#include "system/sandbox.h"
#include "text/diff-text.h"
#include "text/text.h"

/* The text names so many of the folders that grow fastest. */
#define GROWING_MAX 5

#define TIME_COLUMNS 19
#define SIZE_COLUMNS 12

typedef struct {
  const char *name;
  AcreTrend trend;
} Growing;

typedef struct {
  const char *location;
  GArray *series;
  AcreTrend trend;
  gint64 full_time;
  GArray *growing; /* of Growing, fastest first */
} Report;

/* The locations need not exist: a disk that is unplugged has a history too. */
static GFile *
find_root (char **arguments, GError **error)
{
  g_autoptr (GPtrArray) roots = g_ptr_array_new_with_free_func (g_object_unref);

  for (; *arguments != NULL; arguments++) {
    g_autoptr (GFile) file = acre_file_from_argument (*arguments, NULL);
    GFile *resolved;

    if (file == NULL)
      file = g_file_new_for_commandline_arg (*arguments);
    if ((resolved = acre_sandbox_resolve (file, error)) == NULL)
      return NULL;
    g_ptr_array_add (roots, resolved);
  }
  return acre_file_for_choice (roots);
}

/* The root's own visits, or else those of the nearest place above it. `names` then lead down from that. */
static AcreVisitFolder *
find_visits (GFile *root, GPtrArray *names)
{
  g_autoptr (GFile) place = g_object_ref (root);

  while (TRUE) {
    g_autofree char *location = acre_scan_location (place);
    g_autoptr (AcreVisitFolder) folder = acre_visit_folder_new (location);
    g_autoptr (GFile) parent = acre_is_root_set (place) ? NULL : g_file_get_parent (place);

    if (folder->visits->len > 0 || folder->warning != NULL || parent == NULL)
      return g_steal_pointer (&folder);
    g_ptr_array_insert (names, 0, g_file_get_basename (place));
    g_set_object (&place, parent);
  }
}

static int
compare_rates (gconstpointer a, gconstpointer b)
{
  const Growing *first = a, *second = b;

  if (first->trend.bytes_per_week == second->trend.bytes_per_week)
    return strcmp (first->name, second->name);
  return first->trend.bytes_per_week < second->trend.bytes_per_week ? 1 : -1;
}

static GArray *
list_growing (GHashTable *children)
{
  GArray *growing = g_array_new (FALSE, FALSE, sizeof (Growing));
  GHashTableIter iter;
  gpointer name, series;

  g_hash_table_iter_init (&iter, children);
  while (g_hash_table_iter_next (&iter, &name, &series)) {
    Growing child = { name, acre_trend_find (series) };

    if (child.trend.is_growing)
      g_array_append_val (growing, child);
  }
  g_array_sort (growing, compare_rates);
  return growing;
}

static void
print_json_trend (const AcreTrend *trend)
{
  acre_print ("\"since\": %" G_GINT64_FORMAT ", \"bytes_per_week\": %" G_GUINT64_FORMAT ", \"steady\": %s",
              trend->since, trend->bytes_per_week, trend->is_steady ? "true" : "false");
}

static void
print_json (const Report *report)
{
  acre_print ("{\"records\": [");
  for (guint i = 0; i < report->series->len; i++) {
    const AcreVisit *visit = &g_array_index (report->series, AcreVisit, i);

    acre_print ("%s{\"time\": %" G_GINT64_FORMAT ", \"bytes\": %" G_GUINT64_FORMAT "}", i > 0 ? ", " : "",
                visit->time, visit->bytes);
  }
  acre_print ("], ");
  if (report->trend.is_growing) {
    acre_print ("\"trend\": {");
    print_json_trend (&report->trend);
    if (report->full_time != 0)
      acre_print (", \"full_time\": %" G_GINT64_FORMAT, report->full_time);
    acre_print ("}, ");
  }
  acre_print ("\"growing\": [");
  for (guint i = 0; i < report->growing->len; i++) {
    acre_print ("%s{", i > 0 ? ", " : "");
    acre_print_json_bytes ("name", g_array_index (report->growing, Growing, i).name);
    acre_print (", ");
    print_json_trend (&g_array_index (report->growing, Growing, i).trend);
    acre_print ("}");
  }
  acre_print ("], ");
  acre_print_json_path (report->location);
  acre_print ("}\n");
}

static void
print_trend (const AcreTrend *trend, const char *name)
{
  g_autofree char *text = acre_text_from_name (name);
  g_autofree char *sentence = acre_text_from_trend (trend, text);

  acre_print ("%s\n", sentence);
}

static void
print_row (const AcreVisit *visit, const AcreVisit *previous)
{
  g_autofree char *time = acre_text_from_time (visit->time);
  g_autofree char *size = acre_text_from_bytes (visit->bytes);

  acre_print_right_aligned (time, TIME_COLUMNS);
  acre_print_right_aligned (size, SIZE_COLUMNS);
  if (previous != NULL && previous->bytes != visit->bytes) {
    g_autofree char *growth =
        acre_text_from_growth ((gint64) (visit->bytes - previous->bytes), ACRE_METRIC_BYTES);

    acre_print_right_aligned (growth, SIZE_COLUMNS);
  }
  acre_print ("\n");
}

static void
print_text (const Report *report)
{
  const AcreVisit *visits = (const AcreVisit *) report->series->data;
  g_autofree char *location = acre_text_from_name (report->location);
  g_autofree char *full = report->full_time != 0 ? acre_text_from_full_time (report->full_time) : NULL;

  if (report->series->len == 0)
    acre_print (_ ("There are no records of “%s”; “acreage-cli record” makes one\n"), location);
  for (guint i = 0; i < report->series->len; i++)
    print_row (&visits[i], i > 0 ? &visits[i - 1] : NULL);
  if (report->trend.is_growing || report->growing->len > 0)
    acre_print ("\n");
  if (report->trend.is_growing)
    print_trend (&report->trend, report->location);
  if (full != NULL)
    acre_print ("%s\n", full);
  for (guint i = 0; i < MIN (report->growing->len, GROWING_MAX); i++)
    print_trend (&g_array_index (report->growing, Growing, i).trend,
                 g_array_index (report->growing, Growing, i).name);
}

/* Like a place that was never recorded, a folder that no record holds has no history. */
static GArray *
read_series (AcreSeriesReader *reader, AcreVisitFolder *folder, const char *const *names)
{
  GArray *series = *names == NULL ? g_array_copy (folder->visits) : acre_series_read (reader, folder, names);
  gboolean was_there = *names == NULL;

  for (guint i = 0; i < series->len; i++)
    was_there |= g_array_index (series, AcreVisit, i).bytes > 0;
  return was_there ? series : g_array_set_size (series, 0);
}

static AcreExit
print_history (GFile *root, const AcreOptions *options, GError **error)
{
  g_autoptr (GPtrArray) names = g_ptr_array_new_with_free_func (g_free);
  g_autoptr (AcreVisitFolder) folder = find_visits (root, names);
  g_autoptr (AcreSeriesReader) reader = acre_series_reader_new ();
  g_autofree char *location = acre_scan_location (root);
  g_autoptr (GHashTable) children = NULL;
  g_autoptr (GArray) series = NULL, growing = NULL;
  Report report = { location };
  guint64 available;

  g_ptr_array_add (names, NULL);
  acre_visit_folder_check (folder);
  children = acre_series_read_children (reader, folder, (const char *const *) names->pdata);
  report.series = series = read_series (reader, folder, (const char *const *) names->pdata);
  growing = list_growing (children);
  report.growing = growing;
  report.trend = acre_trend_find (series);
  /* One folder's rate says too little about its disk. */
  if (names->len == 1 && report.trend.is_steady && acre_root_query_available (root, &available))
    report.full_time =
        acre_trend_predict_full (&report.trend, available, g_get_real_time () / G_USEC_PER_SEC);

  (options->json ? print_json : print_text) (&report);
  if (!acre_flush (error))
    return ACRE_EXIT_FAILED;
  if (folder->warning != NULL)
    acre_print_error (folder->warning);
  return folder->warning != NULL ? ACRE_EXIT_INCOMPLETE : ACRE_EXIT_COMPLETE;
}

AcreExit
acre_run_history (const AcreOptions *options, GError **error)
{
  g_autoptr (GFile) root = find_root (options->locations, error);

  return root != NULL ? print_history (root, options, error) : ACRE_EXIT_FAILED;
}
