support_dep = declare_dependency(
  link_with: static_library('acre-test-support', 'support.c', dependencies: tree_dep),
  include_directories: include_directories('.'),
  dependencies: tree_dep,
)
