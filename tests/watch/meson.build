# SPDX-License-Identifier: GPL-3.0-or-later
watching_dep = declare_dependency(
  link_with: static_library('acre-test-watching', 'watching.c', dependencies: [scanning_dep, watch_dep]),
  include_directories: include_directories('.'),
  dependencies: [scanning_dep, watch_dep],
)

foreach name : ['changes', 'excluding', 'gvfs', 'limits', 'misleading', 'notifications', 'pace', 'roots', 'settling', 'spellings', 'storms']
  test('live-' + name, executable('test-' + name, 'test-' + name + '.c', dependencies: watching_dep),
    suite: 'watch', depends: [fuse_mirror, fuse_fat, fuse_liar], kwargs: tap)
endforeach
