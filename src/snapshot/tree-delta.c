/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Makes and applies the difference between two trees:
 *
 *   delta   side side item              the trees before and after, and the root
 *   side    time total-bytes files
 *   item    operation name NUL mask value… [growth item… END]
 *
 * Numbers are unsigned LEB128. The mask has a bit for each field that follows. A changed entry has two values
 * for a field, the old one and its XOR with the new one; an added or removed entry has one, and its other
 * fields are 0. A reader skips the fields that it does not know. Only a folder has the part in brackets,
 * where `growth` is that of its total disk usage, zigzag-coded. */

#include "snapshot/tree-delta.h"

#include <zstd.h>

#include "tree/actual.h"
#include "tree/roots.h"

/* Deltas are small and stay for long, so they get more effort than a whole visit. */
#define ZSTD_LEVEL 6

typedef enum {
  END,
  CHANGED,
  ADDED,
  REMOVED,
  OPERATION_MASK = 3,
  IS_FOLDER = 4,
} Operation;

/* New ones go last, and are 0 where an entry lacks them. */
enum {
  FIELD_BYTES,
  FIELD_APPARENT_BYTES,
  FIELD_MTIME,
  FIELD_OWNER,
  FIELD_KIND,
  FIELD_UNREAD,
  FIELD_SKIP,
  FIELD_ERROR,
  FIELD_ESTIMATE,
  FIELD_DEVICE,
  FIELD_INODE,
  FIELD_LINKS,
  FIELD_ACTUAL, /* of the root: whether the tree has actual sizes */
  N_FIELDS
};

#define FIELDS_MAX 64

static void
read_fields (const AcreTree *tree, AcreNode node, guint64 fields[N_FIELDS])
{
  AcreEntry entry = acre_tree_entry (tree, node);
  gboolean linked = entry.n_links > 1;

  fields[FIELD_BYTES] = entry.bytes;
  fields[FIELD_APPARENT_BYTES] = entry.apparent_bytes;
  fields[FIELD_MTIME] = entry.mtime;
  fields[FIELD_OWNER] = entry.owner;
  fields[FIELD_KIND] = entry.kind;
  fields[FIELD_UNREAD] = acre_tree_is_unread (tree, node);
  fields[FIELD_SKIP] = entry.skip;
  fields[FIELD_ERROR] = entry.error;
  fields[FIELD_ESTIMATE] = entry.estimate;
  fields[FIELD_DEVICE] = linked ? entry.device : 0;
  fields[FIELD_INODE] = linked ? entry.inode : 0;
  fields[FIELD_LINKS] = linked ? entry.n_links : 0;
  fields[FIELD_ACTUAL] =
      node == ACRE_ROOT ? (guint64) acre_tree_has_actual (tree) : acre_tree_get_actual_summary (tree, node);
}

/* Updates the node, or with ACRE_NO_NODE adds one to the folder. */
static AcreNode
write_fields (AcreTree *tree, AcreNode folder, const char *name, AcreNode node, const guint64 *fields)
{
  const AcreEntry entry = {
    .bytes = fields[FIELD_BYTES],
    .apparent_bytes = fields[FIELD_APPARENT_BYTES],
    .mtime = fields[FIELD_MTIME],
    .owner = fields[FIELD_OWNER],
    .kind = fields[FIELD_KIND],
    .skip = fields[FIELD_SKIP],
    .error = fields[FIELD_ERROR],
    .estimate = fields[FIELD_ESTIMATE],
    .device = fields[FIELD_DEVICE],
    .inode = fields[FIELD_INODE],
    .n_links = MAX (fields[FIELD_LINKS], 1),
  };

  if (node != ACRE_NO_NODE)
    acre_tree_update (tree, node, &entry);
  else if (folder == ACRE_ROOT && acre_tree_is_combined (tree))
    node = acre_tree_add_root (tree, name, &entry);
  else
    node = acre_tree_add (tree, folder, name, &entry);
  if (entry.kind == ACRE_KIND_FOLDER)
    acre_tree_set_unread (tree, node, fields[FIELD_UNREAD] != 0);
  if (node == ACRE_ROOT)
    (fields[FIELD_ACTUAL] != 0 ? acre_tree_enable_actual : acre_tree_disable_actual) (tree);
  acre_tree_set_actual_summary (tree, node, fields[FIELD_ACTUAL]);
  return node;
}

/* Making */

/* An entry in the two trees. Either may be ACRE_NO_NODE, and a pair of those stands for a folder's end. */
typedef struct {
  AcreNode before, after;
} Pair;

/* Where an open folder's item starts and, if the folder itself is unchanged, where its children's do. */
typedef struct {
  gsize start, unchanged_end;
} OpenFolder;

typedef struct {
  const AcreTree *before, *after;
  GString *out;
  GArray *pairs;   /* a stack of Pair */
  GArray *folders; /* a stack of OpenFolder */
} Maker;

static void
put_number (GString *out, guint64 number)
{
  do {
    guint8 low = number & 0x7F;

    number >>= 7;
    g_string_append_c (out, (char) (number != 0 ? low | 0x80 : low));
  } while (number != 0);
}

static void
put_side (GString *out, const AcreTree *tree)
{
  put_number (out, acre_tree_time (tree));
  put_number (out, acre_tree_totals (tree, ACRE_ROOT).bytes);
  put_number (out, acre_tree_totals (tree, ACRE_ROOT).files);
}

static void
push (Maker *maker, AcreNode before, AcreNode after)
{
  Pair pair = { before, after };

  if (before != ACRE_NO_NODE && after != ACRE_NO_NODE &&
      acre_tree_is_folder (maker->before, before) != acre_tree_is_folder (maker->after, after)) {
    g_array_append_vals (maker->pairs, &(Pair){ ACRE_NO_NODE, after }, 1);
    pair.after = ACRE_NO_NODE;
  }
  g_array_append_val (maker->pairs, pair);
}

/* Two scans mostly list a folder in the same order, which saves the hash table. */
static void
push_children (Maker *maker, Pair folder)
{
  guint32 n_old = 0, n_new = 0, same = 0;
  const AcreNode *old =
      folder.before != ACRE_NO_NODE ? acre_tree_children (maker->before, folder.before, &n_old) : NULL;
  const AcreNode *new =
      folder.after != ACRE_NO_NODE ? acre_tree_children (maker->after, folder.after, &n_new) : NULL;
  g_autoptr (GHashTable) unpaired = NULL;

  for (; same < MIN (n_old, n_new) &&
         g_str_equal (acre_tree_name (maker->before, old[same]), acre_tree_name (maker->after, new[same]));
       same++)
    push (maker, old[same], new[same]);
  if (same == n_old && same == n_new)
    return;

  unpaired = g_hash_table_new (g_str_hash, g_str_equal);
  for (guint32 i = same; i < n_old; i++)
    g_hash_table_insert (unpaired, (char *) acre_tree_name (maker->before, old[i]), (AcreNode *) &old[i]);
  for (guint32 i = same; i < n_new; i++) {
    gpointer match = NULL;

    g_hash_table_steal_extended (unpaired, acre_tree_name (maker->after, new[i]), NULL, &match);
    push (maker, match != NULL ? *(const AcreNode *) match : ACRE_NO_NODE, new[i]);
  }
  for (guint32 i = same; i < n_old; i++)
    if (g_hash_table_contains (unpaired, acre_tree_name (maker->before, old[i])))
      push (maker, old[i], ACRE_NO_NODE);
}

/* Hard links share their details, so applying one's change alters the others: theirs are stored in full. */
static guint64
mask_of (const guint64 *old, const guint64 *new)
{
  guint64 differing = 0, used = 0;

  for (int i = 0; i < N_FIELDS; i++) {
    differing |= (guint64) (old[i] != new[i]) << i;
    used |= (guint64) (i <= FIELD_OWNER || old[i] != 0 || new[i] != 0) << i;
  }
  return differing != 0 && (old[FIELD_LINKS] != 0 || new[FIELD_LINKS] != 0) ? used : differing;
}

static void
open_folder (Maker *maker, Pair pair, gsize start, gboolean differs)
{
  guint64 growth = (pair.after != ACRE_NO_NODE ? acre_tree_totals (maker->after, pair.after).bytes : 0) -
                   (pair.before != ACRE_NO_NODE ? acre_tree_totals (maker->before, pair.before).bytes : 0);

  put_number (maker->out, growth << 1 ^ -(growth >> 63));
  differs |= growth != 0 || maker->folders->len == 0;
  g_array_append_vals (maker->folders, &(OpenFolder){ start, differs ? 0 : maker->out->len }, 1);
  push (maker, ACRE_NO_NODE, ACRE_NO_NODE);
  push_children (maker, pair);
}

static void
close_folder (Maker *maker)
{
  OpenFolder folder = g_array_index (maker->folders, OpenFolder, maker->folders->len - 1);

  g_array_set_size (maker->folders, maker->folders->len - 1);
  if (maker->out->len == folder.unchanged_end)
    g_string_truncate (maker->out, folder.start);
  else
    g_string_append_c (maker->out, END);
}

static void
put_item (Maker *maker, Pair pair)
{
  Operation operation = pair.before == ACRE_NO_NODE ? ADDED : pair.after == ACRE_NO_NODE ? REMOVED : CHANGED;
  const AcreTree *tree = operation == ADDED ? maker->after : maker->before;
  AcreNode node = operation == ADDED ? pair.after : pair.before;
  gboolean is_folder = acre_tree_is_folder (tree, node);
  guint64 old[N_FIELDS] = { 0 }, new[N_FIELDS] = { 0 }, mask;
  gsize start = maker->out->len;

  if (operation != ADDED)
    read_fields (maker->before, pair.before, old);
  if (operation != REMOVED)
    read_fields (maker->after, pair.after, new);
  mask = memcmp (old, new, sizeof old) != 0 ? mask_of (old, new) : 0;
  if (operation == CHANGED && mask == 0 && !is_folder)
    return;

  g_string_append_c (maker->out, (char) (operation | (is_folder ? IS_FOLDER : 0)));
  g_string_append (maker->out, node != ACRE_ROOT ? acre_tree_name (tree, node) : "");
  g_string_append_c (maker->out, '\0');
  put_number (maker->out, mask);
  for (int i = 0; i < N_FIELDS; i++) {
    if (mask >> i & 1 && operation == CHANGED)
      put_number (maker->out, old[i]);
    if (mask >> i & 1)
      put_number (maker->out, old[i] ^ new[i]);
  }
  if (is_folder)
    open_folder (maker, pair, start, mask != 0);
}

GBytes *
acre_delta_new (const AcreTree *before, const AcreTree *after)
{
  g_autoptr (GArray) pairs = g_array_new (FALSE, FALSE, sizeof (Pair));
  g_autoptr (GArray) folders = g_array_new (FALSE, FALSE, sizeof (OpenFolder));
  Maker maker = { before, after, g_string_new (NULL), pairs, folders };

  put_side (maker.out, before);
  put_side (maker.out, after);
  push (&maker, ACRE_ROOT, ACRE_ROOT);
  while (pairs->len > 0) {
    Pair pair = g_array_index (pairs, Pair, pairs->len - 1);

    g_array_set_size (pairs, pairs->len - 1);
    if (pair.before == ACRE_NO_NODE && pair.after == ACRE_NO_NODE)
      close_folder (&maker);
    else
      put_item (&maker, pair);
  }
  return g_string_free_to_bytes (maker.out);
}

/* Reading. Past the end every number is 0, which ends each open folder. */

typedef struct {
  const guint8 *next, *end;
  gboolean cut_short;
} Reader;

typedef struct {
  guint64 time, bytes, files;
} Side;

typedef struct {
  Operation operation;
  gboolean is_folder;
  const char *name;
  guint64 mask;
  guint64 values[2][FIELDS_MAX]; /* before and after, where the mask has a bit */
  gint64 growth;
} Item;

static guint64
take_number (Reader *reader)
{
  guint64 number = 0;

  for (int shift = 0; shift < 64 && reader->next < reader->end; shift += 7) {
    number |= (guint64) (*reader->next & 0x7F) << shift;
    if (*reader->next++ < 0x80)
      return number;
  }
  reader->cut_short = TRUE;
  reader->next = reader->end;
  return 0;
}

static Reader
start_reading (GBytes *delta, Side sides[2])
{
  gsize size;
  const guint8 *data = g_bytes_get_data (delta, &size);
  Reader reader = { data, size > 0 ? data + size : data };

  for (int i = 0; i < 2; i++) {
    sides[i].time = take_number (&reader);
    sides[i].bytes = take_number (&reader);
    sides[i].files = take_number (&reader);
  }
  return reader;
}

/* Returns FALSE at a folder's end. */
static gboolean
take_item (Reader *reader, Item *item)
{
  guint64 code = take_number (reader), zigzag;
  const guint8 *nul = code != END ? memchr (reader->next, '\0', reader->end - reader->next) : NULL;

  item->operation = code & OPERATION_MASK;
  item->is_folder = (code & IS_FOLDER) != 0;
  if (nul == NULL || item->operation == END) {
    reader->cut_short |= code != END;
    return FALSE;
  }

  item->name = (const char *) reader->next;
  reader->next = nul + 1;
  item->mask = take_number (reader);
  for (guint64 rest = item->mask; rest != 0; rest &= rest - 1) {
    int i = __builtin_ctzll (rest);

    item->values[0][i] = take_number (reader);
    item->values[1][i] = item->values[0][i] ^ (item->operation == CHANGED ? take_number (reader) : 0);
  }
  zigzag = item->is_folder ? take_number (reader) : 0;
  item->growth = (gint64) (zigzag >> 1 ^ -(zigzag & 1));
  return TRUE;
}

static gboolean
is_valid (const AcreTree *tree, AcreNode folder, const Item *item, const guint64 *fields)
{
  if (fields[FIELD_KIND] > ACRE_KIND_SPECIAL || (fields[FIELD_KIND] == ACRE_KIND_FOLDER) != item->is_folder ||
      fields[FIELD_SKIP] > ACRE_SKIP_REPEAT || fields[FIELD_ESTIMATE] > ACRE_ESTIMATE_LENGTH)
    return FALSE;
  if (folder == ACRE_NO_NODE)
    return fields[FIELD_SKIP] == ACRE_SKIP_NONE;
  return folder == ACRE_ROOT && acre_tree_is_combined (tree) ? acre_name_is_location (item->name)
                                                             : acre_name_is_plain (item->name);
}

/* `node` is the entry of the item's name, and afterwards what has become of it. An entry that became or
 * ceased to be a folder is both removed and added, in either order. */
static gboolean
apply_item (AcreTree *tree, AcreNode folder, const Item *item, gboolean backwards, AcreNode *node)
{
  gboolean is_there = *node != ACRE_NO_NODE && acre_tree_is_folder (tree, *node) == item->is_folder;
  gboolean goes = item->operation == (backwards ? ADDED : REMOVED);
  guint64 fields[N_FIELDS] = { 0 };

  if (item->operation == CHANGED) {
    if (!is_there || item->mask == 0)
      return is_there;
    read_fields (tree, *node, fields);
  } else {
    if (*node != ACRE_NO_NODE && (is_there || !goes))
      acre_tree_remove (tree, *node);
    *node = ACRE_NO_NODE;
    if (goes)
      return TRUE;
  }

  for (int i = 0; i < N_FIELDS; i++)
    if (item->mask >> i & 1)
      fields[i] = item->values[!backwards][i];
  if (!is_valid (tree, folder, item, fields))
    return FALSE;
  *node = write_fields (tree, folder, item->name, *node, fields);
  return TRUE;
}

static gboolean
apply_items (Reader *reader, gboolean backwards, AcreTree *tree)
{
  AcreNode folder = ACRE_ROOT;
  gsize removed_depth = 0; /* of the items within a folder that has gone */
  Item item;

  if (!take_item (reader, &item) || item.operation != CHANGED ||
      !apply_item (tree, ACRE_NO_NODE, &item, backwards, &folder))
    return FALSE;

  while (folder != ACRE_NO_NODE) {
    gboolean is_item = take_item (reader, &item);
    AcreNode node;

    if (removed_depth > 0) {
      removed_depth = is_item ? removed_depth + item.is_folder : removed_depth - 1;
    } else if (!is_item) {
      folder = acre_tree_parent (tree, folder);
    } else {
      node = acre_tree_find_child (tree, folder, item.name);
      if (!apply_item (tree, folder, &item, backwards, &node))
        return FALSE;
      if (item.is_folder && node != ACRE_NO_NODE)
        folder = node;
      else
        removed_depth = item.is_folder;
    }
  }
  return !reader->cut_short;
}

static gboolean
has_totals (const AcreTree *tree, const Side *side)
{
  AcreTotals totals = acre_tree_totals (tree, ACRE_ROOT);

  return totals.bytes == side->bytes && totals.files == side->files;
}

gboolean
acre_delta_apply (GBytes *delta, gboolean backwards, AcreTree *tree)
{
  Side sides[2];
  Reader reader = start_reading (delta, sides);
  gboolean applied = has_totals (tree, &sides[!!backwards]) && apply_items (&reader, backwards, tree);

  acre_tree_set_time (tree, acre_clamp_time ((gint64) sides[!backwards].time));
  acre_tree_commit (tree);
  return applied && has_totals (tree, &sides[!backwards]);
}

void
acre_delta_list_growth (GBytes *delta, const char *const *names, AcreGrowthFunc func, gpointer data)
{
  Side sides[2];
  Reader reader = start_reading (delta, sides);
  gsize length = g_strv_length ((GStrv) names);
  gsize depth = 0, matched = 0; /* open folders, and those of them that are on the path */
  Item item;

  do {
    if (!take_item (&reader, &item)) {
      depth -= depth > 0;
      matched = MIN (matched, depth);
    } else if (item.is_folder) {
      if (matched == depth && depth == length + 1)
        func (item.name, item.growth, data);
      else if (matched == depth && (depth == 0 || g_str_equal (item.name, names[depth - 1])) &&
               matched++ == length)
        func (NULL, item.growth, data);
      depth++;
    }
  } while (depth > 0);
}

GBytes *
acre_delta_pack (GBytes *delta)
{
  gsize size;
  const void *data = g_bytes_get_data (delta, &size);
  gsize capacity = ZSTD_compressBound (size);
  void *packed = g_malloc (capacity);
  ZSTD_CCtx *context = ZSTD_createCCtx ();

  if (context == NULL)
    g_error ("Out of memory");
  ZSTD_CCtx_setParameter (context, ZSTD_c_compressionLevel, ZSTD_LEVEL);
  ZSTD_CCtx_setParameter (context, ZSTD_c_checksumFlag, 1);
  size = ZSTD_compress2 (context, packed, capacity, data, size);
  ZSTD_freeCCtx (context);
  if (ZSTD_isError (size))
    g_error ("%s", ZSTD_getErrorName (size));
  return g_bytes_new_take (g_realloc (packed, size), size);
}

/* The size that the frame states may be damaged, and so too large to allocate. */
GBytes *
acre_delta_unpack (GBytes *packed)
{
  gsize size;
  const void *data = g_bytes_get_data (packed, &size);
  guint64 length = ZSTD_getFrameContentSize (data, size);
  g_autofree void *delta = length <= G_MAXUINT32 ? g_try_malloc (length) : NULL;

  if (delta == NULL || ZSTD_decompress (delta, length, data, size) != length)
    return NULL;
  return g_bytes_new_take (g_steal_pointer (&delta), length);
}
