/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Queues edits and reads of one tree, so that no thread needs a lock on it. */

#include "tree/tree-store.h"

#include "system/threads.h"

/* Longer slices fill the tree sooner; shorter ones leave the window more responsive. */
#define SLICE_US 6000

/* GTK's redraw priority. Sources of equal priority take turns, so neither starves the other. */
#define PRIORITY (G_PRIORITY_HIGH_IDLE + 20)

typedef struct {
  AcreEditFunc edit; /* NULL for a read */
  gpointer data;     /* of a read: its GTask */
  GDestroyNotify free_data;
  gboolean is_background; /* later reads may go first */
} Request;

typedef struct {
  AcreReadFunc read;
  gpointer data;
  GDestroyNotify free_data;
  GDestroyNotify free_result;
  GAsyncReadyCallback callback;
  gpointer user_data;
} Read;

typedef struct {
  AcreAfterCommitFunc func;
  gpointer data;
} AfterCommit;

struct _AcreTreeStore {
  GObject parent_instance;

  AcreTree *tree;
  GSource *source;
  guint n_readers;
  gboolean editing;
  GArray *after_commit; /* of AfterCommit; empty between slices */

  GMutex lock; /* guards the two below */
  GQueue requests;
  gboolean awake; /* the source will look at the queue without being told */
};

G_DEFINE_FINAL_TYPE (AcreTreeStore, acre_tree_store, G_TYPE_OBJECT)

static guint changed_signal;

static void
request_free (gpointer data)
{
  Request *request = data;

  if (request->free_data != NULL)
    request->free_data (request->data);
  g_free (request);
}

static void
enqueue (AcreTreeStore *self, Request request)
{
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->lock);
  GList *before = self->requests.tail;

  /* Never past the first request, or a stream of reads would stop the edits. */
  while (request.edit == NULL && before != self->requests.head && ((Request *) before->data)->is_background)
    before = before->prev;
  g_queue_insert_after (&self->requests, before, g_memdup2 (&request, sizeof request));
  if (!self->awake)
    g_source_set_ready_time (self->source, 0);
  self->awake = TRUE;
}

/* The next request, if it is of the wanted kind. */
static Request *
dequeue (AcreTreeStore *self, gboolean want_edit)
{
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->lock);
  const Request *next = g_queue_peek_head (&self->requests);

  return next != NULL && (next->edit != NULL) == want_edit ? g_queue_pop_head (&self->requests) : NULL;
}

static void
schedule (AcreTreeStore *self)
{
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->lock);
  const Request *next = g_queue_peek_head (&self->requests);

  /* An edit that waits for readers is scheduled by the last of them. */
  self->awake = next != NULL;
  g_source_set_ready_time (self->source,
                           next != NULL && (next->edit == NULL || self->n_readers == 0) ? 0 : -1);
}

static void
run_after_commit (AcreTreeStore *self)
{
  for (guint i = 0; i < self->after_commit->len; i++) {
    const AfterCommit *call = &g_array_index (self->after_commit, AfterCommit, i);

    call->func (call->data);
  }
  g_array_set_size (self->after_commit, 0);
}

static void
run_edits (AcreTreeStore *self)
{
  gint64 deadline = g_get_monotonic_time () + SLICE_US;
  guint32 stamp = acre_tree_stamp (self->tree, ACRE_ROOT);
  Request *request;

  self->editing = TRUE;
  while (g_get_monotonic_time () < deadline && (request = dequeue (self, TRUE)) != NULL) {
    request->edit (self->tree, request->data);
    request_free (request);
  }
  self->editing = FALSE;
  acre_tree_commit (self->tree);
  if (acre_tree_stamp (self->tree, ACRE_ROOT) != stamp)
    g_signal_emit (self, changed_signal, 0);
  run_after_commit (self);
}

static void
run_read (gpointer data)
{
  g_autoptr (GTask) task = data;
  AcreTreeStore *self = g_task_get_source_object (task);
  GCancellable *cancellable = g_task_get_cancellable (task);
  Read *read = g_task_get_task_data (task);
  GError *error = NULL;
  gpointer result;

  if (g_task_return_error_if_cancelled (task))
    return;

  result = read->read (self->tree, read->data, cancellable, &error);
  if (error != NULL)
    g_task_return_error (task, error);
  else
    g_task_return_pointer (task, result, result != NULL ? read->free_result : NULL);
}

static void
on_read_done (GObject *object, GAsyncResult *result, gpointer user_data)
{
  AcreTreeStore *self = ACRE_TREE_STORE (object);
  Read *read = user_data;

  if (read->callback != NULL)
    read->callback (object, result, read->user_data);
  /* Here and not with the task, whose last reference the worker may hold. */
  if (read->free_data != NULL)
    read->free_data (read->data);
  g_free (read);
  self->n_readers--;
  schedule (self);
}

static gboolean
run_requests (gpointer user_data)
{
  g_autoptr (AcreTreeStore) self = g_weak_ref_get (user_data);
  Request *request;

  if (self == NULL)
    return G_SOURCE_REMOVE;

  if (self->n_readers == 0)
    run_edits (self);
  while ((request = dequeue (self, FALSE)) != NULL) {
    self->n_readers++;
    /* Without a thread it runs here, since edits would wait for it for ever. */
    if (!acre_try_run_in_thread (run_read, g_object_ref (request->data)))
      run_read (request->data);
    request_free (request);
  }
  schedule (self);
  return G_SOURCE_CONTINUE;
}

static gboolean
dispatch (GSource *source, GSourceFunc callback, gpointer user_data)
{
  return callback (user_data);
}

static void
weak_ref_free (gpointer data)
{
  g_weak_ref_clear (data);
  g_free (data);
}

static void
acre_tree_store_finalize (GObject *object)
{
  AcreTreeStore *self = ACRE_TREE_STORE (object);

  g_source_destroy (self->source);
  g_source_unref (self->source);
  g_queue_clear_full (&self->requests, request_free);
  g_array_unref (self->after_commit);
  g_mutex_clear (&self->lock);
  acre_tree_free (self->tree);

  G_OBJECT_CLASS (acre_tree_store_parent_class)->finalize (object);
}

static void
acre_tree_store_class_init (AcreTreeStoreClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = acre_tree_store_finalize;

  changed_signal =
      g_signal_new ("changed", ACRE_TYPE_TREE_STORE, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
}

static void
acre_tree_store_init (AcreTreeStore *self)
{
  static GSourceFuncs source_funcs = { .dispatch = dispatch };
  /* Weak, because a worker may drop the last reference while the source is about to run. */
  GWeakRef *weak_self = g_new (GWeakRef, 1);

  g_weak_ref_init (weak_self, self);
  g_mutex_init (&self->lock);
  self->after_commit = g_array_new (FALSE, FALSE, sizeof (AfterCommit));
  self->source = g_source_new (&source_funcs, sizeof (GSource));
  g_source_set_static_name (self->source, "AcreTreeStore");
  g_source_set_priority (self->source, PRIORITY);
  g_source_set_callback (self->source, run_requests, weak_self, weak_ref_free);
  g_source_attach (self->source, g_main_context_get_thread_default ());
}

AcreTreeStore *
acre_tree_store_new (AcreTree *tree)
{
  AcreTreeStore *self;

  g_return_val_if_fail (tree != NULL, NULL);

  self = g_object_new (ACRE_TYPE_TREE_STORE, NULL);
  self->tree = tree;
  acre_tree_commit (tree);
  return self;
}

const AcreTree *
acre_tree_store_get_tree (AcreTreeStore *self)
{
  g_return_val_if_fail (ACRE_IS_TREE_STORE (self), NULL);

  return self->tree;
}

void
acre_tree_store_edit (AcreTreeStore *self, AcreEditFunc edit, gpointer data, GDestroyNotify free_data)
{
  g_return_if_fail (ACRE_IS_TREE_STORE (self));
  g_return_if_fail (edit != NULL);

  enqueue (self, (Request){ edit, data, free_data });
}

void
acre_tree_store_edit_in_background (AcreTreeStore *self,
                                    AcreEditFunc edit,
                                    gpointer data,
                                    GDestroyNotify free_data)
{
  g_return_if_fail (ACRE_IS_TREE_STORE (self));
  g_return_if_fail (edit != NULL);

  enqueue (self, (Request){ edit, data, free_data, .is_background = TRUE });
}

void
acre_tree_store_after_commit (AcreTreeStore *self, AcreAfterCommitFunc func, gpointer data)
{
  const AfterCommit call = { func, data };

  g_return_if_fail (ACRE_IS_TREE_STORE (self));
  g_return_if_fail (self->editing);

  g_array_append_val (self->after_commit, call);
}

void
acre_tree_store_read_async (AcreTreeStore *self,
                            AcreReadFunc read,
                            gpointer data,
                            GDestroyNotify free_data,
                            GDestroyNotify free_result,
                            GCancellable *cancellable,
                            GAsyncReadyCallback callback,
                            gpointer user_data)
{
  Read *job;
  GTask *task;

  g_return_if_fail (ACRE_IS_TREE_STORE (self));
  g_return_if_fail (read != NULL);

  job = g_new (Read, 1);
  *job = (Read){ read, data, free_data, free_result, callback, user_data };
  task = g_task_new (self, cancellable, on_read_done, job);
  g_task_set_source_tag (task, acre_tree_store_read_async);
  g_task_set_task_data (task, job, NULL);
  enqueue (self, (Request){ NULL, task, g_object_unref });
}

gpointer
acre_tree_store_read_finish (AcreTreeStore *self, GAsyncResult *result, GError **error)
{
  g_return_val_if_fail (g_task_is_valid (result, self), NULL);

  return g_task_propagate_pointer (G_TASK (result), error);
}

static gpointer
copy_tree (const AcreTree *tree, gpointer data, GCancellable *cancellable, GError **error)
{
  return acre_tree_copy (tree);
}

void
acre_tree_store_copy_async (AcreTreeStore *self,
                            GCancellable *cancellable,
                            GAsyncReadyCallback callback,
                            gpointer user_data)
{
  acre_tree_store_read_async (self, copy_tree, NULL, NULL, (GDestroyNotify) acre_tree_free, cancellable,
                              callback, user_data);
}

AcreTree *
acre_tree_store_copy_finish (AcreTreeStore *self, GAsyncResult *result)
{
  return acre_tree_store_read_finish (self, result, NULL);
}
