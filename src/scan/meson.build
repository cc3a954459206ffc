scan_sources = files(
  'deleted-files.c',
  'entries.c',
  'excludes.c',
  'gio-reader.c',
  'local-reader.c',
  'merge.c',
  'mounts.c',
  'outbox.c',
  'sandbox.c',
  'scanner.c',
  'spelling.c',
  'survey.c',
  'visit.c',
  'walk.c',
)

scan_dep = declare_dependency(
  link_with: static_library('acre-scan', scan_sources, dependencies: tree_dep),
  dependencies: tree_dep,
)
