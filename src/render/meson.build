# SPDX-License-Identifier: GPL-3.0-or-later
render_sources = files(
  'animation.c',
  'area-fit.c',
  'classes.c',
  'color.c',
  'current.c',
  'damage.c',
  'fills.c',
  'frames.c',
  'hues.c',
  'labels.c',
  'layout-source.c',
  'lookup.c',
  'nesting.c',
  'overheads.c',
  'paint.c',
  'palette.c',
  'picture.c',
  'rasterizer.c',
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
