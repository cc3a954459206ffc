# SPDX-License-Identifier: GPL-3.0-or-later
# shellcheck shell=bash
# What the checks of a release share: reporting, waiting, and servers that end with the script.

started=()
trap 'kill "${started[@]}" 2>/dev/null || true' EXIT

# usage: claim FOLDER   Sets `work` to its real path, and `log`. The checks clear out parts of it, so it must be
# their own.
claim() {
  mkdir -p "$1"
  work=$(cd "$1" && pwd -P)
  if [ ! -e "$work/.acreage-check" ] && [ -n "$(ls -A "$work")" ]; then
    echo "$work has other things in it. Name a new or empty folder." >&2
    exit 2
  fi
  touch "$work/.acreage-check"
  log=$work/log
  : >"$log"
}

# usage: logged COMMAND…   Its output goes to the log, whose end is shown if it fails.
logged() {
  "$@" >>"$log" 2>&1 || { tail -n 40 "$log" >&2 && false; }
}

# usage: clone_to FOLDER   The last commit of the checkout in `top`.
clone_to() {
  rm -rf "$1"
  git -c advice.detachedHead=false clone -q "file://${top:?}" "$1"
}

# usage: start COMMAND…   In the background, until the script ends. Leaves its process ID in $!.
start() {
  "$@" &
  started+=($!)
}

# usage: check WHAT COMMAND…   Ends the script unless the command succeeds.
check() {
  if "${@:2}"; then
    echo "ok: $1"
  else
    echo "FAILED: $1" >&2
    exit 1
  fi
}

# usage: soon COMMAND…   Tries it again and again, for a minute.
soon() {
  local deadline=$((SECONDS + 60))

  until "$@" >/dev/null 2>&1; do
    [ $SECONDS -lt $deadline ] || return 1
    sleep 0.2
  done
}

# usage: prints TEXT COMMAND…   Whether the text is in its output or its errors, whatever its exit status.
prints() {
  local output

  output=$("${@:2}" 2>&1) || true
  [[ $output == *"$1"* ]] || { echo "$output" >&2 && false; }
}

has_files() {
  [ -n "$(find "$1" -type f -print -quit)" ]
}

# Sets DISPLAY.
start_xvfb() {
  rm -f "$work/display"
  start Xvfb -displayfd 3 -nolisten tcp -noreset -screen 0 1280x800x24 3>"$work/display" 2>/dev/null
  soon test -s "$work/display"
  DISPLAY=:$(cat "$work/display")
  export DISPLAY
}

# usage: make_sample FOLDER   Something to scan.
make_sample() {
  local folder size

  for folder in Music Photos/2025 Photos/2026 Projects/app/src; do
    mkdir -p "$1/$folder"
    for size in 30 70 110 260 420; do
      head -c "$((size * ${#folder}))K" /dev/zero >"$1/$folder/$size.dat"
    done
  done
}

# usage: json_total FOLDER   How a --json report of the folder begins, by du's count.
json_total() {
  echo "\"path\": \"$1\", \"bytes\": $(du -sxB1 "$1" | cut -f1),"
}
