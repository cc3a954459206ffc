/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Ends a command that runs until it is told to. */

#pragma once

#include <gio/gio.h>

/* From now on, SIGINT and SIGTERM cancel `stop` from the main context, and SIGPIPE is ignored. Once a signal
 * has come, output that nobody takes is dropped, so that the program gets to its end. */
void acre_stop_on_signals (GCancellable *stop);
