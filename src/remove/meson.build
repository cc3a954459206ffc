# SPDX-License-Identifier: GPL-3.0-or-later
remove_sources = files(
  'copy-tree.c',
  'delete-gio.c',
  'delete-local.c',
  'empty-trash.c',
  'freed-meter.c',
  'identity.c',
  'locate.c',
  'no-trash.c',
  'removal-log.c',
  'removal.c',
  'restore.c',
  'targets.c',
  'trash-bin.c',
  'trash-contents.c',
  'trash-folders.c',
  'trash-portal.c',
  'trash-record.c',
  'trash.c',
)

remove_dep = declare_dependency(
  link_with: static_library('acre-remove', remove_sources,
    c_args: ['-UG_LOG_DOMAIN', '-DG_LOG_DOMAIN="Acreage-Remove"'],
    dependencies: [scan_dep, query_dep],
  ),
  dependencies: [scan_dep, query_dep],
)
