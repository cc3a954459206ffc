# SPDX-License-Identifier: GPL-3.0-or-later
validate = find_program('validate')

if gui
  test('desktop-file', validate, args: ['desktop-file-validate', desktop_file], suite: 'data', kwargs: tap)
  test('metainfo', validate, args: ['appstreamcli', 'validate', '--no-net', '--explain', metainfo_file], suite: 'data', kwargs: tap)
  test('schema', validate, args: ['glib-compile-schemas', '--strict', '--dry-run', meson.project_source_root() / 'data'], suite: 'data', kwargs: tap)
  test('release', validate, args: ['grep', '-F', '<release version="@0@"'.format(meson.project_version()), metainfo_file], suite: 'data', kwargs: tap)
  test('profiles', find_program('profiles'), args: meson.project_source_root(), suite: 'data', kwargs: tap)
endif
