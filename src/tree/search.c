/* Finds the entries that meet a query, in one walk that judges each folder after its contents. */

#include "tree/query.h"

#include <string.h>

#include "tree/name-pattern.h"
#include "tree/ranking.h"

struct _AcreMatches {
  guint8 *marks; /* an AcreMatch for each node */
  AcreNode n_marks;
  guint32 count;
  guint64 size;
  GArray *ranked;
};

/* A folder on the way down to where the walk is. */
typedef struct {
  AcreNode folder;
  guint32 next_child;
  guint32 newest;         /* of the times met in it so far */
  guint32 count_on_entry; /* what the matches came to before it */
  guint64 size_on_entry;
} Visit;

typedef struct {
  const AcreTree *tree;
  const AcreQuery *query;
  AcreMetric metric;
  AcreNamePattern *pattern;
  AcreRanking *ranking;
  AcreMatches *matches;
} Search;

static gboolean
meets_times (const AcreQuery *query, guint32 mtime)
{
  return mtime >= query->modified_since &&
         (query->modified_before == 0 || (mtime != 0 && mtime < query->modified_before));
}

static gboolean
asks_for_type (const AcreQuery *query)
{
  return query->types != 0 || query->extension != NULL;
}

static gboolean
meets_type (const AcreQuery *query, const char *name)
{
  char extension[ACRE_EXTENSION_SIZE];

  acre_file_extension_of (name, extension);
  return (query->extension == NULL || strcmp (extension, query->extension) == 0) &&
         (query->types == 0 || (query->types & 1u << acre_file_type_of_extension (extension)) != 0);
}

/* Notes the node if it matches. Its size goes on top of `size_before`, in place of any matches inside it. */
static void
judge (Search *search, AcreNode node, guint32 mtime, guint64 size_before)
{
  const AcreQuery *query = search->query;
  guint64 size = acre_tree_size (search->tree, node, search->metric);
  const char *name = acre_tree_name (search->tree, node);

  if (size < query->min_size || !meets_times (query, mtime) ||
      (search->pattern != NULL && !acre_name_pattern_matches (search->pattern, name)) ||
      (asks_for_type (query) && !meets_type (query, name)) ||
      acre_tree_skip (search->tree, node) == ACRE_SKIP_EXCLUDED)
    return;

  search->matches->marks[node] = ACRE_MATCH_SELF;
  search->matches->count++;
  search->matches->size = size_before + size;
  acre_ranking_offer (search->ranking, node, size);
}

static void
enter (Search *search, GArray *visits, AcreNode folder)
{
  Visit visit = {
    .folder = folder,
    .newest = acre_tree_mtime (search->tree, folder),
    .count_on_entry = search->matches->count,
    .size_on_entry = search->matches->size,
  };

  g_array_append_val (visits, visit);
}

/* Judges files up to the next subfolder, which it returns, or to the end. */
static AcreNode
advance (Search *search, Visit *visit)
{
  guint32 n_children;
  const AcreNode *children = acre_tree_children (search->tree, visit->folder, &n_children);

  while (visit->next_child < n_children) {
    AcreNode child = children[visit->next_child++];
    guint32 mtime = acre_tree_mtime (search->tree, child);

    if (acre_tree_is_folder (search->tree, child))
      return child;
    visit->newest = MAX (visit->newest, mtime);
    judge (search, child, mtime, search->matches->size);
  }
  return ACRE_NO_NODE;
}

static void
leave (Search *search, GArray *visits)
{
  Visit visit = g_array_index (visits, Visit, visits->len - 1);
  Visit *parent;

  g_array_set_size (visits, visits->len - 1);
  if (search->matches->count > visit.count_on_entry)
    search->matches->marks[visit.folder] = ACRE_MATCH_BELOW;
  if (visits->len == 0)
    return;

  parent = &g_array_index (visits, Visit, visits->len - 1);
  parent->newest = MAX (parent->newest, visit.newest);
  if (search->pattern != NULL && !asks_for_type (search->query))
    judge (search, visit.folder, visit.newest, visit.size_on_entry);
}

static gboolean
walk (Search *search, AcreNode top, GCancellable *cancellable)
{
  g_autoptr (GArray) visits = g_array_new (FALSE, FALSE, sizeof (Visit));

  enter (search, visits, top);
  while (visits->len > 0) {
    AcreNode subfolder = advance (search, &g_array_index (visits, Visit, visits->len - 1));

    if (g_cancellable_is_cancelled (cancellable))
      return FALSE;
    if (subfolder != ACRE_NO_NODE)
      enter (search, visits, subfolder);
    else
      leave (search, visits);
  }
  for (AcreNode above = top; search->matches->count > 0 && above != ACRE_NO_NODE;
       above = acre_tree_parent (search->tree, above))
    search->matches->marks[above] = ACRE_MATCH_BELOW;
  return TRUE;
}

AcreMatches *
acre_tree_search (const AcreTree *tree,
                  AcreNode folder,
                  const AcreQuery *query,
                  guint max_ranked,
                  GCancellable *cancellable)
{
  g_autoptr (AcreNamePattern) pattern = NULL;
  g_autoptr (AcreRanking) ranking = NULL;
  g_autoptr (AcreMatches) matches = NULL;
  Search search;

  g_return_val_if_fail (acre_tree_exists (tree, folder) && query != NULL, NULL);

  if (query->text != NULL && *query->text != '\0')
    pattern = acre_name_pattern_new (query->text);
  ranking = acre_ranking_new (max_ranked);
  matches = g_atomic_rc_box_new0 (AcreMatches);
  matches->n_marks = acre_tree_node_limit (tree);
  matches->marks = g_malloc0 (matches->n_marks);
  search = (Search){
    tree, query, query->apparent ? ACRE_METRIC_APPARENT_BYTES : ACRE_METRIC_BYTES, pattern, ranking, matches,
  };
  if (!walk (&search, folder, cancellable))
    return NULL;

  matches->ranked = acre_ranking_dup_nodes (ranking);
  return g_steal_pointer (&matches);
}

AcreMatches *
acre_matches_ref (AcreMatches *matches)
{
  return g_atomic_rc_box_acquire (matches);
}

static void
matches_clear (gpointer data)
{
  AcreMatches *matches = data;

  g_free (matches->marks);
  g_clear_pointer (&matches->ranked, g_array_unref);
}

void
acre_matches_unref (AcreMatches *matches)
{
  g_atomic_rc_box_release_full (matches, matches_clear);
}

AcreMatch
acre_matches_get (const AcreMatches *matches, AcreNode node)
{
  return node < matches->n_marks ? matches->marks[node] : ACRE_MATCH_NONE;
}

guint32
acre_matches_count (const AcreMatches *matches)
{
  return matches->count;
}

guint64
acre_matches_size (const AcreMatches *matches)
{
  return matches->size;
}

const AcreNode *
acre_matches_ranked (const AcreMatches *matches, guint *n_ranked)
{
  *n_ranked = matches->ranked->len;
  return (const AcreNode *) matches->ranked->data;
}

gboolean
acre_matches_equal (const AcreMatches *a, const AcreMatches *b)
{
  /* With equal counts, no match can hide in the marks that only one of them has. */
  return a->count == b->count && memcmp (a->marks, b->marks, MIN (a->n_marks, b->n_marks)) == 0;
}
