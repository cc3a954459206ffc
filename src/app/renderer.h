/* Keeps GTK off OpenGL on a machine with no graphics device. There GL is emulated, which takes longer to start
 * than a whole scan, and draws more slowly than cairo does. The user's own GSK_RENDERER comes first. */

#pragma once

/* Before GTK starts, and before there are other threads. */
void acre_renderer_choose (void);

/* Once GTK has started: leaves GL to the programs that this one launches. */
void acre_renderer_confirm (void);
