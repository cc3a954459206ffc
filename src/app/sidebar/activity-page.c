/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The sidebar's page of what is growing fastest just now. */

#include "config.h"

#include "app/sidebar/activity-page.h"

#include <glib/gi18n.h>

#include "app/model/own-records.h"
#include "app/model/writers.h"
#include "app/rows/entry-list.h"
#include "compat/surface.h"
#include "query/activity.h"
#include "text/text.h"

#define N_ROWS 20

/* Rates change as time passes, even if the tree does not. Rows that move more often cannot be clicked. */
#define UPDATE_MS 1000

/* From the first growth to its row. */
#define FIRST_UPDATE_MS 100

struct _AcreActivityPage {
  AcrePage parent_instance;

  AcreViewState *state;
  AcrePlace *place;
  AcreActivity *activity;
  AcreWriters *writers;
  AcreHandle own_records;
  guint32 own_records_stamp; /* of the tree when that was looked up */
  AcreEntryList *list;
  guint update_source; /* only while the page is on screen and something grows */
};

G_DEFINE_FINAL_TYPE (AcreActivityPage, acre_activity_page, ACRE_TYPE_PAGE)

static void update_in (AcreActivityPage *self, guint milliseconds);

static void
follow_writers (AcreActivityPage *self, const AcreTree *tree, const GArray *rates)
{
  g_autoptr (GArray) files = g_array_new (FALSE, FALSE, sizeof (AcreNode));

  for (guint i = 0; i < rates->len; i++) {
    if (!acre_tree_is_folder (tree, g_array_index (rates, AcreRate, i).node))
      g_array_append_val (files, g_array_index (rates, AcreRate, i).node);
  }
  acre_writers_follow (self->writers, tree, (const AcreNode *) files->data, files->len);
}

static void
name_writers (AcreActivityPage *self, AcreRow *row, const AcreTree *tree, AcreNode node)
{
  g_autofree char *names = acre_writers_dup_names (self->writers, tree, node);
  g_autofree char *writers = NULL, *folder = NULL;

  if (names == NULL)
    return;
  /* Translators: the programs that have a growing file open, as in "Written by firefox". */
  writers = g_strdup_printf (_ ("Written by %s"), names);
  folder = g_steal_pointer (&row->subtitle);
  row->subtitle = g_strjoin (" · ", writers, folder != NULL && *folder != '\0' ? folder : NULL, NULL);
}

static void
update (AcreActivityPage *self)
{
  const AcreTree *tree = acre_view_state_get_tree (self->state);
  g_autoptr (GArray) rates = acre_activity_fastest (self->activity, tree, N_ROWS, g_get_monotonic_time ());
  GArray *rows = acre_rows_new ();

  follow_writers (self, tree, rates);
  for (guint i = 0; i < rates->len; i++) {
    const AcreRate *rate = &g_array_index (rates, AcreRate, i);
    AcreRow *row = acre_rows_add_entry (rows, tree, rate->node, ACRE_ROOT);
    g_autofree char *size = acre_text_from_bytes (rate->bytes_per_second);

    name_writers (self, row, tree, rate->node);
    /* Translators: a speed, as in "12 MB/s". */
    row->value = g_strdup_printf (_ ("%s/s"), size);
    row->share =
        (double) rate->bytes_per_second / MAX (g_array_index (rates, AcreRate, 0).bytes_per_second, 1);
  }
  acre_entry_list_set_rows (self->list, rows, FALSE);

  g_clear_handle_id (&self->update_source, g_source_remove);
  if (rates->len > 0)
    update_in (self, UPDATE_MS);
}

static void
update_in (AcreActivityPage *self, guint milliseconds)
{
  if (self->update_source == 0 && acre_surface_is_shown (GTK_WIDGET (self)))
    self->update_source = g_timeout_add_once (milliseconds, (GSourceOnceFunc) update, self);
}

static void
update_soon (AcreActivityPage *self)
{
  update_in (self, FIRST_UPDATE_MS);
}

static void
on_writers_found (AcreActivityPage *self)
{
  if (acre_surface_is_shown (GTK_WIDGET (self)))
    update (self);
}

static gboolean
is_own_record (AcreActivityPage *self, AcreHandle entry)
{
  const AcreTree *tree = acre_view_state_get_tree (self->state);

  if (self->own_records_stamp != acre_tree_stamp (tree, ACRE_ROOT)) {
    self->own_records_stamp = acre_tree_stamp (tree, ACRE_ROOT);
    self->own_records = acre_own_records_find (tree);
  }
  return acre_own_records_cover (tree, self->own_records, entry);
}

static void
on_touched (AcreActivityPage *self, AcreHandle entry, gint64 growth)
{
  if (growth == 0 || is_own_record (self, entry))
    return;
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

  acre_surface_connect (widget, G_CALLBACK (update_soon), widget);
  update (ACRE_ACTIVITY_PAGE (widget));
}

static void
acre_activity_page_unmap (GtkWidget *widget)
{
  acre_surface_disconnect (widget, G_CALLBACK (update_soon), widget);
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
  g_object_unref (self->writers);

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
  self->writers = acre_writers_new ();
  g_signal_connect_object (self->writers, "found", G_CALLBACK (on_writers_found), self, G_CONNECT_SWAPPED);
}
