# SPDX-License-Identifier: GPL-3.0-or-later
# shellcheck shell=bash disable=SC2154 # flatpak/checks/run sets the variables
# A desktop session with the real portals, on X11 or on Wayland, and the means to work the Flatpak in it.

# Sway shows its screen as a window of Xvfb, so xdotool and import serve both kinds of session.
start_sway() {
  cat >"$XDG_RUNTIME_DIR/sway.conf" <<END
xwayland disable
swaybg_command -
default_border none
focus_follows_mouse no
output * resolution 1280x800
END
  export SWAYSOCK=$XDG_RUNTIME_DIR/sway.sock
  start env WLR_BACKENDS=x11 WLR_RENDERER=pixman sway --config "$XDG_RUNTIME_DIR/sway.conf" >"$work/sway.log" 2>&1
  soon swaymsg -t get_outputs
  export WAYLAND_DISPLAY=wayland-1
}

# usage: start_desktop x11|wayland
start_desktop() {
  local hidden=()

  start_xvfb
  if [ "$1" = wayland ]; then
    start_sway
    hidden=(-u DISPLAY)
  fi
  export DBUS_SESSION_BUS_ADDRESS=unix:path=$XDG_RUNTIME_DIR/bus
  start env "${hidden[@]}" dbus-daemon --session --address="$DBUS_SESSION_BUS_ADDRESS" >"$work/$part-bus.log" 2>&1
  soon test -S "$XDG_RUNTIME_DIR/bus"
  # Answers in place of a file manager.
  start dbus-test-tool echo --session --name=org.freedesktop.FileManager1
  start dbus-monitor member=ShowItems member=TrashFile member=OpenFile >"$work/$part-calls.log" 2>&1
  gdbus wait --session --activate org.freedesktop.portal.Desktop --timeout 60 org.freedesktop.portal.Desktop
  : >"$work/$part-window.log"
}

install_bundle() {
  check "the bundle installs" logged flatpak --user install --noninteractive --bundle "$work/bundle/$id.flatpak"
}

# usage: permit [OPTION…]   Sets the app's overrides to these.
permit() {
  flatpak override --user --reset "$id"
  [ $# -eq 0 ] || flatpak override --user "$@" "$id"
}

# usage: permit_home [OPTION…]   Without "host" there is no host-root either, as with an older Flatpak.
permit_home() {
  permit --nofilesystem=host --filesystem=home "$@"
}

cli() {
  flatpak run --command=acreage-cli "$id" "$@"
}

# usage: was_called TEXT   Whether a call to a portal or to the file manager had this in it.
was_called() {
  grep -qF "$1" "$work/$part-calls.log"
}

# usage: focus TITLE   Waits for the window.
focus() {
  if [ -n "${WAYLAND_DISPLAY:-}" ]; then
    soon swaymsg "[title=\"^$1\$\"] focus"
  else
    soon xdotool search --onlyvisible --name "^$1\$" windowfocus --sync
  fi
}

# usage: open_window TITLE [LOCATION]
open_window() {
  start flatpak run "$id" "${@:2}" >>"$work/$part-window.log" 2>&1
  app=$!
  focus "$1"
}

is_painted() {
  [ "$(import -window root -format %k info:)" -gt 2 ]
}

screenshot() {
  sleep 2
  soon is_painted
  import -window root "$work/$part-$1.png"
}

has_ended() {
  ! kill -0 "$1"
}

# usage: close_window SCREENSHOT
close_window() {
  screenshot "$1"
  xdotool key ctrl+q
  soon has_ended "$app"
  wait "$app"
}

# F9 by its code, since xdotool adds Alt to the name of a function key.
toggle_sidebar() {
  xdotool key 75
}

select_largest() {
  sleep 2
  xdotool key alt+1 End Home
}

check_warnings() {
  check "the window logged no warning of its own" test -z "$(grep 'Acreage-\|CRITICAL' "$work/$part-window.log")"
}

# shellcheck disable=SC2317 # called by the trap
show_failure() {
  [ "$1" -eq 0 ] || [ -z "${DISPLAY:-}" ] || import -window root "$work/$part-failed.png"
}

# The root's processes end with the part, so nothing is left to stop.
trap 'show_failure $?' EXIT
