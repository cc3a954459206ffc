# SPDX-License-Identifier: GPL-3.0-or-later
system_sources = files(
  'cache-tag.c',
  'free-space.c',
  'held-path.c',
  'mounts.c',
  'name-text.c',
  'output.c',
  'root-set.c',
  'sandbox.c',
  'servers.c',
  'threads.c',
)

system_dep = declare_dependency(
  link_with: static_library('acre-system', system_sources, dependencies: base_dep),
  dependencies: base_dep,
)
