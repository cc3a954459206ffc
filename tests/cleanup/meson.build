# SPDX-License-Identifier: GPL-3.0-or-later
foreach name : ['duplicates', 'guard', 'suggest', 'tracking']
  program = executable('test-' + name, 'test-' + name + '.c', dependencies: [cleanup_dep, running_dep, removing_dep])
  test(name, program, suite: 'cleanup', depends: [acreage_cli, fuse_mirror], kwargs: tap)
endforeach
