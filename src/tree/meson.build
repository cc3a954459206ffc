# SPDX-License-Identifier: GPL-3.0-or-later
tree_sources = files(
  'actual.c',
  'children.c',
  'cursor.c',
  'hard-links.c',
  'metric.c',
  'name-pool.c',
  'nodes.c',
  'paths.c',
  'remote-nodes.c',
  'roots.c',
  'segments.c',
  'sharing.c',
  'totals.c',
  'trash-nodes.c',
  'tree-store.c',
  'tree.c',
)

tree_dep = declare_dependency(
  link_with: static_library('acre-tree', tree_sources, dependencies: system_dep),
  dependencies: system_dep,
)
