/* The sidebar's page of what is growing fastest just now. */

#pragma once

#include <adwaita.h>

#include "app/model/view-state.h"

#define ACRE_TYPE_ACTIVITY_PAGE (acre_activity_page_get_type ())
G_DECLARE_FINAL_TYPE (AcreActivityPage, acre_activity_page, ACRE, ACTIVITY_PAGE, AdwBin)

GtkWidget *acre_activity_page_new (AcreViewState *state);

/* While live updates are paused, an empty list does not mean that nothing grows. */
void acre_activity_page_set_paused (AcreActivityPage *self, gboolean paused);
