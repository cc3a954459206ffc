tree_sources = files(
  'activity.c',
  'children.c',
  'csv.c',
  'cursor.c',
  'diff-text.c',
  'diff.c',
  'file-types.c',
  'hard-links.c',
  'keeper.c',
  'listing.c',
  'name-pattern.c',
  'name-pool.c',
  'nodes.c',
  'paths.c',
  'ranking.c',
  'search.c',
  'text.c',
  'totals.c',
  'tree.c',
  'type-totals.c',
  'unreadable.c',
)

tree_dep = declare_dependency(
  link_with: static_library('acre-tree', tree_sources, dependencies: base_dep),
  dependencies: base_dep,
)
