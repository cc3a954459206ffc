watch_sources = files(
  'agenda.c',
  'alarm.c',
  'audit-scheduler.c',
  'events.c',
  'link-finder.c',
  'mount-guard.c',
  'poller.c',
  'watcher.c',
  'watches.c',
)

watch_dep = declare_dependency(
  link_with: static_library('acre-watch', watch_sources, dependencies: scan_dep),
  dependencies: scan_dep,
)
