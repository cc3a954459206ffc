/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Bars above the map that say why it may be incomplete or out of date. */

#include "config.h"

#include "app/bars/notices.h"

#include <glib/gi18n.h>

#include "app/widgets/message-pages.h"
#include "system/root-set.h"
#include "text/estimate-text.h"
#include "text/text.h"

typedef struct {
  GtkWidget *bar;
  GtkLabel *label;
  gboolean dismissed;
} Notice;

struct _AcreNotices {
  GtkBox parent_instance;

  AcrePlace *place;
  GtkWidget *admin_button, *compressed_button, *live_button;
  gboolean compact;
  Notice admin, stopped, unreadable, estimates, overcounted, coverage, sandbox;
};

G_DEFINE_FINAL_TYPE (AcreNotices, acre_notices, GTK_TYPE_BOX)

/* NULL hides the notice. One that was dismissed comes back only after its cause has gone and returned. */
static void
set_text (Notice *notice, const char *text)
{
  if (text != NULL)
    gtk_label_set_text (notice->label, text);
  else
    notice->dismissed = FALSE;
  gtk_widget_set_visible (notice->bar, text != NULL && !notice->dismissed);
}

static void
dismiss (Notice *notice)
{
  notice->dismissed = TRUE;
  gtk_widget_set_visible (notice->bar, FALSE);
}

static GtkWidget *
button_new (const char *label, const char *action)
{
  GtkWidget *button =
      g_object_new (GTK_TYPE_BUTTON, "label", label, "use-underline", TRUE, "valign", GTK_ALIGN_CENTER, NULL);

  gtk_actionable_set_detailed_action_name (GTK_ACTIONABLE (button), action);
  return button;
}

static void
add_notice (AcreNotices *self, Notice *notice, GtkWidget *button)
{
  GtkWidget *close = g_object_new (GTK_TYPE_BUTTON, "icon-name", "window-close-symbolic", "tooltip-text",
                                   _ ("Dismiss"), "valign", GTK_ALIGN_CENTER, "has-frame", FALSE, NULL);

  gtk_accessible_update_property (GTK_ACCESSIBLE (close), GTK_ACCESSIBLE_PROPERTY_LABEL, _ ("Dismiss"), -1);
  g_signal_connect_swapped (close, "clicked", G_CALLBACK (dismiss), notice);

  notice->label = g_object_new (GTK_TYPE_LABEL, "wrap", TRUE, "wrap-mode", PANGO_WRAP_WORD_CHAR, "xalign",
                                0.0, "hexpand", TRUE, NULL);
  notice->bar = g_object_new (GTK_TYPE_BOX, "spacing", 6, "visible", FALSE, "accessible-role",
                              GTK_ACCESSIBLE_ROLE_STATUS, NULL);
  gtk_widget_add_css_class (notice->bar, "notice");
  gtk_box_append (GTK_BOX (notice->bar), GTK_WIDGET (notice->label));
  if (button != NULL)
    gtk_box_append (GTK_BOX (notice->bar), button);
  gtk_box_append (GTK_BOX (notice->bar), close);
  gtk_box_append (GTK_BOX (self), notice->bar);
}

static const char *
describe_coverage (AcrePlace *place)
{
  switch (acre_place_get_paused (place) ? ACRE_COVERAGE_FULL : acre_place_get_coverage (place)) {
  case ACRE_COVERAGE_PARTIAL:
    return _ ("There are too many folders to watch. Changes in the smaller ones take longer to show.");
  case ACRE_COVERAGE_POLLED:
    return _ ("This place does not report changes, so they take longer to show.");
  default:
    return NULL;
  }
}

static char *
describe_overcount (AcrePlace *place)
{
  AcreViewState *state = acre_place_get_state (place);
  g_autofree char *total = NULL, *in_use = NULL;
  guint64 used;

  if (acre_view_state_get_metric (state) != ACRE_METRIC_BYTES ||
      !acre_actual_size_is_overcounted (acre_place_get_actual_size (place), &used))
    return NULL;
  total =
      acre_text_from_bytes (acre_tree_size (acre_view_state_get_tree (state), ACRE_ROOT, ACRE_METRIC_BYTES));
  in_use = acre_text_from_bytes (used);
  return g_strdup_printf (
      _ ("These files add up to %1$s, but only %2$s is in use: they share blocks or are compressed."), total,
      in_use);
}

void
acre_notices_update (AcreNotices *self)
{
  AcreViewState *state = acre_place_get_state (self->place);
  const AcreTree *tree = acre_view_state_get_tree (state);
  guint n_errors = acre_tree_totals (tree, ACRE_ROOT).errors;
  g_autofree char *estimates = acre_text_from_estimates (tree, ACRE_ROOT, acre_view_state_get_metric (state));
  g_autofree char *overcount = describe_overcount (self->place);
  gboolean stopped = acre_place_get_phase (self->place) == ACRE_PHASE_STOPPED;
  g_autofree char *unreadable =
      g_strdup_printf (ngettext ("%'u item could not be read, so some totals are too low.",
                                 "%'u items could not be read, so some totals are too low.", n_errors),
                       n_errors);

  gtk_widget_set_visible (self->admin_button, !self->compact && acre_place_can_scan_as_admin (self->place));
  gtk_widget_set_visible (self->compressed_button,
                          gtk_widget_get_visible (self->admin_button) &&
                              acre_view_state_get_metric (state) == ACRE_METRIC_ACTUAL_BYTES &&
                              acre_tree_totals (tree, ACRE_ROOT).actual_estimates > 0);
  set_text (&self->stopped, stopped ? _ ("The scan was stopped, so the map is incomplete.") : NULL);
  set_text (&self->unreadable, n_errors > 0 ? unreadable : NULL);
  set_text (&self->estimates, estimates);
  set_text (&self->overcounted, overcount);
  set_text (&self->coverage, describe_coverage (self->place));
}

void
acre_notices_set_compact (AcreNotices *self, gboolean compact)
{
  self->compact = compact;
  acre_notices_update (self);
}

static void
show_admin_notice (AcreNotices *self)
{
  g_autofree char *uri = g_file_get_uri (acre_place_get_file (self->place));
  g_autofree char *time =
      acre_text_from_time (acre_tree_time (acre_view_state_get_tree (acre_place_get_state (self->place))));
  /* Translators: the argument is a date and time. */
  g_autofree char *text = g_strdup_printf (
      _ ("Scanned as administrator, %s. The map is not live, and nothing can be deleted."), time);

  gtk_actionable_set_action_target (GTK_ACTIONABLE (self->live_button), "s", uri);
  set_text (&self->admin, text);
}

static void
acre_notices_finalize (GObject *object)
{
  g_clear_object (&ACRE_NOTICES (object)->place);

  G_OBJECT_CLASS (acre_notices_parent_class)->finalize (object);
}

static void
acre_notices_class_init (AcreNoticesClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = acre_notices_finalize;
}

static void
acre_notices_init (AcreNotices *self)
{
  gtk_orientable_set_orientation (GTK_ORIENTABLE (self), GTK_ORIENTATION_VERTICAL);
  self->live_button = button_new (_ ("Back to _Live"), "win.open-uri::");
  add_notice (self, &self->admin, self->live_button);
  /* Nothing else says that the map is not live. */
  gtk_widget_set_visible (gtk_widget_get_last_child (self->admin.bar), FALSE);
  add_notice (self, &self->stopped, button_new (_ ("_Rescan"), "win.rescan"));
  add_notice (self, &self->unreadable, button_new (_ ("_Show"), "win.page::problems"));
  self->admin_button = button_new (_ ("Scan as _Administrator…"), "win.scan-as-admin");
  gtk_box_insert_child_after (GTK_BOX (self->unreadable.bar), self->admin_button,
                              GTK_WIDGET (self->unreadable.label));
  self->compressed_button = button_new (_ ("Scan as _Administrator…"), "win.scan-as-admin");
  add_notice (self, &self->estimates, self->compressed_button);
  add_notice (self, &self->overcounted, button_new (_ ("Actual Si_ze"), "win.area-by::actual-size"));
  add_notice (self, &self->coverage, NULL);
  add_notice (self, &self->sandbox, NULL);
}

AcreNotices *
acre_notices_new (AcrePlace *place)
{
  AcreNotices *self = g_object_new (ACRE_TYPE_NOTICES, NULL);
  GFile *root = acre_place_get_root (place);
  g_autofree char *hidden = root != NULL ? acre_root_set_describe_hidden (root) : NULL;

  self->place = g_object_ref (place);
  acre_label_make_copyable (self->sandbox.label);
  set_text (&self->sandbox, hidden);
  if (acre_place_is_admin (place))
    show_admin_notice (self);
  return self;
}
