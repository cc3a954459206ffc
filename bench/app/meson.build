bench_launch = executable('bench-launch', 'bench-launch.c', dependencies: [desktop_dep, measure_dep, dependency('x11')])

bench_lists = executable('bench-lists', 'bench-lists.c', dependencies: [desktop_dep, measure_dep])
benchmark('lists', bench_lists, suite: 'app', env: test_env, timeout: 600)
benchmark('launch', bench_launch, args: acreage, suite: 'app', depends: schemas, env: test_env, timeout: 600)

bench_live = executable('bench-live', 'bench-live.c', dependencies: [desktop_dep, measure_dep])
benchmark('live-window', bench_live, suite: 'app', depends: schemas, env: test_env, timeout: 600)

bench_map = executable('bench-map', 'bench-map.c', dependencies: [desktop_dep, measure_dep])
benchmark('map', bench_map, suite: 'app', depends: schemas, env: test_env, timeout: 300)
