/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A dialog that lists keys: AdwShortcutsDialog from libadwaita 1.8, and rows in a plain dialog before. */

#pragma once

#include <adwaita.h>

typedef struct {
  const char *title; /* to be translated */
  /* Alternatives are separated by spaces, and "<Alt>1...5" is a range. NULL starts a section. */
  const char *accelerators;
} AcreShortcut;

GtkWidget *acre_shortcuts_dialog_new (const AcreShortcut *shortcuts, gsize n_shortcuts);
