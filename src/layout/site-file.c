/* Writes and reads remembered branches. The reader trusts nothing: a checksum catches damage, and every
 * count, index and number is checked besides, so that no file can break a later layout. */

#include "config.h"

#include "layout/site-file.h"

#include <glib/gi18n-lib.h>

#define MAGIC "ACRESITE"
#define MAGIC_SIZE 8
#define VERSION 1
#define DIGEST_SIZE 16

#define IS_DUE 1
#define WAS_STRETCHED 2
#define IS_BRANCH 1
#define HAS_INSIDE 2
/* In place of a cut, this marks a single site. */
#define SITE_TAG 0xff
/* The fewest bytes that a sibling takes, which bounds what a count may claim. */
#define LEAST_SIBLING_SIZE 14

typedef struct {
  const guint8 *at, *end;
  gboolean failed;
} Reader;

static void
digest (const guint8 *data, gsize size, guint8 *sum)
{
  g_autoptr (GChecksum) checksum = g_checksum_new (G_CHECKSUM_MD5);
  gsize length = DIGEST_SIZE;

  g_checksum_update (checksum, data, (gssize) size);
  g_checksum_get_digest (checksum, sum, &length);
}

static void
put_fixed (GString *out, guint64 value, guint size)
{
  value = GUINT64_TO_LE (value);
  g_string_append_len (out, (const char *) &value, size);
}

static void
put_number (GString *out, guint64 value)
{
  for (; value >= 0x80; value >>= 7)
    g_string_append_c (out, (char) (value | 0x80));
  g_string_append_c (out, (char) value);
}

static void
put_float (GString *out, float value)
{
  guint32 bits;

  memcpy (&bits, &value, sizeof bits);
  put_fixed (out, bits, sizeof bits);
}

static void
put_double (GString *out, double value)
{
  guint64 bits;

  memcpy (&bits, &value, sizeof bits);
  put_fixed (out, bits, sizeof bits);
}

static void
put_room (GString *out, const AcreRoom *room)
{
  put_number (out, room->n);
  put_double (out, room->right);
  put_double (out, room->y[room->n]);
  for (guint i = 0; i < room->n; i++) {
    put_double (out, room->x[i]);
    put_double (out, room->y[i]);
  }
}

static void
put_branch (GString *out, const AcreBranch *branch)
{
  const AcreCensus *census = &branch->census;

  put_number (out, branch->n_siblings);
  if (branch->n_siblings == 0)
    return;
  put_number (out, census->n_shown);
  put_number (out, census->n_merged);
  put_number (out, census->total);
  put_number (out, census->largest_merged);
  put_number (out, (branch->is_due ? IS_DUE : 0) | (branch->was_stretched ? WAS_STRETCHED : 0));
  put_room (out, &branch->room);
  for (guint i = 0; i < branch->n_siblings; i++) {
    const AcreSibling *sibling = &branch->siblings[i];

    put_fixed (out, sibling->name, 8);
    put_number (out, sibling->weight);
    put_float (out, sibling->settled_loss);
    put_number (out, (sibling->is_branch ? IS_BRANCH : 0) | (sibling->inside != NULL ? HAS_INSIDE : 0));
  }
  put_number (out, branch->plan.n_groups);
  for (guint i = 0; i < branch->plan.n_groups; i++) {
    const AcreGroup *group = &branch->plan.groups.at[i];

    put_fixed (out, acre_group_is_pair (group) ? group->cut : SITE_TAG, 1);
    if (!acre_group_is_pair (group))
      put_number (out, group->site);
    else if (group->cut > ACRE_CUT_BOTTOM)
      put_float (out, group->tallness);
  }
}

GBytes *
acre_site_file_write (const AcreBranch *root, double tuned_aspect)
{
  g_autoptr (GPtrArray) queue = g_ptr_array_new ();
  GString *out = g_string_new (MAGIC);
  guint8 sum[DIGEST_SIZE];

  put_fixed (out, VERSION, 4);
  put_double (out, tuned_aspect);
  g_ptr_array_add (queue, (gpointer) root);
  for (guint next = 0; next < queue->len; next++) {
    const AcreBranch *branch = queue->pdata[next];
    gsize start = out->len;

    /* A branch that is left out takes one byte, which is kept free for all that may still be queued. */
    put_branch (out, branch);
    if (out->len + (queue->len - next) + branch->n_siblings + DIGEST_SIZE > ACRE_SITE_FILE_MAX_SIZE) {
      put_number (g_string_truncate (out, start), 0);
      continue;
    }
    for (guint i = 0; i < branch->n_siblings; i++) {
      if (branch->siblings[i].inside != NULL)
        g_ptr_array_add (queue, branch->siblings[i].inside);
    }
  }
  digest ((const guint8 *) out->str, out->len, sum);
  g_string_append_len (out, (const char *) sum, DIGEST_SIZE);
  return g_string_free_to_bytes (out);
}

static gboolean
require (Reader *reader, gboolean condition)
{
  reader->failed |= !condition;
  return !reader->failed;
}

static guint64
get_fixed (Reader *reader, guint size)
{
  guint64 value = 0;

  if (require (reader, (gsize) (reader->end - reader->at) >= size)) {
    memcpy (&value, reader->at, size);
    reader->at += size;
  }
  return GUINT64_FROM_LE (value);
}

/* After a failure every number reads as 0. */
static guint64
get_number (Reader *reader, guint64 largest)
{
  guint64 value = 0, byte = 0x80;

  for (guint shift = 0; byte >= 0x80 && require (reader, shift < 64); shift += 7) {
    byte = get_fixed (reader, 1);
    value |= (byte & 0x7f) << shift;
  }
  return require (reader, value <= largest) ? value : 0;
}

static float
get_float (Reader *reader)
{
  guint32 bits = get_fixed (reader, sizeof bits);
  float value;

  memcpy (&value, &bits, sizeof value);
  require (reader, isfinite (value));
  return value;
}

static double
get_double (Reader *reader)
{
  guint64 bits = get_fixed (reader, sizeof bits);
  double value;

  memcpy (&value, &bits, sizeof value);
  require (reader, isfinite (value) && value >= 0);
  return value;
}

static void
get_room (Reader *reader, AcreRoom *room)
{
  room->n = get_number (reader, ACRE_ROOM_STEPS);
  room->right = get_double (reader);
  room->y[room->n] = get_double (reader);
  for (guint i = 0; i < room->n; i++) {
    room->x[i] = get_double (reader);
    room->y[i] = get_double (reader);
  }
  for (guint i = 0; i < room->n; i++)
    require (reader, room->x[i] <= room->right && room->y[i] <= room->y[i + 1]);
}

/* The groups come in pre-order, so each one fills the first pair above it that still lacks a part. */
static void
get_plan (Reader *reader, AcreBranch *branch)
{
  g_autofree guint8 *is_placed = g_new0 (guint8, branch->n_siblings);
  guint32 n = get_number (reader, 2 * (guint64) branch->n_siblings), parent = ACRE_NO_GROUP;
  AcreGroup *groups = acre_buffer_reserve (branch->plan.groups, n);

  for (guint32 i = 0; i < n && require (reader, i == 0 || parent != ACRE_NO_GROUP); i++) {
    guint tag = get_fixed (reader, 1);
    AcreGroup *group = &groups[i];

    *group = (AcreGroup){ .parts = { ACRE_NO_GROUP, ACRE_NO_GROUP }, .parent = parent, .tallness = 1 };
    if (i > 0)
      groups[parent].parts[acre_group_is_pair (&groups[parent])] = i;
    if (tag != SITE_TAG) {
      group->cut = require (reader, tag < ACRE_N_CUTS) ? (AcreCut) tag : ACRE_CUT_LEFT;
      if (group->cut > ACRE_CUT_BOTTOM)
        group->tallness = get_float (reader);
      require (reader, group->tallness > 0);
      parent = i;
      continue;
    }
    group->site = get_number (reader, branch->n_siblings - 1);
    require (reader, !is_placed[group->site]);
    is_placed[group->site] = TRUE;
    if (group->site < branch->census.n_shown)
      group->weight = acre_census_weight (&branch->census, &branch->siblings[group->site]);
    while (parent != ACRE_NO_GROUP && groups[parent].parts[1] != ACRE_NO_GROUP)
      parent = groups[parent].parent;
  }
  for (guint i = 0; i < branch->census.n_shown; i++)
    require (reader, is_placed[i] || acre_census_weight (&branch->census, &branch->siblings[i]) == 0);
  if (require (reader, parent == ACRE_NO_GROUP && (n == 0 || branch->room.n > 0))) {
    branch->plan.n_groups = n;
    acre_plan_weigh (&branch->plan);
  }
}

static void
get_branch (Reader *reader, AcreBranch *branch, GPtrArray *queue)
{
  guint32 n = get_number (reader, (reader->end - reader->at) / LEAST_SIBLING_SIZE);
  guint flags;

  if (n == 0)
    return;
  branch->siblings = g_new0 (AcreSibling, n);
  branch->n_siblings = n;
  branch->census.n_shown = get_number (reader, n);
  branch->census.n_merged = get_number (reader, G_MAXUINT32);
  branch->census.total = get_number (reader, G_MAXUINT64);
  branch->census.largest_merged = get_number (reader, G_MAXUINT64);
  flags = get_number (reader, IS_DUE | WAS_STRETCHED);
  branch->is_due = (flags & IS_DUE) != 0;
  branch->was_stretched = (flags & WAS_STRETCHED) != 0;
  get_room (reader, &branch->room);
  branch->judged_room = branch->room;

  for (guint i = 0; i < n; i++) {
    AcreSibling *sibling = &branch->siblings[i];

    sibling->name = get_fixed (reader, 8);
    sibling->weight = get_number (reader, G_MAXUINT64);
    sibling->settled_loss = get_float (reader);
    flags = get_number (reader, IS_BRANCH | HAS_INSIDE);
    sibling->is_branch = (flags & IS_BRANCH) != 0;
    if (flags & HAS_INSIDE)
      g_ptr_array_add (queue, sibling->inside = g_new0 (AcreBranch, 1));
  }
  get_plan (reader, branch);
}

AcreBranch *
acre_site_file_read (GBytes *bytes, double *tuned_aspect, GError **error)
{
  g_autoptr (GPtrArray) queue = g_ptr_array_new ();
  g_autoptr (AcreBranch) root = g_new0 (AcreBranch, 1);
  gsize size;
  const guint8 *data = g_bytes_get_data (bytes, &size);
  guint8 sum[DIGEST_SIZE];
  Reader reader;
  guint version;

  if (size < MAGIC_SIZE + 4 + DIGEST_SIZE || memcmp (data, MAGIC, MAGIC_SIZE) != 0) {
    g_set_error_literal (error, G_IO_ERROR, G_IO_ERROR_INVALID_DATA, _ ("The data is not a saved map"));
    return NULL;
  }
  reader = (Reader){ data + MAGIC_SIZE, data + size - DIGEST_SIZE };
  version = get_fixed (&reader, 4);
  if (require (&reader, size <= ACRE_SITE_FILE_MAX_SIZE)) {
    digest (data, size - DIGEST_SIZE, sum);
    require (&reader, memcmp (sum, reader.end, DIGEST_SIZE) == 0);
  }
  if (!reader.failed && version > VERSION) {
    g_set_error_literal (error, G_IO_ERROR, G_IO_ERROR_NOT_SUPPORTED,
                         _ ("The map was saved by a newer version of Acreage"));
    return NULL;
  }

  require (&reader, version == VERSION);
  *tuned_aspect = get_double (&reader);
  g_ptr_array_add (queue, root);
  for (guint next = 0; next < queue->len && !reader.failed; next++)
    get_branch (&reader, queue->pdata[next], queue);
  if (!require (&reader, reader.at == reader.end)) {
    g_set_error_literal (error, G_IO_ERROR, G_IO_ERROR_INVALID_DATA, _ ("The saved map is damaged"));
    return NULL;
  }
  return g_steal_pointer (&root);
}
