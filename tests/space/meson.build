# SPDX-License-Identifier: GPL-3.0-or-later
foreach name : ['account', 'actual-size', 'admin-scan', 'extents', 'sharing']
  test(name, executable('test-' + name, 'test-' + name + '.c',
    c_args: '-DACREAGE_HELPER="@0@"'.format(acreage_helper.full_path()),
    include_directories: include_directories('../cli'),
    dependencies: [running_dep, space_dep, watch_dep],
  ), suite: 'space', depends: [acreage_cli, acreage_helper], kwargs: tap)
endforeach
