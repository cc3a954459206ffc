/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Works a folder's sizes out backwards: from a whole visit, and from the growth that each delta notes. */

#include "history/series.h"

#include "snapshot/tree-delta.h"
#include "tree/cursor.h"

typedef struct {
  guint64 path_hash, bytes;
} FolderSize;

struct _AcreSeriesReader {
  GHashTable *sizes; /* a visit's time → GArray of FolderSize */
};

typedef struct {
  GArray *visits;
  guint position;       /* of the visit from which the delta at hand leads to the next */
  gboolean *linked;     /* by that position: there is such a delta */
  gint64 *own;          /* by that position */
  GHashTable *children; /* name → an array like `own` */
} Growth;

static void
growth_clear (Growth *growth)
{
  g_array_unref (growth->visits);
  g_free (growth->linked);
  g_free (growth->own);
  g_hash_table_unref (growth->children);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Growth, growth_clear)

AcreSeriesReader *
acre_series_reader_new (void)
{
  AcreSeriesReader *self = g_new (AcreSeriesReader, 1);

  self->sizes = g_hash_table_new_full (g_int64_hash, g_int64_equal, g_free, (GDestroyNotify) g_array_unref);
  return self;
}

void
acre_series_reader_free (AcreSeriesReader *self)
{
  g_hash_table_unref (self->sizes);
  g_free (self);
}

/* FNV-1a, which takes the NUL as well. The root's hash is 1. */
static guint64
extend_hash (guint64 hash, const char *name)
{
  do
    hash = (hash ^ (guchar) *name) * G_GUINT64_CONSTANT (0x100000001b3);
  while (*name++ != '\0');
  return hash;
}

static guint64
hash_names (const char *const *names)
{
  guint64 hash = 1;

  for (; *names != NULL; names++)
    hash = extend_hash (hash, *names);
  return hash;
}

static GArray *
list_folder_sizes (const AcreTree *tree)
{
  g_auto (AcreCursor) cursor = acre_cursor_start (tree, ACRE_ROOT);
  g_autoptr (GArray) open = g_array_new (FALSE, FALSE, sizeof (guint64));
  GArray *sizes = g_array_new (FALSE, FALSE, sizeof (FolderSize));

  while (acre_cursor_next (&cursor)) {
    if (cursor.leaving) {
      g_array_set_size (open, open->len - 1);
    } else if (acre_tree_is_folder (tree, cursor.node)) {
      guint64 hash = open->len == 0 ? 1
                                    : extend_hash (g_array_index (open, guint64, open->len - 1),
                                                   acre_tree_name (tree, cursor.node));

      g_array_append_val (open, hash);
      g_array_append_vals (sizes, &(FolderSize){ hash, acre_tree_totals (tree, cursor.node).bytes }, 1);
    }
  }
  return sizes;
}

/* FALSE if the visit cannot be read. */
static gboolean
look_up (AcreSeriesReader *self, AcreVisitFolder *folder, gint64 time, guint64 hash, guint64 *bytes)
{
  GArray *sizes = g_hash_table_lookup (self->sizes, &time);

  if (sizes == NULL) {
    g_autoptr (AcreTree) tree = acre_visit_folder_load (folder, time, NULL, NULL, NULL);

    if (tree == NULL)
      return FALSE;
    sizes = list_folder_sizes (tree);
    g_hash_table_insert (self->sizes, g_memdup2 (&time, sizeof time), sizes);
  }
  *bytes = 0;
  for (guint i = 0; i < sizes->len; i++)
    if (g_array_index (sizes, FolderSize, i).path_hash == hash)
      *bytes = g_array_index (sizes, FolderSize, i).bytes;
  return TRUE;
}

static gboolean
is_of_a_removed_visit (gpointer time, gpointer sizes, gpointer folder)
{
  return !acre_visit_folder_has_file (folder, (AcreVisitFile){ *(gint64 *) time, *(gint64 *) time });
}

static void
note_growth (const char *name, gint64 bytes, gpointer data)
{
  Growth *growth = data;
  gint64 *steps = name != NULL ? g_hash_table_lookup (growth->children, name) : growth->own;

  if (steps == NULL) {
    steps = g_new0 (gint64, growth->visits->len);
    g_hash_table_insert (growth->children, g_strdup (name), steps);
  }
  steps[growth->position] = bytes;
}

static Growth
read_growth (AcreSeriesReader *self, AcreVisitFolder *folder, const char *const *names)
{
  guint n_visits = folder->visits->len;
  Growth growth = { g_array_copy (folder->visits), 0, g_new0 (gboolean, n_visits), g_new0 (gint64, n_visits),
                    g_hash_table_new_full (g_str_hash, g_str_equal, g_free, g_free) };

  g_hash_table_foreach_remove (self->sizes, is_of_a_removed_visit, folder);
  for (; growth.position + 1 < n_visits; growth.position++) {
    const AcreVisit *ends = &g_array_index (growth.visits, AcreVisit, growth.position);
    g_autoptr (GBytes) delta =
        acre_visit_folder_load_delta (folder, (AcreVisitFile){ ends[0].time, ends[1].time });

    growth.linked[growth.position] = delta != NULL;
    if (delta != NULL)
      acre_delta_list_growth (delta, names, note_growth, &growth);
  }
  return growth;
}

static GArray *
sum_up (
    AcreSeriesReader *self, AcreVisitFolder *folder, const Growth *growth, const gint64 *steps, guint64 hash)
{
  GArray *series = g_array_new (FALSE, FALSE, sizeof (AcreVisit));
  gboolean known = FALSE;
  guint64 bytes = 0;

  for (guint i = growth->visits->len; i-- > 0;) {
    gint64 time = g_array_index (growth->visits, AcreVisit, i).time;

    if (known && growth->linked[i])
      bytes -= steps[i];
    else
      known = look_up (self, folder, time, hash, &bytes);
    if (known)
      g_array_prepend_vals (series, &(AcreVisit){ time, bytes }, 1);
  }
  return series;
}

GArray *
acre_series_read (AcreSeriesReader *self, AcreVisitFolder *folder, const char *const *names)
{
  g_auto (Growth) growth = read_growth (self, folder, names);

  return sum_up (self, folder, &growth, growth.own, hash_names (names));
}

GHashTable *
acre_series_read_children (AcreSeriesReader *self, AcreVisitFolder *folder, const char *const *names)
{
  g_auto (Growth) growth = read_growth (self, folder, names);
  GHashTable *series =
      g_hash_table_new_full (g_str_hash, g_str_equal, g_free, (GDestroyNotify) g_array_unref);
  GHashTableIter iter;
  gpointer name, steps;

  g_hash_table_iter_init (&iter, growth.children);
  while (g_hash_table_iter_next (&iter, &name, &steps))
    g_hash_table_insert (series, g_strdup (name),
                         sum_up (self, folder, &growth, steps, extend_hash (hash_names (names), name)));
  return series;
}
