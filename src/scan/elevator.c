/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Queues the folders of each spinning disk by their position, and hands them out in sweeps from low to high.
 */

#include "scan/elevator.h"

/* A sweep advances on a broad front, and every folder with unread ones below it keeps its job. Beyond this
 * many jobs, plus one for so many entries read, subtrees are finished first. More jobs make shorter seeks. */
#define MIN_JOBS 2304
#define ENTRIES_PER_JOB 40

/* So many subfolders of one folder are worth sorting, and their jobs exist anyway. */
#define MIN_SORTED 32

typedef struct {
  guint64 device;
  AcreDiskProfile profile;
  GTree *sorted;       /* set of AcreFolderJob, by position */
  GPtrArray *urgent;   /* a stack of jobs that go first */
  AcreFolderJob *head; /* a key with only a position, which sorts before the jobs there */
  guint n_readers;
} Disk;

struct _AcreElevator {
  GArray *disks; /* of Disk: those that the scan has had to read from */
  guint64 n_entries;
};

static int
compare_positions (gconstpointer a, gconstpointer b, gpointer head)
{
  const AcreFolderJob *first = a, *second = b;

  if (first->position != second->position)
    return first->position < second->position ? -1 : 1;
  if (a == head)
    return -1;
  return ((guintptr) a > (guintptr) b) - ((guintptr) a < (guintptr) b);
}

static void
disk_clear (gpointer data)
{
  Disk *disk = data;

  g_tree_unref (disk->sorted);
  g_free (disk->head);
  g_ptr_array_unref (disk->urgent);
}

AcreElevator *
acre_elevator_new (void)
{
  AcreElevator *elevator = g_new0 (AcreElevator, 1);

  elevator->disks = g_array_new (FALSE, FALSE, sizeof (Disk));
  g_array_set_clear_func (elevator->disks, disk_clear);
  return elevator;
}

void
acre_elevator_free (AcreElevator *elevator)
{
  g_array_unref (elevator->disks);
  g_free (elevator);
}

static Disk *
find_disk (const AcreElevator *elevator, guint64 device)
{
  for (guint i = 0; i < elevator->disks->len; i++)
    if (g_array_index (elevator->disks, Disk, i).device == device)
      return &g_array_index (elevator->disks, Disk, i);
  return NULL;
}

static Disk *
add_disk (AcreElevator *elevator, guint64 device)
{
  Disk disk = { .device = device, .urgent = g_ptr_array_new (), .head = g_new0 (AcreFolderJob, 1) };

  disk.sorted = g_tree_new_with_data (compare_positions, disk.head);
  acre_disk_profile_init (&disk.profile, acre_device_says_rotational (device));
  g_array_append_val (elevator->disks, disk);
  return &g_array_index (elevator->disks, Disk, elevator->disks->len - 1);
}

gboolean
acre_elevator_wants (const AcreElevator *elevator, guint64 device)
{
  const Disk *disk = find_disk (elevator, device);

  return disk != NULL && disk->profile.is_ordered;
}

void
acre_elevator_push (AcreElevator *elevator, AcreFolderJob *job, guint n_found)
{
  Disk *disk = find_disk (elevator, job->entry.device);

  if (n_found < MIN_SORTED && acre_folder_job_count_all () > MIN_JOBS + elevator->n_entries / ENTRIES_PER_JOB)
    g_ptr_array_add (disk->urgent, job);
  else
    g_tree_insert (disk->sorted, job, NULL);
}

static Disk *
find_ready_disk (const AcreElevator *elevator)
{
  for (guint i = 0; i < elevator->disks->len; i++) {
    Disk *disk = &g_array_index (elevator->disks, Disk, i);

    if ((disk->urgent->len > 0 || g_tree_nnodes (disk->sorted) > 0) &&
        disk->n_readers < acre_disk_profile_get_max_readers (&disk->profile))
      return disk;
  }
  return NULL;
}

gboolean
acre_elevator_can_pop (const AcreElevator *elevator)
{
  return find_ready_disk (elevator) != NULL;
}

AcreFolderJob *
acre_elevator_pop (AcreElevator *elevator)
{
  Disk *disk = find_ready_disk (elevator);
  AcreFolderJob *job;
  GTreeNode *next;

  disk->n_readers++;
  if (disk->urgent->len > 0)
    return g_ptr_array_steal_index (disk->urgent, disk->urgent->len - 1);

  /* A disk reads ahead, so going on is cheap and going back is not. */
  next = g_tree_lower_bound (disk->sorted, disk->head);
  job = g_tree_node_key (next != NULL ? next : g_tree_node_first (disk->sorted));
  g_tree_remove (disk->sorted, job);
  disk->head->position = job->position;
  return job;
}

void
acre_elevator_end_step (
    AcreElevator *elevator, guint64 device, gboolean was_popped, const AcreStepCost *cost, guint n_entries)
{
  Disk *disk = find_disk (elevator, device);
  gboolean was_ordered;

  elevator->n_entries += n_entries;
  if (disk == NULL && !cost->read)
    return;
  if (disk == NULL)
    disk = add_disk (elevator, device);
  disk->n_readers -= was_popped;
  was_ordered = disk->profile.is_ordered;
  acre_disk_profile_add_step (&disk->profile, cost);
  if (disk->profile.is_ordered != was_ordered)
    g_debug ("Device %" G_GUINT64_FORMAT " is read %s", device,
             was_ordered ? "depth first" : "in the order of the disk");
}
