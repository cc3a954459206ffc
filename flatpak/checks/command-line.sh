# SPDX-License-Identifier: GPL-3.0-or-later
# shellcheck shell=bash disable=SC2154 # flatpak/checks/run sets the variables
# What acreage-cli sees from the sandbox, as shipped and with each override that the docs give.

agrees_with_du() {
  prints "$(json_total "$1" 2>/dev/null)" cli scan "$1" --json
}

check_as_shipped() {
  check "acreage-cli agrees with du" agrees_with_du "$sample"
  check "/usr is the host's" agrees_with_du /usr/bin
  check "the bundle has the translations" \
    prints Ordner flatpak run --env=LC_ALL=de_DE.UTF-8 --command=acreage-cli "$id" scan "$sample"
  logged gio mount localtest:///
  check "the host's GVfs is reached" prints '"files": 20,' cli scan "localtest://$sample" --json
  check "other apps' data is named as hidden" prints "--filesystem=~/.var/app:ro" cli scan "$HOME"
  check "it can be scanned by itself" agrees_with_du "$HOME/.var/app/org.example.Other"
}

check_host_root() {
  make_sample /tmp/Scratch
  ln -s /tmp/Scratch to-scratch
  check "/var is the host's" agrees_with_du /var/lib/dpkg
  check "/tmp is the host's" agrees_with_du /tmp/Scratch
  check "a link into it is followed as on the host" prints "$(json_total /tmp/Scratch)" cli scan to-scratch --json
  # The session's logs grow meanwhile.
  check "all of / agrees with du" soon agrees_with_du /
  check "an exclude is written in the host's paths" \
    prints "$(du -sxB1 --exclude=Music /tmp/Scratch | cut -f1)," cli scan /tmp/Scratch --exclude /tmp/Scratch/Music --json
}

check_overrides() {
  permit --filesystem='~/.var/app:ro'
  check "the override shows other apps' data" prints org.example.Other cli scan "$HOME/.var" --depth 2
  check "its own data stays writable" flatpak run --command=touch "$id" "$HOME/.var/app/$id/config/probe"

  permit --filesystem=host:ro
  check "it can be made read-only" prints Read-only flatpak run --command=touch "$id" "$sample/probe"
  check "under host-root too" prints Read-only flatpak run --command=touch "$id" "/run/host/root$sample/probe"

  permit_home
  check "with the home folder alone, /var is named as hidden" \
    prints "flatpak override --user --filesystem=/var:ro $id" cli scan /var
  check "so is /" prints "flatpak override --user --filesystem=host-root:ro $id" cli scan /
  permit_home --filesystem=/var:ro
  check "the override shows /var" agrees_with_du /var/lib/dpkg
  permit_home --filesystem=host-root:ro
  check "the override shows /" agrees_with_du /tmp/Scratch
}

start_desktop x11
install_bundle
check_as_shipped
check_host_root
check_overrides
