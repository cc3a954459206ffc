/* Gathers the chunks of any number of workers into batches, and sends those to a tree store in order. */

#pragma once

#include "scan/visit.h"

typedef struct _AcreOutbox AcreOutbox;

typedef struct {
  AcreChunk *chunks; /* a list */
  gboolean is_final;
  GError *error; /* of the final one: why the root could not be read; may be stolen */
} AcreBatch;

/* Runs as an edit of the tree store. */
typedef void (*AcreBatchFunc) (AcreTree *tree, AcreBatch *batch, gpointer data);

/* The tree store and `data` are borrowed until acre_outbox_close(). The hooks hear of the end of each read.
 */
AcreOutbox *acre_outbox_new (
    const AcreReadHooks *hooks, guint read_ahead, AcreTreeStore *store, AcreBatchFunc func, gpointer data);
AcreOutbox *acre_outbox_ref (AcreOutbox *outbox);
void acre_outbox_unref (AcreOutbox *outbox);

/* A visit comes in one chunk, and in one more for each of these calls. */
void acre_outbox_expect (AcreOutbox *outbox, AcreVisit *visit);

/* Makes a chunk of the records from `start` on. Returns whether it was the visit's last. */
gboolean acre_outbox_put (AcreOutbox *outbox, AcreVisit *visit, AcreScanListing *listing, guint start);

/* Blocks while `read_ahead` entries are on their way to the tree. Returns whether it had to. */
gboolean acre_outbox_wait_for_room (AcreOutbox *outbox);

/* Sends what is waiting for a batch to fill. */
void acre_outbox_flush (AcreOutbox *outbox);

/* Sends the final batch. Takes the error, which may be NULL. */
void acre_outbox_conclude (AcreOutbox *outbox, GError *error);

/* In the tree store's thread. No batch arrives afterwards, and what is still put is dropped. */
void acre_outbox_close (AcreOutbox *outbox);
