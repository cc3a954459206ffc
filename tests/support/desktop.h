/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A desktop for one test program: its own Xvfb and session bus, and real pointer and key events. */

#pragma once

#include <adwaita.h>

#include "support.h"

/* acre_test_init(), then starts a 1920 × 1080 Xvfb and a session bus with no services, and points the
 * environment at them. Both end with this process. Skips the whole program if either is not installed. */
void acre_test_start_desktop (int *argc, char ***argv);

/* acre_test_start_desktop(), then sets up GTK and libadwaita, with our style sheet and without animations. */
void acre_test_gtk_init (int *argc, char ***argv);

/* Waits until the window is on screen and has the keyboard. There is no window manager to do it. */
void acre_test_present (GtkWindow *window);

/* Without raising the widget's window, which could hide a dialog. */
void acre_test_give_keyboard (GtkWidget *widget);

/* Unmaps or maps the window as a window manager would, and waits until GTK knows. */
void acre_test_set_minimized (GtkWindow *window, gboolean minimized);

/* Shows the widget alone in a new window, which the caller destroys. */
GtkWindow *acre_test_show (GtkWidget *widget, int width, int height);

/* Runs the main context until the widget's window has drawn another frame. */
void acre_test_wait_for_frame (GtkWidget *widget);

/* Runs xdotool with these arguments, and the main context meanwhile. */
void acre_test_xdotool (const char *first, ...) G_GNUC_NULL_TERMINATED;

/* Starts `acreage` as a process of its own, with a pipe for its standard error, and gives its window the
 * keyboard. The location may be NULL. */
GSubprocess *acre_test_launch (const char *location);

/* Presses Ctrl+Q, and asserts that the process ends well and has written nothing to standard error. */
void acre_test_quit (GSubprocess *process);

/* Moves the pointer to a point of the widget. */
void acre_test_point_at (GtkWidget *widget, double x, double y);

/* Clicks the middle of the widget with button 1, 2 or 3. */
void acre_test_click (GtkWidget *widget, int button);

/* The first mapped widget at or below `top` that has the type, or NULL. */
gpointer acre_test_find (GtkWidget *top, GType type);

/* The first mapped GtkLabel or GtkInscription at or below `top` whose text holds `text`, or NULL. */
GtkWidget *acre_test_find_text (GtkWidget *top, const char *text);

/* The dialog of any window that shows `text`, or NULL. It is a window of its own on an older libadwaita. */
GtkWidget *acre_test_find_dialog (const char *text);
GtkWindow *acre_test_window_of_dialog (GtkWidget *dialog);
/* Waits until the dialog has the keyboard. */
void acre_test_focus_dialog (GtkWidget *dialog);
/* Answers and closes it, without the pointer. */
void acre_test_respond (GtkWidget *alert, const char *response);
