scan_sources = files(
  'deleted-files.c',
  'entries.c',
  'excludes.c',
  'gio-reader.c',
  'local-reader.c',
  'merge.c',
  'outbox.c',
  'scanner.c',
  'spelling.c',
  'survey.c',
  'visit.c',
  'walk.c',
)

scan_dep = declare_dependency(
  link_with: static_library('acre-scan', scan_sources, dependencies: text_dep),
  dependencies: text_dep,
)
