# SPDX-License-Identifier: GPL-3.0-or-later
scan_sources = files(
  'batch-queue.c',
  'entries.c',
  'exclude-paths.c',
  'excludes.c',
  'folder-job.c',
  'gio-reader.c',
  'glob.c',
  'local-reader.c',
  'merge.c',
  'open-files.c',
  'root-group.c',
  'root-jobs.c',
  'root-survey.c',
  'scan-context.c',
  'scanner.c',
  'spelling.c',
  'walk.c',
)

scan_dep = declare_dependency(
  link_with: static_library('acre-scan', scan_sources,
    c_args: ['-UG_LOG_DOMAIN', '-DG_LOG_DOMAIN="Acreage-Scan"'],
    dependencies: text_dep,
  ),
  dependencies: text_dep,
)
