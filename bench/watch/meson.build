# SPDX-License-Identifier: GPL-3.0-or-later
bench_live = executable('bench-live', 'bench-live.c', dependencies: [measure_dep, shapes_dep, watching_dep])
benchmark('live', bench_live, suite: 'watch', timeout: 600)
