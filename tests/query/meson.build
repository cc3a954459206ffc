# SPDX-License-Identifier: GPL-3.0-or-later
foreach name : ['activity', 'listing', 'query', 'reclaim']
  test(name, executable('test-' + name, 'test-' + name + '.c', dependencies: support_dep), suite: 'query', kwargs: tap)
endforeach
