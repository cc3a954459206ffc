shapes_dep = declare_dependency(
  link_with: static_library('acre-bench-shapes', 'shapes.c', dependencies: base_dep),
  include_directories: include_directories('.'),
)

bench_scan = executable('bench-scan', 'bench-scan.c', dependencies: [measure_dep, shapes_dep])
