# SPDX-License-Identifier: GPL-3.0-or-later
# shellcheck shell=bash
# Makes a minimal Debian system in a folder, and runs commands in it. Both take root.

# The mirror that this machine's apt gets Debian from, unless MIRROR names another.
debian_mirror() {
  # shellcheck disable=SC2016 # a field of apt's
  echo "${MIRROR:-$(apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | head -n 1)}"
}

# usage: make_root ROOT SUITE   Its apt has this machine's mirror, proxy, credentials and other download settings.
make_root() {
  local mirror proxy='' secure_proxy='' file

  mirror=$(debian_mirror)
  eval "$(apt-config shell proxy Acquire::http::Proxy secure_proxy Acquire::https::Proxy)"
  rm -rf --one-file-system "$1"
  http_proxy=${http_proxy:-$proxy} https_proxy=${https_proxy:-$secure_proxy} \
    debootstrap --variant=minbase "$2" "$1" ${mirror:+"$mirror"} || return

  # Hooks and paths stay behind, as they name programs that the root lacks.
  apt-config dump --no-empty Acquire | grep -v '^Acquire::\(IndexTargets\|CompressionTypes\|Changelogs\|cdrom\)' \
    >"$1/etc/apt/apt.conf.d/90host"
  for file in /etc/apt/auth.conf /etc/apt/auth.conf.d/*; do
    [ ! -f "$file" ] || install -D -m 600 "$file" "$1$file"
  done
  echo force-unsafe-io >"$1/etc/dpkg/dpkg.cfg.d/no-sync"
  # No package starts its service.
  printf '#!/bin/sh\nexit 101\n' | install -m 755 /dev/stdin "$1/usr/sbin/policy-rc.d"
}

# usage: in_root ROOT SHELL_COMMAND   The mounts end with the command, and so does every process that it started.
# The root becomes the mount namespace's own, since a process in a chroot may not make a user namespace.
in_root() {
  # shellcheck disable=SC2016 # expanded by the shell inside
  unshare --mount --pid --fork --kill-child sh -ec '
    mount --rbind "$0" "$0"
    cd "$0"
    mount -t proc proc proc
    mount --rbind /sys sys
    mount --rbind /dev dev
    pivot_root . .
    umount --lazy .
    exec env -i -C / HOME=/root PATH=/usr/sbin:/usr/bin LANG=C.UTF-8 ${http_proxy:+http_proxy="$http_proxy"} \
      ${https_proxy:+https_proxy="$https_proxy"} sh -ec "$1"' "$1" "$2"
}
