# SPDX-License-Identifier: GPL-3.0-or-later
fuse_dep = dependency('fuse3', required: false)
fuse_mirror = []
fuse_fat = []
fuse_liar = []
if fuse_dep.found()
  fuse_mirror = executable('fuse-mirror', 'fuse-mirror.c', dependencies: fuse_dep)
  fuse_fat = executable('fuse-fat', 'fuse-fat.c', dependencies: [fuse_dep, gio_dep])
  fuse_liar = executable('fuse-liar', 'fuse-liar.c', dependencies: fuse_dep)
endif

scanning_dep = declare_dependency(
  link_with: static_library('acre-test-scanning', 'mock-server.c', 'mounting.c', 'scanning.c', 'storm.c',
    c_args: '-DFUSE_SERVERS="@0@"'.format(meson.current_build_dir()),
    dependencies: [support_dep, scan_dep],
  ),
  include_directories: include_directories('.'),
  dependencies: [support_dep, scan_dep],
)

foreach name : ['disk-order', 'mounts', 'open-files', 'remote', 'sandbox', 'scanner']
  test(name, executable('test-' + name, 'test-' + name + '.c', dependencies: scanning_dep),
    suite: 'scan', depends: fuse_mirror, kwargs: tap)
endforeach

test('misleading', executable('test-misleading', 'test-misleading.c', dependencies: [scanning_dep, snapshot_dep]),
  suite: 'scan', depends: fuse_liar, kwargs: tap)
