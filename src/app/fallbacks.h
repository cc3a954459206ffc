/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Sets GTK up for a machine that lacks a part of a desktop. The user's own environment variables come first.
 *
 * Without a graphics device it draws with cairo: emulated OpenGL takes longer to start than a whole scan, and
 * draws more slowly. Without a session bus, as over SSH or on a bare X server, settings go to a file, since
 * dconf could not save them, and GTK does not look for a screen reader. */

#pragma once

/* Before GTK starts, and before there are other threads. */
void acre_fallbacks_choose (void);

/* Once GTK has started: leaves GL to the programs that this one launches. */
void acre_fallbacks_confirm (void);
