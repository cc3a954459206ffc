app_tests = [
  'accessibility',
  'bare-display',
  'browsing',
  'changing',
  'remembering',
  'view-state',
]

foreach name : app_tests
  program = executable('test-' + name, 'test-' + name + '.c', dependencies: desktop_dep)
  test(name, program, suite: 'app', depends: [schemas, acreage], kwargs: tap)
endforeach

item_actions_test = executable('test-item-actions', 'test-item-actions.c', dependencies: [desktop_dep, removing_dep])
test('item-actions', item_actions_test, suite: 'app', depends: schemas, kwargs: tap)
panel_fixture = static_library('acre-test-panel', 'panel-fixture.c', dependencies: [support_dep, gtk_dep])
foreach name : ['finding', 'list-panel', 'map-view']
  test(name, executable('test-' + name, 'test-' + name + '.c', link_with: panel_fixture, dependencies: desktop_dep), suite: 'app', kwargs: tap)
endforeach

changes_test = executable('test-changes-panel', 'test-changes-panel.c', link_with: panel_fixture, dependencies: desktop_dep)
test('changes-panel', changes_test, suite: 'app', kwargs: tap)

disks_test = executable('test-disks', 'test-disks.c', dependencies: [desktop_dep, scanning_dep])
test('disks', disks_test, suite: 'app', depends: [schemas, acreage, fuse_mirror], kwargs: tap)
