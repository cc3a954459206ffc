render_sources = files(
  'hierarchy.c',
  'picture.c',
)

render_deps = [tree_dep, layout_dep, cairo_dep]

render_dep = declare_dependency(
  link_with: static_library('acre-render', render_sources, dependencies: render_deps),
  dependencies: render_deps,
)
