remove_sources = files(
  'erase-gio.c',
  'erase-local.c',
  'locate.c',
  'removal.c',
  'targets.c',
  'trash.c',
)

remove_dep = declare_dependency(
  link_with: static_library('acre-remove', remove_sources, dependencies: scan_dep),
  dependencies: scan_dep,
)
