/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Shows an account monitor's figures as they come. */

#include "config.h"

#include "app/account/account-view.h"

#include <glib/gi18n.h>
#include <math.h>

#include "app/account/part-row.h"
#include "app/model/settings.h"
#include "app/widgets/drop-down.h"
#include "compat/dialog.h"
#include "compat/widget.h"
#include "space/account-text.h"
#include "system/root-set.h"
#include "text/text.h"

#define WIDTH 560
#define HEIGHT 680
#define PROGRESS_MS 200

struct _AcreAccountView {
  AdwBin parent_instance;

  GtkLabel *mount, *totals, *progress_label, *limits;
  GtkDrawingArea *bar;
  GtkBox *progress;
  GtkListBox *parts;
  GtkDropDown *chooser;
  GtkWidget *actions, *disk_button, *admin_button, *map_options, *free_switch;

  AcrePartRow *rows[ACRE_N_PARTS];
  AcreAccountMonitor *monitor;
  GPtrArray *roots;  /* to choose from, with a monitor of the view's own for each; or NULL */
  GtkWidget *window; /* weak */
  guint progress_source;
};

G_DEFINE_FINAL_TYPE (AcreAccountView, acre_account_view, ADW_TYPE_BIN)

/* Parts that add up to more than is taken, as compressed files do, are scaled down to it. */
static void
draw_bar (GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer user_data)
{
  AcreAccountView *self = user_data;
  const AcreAccount *account = acre_account_monitor_get_account (self->monitor);
  GdkRGBA color = acre_widget_get_color (GTK_WIDGET (area));
  double taken, scale, x = 0;

  cairo_set_source_rgba (cr, color.red, color.green, color.blue, 0.1);
  cairo_paint (cr);
  if (account == NULL)
    return;
  if (gtk_widget_get_direction (GTK_WIDGET (area)) == GTK_TEXT_DIR_RTL)
    cairo_transform (cr, &(cairo_matrix_t){ .xx = -1, .yy = 1, .x0 = width });
  taken = account->size - account->available;
  scale = width * taken / account->size / MAX (taken - MIN (account->parts[ACRE_PART_UNKNOWN].bytes, 0), 1);
  for (AcrePartKind kind = 0; kind < ACRE_N_PARTS; kind++) {
    double length = scale * MAX (account->parts[kind].bytes, 0);

    acre_part_set_source_color (cr, kind);
    cairo_rectangle (cr, round (x), 0, round (x + length) - round (x), height);
    cairo_fill (cr);
    x += length;
  }
}

static gboolean
show_progress (gpointer user_data)
{
  AcreAccountView *self = user_data;
  guint64 n_files;
  g_autofree char *files = NULL, *text = NULL;

  acre_account_monitor_get_progress (self->monitor, &n_files);
  files = acre_text_from_size (n_files, ACRE_METRIC_FILES);
  /* Translators: as in "Counting… 1,200 files". */
  text = n_files > 0 ? g_strdup_printf (_ ("Counting… %s"), files) : g_strdup (_ ("Counting…"));
  gtk_label_set_text (self->progress_label, text);
  return G_SOURCE_CONTINUE;
}

static void
update_progress (AcreAccountView *self)
{
  guint64 n_files;
  gboolean busy = acre_account_monitor_get_error (self->monitor) == NULL &&
                  (acre_account_monitor_get_progress (self->monitor, &n_files) ||
                   !acre_account_monitor_is_complete (self->monitor));

  gtk_widget_set_visible (GTK_WIDGET (self->progress), busy);
  if (!busy) {
    g_clear_handle_id (&self->progress_source, g_source_remove);
  } else if (self->progress_source == 0) {
    self->progress_source = g_timeout_add (PROGRESS_MS, show_progress, self);
    show_progress (self);
  }
}

/* Before the files are counted, only the parts that do not depend on them are known. */
static void
update_rows (AcreAccountView *self, const AcreAccount *account)
{
  gboolean complete = acre_account_monitor_is_complete (self->monitor);

  for (AcrePartKind kind = 0; kind < ACRE_N_PARTS; kind++) {
    gboolean known = kind == ACRE_PART_FILES ? complete && (account->parts[kind].bytes > 0 ||
                                                            (account->flags & ACRE_ACCOUNT_REMOTE) == 0)
                                             : complete || kind != ACRE_PART_UNKNOWN;

    gtk_widget_set_visible (GTK_WIDGET (self->rows[kind]), known && acre_part_is_shown (account, kind));
    acre_part_row_update (self->rows[kind], account);
  }
}

static void
show_account (AcreAccountView *self, const AcreAccount *account)
{
  g_autofree char *mount = acre_text_from_name (account->mount);
  g_autofree char *totals = acre_account_describe_totals (account);
  const char *limits = acre_account_describe_limits (account);
  gboolean whole = acre_account_monitor_is_whole (self->monitor) && self->roots == NULL;
  gboolean local = (account->flags & ACRE_ACCOUNT_REMOTE) == 0;

  gtk_label_set_text (self->mount, mount);
  gtk_label_set_text (self->totals, totals);
  gtk_widget_set_visible (self->admin_button, limits != NULL);
  gtk_widget_set_visible (self->disk_button, local && !whole && (account->flags & ACRE_ACCOUNT_PARTIAL) == 0);
  gtk_widget_set_visible (self->actions, gtk_widget_get_visible (self->admin_button) ||
                                             gtk_widget_get_visible (self->disk_button));
  gtk_widget_set_visible (self->map_options, whole);
  if (acre_account_monitor_is_fixed (self->monitor))
    limits = _ ("Counted as administrator. These figures do not follow changes.");
  gtk_label_set_text (self->limits, limits != NULL ? limits : "");
  gtk_widget_set_visible (GTK_WIDGET (self->limits), limits != NULL);
  update_rows (self, account);
}

static void
update (AcreAccountView *self)
{
  const AcreAccount *account = acre_account_monitor_get_account (self->monitor);
  const GError *error = acre_account_monitor_get_error (self->monitor);
  g_autofree char *message = NULL;

  gtk_widget_set_visible (GTK_WIDGET (self->parts), account != NULL);
  gtk_widget_queue_draw (GTK_WIDGET (self->bar));
  update_progress (self);
  if (account != NULL) {
    show_account (self, account);
    return;
  }
  message = acre_text_from_name (error != NULL ? error->message : "");
  gtk_label_set_text (self->mount, "");
  gtk_label_set_text (self->totals, message);
  gtk_widget_set_visible (GTK_WIDGET (self->limits), FALSE);
  gtk_widget_set_visible (self->actions, FALSE);
}

static void
set_monitor (AcreAccountView *self, AcreAccountMonitor *monitor)
{
  if (self->monitor != NULL) {
    g_signal_handlers_disconnect_by_data (self->monitor, self);
    if (self->roots != NULL)
      acre_account_monitor_close (self->monitor);
  }
  g_set_object (&self->monitor, monitor);
  if (monitor == NULL)
    return;
  g_signal_connect_swapped (monitor, "changed", G_CALLBACK (update), self);
  if (gtk_widget_get_mapped (GTK_WIDGET (self)))
    acre_account_monitor_set_shown (monitor, TRUE);
  update (self);
}

static void
on_root_chosen (AcreAccountView *self)
{
  g_autoptr (AcreAccountMonitor) monitor =
      acre_account_monitor_new (self->roots->pdata[gtk_drop_down_get_selected (self->chooser)], NULL);

  set_monitor (self, monitor);
}

static void
leave_for (AcreAccountView *self, const char *action)
{
  const AcreAccount *account = acre_account_monitor_get_account (self->monitor);
  g_autofree char *uri = account != NULL ? g_filename_to_uri (account->mount, NULL, NULL) : NULL;
  GtkWidget *window = self->window;

  acre_dialog_close (acre_widget_get_dialog (GTK_WIDGET (self)));
  if (uri != NULL && window != NULL)
    gtk_widget_activate_action (window, action, "s", uri);
}

static void
on_disk_clicked (AcreAccountView *self)
{
  leave_for (self, "win.open-uri");
}

static void
on_admin_clicked (AcreAccountView *self)
{
  leave_for (self, "win.scan-uri-as-admin");
}

static void
acre_account_view_map (GtkWidget *widget)
{
  GTK_WIDGET_CLASS (acre_account_view_parent_class)->map (widget);

  acre_account_monitor_set_shown (ACRE_ACCOUNT_VIEW (widget)->monitor, TRUE);
}

static void
acre_account_view_unmap (GtkWidget *widget)
{
  if (ACRE_ACCOUNT_VIEW (widget)->monitor != NULL)
    acre_account_monitor_set_shown (ACRE_ACCOUNT_VIEW (widget)->monitor, FALSE);

  GTK_WIDGET_CLASS (acre_account_view_parent_class)->unmap (widget);
}

static void
acre_account_view_dispose (GObject *object)
{
  AcreAccountView *self = ACRE_ACCOUNT_VIEW (object);

  set_monitor (self, NULL);
  g_clear_handle_id (&self->progress_source, g_source_remove);
  g_clear_weak_pointer (&self->window);
  g_clear_pointer (&self->roots, g_ptr_array_unref);

  G_OBJECT_CLASS (acre_account_view_parent_class)->dispose (object);
}

static void
acre_account_view_class_init (AcreAccountViewClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = acre_account_view_dispose;
  widget_class->map = acre_account_view_map;
  widget_class->unmap = acre_account_view_unmap;

  gtk_widget_class_set_template_from_resource (widget_class, "/io/github/acreage/Acreage/account-view.ui");
  gtk_widget_class_bind_template_child (widget_class, AcreAccountView, mount);
  gtk_widget_class_bind_template_child (widget_class, AcreAccountView, chooser);
  gtk_widget_class_bind_template_child (widget_class, AcreAccountView, totals);
  gtk_widget_class_bind_template_child (widget_class, AcreAccountView, bar);
  gtk_widget_class_bind_template_child (widget_class, AcreAccountView, progress);
  gtk_widget_class_bind_template_child (widget_class, AcreAccountView, progress_label);
  gtk_widget_class_bind_template_child (widget_class, AcreAccountView, parts);
  gtk_widget_class_bind_template_child (widget_class, AcreAccountView, limits);
  gtk_widget_class_bind_template_child (widget_class, AcreAccountView, actions);
  gtk_widget_class_bind_template_child (widget_class, AcreAccountView, disk_button);
  gtk_widget_class_bind_template_child (widget_class, AcreAccountView, admin_button);
  gtk_widget_class_bind_template_child (widget_class, AcreAccountView, map_options);
  gtk_widget_class_bind_template_child (widget_class, AcreAccountView, free_switch);
  gtk_widget_class_bind_template_callback (widget_class, on_disk_clicked);
  gtk_widget_class_bind_template_callback (widget_class, on_admin_clicked);
}

static void
acre_account_view_init (AcreAccountView *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  acre_drop_down_set_up (self->chooser, PANGO_ELLIPSIZE_MIDDLE);
  gtk_box_prepend (self->progress, acre_spinner_new ());
  gtk_drawing_area_set_draw_func (self->bar, draw_bar, self, NULL);
  g_settings_bind (acre_settings (), "show-free-space", self->free_switch, "active", G_SETTINGS_BIND_DEFAULT);
  for (AcrePartKind kind = 0; kind < ACRE_N_PARTS; kind++) {
    self->rows[kind] = acre_part_row_new (kind);
    gtk_list_box_append (self->parts, GTK_WIDGET (self->rows[kind]));
  }
}

static GtkWidget *
present (AcreAccountView *self, GtkWidget *window)
{
  GtkWidget *dialog = acre_dialog_new (_ ("Disk Space"), GTK_WIDGET (self), WIDTH, HEIGHT);

  g_set_weak_pointer (&self->window, window);
  acre_dialog_present (dialog, window);
  return dialog;
}

GtkWidget *
acre_account_view_present (GtkWidget *window, AcreAccountMonitor *monitor)
{
  AcreAccountView *self = g_object_new (ACRE_TYPE_ACCOUNT_VIEW, NULL);

  set_monitor (self, monitor);
  return present (self, window);
}

GtkWidget *
acre_account_view_present_for_roots (GtkWidget *window, GPtrArray *roots, GFile *first)
{
  AcreAccountView *self = g_object_new (ACRE_TYPE_ACCOUNT_VIEW, NULL);
  g_autoptr (GtkStringList) names = gtk_string_list_new (NULL);
  guint position = 0;

  for (guint i = 0; i < roots->len; i++) {
    g_autofree char *location = acre_root_dup_location (roots->pdata[i]);

    gtk_string_list_take (names, acre_text_from_name (location));
    if (first != NULL && g_file_equal (first, roots->pdata[i]))
      position = i;
  }
  self->roots = g_ptr_array_ref (roots);
  gtk_drop_down_set_model (self->chooser, G_LIST_MODEL (names));
  gtk_drop_down_set_selected (self->chooser, position);
  gtk_widget_set_visible (GTK_WIDGET (self->chooser), roots->len > 1);
  g_signal_connect_swapped (self->chooser, "notify::selected", G_CALLBACK (on_root_chosen), self);
  on_root_chosen (self);
  return present (self, window);
}
