/* Runs a survey on several threads, depth first. */

#include "scan/walk.h"

#include <sys/resource.h>

/* A walk starts with a worker for each core, within these bounds. It adds more while they wait for a disk or
 * a network, since those answer many requests as fast as one. */
#define MIN_WORKERS 2
#define MAX_BUSY_WORKERS 8
#define MAX_WORKERS 16

/* A step that takes longer than this for each entry is worth a system call, to ask whether it had to wait. */
#define SLOW_ENTRY_US 8
#define SLOW_STEP_US 100

/* Fewer sleeps than this in a step may be on the walk's own locks, which more workers would make worse. */
#define MIN_SLEEPS 4

/* The files that make it worth sending a folder's subfolders ahead, for an idle worker. */
#define SPLIT_LENGTH 8

struct _AcreWalk {
  AcreSurvey survey;
  AcreVisit *root;
  AcreOutbox *outbox;

  GMutex lock; /* guards all below */
  GCond wake;
  GPtrArray *stack;       /* of visits to begin */
  GPtrArray *half_listed; /* of visits to go on with, each of which holds a descriptor */
  guint n_workers, wanted_workers, max_workers;
  guint n_stepping;
  guint n_waiting;
};

typedef struct {
  AcreWalk *walk;
  AcreScanListing listing;
  GPtrArray *found;  /* visits for the stack, whose records are in the outbox */
  gboolean was_slow; /* the last step; then the thread had slept so often, and read so many blocks */
  long n_sleeps, n_blocks;
} Worker;

static void work (gpointer data, gpointer user_data);

static void
walk_clear (gpointer data)
{
  AcreWalk *walk = data;

  acre_survey_clear (&walk->survey);
  acre_visit_unref (walk->root);
  acre_outbox_unref (walk->outbox);
  g_ptr_array_unref (walk->stack);
  g_ptr_array_unref (walk->half_listed);
  g_mutex_clear (&walk->lock);
  g_cond_clear (&walk->wake);
}

static void
walk_unref (AcreWalk *walk)
{
  g_atomic_rc_box_release_full (walk, walk_clear);
}

/* The pool has no limit, so that threads that hang in one walk never hold up another. */
static void
add_worker_locked (AcreWalk *walk)
{
  static gsize initialized;
  static GThreadPool *pool;

  if (g_once_init_enter (&initialized)) {
    pool = g_thread_pool_new (work, NULL, -1, FALSE, NULL);
    g_once_init_leave (&initialized, TRUE);
  }
  walk->n_workers++;
  g_thread_pool_push (pool, g_atomic_rc_box_acquire (walk), NULL);
}

static gboolean
has_work_locked (const AcreWalk *walk)
{
  return walk->stack->len > 0 || walk->half_listed->len > 0;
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

/* Returns whether it was the visit's last chunk. */
static gboolean
submit (Worker *worker, AcreVisit *visit, guint start)
{
  AcreScanListing *listing = &worker->listing;

  for (guint i = listing->n_records; i-- > start;)
    if (listing->records[i].visit != NULL)
      g_ptr_array_add (worker->found, acre_visit_ref (listing->records[i].visit));
  return acre_outbox_put (worker->walk->outbox, visit, listing, start);
}

static void
stack_found_locked (Worker *worker)
{
  g_ptr_array_extend (worker->walk->stack, worker->found, NULL, NULL);
  g_ptr_array_set_size (worker->found, 0);
}

/* Lets another worker list on while this one measures. */
static void
pass_on (AcreWalk *walk, AcreVisit *visit)
{
  acre_outbox_expect (walk->outbox, visit);

  g_mutex_lock (&walk->lock);
  g_ptr_array_add (walk->half_listed, acre_visit_ref (visit));
  share_work_locked (walk);
  g_mutex_unlock (&walk->lock);
}

/* In a narrow, deep tree there is only ever one folder to enter. Handing it over before the files beside it
 * are measured keeps a second worker busy. */
static void
send_folders_ahead (Worker *worker, AcreVisit *visit)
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

  acre_survey_measure (&worker->walk->survey, visit, listing, n_files);
  acre_outbox_expect (worker->walk->outbox, visit);
  submit (worker, visit, n_files);

  g_mutex_lock (&worker->walk->lock);
  stack_found_locked (worker);
  share_work_locked (worker->walk);
  g_mutex_unlock (&worker->walk->lock);
}

static void
read_some (Worker *worker, AcreVisit *visit, gboolean work_is_scarce)
{
  const AcreSurvey *survey = &worker->walk->survey;

  if (g_cancellable_is_cancelled (survey->cancellable))
    return;
  if (acre_survey_list (survey, visit, &worker->listing))
    pass_on (worker->walk, visit);
  else if (work_is_scarce && visit->descends)
    send_folders_ahead (worker, visit);
  acre_survey_measure (survey, visit, &worker->listing, 0);
}

/* Being pushed off a core by other programs makes a step slow too, but does not count as sleep. */
static gboolean
had_to_wait (Worker *worker, gint64 elapsed, guint n_entries)
{
  const Worker before = *worker;
  struct rusage usage;

  worker->was_slow =
      elapsed >= SLOW_STEP_US + (gint64) SLOW_ENTRY_US * n_entries && getrusage (RUSAGE_THREAD, &usage) == 0;
  if (!worker->was_slow)
    return FALSE;
  worker->n_sleeps = usage.ru_nvcsw;
  worker->n_blocks = usage.ru_inblock;
  return before.was_slow &&
         (worker->n_blocks > before.n_blocks || worker->n_sleeps - before.n_sleeps >= MIN_SLEEPS);
}

/* Takes the visit. Returns whether the worker had to wait for the disk. */
static gboolean
step (Worker *worker, AcreVisit *visit, gboolean work_is_scarce)
{
  AcreWalk *walk = worker->walk;
  gint64 start = g_get_monotonic_time ();
  gboolean waited;

  read_some (worker, visit, work_is_scarce);
  waited = had_to_wait (worker, g_get_monotonic_time () - start, worker->listing.n_records);
  if (submit (worker, visit, 0))
    acre_survey_finish (&walk->survey, visit);
  acre_visit_unref (visit);
  if (acre_outbox_wait_for_room (walk->outbox))
    worker->was_slow = FALSE;
  return waited;
}

/* NULL once there will be no more. A stopped walk still empties its stack, so that every folder is closed,
 * and closed by a worker. */
static AcreVisit *
wait_for_visit_locked (Worker *worker)
{
  AcreWalk *walk = worker->walk;
  GPtrArray *source;

  while (!has_work_locked (walk)) {
    if (walk->n_stepping == 0)
      return NULL;
    walk->n_waiting++;
    g_cond_wait (&walk->wake, &walk->lock);
    walk->n_waiting--;
    worker->was_slow = FALSE;
  }
  /* Going down first keeps the stack short, for as long as there are descriptors to leave open above. */
  source = walk->stack->len == 0 || walk->half_listed->len > walk->max_workers - MIN_WORKERS
               ? walk->half_listed
               : walk->stack;
  return g_ptr_array_steal_index (source, source->len - 1);
}

/* Returns whether this worker was the last to leave. */
static gboolean
take_steps (AcreWalk *walk)
{
  Worker worker = { .walk = walk, .found = g_ptr_array_new () };
  AcreVisit *visit;
  gboolean last;

  g_mutex_lock (&walk->lock);
  while ((visit = wait_for_visit_locked (&worker)) != NULL) {
    gboolean work_is_scarce = !has_work_locked (walk), waited;

    walk->n_stepping++;
    share_work_locked (walk);
    g_mutex_unlock (&walk->lock);
    waited = step (&worker, visit, work_is_scarce);
    g_mutex_lock (&walk->lock);
    walk->n_stepping--;
    stack_found_locked (&worker);
    if (waited && walk->wanted_workers < walk->max_workers)
      walk->wanted_workers++;
  }
  last = --walk->n_workers == 0;
  g_cond_broadcast (&walk->wake);
  g_mutex_unlock (&walk->lock);

  acre_scan_listing_clear (&worker.listing);
  g_ptr_array_unref (worker.found);
  return last;
}

static void
conclude (AcreWalk *walk, GError *error)
{
  acre_survey_finish (&walk->survey, walk->root);
  acre_outbox_conclude (walk->outbox, error);
}

static void
drop_starts (AcreWalk *walk)
{
  while (walk->stack->len > 0) {
    AcreVisit *visit = g_ptr_array_steal_index (walk->stack, walk->stack->len - 1);

    acre_survey_finish (&walk->survey, visit);
    acre_visit_unref (visit);
  }
}

static void
work (gpointer data, gpointer user_data)
{
  AcreWalk *walk = data;
  GError *error = NULL;

  /* The first worker is alone until the root is open. */
  if (!walk->root->opened) {
    if (!acre_survey_open_root (&walk->survey, walk->root, &error)) {
      drop_starts (walk);
      conclude (walk, error);
      walk_unref (walk);
      return;
    }
    walk->root->opened = TRUE;
  }

  if (take_steps (walk)) {
    if (!g_cancellable_is_cancelled (walk->survey.cancellable))
      acre_survey_check_root (&walk->survey, &error);
    conclude (walk, error);
  }
  walk_unref (walk);
}

/* Each worker holds up to two descriptors, and accounts for up to two folders that are half listed. */
static guint
affordable_workers (void)
{
  struct rlimit limit;

  return getrlimit (RLIMIT_NOFILE, &limit) == 0 ? CLAMP (limit.rlim_cur / 16, MIN_WORKERS, MAX_WORKERS)
                                                : MIN_WORKERS;
}

AcreWalk *
acre_walk_new (const AcreSurvey *survey, AcreOutbox *outbox)
{
  AcreWalk *walk = g_atomic_rc_box_new0 (AcreWalk);

  walk->survey = *survey;
  walk->root = acre_visit_new (NULL, "");
  walk->outbox = acre_outbox_ref (outbox);
  g_mutex_init (&walk->lock);
  g_cond_init (&walk->wake);
  walk->stack = g_ptr_array_new ();
  walk->half_listed = g_ptr_array_new ();
  walk->max_workers = affordable_workers ();
  walk->wanted_workers =
      CLAMP (g_get_num_processors (), MIN_WORKERS, MIN (MAX_BUSY_WORKERS, walk->max_workers));
  return walk;
}

AcreVisit *
acre_walk_add_start (AcreWalk *walk, const char *relative_path)
{
  AcreVisit *visit = acre_visit_new (walk->root, relative_path);

  visit->is_start = TRUE;
  g_ptr_array_add (walk->stack, visit);
  return visit;
}

void
acre_walk_start (AcreWalk *walk)
{
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&walk->lock);

  add_worker_locked (walk);
}

const AcreSurvey *
acre_walk_get_survey (const AcreWalk *walk)
{
  return &walk->survey;
}

void
acre_walk_stop (AcreWalk *walk)
{
  acre_outbox_close (walk->outbox);
  g_cancellable_cancel (walk->survey.cancellable);
  walk_unref (walk);
}
