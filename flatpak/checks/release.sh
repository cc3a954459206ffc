# SPDX-License-Identifier: GPL-3.0-or-later
# shellcheck shell=bash disable=SC2154 # flatpak/checks/run sets the variables
# Installs from what flatpak/make-release writes, served on loopback, and updates from it.

state=$HOME/.var/app/$id/.local/state/acreage

# usage: release NUMBER [OPTION…]   Each is the last build, with its number in a file.
release() {
  [ -d build ] || cp -a "$work/app" build
  echo "release $1" >build/files/release
  make_release "${@:2}" build "$site"
}

# usage: is_installed NUMBER
is_installed() {
  prints "release $1" flatpak run --command=cat "$id" /app/release
}

update() {
  flatpak --user update --noninteractive "$id"
}

setting() {
  flatpak run --command=gsettings "$id" get "$id" "$1"
}

make_key() {
  logged gpg --batch --passphrase '' --quick-generate-key "$1" ed25519 sign never
}

check_install() {
  check "a signed release is made" logged release 1 --url "$url" --gpg-sign maintainer@example.org
  cp "$site/$id.flatpak" first.flatpak
  check "the .flatpakref installs" logged flatpak --user install --noninteractive --from "$url/$id.flatpakref"
  check "it runs" is_installed 1
  check "its remote checks signatures" grep -qx gpg-verify=true .local/share/flatpak/repo/config
  check "it has its AppStream data" prints "disk space" flatpak --user list --app --columns=description
}

check_update() {
  local visit

  open_window Sample "$sample"
  soon has_files "$state/visits"
  toggle_sidebar
  soon prints false setting sidebar-visible
  close_window before
  visit=$(find "$state/visits" -name '*.visit' -exec sha256sum {} +)

  check "an unsigned update is refused" prints "would refuse an update" release 2
  check "so is one with another key" prints "would refuse an update" release 2 --gpg-sign other@example.org
  check "an update is made" logged release 2 --gpg-sign maintainer@example.org
  check "it keeps the address" grep -qx "Url=$url/repo" "$site/$id.flatpakref"
  logged update
  check "flatpak update installs it" is_installed 2

  head -c 30M /dev/zero >"$sample/new.iso"
  open_window Sample "$sample"
  check "the settings are kept" prints false setting sidebar-visible
  check "the recent places are kept" prints "file://$sample" setting recent-places
  close_window after
  check "the visit is kept" sha256sum --check --quiet <<<"$visit"
}

check_bundle() {
  logged flatpak --user uninstall --noninteractive "$id"
  flatpak --user remotes --columns=name | xargs -r -n 1 flatpak --user remote-delete
  check "the first bundle installs" logged flatpak --user install --noninteractive --bundle first.flatpak
  check "it runs" is_installed 1
  logged update
  check "it updates from the repository" is_installed 2
  check "the settings are still kept" prints false setting sidebar-visible
}

check_unsigned() {
  local site="$HOME/a site, 100% local"

  logged flatpak --user uninstall --noninteractive "$id"
  check "an unsigned release with no address is made" logged release 3
  check "its .flatpakref installs" logged flatpak --user install --noninteractive --from "$site/$id.flatpakref"
  check "it runs" is_installed 3
}

check_bad_input() {
  check "a folder that is no build is refused" prints "not a finished build" make_release "$sample" new
  check "so is an unknown key" prints "no secret key" release 4 --gpg-sign nobody@example.org
  check "so is an ambiguous key" prints "several secret keys" release 4 --gpg-sign example.org
  check "so is an address with no scheme" prints "http or https" release 4 --url example.org
}

start_desktop x11
make_key maintainer@example.org
make_key other@example.org
check_install
check_update
check_bundle
check_unsigned
check_bad_input
check_warnings
