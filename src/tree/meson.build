tree_sources = files(
  'children.c',
  'hard-links.c',
  'keeper.c',
  'name-pool.c',
  'nodes.c',
  'paths.c',
  'text.c',
  'totals.c',
  'tree.c',
)

tree_dep = declare_dependency(
  link_with: static_library('acre-tree', tree_sources, dependencies: base_dep),
  dependencies: base_dep,
)
