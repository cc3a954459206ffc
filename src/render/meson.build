render_sources = files(
  'area-fit.c',
  'brush.c',
  'classes.c',
  'color.c',
  'fills.c',
  'finding.c',
  'frames.c',
  'hierarchy.c',
  'hues.c',
  'labels.c',
  'motion.c',
  'nesting.c',
  'overheads.c',
  'paint.c',
  'palette.c',
  'picture.c',
  'scene.c',
  'shape.c',
  'tree-colors.c',
  'trim.c',
  'typesetter.c',
  'walls.c',
  'warp.c',
)

render_deps = [text_dep, layout_dep, cairo_dep]

render_dep = declare_dependency(
  link_with: static_library('acre-render', render_sources, dependencies: render_deps),
  dependencies: render_deps,
)
