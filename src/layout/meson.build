layout_lib = static_library('acre-layout',
  'branch.c',
  'exact.c',
  'layout.c',
  'map.c',
  'mend.c',
  'newcomers.c',
  'order.c',
  'paper.c',
  'plan.c',
  'price.c',
  'room.c',
  'roster.c',
  'site-file.c',
  'skyline.c',
  'squarify.c',
  'sweep.c',
  'walk.c',
  # Fused multiply-add would round differently from one processor to the next, and so change the map.
  c_args: cc.get_supported_arguments('-ffp-contract=off', '-fno-math-errno'),
  dependencies: base_dep,
)

layout_dep = declare_dependency(link_with: layout_lib, dependencies: base_dep)
