/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Runs the folder jobs of one scan on several threads, depth first, or in the order of a spinning disk. */

#include "config.h"

#include "scan/walk.h"

#include <glib/gi18n.h>
#include <sys/resource.h>

#include "scan/elevator.h"
#include "system/threads.h"

/* A walk starts with a worker for each core, within these bounds. It adds more while they block on I/O, since
 * disks and networks serve concurrent requests about as fast as one. */
#define MIN_WORKERS 2
#define MAX_BUSY_WORKERS 8
#define MAX_WORKERS 16

/* After a step that takes longer than this, per entry plus per step, getrusage() is asked whether it blocked
 * on I/O. */
#define SLOW_ENTRY_US 8
#define SLOW_STEP_US 100

/* Fewer voluntary context switches in a step may be contention on the walk's own locks, which more workers
 * would worsen. */
#define MIN_SLEEPS 4

/* A folder with at least this many files queues its subfolders first, for an idle worker. */
#define SPLIT_LENGTH 8

/* On a spinning disk so many entries are sorted at once. More means fewer passes over the inodes of a large
 * folder, and more memory meanwhile. A worker keeps the space only for the second number. */
#define SORTED_LENGTH 2048
#define KEPT_LENGTH 256

/* How long to wait for a first thread, as one of an earlier walk may be about to become free. */
#define THREAD_ATTEMPTS 10
#define THREAD_RETRY_US 5000

struct _AcreWalk {
  AcreScanContext context;
  AcreFolderJob *root;
  AcreBatchQueue *queue;

  GMutex lock; /* guards all below */
  GCond wake;
  GPtrArray *stack;       /* of jobs that have not started */
  GPtrArray *half_listed; /* of partly listed jobs, each of which holds a descriptor */
  AcreElevator *elevator; /* with the jobs that have a position */
  gboolean lacks_threads;
  guint n_workers, wanted_workers, max_workers;
  guint n_stepping;
  guint n_waiting;
};

typedef struct {
  AcreWalk *walk;
  AcreScanListing listing;
  GPtrArray *found; /* jobs for the stack, whose records have been pushed */
  guint n_entries;  /* submitted in this step */
  gboolean disk_is_ordered;
  gboolean has_usage; /* the counts below are from getrusage() after the last step */
  long n_sleeps, n_blocks;
} Worker;

static void work (gpointer data);

static void
walk_clear (gpointer data)
{
  AcreWalk *walk = data;

  acre_scan_context_clear (&walk->context);
  acre_folder_job_unref (walk->root);
  acre_batch_queue_unref (walk->queue);
  g_ptr_array_unref (walk->stack);
  g_ptr_array_unref (walk->half_listed);
  acre_elevator_free (walk->elevator);
  g_mutex_clear (&walk->lock);
  g_cond_clear (&walk->wake);
}

static void
walk_unref (AcreWalk *walk)
{
  g_atomic_rc_box_release_full (walk, walk_clear);
}

/* If the system allows no further thread, the walk goes on with those that it has. */
static gboolean
add_worker_locked (AcreWalk *walk)
{
  if (acre_try_run_in_thread (work, g_atomic_rc_box_acquire (walk))) {
    walk->n_workers++;
    return TRUE;
  }
  walk->wanted_workers = MAX (walk->n_workers, 1);
  walk->max_workers = MAX (walk->n_workers, MIN_WORKERS);
  walk->lacks_threads = TRUE;
  walk_unref (walk);
  return FALSE;
}

static gboolean
has_work_locked (const AcreWalk *walk)
{
  return walk->stack->len > 0 || walk->half_listed->len > 0 || acre_elevator_can_pop (walk->elevator);
}

static void
share_work_locked (AcreWalk *walk)
{
  if (!has_work_locked (walk))
    return;
  if (walk->n_waiting > 0)
    g_cond_signal (&walk->wake);
  else if (walk->n_workers < walk->wanted_workers)
    add_worker_locked (walk);
}

/* Returns whether it was the job's last chunk. */
static gboolean
submit (Worker *worker, AcreFolderJob *job, guint start)
{
  AcreScanListing *listing = &worker->listing;

  for (guint i = listing->n_records; i-- > start;)
    if (listing->records[i].job != NULL)
      g_ptr_array_add (worker->found, acre_folder_job_ref (listing->records[i].job));
  worker->n_entries += listing->n_records - start;
  return acre_batch_queue_push (worker->walk->queue, job, listing, start);
}

static void
queue_found_locked (Worker *worker)
{
  for (guint i = 0; i < worker->found->len; i++) {
    AcreFolderJob *job = worker->found->pdata[i];

    if (job->position != 0)
      acre_elevator_push (worker->walk->elevator, job, worker->found->len);
    else
      g_ptr_array_add (worker->walk->stack, job);
  }
  g_ptr_array_set_size (worker->found, 0);
}

/* Lets another worker continue the listing while this one measures the names that it has. */
static void
requeue_listing (AcreWalk *walk, AcreFolderJob *job)
{
  acre_batch_queue_expect_chunk (walk->queue, job);

  g_mutex_lock (&walk->lock);
  g_ptr_array_add (walk->half_listed, acre_folder_job_ref (job));
  share_work_locked (walk);
  g_mutex_unlock (&walk->lock);
}

/* In a narrow, deep tree there is only ever one folder to enter. Handing it over before the files beside it
 * are measured keeps a second worker busy. */
static void
submit_folders_first (Worker *worker, AcreFolderJob *job)
{
  AcreScanListing *listing = &worker->listing;
  guint n_files = listing->n_records;

  for (guint i = n_files; i-- > 0;) {
    AcreRecord record = listing->records[i];

    if (record.entry.kind == ACRE_KIND_FOLDER) {
      listing->records[i] = listing->records[--n_files];
      listing->records[n_files] = record;
    }
  }
  if (n_files < SPLIT_LENGTH || n_files == listing->n_records)
    return;

  acre_scan_context_measure (&worker->walk->context, job, listing, n_files);
  acre_batch_queue_expect_chunk (worker->walk->queue, job);
  submit (worker, job, n_files);

  g_mutex_lock (&worker->walk->lock);
  queue_found_locked (worker);
  share_work_locked (worker->walk);
  g_mutex_unlock (&worker->walk->lock);
}

static void
read_some (Worker *worker, AcreFolderJob *job, gboolean no_other_work)
{
  const AcreScanContext *context = &worker->walk->context;

  if (g_cancellable_is_cancelled (context->cancellable))
    return;
  if (acre_scan_context_list (context, job, &worker->listing))
    requeue_listing (worker->walk, job);
  else if (no_other_work && job->recursive)
    submit_folders_first (worker, job);
  acre_scan_context_measure (context, job, &worker->listing, 0);
}

static void
locate_subfolders (Worker *worker, guint64 device)
{
  for (guint i = 0; i < worker->listing.n_records; i++) {
    AcreFolderJob *child = worker->listing.records[i].job;

    if (child != NULL && child->entry.device == device)
      child->position = worker->walk->context.reader->locate (child);
  }
}

/* For a spinning disk: one worker reads the whole folder, and measures its entries in the order of their
 * inodes. The last chunk stays in the listing. */
static void
read_in_order (Worker *worker, AcreFolderJob *job)
{
  const AcreScanContext *context = &worker->walk->context;
  guint64 device = job->entry.device;

  while (!g_cancellable_is_cancelled (context->cancellable)) {
    gboolean more;

    do
      more = acre_scan_context_list (context, job, &worker->listing);
    while (more && worker->listing.n_records < SORTED_LENGTH);
    acre_scan_listing_sort (&worker->listing);
    acre_scan_context_measure (context, job, &worker->listing, 0);
    if (worker->disk_is_ordered)
      locate_subfolders (worker, device);
    if (!more)
      return;
    acre_batch_queue_expect_chunk (worker->walk->queue, job);
    submit (worker, job, 0);
    acre_batch_queue_wait_for_capacity (worker->walk->queue);
  }
}

/* Reads the thread's counts, and adds their growth to `cost`, unless that is NULL. */
static void
read_usage (Worker *worker, AcreStepCost *cost)
{
  struct rusage usage = { 0 };

  worker->has_usage = getrusage (RUSAGE_THREAD, &usage) == 0;
  if (cost != NULL) {
    cost->n_sleeps = usage.ru_nvcsw - worker->n_sleeps;
    cost->read = usage.ru_inblock > worker->n_blocks;
  }
  worker->n_sleeps = usage.ru_nvcsw;
  worker->n_blocks = usage.ru_inblock;
}

/* Takes the job. The counts cost a system call, so they are read only after slow steps and around ordered
 * ones. Preemption also makes a step slow, but is not a voluntary context switch. */
static void
step (Worker *worker, AcreFolderJob *job, gboolean no_other_work, AcreStepCost *cost)
{
  AcreWalk *walk = worker->walk;
  gboolean in_order = job->position != 0;

  if (in_order && !worker->has_usage)
    read_usage (worker, NULL);
  cost->start = g_get_monotonic_time ();
  if (in_order)
    read_in_order (worker, job);
  else
    read_some (worker, job, no_other_work);
  cost->end = g_get_monotonic_time ();
  if (in_order ||
      cost->end - cost->start >= SLOW_STEP_US + (gint64) SLOW_ENTRY_US * worker->listing.n_records)
    read_usage (worker, worker->has_usage ? cost : NULL);
  else
    worker->has_usage = FALSE;

  if (submit (worker, job, 0))
    acre_scan_context_finish_job (&walk->context, job);
  acre_folder_job_unref (job);
  if (in_order && worker->listing.capacity > KEPT_LENGTH) {
    acre_scan_listing_clear (&worker->listing);
    worker->listing = (AcreScanListing){ 0 };
  }
  if (acre_batch_queue_wait_for_capacity (walk->queue))
    worker->has_usage = FALSE;
}

/* These two take the job, and release the lock while they work on it. */
static void
run_step_locked (Worker *worker, AcreFolderJob *job, guint64 device)
{
  AcreWalk *walk = worker->walk;
  gboolean no_other_work = !has_work_locked (walk), was_popped = job->position != 0;
  AcreStepCost cost = { .n_beside = walk->n_stepping++ };

  share_work_locked (walk);
  g_mutex_unlock (&walk->lock);
  worker->n_entries = 0;
  step (worker, job, no_other_work, &cost);
  g_mutex_lock (&walk->lock);
  walk->n_stepping--;
  if (device != 0)
    acre_elevator_end_step (walk->elevator, device, was_popped, &cost, worker->n_entries);
  queue_found_locked (worker);
  if ((cost.read || cost.n_sleeps >= MIN_SLEEPS) && walk->wanted_workers < walk->max_workers &&
      !walk->lacks_threads)
    walk->wanted_workers++;
}

static void
move_to_elevator_locked (AcreWalk *walk, AcreFolderJob *job)
{
  walk->n_stepping++;
  g_mutex_unlock (&walk->lock);
  job->position = walk->context.reader->locate (job);
  g_mutex_lock (&walk->lock);
  walk->n_stepping--;
  acre_elevator_push (walk->elevator, job, G_MAXUINT);
}

/* 0 unless the job's disk could be read in order. */
static guint64
get_local_device (const AcreWalk *walk, const AcreFolderJob *job)
{
  return walk->context.reader->locate != NULL && !job->remote && !job->is_start ? job->entry.device : 0;
}

/* NULL when the walk is done. A cancelled walk still runs through its jobs, so that every descriptor is
 * closed, and by a worker, since close() may block. */
static AcreFolderJob *
wait_for_job_locked (Worker *worker)
{
  AcreWalk *walk = worker->walk;
  GPtrArray *source;

  while (!has_work_locked (walk)) {
    if (walk->n_stepping == 0)
      return NULL;
    walk->n_waiting++;
    g_cond_wait (&walk->wake, &walk->lock);
    walk->n_waiting--;
    worker->has_usage = FALSE;
  }
  if (walk->stack->len == 0 && walk->half_listed->len == 0)
    return acre_elevator_pop (walk->elevator);
  /* Depth first keeps the stack short, but each partly listed folder holds a descriptor, so their number is
   * bounded. */
  source = walk->stack->len == 0 || walk->half_listed->len > walk->max_workers - MIN_WORKERS
               ? walk->half_listed
               : walk->stack;
  return g_ptr_array_steal_index (source, source->len - 1);
}

/* Returns whether this worker was the last to finish. */
static gboolean
run_worker (AcreWalk *walk)
{
  Worker worker = { .walk = walk, .found = g_ptr_array_new () };
  AcreFolderJob *job;
  gboolean last;

  g_mutex_lock (&walk->lock);
  while ((job = wait_for_job_locked (&worker)) != NULL) {
    guint64 device = get_local_device (walk, job);

    worker.disk_is_ordered = acre_elevator_wants (walk->elevator, device);
    if (worker.disk_is_ordered && job->position == 0 && !job->opened)
      move_to_elevator_locked (walk, job);
    else
      run_step_locked (&worker, job, device);
  }
  last = --walk->n_workers == 0;
  g_cond_broadcast (&walk->wake);
  g_mutex_unlock (&walk->lock);

  acre_scan_listing_clear (&worker.listing);
  g_ptr_array_unref (worker.found);
  return last;
}

static void
finish_walk (AcreWalk *walk, GError *error)
{
  acre_scan_context_finish_job (&walk->context, walk->root);
  acre_batch_queue_finish (walk->queue, error);
}

static void
drop_starts (AcreWalk *walk)
{
  while (walk->stack->len > 0) {
    AcreFolderJob *job = g_ptr_array_steal_index (walk->stack, walk->stack->len - 1);

    acre_scan_context_finish_job (&walk->context, job);
    acre_folder_job_unref (job);
  }
}

static void
work (gpointer data)
{
  AcreWalk *walk = data;
  GError *error = NULL;

  /* The first worker is alone until the root is open. */
  if (!walk->root->opened) {
    if (!acre_scan_context_open_root (&walk->context, walk->root, &error)) {
      drop_starts (walk);
      finish_walk (walk, error);
      walk_unref (walk);
      return;
    }
    walk->root->opened = TRUE;
  }

  if (run_worker (walk)) {
    if (!g_cancellable_is_cancelled (walk->context.cancellable))
      acre_scan_context_check_root (&walk->context, &error);
    finish_walk (walk, error);
  }
  walk_unref (walk);
}

/* Each worker holds up to two descriptors, and accounts for up to two folders that are half listed. */
static guint
max_workers_for_fd_limit (void)
{
  struct rlimit limit;

  return getrlimit (RLIMIT_NOFILE, &limit) == 0 ? CLAMP (limit.rlim_cur / 16, MIN_WORKERS, MAX_WORKERS)
                                                : MIN_WORKERS;
}

/* Once, as it reads a file, and each root and each refresh has a walk. */
static guint
count_cores (void)
{
  static gsize n_cores;

  if (g_once_init_enter (&n_cores))
    g_once_init_leave (&n_cores, g_get_num_processors ());
  return n_cores;
}

AcreWalk *
acre_walk_new (const AcreScanContext *context, AcreBatchQueue *queue)
{
  AcreWalk *walk = g_atomic_rc_box_new0 (AcreWalk);
  guint n_cores = count_cores ();

  walk->context = *context;
  walk->root = acre_folder_job_new (NULL, "");
  walk->queue = acre_batch_queue_ref (queue);
  g_mutex_init (&walk->lock);
  g_cond_init (&walk->wake);
  walk->stack = g_ptr_array_new ();
  walk->half_listed = g_ptr_array_new ();
  walk->elevator = acre_elevator_new ();
  walk->max_workers = max_workers_for_fd_limit ();
  walk->wanted_workers = CLAMP (n_cores, MIN_WORKERS, MIN (MAX_BUSY_WORKERS, walk->max_workers));
  return walk;
}

AcreFolderJob *
acre_walk_add_start (AcreWalk *walk, const char *relative_path)
{
  AcreFolderJob *job = acre_folder_job_new (walk->root, relative_path);

  job->is_start = TRUE;
  g_ptr_array_add (walk->stack, job);
  return job;
}

void
acre_walk_start (AcreWalk *walk)
{
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&walk->lock);

  for (guint attempt = 1; !add_worker_locked (walk); attempt++) {
    if (attempt == THREAD_ATTEMPTS) {
      drop_starts (walk);
      finish_walk (
          walk, g_error_new_literal (G_IO_ERROR, G_IO_ERROR_BUSY, _ ("The system allows no further thread")));
      return;
    }
    g_usleep (THREAD_RETRY_US);
  }
}

const AcreScanContext *
acre_walk_get_context (const AcreWalk *walk)
{
  return &walk->context;
}

void
acre_walk_stop (AcreWalk *walk)
{
  acre_batch_queue_close (walk->queue);
  g_cancellable_cancel (walk->context.cancellable);
  walk_unref (walk);
}
