/* Runs a survey on several threads, depth first, and sends what they find to a keeper in batches. */

#include "scan/walk.h"

#include <sys/resource.h>

/* Entries in a batch. Each batch wakes the keeper's thread, and holds it for about a microsecond an entry. */
#define BATCH_LENGTH 1024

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
  guint read_ahead;
  AcreBatchFunc func;
  gpointer data;

  GMutex lock; /* guards all below */
  GCond wake;
  AcreKeeper *keeper; /* NULL once stopped */
  GPtrArray *stack;   /* of visits with a step to take */
  AcreChunk *outbox, **outbox_end;
  guint outbox_length;
  guint backlog; /* entries that were read and are not yet in the tree */
  guint n_workers, wanted_workers, max_workers;
  guint n_stepping;
  guint n_waiting;
};

typedef struct {
  AcreBatch batch;
  AcreWalk *walk;
  guint length;
} Parcel;

typedef struct {
  AcreWalk *walk;
  AcreScanListing listing;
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
  g_ptr_array_unref (walk->stack);
  g_mutex_clear (&walk->lock);
  g_cond_clear (&walk->wake);
}

static void
walk_unref (AcreWalk *walk)
{
  g_atomic_rc_box_release_full (walk, walk_clear);
}

static void
free_chunks (AcreWalk *walk, AcreChunk *chunks)
{
  while (chunks != NULL) {
    AcreChunk *chunk = chunks;

    chunks = chunk->next;
    if (chunk->last && chunk->visit->ticket != NULL)
      walk->survey.hooks.end_read (walk->survey.hooks.registry, chunk->visit->ticket);
    acre_chunk_free (chunk);
  }
}

static void
parcel_free (gpointer data)
{
  Parcel *parcel = data;
  AcreWalk *walk = parcel->walk;

  free_chunks (walk, parcel->batch.chunks);
  g_clear_error (&parcel->batch.error);

  g_mutex_lock (&walk->lock);
  if (walk->backlog >= walk->read_ahead)
    g_cond_broadcast (&walk->wake);
  walk->backlog -= parcel->length;
  g_mutex_unlock (&walk->lock);

  walk_unref (walk);
  g_free (parcel);
}

static void
parcel_arrive (AcreTree *tree, gpointer data)
{
  Parcel *parcel = data;

  /* Only this thread stops a walk, so it may look without the lock. */
  if (parcel->walk->keeper != NULL)
    parcel->walk->func (tree, &parcel->batch, parcel->walk->data);
}

static AcreChunk *
take_outbox_locked (AcreWalk *walk)
{
  walk->outbox_end = &walk->outbox;
  walk->outbox_length = 0;
  return g_steal_pointer (&walk->outbox);
}

/* Takes the error. */
static void
send_locked (AcreWalk *walk, gboolean is_final, GError *error)
{
  Parcel *parcel;

  if (walk->keeper == NULL) {
    free_chunks (walk, take_outbox_locked (walk));
    g_clear_error (&error);
    return;
  }

  parcel = g_new (Parcel, 1);
  parcel->walk = g_atomic_rc_box_acquire (walk);
  parcel->length = walk->outbox_length;
  parcel->batch = (AcreBatch){ take_outbox_locked (walk), is_final, error };
  acre_keeper_edit (walk->keeper, parcel_arrive, parcel, parcel_free);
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

static void
share_work_locked (AcreWalk *walk)
{
  if (walk->stack->len == 0 || walk->backlog >= walk->read_ahead)
    return;
  if (walk->n_waiting > 0)
    g_cond_signal (&walk->wake);
  else if (walk->n_workers < walk->wanted_workers)
    add_worker_locked (walk);
}

/* The chunk is in the outbox before any worker can enter its folders. Returns whether it was the visit's
 * last; the chunk itself may be gone by then. */
static gboolean
submit_locked (AcreWalk *walk, AcreChunk *chunk)
{
  AcreVisit *visit = chunk->visit;
  gboolean last = --visit->n_steps == 0;

  chunk->first = !visit->delivered;
  chunk->last = last;
  visit->delivered = TRUE;
  for (guint i = chunk->n_records; i-- > 0;)
    if (chunk->records[i].visit != NULL)
      g_ptr_array_add (walk->stack, acre_visit_ref (chunk->records[i].visit));

  *walk->outbox_end = chunk;
  walk->outbox_end = &chunk->next;
  walk->outbox_length += chunk->n_records + 1;
  walk->backlog += chunk->n_records + 1;
  if (walk->outbox_length >= BATCH_LENGTH || walk->keeper == NULL)
    send_locked (walk, FALSE, NULL);
  return last;
}

/* Lets another worker list on while this one measures. */
static void
pass_on (AcreWalk *walk, AcreVisit *visit)
{
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&walk->lock);

  visit->n_steps++;
  g_ptr_array_add (walk->stack, acre_visit_ref (visit));
  share_work_locked (walk);
}

/* In a narrow, deep tree there is only ever one folder to enter. Handing it over before the files beside it
 * are measured keeps a second worker busy. */
static void
send_folders_ahead (AcreWalk *walk, AcreVisit *visit, AcreScanListing *listing)
{
  guint n_files = listing->n_records;
  AcreChunk *chunk;

  for (guint i = n_files; i-- > 0;) {
    AcreRecord record = listing->records[i];

    if (record.entry.kind == ACRE_KIND_FOLDER) {
      listing->records[i] = listing->records[--n_files];
      listing->records[n_files] = record;
    }
  }
  if (n_files < SPLIT_LENGTH || n_files == listing->n_records)
    return;

  acre_survey_measure (&walk->survey, visit, listing, n_files);
  chunk = acre_chunk_new (visit, listing, n_files);

  g_mutex_lock (&walk->lock);
  visit->n_steps++;
  submit_locked (walk, chunk);
  share_work_locked (walk);
  g_mutex_unlock (&walk->lock);
}

static AcreChunk *
read_chunk (Worker *worker, AcreVisit *visit, gboolean work_is_scarce)
{
  AcreWalk *walk = worker->walk;

  if (!g_cancellable_is_cancelled (walk->survey.cancellable)) {
    if (acre_survey_list (&walk->survey, visit, &worker->listing))
      pass_on (walk, visit);
    else if (work_is_scarce && visit->descends)
      send_folders_ahead (walk, visit, &worker->listing);
    acre_survey_measure (&walk->survey, visit, &worker->listing, 0);
  }
  return acre_chunk_new (visit, &worker->listing, 0);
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

/* Takes the visit. */
static void
step (Worker *worker, AcreVisit *visit, gboolean work_is_scarce)
{
  AcreWalk *walk = worker->walk;
  gint64 start = g_get_monotonic_time ();
  AcreChunk *chunk = read_chunk (worker, visit, work_is_scarce);
  gboolean waited = had_to_wait (worker, g_get_monotonic_time () - start, chunk->n_records);
  gboolean last;

  g_mutex_lock (&walk->lock);
  if (waited && walk->wanted_workers < walk->max_workers)
    walk->wanted_workers++;
  last = submit_locked (walk, chunk);
  g_mutex_unlock (&walk->lock);

  if (last)
    acre_survey_finish (&walk->survey, visit);
  acre_visit_unref (visit);
}

/* NULL once there will be no more. A stopped walk still empties its stack, so that every folder is closed,
 * and closed by a worker. */
static AcreVisit *
wait_for_visit_locked (Worker *worker)
{
  AcreWalk *walk = worker->walk;

  while (walk->stack->len == 0 || (walk->backlog >= walk->read_ahead && walk->keeper != NULL)) {
    if (walk->stack->len == 0 && walk->n_stepping == 0)
      return NULL;
    walk->n_waiting++;
    g_cond_wait (&walk->wake, &walk->lock);
    walk->n_waiting--;
    worker->was_slow = FALSE;
  }
  return g_ptr_array_steal_index (walk->stack, walk->stack->len - 1);
}

/* Returns whether this worker was the last to leave. */
static gboolean
take_steps (AcreWalk *walk)
{
  Worker worker = { .walk = walk };
  AcreVisit *visit;
  gboolean last;

  g_mutex_lock (&walk->lock);
  while ((visit = wait_for_visit_locked (&worker)) != NULL) {
    gboolean work_is_scarce = walk->stack->len == 0;

    walk->n_stepping++;
    share_work_locked (walk);
    g_mutex_unlock (&walk->lock);
    step (&worker, visit, work_is_scarce);
    g_mutex_lock (&walk->lock);
    walk->n_stepping--;
  }
  last = --walk->n_workers == 0;
  g_cond_broadcast (&walk->wake);
  g_mutex_unlock (&walk->lock);

  acre_scan_listing_clear (&worker.listing);
  return last;
}

static void
conclude (AcreWalk *walk, GError *error)
{
  acre_survey_finish (&walk->survey, walk->root);

  g_mutex_lock (&walk->lock);
  send_locked (walk, TRUE, error);
  g_mutex_unlock (&walk->lock);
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

/* Each worker holds up to two descriptors. */
static guint
affordable_workers (void)
{
  struct rlimit limit;

  return getrlimit (RLIMIT_NOFILE, &limit) == 0 ? CLAMP (limit.rlim_cur / 16, MIN_WORKERS, MAX_WORKERS)
                                                : MIN_WORKERS;
}

AcreWalk *
acre_walk_new (
    const AcreSurvey *survey, guint read_ahead, AcreKeeper *keeper, AcreBatchFunc func, gpointer data)
{
  AcreWalk *walk = g_atomic_rc_box_new0 (AcreWalk);

  walk->survey = *survey;
  walk->root = acre_visit_new (NULL, "");
  walk->read_ahead = MAX (read_ahead, 2 * BATCH_LENGTH);
  walk->func = func;
  walk->data = data;
  g_mutex_init (&walk->lock);
  g_cond_init (&walk->wake);
  walk->keeper = keeper;
  walk->stack = g_ptr_array_new ();
  walk->outbox_end = &walk->outbox;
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
acre_walk_flush (AcreWalk *walk)
{
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&walk->lock);

  if (walk->outbox != NULL)
    send_locked (walk, FALSE, NULL);
}

void
acre_walk_stop (AcreWalk *walk)
{
  g_mutex_lock (&walk->lock);
  walk->keeper = NULL;
  send_locked (walk, FALSE, NULL);
  g_cond_broadcast (&walk->wake);
  g_mutex_unlock (&walk->lock);

  g_cancellable_cancel (walk->survey.cancellable);
  walk_unref (walk);
}
