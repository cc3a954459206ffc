# SPDX-License-Identifier: GPL-3.0-or-later
snapshot_sources = files(
  'builder.c',
  'delta-file.c',
  'gdu-links.c',
  'gdu-totals.c',
  'input.c',
  'json-reader.c',
  'ncdu-reader.c',
  'ncdu-writer.c',
  'qdirstat-line.c',
  'qdirstat-reader.c',
  'retention.c',
  'snapshot.c',
  'stream-reader.c',
  'tree-delta.c',
  'visit-chain.c',
  'visit-file.c',
  'visit-folder.c',
  'visits.c',
  'zstd-converter.c',
)

snapshot_dep = declare_dependency(
  link_with: static_library('acre-snapshot', snapshot_sources, dependencies: [text_dep, zstd_dep]),
  dependencies: [text_dep, zstd_dep],
)
