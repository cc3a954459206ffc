/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A scan with a watcher on it, and the signals that the watcher has emitted. */

#include "watching.h"

#include "watch/settler.h"

#define PATIENCE (60 * G_TIME_SPAN_SECOND)

static void
on_touched (Live *live, guint64 handle, gint64 growth)
{
  live->touched = handle;
  live->growth += growth;
}

static void
on_root_lost (Live *live, const GError *reason)
{
  g_assert_no_error (live->lost);
  live->lost = g_error_copy (reason);
}

Live *
live_new (const char *location, const AcreScanOptions *options)
{
  Live *live = g_new0 (Live, 1);

  /* Measuring files again would hide a lost event, and keep the watcher busy for seconds. */
  acre_settler_set_second (0);
  if (options != NULL)
    live->options = *options;
  live->scan = scan_new (location, options);
  live->watcher = acre_watcher_new (live->scan->scanner);
  g_signal_connect_swapped (live->watcher, "touched", G_CALLBACK (on_touched), live);
  g_signal_connect_swapped (live->watcher, "root-lost", G_CALLBACK (on_root_lost), live);
  return live;
}

Live *
live_start (const char *location, const AcreScanOptions *options)
{
  Live *live = live_new (location, options);

  scan_again (live->scan, "");
  return live;
}

void
live_free (Live *live)
{
  g_assert_finalize_object (live->watcher);
  scan_free (live->scan);
  g_clear_error (&live->lost);
  g_free (live);
}

void
live_catch_up (Live *live)
{
  g_autoptr (Scan) fresh = scan_once (live->scan->location, &live->options);
  gint64 deadline = g_get_monotonic_time () + PATIENCE;

  for (;;) {
    g_autofree char *difference = describe_difference (live->scan->tree, fresh->tree);
    guint32 stamp = acre_tree_stamp (live->scan->tree, ACRE_ROOT);

    if (difference == NULL)
      return;
    while (acre_tree_stamp (live->scan->tree, ACRE_ROOT) == stamp)
      acre_test_iterate (deadline, difference);
  }
}

static gboolean
would_block_forever (void)
{
  GMainContext *context = g_main_context_default ();
  GPollFD fds[16];
  int priority, timeout, n_fds;

  if (g_main_context_pending (context))
    return FALSE;
  g_main_context_acquire (context);
  g_main_context_prepare (context, &priority);
  n_fds = g_main_context_query (context, priority, &timeout, fds, G_N_ELEMENTS (fds));
  g_main_context_check (context, priority, fds, MIN (n_fds, (int) G_N_ELEMENTS (fds)));
  g_main_context_release (context);
  return timeout < 0;
}

static void
note_edit (AcreTree *tree, gpointer done)
{
  *(gboolean *) done = TRUE;
}

gboolean
live_is_idle (Live *live)
{
  gboolean done = FALSE;

  if (!would_block_forever ())
    return FALSE;
  /* An edit waits for any worker that is reading the tree. */
  acre_tree_store_edit (live->scan->store, note_edit, &done, NULL);
  acre_test_wait_until (done);
  return would_block_forever ();
}

void
live_expect_no_drift (Live *live)
{
  g_autoptr (Scan) fresh = NULL;

  acre_test_wait_until (live_is_idle (live));
  fresh = scan_once (live->scan->location, &live->options);
  assert_same_tree (live->scan->tree, fresh->tree);
}

void
live_wait_until_idle (Live *live)
{
  live_catch_up (live);
  live_expect_no_drift (live);
}
