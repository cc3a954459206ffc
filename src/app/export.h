/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Asks for a file name, and writes the place there as a snapshot, a picture or a table. */

#pragma once

#include "app/browser.h"

/* `format` is "snapshot", "png", "svg" or "csv". The window tells how it went. */
void acre_export (AcreBrowser *browser, const char *format);

/* The same without the question. */
void acre_export_to (AcreBrowser *browser, const char *format, GFile *file);
