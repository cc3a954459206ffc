/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Shares the comparing out among threads. Each takes a class of its own while there are any, and then helps
 * with the segments of large files. */

#include "cleanup/compare.h"

#include "cleanup/splitter.h"

/* More threads than cores keep a disk's queue filled. */
#define THREADS_PER_CORE 4
#define MAX_THREADS 16

/* Threads on one class read ahead of a difference that they might have stopped at. */
#define MAX_THREADS_ON_CLASS 4

/* Up to this size a file is read in one go. */
#define SMALL_FILE_BYTES (32 * 1024)
/* The samples that tell most files apart. */
#define SAMPLE_BYTES 4096
/* From this size, the end and the middle are sampled as well as the start. */
#define THREE_SAMPLES_BYTES (512 * 1024)
/* What a thread compares before it shares its findings. A smaller one costs more opening of files. */
#define SEGMENT_BYTES (4 * 1024 * 1024)

/* A class whose first segment is done, and which has more. All but `peers` is under the pool's lock. */
typedef struct {
  AcreSizeClass *peers;
  guint64 next_offset;
  guint n_threads;
} Job;

typedef struct {
  const AcreComparison *comparison;
  guint n_threads, threads_on_class;
  guint next_class; /* atomic */

  GMutex lock;
  GCond changed;
  GPtrArray *jobs;
  guint n_starting; /* threads that may yet add a job */
} Pool;

static gboolean
is_cancelled (const Pool *pool)
{
  return g_cancellable_is_cancelled (pool->comparison->cancellable);
}

static void
settle (const Pool *pool, const AcreSizeClass *peers, guint64 bytes_each)
{
  *pool->comparison->settled_bytes += bytes_each * peers->n_files;
}

static void
finish (const Pool *pool, AcreSizeClass *peers, guint64 offset)
{
  settle (pool, peers, peers->size - offset);
  if (!is_cancelled (pool))
    pool->comparison->finished (peers, pool->comparison->data);
}

/* With the lock held, which it releases while it reads. The last thread to leave frees the job. */
static void
work_on (Pool *pool, Job *job, AcreSplitter *splitter)
{
  AcreSizeClass *peers = job->peers;

  job->n_threads++;
  while (job->next_offset < peers->size && !is_cancelled (pool) && acre_splitter_begin (splitter, peers)) {
    guint64 offset = job->next_offset, length = MIN (peers->size - offset, SEGMENT_BYTES);

    job->next_offset += length;
    g_mutex_unlock (&pool->lock);
    acre_splitter_compare (splitter, offset, length);
    acre_splitter_close_files (splitter);
    settle (pool, peers, length);
    g_mutex_lock (&pool->lock);
    acre_splitter_end (splitter);
  }
  g_ptr_array_remove (pool->jobs, job);
  if (--job->n_threads > 0)
    return;
  g_mutex_unlock (&pool->lock);
  finish (pool, peers, job->next_offset);
  g_free (job);
  g_mutex_lock (&pool->lock);
}

/* Returns how far the files have been compared, which is their size if that is all there is to do. */
static guint64
compare_start (AcreSizeClass *peers, AcreSplitter *splitter)
{
  guint64 size = peers->size, start = size <= SMALL_FILE_BYTES ? 0 : SAMPLE_BYTES;
  guint64 end = size <= SEGMENT_BYTES ? size : start;

  for (guint i = 0; i < peers->n_files; i++)
    peers->files[i].label = peers->n_files > 1;
  if (!acre_splitter_begin (splitter, peers))
    return size;
  acre_splitter_compare (splitter, 0, start);
  if (size >= THREE_SAMPLES_BYTES) {
    acre_splitter_compare (splitter, size - SAMPLE_BYTES, SAMPLE_BYTES);
    acre_splitter_compare (splitter, size / 2 - SAMPLE_BYTES / 2, SAMPLE_BYTES);
  }
  acre_splitter_compare (splitter, start, end - start);
  acre_splitter_close_files (splitter);
  acre_splitter_end (splitter);
  return end;
}

static void
run_class (Pool *pool, AcreSizeClass *peers, AcreSplitter *splitter)
{
  guint64 offset = compare_start (peers, splitter);
  Job *job;

  settle (pool, peers, offset);
  if (offset == peers->size) {
    finish (pool, peers, offset);
    return;
  }
  job = g_new (Job, 1);
  *job = (Job){ peers, offset };
  g_mutex_lock (&pool->lock);
  g_ptr_array_add (pool->jobs, job);
  g_cond_broadcast (&pool->changed);
  work_on (pool, job, splitter);
  g_mutex_unlock (&pool->lock);
}

static Job *
find_job_to_help (const Pool *pool)
{
  for (guint i = 0; i < pool->jobs->len; i++)
    if (((Job *) pool->jobs->pdata[i])->n_threads < pool->threads_on_class)
      return pool->jobs->pdata[i];
  return NULL;
}

static gpointer
work (gpointer data)
{
  Pool *pool = data;
  const AcreComparison *comparison = pool->comparison;
  g_autoptr (AcreSplitter) splitter = acre_splitter_new (comparison->cancellable);
  guint next;

  g_mutex_lock (&pool->lock);
  pool->n_starting++;
  g_mutex_unlock (&pool->lock);
  while (!is_cancelled (pool) && (next = g_atomic_int_add (&pool->next_class, 1)) < comparison->n_classes)
    run_class (pool, &comparison->classes[next], splitter);

  g_mutex_lock (&pool->lock);
  pool->n_starting--;
  g_cond_broadcast (&pool->changed);
  for (Job *job; (job = find_job_to_help (pool)) != NULL || pool->n_starting > 0;)
    if (job != NULL)
      work_on (pool, job, splitter);
    else
      g_cond_wait (&pool->changed, &pool->lock);
  g_mutex_unlock (&pool->lock);
  return NULL;
}

void
acre_comparison_run (const AcreComparison *comparison)
{
  g_autoptr (GPtrArray) jobs = g_ptr_array_new ();
  guint n_cores = g_get_num_processors ();
  Pool pool = { comparison, MIN (n_cores * THREADS_PER_CORE, MAX_THREADS),
                CLAMP (n_cores, 2, MAX_THREADS_ON_CLASS), .jobs = jobs };
  GThread *helpers[MAX_THREADS] = { NULL };

  g_mutex_init (&pool.lock);
  g_cond_init (&pool.changed);
  for (guint i = 1; i < pool.n_threads; i++)
    helpers[i] = g_thread_try_new ("compare", work, &pool, NULL);
  work (&pool);
  for (guint i = 1; i < pool.n_threads; i++)
    if (helpers[i] != NULL)
      g_thread_join (helpers[i]);
  g_mutex_clear (&pool.lock);
  g_cond_clear (&pool.changed);
}
