# SPDX-License-Identifier: GPL-3.0-or-later
removing_dep = declare_dependency(
  link_with: static_library('acre-test-removing', 'removing.c', dependencies: [scanning_dep, remove_dep]),
  include_directories: include_directories('.'),
  dependencies: [scanning_dep, remove_dep],
)

trash_portal = executable('trash-portal', 'trash-portal.c', dependencies: support_dep)

# Each test, with its further sources.
remove_tests = {
  'delete': [],
  'freed': [],
  'full-trash': [],
  'gvfs-delete': [],
  'identity': [],
  'random-removals': 'model.c',
  'remove-mounts': [],
  'remove-roots': [],
  'sandbox-trash': [],
  'trash': [],
}

foreach name, extra : remove_tests
  program = executable('test-' + name, 'test-' + name + '.c', extra, dependencies: removing_dep)
  test(name, program, suite: 'remove', depends: [fuse_fat, fuse_liar, trash_portal], kwargs: tap)
endforeach

test('debug-log', executable('test-debug-log', 'test-debug-log.c', dependencies: [removing_dep, watching_dep]),
  suite: 'remove', kwargs: tap)
