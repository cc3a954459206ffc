# SPDX-License-Identifier: GPL-3.0-or-later
foreach name : ['text']
  test(name, executable('test-' + name, 'test-' + name + '.c', dependencies: support_dep), suite: 'text', kwargs: tap)
endforeach
