/* Lays a weighted hierarchy out as an orthogonal Voronoi treemap, and remembers its sites between runs. */

#pragma once

#include <gio/gio.h>

#include "layout/map.h"

typedef enum {
  ACRE_METHOD_EXACT,
  ACRE_METHOD_PAPER,
  ACRE_METHOD_SQUARIFIED,
} AcreMethod;

typedef enum {
  ACRE_INIT_SQUARIFIED,
  ACRE_INIT_RANDOM,
} AcreInit;

typedef struct {
  /* Names the item to the hierarchy. Sites are remembered by name; an item with a new name and the key of
   * a vanished sibling was renamed, and keeps its place. No two trees of one process share a key. */
  guint64 key;
  const char *name; /* bytes, unique among siblings, valid during the run */
  guint64 weight;   /* may exceed the sum over the children, who still tile the whole cell */
  guint32 n_leaves; /* leaves at any depth below; 1 for a leaf */
  guint32 stamp;    /* for the same key, differs whenever anything below may differ */
  gboolean is_branch;
} AcreItem;

typedef struct {
  AcreItem root;
  /* Appends an AcreItem for each child of the branch, in any order. */
  void (*list_children) (gconstpointer source, guint64 key, GArray *items);
  gconstpointer source;
} AcreHierarchy;

typedef struct {
  double width, height;
  double min_area;          /* siblings under this many square pixels share one cell; 0 merges nothing */
  const char *const *focus; /* names from the root down to the branch that fills the map; NULL for the root */
} AcreViewport;

/* Atomically counted. Any thread may call it, and calls take turns. */
typedef struct _AcreLayout AcreLayout;

AcreLayout *acre_layout_new (AcreMethod method);
AcreLayout *acre_layout_ref (AcreLayout *self);
void acre_layout_unref (AcreLayout *self);

/* Where ACRE_METHOD_PAPER starts from. */
void acre_layout_set_init (AcreLayout *self, AcreInit init, guint32 seed);

/* Starts from the sites of earlier runs. Returns a new reference, or NULL when cancelled. */
AcreMap *acre_layout_run (AcreLayout *self,
                          const AcreHierarchy *hierarchy,
                          const AcreViewport *viewport,
                          GCancellable *cancellable);

/* The remembered sites in a versioned format. A failed load leaves the layout as it was. */
GBytes *acre_layout_save_sites (AcreLayout *self);
gboolean acre_layout_load_sites (AcreLayout *self, GBytes *sites, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (AcreLayout, acre_layout_unref)
