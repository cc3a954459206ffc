# SPDX-License-Identifier: GPL-3.0-or-later
bench_suggest = executable('bench-suggest', 'bench-suggest.c',
  dependencies: [cleanup_dep, measure_dep, shapes_dep, scanning_dep],
)
benchmark('suggest', bench_suggest, suite: 'cleanup', timeout: 900)

bench_duplicates = find_program('bench-duplicates')
benchmark('duplicates-system', bench_duplicates, args: [acreage_cli, '/usr/share'], suite: 'cleanup', timeout: 1800)
benchmark('duplicates-middle', bench_duplicates, args: [acreage_cli, 'middle'], suite: 'cleanup', timeout: 900)
