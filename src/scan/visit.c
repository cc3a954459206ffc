/* One reading of one folder, and the chunks in which its entries travel from the workers to the tree. */

#include "scan/visit.h"

#include <errno.h>
#include <string.h>

AcreVisit *
acre_visit_new (AcreVisit *parent, const char *name)
{
  gsize size = strlen (name) + 1;
  AcreVisit *visit = g_malloc (sizeof (AcreVisit) + size);

  *visit = (AcreVisit){ .fd = -1, .n_chunks = 1, .n_users = 1 };
  g_atomic_ref_count_init (&visit->refs);
  memcpy (visit->name, name, size);
  if (parent != NULL) {
    visit->parent = acre_visit_ref (parent);
    g_atomic_int_inc (&parent->n_users);
  }
  return visit;
}

AcreVisit *
acre_visit_ref (AcreVisit *visit)
{
  g_atomic_ref_count_inc (&visit->refs);
  return visit;
}

void
acre_visit_unref (AcreVisit *visit)
{
  while (visit != NULL && g_atomic_ref_count_dec (&visit->refs)) {
    AcreVisit *parent = visit->parent;

    g_strfreev (visit->names);
    g_clear_pointer (&visit->listed, g_hash_table_unref);
    g_free (visit);
    visit = parent;
  }
}

char *
acre_visit_dup_path (const AcreVisit *visit, const AcreVisit *ancestor)
{
  gsize size = 0;
  char *path, *start;

  for (const AcreVisit *step = visit; step != ancestor; step = step->parent)
    if (*step->name != '\0')
      size += strlen (step->name) + 1;
  if (size == 0)
    return g_strdup ("");

  path = g_malloc (size);
  start = path + size;
  for (const AcreVisit *step = visit; step != ancestor; step = step->parent) {
    gsize length = strlen (step->name);

    if (length > 0) {
      start -= length + 1;
      *(char *) mempcpy (start, step->name, length) = '/';
    }
  }
  path[size - 1] = '\0';
  return path;
}

gboolean
acre_errno_means_gone (int number)
{
  return number == ENOENT || number == ENOTDIR || number == ELOOP;
}

gboolean
acre_visit_missed (const AcreVisit *visit)
{
  return !visit->opened && acre_errno_means_gone (visit->error);
}

AcreRecord *
acre_scan_listing_add (AcreScanListing *listing, const char *name)
{
  AcreRecord *record;

  if (listing->n_records == listing->capacity) {
    listing->capacity = MAX (64, 2 * listing->capacity);
    listing->records = g_renew (AcreRecord, listing->records, listing->capacity);
  }
  if (listing->names == NULL)
    listing->names = g_string_new (NULL);

  record = &listing->records[listing->n_records++];
  *record = (AcreRecord){ .entry.owner = ACRE_NO_OWNER, .name = listing->names->len };
  g_string_append_len (listing->names, name, strlen (name) + 1);
  return record;
}

void
acre_scan_listing_clear (AcreScanListing *listing)
{
  g_free (listing->records);
  if (listing->names != NULL)
    g_string_free (listing->names, TRUE);
}

gsize
acre_chunk_size (const AcreScanListing *listing, guint start)
{
  guint n_records = listing->n_records - start;
  gsize size =
      sizeof (AcreChunk) + (n_records > 0 ? n_records * sizeof (AcreRecord) + listing->names->len : 0);

  return size + -size % G_ALIGNOF (AcreChunk);
}

void
acre_chunk_init (AcreChunk *chunk, AcreVisit *visit, AcreScanListing *listing, guint start)
{
  guint n_records = listing->n_records - start;

  *chunk =
      (AcreChunk){ .visit = acre_visit_ref (visit), .n_records = n_records, .distinct = listing->distinct };
  if (n_records > 0) {
    memcpy (chunk->records, listing->records + start, n_records * sizeof (AcreRecord));
    chunk->names = memcpy (chunk->records + n_records, listing->names->str, listing->names->len);
    if (start == 0)
      g_string_truncate (listing->names, 0);
  }
  listing->n_records = start;
  listing->distinct = listing->distinct && start > 0;
}

void
acre_chunk_clear (AcreChunk *chunk)
{
  for (guint i = 0; i < chunk->n_records; i++)
    if (chunk->records[i].visit != NULL)
      acre_visit_unref (chunk->records[i].visit);
  acre_visit_unref (chunk->visit);
}
