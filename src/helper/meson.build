# SPDX-License-Identifier: GPL-3.0-or-later
acreage_helper = executable(helper_name, 'main.c',
  dependencies: space_dep,
  install: gui,
  install_dir: get_option('libexecdir'),
)
