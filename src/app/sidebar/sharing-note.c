/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A line of the details: what the selection, or else the folder on the map, has to itself and what it shares.
 */

#include "config.h"

#include "app/sidebar/sharing-note.h"

#include <adwaita.h>
#include <glib/gi18n.h>

#include "app/rows/throttle.h"
#include "query/reclaim.h"
#include "text/text.h"
#include "tree/sharing.h"

#define ACRE_TYPE_SHARING_NOTE (acre_sharing_note_get_type ())
G_DECLARE_FINAL_TYPE (AcreSharingNote, acre_sharing_note, ACRE, SHARING_NOTE, AdwBin)

struct _AcreSharingNote {
  AdwBin parent_instance;

  GtkLabel *label;
  AcreViewState *state;
  AcreThrottle *throttle;
};

G_DEFINE_FINAL_TYPE (AcreSharingNote, acre_sharing_note, ADW_TYPE_BIN)

static gpointer
list_entries (gpointer owner)
{
  AcreSharingNote *self = owner;
  GArray *handles = g_array_new (FALSE, FALSE, sizeof (AcreHandle));
  AcreHandle folder = acre_view_state_get_zoom_root (self->state);
  guint n_selected;
  const AcreHandle *selection = acre_view_state_get_selection (self->state, &n_selected);

  return n_selected > 0 ? g_array_append_vals (handles, selection, n_selected)
                        : g_array_append_val (handles, folder);
}

static gpointer
read_ownership (const AcreTree *tree, gpointer data, GCancellable *cancellable, GError **error)
{
  const GArray *handles = data;
  AcreReclaim reclaim =
      acre_tree_measure_ownership (tree, (gconstpointer) handles->data, handles->len, cancellable);

  return g_memdup2 (&reclaim, sizeof reclaim);
}

static char *
describe (const AcreReclaim *reclaim)
{
  guint64 shared_bytes = reclaim->shared_bytes + reclaim->linked_bytes;
  g_autofree char *own = acre_text_from_bytes (reclaim->bytes);
  g_autofree char *shared = acre_text_from_bytes (shared_bytes);

  if (reclaim->incomplete || reclaim->may_share_outside)
    /* Translators: the size of the blocks that no other file has, and of those that others have too. */
    return g_strdup_printf (_ ("At least %1$s of its own · %2$s shared"), own, shared);
  if (shared_bytes == 0)
    /* Translators: the size of the blocks that no other file has. */
    return g_strdup_printf (_ ("%s of its own · nothing shared"), own);
  return g_strdup_printf (_ ("%1$s of its own · %2$s shared"), own, shared);
}

static void
show (gpointer owner, gpointer result, gboolean reset)
{
  AcreSharingNote *self = owner;
  g_autofree AcreReclaim *reclaim = result;
  g_autofree char *text = describe (reclaim);

  gtk_label_set_text (self->label, text);
}

static const AcreThrottledQuery query = {
  list_entries, (GDestroyNotify) g_array_unref, read_ownership, g_free, show,
};

/* The query runs only while the note is on screen. */
static void
update_visible (AcreSharingNote *self)
{
  gtk_widget_set_visible (GTK_WIDGET (self),
                          acre_tree_get_segments (acre_view_state_get_tree (self->state)) != NULL &&
                              acre_view_state_get_merged_cell (self->state) == NULL);
}

static void
on_selection_changed (AcreSharingNote *self)
{
  update_visible (self);
  acre_throttle_restart (self->throttle);
}

static void
acre_sharing_note_dispose (GObject *object)
{
  AcreSharingNote *self = ACRE_SHARING_NOTE (object);

  if (self->state != NULL)
    g_signal_handlers_disconnect_by_data (self->state, self);
  g_clear_pointer (&self->throttle, acre_throttle_free);
  g_clear_object (&self->state);

  G_OBJECT_CLASS (acre_sharing_note_parent_class)->dispose (object);
}

static void
acre_sharing_note_class_init (AcreSharingNoteClass *klass)
{
  G_OBJECT_CLASS (klass)->dispose = acre_sharing_note_dispose;
}

static void
acre_sharing_note_init (AcreSharingNote *self)
{
  self->label = g_object_new (
      GTK_TYPE_LABEL, "xalign", 0.0, "wrap", TRUE, "wrap-mode", PANGO_WRAP_WORD_CHAR, "tooltip-text",
      _ ("Removing it frees its own blocks. Shared blocks stay for as long as another file or a snapshot has them."),
      NULL);
  gtk_widget_add_css_class (GTK_WIDGET (self->label), "numeric");
  adw_bin_set_child (ADW_BIN (self), GTK_WIDGET (self->label));
}

GtkWidget *
acre_sharing_note_new (AcreViewState *state)
{
  AcreSharingNote *self = g_object_new (ACRE_TYPE_SHARING_NOTE, NULL);

  self->state = g_object_ref (state);
  update_visible (self);
  self->throttle = acre_throttle_new (GTK_WIDGET (self), state, &query);
  g_signal_connect_swapped (state, "tree-changed", G_CALLBACK (update_visible), self);
  g_signal_connect_swapped (state, "selection-changed", G_CALLBACK (on_selection_changed), self);
  return GTK_WIDGET (self);
}
