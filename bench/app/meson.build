# SPDX-License-Identifier: GPL-3.0-or-later
foreach name : ['launch', 'lists', 'live-window', 'map', 'quiet', 'timeline']
  program = executable('bench-' + name, 'bench-' + name + '.c', 'sparse-place.c',
    dependencies: [desktop_dep, measure_dep, dependency('x11')],
  )
  benchmark(name, program, args: name == 'launch' ? acreage : [], suite: 'app', depends: schemas, env: test_env, timeout: 600)
  if name == 'launch'
    benchmark('launch-beside-release', beside_release,
      args: [release_folder, 'launch', program, acreage],
      suite: 'app',
      depends: schemas,
      env: test_env,
      timeout: 900,
    )
  endif
endforeach
