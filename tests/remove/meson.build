removing_dep = declare_dependency(
  link_with: static_library('acre-test-removing', 'removing.c', dependencies: [scanning_dep, remove_dep]),
  include_directories: include_directories('.'),
  dependencies: [scanning_dep, remove_dep],
)

foreach name : ['delete', 'remove-mounts', 'trash']
  program = executable('test-' + name, 'test-' + name + '.c', dependencies: removing_dep)
  test(name, program, suite: 'remove', kwargs: tap)
endforeach
