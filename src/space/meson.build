# SPDX-License-Identifier: GPL-3.0-or-later
space_sources = files(
  'account-text.c',
  'account.c',
  'actual-meter.c',
  'admin-gvfs.c',
  'admin-scan.c',
  'block-batch.c',
  'block-reader.c',
  'btrfs.c',
  'disk.c',
  'extent-set.c',
  'extents.c',
  'folder-walk.c',
  'measure-deleted.c',
  'measure-files.c',
  'measure.c',
  'xfs.c',
)

space_dep = declare_dependency(
  link_with: static_library('acre-space', space_sources, dependencies: [scan_dep, query_dep, snapshot_dep]),
  dependencies: [scan_dep, query_dep, snapshot_dep],
)
