# SPDX-License-Identifier: GPL-3.0-or-later
project('acreage', 'c',
  version: '0.1.0',
  license: 'GPL-3.0-or-later',
  meson_version: '>= 1.0.0',
  default_options: ['c_std=gnu11', 'warning_level=2', 'buildtype=debugoptimized'],
)

# The devel profile has its own name for all that is installed or stored.
devel = get_option('profile') == 'devel'
stable_id = 'io.github.acreage.Acreage'
app_id = stable_id + (devel ? '.Devel' : '')
name_suffix = devel ? '-devel' : ''
package_name = meson.project_name() + name_suffix
helper_name = 'acreage-helper' + name_suffix
helper_path = get_option('prefix') / get_option('libexecdir') / helper_name

gui = get_option('gui')
cc = meson.get_compiler('c')
gnome = import('gnome')
i18n = import('i18n')

gio_dep = [dependency('gio-2.0', version: '>= 2.74'), dependency('gio-unix-2.0', version: '>= 2.74')]
math_dep = cc.find_library('m', required: false)
zstd_dep = dependency('libzstd', version: '>= 1.4')
cairo_dep = [dependency('cairo'), dependency('cairo-svg'), dependency('pangocairo', version: '>= 1.50')]
if gui
  gtk_dep = [dependency('gtk4', version: '>= 4.8'), dependency('libadwaita-1', version: '>= 1.2')]
endif

config = configuration_data()
config.set_quoted('ACRE_APP_ID', app_id)
config.set10('ACRE_DEVEL', devel)
config.set_quoted('ACRE_PACKAGE_NAME', package_name)
config.set_quoted('ACRE_VERSION', meson.project_version() + name_suffix)
config.set_quoted('ACRE_HELPER_PATH', helper_path)
config.set_quoted('ACRE_LOCALEDIR', get_option('prefix') / get_option('localedir'))
config.set_quoted('ACRE_SCHEMADIR', get_option('prefix') / get_option('datadir') / 'glib-2.0' / 'schemas')
config.set_quoted('GETTEXT_PACKAGE', package_name)
configure_file(output: 'config.h', configuration: config)

add_project_arguments(
  '-D_GNU_SOURCE',
  '-DG_LOG_DOMAIN="Acreage"',
  cc.get_supported_arguments(
    '-Wno-unused-parameter',
    '-Wno-missing-field-initializers',
    '-Wformat=2',
    '-Wmissing-prototypes',
    '-Wshadow',
    '-Wstrict-prototypes',
    '-Wvla',
  ),
  language: 'c',
)

base_dep = declare_dependency(
  include_directories: include_directories('.', 'src'),
  dependencies: [gio_dep, math_dep, dependency('threads')],
)

subdir('data')
subdir('src')
subdir('po')

# All that scripts/run needs.
alias_target('programs', acreage_cli, gui ? [acreage, acreage_helper, schemas] : [], catalogs)

if get_option('tests') and not devel
  subdir('tests')
  subdir('bench')
endif
