# SPDX-License-Identifier: GPL-3.0-or-later
reading_dep = declare_dependency(
  link_with: static_library('acre-test-reading', 'reading.c', dependencies: [support_dep, snapshot_dep]),
  include_directories: include_directories('.'),
  dependencies: [support_dep, snapshot_dep],
)

foreach name : ['dialects', 'diff', 'formats', 'history', 'input', 'save', 'visits']
  test(name, executable('test-' + name, 'test-' + name + '.c', dependencies: [reading_dep, history_dep]), suite: 'snapshot', kwargs: tap)
endforeach

# For scripts/fuzz. It links only with clang.
executable('fuzz-readers', 'fuzz-readers.c',
  dependencies: reading_dep,
  link_args: '-fsanitize=fuzzer',
  build_by_default: false,
)
