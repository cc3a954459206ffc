/* The one way to make a toast. */

#pragma once

#include <adwaita.h>

/* `text` is plain. It wraps to fit the window, since its end matters as much as its start. */
AdwToast *acre_toast_new (const char *text);
