foreach name : ['activity', 'listing', 'query', 'reclaim']
  test(name, executable('test-' + name, 'test-' + name + '.c', dependencies: support_dep), suite: 'query', kwargs: tap)
endforeach
