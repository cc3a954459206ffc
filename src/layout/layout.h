/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Lays a weighted hierarchy out as an orthogonal Voronoi treemap, and remembers its sites between runs. */

#pragma once

#include <gio/gio.h>

#include "layout/map.h"

typedef enum {
  ACRE_METHOD_VORONOI,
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

/* The children that a listing left out. */
typedef struct {
  guint32 n;
  guint64 weight, largest;
} AcreSmallItems;

typedef struct {
  AcreItem root;
  /* Appends an AcreItem for each child of the branch, in any order. */
  void (*list_children) (gconstpointer source, guint64 key, GArray *items);
  gconstpointer source;
  /* Optional, and faster for a branch of many small children. As list_children, but it may leave out any
   * child that weighs less than `least`, and add it to `small`. */
  void (*list_large_children) (
      gconstpointer source, guint64 key, guint64 least, GArray *items, AcreSmallItems *small);
} AcreHierarchy;

typedef struct {
  double width, height;
  double min_area; /* siblings under this many square pixels share one cell; 0 merges nothing */
  const char *const
      *zoom_root; /* names from the root down to the branch that fills the map; NULL for the root */
} AcreViewport;

/* A site from outside, which may overlap others or leave gaps. */
typedef struct {
  GStrv names; /* from the root down to its item, or to the branch of a merged cell */
  gboolean is_merged;
  AcrePoint at, weights; /* as in AcreCell */
} AcreGivenSite;

/* Over all runs. */
typedef struct {
  guint64 n_updates;  /* of a branch that had sites, after its children or its outline had changed */
  guint64 n_restarts; /* those of them that could use none of its sites */
} AcreLayoutCounts;

/* Atomically counted. Any thread may call it, and calls take turns. */
typedef struct _AcreLayout AcreLayout;

AcreLayout *acre_layout_new (AcreMethod method);
/* For maps that will not be kept. It spends less time on their shapes. */
AcreLayout *acre_layout_new_draft (AcreMethod method);
AcreLayout *acre_layout_ref (AcreLayout *self);
void acre_layout_unref (AcreLayout *self);

/* Where ACRE_METHOD_PAPER starts from. */
void acre_layout_set_init (AcreLayout *self, AcreInit init, guint32 seed);

/* Starts from the sites of earlier runs. Returns a new reference, or NULL when cancelled. */
AcreMap *acre_layout_run (AcreLayout *self,
                          const AcreHierarchy *hierarchy,
                          const AcreViewport *viewport,
                          GCancellable *cancellable);

AcreLayoutCounts acre_layout_get_counts (AcreLayout *self);

/* Replaces the remembered sites. Their numbers must be finite. Of two for one item, the later counts. */
void acre_layout_set_sites (AcreLayout *self, const AcreGivenSite *sites, guint n_sites);

/* The remembered sites in a versioned format. A failed load leaves the layout as it was. */
GBytes *acre_layout_save_sites (AcreLayout *self);
gboolean acre_layout_load_sites (AcreLayout *self, GBytes *sites, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (AcreLayout, acre_layout_unref)
