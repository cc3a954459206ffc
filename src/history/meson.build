# SPDX-License-Identifier: GPL-3.0-or-later
history_sources = files(
  'series.c',
  'source.c',
  'trend.c',
)

history_dep = declare_dependency(
  link_with: static_library('acre-history', history_sources, dependencies: [scan_dep, snapshot_dep]),
  dependencies: [scan_dep, snapshot_dep],
)
