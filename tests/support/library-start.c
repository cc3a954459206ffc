/* SPDX-License-Identifier: GPL-3.0-or-later */
/* GLib gives up its first table of quarks on purpose once there are 2048, which a few windows bring about.
 * The table is made as the library loads, so the leak checker is off until this program's own code starts. */

#include <stddef.h>

/* NULL in a build without the checker. */
void __lsan_disable (void) __attribute__ ((weak));
void __lsan_enable (void) __attribute__ ((weak));

static void
before_libraries (void)
{
  if (__lsan_disable != NULL)
    __lsan_disable ();
}

__attribute__ ((section (".preinit_array"), used)) static void (*const preinit) (void) = before_libraries;

__attribute__ ((constructor)) static void
after_libraries (void)
{
  if (__lsan_enable != NULL)
    __lsan_enable ();
}
