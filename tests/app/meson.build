app_tests = [
]

foreach name : app_tests
  program = executable('test-' + name, 'test-' + name + '.c', dependencies: desktop_dep)
  test(name, program, suite: 'app', depends: schemas, kwargs: tap)
endforeach
