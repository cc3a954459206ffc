# SPDX-License-Identifier: GPL-3.0-or-later
shapes_dep = declare_dependency(
  link_with: static_library('acre-bench-shapes', 'shapes.c', dependencies: base_dep),
  include_directories: include_directories('.'),
)

bare_walk = executable('bare-walk', 'bare-walk.c', dependencies: base_dep)
bench_scan = executable('bench-scan', 'bench-scan.c', dependencies: [measure_dep, shapes_dep, scanning_dep])
benchmark('scan-system', bench_scan, args: [acreage_cli, bare_walk, '/usr'], suite: 'scan', timeout: 900)
foreach shape : ['wide', 'deep', 'mixed']
  foreach entries : ['100000', '1000000']
    benchmark('scan-@0@-@1@'.format(shape, entries), bench_scan, args: [acreage_cli, bare_walk, shape, entries],
      suite: 'scan', timeout: 900)
  endforeach
endforeach

if fuse_dep.found()
  benchmark('scan-spinning', executable('bench-spinning', 'bench-spinning.c', dependencies: [measure_dep, scanning_dep]),
    args: [acreage_cli, executable('model-disk', 'model-disk.c', dependencies: [fuse_dep, base_dep])],
    suite: 'scan', timeout: 900)
endif
