# SPDX-License-Identifier: GPL-3.0-or-later
foreach name : ['metrics', 'tree', 'tree-store']
  test(name, executable('test-' + name, 'test-' + name + '.c', dependencies: support_dep), suite: 'tree', kwargs: tap)
endforeach
