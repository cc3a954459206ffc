# SPDX-License-Identifier: GPL-3.0-or-later
page_fixture_dep = declare_dependency(
  link_with: static_library('acre-test-page', 'page-fixture.c', dependencies: [support_dep, gtk_dep]),
)

window_fixture_dep = declare_dependency(
  link_with: static_library('acre-test-window', 'window-fixture.c', dependencies: [support_dep, gtk_dep]),
)

# Each test, with what it needs beside the desktop.
app_tests = {
  'accessibility': [],
  'activity-page': [],
  'account': [window_fixture_dep, declare_dependency(
    compile_args: '-DACREAGE_HELPER="@0@"'.format(acreage_helper.full_path()),
  )],
  'bare-display': [],
  'basket': window_fixture_dep,
  'browsing': [],
  'changes-page': page_fixture_dep,
  'changing': [],
  'clean-up': [window_fixture_dep, running_dep],
  'disks': scanning_dep,
  'finding': page_fixture_dep,
  'freeing': window_fixture_dep,
  'full-disk': [],
  'item-actions': removing_dep,
  'list-page': page_fixture_dep,
  'map-cells': window_fixture_dep,
  'map-view': page_fixture_dep,
  'narrow-pages': page_fixture_dep,
  'place-names': [],
  'random-actions': window_fixture_dep,
  'remembering': [],
  'safety': window_fixture_dep,
  'scaling': [],
  'several-roots': [window_fixture_dep, scanning_dep],
  'shared-blocks': window_fixture_dep,
  'sites': [],
  'sources': [window_fixture_dep, scanning_dep],
  'timeline': window_fixture_dep,
  'trash': window_fixture_dep,
  'view-state': [],
  'window': window_fixture_dep,
}

foreach name, needs : app_tests
  program = executable('test-' + name, 'test-' + name + '.c', dependencies: [needs, desktop_dep])
  test(name, program, suite: 'app', depends: [schemas, acreage, acreage_cli, acreage_helper, fuse_mirror], kwargs: tap)
endforeach
