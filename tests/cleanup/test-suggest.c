/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What acreage-cli suggest offers, and above all what it does not. */

#include "running.h"

typedef struct {
  const char *script; /* with the functions of projects.sh */
  const char
      *expected; /* "PATH KIND" for each suggestion, sorted and joined by commas; "!" if not regenerable */
} Case;

static const Case offers[] = {
  { "node p", "p/node_modules node" },
  { "node p; track p package.json; rm p/package-lock.json", "p/node_modules node" },
  { "node p/apps/web; track p apps/web/package.json", "p/apps/web/node_modules node" },
  { "node p; cd p; rm package-lock.json; mv node_modules/.package-lock.json node_modules/.yarn-integrity; "
    "put ./yarn.lock '\n\"@scope/util@^1\":\nleft-pad@^1:'",
    "p/node_modules node" },
  { "node p; node p/node_modules/left-pad", "p/node_modules node" },
  { "node p; rm p/package-lock.json", "p/node_modules node" },
  { "node p; put p/node_modules/.vite/deps/a.js; put p/node_modules/left-pad/test/data/a.docx; "
    "put p/pnpm-workspace.yaml \"packages: ['!**/node_modules/**']\"",
    "p/node_modules node" },
  { "cargo p; track p Cargo.toml", "p/target cargo" },
  { "cargo p; mv p/target p/out; put p/out/cargo-timings/a.html", "p/out cargo" },
  { "cmake p p/b; put p/b/DartConfiguration.tcl; put p/b/lib/cmake_install.cmake", "p/b cmake" },
  { "put p/pom.xml; put p/src/a.xlsx x; put p/target/classes/a.xlsx x; put p/target/classes/org/A.class",
    "p/target maven" },
  { "put p/setup.py; venv p/v; put p/v/bin/jp.py \"#!$PWD/p/v/bin/python3\"; put p/v/share/icons/a.svg",
    "p/v python" },
  { "tag .local/share/app/cache; put .local/share/app/cache/a.db", ".local/share/app/cache cachedir-tag" },
  { "cargo p; rm p/target/.rustc_info.json", "p/target cargo" },
  { "meson p p/_build", "p/_build meson" },
  { "meson p elsewhere", "elsewhere meson" },
  { "meson p p/b; mv p moved", "moved/b meson" },
  { "cmake p p/out; put p/art/a.png x; put p/out/a.png x", "p/out cmake" },
  { "put p/build.gradle.kts; put p/build/classes/java/A.class; put p/.gradle/8.5/fileHashes/f.bin",
    "p/.gradle gradle,p/build gradle" },
  { "put p/pom.xml; put p/target/maven-status/x.lst; put p/target/a.jar", "p/target maven" },
  { "put p/requirements.txt; venv p/.venv; tag p/.venv", "p/.venv python" },
  { "put p/tox.ini; venv p/.tox/py311", "p/.tox python" },
  { "tag c; put c/0a/blob; put c/README.md", "c cachedir-tag" },
  { "tag .cache; put .cache/keepassxc/state; put .cache/pip/http-v2/0/a", ".cache/pip pip" },
  { "put .cache/thumbnails/large/0123.png", ".cache/thumbnails thumbnails" },
  { "put .cache/mozilla/firefox/a.default/cache2/entries/0A",
    ".cache/mozilla/firefox/a.default/cache2 browser" },
  { "put .var/app/org.c.C/cache/chromium/Default/Cache/Cache_Data/f",
    ".var/app/org.c.C/cache/chromium/Default/Cache browser" },
  { "put .npm/_cacache/content-v2/a", ".npm/_cacache npm" },
  { "put var/lib/docker/overlay2/a; cargo var/lib/docker/volumes/v", "var/lib/docker docker!" },
  { "put .local/share/flatpak/repo/config", ".local/share/flatpak flatpak!" },
  { "put var/log/journal/1f/system.journal", "var/log/journal journal!" },
  { "put lib/steamapps/appmanifest_1.acf", "lib/steamapps steam!" },
  { "large Downloads/a.zip '1 year ago'; large vm/b.qcow2 '1 year ago'",
    "Downloads/a.zip download!,vm/b.qcow2 disk-image!" },
};

static const char *const look_alikes[] = {
  /* A name alone */
  "put cache/a.jpg; put build/house.pdf; put target/goals.txt; put venv/x; put node_modules/a/index.js",
  "put p/package.json; put p/package-lock.json; put p/node_modules/mine/index.js",
  "put p/Cargo.toml; put p/target/data",
  "put p/build.gradle; put p/build/release",
  "put p/pom.xml; put p/target/data",
  "put Pictures/thumbnails/large/a.png; put pip/http/a; put .cache/keepassxc/state",
  "put .config/chromium/Default/Cache/index; put .mozilla/firefox/a/cache2/entries/a",
  "put var/lib/docker/notes; put steamapps/list",
  /* No project */
  "node p; rm p/package.json",
  "cargo p; rm p/Cargo.toml",
  "cargo p; rm p/Cargo.toml; mv p/target p/kept; rm -r p/kept/.rustc_info.json p/kept/debug/build",
  "cmake p b; rm -r p",
  "meson p b; rm p/meson.build",
  "venv env; tag env",
  /* Sources or a person's files inside */
  "cmake p p; put ./CMakeLists.txt",
  "cmake p/inner p; put ./CMakeLists.txt",
  "cmake p p/lib; put p/lib/deep/main.c",
  "meson p p/src; put p/src/meson.build",
  "meson p p/b; put p/b/src/by-hand.c",
  "cargo p; put p/target/debug/holiday.jpg",
  "put ./requirements.txt; venv p; put p/main.py",
  "put ./requirements.txt; venv p; put p/data/rows",
  "put ./requirements.txt; venv p; put p/lib/mine.py",
  "node p; put p/node_modules/mine/index.js",
  "node p; put p/node_modules/@scope/mine/index.js",
  "node p; put p/node_modules/settings.js",
  "node p; put p/package.json '{\"workspaces\": [\"node_modules/@scope/*\"]}'",
  "put .cache/thumbnails/large/a.png; put .cache/thumbnails/large/wedding.jpg",
  "put .cache/pip/http/a; put .cache/pip/mine/a",
  "node p; put p/node_modules/.notes/diary",
  "node p; put p/pnpm-workspace.yaml 'packages: [node_modules/*]'",
  "node p; put p/node_modules/.package-lock.json {}; put p/node_modules/mine/thesis.docx",
  "cargo p; put p/target/doc/thesis.docx",
  "cargo p; put p/target/config.docx",
  "cargo p; put p/target/photos/package/a.jpg",
  "cargo p; put p/target/mine/doc/thesis.pdf",
  "cargo p; put p/target/results.sqlite",
  "cargo p; put p/target/backup.zip",
  "put p/Cargo.toml; put p/data/.rustc_info.json; put p/data/rows",
  "put p/pom.xml; put p/target/maven-status/x; put p/target/tax-reports/2020.pdf",
  "put p/build.gradle; put p/build/intermediates/a; put p/build/release.jks",
  "meson p p/b; put p/b/meson-notes.md",
  "cmake p p/cmake; put p/cmake/FindFoo.cmake",
  "cmake p p/b; put p/b/Testing/plan.md",
  "put ./requirements.txt; venv p; put p/bin/deploy '#!/bin/sh'",
  "put ./requirements.txt; venv p; put p/bin/mine.py",
  "put ./requirements.txt; venv p; put p/etc/app.conf",
  /* Version control */
  "cargo p; git init -q --bare p/target/mirror",
  "tag c; git init -q --bare c",
  "node p; track p node_modules/left-pad",
  "node o/p; track o p/node_modules/left-pad; track o/p package.json",
  "node p; git init -q p/node_modules/left-pad",
  "cargo p; track p Cargo.toml; echo damage >>p/.git/index",
  "cargo p; put p/.git 'gitdir: gone'",
  "cargo p; mkdir p/.hg",
  "tag p/c; put p/c/blob; track p c/blob",
  /* Installed programs */
  "node opt/tool",
  "node usr/lib/node_modules/npm",
  "node .vscode/extensions/a.b-1.0",
  "node .config/yarn/global",
  "node Editor/resources/app",
  "node tool; rm tool/package-lock.json; put tool/bin/tool",
  "node tool; rm tool/package-lock.json; put tool/package.json '{\"bin\": \"cli.js\"}'",
  "node tool; put tool/cli.js; mkdir -p .local/bin; ln -s ../../tool/cli.js .local/bin/tool",
  "cargo p; mkdir -p .local/bin; ln -s \"$PWD/p/target/debug/program\" .local/bin",
  "cargo 'my p'; put .local/share/applications/a.desktop \"Exec=\\\"$PWD/my p/target/debug/program\\\" %U\"",
  "put p/requirements.txt; venv p/env; put .config/systemd/user/a.service 'ExecStart=%h/p/env/bin/python a'",
  "put tools/pyproject.toml; venv tools/black; put tools/black/pipx_metadata.json",
  "tag sdk; put sdk/bin/compiler",
  /* Forged tags */
  "put c/CACHEDIR.TAG 'Signature: 0'; put c/blob",
  "put c/CACHEDIR.TAG ' Signature: 8a477f597d28d172789f06886806bc55'",
  "mkdir -p c/CACHEDIR.TAG; put c/blob",
  "tag t; put t/a.jpg; put c/blob; ln -s ../t/CACHEDIR.TAG c",
  "tag c; put c/2019/deep/IMG_1.JPG",
  "tag c; put c/main.c",
  "tag c; put c/passwords.kdbx",
  "tag c; put c/id_rsa",
  "tag Mail; put Mail/cur/1; mkdir Mail/new",
  "tag backup; put backup/config; put backup/data/0/1",
  "tag .local/share/app; put .local/share/app/a.db",
  "tag Documents; put Documents/diary",
  "put p/Cargo.toml; put p/target/CACHEDIR.TAG forged",
  /* Links, the Trash, and files in use */
  "node p; mv p/node_modules real; ln -s ../real p/node_modules",
  "mkdir -p Trash/info; node Trash/files/p",
  "large Downloads/new.iso now; large Videos/old.mkv '1 year ago'",
  "large vm/booted.iso '1 year ago'; touch -a vm/booted.iso",
};

static void
lay_out (const char *script)
{
  g_autofree char *functions = g_test_build_filename (G_TEST_DIST, "cleanup", "projects.sh", NULL);
  g_autofree char *quoted = g_shell_quote (functions);
  g_autofree char *whole = g_strdup_printf (". %s; %s", quoted, script);

  set_up_folder (whole);
}

static void
assert_suggests (const char *arguments, const char *expected)
{
  g_autofree char *script = g_strdup_printf (
      "acreage-cli suggest --json %s >../report; sed 's/{\"path\": \"/\\n/g' ../report | sed -n \"s|^$PWD/||p\" | "
      "sed -E 's/\".*\"kind\": \"([^\"]*)\", \"regenerable\": (true|(f)alse).*/ \\1\\3\\3/; s/ff$/!/' | sort | "
      "paste -sd,",
      arguments);
  g_autofree char *output = output_of (script);

  g_assert_cmpstr (g_strchomp (output), ==, expected);
}

static void
free_large_files (const char *script)
{
  if (g_str_has_prefix (script, "large"))
    g_free (output_of ("find . -size +100M -delete"));
}

static void
test_offers (void)
{
  for (gsize i = 0; i < G_N_ELEMENTS (offers); i++) {
    lay_out (offers[i].script);
    assert_suggests (".", offers[i].expected);
    free_large_files (offers[i].script);
  }
}

static void
test_look_alikes (void)
{
  for (gsize i = 0; i < G_N_ELEMENTS (look_alikes); i++) {
    lay_out (look_alikes[i]);
    assert_suggests (".", "");
    free_large_files (look_alikes[i]);
  }
}

static void
test_what_lies_outside_the_scan_counts (void)
{
  lay_out ("node r/p; track r p/node_modules; node .editor/plugin; cargo c; put .cache/pip/http/a");
  assert_suggests ("r/p", "");
  assert_suggests (".editor/plugin", "");
  assert_suggests ("c/target", "");
  assert_suggests ("c --exclude debug", "");
  assert_suggests ("c", "c/target cargo");
  assert_suggests (".cache", ".cache/pip pip");
}

static void
test_runs_nothing_of_a_repository (void)
{
  lay_out ("cargo p; track p Cargo.toml; put ./hook \"#!/bin/sh\ntouch '$PWD/ran'\"; chmod +x hook; "
           "git -C p config core.fsmonitor \"$PWD/hook\"");
  assert_suggests (".", "p/target cargo");
  g_assert_false (g_file_test ("ran", G_FILE_TEST_EXISTS));
}

static void
test_output (void)
{
  g_autofree char *json = NULL;
  g_auto (Outcome) snapshot = { 0 };

  lay_out (
      "cargo \"$(printf 'a\\033\\377')\"; node b; head -c 900000 /dev/zero >b/node_modules/left-pad/big; "
      "find b -exec touch -d '100 days ago' {} +; put var/cache/apt/archives/a.deb");
  json = output_of ("acreage-cli suggest --json .");
  assert_json_lines (json, 1);
  assert_matches (json, "*\"./b/node_modules\", \"bytes\": 9*\"reason\": \"*package.json*\"path_base64\"*"
                        "\"command\": \"sudo apt clean\"}]}\n");
  assert_prints ("acreage-cli suggest .",
                 "Can Be Made Again: *./b/node_modules\n*3 months old\n*.package-lock.json*npm install*"
                 "Managed by Programs*$ sudo apt clean*");
  assert_prints ("acreage-cli suggest b/node_modules", "Nothing to suggest\n");

  snapshot = run ("acreage-cli scan --export ../s.json .; acreage-cli suggest ../s.json");
  g_assert_cmpint (snapshot.status, ==, 2);
  assert_matches (snapshot.err, "*snapshot*");
}

int
main (int argc, char **argv)
{
  running_init (&argc, &argv);
  g_setenv ("GIT_CONFIG_NOSYSTEM", "1", TRUE);
  g_test_add_func ("/suggest/offers", test_offers);
  g_test_add_func ("/suggest/look-alikes", test_look_alikes);
  g_test_add_func ("/suggest/what-lies-outside-the-scan-counts", test_what_lies_outside_the_scan_counts);
  g_test_add_func ("/suggest/runs-nothing-of-a-repository", test_runs_nothing_of_a_repository);
  g_test_add_func ("/suggest/output", test_output);
  return acre_test_run ();
}
