# SPDX-License-Identifier: GPL-3.0-or-later
query_sources = files(
  'activity.c',
  'diff.c',
  'file-types.c',
  'inventory.c',
  'listing.c',
  'name-pattern.c',
  'node-sort.c',
  'ranking.c',
  'reclaim.c',
  'search.c',
  'subtree.c',
  'type-totals.c',
  'unreadable.c',
)

query_dep = declare_dependency(
  link_with: static_library('acre-query', query_sources, dependencies: tree_dep),
  dependencies: tree_dep,
)
