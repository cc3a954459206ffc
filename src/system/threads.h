/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Runs functions on pooled threads, and says when the system allows no further one. GThreadPool and GTask
 * would leave the work in their queues, possibly for ever, and need threads of their own besides. */

#pragma once

#include <gio/gio.h>

typedef void (*AcreThreadFunc) (gpointer data);

/* Out of memory, GLib's error report recurses until the stack overflows. This lets a signal handler run
 * all the same. The threads below have it. */
void acre_call_with_signal_stack (AcreThreadFunc func, gpointer data);

/* Returns FALSE if there is no thread for it; then the function is never called. The pool has no limit of
 * its own, so threads that hang never hold up others. */
gboolean acre_try_run_in_thread (AcreThreadFunc func, gpointer data);

/* g_task_run_in_thread(), except that the function runs in the calling thread if there is no other. For all
 * tasks that the command line can start. */
void acre_task_run_in_thread (GTask *task, GTaskThreadFunc func);
