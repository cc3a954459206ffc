# SPDX-License-Identifier: GPL-3.0-or-later
scenery_dep = declare_dependency(
  link_with: static_library('acre-test-scenery', 'scenery.c', dependencies: [support_dep, render_dep]),
  dependencies: [support_dep, render_dep],
)

foreach name : ['colors', 'extra-cells', 'picture', 'scene', 'true-size', 'updates']
  test(name, executable('test-' + name, 'test-' + name + '.c', dependencies: scenery_dep), suite: 'render', kwargs: tap)
endforeach
