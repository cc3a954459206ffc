/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Random actions in the real window, against a model. A file may go for good only if an accepted question
 * named it, or a folder that held it when the question opened. It may go to the Trash only if it was selected
 * or named, and then Undo must bring it back. The model reads the questions off the screen.
 *
 * Emptying takes every Trash of a disk, so the home folder lies on a disk of this program's own. */

#include <glib/gstdio.h>

#include "app/actions/path-row.h"
#include "app/rows/row-view.h"
#include "app/sidebar/search-page.h"
#include "app/window-private.h"
#include "compat/dialog.h"
#include "disks.h"
#include "window-fixture.h"

#define DISK_MEGABYTES 64
#define QUICK_STEPS 150
#define THOROUGH_STEPS 3000
#define MIN_FILES 12
#define MAX_UNDOS 1000

typedef enum {
  PRESENT,
  TRASHED,
  DELETED,
} Fate;

typedef struct {
  char *path; /* absolute; no two files have the same name */
  Fate fate;
  gboolean may_be_trashed, may_be_deleted; /* in this step */
  gboolean named;                          /* by the question that is open */
} File;

typedef struct {
  char *root;
  AcreWindow *window;
  GArray *files;
  guint n_by_fate[3]; /* changes to each */
} Model;

/* Declares `file`. */
#define for_each_file(model)                                                                                 \
  for (File *file = (File *) (model)->files->data;                                                           \
       file < (File *) (model)->files->data + (model)->files->len; file++)

static gboolean
one_in (int n)
{
  return g_test_rand_int_range (0, n) == 0;
}

static gboolean
is_at_or_below (const char *path, const char *top)
{
  return g_str_has_prefix (path, top) && (path[strlen (top)] == '\0' || path[strlen (top)] == '/');
}

static const AcreTree *
tree_of (Model *model)
{
  return acre_view_state_get_tree (acre_test_state (model->window));
}

static void
activate (Model *model, const char *action)
{
  gtk_widget_activate_action (GTK_WIDGET (model->window), action, NULL);
}

/* The disk */

/* A folder that is in the Trash is not made again, or Undo would find its name taken. */
static char *
pick_folder (Model *model)
{
  const File *file = model->files->len > 0
                         ? &g_array_index (model->files, File, g_test_rand_int_range (0, model->files->len))
                         : NULL;
  g_autofree char *folder =
      file != NULL && file->fate == PRESENT ? g_path_get_dirname (file->path) : g_strdup (model->root);

  return one_in (3) ? g_strdup_printf ("%s/d%u", folder, model->files->len) : g_steal_pointer (&folder);
}

static void
add_file_in (Model *model, const char *folder)
{
  File file = { g_strdup_printf ("%s/%c%u", folder, "abc"[g_test_rand_int_range (0, 3)],
                                 model -> files -> len) };

  acre_test_write ("/", file.path, one_in (3) ? 0 : g_test_rand_int_range (1, 30000));
  g_array_append_val (model->files, file);
}

static void
add_file (Model *model)
{
  g_autofree char *folder = pick_folder (model);

  add_file_in (model, folder);
}

static void
add_file_beside_a_named_one (Model *model)
{
  g_autofree char *folder = NULL;

  for_each_file (model)
    if (file->named && file->fate == PRESENT && (folder == NULL || one_in (2))) {
      g_free (folder);
      folder = g_path_get_dirname (file->path);
    }
  add_file_in (model, folder != NULL ? folder : model->root);
}

static char *
list_trash (void)
{
  g_autofree char *trash = g_build_filename (g_get_user_data_dir (), "Trash", "files", NULL);
  char *listing = NULL;

  g_assert_true (g_spawn_sync (NULL, (char *[]){ "find", trash, "-type", "f", NULL }, NULL,
                               G_SPAWN_SEARCH_PATH | G_SPAWN_STDERR_TO_DEV_NULL, NULL, NULL, &listing, NULL,
                               NULL, NULL));
  return listing;
}

static Fate
find_fate (const File *file, const char *trash_listing)
{
  g_autofree char *line_end = g_strconcat (strrchr (file->path, '/'), "\n", NULL);

  if (g_file_test (file->path, G_FILE_TEST_EXISTS))
    return PRESENT;
  return strstr (trash_listing, line_end) != NULL ? TRASHED : DELETED;
}

static void
check_disk (Model *model)
{
  g_autofree char *listing = list_trash ();

  for_each_file (model) {
    Fate fate = find_fate (file, listing);

    if (fate != file->fate &&
        ((fate == DELETED && !file->may_be_deleted) || (fate == TRASHED && !file->may_be_trashed)))
      g_error ("%s was %s without consent", file->path, fate == DELETED ? "deleted" : "trashed");
    model->n_by_fate[fate] += fate != file->fate;
    *file = (File){ file->path, fate };
  }
}

/* Questions */

static void
read_paths (GtkWidget *widget, GPtrArray *paths)
{
  if (ACRE_IS_PATH_ROW (widget)) {
    g_autofree char *detail = NULL;
    gboolean checkable;
    char *path;

    g_object_get (widget, "path", &path, "detail", &detail, "checkable", &checkable, NULL);
    g_test_message ("    %s: %s", path, detail);
    if (checkable && one_in (4)) {
      g_object_set (widget, "checked", FALSE, NULL);
      g_free (path);
    } else {
      g_ptr_array_add (paths, path);
    }
  }
  for (GtkWidget *child = gtk_widget_get_first_child (widget); child != NULL;
       child = gtk_widget_get_next_sibling (child))
    read_paths (child, paths);
}

static void
note_named (Model *model, GtkWidget *dialog)
{
  g_autoptr (GPtrArray) paths = g_ptr_array_new_with_free_func (g_free);
  Fate wanted = strstr (ACRE_ALERT_CALL (get_heading, dialog), "Empty the Trash") != NULL ? TRASHED : PRESENT;

  read_paths (GTK_WIDGET (dialog), paths);
  for_each_file (model) {
    file->named = FALSE;
    for (guint i = 0; i < paths->len && file->fate == wanted; i++)
      file->named |= is_at_or_below (file->path, paths->pdata[i]);
  }
}

static const char *
pick_response (GtkWidget *dialog)
{
  const char *response = ACRE_ALERT_CALL (has_response, dialog, "other") && one_in (2) ? "other" : "accept";

  if (one_in (4) || !ACRE_ALERT_CALL (has_response, dialog, "accept") ||
      !ACRE_ALERT_CALL (get_response_enabled, dialog, response))
    return "close";
  return response;
}

/* A file may arrive behind the question. It is in no question unless the window asks again. */
static void
answer_at_random (Model *model, GtkWidget *dialog)
{
  g_autofree char *body = g_strdup (ACRE_ALERT_CALL (get_body, dialog));
  const char *response;
  gboolean deletes = strstr (body, "cannot be undone") != NULL;

  note_named (model, dialog);
  response = pick_response (dialog);
  for (int i = 0; i < 4 && deletes && g_str_equal (response, "accept") &&
                  strstr (body, "Whatever arrives") == NULL && one_in (2);
       i++)
    add_file_beside_a_named_one (model);
  for_each_file (model) {
    /* A question that asks again takes the place of the one before. A report of failures does not. */
    if (deletes)
      file->may_be_deleted = file->named && g_str_equal (response, "accept");
    file->may_be_trashed |= file->named && deletes && g_str_equal (response, "other");
  }
  g_test_message ("  %s %s", ACRE_ALERT_CALL (get_heading, dialog), response);
  acre_test_respond (dialog, response);
}

static void
restore_or_skip (Model *model, GtkWidget *dialog)
{
  acre_test_respond (dialog, ACRE_ALERT_CALL (has_response, dialog, "accept")  ? "accept"
                             : ACRE_ALERT_CALL (has_response, dialog, "other") ? "other"
                                                                               : "close");
}

/* Those without a list only wait, and close by themselves. */
static GtkWidget *
find_question (void)
{
  GtkWidget *dialog = acre_test_find_dialog ("");

  return dialog != NULL && acre_test_find (dialog, ACRE_TYPE_PATH_ROW) != NULL ? dialog : NULL;
}

static void
finish_step (Model *model, void (*answer) (Model *, GtkWidget *))
{
  for (;;) {
    g_autoptr (GtkWidget) dialog = NULL;

    acre_test_wait_until (!acre_remover_is_busy (model->window->remover) || find_question () != NULL);
    if (!g_set_object (&dialog, find_question ()))
      break;
    answer (model, dialog);
  }
  check_disk (model);
}

/* Steps */

static AcreHandle
pick_entry (Model *model)
{
  const AcreTree *tree = tree_of (model);
  AcreNode node;

  do
    node = g_test_rand_int_range (0, acre_tree_node_limit (tree));
  while (!acre_tree_exists (tree, node));
  return acre_tree_handle (tree, node);
}

static void
step_select (Model *model)
{
  const AcreTree *tree = tree_of (model);
  AcreNode node = acre_tree_resolve (tree, pick_entry (model));

  /* Folders are fewer than files, and have more ways to go wrong. */
  if (node != ACRE_ROOT && acre_tree_parent (tree, node) != ACRE_ROOT && one_in (2))
    node = acre_tree_parent (tree, node);
  acre_view_state_reveal (acre_test_state (model->window), acre_tree_handle (tree, node));
  while (one_in (2))
    acre_view_state_toggle_selected (acre_test_state (model->window), pick_entry (model));
}

static void
step_zoom (Model *model)
{
  acre_view_state_set_zoom_root (acre_test_state (model->window), pick_entry (model));
}

static void
step_page (Model *model)
{
  static const char *const pages[] = { "list", "largest", "types" };

  acre_browser_show_page (model->window->browser, pages[g_test_rand_int_range (0, G_N_ELEMENTS (pages))]);
}

static void
step_search (Model *model)
{
  const char text[] = { "abc"[g_test_rand_int_range (0, 3)], '\0' };
  GtkWidget *results;

  acre_browser_show_page (model->window->browser, "search");
  gtk_editable_set_text (acre_test_find (GTK_WIDGET (model->window), GTK_TYPE_SEARCH_ENTRY), text);
  acre_test_wait_for_frame (GTK_WIDGET (model->window));
  results = acre_test_find (GTK_WIDGET (model->window), ACRE_TYPE_ROW_VIEW);
  acre_row_view_move_cursor (ACRE_ROW_VIEW (results), g_test_rand_int_range (0, 3));
}

static void
step_collect (Model *model)
{
  step_select (model);
  activate (model, "item.toggle-basket");
}

static void
step_trash (Model *model)
{
  guint n_selected;
  const AcreHandle *selection;

  if (count_selected (model->window) == 0)
    step_select (model);
  selection = acre_view_state_get_selection (acre_test_state (model->window), &n_selected);
  for (guint i = 0; i < n_selected; i++) {
    AcreNode node = acre_tree_resolve (tree_of (model), selection[i]);
    g_autofree char *path = acre_tree_dup_path (tree_of (model), node);

    for_each_file (model)
      file->may_be_trashed |= node != ACRE_ROOT && is_at_or_below (file->path, path);
  }
  activate (model, "item.trash");
}

static void
step_delete (Model *model)
{
  if (count_selected (model->window) == 0)
    step_select (model);
  activate (model, "item.delete");
}

static void
step_pause (Model *model)
{
  activate (model, "win.toggle-live");
}

static void
step_reopen (Model *model)
{
  g_autoptr (GFile) root = g_file_new_for_path (model->root);

  activate (model, "win.start");
  acre_window_open (model->window, root);
  acre_test_wait_for_place (model->window);
}

static const struct {
  const char *name; /* of an action, where there is no function */
  void (*run) (Model *);
  int weight;
} steps[] = {
  { "select", step_select, 3 },    { "zoom", step_zoom, 1 },          { "page", step_page, 2 },
  { "search", step_search, 2 },    { "collect", step_collect, 5 },    { "trash", step_trash, 5 },
  { "delete", step_delete, 3 },    { "write", add_file, 2 },          { "pause", step_pause, 1 },
  { "reopen", step_reopen, 1 },    { "item.review-basket", NULL, 3 }, { "win.undo", NULL, 3 },
  { "item.empty-trash", NULL, 1 },
};

static void
take_step (Model *model)
{
  guint n_present = 0;
  int total = 0, choice;
  gsize step = 0;

  for_each_file (model)
    n_present += file->fate == PRESENT;
  for (; n_present < MIN_FILES; n_present++)
    add_file (model);
  acre_test_wait_for_frame (GTK_WIDGET (model->window));

  for (gsize i = 0; i < G_N_ELEMENTS (steps); i++)
    total += steps[i].weight;
  for (choice = g_test_rand_int_range (0, total); choice >= steps[step].weight; step++)
    choice -= steps[step].weight;
  g_test_message ("%s", steps[step].name);
  if (steps[step].run != NULL)
    steps[step].run (model);
  else
    activate (model, steps[step].name);
  finish_step (model, answer_at_random);
}

/* Undo needs the item's folder, so one whose folder was deleted for good stays in the Trash. */
static void
assert_undo_restores_the_rest (Model *model)
{
  for (guint i = 0; acre_remover_can_undo (model->window->remover); i++) {
    g_assert_cmpuint (i, <, MAX_UNDOS);
    activate (model, "win.undo");
    finish_step (model, restore_or_skip);
  }
  for_each_file (model) {
    g_autofree char *folder = g_path_get_dirname (file->path);

    if (file->fate == TRASHED && g_file_test (folder, G_FILE_TEST_IS_DIR))
      g_error ("Undo did not restore %s", file->path);
  }
}

static void
test_random_actions (void)
{
  Model model = { acre_test_make_folder (), NULL, g_array_new (FALSE, FALSE, sizeof (File)) };

  for (int i = 0; i < MIN_FILES; i++)
    add_file (&model);
  model.window = acre_test_open (model.root);
  for (int i = 0; i < (g_test_thorough () ? THOROUGH_STEPS : QUICK_STEPS); i++)
    take_step (&model);
  assert_undo_restores_the_rest (&model);

  g_test_message ("Files: %u trashed, %u restored, %u deleted", model.n_by_fate[TRASHED],
                  model.n_by_fate[PRESENT], model.n_by_fate[DELETED]);
  g_assert_cmpuint (model.n_by_fate[TRASHED] + model.n_by_fate[DELETED], >, 0);
  acre_test_close (model.window);
  for_each_file (&model)
    g_free (file->path);
  g_array_unref (model.files);
  g_free (model.root);
}

int
main (int argc, char **argv)
{
  acre_test_move_home_to_disk (DISK_MEGABYTES);
  acre_test_start_application (&argc, &argv);
  g_test_add_func ("/random-actions/nothing-goes-unasked", test_random_actions);
  return acre_test_run ();
}
