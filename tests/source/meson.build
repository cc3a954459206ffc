# SPDX-License-Identifier: GPL-3.0-or-later
test('includes', find_program('test-includes'), args: meson.project_source_root() / 'src', suite: 'source', kwargs: tap)
test('calls', find_program('test-calls'), args: meson.project_source_root() / 'src', suite: 'source', kwargs: tap)
