/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Reads the same chunk of each file in a set, and gives each distinct content a label of its own. */

#include "cleanup/splitter.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

/* Two chunks fit a core's cache. */
#define CHUNK_BYTES (128 * 1024)

/* Holds the distinct contents of one chunk. Those that do not fit are read again when their hash comes up. */
#define ARENA_BYTES (8 * 1024 * 1024)

/* The files of a larger class are opened again for each chunk. */
#define MAX_OPEN_FILES 24

typedef struct {
  guint index; /* in the class */
  guint32 label, outer_label;
  int error;
  AcreFileStamp stamp; /* its size is 0 until the file is first opened */
  AcreOpenFile file;
} Member;

/* A distinct content of the chunk. */
typedef struct {
  Member *first;
  const guint8 *bytes; /* or NULL */
  guint next;          /* the position of another with the same hash, or 0 */
  gboolean has_twin;
} Content;

struct _AcreSplitter {
  GCancellable *cancellable;
  guint8 *arena; /* its last chunk is for reading again */
  GArray *contents;
  GHashTable *by_hash; /* → a position in `contents`; the first is not in it */

  AcreSizeClass *peers;
  GArray *members; /* sorted by label, with 0 last */
  guint n_alive;
  guint32 last_label;

  guint64 offset; /* of the chunk */
  gsize length, arena_used;
};

AcreSplitter *
acre_splitter_new (GCancellable *cancellable)
{
  AcreSplitter *splitter = g_new0 (AcreSplitter, 1);

  splitter->cancellable = cancellable;
  splitter->arena = g_aligned_alloc (1, ARENA_BYTES, 4096);
  splitter->contents = g_array_new (FALSE, FALSE, sizeof (Content));
  splitter->by_hash = g_hash_table_new (NULL, NULL);
  splitter->members = g_array_new (FALSE, FALSE, sizeof (Member));
  return splitter;
}

void
acre_splitter_free (AcreSplitter *splitter)
{
  g_aligned_free (splitter->arena);
  g_array_unref (splitter->contents);
  g_hash_table_unref (splitter->by_hash);
  g_array_unref (splitter->members);
  g_free (splitter);
}

static Member *
member_at (const AcreSplitter *splitter, guint position)
{
  return &g_array_index (splitter->members, Member, position);
}

static int
compare_members (const void *first, const void *second)
{
  const Member *a = first, *b = second;

  if (a->label != b->label)
    return a->label < b->label ? 1 : -1;
  return (a->outer_label < b->outer_label) - (a->outer_label > b->outer_label);
}

static void
sort_members (AcreSplitter *splitter)
{
  if (splitter->n_alive > 1)
    qsort (splitter->members->data, splitter->n_alive, sizeof (Member), compare_members);
  while (splitter->n_alive > 0 && member_at (splitter, splitter->n_alive - 1)->label == 0)
    acre_open_file_close (&member_at (splitter, --splitter->n_alive)->file);
}

static guint
end_of_set (const AcreSplitter *splitter, guint start, guint limit)
{
  guint end = start + 1;

  while (end < limit && compare_members (member_at (splitter, start), member_at (splitter, end)) == 0)
    end++;
  return end;
}

gboolean
acre_splitter_begin (AcreSplitter *splitter, AcreSizeClass *peers)
{
  splitter->peers = peers;
  splitter->last_label = peers->n_files;
  g_array_set_size (splitter->members, 0);
  for (guint i = 0; i < peers->n_files; i++) {
    Member member = { i, peers->files[i].label, .stamp = peers->files[i].stamp, .file = ACRE_CLOSED_FILE };

    if (member.label != 0)
      g_array_append_val (splitter->members, member);
  }
  splitter->n_alive = splitter->members->len;
  sort_members (splitter);
  return splitter->n_alive > 0;
}

/* Two files stay together only if both this thread and the others found them equal. */
void
acre_splitter_end (AcreSplitter *splitter)
{
  AcreComparedFile *files = splitter->peers->files;
  guint n_members = splitter->members->len;

  for (guint i = 0; i < n_members; i++) {
    Member *member = member_at (splitter, i);

    member->outer_label = files[member->index].label;
    files[member->index].stamp = member->stamp;
    if (member->error != 0)
      files[member->index].error = member->error;
  }
  g_array_sort (splitter->members, compare_members);
  for (guint start = 0, end; start < n_members; start = end) {
    const Member *first = member_at (splitter, start);

    end = end_of_set (splitter, start, n_members);
    for (guint i = start; i < end; i++)
      files[member_at (splitter, i)->index].label =
          end - start > 1 && first->label != 0 && first->outer_label != 0 ? start + 1 : 0;
  }
}

void
acre_splitter_close_files (AcreSplitter *splitter)
{
  for (guint i = 0; i < splitter->n_alive; i++)
    acre_open_file_close (&member_at (splitter, i)->file);
}

static int
open_member (AcreSplitter *splitter, Member *member)
{
  const AcreFileStamp *found = &member->file.stamp;
  int failure =
      acre_open_file (&member->file, splitter->peers->files[member->index].address, splitter->cancellable);

  if (failure != 0)
    return failure;
  if (found->size != splitter->peers->size ||
      (member->stamp.size != 0 && !acre_file_stamp_equal (&member->stamp, found)))
    return ESTALE;
  member->stamp = *found;
  return 0;
}

static gboolean
read_member (AcreSplitter *splitter, Member *member, guint8 *buffer)
{
  if (member->error == 0 && member->file.fd < 0 && member->file.stream == NULL)
    member->error = open_member (splitter, member);
  if (member->error == 0)
    member->error = acre_open_file_read (&member->file, splitter->offset, buffer, splitter->length,
                                         splitter->cancellable);
  if (splitter->n_alive > MAX_OPEN_FILES)
    acre_open_file_close (&member->file);
  return member->error == 0;
}

/* It only chooses which contents to compare. */
static guint
hash_bytes (const guint8 *bytes, gsize length)
{
  const guint64 factor = G_GUINT64_CONSTANT (0x9E3779B97F4A7C15);
  guint64 lanes[4] = { 0 }, words[4], hash = 0;
  gsize done = 0;

  for (; done + sizeof words <= length; done += sizeof words) {
    memcpy (words, bytes + done, sizeof words);
    for (guint i = 0; i < 4; i++)
      lanes[i] = ((lanes[i] << 29 | lanes[i] >> 35) ^ words[i]) * factor;
  }
  for (; done < length; done++)
    hash = (hash ^ bytes[done]) * factor;
  for (guint i = 0; i < 4; i++)
    hash = (hash ^ lanes[i] ^ lanes[i] >> 32) * factor;
  return hash >> 32;
}

static gboolean
has_bytes (AcreSplitter *splitter, const Content *content, const guint8 *bytes)
{
  guint8 *spare = splitter->arena + ARENA_BYTES - CHUNK_BYTES;

  if (content->bytes != NULL)
    return memcmp (content->bytes, bytes, splitter->length) == 0;
  return read_member (splitter, content->first, spare) && memcmp (spare, bytes, splitter->length) == 0;
}

static Content *
content_at (const AcreSplitter *splitter, guint position)
{
  return &g_array_index (splitter->contents, Content, position);
}

/* Returns the earlier content with these bytes, or else records them and returns NULL. */
static Content *
find_or_add_content (AcreSplitter *splitter, Member *member, const guint8 *bytes)
{
  Content content = { member };

  if (splitter->contents->len > 0) {
    gpointer hash;

    if (has_bytes (splitter, content_at (splitter, 0), bytes))
      return content_at (splitter, 0);
    hash = GUINT_TO_POINTER (hash_bytes (bytes, splitter->length));
    content.next = GPOINTER_TO_UINT (g_hash_table_lookup (splitter->by_hash, hash));
    for (guint i = content.next; i != 0; i = content_at (splitter, i)->next)
      if (has_bytes (splitter, content_at (splitter, i), bytes))
        return content_at (splitter, i);
    g_hash_table_insert (splitter->by_hash, hash, GUINT_TO_POINTER (splitter->contents->len));
  }
  if (splitter->arena_used + 3 * CHUNK_BYTES + 64 <= ARENA_BYTES) {
    content.bytes = bytes;
    splitter->arena_used += (splitter->length + 63) & ~(gsize) 63;
  }
  g_array_append_val (splitter->contents, content);
  return NULL;
}

/* Returns whether the set has changed. */
static gboolean
split_set (AcreSplitter *splitter, guint start, guint end)
{
  gboolean has_changed = FALSE;

  g_array_set_size (splitter->contents, 0);
  g_hash_table_remove_all (splitter->by_hash);
  splitter->arena_used = 0;
  for (guint i = start; i < end; i++) {
    Member *member = member_at (splitter, i);
    guint8 *bytes = splitter->arena + splitter->arena_used;
    Content *twin;

    if (g_cancellable_is_cancelled (splitter->cancellable) || !read_member (splitter, member, bytes))
      continue;
    twin = find_or_add_content (splitter, member, bytes);
    if (twin != NULL) {
      twin->has_twin = TRUE;
      member->label = twin->first->label;
    } else if (splitter->contents->len > 1) {
      member->label = ++splitter->last_label;
    }
  }

  for (guint i = 0; i < splitter->contents->len; i++)
    if (!content_at (splitter, i)->has_twin)
      content_at (splitter, i)->first->label = 0;
  for (guint i = start; i < end; i++) {
    Member *member = member_at (splitter, i);

    if (member->error != 0)
      member->label = 0;
    has_changed |= member->label == 0;
  }
  return has_changed || splitter->contents->len > 1;
}

void
acre_splitter_compare (AcreSplitter *splitter, guint64 offset, guint64 length)
{
  for (guint64 end = offset + length;
       offset < end && splitter->n_alive > 0 && !g_cancellable_is_cancelled (splitter->cancellable);
       offset += CHUNK_BYTES) {
    gboolean has_changed = FALSE;

    splitter->offset = offset;
    splitter->length = MIN (end - offset, CHUNK_BYTES);
    for (guint start = 0, next; start < splitter->n_alive; start = next) {
      next = end_of_set (splitter, start, splitter->n_alive);
      has_changed |= split_set (splitter, start, next);
    }
    if (has_changed)
      sort_members (splitter);
  }
}
