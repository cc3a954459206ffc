tree_tests = [
  'activity',
  'keeper',
  'listing',
  'query',
  'reclaim',
  'text',
  'tree',
]

foreach name : tree_tests
  test(name, executable('test-' + name, 'test-' + name + '.c', dependencies: support_dep), suite: 'tree', kwargs: tap)
endforeach
