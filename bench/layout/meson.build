# SPDX-License-Identifier: GPL-3.0-or-later
foreach name : ['histories', 'paper', 'speed']
  program = executable('bench-' + name, 'bench-' + name + '.c', dependencies: [layout_support_dep, measure_dep])
  benchmark(name, program, suite: 'layout', timeout: 600)
  if name == 'speed'
    benchmark('speed-beside-release', beside_release, args: [release_folder, 'layout', program], suite: 'layout', timeout: 900)
  endif
endforeach
