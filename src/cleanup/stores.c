/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The table of stores. */

#include "config.h"

#include "cleanup/stores.h"

#include <glib/gi18n.h>

#include "cleanup/globs.h"
#include "tree/roots.h"

#define DOCKER N_ ("Docker’s images and containers")
#define DOCKER_MARKERS "overlay2|containers|image|volumes|buildkit"
#define PODMAN N_ ("Podman’s images and containers")
#define PODMAN_MARKERS "overlay*|vfs*|libpod|db.sql|storage.lock"
#define PRUNES N_ ("It removes stopped containers and unused images.")
#define FLATPAK N_ ("Flatpak’s apps and runtimes")
#define UNINSTALLS N_ ("It removes the runtimes that no app needs.")
#define CLEANS N_ ("It removes downloaded packages, and leaves the installed ones.")

static const AcreStore stores[] = {
  { "docker", DOCKER, "var/lib/docker|.local/share/docker|var/snap/docker/common/var-lib-docker",
    DOCKER_MARKERS, "docker system prune --all", PRUNES },
  { "podman", PODMAN, ".local/share/containers", "storage", "podman system prune --all", PRUNES },
  { "podman", PODMAN, ".local/share/containers/storage", PODMAN_MARKERS, "podman system prune --all",
    PRUNES },
  { "podman", PODMAN, "var/lib/containers", "storage", "sudo podman system prune --all", PRUNES },
  { "flatpak", FLATPAK, "var/lib/flatpak", "repo|app|runtime", "flatpak uninstall --unused", UNINSTALLS },
  { "flatpak", FLATPAK, ".local/share/flatpak", "repo|app|runtime", "flatpak uninstall --user --unused",
    UNINSTALLS },
  { "snap", N_ ("Snaps and their earlier revisions"), "var/lib/snapd", "snaps|state.json", "snap list --all",
    N_ ("It lists the disabled revisions, which “snap remove --revision” removes.") },
  { "journal", N_ ("The system’s journal"), "var/log/journal", "*/*.journal*|*.journal*",
    "sudo journalctl --vacuum-time=2weeks", N_ ("It removes the logs that are older than two weeks.") },
  { "apt", N_ ("APT’s package cache"), "var/cache/apt", "archives|pkgcache.bin", "sudo apt clean", CLEANS },
  { "dnf", N_ ("DNF’s package cache"), "var/cache/dnf|var/cache/libdnf5", "*/repodata|*/packages|*.solv",
    "sudo dnf clean all", CLEANS },
  { "pacman", N_ ("Pacman’s package cache"), "var/cache/pacman", "pkg", "sudo pacman -Sc", CLEANS },
  { "zypper", N_ ("Zypper’s package cache"), "var/cache/zypp", "packages|raw", "sudo zypper clean --all",
    CLEANS },
  { "pnpm", N_ ("pnpm’s package store"), ".local/share/pnpm/store", "v*/files", "pnpm store prune",
    N_ ("It removes the packages that no project uses.") },
  { "go", N_ ("Go’s module cache"), "go/pkg/mod", "cache/download", "go clean -modcache",
    N_ ("It removes all downloaded modules.") },
  { "steam", N_ ("Steam’s games"), "steamapps", "libraryfolders.vdf|appmanifest_*.acf|common",
    "steam steam://open/settings", N_ ("It opens Steam’s settings, where Storage uninstalls games.") },
};

const AcreStore *
acre_stores_get (guint *n_stores)
{
  *n_stores = G_N_ELEMENTS (stores);
  return stores;
}

/* Most users may not read Docker's folder, so there its place has to do. */
const AcreStore *
acre_store_at (const AcreTree *tree, AcreNode folder)
{
  g_autofree char *path = acre_tree_is_folder (tree, folder) ? acre_tree_dup_path (tree, folder) : NULL;

  for (gsize i = 0; path != NULL && i < G_N_ELEMENTS (stores); i++)
    if (acre_globs_match_end (stores[i].paths, path) != NULL &&
        (acre_tree_error (tree, folder) != 0 ||
         acre_globs_find (stores[i].markers, tree, folder) != ACRE_NO_NODE))
      return &stores[i];
  return NULL;
}

/* Above the root there are no markers to see. */
const AcreStore *
acre_store_around (const AcreTree *tree, AcreNode node)
{
  g_autofree char *path = acre_tree_dup_path (tree, node);

  for (char *end = path + strlen (path); end != NULL; end = strrchr (path, '/')) {
    *end = '\0';
    for (gsize i = 0; i < G_N_ELEMENTS (stores); i++)
      if (acre_globs_match_end (stores[i].paths, path) != NULL &&
          (node == ACRE_NO_NODE || acre_store_at (tree, node) != NULL))
        return &stores[i];
    node =
        node == ACRE_NO_NODE || acre_tree_is_root (tree, node) ? ACRE_NO_NODE : acre_tree_parent (tree, node);
  }
  return NULL;
}
