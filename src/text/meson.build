# SPDX-License-Identifier: GPL-3.0-or-later
text_sources = files(
  'csv.c',
  'diff-text.c',
  'estimate-text.c',
  'text.c',
)

text_dep = declare_dependency(
  link_with: static_library('acre-text', text_sources, dependencies: query_dep),
  dependencies: query_dep,
)
