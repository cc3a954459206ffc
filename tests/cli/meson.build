# SPDX-License-Identifier: GPL-3.0-or-later
running_dep = declare_dependency(
  link_with: static_library('acre-test-running', 'running.c',
    c_args: '-DACREAGE_CLI="@0@"'.format(acreage_cli.full_path()),
    dependencies: reading_dep,
  ),
  include_directories: include_directories('.'),
  dependencies: reading_dep,
)

foreach name : ['commands', 'confined', 'excludes', 'peers', 'record', 'roots', 'screen', 'sites']
  test(name, executable('test-' + name, 'test-' + name + '.c', dependencies: running_dep),
    suite: 'cli', depends: acreage_cli, kwargs: tap)
endforeach
