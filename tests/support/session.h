/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The whole application inside a test program, on that program's own desktop. */

#pragma once

#include "app/window.h"
#include "desktop.h"

/* Starts the application, without animations. */
void acre_test_register_application (void);

/* The same, after acre_test_start_desktop(). */
void acre_test_start_application (int *argc, char ***argv);

/* A new window with the keyboard, showing the place, or with NULL the start page. Does not wait for the scan.
 */
AcreWindow *acre_test_new_window (const char *path);

/* Waits until the window's place has been scanned and its map drawn, or has failed. */
void acre_test_wait_for_place (AcreWindow *window);

/* Both of the above. */
AcreWindow *acre_test_open (const char *path);

/* Closes the window as a user does, and waits until nothing is left of it. */
void acre_test_close (AcreWindow *window);

AcreViewState *acre_test_state (AcreWindow *window);

/* ACRE_NO_HANDLE if the window's tree has no such entry. */
AcreHandle acre_test_entry (AcreWindow *window, const char *relative);

/* The entry's apparent size in the window's tree, or -1 if it is not there. */
gint64 acre_test_size (AcreWindow *window, const char *relative);

#define acre_test_press(...) acre_test_xdotool ("key", __VA_ARGS__, NULL)

/* Waits until a label in the window holds the text. */
#define acre_test_wait_for_text(window, text)                                                                \
  acre_test_wait_until (acre_test_find_text (GTK_WIDGET (window), text) != NULL)
