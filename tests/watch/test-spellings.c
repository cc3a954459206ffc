/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Changes made under other spellings of a name, on a real exFAT disk and on a stand-in for FAT. */

#include <fcntl.h>
#include <glib/gstdio.h>

#include "disks.h"
#include "mounting.h"
#include "watching.h"

/* One change, and what the tree may hold at any moment from then on, beside what it held before. */
typedef struct {
  char operation; /* append, create, move, remove, or make a directory */
  const char *path, *new_path;
  const char *listed; /* the name that arrives, or NULL */
  const char *gone;   /* the name that must never be in the tree beside it, or NULL */
} Step;

typedef struct {
  Live *live;
  GHashTable *allowed; /* names */
  const Step *step;
} Guard;

static void
perform (const Step *step)
{
  int fd;

  switch (step->operation) {
  case 'a':
  case 'c':
    fd = open (step->path, O_WRONLY | O_APPEND | (step->operation == 'c' ? O_CREAT : 0), 0644);
    g_assert_no_errno (fd);
    g_assert_no_errno (write (fd, "more", 4));
    g_assert_no_errno (close (fd));
    break;
  case 'm':
    g_assert_no_errno (g_rename (step->path, step->new_path));
    break;
  case 'd':
    g_assert_no_errno (g_mkdir (step->path, 0755));
    break;
  default:
    g_assert_no_errno (g_remove (step->path));
  }
}

static void
check_names (const Guard *guard)
{
  const AcreTree *tree = guard->live->scan->tree;
  const Step *step = guard->step;

  if (step->gone != NULL)
    g_assert_false (scan_has (guard->live->scan, step->gone) && scan_has (guard->live->scan, step->listed));
  for (AcreNode node = ACRE_ROOT + 1; node < acre_tree_node_limit (tree); node++)
    if (acre_tree_exists (tree, node) && !g_hash_table_contains (guard->allowed, acre_tree_name (tree, node)))
      g_error ("“%s” was listed after the change to %s", acre_tree_name (tree, node), step->path);
}

static void
allow_present_names (Guard *guard)
{
  const AcreTree *tree = guard->live->scan->tree;

  g_hash_table_remove_all (guard->allowed);
  for (AcreNode node = 0; node < acre_tree_node_limit (tree); node++)
    if (acre_tree_exists (tree, node))
      g_hash_table_add (guard->allowed, g_strdup (acre_tree_name (tree, node)));
}

static gboolean
matches_the_disk (const Guard *guard)
{
  g_autofree char *ours = acre_test_tree_dump (guard->live->scan->tree);
  g_autoptr (Scan) fresh = scan_once (guard->live->scan->location, NULL);
  g_autofree char *theirs = acre_test_tree_dump (fresh->tree);

  return g_str_equal (ours, theirs);
}

/* Each step changes the tree. It is checked after every edit. */
static void
follow (const char *root, const Step *steps, gsize n_steps)
{
  g_autoptr (Live) live = live_start (root, NULL);
  g_autoptr (GHashTable) allowed = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  Guard guard = { live, allowed };
  gulong handler = g_signal_connect_swapped (live->scan->store, "changed", G_CALLBACK (check_names), &guard);

  for (guard.step = steps; guard.step < steps + n_steps; guard.step++) {
    guint32 stamp = acre_tree_stamp (live->scan->tree, ACRE_ROOT);

    allow_present_names (&guard);
    if (guard.step->listed != NULL)
      g_hash_table_add (allowed, g_strdup (guard.step->listed));
    g_test_message ("%c %s", guard.step->operation, guard.step->path);
    perform (guard.step);
    acre_test_wait_until (acre_tree_stamp (live->scan->tree, ACRE_ROOT) != stamp &&
                          matches_the_disk (&guard));
  }
  g_signal_handler_disconnect (live->scan->store, handler);
}

static void
test_exfat (void)
{
  static const Step steps[] = {
    { 'a', "SAVE.DAT" },
    { 'c', "save.dat" },
    { 'a', "äRGER" },
    { 'c', "New", .listed = "New" },
    { 'm', "Save.dat", "sAVE.dat", "sAVE.dat", "Save.dat" },
    { 'm', "NEW", "Newer", "Newer", "New" },
    { 'm', "Newer", "SAVE.DAT", "SAVE.DAT", "sAVE.dat" },
    { 'r', "ÄRGER" },
    { 'm', "Folder", "FOLDER", "FOLDER", "Folder" },
    { 'a', "FOLDER/INNER" },
    { 'd', "Empty", .listed = "Empty" },
    { 'r', "EMPTY" },
  };
  g_autoptr (AcreTestDisk) disk = acre_test_disk_new ("exfat", 16);

  if (disk == NULL)
    return;
  acre_test_write (disk->path, "Save.dat", 10000);
  acre_test_write (disk->path, "Ärger", 200);
  acre_test_write (disk->path, "Folder/inner", 300);
  g_assert_no_errno (chdir (disk->path));
  follow (disk->path, steps, G_N_ELEMENTS (steps));
  g_assert_no_errno (chdir ("/"));
}

static void
test_short_names_and_dots (void)
{
  static const Step steps[] = {
    { 'a', "LONGFI~1" },
    { 'a', "Long.name." },
    { 'c', "dotted..", .listed = "dotted" },
    { 'c', "other", .listed = "other" },
    { 'm', "other", "LONGFI~1" },
    { 'm', "dotted", "long.name." },
    { 'm', "LONGFI~1", "renamed", "renamed", "Longfilename" },
    { 'm', "renamed", "again.", "again", "renamed" },
    { 'r', "AGAIN." },
  };
  g_autofree char *top = enter_new_folder ();
  g_autofree char *root = g_build_filename (top, "fat", NULL);
  g_autoptr (GSubprocess) server = NULL;

  acre_test_write (top, "source/Longfilename", 10000);
  acre_test_write (top, "source/Long.name", 200);
  server = mount_fat ("source", root);
  if (server == NULL)
    return;
  g_assert_no_errno (chdir (root));
  follow (root, steps, G_N_ELEMENTS (steps));
  g_assert_no_errno (chdir (top));
  unmount_mirror (server, root);
}

/* On XFS it takes a look at the folder to know that the case matters. */
static void
test_both_cases_where_they_differ (void)
{
  static const Step steps[] = {
    { 'c', "SAVE.DAT", .listed = "SAVE.DAT" },
    { 'c', "ärger", .listed = "ärger" },
    { 'm', "ärger", "save.dat", "save.dat" },
    { 'a', "Save.dat" },
    { 'r', "SAVE.DAT" },
  };
  g_autoptr (AcreTestDisk) disk = acre_test_disk_new ("xfs", 300);

  if (disk == NULL)
    return;
  acre_test_write (disk->path, "Save.dat", 10000);
  acre_test_write (disk->path, "Ärger", 200);
  g_assert_no_errno (chdir (disk->path));
  follow (disk->path, steps, G_N_ELEMENTS (steps));
  g_assert_no_errno (chdir ("/"));
}

int
main (int argc, char **argv)
{
  acre_test_allow_disks ();
  enter_namespace (FALSE);
  g_setenv ("GIO_USE_VFS", "local", TRUE);
  acre_test_init (&argc, &argv);

  g_test_add_func ("/spellings/exfat", test_exfat);
  g_test_add_func ("/spellings/short-names-and-dots", test_short_names_and_dots);
  g_test_add_func ("/spellings/both-cases-where-they-differ", test_both_cases_where_they_differ);
  return acre_test_run ();
}
