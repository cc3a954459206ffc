app_tests = [
]

foreach name : app_tests
  program = executable('test-' + name, 'test-' + name + '.c', dependencies: desktop_dep)
  test(name, program, suite: 'app', depends: schemas, kwargs: tap)
endforeach

item_actions_test = executable('test-item-actions', 'test-item-actions.c', dependencies: [desktop_dep, removing_dep])
test('item-actions', item_actions_test, suite: 'app', depends: schemas, kwargs: tap)
