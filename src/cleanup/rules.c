/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The table of what can be made again. A new tool needs a row here, and cases in
 * tests/cleanup/test-suggest.c. */

#include "config.h"

#include "cleanup/rules.h"

#include <glib/gi18n.h>

#define BY_BUILDING N_ ("The next build makes it again.")
#define BY_RUNNING N_ ("The next run makes it again.")
#define BY_DOWNLOADING N_ ("What is needed is downloaded again.")
#define BY_BROWSING N_ ("The browser downloads pages again. Logins, history and tabs are kept elsewhere.")

#define CARGO_TITLE N_ ("Cargo build output")
#define CARGO_OWN                                                                                            \
  "*/deps|*/build|*/incremental|*/.fingerprint|*/*/deps|*/*/build|*/*/incremental|*/*/.fingerprint|doc|"     \
  "*-*/doc|package|criterion|cargo-timings|tmp"
#define ARCHIVES "*.zip|*.7z|*.rar|*.tar|*.tar.*|*.tgz"
#define CMAKE_OWN                                                                                            \
  "CMakeFiles|CMakeCache.txt|Makefile|cmake_*.cmake|CTest*.cmake|CPack*.cmake|*Config.cmake|*Version.cmake|" \
  "*Targets.cmake|*-config.cmake|*-version.cmake|*-targets.cmake|*_include.cmake|*_tests.cmake|"             \
  "DartConfiguration.tcl|install_manifest*.txt|Testing/Temporary|Testing/2*|.cmake|*_autogen"
#define GRADLE_PROJECTS "build.gradle|build.gradle.kts|settings.gradle|settings.gradle.kts"
#define CHROMIUM_PROFILES(folder)                                                                            \
  "chromium/*/" folder "|google-chrome*/*/" folder "|BraveSoftware/*/*/" folder "|microsoft-edge*/*/" folder \
  "|vivaldi*/*/" folder

static const AcreRule rules[] = {
  /* Projects */

  { "node", N_ ("JavaScript packages"), N_ ("“npm install”, or that of Yarn, pnpm or Bun, brings it back."),
    ACRE_RULE_DEPENDENCIES, .paths = "node_modules",
    .markers = ".package-lock.json|.modules.yaml|.yarn-state.yml|.yarn-integrity|.bun",
    .projects = "package.json", .own = "*", .check = acre_check_node_modules },
  { "next", N_ ("Next.js build output"), BY_BUILDING, ACRE_RULE_DEPENDENCIES, .paths = ".next",
    .markers = "BUILD_ID|build-manifest.json", .projects = "package.json",
    .own = "cache|server|static|types|standalone|build|dev|*.js|package.json" },
  { "cargo", CARGO_TITLE, BY_BUILDING, ACRE_RULE_OUTPUT, .paths = "target", .markers = ".rustc_info.json",
    .projects = "Cargo.toml", .own = CARGO_OWN, .foreign = ARCHIVES },
  /* Cargo tags only a folder that it made itself, and not one that it was told to write into. */
  { "cargo", CARGO_TITLE, BY_BUILDING, ACRE_RULE_OUTPUT, .markers = ".rustc_info.json",
    .projects = "Cargo.toml", .own = CARGO_OWN, .foreign = ARCHIVES, .check = acre_check_tag },
  { "cargo", CARGO_TITLE, BY_BUILDING, ACRE_RULE_OUTPUT, .paths = "target", .markers = "CACHEDIR.TAG",
    .projects = "Cargo.toml", .own = CARGO_OWN, .foreign = ARCHIVES, .check = acre_check_tag },
  { "meson", N_ ("Meson build folder"), N_ ("“meson setup” and a build make it again, without its options."),
    ACRE_RULE_OUTPUT, .markers = "meson-private/coredata.dat", .projects = "meson.build",
    .own = "meson-private|meson-info|meson-logs|meson-uninstalled|meson-dist|meson-out|*.p",
    .repeats_layout = TRUE, .check = acre_check_meson },
  { "cmake", N_ ("CMake build folder"), N_ ("“cmake” and a build make it again, without its options."),
    ACRE_RULE_OUTPUT, .markers = "CMakeCache.txt", .projects = "CMakeLists.txt", .own = CMAKE_OWN,
    .repeats_layout = TRUE, .check = acre_check_cmake },
  { "gradle", N_ ("Gradle build output"), BY_BUILDING, ACRE_RULE_OUTPUT, .paths = "build",
    .markers = "tmp/compile*|tmp/jar|tmp/kotlin-classes|classes/java|classes/kotlin|intermediates",
    .projects = GRADLE_PROJECTS,
    .own = "classes|generated|intermediates|tmp|kotlin|reports|test-results|docs/javadoc|outputs/logs|"
           "outputs/mapping|outputs/sdk-dependencies|resources/main|resources/test" },
  { "gradle", N_ ("Gradle project cache"), BY_BUILDING, ACRE_RULE_OUTPUT, .paths = ".gradle",
    .markers = "buildOutputCleanup|*/fileHashes", .projects = GRADLE_PROJECTS,
    .children = "*.*.*|4.*|5.*|6.*|7.*|8.*|9.*|buildOutputCleanup|vcs-1|checksums|configuration-cache|"
                "noVersion|kotlin|file-system.probe|config.properties",
    .own = "*" },
  { "maven", N_ ("Maven build output"), BY_BUILDING, ACRE_RULE_OUTPUT, .paths = "target",
    .markers =
        "maven-status|maven-archiver|classes/*.class|classes/*/*.class|classes/*/*/*.class|classes/*/*/*/*.class",
    .projects = "pom.xml",
    .own = "classes|test-classes|generated-*|surefire-reports|failsafe-reports|site|apidocs|maven-*" },
  { "python", N_ ("Python environment"),
    N_ ("Making a new one and installing the project’s requirements brings it back."), ACRE_RULE_DEPENDENCIES,
    .markers = "pyvenv.cfg",
    .projects = "uv.lock|poetry.lock|Pipfile|requirements*.txt|pyproject.toml|setup.py",
    .children = "bin|lib|lib64|include|share|etc|man|pyvenv.cfg|.gitignore|CACHEDIR.TAG|.lock",
    .own = "lib*/python*/site-packages|lib*/pypy*/site-packages|include/python*|include/site|share/jupyter|"
           "share/doc|share/man|share/icons|bin/activate*|bin/*.py",
    .check = acre_check_environment },
  { "python", N_ ("tox environments"), BY_RUNNING, ACRE_RULE_OUTPUT, .paths = ".tox|.nox",
    .markers = "*/pyvenv.cfg", .projects = "tox.ini|tox.toml|noxfile.py|pyproject.toml",
    .own = "*/lib|*/lib64|*/bin|*/include|*/share|*/tmp" },

  /* Named caches */

  { "thumbnails", N_ ("Thumbnails"), N_ ("They are drawn again when a folder is opened."), ACRE_RULE_IN_CACHE,
    .paths = "thumbnails", .markers = "normal|large|x-large|xx-large|fail",
    .children = "normal|large|x-large|xx-large|fail", .own = "*/*.png|fail/*/*.png" },
  { "pip", N_ ("pip’s cache"), BY_DOWNLOADING, ACRE_RULE_IN_CACHE, .paths = "pip",
    .markers = "http-v2|http|wheels", .children = "http-v2|http|wheels|selfcheck*|CACHEDIR.TAG" },
  { "browser", N_ ("Firefox’s cache"), BY_BROWSING, ACRE_RULE_IN_CACHE,
    .paths = "mozilla/firefox/*/cache2|librewolf/*/cache2", .markers = "entries" },
  { "browser", N_ ("Browser cache"), BY_BROWSING, ACRE_RULE_IN_CACHE, .paths = CHROMIUM_PROFILES ("Cache"),
    .markers = "Cache_Data|index" },
  { "browser", N_ ("Browser cache"), BY_BROWSING, ACRE_RULE_IN_CACHE,
    .paths = CHROMIUM_PROFILES ("Code Cache"), .markers = "js|wasm" },
  { "yarn", N_ ("Yarn’s cache"), BY_DOWNLOADING, ACRE_RULE_IN_CACHE, .paths = "yarn", .markers = "v*/npm-*",
    .children = "v*", .own = "v*/npm-*|v*/.tmp" },
  { "go", N_ ("Go’s build cache"), BY_BUILDING, ACRE_RULE_IN_CACHE, .paths = "go-build",
    .markers = "trim.txt", .own = "*.txt" },
  { "shaders", N_ ("Mesa’s shader cache"), BY_RUNNING, ACRE_RULE_IN_CACHE,
    .paths = "mesa_shader_cache|mesa_shader_cache_db", .markers = "index" },
  { "uv", N_ ("uv’s cache"), BY_DOWNLOADING, ACRE_RULE_IN_CACHE, .paths = "uv", .markers = "CACHEDIR.TAG",
    .own = "*-v*", .check = acre_check_tag },
  { "npm", N_ ("npm’s cache"), BY_DOWNLOADING, ACRE_RULE_IN_HOME, .paths = ".npm/_cacache",
    .markers = "content-v2" },
  { "cargo", N_ ("Cargo’s downloads"), BY_DOWNLOADING, ACRE_RULE_IN_HOME, .paths = ".cargo/registry",
    .markers = "cache/*/*.crate", .children = "cache|index|src|CACHEDIR.TAG", .own = "src|index" },
  { "gradle", N_ ("Gradle’s downloads"), BY_DOWNLOADING, ACRE_RULE_IN_HOME, .paths = ".gradle/caches",
    .markers = "modules-2", .own = "*" },

  /* Last, since the tools above leave tags too. */

  { "cachedir-tag", N_ ("Tagged cache"), N_ ("The program that tagged it fills it again."), ACRE_RULE_TAGGED,
    .markers = "CACHEDIR.TAG", .own = "README.md", .foreign = "*.AppImage|*.appimage|*.exe|*.EXE",
    .check = acre_check_foreign_tag },
};

const AcreRule *
acre_rules_get (guint *n_rules)
{
  *n_rules = G_N_ELEMENTS (rules);
  return rules;
}
