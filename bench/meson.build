subdir('support')
subdir('layout')
subdir('scan')
subdir('watch')
if gui
  subdir('app')
endif
