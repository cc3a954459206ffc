/* Gathers the chunks of any number of workers into batches, and sends those to a tree store in order. */

#include "scan/outbox.h"

/* The room in a batch, for about a thousand entries. Each batch wakes the tree store's thread, and holds it
 * for up to a microsecond an entry. */
#define BATCH_BYTES (96 * 1024)

/* Enough for one batch to fill while another is merged. */
#define MIN_READ_AHEAD 3072

/* Empty batches that are kept. Fresh ones would pile up in the heap of each worker. */
#define MAX_SPARES 4

/* A batch, and the memory of its chunks. */
typedef struct {
  AcreBatch batch;
  AcreChunk **end; /* of the list */
  AcreOutbox *outbox;
  gint length; /* in entries */
  gsize used, size;
  _Alignas(AcreChunk) char room[];
} Parcel;

struct _AcreOutbox {
  AcreReadHooks hooks;
  gint read_ahead;
  AcreBatchFunc func;
  gpointer data;

  gint backlog; /* atomic: entries that were put and are not yet in the tree */

  GMutex lock; /* guards all below */
  GCond room;
  Parcel *filling; /* or NULL */
  Parcel *spares[MAX_SPARES];
  guint n_spares;

  GMutex send_lock;     /* taken after `lock` */
  AcreTreeStore *store; /* NULL once closed; changed under both locks */
};

AcreOutbox *
acre_outbox_new (
    const AcreReadHooks *hooks, guint read_ahead, AcreTreeStore *store, AcreBatchFunc func, gpointer data)
{
  AcreOutbox *outbox = g_atomic_rc_box_new0 (AcreOutbox);

  outbox->hooks = *hooks;
  if (hooks->registry != NULL)
    g_object_ref (hooks->registry);
  outbox->read_ahead = CLAMP (read_ahead, MIN_READ_AHEAD, G_MAXINT / 2);
  outbox->func = func;
  outbox->data = data;
  outbox->store = store;
  g_mutex_init (&outbox->lock);
  g_mutex_init (&outbox->send_lock);
  g_cond_init (&outbox->room);
  return outbox;
}

AcreOutbox *
acre_outbox_ref (AcreOutbox *outbox)
{
  return g_atomic_rc_box_acquire (outbox);
}

static void
outbox_clear (gpointer data)
{
  AcreOutbox *outbox = data;

  g_clear_object (&outbox->hooks.registry);
  while (outbox->n_spares > 0)
    g_free (outbox->spares[--outbox->n_spares]);
  g_mutex_clear (&outbox->lock);
  g_mutex_clear (&outbox->send_lock);
  g_cond_clear (&outbox->room);
}

void
acre_outbox_unref (AcreOutbox *outbox)
{
  g_atomic_rc_box_release_full (outbox, outbox_clear);
}

static Parcel *
parcel_new_locked (AcreOutbox *outbox, gsize needed)
{
  gsize size = MAX (needed, BATCH_BYTES);
  Parcel *parcel = size == BATCH_BYTES && outbox->n_spares > 0 ? outbox->spares[--outbox->n_spares]
                                                               : g_malloc (sizeof (Parcel) + size);

  *parcel = (Parcel){ .end = &parcel->batch.chunks, .outbox = acre_outbox_ref (outbox), .size = size };
  return parcel;
}

static void
parcel_free (gpointer data)
{
  Parcel *parcel = data;
  AcreOutbox *outbox = parcel->outbox;
  gboolean was_full;

  for (AcreChunk *chunk = parcel->batch.chunks; chunk != NULL; chunk = chunk->next) {
    if (chunk->last && chunk->visit->ticket != NULL)
      outbox->hooks.end_read (outbox->hooks.registry, chunk->visit->ticket);
    acre_chunk_clear (chunk);
  }
  g_clear_error (&parcel->batch.error);

  g_mutex_lock (&outbox->lock);
  was_full = g_atomic_int_add (&outbox->backlog, -parcel->length) >= outbox->read_ahead;
  if (outbox->n_spares < MAX_SPARES && parcel->size == BATCH_BYTES)
    outbox->spares[outbox->n_spares++] = g_steal_pointer (&parcel);
  g_mutex_unlock (&outbox->lock);

  if (was_full)
    g_cond_broadcast (&outbox->room);
  g_free (parcel);
  acre_outbox_unref (outbox);
}

static void
parcel_arrive (AcreTree *tree, gpointer data)
{
  Parcel *parcel = data;

  /* Only this thread closes an outbox, so it may look without a lock. */
  if (parcel->outbox->store != NULL)
    parcel->outbox->func (tree, &parcel->batch, parcel->outbox->data);
}

/* The tree store's thread tends to take the core of whoever wakes it. Holding `lock` at that moment would
 * stop every other worker too. `parcel` may be NULL. */
static void
unlock_and_send (AcreOutbox *outbox, Parcel *parcel)
{
  if (parcel == NULL || outbox->store == NULL) {
    g_mutex_unlock (&outbox->lock);
    g_clear_pointer (&parcel, parcel_free);
    return;
  }

  g_mutex_lock (&outbox->send_lock);
  g_mutex_unlock (&outbox->lock);
  acre_tree_store_edit_in_background (outbox->store, parcel_arrive, parcel, parcel_free);
  g_mutex_unlock (&outbox->send_lock);
}

void
acre_outbox_expect (AcreOutbox *outbox, AcreVisit *visit)
{
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&outbox->lock);

  visit->n_chunks++;
}

gboolean
acre_outbox_put (AcreOutbox *outbox, AcreVisit *visit, AcreScanListing *listing, guint start)
{
  gsize size = acre_chunk_size (listing, start);
  Parcel *parcel, *full = NULL;
  AcreChunk *chunk;
  gboolean last;

  g_mutex_lock (&outbox->lock);
  if (outbox->filling != NULL && size > outbox->filling->size - outbox->filling->used)
    full = g_steal_pointer (&outbox->filling);
  if (outbox->filling == NULL)
    outbox->filling = parcel_new_locked (outbox, size);
  parcel = outbox->filling;

  chunk = (AcreChunk *) (parcel->room + parcel->used);
  acre_chunk_init (chunk, visit, listing, start);
  chunk->first = !visit->delivered;
  chunk->last = last = --visit->n_chunks == 0;
  visit->delivered = TRUE;

  *parcel->end = chunk;
  parcel->end = &chunk->next;
  parcel->used += size;
  parcel->length += chunk->n_records + 1;
  g_atomic_int_add (&outbox->backlog, chunk->n_records + 1);

  unlock_and_send (outbox, outbox->store != NULL ? full : g_steal_pointer (&outbox->filling));
  return last;
}

gboolean
acre_outbox_wait_for_room (AcreOutbox *outbox)
{
  if (g_atomic_int_get (&outbox->backlog) < outbox->read_ahead)
    return FALSE;

  g_mutex_lock (&outbox->lock);
  while (outbox->store != NULL && g_atomic_int_get (&outbox->backlog) >= outbox->read_ahead) {
    /* A batch that is the whole backlog by itself would get no fuller. */
    if (outbox->filling != NULL && outbox->filling->length >= outbox->read_ahead) {
      unlock_and_send (outbox, g_steal_pointer (&outbox->filling));
      g_mutex_lock (&outbox->lock);
    } else {
      g_cond_wait (&outbox->room, &outbox->lock);
    }
  }
  g_mutex_unlock (&outbox->lock);
  return TRUE;
}

void
acre_outbox_flush (AcreOutbox *outbox)
{
  g_mutex_lock (&outbox->lock);
  unlock_and_send (outbox, g_steal_pointer (&outbox->filling));
}

void
acre_outbox_conclude (AcreOutbox *outbox, GError *error)
{
  Parcel *parcel;

  g_mutex_lock (&outbox->lock);
  parcel = outbox->filling != NULL ? g_steal_pointer (&outbox->filling) : parcel_new_locked (outbox, 0);
  parcel->batch.is_final = TRUE;
  parcel->batch.error = error;
  unlock_and_send (outbox, parcel);
}

void
acre_outbox_close (AcreOutbox *outbox)
{
  g_mutex_lock (&outbox->lock);
  g_mutex_lock (&outbox->send_lock);
  outbox->store = NULL;
  g_mutex_unlock (&outbox->send_lock);
  g_cond_broadcast (&outbox->room);
  unlock_and_send (outbox, g_steal_pointer (&outbox->filling));
}
