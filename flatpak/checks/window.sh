# SPDX-License-Identifier: GPL-3.0-or-later
# shellcheck shell=bash disable=SC2154 # flatpak/checks/run sets the variables
# Works the window from the keyboard, in the kind of session that `part` names, and looks at the host for the results.

trash=$HOME/.local/share/Trash

# Makes the default app for text one that notes what it is asked to open.
add_text_viewer() {
  mkdir -p .local/share/applications .config
  cat >.local/share/applications/org.example.Viewer.desktop <<END
[Desktop Entry]
Type=Application
Name=Viewer
Exec=ln -sfn %f $HOME/opened
MimeType=text/plain;
END
  printf '[%s]\ntext/plain=org.example.Viewer.desktop;\n' "Default Applications" "Added Associations" >.config/mimeapps.list
  # The portal asks for the app until the same one has been picked three times.
  flatpak permission-set desktop-used-apps text/plain "$id" org.example.Viewer 3 3
}

# Larger than all else in a sample.
text() {
  yes text | head -c 30M
}

# usage: check_launching PATH   Of the selected item, which is a text.
check_launching() {
  xdotool key ctrl+shift+Return
  check "Show in Files reaches the file manager" soon was_called "\"file://$1\""
  xdotool key ctrl+Return
  check "Open reaches the default app" soon test opened -ef "$1"
}

# usage: is_trashed PATH   Whether the Trash has an item whose record names the path. The portal renames items.
is_trashed() {
  local record

  record=$(grep -lx "Path=$1" "$trash"/info/*) && [ -e "$trash/files/$(basename "$record" .trashinfo)" ]
}

is_trash_empty() {
  ! has_files "$trash"
}

# usage: check_trash_and_undo PATH [copied]   Of the selected item, which is a text.
check_trash_and_undo() {
  local inode

  inode=$(stat -c %i "$1")
  xdotool key Delete
  check "${1##*/} goes to the Trash, with its record" soon is_trashed "$1"
  screenshot "trashed-${1##*/}"
  xdotool key ctrl+z
  check "Undo brings it back" soon test -e "$1"
  check "it is whole" cmp "$1" <(text)
  [ $# -gt 1 ] || check "it was moved, and not copied" test "$(stat -c %i "$1")" = "$inode"
}

# usage: select_found NAME
select_found() {
  sleep 2
  xdotool key ctrl+f sleep 1 key ctrl+a type "$1"
  sleep 3
  xdotool key Down sleep 1 key Home
}

check_home_mount() {
  open_window Sample "$sample"
  check "the window scans" soon has_files ".var/app/$id/.local/state/acreage"
  [ "$part" = x11 ] || check "it is a Wayland window" prints "\"app_id\": \"$id\"" swaymsg -t get_tree

  # Only a live update can make this the first row.
  text >"$sample/new.txt"
  select_largest
  screenshot scanned
  check_trash_and_undo "$sample/new.txt"
  select_largest
  check_launching "$sample/new.txt"

  toggle_sidebar
  check "settings are saved" soon grep -rq sidebar-visible=false ".var/app/$id/config"
  toggle_sidebar
  close_window restored
}

# The sandbox has a mount for each folder that it shares, so only the host can rename between them.
check_other_mount() {
  local elsewhere=$work/Elsewhere

  rm -rf "$elsewhere"
  make_sample "$elsewhere"
  text >"$elsewhere/old.txt"
  ln -s Music/420.dat "$elsewhere/link"

  permit_home --filesystem="$elsewhere"
  open_window Elsewhere "$elsewhere"
  select_largest
  # Without host-root nothing can move it back: this GVfs does not move files for a sandbox.
  check_trash_and_undo "$elsewhere/old.txt" copied
  check "it went through the portal" was_called TrashFile

  select_largest
  xdotool key End Delete
  screenshot question
  check "a link, which the portal refuses, waits for an answer" test -L "$elsewhere/link"
  xdotool key alt+d
  check "it is then deleted" soon test ! -L "$elsewhere/link"
  check "its target stays" test -f "$elsewhere/Music/420.dat"

  select_largest
  xdotool key Delete
  soon is_trashed "$elsewhere/old.txt"
  sleep 2
  xdotool key ctrl+shift+t
  screenshot emptying
  check "Empty Trash waits for an answer" is_trashed "$elsewhere/old.txt"
  xdotool key alt+e
  check "it empties the host's Trash" soon is_trash_empty
  close_window elsewhere
  permit
}

# The map of "/" reads every file under /run/host/root, a path that the portals refuse.
check_host_root() {
  local unshared=/var/lib/tester/unshared.txt

  text >"$sample/from-the-top.txt"
  text >$unshared
  open_window Computer /
  check "/ is remembered once it is scanned" soon has_visit /
  select_found from-the-top.txt
  screenshot computer
  check_launching "$sample/from-the-top.txt"
  check_trash_and_undo "$sample/from-the-top.txt"
  select_found unshared.txt
  check_trash_and_undo $unshared
  select_found unshared.txt
  xdotool key ctrl+shift+Return
  check "Show in Files works for what only host-root shows" soon was_called "\"file://$unshared\""
  # Says in a toast that it cannot.
  xdotool key ctrl+Return
  close_window computer-restored
}

# usage: has_visit LOCATION
has_visit() {
  has_files ".var/app/$id/.local/state/acreage/visits/$(printf %s "$1" | sha256sum | cut -c 1-32)"
}

# usage: check_chosen_folder NAME
check_chosen_folder() {
  local chosen=/var/tmp/$1

  make_sample "$chosen"
  text >"$chosen/chosen.txt"
  open_window Acreage
  screenshot start
  xdotool key ctrl+o
  focus "Open Folder"
  sleep 2
  xdotool key alt+Home sleep 1 key ctrl+l sleep 1 type "$chosen"
  sleep 2
  xdotool key alt+s
  check "a folder from the document portal opens" focus "$1"
  check "it goes by the host's path" soon has_visit "$chosen"
  select_largest
  close_window "chosen-$1"
}

check_places() {
  open_window var /var
  close_window hidden
  permit
  open_window Home "$HOME"
  close_window home
  open_window bin /usr/bin
  close_window system
}

start_desktop "$part"
add_text_viewer
install_bundle
check_home_mount
check_other_mount
check_host_root
check_chosen_folder Chosen
permit_home
check_chosen_folder Hidden
check_places
check_warnings
