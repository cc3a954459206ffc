/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The Clean Up page: a switch between suggestions and duplicates. */

#include "config.h"

#include "app/sidebar/clean-up-page.h"

#include <glib/gi18n.h>

#include "app/sidebar/duplicates-page.h"
#include "app/sidebar/parts.h"
#include "app/sidebar/suggestions-page.h"

struct _AcreCleanUpPage {
  AcrePage parent_instance;
};

G_DEFINE_FINAL_TYPE (AcreCleanUpPage, acre_clean_up_page, ACRE_TYPE_PAGE)

static void
acre_clean_up_page_setup (AcrePage *page, AcreViewState *state, AcrePlace *place)
{
  GtkStack *parts;

  if (!acre_view_state_is_live (state))
    return;
  parts = acre_page_add_parts (page);
  gtk_stack_add_titled (parts, acre_page_new_part (ACRE_TYPE_SUGGESTIONS_PAGE, state, place), "suggestions",
                        _ ("Suggestions"));
  gtk_stack_add_titled (parts, acre_page_new_part (ACRE_TYPE_DUPLICATES_PAGE, state, place), "duplicates",
                        _ ("Duplicates"));
}

static void
acre_clean_up_page_class_init (AcreCleanUpPageClass *klass)
{
  ACRE_PAGE_CLASS (klass)->setup = acre_clean_up_page_setup;
}

static void
acre_clean_up_page_init (AcreCleanUpPage *self)
{
}
