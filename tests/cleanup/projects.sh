# SPDX-License-Identifier: GPL-3.0-or-later
# Shell functions that lay out what each tool leaves behind, in the project folder $1.
# shellcheck shell=sh

# put FILE [TEXT]
put() {
  [ -d "${1%/*}" ] || mkdir -p "${1%/*}"
  printf '%s\n' "${2:-contents of $1}" >"$1"
}

tag() {
  put "$1/CACHEDIR.TAG" "Signature: 8a477f597d28d172789f06886806bc55
# ${2:-A cache.}"
}

node() {
  put "$1/package.json" '{"dependencies": {"left-pad": "1", "@scope/util": "1"}}'
  put "$1/package-lock.json"
  put "$1/node_modules/.package-lock.json" '{"packages": {"node_modules/@scope/util": {}, "node_modules/left-pad": {}}}'
  put "$1/node_modules/left-pad/index.js"
  put "$1/node_modules/@scope/util/logo.png"
}

cargo() {
  put "$1/Cargo.toml"
  tag "$1/target" 'This file is a cache directory tag created by cargo.'
  put "$1/target/.rustc_info.json"
  put "$1/target/debug/build/x-1/out/generated.rs"
  put "$1/target/debug/program"
}

# meson PROJECT BUILD
meson() {
  put "$1/meson.build"
  put "$2/meson-private/coredata.dat"
  put "$2/meson-info/meson-info.json" "{\"directories\": {\"source\": \"$PWD/$1\"}}"
  put "$2/build.ninja" '
build src/resources.c src/resources.h: CUSTOM_COMMAND ../src/resources.xml'
  put "$2/src/resources.c"
  put "$2/src/program.p/parser.c"
  put "$2/config.h"
}

# cmake PROJECT BUILD
cmake() {
  put "$1/CMakeLists.txt"
  put "$2/CMakeCache.txt" "CMAKE_HOME_DIRECTORY:INTERNAL=$PWD/$1"
  put "$2/CMakeFiles/3.25/CompilerIdC/CMakeCCompilerId.c"
  put "$2/lib/Makefile"
}

# venv FOLDER
venv() {
  put "$1/pyvenv.cfg" 'home = /usr/bin'
  put "$1/lib/python3.11/site-packages/requests/api.py"
  put "$1/bin/activate"
  ln -s /usr/bin/python3 "$1/bin/python"
}

# track REPOSITORY PATH…
track() {
  repository=$1
  shift
  git init -q "$repository"
  git -C "$repository" add -f "$@"
}

# large FILE DATE
large() {
  put "$1"
  fallocate -l 101M "$1"
  touch -d "$2" "$1"
}
