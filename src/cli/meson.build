# SPDX-License-Identifier: GPL-3.0-or-later
cli_sources = files(
  'actual-size.c',
  'diff.c',
  'duplicates.c',
  'excluding.c',
  'history.c',
  'location.c',
  'main.c',
  'maps.c',
  'options.c',
  'path.c',
  'progress.c',
  'record.c',
  'report.c',
  'resource-limits.c',
  'scan.c',
  'sites.c',
  'space.c',
  'stop.c',
  'suggest.c',
  'terminal.c',
  'watch.c',
)

acreage_cli = executable('acreage-cli' + name_suffix, cli_sources,
  dependencies: [scan_dep, watch_dep, snapshot_dep, history_dep, cleanup_dep, space_dep, render_dep],
  install: true,
)
