# SPDX-License-Identifier: GPL-3.0-or-later
watch_sources = files(
  'audit-scheduler.c',
  'dirty-set.c',
  'events.c',
  'link-finder.c',
  'mount-monitor.c',
  'pace.c',
  'poller.c',
  'root-monitor.c',
  'settler.c',
  'timer.c',
  'watcher.c',
  'watches.c',
)

watch_dep = declare_dependency(
  link_with: static_library('acre-watch', watch_sources,
    c_args: ['-UG_LOG_DOMAIN', '-DG_LOG_DOMAIN="Acreage-Watch"'],
    dependencies: scan_dep,
  ),
  dependencies: scan_dep,
)
