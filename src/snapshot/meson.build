# SPDX-License-Identifier: GPL-3.0-or-later
snapshot_sources = files(
  'builder.c',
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
  'visit-file.c',
  'visits.c',
  'zstd-converter.c',
)

snapshot_dep = declare_dependency(
  link_with: static_library('acre-snapshot', snapshot_sources, dependencies: [text_dep, zstd_dep]),
  dependencies: [text_dep, zstd_dep],
)
