# SPDX-License-Identifier: GPL-3.0-or-later
cleanup_sources = files(
  'address.c',
  'compare.c',
  'copies.c',
  'duplicates.c',
  'equal-folders.c',
  'evidence.c',
  'foreign-files.c',
  'git-index.c',
  'globs.c',
  'guard-check.c',
  'guard.c',
  'launchers.c',
  'rules.c',
  'savings.c',
  'share-blocks.c',
  'splitter.c',
  'stores.c',
  'suggest.c',
  'suggestion-text.c',
  'tool-checks.c',
  'tracking.c',
)

cleanup_dep = declare_dependency(
  link_with: static_library('acre-cleanup', cleanup_sources, dependencies: [scan_dep, query_dep, space_dep]),
  dependencies: [scan_dep, query_dep, space_dep],
)
