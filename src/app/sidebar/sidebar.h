/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The pages of the sidebar, which sidebar.ui declares and names. Most are tabs of a switcher. A transient
 * page, such as "search", covers the tabs until it is closed.
 *
 * Properties, each notified only on change:
 *   place       AcrePlace, writable once
 *   transient   gboolean: a transient page is showing
 *   searching   gboolean: it is the search
 *
 * Signals:
 *   search-stopped ()   the user is done with the search, and the handler is to close it */

#pragma once

#include "app/sidebar/page.h"

#define ACRE_TYPE_SIDEBAR (acre_sidebar_get_type ())
G_DECLARE_FINAL_TYPE (AcreSidebar, acre_sidebar, ACRE, SIDEBAR, GtkWidget)

/* The name may be that of a page's part, such as "types". NULL if there is no such page, or it does not apply
 * to this place. */
AcrePage *acre_sidebar_get_page (AcreSidebar *self, const char *name);

/* Shows the page and gives it the focus. A tab also turns the "sidebar-visible" setting on. */
void acre_sidebar_show_page (AcreSidebar *self, const char *name);
void acre_sidebar_close_transient (AcreSidebar *self);

gboolean acre_sidebar_get_transient (AcreSidebar *self);
gboolean acre_sidebar_get_searching (AcreSidebar *self);

/* Typing anywhere in the widget starts a search. */
void acre_sidebar_set_key_capture_widget (AcreSidebar *self, GtkWidget *widget);
