/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The sidebar's page of what is growing fastest just now. */

#include "config.h"

#include "app/sidebar/activity-page.h"

#include <glib/gi18n.h>

#include "app/rows/entry-list.h"
#include "query/activity.h"
#include "text/text.h"

#define N_ROWS 20

/* Rates change as time passes, even if the tree does not. Rows that move more often cannot be clicked. */
#define UPDATE_MS 500

struct _AcreActivityPage {
  AcrePage parent_instance;

  AcreViewState *state;
  AcrePlace *place;
  AcreActivity *activity;
  AcreEntryList *list;
  guint update_source; /* only while the page is on screen and something grows */
};

G_DEFINE_FINAL_TYPE (AcreActivityPage, acre_activity_page, ACRE_TYPE_PAGE)

static void update_soon (AcreActivityPage *self);

static void
update (AcreActivityPage *self)
{
  const AcreTree *tree = acre_view_state_get_tree (self->state);
  g_autoptr (GArray) rates = acre_activity_fastest (self->activity, tree, N_ROWS, g_get_monotonic_time ());
  GArray *rows = acre_rows_new ();

  for (guint i = 0; i < rates->len; i++) {
    const AcreRate *rate = &g_array_index (rates, AcreRate, i);
    AcreRow *row = acre_rows_add_entry (rows, tree, rate->node, ACRE_ROOT);
    g_autofree char *size = acre_text_from_bytes (rate->bytes_per_second);

    /* Translators: a speed, as in "12 MB/s". */
    row->value = g_strdup_printf (_ ("%s/s"), size);
    row->share =
        (double) rate->bytes_per_second / MAX (g_array_index (rates, AcreRate, 0).bytes_per_second, 1);
  }
  acre_entry_list_set_rows (self->list, rows, FALSE);

  self->update_source = 0;
  if (rates->len > 0)
    update_soon (self);
}

static void
update_soon (AcreActivityPage *self)
{
  if (self->update_source == 0 && gtk_widget_get_mapped (GTK_WIDGET (self)))
    self->update_source = g_timeout_add_once (UPDATE_MS, (GSourceOnceFunc) update, self);
}

static void
on_touched (AcreActivityPage *self, AcreHandle entry, gint64 growth)
{
  acre_activity_note (self->activity, entry, growth, g_get_monotonic_time ());
  update_soon (self);
}

/* While live updates are paused, an empty list does not mean that nothing grows. */
static void
update_placeholder (AcreActivityPage *self)
{
  if (self->place != NULL && acre_place_get_paused (self->place))
    acre_entry_list_set_placeholder (self->list, "media-playback-pause-symbolic",
                                     _ ("Live Updates Are Paused"), _ ("Resume them to see what is growing"));
  else
    acre_entry_list_set_placeholder (self->list, "network-transmit-receive-symbolic",
                                     _ ("Nothing Is Growing"),
                                     _ ("Files and folders show here as they grow, fastest first"));
}

static void
acre_activity_page_map (GtkWidget *widget)
{
  GTK_WIDGET_CLASS (acre_activity_page_parent_class)->map (widget);

  update (ACRE_ACTIVITY_PAGE (widget));
}

static void
acre_activity_page_unmap (GtkWidget *widget)
{
  g_clear_handle_id (&ACRE_ACTIVITY_PAGE (widget)->update_source, g_source_remove);

  GTK_WIDGET_CLASS (acre_activity_page_parent_class)->unmap (widget);
}

static void
acre_activity_page_setup (AcrePage *page, AcreViewState *state, AcrePlace *place)
{
  AcreActivityPage *self = ACRE_ACTIVITY_PAGE (page);

  self->state = state;
  self->place = place;
  self->list = acre_entry_list_new (state, _ ("Activity"));
  update_placeholder (self);
  acre_page_append (page, self->list);
  g_signal_connect_object (state, "touched", G_CALLBACK (on_touched), self, G_CONNECT_SWAPPED);
  if (place != NULL)
    g_signal_connect_object (place, "notify::paused", G_CALLBACK (update_placeholder), self,
                             G_CONNECT_SWAPPED);
}

static void
acre_activity_page_finalize (GObject *object)
{
  AcreActivityPage *self = ACRE_ACTIVITY_PAGE (object);

  acre_activity_free (self->activity);

  G_OBJECT_CLASS (acre_activity_page_parent_class)->finalize (object);
}

static void
acre_activity_page_class_init (AcreActivityPageClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = acre_activity_page_finalize;
  ACRE_PAGE_CLASS (klass)->setup = acre_activity_page_setup;
  GTK_WIDGET_CLASS (klass)->map = acre_activity_page_map;
  GTK_WIDGET_CLASS (klass)->unmap = acre_activity_page_unmap;
}

static void
acre_activity_page_init (AcreActivityPage *self)
{
  self->activity = acre_activity_new ();
}
