# SPDX-License-Identifier: GPL-3.0-or-later
# shellcheck shell=bash disable=SC2154 # flatpak/checks/run sets the variables
# Builds the manifest on the stand-in runtime, and makes the bundle that the other parts install.

# The copy differs in the runtime alone. It lies beside the original, whose source is a relative path.
manifest=$top/flatpak/stand-in.yml
sed -e 's/: org\.gnome\.\(Platform\|Sdk\)$/: io.github.acreage.StandIn.\1/' \
  -e 's/^runtime-version: .*/runtime-version: debian/' "$top/flatpak/$id.yml" >"$manifest"

rm -rf "$work/bundle"
check "the manifest builds" logged flatpak-builder --force-clean --ccache --disable-rofiles-fuse --disable-cache \
  --state-dir="$work/builder" "$work/app" "$manifest"
check "the build becomes a bundle" logged make_release "$work/app" "$work/bundle"
