# SPDX-License-Identifier: GPL-3.0-or-later
beside_release = find_program('beside-release')
release_folder = meson.current_build_dir() / 'release'

subdir('support')
subdir('layout')
subdir('scan')
subdir('watch')
subdir('space')
subdir('cleanup')
if gui
  subdir('app')
endif
