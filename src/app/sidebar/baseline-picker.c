/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A menu of the trees to compare with, and the loading of the one that is picked. */

#include "config.h"

#include "app/sidebar/baseline-picker.h"

#include <glib/gi18n.h>
#include <malloc.h>

#include "app/widgets/children.h"
#include "app/widgets/drop-down.h"
#include "compat/file-dialog.h"
#include "snapshot/snapshot.h"
#include "snapshot/tree-delta.h"
#include "text/text.h"
#include "tree/roots.h"

/* In place of a visit's time. */
#define NOTHING (-1)

/* With neither a visit nor a file, the start of this run. */
typedef struct {
  char *location;
  gint64 visit;
  GFile *file;
} Source;

/* The start of this run, as a delta from an empty tree. It takes a fifth of the tree's memory. */
typedef struct {
  AcreTree *empty;
  GBytes *delta;
} PackedStart;

struct _AcreBaselinePicker {
  GtkWidget parent_instance;

  GtkDropDown *menu;
  GtkStringList *titles;
  GPtrArray *sources; /* in step with the titles */
  char *location;

  const Source *picked; /* what the three below belong to */
  AcreBaseline *loaded;
  GCancellable *loading;
  GError *error;

  gboolean is_chosen;   /* by the user */
  guint usual_position; /* that was picked before the past */

  AcreBaseline *start;
  PackedStart *packed_start; /* in place of that, once the past has been shown */
};

G_DEFINE_FINAL_TYPE (AcreBaselinePicker, acre_baseline_picker, GTK_TYPE_WIDGET)

static guint changed_signal;

/* Takes both. */
static AcreBaseline *
baseline_new (AcreTree *tree, char *warning)
{
  return g_atomic_rc_box_dup (sizeof (AcreBaseline), &((AcreBaseline){ tree, warning }));
}

AcreBaseline *
acre_baseline_ref (AcreBaseline *baseline)
{
  return g_atomic_rc_box_acquire (baseline);
}

static void
baseline_clear (gpointer baseline)
{
  acre_tree_free (((AcreBaseline *) baseline)->tree);
  g_free (((AcreBaseline *) baseline)->warning);
}

void
acre_baseline_unref (AcreBaseline *baseline)
{
  g_atomic_rc_box_release_full (baseline, baseline_clear);
}

static void
source_clear (gpointer data)
{
  Source *source = data;

  g_free (source->location);
  g_clear_object (&source->file);
}

static void
source_unref (gpointer source)
{
  g_atomic_rc_box_release_full (source, source_clear);
}

static gboolean
is_start (const Source *source)
{
  return source != NULL && source->visit == 0 && source->file == NULL;
}

/* Loading */

static void
packed_start_clear (gpointer packed)
{
  acre_tree_free (((PackedStart *) packed)->empty);
  g_bytes_unref (((PackedStart *) packed)->delta);
}

static void
packed_start_unref (gpointer packed)
{
  g_atomic_rc_box_release_full (packed, packed_start_clear);
}

static void
pack_in_thread (GTask *task, gpointer object, gpointer start, GCancellable *cancellable)
{
  const AcreTree *tree = ((AcreBaseline *) start)->tree;
  PackedStart *packed = g_atomic_rc_box_new (PackedStart);
  g_autoptr (GBytes) delta = NULL;

  packed->empty = acre_tree_new (acre_tree_location (tree));
  if (acre_tree_is_combined (tree))
    acre_tree_set_combined (packed->empty);
  delta = acre_delta_new (packed->empty, tree);
  packed->delta = acre_delta_pack (delta);
  g_task_return_pointer (task, packed, packed_start_unref);
}

/* glibc keeps what a freed tree took, and the past's tree is made in another thread's arena. */
static void
trim_in_thread (GTask *task, gpointer object, gpointer data, GCancellable *cancellable)
{
#ifdef __GLIBC__
  malloc_trim (0);
#endif
  g_task_return_boolean (task, TRUE);
}

static void
on_packed (GObject *object, GAsyncResult *result, gpointer user_data)
{
  AcreBaselinePicker *self = ACRE_BASELINE_PICKER (object);
  g_autoptr (GTask) trimming = NULL;

  if (self->start != g_task_get_task_data (G_TASK (result)) || is_start (self->picked))
    return;
  g_clear_pointer (&self->start, acre_baseline_unref);
  g_task_set_task_data (G_TASK (result), NULL, NULL);
  self->packed_start = g_task_propagate_pointer (G_TASK (result), NULL);
  trimming = g_task_new (NULL, NULL, NULL, NULL);
  g_task_run_in_thread (trimming, trim_in_thread);
}

static void
unpack_in_thread (GTask *task, gpointer object, gpointer data, GCancellable *cancellable)
{
  const PackedStart *packed = data;
  g_autoptr (GBytes) delta = acre_delta_unpack (packed->delta);
  g_autoptr (AcreTree) tree = acre_tree_copy (packed->empty);

  if (delta != NULL && acre_delta_apply (delta, FALSE, tree))
    g_task_return_pointer (task, baseline_new (g_steal_pointer (&tree), NULL),
                           (GDestroyNotify) acre_baseline_unref);
  else
    g_task_return_new_error (task, G_IO_ERROR, G_IO_ERROR_FAILED, _ ("That scan is no longer remembered"));
}

static void
load_in_thread (GTask *task, gpointer object, gpointer data, GCancellable *cancellable)
{
  const Source *source = data;
  GError *error = NULL;
  char *warning = NULL;
  AcreTree *tree = source->file != NULL
                       ? acre_snapshot_load (source->file, &warning, cancellable, &error)
                       : acre_visits_load (source->location, source->visit, NULL, cancellable, &error);

  if (tree != NULL)
    g_task_return_pointer (task, baseline_new (tree, warning), (GDestroyNotify) acre_baseline_unref);
  else
    g_task_return_error (task, error);
}

static void
on_loaded (GObject *object, GAsyncResult *result, gpointer user_data)
{
  AcreBaselinePicker *self = user_data; /* valid unless cancelled */

  if (g_cancellable_is_cancelled (g_task_get_cancellable (G_TASK (result))))
    return;

  self->loaded = g_task_propagate_pointer (G_TASK (result), &self->error);
  g_clear_object (&self->loading);
  g_signal_emit (self, changed_signal, 0);
}

static void
drop_pick (AcreBaselinePicker *self)
{
  self->picked = NULL;
  g_cancellable_cancel (self->loading);
  g_clear_object (&self->loading);
  g_clear_pointer (&self->loaded, acre_baseline_unref);
  g_clear_error (&self->error);
}

static void
on_picked (AcreBaselinePicker *self)
{
  guint position = gtk_drop_down_get_selected (self->menu);
  Source *source = position < self->sources->len ? self->sources->pdata[position] : NULL;

  if (source == NULL || source == self->picked || !gtk_widget_get_mapped (GTK_WIDGET (self)))
    return;

  drop_pick (self);
  self->picked = source;
  if (is_start (source) ? self->packed_start != NULL : source->visit != NOTHING) {
    g_autoptr (GTask) task = NULL;

    self->loading = g_cancellable_new ();
    task = g_task_new (NULL, self->loading, on_loaded, self);
    if (is_start (source))
      g_task_set_task_data (task, g_atomic_rc_box_acquire (self->packed_start), packed_start_unref);
    else
      g_task_set_task_data (task, g_atomic_rc_box_acquire (source), source_unref);
    g_task_run_in_thread (task, is_start (source) ? unpack_in_thread : load_in_thread);
  }
  g_signal_emit (self, changed_signal, 0);
}

static void
on_selected (AcreBaselinePicker *self)
{
  self->is_chosen = TRUE;
  on_picked (self);
}

static void
select_by_default (AcreBaselinePicker *self, guint position)
{
  gtk_drop_down_set_selected (self->menu, position);
  self->is_chosen = FALSE;
}

/* The menu */

static void
add_source (AcreBaselinePicker *self, const char *title, gint64 visit, GFile *file)
{
  Source source = { g_strdup (self->location), visit, file != NULL ? g_object_ref (file) : NULL };

  gboolean was_chosen = self->is_chosen;

  g_ptr_array_add (self->sources, g_atomic_rc_box_dup (sizeof source, &source));
  gtk_string_list_append (self->titles, title);
  self->is_chosen = was_chosen;
  gtk_widget_set_sensitive (GTK_WIDGET (self->menu), TRUE);
}

static void
remove_source (AcreBaselinePicker *self, guint position)
{
  gboolean was_chosen = self->is_chosen;

  if (self->sources->pdata[position] == self->picked)
    drop_pick (self);
  g_ptr_array_remove_index (self->sources, position);
  gtk_string_list_remove (self->titles, position);
  self->is_chosen = was_chosen;
  on_picked (self);
}

static void
list_in_thread (GTask *task, gpointer object, gpointer location, GCancellable *cancellable)
{
  g_task_return_pointer (task, acre_visits_list (location), (GDestroyNotify) g_array_unref);
}

/* Remembering this run thins out the earlier ones, and the user may have had them forgotten. */
static void
on_listed (GObject *object, GAsyncResult *result, gpointer user_data)
{
  AcreBaselinePicker *self = ACRE_BASELINE_PICKER (object);
  g_autoptr (GArray) visits = g_task_propagate_pointer (G_TASK (result), NULL);

  for (guint position = self->sources->len; position-- > 0;) {
    const Source *source = self->sources->pdata[position];
    gboolean remains = source->visit <= 0 || source == self->picked;

    for (guint i = 0; i < visits->len; i++)
      remains |= g_array_index (visits, AcreVisit, i).time == source->visit;
    if (!remains)
      remove_source (self, position);
  }
}

static void
on_snapshot_chosen (GObject *self, GAsyncResult *result, gpointer user_data)
{
  g_autoptr (GFile) file = acre_choose_file_finish (result);

  if (file != NULL)
    acre_baseline_picker_pick_snapshot (ACRE_BASELINE_PICKER (self), file);
}

static void
choose_snapshot (AcreBaselinePicker *self)
{
  acre_choose_file_async (GTK_WIDGET (self), ACRE_CHOOSE_FILE, _ ("Compare With a Snapshot"), NULL,
                          on_snapshot_chosen, NULL);
}

static void
acre_baseline_picker_map (GtkWidget *widget)
{
  AcreBaselinePicker *self = ACRE_BASELINE_PICKER (widget);

  GTK_WIDGET_CLASS (acre_baseline_picker_parent_class)->map (widget);

  on_picked (self);
  if (self->location != NULL) {
    g_autoptr (GTask) task = g_task_new (self, NULL, on_listed, NULL);

    g_task_set_task_data (task, g_strdup (self->location), g_free);
    g_task_run_in_thread (task, list_in_thread);
  }
}

static void
acre_baseline_picker_dispose (GObject *object)
{
  AcreBaselinePicker *self = ACRE_BASELINE_PICKER (object);

  drop_pick (self);
  g_ptr_array_set_size (self->sources, 0);
  g_clear_pointer (&self->start, acre_baseline_unref);
  if (self->menu != NULL)
    g_signal_handlers_disconnect_by_data (self->menu, self);
  gtk_widget_dispose_template (GTK_WIDGET (self), ACRE_TYPE_BASELINE_PICKER);
  acre_unparent_children (self);

  G_OBJECT_CLASS (acre_baseline_picker_parent_class)->dispose (object);
}

static void
acre_baseline_picker_finalize (GObject *object)
{
  AcreBaselinePicker *self = ACRE_BASELINE_PICKER (object);

  g_ptr_array_unref (self->sources);
  g_clear_pointer (&self->packed_start, packed_start_unref);
  g_free (self->location);

  G_OBJECT_CLASS (acre_baseline_picker_parent_class)->finalize (object);
}

static void
acre_baseline_picker_class_init (AcreBaselinePickerClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = acre_baseline_picker_dispose;
  G_OBJECT_CLASS (klass)->finalize = acre_baseline_picker_finalize;
  widget_class->map = acre_baseline_picker_map;
  gtk_widget_class_set_accessible_role (widget_class, GTK_ACCESSIBLE_ROLE_GROUP);
  gtk_widget_class_set_template_from_resource (widget_class, "/io/github/acreage/Acreage/baseline-picker.ui");
  gtk_widget_class_bind_template_child (widget_class, AcreBaselinePicker, menu);
  gtk_widget_class_bind_template_child (widget_class, AcreBaselinePicker, titles);
  gtk_widget_class_bind_template_callback (widget_class, on_selected);
  gtk_widget_class_bind_template_callback (widget_class, choose_snapshot);

  changed_signal = g_signal_new ("changed", ACRE_TYPE_BASELINE_PICKER, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                 G_TYPE_NONE, 0);
}

static void
acre_baseline_picker_init (AcreBaselinePicker *self)
{
  self->sources = g_ptr_array_new_with_free_func (source_unref);
  gtk_widget_init_template (GTK_WIDGET (self));
  acre_drop_down_set_up (self->menu, PANGO_ELLIPSIZE_MIDDLE);
}

AcreBaselinePicker *
acre_baseline_picker_new (const char *location)
{
  AcreBaselinePicker *self = g_object_new (ACRE_TYPE_BASELINE_PICKER, NULL);

  self->location = g_strdup (location);
  if (location != NULL)
    /* Translators: follows "Since". The run began when this folder was opened in this window. */
    add_source (self, _ ("Start of This Run"), 0, NULL);
  return self;
}

void
acre_baseline_picker_set_start (AcreBaselinePicker *self, AcreTree *start)
{
  g_return_if_fail (ACRE_IS_BASELINE_PICKER (self) && start != NULL);

  g_clear_pointer (&self->start, acre_baseline_unref);
  g_clear_pointer (&self->packed_start, packed_start_unref);
  self->start = baseline_new (start, NULL);
  if (is_start (self->picked))
    g_signal_emit (self, changed_signal, 0);
}

/* The number of sources if there is none. */
static guint
find_visit (AcreBaselinePicker *self, gint64 time)
{
  guint position = 0;

  while (position < self->sources->len && ((Source *) self->sources->pdata[position])->visit != time)
    position++;
  return position;
}

static void
add_visit (AcreBaselinePicker *self, const AcreVisit *visit)
{
  g_autofree char *time = acre_text_from_time (visit->time);
  g_autofree char *size = acre_text_from_size (visit->bytes, ACRE_METRIC_BYTES);
  g_autofree char *title = g_strdup_printf ("%s · %s", time, size);

  add_source (self, title, visit->time, NULL);
}

void
acre_baseline_picker_pick_visit (AcreBaselinePicker *self, const AcreVisit *visit)
{
  guint position = find_visit (self, visit->time);

  if (position == self->sources->len)
    add_visit (self, visit);
  gtk_drop_down_set_selected (self->menu, position);
  self->is_chosen = TRUE;
}

gint64
acre_baseline_picker_get_visit (AcreBaselinePicker *self)
{
  return self->picked != NULL ? MAX (self->picked->visit, 0) : 0;
}

static void
pack_start (AcreBaselinePicker *self)
{
  g_autoptr (GTask) task = NULL;

  if (self->start == NULL || is_start (self->picked))
    return;
  task = g_task_new (self, NULL, on_packed, NULL);
  g_task_set_task_data (task, acre_baseline_ref (self->start), (GDestroyNotify) acre_baseline_unref);
  g_task_run_in_thread (task, pack_in_thread);
}

void
acre_baseline_picker_set_in_past (AcreBaselinePicker *self, gboolean in_past)
{
  guint nothing = find_visit (self, NOTHING);

  if (in_past) {
    /* Translators: follows "Since", while an earlier scan is shown and compared with no other. */
    add_source (self, _ ("No Point Picked"), NOTHING, NULL);
    self->usual_position = gtk_drop_down_get_selected (self->menu);
    if (!self->is_chosen)
      select_by_default (self, nothing);
    pack_start (self);
  } else if (nothing < self->sources->len) {
    if (gtk_drop_down_get_selected (self->menu) == nothing)
      select_by_default (self, self->usual_position < nothing ? self->usual_position : 0);
    remove_source (self, nothing);
  }
}

void
acre_baseline_picker_set_visits (AcreBaselinePicker *self, GArray *visits)
{
  guint first;

  g_return_if_fail (ACRE_IS_BASELINE_PICKER (self) && self->location != NULL);

  first = self->sources->len;
  for (guint i = 0; i < visits->len; i++)
    add_visit (self, &g_array_index (visits, AcreVisit, i));
  if (visits->len > 0)
    select_by_default (self, first);
}

void
acre_baseline_picker_pick_snapshot (AcreBaselinePicker *self, GFile *file)
{
  g_autofree char *name = NULL;
  g_autofree char *title = NULL;

  g_return_if_fail (ACRE_IS_BASELINE_PICKER (self) && G_IS_FILE (file));

  name = g_file_get_basename (file);
  title = acre_text_from_name (name != NULL ? name : "");
  add_source (self, title, 0, file);
  gtk_drop_down_set_selected (self->menu, self->sources->len - 1);

  for (guint position = self->sources->len - 1; position-- > 0;) {
    const Source *source = self->sources->pdata[position];

    if (source->file != NULL && g_file_equal (source->file, file))
      remove_source (self, position);
  }
}

AcreBaseline *
acre_baseline_picker_get_baseline (AcreBaselinePicker *self)
{
  return is_start (self->picked) && self->start != NULL ? self->start : self->loaded;
}

gboolean
acre_baseline_picker_is_loading (AcreBaselinePicker *self)
{
  return self->loading != NULL;
}

const GError *
acre_baseline_picker_get_error (AcreBaselinePicker *self)
{
  return self->error;
}
