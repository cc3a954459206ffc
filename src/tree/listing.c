/* Sorts a folder and the expanded folders in it into one run of rows. */

#include "tree/listing.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
  guint64 rank; /* lower comes first */
  const char *key;
  const char *name;
  AcreNode node;
  guint32 depth;
} Pending;

typedef struct {
  const AcreTree *tree;
  AcreOrder order;
  guint32 *newest; /* by node, for folders */
  GArray *stack;   /* of Pending, with the next row on top */
} Lister;

/* Returns the rest of the name. The count of digits goes first, so that 9 sorts before 10. */
static const char *
append_number (GString *key, const char *name)
{
  gsize length;

  while (name[0] == '0' && g_ascii_isdigit (name[1]))
    name++;
  length = strspn (name, "0123456789");
  g_string_append_c (key, '0');
  g_string_append_c (key, MIN (length, G_MAXUINT8));
  g_string_append_len (key, name, length);
  return name + length;
}

static const char *
append_letter (GString *key, const char *name)
{
  gunichar character = g_utf8_get_char_validated (name, -1);
  gunichar parts[G_UNICHAR_MAX_DECOMPOSITION_LENGTH];
  gsize n_parts;

  if (!g_unichar_validate (character)) {
    g_string_append_c (key, *name);
    return name + 1;
  }
  n_parts = g_unichar_fully_decompose (character, FALSE, parts, G_N_ELEMENTS (parts));
  for (gsize i = 0; i < n_parts; i++)
    if (g_unichar_type (parts[i]) != G_UNICODE_NON_SPACING_MARK || parts[i] > 0x36F)
      g_string_append_unichar (key, g_unichar_tolower (parts[i]));
  return g_utf8_next_char (name);
}

/* g_utf8_collate_key_for_filename() is too slow to run on a large folder at each live update. */
static void
make_key (GString *key, const char *name)
{
  g_string_truncate (key, 0);
  while (*name != '\0') {
    if (g_ascii_isdigit (*name))
      name = append_number (key, name);
    else if ((guchar) *name >= 0x80)
      name = append_letter (key, name);
    else
      g_string_append_c (key, g_ascii_tolower (*name++));
  }
}

static int
compare_forwards (const void *first, const void *second)
{
  const Pending *a = first, *b = second;
  int order;

  if (a->rank != b->rank)
    return a->rank < b->rank ? -1 : 1;
  order = strcmp (a->key, b->key);
  return order != 0 ? order : strcmp (a->name, b->name);
}

static int
compare_backwards (const void *a, const void *b)
{
  return compare_forwards (b, a);
}

static guint32 *
find_newest_times (const AcreTree *tree, AcreNode top)
{
  g_autoptr (GArray) folders = g_array_new (FALSE, FALSE, sizeof (AcreNode));
  guint32 *newest = g_new0 (guint32, acre_tree_node_limit (tree));

  g_array_append_val (folders, top);
  for (guint next = 0; next < folders->len; next++) {
    AcreNode folder = g_array_index (folders, AcreNode, next);
    guint32 n_children;
    const AcreNode *children = acre_tree_children (tree, folder, &n_children);

    newest[folder] = acre_tree_mtime (tree, folder);
    for (guint32 i = 0; i < n_children; i++) {
      guint32 mtime = acre_tree_mtime (tree, children[i]);

      newest[folder] = MAX (newest[folder], mtime);
      if (acre_tree_is_folder (tree, children[i]))
        g_array_append_val (folders, children[i]);
    }
  }
  for (guint i = folders->len; i-- > 1;) {
    AcreNode folder = g_array_index (folders, AcreNode, i);
    AcreNode parent = acre_tree_parent (tree, folder);

    newest[parent] = MAX (newest[parent], newest[folder]);
  }
  return newest;
}

static guint32
modified_time (const Lister *lister, AcreNode node)
{
  return acre_tree_is_folder (lister->tree, node) ? lister->newest[node]
                                                  : acre_tree_mtime (lister->tree, node);
}

static guint64
sort_value (const Lister *lister, AcreNode node)
{
  AcreTotals totals;

  switch (lister->order.sort) {
  case ACRE_SORT_SIZE:
    return acre_tree_size (lister->tree, node, lister->order.metric);
  case ACRE_SORT_ITEMS:
    /* One more, to keep empty folders apart from files. */
    totals = acre_tree_totals (lister->tree, node);
    return acre_tree_is_folder (lister->tree, node) ? (guint64) totals.files + totals.folders + 1 : 0;
  case ACRE_SORT_MODIFIED:
    return modified_time (lister, node);
  default:
    return 0;
  }
}

static void
push_children (Lister *lister, AcreNode folder, guint32 depth)
{
  g_autoptr (GStringChunk) keys = g_string_chunk_new (4096);
  g_autoptr (GString) key = g_string_new (NULL);
  gboolean names_descend = lister->order.sort == ACRE_SORT_NAME && lister->order.descending;
  guint first = lister->stack->len;
  guint32 n_children;
  const AcreNode *children = acre_tree_children (lister->tree, folder, &n_children);

  for (guint32 i = 0; i < n_children; i++) {
    guint64 value = sort_value (lister, children[i]);
    Pending pending = {
      .rank = lister->order.descending ? ~value : value,
      .name = acre_tree_name (lister->tree, children[i]),
      .node = children[i],
      .depth = depth,
    };

    make_key (key, pending.name);
    pending.key = g_string_chunk_insert_len (keys, key->str, key->len);
    g_array_append_val (lister->stack, pending);
  }
  if (n_children > 1)
    qsort (&g_array_index (lister->stack, Pending, first), n_children, sizeof (Pending),
           names_descend ? compare_forwards : compare_backwards);
}

AcreListing *
acre_listing_new (
    const AcreTree *tree, AcreNode folder, const GArray *expanded, AcreOrder order, GCancellable *cancellable)
{
  g_autoptr (GHashTable) open = g_hash_table_new (NULL, NULL);
  g_autoptr (GArray) stack = g_array_new (FALSE, FALSE, sizeof (Pending));
  g_autoptr (AcreListing) listing = NULL;
  g_autofree guint32 *newest = NULL;
  Lister lister;

  g_return_val_if_fail (acre_tree_exists (tree, folder) && expanded != NULL, NULL);

  for (guint i = 0; i < expanded->len; i++)
    g_hash_table_add (open,
                      GUINT_TO_POINTER (acre_tree_resolve (tree, g_array_index (expanded, AcreHandle, i))));
  newest = find_newest_times (tree, folder);
  lister = (Lister){ tree, order, newest, stack };
  listing = g_new (AcreListing, 1);
  listing->folder = acre_tree_handle (tree, folder);
  listing->handles = g_array_new (FALSE, FALSE, sizeof (AcreHandle));
  listing->rows = g_array_new (FALSE, FALSE, sizeof (AcreListingRow));

  push_children (&lister, folder, 0);
  while (stack->len > 0) {
    Pending next = g_array_index (stack, Pending, stack->len - 1);
    AcreHandle handle = acre_tree_handle (tree, next.node);
    AcreListingRow row = {
      .depth = next.depth,
      .expanded =
          acre_tree_is_folder (tree, next.node) && g_hash_table_contains (open, GUINT_TO_POINTER (next.node)),
      .modified = modified_time (&lister, next.node),
    };

    if (g_cancellable_is_cancelled (cancellable))
      return NULL;
    g_array_set_size (stack, stack->len - 1);
    g_array_append_val (listing->handles, handle);
    g_array_append_val (listing->rows, row);
    if (row.expanded)
      push_children (&lister, next.node, next.depth + 1);
  }
  return g_steal_pointer (&listing);
}

void
acre_listing_free (AcreListing *listing)
{
  g_array_unref (listing->handles);
  g_array_unref (listing->rows);
  g_free (listing);
}
