id: io.github.acreage.Acreage
runtime: org.gnome.Platform
runtime-version: '51'
sdk: org.gnome.Sdk
command: acreage
# A bundle cannot hold the extension that the translations would be moved to.
separate-locales: false

finish-args:
  # The window.
  - --socket=wayland
  - --socket=fallback-x11
  - --share=ipc
  - --device=dri
  # Measuring, watching and deleting in the home folder and on other disks.
  - --filesystem=host
  # Remote folders and the list of disks, through the host's GVfs.
  - --talk-name=org.gtk.vfs.*
  - --filesystem=xdg-run/gvfs
  - --filesystem=xdg-run/gvfsd
  # Show in Files. The portal takes one item, and neither a link nor what only host-root shows.
  - --talk-name=org.freedesktop.FileManager1

modules:
  - name: acreage
    buildsystem: meson
    config-opts:
      - -Dtests=false
    sources:
      - type: dir
        path: ..
        skip:
          - .git
          - .flatpak-builder
          - build
          - build-devel
          - build-flatpak
          - build-install
          - build-sanitize
