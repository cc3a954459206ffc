# SPDX-License-Identifier: GPL-3.0-or-later
datadir = get_option('datadir')
schemas = []

if gui
  # The files that name the application, by their endings, as this profile needs them.
  named = {}
  foreach ending : ['.gschema.xml', '.desktop.in', '.metainfo.xml.in']
    named += {
      ending: configure_file(
        input: [stable_id + ending, 'devel.sed'],
        output: app_id + ending,
        command: devel ? ['sed', '-f', '@INPUT1@', '@INPUT0@'] : ['cat', '@INPUT0@'],
        capture: true,
      ),
    }
  endforeach

  install_data(named['.gschema.xml'], install_dir: datadir / 'glib-2.0' / 'schemas')
  # For running from the build folder.
  schemas = custom_target(
    input: named['.gschema.xml'],
    output: 'gschemas.compiled',
    command: [find_program('glib-compile-schemas'), '@OUTDIR@'],
    build_by_default: true,
  )

  desktop_file = i18n.merge_file(
    input: named['.desktop.in'],
    output: app_id + '.desktop',
    type: 'desktop',
    po_dir: '../po',
    install: true,
    install_dir: datadir / 'applications',
  )
  metainfo_file = i18n.merge_file(
    input: named['.metainfo.xml.in'],
    output: app_id + '.metainfo.xml',
    po_dir: '../po',
    install: true,
    install_dir: datadir / 'metainfo',
  )
  i18n.merge_file(
    input: configure_file(
      input: stable_id + '.policy.in',
      output: app_id + '.policy.in',
      configuration: {'APP_ID': app_id, 'HELPER': helper_path},
    ),
    output: app_id + '.policy',
    po_dir: '../po',
    data_dirs: '.',
    install: true,
    install_dir: datadir / 'polkit-1' / 'actions',
  )
  foreach folder, ending : {'scalable': '.svg', 'symbolic': '-symbolic.svg'}
    install_data('icons' / stable_id + ending, rename: app_id + ending, install_dir: datadir / 'icons/hicolor' / folder / 'apps')
  endforeach

  # Each is skipped under DESTDIR. The last two only refresh caches, so a machine without them can install.
  gnome.post_install(
    glib_compile_schemas: true,
    gtk_update_icon_cache: find_program('gtk4-update-icon-cache', 'gtk-update-icon-cache', required: false).found(),
    update_desktop_database: find_program('update-desktop-database', required: false).found(),
  )
endif

if not devel
  foreach program : gui ? ['acreage', 'acreage-cli'] : ['acreage-cli']
    install_man(program + '.1')
    install_data('completions' / program, install_dir: datadir / 'bash-completion' / 'completions')
  endforeach
endif

# systemd looks in lib only below /usr. In any other prefix it follows the XDG data folders.
unit_dir = (get_option('prefix').startswith('/usr') ? 'lib' : datadir) / 'systemd' / 'user'
configure_file(
  input: 'record.service.in',
  output: package_name + '-record.service',
  configuration: {'PROGRAM': get_option('prefix') / get_option('bindir') / 'acreage-cli' + name_suffix},
  install_dir: unit_dir,
)
install_data('record.timer', rename: package_name + '-record.timer', install_dir: unit_dir)
