/* SPDX-License-Identifier: GPL-3.0-or-later */
/* acreage-cli record: adds a scan to the remembered visits, by hand or on a schedule. */

#include "config.h"

#include <glib/gi18n.h>
#include <sched.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "cli/commands.h"
#include "cli/excluding.h"
#include "cli/location.h"
#include "cli/terminal.h"
#include "history/source.h"
#include "snapshot/visit-folder.h"
#include "system/free-space.h"
#include "text/text.h"

/* For ioprio_set(2), which the C library does not wrap. */
#define IO_OF_THREAD 1
#define IO_IDLE (3 << 13)

/* The threads that are started later inherit both. */
static void
lower_priority (void)
{
  sched_setscheduler (0, SCHED_IDLE, &(struct sched_param){ 0 });
  syscall (SYS_ioprio_set, IO_OF_THREAD, 0, IO_IDLE);
}

static gboolean
check_room (GError **error)
{
  g_autofree char *store = acre_visits_dup_folder ();

  if (!acre_disk_is_short_of_space (store))
    return TRUE;
  g_set_error (error, G_IO_ERROR, G_IO_ERROR_NO_SPACE,
               _ ("Nothing is recorded while the disk of “%s” is nearly full"), store);
  return FALSE;
}

static void
print_record (const AcreNewVisit *visit, gboolean json)
{
  guint64 bytes = acre_tree_totals (visit->tree, ACRE_ROOT).bytes;
  g_autofree char *location = acre_text_from_name (acre_tree_location (visit->tree));
  g_autofree char *time = acre_text_from_time (visit->time);
  g_autofree char *size = acre_text_from_bytes (bytes);

  if (json) {
    acre_print ("{\"time\": %" G_GINT64_FORMAT ", \"bytes\": %" G_GUINT64_FORMAT ", ", visit->time, bytes);
    acre_print_json_path (acre_tree_location (visit->tree));
    acre_print ("}\n");
  } else {
    /* Translators: a folder, its size, and a date and time. */
    acre_print (_ ("Recorded %s: %s on %s\n"), location, size, time);
  }
}

/* Finding damage now lets the save that follows repair it. */
static void
check_history (const char *location)
{
  g_autoptr (AcreVisitFolder) folder = acre_visit_folder_new (location);

  acre_visit_folder_check (folder);
  if (folder->warning != NULL)
    acre_print_error (folder->warning);
}

static AcreExit
record (const AcreSource *source, const AcreOptions *options, GError **error)
{
  g_autoptr (AcreTreeStore) store = acre_tree_store_new (acre_scan_new_tree (source->root));
  g_autoptr (AcreScanner) scanner = acre_scanner_new (store, source->root, &source->options);
  g_autoptr (GBytes) encoded = acre_source_encode (source);
  AcreNewVisit visit = { acre_tree_store_get_tree (store), .source = encoded };

  if (!check_room (error) || !acre_location_scan (scanner, store, NULL, error))
    return ACRE_EXIT_FAILED;
  acre_excluding_note_matches (options, visit.tree, FALSE);
  check_history (acre_tree_location (visit.tree));
  visit.time = g_get_real_time () / G_USEC_PER_SEC;
  if (!acre_visits_add (&visit, error))
    return ACRE_EXIT_FAILED;

  if (visit.warning != NULL)
    acre_print_error (visit.warning);
  g_free (visit.warning);
  print_record (&visit, options->json);
  return acre_flush (error) ? acre_location_print_unreadable (visit.tree, NULL) : ACRE_EXIT_FAILED;
}

static void
print_skipped (const char *location, const char *reason)
{
  /* Translators: a folder, and the reason. */
  g_autofree char *message = g_strdup_printf (_ ("Skipped “%s”: %s"), location, reason);

  acre_print_error (message);
}

static gboolean
is_skipped (const AcreSource *source)
{
  g_autofree char *location = acre_scan_location (source->root);
  const char *obstacle = acre_source_find_obstacle (source);

  if (obstacle != NULL)
    print_skipped (location, obstacle);
  return obstacle != NULL;
}

/* One place's failure does not keep the others from being recorded. */
static AcreExit
record_all (const AcreOptions *options)
{
  g_autoptr (GPtrArray) sources = acre_visits_list_sources (NULL);
  AcreExit worst = ACRE_EXIT_COMPLETE;

  for (guint i = 0; i < sources->len; i++) {
    g_autoptr (AcreSource) source = acre_source_decode (sources->pdata[i]);
    g_autoptr (GError) error = NULL;

    if (source == NULL)
      acre_print_error (_ ("A place is no longer known by name; open or record it once more"));
    if (source == NULL || (!is_skipped (source) && record (source, options, &error) != ACRE_EXIT_COMPLETE))
      worst = ACRE_EXIT_INCOMPLETE;
    if (error != NULL)
      acre_print_error (error->message);
  }
  return worst;
}

static AcreSource *
find_remembered_source (GFile *root)
{
  g_autofree char *location = acre_scan_location (root);
  g_autoptr (GPtrArray) sources = acre_visits_list_sources (location);

  return sources->len > 0 ? acre_source_decode (sources->pdata[0]) : NULL;
}

/* Without options a place is scanned as the last time, so that its records can be compared. */
static AcreExit
record_root (GFile *root, const AcreOptions *options, GError **error)
{
  const AcreScanOptions *given = &options->scan;
  gboolean has_options = given->excludes != NULL || given->exclude_caches || given->cross_mounts ||
                         given->backend != ACRE_BACKEND_AUTO;
  g_autoptr (AcreSource) last = find_remembered_source (root);
  g_autoptr (AcreSource) source =
      acre_source_new (root, last == NULL || has_options ? given : &last->options);

  if (options->scheduled && is_skipped (last != NULL ? last : source))
    return ACRE_EXIT_COMPLETE;
  return record (source, options, error);
}

static AcreExit
record_locations (const AcreOptions *options, GError **error)
{
  g_autoptr (GFile) root = NULL;
  g_autoptr (GError) reason = NULL;
  gboolean is_snapshot;

  if (!acre_location_find_roots (options->locations, &root, &is_snapshot, &reason)) {
    if (options->scheduled && (g_error_matches (reason, G_IO_ERROR, G_IO_ERROR_NOT_FOUND) ||
                               g_error_matches (reason, G_IO_ERROR, G_IO_ERROR_NOT_MOUNTED))) {
      print_skipped (options->locations[0], reason->message);
      return ACRE_EXIT_COMPLETE;
    }
    g_propagate_error (error, g_steal_pointer (&reason));
    return ACRE_EXIT_FAILED;
  }
  if (!is_snapshot)
    return record_root (root, options, error);
  g_set_error_literal (error, G_IO_ERROR, G_IO_ERROR_NOT_DIRECTORY,
                       _ ("This command reads the files themselves, so it takes a folder and no snapshot"));
  return ACRE_EXIT_FAILED;
}

AcreExit
acre_run_record (const AcreOptions *options, GError **error)
{
  g_autoptr (GError) reason = NULL;

  if (options->scheduled)
    lower_priority ();
  if (options->scheduled && !check_room (&reason)) {
    acre_print_error (reason->message);
    return ACRE_EXIT_COMPLETE;
  }
  return options->locations == NULL ? record_all (options) : record_locations (options, error);
}
