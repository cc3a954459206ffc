/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Ends a command that runs until it is told to. g_unix_signal_add() will not do: it needs the main loop,
 * which stands still while a write waits for a reader. */

#include "cli/stop.h"

#include <errno.h>
#include <fcntl.h>
#include <glib-unix.h>
#include <poll.h>
#include <signal.h>
#include <sys/eventfd.h>
#include <unistd.h>

/* How long a reader has to take the last output. Longer suits slower readers; shorter ends sooner. */
#define GRACE_S 2

static int wake_fd, null_fd;

/* The write that the alarm has interrupted starts again, and then goes to /dev/null. */
static void
on_alarm (int number)
{
  int saved_errno = errno;

  for (int fd = STDOUT_FILENO; fd <= STDERR_FILENO; fd++)
    if (poll (&(struct pollfd){ fd, POLLOUT }, 1, 0) == 0)
      dup2 (null_fd, fd);
  alarm (GRACE_S);
  errno = saved_errno;
}

static void
on_signal (int number)
{
  int saved_errno = errno;
  guint left = alarm (GRACE_S);

  if (left > 0)
    alarm (left);
  eventfd_write (wake_fd, 1);
  errno = saved_errno;
}

static gboolean
on_woken (int fd, GIOCondition condition, gpointer stop)
{
  g_cancellable_cancel (stop);
  return G_SOURCE_REMOVE;
}

static void
handle (int number, void (*handler) (int))
{
  sigaction (number, &(struct sigaction){ .sa_handler = handler, .sa_flags = SA_RESTART }, NULL);
}

void
acre_stop_on_signals (GCancellable *stop)
{
  wake_fd = eventfd (0, EFD_CLOEXEC | EFD_NONBLOCK);
  null_fd = open ("/dev/null", O_WRONLY | O_CLOEXEC);
  if (wake_fd < 0)
    return;

  g_unix_fd_add_full (G_PRIORITY_DEFAULT, wake_fd, G_IO_IN, on_woken, g_object_ref (stop), g_object_unref);
  handle (SIGPIPE, SIG_IGN);
  handle (SIGALRM, on_alarm);
  handle (SIGINT, on_signal);
  handle (SIGTERM, on_signal);
}
