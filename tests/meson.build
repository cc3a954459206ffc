# SPDX-License-Identifier: GPL-3.0-or-later
test_env = environment({
  'G_TEST_SRCDIR': meson.current_source_dir(),
  'G_TEST_BUILDDIR': meson.current_build_dir(),
  'G_DEBUG': 'gc-friendly',
  'G_SLICE': 'always-malloc',
  'GSETTINGS_BACKEND': 'memory',
  'GSETTINGS_SCHEMA_DIR': meson.project_build_root() / 'data',
  'LC_ALL': 'C.UTF-8',
  'LSAN_OPTIONS': 'print_suppressions=0:suppressions="@0@"'.format(meson.current_source_dir() / 'leaks.supp'),
})

# Shared by every test(): `test(name, program, suite: part, kwargs: tap)`.
tap = {'env': test_env, 'protocol': 'tap', 'timeout': 180}

subdir('support')
subdir('tree')
subdir('query')
subdir('text')
subdir('scan')
subdir('watch')
subdir('snapshot')
subdir('remove')
subdir('layout')
subdir('render')
subdir('cli')
subdir('cleanup')
subdir('space')
subdir('data')
subdir('source')
if gui
  subdir('app')
endif
