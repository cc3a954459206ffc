/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Shared by the window and its actions. */

#pragma once

#include "app/actions/item-actions.h"
#include "app/browser.h"
#include "app/model/saved-baskets.h"
#include "app/widgets/toast-area.h"
#include "app/window.h"

struct _AcreWindow {
  AdwApplicationWindow parent_instance;

  AdwHeaderBar *header_bar;
  GtkWidget *back_button;
  GtkWidget *browser_buttons;
  GtkWidget *search_button;
  GtkMenuButton *view_button;
  AcreToastArea *toast_area;
  AdwToastOverlay *toasts; /* NULL once closed */
  GMenu *metric_section;
  GMenu *view_section;

  AcreRemover *remover;
  AcreSavedBaskets *saved_baskets;
  AcrePlace *place;

  /* Set while the place has a tree to show. */
  AcreBrowser *browser;
  AcreItemActions *item_actions;
};

void acre_window_actions_class_init (GtkWidgetClass *widget_class);
void acre_window_actions_init (AcreWindow *self);
void acre_window_actions_add_item_keys (GtkWidget *widget);
void acre_window_actions_dispose (AcreWindow *self);
void acre_window_actions_update (AcreWindow *self);

/* Each is the GtkWidgetActionActivateFunc of an action. Without a URI, the place itself is scanned. */
void acre_window_show_account (GtkWidget *window, const char *action, GVariant *parameter);
void acre_window_scan_as_admin (GtkWidget *window, const char *action, GVariant *uri);
