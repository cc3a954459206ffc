/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Starts the helper, and reads its stream into a tree and an account. */

#include "config.h"

#include "space/admin-scan.h"

#include <glib/gi18n.h>
#include <signal.h>
#include <unistd.h>

#include "snapshot/stream-reader.h"
#include "system/name-text.h"
#include "system/sandbox.h"

/* The exit statuses of pkexec. */
#define DISMISSED 126
#define NOT_AUTHORIZED 127

/* Of the helper's standard error. */
#define MESSAGE_BYTES 1024

/* No sum of the parts overflows. */
#define MAX_PART_BYTES (G_MAXINT64 / ACRE_N_PARTS)

typedef struct {
  AcreAdminScan *scan;
  AcrePart *part; /* the one that items go to, or NULL */
  AcreMeasureProgressFunc progress;
  gpointer data;
} Reading;

void
acre_admin_scan_free (AcreAdminScan *scan)
{
  g_clear_pointer (&scan->tree, acre_tree_free);
  g_clear_pointer (&scan->account, acre_account_unref);
  g_free (scan);
}

/* The variable is for running from the build folder. polkit names any helper but the installed one in its
 * prompt. */
static const char *
get_helper (void)
{
  const char *path = g_getenv ("ACREAGE_HELPER");

  return path != NULL && g_path_is_absolute (path) ? path : ACRE_HELPER_PATH;
}

gboolean
acre_admin_scan_is_available (void)
{
  g_autofree char *pkexec = g_find_program_in_path ("pkexec");

  return !acre_sandbox_is_active () && pkexec != NULL && access (get_helper (), X_OK) == 0;
}

/* Records */

static gboolean
read_progress (Reading *reading, char *fields)
{
  guint64 n_files, bytes;

  if (!acre_stream_take_number (&fields, G_MAXUINT64, &n_files) ||
      !acre_stream_take_number (&fields, G_MAXUINT64, &bytes))
    return FALSE;
  if (reading->progress != NULL)
    reading->progress (n_files, bytes, reading->data);
  return TRUE;
}

static gboolean
read_account (Reading *reading, char *fields)
{
  guint64 size, available, flags, withheld;
  AcreAccount *account;

  if (reading->scan->account != NULL || !acre_stream_take_number (&fields, G_MAXINT64, &size) ||
      !acre_stream_take_number (&fields, size, &available) ||
      !acre_stream_take_number (&fields, G_MAXINT, &flags) ||
      !acre_stream_take_number (&fields, size, &withheld) || fields == NULL)
    return FALSE;
  account = reading->scan->account = acre_account_new (fields);
  account->size = size;
  account->available = available;
  account->flags = flags;
  account->withheld_bytes = withheld;
  return TRUE;
}

static gboolean
read_part (Reading *reading, char *fields)
{
  guint64 bytes, n_omitted;

  if (reading->scan->account == NULL || !acre_stream_take_number (&fields, MAX_PART_BYTES, &bytes) ||
      !acre_stream_take_number (&fields, G_MAXINT, &n_omitted))
    return FALSE;
  for (AcrePartKind kind = 0; kind < ACRE_N_PARTS; kind++) {
    if (g_strcmp0 (fields, acre_part_kind_nick (kind)) != 0)
      continue;
    reading->part = &reading->scan->account->parts[kind];
    reading->part->bytes = (gint64) bytes;
    reading->part->n_omitted = n_omitted;
    return TRUE;
  }
  return FALSE;
}

/* The part's own bytes have those of its items in them already. */
static gboolean
read_item (AcrePart *part, char *fields)
{
  guint64 bytes, error;
  AcrePartItem *item;

  if (part == NULL || !acre_stream_take_number (&fields, MAX_PART_BYTES, &bytes) ||
      !acre_stream_take_number (&fields, G_MAXUINT8, &error) || fields == NULL)
    return FALSE;
  item = acre_part_add (part, fields, 0);
  item->bytes = bytes;
  item->error = error;
  return TRUE;
}

static gboolean
read_process (AcrePart *part, char *fields)
{
  guint64 pid;

  if (part == NULL || part->items->len == 0 || !acre_stream_take_number (&fields, G_MAXINT, &pid) ||
      fields == NULL)
    return FALSE;
  acre_part_item_add_process (&g_array_index (part->items, AcrePartItem, part->items->len - 1), (int) pid,
                              fields);
  return TRUE;
}

static gboolean
on_record (const char *word, char *fields, const AcreTree *tree, AcreNode node, gpointer data)
{
  Reading *reading = data;

  if (g_str_equal (word, "progress"))
    return read_progress (reading, fields);
  if (g_str_equal (word, "account"))
    return read_account (reading, fields);
  if (g_str_equal (word, "part"))
    return read_part (reading, fields);
  if (g_str_equal (word, "item"))
    return read_item (reading->part, fields);
  return !g_str_equal (word, "process") || read_process (reading->part, fields);
}

/* The process */

static GSubprocess *
spawn (const char *path, gboolean with_account, GError **error)
{
  /* pkexec's own agent would ask on a terminal that the user may not be looking at. */
  const char *argv[] = { "pkexec",
                         "--disable-internal-agent",
                         get_helper (),
                         with_account ? "--account" : path,
                         with_account ? path : NULL,
                         NULL };

  return g_subprocess_newv (argv, G_SUBPROCESS_FLAGS_STDOUT_PIPE | G_SUBPROCESS_FLAGS_STDERR_PIPE, error);
}

/* Leaves `error` as it is if the process has nothing to add. */
static void
explain_exit (GSubprocess *process, GError **error)
{
  int status = g_subprocess_get_if_exited (process) ? g_subprocess_get_exit_status (process) : 0;
  char output[MESSAGE_BYTES] = { 0 };
  g_autofree char *message = NULL;

  if (status == 0)
    return;
  g_input_stream_read (g_subprocess_get_stderr_pipe (process), output, sizeof output - 1, NULL, NULL);
  output[strcspn (output, "\n")] = '\0';
  message = acre_text_from_name (output);
  g_clear_error (error);
  if (status == DISMISSED)
    g_set_error_literal (error, G_IO_ERROR, G_IO_ERROR_CANCELLED, message);
  else if (status == NOT_AUTHORIZED && g_str_has_suffix (message, "Not authorized"))
    g_set_error_literal (error, G_IO_ERROR, G_IO_ERROR_PERMISSION_DENIED, _ ("permission was refused"));
  else if (status == NOT_AUTHORIZED && strstr (message, "No authentication agent") != NULL)
    g_set_error_literal (error, G_IO_ERROR, G_IO_ERROR_PERMISSION_DENIED,
                         _ ("this desktop has no polkit agent to ask for a password"));
  else
    g_set_error_literal (error, G_IO_ERROR, G_IO_ERROR_FAILED, message);
}

/* The signal ends pkexec while it asks. Once the helper runs as root, only the closed pipe ends it. */
static AcreAdminScan *
read_scan (GSubprocess *process, Reading *reading, GCancellable *cancellable, GError **error)
{
  g_autoptr (AcreAdminScan) scan = reading->scan = g_new0 (AcreAdminScan, 1);
  GInputStream *stream = g_subprocess_get_stdout_pipe (process);

  scan->tree = acre_stream_read (stream, on_record, reading, cancellable, error);
  g_input_stream_close (stream, NULL, NULL);
  if (scan->tree == NULL) {
    if (g_subprocess_wait (process, cancellable, NULL))
      explain_exit (process, error);
    else
      g_subprocess_send_signal (process, SIGTERM);
    return NULL;
  }
  if (scan->account != NULL)
    acre_account_balance (scan->account);
  return g_steal_pointer (&scan);
}

AcreAdminScan *
acre_admin_scan_run (const char *path,
                     gboolean with_account,
                     AcreMeasureProgressFunc progress,
                     gpointer data,
                     GCancellable *cancellable,
                     GError **error)
{
  g_autoptr (GSubprocess) process = spawn (path, with_account, error);
  AcreAdminScan *scan =
      process != NULL ? read_scan (process, &(Reading){ NULL, NULL, progress, data }, cancellable, error)
                      : NULL;

  /* Translators: the cause follows. */
  g_prefix_error (error, _ ("Could not scan as administrator: "));
  return scan;
}

/* The command */

static char *
quote (const char *path)
{
  g_autofree char *text = acre_text_from_name (path);
  GString *quoted;

  if (g_str_equal (text, path))
    return g_shell_quote (path);
  quoted = g_string_new ("$'");
  for (const char *next = path; *next != '\0'; next++)
    g_string_append_printf (quoted, g_ascii_isalnum (*next) || *next == '/' ? "%c" : "\\x%02x",
                            (guchar) *next);
  return g_string_free (g_string_append_c (quoted, '\''), FALSE);
}

char *
acre_admin_scan_dup_command (const char *path, const char *reader)
{
  g_autofree char *folder = quote (path);

  return g_strdup_printf (
      "(printf '%s\\0root %%s\\0' %s; sudo find -H %s -xdev -printf '%s\\0'; printf 'end\\0') | %s",
      ACRE_STREAM_MAGIC ACRE_STREAM_VERSION, folder, folder, "%y %d %b %s %n %D %i %U %Ts %f", reader);
}
