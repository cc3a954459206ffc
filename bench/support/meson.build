# SPDX-License-Identifier: GPL-3.0-or-later
measure_dep = declare_dependency(
  link_with: static_library('acre-bench-measure', 'measure.c', dependencies: support_dep),
  include_directories: include_directories('.'),
  dependencies: support_dep,
)
