# SPDX-License-Identifier: GPL-3.0-or-later
# The benchmarks use the model and the judge too.
layout_support_dep = declare_dependency(
  link_with: static_library('acre-layout-support', 'judge.c', 'model.c', dependencies: layout_dep),
  include_directories: include_directories('.'),
  dependencies: layout_dep,
)

layout_tests = [
  'given-sites',
  'site-file',
  'stillness',
  'sweep',
  'tiling',
  'undo',
]

foreach name : layout_tests
  test(name, executable('test-' + name, 'test-' + name + '.c', dependencies: layout_support_dep), suite: 'layout', kwargs: tap)
endforeach
