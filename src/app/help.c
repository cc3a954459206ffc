/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The About dialog, and the list of keyboard shortcuts. */

#include "config.h"

#include "app/help.h"

#include <glib/gi18n.h>

#include "compat/dialog.h"
#include "compat/shortcuts-dialog.h"

static const AcreShortcut shortcuts[] = {
  { N_ ("General") },
  { N_ ("Open folder"), "<Control>o" },
  { N_ ("Open remote folder"), "<Control>l" },
  { N_ ("Open snapshot"), "<Control><Shift>o" },
  { N_ ("Save snapshot"), "<Control>s" },
  { N_ ("Rescan"), "F5 <Control>r" },
  { N_ ("Account for the disk’s space"), "<Control>d" },
  { N_ ("Scan as administrator"), "<Control><Shift>r" },
  { N_ ("Pause or resume live updates"), "<Control>p" },
  { N_ ("Start page"), "<Alt>Home" },
  { N_ ("New window"), "<Control>n" },
  { N_ ("Preferences"), "<Control>comma" },
  { N_ ("Keyboard shortcuts"), "<Control>question" },
  { N_ ("Close window"), "<Control>w" },
  { N_ ("Quit"), "<Control>q" },

  { N_ ("Map") },
  { N_ ("Go to the map"), "<Control>m" },
  { N_ ("Move between cells"), "Left Right Up Down" },
  { N_ ("Step into or out of a folder’s cell"), "Page_Down Page_Up" },
  { N_ ("Zoom in"), "Return" },
  { N_ ("Zoom out"), "Escape <Alt>Up" },
  { N_ ("Back"), "<Alt>Left" },

  { N_ ("Sidebar") },
  { N_ ("Show or hide the sidebar"), "F9" },
  { N_ ("Resize the sidebar"), "F8" },
  { N_ ("Search"), "<Control>f" },
  { N_ ("List, Largest, Types, Changes, Activity"), "<Alt>1...5" },
  { N_ ("Clean Up"), "<Alt>6" },
  { N_ ("Expand or collapse a folder"), "Right Left" },
  { N_ ("Expand or collapse all below it"), "<Shift>Right <Shift>Left" },
  { N_ ("Sort the list by a column"), "<Control>1...4" },

  { N_ ("Timeline") },
  { N_ ("Earlier or later scan"), "Left Right" },
  { N_ ("Oldest scan, or now"), "Home End" },
  { N_ ("Play or pause"), "space" },
  { N_ ("Compare with this point"), "Return" },

  { N_ ("Selected Items") },
  { N_ ("Open"), "<Control>Return" },
  { N_ ("Show in Files"), "<Control><Shift>Return" },
  { N_ ("Copy path"), "<Control>c" },
  { N_ ("Add to the basket, or take out"), "<Control>b Insert" },
  { N_ ("Move to Trash"), "Delete" },
  { N_ ("Delete permanently"), "<Shift>Delete" },
  { N_ ("Context menu"), "Menu <Shift>F10" },

  { N_ ("Freeing Space") },
  { N_ ("Review the basket"), "<Control><Shift>b" },
  { N_ ("Empty the Trash"), "<Control><Shift>t" },
  { N_ ("Undo Move to Trash"), "<Control>z" },
};

void
acre_show_shortcuts (GtkWidget *parent)
{
  acre_dialog_present (acre_shortcuts_dialog_new (shortcuts, G_N_ELEMENTS (shortcuts)), parent);
}

void
acre_show_about (GtkWidget *parent)
{
  const char *layout[] = { "Yan-Chao Wang", "Feng Lin", "Hock-Soon Seah", NULL };
  const char *colors[] = { "Martijn Tennekes", "Edwin de Jonge", NULL };
  GtkWidget *about = g_object_new (ACRE_TYPE_ABOUT_DIALOG, NULL);

  ACRE_ABOUT_CALL (set_application_name, about, "Acreage");
  ACRE_ABOUT_CALL (set_application_icon, about, ACRE_APP_ID);
  ACRE_ABOUT_CALL (set_version, about, ACRE_VERSION);
  ACRE_ABOUT_CALL (set_developer_name, about, _ ("The Acreage developers"));
  ACRE_ABOUT_CALL (set_comments, about, _ ("Shows where a disk’s space went, on a map that stays put."));
  ACRE_ABOUT_CALL (set_license_type, about, GTK_LICENSE_GPL_3_0);
  /* Translators: who made this translation, one a line. */
  ACRE_ABOUT_CALL (set_translator_credits, about, _ ("translator-credits"));
  ACRE_ABOUT_CALL (add_acknowledgement_section, about, "Orthogonal Voronoi Diagram and Treemap", layout);
  ACRE_ABOUT_CALL (add_acknowledgement_section, about, "Tree Colors", colors);
  acre_dialog_present (about, parent);
}
