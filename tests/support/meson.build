# SPDX-License-Identifier: GPL-3.0-or-later
support_dep = declare_dependency(
  link_with: static_library('acre-test-support', 'disks.c', 'servers.c', 'support.c', dependencies: text_dep),
  include_directories: include_directories('.'),
  dependencies: text_dep,
)

if gui
  desktop_dep = declare_dependency(
    link_whole: static_library('acre-test-desktop', 'desktop.c', 'library-start.c', dependencies: [support_dep, gtk_dep]),
    link_with: static_library('acre-test-session', 'session.c', dependencies: [support_dep, gtk_dep]),
    dependencies: [support_dep, app_dep],
  )
endif
