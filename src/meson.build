# SPDX-License-Identifier: GPL-3.0-or-later
# One static library per part. A part depends only on parts named before it.
subdir('system')
subdir('tree')
subdir('query')
subdir('text')
subdir('scan')
subdir('watch')
subdir('snapshot')
subdir('history')
subdir('remove')
subdir('space')
subdir('cleanup')
subdir('helper')
subdir('layout')
subdir('render')
subdir('cli')
if gui
  subdir('app')
endif
